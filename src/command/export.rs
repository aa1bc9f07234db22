//! `export`.

use crate::model::write::Format;
use crate::model::{self, Scope, Timing};
use checker::error::{Error, Result};
use checker::instance::Kind;
use checker::problem::Problem;
use formats::Instance;

/// A problem as an exact model for another solver.
#[derive(Clone, Copy, Debug)]
pub struct Export {
    problem: Problem,
    format: Format,
    timing: Option<Timing>,
}

impl Export {
    /// Refuses a problem that has no model. By default, calls are placed on a grid where that is small.
    pub fn new(problem: Problem, format: Format, timing: Option<Timing>) -> Result<Self> {
        model::require_model(problem)?;
        if timing.is_some() && !problem.kind().is_like(Kind::Calls) {
            return Err(Error::input(format!("timing is for calls, and {problem} has none")));
        }
        Ok(Self { problem, format, timing })
    }

    /// The model's file, and a warning if a solver with floats may get it wrong.
    pub fn run(&self, instance: &Instance) -> Result<(String, Option<String>)> {
        let model = model::build(self.problem, instance, &Scope { timing: self.timing, ..Scope::default() })?.model;
        Ok((self.format.text(&model), self.format.warning(&model)))
    }
}
