//! The files of one job array: its script, a list of jobs and a receipt for each task, and the note that it is queued.

use crate::batch::experiment::Experiment;
use crate::batch::jobs::Jobs;
use crate::record::{RowStatus, Store, beside};
use checker::error::Result;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::fs;

/// Is there from just before an array is submitted until it is known to have left the queue.
const QUEUED: &str = "slurm/queued.json";

/// The folder of the job lists and the worker's command come as arguments, so that no path is ever read as shell text.
/// Slurm cannot be told a log whose path has a backslash, so there the task opens it itself.
const SCRIPT: &str = r#"#!/bin/sh
task=$1/$SLURM_ARRAY_TASK_ID
shift
case $task in *\\*) exec >> "$task.log" 2>&1;; esac
exec "$@" --receipt "$task.done" < "$task.jobs"
"#;
/// A job whose algorithm is killed this often gets that as its error.
const KILLS: u64 = 3;

#[derive(Serialize, Deserialize)]
pub struct Array {
    /// Its subfolder.
    pub name: String,
    pub tasks: u64,
    /// Where it was sent, unless that is the local cluster.
    pub cluster: Option<String>,
}

/// Whether tasks may be at work in the folder.
pub fn is_queued(store: &Store) -> bool {
    store.root().join(QUEUED).exists()
}

/// The jobs without a row, for each instance that has any.
pub fn missing<'a>(run: &'a Jobs) -> Result<impl Iterator<Item = Result<Vec<Experiment<'a>>>>> {
    let jobs = |entry| run.on(&entry).into_iter().filter(|job| job.row().is_none()).collect_vec();
    Ok(run.entries()?.map_ok(jobs).filter_ok(|jobs| !jobs.is_empty()))
}

/// Gives a row to each job that the cluster keeps killing. A run that was stopped has killed its tasks itself.
pub fn count_kills(run: &Jobs) -> Result<()> {
    let why = format!("it was killed from outside in each of {KILLS} tasks, which may need more memory or time");
    let settle = |job: Experiment| match job.tries() {
        tries @ 1.. if run.is_stopped() => job.set_tries(tries - 1),
        KILLS.. => job.finish(&job.subject().failed(RowStatus::Error, &why)).and_then(|()| job.set_tries(0)),
        _ => Ok(()),
    };
    missing(run)?.flatten_ok().try_for_each(|job| settle(job?))
}

/// The number of instances with missing jobs, and of those jobs.
pub fn count_missing(run: &Jobs) -> Result<(u64, u64)> {
    missing(run)?.fold_ok((0, 0), |(instances, jobs), own| (instances + 1, jobs + own.len() as u64))
}

impl Array {
    /// Deals the missing jobs to at most `most` tasks.
    ///
    /// The jobs of an instance stay together, so that no task waits for another's optimum. Only seeds and parameters
    /// make them so many that they are worth splitting.
    pub fn deal(run: &Jobs, most: u64, cluster: Option<String>) -> Result<Self> {
        let names = (1..).map(|number: u64| format!("slurm/{number}"));
        let name = names.into_iter().find(|name| !run.store.root().join(name).exists()).unwrap_or_default();
        let (instances, jobs) = count_missing(run)?;
        let is_swept = run.orders.entrants.iter().any(|entrant| entrant.variant.values().next().is_some());
        let (units, unit) = if is_swept && instances < most { (jobs, 1) } else { (instances, usize::MAX) };
        let split = |jobs: Vec<Experiment>| {
            jobs.chunks(unit).map(|own| own.iter().map(|job| (job.place, job.line())).collect_vec()).collect_vec()
        };
        run.store.put(format!("{name}/task.sh"), SCRIPT)?;
        let mut tasks = 0;
        for share in &missing(run)?.map_ok(split).flatten_ok().chunks(units.div_ceil(most).max(1) as usize) {
            let jobs: Vec<(usize, String)> = share.flatten_ok().try_collect()?;
            // By entrant, so that a command that stays alive is started once.
            let lines: String = jobs.into_iter().sorted_by_key(|job| job.0).map(|job| job.1 + "\n").collect();
            run.store.put(format!("{name}/{tasks}.jobs"), lines)?;
            tasks += 1;
        }
        Ok(Self { name, tasks, cluster })
    }

    /// The array that an earlier run left in the queue.
    pub fn queued(store: &Store) -> Option<Self> {
        serde_json::from_slice(&fs::read(store.root().join(QUEUED)).ok()?).ok()
    }

    pub fn note_queued(&self, store: &Store) -> Result<()> {
        store.put(QUEUED.into(), serde_json::to_string(self).unwrap_or_default()).map(drop)
    }

    pub fn note_gone(store: &Store) -> Result<()> {
        store.remove(QUEUED)
    }

    /// Removes the files of an array that was refused.
    pub fn discard(self, store: &Store) -> Result<()> {
        store.attempt(fs::remove_dir_all(store.root().join(self.name))).and_then(|()| Self::note_gone(store))
    }

    /// Whether no row of this array is still to appear: each task's receipt is there, with every row that it lists.
    pub fn is_accounted_for(&self, run: &Jobs) -> Result<bool> {
        // An NFS client remembers that a name was absent. Opening the folder makes it ask the server again.
        let look_again = |folder: &str| drop(run.store.list(folder));
        look_again(&self.name);
        let mut is_complete = true;
        for jobs in missing(run)? {
            look_again(&beside(&jobs?[0].instance, ""));
            is_complete = false;
        }
        let has_row =
            |line: &str| Experiment::from_line(run.store, &run.orders, line).is_ok_and(|job| job.row().is_some());
        let receipt = |task| fs::read_to_string(run.store.root().join(format!("{}/{task}.done", self.name)));
        Ok(is_complete || (0..self.tasks).all(|task| receipt(task).is_ok_and(|done| done.lines().all(has_row))))
    }
}
