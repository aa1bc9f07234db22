//! `certiopt verify` for one result, and `certiopt-verify`, which also takes the certificate of a class.

use super::{Exit, InstanceFile, certificate, conclude, one_line, print, seconds, time_limit};
use checker::error::{Error, ErrorKind, Result};
use checker::verify::{Rejection, Verification};
use clap::Parser;
use formats::certificate::Certificate;
use formats::{Outcome, display_name, verify_until};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Replay a result's proof against your own instance file, or the certificate of a class in an audit's folder
#[derive(Parser)]
#[command(
    name = "certiopt-verify",
    version,
    after_help = "Example:\n  certiopt-verify graph.col result.json\n  certiopt-verify proof/"
)]
pub struct Command {
    #[command(flatten)]
    instance: InstanceFile,
    /// The result file that `certiopt solve -o` wrote; none if INSTANCE is a folder
    #[arg(help_heading = None)]
    result: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = None)]
#[group(skip)]
pub struct Options {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Give up on a proof after this long, since checking one can take as long as a search
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Options {
    /// Tells whether a check that begins now is out of time.
    pub fn clock(&self) -> impl Fn() -> bool + use<> {
        time_limit(self.time_limit)
    }

    fn print(&self, exit: Exit, message: &str) -> Result<Exit> {
        let verdict = verdict(exit);
        let object = json!({"verdict": verdict, "accepted": exit == Exit::Success, "message": message});
        print(if self.json { object.to_string() } else { format!("{verdict}: {message}") }).map(|()| exit)
    }
}

pub fn verdict(exit: Exit) -> &'static str {
    match exit {
        Exit::Success => "accepted",
        Exit::Open => "unproved",
        _ => "rejected",
    }
}

/// Requires that an INSTANCE without a RESULT is a folder.
pub fn folder(instance: &InstanceFile) -> Result<&Path> {
    let refusal = || Error::input("is no folder, so a RESULT must follow it").in_file(display_name(&instance.path));
    Some(instance.path.as_path()).filter(|path| path.is_dir()).ok_or_else(refusal)
}

impl Command {
    pub fn run(&self) -> Result<Exit> {
        if let Some(result) = &self.result {
            return run(&self.instance, result, &self.options);
        }
        let folder = folder(&self.instance)?;
        if !Certificate::is_in(folder) {
            let cause = "holds no certificate of a class; `certiopt verify` checks the rows of a folder";
            return Err(Error::input(cause).in_file(folder.display()));
        }
        let (exit, message) =
            certificate::judge(folder, &Certificate::read(folder)?, &self.options.clock(), &mut |_, _| ())?;
        self.options.print(exit, &message)
    }
}

/// Verifies a result file and prints the verdict.
pub fn run(instance: &InstanceFile, result: &Path, options: &Options) -> Result<Exit> {
    let is_late = options.clock();
    let instance = instance.read()?;
    let (exit, message) = match Outcome::read(result, &instance) {
        Err(error) if error.kind() == ErrorKind::Invalid => (Exit::Failure, super::message(&error)),
        Err(error) => return Err(error),
        Ok(outcome) => match verify_until(&instance, &outcome, &is_late) {
            Ok(Verification::Certified) => (Exit::Success, outcome.to_string()),
            Ok(Verification::Unproved { gap }) => {
                (Exit::Open, format!("{}\nThe rest holds of {outcome}", one_line(gap)))
            }
            Err(Rejection::Abandoned) => (Exit::Open, "the time limit ended the check".into()),
            Err(limit @ Rejection::TooLarge(_)) => {
                return Err(Error::input(limit.to_string()).in_file(display_name(result)));
            }
            Err(rejection) => (Exit::Failure, one_line(&rejection) + hint(&rejection, &outcome)),
        },
    };
    options.print(exit, &message)
}

/// What an honest sender may have done to get this rejection.
fn hint(rejection: &Rejection, outcome: &Outcome) -> &'static str {
    match rejection {
        Rejection::False(_) => {
            "\nA proof names vertices, items and calls by position, so your file must give them in the sender's order."
        }
        Rejection::Unsupported(_) if outcome.proof.steps.is_empty() => {
            "\nThe file has no proof. `solve -o` writes one, and `solve --json` does not."
        }
        _ => "",
    }
}

/// Runs the stand-alone checker's command line.
pub fn main() -> std::process::ExitCode {
    let command = Command::parse();
    (conclude(|| command.run()) as u8).into()
}
