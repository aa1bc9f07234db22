//! Every command on a linear program.

use crate::common::Scratch;
use serde_json::json;

/// Its optimum is 29/3, at x = 3 and y = 2/3.
const PROFIT: &str = "Maximize\n 3 x + y\nSubject To\n room: 2 x + 3 y <= 8\nBounds\n x <= 3.5\nGeneral\n x\nEnd\n";
/// Its optimum is -4.
const LOSS: &str = "Minimize\n x - 5\nSubject To\n x + y >= 1\n y <= 0\nEnd\n";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("profit.lp", PROFIT).write("loss.lp", LOSS).write("free.lp", "max x + y\nst\nx - y <= 1\nend");
    scratch
}

#[test]
fn results_are_saved_verified_resumed_and_exported() {
    let scratch = scratch();
    scratch.write("none.lp", "min x\nst\nx + y <= -1\nend");
    for (name, answer) in [("profit", "29/3"), ("loss", "-4"), ("free", "unbounded"), ("none", "infeasible")] {
        scratch.run(&format!("solve linear {name}.lp -o r.json")).exits(0).says(answer);
        scratch.run(&format!("verify {name}.lp r.json")).exits(0).says(answer);
        scratch.run(&format!("solve linear {name}.lp --from r.json --time-limit 0")).exits(0).says(answer);
        scratch.write("plain.json", scratch.run(&format!("convert {name}.lp")).exits(0).out);
        scratch.run("verify plain.json r.json").exits(0);
        scratch.run(&format!("report {name}.lp r.json -o page.html")).exits(0);
        assert!(scratch.read("page.html").contains(answer));
        scratch.run(&format!("export-proof {name}.lp r.json --to vipr -o proof")).exits(if name == "free" {
            2
        } else {
            0
        });
    }
    assert!(scratch.read("proof.vipr").contains("RTP infeas"));
    scratch.run("export-proof loss.lp r.json --to vipr -o other").exits(1).says("rejected");
    scratch.run("export linear loss.lp --to mps").exits(2).says("a model already");
    scratch.run("solve chromatic loss.lp").exits(2).says("of kind \"linear\"");
}

#[test]
fn a_verdict_has_a_ratio_only_where_that_makes_sense() {
    let scratch = scratch();
    let check = |file, values: &str, more, code| {
        scratch.pipe(&format!("check linear {file} - --json {more}"), values).exits(code).json()
    };
    let ends = |value| json!({"lower": value, "upper": value});
    let verdict = check("profit.lp", "x 2", "", 0);
    assert_eq!((&verdict["ratio"], &verdict["difference"]), (&ends("29/18"), &ends("11/3")));
    let verdict = check("loss.lp", "x 3", "", 0);
    assert_eq!((&verdict["ratio"], &verdict["difference"]), (&json!(null), &ends("2")));
    assert_eq!(check("free.lp", "x 1", "", 0)["difference"], ends("inf"));
    for (file, values, claim, code) in [
        ("profit.lp", "x 2", "2", 0),
        ("profit.lp", "x 2", "1.5", 1),
        ("profit.lp", "x 0", "100", 1),
        ("profit.lp", "x 2", "OPT-4", 0),
        ("profit.lp", "x 2", "OPT-3", 1),
        ("loss.lp", "x 1", "1", 0),
        ("loss.lp", "x 3", "2", 3),
        ("loss.lp", "x 3", "OPT+2", 0),
        ("loss.lp", "x 3", "OPT+1", 1),
        ("free.lp", "x 1", "9", 1),
    ] {
        scratch.pipe(&format!("check linear {file} - --claim {claim}"), values).exits(code);
    }
}

#[test]
fn a_float_answer_is_invalid_and_its_integers_are_completed() {
    let scratch = scratch();
    let check = |values: &str| scratch.pipe("check linear profit.lp - --json", values).exits(1).json();
    let verdict = check("x 3\ny 0.666666667");
    let message = verdict["violation"]["message"].as_str().unwrap();
    assert!(message.starts_with("the row room must be at most 8, but is 8.000000001: off by 1e-9"), "{message}");
    assert_eq!(verdict["completion"], json!({"exists": true, "value": "29/3", "unbounded": false}));
    assert_eq!(check("x 1.9999999999")["completion"]["value"], "22/3");
    assert_eq!(check("x 4")["completion"]["exists"], false);
}

#[test]
fn batches_and_audits_grade_each_program_in_its_own_sense() {
    let scratch = scratch();
    let plan = "problem = \"linear\"\ninstances = [\"*.lp\"]\nknown = \"best.csv\"\n[commands]\none = \"sh one.sh\"\n";
    scratch.write("plan.toml", plan).write("one.sh", "grep -q '\"kind\": \"linear\"' && echo x 1");
    scratch.write("best.csv", "instance,lower,upper\nprofit.lp,2,\nloss.lp,,-4\n");
    scratch
        .run("batch plan.toml --out out")
        .exits(0)
        .says("new record on profit.lp: 29/3")
        .says("largest difference is inf");
    let table = scratch.read("out/results.csv");
    assert!(
        table.contains("profit.lp,one,valid,3,29/3,29/3,29/9,29/9,") && table.contains("loss.lp,one,valid,-4,-4,-4,,,"),
        "{table}"
    );
    scratch.run("verify out").exits(0);
    scratch.run("report out -o page.html").exits(0);
    assert!(scratch.read("page.html").contains("difference"));
    let found =
        scratch.shell("$C audit linear --command 'sh one.sh' --claim 4 loss.lp profit.lp --json").exits(0).json();
    assert_eq!((&found["claim"], &found["worst"]["ratio"]), (&json!("holds"), &json!("29/9")));
    scratch.shell("$C audit linear --command 'sh one.sh' --family 'cycle n=5' --hunt").exits(2);
}
