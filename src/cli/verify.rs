//! `certiopt verify`.

use crate::console::{Exit, InstanceFile};
use crate::review::Review;
use crate::verifier;
use checker::error::Result;
use std::path::PathBuf;

/// Replay a result's proof against your own instance file, or check the whole folder of a batch or an audit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt verify graph.col result.json\n  certiopt verify results/")]
pub struct Command {
    #[command(flatten)]
    options: verifier::Options,
    #[command(flatten)]
    instance: InstanceFile,
    /// The result file that `solve -o` wrote; none if INSTANCE is a folder
    #[arg(help_heading = None)]
    result: Option<PathBuf>,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        if let Some(result) = &self.result {
            return verifier::run(&self.instance, result, &self.options);
        }
        self.options.print(&Review::of_folder(verifier::folder(&self.instance)?, None, &self.options.clock())?)
    }
}
