//! The program `certiopt-verify`, and what `certiopt verify` shares with it.

use crate::console::{Exit, InstanceFile, conclude, print, seconds, time_limit};
use crate::document::Document;
use crate::review::Review;
use checker::error::{Error, Result};
use clap::Parser;
use formats::certificate::Certificate;
use formats::{Outcome, display_name, read_text};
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
    json: bool,
    /// Give up on a proof after this long, since checking one can take as long as a search
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Options {
    /// Tells whether a check that begins now is out of time.
    pub fn clock(&self) -> impl Fn() -> bool + use<> {
        time_limit(self.time_limit)
    }

    pub fn print(&self, review: &Review) -> Result<Exit> {
        print(if self.json { review.to_json() } else { review.to_string() }).map(|()| review.acceptance.exit())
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
        let certificate = Certificate::read(folder)?;
        let mut review = Review::of_certificate(folder, &certificate, &self.options.clock(), &mut |_, _| ())?;
        review.message +=
            "\nThis is of the certificate alone. `certiopt verify` also checks the audit's rows and verdict.";
        self.options.print(&review)
    }
}

/// Verifies a result file and prints the verdict.
pub fn run(instance: &InstanceFile, result: &Path, options: &Options) -> Result<Exit> {
    let is_late = options.clock();
    // The result says what kind of instance the file holds. It may be standard input, so it is read once.
    let text = read_text(result)?;
    let instance = instance.read(Outcome::problem_in(&text))?;
    let review = Review::of_result(&instance, &Document::Text(text), &is_late);
    options.print(&review.map_err(|error| error.in_file(display_name(result)))?)
}

/// Runs the command line of `certiopt-verify`.
pub fn main() -> std::process::ExitCode {
    let command = Command::parse();
    (conclude(|| command.run()) as u8).into()
}
