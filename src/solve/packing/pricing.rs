//! Pricing in the branch tree: many different bins of negative reduced cost, under conflicts, cuts and a waste bound.
//!
//! A knapsack table, which ignores conflicts and cuts, guides a depth-first search and bounds it. Each kind may be in only
//! a few of the bins of one round, since columns that overlap little move the program further (da Silva and Schouery).

use crate::engine::branch::{Priced, Prices, Sets};
use crate::engine::covering::Column;
use crate::engine::float::vectorised;
use crate::engine::{Go, Tactic};
use checker::verify::branching::Kinds;
use itertools::Itertools;
use std::cmp::Reverse;

/// Entries of the table, and of one row. Sizes are rounded down to a coarser unit until they fit.
const TABLE: usize = 1 << 24;
const ROW: usize = 1 << 15;
/// A bin improves the program if it is priced above this.
const IMPROVING: f64 = 1.0 + 2e-9;
/// The most bins of one round that hold one kind, and the most in all.
const BINS_PER_KIND: u32 = 3;
const BINS: usize = 150;
/// The nodes of a search that has found a bin already, or need not find one.
const NODES: usize = 3_000;

#[derive(Default)]
pub struct Bins {
    table: Vec<f64>,
}

impl Sets for Bins {
    const HAS_CUTS: bool = true;

    fn enter(&mut self, _: &Kinds, _: &Tactic) -> Go {
        Ok(())
    }

    fn price(&mut self, kinds: &Kinds, prices: &Prices, _: &[&Column], must_tell: bool, tactic: &Tactic) -> Go<Priced> {
        let mut cuts_of = vec![Vec::new(); kinds.count()];
        prices.cuts.iter().enumerate().for_each(|(c, cut)| cut.0.iter().for_each(|&kind| cuts_of[kind].push(c)));
        let is_free = |kind: usize| kinds.conflicts[kind].is_empty() && cuts_of[kind].is_empty();
        let present = (0..kinds.count()).filter(|&kind| kinds.demands[kind] > 0);
        let order = present.sorted_by_key(|&kind| (is_free(kind), Reverse(kinds.sizes[kind]))).collect_vec();
        let unit = kinds.capacity / ROW.min(TABLE / (order.len() + 1)) as u64 + 1;
        let (width, waste) = ((kinds.capacity / unit) as usize + 1, kinds.waste());
        self.table.resize(self.table.len().max((order.len() + 1) * width), 0.0);
        for (room, entry) in self.table[order.len() * width..][..width].iter_mut().enumerate() {
            *entry = if unit > 1 || room as i128 <= waste { 0.0 } else { f64::NEG_INFINITY };
        }
        for (k, &kind) in order.iter().enumerate().rev() {
            let (row, later) = self.table[k * width..].split_at_mut(width);
            row.copy_from_slice(&later[..width]);
            for copies in 1..=kinds.fitting(kind) {
                tactic.tick(width / 2)?;
                let (taken, price) = ((copies * kinds.sizes[kind] / unit) as usize, copies as f64 * prices.kinds[kind]);
                let pairs = row[taken..].iter_mut().zip(later.iter());
                vectorised(
                    #[inline(always)]
                    || pairs.for_each(|(best, &rest)| *best = if rest + price > *best { rest + price } else { *best }),
                );
            }
        }
        let mut search = Search {
            kinds,
            prices,
            table: &self.table,
            width,
            unit,
            waste,
            barred: vec![0; kinds.count()],
            uses: vec![0; kinds.count()],
            counted: vec![0; prices.cuts.len()],
            cuts_of,
            order,
            chosen: Vec::new(),
            found: Vec::new(),
            nodes: 0,
            must_tell,
            tactic,
        };
        search.descend(0, kinds.capacity, 0.0)?;
        let ceiling = self.table[width - 1].max(0.0);
        let ceiling = if must_tell && search.found.is_empty() { ceiling.min(IMPROVING) } else { ceiling };
        Ok(Priced { columns: search.found, ceiling: Some(ceiling) })
    }

    /// Large items decide most, and a pair that is nearly together or nearly apart changes little in one child.
    fn merit(&self, kinds: &Kinds, [a, b]: [usize; 2], fraction: f64) -> f64 {
        (kinds.sizes[a] + kinds.sizes[b]) as f64 * fraction * (1.0 - fraction)
    }
}

struct Search<'a> {
    kinds: &'a Kinds,
    prices: &'a Prices,
    /// Row k bounds the prices of the kinds from `order[k]` on that complete a bin with each room, in `unit`s.
    table: &'a [f64],
    width: usize,
    unit: u64,
    waste: i128,
    order: Vec<usize>,
    /// The cuts that list each kind, as often as they do.
    cuts_of: Vec<Vec<usize>>,
    /// For each kind, the chosen items that conflict with it and the bins found that hold it.
    barred: Vec<u32>,
    uses: Vec<u32>,
    /// The chosen items that each cut counts.
    counted: Vec<u32>,
    chosen: Vec<usize>,
    found: Vec<Column>,
    nodes: usize,
    must_tell: bool,
    tactic: &'a Tactic,
}

impl Search<'_> {
    fn promise(&self, first: usize, room: u64) -> f64 {
        self.table[first * self.width + if self.unit == 1 { room } else { room / self.unit } as usize]
    }

    fn is_over(&self) -> bool {
        let is_tired = self.nodes > NODES && !(self.must_tell && self.found.is_empty());
        is_tired || self.found.len() >= BINS || self.chosen.iter().any(|&kind| self.uses[kind] >= BINS_PER_KIND)
    }

    /// Adds an item, and returns its price less the dual values of the cuts that it completes.
    fn choose(&mut self, kind: usize) -> f64 {
        self.chosen.push(kind);
        self.kinds.conflicts[kind].iter().for_each(|&other| self.barred[other] += 1);
        let mut gain = self.prices.kinds[kind];
        for &c in &self.cuts_of[kind] {
            self.counted[c] += 1;
            gain -= if self.counted[c].is_multiple_of(2) { self.prices.cuts[c].1 } else { 0.0 };
        }
        gain
    }

    fn keep(&mut self, count: usize) {
        for kind in self.chosen.drain(count..) {
            self.kinds.conflicts[kind].iter().for_each(|&other| self.barred[other] -= 1);
            self.cuts_of[kind].iter().for_each(|&c| self.counted[c] -= 1);
        }
    }

    fn descend(&mut self, first: usize, room: u64, total: f64) -> Go {
        self.nodes += 1;
        let (depth, found, mut options) = (self.chosen.len(), self.found.len(), Vec::new());
        let mut next = first;
        while next < self.order.len() && total + self.promise(next, room) > IMPROVING {
            let (kind, size) = (self.order[next], self.kinds.sizes[self.order[next]]);
            next += 1;
            if self.barred[kind] > 0 || self.uses[kind] >= BINS_PER_KIND {
                continue;
            }
            let most = if self.kinds.conflicts[kind].contains(&kind) { 1 } else { self.kinds.demands[kind] };
            let completed = self.cuts_of[kind].iter().filter(|&&c| self.counted[c] % 2 == 1).dedup();
            let before = total - completed.map(|&c| self.prices.cuts[c].1).sum::<f64>();
            for copies in (1..=most).take_while(|copies| copies * size <= room) {
                let promise =
                    before + copies as f64 * self.prices.kinds[kind] + self.promise(next, room - copies * size);
                options.extend((promise > IMPROVING).then_some((promise, next - 1, copies)));
            }
        }
        self.tactic.tick(50 + 8 * (next - first) + 30 * options.len())?;
        options.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (_, k, copies) in options {
            let kind = self.order[k];
            if self.is_over() {
                break;
            }
            if self.uses[kind] < BINS_PER_KIND {
                let gain: f64 = (0..copies).map(|_| self.choose(kind)).sum();
                self.descend(k + 1, room - copies * self.kinds.sizes[kind], total + gain)?;
                self.keep(depth);
            }
        }
        if self.found.len() == found && total > IMPROVING && i128::from(room) <= self.waste {
            let counts = self.chosen.iter().dedup_with_count().map(|(count, &kind)| (kind, count as u32));
            let column = counts.sorted_unstable().collect_vec();
            column.iter().for_each(|&(kind, _)| self.uses[kind] += 1);
            self.found.push(column);
        }
        Ok(())
    }
}
