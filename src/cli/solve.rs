//! `certiopt solve`.

use super::limits::{self, Limits};
use super::{explain, output};
use crate::console::{self, Exit, InstanceFile};
use crate::solve::{Backend, ResultFile, Settings, Start, is_result, resume_with_ending};
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::statement::Status;
use formats::{display_name, read_text};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

/// Find the exact optimum, with a proof
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt solve fractional-chromatic graph.col -o result.json")]
pub struct Command {
    /// The question to ask
    #[arg(value_parser = limits::problem())]
    problem: Problem,
    /// Write the result with its proof here; the best so far is kept there during the search, and so is a better one that it holds
    #[arg(short, long, value_name = "RESULT")]
    output: Option<PathBuf>,
    /// Check a stored result and go on from both of its bounds, or start from a plain solution
    #[arg(long, value_name = "RESULT")]
    from: Option<PathBuf>,
    /// Print the result as JSON, without its proof
    #[arg(long)]
    json: bool,
    /// What searches for the optimum
    #[arg(long, value_enum, default_value_t)]
    backend: Backend,
    #[command(flatten)]
    instance: InstanceFile,
    #[command(flatten)]
    limits: Limits,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let began = Instant::now();
        let instance = self.instance.read()?;
        output::prepare(self.output.as_deref(), &self.instance.paths())?;
        self.instance.blame(self.problem.accepts(instance.view()))?;
        let to_file = self.output.as_deref().filter(|path| !output::is_standard(path));
        let (file, mut start) = (to_file.map(ResultFile::open).transpose()?, Start::new(self.problem, &instance));
        if let Some(path) = &self.from {
            self.take_up(path, &mut start, &self.limits.settings(began))?;
        }
        let mut settings = self.limits.settings(began).with_backend(self.backend);
        if let Some(file) = &file {
            settings = file.keeping(settings, console::warn);
        }
        let (mut outcome, ending) = self.instance.blame(resume_with_ending(start, &settings))?;
        // The answer is printed even if the file cannot be written.
        let saved = file.map(|file| file.conclude(&mut outcome, &instance, &self.limits.settings(began)));
        if self.output.is_some() && to_file.is_none() {
            console::print(outcome.to_json(&instance))?;
        } else {
            let text = if self.json {
                outcome.to_json_without_proof(&instance)
            } else {
                explain::outcome(&outcome, &instance, &self.limits)
            };
            // After a hangup there is no terminal to print on.
            let is_kept = saved.is_some() && settings.interrupt.load(Relaxed);
            console::print(text).or_else(|error| if is_kept { Ok(()) } else { Err(error) })?;
        }
        if outcome.status == Status::Open {
            console::note(ending);
        }
        saved.transpose()?.flatten().into_iter().for_each(|note| console::note(console::one_line(note)));
        Ok(if outcome.status == Status::Solved { Exit::Success } else { Exit::Open })
    }

    /// A result may be replaced by the one that goes on from it. A user's own solution may not.
    fn take_up(&self, path: &Path, start: &mut Start, settings: &Settings) -> Result<()> {
        if output::is_standard(path) && output::is_standard(&self.instance.path) {
            return Err(Error::input("the instance and --from cannot both be standard input"));
        }
        let text = read_text(path)?;
        if !is_result(&text) {
            output::prepare(self.output.as_deref(), &[path])?;
        }
        let warnings =
            start.add_text(&text, &settings.replay_limit()).map_err(|error| error.in_file(display_name(path)))?;
        warnings.iter().for_each(|warning| console::warn(format_args!("{}: {warning}", display_name(path))));
        Ok(())
    }
}
