//! The integer programs on their own, with no other tactic to cover for them.

use super::*;
use crate::algorithm;
use crate::engine::{Halt, ilp};
use crate::linear::Domain;
use itertools::Itertools;
use serde_json::json;
use std::cell::{Cell, RefCell};

fn value(solution: &Solution, problem: Problem, instance: &Instance) -> Rational {
    solution.value(problem, instance).unwrap().unwrap().finite().unwrap().clone()
}

/// The exact value of the last solution that HiGHS finds. All must be valid.
fn integer_optimum(problem: Problem, instance: &Instance, scope: &Scope) -> Option<Rational> {
    let (Formulation { model, read }, last) = (build(problem, instance, scope).unwrap(), RefCell::new(None));
    let mut found = |assignment: &Assignment| {
        last.replace(Some(value(&read(assignment).unwrap(), problem, instance)));
        Ok(())
    };
    ilp::search_model(&model, None, &|_| Ok(()), &mut found).unwrap();
    last.into_inner()
}

fn instance(json: serde_json::Value) -> Instance {
    Instance::from_json(&json.to_string()).unwrap()
}

fn shares(weights: &[u64]) -> Instance {
    instance(json!({"kind": "shares", "weights": weights}))
}

fn on_one_link(calls: impl IntoIterator<Item = (Rational, u64)>) -> Instance {
    let call =
        |(width, time): (Rational, u64)| json!({"from": 1, "to": 2, "bandwidth": width.to_string(), "duration": time});
    instance(
        json!({"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": calls.into_iter().map(call).collect_vec()}),
    )
}

#[test]
fn the_tree_program_equals_the_merge_recursion() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..24 {
        let instance = shares(&(0..1 + round % 8).map(|_| random.u64(1..=30)).collect_vec());
        for (problem, recursion) in [(Problem::TreeMax, "opt-max"), (Problem::TreeAve, "opt-ave")] {
            let best = value(&algorithm::run(recursion, &instance).unwrap(), problem, &instance);
            let loose = Scope { target: Some(&best * fraction(5, 4)), ..Scope::default() };
            assert_eq!(integer_optimum(problem, &instance, &loose).as_ref(), Some(&best), "{instance:?}");
            let better = Scope { target: Some(best - grain(problem, &instance).unwrap()), ..Scope::default() };
            assert_eq!(integer_optimum(problem, &instance, &better), None, "{instance:?}");
        }
    }
}

#[test]
fn the_tree_program_beats_the_heuristic_on_the_papers_instance() {
    let instance = shares(&[[5, 3, 2].as_slice(), &[1; 20]].concat());
    assert_eq!(integer_optimum(Problem::TreeMax, &instance, &Scope::default()), Some(fraction(16, 15)));
    assert_eq!(integer_optimum(Problem::TreeAve, &instance, &Scope::default()), Some(fraction(151, 150)));
}

#[test]
fn both_timings_find_the_same_exact_schedule_of_long_calls() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..8 {
        let long = 1_000_000_000_000;
        let instance = on_one_link((0..4).map(|_| (fraction(random.u8(2..=4), 7), random.u64(long..3 * long))));
        let [grid, order] = [Timing::Grid, Timing::Order].map(|timing| {
            integer_optimum(Problem::Makespan, &instance, &Scope { timing: Some(timing), ..Scope::default() })
        });
        assert!(grid.is_some() && grid == order, "{grid:?} and {order:?} for {instance:?}");
    }
}

#[test]
fn the_search_ends_when_it_is_told_to() {
    let mut random = fastrand::Rng::with_seed(3);
    let instance = on_one_link((0..30).map(|_| (fraction(random.u8(20..50), 100), random.u64(1..5))));
    let model = build(Problem::Makespan, &instance, &Scope::default()).unwrap().model;
    let ticks = Cell::new(0);
    let tick = |_| if ticks.replace(ticks.get() + 1) < 2 { Ok(()) } else { Err(Halt::Stopped) };
    assert!(matches!(ilp::search_model(&model, None, &tick, &mut |_| Ok(())), Err(Halt::Stopped)));
    assert_eq!(ticks.get(), 3);
}

#[test]
fn a_condition_loosens_its_row_by_what_the_bounds_allow() {
    let mut model = LinearModel::new(Sense::Minimise, &whole(10), 100);
    let (x, when) = (model.variable("x".into(), Domain::Integer, -2, 5), model.binary("b".into()));
    model.at_most_when(Some(when), "r".into(), [plus(VALUE), (fraction(-1, 3), x)], fraction(1, 2)).unwrap();
    model.at_most_when(Some(when), "idle".into(), [plus(x)], whole(5)).unwrap();
    let lp = write::Format::Lp.text(&model);
    assert!(lp.contains(" r: + 6 value - 2 x + 61 b <= 64\n") && !lp.contains("idle"), "{lp}");
    assert!(write::Format::Smt2.text(&model).contains("(=> b (<= (+ (* 6.0 value) (* (- 2.0) (to_real x))) 3.0))"));
}

#[test]
fn highs_is_told_the_deadline() {
    let graph = crate::family::generate("gnp n=300", 0).unwrap();
    let model = super::build(Problem::MaxClique, &graph, &Scope::default()).unwrap().model;
    // Without the deadline this would search for days, since nothing else ends it.
    assert!(ilp::search_model(&model, Some(std::time::Instant::now()), &|_| Ok(()), &mut |_| Ok(())).is_ok());
}
