//! The export for VeriPB: its models and its refusals. `scripts/test-veripb.py` has VeriPB check the proofs.

use crate::common::Scratch;
use serde_json::{Value, json};

const EXPORT: &str = "export-proof instance.json result.json --to veripb -o out";

fn solved(problem: &str, instance: &Value) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("instance.json", instance.to_string());
    scratch.run(&format!("solve {problem} instance.json -o result.json")).exits(0);
    scratch
}

/// The same with another proof.
fn proved(problem: &str, instance: &Value, step: &Value) -> Scratch {
    let scratch = solved(problem, instance);
    let mut result: Value = serde_json::from_str(&scratch.read("result.json")).unwrap();
    result["proof"]["steps"] = json!([step]);
    scratch.write("result.json", result.to_string());
    scratch
}

/// Asserts the lines of the model, without its comments, and the bounds that the proof concludes.
fn assert_export(problem: &str, instance: &Value, model: &[&str], [lower, upper]: [i32; 2]) {
    let scratch = solved(problem, instance);
    scratch.run(EXPORT).exits(0).says("out.opb").says("out.pbp");
    let (text, proof) = (scratch.read("out.opb"), scratch.read("out.pbp"));
    let lines = text.lines().filter(|line| !line.starts_with('*')).map(|line| line.strip_suffix(" ;").unwrap());
    assert_eq!(lines.collect::<Vec<_>>(), model);
    let conclusion = proof.lines().find(|line| line.starts_with("conclusion")).unwrap();
    assert!(conclusion.starts_with(&format!("conclusion BOUNDS {lower} : ")), "{conclusion}");
    assert!(conclusion.ends_with(&format!(" {upper} ;")), "{conclusion}");
    assert!(!(text + &proof).contains("name"));
}

fn assert_refused(scratch: &Scratch, reason: &str) {
    scratch.run(EXPORT).exits(2).says(reason);
    assert!(!scratch.path("out.opb").exists() && !scratch.path("out.pbp").exists());
}

#[test]
fn a_colouring_has_the_assignment_model() {
    let names = ["name ; 1 x1 >= 1", "b", "c"];
    let graph = json!({"kind": "graph", "vertices": names, "edges": [[names[0], "b"]], "weights": [1, 1, 2]});
    let model = [
        "min: 1 y_1 1 y_2",
        "1 x1_1 1 x1_2 = 1",
        "1 x2_1 1 x2_2 = 1",
        "1 x3_1 1 x3_2 = 2",
        "-1 x1_1 1 y_1 >= 0",
        "-1 x1_2 1 y_2 >= 0",
        "-1 x2_1 1 y_1 >= 0",
        "-1 x2_2 1 y_2 >= 0",
        "-1 x3_1 1 y_1 >= 0",
        "-1 x3_2 1 y_2 >= 0",
        "-1 x1_1 -1 x2_1 >= -1",
        "-1 x1_2 -1 x2_2 >= -1",
    ];
    assert_export("chromatic", &graph, &model, [2, 2]);
}

#[test]
fn a_packing_has_a_row_for_each_item_and_whole_sizes() {
    let packing =
        json!({"kind": "packing", "capacity": 1, "sizes": ["1/2", "2/5"], "demands": [1, 2], "items": ["name", "b"]});
    let model = [
        "min: 1 y_1 1 y_2",
        "1 x1_1 1 x1_2 = 1",
        "1 x2_1 1 x2_2 = 1",
        "1 x3_1 1 x3_2 = 1",
        "-5 x1_1 -4 x2_1 -4 x3_1 10 y_1 >= 0",
        "-5 x1_2 -4 x2_2 -4 x3_2 10 y_2 >= 0",
    ];
    assert_export("bin-packing", &packing, &model, [2, 2]);
}

#[test]
fn sets_of_vertices_have_the_edge_formulation() {
    let path = json!({"kind": "graph", "vertices": 3, "edges": [[1, 2], [2, 3]], "weights": ["1/2", 2, 1]});
    let heaviest = "min: -1 x1 -4 x2 -2 x3";
    assert_export("max-clique", &path, &[heaviest, "-1 x1 -1 x3 >= -1"], [-6, -6]);
    assert_export("independent-set", &path, &[heaviest, "-1 x1 -1 x2 >= -1", "-1 x2 -1 x3 >= -1"], [-4, -4]);
    assert_export("vertex-cover", &path, &["min: 1 x1 4 x2 2 x3", "1 x1 1 x2 >= 1", "1 x2 1 x3 >= 1"], [3, 3]);
}

#[test]
fn what_cannot_be_translated_is_refused_by_name() {
    let edges = [[1, 4], [2, 3], [3, 6], [4, 5], [5, 7], [6, 7], [1, 2]];
    let heptagon = json!({"kind": "graph", "vertices": 7, "edges": edges});
    assert_refused(&solved("fractional-chromatic", &heptagon), "the problem fractional-chromatic");
    let tower = json!({"mycielski": {"clique": [0, 1], "cones": [{"levels": [[2, 3], [4, 5]], "apex": 6}]}});
    assert_refused(&proved("chromatic", &heptagon, &tower), "the rule `mycielski`");

    let thirds = json!({"kind": "packing", "capacity": 100, "sizes": [34, 34, 34, 34, 34]});
    let leaf = json!({"leaf": {"prices": [[0, 1]], "limit": 2}});
    let tree = json!({"branching": {"bound": 3, "members": [0, 1, 2, 3, 4], "link": 0, "nodes": [leaf]}});
    assert_refused(&proved("bin-packing", &thirds, &tree), "the rule `branching`");
}

#[test]
fn a_model_that_is_too_large_is_refused() {
    let cases = [
        ("bin-packing", json!({"kind": "packing", "capacity": 10, "sizes": [3], "demands": [1_000_000_000_000u64]})),
        ("chromatic", json!({"kind": "graph", "vertices": 2, "edges": [[1, 2]], "weights": [1_000_000_000, 1]})),
        ("max-clique", json!({"kind": "graph", "vertices": 10_000, "edges": [[1, 2]]})),
    ];
    cases.iter().for_each(|(problem, instance)| assert_refused(&solved(problem, instance), "the limit is 25000000"));
}

#[test]
fn a_false_result_is_not_exported() {
    let scratch = solved("chromatic", &json!({"kind": "graph", "vertices": 2, "edges": [[1, 2]]}));
    scratch.write("instance.json", json!({"kind": "graph", "vertices": 2, "edges": []}).to_string());
    scratch.run(EXPORT).exits(1).says("rejected");
    assert!(!scratch.path("out.opb").exists());
}
