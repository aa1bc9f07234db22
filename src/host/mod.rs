//! For a program that offers certiopt in another language, as the Python package does.
//!
//! Such a program calls the same commands as any other. Here is what it needs besides: a way to run the user's functions
//! in audits and batches, also on unknown sizes, and the two programs themselves.

mod instances;

pub use crate::audit::{Function, Manner, Noticed, Traced};
pub use crate::batch::{Served, state_of};
pub use crate::console::{seconds, time_limit};
pub use crate::process::Fault;
pub use crate::record::without_paths;
pub use crate::report::pdf;
pub use crate::size::bytes;
pub use crate::storage::replace;
pub use crate::trace::{Form, Tracer, Unfollowed};
pub use instances::{capacity, edges, kind, kind_of, machines, packing, parse, plain_graph, read_each, weights};

use crate::algorithm::Algorithm;
use crate::executable::Program;
use crate::record::Namer;
use crate::{cli, console, verifier};
use checker::error::Result;
use checker::problem::Problem;
use clap::Parser;
use std::ffi::OsString;
use std::path::PathBuf;

/// Runs `certiopt` with these `words`, and returns its exit code. The words in `program` start it again.
///
/// It takes over the process and its signals. The caller must then end the process without running destructors.
pub fn main(program: Vec<OsString>, words: Vec<OsString>) -> i32 {
    Program::of(program).make_current();
    console::conclude(|| cli::Command::parse_from(words).run()) as i32
}

/// The same for `certiopt-verify`.
pub fn verify_main(words: Vec<OsString>) -> i32 {
    let command = verifier::Command::parse_from(words);
    console::conclude(|| command.run()) as i32
}

/// The problem that an algorithm is meant for, unless its name has two.
pub fn problem_of(algorithm: &str) -> Result<Option<Problem>> {
    Algorithm::problem_of(algorithm)
}

/// What rows call these files.
pub fn names_of(files: &[PathBuf]) -> Vec<String> {
    let namer = Namer::here(files.iter());
    files.iter().map(|file| namer.name(file)).collect()
}
