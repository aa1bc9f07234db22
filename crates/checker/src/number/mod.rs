//! Exact numbers: read from their digits and printed in lowest terms, never through a float.

pub mod decimal;
pub mod integer;
mod order;

pub use order::{Ordered, compare, larger, largest, smaller, smallest};

use crate::error::{Error, Result, shorten};
use crate::limits;
use integer::{Int, from_int, to_int};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::fmt;

/// An exact fraction of any size.
pub type Rational = num_rational::BigRational;

/// Reads `3`, `0.1`, `1e-30` or `2/5` exactly.
///
/// ```
/// # mod certiopt { pub use certiopt_checker::{error::Error, number::parse_number}; }
/// assert_eq!(certiopt::parse_number("0.125")?.to_string(), "1/8");
/// # Ok::<(), certiopt::Error>(())
/// ```
pub fn parse_number(text: &str) -> Result<Rational> {
    let text = text.trim();
    if let Ok(small) = text.parse::<i64>() {
        return Ok(whole(small));
    }
    let refuse = |why: &str| Error::input(format!("{:?} {why}", shorten(text)));
    if text.len() > limits::DIGITS {
        return Err(refuse(&format!("has {} digits: the limit is {}", text.len(), limits::DIGITS)));
    }
    let Some((top, bottom)) = text.split_once('/') else {
        return parse_decimal(text).map_err(|why| refuse(&why));
    };
    let [top, bottom] = [top, bottom].map(|part| parse_decimal(part.trim()).map_err(|why| refuse(&why)));
    let (top, bottom) = (top?, bottom?);
    if bottom.is_zero() {
        return Err(refuse("divides by zero"));
    }
    Ok(fraction(top.numer() * bottom.denom(), top.denom() * bottom.numer()))
}

fn parse_decimal(text: &str) -> Result<Rational, String> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(whole(small));
    }
    let malformed = || "is not a number: write it like 3, 0.1, 1e-30 or 2/5".to_owned();
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let [unsigned, size] = [mantissa, exponent].map(|part| part.strip_prefix(['+', '-']).unwrap_or(part));
    let (before, after) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [before, after].concat();
    if !is_digits(&digits) || !is_digits(size) {
        return Err(malformed());
    }
    let size = size.parse().ok().filter(|&size: &usize| size <= limits::EXPONENT);
    let size = size.ok_or_else(|| format!("has too large an exponent: the limit is {}", limits::EXPONENT))?;
    let (up, down) = if exponent.starts_with('-') { (0, size + after.len()) } else { (size, after.len()) };
    let power = u32::try_from(down).ok().and_then(|down| 10i64.checked_pow(down)).filter(|_| up == 0);
    if let (Ok(top), Some(bottom)) = (digits.parse::<i64>(), power) {
        let (sign, divisor) = (if mantissa.starts_with('-') { -1 } else { 1 }, top.gcd(&bottom));
        return Ok(Rational::new_raw((sign * top / divisor).into(), (bottom / divisor).into()));
    }
    let digits = from_int(&digits.parse().map_err(|_| malformed())?);
    let top = if mantissa.starts_with('-') { -digits } else { digits } * ten_to(up);
    Ok(if down == 0 { whole(top) } else { fraction(top, ten_to(down)) })
}

pub fn ten_to(power: usize) -> BigInt {
    num_traits::pow(BigInt::from(10), power)
}

/// An integer as a fraction.
pub fn whole(n: impl Into<BigInt>) -> Rational {
    Rational::from_integer(n.into())
}

/// `top / bottom` in lowest terms. `bottom` is not 0.
pub fn fraction(top: impl Into<BigInt>, bottom: impl Into<BigInt>) -> Rational {
    let (top, bottom): (BigInt, BigInt) = (top.into(), bottom.into());
    // The library's gcd takes a step for every bit of the larger number; one division leaves only small ones.
    let (small, large) = if top.bits() < bottom.bits() { (&top, &bottom) } else { (&bottom, &top) };
    let divisor = match small.magnitude().to_u64() {
        Some(0) => return Rational::new(top, bottom),
        Some(word) => (large.magnitude() % word).to_u64().unwrap_or_default().gcd(&word),
        None => return quotient(&to_int(&top), &to_int(&bottom)),
    } * bottom.signum();
    if divisor.is_one() { Rational::new_raw(top, bottom) } else { Rational::new_raw(top / &divisor, bottom / divisor) }
}

/// The same for the integers of long sums.
pub fn quotient(top: &Int, bottom: &Int) -> Rational {
    let divisor = integer::gcd(top, bottom) * bottom.signum();
    Rational::new_raw(from_int(&(top / &divisor)), from_int(&(bottom / divisor)))
}

/// The number as a whole number of type `T`, if it is one and fits.
pub fn to_whole<T: TryFrom<BigInt>>(x: &Rational) -> Option<T> {
    x.is_integer().then(|| T::try_from(x.numer().clone()).ok()).flatten()
}

/// The least common denominator.
pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> BigInt {
    numbers.into_iter().filter(|x| !x.is_integer()).fold(BigInt::one(), with_denominator)
}

/// The common denominator. One that is too long to keep `copies` of is refused before it is complete.
pub fn require_common_scale<'a>(numbers: impl IntoIterator<Item = &'a Rational>, copies: usize) -> Result<BigInt> {
    let mut scale = BigInt::one();
    for number in numbers.into_iter().filter(|x| !x.is_integer()) {
        scale = with_denominator(scale, number);
        require_room(scale.bits() * copies as u64)?;
    }
    Ok(scale)
}

/// The same where each copy may also be as large as the largest number, as a sum of some of them is.
pub fn require_room_for_sums<'a>(numbers: impl Iterator<Item = &'a Rational> + Clone, copies: usize) -> Result<()> {
    require_common_scale(numbers.clone(), copies)?;
    let longest = numbers.map(|x| x.numer().bits().saturating_sub(x.denom().bits())).max().unwrap_or(0);
    require_room(longest.saturating_mul(copies as u64))
}

/// Refuses numbers of this many bits in all, which would exhaust the memory.
pub fn require_room(bits: u64) -> Result<()> {
    if bits <= limits::SCALED_BITS {
        return Ok(());
    }
    Err(Error::input(format!(
        "on one denominator these numbers pass the limit of {} bits in all; round them to whole weights",
        limits::SCALED_BITS
    )))
}

/// The least multiple of `scale` that the number's denominator divides.
fn with_denominator(scale: BigInt, x: &Rational) -> BigInt {
    let (own, known) = (to_int(x.denom()), to_int(&scale));
    let rest = &known % &own;
    if rest.is_zero() { scale } else { from_int(&(known * (&own / integer::gcd(&rest, &own)))) }
}

/// The sizes of the numbers times their least common denominator, and that denominator.
pub fn to_integers(numbers: &[Rational]) -> (Vec<BigUint>, BigUint) {
    let scale = common_denominator(numbers);
    (numbers.iter().map(|x| scaled(x, &scale).into_parts().1).collect(), scale.into_parts().1)
}

/// The number times a multiple of its denominator.
#[inline]
pub fn scaled(x: &Rational, scale: &BigInt) -> BigInt {
    if x.denom() == scale { x.numer().clone() } else { x.numer() * (scale / x.denom()) }
}

/// The largest whole number below a positive `x` times `factor`. It reduces no fraction, which is slow on long numbers.
pub fn largest_below(x: &Rational, factor: &BigUint) -> BigUint {
    (x.numer().magnitude() * factor - 1u8) / x.denom().magnitude()
}

/// The sum, reduced once and not after every term.
pub fn sum<'a>(numbers: impl IntoIterator<Item = &'a Rational> + Clone) -> Rational {
    let scale = common_denominator(numbers.clone());
    let top: BigInt = numbers.into_iter().map(|x| scaled(x, &scale)).sum();
    fraction(top, scale)
}

/// A value or a ratio: a fraction, or infinite where it divides by zero.
#[derive(Clone, Debug)]
pub enum Extended {
    /// An exact fraction.
    Finite(Rational),
    /// Larger than every fraction. It prints as `inf`.
    Infinite,
}

impl Extended {
    /// `top / bottom`, where 0 over 0 is 1.
    pub fn ratio(top: &Rational, bottom: &Rational) -> Self {
        match (top.is_zero(), bottom.is_zero()) {
            (true, true) => Self::Finite(Rational::one()),
            (false, true) => Self::Infinite,
            (_, false) => Self::Finite(top / bottom),
        }
    }

    /// The fraction, unless this is infinite.
    pub fn finite(&self) -> Option<&Rational> {
        match self {
            Self::Finite(x) => Some(x),
            Self::Infinite => None,
        }
    }
}

impl Ord for Extended {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.finite(), other.finite()) {
            (Some(a), Some(b)) => compare(a, b),
            (a, b) => a.is_none().cmp(&b.is_none()),
        }
    }
}

impl PartialOrd for Extended {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Extended {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Extended {}

impl From<Rational> for Extended {
    fn from(x: Rational) -> Self {
        Self::Finite(x)
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(x) => x.fmt(f),
            Self::Infinite => f.write_str("inf"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_spelling_exactly() {
        for (text, value) in
            [("3", "3"), ("0.1", "1/10"), ("-.5", "-1/2"), ("2.50E+2", "250"), ("25e-3", "1/40"), (" 4 / 10", "2/5")]
        {
            assert_eq!(parse_number(text).unwrap().to_string(), value);
        }
        assert_eq!(parse_number("1e-30").unwrap(), fraction(1, ten_to(30)));
    }

    #[test]
    fn refuses_what_is_no_number() {
        for (text, cause) in [
            ("", "not a number"),
            ("1_000", "not a number"),
            ("--1", "not a number"),
            ("NaN", "not a number"),
            ("1e", "not a number"),
            ("1/0", "divides by zero"),
            ("1e999999999", "1e999999999"),
            (&"7".repeat(limits::DIGITS + 1), "100001 digits"),
        ] {
            assert!(parse_number(text).unwrap_err().cause().contains(cause), "{text}");
        }
    }

    #[test]
    fn reduces_as_the_library_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut factor = || BigInt::from(random.i64(..) >> random.u32(..64)).pow(random.u32(1..4));
        for _ in 0..2000 {
            let common = factor();
            let (top, bottom) = (factor() * &common, factor() * &common);
            if !bottom.is_zero() {
                assert_eq!(fraction(top.clone(), bottom.clone()).into_raw(), Rational::new(top, bottom).into_raw());
            }
        }
    }
}
