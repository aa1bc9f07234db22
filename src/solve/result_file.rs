//! The file in which a solve keeps its result. No bound that the file holds is ever replaced by a worse one.
//!
//! What the file states is only a claim, and may be about another instance. So it is checked, but only when it states
//! more than the new result. If it is true, the two are merged.

use super::settings::Checkpoint;
use super::{Settings, Start, is_result};
use crate::{console, storage};
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::statement::{Evidence, Status};
use checker::verify::Rejection;
use formats::{Instance, Outcome, read_text};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

#[derive(Clone)]
pub struct ResultFile {
    path: PathBuf,
    /// A pipe or a device has no content to keep, and gets nothing before the end.
    is_replaceable: bool,
    /// The length and the time of the file as this solve last wrote it, which spares reading it again.
    written: Arc<Mutex<Option<(u64, SystemTime)>>>,
}

/// Whether `one` states something that `other` does not.
fn adds_to(one: &Outcome, other: &Outcome) -> bool {
    let is_proved = |own: &Outcome| own.status == Status::Solved && own.evidence == Evidence::Certified;
    if one.problem == Problem::Linear && is_proved(other) {
        // An infeasible or unbounded program has no bounds to compare.
        return false;
    }
    one.lower > other.lower
        || one.upper.as_ref().is_some_and(|upper| other.upper.as_ref().is_none_or(|own| upper < own))
        || (one.status == Status::Solved && other.status == Status::Open)
        || (is_proved(one) && !is_proved(other))
}

impl ResultFile {
    /// Refuses a file that cannot be written or that holds an instance, before any time is spent on a solve.
    pub fn open(path: &Path) -> Result<Self> {
        storage::require_writable(path)?;
        let file = Self { path: path.into(), is_replaceable: storage::is_replaceable(path), written: Arc::default() };
        if file.text().is_some_and(|text| !is_result(&text) && Instance::from_json(&text).is_ok()) {
            return Err(Error::input("holds an instance, which would be overwritten").in_file(path.display()));
        }
        Ok(file)
    }

    fn stamp(&self) -> Option<(u64, SystemTime)> {
        self.path.metadata().and_then(|found| Ok((found.len(), found.modified()?))).ok()
    }

    /// What another run has left in the file.
    fn text(&self) -> Option<String> {
        let is_foreign = self.stamp() != *self.written.lock().unwrap_or_else(PoisonError::into_inner);
        (self.is_replaceable && is_foreign).then(|| read_text(&self.path).ok()).flatten()
    }

    /// The result in the file, if it is for the same problem and states something that `outcome` does not.
    fn rival(&self, outcome: &Outcome, instance: &Instance) -> Option<Outcome> {
        let stored = Outcome::from_json(&self.text()?, instance).ok()?;
        (stored.problem == outcome.problem && adds_to(&stored, outcome)).then_some(stored)
    }

    fn write(&self, outcome: &Outcome, instance: &Instance) -> Result<()> {
        storage::replace(&self.path, format!("{}\n", console::harmless(&outcome.to_json(instance))).as_bytes())?;
        *self.written.lock().unwrap_or_else(PoisonError::into_inner) = self.stamp();
        Ok(())
    }

    /// These settings with the best result so far kept in the file. Only the first failure is told.
    pub fn keeping(&self, settings: Settings) -> Settings {
        let (file, has_failed, own) = (self.clone(), AtomicBool::new(false), settings.clone());
        let keep = move |outcome: &Outcome, instance: &Instance| {
            if file.rival(outcome, instance).is_none()
                && let Err(error) = file.write(outcome, instance)
                && !has_failed.swap(true, Relaxed)
            {
                own.warn(error);
            }
        };
        Settings { checkpoint: self.is_replaceable.then(|| Arc::new(keep) as Checkpoint), ..settings }
    }

    /// Writes the final result, which first gains what a true one in the file has more. `settings` limit that check.
    ///
    /// The user is warned if the file had more.
    pub fn conclude(&self, outcome: &mut Outcome, instance: &Instance, settings: &Settings) -> Result<()> {
        let Some(stored) = self.rival(outcome, instance) else { return self.write(outcome, instance) };
        let (mut both, stop, name) =
            (Start::new(outcome.problem, instance), settings.replay_limit(), self.path.display());
        let is_known = |step| settings.checker.knows(step, stored.problem, instance.view());
        let is_usable = stored.proof.steps.iter().all(is_known);
        let merged = match both.add_result(&stored, &stop) {
            Ok(_) if !is_usable => None,
            Ok(_) if stored.evidence == Evidence::Certified && !adds_to(outcome, &stored) => {
                *outcome = stored;
                settings.warn(format_args!("{name} holds a better result, which is kept"));
                return Ok(());
            }
            Ok(_) if both.add_result(outcome, &stop).is_ok() => {
                Some(both.solve(&Settings::default().with_time_limit(Duration::ZERO))?.0)
            }
            Ok(_) | Err(Rejection::Abandoned | Rejection::TooLarge(_)) => None,
            Err(_) => return self.write(outcome, instance),
        };
        if let Some(mut merged) = merged.filter(|merged| !adds_to(&stored, merged) && !adds_to(outcome, merged)) {
            merged.elapsed = outcome.elapsed;
            *outcome = merged;
            settings.warn(format_args!("{name} held a better bound, which is kept"));
            return self.write(outcome, instance);
        }
        let mut names = (2u64..).map(|number| self.path.with_extension(format!("{number}.json")));
        let beside = Self::open(&names.find(|path| !path.exists()).unwrap_or_default())?;
        beside.write(outcome, instance)?;
        settings.warn(format_args!(
            "{name} is kept, since it states more than could be confirmed here; this result is in {}",
            beside.path.display()
        ));
        Ok(())
    }
}
