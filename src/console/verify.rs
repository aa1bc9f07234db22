//! `certiopt verify` for one result, which is also all of `certiopt-verify`.

use super::{Exit, InstanceFile, conclude, print};
use crate::error::{ErrorKind, Result};
use crate::outcome::Outcome;
use crate::verify::{Verification, verify};
use clap::Parser;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Replay a result's proof against your own instance file
#[derive(Parser)]
#[command(name = "certiopt-verify", version, after_help = "Example:\n  certiopt-verify graph.col result.json")]
struct Command {
    #[command(flatten)]
    instance: InstanceFile,
    /// The result file that `certiopt solve -o` wrote
    result: PathBuf,
    /// Print one JSON object
    #[arg(long, help_heading = None)]
    json: bool,
}

/// Verifies a result file and prints the verdict.
pub fn run(instance: &InstanceFile, result: &Path, as_json: bool) -> Result<Exit> {
    let instance = instance.read()?;
    let checked = match Outcome::read(result, &instance) {
        Ok(outcome) => {
            verify(&instance, &outcome).map(|verification| (outcome, verification)).map_err(|why| why.to_string())
        }
        Err(error) if error.kind() == ErrorKind::Invalid => Err(error.to_string()),
        Err(error) => return Err(error),
    };
    let (exit, verdict, message) = match checked {
        Ok((outcome, Verification::Certified)) => (Exit::Success, "accepted", outcome.to_string()),
        Ok((outcome, Verification::Unproved { gap })) => {
            (Exit::Open, "unproved", format!("{gap}\nThe rest holds of {outcome}"))
        }
        Err(reason) => (Exit::Failure, "rejected", reason),
    };
    let object = json!({"verdict": verdict, "accepted": exit == Exit::Success, "message": message});
    print(if as_json { object.to_string() } else { format!("{verdict}: {message}") })?;
    Ok(exit)
}

/// Runs the stand-alone checker's command line.
pub fn main() -> std::process::ExitCode {
    let command = Command::parse();
    (conclude(|| run(&command.instance, &command.result, command.json)) as u8).into()
}
