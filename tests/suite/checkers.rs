//! `solve --checker lean`. `scripts/test-lean.py` has that checker accept the results.

use crate::common::{Scratch, root};
use serde_json::Value;

fn rules(result: &Value) -> Vec<String> {
    let steps = result["proof"]["steps"].as_array().unwrap();
    steps.iter().flat_map(|step| step.as_object().unwrap().keys().cloned()).collect()
}

/// A scratch folder with calls, and with a stored result for them whose rule Lean lacks.
fn with_refutation() -> Scratch {
    let scratch = Scratch::new();
    for (name, stored) in [("in.json", "refuted-calls.json"), ("stored.json", "refuted-calls.makespan.result.json")] {
        scratch.write(name, std::fs::read_to_string(root().join("lean/Tests/results").join(stored)).unwrap());
    }
    assert_eq!(rules(&serde_json::from_str(&scratch.read("stored.json")).unwrap()), ["refutation"]);
    scratch
}

#[test]
fn a_rule_that_lean_lacks_is_neither_used_nor_taken_over() {
    let scratch = with_refutation();
    let stored: Value = serde_json::from_str(&scratch.read("stored.json")).unwrap();
    let done = scratch.run("solve makespan in.json --checker lean --from stored.json -o - --threads 1").exits(0);
    let result = done.says("does not know its rule").json();
    assert_eq!(result["value"], stored["value"]);
    assert!(!rules(&result).contains(&"refutation".into()), "{result}");
}

#[test]
fn a_better_result_with_such_a_rule_stays_in_its_file() {
    let scratch = with_refutation();
    let before = scratch.read("stored.json");
    scratch.run("solve makespan in.json --checker lean -o stored.json --time-limit 0").exits(3).says("stored.2.json");
    assert_eq!(scratch.read("stored.json"), before);
    scratch.run("verify in.json stored.2.json").exits(0);
}

#[test]
fn what_lean_cannot_check_is_refused_before_the_solve() {
    let scratch = Scratch::new();
    scratch.run("generate cycle n=5 -o cycle.json").exits(0);
    scratch.run("generate zipf as=probabilities -o pages.json").exits(0);
    scratch.run("solve rigid cycle.json --checker lean").exits(2).says("does not know the problem rigid");
    scratch.run("solve tree-ave pages.json --checker lean").exits(2).says("probabilities");
    scratch.run("solve chromatic cycle.json --checker lean --backend z3").exits(2).says("no proof");
}
