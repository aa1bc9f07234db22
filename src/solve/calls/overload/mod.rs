//! The uses of the breakout search: for a schedule that is one step better than the best, and for parts of one.

mod search;

use super::scaled::{Partial, Placement, ScaledCalls, time};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::number::Ordered;
use checker::solution::{CallSchedule, Schedule};
use formats::Solution;
use itertools::Itertools;
pub use search::{Search, least_work};
use std::sync::Arc;

/// The work before the first restart. Each later one waits half as long again: a restart drops weights that have grown
/// useless, and also those that were about to work.
const FIRST_RESTART_WORK: u64 = 300_000_000;
/// A failing search gets a share of the CPU that falls as its work grows past this, since its target may be out of reach.
const FADING_WORK: u64 = 8_000_000_000;

/// Starts afresh from the incumbent whenever that improves, or the search has failed for long.
pub fn search(tactic: &Tactic, scaled: &Arc<ScaledCalls>) -> Go {
    tactic.finds_only();
    let mut patience = FIRST_RESTART_WORK;
    for seed in 0.. {
        let deadline = tactic.work() + patience;
        attempt(tactic, scaled, deadline, seed)?;
        if tactic.work() >= deadline {
            patience += patience / 2;
            tactic.fade(FADING_WORK, 0, weight::EIGHTH);
        }
    }
    Ok(())
}

/// Looks for a better schedule until the work reaches `deadline`, or one is found.
fn attempt(tactic: &Tactic, scaled: &ScaledCalls, deadline: u64, seed: u64) -> Go {
    let (mut version, best) = (tactic.version(), tactic.incumbent().ok_or(Halt::Stopped)?);
    let Some(Solution { schedule: Schedule::Calls(known), .. }) = tactic.best_solution() else {
        return Err(Halt::Stopped);
    };
    let last = |i: usize| scaled.last_start(i, tactic.problem(), time(&best).saturating_sub(1)).map(Some);
    let lasts = (0..scaled.calls.len()).map(last).collect::<Option<Vec<_>>>().ok_or(Halt::Stopped)?;
    let mut search = Search::new(tactic, scaled, &placements(tactic, &known)?, &lasts, seed)?;
    let is_wanted = || {
        let has_changed = std::mem::replace(&mut version, tactic.version()) != version;
        tactic.work() < deadline
            && (!has_changed || tactic.incumbent().is_some_and(|now| Ordered(now) == Ordered(&best)))
    };
    search.run(tactic, is_wanted)?.map_or(Ok(()), |found| scaled.offer(&found, tactic))
}

/// Under admission: searches for so much `work` to add to a `partial` schedule all calls that are not `rejected`.
pub fn complete(tactic: &Tactic, scaled: &ScaledCalls, partial: &CallSchedule, rejected: &[usize], work: u64) -> Go {
    let mut lasts = scaled.calls.iter().map(|call| (!call.links.is_empty()).then_some(call.latest)).collect_vec();
    rejected.iter().for_each(|&i| lasts[i] = None);
    let deadline = tactic.work() + work;
    let mut search = Search::new(tactic, scaled, &placements(tactic, partial)?, &lasts, 0)?;
    search.run(tactic, || tactic.work() < deadline)?.map_or(Ok(()), |found| scaled.offer(&found, tactic))
}

fn placements(tactic: &Tactic, schedule: &CallSchedule) -> Go<Partial> {
    let place = |i, start| Ok(Placement { start, links: schedule.links(tactic.calls()?, i)? });
    schedule.starts.iter().enumerate().map(|(i, start)| start.map(|start| place(i, start)).transpose()).collect()
}
