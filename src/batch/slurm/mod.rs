//! Runs jobs as Slurm job arrays over a shared folder.
//!
//! Each round deals the missing jobs to the tasks of one array, waits until the queue is empty, and looks at the folder.
//! Slurm's own accounts are never trusted: a job is done when its row is there. The arrays of a folder share a job name,
//! so a run that is resumed finds the one that is still queued.

mod array;
mod commands;

pub use array::is_queued;

use super::jobs::Jobs;
use super::plan::Cluster;
use super::progress::Progress;
use crate::record::digest;
use array::{Array, count_kills, count_missing};
use checker::error::{Error, Result};
use commands::Refusal;
use std::cell::RefCell;
use std::collections::HashSet;
use std::process::Command;
use std::time::{Duration, Instant};

/// Tasks in an array, unless the plan or the cluster sets another limit.
const TASKS: u64 = 100;
/// Rounds in a row that may finish nothing.
const IDLE_ROUNDS: u32 = 3;
/// How long Slurm may fail to answer. By default a backup controller takes over after two minutes.
const PATIENCE: Duration = Duration::from_secs(900);
/// How long a finished row may stay invisible. By default NFS trusts what it knows of a folder for up to a minute.
const FILE_DELAY: Duration = Duration::from_secs(75);
/// Slurm and the folder are looked at every tenth of the time waited so far, within these limits.
const PAUSES: (Duration, Duration) = (Duration::from_secs(1), Duration::from_secs(30));
/// How often `scancel` is tried.
const CANCELS: u32 = 10;
/// How often a pause looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
/// Memory for the worker itself, beside that of the algorithm and of the optimum.
const WORKER_BYTES: u64 = 256 << 20;
/// The reasons for which a job waits its turn. Any other may need the user.
const ORDINARY: [&str; 5] = ["None", "Priority", "Resources", "JobArrayTaskLimit", "BeginTime"];

struct Submitter<'a, 'b, 'c> {
    run: &'b Jobs<'c>,
    progress: &'a mut Progress<'b, 'c>,
    plan: &'a Cluster,
    /// The job name of this folder's arrays.
    name: String,
    /// The user's options for `sbatch`, from the plan and the command line.
    options: Vec<String>,
    at_once: Option<usize>,
    most_tasks: u64,
    /// What a task asks for, unless the user's options do that.
    megabytes: Option<u64>,
}

pub fn run<'b, 'c>(
    run: &'b Jobs<'c>,
    plan: &Cluster,
    extra: &[String],
    at_once: Option<usize>,
    progress: &mut Progress<'b, 'c>,
) -> Result<()> {
    let name = format!("certiopt-{}", &digest(run.store.root().as_os_str().as_encoded_bytes())[..12]);
    let options = [&plan.options, extra].concat();
    // A command that stays alive keeps its memory while an optimum is solved.
    let bytes = run.orders.caps.memory.saturating_add(run.orders.optimum_memory).saturating_add(WORKER_BYTES);
    let megabytes = Some(bytes.div_ceil(1 << 20)).filter(|_| !commands::has_memory(&options));
    let most_tasks = plan.tasks.unwrap_or(TASKS);
    Submitter { run, progress, plan, name, options, at_once, most_tasks, megabytes }.rounds()
}

impl Submitter<'_, '_, '_> {
    fn rounds(&mut self) -> Result<()> {
        let (run, asked) = (self.run, commands::clusters_asked_for(&self.options));
        match self.patiently(|| commands::array_limit(asked.as_deref()), Refusal::may_pass)?.flatten() {
            Some(0) => return Err(Error::input("this cluster allows no job arrays: its MaxArraySize is 0")),
            limit => self.most_tasks = self.most_tasks.min(limit.unwrap_or(u64::MAX)),
        }
        let (mut array, mut is_own) = (Array::queued(run.store), false);
        let (mut before, mut idle_rounds) = (u64::MAX, 0);
        loop {
            let cluster = array.as_ref().map_or(asked.as_deref(), |array| array.cluster.as_deref());
            let was_queued = self.await_queue(cluster)?;
            if run.is_stopped() {
                self.cancel(cluster)?;
            }
            if let Some(array) = array.filter(|_| is_own || was_queued) {
                self.await_rows(&array)?;
            }
            Array::note_gone(run.store)?;
            count_kills(run)?;
            let (_, jobs) = count_missing(run)?;
            (before, idle_rounds) = (jobs, if jobs < before { 0 } else { idle_rounds + 1 });
            if jobs == 0 || run.is_stopped() {
                return Ok(());
            }
            if idle_rounds == IDLE_ROUNDS {
                self.progress.warn(&format!(
                    "{IDLE_ROUNDS} arrays in a row finished no job; the tasks may need more time or memory, \
                     and their logs are in {}",
                    run.store.root().join("slurm").display()
                ));
                return Ok(());
            }
            (array, is_own) = self.submit(jobs, &asked)?;
        }
    }

    /// Cancels the array. The user is waiting, so a controller that is busy is asked only a few times.
    fn cancel(&self, cluster: Option<&str>) -> Result<()> {
        let mut tries = 1..CANCELS;
        loop {
            match commands::cancel(&self.name, cluster) {
                Err(refusal) if refusal.is_throttled() && tries.next().is_some() => std::thread::sleep(PAUSES.0),
                ended => return ended.map_err(|refusal| refusal.error),
            }
        }
    }

    /// Submits the missing jobs, in fewer tasks if that is what it takes. Tells whether Slurm has confirmed the array.
    fn submit(&mut self, jobs: u64, cluster: &Option<String>) -> Result<(Option<Array>, bool)> {
        let store = self.run.store;
        loop {
            let mut array = Array::deal(self.run, self.most_tasks, cluster.clone())?;
            let tasks = array.tasks;
            if tasks == 0 {
                return array.discard(store).map(|()| (None, false));
            }
            array.note_queued(store)?;
            // A request that was throttled has not arrived, so it can be made again as it is.
            let sbatch = RefCell::new(self.sbatch(&array));
            let submit = || match commands::submit(&mut sbatch.borrow_mut()) {
                Err(refusal) if refusal.is_throttled() => Err(refusal),
                answer => Ok(answer),
            };
            let answer = match self.patiently(submit, Refusal::is_throttled) {
                Ok(Some(answer)) => answer,
                unanswered => return array.discard(store).and(unanswered).map(|_| (None, false)),
            };
            let refusal = match answer {
                Ok((id, cluster)) => {
                    let place = cluster.as_ref().map_or(String::new(), |name| format!(" on cluster {name}"));
                    self.progress.note(format_args!("submitted {jobs} jobs as array {id} of {tasks} tasks{place}"));
                    array.cluster = cluster.or(array.cluster);
                    return array.note_queued(store).map(|()| (Some(array), true));
                }
                Err(refusal) if refusal.is_silence() => {
                    self.progress.warn(&format!("{}; the queue will tell whether the array arrived", refusal.error));
                    return Ok((Some(array), false));
                }
                Err(refusal) => array.discard(store).map(|()| refusal)?,
            };
            if refusal.is_for_too_many_tasks() && tasks > 1 {
                self.most_tasks = tasks / 2;
                self.progress.note(format_args!("Slurm refuses {tasks} tasks; trying {}", self.most_tasks));
            } else if let Some(megabytes) = self.megabytes.take_if(|_| refusal.is_for_memory()) {
                self.progress.warn(&format!(
                    "Slurm refuses tasks with the {megabytes} MB that the plan's limits allow; trying its default memory"
                ));
            } else {
                return Err(refusal.error);
            }
        }
    }

    fn sbatch(&self, array: &Array) -> Command {
        let (run, mut sbatch) = (self.run, Command::new("sbatch"));
        let folder = run.store.root().join(&array.name);
        let throttle = self.at_once.map_or(String::new(), |count| format!("%{count}"));
        let logs = format!("{}/%a.log", folder.display().to_string().replace('%', "%%"));
        sbatch.arg(format!("--output={}", if logs.contains('\\') { "/dev/null" } else { &logs }));
        sbatch.args(self.megabytes.map(|megabytes| format!("--mem={megabytes}M"))).args(&self.options);
        sbatch.arg("--parsable").arg(format!("--job-name={}", self.name));
        sbatch.arg(format!("--array=0-{}{throttle}", array.tasks - 1));
        sbatch.arg(folder.join("task.sh")).arg(&folder).arg(&run.program.executable).args(&run.program.arguments);
        sbatch.args(["batch", "--worker", "--out"]).arg(run.store.root()).arg(&run.ticket);
        sbatch
    }

    /// Returns when no array of this folder is queued or the run is stopped, and tells whether one was.
    fn await_queue(&mut self, cluster: Option<&str>) -> Result<bool> {
        let (began, name, mut told, mut was_queued) = (Instant::now(), self.name.clone(), HashSet::new(), false);
        loop {
            let queue = self.patiently(|| commands::queue(&name, cluster), |refusal| refusal.has_run)?;
            let Some(queue) = queue.filter(|queue| !queue.is_empty()) else { return Ok(was_queued) };
            was_queued = true;
            for (state, reason) in queue.into_iter().filter(|job| told.insert(job.clone())) {
                let text = format!("tasks of the job {name} are {state}, with the reason {reason}");
                match (state.as_str(), reason.as_str()) {
                    ("" | "RUNNING" | "COMPLETING" | "CONFIGURING", _) | ("PENDING", "None") => {}
                    ("PENDING", reason) if ORDINARY.contains(&reason) => self.progress.note(text),
                    _ => self
                        .progress
                        .warn(&format!("{text}; they may not go on by themselves, and Ctrl-C cancels them")),
                }
            }
            self.pause(began, Duration::MAX)?;
        }
    }

    /// Waits for rows that a task may have written, but that this machine does not see yet.
    fn await_rows(&mut self, array: &Array) -> Result<()> {
        let (began, delay) = (Instant::now(), self.plan.file_delay.unwrap_or(FILE_DELAY));
        let mut notice = Some(format!("waiting up to {delay:?} for the file system to show the last rows"));
        while began.elapsed() < delay && !self.run.is_stopped() && !array.is_accounted_for(self.run)? {
            notice.take().into_iter().for_each(|notice| self.progress.note(notice));
            self.pause(began, delay)?;
        }
        Ok(())
    }

    /// Asks until Slurm answers, or has failed for too long. `None` if the run is stopped first.
    fn patiently<T>(
        &mut self,
        ask: impl Fn() -> Result<T, Refusal>,
        may_pass: fn(&Refusal) -> bool,
    ) -> Result<Option<T>> {
        let (began, patience, mut is_told) = (Instant::now(), self.plan.patience.unwrap_or(PATIENCE), false);
        while !self.run.is_stopped() {
            match ask() {
                Ok(answer) => return Ok(Some(answer)),
                Err(refusal) if !may_pass(&refusal) => return Err(refusal.error),
                Err(Refusal { error, .. }) if began.elapsed() >= patience => {
                    return Err(Error::input(format!("{error}; queued tasks go on, and the same command resumes")));
                }
                Err(_) if is_told => {}
                Err(Refusal { error, .. }) => self.progress.warn(&format!("{error}; trying again for {patience:?}")),
            }
            is_told = true;
            self.pause(began, patience)?;
        }
        Ok(None)
    }

    /// One pause of a wait that `began` then and lasts at most `longest`.
    fn pause(&mut self, began: Instant, longest: Duration) -> Result<()> {
        let until = (began.elapsed() + (began.elapsed() / 10).clamp(PAUSES.0, PAUSES.1)).min(longest);
        while began.elapsed() < until && !self.run.is_stopped() {
            std::thread::sleep(POLL);
            self.progress.attend();
        }
        self.progress.advance(0)
    }
}
