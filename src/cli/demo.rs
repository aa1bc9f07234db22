//! `certiopt demo`.

use crate::console::{self, Exit};
use crate::executable::Program;
use checker::error::{Error, Result};

/// Solve, verify and grade one example of each domain, in a temporary folder
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt demo")]
pub struct Command {}

/// A title, and the family, problem and algorithm of its example.
const EXAMPLES: [[&str; 4]; 3] = [
    ["Fair service: how much time does a 5-cycle of conflicts need?", "cycle n=5", "fractional-chromatic", "dsatur"],
    ["Periodic schedules: the best tree for eight clients", "zipf n=8", "tree-max", "bin-max"],
    ["Calls: a chain on which list scheduling is slow", "chain-trap links=4", "makespan", "greedy"],
];

impl Command {
    pub fn run(self) -> Result<Exit> {
        let failed = |error: std::io::Error| Error::input(format!("the demo cannot run: {error}"));
        let (folder, program) = (tempfile::tempdir().map_err(failed)?, Program::current()?);
        for [title, family, problem, algorithm] in EXAMPLES {
            console::print(format_args!("\n# {title}"))?;
            for line in [
                format!("generate {family} -o instance.json"),
                format!("solve {problem} instance.json -o result.json"),
                "verify instance.json result.json".into(),
                format!("run {algorithm} instance.json -o solution.json"),
                format!("check {problem} instance.json solution.json --optimum result.json"),
            ] {
                console::print(format_args!("$ certiopt {line}"))?;
                let status = program.command().args(line.split(' ')).current_dir(folder.path()).status();
                if !status.map_err(failed)?.success() {
                    return Err(Error::internal(format!("`certiopt {line}` failed")));
                }
            }
        }
        Ok(Exit::Success)
    }
}
