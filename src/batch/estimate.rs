//! A dry run: how many jobs a plan has, and the most time that those still to do may take. It writes nothing.

use super::damage::Damage;
use super::entry::{each_entry, stopped_early};
use super::experiment::Experiment;
use super::orders::Method;
use super::plan::Plan;
use super::run::{Batch, is_stopped_while_reading};
use super::watch::{Changes, Watch};
use crate::record::Store;
use crate::solve::Settings;
use checker::error::Result;
use itertools::Itertools;
use serde_json::json;
use std::fmt;
use std::path::Path;

/// How many jobs a plan has, and the most time that those still to do may take.
#[derive(Default)]
pub struct Estimate {
    instances: u64,
    jobs: u64,
    /// Jobs without a row.
    missing: u64,
    /// Those of them whose algorithm has yet to run.
    runs: u64,
    /// Instances whose optimum may have to be solved.
    optima: u64,
    /// The limits of one run and of one optimum.
    seconds: [f64; 2],
    at_once: Option<usize>,
}

impl Batch {
    /// A dry run, which counts the jobs against what the folder `out` holds already, if there is one.
    pub fn estimate(&self, plan: &Plan, out: Option<&Path>, settings: &Settings) -> Result<Estimate> {
        let nowhere = Path::new("/dev/null");
        let store = Store::peek(out.unwrap_or(nowhere), "batch")?;
        let mut watch = Watch::open(plan, &store)?;
        if let Some(file) = watch.doubt().filter(|_| self.changes != Some(Changes::Keep)) {
            settings.warn(format_args!("{file} has changed, so the commands count as still to run"));
            watch.decide(Changes::Rerun)?;
        }
        let orders = &watch.orders();
        let seconds = [orders.caps.time, orders.optimum_time].map(|limit| limit.as_secs_f64());
        let mut found = Estimate { seconds, at_once: self.at_once(), ..Estimate::default() };
        let stop = || is_stopped_while_reading(settings);
        settings.warn_of(None, &orders.warnings);
        each_entry(plan, &store, settings, |entry, instance| {
            if stop() {
                return Err(stopped_early());
            }
            found.instances += 1;
            found.jobs += orders.entrants.len() as u64;
            let (Ok(content), Some(instance)) = (&entry.content, instance) else { return Ok(()) };
            let damage = Damage::survey(&store, content, instance, &stop)?;
            let is_retried = |job: &Experiment| self.retry && job.has_failed();
            let jobs = (0..orders.entrants.len()).flat_map(|place| Experiment::of(&store, orders, &entry, place));
            let missing = jobs
                .filter(|job| job.row().is_none() || damage.affects(&job.row_name()) || is_retried(job))
                .collect_vec();
            let must_run = |job: &&Experiment| {
                !matches!(job.entrant().method, Method::Files(_))
                    && (job.stored_run().is_none() || damage.affects(&job.run_name()) || is_retried(job))
            };
            found.missing += missing.len() as u64;
            found.runs += missing.iter().filter(must_run).count() as u64;
            let must_solve = |job: &Experiment| job.stored_optimum().is_none_or(|name| damage.affects(&name));
            found.optima += u64::from(missing.first().is_some_and(must_solve));
            Ok(())
        })?;
        Ok(found)
    }
}

impl Estimate {
    /// On one core, if every run and every solve uses up its limit.
    fn most_seconds(&self) -> f64 {
        self.runs as f64 * self.seconds[0] + self.optima as f64 * self.seconds[1]
    }

    /// What `batch --dry-run --json` prints.
    pub fn to_json(&self) -> String {
        let Self { instances, jobs, missing, runs, optima, .. } = self;
        json!({
            "instances": instances, "jobs": jobs, "missing": missing,
            "runs": runs, "optima": optima, "most_seconds": self.most_seconds(),
        })
        .to_string()
    }
}

/// A time in its largest unit that has at least two, rounded up to a tenth.
fn readable(seconds: f64) -> String {
    let units = [("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
    let (name, length) = units.into_iter().find(|(_, length)| seconds >= 2.0 * length).unwrap_or(("s", 1.0));
    format!("{} {name}", (seconds * 10.0 / length).ceil() / 10.0)
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { instances, jobs, missing, runs, optima, seconds: [run, optimum], at_once } = *self;
        writeln!(f, "instances  {instances}\njobs       {jobs}, of which {missing} to do")?;
        writeln!(f, "runs       {runs}, each at most {}", readable(run))?;
        writeln!(f, "optima     {optima}, each at most {}", readable(optimum))?;
        write!(f, "time       at most {} on one core", readable(self.most_seconds()))?;
        match at_once.map(|cores| missing.min(cores as u64)) {
            Some(cores @ 2..) => write!(f, ", or {} on each of {cores}", readable(self.most_seconds() / cores as f64)),
            _ => Ok(()),
        }
    }
}
