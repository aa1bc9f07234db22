//! `certiopt convert`.

use super::output;
use super::problem_name::ProblemName;
use crate::console::{Exit, InstanceFile};
use checker::error::Result;
use checker::problem::Problem;
use std::path::PathBuf;

/// Print an instance of any format as JSON
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt convert calls.csv --network backbone.gml -o calls.json")]
pub struct Command {
    /// Read the file as this problem does
    #[arg(long, value_parser = ProblemName, hide_possible_values = true)]
    problem: Option<Problem>,
    /// Write the instance here
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceFile,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        output::prepare(self.output.as_deref(), &self.instance.paths())?;
        output::emit(self.output.as_deref(), &self.instance.read(self.problem)?.to_json())?;
        Ok(Exit::Success)
    }
}
