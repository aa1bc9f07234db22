//! The primal simplex method in exact arithmetic. It is slow, and ends with the truth from any basis.
//!
//! While some basic variable is beyond a bound, the sum of those excesses is the objective. After a pivot that moves
//! nothing, the first variable enters and the first leaves, which cannot cycle (Bland's rule).

use super::Solution;
use super::basis::Basis;
use crate::engine::float::magnitude;
use crate::engine::highs::Status;
use crate::engine::program::Floats;
use crate::engine::{Go, Tactic};
use checker::instance::linear::scaled::{LOWER, Point, UPPER};
use checker::number::integer::{Int, is_negative, is_positive};
use dashu_int::ops::Abs;
use itertools::Itertools;

/// The cost at which a variable beyond this side is drawn back.
pub fn pull(side: usize) -> Int {
    if side == LOWER { Int::NEG_ONE } else { Int::ONE }
}

pub fn finish(mut basis: Basis, floats: &Floats, tactic: &Tactic) -> Go<Solution> {
    let (program, count) = (basis.program, basis.statuses.len());
    let (objective, mut has_stalled) = (program.costs(), false);
    loop {
        let values = basis.values(tactic)?;
        let beyond = (0..count).map(|k| basis.excess(k, &values).map(|own| own.0)).collect_vec();
        let pulls = beyond.iter().map(|side| side.map_or(Int::ZERO, pull)).collect_vec();
        let is_feasible = beyond.iter().all(Option::is_none);
        let (duals, reduced) = basis.duals(if is_feasible { &objective } else { &pulls }, tactic)?;
        let attractive = (0..count).filter(|&k| basis.is_attractive(k, &reduced[k]));
        let steepness = |&k: &usize| if has_stalled { 0 } else { -magnitude(&reduced[k]) - floats.unit(k) };
        let Some(entering) = attractive.min_by_key(steepness) else {
            return Ok(if is_feasible {
                Solution::optimal(program, values, duals)
            } else {
                Solution::Infeasible(duals.tops)
            });
        };
        let mut step = vec![Int::ZERO; count];
        step[entering] = -reduced[entering].signum();
        let mut direction = basis.complete(step, tactic)?;
        let Some((leaving, side, gap)) = first_blocked(&basis, &values, &direction, &beyond) else {
            direction.tops.truncate(program.bounds.len());
            return Ok(Solution::Unbounded { point: program.point(values), ray: direction.tops });
        };
        has_stalled = gap.is_zero();
        let mut statuses = basis.statuses;
        statuses[entering] = Status::Basic;
        statuses[leaving] = if side == LOWER { Status::AtLower } else { Status::AtUpper };
        basis = Basis::new(program, statuses, tactic)?;
    }
}

/// The variable that first reaches a bound along the direction, that side, and how far it has to go.
fn first_blocked(
    basis: &Basis,
    values: &Point,
    direction: &Point,
    beyond: &[Option<usize>],
) -> Option<(usize, usize, Int)> {
    let blocked = direction.tops.iter().enumerate().filter_map(|(k, change)| {
        let side = match beyond[k] {
            Some(LOWER) if is_positive(change) => LOWER,
            Some(UPPER) if is_negative(change) => UPPER,
            None if !change.is_zero() => usize::from(is_positive(change)),
            _ => return None,
        };
        Some((k, side, (basis.program.limit(k, side)? * &values.bottom - &values.tops[k]).abs(), change.abs()))
    });
    blocked.min_by(|a, b| (&a.2 * &b.3).cmp(&(&b.2 * &a.3))).map(|(k, side, gap, _)| (k, side, gap))
}
