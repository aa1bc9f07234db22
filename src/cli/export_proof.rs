//! `certiopt export-proof`.

use super::output;
use crate::console::{self, Exit, InstanceFile};
use crate::document::Document;
use crate::storage;
use crate::translation::{ProofFormat, export_proof};
use checker::error::Result;
use std::path::PathBuf;

/// Write the proof of a result for another checker
#[derive(clap::Args)]
#[command(after_help = "Examples:
  certiopt export-proof model.mps result.json --to vipr -o model
  certiopt export-proof graph.col result.json --to veripb -o graph")]
pub struct Command {
    #[command(flatten)]
    instance: InstanceFile,
    /// The result file that `solve -o` wrote
    #[arg(help_heading = None)]
    result: PathBuf,
    /// The format of the proof
    #[arg(long, value_enum, help_heading = None)]
    to: ProofFormat,
    /// The name of the files, without their suffixes
    #[arg(short, long, value_name = "PREFIX", help_heading = None)]
    output: PathBuf,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let (paths, result) = (self.to.paths(&self.output), Document::File(self.result.clone()));
        let inputs = [&self.instance.paths()[..], &[&self.result]].concat();
        paths.iter().try_for_each(|path| output::prepare(Some(path), &inputs))?;
        let instance = self.instance.read(result.problem())?;
        for (path, text) in paths.iter().zip(export_proof(&instance, &result, self.to)?) {
            storage::replace(path, text.as_bytes())?;
            console::note(format_args!("wrote {}", path.display()));
        }
        Ok(Exit::Success)
    }
}
