//! Orders in which to colour the vertices greedily, each in near-linear time.
//!
//! Smallest-last suits most graphs. Maximum cardinality search is optimal on chordal graphs, and one side before the other
//! on bipartite ones, whatever the weights. Saturation degree follows colours that are forced.

use crate::engine::float::relative;
use checker::instance::Graph;
use checker::number::Ordered;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub fn has_equal_weights(graph: &Graph) -> bool {
    !graph.is_weighted() || graph.weights().iter().map(Ordered).all_equal()
}

/// The weights in proportion, the largest being 1.
pub fn rough_weights(graph: &Graph) -> Vec<f64> {
    if graph.is_weighted() { relative(graph.weights()).0 } else { vec![1.0; graph.len()] }
}

/// Each vertex has the lightest closed neighbourhood among itself and those before it. Intervals go by their left ends.
pub fn smallest_last(graph: &Graph) -> Vec<usize> {
    if let Some(ranks) = graph.intervals().map(|intervals| intervals.ranks()) {
        return (0..graph.len()).sorted_by_key(|&v| (ranks[v].0 < ranks[v].1, ranks[v].0)).collect();
    } else if let Some(adjacency) = graph.adjacency().filter(|_| has_equal_weights(graph)) {
        return adjacency.peeling().iter().rev().copied().collect();
    }
    // In units so fine that the sums are close, and so coarse that a million of them fit.
    let weights = rough_weights(graph).into_iter().map(|weight| (weight * (1u64 << 40) as f64) as u64).collect_vec();
    let mut loads =
        (0..graph.len()).map(|v| graph.neighbours(v).fold(weights[v], |sum, u| sum + weights[u])).collect_vec();
    let mut queue: BinaryHeap<_> = loads.iter().copied().zip(0..).map(Reverse).collect();
    let (mut is_gone, mut order) = (vec![false; graph.len()], Vec::new());
    while let Some(Reverse((_, v))) = queue.pop() {
        if !std::mem::replace(&mut is_gone[v], true) {
            order.push(v);
            for u in graph.neighbours(v).filter(|&u| !is_gone[u]) {
                loads[u] -= weights[v];
                queue.push(Reverse((loads[u], u)));
            }
        }
    }
    order.reverse();
    order
}

/// Takes always a vertex with the highest count, the latest to reach it first. `visit` is told each vertex, and lists
/// those whose count then rises by 1.
fn highest_first(starts: &[usize], mut visit: impl FnMut(usize, &mut Vec<usize>)) -> Vec<usize> {
    let (mut stacks, mut counts) = (vec![starts.iter().rev().copied().collect_vec()], vec![Some(0u32); starts.len()]);
    let (mut order, mut risen) = (Vec::new(), Vec::new());
    while let Some(stack) = stacks.last_mut() {
        let Some(v) = stack.pop() else {
            stacks.pop();
            continue;
        };
        if counts[v].take().is_some() {
            order.push(v);
            visit(v, &mut risen);
        }
        for u in risen.drain(..) {
            if let Some(count) = &mut counts[u] {
                *count += 1;
                stacks.resize(stacks.len().max(*count as usize + 1), Vec::new());
                stacks[*count as usize].push(u);
            }
        }
    }
    order
}

/// Each vertex has most neighbours among those before it. In a chordal graph these form a clique (Tarjan and Yannakakis).
pub fn by_cardinality(graph: &Graph, starts: &[usize]) -> Vec<usize> {
    highest_first(starts, |v, risen| risen.extend(graph.neighbours(v)))
}

/// Each vertex sees most colours among those before it (Brélaz). Only the first 128 colours are told apart.
pub fn by_saturation(graph: &Graph, starts: &[usize]) -> Vec<usize> {
    let mut seen = vec![0u128; graph.len()];
    highest_first(starts, |v, risen| {
        let colour = !seen[v] & seen[v].wrapping_add(1);
        for u in graph.neighbours(v) {
            risen.extend((seen[u] & colour == 0).then_some(u));
            seen[u] |= colour;
        }
    })
}

/// The connected parts of the vertices that are `open`, each as its two sides by distance from its first vertex, with
/// whether no edge joins two of one side.
pub fn sides(graph: &Graph, is_open: impl Fn(usize) -> bool) -> Vec<([Vec<usize>; 2], bool)> {
    let (mut side, mut parts) = (vec![None; graph.len()], Vec::new());
    for first in (0..graph.len()).filter(|&v| is_open(v)) {
        if side[first].is_some() {
            continue;
        }
        let (mut reached, mut done, mut is_bipartite) = (vec![first], 0, true);
        side[first] = Some(false);
        while let Some(&v) = reached.get(done) {
            let other = side[v] == Some(false);
            for u in graph.neighbours(v).filter(|&u| is_open(u)) {
                reached.extend(side[u].is_none().then_some(u));
                is_bipartite &= *side[u].get_or_insert(other) == other;
            }
            done += 1;
        }
        let (near, far) = reached.into_iter().partition(|&v| side[v] == Some(false));
        parts.push(([near, far], is_bipartite));
    }
    parts
}

/// One side before the other, if the graph is bipartite.
pub fn by_side(graph: &Graph) -> Option<Vec<usize>> {
    let parts = sides(graph, |_| true);
    parts.iter().all(|part| part.1).then(|| parts.into_iter().flat_map(|part| part.0).flatten().collect())
}
