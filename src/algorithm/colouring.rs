//! The rows for graph colouring.

use super::{Algorithm, Runner};
use crate::heuristic::colouring;
use checker::problem::Problem;

pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm {
        name: "first-fit",
        aliases: &[],
        problem: Problem::Chromatic,
        summary: "The lowest free colours, in the order of the instance; at most one more than the largest degree",
        runner: Runner::Graph(colouring::first_fit),
    },
    Algorithm {
        name: "dsatur",
        aliases: &[],
        problem: Problem::Chromatic,
        summary: "The lowest free colours, to the vertex that sees most colours first; optimal on bipartite graphs",
        runner: Runner::Graph(colouring::dsatur),
    },
];
