//! One run of a plan: it lists the instances, has the missing jobs done, and writes the results.

use super::jobs::{Jobs, list_instances};
use super::orders::Orders;
use super::plan::Plan;
use super::progress::{Observer, Progress};
use super::summary::Summary;
use super::watch::{Changes, Watch};
use super::{local, slurm};
use crate::executable::Program;
use crate::record::{STORE, Store};
use checker::error::{Error, Result};
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Runs that have taken up to this many seconds in all are done again without asking, where a change may matter.
const CHEAP_SECONDS: f64 = 60.0;
/// How often one run starts over because a file has changed during it.
const RESTARTS: usize = 2;

/// How a plan is run.
pub struct Options<'a> {
    /// Jobs at a time.
    pub jobs: Option<usize>,
    /// Options for `sbatch`, if the jobs go to Slurm.
    pub slurm: Option<Vec<String>>,
    /// Whether jobs that ended in a timeout or an error are run again.
    pub retry: bool,
    /// What the user says of the changes in the plan's folder since the last run.
    pub changes: Option<Changes>,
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
    let store = Store::claim(out, "batch")?;
    let watch = Watch::open(plan, &store)?;
    tidy(&store);
    plan.orders.warnings.iter().for_each(|warning| (options.warn)(warning));
    let (instances, files) = list_instances(plan, &store, options.warn, &|| options.is_stopped_while_reading())?;
    let (total, orders, ticket) = (instances * plan.orders.entrants.len() as u64, watch.orders(), String::new());
    let (program, interrupt) = (&options.program, options.interrupt);
    let mut run = Jobs { store: &store, orders, ticket, watch: watch.into(), program, total, interrupt };
    let mut restarts = 0;
    loop {
        settle(&run, options, restarts)?;
        let orders = run.watch().orders();
        run.orders = Orders { files: files.clone(), ..orders };
        if let Some(summary) = complete(&mut run, plan, options)? {
            return Ok(summary);
        }
        restarts += 1;
    }
}

/// Removes what killed runs have left behind, unless tasks are still at work.
fn tidy(store: &Store) {
    if !slurm::is_queued(store) {
        store.tidy();
        // Earlier releases kept their orders here, in the clear.
        let orders = store.list(STORE).into_iter().filter(|name| name.ends_with(".orders.json"));
        orders.for_each(|name| _ = store.remove(&format!("{STORE}/{name}")));
    }
}

/// Decides what becomes of the rows that a change may have outdated, or else asks the user to.
fn settle(run: &Jobs, options: &Options, restarts: usize) -> Result<()> {
    let mut watch = run.watch();
    let (doubt, mixture) = (watch.doubt(), watch.mixture());
    let Some(file) = doubt.as_ref().or(mixture.as_ref()) else { return Ok(()) };
    let spent = match run.spent(|entrant| mixture.is_some() || watch.concerns(entrant))? {
        None if restarts <= RESTARTS => return watch.decide(Changes::Rerun),
        spent => spent.unwrap_or_default(),
    };
    let when = if restarts == 0 { "since the last run" } else { "during the run" };
    match options.changes {
        Some(Changes::Keep) if restarts == 0 => watch.decide(Changes::Keep),
        chosen if (spent <= CHEAP_SECONDS || chosen == Some(Changes::Rerun)) && restarts <= RESTARTS => {
            (options.warn)(&format!("{file} has changed {when}, so what may read it is run again"));
            watch.decide(Changes::Rerun)
        }
        _ if doubt.is_none() => Err(Error::input(format!(
            "{file} has changed {when}, and a function has read it in both states, so no table is written. The same call \
             runs that function again. If such changes never matter, list the file under `unwatched`"
        ))),
        _ => Err(Error::input(format!(
            "{file} has changed {when}, and the commands may read it. Their runs so far took {spent:.0} s. Give \
             --changes rerun to do them again, or --changes keep if the change does not matter (in Python: \
             changes=\"keep\"). If none ever does, list the file under `unwatched`"
        ))),
    }
}

/// Has the missing jobs done. There is no summary if a file has changed meanwhile.
fn complete(run: &mut Jobs, plan: &Plan, options: &Options) -> Result<Option<Summary>> {
    if options.retry {
        run.forget_failures()?;
    }
    let (summary, changed) = run.write_results()?;
    if summary.missing() == 0 || changed.is_some() {
        return Ok(changed.is_none().then_some(summary));
    }
    run.ticket = run.orders.issue(run.store)?;
    run.watch().set_running(true)?;
    let mut progress = Progress::new(run, run.total - summary.missing(), options.observer, options.warn);
    let ended = match &options.slurm {
        Some(extra) => slurm::run(run, &plan.cluster, extra, options.jobs, &mut progress),
        None => local::run(run, options.at_once().unwrap_or(1), summary.missing(), &mut progress),
    };
    let written = run.write_results();
    let noted = run.watch().set_running(slurm::is_queued(run.store));
    tidy(run.store);
    let (summary, changed) = ended.and(noted).and(written)?;
    Ok(changed.is_none().then_some(summary))
}
