//! `audit`, and the guarantees under `list` and `check`.

mod folders;

use crate::common::{Done, Scratch, finish, root};
use certiopt::parse_number;
use serde_json::{Value, json};

/// Runs `audit --json`. Arguments are split at spaces, except within single quotes.
pub fn audit(scratch: &Scratch, line: &str) -> Done {
    let parts = line.split('\'').enumerate();
    let words = parts.flat_map(|(k, part)| if k % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    finish(scratch.command(["audit", "--json"].into_iter().chain(words)), "")
}

/// Unit-duration calls on one link.
pub fn one_link(bandwidths: &[&str]) -> String {
    let calls: Vec<_> = bandwidths.iter().map(|width| json!({"from": "a", "to": "b", "bandwidth": width})).collect();
    json!({"kind": "calls", "links": [{"from": "a", "to": "b"}], "calls": calls}).to_string()
}

/// `greedy` takes 3 steps where 2 are enough.
pub const THIN_FIRST: [&str; 4] = ["0.4", "0.4", "0.6", "0.6"];

fn sources(guarantees: &Value) -> Vec<&str> {
    guarantees.as_array().unwrap().iter().map(|own| own["source"].as_str().unwrap()).collect()
}

#[test]
fn files_report_the_worst_and_save_a_violation() {
    let scratch = Scratch::new();
    scratch.write("easy.json", one_link(&["0.5", "0.5"])).write("hard.json", one_link(&THIN_FIRST));
    let held = audit(&scratch, "makespan --algorithm ls --claim 3/2 easy.json hard.json").exits(0).json();
    assert_eq!((&held["claim"], &held["scope"], &held["instances"]), (&json!("holds"), &json!("sample"), &json!(2)));
    assert_eq!((&held["worst"]["name"], &held["worst"]["ratio"]), (&json!("hard.json"), &json!("3/2")));
    assert!(held.get("folder").is_none());

    let broken = audit(&scratch, "makespan --algorithm ls --claim 1.49 easy.json hard.json").exits(1).json();
    let folder = broken["folder"].as_str().unwrap();
    scratch.run(&format!("verify {folder}")).exits(0).says("accepted: 1 row");
    let [instance, solution, optimum] =
        ["instance", "solution", "optimum"].map(|file| format!("{folder}/worst/{file}.json"));
    scratch.run(&format!("check makespan {instance} {solution} --optimum {optimum} --claim 1.49")).exits(1).says("3/2");
}

#[test]
fn a_sample_is_never_called_a_proof() {
    let scratch = Scratch::new();
    let done = scratch.run("audit tree-ave --algorithm bin-ave --family uniform --count 5 --out all").exits(0);
    assert!(!done.says("no violation of the guarantees in this sample").out.contains("proof"));
    scratch.run("verify all").exits(0).says("5 rows");
    assert_eq!(audit(&scratch, "chromatic --algorithm dsatur --family cycle").exits(0).json()["instances"], 1);
}

#[test]
fn graphs_and_shares_are_enumerated() {
    for (line, instances, ratio) in [
        ("chromatic --algorithm first-fit --all 'graph vertices=4'", 1 + 2 + 8 + 64, "3/2"),
        ("chromatic --algorithm dsatur --all 'intervals vertices=3'", 1 + 9 + 216, "1"),
        ("tree-max --algorithm bin-max --all 'shares clients=3 max=3'", 3 + 6 + 10, "4/3"),
    ] {
        let found = audit(&Scratch::new(), line).exits(0).json();
        assert_eq!(
            (&found["scope"], &found["instances"], &found["worst"]["ratio"]),
            (&json!("all"), &json!(instances), &json!(ratio))
        );
    }
}

#[test]
fn hunts_refute_and_shrink_in_every_domain() {
    let hunt = |line: &str| {
        audit(&Scratch::new(), &format!("{line} --hunt --time-limit 200")).exits(1).json()["smallest"].clone()
    };
    let star = hunt("makespan --algorithm greedy --claim 3/2 --family 'star links=3 calls=8'");
    assert!(parse_number(star["ratio"].as_str().unwrap()).unwrap() > parse_number("3/2").unwrap());
    assert!(star["instance"]["calls"].as_array().unwrap().len() <= 8);
    let graph = hunt("chromatic --algorithm first-fit --claim 1 --family 'gnp n=8'");
    assert_eq!((&graph["instance"]["vertices"], graph["instance"]["edges"].as_array().unwrap().len()), (&json!(4), 3));
    let shares = hunt("tree-max --algorithm bin-max --claim 1.3 --family 'uniform n=6'");
    assert_eq!(shares["instance"]["weights"], json!(["1", "1", "1"]));
}

#[test]
fn a_hunt_keeps_to_the_familys_numbers() {
    // With bandwidths above 1/2 on one link, every order is optimal.
    let line = "makespan --algorithm greedy --claim 1 --family 'star links=1 calls=6 min-bandwidth=0.51' --hunt --time-limit 0.5";
    let found = audit(&Scratch::new(), line).exits(0).json();
    assert_eq!(
        (&found["claim"], &found["scope"], &found["worst"]["ratio"]),
        (&json!("holds"), &json!("sample"), &json!("1"))
    );
}

#[test]
fn a_hunt_leaves_no_family() {
    // First fit colours each of these families optimally, and fails on graphs that one change leads to.
    for family in [
        "cycle n=6",
        "gnp n=6 p=1",
        "cells n=6 radius=1",
        "intervals n=8 span=6 length=1/6",
        "arcs n=8 span=6 length=1/6",
    ] {
        let line = format!("chromatic --algorithm first-fit --claim 1 --family '{family}' --hunt --time-limit 0.5");
        assert_eq!(audit(&Scratch::new(), &line).exits(0).json()["worst"]["ratio"], "1", "{family}");
    }
}

#[test]
fn an_audit_that_is_cut_short_is_open() {
    let scratch = Scratch::new();
    let slow = "bin-packing --command 'sleep 60' --family 'packing items=3' --time-limit 0.1 --job-limit 100";
    let many = "bin-packing --algorithm ffd --family packing --count 100000000 --time-limit 0.2";
    for line in [slow, &format!("{slow} --hunt --claim 3"), many, &format!("{many} --claim 2")] {
        assert_eq!(audit(&scratch, line).exits(3).json()["claim"], "open", "{line}");
    }
    // The command signals the audit, which is the parent of its keeper, on its second run.
    let signal = "if ! mkdir ran; then kill $(cut -d\\  -f4 /proc/$PPID/stat); sleep 60; fi; echo 0 1 2";
    let found =
        audit(&scratch, &format!("bin-packing --command '{signal}' --family 'packing items=3' --claim 3 --hunt"));
    assert_eq!(found.exits(3).json()["claim"], "open");
}

#[test]
fn a_command_is_graded_and_its_failures_count() {
    let scratch = Scratch::new();
    scratch.write("x.json", one_link(&THIN_FIRST));
    for (command, code, status, words) in [
        (r#"echo {\"starts\":[0,1,2,3]}"#, 0, "valid", r#""ratio": "2""#),
        (r#"echo {\"starts\":[0,0,0,0]}"#, 1, "invalid", "carries"),
        ("echo oops >&2; exit 7", 1, "error", "7: oops"),
        ("sleep 100", 1, "timeout", "did not end"),
    ] {
        let limit = if status == "timeout" { "0.2" } else { "60" };
        let done = audit(&scratch, &format!("makespan --command '{command}' --claim 2 --job-limit {limit} x.json"));
        let found = done.exits(code).says(words).json();
        let claim = if code == 0 {
            "holds"
        } else if status == "invalid" {
            "violated"
        } else {
            "failed"
        };
        assert_eq!((&found["worst"]["status"], &found["claim"]), (&json!(status), &json!(claim)));
    }
}

#[test]
fn bad_usage_is_refused() {
    for (line, cause) in [
        ("makespan --algorithm greedy", "required"),
        ("makespan --algorithm dsatur --family star", "not for makespan"),
        ("makespan --algorithm greedy --family cycle", "needs an instance of kind"),
        ("makespan --algorithm greedy --claim 0.5 --family star", "at least 1"),
        ("makespan --algorithm steady --family star --count 3", "all 3 instances were refused"),
        ("makespan --algorithm lsl --all 'star links=2 calls=3'", "only for the makespan of greedy and dbls"),
        ("makespan --algorithm greedy --all 'star links=2'", "needs calls=N"),
        ("makespan --algorithm greedy --all 'star links=2 calls=99'", "from 1 to 24"),
        ("makespan --algorithm greedy --guarantee 99 --family star", "unknown makespan guarantee"),
        ("p-fair --algorithm sweep --claim 2 --family intervals", "yes/no"),
        ("makespan --algorithm greedy absent.json", "absent.json"),
    ] {
        audit(&Scratch::new(), line).exits(2).says(cause);
    }
}

#[test]
fn check_tests_the_guarantees_whose_conditions_are_met() {
    let scratch = Scratch::new();
    let check = |starts: Value| {
        scratch.pipe("check makespan x.json - --algorithm greedy --json", &json!({"starts": starts}).to_string())
    };
    scratch.write("x.json", one_link(&["1/4", "1/4"]));
    // ceil(8/3 OPT) allows 3 steps, which the plain ratio would not.
    let held = check(json!([0, 2])).says("Lemma 4").exits(1).json();
    let verdict = |of: &Value, source: &str| {
        of["guarantees"][sources(&of["guarantees"]).iter().position(|own| own.contains(source)).unwrap()]["claim"]
            .clone()
    };
    assert_eq!((verdict(&held, "Lemma 4"), verdict(&held, "3.5 (i)")), (json!("holds"), json!("violated")));
    assert_eq!(verdict(&check(json!([0, 3])).json(), "Lemma 4"), "violated");
    assert_eq!(check(json!([0, 0])).exits(0).json()["claim"], "holds");
    scratch.write("x.json", one_link(&["3/4", "3/4"]));
    assert!(!sources(&check(json!([0, 1])).exits(0).json()["guarantees"]).iter().any(|own| own.contains("Lemma")));
}

#[test]
fn a_response_time_is_a_guarantee_too() {
    let scratch = Scratch::new();
    scratch.write("x.json", r#"{"kind": "graph", "intervals": [[0, 1]], "weights": ["1/2"]}"#);
    let cycle = |half: usize| {
        json!({"cycle": (0..2 * half).map(|t| vec![1; usize::from(t < half)]).collect::<Vec<_>>()}).to_string()
    };
    scratch.pipe("check stab x.json - --algorithm sweep", &cycle(7)).exits(0).says("holds: response at most ceil(4/f)");
    scratch.pipe("check stab x.json - --algorithm sweep", &cycle(8)).exits(1).says("violated: response");
}

#[test]
fn list_shows_the_guarantees() {
    let listed = Scratch::new().run("list --json").exits(0).json();
    let lsl = listed["algorithms"].as_array().unwrap().iter().find(|own| own["name"] == "lsl").unwrap();
    assert_eq!(lsl["guarantees"][0]["statement"], "ratio at most 5 log2 n");
    Scratch::new().run("list").says("Theorem 10: ratio at most 5 log2 n").says("ffd Packing");
}

#[test]
fn the_counterexamples_refute_their_claims() {
    for (file, algorithm, source) in [
        ("feldmann-theorem-7.3.json", "steady", "Feldmann Theorem 7.3"),
        ("feldmann-corollary-7.5.json", "greedy:batch", "Feldmann Corollary 7.5"),
    ] {
        let scratch = Scratch::new();
        scratch.write("x.json", std::fs::read(root().join("instances/counterexamples").join(file)).unwrap());
        let found = audit(&scratch, &format!("response --algorithm {algorithm} x.json --out out")).exits(1).json();
        assert_eq!(
            (sources(&found["guarantees"]), &found["guarantees"][0]["claim"]),
            (vec![source], &json!("violated"))
        );
        scratch.run("verify out").exits(0);
        let measured = scratch.run("check response x.json out/worst/solution.json --alpha 1/2 --json").exits(0).json();
        assert_eq!(measured["measures"]["response_bounds_hold"], false);
    }
}
