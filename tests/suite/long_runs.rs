//! Limits, signals and failing output: a run that is cut short still ends with a certified interval and a whole file.

use crate::common::{Scratch, eventually, send};
use serde_json::Value;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

/// Instances far beyond every solver, with a problem and a back end for each.
const HOPELESS: [(&str, &str); 6] = [
    ("gnp n=700 p=1/10", "fractional-chromatic"),
    ("gnp n=300 p=1/2", "chromatic"),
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
    let result: Value = serde_json::from_str(&scratch.read("result.json")).unwrap();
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
            .says("both bounds certified")
            .says("time limit");
        assert_certified_interval(&scratch);
    }
}

#[test]
fn a_search_without_a_method_ends_and_says_so() {
    let scratch = with_instance("zipf n=2500");
    scratch.run("solve tree-ave instance.json -o result.json").exits(3).says("no method left");
    assert_certified_interval(&scratch);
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
    scratch.run("solve chromatic instance.json --memory-limit 1M -o result.json").exits(3).says("memory limit");
    assert_certified_interval(&scratch);
}

/// Waits until the process has a handler for SIGHUP, which it installs last.
fn await_handlers(child: &Child) {
    let is_caught = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 1 == 1
    };
    while !is_caught() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_ends_the_search() {
    for signal in ["INT", "TERM", "HUP"] {
        let scratch = with_instance(HOPELESS[1].0);
        let mut child = endless_solve(&scratch, "--default-signal=HUP");
        await_handlers(&child);
        send(signal, &child);
        assert_eq!(child.wait().unwrap().code(), Some(3));
        assert_certified_interval(&scratch);
    }
}

/// Starts a solve that has lost its standard output, with an option of `env` for SIGHUP.
fn endless_solve(scratch: &Scratch, hangup: &str) -> Child {
    let mut command = Command::new("env");
    command.args([hangup, env!("CARGO_BIN_EXE_certiopt")]).current_dir(scratch.path(""));
    command.args("solve chromatic instance.json --threads 1 --time-limit 90 -o result.json".split(' '));
    command.stdout(std::fs::File::create("/dev/full").unwrap()).stderr(Stdio::null()).spawn().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_solve_under_nohup_outlives_a_hangup_and_a_kill_leaves_its_best_result() {
    let scratch = with_instance(HOPELESS[1].0);
    let mut child = endless_solve(&scratch, "--ignore-signal=HUP");
    eventually(|| std::fs::read_to_string(scratch.path("result.json")).is_ok_and(|text| text.contains("sets")));
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(u64::from_str_radix(ignored.trim(), 16).unwrap() & 1, 1);
    assert_certified_interval(&scratch);
}

#[test]
fn a_pipe_gets_one_result() {
    let scratch = with_instance(HOPELESS[1].0);
    let done = scratch.run("solve chromatic instance.json --time-limit 0.6 --json -o /dev/stderr").exits(3);
    assert_eq!(done.err.matches("certiopt-result").count(), 1);
}

#[test]
fn a_solve_goes_on_from_both_bounds_of_a_result() {
    for (family, problems) in [
        ("mycielski k=4", &["chromatic", "fractional-chromatic", "stab", "max-min", "max-clique", "p-fair"][..]),
        ("zipf n=6", &["tree-ave", "perfect-max"]),
        ("star links=3 calls=9", &["makespan", "admit-calls"]),
        ("packing items=12", &["bin-packing"]),
    ] {
        let scratch = with_instance(family);
        for problem in problems {
            let solve =
                |rest: &str| scratch.run(&format!("solve {problem} instance.json --json -o result.json {rest}"));
            let stated = |result: Value| ["status", "answer", "lower", "upper"].map(|field| result[field].clone());
            solve("--time-limit 0");
            let solved = stated(solve("--from result.json").exits(0).json());
            assert_eq!(stated(solve("--from result.json --time-limit 0").exits(0).json()), solved);
            scratch.run("verify instance.json result.json").exits(0);
        }
    }
}

#[test]
fn a_start_is_checked_and_may_be_a_plain_solution() {
    let scratch = Scratch::new();
    // No greedy rule finds the two full bins.
    scratch.write("items.bpp", "6\n10\n5\n4\n4\n3\n2\n2\n").write("mine.txt", "[0, 1, 1, 0, 0, 1]");
    let from = |rest: &str| scratch.run(&format!("solve bin-packing items.bpp --time-limit 0 --from {rest}"));
    from("mine.txt -o result.json").exits(0).says("bin-packing: 2");
    from("mine.txt -o mine.txt").exits(2).says("would be overwritten");
    let result = scratch.read("result.json");
    scratch.write("full.txt", "[0, 0, 0, 0, 0, 1]").write("cut.json", &result[..result.len() - 9]);
    scratch.write("false.json", result.replace("\"2\"", "\"1\""));
    from("full.txt").exits(1).says("full.txt").says("bin");
    from("cut.json").exits(2).says("cut.json");
    from("false.json -o result.json").exits(1).says("does not follow");
    scratch.run("solve admit-calls items.bpp --from result.json").exits(2).says("about bin-packing, not admit-calls");
    assert_eq!(scratch.read("result.json"), result);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = with_instance("cycle").command(["solve", "stab", "instance.json"]).stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(String::from_utf8(output.stderr).unwrap().lines().all(|line| line.starts_with("read instance.json as")));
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

#[test]
fn a_time_limit_ends_the_check_of_a_stored_proof() {
    // No search confirms or refutes this bound within years.
    let scratch = with_instance("gnp n=1000 p=9/10");
    let result = r#"{"format": "certiopt-result/1", "problem": "max-clique", "status": "open", "evidence": "certified",
        "lower": "1", "upper": "90", "solution": {"clique": [1]},
        "proof": {"version": 1, "steps": [{"cliques": {"bound": "90"}}]}}"#;
    scratch.write("slow.json", result);
    let run = |line: &str| scratch.run(&format!("{line} --time-limit 0.2"));
    let unused = |done: crate::common::Done| assert!(!done.says("cut short").out.contains(" and 90"));
    unused(run("check max-clique instance.json slow.json --optimum slow.json").exits(3));
    unused(run("solve max-clique instance.json --from slow.json").exits(3));
    run("report instance.json slow.json -o page.html").exits(0);
    run("solve max-clique instance.json -o slow.json").exits(3).says("this result is in slow.2.json");
    assert_eq!(scratch.read("slow.json"), result);
    scratch.run("verify instance.json slow.2.json").exits(0);
}
