//! The proof rules. Each is a plain function from a step and the instance to the fact that it proves.
//!
//! A rule is in the folder of its problem. `branching` holds what the trees for colours and for bins share, and
//! `refutation` serves every problem that has a formula.

pub mod branching;
pub mod calls;
mod cliques;
mod colouring;
mod fair;
pub mod independent_sets;
pub mod linear;
pub mod machines;
pub mod packing;
pub mod periodic;
mod refutation;

use super::Deadline;
use super::dual::Column;
use super::proof::Step;
use super::rejection::{Checked, Rejection};
use crate::instance::{Calls, InstanceRef, Names};
use crate::number::{Rational, whole};
use crate::problem::Problem;
use crate::solution::Measure;

/// What a step proves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    /// No solution is better than this.
    Bound(Rational),
    /// A yes/no problem has no witness, or a linear program no solution.
    Impossible,
    /// If a linear program has a solution, it has one that is better than any number.
    Ray,
    /// These frequencies are the max-min fair ones if they can be scheduled, and no least level is above `bound`.
    Fair { frequencies: Vec<Rational>, bound: Rational },
}

/// Checks one step. The problem must accept the instance. Only `stock` takes a packing as it is, and the
/// other rules take its items for calls.
pub fn apply(step: &Step, problem: Problem, instance: InstanceRef, deadline: &Deadline) -> Checked<Fact> {
    use Problem::*;
    let problem = problem.base();
    if let (Step::Stock(step), Makespan) = (step, problem) {
        let packing = instance.as_packing().map_err(|_| Rejection::malformed("its rule needs a packing"))?;
        return packing::stock::check(step, &packing, deadline);
    }
    let instance = instance.item_by_item().map_err(|error| Rejection::TooLarge(error.cause().into()))?;
    match (step, problem, instance) {
        (
            Step::Covering(step),
            FractionalChromatic | Stab | MaxMin | Chromatic | PFair | Rigid,
            InstanceRef::Graph(graph),
        ) => colouring::covering::check(step, problem, graph, deadline),
        (Step::Bottlenecks(step), MaxMin, InstanceRef::Graph(graph)) => fair::check(step, graph, deadline),
        (Step::Cliques(step), Qstab | IndependentSet | VertexCover, InstanceRef::Graph(graph)) => {
            cliques::check(step, problem, graph, deadline)
        }
        (Step::Independent(step), Qstab | IndependentSet | VertexCover, InstanceRef::Graph(graph)) => {
            independent_sets::check(step, problem, graph, deadline)
        }
        (Step::Relaxation(step), Qstab | IndependentSet | VertexCover, InstanceRef::Graph(graph)) => {
            independent_sets::relaxation::check(step, problem, graph, deadline)
        }
        (Step::Cover(step), Qstab, InstanceRef::Graph(graph)) => cliques::cover::check(step, graph, deadline),
        (Step::Mycielski(step), FractionalChromatic | Stab | Chromatic, InstanceRef::Graph(graph)) => {
            colouring::mycielski::check(step, problem, graph, deadline)
        }
        (Step::Branching(step), Chromatic, InstanceRef::Graph(graph)) => {
            colouring::branching::check(step, graph, deadline)
        }
        (Step::Branching(step), Makespan | Response, InstanceRef::Calls(calls)) => {
            packing::branching::check(step, problem, calls, deadline)
        }
        (Step::Density(step), Rigid, InstanceRef::Graph(graph)) => periodic::density::of_clique(step, graph),
        (Step::Density(step), TreeMax | PerfectMax, InstanceRef::Shares(shares)) => {
            periodic::density::of_clients(step, shares)
        }
        (Step::Periods(step), Rigid | PerfectMax | PerfectAve, _) => {
            periodic::periods::check(step, problem, instance, deadline)
        }
        (Step::Merges(step), TreeMax | TreeAve, InstanceRef::Shares(shares)) => {
            periodic::merges::check(step, Measure::of(problem), shares, deadline)
        }
        (Step::Splits(step), TreeMax | TreeAve, InstanceRef::Shares(shares)) => {
            periodic::splits::check(step, Measure::of(problem), shares, deadline)
        }
        (Step::Packing(step), Makespan | Response, InstanceRef::Calls(calls)) => {
            packing::covering::check(step, problem, calls, deadline)
        }
        (Step::Routing(step), Makespan | Response, InstanceRef::Calls(calls)) => {
            calls::routing::check(step, problem, calls, deadline)
        }
        (Step::Orders(step), Makespan | Response, InstanceRef::Calls(calls)) => {
            calls::orders::check(step, problem, calls, deadline)
        }
        (Step::Timetable(step), Makespan | Response | AdmitCalls | AdmitData, InstanceRef::Calls(calls)) => {
            calls::timetable::check(step, problem, calls, deadline)
        }
        (Step::Sweep(step), AdmitCalls | AdmitData, InstanceRef::Calls(calls)) => {
            calls::time_sweep::check(step, problem, calls, deadline)
        }
        (Step::Flow(step), Makespan | Response, InstanceRef::Calls(calls)) => {
            calls::flow::check(step, problem, calls, deadline)
        }
        (Step::Congestion(step), AdmitCalls | AdmitData, InstanceRef::Calls(calls)) => {
            calls::congestion::check(step, problem, calls, deadline)
        }
        (Step::Derivation(step), Linear, InstanceRef::Linear(program)) => linear::check(step, program, deadline),
        (Step::Ray(step), Linear, InstanceRef::Linear(program)) => linear::check_ray(step, program),
        (Step::Bins(step), IdenticalMachines, InstanceRef::Jobs(jobs)) => machines::check(step, jobs, deadline),
        (Step::Pigeonhole(step), IdenticalMachines, InstanceRef::Jobs(jobs)) => machines::check_pigeonhole(step, jobs),
        (Step::Refutation(step), ..) if !matches!(problem, Linear | IdenticalMachines) => {
            refutation::check(step, problem, instance, deadline)
        }
        _ => Err(Rejection::malformed(format!("its rule does not apply to {problem}"))),
    }
}

/// The column of some of `count` calls that can run at one time.
fn concurrent_calls(rows: Vec<usize>, count: usize) -> Column {
    Column { name: format!("the set of calls {}, which can run together,", Names::numbered(count).list(&rows)), rows }
}

/// The bound that follows when the `members` cannot all run within less than `span` time.
fn span_bound(span: Rational, members: impl Iterator<Item = usize> + Clone, problem: Problem, calls: &Calls) -> Fact {
    let members = members.map(|i| &calls.calls()[i]);
    let end = span.ceil() + whole(members.clone().map(|call| call.release).min().unwrap_or(0));
    let undelayed = members.map(|call| call.release + call.duration).max().unwrap_or(0);
    Fact::Bound(if problem == Problem::Response { end - whole(undelayed) } else { end })
}
