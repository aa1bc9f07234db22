//! Each problem against its own model, solved as a linear program. The two proofs share no rule, so this is a second
//! opinion on the rules whose search the solvers have in common with the checker.

use super::brute::Truth;
use crate::solvers::certified;
use certiopt::{Export, Format, Instance, Problem, generate};
use serde_json::Value;
use std::collections::BTreeSet;

/// Sizes at which the bounds take a search, and the models are still quickly solved.
const CASES: [(&str, &str); 22] = [
    ("fractional-chromatic", "gnp n=10"),
    ("stab", "gnp n=8 weights=random"),
    ("qstab", "gnp n=14 weights=random"),
    ("max-min", "gnp n=8"),
    ("chromatic", "gnp n=12"),
    ("p-fair", "intervals n=5 weights=random period=6"),
    ("rigid", "gnp n=5 weights=random period=6"),
    ("max-clique", "gnp n=22"),
    ("independent-set", "gnp n=28 p=1/5"),
    ("vertex-cover", "gnp n=28 p=1/5"),
    ("tree-max", "uniform n=7"),
    ("tree-ave", "uniform n=7"),
    ("perfect-max", "uniform n=4"),
    ("perfect-ave", "uniform n=4"),
    ("perfect", "three-primes"),
    ("makespan", "star calls=8 duration=4"),
    ("makespan", "ring calls=7 duration=3 min-bandwidth=1/3"),
    ("response", "chain calls=7 duration=3 arrivals=3"),
    ("admit-calls", "chain calls=10 duration=3 arrivals=3 delay=1"),
    ("admit-data", "star calls=10 duration=3 delay=1"),
    ("identical-machines", "jobs machines=3 jobs=8"),
    ("bin-packing", "packing items=8"),
];

#[test]
fn every_problem_has_the_optimum_of_its_model() {
    let mut rules = BTreeSet::new();
    for ((name, family), seed) in itertools::iproduct!(CASES, 0..4) {
        let (problem, instance) = (name.parse().unwrap(), generate(family, seed).unwrap());
        let own = certified(problem, &instance);
        let format = [Format::Lp, Format::Mps][seed as usize % 2];
        let text = Export::new(problem, format, None).unwrap().run(&instance).unwrap().0;
        let model =
            certified(Problem::Linear, &Instance::from_bytes(text.as_bytes(), "model", &Default::default()).unwrap().0);
        let is_negated = text.contains("minimises minus");
        match own.value.clone() {
            Some(value) => {
                assert_eq!(Truth::of(&model), Truth::Optimum(if is_negated { -value } else { value }), "{name} {seed}")
            }
            None => assert_eq!(model.answer, own.answer, "{name} {seed}"),
        }
        let result: Value = serde_json::from_str(&own.to_json(&instance)).unwrap();
        rules.extend(
            result["proof"]["steps"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|step| step.as_object().unwrap().keys().cloned()),
        );
    }
    // The rule `splits` starts at some 30 clients, so its own tests make this comparison.
    for rule in ["cliques", "periods", "orders", "sweep", "timetable"] {
        assert!(rules.contains(rule), "only {rules:?} were reached");
    }
    let has_no_model = |problem: &&Problem| matches!(problem, Problem::Broadcast | Problem::Linear);
    assert!(
        Problem::ALL.iter().all(|problem| has_no_model(&problem) || CASES.iter().any(|case| case.0 == problem.name()))
    );
}
