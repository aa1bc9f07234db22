//! The low-degree and domination reductions, and the smallest-last order: vertices that a cover can leave to the end.
//!
//! A vertex fits into any cover of length at least its own weight plus its neighbours'. It also fits where a vertex
//! runs that asks no less, does not conflict with it, and conflicts with all its neighbours.

use super::Conflicts;
use crate::engine::float::relative;
use crate::engine::{Go, Tactic};
use checker::bits::Bits;
use checker::instance::Graph;
use checker::number::{self, Rational, whole};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

/// The order in which each vertex has the lightest closed neighbourhood among itself and those before it.
pub fn smallest_last(conflicts: &Conflicts, graph: &Graph) -> Vec<usize> {
    if let Some(intervals) = graph.intervals() {
        return (0..graph.len())
            .sorted_by_key(|&v| (intervals.ranks()[v].0 < intervals.ranks()[v].1, intervals.ranks()[v].0))
            .collect();
    }
    let weights = relative(graph.weights()).0;
    let mut loads =
        (0..graph.len()).map(|v| weights[v] + conflicts.rows[v].iter().map(|u| weights[u]).sum::<f64>()).collect_vec();
    let (mut open, mut order) = ((0..graph.len()).collect_vec(), Vec::new());
    while let Some(k) = open.iter().position_min_by(|&&a, &&b| loads[a].total_cmp(&loads[b])) {
        let v = open.swap_remove(k);
        conflicts.rows[v].iter().for_each(|u| loads[u] -= weights[v]);
        order.push(v);
    }
    order.reverse();
    order
}

/// The vertices that remain, and the others in an order in which they fit into a cover of length at least `bound`.
pub fn core(conflicts: &Conflicts, graph: &Graph, bound: &Rational, tactic: &Tactic) -> Go<(Bits, Vec<usize>)> {
    let (weights, scale) = number::to_integers(graph.weights());
    let room: BigUint = number::to_whole(&(bound * whole(scale)).floor()).unwrap_or_default();
    let mut open = conflicts.set((0..graph.len()).filter(|&v| !weights[v].is_zero()));
    let mut removed = Vec::new();
    loop {
        let before = removed.len();
        for v in open.iter().collect_vec() {
            let around = conflicts.rows[v].and(&open);
            tactic.tick(100 + graph.len() / 4)?;
            let mut load = weights[v].clone();
            let is_light = around.iter().all(|u| {
                load += &weights[u];
                load <= room
            });
            if is_light || dominators(conflicts, v, &around, &open).iter().any(|u| weights[u] >= weights[v]) {
                open.remove(v);
                removed.push(v);
            }
        }
        if removed.len() == before {
            removed.reverse();
            return Ok((open, removed));
        }
    }
}

/// The other open vertices that conflict with all of `around`, the neighbours of `v`.
fn dominators(conflicts: &Conflicts, v: usize, around: &Bits, open: &Bits) -> Bits {
    let mut others = open.clone();
    others.remove(v);
    for u in around.iter() {
        others.intersect(&conflicts.rows[u]);
        if others.is_empty() {
            break;
        }
    }
    others
}
