//! Integers for long sums of products. One of up to 128 bits needs no allocation, and their gcd is Lehmer's.

use dashu_int::ops::{DivEuclid, Gcd, UnsignedAbs};
use dashu_int::{Sign, UBig};
use num_bigint::{BigInt, BigUint};

/// A whole number of any size.
pub type Int = dashu_int::IBig;

pub fn to_int(x: &BigInt) -> Int {
    let size = || UBig::from_le_bytes(&x.magnitude().to_bytes_le());
    i128::try_from(x).map_or_else(|_| Int::from_parts(Sign::from(*x < BigInt::ZERO), size()), Int::from)
}

pub fn from_int(x: &Int) -> BigInt {
    let size = || BigInt::from(BigUint::from_bytes_le(&x.unsigned_abs().to_le_bytes()));
    i128::try_from(x).map_or_else(|_| if is_negative(x) { -size() } else { size() }, BigInt::from)
}

#[inline]
pub fn is_negative(x: &Int) -> bool {
    x.sign() == Sign::Negative
}

#[inline]
pub fn is_positive(x: &Int) -> bool {
    !is_negative(x) && !x.is_zero()
}

/// The greatest common divisor. It is 0 only for two zeros.
pub fn gcd(a: &Int, b: &Int) -> Int {
    if a.is_zero() && b.is_zero() { Int::ZERO } else { a.gcd(b).into() }
}

/// `top / bottom` rounded down. `bottom` is positive.
pub fn floor(top: &Int, bottom: &Int) -> Int {
    top.div_euclid(bottom)
}

/// `top / bottom` rounded up. `bottom` is positive.
pub fn ceil(top: &Int, bottom: &Int) -> Int {
    -(-top).div_euclid(bottom)
}
