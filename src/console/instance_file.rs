//! The `INSTANCE` argument of a command.

use super::{Event, one_line, tell};
use checker::error::Result;
use checker::problem::Problem;
use formats::{Instance, ReadOptions, Reading, display_name};
use std::path::PathBuf;

/// Tells the warnings of a reading, and what the file was read as if that format is not yet `told`.
pub(super) fn announce(reading: Reading, name: &str, told: &mut Vec<&'static str>, tell: &dyn Fn(Event)) -> Instance {
    let Reading { warnings, format, size, .. } = &reading;
    if !told.contains(format) {
        told.push(format);
        tell(Event::Note(&format!("read {} as {format}: {size}", one_line(name))));
    }
    warnings.iter().for_each(|warning| tell(Event::Warning(&format!("{name}: {warning}"))));
    reading.instance
}

/// The `INSTANCE` argument with its options.
#[derive(clap::Args)]
pub struct InstanceFile {
    /// The instance file, or - for standard input
    #[arg(value_name = "INSTANCE", help_heading = None)]
    pub path: PathBuf,
    #[command(flatten)]
    pub options: ReadOptions,
}

impl InstanceFile {
    /// Reads the kind of instance that the problem takes, or without one any kind.
    pub fn read(&self, problem: impl Into<Option<Problem>>) -> Result<Instance> {
        let reading = Reading::of_file(&self.path, &self.options.clone().for_problem(problem))?;
        Ok(announce(reading, &display_name(&self.path), &mut Vec::new(), &tell))
    }
}
