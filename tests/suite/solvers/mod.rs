//! The solvers and the checker against brute force, on seeded random instances.

mod brute;
mod mutations;
mod tiny;

pub use brute::ratio;

use brute::{Graph, Network, Sample, Shares, Truth};
use certiopt::{
    Evidence, Instance, Outcome, Problem, Rational, Settings, Status, Verification, generate, parse_number, solve,
    verify,
};
use fastrand::Rng;
use itertools::Itertools;
use serde_json::Value;

/// Solves on one core, and has the checker accept the result as it would be read from a file.
#[track_caller]
pub fn certified(problem: Problem, instance: &Instance) -> Outcome {
    let outcome = solve(problem, instance, &Settings::default().with_threads(1))
        .unwrap_or_else(|error| panic!("{error}: {}", instance.to_json()));
    assert_eq!(
        (outcome.status, outcome.evidence),
        (Status::Solved, Evidence::Certified),
        "{outcome}: {}",
        instance.to_json()
    );
    let stored = Outcome::from_json(&outcome.to_json(instance), instance).unwrap();
    assert_eq!(verify(instance, &stored), Ok(Verification::Certified));
    stored
}

pub fn instance(json: Value) -> Instance {
    Instance::from_json(&json.to_string()).unwrap()
}

pub fn optimum(problem: Problem, instance: &Instance) -> Rational {
    certified(problem, instance).value.unwrap()
}

pub fn hair() -> Rational {
    parse_number("1e-30").unwrap()
}

fn agrees_with_brute_force<S: Sample>(problem: Problem) {
    let seeds = std::env::var("CERTIOPT_SEEDS").map_or(60, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let random = &mut Rng::with_seed(seed);
        let sample = S::random(problem, random);
        let (instance, truth) = (sample.instance(), sample.truth(problem));
        let outcome = certified(problem, &instance);
        let found = outcome.value.clone().map_or(Truth::Answer(outcome.answer == Some(true)), Truth::Value);
        assert_eq!(found, truth, "seed {seed}: {}", sample.json());
        assert_eq!(brute::truth(problem, &instance).as_ref(), Some(&truth), "as read back: {}", sample.json());
        assert!(truth.allows(&outcome));
        let result: Value = serde_json::from_str(&outcome.to_json(&instance)).unwrap();
        sample.assert_solution(problem, &result["solution"]);
        mutations::no_false_claim_passes(&result, &truth, &instance, random);
        mutations::no_other_instance_is_misjudged(&result, problem, &sample, random);
    }
}

#[test]
fn a_bound_or_an_answer_past_the_truth_is_noticed() {
    let five_cycle = generate("cycle n=5", 0).unwrap();
    let outcome = certified(Problem::Stab, &five_cycle);
    let allows = |value| Truth::Value(value).allows(&outcome);
    assert_eq!([2, 3].map(|value| allows(ratio(value, 1))), [false; 2]);
    assert!(allows(ratio(5, 2)) && Truth::Answer(false).allows(&outcome) && !Truth::Answer(true).allows(&outcome));
    assert_eq!(brute::truth(Problem::Stab, &generate("cycle n=9", 0).unwrap()), None);
}

macro_rules! against_brute_force {
    ($($name:ident $problem:ident $sample:ident)*) => {$(
        #[test]
        fn $name() {
            agrees_with_brute_force::<$sample>(Problem::$problem);
        }
    )*};
}

against_brute_force! {
    fractional_chromatic FractionalChromatic Graph
    stab Stab Graph
    qstab Qstab Graph
    independent_set IndependentSet Graph
    vertex_cover VertexCover Graph
    max_min MaxMin Graph
    chromatic Chromatic Graph
    p_fair PFair Graph
    rigid Rigid Graph
    tree_max TreeMax Shares
    tree_ave TreeAve Shares
    perfect_max PerfectMax Shares
    perfect_ave PerfectAve Shares
    perfect Perfect Shares
    makespan Makespan Network
    response Response Network
    admit_calls AdmitCalls Network
    admit_data AdmitData Network
}

#[test]
fn one_core_gives_the_same_result_every_time() {
    for (problem, family) in [
        (Problem::FractionalChromatic, "gnp n=50"),
        (Problem::Makespan, "tree calls=16 duration=4"),
        (Problem::TreeAve, "uniform n=34"),
    ] {
        let instance = generate(family, 1).unwrap();
        let run = || {
            let mut outcome = solve(problem, &instance, &Settings::default().with_threads(1)).unwrap();
            outcome.elapsed = Default::default();
            outcome.to_json(&instance)
        };
        // Solves that share a process do not disturb each other either.
        let results =
            std::thread::scope(|scope| [(); 3].map(|()| scope.spawn(run)).map(|thread| thread.join().unwrap()));
        assert!(results.iter().all_equal() && results[0].contains("\"solved\""), "{problem}");
    }
}
