//! `certiopt solve`.

use super::limits::{self, Limits};
use super::problem_name::ProblemName;
use super::{explain, output};
use crate::command::{Solve, Solved};
use crate::console::{self, Exit, InstanceFile};
use crate::document::Document;
use crate::engine::Checker;
use crate::solve::Backend;
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::statement::Status;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

/// Find the exact optimum, with a proof
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt solve fractional-chromatic graph.col -o result.json")]
pub struct Command {
    /// The question to ask
    #[arg(value_parser = ProblemName)]
    problem: Problem,
    /// Write the result with its proof here; the best so far is kept there during the search, and so is a better one that it holds
    #[arg(short, long, value_name = "RESULT")]
    output: Option<PathBuf>,
    /// Check a stored result and go on from both of its bounds, or start from a plain solution
    #[arg(long, value_name = "RESULT")]
    from: Option<PathBuf>,
    /// Print the result as JSON, without its proof
    #[arg(long)]
    json: bool,
    /// What searches for the optimum
    #[arg(long, value_enum, default_value_t)]
    backend: Backend,
    /// Use only the proof rules that this checker knows
    #[arg(long, value_enum, default_value_t)]
    checker: Checker,
    #[command(flatten)]
    instance: InstanceFile,
    #[command(flatten)]
    limits: Limits,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let began = Instant::now();
        if self.from.as_deref().is_some_and(output::is_standard) && output::is_standard(&self.instance.path) {
            return Err(Error::input("the instance and --from cannot both be standard input"));
        }
        let instance = self.instance.read(self.problem)?;
        output::prepare(self.output.as_deref(), &self.instance.paths())?;
        let output = self.output.clone().filter(|path| !output::is_standard(path));
        let solve = Solve { problem: self.problem, start: self.from.map(Document::File), output };
        let settings = self.limits.settings(began).with_backend(self.backend).with_checker(self.checker);
        let solved = solve.run(&instance, &settings);
        let Solved { outcome, ending, saved } = self.instance.blame(solved)?;
        let text = match (&self.output, &solve.output) {
            (Some(_), None) => outcome.to_json(&instance),
            _ if self.json => outcome.to_json_without_proof(&instance),
            _ => explain::outcome(&outcome, &instance, &self.limits),
        };
        // After a hangup there is no terminal to print on.
        let is_kept = solve.output.is_some() && limits::interrupt().load(Relaxed);
        console::print(text).or_else(|error| if is_kept { Ok(()) } else { Err(error) })?;
        if outcome.status == Status::Open {
            console::note(ending);
        }
        saved.map(|()| if outcome.status == Status::Solved { Exit::Success } else { Exit::Open })
    }
}
