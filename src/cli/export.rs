//! `certiopt export`.

use super::output;
use super::problem_name::ProblemName;
use crate::command::Export;
use crate::console::{self, Exit, InstanceFile};
use crate::model::Timing;
use crate::model::write::Format;
use checker::error::Result;
use checker::problem::Problem;
use std::path::PathBuf;

/// Write the problem as an exact model for another solver
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt export makespan calls.json --to lp -o calls.lp")]
pub struct Command {
    /// The question to ask
    #[arg(value_parser = ProblemName)]
    problem: Problem,
    /// The format of the model
    #[arg(long, value_enum)]
    to: Format,
    /// Write the model here
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How calls are placed in time [default: grid where that is small]
    #[arg(long, value_enum)]
    timing: Option<Timing>,
    #[command(flatten)]
    instance: InstanceFile,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let export = Export::new(self.problem, self.to, self.timing)?;
        let instance = self.instance.read(self.problem)?;
        output::prepare(self.output.as_deref(), &self.instance.paths())?;
        let (model, warning) = self.instance.blame(export.run(&instance))?;
        warning.iter().for_each(console::warn);
        output::emit(self.output.as_deref(), &model)?;
        Ok(Exit::Success)
    }
}
