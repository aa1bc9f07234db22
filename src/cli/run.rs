//! `certiopt run`.

use super::output;
use crate::algorithm::Algorithm;
use crate::command::Run;
use crate::console::{self, Exit, InstanceFile};
use checker::error::Result;
use std::path::PathBuf;

/// Run a built-in algorithm and print its solution as JSON
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt run greedy calls.json | certiopt check makespan calls.json -")]
pub struct Command {
    /// The algorithm; `certiopt list` shows them
    algorithm: String,
    /// Write the solution here
    #[arg(short, long, value_name = "SOLUTION")]
    output: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceFile,
    #[command(flatten)]
    options: Run,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let instance = self.instance.read(Algorithm::problem_of(&self.algorithm)?)?;
        output::prepare(self.output.as_deref(), &self.instance.paths())?;
        let ran = self.instance.blame(self.options.run(&self.algorithm, &instance))?;
        ran.note.iter().for_each(console::note);
        output::emit(self.output.as_deref(), &ran.json)?;
        Ok(Exit::Success)
    }
}
