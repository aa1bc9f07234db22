//! Graphs that are too large for a bit matrix, and graphs whose clique settles their colouring.

use crate::solvers::{instance, optimum, ratio};
use certiopt::{Instance, Problem};
use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;

/// More vertices than a bit matrix may have.
const MANY: usize = 31_000;

fn graph(edges: impl Iterator<Item = [usize; 2]>, weights: &[i64]) -> Instance {
    let edges = edges.map(|edge| edge.map(|v| v + 1)).collect_vec();
    instance(json!({"kind": "graph", "vertices": weights.len(), "edges": edges, "weights": weights}))
}

#[track_caller]
fn assert_perfect(graph: &Instance, heaviest: i64) {
    for problem in [Problem::MaxClique, Problem::Chromatic, Problem::FractionalChromatic] {
        assert_eq!(optimum(problem, graph), ratio(heaviest, 1), "{problem}");
    }
}

#[test]
fn a_bipartite_graph_needs_its_heaviest_edge() {
    let random = &mut Rng::with_seed(1);
    let weights = (0..MANY).map(|_| random.i64(1..6)).collect_vec();
    let edges = (0..3 * MANY).map(|_| [2 * random.usize(..MANY / 2), 2 * random.usize(..MANY / 2) + 1]).collect_vec();
    assert_perfect(
        &graph(edges.iter().copied(), &weights),
        edges.iter().map(|&[u, v]| weights[u] + weights[v]).max().unwrap(),
    );
}

#[test]
fn a_chordal_graph_needs_its_heaviest_clique() {
    for (seed, count) in (0..20).map(|seed| (seed, if seed == 0 { MANY } else { 100 })) {
        let random = &mut Rng::with_seed(seed);
        let weights = (0..count).map(|_| random.i64(1..9)).collect_vec();
        // Each vertex joins a part of an earlier clique.
        let mut cliques = vec![vec![0]];
        for v in 1..count {
            let earlier = cliques[random.usize(..v)].clone();
            cliques.push(earlier.into_iter().filter(|_| random.u8(..) < 200).chain([v]).collect());
        }
        let edges = cliques.iter().flat_map(|own| own.iter().rev().skip(1).map(|&u| [u, own[own.len() - 1]]));
        assert_perfect(
            &graph(edges, &weights),
            cliques.iter().map(|own| own.iter().map(|&v| weights[v]).sum()).max().unwrap(),
        );
    }
}

#[test]
fn intervals_need_no_list_of_their_edges() {
    let intervals = (0..MANY).map(|left| [left, left + 300]).collect_vec();
    let line = instance(json!({"kind": "graph", "intervals": intervals}));
    assert_perfect(&line, 300);
    assert_eq!(optimum(Problem::IndependentSet, &line), ratio(MANY.div_ceil(300) as i64, 1));
}

#[test]
fn only_the_core_is_searched() {
    // An odd wheel needs four colours, and has a long path hanging from it.
    let wheel = (0..5).flat_map(|v| [[v, (v + 1) % 5], [v, 5]]);
    let tailed = graph(wheel.chain((6..MANY).map(|v| [v - 1, v])), &vec![1; MANY]);
    assert_eq!(
        [Problem::MaxClique, Problem::Chromatic].map(|problem| optimum(problem, &tailed)),
        [ratio(3, 1), ratio(4, 1)]
    );
}
