//! Branch and bound over the merge recursion, in floats: is there a tree of a given shape that beats a target?
//!
//! As in Huffman coding, some best tree has the least demanding items as siblings, so only their number is open, and it
//! can be taken to be prime. A shape fixes the splits near the root, which leaves few possible periods. An item's cost is
//! the least that it can take under those periods: of the slots for MAX, and of AVE plus slots for AVE, which is a
//! Lagrangian bound. A tree's costs have a fixed budget, and a merge that exceeds it is pruned.

use crate::engine::float::float;
use crate::engine::{Go, Tactic};
use crate::primes;
use checker::instance::Shares;
use checker::solution::Measure;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The costs may exceed all the slots by this factor, so that rounding does not prune a tree that fills them.
const FULL: f64 = 1.0 + 1e-9;
/// Smaller shares are raised to this, so that their squares stay above 0.
const LEAST_SHARE: f64 = 1e-150;
/// Longer periods are all taken to be possible. Rounding them would prune little, and lengthen every shape.
const LONGEST: usize = 256;
/// A tree must beat the target by this factor. Closer calls are left to exact arithmetic.
const MARGIN: f64 = 1.0 - 1e-11;
/// Hashes of failed states that are remembered, in about 150 MB. A state that is forgotten is searched again.
const FAILURES: usize = 8_000_000;

/// The periods up to [`LONGEST`] that a node can have, in increasing order.
pub type Shape = Vec<u16>;

#[derive(Clone, Copy)]
struct Item {
    /// Grows with demand: the squared share for AVE, and minus the longest period allowed for MAX.
    key: f64,
    cost: f64,
}

/// The total cost after a merge, its size, and the item that it makes.
type Merge = (f64, usize, Item);

pub struct Merging {
    measure: Measure,
    /// In increasing order.
    shares: Vec<f64>,
    primes: Vec<usize>,
    target: f64,
    /// For each whole number up to [`LONGEST`], the nearest possible periods at or below it and above it.
    around: Vec<(f64, f64)>,
    failed: FxHashSet<u64>,
    /// Buffers for the states and the options of each depth.
    spare: Vec<(Vec<Item>, Vec<Merge>)>,
    deadline: u64,
}

impl Merging {
    pub fn new(shares: &Shares, measure: Measure) -> Self {
        let count = shares.len();
        Self {
            measure,
            shares: (0..count)
                .map(|client| float(&shares.share(client)).max(LEAST_SHARE))
                .sorted_by(f64::total_cmp)
                .collect(),
            primes: primes::up_to(count),
            target: 1.0,
            around: vec![(0.0, 0.0); LONGEST],
            failed: FxHashSet::default(),
            spare: Vec::new(),
            deadline: 0,
        }
    }

    fn budget(&self) -> f64 {
        if self.measure == Measure::Max { FULL } else { self.target + 1.0 }
    }

    #[inline]
    fn item(&self, key: f64) -> Item {
        let ideal = if self.measure == Measure::Max { -key } else { key.sqrt().recip() };
        let (below, above) = self.around.get(ideal as usize).copied().unwrap_or((ideal, ideal));
        let cost = match self.measure {
            Measure::Max => below.recip(),
            Measure::Ave => (key * below + below.recip()).min(key * above + above.recip()),
        };
        Item { key, cost }
    }

    /// The clients under a shape and a target.
    fn start(&mut self, shape: &Shape, target: f64) -> Vec<Item> {
        self.target = target * MARGIN;
        for (below, above) in [0].iter().chain(shape).map(|&period| usize::from(period)).tuple_windows() {
            self.around[below..above].fill((below as f64, above as f64));
        }
        let key =
            |share: f64| if self.measure == Measure::Max { -(self.target / share).floor() } else { share * share };
        self.shares.iter().map(|&share| self.item(key(share))).collect()
    }

    /// The shapes for splits below a period that might beat `target`, those with most slack first.
    pub fn shapes(&mut self, split_below: usize, target: f64, tactic: &Tactic) -> Go<Vec<Shape>> {
        let mut found = BTreeSet::new();
        // Undecided periods in falling order, decided ones, leaves to spare, and the last period with its degree.
        let mut pending = vec![(vec![1usize], Vec::new(), self.shares.len() - 1, (0, 0))];
        while let Some((mut open, mut decided, spare, last)) = pending.pop() {
            tactic.tick(2_000 + 20 * self.shares.len())?;
            let mut is_possible = [false; LONGEST + 1];
            open.iter()
                .dedup()
                .flat_map(|&period| (period..LONGEST).step_by(period))
                .chain(decided.iter().copied())
                .for_each(|q| is_possible[q] = true);
            let shape: Shape =
                is_possible.iter().positions(|&possible| possible).chain([LONGEST]).map(|q| q as u16).collect();
            let cost: f64 = self.start(&shape, target).iter().map(|item| item.cost).sum();
            match open.pop().filter(|&period| period < split_below) {
                _ if cost > self.budget() => {}
                None => _ = found.insert((cost.to_bits(), shape)),
                Some(period) => {
                    decided.push(period);
                    for &degree in [1]
                        .iter()
                        .chain(&self.primes)
                        .filter(|&&degree| degree <= spare + 1 && (period, degree) >= last)
                    {
                        let children = std::iter::repeat_n(period * degree, if degree > 1 { degree } else { 0 });
                        let open = open.iter().copied().chain(children).sorted_by(|a, b| b.cmp(a)).collect();
                        pending.push((open, decided.clone(), spare + 1 - degree, (period, degree)));
                    }
                }
            }
        }
        Ok(found.into_iter().map(|(_, shape)| shape).collect())
    }

    /// The sizes of the merges of a tree that beats `target`, if one is found within `budget` work.
    pub fn find(&mut self, shape: &Shape, target: f64, budget: u64, tactic: &Tactic) -> Go<Option<Vec<usize>>> {
        self.deadline = tactic.work().saturating_add(budget);
        self.failed = FxHashSet::default();
        let state = self.start(shape, target);
        let cost = state.iter().map(|item| item.cost).sum();
        tactic.tick(1_000)?;
        let sizes = if cost <= self.budget() { self.descend(&state, cost, tactic)? } else { None };
        Ok(sizes.map(|sizes| sizes.into_iter().rev().collect()))
    }

    fn descend(&mut self, state: &[Item], cost: f64, tactic: &Tactic) -> Go<Option<Vec<usize>>> {
        if let [root] = state {
            return Ok((root.key < if self.measure == Measure::Max { -0.5 } else { self.target }).then(Vec::new));
        }
        tactic.tick(100)?;
        let (mut next, mut options) = self.spare.pop().unwrap_or_default();
        let (mut keys, mut rest, mut taken) = (0.0, cost, 0);
        for &size in self.primes.iter().take_while(|&&size| size <= state.len()) {
            state[taken..size].iter().for_each(|item| (keys, rest) = (keys + item.key, rest - item.cost));
            taken = size;
            let merged = self.item(if self.measure == Measure::Max {
                (state[size - 1].key / size as f64).ceil()
            } else {
                keys * size as f64
            });
            if rest + merged.cost <= self.budget() {
                options.push((rest + merged.cost, size, merged));
            }
        }
        if !options.is_empty() && !self.is_new(state) {
            options.clear();
        }
        // The merge that adds least per item that it removes comes last, and is tried first.
        options
            .sort_unstable_by(|a, b| ((b.0 - cost) / (b.1 - 1) as f64).total_cmp(&((a.0 - cost) / (a.1 - 1) as f64)));
        while let Some((cost, size, merged)) = options.pop() {
            if tactic.work() >= self.deadline {
                continue;
            }
            next.clear();
            next.extend_from_slice(&state[size..]);
            next.insert(next.partition_point(|item| item.key < merged.key), merged);
            if let Some(mut sizes) = self.descend(&next, cost, tactic)? {
                sizes.push(size);
                return Ok(Some(sizes));
            }
        }
        self.spare.push((next, options));
        Ok(None)
    }

    /// Whether the state has not been met before. States repeat for MAX, and for AVE only among equal items.
    fn is_new(&mut self, state: &[Item]) -> bool {
        if self.measure == Measure::Ave && state[0].key != state[1].key {
            return true;
        }
        if self.failed.len() >= FAILURES {
            self.failed.clear();
        }
        let mix =
            |hash: u64, item: &Item| (hash ^ item.key.to_bits()).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23);
        self.failed.insert(state.iter().fold(0, mix))
    }
}
