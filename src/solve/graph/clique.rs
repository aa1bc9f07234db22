//! Heavy cliques: the first bound of every problem on graphs, and the solutions of `qstab`.
//!
//! A clique is an independent set of the complement, so the searches of `stable` find it. Branch and bound ends at once
//! on most graphs. Where it does not, tabu search finds a heavy clique, against which a second run prunes far more.

use super::Conflicts;
use super::orders::rough_weights;
use super::stable::{Walk, branch_and_bound};
use crate::engine::{Go, Tactic};
use checker::instance::Graph;
use checker::number::{self, Ordered, Rational, whole};
use checker::problem::Problem;
use checker::solution::GraphSchedule;
use checker::verify::proof::{Cliques, Covering, Exact, Step};
use checker::verify::{Deadline, Rejection, apply};
use itertools::Itertools;
use num_traits::Zero;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work of a search that other tactics wait for.
pub const QUICK_WORK: u64 = 10_000_000;
/// The fewest greedy cliques that are grown. More follow while they have cost less than a pass over the vertices.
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

/// The heaviest of some cliques that are grown among a vertex and its neighbours before it in `order`, or of the intervals
/// through one point. It takes near-linear time.
pub fn greedy(order: &[usize], graph: &Graph) -> Vec<usize> {
    if let Some(line) = graph.line() {
        let (weights, ranks) = (number::to_integers(graph.weights()).0, line.ranks());
        let events = ranks.iter().enumerate().flat_map(|(v, &(left, right))| [(left, true, v), (right, false, v)]);
        let loads = events.sorted_unstable().scan(num_bigint::BigUint::zero(), |load, (point, starts, v)| {
            *load = if starts { &*load + &weights[v] } else { &*load - &weights[v] };
            Some((load.clone(), starts, Reverse(point)))
        });
        let Some((.., Reverse(point))) = loads.max() else { return Vec::new() };
        return ranks.iter().positions(|&(left, right)| (left..right).contains(&point)).collect();
    }
    let (weights, mut place) = (rough_weights(graph), vec![0; graph.len()]);
    order.iter().zip(0u32..).for_each(|(&v, k)| place[v] = k);
    let earlier = |v: usize| {
        graph.neighbours(v).filter({
            let (own, place) = (place[v], &place);
            move |&u| place[u] < own
        })
    };
    // Floats that are not negative have the order of their bits.
    let load = |v: usize| (earlier(v).fold(weights[v], |sum, u| sum + weights[u]).to_bits(), Reverse(place[v]), v);
    let mut starts: BinaryHeap<_> = (0..graph.len()).map(load).collect();
    let (mut best, mut heaviest, mut steps, mut tried) = (Vec::new(), -1.0, 0, 0);
    while let Some((_, _, start)) = starts.pop().filter(|own| f64::from_bits(own.0) > heaviest) {
        let (mut clique, mut common) = (vec![start], earlier(start).collect_vec());
        common.sort_unstable_by_key(|&v| (weights[v].to_bits(), Reverse(place[v])));
        while let Some(v) = common.pop() {
            steps += common.len() + 1;
            clique.push(v);
            common.retain(|&u| graph.adjacent(v, u));
        }
        let weight = clique.iter().map(|&v| weights[v]).sum();
        if weight > heaviest {
            (best, heaviest) = (clique, weight);
        }
        tried += 1;
        if tried >= GREEDY_STARTS && steps > graph.len() {
            break;
        }
    }
    best
}

/// The two ends of the heaviest edge, which is the heaviest clique of a bipartite graph unless one vertex outweighs it.
pub fn heaviest_edge(graph: &Graph) -> Vec<usize> {
    let weights = number::to_integers(graph.weights()).0;
    graph.edges().max_by_key(|&(u, v)| &weights[u] + &weights[v]).map_or(Vec::new(), |(u, v)| vec![u, v])
}

/// The heaviest clique that a search of `conflicts` within about `budget` work finds, or else the `known` one.
pub fn search(conflicts: &Conflicts, known: &[usize], budget: u64, tactic: &Tactic) -> Go<Vec<usize>> {
    let graph = tactic.graph()?;
    if graph.line().is_some() || conflicts.len() == 0 {
        return Ok(known.to_vec());
    }
    let (all, complement) = (rough_weights(graph), conflicts.complement());
    let (weights, floor) = (conflicts.select(&all), known.iter().map(|&v| all[v]).sum::<f64>());
    let (mut found, is_complete) =
        branch_and_bound(&complement, &weights, floor * HEAVIER, (budget / 2).min(FIRST_TREE_WORK), tactic)?;
    if !is_complete {
        let mut walk = Walk::new(&complement);
        for _ in 0..(budget.min(WALK_WORK) / (WALK_STEPS * conflicts.len()) as u64).max(1) {
            let start = walk.random().usize(..conflicts.len());
            found.push(walk.run(&weights, &[start], WALK_STEPS, tactic)?);
        }
        let floor = found.iter().map(|clique| clique.iter().map(|&v| weights[v]).sum()).fold(floor, f64::max);
        found.extend(branch_and_bound(&complement, &weights, floor * HEAVIER, budget / 2, tactic)?.0);
    }
    let found = found.into_iter().map(|clique| conflicts.lift(clique)).chain([known.to_vec()]);
    Ok(found.max_by_key(|clique| Ordered(weight(clique, graph))).unwrap_or_default())
}

/// The heaviest clique by the checker's search, which suits large sparse graphs, as far as about `budget` work gets.
pub fn search_sparse(mut best: Vec<usize>, budget: u64, tactic: &Tactic) -> Go<Vec<usize>> {
    let (graph, end) = (tactic.graph()?, tactic.work() + budget);
    let go_on = |work| tactic.tick(work as usize).is_ok() && tactic.work() < end;
    loop {
        let step = Step::Cliques(Cliques { bound: Exact(weight(&best, graph)) });
        match apply(&step, Problem::Qstab, tactic.instance().view(), &Deadline::new(&go_on)) {
            Err(Rejection::False(heavier)) => best = maximal(heavier.witness, graph),
            _ => return tactic.tick(0).map(|()| best),
        }
    }
}

/// Grows a clique, which is not empty, until no vertex can join it.
pub fn maximal(mut clique: Vec<usize>, graph: &Graph) -> Vec<usize> {
    for v in graph.neighbours(clique[0]) {
        if clique.iter().all(|&u| graph.adjacent(u, v)) {
            clique.push(v);
        }
    }
    clique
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
