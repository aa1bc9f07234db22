//! The plan of a batch, and its run.

use crate::arguments::{Heuristic, choice, optional};
use crate::errors::detached;
use crate::handles::Instance;
use crate::watch::Watch;
use certiopt::host::{Served, bytes, seconds};
use certiopt::{Batch, Error, PlanBuilder};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// An instance, or why its file could not be read.
#[derive(FromPyObject)]
enum Entry {
    Read(Instance),
    Unreadable(String),
}

/// The arguments of [`Served::new`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Function {
    line: String,
    greeting: String,
    fingerprint: String,
    takes_seed: bool,
    arguments: BTreeMap<String, BTreeMap<String, String>>,
}

#[derive(FromPyObject)]
enum Published {
    File(PathBuf),
    /// Each name with its lower and its upper bound, which may be empty.
    Bounds(Vec<[String; 3]>),
}

/// The arguments of `batch` in `python/certiopt/_batch.py`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    problem: String,
    heuristics: Vec<(Heuristic, Option<Function>)>,
    solutions: Vec<(Heuristic, String)>,
    instances: Vec<(String, Entry, Option<PathBuf>)>,
    /// Each with its first seed and the number of seeds.
    families: Vec<(String, u64, u64)>,
    limits: BTreeMap<String, String>,
    seeds: Option<Vec<u64>>,
    parameters: BTreeMap<String, Vec<String>>,
    known: Option<Published>,
    optima: Option<PathBuf>,
    /// The program that makes the request.
    script: Option<PathBuf>,
    watched: Vec<PathBuf>,
    unwatched: Vec<String>,
    ignore: Vec<String>,
}

impl Request {
    fn plan(self) -> Result<certiopt::Plan, Error> {
        let problem = self.problem.parse()?;
        let mut plan = PlanBuilder::new(problem, Path::new("."))?;
        for (heuristic, function) in self.heuristics {
            let subject = heuristic.subject(problem)?;
            match function {
                Some(Function { line, greeting, fingerprint, takes_seed, arguments }) => {
                    plan.add_served(subject, Served::new(line, greeting, fingerprint, takes_seed, arguments))
                }
                None => plan.add_heuristic(subject),
            }?;
        }
        self.solutions.iter().try_for_each(|(own, pattern)| plan.add_solutions(own.subject(problem)?, pattern))?;
        for (name, entry, file) in self.instances {
            let instance = match entry {
                Entry::Read(instance) => Ok(instance.0),
                Entry::Unreadable(why) => Err(Error::input(why)),
            };
            plan.add_instance(&name, instance, file);
        }
        self.families.iter().try_for_each(|(family, first, count)| plan.add_family(family, *first, *count))?;
        self.seeds.map_or(Ok(()), |seeds| plan.set_seeds(seeds))?;
        self.parameters.into_iter().try_for_each(|(name, values)| plan.add_parameter(&name, values))?;
        let size = |key| optional(key, &self.limits.get(key).cloned(), bytes);
        let time = |key| optional(key, &self.limits.get(key).cloned(), seconds);
        time("time_limit")?.map_or(Ok(()), |limit| plan.set_time_limit(limit))?;
        (plan.limits.memory, plan.limits.output) = (size("memory_limit")?, size("output_limit")?);
        plan.limits.optimum_time = time("optimum_time_limit")?;
        plan.limits.optimum_memory = size("optimum_memory_limit")?;
        match self.known {
            Some(Published::File(path)) => plan.cite_file(&path)?,
            Some(Published::Bounds(bounds)) => {
                let known = plan.citations()?;
                bounds.iter().try_for_each(|[name, lower, upper]| known.add(name, lower, upper))?;
            }
            None => {}
        }
        (plan.optima, plan.options.ignore) = (self.optima, self.ignore);
        self.script.iter().for_each(|file| plan.add_input(file));
        self.watched.iter().try_for_each(|path| plan.watch(path))?;
        self.unwatched.iter().try_for_each(|pattern| plan.unwatch(pattern))?;
        plan.build()
    }
}

/// The fields of [`Batch`], and whether to make a dry run.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    jobs: Option<usize>,
    slurm: Option<Vec<String>>,
    retry: bool,
    changes: Option<String>,
    program: Vec<OsString>,
    dry_run: bool,
}

#[pyclass(frozen, module = "certiopt._native")]
pub struct Plan(certiopt::Plan);

#[pymethods]
impl Plan {
    #[staticmethod]
    fn read(py: Python, path: PathBuf, optima: Option<PathBuf>) -> PyResult<Self> {
        detached(py, || {
            let mut plan = certiopt::Plan::read(&path)?;
            optima.map_or(Ok(()), |folder| plan.share_optima(&folder)).map(|()| Self(plan))
        })
    }

    #[staticmethod]
    fn of(py: Python, request: Request) -> PyResult<Self> {
        detached(py, || request.plan()).map(Self)
    }

    /// Returns the summary or the estimate, as JSON and for a person.
    fn run(&self, py: Python, options: Options, out: PathBuf, watch: &Watch) -> PyResult<[String; 2]> {
        detached(py, || {
            let mut batch = Batch::default();
            (batch.jobs, batch.slurm, batch.retry) = (options.jobs, options.slurm, options.retry);
            batch.changes = options.changes.map(|name| choice("value of changes", &name)).transpose()?;
            batch.program = options.program;
            if options.dry_run {
                let estimate = batch.estimate(&self.0, Some(&out), &watch.settings)?;
                return Ok([estimate.to_json(), estimate.to_string()]);
            }
            let summary = batch.run(&self.0, &out, &watch.settings)?;
            summary.contradictions().iter().for_each(|cause| watch.warn(cause));
            Ok([summary.to_json(), summary.to_string()])
        })
    }
}
