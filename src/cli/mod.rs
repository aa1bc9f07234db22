//! The `certiopt` command, one file per subcommand.

mod convert;
mod generate;
mod output;
mod reshape;
mod run;

use crate::console;
use clap::Parser;

/// Exact optima with proofs, and grading of scheduling heuristics against them
#[derive(Parser)]
#[command(
    name = "certiopt",
    version,
    after_help = "Example:\n  certiopt generate cycle n=5 | certiopt solve fractional-chromatic -"
)]
enum Command {
    Run(run::Command),
    Generate(generate::Command),
    Convert(convert::Command),
    Reshape(reshape::Command),
}

/// Runs the command line and ends the process.
pub fn main() -> ! {
    let command = Command::parse();
    let exit = console::conclude(|| match command {
        Command::Run(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Reshape(command) => command.run(),
    });
    // A native solver may still be winding down on another thread, and must not see its statics destroyed.
    // SAFETY: `_exit` has no preconditions, and all output is flushed as it is written.
    unsafe { libc::_exit(exit as i32) }
}
