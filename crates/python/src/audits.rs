//! The two commands that may call a user's function: `audit`, and `verify` for a folder.

use crate::arguments::{Heuristic, optional};
use crate::errors::{accepted, guarded};
use crate::function::PythonFunction;
use crate::handles::{Instance, Outcome};
use crate::watch::Watch;
use certiopt::host::{Function, seconds};
use certiopt::{Audit, Error, Findings, Review, Source, Subject, Trial};
use pyo3::prelude::*;
use std::ffi::c_ulong;
use std::path::PathBuf;
use std::sync::Arc;

/// A user's function, with Python's number for the calling thread.
type Adapter = Option<(Py<PyAny>, c_ulong)>;

/// An instance of an audit, with the heuristic's solution and the optimum.
type Witness = (Instance, Option<String>, Option<Outcome>);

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
pub fn verify_folder(py: Python, path: PathBuf, function: Adapter, watch: &Watch) -> PyResult<String> {
    let work = |function: Option<Arc<_>>| Review::of_folder(&path, function.as_deref(), &watch.clock());
    Ok(accepted(with_function(py, function, watch, work)?)?.to_string())
}

/// The arguments of `audit` in `python/certiopt/_audit.py`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    problem: String,
    heuristic: Heuristic,
    instances: Vec<(String, Instance)>,
    family: Option<String>,
    count: Option<u64>,
    hunt: bool,
    all: Option<String>,
    seed: u64,
    guarantee: Option<String>,
    exact_floats: bool,
    min_opt: Option<String>,
    job_limit: Option<String>,
    out: Option<PathBuf>,
    ignore: Vec<String>,
}

impl Request {
    fn run(self, function: Option<Arc<dyn Function>>, watch: &Watch) -> Result<Findings, Error> {
        let given: Vec<_> = self.instances.iter().map(|(name, instance)| (name.clone(), &*instance.0)).collect();
        let source = match (&self.family, &self.all) {
            (Some(family), _) if self.hunt => Source::Hunt(family, self.seed),
            (Some(family), _) => Source::Family(family, self.seed, self.count.unwrap_or(Source::SAMPLE)),
            (_, Some(class)) => Source::Class(class),
            _ => Source::Given(&given),
        };
        let (problem, heuristic) = (self.problem.parse()?, &self.heuristic);
        let mut audit = Audit::new(match function {
            Some(function) => heuristic.claimed_of(Subject::hosted(problem, &heuristic.name, function))?,
            None => heuristic.subject(problem)?,
        });
        (audit.guarantee, audit.exact_floats, audit.output) = (self.guarantee, self.exact_floats, self.out);
        (audit.job_limit, audit.command_memory) = (optional("job_limit", &self.job_limit, seconds)?, watch.memory);
        (audit.ignore, audit.min_optimum) = (self.ignore, optional("min_opt", &self.min_opt, certiopt::parse_number)?);
        audit.run(&source, &watch.settings)
    }
}

fn witness(trial: &Trial) -> Witness {
    let solution = trial.solution.as_ref().map(|solution| solution.to_json(&trial.instance));
    let instance = Instance::from(trial.instance.clone());
    (instance.clone(), solution, trial.optimum.clone().map(|outcome| Outcome { outcome, instance }))
}

/// Returns the findings as JSON and for a person, the worst instance, and the smallest violation of a hunt.
#[pyfunction]
pub fn audit(
    py: Python,
    request: Request,
    function: Adapter,
    watch: &Watch,
) -> PyResult<(String, String, [Option<Witness>; 2])> {
    with_function(py, function, watch, |function| {
        let found = request.run(function, watch)?;
        Ok((found.to_json(), found.to_string(), [found.worst(), found.smallest()].map(|own| own.map(witness))))
    })
}
