//! One job of a batch, and where its run and its row are kept.
//!
//! The run is what the algorithm did. It is stored before it is graded, under a key that leaves out the claim and the
//! optimum's limits. So neither a kill during the solve nor a change of those makes the algorithm run again.

use super::entry::{Entry, Input};
use super::orders::{Entrant, Method, Orders};
use crate::audit::Subject;
use crate::process::Usage;
use crate::record::{Row, RowStatus, Store, beside, sealed, unsealed};
use checker::error::{Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub const ROW_SUFFIX: &str = ".row.json";
pub const RUN_SUFFIX: &str = ".run.json";

/// The job of one entrant on one instance.
pub struct Experiment<'a> {
    pub store: &'a Store,
    pub orders: &'a Orders,
    /// The instance's digest.
    pub instance: String,
    /// The entrant's place in the orders.
    pub place: usize,
    pub input: Option<Input>,
}

/// What an algorithm did on an instance.
#[derive(Serialize, Deserialize)]
pub struct Run {
    /// The name of its stored output, or why there is none.
    pub solution: Result<String, (RowStatus, String)>,
    pub usage: Usage,
    pub host: Option<String>,
}

impl<'a> Experiment<'a> {
    /// The job, or why there can be none.
    pub fn of(store: &'a Store, orders: &'a Orders, entry: &Entry, place: usize) -> Result<Self, String> {
        let input = match orders.entrants[place].method {
            Method::OnFile(_) => entry.file.as_ref(),
            _ => entry.solutions.get(&place),
        };
        Ok(Self { store, orders, instance: entry.content.clone()?, place, input: input.cloned().transpose()? })
    }

    /// What a worker is sent.
    pub fn line(&self) -> String {
        serde_json::json!([self.instance, self.place, self.input]).to_string()
    }

    pub fn from_line(store: &'a Store, orders: &'a Orders, line: &str) -> Result<Self> {
        match serde_json::from_str(line) {
            Ok((instance, place, input)) if place < orders.entrants.len() => {
                Ok(Self { store, orders, instance, place, input })
            }
            _ => Err(Error::input(format!("a worker cannot read its job: {line}"))),
        }
    }

    pub fn entrant(&self) -> &'a Entrant {
        &self.orders.entrants[self.place]
    }

    pub fn subject(&self) -> &'a Subject {
        &self.entrant().subject
    }

    fn name(&self, key: &str, suffix: &str) -> String {
        let input = self.input.as_ref().map_or(String::new(), |input| format!("-{}", input.digest));
        beside(&self.instance, &format!("{key}{input}{suffix}"))
    }

    pub fn row_name(&self) -> String {
        self.name(&self.entrant().row_key, ROW_SUFFIX)
    }

    pub fn run_name(&self) -> String {
        self.name(&self.entrant().run_key, RUN_SUFFIX)
    }

    fn load<T: DeserializeOwned>(&self, name: String) -> Option<T> {
        unsealed(&std::fs::read(self.store.root().join(name)).ok()?)
    }

    /// The row, if the job is done.
    pub fn row(&self) -> Option<Row> {
        self.load(self.row_name())
    }

    pub fn has_failed(&self) -> bool {
        let has_no_output = || self.stored_run().is_some_and(|run| run.solution.is_err());
        self.row().map_or_else(has_no_output, |row| matches!(row.status, RowStatus::Timeout | RowStatus::Error))
    }

    pub fn stored_run(&self) -> Option<Run> {
        match (&self.entrant().method, &self.input) {
            (Method::Files(_), Some(Input { name, .. })) => {
                Some(Run { solution: Ok(name.clone()), usage: Usage::default(), host: None })
            }
            _ => self.load(self.run_name()),
        }
    }

    pub fn keep_run(&self, run: &Run) -> Result<()> {
        self.store.put(self.run_name(), sealed(run)).map(drop)
    }

    pub fn finish(&self, row: &Row) -> Result<()> {
        self.store.put(self.row_name(), sealed(row)).map(drop)
    }

    fn tries_name(&self) -> String {
        self.name(&self.entrant().run_key, ".tries")
    }

    /// How often a cluster's task has begun the algorithm, and has not seen it end.
    pub fn tries(&self) -> u64 {
        self.load(self.tries_name()).unwrap_or(0)
    }

    pub fn set_tries(&self, tries: u64) -> Result<()> {
        if tries == 0 {
            self.store.remove(&self.tries_name())
        } else {
            self.store.put(self.tries_name(), tries.to_string()).map(drop)
        }
    }

    pub fn forget(&self) -> Result<()> {
        [self.run_name(), self.row_name(), self.tries_name()].iter().try_for_each(|name| self.store.remove(name))
    }
}
