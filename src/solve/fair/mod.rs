//! Fair service on conflict graphs: `max-min`, `p-fair` and `rigid`. `stab` is solved as a fractional colouring.

pub mod max_min;
pub mod p_fair;
pub mod rigid;
mod windows;

use super::graph::cover;
use crate::engine::Bounds;
use checker::problem::Problem;
use checker::solution::Schedule;
use formats::Solution;

/// Gives a yes of `stab` its cycle, where that is short.
pub fn finish(problem: Problem, solution: &mut Solution, bounds: &Bounds) {
    if let (Problem::Stab, Schedule::Graph(schedule)) = (problem, &mut solution.schedule)
        && problem.answer(None, bounds.upper.as_ref()) == Some(true)
        && schedule.cycle.is_none()
    {
        schedule.cycle = schedule.sets.as_deref().and_then(cover::short_cycle);
    }
}
