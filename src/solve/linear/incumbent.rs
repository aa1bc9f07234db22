//! Solutions. Floats propose the integer values, and the continuous ones are then solved for exactly.

use super::duals::require_short;
use crate::engine::exact::{self, Solution};
use crate::engine::float::nearest;
use crate::engine::program::{Floats, Program};
use crate::engine::{Go, Tactic, ilp, weight};
use checker::instance::linear::scaled::{Point, Scaled};
use checker::number::integer::Int;
use checker::solution::Schedule;
use std::sync::Arc;

/// The work for which HiGHS's own search keeps its full share of the CPU after it has found a solution.
const PATIENCE: u64 = 1_000_000_000;

/// The best solution in which the integer variables have these values. Those of the other variables are not used.
fn complete(program: &Scaled, integers: Vec<Int>, tactic: &Tactic) -> Go<Option<Point>> {
    let mut bounds = program.bounds.clone();
    for (variable, [lower, upper]) in bounds.iter_mut().enumerate().filter(|own| program.is_integer[own.0]) {
        let value = &integers[variable] * &program.parts;
        if lower.as_ref().is_some_and(|lower| value < *lower) || upper.as_ref().is_some_and(|upper| value > *upper) {
            return Ok(None);
        }
        (*lower, *upper) = (Some(value.clone()), Some(value));
    }
    Ok(match exact::solve(&Program { bounds: &bounds, ..Program::of(program) }, tactic)? {
        Solution::Optimal { point, .. } | Solution::Unbounded { point, .. } => Some(point),
        Solution::Infeasible(_) => None,
    })
}

/// Offers a point that must be a solution.
pub fn offer(tactic: &Tactic, point: &Point) -> Go {
    // A fraction has two terms, and the value has those of the objective besides.
    point.tops.iter().chain([&point.bottom]).try_for_each(|term| require_short(term, 3))?;
    tactic.offer(Schedule::Values(point.values())).map(drop)
}

/// Offers the best solution with the nearest integer values, if there is one.
pub fn propose(tactic: &Tactic, program: &Scaled, values: &[f64]) -> Go {
    let tops = values.iter().map(|&value| nearest(value, 0)).collect();
    if !program.is_integer.contains(&false) {
        return tactic.propose(Schedule::Values(Point { tops, bottom: Int::ONE }.values())).map(drop);
    }
    complete(program, tops, tactic)?.map_or(Ok(()), |point| offer(tactic, &point))
}

/// Starts HiGHS's own search for solutions. Its share of the CPU falls while it finds none.
pub fn start_highs(tactic: &Tactic, program: Arc<Scaled>) {
    tactic.spawn(weight::FULL, move |tactic| {
        tactic.finds_only();
        let (floats, found_at) = (Floats::of(&Program::of(&program), &program.is_integer), std::cell::Cell::new(0));
        let tick = |work| {
            tactic.fade(PATIENCE * weight::FULL, found_at.get(), weight::LEAST);
            tactic.tick(work)
        };
        ilp::search(&floats, &program.is_integer, tactic.board().deadline, &tick, &mut |values| {
            found_at.set(tactic.work());
            propose(tactic, &program, values)
        })
    });
}
