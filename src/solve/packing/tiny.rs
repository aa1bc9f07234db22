//! A tiny bin packing without HiGHS: first fit decreasing, dual feasible functions, backtracking and an exact tableau.
//!
//! A dual feasible function maps sizes to prices such that whatever fits into a bin is priced at most one bin, so its
//! values are prices for the `packing` rule. Such a bound nearly always meets the first packing. The tableau gives the
//! best prices of all, and the rare gap that they leave goes to the general search and its SAT solver.

use crate::engine::partition::{self, Rows, members};
use crate::engine::{Go, Halt, Tactic, tableau};
use checker::instance::Calls;
use checker::number::{self, to_whole};
use checker::problem::Problem;
use checker::solution::CallSchedule;
use checker::verify::proof::{Packing, Step};
use itertools::Itertools;
use num_traits::ToPrimitive;
use std::cmp::Reverse;

/// The most bits of the capacity on a common denominator, so that sums and small multiples of sizes fit 128.
const CAPACITY_BITS: u64 = 120;
/// The bits of a size that a price keeps: one less than the checker allows.
const PRICE_BITS: u32 = 45;
/// The most steps of a staircase function. With more it hardly differs from the size itself.
const STAIRS: u64 = 10;

/// The items, largest first, on a common denominator.
struct Items<'a> {
    calls: &'a Calls,
    /// The call that each item is.
    order: Vec<usize>,
    sizes: Vec<u128>,
    capacity: u128,
}

/// A price for each item, and the most that one bin can hold of them.
type Prices = (Vec<u64>, u64);

/// There are at most 64 calls. Any but a packing are left to the general search.
pub fn settle(tactic: &Tactic, calls: &Calls) -> Go {
    if tactic.problem() != Problem::Makespan || !calls.is_packing() {
        return Ok(());
    }
    let items = Items::of(calls).ok_or(Halt::Stopped)?;
    let count = items.sizes.len();
    items.pack(tactic, count)?;
    let bound = || to_whole(&tactic.bound()).unwrap_or(count);
    let best = items.thresholds().chain(items.staircases()).max_by_key(bins_needed);
    best.into_iter().try_for_each(|prices| items.prove(tactic, prices))?;
    let tried = bound();
    items.pack(tactic, tried)?;
    if count <= tableau::ROWS {
        let optimum = tableau::solve(&vec![1; count], |set, item| items.fits(set, item), tactic)?;
        let prices = optimum.prices.iter().map(|price| price.unsigned_abs()).collect();
        items.prove(tactic, (prices, optimum.denominator.unsigned_abs()))?;
    }
    if bound() > tried { items.pack(tactic, bound()) } else { Ok(()) }
}

fn bins_needed((prices, limit): &Prices) -> u128 {
    prices.iter().copied().map(u128::from).sum::<u128>().div_ceil((*limit).into())
}

impl<'a> Items<'a> {
    fn of(calls: &'a Calls) -> Option<Self> {
        let capacity = calls.network().links().first()?.capacity.clone();
        let numbers = calls.calls().iter().map(|call| call.bandwidth.clone()).chain([capacity]).collect_vec();
        let mut sizes = number::to_integers(&numbers).0;
        let capacity = sizes.pop().filter(|capacity| capacity.bits() <= CAPACITY_BITS)?.to_u128()?;
        let order = (0..sizes.len()).sorted_by_key(|&i| Reverse(&sizes[i])).collect_vec();
        Some(Self { calls, sizes: order.iter().map(|&i| sizes[i].to_u128()).collect::<Option<_>>()?, order, capacity })
    }

    fn fits(&self, set: Rows, item: usize) -> bool {
        members(set).map(|other| self.sizes[other]).sum::<u128>() + self.sizes[item] <= self.capacity
    }

    /// Offers a packing into so many bins, if backtracking finds one.
    fn pack(&self, tactic: &Tactic, most: usize) -> Go {
        let found = partition::find(self.sizes.len(), most, |set, item| self.fits(set, item), tactic)?;
        let Some(bins) = found else { return Ok(()) };
        let mut starts = vec![None; self.sizes.len()];
        for (bin, start) in bins.into_iter().zip(0..) {
            members(bin).for_each(|item| starts[self.order[item]] = Some(start));
        }
        let paths = self.calls.calls().iter().map(|call| Some(vec![call.from, call.to])).collect();
        tactic.offer(CallSchedule { starts, paths: Some(paths) }).map(drop)
    }

    /// Martello and Toth's functions: an item below the threshold is free, and one that leaves less than it takes a bin.
    fn thresholds(&self) -> impl Iterator<Item = Prices> {
        let shift = (self.capacity.ilog2() + 1).saturating_sub(PRICE_BITS);
        let short = move |size: u128| (size >> shift) as u64;
        self.sizes.iter().copied().dedup().filter(|size| 2 * size <= self.capacity).map(move |threshold| {
            let price = |&size: &u128| match size {
                _ if size < threshold => 0,
                _ if size + threshold > self.capacity => short(self.capacity),
                _ => short(size),
            };
            (self.sizes.iter().map(price).collect(), short(self.capacity))
        })
    }

    /// Fekete and Schepers's functions: a size is rounded down to parts of 1/(k+1), and each part then counts 1/k,
    /// unless the rounding lost nothing.
    fn staircases(&self) -> impl Iterator<Item = Prices> {
        (1..=STAIRS).map(|k| {
            let price = |size: &u128| {
                let scaled = size * u128::from(k + 1);
                (scaled / self.capacity) as u64 * if scaled.is_multiple_of(self.capacity) { k } else { k + 1 }
            };
            (self.sizes.iter().map(price).collect(), k * (k + 1))
        })
    }

    /// Proves the bound of these prices, if it is news.
    fn prove(&self, tactic: &Tactic, prices: Prices) -> Go {
        if to_whole(&tactic.bound()) >= Some(bins_needed(&prices)) {
            return Ok(());
        }
        let (prices, limit) = prices;
        let prices = self.order.iter().copied().zip(prices).filter(|entry| entry.1 > 0).sorted().collect();
        tactic.prove(Step::Packing(Packing { links: vec![0], prices, limit }))
    }
}
