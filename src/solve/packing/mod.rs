//! Bin packing beyond the covering bound: whether the items fit into just as many bins as the bound allows.
//!
//! With the number of bins given, so is their total waste, and few ways to fill a bin waste no more than that. Bins that
//! are forced are set aside. Bin completion then looks for a packing, and branch, cut and price for one or for a proof.

mod completion;
pub mod demands;
mod filling;
mod pricing;
#[cfg(test)]
mod tests;
pub mod tiny;

use crate::engine::branch::{self, Answer};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::instance::{Call, Route};
use checker::number::{Ordered, to_whole};
use checker::solution::CallSchedule;
use checker::verify::branching::Kinds;
use checker::verify::proof::{Branching, Step};
use completion::Completion;
use itertools::Itertools;
use pricing::Bins;
use std::cmp::Reverse;

/// The most sizes that a tree is tried on. Each is a row of its program.
const KINDS: usize = 1_500;

/// Calls of one duration and release, on forced routes, which only one link constrains.
#[derive(Clone)]
struct Items {
    members: Vec<usize>,
    link: usize,
    release: u64,
    duration: u64,
}

/// Starts the search. The `members` are the calls that use the link.
pub fn start(tactic: &Tactic, members: &[usize], link: usize) -> Go {
    let Call { release, duration, .. } = tactic.calls()?.calls()[0];
    let items = Items { members: members.to_vec(), link, release, duration };
    tactic.spawn(weight::FULL, move |tactic| {
        while items.decide(tactic)? {}
        Ok(())
    });
    Ok(())
}

impl Items {
    /// The bins that the board's bound allows.
    fn allowed(&self, tactic: &Tactic) -> u64 {
        to_whole(&tactic.bound()).unwrap_or(0u64).saturating_sub(self.release) / self.duration
    }

    /// Finds a packing that meets the bound, or raises the bound. Tells whether there may be more to do.
    fn decide(&self, tactic: &Tactic) -> Go<bool> {
        let allowed = self.allowed(tactic);
        let calls = tactic.calls()?;
        let mut kinds =
            tactic.with_deadline(|deadline| Kinds::of_calls(calls, &self.members, self.link, allowed, deadline))?;
        if kinds.count() > KINDS {
            return Err(Halt::Stopped);
        }
        let mut forced = Vec::new();
        if let Some(mut completion) = Completion::new(&kinds, tactic)? {
            forced = completion.reduce(tactic)?;
            let items = self.clone();
            tactic.spawn(weight::FULL, move |tactic| {
                let found = completion.search(&|| items.allowed(tactic) == allowed, tactic)?;
                found.map_or(Ok(()), |bins| items.offer(&bins, tactic))
            });
        }
        forced.iter().try_for_each(|bin| kinds.take(bin))?;
        kinds.sets -= forced.len() as u64;
        match branch::decide(kinds, Bins::default(), Vec::new(), &|| self.allowed(tactic) == allowed, tactic)? {
            Answer::Split(bins) => self.offer(&[forced, bins].concat(), tactic).map(|()| false),
            Answer::Dropped => Ok(true),
            Answer::Refuted(nodes) => {
                let (members, link) = (self.members.clone(), Some(self.link));
                let step = Branching { bound: allowed + 1, members, link, forced, nodes };
                Ok(tactic.attempt(Step::Branching(step))?.is_none())
            }
        }
    }

    /// Offers bins that are lists of kinds, and may hold more items than there are.
    fn offer(&self, bins: &[Vec<usize>], tactic: &Tactic) -> Go {
        let calls = tactic.calls()?;
        let size = |i: usize| Ordered(&calls.calls()[i].bandwidth);
        let members = self.members.iter().copied().sorted_by_key(|&i| Reverse(size(i))).collect_vec();
        let mut waiting = members.chunk_by(|&a, &b| size(a) == size(b)).map(<[usize]>::iter).collect_vec();
        let mut starts = vec![Some(self.release); calls.len()];
        for (bin, step) in bins.iter().zip(0..) {
            for &i in bin.iter().filter_map(|&kind| waiting[kind].next()) {
                starts[i] = Some(self.release + step * self.duration);
            }
        }
        let path = |(i, call): (usize, &Call)| match calls.route(i) {
            Route::Forced(links) | Route::Free(links) => Some(calls.network().nodes_along(call.from, &links)),
            Route::Blocked => None,
        };
        tactic
            .offer(CallSchedule { starts, paths: Some(calls.calls().iter().enumerate().map(path).collect()) })
            .map(drop)
    }
}
