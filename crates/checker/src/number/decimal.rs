//! Exact numbers as a person reads them.

use super::{Extended, Rational, ten_to};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Which way digits are dropped. A lower bound goes down and an upper bound up, so that what is printed still holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Towards {
    Down,
    Nearest,
    Up,
}

impl Towards {
    /// The ways for the ends of an interval, which is one number once they are equal.
    pub fn outward(is_one_number: bool) -> [Self; 2] {
        if is_one_number { [Self::Nearest; 2] } else { [Self::Down, Self::Up] }
    }

    /// The number with exactly `places` decimals.
    pub fn fixed(self, x: &Rational, places: usize) -> String {
        let (top, bottom) = (x.numer() * ten_to(places), x.denom());
        let scaled: BigInt = match self {
            Self::Down => top.div_floor(bottom),
            Self::Nearest => (top.abs() * 2 + bottom) / (bottom * 2) * top.signum(),
            Self::Up => Integer::div_ceil(&top, bottom),
        };
        let digits = format!("{:0>width$}", scaled.magnitude().to_string(), width = places + 1);
        let (before, after) = digits.split_at(digits.len() - places);
        format!("{}{before}{}{after}", if scaled.is_negative() { "-" } else { "" }, if places > 0 { "." } else { "" })
    }

    /// The same without trailing zeros.
    pub fn decimal(self, x: &Rational, places: usize) -> String {
        let fixed = self.fixed(x, places);
        if places == 0 { fixed } else { fixed.trim_end_matches('0').trim_end_matches('.').into() }
    }

    /// The number as `1.234e-30`, with `places` decimals.
    pub fn scientific(self, x: &Rational, places: usize) -> String {
        let length = |n: &BigInt| n.magnitude().to_string().len();
        let (top, bottom) = (length(x.numer()), length(x.denom()));
        let near = Rational::new_raw(x.numer() * ten_to(bottom), x.denom() * ten_to(top));
        let is_below_one = near.numer().magnitude() < near.denom().magnitude();
        let mantissa = Rational::new_raw(near.numer() * if is_below_one { 10 } else { 1 }, near.denom().clone());
        format!("{}e{}", self.fixed(&mantissa, places), top as i64 - bottom as i64 - i64::from(is_below_one))
    }

    /// The fraction and its decimal, for a person: `5/2 (2.5)` or `10/3 (about 3.333333)`.
    pub fn readable(self, x: &Rational) -> String {
        const PLACES: usize = 6;
        if x.is_integer() {
            return x.to_string();
        }
        let about = if (ten_to(PLACES) % x.denom()).is_zero() { "" } else { "about " };
        format!("{x} ({about}{})", self.decimal(x, PLACES))
    }

    /// The same for a number that may be infinite.
    pub fn readable_extended(self, x: &Extended) -> String {
        x.finite().map_or_else(|| x.to_string(), |x| self.readable(x))
    }
}

/// [`Towards::decimal`] for a number that is no bound.
pub fn decimal(x: &Rational, places: usize) -> String {
    Towards::Nearest.decimal(x, places)
}

/// A short fraction as it is, and any other by its leading digits, so that a tiny amount still shows.
pub fn brief(x: &Rational) -> String {
    /// The bits of a short fraction's terms, and the decimals that are shown of another.
    const SHORT: u64 = 20;
    const PLACES: usize = 14;
    if x.numer().bits() <= if x.is_integer() { 3 * SHORT } else { SHORT } && x.denom().bits() <= SHORT {
        return x.to_string();
    }
    let [down, up, near] = [Towards::Down, Towards::Up, Towards::Nearest].map(|way| way.scientific(x, PLACES));
    let (digits, exponent) = near.split_once('e').unwrap_or_default();
    let (about, digits) = (if down == up { "" } else { "about " }, digits.trim_end_matches('0').trim_end_matches('.'));
    if exponent == "0" { format!("{about}{digits}") } else { format!("{about}{digits}e{exponent}") }
}

/// [`Towards::readable`] for a number that is no bound.
pub fn readable(x: &Rational) -> String {
    Towards::Nearest.readable(x)
}

/// The same for a number that may be infinite.
pub fn readable_extended(x: &Extended) -> String {
    Towards::Nearest.readable_extended(x)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::{fraction, parse_number, whole};

    #[test]
    fn marks_rounded_decimals() {
        assert_eq!(readable(&fraction(5, 2)), "5/2 (2.5)");
        assert_eq!(readable(&fraction(-2, 3)), "-2/3 (about -0.666667)");
        assert_eq!(readable(&whole(7)), "7");
        let shown = ["2/3", "1e-9", "1.000000001", "1/3000000000"].map(|text| brief(&parse_number(text).unwrap()));
        assert_eq!(shown, ["2/3", "1e-9", "1.000000001", "about 3.33333333333333e-10"]);
    }

    #[test]
    fn a_rounded_bound_still_holds() {
        assert_eq!(Towards::outward(false).map(|way| way.fixed(&fraction(17, 7), 4)), ["2.4285", "2.4286"]);
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let x = fraction(random.i64(..) >> random.u32(..64), (random.u64(..) >> random.u32(..64)).max(1));
            for write in [Towards::fixed, Towards::decimal, Towards::scientific] {
                let places = random.usize(..5);
                let [down, up] = Towards::outward(false).map(|way| parse_number(&write(way, &x, places)).unwrap());
                assert!(down <= x && x <= up && (&up - &down) * whole(ten_to(places)) <= x.abs().max(whole(1)), "{x}");
            }
        }
    }
}
