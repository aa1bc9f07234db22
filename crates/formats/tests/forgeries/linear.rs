//! Derivations and rays.

use super::{bound, step};
use certiopt_formats::{Instance, Outcome, verify};
use checker::verify::{Fact, Rejection, Verification};
use serde_json::{Value, json};

/// The least `x + y` with `2 x + 2 y >= 3`, where both are at most 5.
fn program(integers: [bool; 2]) -> Value {
    let variable = |name, integer| json!({"name": name, "cost": 1, "upper": 5, "integer": integer});
    let variables = [variable("x", integers[0]), variable("y", integers[1])];
    json!({"kind": "linear", "variables": variables, "constraints": [{"terms": {"x": 2, "y": 2}, "lower": 3}]})
}

fn derive(program: &Value, bound: Option<&str>, nodes: Value) -> Result<Fact, Rejection> {
    step("linear", program, json!({"derivation": {"bound": bound, "nodes": nodes}}))
}

fn leaf(unit: i64, rows: Value) -> Value {
    json!({"leaf": {"unit": unit, "rows": rows}})
}

#[test]
fn a_leaf_is_rounded_only_over_integers() {
    let dual = || json!([leaf(2, json!([[0, 1]]))]);
    assert_eq!(derive(&program([false; 2]), Some("3/2"), dual()), bound("3/2"));
    assert_eq!(derive(&program([true; 2]), Some("2"), dual()), bound("2"));
    assert_rejected!(derive(&program([true, false]), Some("1.5000000000000000000001"), dual()), False, "node 0");
    assert_rejected!(derive(&program([true; 2]), Some("2.0000000000000000000001"), dual()), False, "node 0");
    assert_rejected!(derive(&program([true; 2]), None, dual()), False, "node 0");
    let mut turned = program([false; 2]);
    (turned["sense"], turned["constant"]) = (json!("max"), json!("1/3"));
    assert_eq!(derive(&turned, Some("31/3"), json!([leaf(1, json!([]))])), bound("31/3"));
    assert_rejected!(derive(&turned, Some("10"), json!([leaf(1, json!([]))])), False, "node 0");
}

#[test]
fn multipliers_need_their_sides_and_bounds() {
    let forge = |program: &Value, unit, rows| derive(program, Some("3"), json!([leaf(unit, rows)]));
    let mut open = program([false; 2]);
    assert_rejected!(forge(&open, 1, json!([[0, -1]])), Malformed, "wrong sign");
    assert_rejected!(forge(&open, -1, json!([])), Malformed, "negative");
    assert_rejected!(forge(&open, 1, json!([[1, 1]])), Malformed, "not there");
    assert_rejected!(forge(&open, 0, json!([])), False, "node 0");
    open["variables"][0]["upper"] = json!(null);
    open["variables"][1]["upper"] = json!(0);
    assert_rejected!(forge(&open, 1, json!([[0, 1]])), False, "node 0");
    open["variables"][0]["upper"] = json!("1.4");
    assert_eq!(derive(&open, None, json!([leaf(0, json!([[0, 1]]))])), Ok(Fact::Impossible));
    open["variables"][0]["upper"] = json!("1.5");
    assert_rejected!(derive(&open, None, json!([leaf(0, json!([[0, 1]]))])), False, "node 0");
}

#[test]
fn a_split_is_whole_and_has_both_cases() {
    let split = json!({"split": {"terms": [[0, 1], [1, 1]], "side": 2}});
    let (below, above) = (leaf(0, json!([[0, 1], [1, -2]])), leaf(1, json!([[1, 1]])));
    let (whole, mixed) = (program([true; 2]), program([true, false]));
    assert_eq!(derive(&whole, Some("2"), json!([split, below, above])), bound("2"));
    assert_rejected!(derive(&mixed, Some("2"), json!([split, below, above])), Malformed, "need not be whole");
    assert_rejected!(derive(&mixed, Some("2"), json!([{"branch": [1, 0]}])), Malformed, "need not be whole");
    assert_rejected!(derive(&whole, Some("2"), json!([{"branch": [2, 0]}])), Malformed, "need not be whole");
    assert_rejected!(derive(&whole, Some("2"), json!([split, below])), Malformed, "lacks a child");
    assert_rejected!(derive(&whole, Some("2"), json!([split, below, below])), Malformed, "wrong sign");
    assert_rejected!(derive(&whole, Some("2"), json!([split, below, above, above])), Malformed, "follow the end");
    // The first case's bound is gone in the second.
    let nodes = json!([{"branch": [0, -1]}, leaf(0, json!([])), leaf(0, json!([]))]);
    assert_rejected!(derive(&whole, None, nodes), False, "node 2");
}

#[test]
fn a_cut_is_a_row_only_after_its_proof() {
    let cut = |side: i64| json!({"cut": {"terms": [[0, 1], [1, 1]], "side": side}});
    let (proof, used, whole) = (leaf(2, json!([[0, 1]])), leaf(1, json!([[1, 1]])), program([true; 2]));
    assert_eq!(derive(&whole, Some("2"), json!([cut(2), proof, used])), bound("2"));
    assert_rejected!(derive(&whole, Some("3"), json!([cut(3), proof, used])), False, "node 1");
    assert_rejected!(derive(&whole, Some("3"), json!([cut(3), used, used])), Malformed, "not there");
    assert_rejected!(
        derive(&whole, Some("2"), json!([{"branch": [0, 0]}, cut(2), proof, used, used])),
        Malformed,
        "not there"
    );
    assert_rejected!(
        derive(&whole, Some("2"), json!([{"cut": {"terms": [[0, 1], [0, 1]], "side": 0}}])),
        Malformed,
        "twice"
    );
    // What is fixed under the cut's goal does not hold after it.
    let nodes = json!([cut(0), {"fix": {"unit": 1, "rows": []}}, leaf(0, json!([])), leaf(0, json!([]))]);
    assert_rejected!(derive(&whole, None, nodes), False, "node 3");
}

#[test]
fn tightened_bounds_keep_every_solution_that_matters() {
    let (fix, bounds) = (json!({"fix": {"unit": 1, "rows": []}}), leaf(1, json!([])));
    let mut capped = program([true; 2]);
    capped["variables"][1]["upper"] = json!(0);
    assert_eq!(derive(&capped, Some("2"), json!([{"propagate": [0]}, bounds])), bound("2"));
    assert_eq!(derive(&capped, Some("2"), json!([fix, leaf(0, json!([[0, 1]]))])), bound("2"));
    assert_rejected!(derive(&capped, Some("3"), json!([fix, leaf(0, json!([[0, 1]]))])), False, "node 1");
    capped["variables"][0]["integer"] = json!(false);
    assert_rejected!(derive(&capped, Some("2"), json!([{"propagate": [0]}, bounds])), False, "node 1");
    assert_rejected!(derive(&capped, Some("2"), json!([{"propagate": [1]}, bounds])), Malformed, "not there");
}

fn endless() -> Value {
    let variables = json!([{"name": "x", "cost": -1}, {"name": "y"}]);
    json!({"kind": "linear", "variables": variables, "constraints": [{"name": "r", "terms": {"x": 1, "y": -1}, "upper": 0}]})
}

#[test]
fn a_ray_keeps_every_limit_and_gains() {
    let ray = |direction| step("linear", &endless(), json!({"ray": {"direction": direction}}));
    assert_eq!(ray(json!([[0, 1], [1, 1]])), Ok(Fact::Ray));
    assert_rejected!(ray(json!([[0, 2], [1, 1]])), False, "row r");
    assert_rejected!(ray(json!([[0, -1]])), False, "bound of x");
    assert_rejected!(ray(json!([[1, 1]])), False, "does not improve");
    assert_rejected!(ray(json!([[2, 1]])), Malformed, "lacks");
}

#[test]
fn a_statement_needs_its_kind_of_proof() {
    let judge = |changes: Value| {
        let mut result = json!({"format": "certiopt-result/1", "problem": "linear", "status": "solved", "evidence": "certified",
            "answer": true, "unbounded": true, "solution": {"values": {}},
            "proof": {"version": 3, "steps": [{"ray": {"direction": [[0, 1], [1, 1]]}}]}});
        changes.as_object().unwrap().iter().for_each(|(key, value)| result[key] = value.clone());
        let instance = Instance::from_json(&endless().to_string()).unwrap();
        verify(&instance, &Outcome::from_json(&result.to_string(), &instance).unwrap())
    };
    assert_eq!(judge(json!({})), Ok(Verification::Certified));
    assert_rejected!(judge(json!({"proof": null})), Unsupported, "nothing proves that the program is unbounded");
    assert_rejected!(judge(json!({"solution": null})), Unsupported, "has a solution");
    assert_rejected!(judge(json!({"solution": {"values": {"x": 1}}})), InvalidSolution, "row r");
    assert_rejected!(judge(json!({"upper": 0})), Unsupported, "no value or bounds");
    assert_rejected!(
        judge(json!({"unbounded": false, "answer": false, "solution": null})),
        Unsupported,
        "is infeasible"
    );
    assert_rejected!(
        judge(json!({"unbounded": false, "value": 0, "lower": 0, "upper": 0})),
        Unsupported,
        "none is proved"
    );
    assert_rejected!(judge(json!({"unbounded": false, "status": "open", "solution": null})), Unsupported, "the answer");
}

#[test]
fn bounds_that_lengthen_each_other_meet_a_limit() {
    let variable = |name| json!({"name": name, "lower": 1, "integer": true});
    let row = |one: &str, other: &str| json!({"terms": {one: 1, other: "-1e5000"}, "lower": 0});
    let growing = json!({"kind": "linear", "variables": [variable("x"), variable("y")], "constraints": [row("x", "y"), row("y", "x")]});
    assert_rejected!(derive(&growing, None, json!([{"propagate": ([0, 1].repeat(3000))}])), TooLarge, "bits");
}
