//! A linear program in whole numbers. It has the same solutions, and is always minimised.
//!
//! Each row, with its sides, is multiplied by its least common denominator. So is the objective, which is negated first
//! if it is maximised. The bounds of the variables are counted in parts of one common denominator.

use super::parts::{Constraint, Variable};
use crate::error::Result;
use crate::number::integer::{Int, to_int};
use crate::number::{self, Rational, common_denominator, require_common_scale, require_room};
use num_bigint::BigInt;
use num_traits::Zero;

/// Variables by position, each with a coefficient that is not 0.
pub type Terms = Vec<(usize, Int)>;

/// A lower and an upper limit, either of which may be missing.
pub type Range = [Option<Int>; 2];
pub const LOWER: usize = 0;
pub const UPPER: usize = 1;

/// The sum of the terms lies between the sides.
#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Terms,
    pub sides: Range,
}

impl Row {
    /// One of its sides as terms, and the most that they may sum to.
    pub fn as_at_most(&self, side: usize) -> Option<(Terms, Int)> {
        let (limit, signed) = (self.sides[side].as_ref()?, |x: &Int| if side == UPPER { x.clone() } else { -x });
        Some((self.terms.iter().map(|(variable, a)| (*variable, signed(a))).collect(), signed(limit)))
    }
}

/// Whether the lower limit is above the upper.
pub fn is_crossed(range: &Range) -> bool {
    matches!(range, [Some(lower), Some(upper)] if lower > upper)
}

#[derive(Clone, Debug)]
pub struct Scaled {
    pub objective: Terms,
    /// What the objective was multiplied by. It is negative for a maximum.
    pub objective_scale: BigInt,
    pub rows: Vec<Row>,
    /// The bounds of the variables times `parts`. Those of an integer variable are rounded inwards first.
    pub bounds: Vec<Range>,
    pub parts: Int,
    pub is_integer: Vec<bool>,
}

/// The least common denominator of the numbers. `bits` counts the length of all numbers once they are scaled.
fn scale_of<'a>(numbers: impl Iterator<Item = &'a Rational> + Clone, bits: &mut u64) -> Result<BigInt> {
    let count = numbers.clone().count();
    let scale = require_common_scale(numbers, count)?;
    *bits += scale.bits() * count as u64;
    require_room(*bits).map(|()| scale)
}

fn times(x: &Rational, scale: &BigInt) -> Int {
    to_int(x.numer()) * (to_int(scale) / to_int(x.denom()))
}

impl Scaled {
    pub(super) fn new(variables: &[Variable], constraints: &[Constraint], maximises: bool) -> Result<Self> {
        let mut bits = 0;
        let row = |Constraint { terms, lower, upper }: &Constraint| {
            let scale = scale_of(terms.iter().map(|term| &term.1).chain(lower).chain(upper), &mut bits)?;
            let sides = [lower, upper].map(|side| side.as_ref().map(|side| times(side, &scale)));
            Ok(Row { terms: terms.iter().map(|(x, a)| (*x, times(a, &scale))).collect(), sides })
        };
        let rows = constraints.iter().map(row).collect::<Result<_>>()?;

        let scale = scale_of(variables.iter().map(|x| &x.cost), &mut bits)?;
        let objective_scale = if maximises { -scale } else { scale };
        let costs = variables.iter().map(|x| &x.cost).enumerate().filter(|(_, cost)| !cost.is_zero());
        let objective = costs.map(|(x, cost)| (x, times(cost, &objective_scale))).collect();

        let rounded = |x: &Variable| match x.is_integer {
            true => [x.lower.as_ref().map(Rational::ceil), x.upper.as_ref().map(Rational::floor)],
            false => [x.lower.clone(), x.upper.clone()],
        };
        let bounds: Vec<_> = variables.iter().map(rounded).collect();
        let parts = scale_of(bounds.iter().flatten().flatten(), &mut bits)?;
        let bounds = bounds.into_iter().map(|range| range.map(|bound| Some(times(&bound?, &parts)))).collect();
        let is_integer = variables.iter().map(|x| x.is_integer).collect();
        Ok(Self { objective, objective_scale, rows, bounds, parts: to_int(&parts), is_integer })
    }
}

/// Fractions over one positive denominator.
#[derive(Clone, Debug)]
pub struct Point {
    pub tops: Vec<Int>,
    pub bottom: Int,
}

impl Point {
    pub fn of(values: &[Rational]) -> Result<Self> {
        let bottom = to_int(&require_common_scale(values, values.len())?);
        let top =
            |x: &Rational| if x.is_zero() { Int::ZERO } else { to_int(x.numer()) * (&bottom / to_int(x.denom())) };
        Ok(Self { tops: values.iter().map(top).collect(), bottom })
    }

    /// The sum of the terms at this point, times its denominator.
    pub fn dot(&self, terms: &[(usize, Int)]) -> Int {
        terms.iter().filter(|(x, _)| !self.tops[*x].is_zero()).map(|(x, a)| a * &self.tops[*x]).sum()
    }

    /// The fractions in lowest terms.
    pub fn values(&self) -> Vec<Rational> {
        self.tops.iter().map(|top| number::quotient(top, &self.bottom)).collect()
    }
}

impl Constraint {
    /// What its [`Row`] is multiplied by.
    pub fn scale(&self) -> BigInt {
        common_denominator(self.terms.iter().map(|term| &term.1).chain(&self.lower).chain(&self.upper))
    }
}
