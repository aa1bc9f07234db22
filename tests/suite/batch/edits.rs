//! Rows belong to the code that made them: an edit is noticed wherever it is, and a command's own files are no edit.

use super::{RUN, column, planned, replan, start};
use crate::common::{Scratch, eventually, files};
use serde_json::json;

/// Prints a schedule whose last call starts at the time in the variable `last`.
const PRINT: &str = r#"echo "{\"starts\": [0, 1, 2, $last]}""#;

fn with_command(line: &str, rest: &str) -> Scratch {
    planned(&format!("commands = {{mine = {line:?}}}\n{rest}"))
}

fn calls(scratch: &Scratch) -> usize {
    scratch.read("calls").lines().count()
}

#[test]
fn an_edit_is_noticed_wherever_the_command_reads_it() {
    for (line, script, edited, rest) in [
        ("cd sub && sh mine", "plan/sub/mine", "plan/sub/settings", ""),
        ("sh mine.sh", "plan/mine.sh", "plan/.settings", ""),
        ("sh mine.sh", "plan/mine.sh", "plan/.config/settings", ""),
        ("sh ../code/mine.sh", "code/mine.sh", "code/deep/settings", ""),
        ("cd ../code; sh mine", "code/mine", "code/settings", ""),
        ("sh mine.sh", "plan/mine.sh", "data/settings", "watched = ['../data']"),
    ] {
        let scratch = with_command(line, rest);
        let count = format!("echo >> '{}'", scratch.path("calls").display());
        scratch.write(script, format!("{count}; . '{}'; {PRINT}", scratch.path(edited).display()));
        scratch.write(edited, "last=3").run(RUN).exits(0);
        scratch.write(edited, "last=7").run(RUN).exits(0).says("settings has changed since the last run");
        assert_eq!((column(&scratch, "value"), calls(&scratch)), (json!(["8", "8"]), 4), "{line}");
        scratch.write(edited, "last=7").run(RUN).exits(0);
        assert_eq!(calls(&scratch), 4, "{line}");
    }
}

#[test]
fn so_is_a_file_that_comes_or_goes_and_a_variable() {
    let scratch = with_command(&format!("last=$LAST; [ ! -e flag ] || last=9; {PRINT}"), "");
    for (change, value) in
        [("LAST=3", "4"), ("LAST=5", "6"), ("touch plan/flag; LAST=5", "10"), ("rm plan/flag; LAST=5", "6")]
    {
        scratch.shell(&format!("{change} $C {RUN}")).exits(0);
        assert_eq!(column(&scratch, "value"), json!([value, value]), "{change}");
    }
}

#[test]
fn what_the_run_writes_and_what_cannot_matter_is_no_edit() {
    let scratch = with_command("sh mine.sh 2>> complaints", "unwatched = ['drafts']");
    scratch.write("plan/mine.sh", format!("echo >> ../calls; date >> history; echo $$ > scratch; last=3; {PRINT}"));
    scratch.write("plan/complaints", "from before\n");
    let again = "cd plan; $C batch p.toml --out results > said 2>&1; $C report results -o page.html --tables tables";
    scratch.shell(again).exits(0);
    scratch
        .write("plan/README.md", "notes")
        .write("plan/drafts/next.sh", "")
        .write("plan/history", "")
        .shell(again)
        .exits(0);
    assert_eq!(calls(&scratch), 2);
    scratch.write("plan/in/c.json", scratch.read("plan/in/a.json").replace("0.4", "0.3")).shell(again).exits(0);
    assert_eq!(calls(&scratch), 3);
}

#[test]
fn a_log_that_was_there_before_is_found_out() {
    let scratch = with_command("sh mine.sh", "");
    scratch.write("plan/mine.sh", format!("echo >> ../calls; echo run >> history; last=3; {PRINT}"));
    scratch.write("plan/history", "from before\n").run(RUN).exits(0);
    let before = calls(&scratch);
    scratch.run(RUN).exits(0);
    assert_eq!(calls(&scratch), before);
}

/// A run whose second job waits until a line of shell has edited what the first one read.
fn edit_amid_run(edit: &str) -> Scratch {
    let scratch = with_command("sh mine.sh", "");
    let wait = "mkdir ../first || { touch ../held; until [ -e ../free ]; do sleep 0.01; done; }";
    scratch.write("plan/mine.sh", format!("{wait}; . ./settings; {PRINT}")).write("plan/settings", "last=3\n");
    let mut run = start(&scratch);
    eventually(|| {
        scratch.path("held").exists()
            && files(&scratch.path("out")).iter().any(|own| own.to_str().unwrap().ends_with(".row.json"))
    });
    scratch.shell(&format!("{edit}; touch free")).exits(0);
    assert_eq!(run.wait().unwrap().code(), Some(0));
    scratch
}

#[test]
fn an_edit_during_a_run_mixes_nothing() {
    for edit in ["echo last=7 > plan/settings", "echo last=7 >> plan/settings"] {
        assert_eq!(column(&edit_amid_run(edit), "value"), json!(["8", "8"]), "{edit}");
    }
    let scratch = with_command("sh serial.sh; echo >> {instance}", "");
    scratch.run(RUN).exits(2).says(".json: changed during the run");
}

#[test]
fn long_runs_are_not_done_again_unasked() {
    let scratch = with_command(&format!("echo >> ../calls; . ./settings; {PRINT}"), "");
    let run_slowly = || {
        scratch.run(RUN).exits(0);
        // Without its seal, a stored run only has to be whole.
        for path in files(&scratch.path("out")).iter().filter(|own| own.to_str().unwrap().ends_with(".run.json")) {
            let mut run: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
            run["usage"]["seconds"] = json!(3600);
            run.as_object_mut().unwrap().remove("seal");
            std::fs::write(path, run.to_string()).unwrap();
        }
    };
    scratch.write("plan/settings", "last=3");
    run_slowly();
    scratch.write("plan/notes", "new").run(RUN).exits(2).says("notes has changed").says("--changes keep");
    assert_eq!(scratch.run(&format!("{RUN} --dry-run --json")).exits(0).json()["missing"], 2);
    scratch.run(&format!("{RUN} --changes keep")).exits(0);
    run_slowly();
    assert_eq!(calls(&scratch), 2);
    scratch.write("plan/settings", "last=7").run(RUN).exits(2).says("settings has changed").says("7200 s");
    scratch.run(&format!("{RUN} --changes rerun")).exits(0);
    assert_eq!(column(&scratch, "value"), json!(["8", "8"]));
}

#[test]
fn a_folder_holds_no_absolute_path() {
    let scratch = planned("");
    let home = scratch.path("").canonicalize().unwrap().display().to_string();
    let commands = format!("commands = {{one = 'sh {home}/plan/serial.sh {{instance}}', lost = 'cat {{instance}}/x'}}");
    replan(&scratch, &format!("{commands}\noptima = '../optima'\nsolutions = {{old = '{home}/runs/{{instance}}'}}"));
    let plan = scratch.read("plan/p.toml").replace("'in/*.json'", &format!("'in/*.json', '{home}/data/*.json'"));
    scratch.write("plan/p.toml", plan).write("plan/in/bad.json", "{").write("data/bad.json", "{");
    scratch.write("data/good.json", scratch.read("plan/in/a.json")).run(RUN).exits(1);
    scratch.run(&format!("report {home}/out -o out/page.html")).exits(0);
    for path in files(&scratch.path("out")) {
        assert!(!String::from_utf8_lossy(&std::fs::read(&path).unwrap()).contains(&home), "{}", path.display());
    }
    assert!(scratch.read("out/results.csv").contains("\n.../good.json,one,valid"));
}

#[test]
fn a_variable_that_only_the_script_names_counts_unless_it_is_of_the_terminal() {
    let scratch = with_command("sh mine.sh", "unwatched = ['MOOD']");
    scratch.write("plan/mine.sh", format!("echo >> ../calls; last=${{LAST:-3}}; {PRINT}"));
    for (setting, value, runs) in
        [("", "4", 1), ("LAST=5", "6", 2), ("LAST=5 SSH_TTY=a TERM=b MOOD=c MY_TOKEN=d", "6", 2), ("", "4", 3)]
    {
        scratch.shell(&format!("{setting} $C {RUN}")).exits(0);
        assert_eq!((column(&scratch, "value"), calls(&scratch)), (json!([value, value]), 2 * runs), "{setting}");
    }
}
