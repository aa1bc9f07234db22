//! One function for each of `certiopt::embed`.

use crate::errors::{abandonable, accepted, detached, guarded};
use crate::function::PythonFunction;
use crate::handles::{Instance, Outcome};
use crate::watch::Watch;
use certiopt::Error;
use certiopt::embed::{self, Document, Function};
use pyo3::prelude::*;
use std::ffi::{OsString, c_ulong};
use std::path::PathBuf;
use std::sync::Arc;

/// The text of a solution or a result, or with `true` the path of its file.
#[derive(FromPyObject)]
pub struct Given(OsString, bool);

impl From<Given> for Document {
    fn from(Given(text, is_path): Given) -> Self {
        if is_path { Self::File(text.into()) } else { Self::Text(text.to_string_lossy().into()) }
    }
}

#[pyfunction]
pub fn run_command(py: Python, program: Vec<OsString>, words: Vec<OsString>) -> i32 {
    py.detach(|| embed::main(program, words))
}

#[pyfunction]
pub fn run_verifier(py: Python, words: Vec<OsString>) -> i32 {
    py.detach(|| embed::verify_main(words))
}

#[pyfunction]
pub fn listing() -> String {
    embed::listing()
}

#[pyfunction]
pub fn problem_of(algorithm: &str) -> PyResult<&'static str> {
    guarded(|| embed::problem_of(algorithm))
}

#[pyfunction]
pub fn save(py: Python, path: PathBuf, text: &str) -> PyResult<()> {
    detached(py, || embed::save(&path, format!("{text}\n").as_bytes()))
}

#[pyfunction]
pub fn save_pdf(py: Python, path: PathBuf, svg: &str) -> PyResult<()> {
    detached(py, || embed::save(&path, &embed::pdf(svg)?))
}

#[pyfunction]
pub fn solve(
    py: Python,
    request: &str,
    instance: Instance,
    start: Option<Given>,
    out: Option<PathBuf>,
    watch: &Watch,
) -> PyResult<Outcome> {
    let start = start.map(Into::into);
    let outcome = detached(py, || embed::solve(request, &instance.0, start.as_ref(), out.as_deref(), &watch.host))?;
    Ok(Outcome { outcome, instance })
}

#[pyfunction]
pub fn save_result(py: Python, path: PathBuf, result: &Outcome) -> PyResult<Option<String>> {
    detached(py, || embed::save_result(&result.outcome, &result.instance.0, &path))
}

#[pyfunction]
pub fn verify(
    py: Python,
    instance: Instance,
    result: Given,
    time_limit: Option<String>,
    watch: &Watch,
) -> PyResult<Outcome> {
    let checked = detached(py, || embed::verify(&instance.0, &result.into(), &time_limit, &watch.host))?;
    Ok(Outcome { outcome: accepted(checked)?, instance })
}

/// A user's function, with Python's number for the calling thread.
type Adapter = Option<(Py<PyAny>, c_ulong)>;

/// Does work that may call the user's function.
fn with_function<T: Send>(
    py: Python,
    adapter: Adapter,
    watch: &Watch,
    work: impl FnOnce(Option<Arc<dyn Function>>) -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| match adapter.map(|(adapter, thread)| PythonFunction::new(adapter, thread, watch)) {
        Some(function) => function.guard(|| guarded(|| work(Some(function.clone())))),
        None => guarded(|| work(None)),
    })
}

#[pyfunction]
pub fn verify_folder(
    py: Python,
    path: PathBuf,
    function: Adapter,
    time_limit: Option<String>,
    watch: &Watch,
) -> PyResult<String> {
    let work = |function: Option<Arc<_>>| embed::verify_folder(&path, function.as_deref(), &time_limit, &watch.host);
    accepted(with_function(py, function, watch, work)?)
}

#[pyfunction]
pub fn names_of(files: Vec<PathBuf>) -> Vec<String> {
    embed::names_of(&files)
}

#[pyfunction]
pub fn without_paths(text: &str) -> String {
    embed::without_paths(text)
}

#[pyfunction]
pub fn state_of(path: PathBuf) -> String {
    embed::state_of(&path)
}

#[pyfunction]
pub fn check(
    py: Python,
    request: &str,
    instance: Instance,
    solution: Given,
    optimum: Option<Given>,
    watch: &Watch,
) -> PyResult<[String; 2]> {
    let (solution, optimum) = (solution.into(), optimum.map(Into::into));
    accepted(detached(py, || embed::check(request, &instance.0, &solution, optimum.as_ref(), &watch.host))?)
}

#[pyfunction]
pub fn run(py: Python, algorithm: String, instance: Instance, words: Vec<String>) -> PyResult<String> {
    abandonable(py, move || embed::run(&algorithm, &instance.0, &words))
}

#[pyfunction]
pub fn export(
    py: Python,
    problem: &str,
    instance: Instance,
    to: &str,
    timing: Option<&str>,
) -> PyResult<(String, Vec<String>)> {
    detached(py, || embed::export(problem, &instance.0, to, timing))
}

#[pyfunction]
pub fn reshape(py: Python, instance: Instance, solution: Given, to: String) -> PyResult<String> {
    abandonable(py, move || embed::reshape(&instance.0, &solution.into(), &to))
}

#[pyfunction]
pub fn report(
    py: Python,
    request: &str,
    name: &str,
    instance: Instance,
    given: Vec<(String, Given)>,
    watch: &Watch,
) -> PyResult<String> {
    let given: Vec<_> = given.into_iter().map(|(title, own)| (title, own.into())).collect();
    detached(py, || embed::report(request, name, &instance.0, &given, &watch.host))
}

#[pyfunction]
pub fn report_folder(py: Python, request: &str, path: PathBuf, rows: Vec<usize>, watch: &Watch) -> PyResult<String> {
    detached(py, || embed::report_folder(request, &path, &rows, &watch.host))
}

#[pyfunction]
pub fn report_series(py: Python, path: PathBuf) -> PyResult<String> {
    abandonable(py, move || embed::report_series(&path))
}

/// An instance of an audit, with the heuristic's solution and the optimum.
type Witness = (Instance, Option<String>, Option<Outcome>);

#[pyfunction]
pub fn audit(
    py: Python,
    request: &str,
    function: Adapter,
    given: Vec<(String, Instance)>,
    out: Option<PathBuf>,
    watch: &Watch,
) -> PyResult<(String, String, [Option<Witness>; 2])> {
    let given: Vec<_> = given.iter().map(|(name, instance)| (name.clone(), &*instance.0)).collect();
    let work = |function| embed::audit(request, function, &given, out.as_deref(), &watch.host);
    let found = with_function(py, function, watch, work)?;
    let handles = |(instance, solution, optimum): embed::Witness| {
        let instance = Instance::from(instance);
        (instance.clone(), solution, optimum.map(|outcome| Outcome { outcome, instance }))
    };
    Ok((found.json, found.text, found.witnesses.map(|own| own.map(handles))))
}

#[pyfunction]
pub fn rows(py: Python, path: PathBuf) -> PyResult<(Vec<String>, u64)> {
    abandonable(py, move || embed::rows(&path))
}
