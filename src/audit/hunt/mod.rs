//! Searches for bad instances: annealing by mutation from random members of a family, and then shrinking.

mod draft;
mod mutate;
mod shrink;

use super::trial::{Attempt, Trial};
use super::{Bench, Findings, Method};
use crate::batch::RowStatus;
use crate::error::Result;
use crate::instance::Instance;
use crate::number::{self, Extended};
use crate::solution::Schedule;
use draft::Draft;
use fastrand::Rng;
use mutate::Pool;
use num_traits::ToPrimitive;
use shrink::Shrinker;
use std::time::{Duration, Instant};

/// Samples that show what the family's instances are made of, and the items after which no more are drawn.
const SAMPLES: (u64, usize) = (64, 5000);
/// Changes without a new height after which a climb starts afresh.
const PATIENCE: usize = 1000;
/// The loss of height that is accepted about one time in three.
const TEMPERATURE: f64 = 0.01;
/// The share of the time in which a violation is sought. The rest is for shrinking.
const SEARCH: f64 = 0.8;
/// The limit of a solve that only weighs a candidate.
const SOLVE_TIME: Duration = Duration::from_millis(250);
/// The time for simplifying the numbers of a witness.
const TIDY_TIME: Duration = Duration::from_secs(2);
/// The place of the bandwidth among a call's numbers.
const BANDWIDTH: usize = 2;

struct Hunter<'a> {
    bench: &'a Bench,
    findings: &'a mut Findings,
    /// The name of every candidate.
    name: String,
    pool: Pool,
    random: Rng,
    /// When the present phase ends.
    until: Instant,
}

/// Hunts until the first violation or the end of the time, and leaves the shrunk worst instance in `findings`.
pub fn hunt(bench: &Bench, family: &str, seed: u64, findings: &mut Findings) -> Result<()> {
    findings.method = Method::Hunt(family.into());
    let (mut random, mut samples, mut items) = (Rng::with_seed(seed), Vec::new(), 0);
    while samples.is_empty() || (samples.len() < SAMPLES.0 as usize && items < SAMPLES.1 && !bench.is_over()) {
        let sample = Draft::of(bench.generate(family, random.u64(..))?);
        items += sample.items.len();
        samples.push(sample);
    }
    let (whole_time, name) = (bench.time_left().unwrap_or_default(), format!("a mutant of {family}"));
    let until = Instant::now() + whole_time.mul_f64(SEARCH);
    let mut hunter = Hunter { bench, findings, name, pool: Pool::new(&samples), random, until };
    loop {
        let seed = hunter.random.u64(..);
        hunter.climb(bench.generate(family, seed)?)?;
        if hunter.is_late() || hunter.has_prey() {
            break;
        }
    }
    hunter.until = Instant::now() + whole_time.mul_f64(1.0 - SEARCH);
    // Each try of an instance on which the subject hangs would take its whole limit.
    if let Some(worst) = hunter.findings.worst.clone().filter(|worst| worst.row.status != RowStatus::Timeout) {
        let wander = worst.badness.0 && worst.row.status == RowStatus::Valid;
        let shrunk = Shrinker::new(&mut hunter, worst, true).shrink(wander)?;
        findings.worst = Some(shrunk);
    }
    Ok(())
}

/// Gives the worst call instance in `findings` simple bandwidths and no needless call, at the same ratio.
pub fn tidy(bench: &Bench, findings: &mut Findings) -> Result<()> {
    let Some(worst) = findings.worst.clone() else { return Ok(()) };
    let mut pool = Pool::new(&[Draft::of(worst.instance.clone())]);
    pool.widen(BANDWIDTH);
    let (name, until) = (worst.row.instance.clone(), Instant::now() + TIDY_TIME);
    let unrecorded = &mut Findings::new(bench.subject.clone());
    let mut hunter = Hunter { bench, findings: unrecorded, name, pool, random: Rng::with_seed(0), until };
    findings.worst = Some(Shrinker::new(&mut hunter, worst, false).tidy()?);
    Ok(())
}

impl Hunter<'_> {
    fn is_late(&self) -> bool {
        Instant::now() >= self.until || self.bench.is_over()
    }

    /// The moment when this share of the phase's remaining time has passed.
    fn part_of_the_time(&self, share: f64) -> Instant {
        Instant::now() + self.until.saturating_duration_since(Instant::now()).mul_f64(share)
    }

    fn has_prey(&self) -> bool {
        self.findings.worst.as_ref().is_some_and(|worst| worst.badness.0)
    }

    fn mutate(&mut self, draft: &Draft) -> Draft {
        self.pool.mutate(draft, &mut self.random)
    }

    fn weigh(&mut self, draft: &Draft) -> Result<Option<Trial>> {
        match draft.build() {
            Ok(instance) if !self.is_late() => self.attempt(instance),
            _ => Ok(None),
        }
    }

    fn attempt(&mut self, instance: Instance) -> Result<Option<Trial>> {
        let attempt = self.bench.attempt(&self.name, instance, Some(SOLVE_TIME), self.findings.worst.is_none())?;
        self.findings.record(&attempt);
        Ok(if let Attempt::Done(trial) = attempt { Some(*trial) } else { None })
    }

    fn climb(&mut self, start: Instance) -> Result<()> {
        let mut draft = Draft::of(start.clone());
        let mut level = self.attempt(start)?.map_or(f64::MIN, |trial| height(&trial));
        let (mut record, mut idle) = (level, 0);
        while idle < PATIENCE && !self.is_late() && !self.has_prey() {
            idle += 1;
            let candidate = self.mutate(&draft);
            if (&candidate.items, &candidate.edges) == (&draft.items, &draft.edges) {
                continue;
            }
            let Some(reached) = self.weigh(&candidate)?.map(|trial| height(&trial)) else { continue };
            if reached >= level + TEMPERATURE * self.random.f64().ln() {
                (draft, level) = (candidate, reached);
            }
            if reached > record {
                (record, idle) = (reached, 0);
            }
        }
        Ok(())
    }
}

/// What a climb maximises. Ratios of small whole numbers are flat almost everywhere, so a slope is added: for calls
/// the bandwidth that is still in use after the optimum has ended, and else the strain on the guarantees.
fn height(trial: &Trial) -> f64 {
    let float = |x: &Extended| x.finite().and_then(ToPrimitive::to_f64).unwrap_or(f64::MAX);
    let optimum = trial.row.upper.as_ref().and_then(number::to_whole::<u64>).filter(|&optimum| optimum > 0);
    let slope = match (&trial.instance, trial.solution.as_ref().map(|solution| &solution.0), optimum) {
        (Instance::Calls(calls), Some(Schedule::Calls(schedule)), Some(optimum)) => {
            let late = |(i, start): (usize, u64)| {
                let call = &calls.calls()[i];
                (start + call.duration).saturating_sub(optimum) as f64 * call.bandwidth.to_f64().unwrap_or(0.0)
            };
            let late = schedule.admitted().map(late).sum::<f64>() / optimum as f64;
            late / (1.0 + late)
        }
        _ => trial.row.guarantees.iter().map(|finding| finding.strain.min(1.0)).fold(0.0, f64::max),
    };
    float(&trial.badness.1) + 0.2 * slope
}
