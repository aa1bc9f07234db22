//! The folder of an audit: it bears out its verdict, and a second audit there destroys nothing.

use super::audit;
use crate::common::{Scratch, files, with_copy};

const PROOF: &str = "bin-packing --algorithm first-fit --all 'packing items=5' --out proof";

fn proved() -> Scratch {
    let scratch = Scratch::new();
    audit(&scratch, PROOF).exits(0);
    scratch
}

#[test]
fn a_verdict_needs_its_evidence() {
    let sample = "bin-packing --family 'packing items=6' --count 20 --out out";
    for (rest, exit, verdict) in [
        ("--algorithm next-fit --claim 2", 0, "holds"),
        ("--algorithm next-fit --claim 1", 1, "violated"),
        ("--command false --claim 1", 1, "failed"),
    ] {
        let scratch = Scratch::new();
        audit(&scratch, &format!("{sample} {rest}")).exits(exit);
        scratch.run("verify out").exits(0);
        let summary = scratch.read("out/audit.json");
        for forged in ["holds", "violated", "failed"].into_iter().filter(|own| *own != verdict) {
            scratch.write("out/audit.json", summary.replacen(verdict, forged, 1));
            scratch.run("verify out").exits(1).says("does not show the verdict");
        }
        scratch.write("out/audit.json", summary.replacen("--seed ", "--seed 9", 1));
        scratch.run("verify out").exits(1).says("no row is the worst");
        scratch.write("out/audit.json", summary).write("out/worst/instance.json", "{}");
        scratch.run("verify out").exits(1).says("not that of the row");
    }
}

#[test]
fn a_sample_cannot_pass_for_a_class() {
    let scratch = Scratch::new();
    for rest in ["--family packing --count 1", "--all 'packing items=24' --time-limit 0.1"] {
        audit(&scratch, &format!("bin-packing --algorithm next-fit --claim 2 {rest} --out out"));
        let mut summary: serde_json::Value = serde_json::from_str(&scratch.read("out/audit.json")).unwrap();
        (summary["claim"], summary["scope"], summary["cells"]) = ("holds".into(), "all".into(), 0.into());
        scratch.write("out/audit.json", summary.to_string()).run("verify out").exits(1);
        std::fs::remove_dir_all(scratch.path("out")).unwrap();
    }
    audit(&scratch, "bin-packing --algorithm next-fit --claim 2 --all 'packing items=3 grain=3' --out out").exits(0);
    scratch.run("verify out").exits(0).says("taken as recorded");
}

#[test]
fn the_violation_of_a_class_is_replayed_without_its_tree() {
    let scratch = Scratch::new();
    let found = audit(&scratch, "bin-packing --algorithm next-fit --all 'packing items=4' --claim 1").exits(1).json();
    scratch.run(&format!("verify {}", found["folder"].as_str().unwrap())).exits(0).says("taken as recorded");
}

/// These folders must never be written anew: they stand for those that users have kept.
#[test]
fn the_audits_of_an_earlier_release_still_open() {
    let scratch = with_copy("tests/suite/audit/class-1", "proof");
    scratch.run("verify proof").exits(0).says("covers all of \"packing items=2\"").says("exact arithmetic");
    audit(&scratch, PROOF).exits(0).says("is now in proof/earlier-1");
    scratch.run("verify proof/earlier-1").exits(0).says("packing items=2");
    with_copy("tests/suite/audit/crash", "out").run("verify out").exits(0).says("refutes nothing");
}

#[test]
fn an_unfinished_audit_displaces_no_finished_one() {
    let scratch = proved();
    for (rest, exit) in [
        ("--command ./typo --all 'packing items=3 grain=3'", 1),
        ("--algorithm first-fit --all 'packing items=24' --time-limit 0.1", 3),
    ] {
        let found = audit(&scratch, &format!("bin-packing {rest} --out proof")).exits(exit).json();
        assert_eq!(found["folder"], "proof/unfinished");
        scratch.run("verify proof").exits(0).says("items=5");
        scratch.run("verify proof/unfinished").exits(0);
    }
    // A limit on the size of files makes a write fail half way, as a full disk does.
    let larger = PROOF.replace("items=5", "items=8");
    scratch.shell(&format!("trap '' XFSZ; ulimit -f 8; $C audit {larger}")).exits(2).says("proof: cannot be written");
    scratch.run("verify proof").exits(0).says("items=5");

    scratch.write("proof/store/scratch/draft/tree.txt", "of a killed run");
    audit(&scratch, PROOF).exits(0);
    assert!(files(&scratch.path("proof/store/scratch")).is_empty());
    assert!(!scratch.path("proof/unfinished").exists() && !scratch.path("proof/earlier-1").exists());
}

#[test]
fn a_proof_is_set_aside_and_foreign_files_stay() {
    let sample = "bin-packing --algorithm ffd --family packing --count 1 --out proof";
    let scratch = proved();
    audit(scratch.write("proof/worst/notes.txt", "mine"), sample).exits(0);
    scratch.run("verify proof/earlier-1").exits(0).says("items=5");
    assert!(!scratch.path("proof/tree.txt").exists() && scratch.read("proof/worst/notes.txt") == "mine");

    scratch.write("proof/tree.txt", "my drawing").write("proof/certificate.json", "my diploma");
    audit(&scratch, sample).exits(0);
    scratch.run("verify proof").exits(0);
    audit(&scratch, PROOF).exits(2).says("holds a certificate.json that audit did not write");
    assert_eq!([scratch.read("proof/tree.txt"), scratch.read("proof/certificate.json")], ["my drawing", "my diploma"]);
}

#[test]
fn a_stop_amid_the_swap_leaves_the_new_audit_whole() {
    let scratch = proved();
    // No file can replace a folder, so the swap ends with some files new and others old.
    scratch.shell("rm proof/results.csv; mkdir -p proof/results.csv/x").exits(0);
    audit(&scratch, PROOF).exits(2);
    scratch.run("verify proof").exits(0).says("items=5");
    scratch.shell("rm -r proof/results.csv").exits(0);
    audit(&scratch, "bin-packing --command ./typo --family packing --count 1 --out proof").exits(1);
    assert!(!scratch.path("proof/store/next").exists());
    scratch.run("verify proof").exits(0).says("items=5");
}
