//! The certificate of a class: small true trees, and forgeries of it.

use certiopt_formats::certificate::{Certificate, STATEMENT, TREE};
use checker::verify::Rejection;
use serde_json::{Value, json};

/// Two items share a bin if they fit, which is optimal. Inequalities 0 and 1 come with the items, and 2 is the comparison.
const PAIR: &str = "more\nmore\noutput 0 optimum 1\nif 0:-1 1:1 2:1\n\
    output 0 1 optimum 2\nempty 2:1 3:1\n\
    output 0 0 optimum 1\nempty 2:1 3:1\n";

/// Three items in a bin each: where all are above 1/2, two bins fail only by a case for each place of the items.
const LARGE: &str = "more\nmore\noutput 0 optimum 1\nmore\noutput 0 1 optimum 1\n\
    if 0:-1 3:2\noutput 0 1 2 optimum 3\n\
    place 1\nplace 2\nempty 1:2 2:4 3:2 6:2\nplace 3\nempty 1:1 2:1 3:1 7:1\nempty 2:1 3:1 7:1\n\
    output 0 1 2 optimum 1\n";

fn verify(tree: &str, changes: Value) -> Result<(), Rejection> {
    let mut statement = json!({"format": "certiopt-class/1", "heuristic": "mine", "assumed": [], "rounds": false,
        "class": {"shape": "packing", "links": 1, "calls": 2, "decreasing": false}, "ratio": "1", "claims": []});
    for (key, value) in changes.as_object().unwrap() {
        let owner = if statement.get(key).is_some() { &mut statement } else { &mut statement["class"] };
        owner[key] = value.clone();
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(STATEMENT), statement.to_string()).unwrap();
    std::fs::write(folder.path().join(TREE), tree).unwrap();
    let certificate = Certificate::read(folder.path()).unwrap();
    certificate.verify(folder.path(), &|| false, &mut |_, _| ()).unwrap().map_err(|rejected| rejected.0)
}

#[track_caller]
fn assert_rejected(tree: &str, changes: Value, reason: &str) {
    let rejection = verify(tree, changes).unwrap_err().to_string();
    assert!(rejection.contains(reason), "{rejection}");
}

fn three_sorted() -> Value {
    json!({"calls": 3, "decreasing": true, "ratio": "3"})
}

#[test]
fn true_trees_are_accepted() {
    assert_eq!(verify(PAIR, json!({"claims": ["floor(3/2 OPT - 1/2)"]})), Ok(()));
    assert_eq!(verify(LARGE, three_sorted()), Ok(()));
}

#[test]
fn a_missing_branch() {
    assert_rejected(&PAIR.replace("output 0 0 optimum 1\nempty 2:1 3:1\n", ""), json!({}), "ends before");
    assert_rejected(&LARGE.replace("empty 2:1 3:1 7:1\n", ""), three_sorted(), "cannot stand here");
    assert_rejected(&PAIR.replace("output 0 optimum 1\n", ""), json!({}), "a size that the list lacks");
    assert_rejected(&PAIR.replace("output 0 1 opt", "output 0 opt"), json!({}), "one step for each call");
    assert_rejected("", json!({}), "ends before");
    assert_rejected(&format!("{PAIR}more\n"), json!({}), "goes on after");
}

#[test]
fn a_strict_side_made_weak() {
    // Now a sum of exactly 1 takes two bins.
    assert_rejected(&PAIR.replace("if 0:-1 1:1 2:1", "unless 0:1 1:-1 2:-1"), json!({}), "no contradiction");
}

#[test]
fn a_wrong_multiplier() {
    assert_rejected(&PAIR.replacen("empty 2:1 3:1", "empty 2:2 3:1", 1), json!({}), "no contradiction");
    assert_rejected(&PAIR.replacen("empty 2:1 3:1", "empty 2:0 3:0", 1), json!({}), "no contradiction");
    assert_rejected(&PAIR.replacen("empty 2:1 3:1", "empty 2:1 4:1", 1), json!({}), "that the case lacks");
}

#[test]
fn a_leaf_from_another_class() {
    assert_rejected(LARGE, json!({"calls": 3, "ratio": "3"}), "no contradiction");
    assert_rejected(PAIR, json!({"calls": 3}), "where the list may go on");
    assert_rejected(PAIR, json!({"shape": "star", "links": 2}), "ends before");
    assert_rejected(&PAIR.replace("if 0:-1 1:1 2:1", "if 0:-1 1:1 3:1"), json!({}), "a size that the list lacks");
    assert_rejected(PAIR, json!({"calls": 40}), "1 to 24 calls");
}

#[test]
fn an_overload_or_a_better_statement() {
    assert_rejected(&PAIR.replace("output 0 1 optimum 2", "output 0 0 optimum 1"), json!({}), "no contradiction");
    assert_rejected(
        &PAIR.replace("output 0 1 optimum 2", "output 0 2 optimum 2"),
        json!({}),
        "value 3 at the optimum 2",
    );
    assert_rejected(PAIR, json!({"claims": ["OPT - 1"]}), "beyond OPT - 1");
    assert_rejected(&LARGE.replace("place 3", "place 1"), three_sorted(), "one that has a step");
}

#[test]
fn an_optimum_is_not_carried_to_another_cell() {
    let both = "more\nmore\noutput 0 optimum 1\nif 0:-1 1:1 2:1\n\
        output 0 1 optimum 2\nempty 2:1 3:1\noutput 0 1 optimum 2\n";
    assert_rejected(both, json!({}), "ends before");
}

#[test]
fn unseen_calls_count_one_step_each() {
    let online = |ratio| json!({"calls": 3, "assumed": ["online"], "ratio": ratio});
    assert_eq!(verify("more\noutput 0 optimum 1\n", online("3")), Ok(()));
    assert_rejected("more\noutput 0 optimum 1\n", online("2"), "value 3 at the optimum 1");
}

#[test]
fn a_line_cannot_repeat_its_work_or_fill_the_memory() {
    assert_rejected(&PAIR.replace("if 0:-1 1:1 2:1", "if 0:-1 1:2 1:-1 2:1"), json!({}), "repeats a size");
    assert_rejected(&PAIR.replacen("empty 2:1 3:1", "empty 2:1 3:1 2:0", 1), json!({}), "two multipliers");
    let deep = format!("more\n{}if 0:{}\n", "if 0:1\n".repeat(50_000), "9".repeat(1000));
    assert_rejected(&deep, json!({}), "times its depth");
}
