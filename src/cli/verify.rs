//! `certiopt verify`.

use crate::console::{self, Exit, InstanceFile};
use crate::error::Result;
use std::path::PathBuf;

/// Replay a result's proof against your own instance file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt verify graph.col result.json")]
pub struct Command {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    instance: InstanceFile,
    /// The result file that `solve -o` wrote
    #[arg(help_heading = None)]
    result: PathBuf,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        console::verify::run(&self.instance, &self.result, self.json)
    }
}
