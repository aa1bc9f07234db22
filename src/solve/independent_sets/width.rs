//! Orders for bucket elimination, by the rule of least fill: the next vertex is one whose neighbours lack fewest edges.

use crate::engine::{Go, Tactic};
use checker::instance::Graph;
use checker::verify::independent_sets::elimination::{ENTRIES, WIDTH};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work of one entry of a table.
const ENTRY_WORK: u64 = 10;
/// Further orders are tried with this part of the work that an elimination may take, or would.
const TRIAL_PARTS: u64 = 4;
/// The most orders that are tried at once.
const TRIALS: usize = 64;

/// The best of some orders of the members, with the work of eliminating them, unless all are too wide.
pub fn order(graph: &Graph, members: &[usize], work: u64, tactic: &Tactic) -> Go<Option<(Vec<usize>, u64)>> {
    let place: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let around = |&v: &usize| graph.neighbours(v).filter_map(|u| place.get(&u).copied()).collect();
    let neighbours: Vec<FxHashSet<usize>> = members.iter().map(around).collect();
    let (began, mut random, mut best) = (tactic.work(), fastrand::Rng::with_seed(work), None::<(Vec<usize>, u64)>);
    for _ in 0..TRIALS {
        best = best.into_iter().chain(least_fill(neighbours.clone(), &mut random, tactic)?).min_by_key(|own| own.1);
        if tactic.work() - began >= best.as_ref().map_or(work, |own| own.1.min(work)) / TRIAL_PARTS {
            break;
        }
    }
    Ok(best.map(|(order, work)| (order.into_iter().map(|k| members[k]).collect(), work)))
}

fn least_fill(
    mut neighbours: Vec<FxHashSet<usize>>,
    random: &mut fastrand::Rng,
    tactic: &Tactic,
) -> Go<Option<(Vec<usize>, u64)>> {
    let fill = |v: usize, neighbours: &[FxHashSet<usize>]| {
        let around = Some(&neighbours[v]).filter(|own| own.len() <= WIDTH);
        tactic.tick(200 + around.map_or(0, |own| 3 * own.len() * own.len()))?;
        Go::Ok(around.map(|own| own.iter().array_combinations().filter(|[a, b]| !neighbours[**a].contains(b)).count()))
    };
    let (mut queue, mut is_gone) = (BinaryHeap::new(), vec![false; neighbours.len()]);
    let (mut changed, mut order, mut entries) = ((0..neighbours.len()).collect_vec(), Vec::new(), 0);
    loop {
        for v in changed.drain(..) {
            queue.extend(fill(v, &neighbours)?.map(|fill| Reverse((fill, random.u32(..), v))));
        }
        let Some(Reverse((known, _, v))) = queue.pop() else { break };
        if is_gone[v] || fill(v, &neighbours)?.is_none_or(|now| now > known) {
            continue;
        }
        changed.extend(neighbours[v].drain());
        for &u in &changed {
            neighbours[u].remove(&v);
            neighbours[u].extend(changed.iter().filter(|&&other| other != u));
        }
        (is_gone[v], entries) = (true, entries + (1u64 << changed.len()));
        order.push(v);
    }
    Ok((order.len() == neighbours.len() && entries <= ENTRIES).then_some((order, entries * ENTRY_WORK)))
}
