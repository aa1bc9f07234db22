//! `certiopt list`.

use crate::command::catalogue;
use crate::console::{self, Exit};
use checker::error::Result;

/// List the problems, the algorithms with their guarantees, and the families
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt list --json")]
pub struct Command {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        console::print(if self.json { catalogue::json() } else { catalogue::text() })?;
        Ok(Exit::Success)
    }
}
