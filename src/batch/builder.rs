//! Puts a plan together. Everything but the instances themselves is validated here, before any job runs.

use super::known::Known;
use super::orders::{Heuristic, Limits, Orders, Served};
use super::patterns::Patterns;
use super::plan::{Cluster, Given, Plan, Seeds, files};
use super::variants::Sweep;
use crate::audit::Subject;
use crate::family;
use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{Instance, ReadOptions};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// Instances of one family in a plan.
const SEEDS: u64 = 100_000_000;

/// A plan in the making, with a method or a field for each key of a plan's file.
///
/// Paths and commands are relative to the plan's folder.
pub struct PlanBuilder {
    /// The limits of each run and of each optimum.
    pub limits: Limits,
    /// How the instance files are read.
    pub options: ReadOptions,
    /// How jobs are submitted to Slurm.
    pub cluster: Cluster,
    /// A folder through which batches share their optima. What comes from there is verified first.
    pub optima: Option<PathBuf>,
    problem: Problem,
    folder: PathBuf,
    heuristics: Vec<Heuristic>,
    sweep: Sweep,
    known: Option<Known>,
    patterns: Vec<String>,
    given: Vec<Given>,
    families: Vec<Seeds>,
    inputs: Vec<PathBuf>,
    watched: Vec<PathBuf>,
    unwatched: Patterns,
}

impl PlanBuilder {
    /// An empty plan whose commands run in `folder`.
    pub fn new(problem: Problem, folder: &Path) -> Result<Self> {
        let unreadable = |error| Error::input(format!("the plan's folder cannot be read: {error}"));
        let folder = folder.canonicalize().map_err(unreadable)?;
        let (limits, options, cluster, optima, heuristics, sweep, known) = Default::default();
        let (patterns, given, families, inputs, watched, unwatched) = Default::default();
        Ok(Self {
            limits,
            options,
            cluster,
            optima,
            problem,
            folder,
            heuristics,
            sweep,
            known,
            patterns,
            given,
            families,
            inputs,
            watched,
            unwatched,
        })
    }

    /// Adds a built-in algorithm or a command.
    pub fn add_heuristic(&mut self, subject: Subject) -> Result<()> {
        self.enter(Heuristic::Plain(subject))
    }

    /// Adds solutions that were made elsewhere, with a pattern such as `runs/{instance}.{seed}.sol`.
    ///
    /// The `subject` gives their name and the claim.
    pub fn add_solutions(&mut self, subject: Subject, pattern: &str) -> Result<()> {
        self.enter(Heuristic::files(subject, pattern)?)
    }

    /// Adds a function of a host, under the name and with the claim of the `subject`.
    pub fn add_served(&mut self, subject: Subject, function: Served) -> Result<()> {
        let named = Subject::of_function(subject.problem, &subject.name);
        self.enter(Heuristic::Function(Subject { claim: subject.claim, ..named }, function))
    }

    fn enter(&mut self, heuristic: Heuristic) -> Result<()> {
        let Subject { name, problem, function, .. } = heuristic.subject();
        let cause = match () {
            _ if self.heuristics.iter().any(|own| own.subject().name == *name) => "names two algorithms".into(),
            _ if *problem != self.problem => format!("is for {problem}, and the plan for {}", self.problem),
            _ if function.is_some() => "is a function of this process; a batch needs it as a command".into(),
            _ => return heuristic.validate().map(|()| self.heuristics.push(heuristic)),
        };
        Err(Error::input(format!("{name:?} {cause}")))
    }

    /// Adds the instance in a file, or those that a pattern such as `graphs/*.col` matches.
    pub fn add_files(&mut self, given: &str) -> Result<()> {
        let escaped = |path: &Path| glob::Pattern::escape(&path.to_string_lossy());
        let pattern = match self.folder.join(given) {
            literal if literal.exists() => escaped(&literal),
            _ => Path::new(&escaped(&self.folder)).join(given).to_string_lossy().into(),
        };
        files(&pattern)?.next().ok_or_else(|| Error::input(format!("no file matches {given:?}")))?;
        self.patterns.push(pattern);
        Ok(())
    }

    /// Adds an instance in memory, with the file that it was read from. An error in its place becomes its rows.
    pub fn add_instance(&mut self, name: &str, instance: Result<Arc<Instance>>, file: Option<PathBuf>) {
        self.given.push(Given { name: name.into(), file, instance });
    }

    /// Adds the instances of a family for `count` seeds, from the `first` on.
    pub fn add_family(&mut self, family: &str, first: u64, count: u64) -> Result<()> {
        family::generate(family, first)?.view().expect(self.problem.kind(), self.problem.name())?;
        formats::limits::at_most(count, SEEDS, "seeds")?;
        self.families.push((family.into(), first..first.saturating_add(count)));
        Ok(())
    }

    /// Sets the time for one run of a heuristic, which is by default 60 seconds.
    pub fn set_time_limit(&mut self, limit: Duration) -> Result<()> {
        if limit.is_zero() {
            return Err(Error::input("a job needs more than 0 seconds"));
        }
        self.limits.time = Some(limit);
        Ok(())
    }

    /// Sets the seeds, for each of which a command with `{seed}` is run.
    pub fn set_seeds(&mut self, seeds: impl IntoIterator<Item = u64>) -> Result<()> {
        self.sweep.set_seeds(seeds.into_iter())
    }

    /// Adds a parameter, for each value of which a command with `{name}` is run.
    pub fn add_parameter(&mut self, name: &str, values: Vec<String>) -> Result<()> {
        self.sweep.add_parameter(name, values)
    }

    /// Says that published bounds are cited. That is refused for a problem which is not graded against one number.
    pub fn citations(&mut self) -> Result<&mut Known> {
        let empty = Known::new(self.problem)?;
        Ok(self.known.get_or_insert(empty))
    }

    /// Cites the bounds of a CSV file with the columns `instance`, `lower` and `upper`.
    pub fn cite_file(&mut self, path: &Path) -> Result<()> {
        let path = self.folder.join(path);
        self.citations()?.add_file(&path).map(|()| self.add_input(&path))
    }

    /// Names a file that the plan was made from, and that is therefore no part of its commands.
    pub fn add_input(&mut self, file: &Path) {
        self.inputs.push(self.folder.join(file));
    }

    /// Watches a further file or folder that the commands read.
    pub fn watch(&mut self, path: &Path) -> Result<()> {
        if !self.folder.join(path).exists() {
            return Err(Error::input(format!("there is no {} to watch", path.display())));
        }
        self.watched.push(path.into());
        Ok(())
    }

    /// Says that changes to the files of a pattern never matter.
    pub fn unwatch(&mut self, pattern: &str) -> Result<()> {
        self.unwatched.add(pattern)
    }

    /// The plan, if it has instances. Without heuristics, each instance gets one row with its optimum.
    pub fn build(mut self) -> Result<Plan> {
        if self.heuristics.is_empty() {
            self.add_heuristic(Subject::optimum(self.problem))?;
        }
        let Self { problem, folder, cluster, known, patterns, given, families, watched, unwatched, .. } = self;
        if patterns.is_empty() && given.is_empty() && families.iter().all(|(_, seeds)| seeds.is_empty()) {
            return Err(Error::input("there are no instances: the plan has neither instances nor families"));
        }
        let (mut options, mut inputs) = (self.options.for_problem(problem), self.inputs);
        options.network = options.network.map(|network| folder.join(network));
        inputs.extend(options.network.clone());
        let optima = self.optima.map(|optima| folder.join(optima));
        let ignore = options.ignore.clone();
        let orders = Orders { optima, ignore, ..Orders::new(self.heuristics, &self.sweep, folder, &self.limits)? };
        Ok(Plan { orders, cluster, known, problem, patterns, given, families, options, inputs, watched, unwatched })
    }
}
