//! The commands as a Rust program calls them.

use crate::common::Scratch;
use certiopt::{
    Acceptance, Audit, Batch, Check, Document, ErrorKind, Event, Folder, Instance, Page, PlanBuilder, Problem, Review,
    RowStatus, Settings, Solution, Solve, Source, Subject, Verdict, generate,
};
use std::sync::{Arc, Mutex};

fn value(problem: Problem, instance: &Instance, solution: Solution) -> Option<String> {
    match Check::new(problem).run(instance, &solution.into(), &Settings::default()).unwrap().verdict {
        Verdict::Valid(grade) => grade.value.map(|value| value.to_string()),
        _ => None,
    }
}

#[test]
fn solutions_are_built_by_position() {
    let read = |text| Instance::from_json(text).unwrap();
    let path = read(r#"{"kind": "graph", "vertices": ["3", "1", "x"], "edges": [["3", "1"], ["1", "x"]]}"#);
    assert_eq!(value(Problem::Chromatic, &path, Solution::colouring(&path, &[4, 7, 4]).unwrap()).unwrap(), "2");
    assert_eq!(value(Problem::Chromatic, &path, Solution::colouring(&path, &[0, 0, 1]).unwrap()), None);
    assert_eq!(value(Problem::MaxClique, &path, Solution::clique(&path, &[0, 1]).unwrap()).unwrap(), "2");
    assert_eq!(value(Problem::MaxClique, &path, Solution::clique(&path, &[0, 2]).unwrap()), None);
    assert_eq!(Solution::clique(&path, &[3]).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(Solution::starts(&path, &[Some(0)]).unwrap_err().kind(), ErrorKind::Input);

    let items = generate("packing items=3", 0).unwrap();
    assert_eq!(value(Problem::BinPacking, &items, Solution::packing(&items, &[5, 1, 2]).unwrap()).unwrap(), "3");
    let shares = read(r#"{"kind": "shares", "weights": [1, 1]}"#);
    let turns = Solution::periods(&shares, &[(2, 0), (2, 1)]).unwrap();
    assert_eq!(value(Problem::PerfectMax, &shares, turns).unwrap(), "1");
    let ring = read(
        r#"{"kind": "calls", "links": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}, {"from": "c", "to": "a"}],
            "calls": [{"from": "a", "to": "b"}, {"from": "a", "to": "b"}]}"#,
    );
    let routes = Solution::routes(&ring, &[Some((0, vec![0, 1])), Some((0, vec![0, 2, 1]))]).unwrap();
    assert_eq!(value(Problem::Makespan, &ring, routes).unwrap(), "1");
}

#[test]
fn a_saved_result_is_reviewed_and_says_how() {
    let (scratch, graph) = (Scratch::new(), generate("cycle n=5", 0).unwrap());
    for (problem, how) in [(Problem::Chromatic, "replayed the proof"), (Problem::MaxClique, "searched for a better")] {
        let mut solve = Solve::new(problem);
        solve.output = Some(scratch.path("result.json"));
        solve.run(&graph, &Settings::default().with_threads(1)).unwrap().saved.unwrap();
        let review = Review::of_result(&graph, &Document::File(scratch.path("result.json")), &|| false).unwrap();
        assert!(review.acceptance == Acceptance::Accepted && review.message.contains(how), "{review}");
    }
    let other = generate("cycle n=4", 0).unwrap();
    let review = Review::of_result(&other, &Document::File(scratch.path("result.json")), &|| false).unwrap();
    assert_eq!(review.acceptance, Acceptance::Rejected);
}

#[test]
fn a_function_in_rust_is_audited_but_never_certified_for_real_sizes() {
    let one_each = |items: &Instance| Solution::packing(items, &Vec::from_iter(0..items.size() as u64));
    let audit = Audit::new(Subject::function(Problem::BinPacking, "one each", one_each));
    let found = audit.run(&Source::Class("packing items=3 grain=3"), &Settings::default()).unwrap();
    assert!(found.covers_all());
    assert_eq!(found.worst().unwrap().row.ratio_lower.as_ref().unwrap().to_string(), "3");
    let refusal = audit.run(&Source::Class("packing items=3"), &Settings::default()).err().unwrap();
    assert!(refusal.cause().contains("unknown sizes"), "{refusal}");
}

#[test]
fn a_batch_is_planned_run_resumed_and_read() {
    let (scratch, problem) = (Scratch::new(), Problem::Chromatic);
    scratch.write("edge.col", "p edge 2 1\ne 1 2\n");
    let mut plan = PlanBuilder::new(problem, &scratch.path("")).unwrap();
    plan.add_files("*.col").unwrap();
    plan.add_heuristic(Subject::new(problem, "dsatur").claiming("OPT".parse().unwrap()).unwrap()).unwrap();
    plan.add_heuristic(Subject::command(problem, "same", "echo '[0, 0]'", false)).unwrap();
    assert!(plan.add_heuristic(Subject::new(problem, "dsatur")).is_err());
    assert!(plan.add_heuristic(Subject::new(Problem::Makespan, "greedy")).is_err());
    let (plan, out, mut batch) = (plan.build().unwrap(), scratch.path("out"), Batch::default());
    batch.program = vec![env!("CARGO_BIN_EXE_certiopt").into()];
    let notes = Arc::new(Mutex::new(Vec::new()));
    let heard = notes.clone();
    let settings = Settings::default().with_listener(move |event| {
        heard.lock().unwrap().extend(if let Event::Note(text) = event { Some(text.to_owned()) } else { None });
    });
    assert_eq!(batch.run(&plan, &out, &settings).unwrap().missing(), 0);
    assert!(notes.lock().unwrap()[0].contains("edge.col as DIMACS"), "{notes:?}");
    assert!(batch.estimate(&plan, Some(&out), &settings).unwrap().to_json().contains(r#""missing":0"#));
    let statuses: Vec<_> = Folder::open(&out).unwrap().rows().unwrap().map(|row| row.unwrap().status).collect();
    assert_eq!(statuses, [RowStatus::Valid, RowStatus::Invalid]);
    assert_eq!(Review::of_folder(&out, None, &|| false).unwrap().acceptance, Acceptance::Accepted);
    assert!(Page::of_folder(&out, &[], None, &settings).unwrap().html().contains("dsatur"));
}
