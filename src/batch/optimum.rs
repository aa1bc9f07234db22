//! The optimum that the jobs of an instance are graded against: stored, taken from the shared folder, or solved.
//!
//! The name of a result tells how far it was searched, and a stored result never changes. A further search begins with
//! all that is there: open results, the checkpoint of a search that was killed, and the best solution of the rows.

use super::experiment::{Experiment, ROW_SUFFIX};
use super::orders::Orders;
use crate::record::{Row, RowStatus, Store, beside, digest, list, seal_name, unsealed};
use crate::solve::{ResultFile, Settings, Start};
use crate::storage;
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::statement::Status;
use checker::verify::Verification;
use formats::{Instance, Outcome, Solution};
use itertools::Itertools;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How far a result was searched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Checkpoint,
    /// Until a limit of so many microseconds or bytes.
    Open(u128, u64),
    Solved,
}

impl Reach {
    fn file(self, problem: Problem) -> String {
        match self {
            Self::Checkpoint => format!("{problem}.checkpoint.json"),
            Self::Open(time, memory) => format!("{problem}.open-{time}-{memory}.json"),
            Self::Solved => format!("{problem}.optimum.json"),
        }
    }

    fn of(file: &str) -> Option<(Problem, Self)> {
        let (problem, rest) = file.strip_suffix(".json")?.split_once('.')?;
        let reach = match rest {
            "checkpoint" => Self::Checkpoint,
            "optimum" => Self::Solved,
            _ => {
                let (time, memory) = rest.strip_prefix("open-")?.split_once('-')?;
                Self::Open(time.parse().ok()?, memory.parse().ok()?)
            }
        };
        Some((problem.parse().ok()?, reach))
    }

    /// Whether it is solved, or was left open under limits no smaller than the present ones.
    fn suffices(self, orders: &Orders) -> bool {
        match self {
            Self::Open(time, memory) => time >= orders.optimum_time.as_micros() && memory >= orders.optimum_memory,
            _ => self == Self::Solved,
        }
    }
}

/// Whether the file of this name holds a solved result.
pub fn is_solved(name: &str) -> bool {
    name.rsplit('/').next().and_then(Reach::of).is_some_and(|(_, reach)| reach == Reach::Solved)
}

/// Whether rows may name a file of this name as their optimum.
pub fn is_final_result(file: &str) -> bool {
    Reach::of(file).is_some_and(|(_, reach)| reach != Reach::Checkpoint)
}

/// The results for a problem in the subfolder of an instance, the furthest first.
fn results_in(folder: &Path, problem: Problem) -> Vec<Reach> {
    let found = list(folder).into_iter().filter_map(|file| Reach::of(&file)).filter(|own| own.0 == problem);
    found.map(|own| own.1).sorted().rev().collect()
}

/// Copies the results of an instance that the shared folder lacks.
pub fn share_all(store: &Store, orders: &Orders, instance: &str) -> Result<()> {
    let Some(shared) = orders.optima.as_ref().map(|optima| optima.join(instance)) else { return Ok(()) };
    let lacked = |file: &String| is_final_result(file) && !shared.join(file).exists();
    store.list(&beside(instance, "")).into_iter().filter(lacked).try_for_each(|file| {
        share(&shared, &file, &store.attempt(fs::read(store.root().join(beside(instance, &file))))?)
    })
}

fn share(folder: &Path, file: &str, content: &[u8]) -> Result<()> {
    fs::create_dir_all(folder).map_err(|error| storage::unwritable(folder, &error))?;
    storage::replace(&folder.join(file), content)
}

/// Why a job could not be graded.
pub enum Obstacle {
    /// The folder cannot be used, which says nothing about the job.
    Folder(Error),
    Job(Error),
}

impl Obstacle {
    pub fn into_error(self) -> Error {
        let (Self::Folder(error) | Self::Job(error)) = self;
        error
    }
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Job(error)
    }
}

impl Experiment<'_> {
    fn own_folder(&self) -> PathBuf {
        self.store.root().join(beside(&self.instance, ""))
    }

    fn shared_folder(&self) -> Option<PathBuf> {
        self.orders.optima.as_ref().map(|optima| optima.join(&self.instance))
    }

    /// The name of a stored result that the present limits could not improve on.
    pub fn stored_optimum(&self) -> Option<String> {
        let (problem, own) = (self.subject().problem, self.own_folder());
        // The folder has files for every job, so it is listed only where it must be.
        let solved = own.join(Reach::Solved.file(problem)).exists().then_some(Reach::Solved);
        let reach =
            solved.or_else(|| results_in(&own, problem).into_iter().find(|reach| reach.suffices(self.orders)))?;
        Some(beside(&self.instance, &reach.file(problem)))
    }

    /// Whether a search would begin by replaying proofs.
    pub fn has_earlier_results(&self) -> bool {
        let mut folders = self.shared_folder().into_iter().chain([self.own_folder()]);
        folders.any(|folder| !results_in(&folder, self.subject().problem).is_empty())
    }

    /// The optimum after its name. The caller holds the instance's lock, unless it knows a `stored` one.
    pub fn optimum(
        &self,
        stored: Option<String>,
        instance: &Instance,
        settings: &Settings,
        warnings: &mut Vec<String>,
    ) -> Result<(String, Outcome), Obstacle> {
        match stored.or_else(|| self.stored_optimum()) {
            Some(name) => self.read(name, instance),
            None => self.keep(self.search(instance, settings, warnings)?, instance, warnings),
        }
    }

    /// Stores a solved result as the optimum, unless there is one.
    pub fn keep_solved(
        &self,
        outcome: Outcome,
        instance: &Instance,
        warnings: &mut Vec<String>,
    ) -> Result<(String, Outcome), Obstacle> {
        self.keep((Reach::Solved, outcome, true), instance, warnings)
    }

    fn read(&self, name: String, instance: &Instance) -> Result<(String, Outcome), Obstacle> {
        Outcome::read(self.store.root().join(&name), instance).map(|outcome| (name, outcome)).map_err(Obstacle::Folder)
    }

    fn keep(
        &self,
        (reach, outcome, is_new): (Reach, Outcome, bool),
        instance: &Instance,
        warnings: &mut Vec<String>,
    ) -> Result<(String, Outcome), Obstacle> {
        let (file, text) = (reach.file(outcome.problem), outcome.to_json(instance));
        let name = beside(&self.instance, &file);
        // Without locks another worker may have been faster, and its rows name its result.
        if !self.store.put_first(&name, &text).map_err(Obstacle::Folder)? {
            return self.read(name, instance);
        }
        self.store.put(seal_name(&name), digest(&text)).map_err(Obstacle::Folder)?;
        let _ = self.store.remove(&beside(&self.instance, &Reach::Checkpoint.file(outcome.problem)));
        if let Some(Err(error)) = self.shared_folder().filter(|_| is_new).map(|to| share(&to, &file, text.as_bytes())) {
            warnings.push(format!("an optimum is not shared: {error}"));
        }
        Ok((name, outcome))
    }

    /// The result with its reach, and whether it is new to the shared folder.
    fn search(
        &self,
        instance: &Instance,
        settings: &Settings,
        warnings: &mut Vec<String>,
    ) -> Result<(Reach, Outcome, bool), Obstacle> {
        let (problem, own) = (self.subject().problem, self.own_folder());
        let (mut start, earlier) = (Start::new(problem, instance), results_in(&own, problem));
        // Gives the result if it is certified and the present limits could not improve on it.
        let mut take_up = |folder: &Path, reach: Reach| {
            let path = folder.join(reach.file(problem));
            let checked =
                Outcome::read(&path, instance).and_then(|outcome| match start.add_result(&outcome, &|| false) {
                    Ok(verification) => Ok(Some(outcome).filter(|_| verification == Verification::Certified)),
                    Err(rejection) => Err(Error::invalid(rejection.to_string()).in_file(path.display())),
                });
            let outcome = checked.map_err(|error| warnings.push(format!("a result is not used: {error}"))).ok()??;
            let is_as_named = (outcome.status == Status::Solved) == (reach == Reach::Solved);
            (is_as_named && reach.suffices(self.orders)).then_some((reach, outcome))
        };
        let shared = self
            .shared_folder()
            .and_then(|folder| results_in(&folder, problem).into_iter().find_map(|reach| take_up(&folder, reach)));
        let (time, memory) = (self.orders.optimum_time, self.orders.optimum_memory);
        let (open, time) = match shared {
            Some((reach, outcome)) if reach == Reach::Solved || earlier.is_empty() => {
                return Ok((reach, outcome, false));
            }
            Some((reach, _)) => (reach, Duration::ZERO),
            None => (Reach::Open(time.as_micros(), memory), time),
        };
        earlier.iter().for_each(|&reach| _ = take_up(&own, reach));
        if let Some(solution) = earlier.first().and_then(|_| self.best_solution(instance)) {
            // A bare vector of frequencies is valid in a row, and is no schedule to start from.
            let _ = start.add_solution(solution);
        }
        let checkpoint = ResultFile::open(&own.join(Reach::Checkpoint.file(problem))).map_err(Obstacle::Folder)?;
        let outcome = start.solve(&checkpoint.keeping(settings.clone().with_time_limit(time)))?.0;
        Ok((if outcome.status == Status::Solved { Reach::Solved } else { open }, outcome, true))
    }

    /// The best solution among the instance's rows, whose bounds have counted it.
    fn best_solution(&self, instance: &Instance) -> Option<Solution> {
        let (problem, own) = (self.subject().problem, self.own_folder());
        let rows = list(&own).into_iter().filter(|file| file.ends_with(ROW_SUFFIX));
        let rows = rows.filter_map(|file| unsealed::<Row>(&fs::read(own.join(file)).ok()?));
        let valid =
            rows.filter(|row| row.problem == problem && problem != Problem::MaxMin && row.status == RowStatus::Valid);
        let valued = valid.filter_map(|row| Some((row.value?.finite()?.clone(), row.files.solution?)));
        let (_, name) =
            valued.reduce(
                |best, own| if problem.sense_on(instance.view()).is_better(&own.0, &best.0) { own } else { best },
            )?;
        Solution::from_output(&fs::read(self.store.root().join(name)).ok()?, problem, instance, formats::Origin::Stored)
            .ok()
            .map(|own| own.0)
    }
}
