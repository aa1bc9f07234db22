//! `batch`, and `verify` on its folder. `scripts/test-slurm.sh` covers `--slurm` on a real cluster.

mod damage;
mod edits;
mod known;
mod optima;
mod slurm;
mod sweeps;

use crate::audit::{THIN_FIRST, one_link};
use crate::common::{Scratch, eventually, finish, root, with_copy};
use serde_json::{Value, json};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const RUN: &str = "batch plan/p.toml --out out";
/// Prints a valid solution of any four calls.
const SERIAL: &str = r#"echo '{"starts": [0, 1, 2, 3]}'"#;

/// A folder with two instances of four calls, and a plan over them that goes on with `rest`.
fn planned(rest: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("plan/in/a.json", one_link(&THIN_FIRST)).write("plan/in/b.json", one_link(&["1"; 4]));
    scratch.write("plan/serial.sh", format!("echo >> calls.log; {SERIAL}"));
    replan(&scratch, rest);
    scratch
}

fn replan(scratch: &Scratch, rest: &str) {
    scratch.write("plan/p.toml", format!("problem = 'makespan'\ninstances = ['in/*.json']\n{rest}"));
}

fn rows(scratch: &Scratch) -> Vec<Value> {
    scratch.read("out/results.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The rows without what differs from run to run.
fn unmeasured(scratch: &Scratch) -> Vec<Value> {
    let mut rows = rows(scratch);
    for name in ["seconds", "cpu_seconds", "peak_bytes"] {
        rows.iter_mut().for_each(|row| row[name] = Value::Null);
    }
    rows
}

/// The lines in the log of a command, which is then emptied.
fn take_calls(scratch: &Scratch) -> usize {
    let calls = std::fs::read_to_string(scratch.path("plan/calls.log")).unwrap_or_default().lines().count();
    scratch.write("plan/calls.log", "");
    calls
}

/// Writes a shell script that [`with_programs`] finds before any program of that name.
fn stand_in(scratch: &Scratch, name: &str, script: &str) {
    scratch.write(&format!("bin/{name}"), format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(scratch.path("bin").join(name), PermissionsExt::from_mode(0o755)).unwrap();
}

fn with_programs(scratch: &Scratch, line: &str) -> Command {
    let mut command = scratch.command(line.split_whitespace());
    command.env("PATH", format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap()));
    command
}

fn column(scratch: &Scratch, name: &str) -> Value {
    rows(scratch).iter().map(|row| row[name].clone()).collect()
}

fn file(scratch: &Scratch, row: usize, what: &str) -> String {
    format!("out/{}", rows(scratch)[row]["files"][what].as_str().unwrap())
}

fn start(scratch: &Scratch) -> Child {
    scratch.command(RUN.split(' ')).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// The entries in /proc of the processes whose numbers a job has noted.
fn noted(scratch: &Scratch) -> Vec<PathBuf> {
    let numbers = std::fs::read_to_string(scratch.path("plan/pids")).unwrap_or_default();
    numbers.split_whitespace().map(|pid| Path::new("/proc").join(pid).join("stat")).collect()
}

fn all_ended(scratch: &Scratch) -> bool {
    noted(scratch).iter().all(|stat| std::fs::read_to_string(stat).map_or(true, |text| text.contains(") Z ")))
}

#[test]
fn a_plan_gives_a_row_per_instance_and_algorithm() {
    let scratch = planned(
        "algorithms = ['greedy']\nfamilies = [{family = 'star calls=4', seeds = 2, first_seed = 7}]\n\
         commands = {mine = 'sh serial.sh'}\nclaims = {greedy = 1.5}",
    );
    scratch.run(RUN).exits(0).says("all 8 jobs are done");
    let table = scratch.read("out/results.csv");
    assert!(table.starts_with("instance,algorithm,status,value,lower,upper,ratio_lower,ratio_upper,seconds"));
    assert!(
        table.contains("\nin/a.json,greedy,valid,3,2,2,3/2,3/2,")
            && table.contains("\nin/a.json,mine,valid,4,2,2,2,2,")
    );
    assert_eq!(rows(&scratch)[7]["instance"], "star calls=4 --seed 8");
    scratch.run("verify out").exits(0).says("accepted: 8 rows");
    replan(&scratch, "algorithms = ['greedy']\nclaim = 1.49999999999999999999");
    scratch.run(RUN).exits(1).says("greedy on in/a.json: violated");
}

#[test]
fn only_what_changed_is_done_again() {
    let scratch = planned("commands = {mine = 'sh serial.sh'}");
    let calls = || {
        scratch.run(RUN).exits(0);
        scratch.read("plan/calls.log").len()
    };
    assert_eq!((calls(), calls()), (2, 2));
    let solved = scratch.read(&file(&scratch, 0, "optimum"));
    scratch.write("plan/in/b.json", one_link(&["1/4"; 4])).write("plan/in/c.json", one_link(&THIN_FIRST) + "\n\n");
    assert_eq!((calls(), column(&scratch, "upper")), (3, json!(["2", "1", "2"])));
    scratch.write("plan/serial.sh", format!("echo >> calls.log;  {SERIAL}"));
    assert!(calls() >= 5);
    assert_eq!(scratch.read(&file(&scratch, 0, "optimum")), solved);
}

#[test]
fn an_open_optimum_is_solved_again_only_under_a_larger_limit() {
    let scratch = Scratch::new();
    let run = |rest: &str| {
        scratch
            .write("plan/p.toml", format!("problem = 'chromatic'\nfamilies = [{{family = 'mycielski k=4'}}]\n{rest}"));
        scratch.run(RUN).exits(0);
        (file(&scratch, 0, "optimum"), rows(&scratch)[0]["lower"].clone())
    };
    let open = run("algorithms = ['dsatur']\noptimum_time_limit = 0");
    assert!(open.0.contains("open") && open.1 != "4", "{open:?}");
    assert_eq!(run("algorithms = ['first-fit']\noptimum_time_limit = 0\noptimum_memory_limit = '1G'"), open);
    assert_eq!(run("algorithms = ['dsatur']").1, "4");
}

#[test]
fn each_failure_is_one_row_and_leaves_no_process() {
    let scratch = planned(
        r#"memory_limit = '30M'
        output_limit = '1M'
        [commands]
        a-crash = 'echo bad luck >&2; kill -SEGV $$'
        b-flood = 'yes'
        c-nonsense = 'echo "{]"'
        d-silent = 'true'
        e-overload = "echo '{\"starts\": [0, 0, 0, 0]}'"
        f-glutton = 'head -c 300000000 /dev/zero | tail -n 1 > /dev/null && sh serial.sh'
        g-daemon = 'setsid sleep 100 & echo $! >> pids; sh serial.sh'"#,
    );
    scratch.run(RUN).exits(1);
    let expected = ["SIGSEGV", "more than the limit of 1048576", "no solution", "printed nothing", "carries", "memory"];
    for (row, words) in rows(&scratch).iter().zip(expected) {
        assert!(row["error"].as_str().unwrap().contains(words), "{row}");
        assert_eq!(row["status"], if words == "carries" { "invalid" } else { "error" });
    }
    assert!(rows(&scratch)[6]["status"] == "valid" && noted(&scratch).len() == 2 && all_ended(&scratch));
    scratch.run("verify out").exits(0).says("10 with a timeout or an error");
}

#[test]
fn a_hang_is_a_timeout_until_it_is_retried() {
    let scratch = planned(
        "time_limit = 1\ncommands = {slow = '[ -e ../fast ] || { sleep 100 & echo $! >> pids; wait; }; sh serial.sh'}",
    );
    scratch.run(RUN).exits(1);
    assert!(column(&scratch, "status") == json!(["timeout", "timeout"]) && all_ended(&scratch));
    scratch.write("fast", "").run(RUN).exits(1);
    scratch.run(&format!("{RUN} --retry")).exits(0);
}

#[test]
fn a_second_run_is_refused_and_a_killed_one_leaves_no_process() {
    let scratch = planned(
        "commands = {held = '[ -e ../free ] || { setsid sleep 100 & echo $! $$ >> pids; wait; }; sh serial.sh'}",
    );
    let mut first = start(&scratch);
    eventually(|| !noted(&scratch).is_empty());
    scratch.run(RUN).exits(2).says("in use by another run");
    first.kill().and_then(|()| first.wait()).unwrap();
    eventually(|| all_ended(&scratch));
    scratch.run("verify out").exits(3).says("2 missing");
    scratch.write("free", "").run(RUN).exits(0);
    assert_eq!(column(&scratch, "status"), json!(["valid", "valid"]));
}

#[test]
fn a_job_dies_with_its_worker() {
    let scratch = planned(
        "commands = {fatal = 'sleep 100 & echo $! $$ >> pids; kill -9 $(cut -d\\  -f4 /proc/$PPID/stat); wait'}",
    );
    scratch.run(RUN).exits(1).says("its worker ended twice");
    assert_eq!(noted(&scratch).len(), 8);
    eventually(|| all_ended(&scratch));
}

#[test]
fn kills_at_any_moment_lose_and_double_nothing() {
    let scratch = planned("algorithms = ['greedy', 'dbls']\nfamilies = [{family = 'star calls=5', seeds = 60}]");
    for step in 0..12 {
        let mut run = start(&scratch);
        std::thread::sleep(Duration::from_millis(7 * step));
        run.kill().and_then(|()| run.wait()).unwrap();
        if scratch.path("out/results.jsonl").exists() {
            let verified = scratch.run("verify out");
            assert!(matches!(verified.code, 0 | 3), "{verified:?}");
        }
    }
    let without_times = || {
        scratch.run(RUN).exits(0);
        unmeasured(&scratch)
    };
    let resumed = without_times();
    scratch.run("verify out").exits(0).says("124 rows");
    std::fs::rename(scratch.path("out"), scratch.path("old")).unwrap();
    assert_eq!(resumed, without_times());
}

#[test]
fn names_stay_text_and_a_bad_file_is_a_row() {
    let scratch = Scratch::new();
    scratch.write("plan/=1+1,\"x\".json", one_link(&THIN_FIRST)).write("plan/broken.json", "{");
    scratch.write(
        "plan/p.toml",
        format!("problem = 'makespan'\ninstances = ['*.json']\ncommands = {{'@me' = {SERIAL:?}}}"),
    );
    scratch.run(RUN).exits(1).says("broken.json: line 1");
    assert!(scratch.read("out/results.csv").contains("\n\"'=1+1,\"\"x\"\".json\",'@me,valid,"));
    assert_eq!(column(&scratch, "status"), json!(["valid", "error"]));
    scratch.run("verify out").exits(0);
}

#[test]
fn verify_rejects_each_kind_of_change() {
    let scratch = planned("algorithms = ['greedy']\nclaim = 1.2");
    scratch.run(RUN).exits(1);
    let [instance, solution, optimum] = ["instance", "solution", "optimum"].map(|what| file(&scratch, 0, what));
    let both = ["out/results.jsonl", "out/results.csv"];
    for (files, from, to, cause) in [
        (&[instance.as_str()][..], "2/5", "1/5", "instance was changed"),
        (&[&solution], "2", "7", "its value is \"8\""),
        (&[&optimum], "\"2\"", "\"1\"", "optimum is rejected"),
        (&both[1..], "3/2,3/2", "1,1", "differs in results.csv"),
        (&both, "3/2", "1.5", "differs in results.csv"),
        (&both, "violated", "holds", "verdict on the claim"),
        (&both[..1], "\"solution\":\"store", "\"solution\":\"../store", "outside the folder"),
    ] {
        let originals: Vec<_> = files.iter().map(|file| (file, scratch.read(file))).collect();
        for (file, text) in &originals {
            scratch.write(file, text.replace(from, to));
        }
        scratch.run("verify out").exits(1).says(cause);
        for (file, text) in originals {
            scratch.write(file, text);
        }
    }
    scratch.run("verify out").exits(0);
    scratch
        .write("out/batch.json", r#"{"format": "certiopt-batch/2"}"#)
        .run("verify out")
        .exits(2)
        .says("certiopt-batch/1");
}

#[test]
fn a_bad_plan_is_refused_with_its_place() {
    for (rest, cause) in [
        ("algorithms = ['gredy']", "line 3, column 15: unknown algorithm \"gredy\"; did you mean \"greedy\""),
        ("algorithms = ['dsatur']", "not for makespan"),
        ("algorithms = ['ls', 'ls']", "names two algorithms"),
        ("algorithm = ['ls']", "line 3, column 1: unknown field"),
        ("algorithms = ['ls']\ntime_limit = -1", "line 4, column 14: a time cannot be negative"),
        ("algorithms = ['ls']\nclaims = {dbls = 2}", "unknown algorithm of this plan"),
        ("algorithms = ['ls']\nfamilies = [{family = 'star legs=2'}]", "unknown star parameter"),
    ] {
        let scratch = planned(rest);
        scratch.run(RUN).exits(2).says("p.toml").says(cause);
        assert!(!scratch.path("out").exists());
    }
    let scratch = planned("algorithms = ['ls']");
    scratch.write("out/results.csv", "mine").run(RUN).exits(2).says("did not write");
    scratch
        .write("plan/p.toml", "problem = 'makespan'\ninstances = ['no/*']")
        .run(RUN)
        .exits(2)
        .says("no file matches");
}

/// The folder must never be written anew: it stands for those that users have kept.
#[test]
fn a_folder_of_the_first_format_still_opens() {
    let (scratch, folder) = (Scratch::new(), root().join("tests/suite/batch/format-1"));
    finish(scratch.command(["verify", folder.to_str().unwrap()]), "").exits(0).says("accepted: 2 rows");
}

/// Lets the command of that folder end, and dates its results after the files of its plan.
fn release(scratch: &Scratch) -> &Scratch {
    scratch.write("plan/free", "").shell("touch out/results.jsonl").exits(0);
    scratch
}

/// The first release was stopped in the last job of this folder. It must never be written anew either.
#[test]
fn a_folder_of_the_first_release_resumes() {
    let scratch = with_copy("tests/suite/batch/first-release", "");
    scratch.run("verify out").exits(3).says("5 rows").says("1 missing");
    let before = rows(&scratch);
    release(&scratch).run(RUN).exits(0).says("all 6 jobs are done");
    assert_eq!(take_calls(&scratch), 1);
    for (old, new) in before.iter().zip(rows(&scratch)).filter(|(old, _)| old["command"].is_string()) {
        old.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(&new[name], value, "{name}"));
    }
    scratch.run("verify out").exits(0).says("accepted: 6 rows");

    let scratch = with_copy("tests/suite/batch/first-release", "");
    damage::truncate(&scratch, &file(&scratch, 0, "optimum"));
    release(&scratch).run(RUN).exits(0).says("was damaged");
    scratch.run("verify out").exits(0).says("accepted: 6 rows");

    // That release watched nothing, so a file that is younger than the results is taken for a change.
    let scratch = with_copy("tests/suite/batch/first-release", "");
    release(&scratch).shell("touch -t 200001010000 out/results.jsonl").exits(0);
    scratch.run(RUN).exits(0).says("has changed since the last run");
}

#[test]
fn a_persistent_command_is_started_once() {
    let scratch = planned("persistent = ['mine']\ncommands = {mine = 'sh serve.sh'}");
    scratch.write("plan/serve.sh", format!("echo >> calls.log; while read -r line; do {SERIAL}; done"));
    scratch.run(&format!("{RUN} --jobs 1")).exits(0);
    assert_eq!((take_calls(&scratch), column(&scratch, "value")), (1, json!(["4", "4"])));
}

#[test]
fn the_worked_example_runs() {
    let (scratch, plan) = (Scratch::new(), root().join("examples/python/plan.toml"));
    let summary =
        finish(scratch.command(["batch", plan.to_str().unwrap(), "--out", "out", "--json"]), "").exits(0).json();
    let mine = &summary["algorithms"][2];
    assert_eq!((&mine["valid"], &mine["claim"], &mine["worst"]["ratio"]), (&json!(12), &json!("holds"), &json!("3/2")));
}
