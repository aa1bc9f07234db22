//! Instances with known optima on which floats, unrolled time or a poor formula go wrong.

use crate::solvers::{certified, hair, instance, ratio};
use certiopt::{Problem, Rational, generate};
use serde_json::json;

#[test]
fn a_five_cycle_is_schedulable_at_two_fifths_and_not_a_hair_above() {
    let at = |weight: Rational| {
        let edges = [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]];
        let graph =
            instance(json!({"kind": "graph", "vertices": 5, "edges": edges, "weights": vec![weight.to_string(); 5]}));
        let outcome = certified(Problem::Stab, &graph);
        (outcome.answer, outcome.solution.unwrap().to_json(&graph).contains("\"cycle\""))
    };
    assert_eq!(at(ratio(2, 5)), (Some(true), true));
    assert_eq!(at(ratio(2, 5) + hair()), (Some(false), false));
}

#[test]
fn the_fair_vector_of_theorem_3_1_has_no_p_fair_schedule() {
    assert_eq!(certified(Problem::PFair, &generate("g-pi", 0).unwrap()).answer, Some(false));
}
