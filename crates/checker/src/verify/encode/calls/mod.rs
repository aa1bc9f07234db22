//! "The members have a schedule that is better than `bound`."
//!
//! A load rises only when a call starts, so capacity is stated at the grid's times alone. A free route is a set of
//! hops in which the source has an exit, every other node but the target is left once it is entered, and no node is
//! entered twice: so the walk from the source ends at the target, and every simple path is such a set.

mod times;

pub use times::{latest_starts, start_times};

use super::formula::{Builder, FALSE, Literal, TRUE};
use crate::instance::{Calls, Load, Loads, Route};
use crate::number::{self, Ordered, Rational, whole};
use crate::problem::Problem;
use crate::verify::rejection::{Checked, Rejection};
use crate::{limits, with_loads};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The variables of one call.
pub struct CallVariables {
    /// Each possible start, and whether the call is admitted and starts by then.
    pub starts: Vec<(u64, Literal)>,
    /// For a free route, whether it takes each hop `(from, to)`.
    pub hops: Vec<(usize, usize, Literal)>,
    /// Whether it uses each link that it can.
    links: Vec<(usize, Literal)>,
}

impl CallVariables {
    fn started_by(&self, time: Option<u64>) -> Literal {
        let known = self.starts.partition_point(|entry| Some(entry.0) <= time);
        known.checked_sub(1).map_or(FALSE, |k| self.starts[k].1)
    }

    fn admitted(&self) -> Literal {
        self.started_by(Some(u64::MAX))
    }
}

pub fn encode(
    out: &mut Builder,
    problem: Problem,
    calls: &Calls,
    members: &[usize],
    bound: &Rational,
) -> Checked<Vec<CallVariables>> {
    let latest = latest_starts(problem, calls, members, bound);
    let grid = start_times(calls, members, latest.iter().flatten().copied().max().unwrap_or(0), limits::LITERALS);
    let grid = grid.ok_or_else(|| Rejection::TooLarge("its calls have too many possible starts".into()))?;
    let mut variables = Vec::new();
    for (&i, latest) in members.iter().zip(latest) {
        let route = calls.route(i);
        let window = &grid[grid.partition_point(|&time| time < calls.calls()[i].release)..];
        let window = &window[..window.partition_point(|&time| Some(time) <= latest && route != Route::Blocked)];
        let mut started = out.variables(window.len().saturating_sub(usize::from(!problem.is_admission())))?;
        started.resize(window.len(), TRUE);
        started.iter().tuple_windows().try_for_each(|(earlier, later)| out.clause([-earlier, *later]))?;
        let mut own = CallVariables {
            starts: window.iter().copied().zip(started).collect(),
            hops: Vec::new(),
            links: Vec::new(),
        };
        if !problem.is_admission() {
            out.clause([own.admitted()])?;
        }
        match route {
            Route::Forced(links) => own.links = links.into_iter().map(|link| (link, TRUE)).collect(),
            Route::Free(_) => free_route(out, calls, i, &mut own)?,
            Route::Blocked => {}
        }
        out.spend(own.links.len())?;
        variables.push(own);
    }
    with_loads!(calls, |loads| capacity(out, calls, members, &variables, &grid, &loads))?;
    order_twins(out, calls, members, &variables)?;
    if problem.is_admission() {
        let profits = calls.profits(problem);
        let grain = whole(number::common_denominator(&profits));
        let losses = members.iter().zip(&variables).map(|(&i, own)| (Ordered(&profits[i] * &grain), -own.admitted()));
        out.at_most(losses, Ordered(((whole(1) - bound) * &grain).ceil() - whole(1)))?;
    } else if members
        .iter()
        .map(|&i| &calls.calls()[i])
        .all(|call| call.duration == 1 && call.release == calls.calls()[members[0]].release)
    {
        order_steps(out, &variables)?;
    }
    Ok(variables)
}

fn free_route(out: &mut Builder, calls: &Calls, i: usize, own: &mut CallVariables) -> Checked<()> {
    let (call, network) = (&calls.calls()[i], calls.network());
    out.spend(network.nodes().len() + network.links().len())?;
    let (mut entries, mut exits) = (vec![Vec::new(); network.nodes().len()], vec![Vec::new(); network.nodes().len()]);
    for (link, ends) in network.links().iter().enumerate().filter(|&(link, _)| calls.fits(i, link)) {
        let arcs =
            [(ends.from, ends.to), (ends.to, ends.from)].into_iter().take(if network.is_directed() { 1 } else { 2 });
        let mut used = FALSE;
        for (from, to) in arcs.filter(|&(from, to)| from != call.to && to != call.from) {
            let hop = out.variable()?;
            own.hops.push((from, to, hop));
            exits[from].push((to, hop));
            entries[to].push((from, hop));
            used = out.either(used, hop)?;
        }
        own.links.push((link, used));
    }
    out.clause(exits[call.from].iter().map(|exit| exit.1))?;
    out.clause(entries[call.to].iter().map(|entry| entry.1))?;
    for &(from, to, hop) in &own.hops {
        for (node, end, arcs, back) in [(to, call.to, &exits, from), (from, call.from, &entries, to)] {
            if node != end {
                out.clause(arcs[node].iter().filter(|arc| arc.0 != back).map(|arc| arc.1).chain([-hop]))?;
            }
        }
    }
    entries.iter().chain(&exits).try_for_each(|arcs| out.count_at_most(arcs.iter().map(|arc| arc.1), 1))
}

fn capacity<L: Load>(
    out: &mut Builder,
    calls: &Calls,
    members: &[usize],
    variables: &[CallVariables],
    grid: &[u64],
    loads: &Loads<L>,
) -> Checked<()> {
    for &time in grid {
        out.spend(members.len())?;
        let mut users = BTreeMap::<usize, Vec<(L, Literal)>>::new();
        for (&i, own) in members.iter().zip(variables) {
            let ended = own.started_by(time.checked_sub(calls.calls()[i].duration));
            let running = out.both(own.started_by(Some(time)), -ended)?;
            for &(link, used) in own.links.iter().filter(|_| running != FALSE) {
                out.spend(1)?;
                users.entry(link).or_default().push((loads.bandwidths[i].clone(), out.both(running, used)?));
            }
        }
        users.into_iter().try_for_each(|(link, terms)| out.at_most(terms, loads.capacities[link].clone()))?;
    }
    Ok(())
}

/// Equal calls can trade places, so each starts no earlier than the member before it that equals it.
fn order_twins(out: &mut Builder, calls: &Calls, members: &[usize], variables: &[CallVariables]) -> Checked<()> {
    let mut previous = FxHashMap::<_, &CallVariables>::default();
    for (&i, own) in members.iter().zip(variables) {
        if let Some(twin) = previous.insert(&calls.calls()[i], own) {
            own.starts.iter().zip(&twin.starts).try_for_each(|(own, twin)| out.clause([-own.1, twin.1]))?;
        }
    }
    Ok(())
}

/// With unit durations and one release the time steps are alike, so they are numbered in the order of first use.
/// Both this and [`order_twins`] hold for the lexicographically least list of starts.
fn order_steps(out: &mut Builder, variables: &[CallVariables]) -> Checked<()> {
    let mut passed: Vec<Literal> = Vec::new();
    for own in variables {
        passed.resize(own.starts.len(), FALSE);
        for (k, &(_, started)) in own.starts.iter().enumerate() {
            match k.checked_sub(1) {
                Some(before) => out.clause([started, passed[before]])?,
                None if std::ptr::eq(own, &variables[0]) => out.clause([started])?,
                None => {}
            }
        }
        for (passed, &(_, started)) in passed.iter_mut().zip(&own.starts) {
            *passed = out.either(*passed, -started)?;
        }
    }
    Ok(())
}
