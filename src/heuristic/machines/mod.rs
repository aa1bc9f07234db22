//! The classic rules for identical machines. Ties go to the earliest machine, and equal jobs keep their order.

use super::packing::{Fit, Rule as PackingRule};
use checker::error::{Error, Result};
use checker::instance::{Jobs, Load};
use checker::number::{Rational, larger, sum, whole};
use checker::solution::{CallSchedule, Schedule};
use checker::with_loads;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The steps of MULTIFIT's bisection, as its authors advise. Its ratio is within 2 to the minus this of its limit.
pub const HALVINGS: u32 = 7;

/// The schedule with a machine for each job.
pub fn assigned(machines: impl IntoIterator<Item = usize>) -> CallSchedule {
    CallSchedule { starts: machines.into_iter().map(|machine| Some(machine as u64)).collect(), paths: None }
}

/// Graham's rule: each job in turn goes to the machine with the least load.
pub fn list_scheduling(jobs: &Jobs) -> CallSchedule {
    with_loads!(jobs.items(), |loads| least_loaded(&loads.bandwidths, jobs.machines(), false))
}

/// The same with the longest jobs first.
pub fn lpt(jobs: &Jobs) -> CallSchedule {
    with_loads!(jobs.items(), |loads| least_loaded(&loads.bandwidths, jobs.machines(), true))
}

fn least_loaded<L: Load>(durations: &[L], machines: usize, is_decreasing: bool) -> CallSchedule {
    let (mut order, mut chosen) = ((0..durations.len()).collect_vec(), vec![0; durations.len()]);
    if is_decreasing {
        order.sort_by_key(|&job| Reverse(&durations[job]));
    }
    let mut loads: BinaryHeap<_> = (0..machines.min(durations.len())).map(|own| Reverse((L::default(), own))).collect();
    for job in order {
        if let Some(mut least) = loads.peek_mut() {
            let Reverse((load, machine)) = &mut *least;
            *load += &durations[job];
            chosen[job] = *machine;
        }
    }
    assigned(chosen)
}

/// Coffman, Garey and Johnson's rule: a bisection for the least capacity at which first fit decreasing needs no more bins
/// than there are machines.
pub fn multifit(jobs: &Jobs) -> Result<CallSchedule> {
    if jobs.durations().is_empty() {
        return Ok(CallSchedule::default());
    }
    let pack = |capacity: &Rational| -> Result<_> {
        let packed = PackingRule { fit: Fit::First, is_decreasing: true }.run(&jobs.for_bins(capacity.clone())?)?;
        let Schedule::Calls(schedule) = packed else { return Ok(None) };
        Ok(Some(schedule).filter(|own| own.admitted().all(|(_, bin)| bin < jobs.machines() as u64)))
    };
    let mut low = jobs.ideal_makespan();
    let mut high = larger(sum(jobs.durations()) * whole(2) / whole(jobs.machines()), low.clone());
    let mut best = None;
    for _ in 0..HALVINGS {
        let middle = (&low + &high) / whole(2);
        match pack(&middle)? {
            Some(schedule) => (high, best) = (middle, Some(schedule)),
            None => low = middle,
        }
    }
    best.map_or_else(|| pack(&high), |best| Ok(Some(best)))?
        .ok_or_else(|| Error::internal("MULTIFIT's first capacity is too small"))
}
