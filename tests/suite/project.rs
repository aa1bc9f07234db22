//! The repository's own promises: the shipped results, and the commands in the docs.

use crate::common::{Scratch, files, finish, root};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

#[test]
fn shipped_results_are_accepted_and_use_every_rule_of_version_2() {
    let results: Vec<_> = files(&root().join("instances"))
        .into_iter()
        .filter(|path| path.parent().unwrap().ends_with("instances"))
        .collect();
    let results: Vec<_> = results.iter().filter(|path| path.to_str().unwrap().ends_with(".result.json")).collect();
    let mut rules = BTreeSet::new();
    for result in results {
        let stem = result.file_name().unwrap().to_str().unwrap().split('.').next().unwrap();
        let instance = result.with_file_name(format!("{stem}.json"));
        finish(Scratch::new().command(["verify", instance.to_str().unwrap(), result.to_str().unwrap()]), "")
            .exits(0)
            .says("certified");
        let stored: Value = serde_json::from_str(&std::fs::read_to_string(result).unwrap()).unwrap();
        let steps = stored["proof"]["steps"].as_array().unwrap();
        rules.extend(steps.iter().flat_map(|step| step.as_object().unwrap().keys().cloned()));
    }
    let page = std::fs::read_to_string(root().join("docs/proof-format.md")).unwrap();
    let newer = page.lines().filter(|line| line.ends_with("| 2 |")).map(|line| line.split('`').nth(1).unwrap());
    let newer: BTreeSet<_> = newer.map(String::from).collect();
    assert!(newer.len() >= 9 && newer.is_subset(&rules), "no result has {:?}", newer.difference(&rules));
}

/// Runs the `console` blocks of a page in an empty folder. Each line that is shown after a command must be in its output,
/// where `...` stands for anything. A block with `title="NAME"` is saved under that name.
fn replay(page: &str) {
    let scratch = Scratch::new();
    let binaries = Path::new(env!("CARGO_BIN_EXE_certiopt")).parent().unwrap();
    let (text, mut commands) = (std::fs::read_to_string(root().join(page)).unwrap(), 0);
    for (head, body) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        if let Some((_, name)) = head.split_once("title=") {
            scratch.write(name.trim_matches('"'), body);
        }
        for transcript in format!("\n{body}").split("\n$ ").skip(1).filter(|_| head == "console") {
            let (line, shown) = transcript.split_once('\n').unwrap_or((transcript, ""));
            let mut shell = Command::new("sh");
            shell
                .args(["-c", line])
                .current_dir(scratch.path(""))
                .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
            let code = line.split_once("# exits ").map_or(0, |(_, code)| code.parse().unwrap());
            shown
                .lines()
                .flat_map(|line| line.split("..."))
                .fold(finish(shell, "").exits(code), |done, part| done.says(part.trim()));
            commands += 1;
        }
    }
    assert!(commands >= 3, "{page} shows {commands} commands");
}

#[test]
fn the_readme_shows_real_runs() {
    replay("README.md");
}

#[test]
fn the_tutorial_shows_real_runs() {
    replay("docs/tutorial.md");
}

#[test]
fn the_pages_on_programs_and_machines_show_real_runs() {
    replay("docs/linear.md");
    replay("docs/machines.md");
}

#[test]
fn every_guide_shows_real_runs() {
    let guides = files(&root().join("docs/guides"));
    assert!(guides.len() >= 6);
    guides.iter().for_each(|guide| replay(guide.to_str().unwrap()));
}

#[test]
fn every_problem_is_explained_with_its_size() {
    let page = std::fs::read_to_string(root().join("docs/problems.md")).unwrap();
    for problem in certiopt::Problem::ALL {
        let has = |start, text: &str| page.lines().any(|line| line.starts_with(start) && line.contains(text));
        let name = format!("`{problem}`");
        assert!(has("### ", &name) && has("| ", &name) && has(">>> ", &format!("\"{problem}\"")), "{problem}");
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    let folders =
        ["docs", "models", "instances", "README.md"].into_iter().flat_map(|folder| files(&root().join(folder)));
    for page in folders.filter(|path| path.extension().is_some_and(|suffix| suffix == "md")) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|target| !target.contains("://"))
        {
            assert!(page.parent().unwrap().join(target).exists(), "{} links to {target}", page.display());
        }
    }
}
