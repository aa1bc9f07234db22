use crate::audit::{Audit, Source, Subject};
use crate::{Claim, Conclusion, Settings, Verification, solve, verify};
use checker::instance::Jobs;
use checker::number::{Rational, fraction, sum};
use checker::problem::Problem;
use checker::verify::proof::Step;
use formats::Instance;
use itertools::{Itertools, repeat_n};

fn by_brute_force(durations: &[Rational], machines: usize) -> Rational {
    let makespan = |assigned: Vec<usize>| {
        let load = |machine| sum(assigned.iter().positions(move |&own| own == machine).map(|job| &durations[job]));
        (0..machines).map(load).max().unwrap()
    };
    repeat_n(0..machines, durations.len()).multi_cartesian_product().map(makespan).min().unwrap()
}

#[test]
fn agrees_with_brute_force() {
    let (mut random, mut with_steps) = (fastrand::Rng::with_seed(5), 0);
    for round in 0..150 {
        let (machines, most) = (random.usize(1..4), [6, 100, u64::MAX][round % 3]);
        let durations = (0..random.usize(..8)).map(|_| fraction(random.u64(1..most), random.u8(1..4))).collect_vec();
        let instance = Instance::Jobs(Jobs::new(machines, durations.clone(), None).unwrap());
        let outcome = solve(Problem::IdenticalMachines, &instance, &Settings::default()).unwrap();
        assert_eq!(outcome.value, Some(by_brute_force(&durations, machines)), "{}", instance.to_json());
        assert_eq!(verify(&instance, &outcome), Ok(Verification::Certified));
        with_steps += outcome.proof.steps.iter().filter(|step| matches!(step, Step::Bins(_))).count();
    }
    assert!(with_steps > 10, "{with_steps}");
}

#[test]
fn the_rules_keep_their_guarantees() {
    for (name, machines) in ["list-scheduling", "lpt", "multifit"].into_iter().cartesian_product([1, 2, 5]) {
        let family = format!("jobs machines={machines} jobs=11 max=20");
        let audit = Audit::new(Subject::new(Problem::IdenticalMachines, name));
        let found = audit.run(&Source::Family(&family, 0, 20), &Settings::default()).unwrap();
        assert_eq!(found.verdict(), Some(Conclusion::Claim(Claim::Holds)), "{name}: {found}");
    }
}
