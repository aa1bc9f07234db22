//! The `certiopt` command, one file per subcommand.

mod audit;
mod batch;
mod check;
mod completions;
mod convert;
mod demo;
mod explain;
mod export;
mod export_proof;
mod generate;
mod instance_file;
mod limits;
mod list;
mod output;
mod problem_name;
mod progress;
mod report;
mod reshape;
mod run;
mod solve;
mod verify;

use crate::console::{self, Exit};
use checker::error::Result;
use clap::Parser;

macro_rules! subcommands {
    ($($variant:ident $module:ident)*) => {
        /// Exact optima with proofs, and grading of scheduling heuristics against them
        #[derive(Parser)]
        #[command(name = "certiopt", version)]
        #[command(after_help = "Example:\n  certiopt generate cycle n=5 | certiopt solve fractional-chromatic -")]
        pub enum Command { $($variant(Box<$module::Command>),)* }

        impl Command {
            pub fn run(self) -> Result<Exit> {
                match self { $(Self::$variant(command) => command.run(),)* }
            }
        }
    };
}

subcommands! {
    Solve solve
    Verify verify
    Run run
    Check check
    Generate generate
    Export export
    ExportProof export_proof
    Audit audit
    Batch batch
    Report report
    Convert convert
    Reshape reshape
    List list
    Demo demo
    Completions completions
}

/// Runs the command line of `certiopt`, and ends the process.
pub fn main() -> ! {
    let exit = console::conclude(|| Command::parse().run());
    // A native solver may still be winding down on another thread, and must not see its statics destroyed.
    // SAFETY: `_exit` has no preconditions, and all output is flushed as it is written.
    unsafe { libc::_exit(exit as i32) }
}
