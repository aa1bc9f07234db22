//! Between exact numbers and the floats that searches propose with.

use checker::number::integer::{Int, is_negative};
use checker::number::{Rational, largest};
use dashu_int::Word;
use num_traits::{ToPrimitive, Zero};

/// The nearest float.
pub fn float(x: &Rational) -> f64 {
    x.to_f64().unwrap_or(f64::MAX)
}

/// The number of bits of an integer's size.
pub fn magnitude(x: &Int) -> i32 {
    let words = x.as_sign_words().1;
    words.last().map_or(0, |last| (words.len() as u32 * Word::BITS - last.leading_zeros()) as i32)
}

/// `x` times two to the power, which is infinite or 0 where it is out of range.
pub fn shifted(x: f64, shift: i32) -> f64 {
    let power = |shift: i32| f64::from_bits(((shift.clamp(-1022, 1023) + 1023) as u64) << 52);
    x * power(shift / 2) * power(shift - shift / 2)
}

/// `top / bottom` times two to the power, nearly. The numbers may be of any length.
pub fn ratio(top: &Int, bottom: &Int, shift: i32) -> f64 {
    let leading = |x: &Int| {
        let words = x.as_sign_words().1;
        let dropped = words.len().saturating_sub(2);
        let size =
            words[dropped..].iter().rev().fold(0.0, |high, &word| shifted(high, Word::BITS as i32) + word as f64);
        (if is_negative(x) { -size } else { size }, dropped as i32 * Word::BITS as i32)
    };
    let [top, bottom] = [top, bottom].map(leading);
    shifted(top.0 / bottom.0, shift + top.1 - bottom.1)
}

/// The integer that is nearest to `x` times two to the power, which may be of any size. It is 0 unless `x` is finite.
pub fn nearest(x: f64, shift: i32) -> Int {
    if x == 0.0 || !x.is_finite() {
        return Int::ZERO;
    }
    let kept = shift.min(f64::MANTISSA_DIGITS as i32 + 1 - x.abs().log2().floor() as i32);
    Int::from(shifted(x, kept).round() as i64) << (shift - kept) as usize
}

/// The numbers divided by the largest of them, which keeps any size in range, and that divisor.
pub fn relative(numbers: &[Rational]) -> (Vec<f64>, Rational) {
    let largest =
        largest(numbers).filter(|x| !x.is_zero()).cloned().unwrap_or_else(|| Rational::from_integer(1.into()));
    let share = |x: &Rational| float(&Rational::new_raw(x.numer() * largest.denom(), x.denom() * largest.numer()));
    (numbers.iter().map(share).collect(), largest)
}

/// Whole numbers in about the same proportions, the largest being `top`.
pub fn rounded(numbers: &[f64], top: u64) -> Vec<u64> {
    let largest = numbers.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    numbers.iter().map(|x| (x / largest * top as f64).round() as u64).collect()
}

/// Runs `work` compiled for wide vectors and bit counting if this processor has them. Only what is inlined gains.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt") {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has these features.
        return unsafe { wide(work) };
    }
    work()
}
