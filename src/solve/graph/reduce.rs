//! The low-degree and domination reductions: vertices that a cover can leave to the end.
//!
//! A vertex fits into any cover of length at least its own weight plus its neighbours'. It also fits where a vertex
//! runs that asks no less, does not conflict with it, and conflicts with all its neighbours.

use super::{Conflicts, orders};
use crate::engine::{Go, Tactic};
use checker::bits::Bits;
use checker::instance::Graph;
use checker::number::{self, Rational, whole};
use formats::limits;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

/// The bits of a bound that the low-degree reduction looks at. A million such numbers sum within 64.
const ROOM_BITS: u64 = 40;
/// The vertices of a core that is too large which are searched. Few are quickly searched, and often hold the obstacle.
const SAMPLE: usize = 300;

/// The weights and the bound in one unit, the first rounded up and at most one above the bound, the second rounded down.
fn in_units(graph: &Graph, bound: &Rational) -> (Vec<u64>, u64) {
    let (weights, scale) = number::to_integers(graph.weights());
    let room: BigUint = number::to_whole(&(bound * whole(scale)).floor()).unwrap_or_default();
    let shift = room.bits().saturating_sub(ROOM_BITS);
    let down = |x: &BigUint| (x >> shift).to_u64().unwrap_or(u64::MAX);
    let room = down(&room);
    let up = |x: &BigUint| down(x).saturating_add(u64::from(shift > 0 && !x.is_zero())).min(room + 1);
    (weights.iter().map(up).collect(), room)
}

/// The vertices that the low-degree reduction leaves, and the others in the order of their removal. It needs no matrix.
pub fn peel(graph: &Graph, bound: &Rational, tactic: &Tactic) -> Go<(Vec<usize>, Vec<usize>)> {
    let (weights, room) = in_units(graph, bound);
    let mut loads =
        (0..graph.len()).map(|v| graph.neighbours(v).fold(weights[v], |sum, u| sum + weights[u])).collect_vec();
    let (mut removed, mut done) = ((0..graph.len()).filter(|&v| weights[v] > 0 && loads[v] <= room).collect_vec(), 0);
    while let Some(&v) = removed.get(done) {
        for u in graph.neighbours(v) {
            loads[u] -= weights[v];
            removed.extend((weights[u] > 0 && loads[u] <= room && loads[u] + weights[v] > room).then_some(u));
        }
        done += 1;
        tactic.tick(100)?;
    }
    Ok(((0..graph.len()).filter(|&v| weights[v] > 0 && loads[v] > room).collect(), removed))
}

/// Some members in increasing order, from a breadth-first search in the densest part.
fn sample(graph: &Graph, members: &[usize]) -> Vec<usize> {
    let mut is_open = vec![false; graph.len()];
    members.iter().for_each(|&v| is_open[v] = true);
    let (mut starts, mut reached) = (orders::smallest_last(graph).into_iter(), Vec::new());
    for done in 0..SAMPLE {
        if done == reached.len() {
            reached.extend(starts.find(|&v| std::mem::take(&mut is_open[v])));
        }
        let around = reached.get(done).copied().into_iter().flat_map(|v| graph.neighbours(v));
        reached.extend(around.filter(|&u| std::mem::take(&mut is_open[u])));
    }
    reached.into_iter().take(SAMPLE).sorted().collect()
}

/// The vertices that remain, and the others in an order in which they fit into a cover of length at least `bound`. Of too
/// many for a matrix only a sample remains. That still gives bounds, but the others may then need a longer cover.
pub fn core(graph: &Graph, bound: &Rational, tactic: &Tactic) -> Go<(Conflicts, Vec<usize>)> {
    let (mut members, mut removed) = peel(graph, bound, tactic)?;
    if members.len() > limits::SEARCHED_VERTICES {
        let sample = sample(graph, &members);
        removed.extend(members.into_iter().filter(|v| sample.binary_search(v).is_err()));
        members = sample;
    }
    let (conflicts, (units, room)) = (Conflicts::among(graph, members, tactic)?, in_units(graph, bound));
    let (weights, units) = (conflicts.select(graph.weights()), conflicts.select(&units));
    let mut open = conflicts.set(0..conflicts.len());
    loop {
        let before = removed.len();
        for v in open.iter().collect_vec() {
            let around = conflicts.rows[v].and(&open);
            tactic.tick(100 + conflicts.len() / 4)?;
            let is_light = around.iter().try_fold(units[v], |load, u| Some(load + units[u]).filter(|&own| own <= room));
            let is_dominated = || {
                dominators(&conflicts, v, &around, &open)
                    .iter()
                    .any(|u| number::compare(&weights[u], &weights[v]).is_ge())
            };
            if is_light.is_some_and(|load| load <= room) || is_dominated() {
                open.remove(v);
                removed.push(conflicts.vertices[v]);
            }
        }
        if removed.len() == before {
            removed.reverse();
            return Ok((conflicts.induced(&open.iter().collect_vec()), removed));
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
