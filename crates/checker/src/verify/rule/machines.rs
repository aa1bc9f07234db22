//! The rules for identical machines.

use super::{Fact, apply};
use crate::instance::{InstanceRef, Jobs};
use crate::number::{Ordered, larger, sum, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::{Bins, Pigeonhole};
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use std::cmp::Reverse;
use std::ops::Range;

/// Of the `longest` jobs, the machines that have the most, and the ranks of the shortest that can be on them. There are
/// none without a job.
pub fn crowded(longest: usize, machines: usize) -> Option<(usize, Range<usize>)> {
    let fuller = longest.checked_sub(1)? % machines + 1;
    Some((fuller, longest - fuller * longest.div_ceil(machines)..longest))
}

/// The rule `pigeonhole`: q m + r jobs, with r from 1 to m, put at least r (q + 1) on the r machines that have the most.
pub fn check_pigeonhole(step: &Pigeonhole, jobs: &Jobs) -> Checked<Fact> {
    let found = crowded(step.longest, jobs.machines()).filter(|_| step.longest <= jobs.durations().len());
    let (fuller, ranks) = found.ok_or_else(|| Rejection::malformed("it counts no job, or more than there are"))?;
    let sorted = jobs.durations().iter().sorted_unstable_by_key(|&own| Reverse(Ordered(own))).collect_vec();
    Ok(Fact::Bound(jobs.rounded_up(&(sum(sorted[ranks].iter().copied()) / whole(fuller)))))
}

/// The rule `bins`: a schedule that ends by some time packs the jobs into a bin of that capacity for each machine. So if
/// the rules of bin packing ask for more bins than there are machines, there is no such schedule.
pub fn check(step: &Bins, jobs: &Jobs, deadline: &Deadline) -> Checked<Fact> {
    let capacity = &step.capacity.0;
    let packing = jobs.for_bins(capacity.clone()).and_then(|own| own.require_fitting().map(|()| own));
    let packing = packing.map_err(|error| Rejection::malformed(error.cause()))?;
    let (problem, instance) = (Problem::BinPacking, InstanceRef::Packing(&packing));
    let mut needed = packing.volume_bound();
    for inner in &step.steps {
        if let Fact::Bound(bins) = apply(inner, problem, instance, deadline)? {
            needed = larger(needed, bins);
        }
    }
    ensure!(
        Ordered(&needed) > Ordered(whole(jobs.machines())),
        Rejection::refuted(format!("its steps ask for only {needed} bins"), Vec::new())
    );
    Ok(Fact::Bound(((capacity / jobs.grain()).floor() + whole(1)) * jobs.grain()))
}
