//! The branch tree alone, against the plain merge recursion over every degree.

use super::*;
use crate::engine::Board;
use checker::verify::{Deadline, apply};
use formats::Instance;
use itertools::Itertools;
use serde_json::json;
use std::sync::Arc;

/// The least numerator of a tree over these keys, which come in rising order.
fn least(keys: &[u128], measure: Measure) -> u128 {
    let merged = |count: usize| {
        let joint = if measure == Measure::Max { keys[count - 1] } else { keys[..count].iter().sum() };
        least(&keys[count..].iter().copied().merge([joint * count as u128]).collect_vec(), measure)
    };
    (2..=keys.len()).map(merged).min().unwrap_or(keys[0])
}

fn optimum(weights: &[u64], measure: Measure) -> Rational {
    let key = |weight: u64| u128::from(weight).pow(if measure == Measure::Max { 1 } else { 2 });
    fraction(least(&weights.iter().copied().map(key).sorted().collect_vec(), measure), key(weights.iter().sum()))
}

fn instance(weights: &[u64]) -> Instance {
    Instance::from_json(&json!({"kind": "shares", "weights": weights}).to_string()).unwrap()
}

#[test]
fn the_tree_reaches_the_optimum_and_proves_nothing_false() {
    let mut branched = 0;
    for (seed, problem) in (0..150).cartesian_product([Problem::TreeMax, Problem::TreeAve]) {
        let (random, measure) = (&mut fastrand::Rng::with_seed(seed), Measure::of(problem));
        // Many ties, a dense range, or some tiny shares.
        let [top, powers] = [[4, 1], [1_000_000_000, 1], [1_000, 12]][seed as usize % 3];
        let weights = (0..random.usize(2..=14)).map(|_| random.u64(1..=top) << random.u64(..powers)).collect_vec();
        let board = Arc::new(Board::new(problem, instance(&weights), Some(1), Box::new(|_| false)));
        Tactic::run_here(&board, u64::MAX, |tactic| search(tactic, tactic.shares()?, measure));
        let (outcome, optimum) = (board.outcome(|solution, _| solution).unwrap(), optimum(&weights, measure));
        assert_eq!(outcome.value.as_ref(), Some(&optimum), "{problem} of {weights:?}");
        for step in outcome.proof.steps {
            let Step::Splits(step) = step else { panic!("only this rule was used") };
            branched += usize::from(step.nodes.iter().any(|node| matches!(node, Move::Branch(..))));
            let raised = Step::Splits(Splits { bound: Exact(&optimum + fraction(1, u128::MAX)), ..step });
            let checked = apply(&raised, problem, instance(&weights).view(), &Deadline::new(&|_| true));
            assert!(checked.is_err(), "{problem} of {weights:?}");
        }
    }
    assert!(branched > 100, "only {branched} proofs branch");
}

#[test]
fn the_tree_has_the_optimum_of_the_integer_program() {
    for (seed, problem) in (0..8).cartesian_product([Problem::TreeMax, Problem::TreeAve]) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let shares = instance(&(0..9).map(|_| random.u64(1..1000)).collect_vec());
        let model = crate::model::build(problem, &shares, &Default::default()).unwrap().model.to_program().unwrap();
        let linear = crate::solve(Problem::Linear, &Instance::Linear(model), &Default::default()).unwrap();
        let board = Arc::new(Board::new(problem, shares, Some(1), Box::new(|_| false)));
        Tactic::run_here(&board, u64::MAX, |tactic| search(tactic, tactic.shares()?, Measure::of(problem)));
        assert_eq!(board.outcome(|solution, _| solution).unwrap().value.unwrap(), linear.value.unwrap());
    }
}
