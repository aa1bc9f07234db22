//! One run of a plan: it lists the instances, has the missing jobs done, and writes the results.

use super::jobs::{Jobs, list_instances};
use super::orders::Orders;
use super::plan::Plan;
use super::progress::Progress;
use super::summary::Summary;
use super::watch::{Changes, Watch};
use super::{local, slurm};
use crate::console::Event;
use crate::executable::Program;
use crate::record::{STORE, Store};
use crate::solve::Settings;
use checker::error::{Error, Result};
use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

/// Runs that have taken up to this many seconds in all are done again without asking, where a change may matter.
const CHEAP_SECONDS: f64 = 60.0;
/// How often one run starts over because a file has changed during it.
const RESTARTS: usize = 2;

/// How a [`Plan`] is run. Of the settings, only the interrupt and the listener count, since a plan has its own limits.
///
/// ```no_run
/// use certiopt::{Batch, PlanBuilder, Problem, Settings, Subject};
///
/// let mut plan = PlanBuilder::new(Problem::Chromatic, ".".as_ref())?;
/// plan.add_files("graphs/*.col")?;
/// plan.add_heuristic(Subject::new(Problem::Chromatic, "dsatur"))?;
/// plan.add_heuristic(Subject::command(Problem::Chromatic, "mine", "./mine", false))?;
/// println!("{}", Batch::default().run(&plan.build()?, "results".as_ref(), &Settings::default())?);
/// # Ok::<(), certiopt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Batch {
    /// Jobs at a time; by default one for each core, or as many as Slurm grants.
    pub jobs: Option<usize>,
    /// Options for `sbatch`, if the jobs go to Slurm.
    pub slurm: Option<Vec<String>>,
    /// Whether jobs that ended in a timeout or an error are run again.
    pub retry: bool,
    /// What the user says of the changes in the plan's folder since the last run.
    pub changes: Option<Changes>,
    /// The words that start the program `certiopt` of this version, which does the jobs. By default it is on the path.
    pub program: Vec<OsString>,
}

impl Default for Batch {
    fn default() -> Self {
        Self { jobs: None, slurm: None, retry: false, changes: None, program: vec!["certiopt".into()] }
    }
}

impl Batch {
    /// Jobs at a time, unless Slurm decides that.
    pub(super) fn at_once(&self) -> Option<usize> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs.map(|jobs| jobs.max(1)).or_else(|| self.slurm.is_none().then(cores))
    }

    /// Runs or resumes a plan in the folder `out`. If it is interrupted, the summary counts jobs that are still missing.
    pub fn run(&self, plan: &Plan, out: &Path, settings: &Settings) -> Result<Summary> {
        let store = Store::claim(out, "batch")?;
        let watch = Watch::open(plan, &store)?;
        tidy(&store);
        settings.warn_of(None, &plan.orders.warnings);
        let (instances, files) = list_instances(plan, &store, settings, &|| is_stopped_while_reading(settings))?;
        let (total, orders, ticket) = (instances * plan.orders.entrants.len() as u64, watch.orders(), String::new());
        let (program, interrupt) = (&Program::of(self.program.clone()), &*settings.interrupt);
        let mut run = Jobs { store: &store, orders, ticket, watch: watch.into(), program, total, interrupt };
        let mut restarts = 0;
        loop {
            settle(&run, self, settings, restarts)?;
            let orders = run.watch().orders();
            run.orders = Orders { files: files.clone(), ..orders };
            if let Some(summary) = complete(&mut run, plan, self, settings)? {
                return Ok(summary);
            }
            restarts += 1;
        }
    }
}

pub(super) fn is_stopped_while_reading(settings: &Settings) -> bool {
    settings.tell(Event::Progress { done: 0, total: None });
    settings.interrupt.load(Relaxed)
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
fn settle(run: &Jobs, options: &Batch, settings: &Settings, restarts: usize) -> Result<()> {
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
            settings.warn(format_args!("{file} has changed {when}, so what may read it is run again"));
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
fn complete(run: &mut Jobs, plan: &Plan, options: &Batch, settings: &Settings) -> Result<Option<Summary>> {
    if options.retry {
        run.forget_failures()?;
    }
    let (summary, changed) = run.write_results()?;
    if summary.missing() == 0 || changed.is_some() {
        return Ok(changed.is_none().then_some(summary));
    }
    run.ticket = run.orders.issue(run.store)?;
    run.watch().set_running(true)?;
    let mut progress = Progress::new(run, run.total - summary.missing(), settings);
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
