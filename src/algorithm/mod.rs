//! The table of built-in algorithms, by the names that users give them.
//!
//! The algorithms themselves are in `heuristic`, which the solvers use. Two of them need an optimum, so they and this
//! table stand above `solve`.

mod calls;
mod colouring;
pub mod fair;
mod independent_sets;
mod machines;
mod packing;
mod periodic;

use checker::error::{Error, Result};
use checker::instance::{Calls, Graph, Jobs, Kind, Packing, Shares};
use checker::problem::Problem;
use checker::solution::{CallSchedule, GraphSchedule, PeriodicSchedule, Schedule};
use formats::{Instance, Solution};

/// One row of the table that `run`, `list`, `audit` and `batch` read.
pub struct Algorithm {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The problem that its output is meant for.
    pub problem: Problem,
    pub summary: &'static str,
    pub runner: Runner,
}

/// An algorithm with its default options.
pub enum Runner {
    Graph(fn(&Graph) -> Result<GraphSchedule>),
    Shares(fn(&Shares) -> Result<PeriodicSchedule>),
    Calls(fn(&Calls) -> Result<CallSchedule>),
    Packing(fn(&Packing) -> Result<Schedule>),
    Jobs(fn(&Jobs) -> Result<CallSchedule>),
}

impl Algorithm {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [
            fair::ALGORITHMS,
            colouring::ALGORITHMS,
            independent_sets::ALGORITHMS,
            periodic::ALGORITHMS,
            calls::ALGORITHMS,
            packing::ALGORITHMS,
            machines::ALGORITHMS,
        ]
        .into_iter()
        .flatten()
    }

    /// The algorithm of this name. `first-fit` names two, and then the one for this `kind` of instance is meant.
    pub fn named(name: &str, kind: Kind) -> Result<&'static Self> {
        let named = Self::all().filter(|algorithm| algorithm.name == name || algorithm.aliases.contains(&name));
        let found = named.min_by_key(|algorithm| !algorithm.kind().is_like(kind));
        found.ok_or_else(|| Error::unknown("algorithm", name, Self::all().map(|algorithm| algorithm.name)))
    }

    /// The problem that the algorithm of this name is meant for, unless the name has two.
    pub fn problem_of(name: &str) -> Result<Option<Problem>> {
        let [first, second] = [Kind::Graph, Kind::Packing].map(|kind| Self::named(name, kind).map(|own| own.problem));
        Ok(Some(first?).filter(|&own| second.is_ok_and(|other| other == own)))
    }

    pub fn kind(&self) -> Kind {
        self.problem.kind()
    }

    pub fn run(&self, instance: &Instance) -> Result<Solution> {
        match (&self.runner, instance) {
            (Runner::Graph(run), Instance::Graph(graph)) => run(graph).map(Into::into),
            (Runner::Shares(run), Instance::Shares(shares)) => run(shares).map(Into::into),
            (Runner::Calls(run), Instance::Calls(_) | Instance::Packing(_)) => {
                run(instance.view().as_calls()?).map(Into::into)
            }
            (Runner::Jobs(run), Instance::Jobs(jobs)) => run(jobs).map(Into::into),
            (Runner::Packing(run), Instance::Packing(packing)) => run(packing).map(Into::into),
            (Runner::Packing(run), Instance::Calls(calls)) => {
                calls.require_packing()?;
                run(&calls.to_packing()?).map(Into::into)
            }
            _ => Err(instance.view().mismatch(self.kind(), self.name)),
        }
    }
}

/// Runs the built-in algorithm of this name, as `certiopt run` does.
pub fn run(algorithm: &str, instance: &Instance) -> Result<Solution> {
    Algorithm::named(algorithm, instance.view().kind())?.run(instance)
}
