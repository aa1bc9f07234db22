//! What release 0.1.0 stored of packings, which it took for calls without names. `released/` must never be written anew.

use crate::common::{Scratch, files, with_copy};
use serde_json::Value;

fn released() -> Scratch {
    with_copy("tests/suite/packing/released", "")
}

fn rows(scratch: &Scratch) -> Vec<Value> {
    scratch.read("out/results.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The stored optimum of a row. It holds the seconds that its solve took, so no later solve repeats it.
fn optimum(scratch: &Scratch, row: &Value) -> String {
    scratch.read(&format!("out/{}", row["files"]["optimum"].as_str().unwrap()))
}

#[test]
fn results_verify_against_their_files_and_the_converted_ones() {
    let scratch = released();
    for (file, result) in [
        ("stock.csp", "stock.bin-packing"),
        ("crates.csv", "crates.bin-packing"),
        ("four.bpp", "four.makespan"),
        ("four.bpp", "four.response"),
        ("four.bpp", "four.admit-data"),
    ] {
        scratch.run(&format!("verify plan/{file} results/{result}.json")).exits(0).says("certified");
        scratch.run(&format!("convert plan/{file} -o new.json")).exits(0);
        scratch.run(&format!("verify new.json results/{result}.json")).exits(0).says("certified");
        scratch.run(&format!("report plan/{file} results/{result}.json -o page.html")).exits(0);
    }
    scratch.write("wider.csp", "3\n11\n6 3\n5 1\n3 2\n");
    scratch.run("verify wider.csp results/stock.bin-packing.json").exits(1).says("priced above the limit");
}

#[test]
fn folders_verify_and_are_reported() {
    let scratch = released();
    for folder in ["out", "hunt"] {
        scratch.run(&format!("verify {folder}")).exits(0).says("accepted");
        scratch.run(&format!("report {folder} -o page.html")).exits(0);
    }
    scratch.run("solve bin-packing hunt/worst/instance.json").exits(0).says("bin-packing: 2; certified");
}

#[test]
fn a_batch_resumes_with_its_optima() {
    let scratch = released();
    let before = rows(&scratch);
    scratch.run("batch plan/plan.toml --out out").exits(0);
    let after = rows(&scratch);
    assert_eq!(after[0], before[0]);
    assert_eq!(optimum(&scratch, &after[1]), optimum(&scratch, &before[1]));
    assert!(scratch.read(&format!("out/{}", after[1]["files"]["instance"].as_str().unwrap())).contains("lamp"));
    scratch.run("verify out").exits(0).says("accepted: 2 rows");
}

#[test]
fn a_command_reads_a_packing_where_the_folder_holds_calls() {
    let scratch = released();
    let command = r#"grep -q '"sizes": .6, 6, 6, 5, 3, 3.' && echo '[0, 1, 2, 3, 0, 1]'"#;
    let plan = format!("problem = 'bin-packing'\ninstances = ['stock.csp']\ncommands = {{ mine = {command:?} }}");
    scratch.write("plan/plan.toml", plan).run("batch plan/plan.toml --out out").exits(0);
    assert_eq!(rows(&scratch)[0]["value"], "4");
}

#[test]
fn shared_optima_are_found() {
    let scratch = released();
    scratch.shell("mv out/store optima; rm -r out").exits(0);
    let stored: Vec<_> = files(&scratch.path("optima")).into_iter().flat_map(std::fs::read_to_string).collect();
    scratch.run("batch plan/plan.toml --out out --optima optima").exits(0);
    assert_eq!(rows(&scratch).iter().filter(|row| stored.contains(&optimum(&scratch, row))).count(), 2);
}
