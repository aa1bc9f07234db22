//! Instances with known optima on which floats, unrolled time or a poor formula go wrong.

use crate::solvers::{certified, hair, instance, optimum, ratio};
use certiopt::{Problem, Settings, generate};
use itertools::Itertools;
use serde_json::{Value, json};

#[test]
fn trees_cost_something_on_the_23_client_instance() {
    let shares = generate("three-primes", 0).unwrap();
    let problems = [Problem::PerfectMax, Problem::PerfectAve, Problem::TreeMax, Problem::TreeAve];
    assert_eq!(
        problems.map(|problem| optimum(problem, &shares)),
        [ratio(1, 1), ratio(1, 1), ratio(16, 15), ratio(151, 150)]
    );
}

#[test]
fn the_cases_of_larger_trees_lose_no_tree() {
    for (seed, (problem, baseline)) in
        (0..8).cartesian_product([(Problem::TreeMax, "opt-max"), (Problem::TreeAve, "opt-ave")])
    {
        let shares = generate("uniform n=19", seed).unwrap();
        let plain = certiopt::run(baseline, &shares).unwrap();
        let verdict = certiopt::check(problem, &shares, &plain, None, &Settings::default()).unwrap();
        let certiopt::Verdict::Valid(grade) = verdict else { panic!("{verdict}") };
        assert_eq!(grade.value, Some(optimum(problem, &shares).into()));
    }
}

#[test]
fn trees_are_exact_at_ties_and_at_extreme_weights() {
    let shares = |weights: Value| instance(json!({"kind": "shares", "weights": weights}));
    // The round robin and the binary tree tie at 3 : 2 : 2 for MAX.
    for (first, period) in [(ratio(8, 3) - hair(), 3), (ratio(8, 3) + hair(), 4)] {
        let expected = if period == 3 { &first * ratio(3, 1) } else { ratio(8, 1) } / (&first + ratio(4, 1));
        assert_eq!(optimum(Problem::TreeMax, &shares(json!([first.to_string(), 2, 2]))), expected);
    }
    let total = ratio(2, 1) + hair();
    assert_eq!(optimum(Problem::TreeMax, &shares(json!([1, 1, "1e-30"]))), ratio(3, 1) / &total);
    assert_eq!(optimum(Problem::PerfectMax, &shares(json!([1, 1, "1e-30"]))), ratio(3, 1) / &total);
    assert_eq!(
        optimum(Problem::TreeAve, &shares(json!([1, 1, "1e-30"]))),
        (ratio(6, 1) + hair() * hair() * ratio(3, 1)) / (&total * &total)
    );
}

#[test]
fn huge_periods_need_no_long_cycle() {
    let answer =
        |periods: Value| certified(Problem::Perfect, &instance(json!({"kind": "shares", "periods": periods}))).answer;
    assert_eq!(answer(json!([2_000_000_014u64, 2_000_000_018u64, 2_000_000_042u64])), Some(false));
    assert_eq!(answer(json!([3_000_000_021u64, 3_000_000_027u64, 3_000_000_063u64])), Some(true));
}

#[test]
fn a_clash_of_periods_holds_only_for_its_own() {
    let shares = generate("zipf n=14", 0).unwrap();
    let outcome = certified(Problem::PerfectAve, &shares);
    assert_eq!(outcome.value, Some(optimum(Problem::TreeAve, &shares)));
    let mut result: Value = serde_json::from_str(&outcome.to_json(&shares)).unwrap();
    let clash = &mut result["proof"]["steps"][0]["periods"]["clashes"][0];
    // These periods have offsets, so the refutation of the true ones cannot hold for them.
    clash["periods"] = json!(vec![8; clash["periods"].as_array().unwrap().len()]);
    let forged = certiopt::Outcome::from_json(&result.to_string(), &shares).unwrap();
    assert!(certiopt::verify(&shares, &forged).is_err());
}
