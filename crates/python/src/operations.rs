//! The commands on one instance, and small services.

use crate::arguments::{Given, Keywords, choice, optional};
use crate::errors::{Rejected, abandonable, accepted, detached, guarded};
use crate::handles::{Instance, Outcome};
use crate::watch::Watch;
use certiopt::{
    Check, Document, Error, ErrorKind, Export, Folder, ProofFormat, Reshape, Review, Run, Solve, catalogue, host,
    parse_number,
};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;

#[pyfunction]
pub fn run_command(py: Python, program: Vec<OsString>, words: Vec<OsString>) -> i32 {
    py.detach(|| host::main(program, words))
}

#[pyfunction]
pub fn run_verifier(py: Python, words: Vec<OsString>) -> i32 {
    py.detach(|| host::verify_main(words))
}

#[pyfunction]
pub fn listing() -> String {
    catalogue::json()
}

#[pyfunction]
pub fn problem_of(algorithm: &str) -> PyResult<Option<&'static str>> {
    guarded(|| Ok(host::problem_of(algorithm)?.map(|problem| problem.name())))
}

#[pyfunction]
pub fn problem_in(result: Given) -> Option<&'static str> {
    Document::from(result).problem().map(|problem| problem.name())
}

#[pyfunction]
pub fn save(py: Python, path: PathBuf, text: &str) -> PyResult<()> {
    detached(py, || host::replace(&path, format!("{text}\n").as_bytes()))
}

#[pyfunction]
pub fn names_of(files: Vec<PathBuf>) -> Vec<String> {
    host::names_of(&files)
}

#[pyfunction]
pub fn without_paths(text: &str) -> String {
    host::without_paths(text)
}

#[pyfunction]
pub fn state_of(path: PathBuf) -> String {
    host::state_of(&path)
}

#[pyfunction]
pub fn solve(
    py: Python,
    problem: &str,
    instance: Instance,
    methods: (String, String),
    start: Option<Given>,
    out: Option<PathBuf>,
    watch: &Watch,
) -> PyResult<Outcome> {
    let (backend, checker) = methods;
    let solved = detached(py, || {
        let mut solve = Solve::new(problem.parse()?);
        (solve.start, solve.output) = (start.map(Into::into), out);
        let settings = watch.settings.clone().with_backend(choice("backend", &backend)?);
        let settings = settings.with_checker(choice("checker", &checker)?);
        solve.run(&instance.0, &settings).map_err(|error| match error.kind() {
            ErrorKind::Invalid => Error::input(format!("the start is not valid: {error}")),
            _ => error,
        })
    })?;
    // An exception would cost the caller the result, which can still be saved elsewhere.
    solved.saved.unwrap_or_else(|error| watch.warn(&error.to_string()));
    Ok(Outcome { outcome: solved.outcome, instance })
}

#[pyfunction]
pub fn save_result(py: Python, path: PathBuf, result: &Outcome, watch: &Watch) -> PyResult<()> {
    detached(py, || certiopt::save_result(&result.outcome, &result.instance.0, &path, &watch.settings))
}

#[pyfunction]
pub fn verify(py: Python, instance: Instance, result: Given, watch: &Watch) -> PyResult<Option<Outcome>> {
    let review = detached(py, || Review::of_result(&instance.0, &result.into(), &watch.clock()))?;
    Ok(accepted(review)?.outcome.map(|outcome| Outcome { outcome, instance }))
}

/// The arguments of `check` in `python/certiopt/_check.py`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct CheckRequest {
    problem: String,
    claim: Option<String>,
    optimum: Option<Given>,
    algorithm: Option<String>,
    alpha: Option<String>,
    ignore: Vec<String>,
}

/// Returns the verdict as JSON and for a person.
#[pyfunction]
pub fn check(
    py: Python,
    request: CheckRequest,
    instance: Instance,
    solution: Given,
    watch: &Watch,
) -> PyResult<[String; 2]> {
    detached(py, || {
        let mut check = Check::new(request.problem.parse()?);
        (check.optimum, check.algorithm) = (request.optimum.map(Into::into), request.algorithm);
        check.claim = optional("claim", &request.claim, str::parse)?;
        check.ignore = request.ignore;
        check.alpha = optional("alpha", &request.alpha, parse_number)?;
        match check.run(&instance.0, &solution.into(), &watch.settings) {
            Err(error) if error.kind() == ErrorKind::Invalid => Ok(Err(Rejected::new_err(error.to_string()))),
            checked => checked.map(|checked| Ok([checked.to_json(), checked.verdict.to_string()])),
        }
    })?
}

/// Returns the solution as JSON, and perhaps a note for a person.
#[pyfunction]
pub fn run(py: Python, algorithm: String, instance: Instance, options: Keywords) -> PyResult<(String, Option<String>)> {
    abandonable(py, move || options.read::<Run>()?.run(&algorithm, &instance.0).map(|ran| (ran.json, ran.note)))
}

#[pyfunction]
pub fn export(
    py: Python,
    problem: &str,
    instance: Instance,
    to: &str,
    timing: Option<&str>,
) -> PyResult<(String, Option<String>)> {
    detached(py, || {
        let timing = timing.map(|name| choice("timing", name)).transpose()?;
        Export::new(problem.parse()?, choice("format", to)?, timing)?.run(&instance.0)
    })
}

/// Returns the files that were written.
#[pyfunction]
pub fn export_proof(
    py: Python,
    instance: Instance,
    result: Given,
    to: String,
    prefix: PathBuf,
) -> PyResult<Vec<PathBuf>> {
    abandonable(py, move || {
        let format: ProofFormat = choice("format", &to)?;
        let texts = certiopt::export_proof(&instance.0, &result.into(), format)?;
        let save = |(path, text): (PathBuf, String)| host::replace(&path, text.as_bytes()).map(|()| path);
        format.paths(&prefix).into_iter().zip(texts).map(save).collect()
    })
}

#[pyfunction]
pub fn reshape(py: Python, instance: Instance, solution: Given, to: String) -> PyResult<String> {
    abandonable(py, move || Reshape::new(choice("form", &to)?).run(&instance.0, &solution.into()))
}

/// The rows of a folder as JSON, and how many are missing.
#[pyfunction]
pub fn rows(py: Python, path: PathBuf) -> PyResult<(Vec<String>, u64)> {
    abandonable(py, move || {
        let folder = Folder::open(&path)?;
        let rows: Vec<_> = folder.rows()?.map(|row| Ok(row?.to_json())).collect::<Result<_, Error>>()?;
        let missing = folder.jobs().unwrap_or(0).saturating_sub(rows.len() as u64);
        Ok((rows, missing))
    })
}
