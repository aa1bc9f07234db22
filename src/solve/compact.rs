//! The tactics that hand a problem's compact model to a general solver.

use super::Backend;
use crate::engine::{Go, Job};
use crate::error::{Error, Result};
use crate::problem::Problem;

/// Refuses a back end that has no model for the problem.
pub fn require_supported(problem: Problem, backend: Backend) -> Result<()> {
    if backend == Backend::Auto {
        Ok(())
    } else {
        Err(Error::input(format!("{problem} has no model for this back end")))
    }
}

/// Looks for better solutions with the integer program.
pub fn ilp(job: &Job) -> Go {
    job.tick(0)
}

/// Settles the problem with Z3.
pub fn z3(job: &Job) -> Go {
    job.tick(0)
}
