//! Instances with known optima on which floats, unrolled time or a poor formula go wrong.

use crate::solvers::{hair, instance, optimum, ratio};
use certiopt::{Instance, Problem, generate};
use itertools::Itertools;
use serde_json::json;

fn one_link(calls: impl IntoIterator<Item = (String, u64)>) -> Instance {
    let calls = calls
        .into_iter()
        .map(|(bandwidth, duration)| json!({"from": 1, "to": 2, "bandwidth": bandwidth, "duration": duration}));
    instance(json!({"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": calls.collect_vec()}))
}

#[test]
fn bandwidths_are_exact_down_to_two_to_the_minus_101() {
    assert_eq!(optimum(Problem::Makespan, &generate("chain-trap links=100", 0).unwrap()), ratio(2, 1));
    let over_half = (ratio(1, 2) + hair()).to_string();
    assert_eq!(optimum(Problem::Makespan, &one_link(vec![(over_half, 1); 30])), ratio(30, 1));
    let pairs = (1..=10).flat_map(|k| [ratio(1, 2) + hair() * ratio(k, 1), ratio(1, 2) - hair() * ratio(k, 1)]);
    assert_eq!(optimum(Problem::Makespan, &one_link(pairs.map(|bandwidth| (bandwidth.to_string(), 1)))), ratio(10, 1));
}

#[test]
fn long_durations_are_not_unrolled() {
    const LONG: u64 = 1_000_000_000_000;
    let halves = |extras: &[u64]| one_link(extras.iter().map(|extra| ("1/2".into(), LONG + extra)));
    assert_eq!(optimum(Problem::Makespan, &halves(&[0, 0, 0])), ratio(2 * LONG as i64, 1));
    // Two lanes: the best split puts the four shortest calls in one.
    assert_eq!(
        optimum(Problem::Makespan, &halves(&[1, 20, 300, 4_000, 50_000, 600_000, 7_000_000])),
        ratio(4 * LONG as i64 + 4_321, 1)
    );
}

/// Between all pairs of a ring of n nodes, the fewest wavelengths are ⌈⌊n²/4⌋ / 2⌉.
#[test]
fn all_pairs_of_a_ring_need_no_more_wavelengths_than_their_load() {
    let hop = |(from, to): (usize, usize)| json!({"from": from, "to": to});
    let links = (0..12).flat_map(|v| [(v, (v + 1) % 12), ((v + 1) % 12, v)]).map(hop).collect_vec();
    let calls = (0..12).cartesian_product(0..12).filter(|(u, v)| u != v).map(hop).collect_vec();
    let ring = instance(json!({"kind": "calls", "directed": true, "links": links, "calls": calls}));
    assert_eq!(optimum(Problem::Makespan, &ring), ratio(18, 1));
}
