//! A solution or a result, as a user hands it to a command.

use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{Instance, Origin, Outcome, Solution, display_name, read_text};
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

    /// The problem that it states, if it is a result that can be looked into beforehand.
    pub fn problem(&self) -> Option<Problem> {
        match self {
            Self::File(path) => Outcome::problem_in(&path.is_file().then(|| read_text(path).ok())??),
            Self::Text(text) => Outcome::problem_in(text),
            Self::Solution(_) => None,
            Self::Result(outcome) => Some(outcome.problem),
        }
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

    /// The solution to `problem` that it is or holds, with warnings about what was assumed or skipped. The columns
    /// in `ignore` do not matter.
    pub fn solution(
        &self,
        problem: Problem,
        instance: &Instance,
        ignore: &[String],
    ) -> Result<(Solution, Vec<String>)> {
        match self {
            Self::Solution(solution) => Ok(((**solution).clone(), Vec::new())),
            _ => Solution::interpret(&self.text(instance)?, Some(problem), instance, Origin::New(ignore))
                .map_err(|error| self.blame(error)),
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
