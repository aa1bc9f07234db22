//! Limits, signals and failing output: a run that is cut short still ends with a certified interval and a whole file.

use crate::common::Scratch;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

/// Instances far beyond every solver, with a problem and a back end for each.
const HOPELESS: [(&str, &str); 6] = [
    ("gnp n=700 p=1/10", "fractional-chromatic"),
    ("mycielski k=8", "chromatic"),
    ("zipf n=400", "tree-ave"),
    ("uniform n=40", "perfect-ave"),
    ("chain links=6 calls=80 duration=9", "makespan --backend z3"),
    ("mesh rows=4 columns=4 calls=90 duration=5 arrivals=9 delay=1", "admit-data --backend ilp"),
];

fn with_instance(family: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("generate {family} -o instance.json")).exits(0);
    scratch
}

fn assert_certified_interval(scratch: &Scratch) {
    let result: serde_json::Value = serde_json::from_str(&scratch.read("result.json")).unwrap();
    assert!(result["status"] == "open" && result["value"].is_null() && result["evidence"] == "certified");
    assert!(result["lower"].is_string() && result["upper"].is_string() && result["solution"].is_object());
    scratch.run("verify instance.json result.json").exits(0).says("open, between");
}

#[test]
fn a_time_limit_ends_every_kind_of_search() {
    for ((family, problem), limit) in HOPELESS.into_iter().flat_map(|case| [(case, "0"), (case, "0.7")]) {
        let scratch = with_instance(family);
        scratch
            .run(&format!("solve {problem} instance.json --time-limit {limit} -o result.json"))
            .exits(3)
            .says("both bounds certified");
        assert_certified_interval(&scratch);
    }
}

#[test]
fn many_calls_get_a_schedule_and_a_bound_at_once() {
    for problem in ["makespan", "admit-calls"] {
        let scratch = with_instance("ring nodes=8 calls=2500 duration=5 arrivals=100 delay=2");
        scratch.run(&format!("solve {problem} instance.json --time-limit 0 -o result.json")).exits(3);
        assert_certified_interval(&scratch);
    }
}

#[test]
fn a_memory_limit_ends_the_search() {
    let scratch = with_instance(HOPELESS[1].0);
    scratch.run("solve chromatic instance.json --memory-limit 1M -o result.json").exits(3);
    assert_certified_interval(&scratch);
}

/// Waits until the process has a handler for SIGTERM, which it installs last.
fn await_handlers(child: &Child) {
    let is_caught = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() >> 14 & 1 == 1
    };
    while !is_caught() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_ends_the_search() {
    for signal in ["INT", "TERM"] {
        let scratch = with_instance(HOPELESS[1].0);
        let mut child = scratch
            .command("solve chromatic instance.json -o result.json".split(' '))
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        await_handlers(&child);
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), Some(3));
        assert_certified_interval(&scratch);
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = with_instance("cycle").command(["solve", "stab", "instance.json"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_and_the_answer_still_printed() {
    let scratch = with_instance("cycle");
    scratch.run("solve stab instance.json -o /dev/full").exits(2).says("/dev/full: cannot be written").says("5/2");
    let full = std::fs::File::create("/dev/full").unwrap();
    assert_eq!(scratch.command(["list"]).stdout(full).output().unwrap().status.code(), Some(2));
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let scratch = with_instance("cycle n=2001");
    scratch.write("out.json", "old");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" convert instance.json -o out.json";
    let status = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_certiopt")])
        .current_dir(scratch.path(""))
        .output()
        .unwrap()
        .status;
    assert_eq!((status.code(), scratch.read("out.json").as_str()), (Some(2), "old"));
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn a_replaced_file_keeps_its_link_and_its_permissions() {
    let scratch = with_instance("cycle");
    scratch.write("real.json", "old");
    std::fs::set_permissions(scratch.path("real.json"), PermissionsExt::from_mode(0o600)).unwrap();
    std::os::unix::fs::symlink("real.json", scratch.path("link.json")).unwrap();
    scratch.run("solve stab instance.json -o link.json").exits(0);
    scratch.run("verify instance.json real.json").exits(0);
    assert_eq!(std::fs::metadata(scratch.path("real.json")).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn an_unwritable_output_is_refused_before_the_search() {
    with_instance(HOPELESS[1].0)
        .run("solve chromatic instance.json -o missing/result.json")
        .exits(2)
        .says("missing/result.json: cannot be written");
}
