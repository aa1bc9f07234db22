//! Families of graphs for colouring.

mod classic;

use super::{Closure, Family};

pub const FAMILIES: &[Family] = &[
    Family {
        name: "cycle",
        closure: |_| Closure::Rigid,
        summary: "A cycle; an odd one from 5 vertices on is not perfect",
        parameters: &[("n", "5", "vertices")],
        build: classic::cycle,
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
