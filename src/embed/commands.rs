//! The two programs as a whole, and their smaller commands.

use super::host::{Document, choice, options};
use crate::algorithm::Algorithm;
use crate::cli::{self, run};
use crate::console;
use crate::executable::Program;
use crate::model::write::Format;
use crate::model::{self, Scope};
use checker::error::{Error, Result};
use checker::instance::Kind;
use checker::problem::Problem;
use clap::Parser;
use formats::Instance;
use std::ffi::OsString;

/// Runs `certiopt` with these `words`, and returns its exit code. The words in `program` start it again.
///
/// Unlike the other functions here, this one takes over the process. The caller must end that without destructors.
pub fn main(program: Vec<OsString>, words: Vec<OsString>) -> i32 {
    Program::of(program).make_current();
    console::conclude(|| cli::Command::parse_from(words).run()) as i32
}

/// The same for `certiopt-verify`.
pub fn verify_main(words: Vec<OsString>) -> i32 {
    let command = console::verify::Command::parse_from(words);
    console::conclude(|| command.run()) as i32
}

/// What `list --json` prints.
pub fn listing() -> String {
    cli::list::object().to_string()
}

/// The problem that an algorithm is meant for. Of the two that are called `first-fit`, that of bin packing.
pub fn problem_of(algorithm: &str) -> Result<&'static str> {
    Ok(Algorithm::named(algorithm, Kind::Calls)?.problem.name())
}

/// What `run` prints, with its options in `words`.
pub fn run(algorithm: &str, instance: &Instance, words: &[String]) -> Result<String> {
    let algorithm = Algorithm::named(algorithm, instance.view().kind())?;
    instance.view().expect(algorithm.kind(), algorithm.name)?;
    match algorithm.kind() {
        Kind::Graph => options::<run::fair::Options>(words)?.run(algorithm, instance),
        Kind::Shares => options::<run::periodic::Options>(words)?.run(algorithm, instance),
        Kind::Calls => options::<run::calls::Options>(words)?.run(algorithm, instance),
    }
}

/// The model for another solver, and a warning if that solver may get it wrong.
pub fn export(problem: &str, instance: &Instance, to: &str, timing: Option<&str>) -> Result<(String, Vec<String>)> {
    let (problem, to): (Problem, Format) = (problem.parse()?, choice("format", to)?);
    model::require_model(problem)?;
    if timing.is_some() && problem.kind() != Kind::Calls {
        return Err(Error::input(format!("timing is for calls, and {problem} has none")));
    }
    let scope = Scope { timing: timing.map(|name| choice("timing", name)).transpose()?, ..Scope::default() };
    let model = model::build(problem, instance, &scope)?.model;
    Ok((to.text(&model), Vec::from_iter(to.warning(&model))))
}

/// What `reshape` prints.
pub fn reshape(instance: &Instance, solution: &Document, to: &str) -> Result<String> {
    instance.view().expect(Kind::Shares, "reshape")?;
    let (solution, _) = solution.solution(Problem::PerfectMax, instance)?;
    options::<cli::reshape::Command>(&[format!("--to={to}"), "-".into(), "-".into()])?.reshape(&solution, instance)
}
