//! An unknown size, or a linear form in several, that behaves like the `Fraction` it stands for.
//!
//! Sums, differences and constant multiples are forms again. Whatever depends on the value is a comparison, and goes to
//! the tracer. Whatever would give the value away refuses, so the function learns nothing that the tree does not hold.

use crate::operand::{Constant, Plain, held, written};
use crate::tracing::Tracing;
use certiopt::Rational;
use certiopt::host::Form;
use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::exceptions::{PyAttributeError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::sync::Arc;

type Any<'py> = Bound<'py, PyAny>;

#[pyclass(frozen, module = "certiopt._native")]
pub struct Size {
    form: Form,
    plain: Plain,
    tracing: Arc<Tracing>,
}

/// An operation on two numbers.
#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Add,
    Sub,
    Mul,
    TrueDiv,
    FloorDiv,
    Mod,
}

impl Operation {
    fn on_numbers<'py>(self, left: &Any<'py>, right: &Any<'py>) -> PyResult<Any<'py>> {
        match self {
            Self::Add => left.add(right),
            Self::Sub => left.sub(right),
            Self::Mul => left.mul(right),
            Self::TrueDiv => left.div(right),
            Self::FloorDiv => left.floor_div(right),
            Self::Mod => left.rem(right),
        }
    }
}

fn whole(number: i64) -> Rational {
    Rational::from_integer(number.into())
}

fn ordered<T>(own: T, other: T, is_reflected: bool) -> (T, T) {
    if is_reflected { (other, own) } else { (own, other) }
}

impl Size {
    pub fn new(form: Form, tracing: &Arc<Tracing>) -> Self {
        Self { form, plain: Plain::Int, tracing: tracing.clone() }
    }

    fn with<'py>(&self, py: Python<'py>, form: Form, plain: Plain) -> PyResult<Any<'py>> {
        Self { form, plain, tracing: self.tracing.clone() }.into_bound_py_any(py)
    }

    /// The `Fraction` that it is once its call has ended.
    fn settled<'py>(&self, py: Python<'py>) -> PyResult<Option<Any<'py>>> {
        self.tracing.settled(&self.form).map(|number| number.into_bound_py_any(py)).transpose()
    }

    /// That `Fraction`, for a use which `does` something that cannot be followed.
    fn revealed<'py>(&self, py: Python<'py>, does: &str) -> PyResult<Any<'py>> {
        let number = self.tracing.settled(&self.form).or_else(|| self.form.as_constant());
        number.ok_or_else(|| self.tracing.refuse(py, does))?.into_bound_py_any(py)
    }

    /// The form of another size, and its type in a plain run.
    fn peer(&self, other: &Any) -> PyResult<Option<(Form, Plain)>> {
        let Ok(size) = other.cast_exact::<Self>().map(Bound::get) else { return Ok(None) };
        Ok(Some(match size.tracing.settled(&size.form) {
            Some(number) => (Form::constant(&number), size.plain),
            None if Arc::ptr_eq(&size.tracing, &self.tracing) => (size.form.clone(), size.plain),
            None => return Err(self.tracing.refuse(other.py(), "uses a size of another audit")),
        }))
    }

    fn is_above(&self, py: Python, a: &Form, b: &Form) -> PyResult<bool> {
        self.tracing.ask(py, |tracer| tracer.is_above(a, b))
    }

    fn floor(&self, py: Python, form: &Form) -> PyResult<Rational> {
        self.tracing.ask(py, |tracer| tracer.floor(form)).map(Rational::from_integer)
    }

    fn ceil(&self, py: Python, form: &Form) -> PyResult<Rational> {
        self.floor(py, &form.times(&whole(-1))).map(|floor| -floor)
    }

    /// The nearest whole number, and the even one of two.
    fn nearest(&self, py: Python, form: &Form) -> PyResult<Rational> {
        let raised = form.plus(&Form::constant(&whole(2).recip()));
        let up = self.floor(py, &raised)?;
        let is_tie = up.numer().bit(0) && !self.is_above(py, &raised, &Form::constant(&up))?;
        Ok(if is_tie { up - whole(1) } else { up })
    }

    /// A whole number that `round` finds, or that the method of this `name` gives after the call.
    fn rounded<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        round: impl FnOnce() -> PyResult<Rational>,
    ) -> PyResult<Any<'py>> {
        match self.settled(py)? {
            Some(number) => number.call_method0(name),
            None => round()?.to_integer().into_bound_py_any(py),
        }
    }

    fn combine<'py>(&self, other: &Any<'py>, operation: Operation, is_reflected: bool) -> PyResult<Any<'py>> {
        let py = other.py();
        if let Some(number) = self.settled(py)? {
            let (left, right) = ordered(&number, other, is_reflected);
            return operation.on_numbers(left, right);
        }
        let (form, plain) = match self.peer(other)? {
            Some(peer) => peer,
            None => match Constant::of(other)? {
                Some(Constant::Exact(form, plain)) => (form, plain),
                Some(Constant::Float(float)) if let Some(form) = written(float) => {
                    self.tracing.note_rounding(
                        py,
                        "computes with a size and a float, which rounds. Write 0 for 0.0, and Fraction(1, 2) for 0.5",
                    );
                    (form, Plain::Float)
                }
                // No finite number changes a sum with infinity.
                Some(Constant::Float(_)) if matches!(operation, Operation::Add | Operation::Sub) => {
                    self.tracing
                        .ask(py, |tracer| tracer.require_scale("adds a duration to a float, which may overflow"))?;
                    let zero = 0.into_bound_py_any(py)?;
                    let (left, right) = ordered(&zero, other, is_reflected);
                    return operation.on_numbers(left, right);
                }
                Some(Constant::Float(_)) => return Err(self.tracing.refuse(py, "scales a size by an infinite number")),
                Some(Constant::Decimal(_)) | None => return Ok(py.NotImplemented().into_bound(py)),
            },
        };
        let (left, right) = ordered(&self.form, &form, is_reflected);
        let mut plain = plain.max(self.plain);
        if (operation, plain) == (Operation::TrueDiv, Plain::Int) {
            self.tracing.note_rounding(
                py,
                "divides a size by an int, which gives a float if the size is whole. Write size / Fraction(capacity)",
            );
            plain = Plain::Float;
        }
        self.on_forms(py, operation, left, right, plain)
    }

    fn on_forms<'py>(
        &self,
        py: Python<'py>,
        operation: Operation,
        left: &Form,
        right: &Form,
        plain: Plain,
    ) -> PyResult<Any<'py>> {
        let quotient = || match right.as_constant() {
            Some(divisor) if divisor == whole(0) => Err(PyZeroDivisionError::new_err("division by zero")),
            Some(divisor) => Ok(left.times(&divisor.recip())),
            None => Err(self.tracing.refuse(py, "divides by a size")),
        };
        let form = match operation {
            Operation::Add => left.plus(right),
            Operation::Sub => left.minus(right),
            Operation::Mul => match (left.as_constant(), right.as_constant()) {
                (_, Some(factor)) => left.times(&factor),
                (Some(factor), _) => right.times(&factor),
                _ => return Err(self.tracing.refuse(py, "multiplies two sizes")),
            },
            Operation::TrueDiv => quotient()?,
            Operation::FloorDiv => {
                let floor = self.floor(py, &quotient()?)?.to_integer().into_bound_py_any(py)?;
                return if plain == Plain::Float && !self.tracing.is_exact {
                    floor.call_method0("__float__")
                } else {
                    Ok(floor)
                };
            }
            Operation::Mod => left.minus(&right.times(&self.floor(py, &quotient()?)?)),
        };
        self.with(py, form, plain)
    }

    fn divide<'py>(&self, other: &Any<'py>, is_reflected: bool) -> PyResult<Any<'py>> {
        let [quotient, rest] = [Operation::FloorDiv, Operation::Mod].map(|own| self.combine(other, own, is_reflected));
        match quotient? {
            unknown if unknown.is(other.py().NotImplemented()) => Ok(unknown),
            quotient => (quotient, rest?).into_bound_py_any(other.py()),
        }
    }
}

#[pymethods]
impl Size {
    fn __richcmp__<'py>(&self, other: &Any<'py>, comparison: CompareOp) -> PyResult<Any<'py>> {
        let py = other.py();
        if let Some(number) = self.settled(py)? {
            return number.rich_compare(other, comparison);
        }
        let exact = if self.plain == Plain::Float || self.tracing.is_exact { written } else { held };
        let form = match self.peer(other)? {
            Some((form, _)) => form,
            None => match Constant::of(other)? {
                Some(Constant::Exact(form, _) | Constant::Decimal(form)) => form,
                Some(Constant::Float(float)) if let Some(form) = exact(float) => form,
                // All finite numbers compare alike with infinity, and with what is not a number.
                Some(Constant::Float(_)) => return 0.into_bound_py_any(py)?.rich_compare(other, comparison),
                None => return Ok(py.NotImplemented().into_bound(py)),
            },
        };
        let (above, below) = (|| self.is_above(py, &self.form, &form), || self.is_above(py, &form, &self.form));
        match comparison {
            CompareOp::Gt => above()?,
            CompareOp::Le => !above()?,
            CompareOp::Lt => below()?,
            CompareOp::Ge => !below()?,
            CompareOp::Ne => above()? || below()?,
            CompareOp::Eq => !(above()? || below()?),
        }
        .into_bound_py_any(py)
    }

    fn __bool__(&self, py: Python) -> PyResult<bool> {
        self.__richcmp__(&0.into_bound_py_any(py)?, CompareOp::Ne)?.is_truthy()
    }

    fn __add__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Add, false)
    }

    fn __radd__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Add, true)
    }

    fn __sub__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Sub, false)
    }

    fn __rsub__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Sub, true)
    }

    fn __mul__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Mul, false)
    }

    fn __rmul__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Mul, true)
    }

    fn __truediv__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::TrueDiv, false)
    }

    fn __rtruediv__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::TrueDiv, true)
    }

    fn __floordiv__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::FloorDiv, false)
    }

    fn __rfloordiv__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::FloorDiv, true)
    }

    fn __mod__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Mod, false)
    }

    fn __rmod__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.combine(other, Operation::Mod, true)
    }

    fn __divmod__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.divide(other, false)
    }

    fn __rdivmod__<'py>(&self, other: &Any<'py>) -> PyResult<Any<'py>> {
        self.divide(other, true)
    }

    fn __pow__<'py>(&self, exponent: &Any<'py>, modulus: &Any<'py>) -> PyResult<Any<'py>> {
        if exponent.extract::<u8>().is_ok_and(|own| own == 1) && modulus.is_none() {
            return self.__pos__(exponent.py());
        }
        self.revealed(exponent.py(), "raises a size to a power")?.pow(exponent, modulus)
    }

    fn __rpow__<'py>(&self, base: &Any<'py>, modulus: &Any<'py>) -> PyResult<Any<'py>> {
        base.pow(self.revealed(base.py(), "has a size as an exponent")?, modulus)
    }

    fn __pos__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.with(py, self.form.clone(), self.plain)
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.with(py, Form::whole(0).minus(&self.form), self.plain)
    }

    fn __abs__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        let is_negative = self.__richcmp__(&0.into_bound_py_any(py)?, CompareOp::Lt)?.is_truthy()?;
        if is_negative { self.__neg__(py) } else { self.__pos__(py) }
    }

    fn __floor__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.rounded(py, "__floor__", || self.floor(py, &self.form))
    }

    fn __ceil__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.rounded(py, "__ceil__", || self.ceil(py, &self.form))
    }

    fn __trunc__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.rounded(py, "__trunc__", || match self.is_above(py, &Form::whole(0), &self.form)? {
            true => self.ceil(py, &self.form),
            false => self.floor(py, &self.form),
        })
    }

    fn __int__<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        self.__trunc__(py)
    }

    #[pyo3(signature = (digits = None))]
    fn __round__<'py>(&self, py: Python<'py>, digits: Option<i16>) -> PyResult<Any<'py>> {
        let Some(digits) = digits else { return self.rounded(py, "__round__", || self.nearest(py, &self.form)) };
        if let Some(number) = self.settled(py)? {
            return number.call_method1("__round__", (digits,));
        }
        let scale = whole(10).pow(digits.into());
        self.with(py, Form::constant(&(self.nearest(py, &self.form.times(&scale))? / scale)), self.plain)
    }

    fn __float__(&self, py: Python) -> PyResult<f64> {
        self.revealed(py, "turns a size into a float")?.extract()
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.revealed(py, "hashes a size, as a set, the key of a dict or a cache does")?.hash()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        self.revealed(py, "prints a size")?.repr()?.extract()
    }

    fn __str__(&self, py: Python) -> PyResult<String> {
        self.revealed(py, "prints a size")?.str()?.extract()
    }

    fn __format__<'py>(&self, specification: &Any<'py>) -> PyResult<Any<'py>> {
        self.revealed(specification.py(), "prints a size")?.call_method1("__format__", (specification,))
    }

    fn __reduce_ex__<'py>(&self, protocol: &Any<'py>) -> PyResult<Any<'py>> {
        self.revealed(protocol.py(), "pickles a size")?.call_method1("__reduce_ex__", (protocol,))
    }

    fn __copy__(own: Bound<Self>) -> Bound<Self> {
        own
    }

    #[pyo3(signature = (*_memo))]
    fn __deepcopy__<'py>(own: Bound<'py, Self>, _memo: &Bound<PyTuple>) -> Bound<'py, Self> {
        own
    }

    /// What else a `Fraction` has, such as its numerator, gives its value away.
    fn __getattr__<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Any<'py>> {
        if name.starts_with("__") || !whole(1).into_bound_py_any(py)?.hasattr(name)? {
            return Err(PyAttributeError::new_err(format!("'Fraction' object has no attribute '{name}'")));
        }
        self.revealed(py, &format!("asks a size for its {name}"))?.getattr(name)
    }

    /// `isinstance` asks for this, and so sees a `Fraction`, or an `int` where that is known.
    #[getter(__class__)]
    fn class<'py>(&self, py: Python<'py>) -> PyResult<Any<'py>> {
        let is_whole = self.plain == Plain::Int && self.form.as_constant().is_some_and(|own| own.is_integer());
        py.import("certiopt._trace")?.call_method1("apparent_class", (is_whole,))
    }

    /// Refuses a use of the whole instance that `does` what cannot be followed, unless the call has ended.
    fn _reveal<'py>(&self, py: Python<'py>, does: &str) -> PyResult<Any<'py>> {
        self.revealed(py, does)
    }

    /// The position of the item that it stands for in a solution.
    fn _claim(&self, py: Python) -> PyResult<usize> {
        self.tracing.claim(py, &self.form)
    }
}
