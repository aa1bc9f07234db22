//! Linear and integer programs.

mod brute;
mod commands;
mod exported;
mod vipr;

use crate::solvers::{certified, hair, ratio};
use brute::Truth;
use certiopt::{Instance, Outcome, Problem, Settings, Status, Verification, parse_number, solve, verify};
use fastrand::Rng;
use itertools::Itertools;
use std::time::Duration;

fn read(text: &str) -> Instance {
    Instance::from_bytes(text.as_bytes(), "model.lp", &Default::default()).unwrap().0
}

fn solved(text: &str) -> Truth {
    Truth::of(&certified(Problem::Linear, &read(text)))
}

fn optimum(value: &str) -> Truth {
    Truth::Optimum(parse_number(value).unwrap())
}

#[test]
fn random_programs_agree_with_brute_force() {
    let (seeds, mut kinds) = (std::env::var("CERTIOPT_SEEDS").map_or(60, |count| count.parse().unwrap()), Vec::new());
    let shapes = [(0, 3), (4, 0), (3, 1), (2, 2)];
    for (seed, (integers, continuous), hair) in itertools::iproduct!(0..seeds, shapes, [ratio(0, 1), hair()]) {
        let random = &mut Rng::with_seed(seed);
        let instance = brute::random(random, integers, continuous, &hair);
        let (outcome, truth) = (certified(Problem::Linear, &instance), brute::truth(&instance));
        assert_eq!(Truth::of(&outcome), truth, "{}", instance.to_json());
        vipr::confirm(&instance, &outcome);
        // The proof is for this program alone.
        let other = brute::random(random, integers, continuous, &hair);
        let is_accepted = verify(&other, &outcome) == Ok(Verification::Certified);
        assert!(!is_accepted || brute::truth(&other) == truth, "{}", other.to_json());
        kinds.push((integers > 0, std::mem::discriminant(&truth)));
    }
    assert_eq!(kinds.into_iter().unique().count(), 6, "each answer must occur with integers and without");
}

/// Knapsacks with fixed charges, which take cuts, fixing and a tree.
fn facilities(seed: u64, count: usize) -> String {
    let (random, all) = (&mut Rng::with_seed(seed), || 0..count);
    let mut sum = |term: &dyn Fn(usize) -> String, sizes: std::ops::Range<u32>| {
        all().map(|k| format!("{}.{} {}", random.u32(sizes.clone()), random.u32(..10), term(k))).join(" + ")
    };
    let (open, flow) = (|k| format!("y{k}"), |k| format!("x{k}"));
    let objective = format!("{} + {}", sum(&open, 20..60), sum(&flow, 1..4));
    let demands = (0..4).map(|_| format!("{} >= {}", sum(&flow, 0..5), 9 * count)).join("\n");
    let budgets = (0..2).map(|_| format!("{} <= {}", sum(&open, 10..40), 12 * count)).join("\n");
    let links = all().map(|k| format!("x{k} - {} y{k} <= 0", 7 + k % 5)).join("\n");
    format!("min\n{objective}\nst\n{demands}\n{budgets}\n{links}\nbin\n{}\nend", all().map(open).join(" "))
}

#[test]
fn larger_programs_have_one_optimum_on_any_cores_and_use_every_kind_of_node() {
    let mut proofs = String::new();
    for seed in 0..6 {
        let instance = read(&facilities(seed, 24));
        let outcome = certified(Problem::Linear, &instance);
        vipr::confirm(&instance, &outcome);
        let parallel = solve(Problem::Linear, &instance, &Settings::default().with_threads(3)).unwrap();
        assert_eq!(
            (Truth::of(&parallel), verify(&instance, &parallel)),
            (Truth::of(&outcome), Ok(Verification::Certified))
        );
        let without_time =
            |outcome: Outcome| outcome.to_json(&instance).split("\"seconds\"").next().unwrap().to_owned();
        let text = without_time(outcome);
        assert_eq!(text, without_time(certified(Problem::Linear, &instance)));
        proofs += &text;
    }
    for node in ["branch", "split", "cut", "propagate", "fix", "leaf"] {
        assert!(proofs.contains(&format!("{{\"{node}\":")), "{node}");
    }
}

#[test]
fn integers_without_bounds() {
    let program = |objective, rows| format!("{objective}\nst\n{rows}\nbounds\nx free\ny free\ngeneral\nx y\nend");
    assert_eq!(solved(&program("min x", "2 x - 2 y = 1")), Truth::Infeasible);
    assert_eq!(solved(&program("min x", "1 <= 3 x - 3 y <= 2")), Truth::Infeasible);
    assert_eq!(solved(&program("max x", "3 x - 5 y = 1")), Truth::Unbounded);
    assert_eq!(solved(&program("min x + y", "2 x + 2 y >= -7")), optimum("-3"));
    assert_eq!(solved(&program("max y", "5 y - 2 x <= 1\n5 y + 2 x <= 4")), optimum("0"));
}

#[test]
fn numbers_that_floats_cannot_hold() {
    assert_eq!(solved("max x\nst\n1e-400 x <= 3\nend"), optimum("3e400"));
    assert_eq!(solved("max x + 1e-30 y\nst\nx + y <= 1\nx <= 0.5\nend"), optimum("0.5000000000000000000000000000005"));
    assert_eq!(solved("min x\nst\nx + y >= 1.000000000000000000001\nx + y <= 1\nend"), Truth::Infeasible);
    assert_eq!(solved("max x\nst\nx - y <= 0\ny - 0.99999999999999999999 x <= 1\nend"), optimum("1e20"));
    assert_eq!(solved("max x\nst\n10000000000 x <= 29999999999\ngeneral\nx\nend"), optimum("2"));
    assert_eq!(solved("min y\nst\nx - 1000000000000 y <= 0\nx >= 0.001\nbin\ny\nend"), optimum("1"));
}

#[test]
fn programs_with_next_to_nothing() {
    assert_eq!(solved("min\nend"), optimum("0"));
    assert_eq!(solved("max 7\nst\nc: 0 x >= 0\ngeneral\nx\nend"), optimum("7"));
    assert_eq!(solved("min x\nst\nc: 0 x >= 1\nend"), Truth::Infeasible);
    assert_eq!(solved("min x\nbounds\n0.2 <= x <= 0.8\ngeneral\nx\nend"), Truth::Infeasible);
    assert_eq!(solved("min x\nst\n2 <= x + y <= 1\nend"), Truth::Infeasible);
    assert_eq!(solved("max x\ngeneral\nx\nend"), Truth::Unbounded);
}

#[test]
fn a_limit_leaves_certified_bounds() {
    // A market split (Cornuéjols and Dawande), which no branching settles.
    let random = &mut Rng::with_seed(0);
    let mut row = |k| {
        let sizes = (0..60).map(|_| random.u32(..100)).collect_vec();
        let terms = sizes.iter().enumerate().map(|(j, a)| format!("{a} x{j}")).join(" + ");
        format!("{terms} + s{k} = {}", sizes.iter().sum::<u32>() / 2)
    };
    let [rows, slacks, binaries] = [
        (0..7).map(&mut row).join("\n"),
        (0..7).map(|k| format!("s{k}")).join(" + "),
        (0..60).map(|j| format!("x{j}")).join(" "),
    ];
    let instance = read(&format!("min\n{slacks} + 5\nst\n{rows}\nbin\n{binaries}\nend"));
    let outcome =
        solve(Problem::Linear, &instance, &Settings::default().with_time_limit(Duration::from_millis(500))).unwrap();
    assert_eq!((outcome.status, &outcome.lower), (Status::Open, &Some(ratio(5, 1))));
    assert_eq!(verify(&instance, &outcome), Ok(Verification::Certified));
}
