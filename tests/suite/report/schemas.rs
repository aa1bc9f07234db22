//! The schemas accept what the commands print, and reject what the commands refuse.

use super::{listed, samples};
use crate::common::{Scratch, root};
use jsonschema::{Retrieve, Uri, Validator};
use serde_json::{Value, json};
use std::collections::HashSet;

fn schema(file: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(root().join("schemas").join(file)).unwrap()).unwrap()
}

/// Finds one schema from another, as a validator does that is given their folder.
struct Siblings;

impl Retrieve for Siblings {
    fn retrieve(&self, uri: &Uri<String>) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        Ok(schema(uri.as_str().rsplit('/').next().unwrap()))
    }
}

fn validator(name: &str) -> Validator {
    let options = jsonschema::options().with_base_uri("file:///schemas/").with_retriever(Siblings);
    options.build(&schema(&format!("{name}.schema.json"))).unwrap()
}

#[track_caller]
fn accepts(validator: &Validator, text: &str, origin: &str) {
    let document: Value = serde_json::from_str(text).unwrap();
    if let Err(error) = validator.validate(&document) {
        panic!("{origin}: {error}");
    }
}

fn names(scratch: &Scratch, section: &str) -> Vec<String> {
    listed(scratch, section).iter().map(|entry| entry["name"].as_str().unwrap().into()).collect()
}

#[test]
fn every_family_generates_an_instance() {
    let (scratch, instances) = (Scratch::new(), validator("instance"));
    let variants = ["zipf as=probabilities", "arcs weights=random", "star directed=1 arrivals=5 delay=1/2"];
    for family in names(&scratch, "families").into_iter().chain(variants.map(String::from)) {
        accepts(&instances, &scratch.run(&format!("generate {family}")).exits(0).out, &family);
    }
    samples(&scratch).iter().for_each(|sample| accepts(&instances, &scratch.read(sample), sample));
}

#[test]
fn every_algorithm_prints_a_solution() {
    let (scratch, solutions) = (Scratch::new(), validator("solution"));
    let samples = samples(&scratch);
    for name in names(&scratch, "algorithms") {
        let mut runs = samples.iter().map(|sample| scratch.run(&format!("run {name} {sample}")));
        accepts(&solutions, &runs.find(|done| done.code == 0).expect(&name).out, &name);
    }
}

#[test]
fn every_problem_gives_a_result() {
    let (scratch, results) = (Scratch::new(), validator("result"));
    let (samples, problems) = (samples(&scratch), names(&scratch, "problems"));
    let known = schema("result.schema.json")["properties"]["problem"]["enum"].take();
    assert_eq!(serde_json::from_value::<HashSet<String>>(known).unwrap(), problems.iter().cloned().collect());
    for (problem, options) in itertools::iproduct!(problems, ["--time-limit 1 -o -", "--time-limit 0 --json"]) {
        let runs = samples.iter().map(|sample| scratch.run(&format!("solve {problem} {sample} --threads 1 {options}")));
        let checked = runs.filter(|done| done.code != 2).map(|done| accepts(&results, &done.out, &problem));
        assert!(checked.count() > 0, "no sample suits {problem}");
    }
}

#[test]
fn malformed_instances_are_rejected() {
    let (scratch, instances) = (Scratch::new(), validator("instance"));
    let call = |call: Value| json!({"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": [call]});
    for bad in [
        json!({"kind": "tree", "vertices": 3}),
        json!({"kind": "graph"}),
        json!({"kind": "graph", "vertices": ["a", "a"]}),
        json!({"kind": "graph", "vertices": 3, "edges": [[1, 2, 3]]}),
        json!({"kind": "graph", "vertices": 1, "weights": ["-1/2"]}),
        json!({"kind": "graph", "vertices": 1, "circle": 4}),
        json!({"kind": "shares", "weights": []}),
        json!({"kind": "shares", "weights": ["1/0"]}),
        json!({"kind": "shares", "probabilities": ["0.0"]}),
        json!({"kind": "shares", "weights": [1], "periods": [1]}),
        call(json!({"from": 1})),
        call(json!({"from": 1, "to": 2, "duration": 1.5})),
        call(json!({"from": 1, "to": 2, "bandwith": 1})),
    ] {
        assert!(!instances.is_valid(&bad), "{bad}");
        scratch.pipe("convert -", &bad.to_string()).exits(2);
    }
}

#[test]
fn malformed_solutions_and_results_are_rejected() {
    let solutions = validator("solution");
    for good in [
        json!({"colors": {"a": 0, "b": [1, 2]}, "value": 3}),
        json!({"starts": [0], "makespan": 1}),
        json!({"bins": [[1, 2], [3]]}),
        json!({"bins": [0, 0, 1]}),
        json!({"sizes": [["1/2", 0.5]]}),
    ] {
        assert!(solutions.is_valid(&good), "{good}");
    }
    for bad in [
        json!({}),
        json!({"value": 1}),
        json!({"bins": [[1], 2]}),
        json!({"starts": [-1]}),
        json!({"starts": [0], "tree": [1]}),
        json!({"periods": [2]}),
        json!({"periods": [0], "offsets": [0]}),
        json!({"tree": [1, []]}),
        json!({"sets": [{"vertices": [1]}]}),
    ] {
        assert!(!solutions.is_valid(&bad), "{bad}");
    }
    let (scratch, results) = (Scratch::new(), validator("result"));
    scratch.run("generate cycle n=5 -o in.json").exits(0);
    let good = scratch.run("solve fractional-chromatic in.json -o -").exits(0).json();
    assert!(results.is_valid(&good));
    for (place, value) in [
        ("/format", json!("certiopt-result/2")),
        ("/status", json!("open")),
        ("/evidence", json!("float")),
        ("/value", json!("two")),
        ("/solution/sets/0/weight", json!(true)),
        ("/proof/version", json!(4)),
        ("/proof/steps/0", json!({"trust": {}})),
        ("/proof/steps/0/covering/prices/0", json!([0])),
    ] {
        let mut bad = good.clone();
        *bad.pointer_mut(place).unwrap() = value;
        assert!(!results.is_valid(&bad), "{place}");
        assert_ne!(scratch.pipe("verify in.json -", &bad.to_string()).code, 0, "{place}");
    }
}
