//! Plans.

use crate::engine::{Go, Job};
use crate::instance::Graph;

pub fn cheap(job: &Job, _: &Graph) -> Go {
    job.tick(0)
}

pub fn search(job: &Job, _: &Graph) -> Go {
    job.tick(0)
}
pub fn finish(_: crate::Problem, _: &crate::Instance, _: &mut crate::Solution, _: &crate::Bounds) {}
