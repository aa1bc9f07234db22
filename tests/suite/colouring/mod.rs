//! The greedy colourings against their definitions.

mod hard_cases;
mod sparse;

use crate::fair::{PATH, field, graph, run};
use certiopt::Instance;
use itertools::Itertools;
use serde_json::json;

const SEEDS: u64 = 30;

#[test]
fn colourings_are_proper_and_greedy() {
    for seed in 0..SEEDS {
        let instance = certiopt::generate("gnp n=15", seed).unwrap();
        for algorithm in ["first-fit", "dsatur"] {
            let colors: Vec<usize> = field(&run(algorithm, &instance), "colors");
            for (v, &own) in colors.iter().enumerate() {
                let around = graph(&instance).neighbours(v).map(|u| colors[u]).collect_vec();
                assert!(!around.contains(&own) && (0..own).all(|lower| around.contains(&lower)));
            }
        }
    }
    let crown = r#"{"kind": "graph", "vertices": 6, "edges": [[1, 4], [1, 6], [3, 2], [3, 6], [5, 2], [5, 4]]}"#;
    let crown = Instance::from_json(crown).unwrap();
    assert_eq!(run("first-fit", &crown)["colors"], json!([0, 0, 1, 1, 2, 2]));
    assert_eq!(run("dsatur", &crown)["colors"], json!([0, 1, 0, 1, 0, 1]));
    let demands = Instance::from_json(&PATH.replace('}', r#", "weights": [2, 0.5, 0]}"#)).unwrap();
    assert_eq!(run("first-fit", &demands)["colors"], json!([[0, 1], 2, []]));
}
