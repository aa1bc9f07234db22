//! The formulas that refutations are checked against.
//!
//! Each is satisfiable whenever the instance has a solution that is better than the bound, or a witness. That direction
//! is all the checker needs. The solvers use the other one, and check whatever they read off a model.

mod calls;
mod colouring;
mod fair;
mod formula;
mod linear;
mod periodic;

pub use calls::{CallVariables, latest_starts, start_times};
pub use formula::{Formula, Literal};
pub use periodic::{SlotVariables, longest_period};

use super::Deadline;
use super::proof::{Refutation, positions};
use super::rejection::{Checked, Rejection};
use crate::instance::InstanceRef;
use crate::problem::Problem;

/// The variables from which a solution can be read, for each member in order.
pub enum Variables {
    /// Whether it has each colour, or is served in each slot.
    Grid(Vec<Vec<Literal>>),
    Slots(SlotVariables),
    Calls(Vec<CallVariables>),
}

/// The formula that `step` claims to refute. Its `lrat` is not read.
pub fn question(
    step: &Refutation,
    problem: Problem,
    instance: InstanceRef,
    deadline: &Deadline,
) -> Checked<(Formula, Variables)> {
    use Problem::*;
    let members = &step.members;
    positions(members.iter().copied(), instance.size(), "member")?;
    let mut formula = Formula::new();
    let out = &mut formula::Builder::new(&mut formula, deadline);
    let variables = match (problem, instance, step.bound.as_ref().map(|bound| &bound.0), step.slots) {
        (PFair, InstanceRef::Graph(graph), None, Some(slots)) => {
            Variables::Grid(fair::encode(out, graph, members, slots, &step.cliques)?)
        }
        (Chromatic, InstanceRef::Graph(graph), Some(bound), None) => {
            Variables::Grid(colouring::encode(out, graph, members, bound)?)
        }
        (Rigid, InstanceRef::Graph(graph), Some(bound), None) => {
            Variables::Slots(periodic::rigid(out, graph, members, bound)?)
        }
        (Perfect, InstanceRef::Shares(shares), None, None) => Variables::Slots(periodic::given(out, shares, members)?),
        (PerfectMax, InstanceRef::Shares(shares), Some(bound), None) => {
            Variables::Slots(periodic::max(out, shares, members, bound)?)
        }
        (PerfectAve, InstanceRef::Shares(shares), Some(bound), None) => {
            Variables::Slots(periodic::ave(out, shares, members, bound)?)
        }
        (_, InstanceRef::Calls(calls), Some(bound), None) => {
            Variables::Calls(calls::encode(out, problem, calls, members, bound)?)
        }
        _ => return Err(Rejection::malformed(format!("{problem} has no formula with these fields"))),
    };
    Ok((formula, variables))
}

/// The formula for offsets of tasks with these positive periods, which all exclude each other.
pub fn offsets(periods: &[u16], deadline: &Deadline) -> Checked<(Formula, SlotVariables)> {
    let mut formula = Formula::new();
    let variables = periodic::fixed(
        &mut formula::Builder::new(&mut formula, deadline),
        periods.iter().map(|&period| period.into()),
    )?;
    Ok((formula, variables))
}
