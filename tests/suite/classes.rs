//! `audit --all` with real sizes, and the certificates that it leaves.

use crate::audit::audit;
use crate::common::{Scratch, finish};
use serde_json::{Value, json};
use std::process::Command;

fn worst(problem: &str, algorithm: &str, class: &str, options: &str) -> Value {
    let line = format!("{problem} --algorithm {algorithm} --all '{class}' {options}");
    let found = audit(&Scratch::new(), &line).exits(0).json();
    assert_eq!(found["scope"], "all", "{line}");
    assert_eq!(found["evidence"], if options.contains("z3") { "solver" } else { "certified" }, "{line}");
    found["worst"]["ratio"].clone()
}

#[test]
fn the_packing_rules_have_their_known_worst_ratios() {
    for (algorithm, items, ratio) in [
        ("next-fit", 7, "7/4"),
        ("worst-fit", 7, "5/3"),
        ("best-fit", 7, "3/2"),
        ("ffd", 5, "1"),
        ("ffd", 6, "3/2"),
        ("bfd", 6, "3/2"),
        ("first-fit", 7, "3/2"),
        ("first-fit", 8, "5/3"),
    ] {
        assert_eq!(worst("bin-packing", algorithm, &format!("packing items={items}"), ""), ratio, "{algorithm}");
    }
    assert_eq!(worst("bin-packing", "first-fit", "packing items=5 order=decreasing", ""), "1");
}

#[test]
fn z3_and_the_tracing_agree() {
    for (algorithm, class, ratio) in [
        ("greedy", "star links=1 calls=3", "1"),
        ("greedy", "star links=1 calls=7", "3/2"),
        ("greedy", "star links=3 calls=5", "3/2"),
        ("greedy", "chain links=3 calls=4", "3/2"),
        ("greedy", "chain links=2 calls=5 order=decreasing", "3/2"),
        ("dbls", "star links=1 calls=5", "1"),
        ("dbls", "star links=1 calls=6", "3/2"),
        ("dbls", "star links=4 calls=4", "3/2"),
    ] {
        for options in ["", "--backend z3"] {
            assert_eq!(worst("makespan", algorithm, class, options), ratio, "{algorithm} on {class} {options}");
        }
    }
}

#[test]
fn enumeration_and_the_tracing_agree() {
    for (algorithm, class) in
        [("greedy", "chain links=2 calls=3"), ("dbls", "star links=3 calls=3"), ("dbls", "chain links=2 calls=4")]
    {
        let [traced, listed] = ["", "grain=2"].map(|own| worst("makespan", algorithm, &format!("{class} {own}"), ""));
        assert_eq!(traced, listed, "{algorithm} on {class}");
    }
}

#[test]
fn a_claim_is_settled_for_the_whole_class() {
    let settle = |claim: &str, exit| {
        let scratch = Scratch::new();
        let line = format!("bin-packing --algorithm next-fit --all 'packing items=5' --claim '{claim}' --out proof");
        let found = audit(&scratch, &line).exits(exit).json();
        scratch.run("verify proof").exits(0);
        (found["claim"].clone(), found["scope"].clone())
    };
    assert_eq!(settle("2 OPT - 1", 0), (json!("holds"), json!("all")));
    assert_eq!(settle("OPT + 2", 0), (json!("holds"), json!("all")));
    assert_eq!(settle("OPT + 1", 1), (json!("violated"), json!("all")));
    assert_eq!(settle("floor(3/2 OPT)", 1), (json!("violated"), json!("all")));
}

#[test]
fn a_class_that_is_cut_short_stays_open() {
    let scratch = Scratch::new();
    for line in [
        "makespan --algorithm greedy --all 'star links=5 calls=20'",
        "makespan --algorithm greedy --all 'star links=5 calls=20' --backend z3",
        "chromatic --algorithm dsatur --all 'graph vertices=9'",
    ] {
        let found = audit(&scratch, &format!("{line} --claim 9 --time-limit 0.3 --out proof")).exits(3).json();
        assert_eq!((&found["claim"], &found["scope"]), (&json!("open"), &json!("sample")));
        assert!(!scratch.run("verify proof").exits(0).out.contains("decision tree"));
    }
}

fn proved() -> Scratch {
    let scratch = Scratch::new();
    audit(&scratch, "bin-packing --algorithm first-fit --all 'packing items=5' --claim 8/5 --out proof").exits(0);
    scratch
}

#[test]
fn both_programs_replay_a_certificate_and_say_what_it_rests_on() {
    let scratch = proved();
    scratch
        .run("verify proof")
        .exits(0)
        .says("ratio of at most 3/2")
        .says("rests on the tracing")
        .says("has that ratio");
    let mut checker = Command::new(env!("CARGO_BIN_EXE_certiopt-verify"));
    checker.arg(scratch.path("proof"));
    finish(checker, "").exits(0).says("covers all of \"packing items=5\"");
    scratch.run("verify proof --time-limit 0").exits(3).says("unproved");
}

#[test]
fn a_folder_may_say_no_more_than_its_tree() {
    let forge = |files: &[&str], from: &str, to: &str, reason: &str| {
        let scratch = proved();
        for file in files.iter().map(|file| format!("proof/{file}")) {
            let text = scratch.read(&file);
            assert!(text.contains(from), "{file}");
            scratch.write(&file, text.replace(from, to));
        }
        scratch.run("verify proof").exits(1).says(reason);
    };
    let both = ["certificate.json", "audit.json"];
    forge(&both[..1], "\"calls\":5", "\"calls\":6", "differ");
    forge(&both, "\"calls\":5", "\"calls\":3", "no member");
    forge(&both, "\"ratio\":\"3/2\",\"claims", "\"ratio\":\"2\",\"claims", "does not have the ratio");
    forge(&both, "\"ratio\":\"3/2\",\"claims", "\"ratio\":\"1\",\"claims", "does worse");
    forge(&both, "[\"8/5\"]", "[]", "do not settle");
    forge(&both, "\"heuristic\":\"first-fit", "\"heuristic\":\"best-fit", "different heuristics");
    forge(&both[1..], "\"claimed\": \"8/5\"", "\"claimed\": 1", "differ in claimed");
    forge(&both[1..], "\"algorithm\": \"first-fit", "\"algorithm\": \"best-fit", "differ in algorithm");
    forge(&both[1..], "all of \\\"packing items=5", "all of \\\"packing items=9", "another basis");
    forge(&both[1..], "\"measured\":\"3", "\"measured\":\"1", "does not follow");
    forge(&["worst/instance.json"], "{", "{ ", "not that of the row");
    forge(&["tree.txt"], "optimum 2", "optimum 3", "tree.txt");

    let larger = proved();
    for file in both.map(|file| format!("proof/{file}")) {
        larger.write(&file, larger.read(&file).replace("\"calls\":5", "\"calls\":6").replace("items=5", "items=6"));
    }
    larger.run("verify proof").exits(1).says("tree.txt");

    let scratch = proved();
    std::fs::remove_file(scratch.path("proof/tree.txt")).unwrap();
    scratch.run("verify proof").exits(2).says("tree.txt");
    std::fs::remove_file(scratch.path("proof/certificate.json")).unwrap();
    scratch.run("verify proof").exits(1).says("is missing");
}

#[test]
fn a_ratio_is_attained_only_if_the_tree_gives_it_to_the_witness() {
    // The tree of first fit, which keeps 3/2 on five items, under the statement and the witness of next fit.
    let scratch = proved();
    audit(&scratch, "bin-packing --algorithm next-fit --all 'packing items=5' --out other").exits(0);
    scratch.run("verify other").exits(0).says("has that ratio");
    scratch.write("other/tree.txt", scratch.read("proof/tree.txt"));
    scratch.run("verify other").exits(1).says("different values");
}

#[test]
fn a_witness_is_found_in_a_tree_of_sorted_lists_and_renamed_links() {
    for (algorithm, class) in
        [("dbls", "star links=4 calls=4"), ("greedy", "star links=3 calls=5"), ("dbls", "chain links=3 calls=4")]
    {
        let scratch = Scratch::new();
        audit(&scratch, &format!("makespan --algorithm {algorithm} --all '{class}' --out proof")).exits(0);
        scratch.run("verify proof").exits(0).says("has that ratio");
    }
}

#[test]
fn a_class_without_a_certificate_is_said_to_be_unchecked() {
    let scratch = Scratch::new();
    audit(&scratch, "bin-packing --algorithm first-fit --all 'packing items=3 grain=3' --out listed").exits(0);
    scratch.run("verify listed").exits(0).says("taken as recorded");
    audit(&scratch, "makespan --algorithm greedy --all 'star links=1 calls=3' --backend z3 --out asked").exits(0);
    scratch.run("verify asked").exits(3).says("rests on Z3's word");
    scratch.write("listed/audit.json", "{");
    scratch.run("verify listed").exits(1).says("cannot be read");
}
