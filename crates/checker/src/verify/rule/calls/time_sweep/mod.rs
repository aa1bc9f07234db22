//! The rule `sweep`. Admission by a sweep through time: dynamic programming over the calls that are running.
//!
//! What can still be admitted depends only on the calls that run, and on those that have run and could start again. So
//! the sweep keeps one partial schedule for each such state, and none that another dominates: one with as much profit
//! that leaves as much free (`layer.rs`, `transition.rs`).
//!
//! Dual values as in `timetable` leave a slack, which each option uses up by its reduced cost, and
//! each time by what the running calls leave unpaid of its limits. No better schedule uses more than all of it.
//!
//! A schedule stays one when time is reversed, so a sweep from either end decides alone. They take turns, each wider than
//! the last. One that must drop states still shows how much slack its end needs, which the next sets aside (`needs.rs`).

mod layer;
mod needs;
mod trail;
mod transition;

use super::routing::Paths;
use super::timetable::{Options, require_valid};
use crate::instance::Calls;
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::{Duals, Inequality, Sweep};
use crate::verify::rejection::{Checked, Rejection};
use crate::verify::rule::Fact;
use layer::{Layer, Placed};
use needs::Needs;
use std::collections::BTreeMap;
use trail::Trail;
use transition::Transition;

/// The states that the first sweep may keep at a time. Each later one may keep so many times more.
const FIRST_WIDTH: usize = 3_000;
const WIDENING: usize = 3;

/// The options of the calls that a schedule admits.
type Chosen = Vec<usize>;

pub fn check(step: &Sweep, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    let paths = Paths::of(calls, &step.members, deadline)?;
    let options = Options::new(problem, calls, &step.members, &paths, &step.bound.0)?;
    require_valid(&step.inequalities, &paths, deadline)?;
    match decide(&paths, &options, &step.duals, &step.inequalities, FIRST_WIDTH, deadline)? {
        Some(chosen) => {
            Err(Rejection::refuted(format!("admitting {} of its members beats its bound", chosen.len()), chosen))
        }
        None => Ok(Fact::Bound(step.bound.0.clone())),
    }
}

/// A schedule that beats the bound, if there is one. The first `width` is positive, and decides only how long that takes.
pub fn decide(
    paths: &Paths,
    options: &Options,
    duals: &Duals,
    inequalities: &[Inequality],
    mut width: usize,
    deadline: &Deadline,
) -> Checked<Option<Chosen>> {
    let (reversed, end) = (options.reversed(), options.end());
    let rows = duals.rows.iter().filter(|row| row.1 < end).map(|&(own, time, price)| (own, end - 1 - time, price));
    let mirrored = Duals { unit: duals.unit, rows: rows.collect() };
    let (mut needs, mut is_backward, mut was_too_large) = ([Needs::new(end), Needs::new(end)], false, false);
    loop {
        let (own, duals) = if is_backward { (&reversed, &mirrored) } else { (options, duals) };
        let real = |option| if is_backward { options.mirror(option) } else { option };
        match sweep(paths, own, duals, inequalities, width, Some(&mut needs), deadline) {
            Ok(End::Found(chosen)) => return Ok(Some(chosen.into_iter().map(real).collect())),
            Ok(End::Exhausted) => return Ok(None),
            Ok(End::Open) => was_too_large = false,
            // From the other end the states may still fit.
            Err(Rejection::TooLarge(_)) if !was_too_large => was_too_large = true,
            Err(rejection) => return Err(rejection),
        }
        needs.reverse();
        (width, is_backward) = (width.saturating_mul(WIDENING), !is_backward);
    }
}

/// How one sweep ends.
pub enum End {
    /// The best schedule that beats the bound, of those that were kept.
    Found(Chosen),
    /// No schedule beats the bound.
    Exhausted,
    /// None was found, but states were dropped.
    Open,
}

/// One sweep, which keeps the `width` states with most slack at each time.
///
/// Given the `needs` of this end of time and of the other, it adds to the first and heeds the second. It then keeps no
/// state with as little slack as one that it has dropped, since the needs would not gain by that.
pub fn sweep(
    paths: &Paths,
    options: &Options,
    duals: &Duals,
    inequalities: &[Inequality],
    width: usize,
    mut needs: Option<&mut [Needs; 2]>,
    deadline: &Deadline,
) -> Checked<End> {
    let open = vec![true; options.count()];
    let Some((costs, slack)) = options.reduced_costs(duals, inequalities, &open, deadline)? else {
        return Ok(End::Exhausted);
    };
    let starts = options.members.iter().filter(|own| !own.paths.is_empty()).flat_map(|own| own.starts.clone());
    let mut times: BTreeMap<u64, Vec<_>> = starts.map(|time| (time, Vec::new())).collect();
    // Nothing pays for a row from the end on, so such a row only adds slack, and every time that is passed lies before it.
    let end = options.end();
    for &(inequality, time, price) in duals.rows.iter().filter(|row| row.1 < end) {
        times.entry(time).or_default().push((&inequalities[inequality], price));
    }
    let (placed, mut trail, mut layer) = (Placed::all(options), Trail::new(), Layer::first(slack));
    let mut transition = Transition::new(paths, options, &placed, &costs, deadline);
    // The most slack that a dropped state had.
    let mut dropped = None;
    while let Some((time, rows)) = times.pop_first().filter(|_| !layer.states.is_empty()) {
        transition.begin(time, times.keys().next().copied().unwrap_or(u64::MAX), &rows)?;
        if let Some([_, other]) = &needs {
            transition.least_slack = dropped.map_or(0, |slack| slack + 1);
            transition.reserves = other.reserves(time, options, &costs);
        }
        layer = transition.follow(&layer)?.undominated(&placed, deadline)?;
        dropped = dropped.max(layer.keep(width));
        if let Some([own, _]) = &mut needs {
            layer.states.retain(|state| Some(state.slack) > dropped);
            let most = layer.states.iter().map(|state| state.slack).chain(dropped).max();
            own.raise(time, slack - most.unwrap_or(0));
        }
        trail.extend(&mut layer, time, &placed)?;
    }
    let total = options.members.iter().filter_map(|member| member.loss).sum::<u64>();
    let better = layer.states.iter().filter(|state| (total - state.profit) as i64 <= options.allowed);
    Ok(match better.max_by_key(|state| state.profit) {
        Some(state) => End::Found(trail.options(state)),
        None if dropped.is_none() => End::Exhausted,
        None => End::Open,
    })
}
