//! Instances and results that stay on the Rust side, and exact numbers on their way to Python.

use crate::arguments::{Keywords, Options, optional};
use crate::errors::{abandonable, detached, guarded};
use certiopt::{Rational, ReadOptions, host};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};
use std::path::PathBuf;
use std::sync::Arc;

/// A whole number as an `int`, and any other as a `Fraction`.
fn exact<'py>(py: Python<'py>, number: &Rational) -> PyResult<Bound<'py, PyAny>> {
    if number.is_integer() { number.numer().into_bound_py_any(py) } else { number.into_bound_py_any(py) }
}

#[pyfunction]
pub fn parse_number<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    exact(py, &guarded(|| certiopt::parse_number(text))?)
}

#[pyfunction]
pub fn kind_of(problem: &str) -> PyResult<&'static str> {
    guarded(|| host::kind_of(problem))
}

/// A label, an instance, and its warnings or else its error.
type Part = (Option<String>, Option<Instance>, Vec<String>);

#[pyclass(frozen, from_py_object, module = "certiopt._native")]
#[derive(Clone)]
pub struct Instance(pub Arc<certiopt::Instance>);

impl From<certiopt::Instance> for Instance {
    fn from(instance: certiopt::Instance) -> Self {
        Self(instance.into())
    }
}

#[pymethods]
impl Instance {
    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        detached(py, || certiopt::Instance::from_json(text)).map(Self::from)
    }

    #[staticmethod]
    fn parse(py: Python, text: &str, links: Option<&str>, options: Options) -> PyResult<(Self, Vec<String>)> {
        let (instance, warnings) = detached(py, || host::parse(text, links, &options.typed()?))?;
        Ok((instance.into(), warnings))
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, problem: Option<String>, options: Keywords) -> PyResult<(Self, Vec<String>)> {
        let (instance, warnings) = abandonable(py, move || {
            let options = options.read::<ReadOptions>()?.for_problem(optional("problem", &problem, str::parse)?);
            certiopt::Instance::read(&path, &options)
        })?;
        Ok((instance.into(), warnings))
    }

    /// Each instance of a file with its warnings, or else why it cannot be read; after its label if there are several.
    #[staticmethod]
    fn read_each(py: Python, path: PathBuf, problem: Option<String>, options: Keywords) -> PyResult<Vec<Part>> {
        let parts = abandonable(py, move || {
            let options = options.read::<ReadOptions>()?.for_problem(optional("problem", &problem, str::parse)?);
            Ok(host::read_each(&path, &options))
        })?;
        let part = |(label, read): (_, Result<(certiopt::Instance, _), certiopt::Error>)| match read {
            Ok((instance, warnings)) => (label, Some(instance.into()), warnings),
            Err(error) => (label, None, vec![error.to_string()]),
        };
        Ok(parts.into_iter().map(part).collect())
    }

    #[staticmethod]
    fn generate(py: Python, description: &str, seed: u64) -> PyResult<Self> {
        detached(py, || certiopt::generate(description, seed)).map(Self::from)
    }

    #[staticmethod]
    fn packing(
        sizes: Vec<Rational>,
        capacity: Rational,
        demands: Option<Vec<u64>>,
        names: Option<Vec<String>>,
    ) -> PyResult<Self> {
        guarded(|| host::packing(sizes, capacity, demands, names)).map(Self::from)
    }

    /// `None` unless all names are small `int`s, and the edges are tuples of two different ones.
    #[staticmethod]
    fn plain_graph(vertices: Option<Bound<PyList>>, edges: Bound<PyList>) -> Option<Self> {
        let name = |own: Bound<PyAny>| own.cast_exact::<PyInt>().ok()?.extract::<u32>().ok();
        let edge = |own: Bound<PyAny>| {
            let pair = own.cast_exact::<PyTuple>().ok().filter(|pair| pair.len() == 2)?;
            Some([name(pair.get_item(0).ok()?)?, name(pair.get_item(1).ok()?)?])
        };
        let vertices = vertices.map_or(Some(None), |all| all.iter().map(name).collect::<Option<_>>().map(Some))?;
        host::plain_graph(vertices, &edges.iter().map(edge).collect::<Option<Vec<_>>>()?).map(Self::from)
    }

    #[getter]
    fn kind(&self) -> &'static str {
        host::kind(&self.0)
    }

    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    /// The same for all handles of one instance, for as long as one of them lives.
    #[getter]
    fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    fn to_json(&self) -> PyResult<String> {
        guarded(|| Ok(self.0.to_json()))
    }

    fn weights<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        guarded(|| host::weights(&self.0))?.into_iter().map(|weight| exact(py, weight)).collect()
    }

    fn capacity<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        host::capacity(&self.0).map(|capacity| exact(py, capacity)).transpose()
    }

    fn machines(&self) -> Option<usize> {
        host::machines(&self.0)
    }

    /// The sizes and the demands of a packing's item types, and their names if they have any.
    fn item_types<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let packing = guarded(|| self.0.view().as_packing())?;
        let sizes: Vec<_> = packing.sizes().iter().map(|size| exact(py, size)).collect::<PyResult<_>>()?;
        let names = (!packing.names().is_numbered()).then(|| Vec::from_iter((0..sizes.len()).map(|k| packing.name(k))));
        (sizes, packing.demands(), names).into_bound_py_any(py)
    }

    fn edges(&self) -> Vec<(usize, usize)> {
        host::edges(&self.0).collect()
    }

    fn edge_count(&self) -> usize {
        host::edges(&self.0).count()
    }
}

/// A result, with the instance whose names it is written in.
#[pyclass(frozen, module = "certiopt._native")]
pub struct Outcome {
    pub outcome: certiopt::Outcome,
    pub instance: Instance,
}

#[pymethods]
impl Outcome {
    #[staticmethod]
    fn from_json(py: Python, text: &str, instance: Instance) -> PyResult<Self> {
        Ok(Self { outcome: detached(py, || certiopt::Outcome::from_json(text, &instance.0))?, instance })
    }

    /// The public fields of `Result`, in their order.
    fn statement<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let certiopt::Outcome { problem, status, evidence, answer, unbounded, value, lower, upper, elapsed, .. } =
            &self.outcome;
        let seconds = elapsed.as_micros() as f64 / 1e6;
        (problem.name(), status.name(), evidence.name(), answer, value, lower, upper, seconds, unbounded)
            .into_bound_py_any(py)
    }

    fn solution_json(&self) -> PyResult<Option<String>> {
        guarded(|| Ok(self.outcome.solution.as_ref().map(|solution| solution.to_json(&self.instance.0))))
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.outcome.to_json(&self.instance.0)))
    }

    fn __str__(&self) -> PyResult<String> {
        guarded(|| Ok(self.outcome.to_string()))
    }
}
