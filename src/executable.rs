//! How to start `certiopt` again, as a batch does for its workers and the demo for its steps.
//!
//! The command is usually its own executable. In the Python package it is an interpreter with some arguments.

use checker::error::{Error, Result};
use std::ffi::OsString;
use std::process::Command;
use std::sync::OnceLock;

static CURRENT: OnceLock<Program> = OnceLock::new();

/// An executable, and the arguments that come before those of `certiopt`.
#[derive(Clone)]
pub struct Program {
    pub executable: OsString,
    pub arguments: Vec<OsString>,
}

impl Program {
    /// The program that this process is.
    pub fn current() -> Result<Self> {
        let own = || match std::env::current_exe() {
            Ok(path) => Ok(Self { executable: path.into(), arguments: Vec::new() }),
            Err(error) => Err(Error::internal(format!("no path to this program: {error}"))),
        };
        CURRENT.get().cloned().map_or_else(own, Ok)
    }

    /// The program of these words, of which the first is the executable.
    pub fn of(words: Vec<OsString>) -> Self {
        let mut words = words.into_iter();
        Self { executable: words.next().unwrap_or_default(), arguments: words.collect() }
    }

    pub fn into_words(self) -> Vec<OsString> {
        [vec![self.executable], self.arguments].concat()
    }

    /// Says that this process was started so.
    pub fn make_current(self) {
        CURRENT.get_or_init(|| self);
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.executable);
        command.args(&self.arguments);
        command
    }
}
