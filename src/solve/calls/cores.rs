//! Refutes the next better makespan or response time on a few calls alone.
//!
//! Where no such schedule exists, the cause is often one crowded place and time. The breakout search gets stuck there
//! again and again, which points to the calls of a small formula that is unsatisfiable (Mazure, Saïs and Grégoire). If
//! it is not, its schedule settles the hardest calls, and the search goes on from there.

use super::clauses::Starts;
use super::overload;
use super::scaled::ScaledCalls;
use crate::engine::sat::Valuation;
use crate::engine::{Go, Halt, Tactic, lock, weight};
use crate::solve::clausal::{self, Question};
use checker::number::{Ordered, Rational};
use checker::verify::encode::Variables;
use checker::verify::proof::Refutation;
use formats::Solution;
use itertools::Itertools;
use std::cmp::Reverse;
use std::sync::{Arc, Mutex};

/// The calls of the first formula. Each later one has a quarter more, up to this percentage of all.
const FIRST_MEMBERS: usize = 12;
const LAST_PERCENT: usize = 85;
/// The work of the breakout search before each formula, for each of its calls.
const BLAMING_WORK: u64 = 2_000_000;
/// The tactic has the weight of this over its work since the best schedule was found.
const FADING_WORK: u64 = 24_000_000_000;

/// The question for some members. Their schedule is kept, for the breakout search to add the other calls.
struct Core {
    starts: Starts,
    partial: Mutex<Option<Solution>>,
}

pub fn close(tactic: &Tactic, scaled: &Arc<ScaledCalls>) -> Go {
    let (core, count) = (Core { starts: Starts(scaled.clone()), partial: Mutex::new(None) }, scaled.calls.len());
    if count < FIRST_MEMBERS {
        return Ok(());
    }
    loop {
        let (best, began) = (tactic.best().ok_or(Halt::Stopped)?, tactic.work());
        let is_wanted = || {
            tactic.fade(FADING_WORK, began, weight::LEAST);
            tactic.best().is_some_and(|now| Ordered(&now) == Ordered(&best))
        };
        let (mut size, mut blame) = (FIRST_MEMBERS, vec![0; count]);
        *lock(&core.partial) = None;
        while is_wanted() {
            let partial = lock(&core.partial).take();
            overload::blame(tactic, scaled, partial, BLAMING_WORK * size as u64, &mut blame)?;
            if 100 * size > LAST_PERCENT * count {
                // It waits for a better schedule, and meanwhile looks for one.
                tactic.finds_only();
                continue;
            }
            let merit = |&i: &usize| Reverse(u128::from(blame[i] + 1) * scaled.calls[i].size as u128);
            let members = (0..count).sorted_by_key(merit).take(size).collect();
            if is_wanted() {
                clausal::ask(tactic, &core, clausal::step(Some(best.clone()), members), is_wanted)?;
            }
            size += size / 4;
        }
    }
}

impl Question for Core {
    const IS_WHOLE: bool = true;

    fn members(&self, tactic: &Tactic, bound: Option<&Rational>) -> Go<Vec<usize>> {
        self.starts.members(tactic, bound)
    }

    fn solution(
        &self,
        tactic: &Tactic,
        step: &Refutation,
        variables: Variables,
        valuation: &Valuation,
    ) -> Go<Option<Solution>> {
        *lock(&self.partial) = self.starts.solution(tactic, step, variables, valuation)?;
        Ok(None)
    }
}
