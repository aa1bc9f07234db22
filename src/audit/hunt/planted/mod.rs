//! Planted instances: a good solution is chosen first, and the instance is built around it.
//!
//! The optimum is then bounded without a solve, so a candidate costs one run of the heuristic, and every candidate is
//! tight for the rival, as worst cases are. Only one that looks like a record is solved and graded.

mod calls;
mod colouring;
mod forests;
mod intervals;
mod shares;

pub use calls::Steps;

use super::draft::Draft;
use super::hunter::Hunter;
use crate::audit::trial::Trial;
use crate::engine::float::float;
use checker::error::Result;
use checker::number::{Extended, Ordered, Rational};
use checker::problem::Problem;
use fastrand::Rng;
use formats::{Instance, Solution};

/// Changes without a new height after which a climb starts afresh. A new plant is more often good than a changed one,
/// so most climbs are short, and one in `LONG_CLIMB` is that many times as patient.
const PATIENCE: usize = 10;
const LONG_CLIMB: usize = 32;
/// The loss of height, in units of the value, that is accepted about one time in three.
const TEMPERATURE: f64 = 0.05;
/// The least gain that counts as a new height.
const PROGRESS: f64 = 0.01;

/// A way to plant instances of one kind.
pub trait Bed {
    /// An instance with its planted solution.
    type Plant;
    fn sow(&self, random: &mut Rng) -> Self::Plant;
    /// A neighbour, unless the change that was drawn breaks the planted solution.
    fn mutate(&self, plant: &Self::Plant, random: &mut Rng) -> Option<Self::Plant>;
    fn draft(&self, plant: &Self::Plant) -> Draft;
    /// The value of the planted solution.
    fn value(&self, plant: &Self::Plant) -> Rational;
    /// How near a valid solution came to a worse value, from 0 to 1.
    fn nearness(&self, plant: &Self::Plant, instance: &Instance, solution: &Solution) -> f64;
    /// The changes without a new height after which a short climb starts afresh.
    fn patience(&self) -> usize {
        PATIENCE
    }
}

/// How a candidate fared.
pub enum Weight {
    Violation(Box<Trial>),
    /// The value and the solution of the heuristic.
    Valid(f64, Box<Instance>, Box<Solution>),
    Unknown,
}

impl Hunter<'_> {
    /// Searches planted instances like `sample` until a violation, or until so many `runs` are spent.
    pub fn plant(&mut self, sample: &Draft, runs: &mut u64) -> Result<Option<Trial>> {
        let bench = self.bench;
        match bench.subject.problem.base() {
            // The conditions of one guarantee are not for a plant to know.
            _ if bench.only.is_some() => None,
            Problem::Makespan => Steps::new(sample, &self.pool).map(|bed| self.garden(&bed, runs)),
            Problem::Chromatic if self.pool.is_acyclic => {
                forests::Forests::new(sample, &self.pool).map(|bed| self.garden(&bed, runs))
            }
            Problem::Chromatic if sample.edges.is_none() => {
                intervals::Tracks::new(sample, &self.pool).map(|bed| self.garden(&bed, runs))
            }
            Problem::Chromatic => colouring::Classes::new(sample, &self.pool).map(|bed| self.garden(&bed, runs)),
            Problem::TreeMax | Problem::TreeAve | Problem::PerfectMax | Problem::PerfectAve => {
                shares::Splits::new(sample, &self.pool).map(|bed| self.garden(&bed, runs))
            }
            _ => None,
        }
        .unwrap_or(Ok(None))
    }

    /// Simulated annealing from one new plant after another.
    fn garden<B: Bed>(&mut self, bed: &B, runs: &mut u64) -> Result<Option<Trial>> {
        while *runs > 0 && !self.is_late() {
            let patience = bed.patience() * if self.random.usize(..LONG_CLIMB) == 0 { LONG_CLIMB } else { 1 };
            let (mut candidate, mut plant) = (Some(bed.sow(&mut self.random)), None);
            let (mut level, mut record, mut idle) = (f64::MIN, f64::MIN, 0);
            while idle < patience && *runs > 0 && !self.is_late() {
                (idle, *runs) = (idle + 1, *runs - 1);
                let changed = candidate.take().or_else(|| bed.mutate(plant.as_ref()?, &mut self.random));
                let Some(changed) = changed else { continue };
                let height = match self.weigh_planted(&bed.draft(&changed), &bed.value(&changed))? {
                    Weight::Violation(trial) => return Ok(Some(*trial)),
                    Weight::Valid(value, instance, solution) => value + bed.nearness(&changed, &instance, &solution),
                    Weight::Unknown => continue,
                };
                if height > record + PROGRESS {
                    (record, idle) = (height, 0);
                }
                if height >= level + TEMPERATURE * self.random.f64().ln() {
                    (plant, level) = (Some(changed), height);
                }
            }
        }
        Ok(None)
    }

    /// Runs the heuristic on a draft whose optimum is at most `planted`. A failure or a record is graded in full.
    pub fn weigh_planted(&mut self, draft: &Draft, planted: &Rational) -> Result<Weight> {
        let subject = &self.bench.subject;
        let Some(instance) = self.build(draft) else { return Ok(Weight::Unknown) };
        self.findings.planted += 1;
        let solution = self.bench.answer(&instance)?;
        let value = solution.as_ref().and_then(|own| own.value(subject.problem, &instance).ok()??.finite().cloned());
        let is_news = value.as_ref().is_none_or(|value| {
            let worst = self.findings.worst.as_ref().map(|worst| &worst.badness.1);
            let seen = self.findings.by_optimum.get(planted).map_or(planted.clone().into(), |own| own.1.clone());
            worst < Some(&Extended::ratio(value, planted))
                || (planted.is_integer() && seen < value.clone().into())
                || subject.claim.as_ref().is_some_and(|claimed| Ordered(value) > Ordered(claimed.allowed(planted)))
        });
        let is_wanted = value.is_none() || self.bench.min_optimum.as_ref().is_none_or(|least| planted >= least);
        if is_news
            && is_wanted
            && let Some(trial) = self.attempt(instance.clone())?.filter(|trial| trial.badness.0)
        {
            return Ok(Weight::Violation(trial.into()));
        }
        let valid = |(value, own)| Weight::Valid(float(&value), Box::new(instance), Box::new(own));
        Ok(value.zip(solution).map_or(Weight::Unknown, valid))
    }
}
