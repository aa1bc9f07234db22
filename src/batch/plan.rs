//! A valid plan, and its instances.

use super::known::Known;
use super::orders::Orders;
use super::patterns::Patterns;
use crate::console::Event;
use crate::console::instance_parts::each_instance;
use crate::family;
use crate::record::{MARK, Namer, digest};
use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{Instance, ReadOptions};
use itertools::Itertools;
use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// A family with the seeds to draw from it.
pub type Seeds = (String, Range<u64>);

/// An instance in memory, or why it could not be read.
pub struct Given {
    pub name: String,
    /// Where it was read from.
    pub file: Option<PathBuf>,
    pub instance: Result<Arc<Instance>>,
}

/// The table `[slurm]` of a plan.
#[derive(Default)]
#[non_exhaustive]
pub struct Cluster {
    /// Passed to `sbatch`.
    pub options: Vec<String>,
    /// The most tasks in one array.
    pub tasks: Option<u64>,
    /// How long Slurm may fail to answer before the run gives up.
    pub patience: Option<Duration>,
    /// How long the files of a finished task may take to appear on this node.
    pub file_delay: Option<Duration>,
}

/// Which heuristics a batch runs on which instances. It is read from a file, or made with a [`PlanBuilder`](crate::PlanBuilder).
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
    /// Shares the optima through this folder, in place of any that the plan names.
    pub fn share_optima(&mut self, folder: &Path) -> Result<()> {
        let folder = std::path::absolute(folder).map_err(|error| Error::input(format!("the optima's folder: {error}")));
        folder.map(|folder| self.orders.optima = Some(folder))
    }

    /// Hands over each name with its file, and the instance or why it cannot be used. Files within `out` are left out.
    pub(super) fn each_instance(
        &self,
        out: &Path,
        tell: &dyn Fn(Event),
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
                for part in each_instance(&path, namer.name(&path), &self.options, &mut told, tell) {
                    take(part.name, part.is_whole_file.then_some(&path), part.instance.and_then(accepted))?;
                }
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
