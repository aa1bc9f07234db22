//! The jobs of a run and their rows, which the two ways to run jobs share.
//!
//! The list of instances is a file that is read again for each purpose, so memory does not grow with the plan.

use super::damage::Damage;
use super::entry::{Entry, each_entry, stopped_early};
use super::experiment::Experiment;
use super::optimum;
use super::orders::{Entrant, Orders};
use super::plan::Plan;
use super::summary::Summary;
use super::watch::Watch;
use crate::engine::Bounds;
use crate::executable::Program;
use crate::record::{ENTRIES, Results, Row, RowStatus, Store, instance_name, narrow};
use crate::solve::Settings;
use checker::error::Result;
use itertools::Itertools;
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The jobs of one run.
pub struct Jobs<'a> {
    pub store: &'a Store,
    pub orders: Orders,
    /// What workers read the orders with, once they are issued.
    pub ticket: String,
    pub watch: Mutex<Watch<'a>>,
    pub program: &'a Program,
    pub total: u64,
    pub interrupt: &'a AtomicBool,
}

/// Stores the plan's instances and their list, and clears away what is damaged.
///
/// Returns the number of instances, and by digest the files that commands take.
pub fn list_instances(
    plan: &Plan,
    store: &Store,
    settings: &Settings,
    stop: &dyn Fn() -> bool,
) -> Result<(u64, HashMap<String, PathBuf>)> {
    let (mut list, mut count, mut files, mut unshared) = (store.stage()?, 0, HashMap::new(), None);
    let (mut damaged, mut example) = (0, None);
    each_entry(plan, store, settings, |entry, instance| {
        if stop() {
            return Err(stopped_early());
        }
        if let (Ok(content), Some(instance)) = (&entry.content, instance) {
            let damage = Damage::survey(store, content, instance, stop)?;
            damage.mend(store)?;
            damaged += damage.damaged.len();
            example = example.take().or(damage.damaged.into_iter().next());
            unshared = unshared.take().or_else(|| optimum::share_all(store, &plan.orders, content).err());
        }
        count += 1;
        files.extend(entry.file.iter().flatten().map(|file| file.digest.clone()).zip(entry.path.clone()));
        store.attempt(writeln!(list, "{}", serde_json::to_string(&entry).unwrap_or_default()))
    })?;
    if let Some(name) = example {
        let others = if damaged > 1 { format!(", as were {} more files", damaged - 1) } else { String::new() };
        settings.warn(format_args!("{name} was damaged or missing{others}; that work is done again"));
    }
    unshared.inspect(|error| settings.warn(format_args!("the optima are not shared: {error}")));
    store.publish(list, ENTRIES).map(|()| (count, files))
}

impl<'a> Jobs<'a> {
    pub fn watch(&self) -> MutexGuard<'_, Watch<'a>> {
        self.watch.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The seconds that the finished runs of some entrants have taken, if there are any.
    pub fn spent(&self, is_counted: impl Fn(&Entrant) -> bool) -> Result<Option<f64>> {
        let seconds =
            |job: &Experiment| job.stored_run().map(|run| run.usage.seconds).or_else(|| Some(job.row()?.seconds));
        let on = |entry: Entry| {
            self.on(&entry).iter().filter(|job| is_counted(job.entrant())).filter_map(seconds).collect_vec()
        };
        self.entries()?.map_ok(on).flatten_ok().process_results(|all| all.sum1())
    }

    pub fn is_stopped(&self) -> bool {
        self.interrupt.load(Relaxed)
    }

    pub fn entries(&self) -> Result<impl Iterator<Item = Result<Entry>>> {
        let file = self.store.attempt(File::open(self.store.root().join(ENTRIES)))?;
        Ok(BufReader::new(file)
            .lines()
            .map(|line| self.store.attempt(line.and_then(|line| Ok(serde_json::from_str(&line)?)))))
    }

    pub fn job(&self, entry: &Entry, place: usize) -> Result<Experiment<'_>, String> {
        Experiment::of(self.store, &self.orders, entry, place)
    }

    /// The job of each entrant that has one on this instance.
    pub fn on(&self, entry: &Entry) -> Vec<Experiment<'_>> {
        (0..self.orders.entrants.len()).flat_map(|place| self.job(entry, place)).collect()
    }

    pub fn forget_failures(&self) -> Result<()> {
        let forget = |entry| self.on(&entry).iter().filter(|job| job.has_failed()).try_for_each(Experiment::forget);
        self.entries()?.try_for_each(|entry| forget(entry?))
    }

    /// The row of a job that is done or cannot be done, under the names of the present plan.
    fn row(&self, entry: &Entry, place: usize) -> Option<Row> {
        let entrant = &self.orders.entrants[place];
        let mut row = match self.job(entry, place) {
            Ok(job) => job.row()?,
            Err(why) => entrant.subject.failed(RowStatus::Error, why),
        };
        (row.instance, row.size) = (entry.name.clone(), entry.size);
        (row.seed, row.parameters) = (entrant.variant.seed, entrant.variant.parameters.clone());
        row.files.instance = entry.content.as_deref().ok().map(instance_name);
        Some(row)
    }

    /// Writes the rows of all finished jobs, in the order of the plan.
    ///
    /// Cited bounds are applied here and are in no stored row, so a new table of them costs no job.
    ///
    /// Nothing is written if the rows may come from two versions of a file, which is then returned too.
    pub fn write_results(&self) -> Result<(Summary, Option<String>)> {
        let mut results = Results::with_parameters(self.store, self.orders.parameters())?;
        let mut summary = Summary::new(&self.orders, self.total);
        for entry in self.entries()? {
            let entry = entry?;
            let places = 0..self.orders.entrants.len();
            let mut rows = places.filter_map(|place| Some((place, self.row(&entry, place)?))).collect_vec();
            if let Some(mut cited) = entry.cited {
                let mut certified = Bounds::default();
                rows.iter().for_each(|(_, row)| narrow(&mut certified, row));
                summary.add_contradictions(&entry.name, cited.drop_refuted(&certified));
                summary.add_record(&cited, rows.iter().map(|(_, row)| row));
                rows.iter_mut().for_each(|(_, row)| cited.apply(row));
            }
            for (place, row) in &rows {
                summary.add(*place, row);
                results.add(row)?;
            }
        }
        // The rows were read first, so none of them can be younger than this look.
        let changed = self.watch().poll()?;
        if changed.is_none() {
            results.publish("batch", self.total)?;
        }
        Ok((summary, changed))
    }
}
