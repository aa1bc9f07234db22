//! The plans for calls in a network.
//!
//! Linear programs give the bounds and local searches the schedules. They meet on most instances, and the exhaustive
//! methods take the rest: a search of the orders in which calls start, or for admission a sweep through time; branch and
//! cut; and the SAT solver.

mod clauses;
mod cover;
pub mod dive;
mod flow;
mod gilmore_gomory;
mod knapsack;
pub mod link_cover;
mod load;
mod orders;
mod overload;
mod paths;
mod profile;
mod rebuild;
mod scaled;
mod serial;
mod stretches;
#[cfg(test)]
mod tests;
mod time_sweep;
mod timetable;
mod together;
mod wavelengths;
mod widest;

use crate::engine::{Go, Tactic, weight};
use crate::heuristic::calls::Rule;
use checker::instance::{Calls, Route};
use checker::problem::Problem;
use checker::solution::CallSchedule;
use itertools::Itertools;
use orders::Style;
use scaled::ScaledCalls;
use std::sync::Arc;

/// The hops that a path may have beyond the fewest, in the two searches for wavelengths. Short paths waste no capacity
/// and are found sooner, and longer ones get round a bottleneck.
const DETOURS: [usize; 2] = [1, 3];

/// With more calls, list scheduling may not end within a short time limit, and a table of all pairs is too large.
const MANY_CALLS: usize = 2_000;

/// Returns the calls of the busiest stretch, if it has proved a bound from them.
pub fn cheap(tactic: &Tactic, calls: &Calls) -> Go<Option<Vec<usize>>> {
    let busiest = if tactic.problem().is_admission() { None } else { load::prove(tactic, calls)? };
    if tactic.incumbent().is_none() {
        if calls.len() > MANY_CALLS {
            tactic.offer(one_by_one(tactic.problem(), calls))?;
        }
        let rule = if tactic.problem().is_admission() { Rule::GreedyAdmit } else { Rule::Greedy };
        tactic.offer(rule.run(calls, None)?)?;
    }
    Ok(busiest)
}

/// The schedule that runs one call at a time, and under admission rejects those that would then be late.
fn one_by_one(problem: Problem, calls: &Calls) -> CallSchedule {
    let (mut starts, mut paths, mut now) = (vec![None; calls.len()], vec![None; calls.len()], 0);
    for (i, call) in calls.calls().iter().enumerate().sorted_by_key(|(_, call)| call.release) {
        let (start, route) = (call.release.max(now), calls.route(i));
        if route != Route::Blocked && !(problem.is_admission() && start > calls.latest_start(i)) {
            (starts[i], now) = (Some(start), start + call.duration);
            if let Route::Free(links) = route {
                paths[i] = Some(calls.network().nodes_along(call.from, &links));
            }
        }
    }
    CallSchedule { starts, paths: Some(paths) }
}

/// Starts the tactics. If the calls are a bin packing, it returns its link and the calls that use it.
pub fn search(tactic: &Tactic, calls: &Calls, busiest: Option<Vec<usize>>) -> Go<Option<(usize, Vec<usize>)>> {
    let scaled = Arc::new(ScaledCalls::new(calls, tactic)?);
    let spawn = |weight, steps: fn(&Tactic, &Arc<ScaledCalls>) -> Go| {
        let scaled = scaled.clone();
        tactic.spawn(weight, move |tactic| steps(tactic, &scaled));
    };
    if tactic.problem().is_admission() {
        if scaled.has_free_routes() {
            spawn(weight::FULL, widest::search);
        }
        if calls.len() <= MANY_CALLS {
            spawn(weight::FULL, |tactic, scaled| rebuild::search(tactic, scaled));
        }
    } else {
        // A bound on the span is tried for all calls, and for those of the busiest stretch.
        let member_sets = [(0..calls.len()).collect()].into_iter().chain(busiest).dedup().collect_vec();
        let spawn_bound = |prove: fn(&Tactic, &Arc<ScaledCalls>, &[usize]) -> Go| {
            let (scaled, sets) = (scaled.clone(), member_sets.clone());
            tactic.spawn(weight::FULL, move |tactic| sets.iter().try_for_each(|set| prove(tactic, &scaled, set)));
        };
        spawn_bound(gilmore_gomory::prove);
        let is_optical = wavelengths::applies(tactic.problem(), &scaled);
        if is_optical {
            spawn(weight::FULL, |tactic, scaled| wavelengths::search(tactic, scaled, DETOURS[0]));
            spawn(weight::FULL, |tactic, scaled| wavelengths::search(tactic, scaled, DETOURS[1]));
        }
        spawn(if is_optical { weight::QUARTER } else { weight::FULL }, overload::search);
        if scaled.has_free_routes() {
            spawn_bound(flow::prove);
        }
    }
    let is_minor = (tactic.problem().is_admission() && calls.len() <= MANY_CALLS) || is_colouring(tactic, &scaled);
    let own = scaled.clone();
    tactic.spawn(if is_minor { weight::LEAST } else { weight::FULL }, move |tactic| {
        serial::search(tactic, &own, is_minor)
    });
    spawn(weight::FULL, on_all_paths);
    clauses::close(tactic, &scaled);
    Ok(gilmore_gomory::lone_link(tactic.problem(), &scaled))
}

/// Whether the calls last equally long under `makespan`, so that the time steps are like colours or bins.
fn is_colouring(tactic: &Tactic, scaled: &ScaledCalls) -> bool {
    tactic.problem() == Problem::Makespan && scaled.calls.iter().map(|call| call.duration).all_equal()
}

/// The methods that list every path of every call.
fn on_all_paths(tactic: &Tactic, scaled: &Arc<ScaledCalls>) -> Go {
    let latest = timetable::prices::latest();
    if tactic.problem().is_admission() {
        let (scaled, latest) = (scaled.clone(), latest.clone());
        tactic.spawn(weight::FULL, move |tactic| time_sweep::close(tactic, &scaled, &latest));
    }
    let traffic = Arc::new(together::Traffic::new(tactic)?);
    if !tactic.problem().is_admission() {
        for style in [Style::Best, Style::Near].into_iter().filter(|_| !is_colouring(tactic, scaled)) {
            let (scaled, traffic) = (scaled.clone(), traffic.clone());
            tactic.spawn(weight::FULL, move |tactic| orders::close(tactic, &scaled, &traffic, style));
        }
        let (scaled, traffic) = (scaled.clone(), traffic.clone());
        tactic.spawn(weight::FULL, move |tactic| stretches::prove(tactic, &scaled, &traffic));
    }
    timetable::close(tactic, scaled, &traffic, &latest)
}
