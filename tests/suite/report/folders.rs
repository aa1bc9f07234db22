//! The page of a batch or an audit.

use super::shows;
use crate::common::Scratch;

const PLAN: &str = r#"
problem = "makespan"
instances = ["trap-*.json"]
algorithms = ["greedy"]
claim = "7/4"
[commands]
"50%_\\x" = "echo '{\"starts\": [0, 0, 0, 0, 0, 0]}'"
"#;

/// Greedy has the ratios 1, 3/2 and 2, and the command is never valid.
fn batch() -> Scratch {
    let scratch = Scratch::new();
    for links in 2..=4 {
        scratch.run(&format!("generate chain-trap links={links} -o trap-{links}.json")).exits(0);
    }
    scratch.write("plan.toml", PLAN).run("batch plan.toml --out runs").exits(1);
    scratch
}

#[test]
fn a_batch_is_summed_up_and_leads_to_its_worst_instance() {
    let scratch = batch();
    scratch.run("report runs -o page.html --figures figures --tables tables").exits(0);
    let (page, latex) = (scratch.read("page.html"), scratch.read("tables/summary.tex"));
    assert!(
        latex.contains("greedy & 3 & 0 & 1 & 0 & 1.5000 & 1.5000 & 2.0000 & \\ensuremath{{\\times}}1 \\\\"),
        "{latex}"
    );
    assert!(latex.contains("50\\%\\_\\textbackslash{}x & 3 & \\ensuremath{{\\times}}3 & 0 & 0 &  &  &  &"), "{latex}");
    assert!(page.contains("is violated in 1 run") && page.contains("\\begin{tabular}"));
    assert!(page.split("<a href=").nth(1).unwrap().starts_with("\"#row-5\">trap-4.json"));
    shows(&scratch, "spread", &["greedy", "claim 7/4", "2.000"]);
    shows(&scratch, "size", &["mean ratio", "worst ratio"]);
    shows(&scratch, "profile", &["greedy"]);
    shows(&scratch, "row-5-schedule", &["makespan 4, ratio 2", "makespan 2, certified"]);
    shows(&scratch, "row-4-schedule", &["✕ overload at 0"]);
    scratch.run("report runs -o page.html --row 7").exits(2).says("no row 7");
    scratch.run("report runs -o runs/results.jsonl").exits(2).says("would be overwritten");
}

#[test]
fn a_row_that_its_files_do_not_support_is_exposed() {
    let scratch = batch();
    scratch.write("runs/results.jsonl", scratch.read("runs/results.jsonl").replace("\"3/2\"", "\"5/4\""));
    scratch.run("report runs -o page.html").exits(1).says("trap-3.json disagrees with its files");
}

#[test]
fn an_audit_shows_its_guarantees() {
    let scratch = Scratch::new();
    scratch.run("generate star links=3 calls=6 -o in.json").exits(0);
    scratch.run("audit makespan --algorithm greedy in.json --out found").exits(0);
    scratch.run("report found -o page.html --figures figures").exits(0);
    shows(&scratch, "guarantees", &["greedy", "measured over allowed"]);
}

#[test]
fn the_bound_of_an_open_run_is_rounded_down() {
    let scratch = batch();
    let open = scratch
        .read("runs/results.jsonl")
        .replace(r#""ratio_lower":"2","ratio_upper":"2""#, r#""ratio_lower":"17/7","ratio_upper":"3""#);
    scratch.write("runs/results.jsonl", open).run("report runs -o page.html --figures figures --tables tables");
    assert!(scratch.read("tables/summary.md").contains("≥ 1.5000 | ≥ 1.6428 | ≥ 2.4285"));
    assert!(scratch.read("page.html").contains("≥ 2.4285"));
    shows(&scratch, "spread", &["2.428"]);
}
