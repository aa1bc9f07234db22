//! Damaged files and a full disk: the same command mends the folder, and does no more work than it must.

use super::{RUN, file, planned, replan, rows, stand_in, take_calls, unmeasured, with_programs};
use crate::common::{Scratch, eventually, files, finish, with_copy};
use std::process::{Command, Stdio};

pub fn truncate(scratch: &Scratch, name: &str) {
    let content = std::fs::read(scratch.path(name)).unwrap();
    scratch.write(name, &content[..content.len() / 2]);
}

#[test]
fn any_file_may_be_cut_short_or_lost() {
    let scratch = planned("commands = {mine = 'sh serial.sh'}");
    scratch.run(RUN).exits(0);
    let expected = unmeasured(&scratch);
    take_calls(&scratch);
    for path in files(&scratch.path("out")) {
        let name = path.to_str().unwrap();
        for is_lost in [false, true] {
            // Some files are made again only when they are needed.
            match is_lost {
                _ if !path.exists() => continue,
                true => std::fs::remove_file(&path).unwrap(),
                false => truncate(&scratch, name),
            }
            scratch.run(RUN).exits(0);
            scratch.run("verify out").exits(0);
            assert_eq!(unmeasured(&scratch), expected, "{name}");
            let may_run = name.contains(".solution.") || name.ends_with(".row.json");
            assert!(take_calls(&scratch) <= usize::from(may_run || name.contains("optimum")), "{name}");
        }
    }
}

#[test]
fn a_changed_digit_is_found_too() {
    let scratch = planned("commands = {mine = 'sh serial.sh'}");
    scratch.run(RUN).exits(0);
    let (expected, solution, optimum) =
        (unmeasured(&scratch), file(&scratch, 0, "solution"), file(&scratch, 0, "optimum"));
    let beside = files(scratch.path(&optimum).parent().unwrap());
    let row = beside.iter().map(|path| path.to_str().unwrap()).find(|name| name.ends_with(".row.json")).unwrap();
    take_calls(&scratch);
    for (name, from, to, calls) in
        [(&*optimum, "\"2\"", "\"1\"", 0), (row, "\"4\"", "\"3\"", 0), (&solution, "3", "7", 1)]
    {
        scratch.write(name, scratch.read(name).replace(from, to)).run(RUN).exits(0).says("was damaged");
        assert_eq!((unmeasured(&scratch), take_calls(&scratch)), (expected.clone(), calls), "{name}");
    }
}

#[test]
fn a_full_disk_is_an_error_and_no_row() {
    let scratch = planned("commands = {mine = 'sh serial.sh'}");
    scratch.run(RUN).exits(0);
    let finished = rows(&scratch);
    replan(&scratch, "commands = {mine = 'sh serial.sh', wide = 'sh serial.sh; printf %99999s'}");
    // A limit on the size of files makes a write fail half way, as a full disk does.
    let mut limited = Command::new("sh");
    limited.args(["-c", &format!("trap '' XFSZ; ulimit -f 32; exec \"$0\" {RUN}"), env!("CARGO_BIN_EXE_certiopt")]);
    limited.current_dir(scratch.path(""));
    finish(limited, "").exits(2).says("out: cannot be written").says("make room and run the same command");
    assert_eq!(rows(&scratch), finished);
    scratch.run("verify out").exits(3).says("2 missing");
    take_calls(&scratch);
    scratch.run(RUN).exits(0);
    assert_eq!((take_calls(&scratch), &rows(&scratch)[0]), (2, &finished[0]));
}

#[test]
fn a_stop_between_the_two_result_files_leaves_the_folder_open() {
    let [one, other, two] = ["['ls']", "['greedy']", "['greedy', 'ls']"].map(|list| format!("algorithms = {list}"));
    // The old table has fewer rows than the new one, more rows, or other rows.
    for (old, new, count) in [(&one, &two, "4 rows"), (&two, &one, "2 rows"), (&one, &other, "2 rows")] {
        let scratch = planned(new);
        scratch.run(RUN).exits(0);
        replan(&scratch, old);
        scratch.run(RUN).exits(0);
        // No file can replace a folder, so the run ends with the new rows in place and the old table.
        let (table, old_table) = (scratch.path("out/results.csv"), scratch.read("out/results.csv"));
        std::fs::remove_file(&table).and_then(|()| std::fs::create_dir(&table)).unwrap();
        replan(&scratch, new);
        scratch.run(RUN).exits(2).says("cannot be written");
        std::fs::remove_dir(&table).unwrap();
        scratch.run("verify out").exits(3).says("results.csv is not checked");
        scratch.write("out/results.csv", &old_table).run("verify out").exits(3).says(count);

        let forged = scratch.read("out/results.jsonl").replace("\"upper\":\"2\"", "\"upper\":\"3\"");
        scratch.write("out/results.jsonl", forged).run("verify out").exits(1).says("its upper is");
        scratch.run(RUN).exits(0);
        scratch.run("verify out").exits(0).says(count);
        scratch.write("out/results.csv", old_table).run("verify out").exits(1).says("results.csv");
    }
}

#[test]
fn the_colouring_example_survives_a_kill_and_damage() {
    const RUN: &str = "batch plan/plan.toml --out out";
    let scratch = with_copy("examples/coloring", "plan");
    // The first run hangs in the last seed, so that it is sure to be killed half way.
    let hang = "case \"$*\" in *'--seed 2'*) [ -e ../free ] || { touch held; exec sleep 100; };; esac";
    stand_in(&scratch, "python3", &format!("{hang}\necho >> calls.log\nPATH=${{PATH#*:}} exec python3 \"$@\""));
    let mut first = with_programs(&scratch, &format!("{RUN} --jobs 1")).stderr(Stdio::null()).spawn().unwrap();
    let rows_so_far = || std::fs::read_to_string(scratch.path("out/results.jsonl")).unwrap().lines().count();
    eventually(|| scratch.path("plan/held").exists() && rows_so_far() == 9);
    first.kill().and_then(|()| first.wait()).unwrap();
    scratch.run("verify out").exits(3).says("12 missing");

    truncate(&scratch, &file(&scratch, 0, "optimum"));
    truncate(&scratch, &file(&scratch, 8, "solution"));
    scratch.run("verify out").exits(1);
    assert_eq!(take_calls(&scratch), 6);
    scratch.write("free", "");
    finish(with_programs(&scratch, RUN), "").exits(0).says("was damaged").says("all 21 jobs are done");
    assert_eq!(take_calls(&scratch), 13);
    let hard = &rows(&scratch)[7];
    assert!(hard["instance"] == "graphs/queen11_11.col" && hard["evidence"] == "cited" && hard["upper"] == "11");
    scratch.run("verify out").exits(3).says("21 rows").says("resting on cited bounds");
    scratch.run("report out -o page.html").exits(0);
}
