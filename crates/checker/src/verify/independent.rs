//! The checker's own exhaustive search for a heavy independent set.
//!
//! An independent set has at most one vertex in each clique. So if cliques with amounts that sum to at most a floor
//! cover the weights of some vertices, any heavier set holds one of the others, and the search branches on those.
//! Bounds use weights rounded up to machine integers; every set that is found is weighed exactly.

use super::rejection::{Checked, Rejection, ensure};
use super::{Deadline, cliques};
use crate::bits::{Bits, Words};
use crate::{limits, with_words};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Bytes of remembered subproblems.
const MEMORY: usize = 256 << 20;
/// A graph with a smaller average degree tends to fall apart as vertices are removed.
const SPARSE_DEGREE: usize = 10;

/// What the sets avoid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Avoid {
    /// They are independent sets.
    Edges,
    /// They are cliques.
    NonEdges,
}

/// The vertices of a set whose weights sum to more than `limit`, if there is one. The vertices are distinct.
pub fn heavier_than<N: Iterator<Item = usize>>(
    neighbours: impl Fn(usize) -> N,
    avoid: Avoid,
    weights: &[(usize, BigUint)],
    limit: &BigUint,
    deadline: &Deadline,
) -> Checked<Option<Vec<usize>>> {
    if let Some((v, _)) = weights.iter().find(|(_, weight)| weight > limit) {
        return Ok(Some(vec![*v]));
    }
    let support = weights.iter().filter(|(_, weight)| !weight.is_zero()).collect_vec();
    let too_many =
        || Rejection::TooLarge(format!("{} vertices: the limit is {}", support.len(), limits::SEARCHED_VERTICES));
    ensure!(support.len() <= limits::SEARCHED_VERTICES, too_many());
    let (count, place) = (support.len(), support.iter().map(|entry| entry.0).zip(0..).collect::<FxHashMap<_, usize>>());
    let row = |&&(v, _): &&(usize, BigUint)| {
        deadline.spend(20 + count)?;
        Ok(Bits::of(count, neighbours(v).filter_map(|u| place.get(&u).copied())))
    };
    let mut rows: Vec<Bits> = support.iter().map(row).collect::<Checked<_>>()?;
    let vertices = |set: Vec<usize>| set.iter().map(|&k| support[k].0).sorted().collect();
    if avoid == Avoid::NonEdges {
        let is_sparse = count * count <= rows.iter().map(Bits::len).sum::<usize>() + SPARSE_DEGREE * count;
        if let Ok(weight) = support.iter().map(|entry| &entry.1).all_equal_value()
            && !is_sparse
        {
            let floor = (limit / weight).to_usize().unwrap_or(usize::MAX);
            return Ok(cliques::larger_than(&rows, floor, deadline)?.map(vertices));
        }
        let all = Bits::of(count, 0..count);
        for (k, row) in rows.iter_mut().enumerate() {
            *row = all.without(row);
            row.remove(k);
        }
    }
    let weights = support.iter().map(|entry| &entry.1).collect_vec();
    Ok(with_words!(count, W => Search::<W>::run(rows, &weights, limit, deadline))?.map(vertices))
}

#[derive(Clone, Default)]
struct Found {
    weight: BigUint,
    members: Vec<usize>,
}

struct Search<'a, W> {
    neighbours: Vec<Bits<W>>,
    exact: Vec<&'a BigUint>,
    /// The weights in units of `2^shift`, rounded up. Floors are in the same unit.
    rough: Vec<i64>,
    shift: u64,
    is_sparse: bool,
    /// The floor at which a connected subproblem was searched, and what was found.
    known: FxHashMap<Bits<W>, (i64, Option<Found>)>,
    remembered: usize,
    uncovered: Vec<i64>,
    clique: Vec<usize>,
    deadline: &'a Deadline<'a>,
}

impl<'a, W: Words> Search<'a, W> {
    fn run(
        rows: Vec<Bits>,
        weights: &[&'a BigUint],
        limit: &BigUint,
        deadline: &'a Deadline,
    ) -> Checked<Option<Vec<usize>>> {
        let count = weights.len();
        let shift = limit.bits().saturating_sub(44);
        let round_up = |x: &BigUint| (((x - 1u8) >> shift) + 1u8).to_i64().unwrap_or(i64::MAX);
        // The cover starts with light vertices of few neighbours, which leaves few and small branches.
        let order = (0..count).sorted_by_cached_key(|&k| weights[k] * (rows[k].len() + 1)).collect_vec();
        let mut place = vec![0; count];
        order.iter().enumerate().for_each(|(new, &k)| place[k] = new);
        let mut search = Self {
            neighbours: order.iter().map(|&k| Bits::of(count, rows[k].iter().map(|u| place[u]))).collect(),
            exact: order.iter().map(|&k| weights[k]).collect(),
            rough: order.iter().map(|&k| round_up(weights[k])).collect(),
            shift,
            is_sparse: rows.into_iter().map(|row| row.len()).sum::<usize>() <= SPARSE_DEGREE * count,
            known: FxHashMap::default(),
            remembered: 0,
            uncovered: vec![0; count],
            clique: Vec::new(),
            deadline,
        };
        // A claim that is far off is refuted at once, without looking for the heaviest set.
        let found = match search.greedy() {
            found if found.weight > *limit => Some(found),
            _ => search.heaviest(Bits::of(count, 0..count), search.round_down(limit))?,
        };
        Ok(found.filter(|found| found.weight > *limit).map(|found| found.members.iter().map(|&k| order[k]).collect()))
    }

    fn greedy(&self) -> Found {
        let (mut open, mut found) = (Bits::<W>::of(self.exact.len(), 0..self.exact.len()), Found::default());
        while let Some(v) = open.last() {
            open.remove(v);
            open.subtract(&self.neighbours[v]);
            found.weight += self.exact[v];
            found.members.push(v);
        }
        found
    }

    fn round_down(&self, weight: &BigUint) -> i64 {
        (weight >> self.shift).to_i64().unwrap_or(i64::MAX)
    }

    /// Perhaps an independent subset of `open`. No other weighs more than both it and `floor`.
    fn heaviest(&mut self, open: Bits<W>, floor: i64) -> Checked<Option<Found>> {
        let mut branches = self.branches(&open, floor)?;
        if branches.is_empty() {
            return Ok((floor < 0).then(Found::default));
        }
        if !self.is_sparse {
            return self.branch(open, std::iter::from_fn(|| branches.last().inspect(|&v| branches.remove(v))), floor);
        }
        let mut parts = self.components(open);
        let largest = parts.swap_remove(parts.iter().position_max_by_key(|part| part.len()).unwrap_or(0));
        let mut others = Found::default();
        for part in parts {
            let found = self.connected(part, -1)?.unwrap_or_default();
            others.weight += found.weight;
            others.members.extend(found.members);
        }
        let taken: i64 = others.members.iter().map(|&v| self.rough[v]).sum();
        Ok(self.connected(largest, floor - taken)?.map(|found| {
            others.members.extend(found.members);
            Found { weight: others.weight + found.weight, members: others.members }
        }))
    }

    /// [`Self::heaviest`] of a connected set in a sparse graph: with its busiest vertex, or without.
    fn connected(&mut self, mut open: Bits<W>, floor: i64) -> Checked<Option<Found>> {
        if let Some((searched, found)) = self.known.get(&open)
            && *searched <= floor.max(-1)
        {
            return Ok(found.clone());
        }
        let key = open.clone();
        let pivot = open.iter().min_by_key(|&v| Reverse((self.neighbours[v].shared(&open), v))).unwrap_or(0);
        let with = self.branch(open.clone(), [pivot], floor)?;
        open.remove(pivot);
        let raised = with.as_ref().map_or(floor, |found| floor.max(self.round_down(&found.weight)));
        let best = with.into_iter().chain(self.heaviest(open, raised)?).max_by(|a, b| a.weight.cmp(&b.weight));
        self.remembered += 200
            + self.rough.len() / 4
            + best.as_ref().map_or(0, |found| 8 * found.members.len() + self.shift as usize / 8);
        if self.remembered > MEMORY {
            self.known.clear();
            self.remembered = 0;
        }
        self.known.insert(key, (floor, best.clone()));
        Ok(best)
    }

    /// [`Self::heaviest`] among the subsets of `open` that hold one of `vertices`.
    fn branch(
        &mut self,
        mut open: Bits<W>,
        vertices: impl IntoIterator<Item = usize>,
        mut floor: i64,
    ) -> Checked<Option<Found>> {
        let mut best: Option<Found> = None;
        for v in vertices {
            open.remove(v);
            if let Some(mut found) = self.heaviest(open.without(&self.neighbours[v]), floor - self.rough[v])? {
                found.weight += self.exact[v];
                found.members.push(v);
                if best.as_ref().is_none_or(|best| found.weight > best.weight) {
                    floor = floor.max(self.round_down(&found.weight));
                    best = Some(found);
                }
            }
        }
        Ok(best)
    }

    /// The vertices that remain once cliques with amounts of at most `budget` in all have covered the others.
    fn branches(&mut self, open: &Bits<W>, mut budget: i64) -> Checked<Bits<W>> {
        let mut left = open.clone();
        let mut work = 20;
        open.iter().for_each(|v| self.uncovered[v] = self.rough[v]);
        while let Some(first) = left.first().filter(|_| budget > 0) {
            let amount = self.uncovered[first].min(budget);
            let mut common = left.and(&self.neighbours[first]);
            self.clique.clear();
            self.clique.push(first);
            while let Some(v) = common.first() {
                self.clique.push(v);
                common.intersect(&self.neighbours[v]);
            }
            for &v in &self.clique {
                self.uncovered[v] -= amount;
                if self.uncovered[v] <= 0 {
                    left.remove(v);
                }
            }
            budget -= amount;
            work += self.clique.len() * (6 + self.rough.len() / 128);
        }
        self.deadline.spend(work)?;
        Ok(left)
    }

    fn components(&self, mut open: Bits<W>) -> Vec<Bits<W>> {
        let mut parts = Vec::new();
        while let Some(seed) = open.first() {
            let before = open.clone();
            let mut frontier = Bits::<W>::of(self.rough.len(), [seed]);
            while let Some(v) = frontier.first() {
                open.remove(v);
                frontier.unite(&self.neighbours[v]);
                frontier.intersect(&open);
            }
            parts.push(before.without(&open));
        }
        parts
    }
}
