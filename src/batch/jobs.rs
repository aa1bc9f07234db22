//! The jobs of a run and their rows, which the two ways to run jobs share.
//!
//! The list of instances is a file that is read again for each purpose, so memory does not grow with the plan.

use super::damage::Damage;
use super::entry::{Entry, each_entry, stopped_early};
use super::experiment::Experiment;
use super::optimum;
use super::orders::Orders;
use super::plan::Plan;
use super::summary::Summary;
use crate::engine::Bounds;
use crate::program::Program;
use crate::record::{ENTRIES, Results, Row, RowStatus, Store, instance_name, narrow};
use checker::error::Result;
use itertools::Itertools;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// The jobs of one run.
pub struct Jobs<'a> {
    pub store: Store,
    pub orders: &'a Orders,
    /// The orders, as workers read them.
    pub orders_file: PathBuf,
    pub program: &'a Program,
    pub total: u64,
    pub interrupt: &'a AtomicBool,
}

/// Stores the plan's instances and their list, clears away what is damaged, and returns the number of instances.
pub fn list_instances(plan: &Plan, store: &Store, warn: &dyn Fn(&str), stop: &dyn Fn() -> bool) -> Result<u64> {
    let (mut list, mut count, mut unshared) = (store.stage()?, 0, None);
    let (mut damaged, mut example) = (0, None);
    each_entry(plan, store, warn, |entry, instance| {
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
        store.attempt(writeln!(list, "{}", serde_json::to_string(&entry).unwrap_or_default()))
    })?;
    if let Some(name) = example {
        let others = if damaged > 1 { format!(", as were {} more files", damaged - 1) } else { String::new() };
        warn(&format!("{name} was damaged or missing{others}; that work is done again"));
    }
    unshared.inspect(|error| warn(&format!("the optima are not shared: {error}")));
    store.publish(list, ENTRIES).map(|()| count)
}

impl Jobs<'_> {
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
        Experiment::of(&self.store, self.orders, entry, place)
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
    pub fn write_results(&self) -> Result<Summary> {
        let mut results = Results::with_parameters(&self.store, self.orders.parameters())?;
        let mut summary = Summary::new(self.orders, self.total);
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
        results.publish("batch", self.total).map(|()| summary)
    }
}
