//! `certiopt reshape`.

use super::output;
use crate::command::{Reshape, Shape};
use crate::console::{Exit, InstanceFile};
use crate::document::Document;
use crate::reshape;
use checker::error::{Error, Result};
use checker::problem::Problem;
use std::path::{Path, PathBuf};

/// Turn a schedule of one channel into a tree, periods with offsets, a cycle or a drawing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt run bin-max shares.json | certiopt reshape shares.json - --to drawing")]
pub struct Command {
    /// The form to print
    #[arg(long, value_name = "FORM")]
    to: Shape,
    /// The most lines of a drawing; subtrees that do not fit are summed up
    #[arg(long, value_name = "N", default_value_t = reshape::DRAWN_LINES as u16,
        value_parser = clap::value_parser!(u16).range(1..=10_000))]
    lines: u16,
    /// Write the output here
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceFile,
    /// The solution or result file, or - for standard input
    #[arg(value_name = "SOLUTION", help_heading = None)]
    solution: PathBuf,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        if self.instance.path == Path::new("-") && self.solution == Path::new("-") {
            return Err(Error::input("only one of the instance and the solution can come from standard input"));
        }
        let instance = self.instance.read(Problem::PerfectMax)?;
        output::prepare(self.output.as_deref(), &self.instance.paths())?;
        let reshape = Reshape { shape: self.to, lines: self.lines.into() };
        let text = self.instance.blame(reshape.run(&instance, &Document::File(self.solution)))?;
        output::emit(self.output.as_deref(), &text)?;
        Ok(Exit::Success)
    }
}
