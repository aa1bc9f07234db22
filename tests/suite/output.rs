//! What commands print and write: users' names stay text, and no file is lost.

use crate::common::{Done, Scratch, finish};
use serde_json::json;

#[test]
fn an_open_descriptor_is_written_in_place() {
    let scratch = Scratch::new();
    let instance = scratch.run("generate cycle n=3").exits(0).out;
    for way in [
        "$C generate cycle n=3 -o /dev/stdout >> log",
        "$C generate cycle n=3 -o /dev/stderr 2>> log",
        "$C generate cycle n=3 -o /dev/fd/7 7>> log",
        "$C generate cycle n=3 -o /dev/stdout | cat >> log",
        "ln -s /dev/stdout near; ln -s near far; $C generate cycle n=3 -o far >> log",
        "mkfifo pipe; cat pipe >> log & $C generate cycle n=3 -o pipe; wait",
    ] {
        scratch.write("log", "before\n").shell(&format!("{way}; echo after >> log")).exits(0);
        assert_eq!(scratch.read("log"), format!("before\n{instance}after\n"), "{way}");
    }
    scratch.shell("{ echo before; $C generate cycle n=3 -o /dev/stdout; echo after; } > log").exits(0);
    assert_eq!(scratch.read("log"), format!("before\n{instance}after\n"));
    scratch.write("log", "kept").shell("$C generate cycle n=3 -o /dev/stdin < log").exits(2).says("cannot be written");
    assert_eq!(scratch.read("log"), "kept");
    scratch.run("generate cycle n=3 -o /dev/fd/99").exits(2).says("cannot be written");
}

#[test]
fn a_link_stays_a_link() {
    let scratch = Scratch::new();
    scratch
        .shell("ln -s new.json link; $C generate cycle n=3 -o link; $C generate cycle n=4 -o link; test -L link")
        .exits(0);
    assert_eq!(scratch.read("new.json"), scratch.run("generate cycle n=4").out);
    scratch.shell("ln -s loop loop; $C generate cycle n=3 -o loop").exits(2).says("circle");
}

const NAME: &str = "a\u{1b}[2J\u{9b}\u{7}\r\u{202e}\u{2028}\nforged";

#[track_caller]
fn is_harmless(done: &Done) {
    let all = format!("{}{}", done.out, done.err);
    assert!(all.contains("forged"), "{done:?}");
    assert!(!all.contains(['\u{1b}', '\u{9b}', '\u{7}', '\r', '\u{202e}', '\u{2028}']), "{done:?}");
    assert!(!all.contains("\nforged"), "{done:?}");
}

#[test]
fn names_cannot_steer_the_terminal_or_forge_a_line() {
    let scratch = Scratch::new();
    scratch.write("in.json", json!({"kind": "graph", "vertices": [NAME, "b"], "edges": [[NAME, "b"]]}).to_string());
    scratch.write("clash.json", "[0, 0]").write(NAME, "nonsense");
    let link = json!([{"from": NAME, "to": "b"}]);
    scratch.write("calls.json", json!({"kind": "calls", "links": link, "calls": link}).to_string());
    scratch.write("shares.json", json!({"kind": "shares", "weights": [1, 1], "clients": [NAME, "b"]}).to_string());
    scratch.write("plan.toml", "problem = 'chromatic'\ninstances = ['in.json']\ncommands = {mine = './clash'}");
    scratch.write("clash", "#!/bin/sh\necho 0 0").shell("chmod +x clash").exits(0);
    for line in [
        "check chromatic in.json clash.json",
        "check chromatic in.json clash.json --json",
        "report in.json clash.json --problem chromatic -o page.html",
        "solve chromatic in.json --json",
        "solve chromatic in.json",
        "solve stab in.json",
        "solve max-min in.json",
        "solve rigid in.json",
        "solve qstab in.json",
        "solve makespan calls.json",
        "solve perfect-max shares.json",
        "solve tree-max shares.json",
        "audit chromatic --command ./clash in.json",
        "batch plan.toml --out runs",
        "export chromatic in.json --to lp",
        "convert in.json -o /dev/stdout",
    ] {
        is_harmless(&scratch.run(line));
    }
    is_harmless(&finish(scratch.command(["check", "chromatic", "in.json", NAME]), ""));
    assert_eq!(scratch.run("convert in.json").json()["vertices"][0], NAME);
}

#[test]
fn check_audit_and_batch_read_a_bare_list_for_their_problem() {
    let scratch = Scratch::new();
    scratch.write("path.col", "p edge 3 2\ne 1 2\ne 2 3\n");
    assert_eq!(scratch.pipe("check qstab path.col - --json", "[1, 2]").exits(0).json()["value"], "2");
    scratch
        .pipe("check chromatic path.col -", "ready\n[1, 2, 1]")
        .exits(0)
        .says("warning: standard input: skipped line 1");
    scratch.shell("$C audit qstab --command 'echo 2 1' --claim 1 path.col").exits(0);
    let plan = "problem = 'chromatic'\ninstances = ['path.col']\n[commands]\ngood = 'echo 1 2 1'\nbad = 'echo 1 1 2'\nlost = 'echo 0 x'";
    scratch.write("plan.toml", plan).run("batch plan.toml --out runs").exits(1);
    let table = scratch.read("runs/results.csv");
    assert!(["good,valid,2", "bad,invalid", "lost,error"].iter().all(|row| table.contains(row)), "{table}");
    scratch.run("verify runs").exits(0);
}

fn bounds(result: &serde_json::Value) -> [&str; 2] {
    ["lower", "upper"].map(|side| result[side].as_str().unwrap())
}

#[test]
fn a_result_file_keeps_its_better_bounds() {
    let scratch = Scratch::new();
    let stored = || serde_json::from_str::<serde_json::Value>(&scratch.read("r.json")).unwrap();
    scratch.shell("$C generate mycielski k=4 -o g.json; $C solve chromatic g.json -o r.json").exits(0);
    let solved = scratch.read("r.json");
    for worse in ["--time-limit 0", "--backend z3"] {
        scratch.run(&format!("solve chromatic g.json {worse} -o r.json")).exits(0).says("holds a better result");
        assert_eq!(scratch.read("r.json"), solved);
    }

    // The file has the better bound, and the run the better solution.
    let mut half = stored();
    (half["status"], half["value"], half["upper"], half["solution"]) =
        (json!("open"), json!(null), json!(null), json!(null));
    scratch.write("r.json", half.to_string()).run("solve chromatic g.json --time-limit 0 -o r.json").exits(0);
    scratch.run("verify g.json r.json").exits(0).says("chromatic: 4; certified");

    // What is false, or is about another instance or problem, is replaced as asked.
    scratch
        .write("r.json", solved.replace("\"4\"", "\"3\""))
        .run("solve chromatic g.json --time-limit 0 -o r.json")
        .exits(3);
    assert_eq!(bounds(&stored())[1], "4");
    scratch.write("r.json", &solved).run("solve max-clique g.json -o r.json").exits(0);
    assert_eq!(bounds(&stored()), ["2", "2"]);
    scratch.shell("$C solve chromatic - -o g.json < g.json").exits(2).says("holds an instance");
}

#[test]
fn what_a_killed_run_left_half_written_goes_at_the_next() {
    let scratch = Scratch::new();
    scratch.write(".certiopt-left", "half").write(".certiopt-busy", "half").write(".other", "mine");
    let busy = std::fs::File::open(scratch.path(".certiopt-busy")).unwrap();
    busy.lock().unwrap();
    scratch.shell("$C generate cycle | $C solve stab - -o r.json").exits(0);
    assert_eq!(
        [".certiopt-left", ".certiopt-busy", ".other"].map(|name| scratch.path(name).exists()),
        [false, true, true]
    );
}
