//! What both binaries share: exit codes, printing that cannot panic, and the instance argument.

mod escape;
mod event;
pub mod instance_file;
#[cfg(feature = "solve")]
pub mod instance_parts;
mod seconds;

#[cfg(feature = "solve")]
pub use escape::indented;
pub use escape::{harmless, message, one_line};
pub use event::{Event, tell};
pub use instance_file::InstanceFile;
pub use seconds::{seconds, time_limit};

use checker::error::{Error, ErrorKind, Result};
use std::fmt::Display;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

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
    match writeln!(out, "{}", harmless(&text.to_string())).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot be written: {error}")).in_file("standard output"))
        }
        _ => Ok(()),
    }
}

/// Prints a line on standard error, if that can still be written.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{}", harmless(&text.to_string()));
}

/// Prints a warning on one line of standard error.
pub fn warn(text: impl Display) {
    note(format_args!("warning: {}", one_line(text)));
}

/// Runs a command, and turns its error or panic into a message and an exit code.
pub fn conclude(command: impl FnOnce() -> Result<Exit>) -> Exit {
    let outcome =
        catch_unwind(AssertUnwindSafe(command)).unwrap_or_else(|_| Err(Error::internal("the command panicked")));
    outcome.unwrap_or_else(|error| {
        let (label, exit) = match error.kind() {
            ErrorKind::Input => ("error", Exit::Usage),
            ErrorKind::Invalid => ("invalid", Exit::Failure),
            _ => ("internal error", Exit::Internal),
        };
        note(format_args!("{label}: {}", message(&error)));
        exit
    })
}
