//! Errors and panics as the package's exceptions, and the two ways to work without the GIL.

use certiopt::{Acceptance, Error, ErrorKind, Review};
use pyo3::import_exception;
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

import_exception!(certiopt._errors, InputError);
import_exception!(certiopt._errors, InternalError);
import_exception!(certiopt._errors, Overrun);
import_exception!(certiopt._errors, Rejected);
import_exception!(certiopt._errors, Unfollowable);
import_exception!(certiopt._errors, Unproved);

/// The stack that the same work has on the command line.
const STACK_BYTES: usize = 8 << 20;
/// How often a waiting thread lets Python handle its signals.
pub const POLL: Duration = Duration::from_millis(50);

fn exception(error: &Error) -> PyErr {
    let message = error.to_string();
    if error.kind() == ErrorKind::Internal { InternalError::new_err(message) } else { InputError::new_err(message) }
}

/// Does short work, with the GIL.
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> PyResult<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(|error| exception(&error)),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(InternalError::new_err(format!("a fault in certiopt: {}", text.unwrap_or("a panic"))))
        }
    }
}

/// Does work on this thread, without the GIL.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.detach(|| guarded(work))
}

/// Does work that cannot be stopped on another thread, so that Ctrl-C can leave it behind.
pub fn abandonable<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, answer) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(guarded(work)).is_ok());
    thread.map_err(|error| InternalError::new_err(format!("no thread could be started: {error}")))?;
    py.detach(move || {
        loop {
            match answer.recv_timeout(POLL) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => return Err(InternalError::new_err("a thread was lost")),
            }
        }
    })
}

/// What the checker accepted, or else its verdict as an exception.
pub fn accepted(review: Review) -> PyResult<Review> {
    match review.acceptance {
        Acceptance::Accepted => Ok(review),
        Acceptance::Unproved => Err(Unproved::new_err(review.message)),
        Acceptance::Rejected => Err(Rejected::new_err(review.message)),
    }
}
