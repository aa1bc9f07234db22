//! What both binaries share: exit codes, printing that cannot panic, and the instance argument.

mod units;
pub mod verify;

pub use units::{bytes, seconds};

use crate::error::{Error, ErrorKind, Result};
use crate::format::{ReadOptions, display_name};
use crate::instance::Instance;
use std::fmt::Display;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Solved, valid, or accepted.
    Success = 0,
    /// Invalid, violated, or rejected.
    Failure = 1,
    /// Bad usage or unreadable input.
    Usage = 2,
    /// The bounds leave the question open.
    Open = 3,
    Internal = 4,
}

/// Prints a line on standard output. A reader that has gone away is no error.
pub fn print(text: impl Display) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot be written: {error}")).in_file("standard output"))
        }
        _ => Ok(()),
    }
}

/// Prints a line on standard error, if that can still be written.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Runs a command, and turns its error or panic into a message and an exit code.
pub fn conclude(command: impl FnOnce() -> Result<Exit>) -> Exit {
    let outcome =
        catch_unwind(AssertUnwindSafe(command)).unwrap_or_else(|_| Err(Error::internal("the command panicked")));
    outcome.unwrap_or_else(|error| {
        let (label, exit) = match error.kind() {
            ErrorKind::Input => ("error", Exit::Usage),
            ErrorKind::Invalid => ("invalid", Exit::Failure),
            ErrorKind::Internal => ("internal error", Exit::Internal),
        };
        note(format_args!("{label}: {error}"));
        exit
    })
}

/// Reads an instance and prints its warnings.
pub fn read_instance(path: &Path, options: &ReadOptions) -> Result<Instance> {
    let (instance, warnings) = Instance::read(path, options)?;
    for warning in warnings {
        note(format_args!("warning: {}: {warning}", display_name(path)));
    }
    Ok(instance)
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

    /// The files that [`Self::read`] reads.
    pub fn paths(&self) -> Vec<&Path> {
        [self.path.as_path()].into_iter().chain(self.options.network.as_deref()).collect()
    }

    /// Names this file in an error about its content.
    pub fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.in_file(display_name(&self.path)))
    }
}
