//! The branch tree for bins, and for calls that are all forced over one link.
//!
//! Mark every d-th time step, for the shortest duration d. Each member runs at a mark, and those at one mark form a bin.

use super::{forced, pricing};
use crate::instance::Calls;
use crate::number::whole;
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::Branching;
use crate::verify::rejection::{Checked, Rejection};
use crate::verify::rule::branching::{Kinds, refute, sets_allowed};
use crate::verify::rule::{Fact, span_bound};

pub fn check(step: &Branching, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    let link = step.link.ok_or_else(|| Rejection::malformed("a tree for calls needs a link"))?;
    let mut kinds = Kinds::of_calls(calls, &step.members, link, sets_allowed(step)?, deadline)?;
    step.forced.iter().try_for_each(|bin| forced::remove(&mut kinds, bin, deadline))?;
    refute(&step.nodes, kinds, &|kinds, leaf| pricing::overpriced(kinds, leaf, deadline), deadline)?;
    let shortest = step.members.iter().map(|&i| calls.calls()[i].duration).min().unwrap_or(0);
    Ok(span_bound(whole(step.bound) * whole(shortest), step.members.iter().copied(), problem, calls))
}
