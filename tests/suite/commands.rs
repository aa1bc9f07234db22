//! `solve`, `verify` and `check` as a user meets them: wording, exit codes and files.

use crate::common::{Scratch, finish};
use serde_json::{Value, json};
use std::process::Command;

const HALF_CYCLE: &str = r#"{"kind": "graph", "vertices": ["a", "b", "c", "d", "e"], "weights": [0.5, 0.5, 0.5, 0.5, 0.5],
    "edges": [["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"], ["e", "a"]]}"#;
const THREE_CALLS: &str = r#"{"kind": "calls", "links": [{"from": "a", "to": "b"}], "calls": [
    {"from": "a", "to": "b", "bandwidth": 0.6}, {"from": "a", "to": "b", "bandwidth": 0.5}, {"from": "b", "to": "a", "bandwidth": 0.4}]}"#;

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("graph.json", HALF_CYCLE).write("calls.json", THREE_CALLS);
    scratch
}

#[test]
fn a_no_of_stab_leads_with_the_value_and_shows_the_inequality() {
    let done = scratch()
        .run("solve stab graph.json")
        .exits(0)
        .says("f(a) + f(b) + f(c) + f(d) + f(e) <= 2")
        .says("violate it with 5/2");
    assert!(done.out.starts_with("stab: no, value 5/4 (1.25); certified\n"), "{done:?}");
}

#[test]
fn qstab_says_when_the_weights_are_not_in_stab() {
    scratch().run("solve qstab graph.json").exits(0).says("qstab: yes").says("in QSTAB but not in STAB");
}

#[test]
fn both_checkers_accept_a_result_and_reject_it_for_an_easier_instance() {
    let scratch = scratch();
    let printed = scratch.run("solve makespan calls.json --json -o result.json").exits(0).json();
    assert_eq!((&printed["value"], printed.get("proof")), (&json!("2"), None));
    scratch.write("easier.json", THREE_CALLS.replace("0.6", "0.1"));
    for (instance, code, word) in
        [("calls.json", 0, "accepted"), ("easier.json", 1, "rejected"), ("graph.json", 1, "kind")]
    {
        scratch.run(&format!("verify {instance} result.json")).exits(code).says(word);
        let mut alone = Command::new(env!("CARGO_BIN_EXE_certiopt-verify"));
        alone.args([scratch.path(instance), scratch.path("result.json")]);
        finish(alone, "").exits(code).says(word);
    }
}

#[test]
fn a_malformed_result_is_unreadable_input() {
    let scratch = scratch();
    let result = scratch.run("solve makespan calls.json -o -").exits(0).out;
    for (old, new, message) in [
        ("\"version\":3", "\"version\":4", "versions 1 to 3, not 4"),
        ("certiopt-result/1", "certiopt-result/9", "unknown format"),
        ("\"flow\"", "\"trust-me\"", "unknown variant"),
        ("\"status\"", "\"statsu\"", "did you mean \"status\""),
    ] {
        assert!(result.contains(old));
        scratch.pipe("verify calls.json -", &result.replace(old, new)).exits(2).says(message);
    }
}

#[test]
fn a_small_result_cannot_take_the_checkers_memory_or_time() {
    let scratch = scratch();
    scratch
        .write("shares.json", r#"{"kind": "shares", "weights": [1, 1]}"#)
        .run("generate gnp n=600 p=1/20 -o sparse.json")
        .exits(0);
    let verify = |instance: &str, problem: &str, rest: String| {
        let head = format!(
            r#""format": "certiopt-result/1", "problem": "{problem}", "status": "open", "evidence": "certified""#
        );
        scratch.pipe(&format!("verify {instance}.json - --time-limit 0.2"), &format!("{{{head}, {rest}}}"))
    };
    let deep = format!("{}[{}1]{}", "[2, ".repeat(15_000), "1, ".repeat(100_000), "]".repeat(15_000));
    verify("shares", "tree-max", format!(r#""solution": {{"tree": {deep}}}"#)).exits(1).says("twice");
    let sets = format!(
        r#"{{"vertices": [], "weight": "1/{}"}}{}"#,
        "7".repeat(20_000),
        r#", {"vertices": [], "weight": 1}"#.repeat(50_000)
    );
    verify("graph", "stab", format!(r#""solution": {{"sets": [{sets}]}}"#)).exits(2).says("bits in all");
    verify("graph", "stab", format!(r#""solution": {{"cycle": [{}[]]}}"#, "[], ".repeat(1_000_000)))
        .exits(2)
        .says("1000001 is too many slots");
    let covering = |limit: &str| {
        let prices: Vec<Value> = (0..600).map(|v| json!([v, "1"])).collect();
        format!(r#""proof": {}"#, json!({"version": 1, "steps": [{"covering": {"prices": prices, "limit": limit}}]}))
    };
    verify("sparse", "stab", covering("1")).exits(1).says("priced above the limit");
    verify("sparse", "stab", covering("150")).exits(3).says("time limit");
}

#[test]
fn check_names_the_link_the_time_and_the_calls() {
    let verdict = scratch().pipe("check makespan calls.json - --json", r#"{"starts": [3, 3, 0]}"#).exits(1).json();
    assert_eq!(verdict["violation"]["message"], "link a-b carries 11/10 at time 3: calls 1, 2; its capacity is 1");
}

#[test]
fn measures_give_times_as_integers_and_fractions_as_strings() {
    let scratch = scratch();
    scratch.write("pair.json", r#"{"kind": "graph", "vertices": 2, "edges": [[1, 2]], "weights": [0.5, 0.5]}"#);
    let measures = |words, solution| {
        scratch.pipe(&format!("check {words} - --json"), solution).exits(0).json()["measures"].clone()
    };
    assert_eq!(
        measures("stab pair.json", r#"{"cycle": [[1], [1], [2], [2]]}"#),
        json!({"frequencies": ["1/2", "1/2"], "factor": ["1", "1"], "response": [3, 3], "drift": ["1", "1"], "p_fair": false, "rigid": false})
    );
    let starved = measures("stab pair.json", r#"{"cycle": [[1]]}"#);
    assert_eq!((&starved["response"], &starved["p_fair"]), (&json!([1, "inf"]), &json!(false)));
    let calls = measures("makespan calls.json", r#"{"starts": [0, 4, 0]}"#);
    assert_eq!((&calls["makespan"], &calls["response"], &calls["admit_data"]), (&json!(5), &json!(4), &json!("1")));
}

#[test]
fn check_settles_claims_exactly() {
    let scratch = scratch();
    scratch.write("serial.json", r#"{"starts": [0, 1, 2]}"#);
    let verdict = scratch.run("check makespan calls.json serial.json --json").exits(0).json();
    assert_eq!((&verdict["ratio"], &verdict["claim"]), (&json!({"lower": "3/2", "upper": "3/2"}), &Value::Null));
    scratch.run("check makespan calls.json serial.json --claim 1.5").exits(0).says("the claim holds");
    scratch.run("check makespan calls.json serial.json --claim 1.4999999999999999999999").exits(1).says("is violated");
    scratch.run("check makespan calls.json serial.json --claim 1.2 --time-limit 0").exits(3).says("stays open");
}

#[test]
fn check_trusts_a_stored_optimum_only_once_it_is_verified() {
    let scratch = scratch();
    scratch.run("solve makespan calls.json -o result.json").exits(0);
    scratch.run("check makespan calls.json result.json --optimum result.json").exits(0).says("ratio 1");
    scratch.run("check response calls.json result.json --optimum result.json").exits(2).says("not response");
    scratch.write("forged.json", scratch.read("result.json").replace("\"2\"", "\"3\""));
    scratch.run("check makespan calls.json result.json --optimum forged.json").exits(1).says("rejected");
}

#[test]
fn ratios_handle_zero() {
    let scratch = scratch();
    let ratio = |problem, solution| {
        scratch.pipe(&format!("check {problem} - --json"), solution).exits(0).json()["ratio"]["upper"].clone()
    };
    assert_eq!(ratio("admit-calls calls.json", r#"{"starts": [null, null, null]}"#), "inf");
    assert_eq!(ratio("admit-calls calls.json", r#"{"starts": [0, null, null]}"#), "2");
    assert_eq!(ratio("stab graph.json", r#"{"cycle": [["a"]]}"#), "inf");
    scratch.write("one.json", r#"{"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": [{"from": 1, "to": 2}]}"#);
    assert_eq!(ratio("response one.json", r#"{"starts": [0]}"#), "1");
    assert_eq!(ratio("response one.json", r#"{"starts": [1]}"#), "inf");
}

#[test]
fn frequencies_alone_are_valid_only_if_they_can_be_scheduled() {
    let scratch = scratch();
    let check = |f: &str| {
        scratch.pipe("check max-min graph.json - --json", &json!({"frequencies": [f, f, f, f, f]}).to_string())
    };
    assert_eq!(check("1/3").exits(0).json()["value"], "6/5");
    check("1/2").exits(1).says("cannot be scheduled");
}

#[test]
fn an_input_is_never_overwritten() {
    let scratch = scratch();
    for command in ["solve stab", "run dsatur", "convert"] {
        scratch.run(&format!("{command} graph.json -o ./graph.json")).exits(2).says("would be overwritten");
    }
    assert_eq!(scratch.read("graph.json"), HALF_CYCLE);
}

#[test]
fn every_subcommand_has_an_example_and_a_completion() {
    let scratch = Scratch::new();
    let (help, completions) = (scratch.run("--help").exits(0).out, scratch.run("completions bash").exits(0).out);
    let names: Vec<&str> = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next())
        .collect();
    assert!(names.len() > 10);
    for name in names.into_iter().filter(|&name| name != "help") {
        scratch.run(&format!("{name} --help")).exits(0).says("Example");
        assert!(completions.contains(name));
    }
}

#[test]
fn the_demo_runs_anywhere() {
    Scratch::new().run("demo").exits(0).says("5/2 (2.5); certified").says("valid: ratio 2");
}

#[test]
fn an_unknown_problem_is_answered_with_the_one_that_is_meant() {
    let scratch = Scratch::new();
    for (typed, meant) in [("coloring", "chromatic"), ("Colouring", "chromatic"), ("binpacking", "bin-packing")] {
        scratch.run(&format!("solve {typed} in.json")).exits(2).says(&format!("did you mean {meant:?}"));
    }
    assert!(!scratch.run("solve travelling-salesman in.json").exits(2).err.contains("did you mean"));
}
