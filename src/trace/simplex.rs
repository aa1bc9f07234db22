//! Finds a point that satisfies linear inequalities, or multipliers that show there is none, exactly.
//!
//! This is the dual simplex method without an objective, kept finite by Bland's rule. As in Dutertre and de Moura's
//! solver, a strict inequality must hold by a margin that is positive but below every real number. Pivots are
//! fraction-free after Edmonds and Bareiss, so every number is a determinant of the rows, and nearly always small.

use super::form::{Form, Terms};
use super::int::Int;
use checker::class::Inequality;
use checker::number::{Rational, fraction};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;
use std::cmp::Ordering;

/// The sum of the terms is at least 0, or above 0 if the row is strict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub(super) terms: Terms,
    pub(super) is_strict: bool,
}

/// Rows by their place, with weights under which they contradict the bounds on the sizes or each other.
pub type Multipliers = Vec<(usize, BigUint)>;

impl Row {
    /// The form is at least 0.
    pub fn at_least_zero(form: Form) -> Self {
        Self { terms: form.terms, is_strict: false }
    }

    /// The two rows that keep the size of a call between two numbers.
    pub fn between(call: usize, least: &Rational, most: &Rational) -> [Self; 2] {
        let size = Form::size(call);
        [size.minus(&Form::constant(least)), Form::constant(most).minus(&size)].map(Self::at_least_zero)
    }

    /// The sizes of `calls`, which increase from 0, sum to at most the positive `capacity`.
    pub fn fits(calls: impl Iterator<Item = usize>, capacity: usize) -> Self {
        let sizes = calls.map(|call| (call + 1, Int::Small(-1)));
        Self { terms: [(0, Int::Small(capacity as i64))].into_iter().chain(sizes).collect(), is_strict: false }
    }

    /// The row that holds exactly where this one fails.
    pub fn opposite(&self) -> Self {
        Self { terms: self.terms.iter().map(|(i, own)| (*i, own.negated())).collect(), is_strict: !self.is_strict }
    }
}

impl From<&Inequality> for Row {
    fn from(Inequality { terms, is_strict }: &Inequality) -> Self {
        Self { terms: terms.iter().map(|(i, own)| (*i, own.clone().into())).collect(), is_strict: *is_strict }
    }
}

/// A vertex, where one row is tight for each of n sizes.
///
/// Rows 0 to n - 1 keep the sizes above 0, rows n to 2n - 1 keep them up to 1, and the caller's rows follow.
#[derive(Clone, Debug)]
pub struct Basis {
    tight: Vec<usize>,
    /// Each size times `scale`, as n multiples of the tight rows' slacks, a constant, and a multiple of the margin.
    sizes: Vec<Int>,
    scale: Int,
}

impl Basis {
    /// The vertex at which all of `count` sizes are barely above 0.
    pub fn new(count: usize) -> Self {
        let entry = |(i, j)| if i == j || j == count + 1 { Int::ONE } else { Int::ZERO };
        let sizes = (0..count).cartesian_product(0..count + 2).map(entry).collect();
        Self { tight: (0..count).collect(), sizes, scale: Int::ONE }
    }

    #[inline]
    fn entry(&self, call: usize, column: usize) -> &Int {
        &self.sizes[call * (self.tight.len() + 2) + column]
    }

    /// One column of the sum of the terms, times `scale`.
    #[inline]
    fn column(&self, terms: &[(usize, Int)], column: usize) -> Int {
        let add = |sum: Int, (i, coefficient): &(usize, Int)| match i {
            0 if column == self.tight.len() => sum.plus(&coefficient.times(&self.scale)),
            0 => sum,
            _ => sum.plus(&coefficient.times(self.entry(i - 1, column))),
        };
        terms.iter().fold(Int::ZERO, add)
    }

    /// How the sum of the terms compares with the margin, if `is_strict`, and else with 0.
    #[inline]
    pub(super) fn sign(&self, terms: &[(usize, Int)], is_strict: bool) -> Ordering {
        let count = self.tight.len();
        let margin = if is_strict { &self.scale } else { &Int::ZERO };
        self.column(terms, count).sign().then_with(|| self.column(terms, count + 1).minus(margin).sign())
    }

    /// How the size of one call compares with that of another.
    pub(super) fn compare(&self, a: usize, b: usize) -> Ordering {
        let differ = |column| self.entry(a, column).minus(self.entry(b, column)).sign();
        differ(self.tight.len()).then_with(|| differ(self.tight.len() + 1))
    }

    /// The first row that fails here, and its sum in the slacks of the tight rows.
    fn violated(&self, rows: &[Row]) -> Option<(usize, Vec<Int>)> {
        let count = self.tight.len();
        let expand = |terms: &[(usize, Int)], is_strict: bool| {
            self.sign(terms, is_strict).is_lt().then(|| {
                let mut sum = (0..count + 2).map(|column| self.column(terms, column)).collect_vec();
                sum[count + 1] = sum[count + 1].minus(if is_strict { &self.scale } else { &Int::ZERO });
                sum
            })
        };
        let lower = (0..count).find_map(|i| Some((i, expand(&[(i + 1, Int::ONE)], true)?)));
        let upper = |i| Some((count + i, expand(&[(0, Int::ONE), (i + 1, Int::Small(-1))], false)?));
        let given = |(k, row): (usize, &Row)| Some((2 * count + k, expand(&row.terms, row.is_strict)?));
        lower.or_else(|| (0..count).find_map(upper)).or_else(|| rows.iter().enumerate().find_map(given))
    }

    /// Moves to a vertex that satisfies `rows`, among which must be those that are tight now.
    pub fn satisfy(&mut self, rows: &[Row]) -> Result<(), Multipliers> {
        while let Some((row, sum)) = self.violated(rows) {
            let helpful = (0..self.tight.len()).filter(|&column| sum[column].sign().is_gt());
            let Some(column) = helpful.min_by_key(|&column| self.tight[column]) else {
                return Err(self.multipliers(row, &sum));
            };
            self.pivot(column, &sum);
            self.tight[column] = row;
        }
        Ok(())
    }

    fn pivot(&mut self, column: usize, sum: &[Int]) {
        let pivot = &sum[column];
        for size in self.sizes.chunks_mut(sum.len()) {
            let factor = size[column].clone();
            if factor == Int::ZERO && *pivot == self.scale {
                continue;
            }
            for (k, entry) in size.iter_mut().enumerate().filter(|own| own.0 != column) {
                *entry = entry.times(pivot).minus(&factor.times(&sum[k])).over(&self.scale);
            }
        }
        self.scale = pivot.clone();
    }

    /// No slack can raise the violated row, so it and the tight rows add up to a contradiction.
    fn multipliers(&self, row: usize, sum: &[Int]) -> Multipliers {
        let all = self.tight.iter().zip(sum).chain([(&row, &self.scale)]).filter(|own| *own.1 != Int::ZERO);
        let given = all.filter_map(|(row, weight)| Some((row.checked_sub(2 * self.tight.len())?, weight.big())));
        let mut weights = given.map(|(row, weight)| (row, weight.into_parts().1)).sorted().collect_vec();
        let common = weights.iter().fold(BigUint::zero(), |common, own| common.gcd(&own.1));
        weights.iter_mut().for_each(|own| own.1 /= &common);
        weights
    }

    /// The first `calls` sizes at this vertex, which satisfies `rows`, with a real margin that keeps them satisfied.
    pub fn point(&self, rows: &[Row], calls: usize) -> Vec<Rational> {
        /// The first margin that is tried is one over this. Floats hold its halves exactly.
        const COARSEST: i64 = 16;
        let count = self.tight.len();
        let bounds =
            (0..calls).flat_map(|i| [vec![(i + 1, Int::ONE)], Row::fits([i].into_iter(), 1).terms]).collect_vec();
        let mut parts = Int::Small(COARSEST);
        for terms in rows.iter().map(|row| &row.terms).chain(&bounds) {
            let (constant, slope) = (self.column(terms, count), self.column(terms, count + 1));
            while constant.sign().is_gt() && constant.times(&parts).plus(&slope).sign().is_le() {
                parts = parts.plus(&parts);
            }
        }
        let bottom: BigInt = parts.times(&self.scale).big();
        let top = |i| self.entry(i, count).times(&parts).plus(self.entry(i, count + 1)).big();
        (0..calls).map(|i| fraction(top(i), bottom.clone())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use checker::class::contradict;
    use num_traits::Signed;

    #[test]
    fn every_answer_comes_with_its_proof() {
        let (mut random, mut answers) = (fastrand::Rng::with_seed(1), [0; 2]);
        for round in 0..2000 {
            // Every tenth system has coefficients whose products pass 64 bits.
            let (count, most) = (random.usize(1..5), if round % 10 == 0 { 1 << 60 } else { 2 });
            let mut row = |_| Row {
                terms: (0..=count).map(|i| (i, Int::Small(random.i64(-most..=most)))).collect(),
                is_strict: random.bool(),
            };
            let (rows, mut basis) = ((0..1 + round % 6).map(&mut row).collect_vec(), Basis::new(count));
            let exact = |row: &Row| Inequality {
                terms: row.terms.iter().map(|(i, own)| (*i, own.big())).collect(),
                is_strict: row.is_strict,
            };
            let given = rows.iter().map(exact).collect_vec();
            let answer = basis.satisfy(&rows);
            answers[usize::from(answer.is_ok())] += 1;
            if let Err(weights) = answer {
                assert!(contradict(weights.iter().map(|(row, weight)| (&given[*row], weight)), count), "{rows:?}");
                continue;
            }
            let point = [vec![fraction(1, 1)], basis.point(&rows, count)].concat();
            assert!(point.iter().all(|size| size.is_positive() && *size <= point[0]));
            for Inequality { terms, is_strict } in given {
                let sum: Rational = terms.iter().map(|(i, coefficient)| &point[*i] * coefficient).sum();
                assert!(sum.is_positive() || (sum.is_zero() && !is_strict), "{rows:?}");
            }
        }
        assert!(answers.iter().all(|&count| count > 300), "{answers:?}");
    }
}
