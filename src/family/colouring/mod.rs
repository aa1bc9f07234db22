//! Families of graphs for colouring.

mod classic;

use super::{Closure, Family, Parameters, Random};
use checker::error::Result;
use checker::instance::{Graph, Names};
use formats::{Instance, limits};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

pub const FAMILIES: &[Family] = &[
    Family {
        name: "cycle",
        closure: |_| Closure::Rigid,
        summary: "A cycle; an odd one from 5 vertices on is not perfect",
        parameters: &[("n", "5", "vertices")],
        build: classic::cycle,
    },
    Family {
        name: "forest",
        closure: |_| Closure::Acyclic,
        summary: "A random tree, with its vertices in random order; a hunt stays among forests",
        parameters: &[("n", "16", "vertices")],
        build: forest,
    },
    Family {
        name: "mycielski",
        closure: |_| Closure::Rigid,
        summary: "Mycielski's graph, which has no triangle and needs k colours",
        parameters: &[("k", "4", "the chromatic number; 3 is the 5-cycle and 4 the Grötzsch graph")],
        build: classic::mycielski,
    },
    Family {
        name: "kneser",
        closure: |_| Closure::Rigid,
        summary: "The k-subsets of n items, in conflict when disjoint; the fractional chromatic number is n/k",
        parameters: &[("n", "5", "items"), ("k", "2", "items in a subset, at most n/2")],
        build: classic::kneser,
    },
    Family {
        name: "queen",
        closure: |_| Closure::Rigid,
        summary: "The squares of a chessboard, in conflict when a queen moves between them",
        parameters: &[("n", "5", "squares along a side")],
        build: classic::queen,
    },
];

/// A random recursive tree: each vertex in turn joins one of those before it.
fn forest(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let mut order = (0..parameters.count("n", 1..=limits::VERTICES)?).collect_vec();
    order.shuffle(random);
    let edges = (1..order.len()).map(|k| (order[random.random_range(0..k)], order[k]));
    Graph::from_edges(Names::numbered(order.len()), edges).map(Instance::Graph)
}

/// Whether these edges on so many vertices close no cycle.
pub fn is_forest(count: usize, edges: &[(usize, usize)]) -> bool {
    let mut parents = (0..count).collect_vec();
    edges.iter().all(|&(u, v)| {
        let [one, other] = [u, v].map(|mut own| {
            while parents[own] != own {
                parents[own] = parents[parents[own]];
                own = parents[own];
            }
            own
        });
        parents[one] = other;
        one != other
    })
}
