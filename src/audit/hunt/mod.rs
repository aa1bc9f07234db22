//! Searches for bad instances: among blocks of equal items, among planted ones, from cell to cell, and by mutation. The worst is then shrunk.

mod blocks;
mod climb;
mod draft;
mod hunter;
mod mutate;
mod neighbours;
mod planted;
mod shrink;

use super::trial::Trial;
use super::{Bench, Findings, Method};
use crate::family::{self, Closure};
use crate::record::{RowStatus, digest};
use checker::error::Result;
use draft::{BANDWIDTH, Draft};
use fastrand::Rng;
use hunter::Hunter;
use mutate::Pool;
use shrink::Shrinker;
use std::collections::HashSet;
use std::time::{Duration, Instant};

/// Samples that show what the family's instances are made of, and the items after which no more are drawn.
const SAMPLES: (u64, usize) = (64, 5000);
/// The planted instances before the first climb: few enough that a slow command comes to climb too.
const FIRST_PLANTS: u64 = 300;
/// After that, the planted instances and the steps to another cell for each change of the last climb. A planted
/// instance needs no solve, so this gives the three searches about equal time.
const PLANTS_PER_CHANGE: u64 = 3;
const STEPS_PER_CHANGE: u64 = 1;
/// A search for a smaller violation gets this many times the changes of the first search, within this range.
const RETRIES: u64 = 5;
const RETRY_RANGE: (u64, u64) = (500, 4000);
/// The share of the time that such searches may take in all.
const RETRY_TIME: f64 = 0.3;
/// The share of the time in which a violation is sought. The rest is for shrinking.
const SEARCH: f64 = 0.8;
/// The time for simplifying the numbers of a witness.
const TIDY_TIME: Duration = Duration::from_secs(2);

/// Hunts until the first violation or the end of the time, and leaves the shrunk worst instance in `findings`,
/// with the smallest violation beside it.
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
    let pool = Pool::new(&samples, family::closure(family)?);
    let decreasing = family.split_whitespace().any(|word| word == "order=decreasing");
    let mut hunter = Hunter { bench, findings, name, pool, decreasing, can_trace: true, random, until };
    if hunter.pool.closure == Closure::Rigid {
        return hunter.draw(family);
    }
    let violation = hunter.stack(&samples[0])?.map_or_else(|| hunter.search(family, u64::MAX), |own| Ok(Some(own)))?;
    let Some(mut least) = violation.or_else(|| hunter.findings.worst.clone()) else {
        return Ok(());
    };
    // Each try of an instance on which the subject hangs would take its whole limit.
    if least.row.status == RowStatus::Timeout {
        return Ok(());
    }
    let is_refuted = least.badness.0 && least.row.status == RowStatus::Valid;
    let effort = hunter.findings.instances + hunter.findings.planted;
    let shrink = |hunter: &mut Hunter, trial, may_weaken| {
        hunter.until = Instant::now() + whole_time.mul_f64(1.0 - SEARCH);
        Shrinker::new(hunter, trial, may_weaken).shrink(is_refuted)
    };
    least = shrink(&mut hunter, least, true)?;
    // Shrinking ends at a local least. A smaller violation may be of another make, which takes a new search.
    let until = until.min(Instant::now() + whole_time.mul_f64(RETRY_TIME));
    while is_refuted && least.row.size > 1 {
        hunter.until = until;
        hunter.pool.limit_size(least.row.size - 1);
        match hunter.search(family, (RETRIES * effort).clamp(RETRY_RANGE.0, RETRY_RANGE.1))? {
            Some(smaller) => least = shrink(&mut hunter, smaller, true)?,
            None => break,
        }
    }
    match hunter.findings.worst.clone().filter(|worst| worst.rank() > least.rank()) {
        Some(worst) => {
            hunter.pool.limit_size(worst.row.size);
            let worst = shrink(&mut hunter, worst, false)?;
            findings.prefer(worst);
            findings.set_smallest(least);
        }
        None => findings.prefer(least),
    }
    Ok(())
}

/// Gives the worst call instance in `findings` simple bandwidths and no needless call, at the same ratio.
pub fn tidy(bench: &Bench, decreasing: bool, findings: &mut Findings) -> Result<()> {
    // Each try of an instance on which the subject hangs would take its whole limit.
    let Some(worst) = findings.worst.clone().filter(|own| own.row.status != RowStatus::Timeout) else { return Ok(()) };
    let mut pool = Pool::new(&[Draft::of(worst.instance.clone())], Closure::Free);
    pool.widen(BANDWIDTH);
    let (name, until) = (worst.row.instance.clone(), Instant::now() + TIDY_TIME);
    let (unrecorded, random) = (&mut Findings::new(bench), Rng::with_seed(0));
    let mut hunter = Hunter { bench, findings: unrecorded, name, pool, decreasing, can_trace: false, random, until };
    findings.prefer(Shrinker::new(&mut hunter, worst, false).tidy()?);
    Ok(())
}

impl Hunter<'_> {
    /// Grades members of a family that no change stays in, until a violation or until it has no new ones to give.
    fn draw(&mut self, family: &str) -> Result<()> {
        let (mut seen, mut repeats) = (HashSet::new(), 0);
        while repeats < SAMPLES.0 && (seen.is_empty() || !self.bench.is_over()) {
            let seed = self.random.u64(..);
            let instance = self.bench.generate(family, seed)?;
            repeats = if seen.insert(digest(instance.to_json())) { 0 } else { repeats + 1 };
            if repeats == 0 {
                self.record(self.bench.attempt(&format!("{family} --seed {seed}"), instance, None)?);
            }
            if self.findings.worst.as_ref().is_some_and(|worst| worst.badness.0) {
                break;
            }
        }
        Ok(())
    }

    /// Lets the three searches take turns until the first violation, for at most this many runs of the subject.
    ///
    /// Ratios are easiest to raise at a small optimum, so every second climb stays above the optimum of the one before.
    fn search(&mut self, family: &str, mut runs: u64) -> Result<Option<Trial>> {
        let (mut floor, mut changes) = (None, FIRST_PLANTS / PLANTS_PER_CHANGE);
        loop {
            let sample = Draft::of(self.bench.generate(family, self.random.u64(..))?);
            self.pool.allow(&sample);
            let sample = self.pool.cut(&sample);
            // A hunt that is over at once has still graded a member of the family.
            if self.findings.worst.is_none()
                && let Some(first) = self.build(&sample)
                && let Some(trial) = self.attempt(first)?.filter(|trial| trial.badness.0)
            {
                return Ok(Some(trial));
            }
            let turns: [(Search<Self>, _); 2] = [(Self::plant, PLANTS_PER_CHANGE), (Self::walk, STEPS_PER_CHANGE)];
            let is_free = self.pool.closure == Closure::Free;
            for (search, rate) in turns.into_iter().filter(|_| is_free) {
                let mut share = (rate * changes).min(runs / 2);
                runs -= share;
                if let Some(trial) = search(self, &sample, &mut share)? {
                    return Ok(Some(trial));
                }
                runs += share;
            }
            let before = runs;
            let top = self.climb(sample, floor, &mut runs)?;
            if top.as_ref().is_some_and(|top| top.badness.0) {
                return Ok(top);
            }
            if runs == 0 || self.is_late() {
                return Ok(None);
            }
            changes = before - runs;
            floor = top.as_ref().filter(|_| floor.is_none()).and_then(climb::whole_optimum);
        }
    }
}

/// A search from a sample, which counts down the runs that it may take.
type Search<H> = fn(&mut H, &Draft, &mut u64) -> Result<Option<Trial>>;
