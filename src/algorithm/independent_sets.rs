//! The rows for independent sets and vertex covers.

use super::{Algorithm, Runner};
use crate::heuristic::independent_sets::{local_ratio, min_degree};
use checker::error::Result;
use checker::instance::Graph;
use checker::problem::Problem;
use checker::solution::GraphSchedule;
use formats::limits;

pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm {
        name: "min-degree",
        aliases: &[],
        problem: Problem::IndependentSet,
        summary: "The vertex with most weight for its degree, again and again",
        runner: Runner::Graph(|graph| listed(graph, min_degree)),
    },
    Algorithm {
        name: "local-ratio",
        aliases: &[],
        problem: Problem::VertexCover,
        summary: "Both ends of a maximal matching, or the like for weights; at most twice the optimum",
        runner: Runner::Graph(|graph| listed(graph, local_ratio)),
    },
];

/// Both rules look at every edge.
fn listed(graph: &Graph, rule: fn(&Graph) -> Vec<usize>) -> Result<GraphSchedule> {
    if graph.intervals().is_some() {
        limits::at_most(graph.len(), limits::SEARCHED_VERTICES, "intervals for a greedy rule")?;
    }
    Ok(GraphSchedule { vertices: Some(rule(graph)), ..GraphSchedule::default() })
}
