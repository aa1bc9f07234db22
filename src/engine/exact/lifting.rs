//! Solves a square integer system exactly by p-adic lifting (Dixon's method).
//!
//! The matrix is factored once modulo a prime. Each step then yields one more base-p digit of the solution in machine
//! arithmetic. The common denominator is reconstructed from one random combination of the unknowns, and with it the
//! numerators need only half of the digits. The fractions are returned only if they solve the system.

use super::modular::{BITS, PRIME, residue};
use crate::engine::{Go, Tactic};
use checker::instance::linear::scaled::Point;
use checker::number::integer::{Int, is_negative};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use itertools::Itertools;

/// A fraction is believed once the modulus has this many bits more than its terms need.
const SPARE_BITS: usize = 40;
/// The bits of the factors of the random combination.
const PROBE_BITS: u32 = 12;

/// A matrix by rows.
pub type Matrix<'a> = [Vec<(usize, &'a Int)>];

/// The solution of `rows * x = right`. `solve` gives it modulo the prime, for `work`.
pub fn solve(
    rows: &Matrix,
    right: &[Int],
    solve: impl Fn(Vec<u64>) -> Vec<u64>,
    work: usize,
    tactic: &Tactic,
) -> Go<Point> {
    let short = rows.iter().map(|row| in_words(row)).collect_vec();
    let mut random = fastrand::Rng::with_seed(0);
    let factors = rows.iter().map(|_| random.u64(1..1 << PROBE_BITS)).collect_vec();
    let (mut residual, mut digits) = (right.to_vec(), Vec::new());
    let (mut probe, mut modulus, mut next_try) = (UBig::ZERO, UBig::ONE, 1);
    loop {
        tactic.tick(3 * work + 100 * rows.len())?;
        let digit = solve(residual.iter().map(residue).collect());
        for ((residual, row), short) in residual.iter_mut().zip(rows).zip(&short) {
            *residual -= match short {
                Some(row) => Int::from(row.iter().map(|&(k, a)| i128::from(a) * i128::from(digit[k])).sum::<i128>()),
                None => row.iter().map(|&(k, a)| a * digit[k]).sum(),
            };
            *residual /= PRIME;
        }
        probe +=
            &modulus * digit.iter().zip(&factors).map(|(&x, &factor)| u128::from(x) * u128::from(factor)).sum::<u128>();
        modulus *= PRIME;
        digits.push(digit);
        if digits.len() == next_try {
            next_try += 1 + digits.len() / 4;
            let dot = |row: &Vec<(usize, &Int)>, x: &Point| row.iter().map(|&(k, a)| a * &x.tops[k]).sum::<Int>();
            let solves = |x: &Point| rows.iter().zip(right).all(|(row, right)| dot(row, x) == right * &x.bottom);
            let Some((top, bottom)) = reconstruct(&probe % &modulus, &modulus) else { continue };
            let needed = (top.bit_len().max(bottom.bit_len()) + 2 * SPARE_BITS).div_ceil(BITS).min(digits.len());
            if let Some(solution) = fractions(&digits[..needed], bottom, tactic)?.filter(solves) {
                return Ok(solution);
            } else if let Some(solution) = fractions(&digits, UBig::ONE, tactic)?.filter(solves) {
                return Ok(solution);
            }
        }
    }
}

/// The row in machine words, if its product with any digits fits 128 bits.
fn in_words(row: &[(usize, &Int)]) -> Option<Vec<(usize, i64)>> {
    let row: Vec<_> = row.iter().map(|&(k, a)| Some((k, i64::try_from(a).ok()?))).collect::<Option<_>>()?;
    row.iter().try_fold(0u64, |sum, own| sum.checked_add(own.1.unsigned_abs())).map(|_| row)
}

/// The sizes of the terms of a fraction that is congruent to the residue. Euclid's algorithm passes through every such
/// fraction, and a quotient is huge where the terms are too short for chance (Monagan).
fn reconstruct(residue: UBig, modulus: &UBig) -> Option<(UBig, UBig)> {
    let (mut remainders, mut factors) = ((modulus.clone(), residue), (UBig::ZERO, UBig::ONE));
    while remainders.1.bit_len() + SPARE_BITS > remainders.0.bit_len() {
        if remainders.1.is_zero() {
            return None;
        }
        let (quotient, rest) = remainders.0.div_rem(&remainders.1);
        remainders = (remainders.1, rest);
        factors.0 += quotient * &factors.1;
        factors = (factors.1, factors.0);
    }
    Some((remainders.1, factors.1))
}

/// The fractions with these digits, over a multiple of `bottom`.
fn fractions(digits: &[Vec<u64>], mut bottom: UBig, tactic: &Tactic) -> Go<Option<Point>> {
    let modulus = UBig::from(PRIME).pow(digits.len());
    let (divisor, half) = (ConstDivisor::new(modulus.clone()), &modulus >> 1);
    let centred = |x: UBig| if x > half { Int::from(x) - &modulus } else { x.into() };
    let mut tops: Vec<Int> = Vec::new();
    for k in 0..digits[0].len() {
        tactic.tick(200 + 4 * digits.len().pow(2))?;
        let whole = digits.iter().rev().fold(UBig::ZERO, |sum, digit| sum * PRIME + digit[k]);
        let mut top = centred((&whole * &bottom) % &divisor);
        if (&top).unsigned_abs().bit_len() + SPARE_BITS > modulus.bit_len() {
            let residue = if is_negative(&top) { top + &modulus } else { top };
            let Some((_, lacking)) = reconstruct(residue.unsigned_abs(), &modulus) else { return Ok(None) };
            tops.iter_mut().for_each(|top| *top *= &lacking);
            bottom *= lacking;
            top = centred((whole * &bottom) % &divisor);
        }
        tops.push(top);
    }
    Ok(Some(Point { tops, bottom: bottom.into() }))
}
