//! The page of one instance, and plots of series.

use super::{labels, listed, samples, shows};
use crate::common::{Done, Scratch};

const TRAP: &str = "generate chain-trap links=3 -o in.json";
const PENTAGON: &str = r#"{"kind": "graph", "vertices": ["a", "b", "c", "d", "e"], "weights": [0.5, 0.5, 0.5, 0.5, 0.5],
    "edges": [["a", "b"], ["b", "c"], ["c", "d"], ["d", "e"], ["e", "a"]]}"#;
const PAIR: &str = r#"{"kind": "calls", "links": [{"from": "a", "to": "b"}],
    "calls": [{"from": "a", "to": "b", "bandwidth": 0.6}, {"from": "a", "to": "b", "bandwidth": 0.5}]}"#;
const SHARES: &str = r#"{"kind": "shares", "weights": [3, 2, 1], "clients": ["news", "mail", "map"]}"#;

fn report(scratch: &Scratch, arguments: &str) -> Done {
    scratch.run(&format!("report {arguments} -o page.html --figures figures --threads 1"))
}

fn draw(instance: &str, solution: &str, options: &str, code: i32) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in.json", instance).write("mine.json", solution);
    report(&scratch, &format!("in.json mine.json {options}")).exits(code);
    scratch
}

#[test]
fn a_heuristic_stands_beside_the_optimum() {
    let scratch = Scratch::new();
    scratch.run(TRAP).exits(0);
    scratch.run("run greedy in.json -o greedy.json").exits(0);
    report(&scratch, "in.json greedy.json").exits(0);
    shows(&scratch, "schedule", &["greedy", "makespan 3, ratio 3/2", "makespan 2, certified", "% ◀"]);
}

#[test]
fn a_forged_result_is_rejected_and_not_believed() {
    let scratch = Scratch::new();
    scratch.run(TRAP).exits(0);
    let forged = format!(
        r#"{{"format": "certiopt-result/1", "problem": "makespan", "status": "solved", "evidence": "certified",
            "value": 3, "lower": 3, "upper": 3, "solution": {}}}"#,
        scratch.run("run greedy in.json").out
    );
    scratch.write("forged.json", &forged);
    report(&scratch, "in.json forged.json").exits(1).says("forged is rejected");
    assert!(!scratch.read("page.html").contains("3; certified"));
    shows(&scratch, "schedule", &["makespan 3, ratio 3/2", "makespan 2, certified"]);

    scratch.write("word.json", forged.replace("certified", "solver"));
    report(&scratch, "in.json word.json").exits(0);
    assert!(!scratch.read("page.html").contains("certified"));
    report(&scratch, "in.json word.json --problem response").exits(2).says("is for makespan");
}

#[test]
fn violations_are_marked() {
    shows(&draw(PAIR, r#"{"starts": [4, 4]}"#, "", 1), "schedule", &["✕ overload at 4", "✕1", "✕2", "carries 11/10"]);
    shows(&draw(PAIR, r#"{"starts": [null, 1]}"#, "", 1), "schedule", &["✕2", "after its latest start"]);
    let colliding = r#"{"periods": [2, 301, 602], "offsets": [0, 199, 1]}"#;
    shows(&draw(SHARES, colliding, "", 1), "cycle", &["both have slot 500", "news+mail"]);
    let scratch = draw(PENTAGON, r#"{"cycle": [["a", "c"], ["d", "e"]]}"#, "", 1);
    assert_eq!(labels(&scratch, "service").iter().filter(|label| *label == "✕").count(), 2);
    shows(&scratch, "inequality", &["The violated inequality", "at most 2 from these 5 vertices", "ask for 5/2"]);
}

#[test]
fn a_tree_comes_with_its_cycle_and_shares() {
    let scratch = draw(SHARES, r#"{"tree": ["news", "mail", "map"]}"#, "--problem tree-ave", 0);
    shows(&scratch, "tree", &["tree-ave 7/6, ratio 21/19", "tree-ave 19/18, certified", "period 4"]);
    shows(&scratch, "cycle", &["has 3 slots", "has 4 slots"]);
    shows(&scratch, "granted", &["3/2 ◀", "4/3 ◀"]);
}

#[test]
fn solutions_of_the_wrong_length_or_size_are_drawn_as_invalid() {
    for (instance, solution) in [
        (PAIR, r#"{"starts": [0, 1, 2], "paths": [["b"]]}"#),
        (PAIR, r#"{"starts": [18446744073709551615]}"#),
        (SHARES, r#"{"tree": [[], ["news", "news"]]}"#),
        (SHARES, r#"{"periods": [1e400], "offsets": [0]}"#),
        (SHARES, r#"{"cycle": ["nobody"]}"#),
        (SHARES, r#"{"cycle": []}"#),
        (PENTAGON, r#"{"colors": [0, 0, 1, 1, 2, 2, 7]}"#),
        (PENTAGON, r#"{"sets": [{"vertices": ["a", "a"], "weight": -1e400}]}"#),
        (PENTAGON, r#"{"periods": [1e30], "offsets": [5]}"#),
        (PENTAGON, r#"{"cycle": [], "frequencies": [1]}"#),
        (PENTAGON, r#"{"clique": ["a", "c"]}"#),
    ] {
        assert!(draw(instance, solution, "", 1).read("page.html").contains("mine is invalid"), "{solution}");
    }
}

#[test]
fn every_algorithm_gets_a_figure_under_the_inferred_problem() {
    let scratch = Scratch::new();
    let samples = samples(&scratch);
    for algorithm in listed(&scratch, "algorithms") {
        let name = algorithm["name"].as_str().unwrap();
        let runs = |sample: &&String| scratch.run(&format!("run {name} {sample} -o own.json")).code == 0;
        let sample = samples.iter().find(runs).unwrap_or_else(|| panic!("no sample suits {name}"));
        report(&scratch, &format!("{sample} own.json --time-limit 0")).exits(0);
        assert!(scratch.read("page.html").contains("<figure"), "{name}");
    }
}

#[test]
fn names_stay_text() {
    let name = "</text><b>&\"";
    let instance = serde_json::json!({"kind": "shares", "weights": [1, 1], "clients": [name, "\u{1}"]});
    let scratch = draw(&instance.to_string(), r#"{"periods": [2, 2], "offsets": [0, 1]}"#, "", 0);
    shows(&scratch, "tree", &[name, "\u{fffd}"]);
    assert!(!scratch.read("page.html").contains("<b>"));
}

#[test]
fn a_deep_tree_is_cut_short() {
    let tree = format!("{}[\"news\", \"mail\", \"map\"]{}", "[".repeat(15_000), "]".repeat(15_000));
    shows(&draw(SHARES, &format!(r#"{{"tree": {tree}}}"#), "", 0), "tree", &["3 clients"]);
}

#[test]
fn misuse_is_refused_before_anything_is_written() {
    let scratch = draw(PAIR, r#"{"starts": [0, 1]}"#, "", 0);
    scratch.run("report in.json mine.json -o mine.json").exits(2).says("would be overwritten");
    scratch.run("report in.json mine.json -o new.html --tables t").exits(2).says("need the folder");
    scratch.run("report in.json mine.json -o new.html --problem stab").exits(2).says("in.json");
    scratch.run("report in.json in.json -o new.html").exits(2).says("in.json");
    scratch.run("report figures -o new.html").exits(2).says("not the folder of a batch");
    scratch.run("report - - -o new.html").exits(2).says("standard input");
    assert!(!scratch.path("new.html").exists());
}

#[test]
fn series_are_plotted_and_bad_ones_located() {
    let scratch = Scratch::new();
    scratch.write("s.csv", "figure,algorithm,clients,MAX\n../A,bin,1,3/2\n../A,bin,2,1.25\na,other,1,1\n");
    report(&scratch, "--series s.csv").exits(0);
    shows(&scratch, "a", &["../A: MAX", "clients", "bin"]);
    shows(&scratch, "a-2", &["other"]);
    scratch.write("s.csv", "figure,algorithm,clients,MAX\nA,bin,1,1\nA,bin,two,1\n");
    report(&scratch, "--series s.csv").exits(2).says("s.csv").says("line 3").says("not a number");
    scratch.write("s.csv", "A,bin,1,1\n");
    report(&scratch, "--series s.csv").exits(2).says("need a header");
}

#[test]
fn a_packing_is_drawn_as_items_in_bins() {
    let scratch = Scratch::new();
    scratch.write("four.bpp", "4\n10\n6\n4\n7\n3\n").write("mine.txt", "Bin 1: 6 7\nBin 2: 4 3\n");
    report(&scratch, "four.bpp mine.txt --problem bin-packing").exits(1).says("bin 1 holds 13: items 1, 3");
    shows(&scratch, "bins", &["✕ bin 1 holds 13", "bin-packing 2, certified"]);
    let page = scratch.read("page.html");
    let text = page.split_once("<main>").unwrap().1.split_once("</main>").unwrap().0;
    assert!(text.contains("Table of 4 items") && !text.contains("call") && !text.contains("link"), "{text}");
}

#[test]
fn a_bare_list_is_read_for_the_problem_of_the_result() {
    let scratch = Scratch::new();
    scratch.write("triangle.col", "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n").write("mine.txt", "[1, 2, 3]");
    report(&scratch, "triangle.col mine.txt").exits(2).says("name the form");
    scratch.run("solve max-clique triangle.col -o best.json").exits(0);
    report(&scratch, "triangle.col mine.txt best.json").exits(0);
    shows(&scratch, "clique", &["max-clique 3, ratio 1"]);
}

#[test]
fn a_file_of_items_needs_no_problem() {
    let scratch = Scratch::new();
    scratch.write("four.bpp", "4\n10\n6\n4\n7\n3\n").write("mine.txt", "[1, 1, 2, 3]");
    report(&scratch, "four.bpp mine.txt").exits(0);
    shows(&scratch, "bins", &["bin-packing 3, ratio 3/2", "bin-packing 2, certified"]);
    scratch.run("solve makespan four.bpp -o best.json").exits(0);
    report(&scratch, "four.bpp best.json").exits(0);
    shows(&scratch, "bins", &["makespan 2, certified"]);
}

#[test]
fn a_colouring_is_drawn_as_a_graph_with_its_clashes() {
    let ring = PENTAGON.replace("0.5", "1");
    for (colours, code, clashes) in [("[0, 1, 0, 1, 7]", 0, 0), ("[7, 7, 0, 1, 7]", 1, 2)] {
        let scratch = draw(&ring, &format!(r#"{{"colors": {colours}}}"#), "", code);
        shows(&scratch, "coloring", &["7", "e", "chromatic 3, certified"]);
        let figure = scratch.read("figures/coloring.svg");
        assert_eq!([figure.matches("<circle").count(), figure.matches("<polyline").count()], [10, 10]);
        assert_eq!(figure.matches("stroke-dasharray").count(), clashes);
    }
}
