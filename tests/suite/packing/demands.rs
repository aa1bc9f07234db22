//! Packings with demands, and their solutions as patterns.

use crate::common::Scratch;
use crate::solvers::certified;
use certiopt::{Instance, Problem, Rational, Settings, Solution, Verdict, check};
use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;

const CAPACITY: u64 = 12;

/// The fewest bins, by trying each item in every open bin and in a new one.
fn fewest(items: &[u64], loads: &mut Vec<u64>) -> usize {
    let Some((size, rest)) = items.split_first() else { return loads.len() };
    loads.push(*size);
    let mut best = fewest(rest, loads);
    loads.pop();
    for bin in 0..loads.len() {
        loads[bin] += size;
        if loads[bin] <= CAPACITY {
            best = best.min(fewest(rest, loads));
        }
        loads[bin] -= size;
    }
    best
}

/// A packing of up to nine items, with the size of each.
fn sample(random: &mut Rng) -> (Instance, Vec<u64>) {
    let (sizes, demands): (Vec<_>, Vec<_>) = (0..3).map(|_| (random.u64(2..=9), random.usize(0..=3))).unzip();
    let json = json!({"kind": "packing", "capacity": CAPACITY, "sizes": sizes, "demands": demands});
    let items = sizes.iter().zip(demands).flat_map(|(&size, demand)| vec![size; demand]);
    (Instance::from_json(&json.to_string()).unwrap(), items.collect())
}

fn whole(count: usize) -> Rational {
    Rational::from_integer(count.into())
}

#[test]
fn optima_are_those_of_brute_force() {
    for seed in 0..100 {
        let (instance, items) = sample(&mut Rng::with_seed(seed));
        let expected = whole(fewest(&items, &mut Vec::new()));
        assert_eq!(certified(Problem::BinPacking, &instance).value, Some(expected), "seed {seed}");
    }
}

#[test]
fn large_demands_have_the_optimum_of_their_items() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let (sizes, demands): (Vec<_>, Vec<_>) = (0..6).map(|_| (random.u64(5..70), random.u64(34..60))).unzip();
        let order = |factor: u64| {
            let demands = demands.iter().map(|demand| demand * factor).collect_vec();
            crate::solvers::instance(json!({"kind": "packing", "capacity": 100, "sizes": sizes, "demands": demands}))
        };
        // `makespan` takes the items one by one.
        let [bins, steps] =
            [Problem::BinPacking, Problem::Makespan].map(|problem| certified(problem, &order(1)).value.unwrap());
        assert_eq!(bins, steps, "seed {seed}");
        let factor = 10u64.pow(random.u32(3..15));
        let mean = certified(Problem::BinPacking, &order(factor)).value.unwrap() / whole(factor as usize);
        assert!(mean <= bins && mean > bins - whole(2), "seed {seed}");
    }
}

#[test]
fn patterns_are_valid_exactly_if_their_bins_are() {
    let mut valid = 0;
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let (instance, items) = sample(random);
        let bins = items.iter().map(|&size| (random.usize(..items.len()), size)).into_group_map().into_values();
        let mut patterns = bins.sorted().dedup_with_count().collect_vec();
        if let Some((count, sizes)) = patterns.first_mut() {
            match random.u8(..8) {
                0 => *count += 1,
                1 => *count -= 1,
                2 => sizes[0] += 1,
                3 => drop(sizes.pop()),
                _ => {}
            }
        }
        let bins = patterns.iter().flat_map(|(count, sizes)| vec![sizes; *count]).collect_vec();
        let is_valid = bins.iter().copied().flatten().sorted().eq(items.iter().sorted())
            && patterns.iter().all(|(count, sizes)| *count > 0 && (1..=CAPACITY).contains(&sizes.iter().sum()));
        let listed = patterns.iter().map(|(count, sizes)| json!({"count": count, "sizes": sizes})).collect_vec();
        let solution = Solution::from_json(&json!({"patterns": listed}).to_string(), &instance).unwrap();
        match check(Problem::BinPacking, &instance, &solution, None, &Settings::default().with_threads(1)).unwrap() {
            Verdict::Valid(grade) => {
                assert!(is_valid && grade.value == Some(whole(bins.len()).into()), "seed {seed}");
                assert_eq!(grade.optimum.lower, Some(whole(fewest(&items, &mut Vec::new()))), "seed {seed}");
                valid += 1;
            }
            _ => assert!(!is_valid, "seed {seed}"),
        }
    }
    assert!((100..500).contains(&valid), "{valid} are valid");
}

fn with_order() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("order.csp", "2\n10\n6 1000000000\n4 2000000000\n");
    scratch.write(
        "mine.json",
        r#"{"patterns": [{"count": 1000000000, "sizes": [6, 4]}, {"count": 500000000, "sizes": [4, 4]}]}"#,
    );
    scratch
}

#[test]
fn billions_of_items_are_read_checked_and_solved() {
    let scratch = with_order();
    assert_eq!(scratch.run("convert order.csp").exits(0).json()["demands"], json!([1_000_000_000, 2_000_000_000]));
    let verdict = scratch.run("check bin-packing order.csp mine.json --json").exits(0).json();
    assert_eq!((&verdict["value"], &verdict["optimum"]["lower"]), (&json!("1500000000"), &json!("1500000000")));
    scratch.run("solve bin-packing order.csp -o result.json").exits(0).says("500000000 x [4, 4]");
    scratch.run("verify order.csp result.json").exits(0).says("1500000000");
    scratch.run("report order.csp mine.json -o page.html").exits(0);
    assert!(scratch.read("page.html").contains("pattern 2 holds 8"));
    scratch.write("plan.toml", "problem = 'bin-packing'\ninstances = ['order.csp']\nalgorithms = ['next-fit', 'bfd']");
    scratch.run("batch plan.toml --out out").says("all 2 jobs are done");
    scratch.run("verify out").exits(0).says("accepted: 2 rows");
}

#[test]
fn a_bound_above_the_total_size_needs_a_proof() {
    let scratch = with_order();
    scratch.run("solve bin-packing order.csp --time-limit 0 -o result.json").exits(3);
    let forged = scratch.read("result.json").replace("1400000000", "1400000001");
    scratch.write("forged.json", &forged).run("verify order.csp forged.json").exits(1).says("only 1400000000");
    let step = r#""steps":[{"packing":{"links":[0],"prices":[[0,1]],"limit":1}}]"#;
    scratch.write("forged.json", forged.replace(r#""steps":[]"#, step));
    assert_ne!(scratch.run("verify order.csp forged.json").says("too many items").code, 0);
}

#[test]
fn what_takes_items_one_by_one_names_the_limit() {
    let scratch = with_order();
    scratch.write("bins.txt", "[[6, 4], [4, 4]]");
    for line in [
        "solve makespan order.csp",
        "run worst-fit order.csp",
        "run greedy order.csp",
        "check bin-packing order.csp bins.txt",
    ] {
        scratch.run(line).exits(2).says("the limit is 1000000");
    }
    scratch.run("export bin-packing order.csp --to lp").exits(2).says("3000000000 is too many");
}
