//! Admission of the widest calls alone, and of ever more of them.
//!
//! On free routes the narrow calls multiply the states of a sweep, and seldom add a rejection. So what the widest calls
//! must lose is a good bound, and their best schedule often has room for all the others.

use super::scaled::ScaledCalls;
use super::timetable::prices::no_duals;
use super::{overload, time_sweep};
use crate::engine::{Go, Tactic, weight};
use checker::number::{self, Ordered, whole};
use checker::verify::calls::routing::Paths;
use checker::verify::calls::timetable::Options;
use checker::verify::proof::{Exact, Step, Sweep};
use itertools::Itertools;
use std::cmp::Reverse;
use std::sync::Arc;

/// The tenths of all calls that come first. Each later set has one more.
const FIRST_TENTHS: usize = 4;
/// The states of the narrow sweep that proposes a bound.
const WIDTH: usize = 100;
/// The work of adding the narrow calls to a schedule. Where they have room, they soon find it.
const COMPLETING_WORK: u64 = 50_000_000;
/// The search's share of the CPU falls as its work grows past this.
const FADING_WORK: u64 = 12_000_000_000;

pub fn search(tactic: &Tactic, scaled: &Arc<ScaledCalls>) -> Go {
    let (calls, count) = (tactic.calls()?, scaled.calls.len());
    let (profits, duals) = (calls.profits(tactic.problem()), no_duals());
    let order = (0..count).sorted_by_key(|&i| Reverse(scaled.calls[i].size)).collect_vec();
    let go_on = || {
        tactic.fade(FADING_WORK, 0, weight::LEAST);
        true
    };
    for tenths in FIRST_TENTHS..10 {
        let members = order[..count * tenths / 10].to_vec();
        let paths = tactic.with_deadline(|deadline| Paths::of(calls, &members, deadline))?;
        let options = Options::new(tactic.problem(), calls, &members, &paths, &whole(0))?;
        let mut found =
            tactic.with_deadline(|deadline| time_sweep::narrow(&paths, &options, &duals, &[], WIDTH, deadline))?;
        while let Some(chosen) = found.take().filter(|_| go_on()) {
            let partial = time_sweep::schedule(scaled, &members, &paths, &options, &chosen);
            let rejected = members.iter().copied().filter(|&i| partial.starts[i].is_none()).collect_vec();
            let value = whole(1) - number::sum(rejected.iter().map(|&i| &profits[i]));
            if Ordered(&value) < Ordered(&tactic.bound()) {
                let (members, inequalities, duals) = (members.clone(), Vec::new(), duals.clone());
                let step = Step::Sweep(Sweep { bound: Exact(value.clone()), members, inequalities, duals });
                found = tactic.attempt_as_long_as(step, go_on)?;
            }
            let is_news = tactic.incumbent().is_none_or(|best| Ordered(&best) < Ordered(&value));
            if found.is_none() && is_news && Ordered(&value) <= Ordered(&tactic.bound()) {
                let scaled = scaled.clone();
                tactic.spawn(weight::HALF, move |tactic| {
                    overload::complete(tactic, &scaled, &partial, &rejected, COMPLETING_WORK)
                });
            }
        }
    }
    Ok(())
}
