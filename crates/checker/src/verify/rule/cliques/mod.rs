//! The rules for the heaviest clique. That named `cliques` is an exhaustive search for one above the bound.

pub mod cover;

use super::Fact;
use crate::instance::Graph;
use crate::number::{self, whole};
use crate::verify::Deadline;
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::proof::Cliques;
use crate::verify::rejection::{Checked, Rejection};
use itertools::Itertools;

pub fn check(step: &Cliques, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let (weights, scale) = number::to_integers(graph.weights());
    let limit = number::to_whole(&(&step.bound.0 * whole(scale)).floor())
        .ok_or_else(|| Rejection::malformed("its bound is negative"))?;
    match heavier_than(
        |v| graph.neighbours(v),
        Avoid::NonEdges,
        &weights.into_iter().enumerate().collect_vec(),
        &limit,
        deadline,
    )? {
        Some(clique) => {
            Err(Rejection::refuted(format!("the clique {} is heavier", graph.names().list(&clique)), clique))
        }
        None => Ok(Fact::Bound(step.bound.0.clone())),
    }
}
