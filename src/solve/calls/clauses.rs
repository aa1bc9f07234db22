//! Closes the gap of a call problem with the SAT solver, on the order encoding of the start times.
//!
//! A variable says that a call has started by some time, so one learnt clause rules out a whole range of starts.

use super::scaled::ScaledCalls;
use crate::engine::{Go, Tactic, sat, weight};
use crate::solve::clausal::{self, Question};
use checker::number::Rational;
use checker::solution::CallSchedule;
use checker::verify::encode::{CallVariables, Variables};
use checker::verify::proof::Refutation;
use formats::Solution;
use itertools::Itertools;
use std::sync::Arc;

struct Starts(Arc<ScaledCalls>);

/// The SAT solver does best on few calls, and gets less time on many.
pub fn close(tactic: &Tactic, scaled: &Arc<ScaledCalls>) {
    let weight = match scaled.calls.len() {
        0..=40 => weight::FULL,
        41..=80 => weight::QUARTER,
        _ => weight::LEAST,
    };
    clausal::close(tactic, weight, Starts(scaled.clone()));
}

impl Question for Starts {
    const IS_WHOLE: bool = true;

    /// The bulkiest calls come first, where breaking the symmetry of the time steps fixes most.
    fn members(&self, _: &Tactic, _: Option<&Rational>) -> Go<Vec<usize>> {
        let size = |&i: &usize| (self.0.calls[i].size, self.0.bulk(i));
        Ok((0..self.0.calls.len())
            .sorted_by(|a, b| size(b).partial_cmp(&size(a)).unwrap_or(std::cmp::Ordering::Equal))
            .collect())
    }

    fn solution(
        &self,
        _: &Tactic,
        step: &Refutation,
        variables: Variables,
        valuation: &sat::Valuation,
    ) -> Go<Option<Solution>> {
        let Variables::Calls(variables) = variables else { return Ok(None) };
        let (mut starts, mut paths) = (vec![None; variables.len()], vec![None; variables.len()]);
        for (&i, CallVariables { starts: times, hops, .. }) in step.members.iter().zip(&variables) {
            let call = &self.0.calls[i];
            starts[i] = times.iter().find(|(_, started)| valuation.holds(*started)).map(|entry| entry.0);
            let next = |&node: &usize| {
                hops.iter().find(|&&(from, _, taken)| from == node && valuation.holds(taken)).map(|hop| hop.1)
            };
            paths[i] = starts[i].map(|_| match call.usable {
                Some(_) => std::iter::successors(Some(call.from), next).collect(),
                None => self.0.network.nodes_along(call.from, &call.links),
            });
        }
        Ok(Some(CallSchedule { starts, paths: Some(paths) }.into()))
    }
}
