//! The `INSTANCE` argument of a command.

use super::{note, one_line, warn};
use checker::error::Result;
use formats::{Instance, ReadOptions, Reading, display_name};
use std::path::{Path, PathBuf};

/// Reads an instance, and prints its warnings and what it was read as.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    read_one_of_many(path, options, &mut Vec::new())
}

/// The same, but tells what a file was read as only if its format is not among those `told` already.
pub fn read_one_of_many(path: &Path, options: &ReadOptions, told: &mut Vec<&'static str>) -> Result<Instance> {
    reading(path, options, told).map(|reading| reading.instance)
}

/// The same, with all that is known of the file.
pub fn reading(path: &Path, options: &ReadOptions, told: &mut Vec<&'static str>) -> Result<Reading> {
    let reading = Reading::of_file(path, options)?;
    let Reading { warnings, format, size, .. } = &reading;
    if !told.contains(format) {
        told.push(format);
        note(format_args!("read {} as {format}: {size}", one_line(display_name(path))));
    }
    for warning in warnings {
        warn(format_args!("{}: {warning}", display_name(path)));
    }
    Ok(reading)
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
    pub fn read(&self) -> Result<Instance> {
        read_instance(&self.path, &self.options)
    }
}
