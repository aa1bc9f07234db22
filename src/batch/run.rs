//! One run of a plan: it lists the instances, has the missing jobs done, and writes the results.

use super::jobs::{Jobs, list_instances};
use super::plan::Plan;
use super::progress::{Observer, Progress};
use super::summary::Summary;
use super::{local, slurm};
use crate::program::Program;
use crate::record::{Store, digest};
use checker::error::{Error, Result};
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// How a plan is run.
pub struct Options<'a> {
    /// Jobs at a time.
    pub jobs: Option<usize>,
    /// Options for `sbatch`, if the jobs go to Slurm.
    pub slurm: Option<Vec<String>>,
    /// Whether jobs that ended in a timeout or an error are run again.
    pub retry: bool,
    pub interrupt: &'a AtomicBool,
    /// What the workers are started with.
    pub program: Program,
    /// Takes the place of the progress bar.
    pub observer: Option<Observer<'a>>,
    /// Is told what the user should know, on the caller's thread.
    pub warn: &'a dyn Fn(&str),
}

impl Options<'_> {
    /// Jobs at a time, unless Slurm decides that.
    pub(super) fn at_once(&self) -> Option<usize> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs.or_else(|| self.slurm.is_none().then(cores))
    }

    pub(super) fn is_stopped_while_reading(&self) -> bool {
        self.observer.iter().for_each(|observe| observe(0, None));
        self.interrupt.load(Relaxed)
    }
}

/// Runs or resumes a plan. If it is interrupted, the summary counts jobs that are still missing.
pub fn run(plan: &Plan, out: &Path, options: &Options) -> Result<Summary> {
    let (store, orders) = (Store::claim(out, "batch")?, &plan.orders);
    orders.warnings.iter().for_each(|warning| (options.warn)(warning));
    let instances = list_instances(plan, &store, options.warn, &|| options.is_stopped_while_reading())?;
    let total = instances * orders.entrants.len() as u64;
    let text = serde_json::to_string(orders).map_err(|error| Error::input(format!("the plan's folder: {error}")))?;
    let orders_file = store.root().join(store.put(format!("store/{}.orders.json", digest(&text)), &text)?);
    let run = Jobs { store, orders, orders_file, program: &options.program, total, interrupt: options.interrupt };
    let summary = complete(&run, plan, options);
    // A function is stored with the data that it names, which must not travel on with the folder.
    let is_needed = summary.is_err() && slurm::is_queued(&run.store);
    if !orders.functions.is_empty() && !is_needed {
        let _ = std::fs::remove_file(&run.orders_file);
    }
    summary
}

fn complete(run: &Jobs, plan: &Plan, options: &Options) -> Result<Summary> {
    if options.retry {
        run.forget_failures()?;
    }
    let summary = run.write_results()?;
    if summary.missing() == 0 {
        return Ok(summary);
    }
    let mut progress = Progress::new(run, run.total - summary.missing(), options.observer, options.warn);
    let ended = match &options.slurm {
        Some(extra) => slurm::run(run, &plan.cluster, extra, options.jobs, &mut progress),
        None => local::run(run, options.at_once().unwrap_or(1), summary.missing(), &mut progress),
    };
    if !slurm::is_queued(&run.store) {
        run.store.tidy();
    }
    ended.and(run.write_results())
}
