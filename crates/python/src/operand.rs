//! The other side of an operation on an unknown size.

use certiopt::host::Form;
use certiopt::{Rational, parse_number};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyType};

/// The type that a number may have in a plain run. An operation gives the later of its two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Plain {
    /// An `int` where the sizes are whole, and else a `Fraction`.
    Int,
    Fraction,
    Float,
}

/// A number that is known.
pub enum Constant {
    /// With the type that a sum of it and an `int` has.
    Exact(Form, Plain),
    /// Python compares it exactly with a fraction, and rounds in all arithmetic.
    Float(f64),
    /// Python compares it with a fraction, and refuses all arithmetic.
    Decimal(Form),
}

fn is_a(value: &Bound<PyAny>, known: &PyOnceLock<Py<PyType>>, module: &str, name: &str) -> PyResult<bool> {
    value.is_instance(known.import(value.py(), module, name)?)
}

impl Constant {
    /// `None` for what is no real number, which may then try the operation itself.
    pub fn of(value: &Bound<PyAny>) -> PyResult<Option<Self>> {
        static RATIONAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        static INTEGRAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        static REAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let exact = |top: Bound<PyAny>, bottom: Bound<PyAny>| -> PyResult<_> {
            Ok(Form::constant(&Rational::new(top.extract()?, bottom.extract()?)))
        };
        Ok(Some(match value.cast::<PyInt>().ok().and_then(|whole| whole.extract().ok()) {
            Some(small) => Self::Exact(Form::whole(small), Plain::Int),
            None if value.is_instance_of::<PyFloat>() => Self::Float(value.extract()?),
            None if is_a(value, &RATIONAL, "numbers", "Rational")? => {
                let plain = if is_a(value, &INTEGRAL, "numbers", "Integral")? { Plain::Int } else { Plain::Fraction };
                Self::Exact(exact(value.getattr("numerator")?, value.getattr("denominator")?)?, plain)
            }
            None if is_a(value, &REAL, "numbers", "Real")? => Self::Float(value.extract()?),
            None if is_a(value, &DECIMAL, "decimal", "Decimal")? => {
                let ratio = value.call_method0("as_integer_ratio")?;
                Self::Decimal(exact(ratio.get_item(0)?, ratio.get_item(1)?)?)
            }
            None => return Ok(None),
        }))
    }
}

/// The number that a finite float is, in binary.
pub fn held(float: f64) -> Option<Form> {
    Rational::from_float(float).as_ref().map(Form::constant)
}

/// The number that a finite float was written as: its shortest decimal form.
pub fn written(float: f64) -> Option<Form> {
    parse_number(&format!("{float:e}")).ok().as_ref().map(Form::constant)
}
