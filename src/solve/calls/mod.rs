//! Plans.

use crate::engine::{Go, Job};
use crate::instance::Calls;

pub fn cheap(job: &Job, _: &Calls) -> Go {
    job.tick(0)
}

pub fn search(job: &Job, _: &Calls) -> Go {
    job.tick(0)
}
