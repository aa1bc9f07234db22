//! The checker's exhaustive search for a bin that a leaf prices too high.
//!
//! It takes the kinds in a fixed order. A knapsack table, which knows nothing of conflicts and cuts, bounds what the
//! later kinds can add. The kinds with a conflict or a cut come first, so the table is exact for the rest.

use crate::verify::Deadline;
use crate::verify::proof::Leaf;
use crate::verify::rejection::Checked;
use crate::verify::rule::branching::Kinds;
use itertools::Itertools;
use std::cmp::Reverse;

/// Entries of the table, and of one row. Sizes are rounded down to a coarser unit until they fit.
const TABLE: usize = 1 << 24;
const ROW: usize = 1 << 15;
/// The entry for a room that cannot be filled well enough. Adding all prices leaves it far below any limit.
const IMPOSSIBLE: i64 = i64::MIN / 2;

struct Search<'a> {
    kinds: &'a Kinds,
    leaf: &'a Leaf,
    prices: Vec<i64>,
    /// The cuts that list each kind, as often as they do.
    cuts_of: Vec<Vec<usize>>,
    order: Vec<usize>,
    /// `table[k][room / unit]` is at least the price of any kinds from `order[k]` on that complete a bin with this room.
    table: Vec<Vec<i64>>,
    unit: u64,
    waste: i128,
    chosen: Vec<usize>,
    /// How many chosen items conflict with each kind, and how many each cut counts.
    barred: Vec<u32>,
    counted: Vec<u64>,
    deadline: &'a Deadline<'a>,
}

/// The kinds of a bin that wastes no more than all may, and whose prices less its cuts' exceed the limit.
pub fn overpriced(kinds: &Kinds, leaf: &Leaf, deadline: &Deadline) -> Checked<Option<Vec<usize>>> {
    let (mut prices, mut cuts_of) = (vec![0; kinds.count()], vec![Vec::new(); kinds.count()]);
    leaf.prices.iter().for_each(|&(kind, price)| prices[kind] = price as i64);
    leaf.cuts.iter().enumerate().for_each(|(c, cut)| cut.kinds.iter().for_each(|&kind| cuts_of[kind].push(c)));
    let is_free = |kind: usize| kinds.conflicts[kind].is_empty() && cuts_of[kind].is_empty();
    let present = (0..kinds.count()).filter(|&kind| kinds.demands[kind] > 0);
    let order = present.sorted_by_key(|&kind| (is_free(kind), Reverse(kinds.sizes[kind]))).collect_vec();
    let unit = kinds.capacity / ROW.min(TABLE / (order.len() + 1)) as u64 + 1;
    let (barred, counted, waste) = (vec![0; kinds.count()], vec![0; leaf.cuts.len()], kinds.waste());
    let (table, chosen) = Default::default();
    let mut search =
        Search { kinds, leaf, prices, cuts_of, order, table, unit, waste, chosen, barred, counted, deadline };
    search.fill_table()?;
    Ok(search.exceeds(0, kinds.capacity, 0)?.then(|| search.chosen.into_iter().sorted().collect()))
}

impl Search<'_> {
    fn fill_table(&mut self) -> Checked<()> {
        // Rounded sizes cannot tell how full a bin is.
        let unfilled = |room: u64| if self.unit > 1 || i128::from(room) <= self.waste { 0 } else { IMPOSSIBLE };
        let mut later = (0..=self.kinds.capacity / self.unit).map(unfilled).collect_vec();
        for &kind in self.order.iter().rev() {
            let (mut row, size) = (later.clone(), self.kinds.sizes[kind]);
            let mut most = self.kinds.fitting(kind);
            // Where the demand is no limit, one pass adds any number of copies.
            if self.unit == 1 && most > 1 && most == self.kinds.capacity / size {
                self.deadline.spend(row.len())?;
                let (size, price) = (size as usize, self.prices[kind]);
                (size..row.len()).for_each(|room| row[room] = row[room].max(row[room - size] + price));
                most = 0;
            }
            for copies in 1..=most {
                self.deadline.spend(row.len())?;
                let (taken, price) = ((copies * size / self.unit) as usize, copies as i64 * self.prices[kind]);
                row[taken..].iter_mut().zip(&later).for_each(|(best, &rest)| *best = (rest + price).max(*best));
            }
            self.table.push(std::mem::replace(&mut later, row));
        }
        self.table.push(later);
        self.table.reverse();
        Ok(())
    }

    /// Whether the chosen items, whose prices sum to `total`, and some of the kinds from `order[first]` on make such a
    /// bin.
    fn exceeds(&mut self, first: usize, room: u64, total: i128) -> Checked<bool> {
        let slack = i128::from(self.leaf.limit) - total;
        if slack < 0 && i128::from(room) <= self.waste {
            return Ok(true);
        }
        let column = (room / self.unit) as usize;
        for k in first..self.order.len() {
            self.deadline.spend(5)?;
            if i128::from(self.table[k][column]) <= slack {
                break;
            }
            let (kind, before) = (self.order[k], self.chosen.len());
            let (mut room, mut total) = (room, total);
            for _ in 0..self.kinds.demands[kind] {
                if self.barred[kind] > 0 || self.kinds.sizes[kind] > room {
                    break;
                }
                room -= self.kinds.sizes[kind];
                total += self.choose(kind)?;
                if self.exceeds(k + 1, room, total)? {
                    return Ok(true);
                }
            }
            for _ in self.chosen.drain(before..) {
                self.kinds.conflicts[kind].iter().for_each(|&other| self.barred[other] -= 1);
                self.cuts_of[kind].iter().for_each(|&c| self.counted[c] -= 1);
            }
        }
        Ok(false)
    }

    /// Adds an item, and returns its price less the dual values of the cuts that it completes.
    fn choose(&mut self, kind: usize) -> Checked<i128> {
        self.deadline.spend(10 + self.kinds.conflicts[kind].len() + 5 * self.cuts_of[kind].len())?;
        self.chosen.push(kind);
        self.kinds.conflicts[kind].iter().for_each(|&other| self.barred[other] += 1);
        let mut gain = i128::from(self.prices[kind]);
        for &c in &self.cuts_of[kind] {
            self.counted[c] += 1;
            if self.counted[c].is_multiple_of(self.leaf.cuts[c].divisor) {
                gain -= i128::from(self.leaf.cuts[c].price);
            }
        }
        Ok(gain)
    }
}
