//! `list`: the problems, the algorithms with their guarantees, and the families.

use crate::algorithm::Algorithm;
use crate::audit::Guarantee;
use crate::family::Family;
use checker::problem::Problem;
use itertools::Itertools;
use serde_json::json;

/// What `list --json` prints.
pub fn json() -> String {
    let problem = |p: &Problem| json!({"name": p.name(), "kind": p.kind().name(), "summary": p.summary()});
    let guarantee = |g: &Guarantee| {
        let problems = g.problems.iter().map(|problem| problem.name()).collect_vec();
        json!({"source": g.source, "condition": g.condition, "statement": g.statement, "problems": problems})
    };
    let algorithm = |a: &Algorithm| {
        json!({
            "name": a.name,
            "aliases": a.aliases,
            "problem": a.problem.name(),
            "summary": a.summary,
            "guarantees": Guarantee::of(a).map(guarantee).collect_vec(),
        })
    };
    let parameter =
        |&(name, default, meaning): &(&str, &str, &str)| json!({"name": name, "default": default, "meaning": meaning});
    let family = |f: &Family| json!({"name": f.name, "summary": f.summary, "parameters": f.parameters.iter().map(parameter).collect_vec()});
    json!({
        "problems": Problem::ALL.iter().map(problem).collect_vec(),
        "algorithms": Algorithm::all().map(algorithm).collect_vec(),
        "families": Family::all().map(family).collect_vec(),
    })
    .to_string()
}

/// What `list` prints.
pub fn text() -> String {
    let row = |name: &str, text: &str| format!("  {name:21} {text}");
    let mut lines = vec!["Problems, for solve, check and export".to_owned()];
    lines.extend(Problem::ALL.iter().map(|problem| row(problem.name(), problem.summary())));
    lines.push("\nAlgorithms, for run, audit and batch".into());
    for algorithm in Algorithm::all() {
        lines.push(row(&[algorithm.name].iter().chain(algorithm.aliases).join(", "), algorithm.summary));
        for Guarantee { source, condition, statement, .. } in Guarantee::of(algorithm) {
            lines.push(row("", &format!("  {source}: {statement}; for {condition}")));
        }
    }
    lines.push("\nFamilies, for generate, audit and batch".into());
    for family in Family::all() {
        lines.push(row(family.name, family.summary));
        lines.extend(
            family.parameters.iter().map(|(key, default, meaning)| row("", &format!("  {key}={default}: {meaning}"))),
        );
    }
    lines.join("\n")
}
