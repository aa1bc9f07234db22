//! Watches the files that the commands of a plan may read, and tells an edit from what the commands write themselves.
//!
//! A file is taken for an output if a command prints to it, if it comes to be or is first filled while jobs run, or if it
//! is seen to grow twice while they do. An output may change at will during a run. Between runs it may grow, be emptied
//! or go. Any other change is a doubt, which stays until it is decided, even if the file is changed back.

use super::scope::Scope;
use super::state::{State, TICK, changed_at};
use super::{Changes, environment};
use crate::batch::named::is_script;
use crate::batch::plan::Plan;
use crate::record::{LOCK, ROWS, Store, digest};
use checker::error::Result;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use std::fs::Metadata;
use std::path::Path;
use std::time::SystemTime;

const RECORD: &str = "store/watched.json";
/// Has an empty file for each edition after the first, so that no damage to the record brings an old one back.
const EDITIONS: &str = "store/editions";
/// The place in the record that holds the variables of the environment.
const VARIABLES: &str = "variables";
/// The bytes of new files that one look reads. The rest is known by its times.
const BUDGET: u64 = 1 << 30;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
enum Role {
    #[default]
    Source,
    Output,
    /// An instance or the plan, whose changes are seen elsewhere.
    Input,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Entry {
    role: Role,
    state: State,
    is_doubted: bool,
}

/// What is stored between runs. Places and files go by the digests of their names, since folders are published.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Record {
    /// Whether jobs may have run since the files were last looked at.
    is_running: bool,
    /// The digest of the patterns that were left out.
    unwatched: String,
    places: BTreeMap<String, BTreeMap<String, Entry>>,
}

/// When jobs may have run since the last look.
#[derive(Clone, Copy)]
enum Jobs {
    Never,
    Throughout,
    /// Until the run was killed.
    Until(SystemTime),
    /// Between these times, of which there is no record.
    Unwatched(SystemTime, SystemTime),
}

pub struct Folder<'a> {
    scope: Scope<'a>,
    store: &'a Store,
    pub edition: u64,
    record: Record,
    /// The name of the first file in doubt.
    doubt: Option<String>,
    /// The sources that have been seen to grow while jobs ran.
    grown: HashSet<String>,
}

fn stored(store: &Store) -> Option<Record> {
    serde_json::from_slice(&std::fs::read(store.root().join(RECORD)).ok()?).ok()
}

impl<'a> Folder<'a> {
    /// Takes the first look, perhaps only after jobs have been running `since` some time.
    pub fn open(plan: &'a Plan, store: &'a Store, since: Option<SystemTime>) -> Result<Self> {
        let time_of = |name: &str| store.root().join(name).metadata().and_then(|file| file.modified()).ok();
        let (record, now) = (stored(store), SystemTime::now());
        let jobs = match (&record, since) {
            (_, Some(since)) => Jobs::Unwatched(since, now),
            (Some(record), _) if record.is_running => Jobs::Until(store.last_activity().unwrap_or(now) + TICK),
            (Some(_), _) => Jobs::Never,
            (None, _) => time_of(LOCK)
                .zip(time_of(ROWS))
                .map_or(Jobs::Never, |(first, last)| Jobs::Unwatched(first, last + TICK)),
        };
        let mut record = record.unwrap_or_default();
        if since.is_some() {
            record.places.clear();
        }
        let mut folder = Self {
            scope: Scope::of(plan, store)?,
            store,
            edition: Self::stored_edition(store),
            record,
            doubt: None,
            grown: HashSet::new(),
        };
        folder.record.is_running = since.is_some();
        folder.look(jobs).map(|()| folder)
    }

    pub fn stored_edition(store: &Store) -> u64 {
        store.list(EDITIONS).iter().flat_map(|name| name.parse()).max().unwrap_or(0)
    }

    pub fn doubt(&self) -> Option<String> {
        self.doubt.clone()
    }

    pub fn decide(&mut self, changes: Changes) -> Result<()> {
        if changes == Changes::Rerun && self.doubt.is_some() {
            self.edition += 1;
            self.store.put(format!("{EDITIONS}/{}", self.edition), "")?;
        }
        for place in self.record.places.values_mut() {
            place.retain(|_, entry| !(entry.is_doubted && entry.state == State::default()));
            place.values_mut().for_each(|entry| entry.is_doubted = false);
        }
        self.doubt = None;
        self.save()
    }

    pub fn set_running(&mut self, is_running: bool) -> Result<()> {
        self.record.is_running = is_running;
        self.save()
    }

    pub fn poll(&mut self) -> Result<()> {
        self.look(if self.record.is_running { Jobs::Throughout } else { Jobs::Never })
    }

    fn save(&self) -> Result<()> {
        self.store.put(RECORD.into(), serde_json::to_string(&self.record).unwrap_or_default()).map(drop)
    }

    fn look(&mut self, jobs: Jobs) -> Result<()> {
        let (mut budget, unwatched) = (BUDGET, self.scope.unwatched.digest());
        let is_narrowed = std::mem::replace(&mut self.record.unwatched, unwatched.clone()) != unwatched;
        self.doubt = None;
        for (word, place) in self.scope.places.clone() {
            let mut before = self.record.places.remove(&digest(&word));
            let mut now = BTreeMap::new();
            for (path, file) in self.scope.files(&place)? {
                let name = digest(path.strip_prefix(&place).unwrap_or(&path).as_os_str().as_encoded_bytes());
                let old = before.as_mut().map(|place| place.remove(&name));
                let entry = self.judge((&path, &file), &name, old, jobs, &mut budget);
                let folder = self.scope.folder;
                self.note(&entry, || path.strip_prefix(folder).unwrap_or(&path).display().to_string());
                now.insert(name, entry);
            }
            for (name, old) in before.into_iter().flatten().filter(|own| own.1.role != Role::Input && !is_narrowed) {
                let entry = Entry { role: old.role, state: State::default(), is_doubted: old.role == Role::Source };
                self.note(&entry, || format!("a file that has gone from {}", place.display()));
                now.insert(name, entry);
            }
            self.record.places.insert(digest(&word), now);
        }
        self.look_at_variables(is_narrowed);
        self.save()
    }

    fn look_at_variables(&mut self, is_narrowed: bool) {
        let mut before = self.record.places.remove(VARIABLES);
        let mut now = BTreeMap::new();
        for name in self.scope.variables.clone() {
            let state = State::of_text(std::env::var_os(&name).unwrap_or_default().as_encoded_bytes());
            let is_doubted = match before.as_mut().map(|known| known.remove(&digest(&name))) {
                Some(Some(old)) => old.is_doubted || old.state != state,
                // One that only a new command names has not changed for the others.
                Some(None) => environment::variables().any(|own| own == name),
                None => false,
            };
            let entry = Entry { role: Role::Source, state, is_doubted };
            self.note(&entry, || format!("the variable {name}"));
            now.insert(digest(&name), entry);
        }
        let was_set = |old: &Entry| old.is_doubted || old.state != State::of_text(b"");
        for (name, _) in before.into_iter().flatten().filter(|own| was_set(&own.1) && !is_narrowed) {
            let entry = Entry { is_doubted: true, ..Entry::default() };
            self.note(&entry, || "a variable that is no longer set".into());
            now.insert(name, entry);
        }
        self.record.places.insert(VARIABLES.into(), now);
    }

    fn note(&mut self, entry: &Entry, name: impl FnOnce() -> String) {
        self.doubt = self.doubt.take().or_else(|| entry.is_doubted.then(name));
    }

    /// The entry of a file, from the one that it had. `old` is `None` if its place has not been looked at before.
    fn judge(
        &mut self,
        (path, file): (&Path, &Metadata),
        name: &str,
        old: Option<Option<Entry>>,
        jobs: Jobs,
        budget: &mut u64,
    ) -> Entry {
        if self.scope.inputs.contains(path) {
            return Entry { role: Role::Input, ..Entry::default() };
        }
        let known = old.as_ref().and_then(Option::as_ref).filter(|old| old.role != Role::Input);
        let state = State::of(path, file, known.map(|old| &old.state), budget);
        let modified = file.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        let is_amid_jobs = match jobs {
            Jobs::Never => false,
            Jobs::Throughout => true,
            Jobs::Until(last) => changed_at(file) <= last,
            Jobs::Unwatched(first, last) => (first..=last).contains(&modified),
        };
        let (role, is_doubted) = match (&old, known) {
            _ if self.scope.is_output(path, file) => (Role::Output, false),
            (_, Some(old)) if state.is_like(&old.state) => (old.role, old.is_doubted),
            (_, Some(old)) if old.role == Role::Output => (
                Role::Output,
                old.is_doubted
                    || !(is_amid_jobs || state.bytes == 0 || state.extends(&old.state, path) || old.state.bytes == 0),
            ),
            (_, Some(old)) => {
                let has_grown = is_amid_jobs && !is_script(path) && state.extends(&old.state, path);
                let is_log = has_grown && (old.state.bytes == 0 || !self.grown.insert(name.into()));
                (if is_log { Role::Output } else { Role::Source }, !is_log)
            }
            _ if is_amid_jobs && !is_script(path) => (Role::Output, false),
            (Some(None), _) => (Role::Source, true),
            _ => (Role::Source, matches!(jobs, Jobs::Unwatched(_, last) if modified > last)),
        };
        Entry { role, state, is_doubted }
    }
}
