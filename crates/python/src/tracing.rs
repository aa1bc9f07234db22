//! One traced call of a user's function: the record of its comparisons, and of what it did that cannot be followed.

use crate::errors::Unfollowable;
use crate::watch::lock;
use certiopt::Rational;
use certiopt::host::{Form, Tracer, Unfollowed};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, OnceLock};

pub struct Tracing {
    tracer: Tracer,
    /// Whether floats stand for the numbers that they were written as.
    pub is_exact: bool,
    sizes: Vec<Form>,
    /// Whether each item has been named in the solution.
    claimed: Mutex<Vec<bool>>,
    /// The first thing that could not be followed. It stands even if the function catches the exception.
    refusal: OnceLock<Unfollowed>,
    /// The sizes at a point of the cell, once the call has ended. A size that the function kept is that number.
    point: OnceLock<Vec<Rational>>,
}

/// The user's file and line that is running.
fn place(py: Python) -> String {
    let found = py.import("certiopt._trace").and_then(|module| module.call_method0("place")?.extract());
    found.unwrap_or_else(|_| "an unknown line".into())
}

impl Tracing {
    pub fn begin(tracer: &Tracer, sizes: &[Form], is_exact: bool) -> Arc<Self> {
        let ((refusal, point), claimed) = (Default::default(), vec![false; sizes.len()].into());
        Arc::new(Self { tracer: tracer.clone(), is_exact, sizes: sizes.into(), claimed, refusal, point })
    }

    /// Ends the call, and tells what could not be followed.
    pub fn end(self: Arc<Self>) -> Option<Unfollowed> {
        if Arc::strong_count(&self) > 1 {
            self.point.get_or_init(|| self.tracer.point(lock(&self.claimed).len()));
        }
        self.refusal.get().cloned()
    }

    /// The number that a form stands for after the call.
    pub fn settled(&self, form: &Form) -> Option<Rational> {
        self.point.get().map(|point| form.at(point))
    }

    /// Records that the function `does` something that cannot be followed, and gives the exception that ends it.
    pub fn refuse(&self, py: Python, does: &str) -> PyErr {
        self.fail(py, Unfollowed(format!("it {does}")))
    }

    fn fail(&self, py: Python, Unfollowed(why): Unfollowed) -> PyErr {
        let placed = Unfollowed(format!("{}: {why}", place(py)));
        Unfollowable::new_err(self.refusal.get_or_init(|| placed).0.clone())
    }

    /// Puts a question to the tracer.
    pub fn ask<T>(&self, py: Python, question: impl FnOnce(&Tracer) -> Result<T, Unfollowed>) -> PyResult<T> {
        match self.refusal.get() {
            Some(Unfollowed(why)) => Err(Unfollowable::new_err(why.clone())),
            None => question(&self.tracer).map_err(|why| self.fail(py, why)),
        }
    }

    /// Notes the first place at which the function `does` something that a plain run would round.
    pub fn note_rounding(&self, py: Python, does: &str) {
        if !self.is_exact {
            self.tracer.note_rounding(|| format!("{}: it {does}", place(py)));
        }
    }

    /// The item that a size in a solution stands for: its own, or else an equal one that has not been named yet.
    pub fn claim(&self, py: Python, form: &Form) -> PyResult<usize> {
        let claimed = lock(&self.claimed).clone();
        let own = form.as_size().filter(|&item| !claimed[item]);
        for item in own.into_iter().chain((0..claimed.len()).filter(|&item| !claimed[item])) {
            if self.ask(py, |tracer| tracer.is_equal(form, &self.sizes[item]))? {
                lock(&self.claimed)[item] = true;
                return Ok(item);
            }
        }
        Err(self.refuse(py, "returns a number that is the size of no further item"))
    }
}
