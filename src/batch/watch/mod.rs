//! Keeps the rows of a batch to the code that made them.
//!
//! The key of a job holds an *edition*: a number that stands for one state of what its algorithm reads. A function
//! reports what it [loads](loaded), so its edition follows from those files. Nobody sees what a command reads, so all of
//! the plan's [folder] is watched, and a change there is a *doubt*: either the rows stay, or the edition goes up.
//!
//! No table is written while there is a doubt, or while one edition of a function has met two states of a file.

mod environment;
mod folder;
mod loaded;
mod scope;
mod state;

pub use loaded::Recorder;
pub use state::state_of;

use super::orders::{Entrant, Orders};
use super::plan::Plan;
use crate::record::Store;
use checker::error::Result;
use folder::Folder;
use loaded::Loaded;
use std::collections::BTreeMap;
use std::time::SystemTime;

/// What is to be done about a change that may or may not matter to the commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Changes {
    /// Run the commands again
    Rerun,
    /// Keep their rows
    Keep,
}

pub struct Watch<'a> {
    plan: &'a Plan,
    store: &'a Store,
    began: SystemTime,
    /// Watched once the plan is known to start a program.
    folder: Option<Folder<'a>>,
    functions: BTreeMap<&'a str, Loaded<'a>>,
}

impl<'a> Watch<'a> {
    /// Compares everything with what the last run left.
    pub fn open(plan: &'a Plan, store: &'a Store) -> Result<Self> {
        let mut watch = Self { plan, store, began: SystemTime::now(), folder: None, functions: BTreeMap::new() };
        let orders = &plan.orders;
        if orders.entrants.iter().any(|own| orders.command(own).is_some()) || loaded::any_starts_programs(store, orders)
        {
            watch.folder = Some(Folder::open(plan, store, None)?);
        }
        watch.find_editions();
        Ok(watch)
    }

    fn edition(&self) -> u64 {
        self.folder.as_ref().map_or_else(|| Folder::stored_edition(self.store), |folder| folder.edition)
    }

    /// Gives each function the edition in which all that it has loaded is as it is now.
    fn find_editions(&mut self) {
        let (plan, store, edition) = (self.plan, self.store, self.edition());
        let find = |(name, function): (&'a String, _)| (name.as_str(), Loaded::find(plan, store, function, edition));
        self.functions = plan.orders.functions.iter().map(find).collect();
    }

    /// The plan's orders, with the keys of the present editions.
    pub fn orders(&self) -> Orders {
        let mut orders = Orders { edition: self.edition(), ..self.plan.orders.clone() };
        for (name, function) in &mut orders.functions {
            function.edition = self.functions[name.as_str()].edition;
        }
        orders.set_keys();
        orders
    }

    /// A file of the folder that has changed since some rows were made.
    pub fn doubt(&self) -> Option<String> {
        self.folder.as_ref()?.doubt()
    }

    /// A file that a function has loaded in two states.
    pub fn mixture(&self) -> Option<String> {
        self.functions.values().find_map(Loaded::mixture)
    }

    /// Whether a change in the folder could matter to an entrant.
    pub fn concerns(&self, entrant: &Entrant) -> bool {
        let function = self.functions.get(entrant.subject.name.as_str());
        self.plan.orders.command(entrant).is_some() || function.is_some_and(Loaded::starts_programs)
    }

    /// Ends the doubts.
    pub fn decide(&mut self, changes: Changes) -> Result<()> {
        self.folder.iter_mut().try_for_each(|folder| folder.decide(changes))?;
        self.find_editions();
        Ok(())
    }

    /// Notes that jobs are about to run, or with `false` that none runs any more.
    pub fn set_running(&mut self, is_running: bool) -> Result<()> {
        self.folder.iter_mut().try_for_each(|folder| folder.set_running(is_running))
    }

    /// Looks again while jobs run. Returns a changed file, unless the rows so far are all of one version.
    pub fn poll(&mut self) -> Result<Option<String>> {
        self.functions.values_mut().for_each(Loaded::update);
        match &mut self.folder {
            Some(folder) => folder.poll()?,
            None if self.functions.values().any(Loaded::starts_programs) => {
                self.folder = Some(Folder::open(self.plan, self.store, Some(self.began))?);
            }
            None => {}
        }
        Ok(self.doubt().or_else(|| self.mixture()))
    }
}
