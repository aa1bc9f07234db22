//! The fair-service algorithms against their theorems, measured here from the printed slots, and the graph families.

mod hard_cases;

use crate::common::Scratch;
use certiopt::{Graph, Instance, Rational, parse_number};
use fastrand::Rng;
use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use serde_json::{Value, json};

const SEEDS: u64 = 300;
pub const PATH: &str = r#"{"kind": "graph", "vertices": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c"]]}"#;
const FIVE_ARCS: &str = r#"{"kind": "graph", "circle": 5, "intervals": [[0, 2], [1, 3], [2, 4], [3, 5], [4, 1]]}"#;

fn ratio(top: usize, bottom: usize) -> Rational {
    Rational::new(top.into(), bottom.into())
}

pub fn graph(instance: &Instance) -> &Graph {
    let Instance::Graph(graph) = instance else { panic!("not a graph") };
    graph
}

pub fn run(algorithm: &str, instance: &Instance) -> Value {
    serde_json::from_str(&certiopt::run(algorithm, instance).unwrap().to_json(instance)).unwrap()
}

pub fn field<T: serde::de::DeserializeOwned>(solution: &Value, name: &str) -> T {
    serde_json::from_value(solution[name].clone()).unwrap()
}

fn fill(algorithm: &str, instance: &Instance) -> Vec<Rational> {
    field::<Vec<String>>(&run(algorithm, instance), "frequencies").iter().map(|f| parse_number(f).unwrap()).collect()
}

fn edges(instance: &Instance) -> Vec<(usize, usize)> {
    (0..instance.size())
        .flat_map(|v| graph(instance).neighbours(v).filter(move |&u| u < v).map(move |u| (u, v)))
        .collect()
}

/// Intervals or arcs on 12 points. Weights grow at random while they fit, so some points are full and some are not.
fn loaded(seed: u64, circle: bool) -> Instance {
    let mut random = Rng::with_seed(seed);
    let (count, period) = (random.usize(1..25), random.usize(1..200));
    let lefts = (0..count).map(|_| random.usize(..12)).collect_vec();
    let spans = lefts.iter().map(|&l| (l, l + random.usize(1..=if circle { 11 } else { 12 - l }))).collect_vec();
    let (mut turns, mut free) = (vec![0; count], [period; 12]);
    for _ in 0..random.usize(..8 * count) {
        let v = random.usize(..count);
        let points = (spans[v].0..spans[v].1).map(|point| point % 12);
        let more = (period >> random.usize(1..8)).max(1).min(points.clone().map(|point| free[point]).min().unwrap());
        points.for_each(|point| free[point] -= more);
        turns[v] += more;
    }
    let spans = spans.iter().map(|&(l, r)| (l, (r - 1) % 12 + 1)).collect_vec();
    let weights = turns.iter().map(|turns| format!("{turns}/{period}")).collect_vec();
    let mut instance = json!({"kind": "graph", "intervals": spans, "weights": weights});
    if circle {
        instance["circle"] = 12.into();
    }
    Instance::from_json(&instance.to_string()).unwrap()
}

/// What one task asked for and got.
#[derive(Debug)]
struct Served {
    weight: Rational,
    frequency: Rational,
    response: Rational,
    drift: Rational,
}

/// The service of each task of positive weight. Asserts that no slot holds a conflict or a task of weight 0.
fn measure(solution: &Value, instance: &Instance) -> Vec<Served> {
    let cycle: Vec<Vec<usize>> = if solution["cycle"].is_array() {
        field(solution, "cycle")
    } else {
        let [periods, offsets] = ["periods", "offsets"].map(|name| field::<Vec<Option<usize>>>(solution, name));
        let length = periods.iter().flatten().fold(1, |all, &period| num_integer::lcm(all, period));
        let due = |v: usize, time: usize| periods[v].is_some_and(|period| Some(time % period) == offsets[v]);
        (0..length).map(|time| (1..=periods.len()).filter(|v| due(v - 1, time)).collect()).collect()
    };
    for slot in &cycle {
        assert!(slot.iter().all(|u| slot.iter().all(|v| !graph(instance).adjacent(u - 1, v - 1))), "{instance:?}");
    }
    let serve = |(v, weight): (usize, &Rational)| {
        let (times, length) = (cycle.iter().positions(|slot| slot.contains(&(v + 1))).collect_vec(), cycle.len());
        assert_eq!(times.is_empty(), weight.is_zero(), "{instance:?}");
        let gaps = times.iter().zip(times.iter().skip(1).copied().chain([times.first()? + length])).map(|(a, b)| b - a);
        let strays = (0..=length).map(|end| (times.len() * end).abs_diff(length * times.partition_point(|&t| t < end)));
        let (frequency, drift) = (ratio(times.len(), length), ratio(strays.max()?, length));
        Some(Served { weight: weight.clone(), frequency, response: ratio(gaps.max()?, 1), drift })
    };
    graph(instance).weights().iter().enumerate().filter_map(serve).collect()
}

fn holds_on_intervals(algorithm: &str, theorem: impl Fn(&Served) -> bool) {
    for instance in (0..SEEDS).map(|seed| loaded(seed, false)) {
        for task in measure(&run(algorithm, &instance), &instance) {
            assert!(theorem(&task), "{algorithm}: {task:?} in {}", instance.to_json());
        }
    }
}

#[test]
fn sweeps_are_exact_and_respond_within_four_periods() {
    for algorithm in ["sweep", "sweep-low-drift"] {
        holds_on_intervals(algorithm, |t| t.frequency == t.weight && t.response <= (ratio(4, 1) / &t.weight).ceil());
    }
}

#[test]
fn the_dyadic_sweep_is_p_fair_within_a_factor_two() {
    holds_on_intervals("sweep-dyadic", |t| {
        &t.frequency * ratio(2, 1) > t.weight && t.drift < ratio(1, 1) && t.response <= ratio(2, 1) / &t.frequency
    });
}

#[test]
fn rigid_schedules_are_equally_spaced_within_a_factor_six() {
    holds_on_intervals("rigid", |t| &t.frequency * ratio(6, 1) > t.weight && (&t.response * &t.frequency).is_one());
}

#[test]
fn rigid_schedules_take_periods_of_any_size() {
    let tiny = r#"{"kind": "graph", "intervals": [[0, 2], [0, 1], [0, 2]], "weights": ["1e-30", "1/2", "1e-30"]}"#;
    let periods = format!("[{0}, 2, {0}], \"offsets\": [1, 0, {1}]", 1u128 << 100, (1u128 << 99) + 1);
    Scratch::new().pipe("run rigid -", tiny).exits(0).says(&periods);
}

#[test]
fn the_potential_function_lowers_the_drift() {
    let mut totals = [Rational::zero(), Rational::zero()];
    for seed in 0..5 {
        let instance = certiopt::generate("intervals n=12 weights=random period=4096", seed).unwrap();
        let drifts = ["sweep", "sweep-low-drift"]
            .map(|name| measure(&run(name, &instance), &instance).into_iter().map(|t| t.drift).max().unwrap());
        // After k halvings of a power of two, the fourth power of any drift is at most n (3k/4)^2.
        assert!(drifts[1].pow(4) <= ratio(12 * 9 * 9, 1));
        totals.iter_mut().zip(drifts).for_each(|(total, drift)| *total += drift);
    }
    assert!(&totals[1] * ratio(4, 3) < totals[0], "{totals:?}");
}

#[test]
fn arcs_lose_a_factor_two_over_each_interval_algorithm() {
    let scratch = Scratch::new();
    for instance in (0..SEEDS / 10).map(|seed| loaded(seed, true)) {
        assert_eq!(
            run("circular-arc", &instance),
            scratch.pipe("run circular-arc - --over sweep", &instance.to_json()).json()
        );
        for (over, factor) in [("sweep", 1), ("sweep-low-drift", 1), ("sweep-dyadic", 2), ("rigid", 6)] {
            let solution =
                scratch.pipe(&format!("run circular-arc - --over {over}"), &instance.to_json()).exits(0).json();
            for t in measure(&solution, &instance) {
                assert!(&t.frequency * ratio(2 * factor, 1) >= t.weight, "{over}: {t:?} in {}", instance.to_json());
                assert!(t.response <= (ratio(2, 1) / &t.frequency).ceil() * ratio(2, 1), "{over}: {t:?}");
            }
        }
    }
}

/// A vector is max-min fair exactly when it fits, and each task is the highest at some full point.
#[test]
fn water_filling_leaves_every_task_a_bottleneck() {
    for instance in (0..SEEDS).map(|seed| loaded(seed, false)) {
        let spans: Vec<(usize, usize)> = field(&serde_json::from_str(&instance.to_json()).unwrap(), "intervals");
        let (found, weights) = (fill("water-fill", &instance), graph(&instance).weights());
        let cliques = (0..12).map(|p| spans.iter().positions(|&(l, r)| l <= p && p < r).collect_vec()).collect_vec();
        let load = |clique: &[usize]| clique.iter().map(|&v| &found[v]).sum::<Rational>();
        assert!(cliques.iter().all(|clique| load(clique) <= Rational::one()));
        for v in 0..spans.len() {
            let tops = |clique: &[usize]| clique.iter().all(|&u| &found[u] * &weights[v] <= &found[v] * &weights[u]);
            let blocked = cliques.iter().any(|clique| clique.contains(&v) && load(clique).is_one() && tops(clique));
            assert!(if weights[v].is_zero() { found[v].is_zero() } else { blocked }, "{}", instance.to_json());
        }
    }
}

#[test]
fn edges_alone_get_the_fair_frequencies() {
    for seed in 0..SEEDS / 10 {
        let intervals = certiopt::generate("intervals n=10", seed).unwrap();
        let pairs = edges(&intervals).iter().map(|&(u, v)| (u + 1, v + 1)).collect_vec();
        let mut plain = json!({"kind": "graph", "vertices": 10, "edges": pairs});
        let solution = run("sweep", &Instance::from_json(&plain.to_string()).unwrap());
        plain["weights"] = run("water-fill", &intervals)["frequencies"].take();
        let served = measure(&solution, &Instance::from_json(&plain.to_string()).unwrap());
        assert!(served.len() == 10 && served.iter().all(|t| t.frequency == t.weight));
    }
}

#[test]
fn perfect_fill_refuses_only_a_vector_that_no_schedule_grants() {
    assert_eq!(fill("perfect-fill", &certiopt::generate("cycle n=6", 0).unwrap()), vec![ratio(1, 2); 6]);
    let refusal = certiopt::run("perfect-fill", &certiopt::generate("cycle n=5", 0).unwrap()).unwrap_err();
    assert!(refusal.cause().contains("cannot be scheduled, since they need at least 5/4"), "{refusal}");
    // The 5-cycle is not perfect, but a task of weight 0 leaves a path.
    let uneven = Instance::from_json(&FIVE_ARCS.replace('}', r#", "weights": [1, 1, 1, 1, 0]}"#)).unwrap();
    assert_eq!(fill("perfect-fill", &uneven), [1, 1, 1, 1, 0].map(|halves| ratio(halves, 2)));
}

#[test]
fn arcs_without_weights_get_half_their_fair_frequencies() {
    let instance = Instance::from_json(FIVE_ARCS).unwrap();
    let served = measure(&run("circular-arc", &instance), &instance);
    assert_eq!(served.into_iter().map(|t| t.frequency).collect_vec(), vec![ratio(1, 5); 5]);
}

#[test]
fn one_slot_is_that_of_the_cycle() {
    let scratch = Scratch::new();
    let algorithms = ["sweep", "sweep-low-drift", "sweep-dyadic", "circular-arc", "circular-arc --over rigid"];
    for (seed, algorithm) in (0..15).zip(algorithms.iter().cycle()) {
        scratch.write("x.json", loaded(seed, algorithm.starts_with("circular")).to_json());
        let cycle: Vec<Value> = field(&scratch.run(&format!("run {algorithm} x.json")).json(), "cycle");
        for time in [0, 1, 7, 100, 12_345, cycle.len() - 1] {
            let slot = scratch.run(&format!("run {algorithm} x.json --slot {time}")).exits(0).json();
            assert_eq!(slot, json!({"slot": time, "period": cycle.len(), "vertices": cycle[time % cycle.len()]}));
        }
    }
}

#[test]
fn a_period_of_hundreds_of_digits_is_answered_slot_by_slot() {
    let (scratch, instance) = (Scratch::new(), certiopt::generate("exponential-period k=700", 0).unwrap());
    scratch.write("x.json", instance.to_json()).run("run sweep x.json").exits(2).says("214-digit").says("--slot T");
    let out = scratch.run("run sweep-low-drift x.json --slot 1e200").exits(0).out;
    assert!(out.contains(&(num_bigint::BigUint::from(1401u32) << 700u32).to_string()));
    // Every point is full, so the tasks of any slot tile the line.
    let spans: Vec<(usize, usize)> = field(&serde_json::from_str(&instance.to_json()).unwrap(), "intervals");
    let slot: Vec<usize> = field(&serde_json::from_str(&out).unwrap(), "vertices");
    assert!(slot.iter().flat_map(|v| spans[v - 1].0..spans[v - 1].1).sorted().eq(0..=700));
}

#[test]
fn refusals_say_why() {
    let scratch = Scratch::new();
    let heavy = r#"{"kind": "graph", "intervals": [[0, 2], [1.5, 3], [2, 4]], "weights": ["1/2", "2/3", "1/3"]}"#;
    let heavy_path = PATH.replace('}', r#", "weights": [0, 1, 1]}"#);
    let heavy_arcs = FIVE_ARCS.replace('}', r#", "weights": [1, 0, 0, 0, 0.5]}"#);
    let spider = r#"{"kind": "graph", "vertices": 7, "edges": [[1, 2], [2, 3], [1, 4], [4, 5], [1, 6], [6, 7]]}"#;
    let square = certiopt::generate("cycle n=4", 0).unwrap().to_json();
    for (command, instance, reason) in [
        ("sweep", heavy, "point 3/2 is overloaded, with 7/6 where 1 fits (tasks 1, 2)"),
        ("rigid", &heavy_path, "a clique is overloaded, with 2 where 1 fits (tasks b, c)"),
        ("circular-arc", &heavy_arcs, "point 0 is overloaded, with 3/2 where 1 fits (tasks 1, 5)"),
        ("water-fill", &square, "has no chord"),
        ("sweep", spider, "3, 5, 7 are an asteroidal triple"),
        ("sweep", FIVE_ARCS, "the algorithm for arcs is circular-arc"),
        ("circular-arc", &square, "give the arcs"),
        ("sweep --over rigid", PATH, "--over is for circular-arc"),
        ("circular-arc --over dsatur", PATH, "unknown interval algorithm"),
        ("dsatur --slot 3", PATH, "--slot is for the sweeps"),
        ("sweep --slot 1/2", PATH, "not a whole number"),
        ("first-fit", r#"{"kind": "graph", "vertices": 1, "weights": ["1e30"]}"#, "too many colours"),
    ] {
        scratch.pipe(&format!("run {command} -"), instance).exits(2).says(reason);
    }
}

#[test]
fn families_have_their_known_sizes() {
    for (family, vertices, conflicts) in [
        ("cycle n=7", 7, 7),
        ("mycielski k=5", 23, 71),
        ("kneser", 10, 15),
        ("kneser n=7 k=3", 35, 70),
        ("queen n=6", 36, 290),
        ("gnp n=9 p=1", 9, 36),
        ("gnp n=9 p=0", 9, 0),
        ("cells n=9 radius=1", 9, 36),
        ("cells n=9 radius=0", 9, 0),
        ("intervals n=4 span=1", 4, 6),
    ] {
        let instance = certiopt::generate(family, 0).unwrap();
        assert_eq!((instance.size(), edges(&instance).len()), (vertices, conflicts), "{family}");
    }
    for (family, reason) in [
        ("kneser n=60 k=10", "too many vertices"),
        ("mycielski k=40", "from 2 to 16"),
        ("gnp p=2", "between 0 and 1"),
        ("g-pi pi=1,3", "each number from 1 to k once"),
        ("arcs weights=some", "none, random"),
    ] {
        assert!(certiopt::generate(family, 0).unwrap_err().cause().contains(reason), "{family}");
    }
}

#[test]
fn random_weights_fit_every_clique() {
    for (seed, family) in (0..).zip(["gnp", "cells", "intervals", "arcs", "ring-connections"]) {
        let instance = certiopt::generate(&format!("{family} n=10 weights=random period=11"), seed).unwrap();
        let graph = graph(&instance);
        assert!(graph.weights().iter().all(|w| w.is_positive() && (w * ratio(11, 1)).is_integer()));
        for set in
            (0..10).powerset().filter(|set| set.iter().all(|&u| set.iter().all(|&v| u == v || graph.adjacent(u, v))))
        {
            assert!(set.iter().map(|&v| &graph.weights()[v]).sum::<Rational>() <= Rational::one(), "{family}");
        }
    }
}

#[test]
fn g_pi_carries_its_fair_frequencies() {
    let weighted = certiopt::generate("g-pi", 0).unwrap();
    let mut plain: Value = serde_json::from_str(&weighted.to_json()).unwrap();
    plain.as_object_mut().unwrap().remove("weights");
    assert_eq!(weighted.size(), 36);
    assert_eq!(fill("water-fill", &Instance::from_json(&plain.to_string()).unwrap()), graph(&weighted).weights());
}
