//! The clausal rule: the checker builds the formula from the instance, and the step refutes it.

use super::Fact;
use crate::instance::InstanceRef;
use crate::problem::Problem;
use crate::verify::proof::Refutation;
use crate::verify::rejection::Checked;
use crate::verify::{Deadline, encode, lrat};

pub fn check(step: &Refutation, problem: Problem, instance: InstanceRef, deadline: &Deadline) -> Checked<Fact> {
    let (formula, _) = encode::question(step, problem, instance, deadline)?;
    lrat::check(formula, &step.lrat, deadline)?;
    Ok(step.bound.as_ref().map_or(Fact::Impossible, |bound| Fact::Bound(bound.0.clone())))
}
