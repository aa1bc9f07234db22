//! What all searches of a hunt share: the clock, the random numbers, and the grading of a candidate.

use super::draft::Draft;
use super::mutate::Pool;
use crate::audit::trial::{Attempt, Trial};
use crate::audit::{Bench, Findings};
use checker::error::Result;
use checker::number::compare;
use fastrand::Rng;
use formats::Instance;
use itertools::Itertools;
use std::time::{Duration, Instant};

/// The limit of a solve that only weighs a candidate.
const SOLVE_TIME: Duration = Duration::from_millis(250);

pub struct Hunter<'a> {
    pub bench: &'a Bench,
    pub findings: &'a mut Findings,
    /// The name of every candidate.
    pub name: String,
    pub pool: Pool,
    /// Whether every candidate must list its sizes from large to small.
    pub decreasing: bool,
    /// Whether the subject has not yet done anything that the tracer cannot follow.
    pub can_trace: bool,
    pub random: Rng,
    /// When the present phase ends.
    pub until: Instant,
}

impl Hunter<'_> {
    pub fn is_late(&self) -> bool {
        Instant::now() >= self.until || self.bench.is_over()
    }

    /// The moment when this share of the phase's remaining time has passed.
    pub fn part_of_the_time(&self, share: f64) -> Instant {
        Instant::now() + self.until.saturating_duration_since(Instant::now()).mul_f64(share)
    }

    pub fn mutate(&mut self, draft: &Draft) -> Draft {
        self.pool.mutate(draft, &mut self.random)
    }

    /// The instance that a draft stands for, if there is one and the family has it.
    pub fn build(&self, draft: &Draft) -> Option<Instance> {
        if !self.pool.admits(draft) {
            return None;
        }
        if !self.decreasing {
            return draft.build().ok();
        }
        let items =
            draft.items.iter().sorted_by(|a, b| compare(&b.cells[draft.size_column()], &a.cells[draft.size_column()]));
        draft.with_items(items.cloned().collect()).build().ok()
    }

    pub fn weigh(&mut self, draft: &Draft) -> Result<Option<Trial>> {
        self.build(draft).filter(|_| !self.is_late()).map_or(Ok(None), |instance| self.attempt(instance))
    }

    pub fn attempt(&mut self, instance: Instance) -> Result<Option<Trial>> {
        let attempt = self.bench.attempt(&self.name, instance, Some(SOLVE_TIME))?;
        Ok(self.record(attempt))
    }

    /// Counts an attempt, unless its optimum may be below the least that is wanted.
    pub fn record(&mut self, attempt: Attempt) -> Option<Trial> {
        if let Attempt::Done(trial) = &attempt
            && trial.optimum.as_ref().is_some_and(|optimum| optimum.lower < self.bench.min_optimum)
        {
            return None;
        }
        self.findings.record(&attempt);
        if let Attempt::Done(trial) = attempt { Some(*trial) } else { None }
    }
}
