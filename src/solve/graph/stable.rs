//! The solver's searches for heavy independent sets, in floats: tabu search, and branch and bound within a budget.
//!
//! The tabu search has one move, which pushes a vertex in and evicts its neighbours. It so adds, swaps and escapes from a
//! local optimum alike. The branch and bound prunes by weighted clique covers: a set has at most one vertex in each clique,
//! so if cheap cliques cover some vertices, a heavier set must hold one of the others.

use super::Conflicts;
use crate::engine::float::vectorised;
use crate::engine::{Go, Tactic};
use checker::bits::{Bits, Words};
use checker::with_words;
use itertools::Itertools;

/// The shortest that an evicted vertex stays out. Less lets the walk undo its moves.
const SHORTEST_TENURE: usize = 3;
/// How many times in 256 a walk that cannot gain takes a random vertex. More leaves good regions too soon.
const RANDOM_MOVES: u8 = 4;
/// Below one edge in so many pairs, lists of neighbours are quicker than rows.
const SPARSE: usize = 10;
/// Gains are scanned in runs of this many, which the compiler turns into vector instructions.
const LANES: usize = 32;
/// Weights get less than this added at random, which breaks ties differently on each run.
const NOISE: i32 = 4;
/// The next set must be heavier by this factor, so that rounding does not report one weight again and again.
const HEAVIER: f64 = 1.0 + 1e-12;
/// Weights are scaled so that the heaviest is this, and their sums then stay far from `BARRED`.
const UNIT: f64 = (1 << 20) as f64;
/// Taken off the gain of a vertex that may not enter.
const BARRED: i32 = 1 << 30;
/// The longest that a vertex stays out. More keeps good vertices away for too long.
const TENURE: usize = 16;
/// The most vertices for which neighbours are also kept as rows of masks, which dense graphs update faster.
const MASKED: usize = 2_000;

/// A walk that forces in the vertex with the best gain and evicts its neighbours, which then stay out for a while.
pub struct Walk<'a> {
    conflicts: &'a Conflicts,
    neighbours: Neighbours,
    random: fastrand::Rng,
}

enum Neighbours {
    Lists(Vec<Vec<u32>>),
    /// -1 for a neighbour and 0 otherwise.
    Masks(Vec<Vec<i8>>),
    Rows,
}

impl<'a> Walk<'a> {
    pub fn new(conflicts: &'a Conflicts) -> Self {
        let (count, ends) = (conflicts.len(), conflicts.rows.iter().map(Bits::len).sum::<usize>());
        let neighbours = match (ends * SPARSE < count * count, count <= MASKED) {
            (true, _) => Neighbours::Lists(conflicts.lists()),
            (false, true) => Neighbours::Masks(
                conflicts.rows.iter().map(|row| (0..count).map(|u| -i8::from(row.contains(u))).collect()).collect(),
            ),
            (false, false) => Neighbours::Rows,
        };
        Self { conflicts, neighbours, random: fastrand::Rng::with_seed(1) }
    }

    pub fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.random
    }

    #[inline(always)]
    fn spread(&self, v: usize, change: i32, gains: &mut [i32]) {
        match &self.neighbours {
            Neighbours::Lists(lists) => lists[v].iter().for_each(|&u| gains[u as usize] += change),
            Neighbours::Masks(masks) => {
                gains.iter_mut().zip(&masks[v]).for_each(|(gain, &mask)| *gain += change & i32::from(mask))
            }
            Neighbours::Rows => self.conflicts.rows[v].iter().for_each(|u| gains[u] += change),
        }
    }

    /// The heaviest set met within so many steps from `start`, which is independent.
    pub fn run(&mut self, weights: &[f64], start: &[usize], steps: usize, tactic: &Tactic) -> Go<Vec<usize>> {
        let count = weights.len();
        let per_step = 40 + count / if matches!(self.neighbours, Neighbours::Rows) { 1 } else { 4 };
        tactic.tick(4 * count + (steps + start.len()) * per_step)?;
        let scale = UNIT / weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let scale = scale.min(f64::from(BARRED / 2) / weights.iter().sum::<f64>());
        let weights = weights
            .iter()
            .map(|&weight| if weight > 0.0 { (weight * scale) as i32 + self.random.i32(1..NOISE) } else { 0 })
            .collect_vec();
        Ok(vectorised(
            #[inline(always)]
            || self.walk(&weights, start, steps),
        ))
    }

    #[inline(always)]
    fn walk(&mut self, weights: &[i32], start: &[usize], steps: usize) -> Vec<usize> {
        let mut gains = weights.iter().map(|&weight| if weight > 0 { weight } else { -BARRED }).collect_vec();
        let mut members = start.iter().copied().filter(|&v| weights[v] > 0).collect_vec();
        for &v in &members {
            gains[v] -= BARRED;
            self.spread(v, -weights[v], &mut gains);
        }
        let mut weight: i32 = members.iter().map(|&v| weights[v]).sum();
        let (mut best, mut best_weight) = (members.clone(), weight);
        let mut returning: [Vec<usize>; TENURE] = Default::default();
        for step in 0..steps {
            returning[step % TENURE].drain(..).for_each(|v| gains[v] += BARRED);
            let top = gains.iter().copied().max().unwrap_or(-BARRED);
            let Some(chunk) =
                gains.chunks(LANES).position(|chunk| chunk.iter().fold(false, |any, &gain| any | (gain == top)))
            else {
                break;
            };
            let mut v = LANES * chunk + gains[LANES * chunk..].iter().position(|&gain| gain == top).unwrap_or(0);
            if top <= 0 && self.random.u8(..) < RANDOM_MOVES {
                v = self.random.usize(..gains.len());
            }
            if gains[v] < -BARRED / 2 - NOISE * gains.len() as i32 {
                continue;
            }
            weight += gains[v];
            let mut k = 0;
            while let Some(&u) = members.get(k) {
                if self.conflicts.rows[v].contains(u) {
                    members.swap_remove(k);
                    self.spread(u, weights[u], &mut gains);
                    returning[(step + self.random.usize(SHORTEST_TENURE..TENURE)) % TENURE].push(u);
                } else {
                    k += 1;
                }
            }
            members.push(v);
            gains[v] -= BARRED;
            self.spread(v, -weights[v], &mut gains);
            if weight > best_weight {
                best_weight = weight;
                best.clone_from(&members);
            }
        }
        best
    }
}

/// Ever heavier independent sets above `floor`, and whether the search ended within `budget` work.
pub fn branch_and_bound(
    conflicts: &Conflicts,
    weights: &[f64],
    floor: f64,
    budget: u64,
    tactic: &Tactic,
) -> Go<(Vec<Vec<usize>>, bool)> {
    let priced = conflicts.set((0..weights.len()).filter(|&v| weights[v] > 0.0));
    let key = |v: usize| weights[v] * (1 + conflicts.rows[v].shared(&priced)) as f64;
    let order = priced.iter().map(|v| (key(v), v)).sorted_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, v)| v).collect_vec();
    let count = order.len();
    let mut place = vec![None; weights.len()];
    order.iter().enumerate().for_each(|(k, &v)| place[v] = Some(k));
    with_words!(count, W => {
        let mut tree = Tree::<W> {
            rows: order.iter().map(|&v| Bits::of(count, conflicts.rows[v].iter().filter_map(|u| place[u]))).collect(),
            weights: order.iter().map(|&v| weights[v]).collect(),
            residual: vec![0.0; count],
            chosen: Vec::new(),
            found: Vec::new(),
            floor,
            deadline: tactic.work().saturating_add(budget),
            tactic,
        };
        let is_complete = tree.descend(Bits::of(count, 0..count), 0.0)?;
        Ok((tree.found.iter().map(|set| set.iter().map(|&k| order[k]).collect()).collect(), is_complete))
    })
}

struct Tree<'a, W> {
    rows: Vec<Bits<W>>,
    weights: Vec<f64>,
    residual: Vec<f64>,
    chosen: Vec<usize>,
    found: Vec<Vec<usize>>,
    floor: f64,
    deadline: u64,
    tactic: &'a Tactic,
}

impl<W: Words> Tree<'_, W> {
    /// False if the budget ran out.
    fn descend(&mut self, mut open: Bits<W>, weight: f64) -> Go<bool> {
        if open.is_empty() && weight > self.floor {
            self.floor = weight * HEAVIER;
            self.found.push(self.chosen.clone());
        }
        let mut needed = self.outside_cliques(&open, self.floor - weight)?;
        while let Some(v) = needed.last() {
            needed.remove(v);
            open.remove(v);
            self.chosen.push(v);
            if self.tactic.work() > self.deadline
                || !self.descend(open.without(&self.rows[v]), weight + self.weights[v])?
            {
                return Ok(false);
            }
            self.chosen.pop();
        }
        Ok(true)
    }

    /// Spends `slack` on cliques, each of which pays for its lightest vertex, and returns the vertices left unpaid.
    fn outside_cliques(&mut self, open: &Bits<W>, mut slack: f64) -> Go<Bits<W>> {
        let (mut unpaid, mut steps) = (open.clone(), 3);
        open.iter().for_each(|v| self.residual[v] = self.weights[v]);
        while let Some(lightest) = unpaid.first().filter(|_| slack > 0.0) {
            let payment = self.residual[lightest].min(slack);
            slack -= payment;
            let mut clique = unpaid.clone();
            while let Some(v) = clique.first() {
                clique.intersect(&self.rows[v]);
                self.residual[v] -= payment;
                if self.residual[v] <= 0.0 {
                    unpaid.remove(v);
                }
                steps += 1;
            }
        }
        self.tactic.tick(steps * (6 + self.weights.len() / 128)).map(|()| unpaid)
    }
}
