//! The start times that matter.
//!
//! Moving a call earlier while it fits keeps a schedule valid and no worse. In the end each call starts at its release
//! or when another ends, so every start is a release plus the durations of some calls. That grid is small when the
//! durations are, or when the calls are few: a duration of 10^12 is never unrolled.

use crate::instance::Calls;
use crate::number::{Rational, to_whole, whole};
use crate::problem::Problem;
use itertools::Itertools;

/// The last start of each member in a schedule that is better than `bound`, or `None` if it has none.
pub fn latest_starts(problem: Problem, calls: &Calls, members: &[usize], bound: &Rational) -> Vec<Option<u64>> {
    let allowed = to_whole(&(bound.ceil() - whole(1)).min(whole(calls.horizon())));
    let latest = |&i: &usize| {
        let call = &calls.calls()[i];
        let latest = match problem {
            Problem::Makespan => u64::checked_sub(allowed?, call.duration)?,
            Problem::Response => call.release + allowed?,
            _ => calls.latest_start(i),
        };
        Some(latest).filter(|&latest| latest >= call.release)
    };
    members.iter().map(latest).collect()
}

/// The grid up to `last` in increasing order, unless building it takes more than `effort` steps.
pub fn start_times(calls: &Calls, members: &[usize], last: u64, mut effort: usize) -> Option<Vec<u64>> {
    let members = members.iter().map(|&i| &calls.calls()[i]);
    let mut grid =
        members.clone().map(|call| call.release).filter(|&time| time <= last).sorted_unstable().dedup().collect_vec();
    for call in members {
        effort = effort.checked_sub(grid.len())?;
        let ends = grid.iter().map(|time| time + call.duration).take_while(|&time| time <= last);
        grid = grid.iter().copied().merge(ends).dedup().collect();
    }
    Some(grid)
}
