//! Instances with known optima on which floats, unrolled time or a poor formula go wrong.

use crate::solvers::{instance, optimum, ratio};
use certiopt::{Problem, generate};
use serde_json::json;

#[test]
fn mycielski_graphs_follow_their_recurrence() {
    let mut expected = ratio(2, 1);
    for k in 3..=6 {
        expected += expected.recip();
        assert_eq!(optimum(Problem::FractionalChromatic, &generate(&format!("mycielski k={k}"), 0).unwrap()), expected);
    }
    assert_eq!(optimum(Problem::Chromatic, &generate("mycielski k=5", 0).unwrap()), ratio(5, 1));
}

#[test]
fn a_long_odd_cycle_needs_just_over_two_colours() {
    assert_eq!(optimum(Problem::FractionalChromatic, &generate("cycle n=201", 0).unwrap()), ratio(201, 100));
}

#[test]
fn huge_colour_counts_are_not_listed_one_by_one() {
    let edges = [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]];
    let graph =
        instance(json!({"kind": "graph", "vertices": 5, "edges": edges, "weights": vec![1_000_000_000_001u64; 5]}));
    assert_eq!(optimum(Problem::Chromatic, &graph), ratio(2_500_000_000_003, 1));
}
