//! Dual values as whole numbers, and the exact bound that they give.
//!
//! Any multipliers give a true bound, so those of HiGHS are only rounded. The more room a bound has, the fewer digits
//! they keep, which makes the proof short.

use crate::engine::float::{magnitude, nearest};
use crate::engine::program::FloatRow;
use crate::engine::{Go, Halt};
use checker::bits::Bits;
use checker::instance::linear::scaled::{LOWER, UPPER};
use checker::limits;
use checker::number::integer::{Int, gcd};
use checker::verify::linear::{Least, Subproblem, lesser_side};
use checker::verify::proof::linear::{Multipliers, Whole};
use std::sync::Arc;

/// The most binary places that a multiplier keeps, in a row that is scaled to 1.
pub const FINEST: i32 = 50;

/// Multipliers, with what they give at their node and below it.
pub struct Dual {
    pub multipliers: Multipliers,
    pub least: Least,
    /// The [facts](bound_fact) that they rest on.
    pub needs: Bits,
}

/// Bounds and rows are numbered together as facts, which a step of the proof gives or needs.
pub fn bound_fact(variable: usize, side: usize) -> usize {
    2 * variable + side
}

pub fn row_fact(row: usize, state: &Subproblem) -> usize {
    2 * state.bounds().len() + row
}

impl Dual {
    /// `None` if the multipliers leave something of a variable that has no bound on that side.
    pub fn new(goal: &[(usize, Int)], multipliers: Multipliers, state: &Subproblem) -> Go<Option<Arc<Self>>> {
        let combination = state.combine(goal, &multipliers)?;
        let Some(least) = state.least(&combination) else { return Ok(None) };
        let bounds = combination.terms.iter().map(|(variable, a)| bound_fact(*variable, lesser_side(a)));
        let rows = multipliers.rows.iter().map(|own| row_fact(own.0, state));
        let needs = Bits::of(row_fact(state.row_count(), state), bounds.chain(rows));
        Ok(Some(Arc::new(Self { multipliers, least, needs })))
    }

    /// For a node in which two bounds cross.
    pub fn of_empty(state: &Subproblem) -> Arc<Self> {
        let bounds =
            state.crossed().into_iter().flat_map(|variable| [LOWER, UPPER].map(|side| bound_fact(variable, side)));
        let (needs, least) = (Bits::of(2 * state.bounds().len(), bounds), Least { top: Int::ONE, bottom: Int::ZERO });
        Arc::new(Self { multipliers: Multipliers::default(), least, needs })
    }
}

/// Gives up on a number of which `copies` would be too long for a result to be read again.
pub fn require_short(number: &Int, copies: usize) -> Go {
    /// A decimal digit holds more bits than this.
    const BITS_PER_DIGIT: usize = 3;
    if magnitude(number) as usize * copies / BITS_PER_DIGIT < limits::DIGITS { Ok(()) } else { Err(Halt::Stopped) }
}

/// The multipliers that take no row, and so leave a goal to the bounds of its variables.
pub fn by_bounds() -> Multipliers {
    Multipliers { unit: Whole(Int::ONE), rows: Vec::new() }
}

/// The multipliers that are not 0, without a common divisor.
pub fn exact(unit: Int, rows: impl Iterator<Item = (usize, Int)>) -> Go<Multipliers> {
    let rows: Vec<_> = rows.filter(|own| !own.1.is_zero()).collect();
    let divisor =
        rows.iter().fold(unit.clone(), |common, own| if common.is_one() { common } else { gcd(&own.1, &common) });
    let reduced = |number: Int| {
        let number = if divisor > Int::ONE { number / &divisor } else { number };
        require_short(&number, 1).map(|()| Whole(number))
    };
    let rows = rows.into_iter().map(|(row, multiplier)| Ok((row, reduced(multiplier)?))).collect::<Go<_>>()?;
    Ok(Multipliers { unit: reduced(unit)?, rows })
}

/// The multipliers that are nearest to dual values of the rows in floats, with so many binary places.
///
/// The goal in floats is the exact one times two to the power `goal_shift`. A Farkas ray has no goal.
pub fn rounded(duals: &[(usize, f64)], goal_shift: Option<i32>, places: i32, rows: &[FloatRow]) -> Multipliers {
    let has_side = |&&(row, dual): &&(usize, f64)| rows[row].sides[if dual > 0.0 { LOWER } else { UPPER }].is_finite();
    let shift = places - duals.iter().map(|own| rows[own.0].shift).min().unwrap_or(0);
    let shift = goal_shift.map_or(shift, |goal| shift.max(-goal));
    let unit = goal_shift.map_or(Int::ZERO, |goal| Int::ONE << (shift + goal) as usize);
    let whole = duals.iter().filter(has_side).map(|&(row, dual)| (row, Whole(nearest(dual, shift + rows[row].shift))));
    Multipliers { unit: Whole(unit), rows: whole.filter(|own| !own.1.0.is_zero()).collect() }
}
