//! A built-in algorithm as the subject of an audit or a batch.

use crate::algorithm::Algorithm;
use crate::heuristic::calls::{Online, Rule};
use checker::error::{Error, Result};
use checker::instance::Kind;
use checker::problem::Problem;
use formats::{Instance, Solution};

/// A built-in algorithm. `NAME:batch` names what `run NAME --online batch` runs.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub algorithm: &'static Algorithm,
    in_batches: bool,
}

impl Builtin {
    /// The algorithm of this name, which must suit the problem's kind of instance.
    pub fn named(name: &str, problem: Problem) -> Result<Self> {
        let bare = name.strip_suffix(":batch");
        let algorithm = Algorithm::named(bare.unwrap_or(name), problem.kind())?;
        let is_other_set =
            algorithm.problem != problem && (problem.chooses_vertices() || algorithm.problem.chooses_vertices());
        if is_other_set || !algorithm.kind().is_like(problem.kind()) {
            return Err(Error::input(format!("{name} is an algorithm for {}, not for {problem}", algorithm.problem)));
        }
        if bare.is_some() && algorithm.kind() != Kind::Calls {
            return Err(Error::input(format!("{name}: only calls arrive in batches")));
        }
        Ok(Self { algorithm, in_batches: bare.is_some() })
    }

    /// Whether a call that arrives waits for the next batch.
    pub fn takes_batches(self) -> bool {
        self.in_batches || matches!(Rule::named(self.algorithm.name), Ok(Rule::SplitGreedy | Rule::Lsl))
    }

    pub fn run(self, instance: &Instance) -> Result<Solution> {
        if !self.in_batches {
            return self.algorithm.run(instance);
        }
        Rule::named(self.algorithm.name)?.run(instance.view().as_calls()?, Some(Online::Batch)).map(Into::into)
    }
}
