//! Bounds as papers state them: on identical machines, and as the optimum grows. Also batches without a heuristic.

use crate::common::Scratch;
use serde_json::{Value, json};

fn audit(scratch: &Scratch, words: &str, code: i32) -> Value {
    crate::audit::audit(scratch, &format!("{words} --out audit")).exits(code).json()
}

#[test]
fn grahams_bounds_are_proved_and_attained() {
    for (algorithm, class, ratio) in [
        ("list-scheduling", "machines=3 jobs=5", "5/3"),
        ("list-scheduling", "machines=1 jobs=3", "1"),
        ("lpt", "machines=2 jobs=6", "7/6"),
        ("lpt", "machines=3 jobs=7 order=decreasing", "11/9"),
        ("multifit", "machines=2 jobs=3", "129/128"),
    ] {
        let scratch = Scratch::new();
        let found = audit(&scratch, &format!("identical-machines --algorithm {algorithm} --all 'jobs {class}'"), 0);
        assert_eq!([&found["certificate"]["ratio"], &found["scope"], &found["claim"]], [ratio, "all", "holds"]);
        scratch.run("verify audit").exits(0);
    }
}

#[test]
fn a_grid_of_durations_agrees_with_the_tracing() {
    let words = "identical-machines --algorithm list-scheduling --all 'jobs machines=3 jobs=5 grain=3'";
    assert_eq!(audit(&Scratch::new(), words, 0)["worst"]["ratio"], "5/3");
}

#[test]
fn a_tree_of_jobs_proves_no_more_than_it_holds() {
    let scratch = Scratch::new();
    audit(&scratch, "identical-machines --algorithm list-scheduling --all 'jobs machines=2 jobs=3'", 0);
    let (tree, statement) = (scratch.read("audit/tree.txt"), scratch.read("audit/certificate.json"));
    for (tree, statement, cause) in [
        (tree.replace("ratio 3/2", "ratio 4/3"), statement.clone(), "no contradiction"),
        (tree.replace("assign 0 1 1", "assign 0 1 2"), statement.clone(), "only 0 to 1"),
        (tree.replace("assign 0 1 1", "assign 0 1"), statement.clone(), "one machine for each job"),
        (tree.replace("assign 0 ratio 1", "output 0 optimum 1"), statement.clone(), "cannot stand here"),
        (tree.replace("1:1 2:-1", "0:1 1:1 2:-1"), statement.clone(), "has a constant"),
        (tree.clone(), statement.replace("3/2", "7/5"), "does not follow"),
        (tree.clone(), statement.replace("\"claims\":[]", "\"claims\":[\"OPT + 9\"]"), "does not follow"),
    ] {
        scratch.write("audit/tree.txt", tree).write("audit/certificate.json", statement);
        scratch.shell(concat!(env!("CARGO_BIN_EXE_certiopt-verify"), " audit")).exits(1).says(cause);
    }
}

#[test]
fn a_hunt_keeps_to_large_optima() {
    let scratch = Scratch::new();
    let hunt = "--family 'packing items=60 capacity=600' --hunt --min-opt 12 --time-limit 8";
    let found = audit(&scratch, &format!("bin-packing --algorithm next-fit --claim '3/2 OPT + 1' {hunt}"), 1);
    let optima = found["by_optimum"].as_array().unwrap();
    assert!(optima.iter().all(|pair| pair[0].as_str().unwrap().parse::<u32>().unwrap() >= 12), "{optima:?}");
    assert!(found["smallest"]["instance"]["sizes"].as_array().unwrap().iter().all(Value::is_u64));
    scratch.run("verify audit").exits(0);
}

#[test]
fn first_fit_colours_sparse_graphs_badly() {
    let scratch = Scratch::new();
    for family in ["intervals n=8", "forest n=8"] {
        let words =
            format!("chromatic --algorithm first-fit --claim 19/10 --family '{family}' --hunt --time-limit 120");
        assert_eq!(audit(&scratch, &words, 1)["worst"]["ratio"], "2");
    }
    let found = audit(&scratch, "chromatic --algorithm first-fit --all 'forest vertices=4'", 0);
    assert_eq!([&found["instances"], &found["worst"]["ratio"]], [&json!(1 + 2 + 7 + 38), &json!("3/2")]);
}

#[test]
fn a_batch_without_heuristics_labels_each_instance_of_a_file() {
    let scratch = Scratch::new();
    scratch.write("all.txt", "2\nu1\n10 3 3\n6\n6\n6\nu2\n10 2 1\n5\n5");
    scratch.write("plan.toml", "problem = \"bin-packing\"\ninstances = [\"all.txt\"]");
    scratch.run("batch plan.toml --out labels").exits(0);
    let (rows, table) = (scratch.read("labels/results.jsonl"), scratch.read("labels/results.csv"));
    assert!(table.contains("all.txt/u1,optimum,valid,3,3,3,") && table.contains("all.txt/u2,optimum,valid,1,1,1,"));
    scratch.run("verify labels").exits(0);
    scratch.run("report labels -o labels.html").exits(0);
    scratch.write("labels/results.jsonl", rows.replace("\"lower\":\"3\"", "\"lower\":\"2\""));
    scratch.write("labels/results.csv", table.replace("valid,3,3,3", "valid,3,2,3"));
    scratch.run("verify labels").exits(1).says("its lower is");
    assert_eq!(audit(&scratch, "bin-packing all.txt --algorithm next-fit", 0)["instances"], 2);
}
