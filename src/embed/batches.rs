//! `batch`, and the rows of a folder.

use super::host::{Host, choice, optional, request};
use crate::audit::Subject;
use crate::batch::{self, Given, Heuristic, Known, Options, Orders, Served, Sweep, job_seconds, seeds};
use crate::console::seconds;
use crate::executable::Program;
use crate::record::Folder;
use crate::size::bytes;
use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::Instance;
use itertools::Itertools;
use serde::Deserialize;
use serde_json::json;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Deserialize)]
struct PlanRequest {
    problem: String,
    entrants: Vec<Entrant>,
    families: Vec<Seeded>,
    limits: BTreeMap<String, String>,
    /// The file of each given instance that has one.
    files: Vec<Option<PathBuf>>,
    seeds: Option<Vec<u64>>,
    parameters: BTreeMap<String, Vec<String>>,
    known: Option<Published>,
    optima: Option<PathBuf>,
    /// The program that makes the request.
    script: Option<PathBuf>,
    watched: Vec<PathBuf>,
    unwatched: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Published {
    File(PathBuf),
    /// Each name with its lower and its upper bound, which may be empty.
    Bounds(Vec<[String; 3]>),
}

impl Published {
    fn read(self, problem: Problem) -> Result<Known> {
        let mut known = Known::new(problem)?;
        match self {
            Self::File(path) => known.add_file(&path),
            Self::Bounds(bounds) => bounds.iter().try_for_each(|[name, lower, upper]| known.add(name, lower, upper)),
        }?;
        Ok(known)
    }
}

/// A function, a command, a pattern of solution files, or else a built-in algorithm.
#[derive(Deserialize)]
struct Entrant {
    name: String,
    claim: Option<String>,
    function: Option<Served>,
    command: Option<String>,
    #[serde(default)]
    persistent: bool,
    pattern: Option<String>,
}

impl Entrant {
    fn heuristic(self, problem: Problem) -> Result<Heuristic> {
        let Self { name, claim, function, command, persistent, pattern } = self;
        let claim = optional("claim", &claim, str::parse)?;
        let heuristic = match (function, pattern) {
            (Some(function), _) => {
                Heuristic::Function(Subject { claim, ..Subject::of_function(problem, &name) }, function)
            }
            (None, Some(pattern)) => Heuristic::files(Subject { claim, ..Subject::new(problem, &name) }, &pattern)?,
            (None, None) => Heuristic::Plain(Subject { claim, command, persistent, ..Subject::new(problem, &name) }),
        };
        heuristic.validate().map(|()| heuristic)
    }
}

#[derive(Deserialize)]
struct Seeded {
    family: String,
    first_seed: u64,
    seeds: u64,
}

#[derive(Deserialize)]
struct RunRequest {
    jobs: Option<usize>,
    retry: bool,
    changes: Option<String>,
    dry_run: bool,
    slurm: Option<Vec<String>>,
}

/// A valid plan.
pub struct Plan(batch::Plan);

impl Plan {
    /// The plan in a TOML file, perhaps with another folder for shared optima.
    pub fn read(path: &Path, optima: Option<&Path>) -> Result<Self> {
        batch::Plan::read(path).and_then(|plan| Self::sharing(plan, optima))
    }

    fn sharing(mut plan: batch::Plan, optima: Option<&Path>) -> Result<Self> {
        optima.map_or(Ok(()), |folder| plan.share_optima(folder)).map(|()| Self(plan))
    }

    /// The plan of a request, for the present folder. Each `given` instance follows its name, or else why it is missing.
    pub fn of(json: &str, given: Vec<(String, Result<Arc<Instance>, String>)>) -> Result<Self> {
        let asked: PlanRequest = request(json)?;
        let problem = asked.problem.parse()?;
        if let Some(name) = asked.entrants.iter().map(|entrant| &entrant.name).duplicates().next() {
            return Err(Error::input(format!("{name:?} names two algorithms")));
        }
        let heuristics: Vec<_> = asked.entrants.into_iter().map(|own| own.heuristic(problem)).try_collect()?;
        if heuristics.is_empty() {
            return Err(Error::input("there are no heuristics"));
        }
        let mut sweep = Sweep::default();
        asked.seeds.map_or(Ok(()), |seeds| sweep.set_seeds(seeds.into_iter()))?;
        asked.parameters.into_iter().try_for_each(|(name, values)| sweep.add_parameter(&name, values))?;
        let size = |key| optional(key, &asked.limits.get(key).cloned(), bytes);
        let time = |key, read| optional(key, &asked.limits.get(key).cloned(), read);
        let limits = batch::Limits {
            time: time("time_limit", job_seconds)?,
            memory: size("memory_limit")?,
            output: size("output_limit")?,
            optimum_time: time("optimum_time_limit", seconds)?,
            optimum_memory: size("optimum_memory_limit")?,
        };
        let folder = std::env::current_dir().map_err(|error| Error::input(format!("the present folder: {error}")))?;
        let families = asked.families.iter().map(|own| seeds(problem, &own.family, own.first_seed, own.seeds));
        let entry = |((name, read), file): ((_, Result<_, String>), _)| Given {
            name,
            file,
            instance: read.map_err(Error::input),
        };
        let given = given.into_iter().zip(asked.files).map(entry).collect();
        let table = if let Some(Published::File(path)) = &asked.known { Some(path.clone()) } else { None };
        let known = asked.known.map(|known| known.read(problem)).transpose()?;
        let orders = Orders::new(heuristics, &sweep, folder, &limits)?;
        let mut plan = batch::Plan::of(problem, orders, given, families.try_collect()?, known)?;
        asked.script.iter().chain(&table).for_each(|file| plan.add_input(file));
        asked.watched.iter().try_for_each(|path| plan.watch(path))?;
        asked.unwatched.iter().try_for_each(|pattern| plan.unwatch(pattern))?;
        Self::sharing(plan, asked.optima.as_deref())
    }

    /// Runs or resumes the plan, with workers that the words in `program` start, or else makes a dry run.
    ///
    /// Returns the summary or the estimate, as JSON and for a person.
    pub fn run(&self, json: &str, program: Vec<OsString>, out: &Path, host: &Host) -> Result<[String; 2]> {
        let RunRequest { jobs, retry, changes, dry_run, slurm } = request(json)?;
        let changes = changes.map(|name| choice("value of changes", &name)).transpose()?;
        let state = Cell::new((0, None));
        let observe = |done, total| {
            state.set((done, total));
            host.pulse(|| json!({"done": done, "total": total}));
        };
        let warn = |text: &str| host.tell(&json!({"notes": [text], "done": state.get().0, "total": state.get().1}));
        let (program, interrupt) = (Program::of(program), &host.interrupt);
        let options =
            Options { jobs, slurm, retry, changes, interrupt, program, observer: Some(&observe), warn: &warn };
        if dry_run {
            let estimate = batch::estimate(&self.0, Some(out), &options)?;
            return Ok([estimate.to_value().to_string(), estimate.to_string()]);
        }
        let summary = batch::run(&self.0, out, &options)?;
        summary.contradictions().iter().for_each(|cause| warn(cause));
        Ok([summary.to_value().to_string(), summary.to_string()])
    }
}

/// The rows of a folder as JSON, and how many are missing.
pub fn rows(path: &Path) -> Result<(Vec<String>, u64)> {
    let folder = Folder::open(path)?;
    let rows: Vec<_> = folder.rows()?.map(|row| Ok(row?.to_json())).collect::<Result<_>>()?;
    let missing = folder.jobs().unwrap_or(0).saturating_sub(rows.len() as u64);
    Ok((rows, missing))
}
