//! Identical machines, on the packing engine: a schedule that ends by some time is a packing into bins of that capacity.
//!
//! A local search usually finds the optimum. So the first question is whether the next better makespan is possible, and
//! one refutation then ends the solve. Where it is possible, such questions take turns with a bisection.

mod balance;
#[cfg(test)]
mod tests;

use super::{Settings, Start};
use crate::engine::float::float;
use crate::engine::{Bounds, Go, Halt, Tactic};
use crate::heuristic::machines::lpt;
use checker::instance::Jobs;
use checker::number::{Rational, whole};
use checker::problem::Problem;
use checker::solution::CallSchedule;
use checker::verify::machines::crowded;
use checker::verify::proof::{Bins, Exact, Pigeonhole, Step};
use formats::{Instance, Outcome};
use itertools::Itertools;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The most jobs of an instance that is solved on the caller's thread. Its packings are then settled at once.
pub const TINY: usize = 12;

/// LPT, and the best bound that counting gives.
pub fn cheap(tactic: &Tactic, jobs: &Jobs) -> Go {
    tactic.offer(lpt(jobs))?;
    let mut sums = vec![0.0];
    for share in jobs.durations().iter().map(|own| float(&(own / jobs.grain()))).sorted_by(|a, b| b.total_cmp(a)) {
        sums.push(sums[sums.len() - 1] + share);
    }
    let bound = |&longest: &usize| {
        crowded(longest, jobs.machines())
            .map_or(0.0, |(fuller, ranks)| (sums[ranks.end] - sums[ranks.start]) / fuller as f64)
    };
    let best = (1..sums.len()).max_by(|a, b| bound(a).total_cmp(&bound(b)));
    best.map_or(Ok(()), |longest| tactic.prove(Step::Pigeonhole(Pigeonhole { longest })))
}

pub fn solve(tactic: &Tactic, jobs: &Jobs) -> Go {
    let machines = whole(jobs.machines());
    balance::improve(tactic, jobs)?;
    for is_halving in [false, true].into_iter().cycle() {
        let highest = tactic.incumbent().unwrap_or_default() - jobs.grain();
        let capacity = if is_halving {
            jobs.rounded_up(&((tactic.bound() + &highest - jobs.grain()) / whole(2)))
        } else {
            highest
        };
        let Outcome { lower, upper, solution, proof, .. } = pack(tactic, jobs, &capacity)?;
        match solution {
            Some(solution) if upper.is_some_and(|bins| bins <= machines) => {
                tactic
                    .offer(CallSchedule { starts: solution.assignment().unwrap_or_default().to_vec(), paths: None })?;
                balance::improve(tactic, jobs)?;
            }
            _ if lower.is_some_and(|bins| bins > machines) => {
                tactic.prove(Step::Bins(Bins { capacity: Exact(capacity), steps: proof.steps }))?;
            }
            _ => break,
        }
    }
    Err(Halt::Stopped)
}

/// Packs the jobs until it is known whether a bin for each machine will do, or until the tactic's own solve is over.
fn pack(tactic: &Tactic, jobs: &Jobs, capacity: &Rational) -> Go<Outcome> {
    let (instance, machines) = (Instance::Packing(jobs.for_bins(capacity.clone())?), whole(jobs.machines()));
    let is_answered = move |Bounds { lower, upper, .. }: &Bounds| {
        lower.as_ref().is_some_and(|bins| *bins > machines) || upper.as_ref().is_some_and(|bins| *bins <= machines)
    };
    let mut settings = Settings::default().with_threads(tactic.cores()).with_checker(tactic.board().checker);
    let (board, interrupt) = (tactic.board().clone(), settings.interrupt.clone());
    settings.time_limit = board.deadline.map(|deadline| deadline.saturating_duration_since(std::time::Instant::now()));
    settings.memory_limit = None;
    settings.observer = Some(Arc::new(move |_: &Bounds| interrupt.store(board.is_stopped(), Relaxed)));
    Ok(Start::new(Problem::BinPacking, &instance).solve_until(&settings, Box::new(is_answered))?.0)
}
