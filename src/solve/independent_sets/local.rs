//! Local search with penalties on edges, after NuMVC (Cai, Su, Luo and Sattar), for vertices of any weights.
//!
//! The set is always heavier than the best one, and so holds some edges. A step drops one end of such an edge and adds the
//! vertices that bring the least penalty for their weight. Edges that stay inside get a higher penalty, until they give.

use super::kernel::{Kernel, lift, offer};
use crate::engine::float::vectorised;
use crate::engine::{Go, Tactic, weight};
use crate::solve::graph::lists_among;
use checker::number::whole;
use checker::problem::Problem;
use itertools::Itertools;

/// The most vertices among which one to add is chosen. More choose better, and make each step slower.
const WINDOW: usize = 2_048;
/// Once the mean penalty passes this for each vertex, all are cut to so many tenths, so that old ones fade.
const FORGETTING: f64 = 0.5;
const KEPT_TENTHS: u32 = 3;
/// A better set is offered once the search has done this much work for each vertex of the graph since the last.
const OFFER_WORK: u64 = 1_000;
/// The search's share of the CPU falls as its work since the last gain grows past this, where the cliques have their own.
const FADING_WORK: u64 = 200_000_000_000;
/// There it ends after so much work without a gain, unless the bound is within one part in so many of the incumbent. A
/// bound that is further off is seldom met, and the exhaustive search then needs the time.
const TRIAL_WORK: u64 = 50_000_000;
const NEAR_PARTS: u32 = 10;

/// Searches the `members` of the kernel. The others have the set `chosen`.
pub fn start(tactic: &Tactic, kernel: &Kernel, members: Vec<usize>, chosen: Vec<usize>) {
    let (graph, waiting) = (kernel.residual.graph.clone(), kernel.waiting.clone());
    let weights = members.iter().map(|&v| kernel.residual.weights[v]).collect_vec();
    let first = kernel.greedy(&members).into_iter().filter_map(|v| members.binary_search(&v).ok()).collect_vec();
    tactic.spawn(weight::FULL, move |tactic| {
        tactic.finds_only();
        let (mut search, mut gained) = (Search::new(lists_among(&graph, &members), weights), 0);
        first.into_iter().for_each(|v| search.flip(v));
        loop {
            let end = tactic.work() + OFFER_WORK * graph.len() as u64;
            if let Some(best) = search.run(end, tactic)? {
                let set =
                    members.iter().zip(best).filter(|own| own.1).map(|own| own.0).chain(&chosen).copied().collect();
                offer(tactic, lift(&graph, &waiting, set))?;
                gained = tactic.work();
            } else if tactic.problem() == Problem::Qstab {
                let best = tactic.incumbent().unwrap_or_default();
                if tactic.work() - gained > TRIAL_WORK && (tactic.bound() - &best) * whole(NEAR_PARTS) > best {
                    return Ok(());
                }
                tactic.fade_from(weight::LEADING, FADING_WORK, gained, weight::LEAST);
            }
        }
    });
}

struct Search {
    /// Each neighbour of a vertex, with the penalty of their edge.
    lists: Vec<Vec<(u32, u32)>>,
    weights: Vec<u128>,
    is_inside: Vec<bool>,
    /// The penalties of each vertex's edges to the set, and what one unit of those costs for its weight.
    penalties: Vec<u32>,
    rates: Vec<f32>,
    /// Infinite for a vertex that may not be added, and otherwise 0.
    bars: Vec<f32>,
    /// When each vertex last moved, and whether a neighbour has moved since it was added.
    moved: Vec<u64>,
    may_leave: Vec<bool>,
    /// The edges within the set.
    conflicts: Vec<[usize; 2]>,
    weight: u128,
    best_weight: u128,
    /// The vertices that have moved since the best set, as often as they did.
    trail: Vec<usize>,
    steps: u64,
    /// The sum of all penalties at both ends, and the number of ends.
    total: u64,
    ends: u64,
    random: fastrand::Rng,
}

impl Search {
    fn new(lists: Vec<Vec<u32>>, weights: Vec<u128>) -> Self {
        let (count, ends) = (lists.len(), lists.iter().map(|list| list.len() as u64).sum());
        let lightest = weights.iter().min().map_or(1.0, |&weight| weight as f64);
        Self {
            lists: lists.into_iter().map(|list| list.into_iter().map(|u| (u, 1)).collect()).collect(),
            rates: weights.iter().map(|&weight| (lightest / weight as f64) as f32).collect(),
            weights,
            is_inside: vec![false; count],
            penalties: vec![0; count],
            bars: vec![0.0; count],
            moved: vec![0; count],
            may_leave: vec![true; count],
            conflicts: Vec::new(),
            weight: 0,
            best_weight: 0,
            trail: Vec::new(),
            steps: 0,
            total: ends,
            ends,
            random: fastrand::Rng::with_seed(1),
        }
    }

    fn flip(&mut self, v: usize) {
        self.is_inside[v] ^= true;
        self.moved[v] = self.steps;
        self.trail.push(v);
        if self.is_inside[v] {
            (self.weight, self.bars[v], self.may_leave[v]) = (self.weight + self.weights[v], f32::INFINITY, false);
            for &(u, penalty) in &self.lists[v] {
                self.penalties[u as usize] += penalty;
                if self.is_inside[u as usize] {
                    self.may_leave[u as usize] = true;
                    self.conflicts.push([u as usize, v]);
                }
            }
        } else {
            self.weight -= self.weights[v];
            for &(u, penalty) in &self.lists[v] {
                self.penalties[u as usize] -= penalty;
                self.may_leave[u as usize] = true;
            }
            self.conflicts.retain(|edge| !edge.contains(&v));
        }
    }

    /// The vertex to add: of the cheapest in a window, the one that has rested longest.
    fn cheapest(&mut self) -> Option<usize> {
        let first = self.random.usize(..=self.lists.len().saturating_sub(WINDOW));
        let window = first..self.lists.len().min(first + WINDOW);
        let (penalties, rates, bars) =
            (&self.penalties[window.clone()], &self.rates[window.clone()], &self.bars[window]);
        // Floats that are not negative have the order of their bits.
        let costs = || {
            let all = penalties.iter().zip(rates).zip(bars);
            all.map(|((&penalty, rate), bar)| (penalty as i32 as f32 * rate + bar).to_bits() as i32)
        };
        let least = vectorised(
            #[inline(always)]
            || costs().min(),
        )?;
        let ties = costs().positions(|cost| cost == least).map(|k| first + k);
        ties.min_by_key(|&v| self.moved[v]).filter(|&v| self.bars[v] == 0.0)
    }

    fn raise_penalties(&mut self) {
        for &[u, v] in &self.conflicts {
            for (end, other) in [(u, v), (v, u)] {
                let place = self.lists[end].partition_point(|own| (own.0 as usize) < other);
                self.lists[end][place].1 += 1;
                self.penalties[end] += 1;
                self.total += 1;
            }
        }
        if self.total as f64 > FORGETTING * self.lists.len().min(WINDOW) as f64 * self.ends as f64 + self.ends as f64 {
            self.lists.iter_mut().flatten().for_each(|own| own.1 = own.1 * KEPT_TENTHS / 10 + 1);
            self.total = self.lists.iter().flatten().map(|own| u64::from(own.1)).sum();
            let inside = |list: &Vec<(u32, u32)>| {
                list.iter().filter(|own| self.is_inside[own.0 as usize]).map(|own| own.1).sum()
            };
            self.penalties = self.lists.iter().map(inside).collect();
        }
    }

    /// Takes steps until the tactic's work reaches `end`. Returns the marks of the best set, if that is new.
    fn run(&mut self, end: u64, tactic: &Tactic) -> Go<Option<Vec<bool>>> {
        let (before, mut dropped) = (self.best_weight, None);
        self.trail.clear();
        while tactic.work() < end {
            self.steps += 1;
            if self.conflicts.is_empty() && self.weight > self.best_weight {
                self.best_weight = self.weight;
                self.trail.clear();
            }
            let added = (self.weight <= self.best_weight).then(|| self.cheapest()).flatten();
            dropped.take().into_iter().for_each(|v: usize| self.bars[v] = 0.0);
            let moved = added.or_else(|| {
                self.raise_penalties();
                let gain = |v: usize| {
                    (self.may_leave[v], (self.penalties[v] as f32 * self.rates[v]).to_bits(), !self.moved[v])
                };
                dropped = self.random.choice(&self.conflicts)?.iter().copied().max_by_key(|&v| gain(v));
                dropped
            });
            moved.into_iter().for_each(|v| self.flip(v));
            tactic.tick(50 + self.lists.len().min(WINDOW) / 2 + moved.map_or(0, |v| 2 * self.lists[v].len()))?;
        }
        dropped.into_iter().for_each(|v| self.bars[v] = 0.0);
        Ok((self.best_weight > before).then(|| {
            let mut best = self.is_inside.clone();
            self.trail.iter().for_each(|&v| best[v] ^= true);
            best
        }))
    }
}
