//! `certiopt verify`.

use crate::batch::recheck;
use crate::console::{self, Exit, InstanceFile};
use crate::record::Folder;
use checker::error::Result;
use std::path::PathBuf;

/// Replay a result's proof against your own instance file, or check the whole folder of a batch or an audit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt verify graph.col result.json\n  certiopt verify results/")]
pub struct Command {
    #[command(flatten)]
    options: console::verify::Options,
    #[command(flatten)]
    instance: InstanceFile,
    /// The result file that `solve -o` wrote; none if INSTANCE is a folder
    #[arg(help_heading = None)]
    result: Option<PathBuf>,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        if let Some(result) = &self.result {
            return console::verify::run(&self.instance, result, &self.options);
        }
        let found = recheck(&Folder::open(console::verify::folder(&self.instance)?)?, &self.options.clock())?;
        console::print(if self.options.json { found.to_value().to_string() } else { found.to_string() })?;
        Ok(found.exit())
    }
}
