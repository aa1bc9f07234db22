//! The rules for the heaviest clique. That named `cliques` is an exhaustive search for one above the bound, and serves
//! independent sets too.

pub mod cover;
mod sparse;

use super::{Fact, independent_sets};
use crate::instance::Graph;
use crate::number::{self, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::proof::Cliques;
use crate::verify::rejection::{Checked, Rejection};
use itertools::Itertools;

pub fn check(step: &Cliques, problem: Problem, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let (weights, scale) = number::to_integers(graph.weights());
    let limit = number::to_whole(&(&step.bound.0 * whole(scale)).floor())
        .ok_or_else(|| Rejection::malformed("its bound is negative"))?;
    let (avoid, noun) =
        if problem.chooses_vertices() { (Avoid::Edges, "independent set") } else { (Avoid::NonEdges, "clique") };
    let heavier = match graph.adjacency().filter(|_| avoid == Avoid::NonEdges) {
        Some(adjacency) => sparse::heavier_clique(adjacency, &weights, &limit, deadline)?,
        None => {
            let weights = weights.into_iter().enumerate().collect_vec();
            heavier_than(|v| graph.neighbours(v), avoid, &weights, &limit, deadline)?
        }
    };
    match heavier {
        Some(set) => Err(Rejection::refuted(format!("the {noun} {} is heavier", graph.names().list(&set)), set)),
        None => Ok(independent_sets::fact(step.bound.0.clone(), problem, graph)),
    }
}
