//! `solve`, with a start and a file for the result.

use crate::document::Document;
use crate::solve::{Ending, ResultFile, Settings, Start, is_result};
use crate::storage;
use checker::error::Result;
use checker::problem::Problem;
use formats::{Instance, Outcome};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A solve that may go on from an earlier one, and keeps its best result in a file.
///
/// ```
/// use certiopt::{Problem, Settings, Solve, Status, generate, solve};
/// use std::time::Duration;
///
/// let graph = generate("cycle n=7", 0)?;
/// let first = solve(Problem::Chromatic, &graph, &Settings::default().with_time_limit(Duration::ZERO))?;
/// let mut rest = Solve::new(Problem::Chromatic);
/// rest.start = Some(first.into());
/// assert_eq!(rest.run(&graph, &Settings::default())?.outcome.status, Status::Solved);
/// # Ok::<(), certiopt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solve {
    /// The question.
    pub problem: Problem,
    /// A valid solution, or a result, which is checked and whose bounds both stay.
    pub start: Option<Document>,
    /// The file for the best result so far, and at last the final one. Better bounds that it holds already stay.
    pub output: Option<PathBuf>,
}

/// How a [`Solve`] has ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The result.
    pub outcome: Outcome,
    /// Why the result is open, if it is.
    pub ending: Ending,
    /// Whether the final result could be written. A failure does not cost the result.
    pub saved: Result<()>,
}

impl Solve {
    /// A solve from scratch, without a file.
    pub fn new(problem: Problem) -> Self {
        Self { problem, start: None, output: None }
    }

    /// Solves. The time limit includes the check of the start.
    pub fn run(&self, instance: &Instance, settings: &Settings) -> Result<Solved> {
        let began = Instant::now();
        self.problem.accepts(instance.view())?;
        let file = self.output.as_deref().map(ResultFile::open).transpose()?;
        let mut start = Start::new(self.problem, instance);
        if let Some(given) = &self.start {
            self.take_up(given, &mut start, instance, settings)?;
        }
        let left = || settings.clone().since(began);
        let (mut outcome, ending) = start.solve(&file.iter().fold(left(), |left, file| file.keeping(left)))?;
        let saved = file.map_or(Ok(()), |file| file.conclude(&mut outcome, instance, &left()));
        Ok(Solved { outcome, ending, saved })
    }

    /// A result may be replaced by the one that goes on from it. A user's own solution may not.
    fn take_up(&self, given: &Document, start: &mut Start, instance: &Instance, settings: &Settings) -> Result<()> {
        let text = given.text(instance)?;
        if let (Some(output), Some(own), false) = (&self.output, given.path(), is_result(&text)) {
            storage::require_apart(output, &[own])?;
        }
        let warnings = start.add_text(&text, &settings.replay_limit()).map_err(|error| given.blame(error))?;
        settings.warn_of(given.path(), &warnings);
        Ok(())
    }
}

/// Writes a result, unless the file holds a better one. The listener of the `settings` is told if it does.
pub fn save_result(outcome: &Outcome, instance: &Instance, path: &Path, settings: &Settings) -> Result<()> {
    ResultFile::open(path)?.conclude(&mut outcome.clone(), instance, &settings.clone().with_time_limit(Duration::ZERO))
}
