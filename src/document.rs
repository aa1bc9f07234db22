//! A solution or a result, as a user hands it to a command.

use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{Instance, Outcome, Solution, display_name, read_text};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// A solution or a result, in memory or in a file. A command checks it before it relies on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Document {
    /// A file in any form that the command line reads, or `-` for standard input.
    File(PathBuf),
    /// The text of such a file.
    Text(String),
    /// A solution in memory.
    Solution(Box<Solution>),
    /// A result in memory.
    Result(Box<Outcome>),
}

impl From<Solution> for Document {
    fn from(solution: Solution) -> Self {
        Self::Solution(solution.into())
    }
}

impl From<Outcome> for Document {
    fn from(outcome: Outcome) -> Self {
        Self::Result(outcome.into())
    }
}

impl Document {
    /// Its file, if it is one.
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// Names its file in an error.
    pub(crate) fn blame(&self, error: Error) -> Error {
        self.path().into_iter().fold(error, |error, path| error.in_file(display_name(path)))
    }

    /// What its file holds, or would hold.
    pub fn text(&self, instance: &Instance) -> Result<Cow<'_, str>> {
        Ok(match self {
            Self::File(path) => read_text(path)?.into(),
            Self::Text(text) => text.into(),
            Self::Solution(solution) => solution.to_json(instance).into(),
            Self::Result(outcome) => outcome.to_json(instance).into(),
        })
    }

    /// The solution to `problem` that it is or holds, with warnings about what was assumed or skipped.
    pub fn solution(&self, problem: Problem, instance: &Instance) -> Result<(Solution, Vec<String>)> {
        match self {
            Self::Solution(solution) => Ok(((**solution).clone(), Vec::new())),
            _ => Solution::parse(&self.text(instance)?, problem, instance).map_err(|error| self.blame(error)),
        }
    }

    /// The result that it states.
    pub fn outcome(&self, instance: &Instance) -> Result<Outcome> {
        match self {
            Self::File(path) => Outcome::read(path, instance),
            Self::Result(outcome) => Ok((**outcome).clone()),
            _ => Outcome::from_json(&self.text(instance)?, instance),
        }
    }
}
