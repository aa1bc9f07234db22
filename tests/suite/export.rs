//! `export` and the general back ends. HiGHS, CBC, GLPK and Z3 must find the certified optimum in the exported files.

use crate::common::{Scratch, finish, root};
use certiopt::{Backend, Instance, Outcome, Problem, Rational, Settings, Status};
use fastrand::Rng;
use itertools::Itertools;
use num_traits::ToPrimitive;
use serde_json::{Value, json};
use std::ffi::CString;
use std::path::Path;

/// The optimum that HiGHS finds for a file, or `None` if it is infeasible.
fn highs_optimum(path: &Path) -> Option<f64> {
    let mut model = highs::RowProblem::new().optimise(highs::Sense::Minimise);
    let path = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: both pointers are valid for the call.
    assert_eq!(unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) }, highs_sys::STATUS_OK);
    model.set_option("threads", 1);
    model.set_option("mip_rel_gap", 0.0);
    let solved = model.solve();
    match solved.status() {
        highs::HighsModelStatus::Optimal => Some(solved.objective_value()),
        highs::HighsModelStatus::Infeasible => None,
        status => panic!("{status:?}"),
    }
}

/// Runs a solver that `make test` installs, and gives the report that it writes to `report`.
fn report_of(program: &str, arguments: &[&str], model: &Path) -> String {
    let folder = model.parent().unwrap();
    let _ = std::fs::remove_file(folder.join("report"));
    let run = std::process::Command::new(program).args(arguments).current_dir(folder).output();
    let log =
        String::from_utf8(run.unwrap_or_else(|error| panic!("{program}: {error}; run make test")).stdout).unwrap();
    let report = std::fs::read_to_string(folder.join("report"));
    report.unwrap_or_else(|_| panic!("{log}\n{}", std::fs::read_to_string(model).unwrap()))
}

fn cbc_optimum(path: &Path) -> Option<f64> {
    let report = report_of("cbc", &[path.to_str().unwrap(), "solve", "solution", "report"], path);
    let (status, objective) = report.lines().next().unwrap().split_once(" - objective value ").unwrap();
    assert!(["Optimal", "Infeasible", "Integer infeasible"].contains(&status), "{report}");
    (status == "Optimal").then(|| objective.trim().parse().unwrap())
}

fn glpk_optimum(path: &Path) -> Option<f64> {
    let format = if path.extension().unwrap() == "lp" { "--lp" } else { "--freemps" };
    let report = report_of("glpsol", &[format, path.to_str().unwrap(), "--nopresol", "-o", "report"], path);
    let after = |label| report.split_once(label).unwrap().1.lines().next().unwrap().trim();
    let status = after("Status:").trim_start_matches("INTEGER ");
    assert!(["OPTIMAL", "EMPTY", "INFEASIBLE (FINAL)"].contains(&status), "{report}");
    (status == "OPTIMAL").then(|| after("objective =").split(' ').next().unwrap().parse().unwrap())
}

/// Whether the file's assertions hold together with one more.
fn is_satisfiable(text: &str, assertion: &str) -> bool {
    let standard = text.lines().take_while(|line| !["(minimize", "(maximize"].iter().any(|end| line.starts_with(end)));
    let question = format!("(assert {assertion})(check-sat)");
    let mut z3 = std::process::Command::new("z3");
    z3.arg("-in");
    let answer =
        finish(z3, &standard.filter(|line| !line.starts_with("(check-sat")).chain([&*question]).join("\n")).out;
    assert!(["sat", "unsat"].contains(&answer.trim()), "{answer} for {text}");
    answer.trim() == "sat"
}

fn assert_smt_optimum(text: &str, optimum: &Rational) {
    let better = if text.contains("\n(maximize value)") { '>' } else { '<' };
    let optimum = format!("(/ {}.0 {}.0)", optimum.numer(), optimum.denom());
    assert!(is_satisfiable(text, &format!("(= value {optimum})")), "{optimum} is out of reach in {text}");
    assert!(!is_satisfiable(text, &format!("({better} value {optimum})")), "{optimum} is beaten in {text}");
}

fn solved(problem: &str, instance: &Value, backend: Backend) -> Outcome {
    let settings = Settings::default().with_threads(1).with_backend(backend);
    let outcome =
        certiopt::solve(problem.parse().unwrap(), &Instance::from_json(&instance.to_string()).unwrap(), &settings);
    let outcome = outcome.unwrap_or_else(|error| panic!("{problem} on {instance} with {backend:?}: {error}"));
    assert_eq!(outcome.status, Status::Solved, "{problem} on {instance} with {backend:?}");
    outcome
}

/// Holds every format and back end to the certified result.
fn compare(problem: &str, instance: &Value, variants: &[&str]) {
    let scratch = Scratch::new();
    scratch.write("in.json", instance.to_string());
    let Outcome { value, answer, .. } = solved(problem, instance, Backend::Auto);
    let wanted = value.as_ref().map(|value| value.to_f64().unwrap()).or((answer == Some(true)).then_some(0.0));
    for flags in variants {
        let export =
            |to: &str| scratch.run(&format!("export {problem} in.json --to {to} -o out.{to} {flags}")).exits(0);
        for to in ["lp", "mps"] {
            export(to);
            let file = format!("out.{to}");
            let is_negated = scratch.read(&file).contains("* This file minimises minus `value`");
            let wanted = wanted.map(|value| if is_negated { -value } else { value });
            for (k, solver) in [highs_optimum, cbc_optimum, glpk_optimum].into_iter().enumerate() {
                let found = solver(&scratch.path(&file));
                let agree = found.zip(wanted).map_or(found == wanted, |(found, wanted)| (found - wanted).abs() < 1e-5);
                assert!(
                    agree,
                    "{problem} --to {to} {flags} gives {found:?} in solver {k}, not {wanted:?}, on {instance}"
                );
            }
        }
        export("smt2");
        match &value {
            Some(value) => assert_smt_optimum(&scratch.read("out.smt2"), value),
            None => assert_eq!(Some(is_satisfiable(&scratch.read("out.smt2"), "true")), answer, "{instance}"),
        }
    }
    for backend in [Backend::Ilp, Backend::Z3].into_iter().take(if problem == "max-min" { 1 } else { 2 }) {
        let other = solved(problem, instance, backend);
        assert_eq!((&other.value, other.answer), (&value, answer), "{problem} on {instance} with {backend:?}");
    }
}

/// Compares on `rounds` instances of each problem.
fn sample(problems: &[&str], rounds: u64, variants: &[&str], make: impl Fn(&mut Rng) -> Value) {
    for (problem, seed) in problems.iter().cartesian_product(0..rounds) {
        compare(problem, &make(&mut Rng::with_seed(seed)), variants);
    }
}

/// A ring with chords, on which the first vertex has a positive weight.
fn graph(random: &mut Rng, weights: &[&str]) -> Value {
    let count = random.usize(3..=6);
    let pairs = (1..=count).flat_map(|v| (1..v).map(move |u| [u, v]));
    let edges =
        pairs.filter(|[u, v]| random.u8(..10) < if v - u == 1 || v - u == count - 1 { 9 } else { 2 }).collect_vec();
    let weights = (0..count).map(|v| weights[random.usize(usize::from(v == 0)..weights.len())]).collect_vec();
    json!({"kind": "graph", "vertices": count, "edges": edges, "weights": weights})
}

/// Calls on a ring of four with a chord. Some have a fixed path, some a twin, and `widest` may fit nowhere.
fn calls(random: &mut Rng, widest: &str) -> Value {
    let mut link = |[from, to]: [u8; 2]| json!({"from": from, "to": to, "capacity": random.choice(["1", "1", "3/2"])});
    let mut links = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]].map(&mut link).to_vec();
    let is_directed = random.bool();
    links.truncate(random.usize(if is_directed { 4 } else { 3 }..=5));
    let mut calls = Vec::new();
    while calls.len() < 5 {
        let from = random.u8(0..2);
        let to = random.u8(from + 1..4);
        let bandwidth = random.choice(["1/3", "1/2", "2/3", "1", widest]);
        let mut call = json!({"from": from, "to": to, "bandwidth": bandwidth, "duration": random.u8(1..=3), "release": random.u8(0..=2)});
        if random.u8(..3) == 0 {
            call["path"] = (from..=to).collect();
        }
        calls.extend(vec![call; 1 + usize::from(random.u8(..4) == 0)]);
    }
    json!({"kind": "calls", "directed": is_directed, "delay": random.choice(["0", "1/2", "1"]), "links": links, "calls": calls})
}

const TIMINGS: &[&str] = &["--timing grid", "--timing order"];

#[test]
fn graph_models_have_the_certified_optimum() {
    let problems = ["fractional-chromatic", "stab", "qstab", "max-clique", "max-min", "p-fair", "rigid"];
    sample(&problems, 5, &[""], |random| graph(random, &["0", "1/2", "1/2", "1/3", "1/4", "2/3"]));
    sample(&["chromatic"], 5, &[""], |random| graph(random, &["0", "1", "1", "2", "3"]));
}

#[test]
fn periodic_models_have_the_certified_optimum() {
    let list = |random: &mut Rng, among: &[u8]| {
        (0..random.usize(2..=5)).map(|_| among[random.usize(..among.len())]).collect_vec()
    };
    let problems = ["tree-max", "tree-ave", "perfect-max", "perfect-ave"];
    sample(&problems, 5, &[""], |random| json!({"kind": "shares", "weights": list(random, &[2, 3, 4, 5, 7, 9])}));
    sample(
        &["perfect"],
        10,
        &[""],
        |random| json!({"kind": "shares", "periods": list(random, &[4, 4, 6, 8, 10, 12, 15])}),
    );
}

#[test]
fn scheduling_models_have_the_certified_optimum() {
    sample(&["makespan", "response"], 6, TIMINGS, |random| calls(random, "3/4"));
}

#[test]
fn packing_models_have_the_certified_optimum() {
    sample(&["bin-packing"], 4, TIMINGS, |random| {
        let items = (0..5).map(|_| json!({"from": 1, "to": 2, "bandwidth": random.u8(2..9)})).collect_vec();
        json!({"kind": "calls", "links": [{"from": 1, "to": 2, "capacity": 10}], "calls": items})
    });
}

#[test]
fn admission_models_have_the_certified_optimum() {
    sample(&["admit-calls", "admit-data"], 6, TIMINGS, |random| calls(random, "5/4"));
}

#[test]
fn degenerate_instances_have_models() {
    let idle = json!({"kind": "graph", "vertices": 2, "edges": [[1, 2]], "weights": [0, 0]});
    for problem in ["fractional-chromatic", "qstab", "chromatic", "p-fair", "rigid"] {
        compare(problem, &idle, &[""]);
    }
    compare("p-fair", &json!({"kind": "graph", "vertices": 1, "edges": [], "weights": ["3/2"]}), &[""]);
    for problem in ["tree-max", "perfect-ave", "perfect"] {
        compare(problem, &json!({"kind": "shares", "periods": [3]}), &[""]);
    }
    let links = json!([{"from": 1, "to": 2}]);
    for problem in ["makespan", "response", "admit-calls", "admit-data"] {
        compare(problem, &json!({"kind": "calls", "links": links, "calls": []}), TIMINGS);
    }
    compare(
        "admit-data",
        &json!({"kind": "calls", "links": links, "calls": [{"from": 1, "to": 2, "bandwidth": 2}]}),
        TIMINGS,
    );
}

fn five_cycle(weight: &str) -> String {
    json!({"kind": "graph", "vertices": 5, "edges": [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]], "weights": vec![weight; 5]})
        .to_string()
}

/// Calls of half the capacity on one link.
fn halves(durations: impl IntoIterator<Item = u64>) -> Value {
    let calls = durations.into_iter().map(|time| json!({"from": 1, "to": 2, "bandwidth": "1/2", "duration": time}));
    json!({"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": calls.collect_vec()})
}

#[test]
fn long_durations_are_not_unrolled() {
    let (scratch, long) = (Scratch::new(), 1_000_000_000_000);
    let few = halves([3 * long + 1, 3 * long, 2 * long + 2, 2 * long, 2 * long]);
    for flags in TIMINGS {
        let done = scratch.pipe(&format!("export makespan - --to smt2 {flags}"), &few.to_string()).exits(0);
        assert_smt_optimum(&done.out, &Rational::from_integer((6 * long + 2).into()));
    }
    assert_eq!(solved("makespan", &few, Backend::Z3).value.unwrap().to_string(), "6000000000002");
    let many = halves((0..30).map(|k| long + (1 << k))).to_string();
    let done = scratch.pipe("export makespan - --to lp", &many).exits(0).says("before_1_30").says("tolerances");
    assert!(done.out.len() < 1_000_000);
    scratch.pipe("export makespan - --to lp --timing grid", &many).exits(2).says("too many start times");
}

#[test]
fn numbers_past_a_double_are_exact_and_warned_of() {
    let (scratch, graph) = (Scratch::new(), five_cycle("0.400000000000000000000000000001"));
    let done = scratch.pipe("export stab - --to mps", &graph).exits(0).says(" 400000000000000000000000000001\n");
    assert!(done.err.contains("more than a double holds"), "{done:?}");
    let done = scratch.pipe("export stab - --to smt2", &graph).exits(0);
    assert!(!done.err.contains("warning"), "{done:?}");
    assert_smt_optimum(&done.out, &certiopt::parse_number("1.0000000000000000000000000000025").unwrap());
    let colours = scratch.pipe("export chromatic - --to smt2", &five_cycle("1000000000001")).exits(0);
    assert_smt_optimum(&colours.out, &certiopt::parse_number("2500000000003").unwrap());
}

#[test]
fn a_result_from_z3_is_not_certified() {
    let scratch = Scratch::new();
    scratch.write("in.json", halves([5, 5, 5, 4, 4, 4, 4].map(|time| time * time)).to_string());
    let result = scratch.run("solve makespan in.json --backend z3 --json -o out.json").exits(0).json();
    assert_eq!((&result["value"], &result["evidence"]), (&json!("73"), &json!("solver")));
    scratch.run("verify in.json out.json").exits(3);
}

#[test]
fn z3_keeps_to_the_time_limit() {
    let scratch = Scratch::new();
    scratch.write("in.json", halves((0..24).map(|k| 1_000_000_007 + 3u64.pow(k))).to_string());
    let result = scratch.run("solve response in.json --backend z3 --json --time-limit 0.3").exits(3).json();
    assert_eq!((&result["status"], &result["evidence"]), (&json!("open"), &json!("certified")));
}

#[test]
fn names_stay_in_comments() {
    let scratch = Scratch::new();
    let names = ["a\nEnd\nENDATA\n(assert false)", "b\r(exit)\u{2028}\u{0}|\"", &"é".repeat(5000)];
    let graph = json!({"kind": "graph", "vertices": names, "edges": [[names[0], names[1]], [names[1], names[2]]]});
    compare("chromatic", &graph, &[""]);
    for (to, mark) in [("lp", '\\'), ("mps", '*'), ("smt2", ';')] {
        let text = scratch.pipe(&format!("export chromatic - --to {to}"), &graph.to_string()).exits(0).out;
        assert!(text.contains(&format!("{mark} vertex 1: a\\nEnd\\nENDATA\\n(assert false)\n")), "{text}");
        assert!(text.lines().all(|line| line.len() < 255 && line.bytes().all(|byte| (b' '..=b'~').contains(&byte))));
    }
}

#[test]
fn refusals_give_the_reason() {
    let scratch = Scratch::new();
    let matching = json!({"kind": "graph", "vertices": 60, "edges": (1..=30).map(|v| [v, v + 30]).collect_vec()});
    scratch.write("pairs.json", matching.to_string()).write("tiny.json", five_cycle("1e-30"));
    scratch.write("skewed.json", r#"{"kind": "shares", "weights": [1, 1e30]}"#);
    for (line, reason) in [
        ("export fractional-chromatic pairs.json --to lp", "each maximal independent set"),
        ("export p-fair tiny.json --to lp", "would pass the limit"),
        ("export perfect-max skewed.json --to lp", "would pass the limit"),
        ("export broadcast skewed.json --to lp", "no finite model"),
        ("export makespan pairs.json --to lp", "of kind \"calls\""),
        ("export qstab pairs.json --to lp --timing grid", "timing is for calls"),
        ("export qstab pairs.json --to lp -o pairs.json", "would be overwritten"),
        ("solve max-min pairs.json --backend z3", "only the first level"),
    ] {
        scratch.run(line).exits(2).says(reason);
    }
}

#[test]
fn the_pages_cover_every_problem_and_show_the_current_output() {
    let (scratch, folder) = (Scratch::new(), root().join("models"));
    let read = |path: &Path| std::fs::read_to_string(path).unwrap();
    let index = read(&folder.join("README.md"));
    Problem::ALL.iter().for_each(|problem| assert!(index.contains(&format!("`{problem}`")), "{problem}"));
    let pages = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    for page in pages.filter(|page| page.is_file() && !page.ends_with("README.md")) {
        assert!(index.contains(&format!("({})", page.file_name().unwrap().display())), "{page:?}");
        let text = read(&page);
        let line = text.lines().find_map(|line| line.strip_prefix("certiopt ")).expect("an example");
        let (arguments, example) = line.split_once(" -o ").unwrap();
        let output = scratch.command(arguments.split(' ')).current_dir(root()).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap(), read(&root().join(example)), "run: certiopt {line}");
    }
}
