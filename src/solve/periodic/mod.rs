//! Plans.

use crate::engine::{Go, Job};
use crate::instance::Shares;

pub fn cheap(job: &Job, _: &Shares) -> Go {
    job.tick(0)
}

pub fn search(job: &Job, _: &Shares) -> Go {
    job.tick(0)
}
