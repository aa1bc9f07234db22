//! A valid plan, and its instances.

use super::known::Known;
use super::orders::Orders;
use super::patterns::Patterns;
use crate::record::{MARK, Namer, digest};
use crate::{console, family};
use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{Instance, ReadOptions};
use itertools::Itertools;
use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// Instances of one family in a plan.
const SEEDS: u64 = 100_000_000;

/// A family with the seeds to draw from it.
pub type Seeds = (String, Range<u64>);

/// Validates `count` seeds of a family, from the `first` on.
pub fn seeds(problem: Problem, family: &str, first: u64, count: u64) -> Result<Seeds> {
    family::generate(family, first)?.view().expect(problem.kind(), problem.name())?;
    formats::limits::at_most(count, SEEDS, "seeds")?;
    Ok((family.into(), first..first.saturating_add(count)))
}

/// An instance in memory, or why it could not be read.
pub struct Given {
    pub name: String,
    /// Where it was read from.
    pub file: Option<PathBuf>,
    pub instance: Result<Arc<Instance>>,
}

/// The plan's table `[slurm]`.
#[derive(Default)]
pub struct Cluster {
    /// Passed to `sbatch`.
    pub options: Vec<String>,
    /// The most tasks in one array.
    pub tasks: Option<u64>,
    pub patience: Option<Duration>,
    pub file_delay: Option<Duration>,
}

pub struct Plan {
    pub(super) orders: Orders,
    pub(super) cluster: Cluster,
    pub(super) known: Option<Known>,
    pub(super) problem: Problem,
    /// Patterns, with the plan's folder before them.
    pub(super) patterns: Vec<String>,
    pub(super) given: Vec<Given>,
    pub(super) families: Vec<Seeds>,
    pub(super) options: ReadOptions,
    /// The files that the plan was read from.
    pub(super) inputs: Vec<PathBuf>,
    /// Further files and folders that its commands read, and those whose changes do not matter.
    pub(super) watched: Vec<PathBuf>,
    pub(super) unwatched: Patterns,
}

/// The files that a pattern matches, in order. What cannot be read is kept, so that it becomes a row with its error.
pub fn files(pattern: &str) -> Result<impl Iterator<Item = PathBuf> + use<>> {
    let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let paths =
        glob::glob_with(pattern, options).map_err(|error| Error::input(format!("a bad pattern: {}", error.msg)))?;
    Ok(paths.map(|path| path.unwrap_or_else(|error| error.path().into())).filter(|path| !path.is_dir()))
}

impl Plan {
    /// A plan that a program has put together, and whose subjects it has validated.
    pub fn of(
        problem: Problem,
        orders: Orders,
        given: Vec<Given>,
        families: Vec<Seeds>,
        known: Option<Known>,
    ) -> Result<Self> {
        if given.is_empty() && families.iter().all(|(_, seeds)| seeds.is_empty()) {
            return Err(Error::input("there are no instances"));
        }
        let (cluster, patterns, options, inputs, watched, unwatched) = Default::default();
        Ok(Self { orders, cluster, known, problem, patterns, given, families, options, inputs, watched, unwatched })
    }

    /// Names a file that the plan was made from, and that is therefore no part of its commands.
    pub fn add_input(&mut self, file: &Path) {
        self.inputs.extend(std::path::absolute(file));
    }

    /// Watches a further file or folder for the commands.
    pub fn watch(&mut self, path: &Path) -> Result<()> {
        if !self.orders.folder.join(path).exists() {
            return Err(Error::input(format!("there is no {} to watch", path.display())));
        }
        self.watched.push(path.into());
        Ok(())
    }

    /// Says that changes to the files of a pattern never matter.
    pub fn unwatch(&mut self, pattern: &str) -> Result<()> {
        self.unwatched.add(pattern)
    }

    /// Shares the optima through this folder, in place of any that the plan names.
    pub fn share_optima(&mut self, folder: &Path) -> Result<()> {
        let folder = std::path::absolute(folder).map_err(|error| Error::input(format!("the optima's folder: {error}")));
        folder.map(|folder| self.orders.optima = Some(folder))
    }

    /// Hands over each name with its file, and the instance or why it cannot be used. Files within `out` are left out.
    pub(super) fn each_instance(
        &self,
        out: &Path,
        mut take: impl FnMut(String, Option<&Path>, Result<Instance>) -> Result<()>,
    ) -> Result<()> {
        let accepted = |instance: Instance| self.problem.accepts(instance.view()).map(|()| instance);
        let folders = [out.join("store"), out.join("slurm")];
        let is_within = |path: &Path| {
            folders
                .iter()
                .chain(&self.orders.optima)
                .any(|own| path.starts_with(own) && !self.orders.folder.starts_with(own))
        };
        let is_ours = |path: &Path| is_within(path) || path == out.join(MARK);
        let mut seen = HashSet::new();
        let mut told = Vec::new();
        let matched: Vec<_> = self.patterns.iter().map(|pattern| files(pattern)).try_collect()?;
        let namer = Namer::new(&self.orders.folder, matched.into_iter().flatten());
        for pattern in &self.patterns {
            for path in files(pattern)?
                .filter(|path| !is_ours(path) && seen.insert(digest(path.as_os_str().as_encoded_bytes())))
            {
                let name = namer.name(&path);
                take(
                    name,
                    Some(&path),
                    console::instance_file::read_one_of_many(&path, &self.options, &mut told).and_then(accepted),
                )?;
            }
        }
        for Given { name, file, instance } in &self.given {
            take(name.clone(), file.as_deref(), instance.clone().map(Arc::unwrap_or_clone).and_then(accepted))?;
        }
        for (description, seeds) in &self.families {
            for seed in seeds.clone() {
                take(
                    format!("{description} --seed {seed}"),
                    None,
                    family::generate(description, seed).and_then(accepted),
                )?;
            }
        }
        Ok(())
    }
}
