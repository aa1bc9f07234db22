//! What a function has loaded while it ran: modules, files, variables of the environment.
//!
//! Its process reports each as it happens, and a worker stores that before the run. The reports of one edition make one
//! folder, in files that only the function's own fingerprint decrypts, since they name paths.

use super::state::state_of;
use crate::batch::orders::{Orders, Served};
use crate::batch::plan::Plan;
use crate::record::{Store, digest, masked};
use checker::error::Result;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// What a function did with a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Use {
    /// It read a file, or listed a folder.
    Read,
    /// It asked whether there is such a file.
    Found,
    Wrote,
    Variable,
    /// It started a program, which may read anything in the plan's folder.
    Started,
}

/// A use, the name, and the state that was met.
type Report = (Use, String, String);

fn folder(function: &Served, edition: u64) -> String {
    format!("store/loaded/{}/{edition}", digest(format!("the loads of {}", function.fingerprint)))
}

/// The state that the run itself knows. A worker on a cluster has another environment.
fn known_state(orders: &Orders, edition: u64, (kind, name): (Use, &str)) -> Option<String> {
    match kind {
        Use::Variable => Some(orders.environment.get(name).cloned().unwrap_or_default()),
        Use::Started => Some(edition.to_string()),
        Use::Read | Use::Found | Use::Wrote => None,
    }
}

/// Stores a worker's reports, each once.
#[derive(Default)]
pub struct Recorder(HashSet<(String, Report)>);

impl Recorder {
    pub fn record(&mut self, store: &Store, orders: &Orders, function: &Served, lines: &[Vec<u8>]) -> Result<()> {
        let folder = folder(function, function.edition);
        let complete = |(kind, name, met): Report| {
            (kind, name.clone(), known_state(orders, orders.edition, (kind, &name)).unwrap_or(met))
        };
        let reports = lines.iter().flat_map(|line| serde_json::from_slice(line)).map(complete);
        let new: BTreeSet<Report> = reports.filter(|report| self.0.insert((folder.clone(), report.clone()))).collect();
        if new.is_empty() {
            return Ok(());
        }
        let text = serde_json::to_string(&new).unwrap_or_default();
        let name = digest(function.fingerprint.clone() + &text);
        store
            .put(format!("{folder}/{name}"), masked(&(function.fingerprint.clone() + &name), text.as_bytes()))
            .map(drop)
    }
}

fn reports(store: &Store, function: &Served, folder: &str, name: &str) -> Option<Vec<Report>> {
    let bytes = std::fs::read(store.root().join(folder).join(name)).ok()?;
    serde_json::from_slice(&masked(&(function.fingerprint.clone() + name), &bytes)).ok()
}

/// Whether a function of the plan has ever started a program.
pub fn any_starts_programs(store: &Store, orders: &Orders) -> bool {
    orders.functions.values().any(|function| {
        let editions = (0..).map(|edition| folder(function, edition)).take_while(|own| store.root().join(own).exists());
        let files = editions.flat_map(|folder| store.list(&folder).into_iter().map(move |name| (folder.clone(), name)));
        files
            .filter_map(|(folder, name)| reports(store, function, &folder, &name))
            .flatten()
            .any(|own| own.0 == Use::Started)
    })
}

/// One edition of a function.
pub struct Loaded<'a> {
    plan: &'a Plan,
    store: &'a Store,
    function: &'a Served,
    pub edition: u64,
    /// The files of reports that have been read, and whether one of them was damaged.
    files: HashSet<String>,
    is_damaged: bool,
    states: BTreeMap<(Use, String), BTreeSet<String>>,
}

impl<'a> Loaded<'a> {
    /// The first edition in which everything was as it is now, where the plan's folder is in the edition `of_folder`.
    pub fn find(plan: &'a Plan, store: &'a Store, function: &'a Served, of_folder: u64) -> Self {
        let present = |(kind, name): &(Use, String)| match (kind, plan.orders.folder.join(name)) {
            (Use::Found, path) => path.exists().to_string(),
            (_, path) => known_state(&plan.orders, of_folder, (*kind, name)).unwrap_or_else(|| state_of(&path)),
        };
        let mut edition = 0;
        loop {
            let (files, is_damaged, states) = Default::default();
            let mut loaded = Self { plan, store, function, edition, files, is_damaged, states };
            loaded.update();
            if !loaded.is_damaged && loaded.inputs().all(|(used, states)| states.iter().eq([&present(used)])) {
                return loaded;
            }
            edition += 1;
        }
    }

    /// Takes in the reports that have come since.
    pub fn update(&mut self) {
        let folder = folder(self.function, self.edition);
        for name in self.store.list(&folder).into_iter().filter(|name| self.files.insert(name.clone())) {
            let reports = reports(self.store, self.function, &folder, &name);
            self.is_damaged |= reports.is_none();
            for (kind, name, state) in reports.into_iter().flatten() {
                self.states.entry((kind, name)).or_default().insert(state);
            }
        }
    }

    /// What it has used and not written itself, with the states that it met.
    fn inputs(&self) -> impl Iterator<Item = (&(Use, String), &BTreeSet<String>)> {
        let folder = &self.plan.orders.folder;
        self.states.iter().filter(|((kind, name), _)| {
            let is_own = self.states.contains_key(&(Use::Wrote, name.clone()));
            *kind == Use::Started || !(is_own || self.plan.unwatched.cover(&folder.join(name), folder))
        })
    }

    pub fn starts_programs(&self) -> bool {
        self.states.contains_key(&(Use::Started, String::new()))
    }

    /// A file that it has met in two states.
    pub fn mixture(&self) -> Option<String> {
        self.inputs().find(|(_, states)| states.len() > 1).map(|((_, name), _)| name.clone())
    }
}
