//! Heavy cliques: the first bound of every problem on graphs, and the solutions of `qstab`.
//!
//! A clique is an independent set of the complement, so the searches of `stable` find it. Branch and bound ends at once
//! on most graphs. Where it does not, tabu search finds a heavy clique, against which a second run prunes far more.

use super::Conflicts;
use super::stable::{Walk, branch_and_bound};
use crate::engine::float::relative;
use crate::engine::{Go, Tactic};
use checker::instance::Graph;
use checker::number::{self, Ordered, Rational, whole};
use checker::problem::Problem;
use checker::solution::GraphSchedule;
use checker::verify::proof::{Covering, Exact, Step};
use itertools::Itertools;
use num_traits::Zero;
use std::cmp::Reverse;

/// The work of a search that other tactics wait for.
pub const QUICK_WORK: u64 = 10_000_000;
/// Greedy cliques that are grown. Each costs a pass over the vertices, within the cheap bounds.
const GREEDY_STARTS: usize = 30;
/// The most work of the first branch and bound, which has only a greedy clique to prune with, and of the tabu walks.
const FIRST_TREE_WORK: u64 = 10_000_000;
const WALK_WORK: u64 = 200_000_000;
/// Steps of one walk. Short walks from many starts cover more of the graph than a long one.
const WALK_STEPS: usize = 500;
/// A clique must be heavier by this factor to be sought in floats. Closer ones are left to the checker.
const HEAVIER: f64 = 1.0 + 1e-9;

pub fn weight(clique: &[usize], graph: &Graph) -> Rational {
    number::sum(clique.iter().map(|&v| &graph.weights()[v]))
}

/// The heaviest of some cliques grown from promising vertices, or of the intervals through one point.
pub fn greedy(conflicts: &Conflicts, graph: &Graph) -> Vec<usize> {
    if let Some(intervals) = graph.intervals().filter(|intervals| intervals.circle().is_none()) {
        let (weights, ranks) = (number::to_integers(graph.weights()).0, intervals.ranks());
        let events =
            ranks.iter().enumerate().flat_map(|(v, &(left, right))| [(left, true, v), (right, false, v)]).sorted();
        let loads = events.scan(num_bigint::BigUint::zero(), |load, (point, starts, v)| {
            *load = if starts { &*load + &weights[v] } else { &*load - &weights[v] };
            Some((load.clone(), starts, Reverse(point)))
        });
        let Some((.., Reverse(point))) = loads.max() else { return Vec::new() };
        return ranks.iter().positions(|&(left, right)| (left..right).contains(&point)).collect();
    }
    let weights = relative(graph.weights()).0;
    let promise = (0..graph.len()).map(|v| weights[v] * (1 + conflicts.rows[v].len()) as f64).collect_vec();
    let order = (0..graph.len())
        .filter(|&v| !graph.weights()[v].is_zero())
        .sorted_by(|&a, &b| promise[b].total_cmp(&promise[a]))
        .collect_vec();
    let grow = |&start: &usize| {
        let (mut clique, mut common) = (vec![start], conflicts.rows[start].clone());
        for &v in &order {
            if common.contains(v) {
                clique.push(v);
                common.intersect(&conflicts.rows[v]);
            }
        }
        clique
    };
    order.iter().take(GREEDY_STARTS).map(grow).max_by_key(|clique| Ordered(weight(clique, graph))).unwrap_or_default()
}

/// The heaviest clique that a search within about `budget` work finds.
pub fn search(conflicts: &Conflicts, graph: &Graph, budget: u64, tactic: &Tactic) -> Go<Vec<usize>> {
    let best = greedy(conflicts, graph);
    if graph.intervals().is_some_and(|intervals| intervals.circle().is_none()) {
        return Ok(best);
    }
    let (weights, complement) = (relative(graph.weights()).0, conflicts.complement());
    let rough = |clique: &[usize]| clique.iter().map(|&v| weights[v]).sum::<f64>();
    let (mut found, is_complete) =
        branch_and_bound(&complement, &weights, rough(&best) * HEAVIER, (budget / 2).min(FIRST_TREE_WORK), tactic)?;
    if !is_complete {
        let mut walk = Walk::new(&complement);
        for _ in 0..(budget.min(WALK_WORK) / (WALK_STEPS * graph.len()) as u64).max(1) {
            let start = walk.random().usize(..graph.len());
            found.push(walk.run(&weights, &[start], WALK_STEPS, tactic)?);
        }
        let floor = found.iter().map(|clique| rough(clique)).fold(rough(&best), f64::max);
        found.extend(branch_and_bound(&complement, &weights, floor * HEAVIER, budget / 2, tactic)?.0);
    }
    Ok(found.into_iter().chain([best]).max_by_key(|clique| Ordered(weight(clique, graph))).unwrap_or_default())
}

/// Puts a clique on the board: as a solution of `qstab`, and as a bound of any other problem.
pub fn report(tactic: &Tactic, clique: &[usize]) -> Go {
    let clique = clique.iter().copied().sorted().collect_vec();
    if tactic.problem() == Problem::Qstab {
        return tactic.offer(GraphSchedule { clique: Some(clique), ..Default::default() }).map(drop);
    }
    if clique.len() < 2 {
        return Ok(());
    }
    tactic.prove(Step::Covering(Covering {
        prices: clique.into_iter().map(|v| (v, Exact(whole(1)))).collect(),
        limit: Exact(whole(1)),
    }))
}

/// Cliques that take more than half of the slots, from those at the left end of an interval, or a greedy one per vertex.
pub fn heavy(conflicts: &Conflicts, graph: &Graph, members: &[usize], tactic: &Tactic) -> Go<Vec<Vec<usize>>> {
    let by_weight = members.iter().copied().sorted_by_key(|&v| Reverse(Ordered(&graph.weights()[v]))).collect_vec();
    let mut cliques = Vec::new();
    for &v in members {
        tactic.tick(50 * members.len())?;
        let starts_before =
            |&u: &usize| graph.intervals().is_some_and(|intervals| intervals.ranks()[u].0 <= intervals.ranks()[v].0);
        let (mut clique, mut common) = (vec![v], conflicts.rows[v].clone());
        for u in by_weight.iter().copied().filter(starts_before).chain(by_weight.iter().copied()) {
            if common.contains(u) {
                clique.push(u);
                common.intersect(&conflicts.rows[u]);
            }
        }
        clique.sort_unstable();
        cliques.push(clique);
    }
    Ok(cliques
        .into_iter()
        .unique()
        .filter(|clique| clique.len() > 2 && weight(clique, graph) * whole(2) > whole(1))
        .collect())
}
