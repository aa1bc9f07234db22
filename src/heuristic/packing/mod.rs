//! The classic rules of bin packing. Each takes the items one at a time, and opens a new bin only for an item that fits
//! none of the bins that it considers. Ties go to the earliest bin.

pub mod patterns;

use checker::error::Result;
use checker::instance::{Load, Loads, Packing};
use checker::solution::{CallSchedule, Schedule};
use checker::with_loads;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::iter::repeat_n;

/// Which of the open bins takes an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// The last one.
    Next,
    /// The earliest one with room.
    First,
    /// The fullest one with room.
    Best,
    /// The emptiest one.
    Worst,
}

/// A choice of bin, and whether the items are first sorted from large to small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub fit: Fit,
    pub is_decreasing: bool,
}

impl Rule {
    /// A bin for each of n items, with O(n log n) comparisons. Items that are too many to list come as patterns.
    pub fn run(self, packing: &Packing) -> Result<Schedule> {
        packing.require_fitting()?;
        with_loads!(packing, |loads| self.pack(packing, &loads))
    }

    fn pack<L: Load>(self, packing: &Packing, Loads { bandwidths: sizes, capacities }: &Loads<L>) -> Result<Schedule> {
        let mut order = (0..sizes.len()).collect_vec();
        if self.is_decreasing {
            order.sort_by_key(|&k| Reverse(&sizes[k]));
        }
        if packing.require_listable().is_err() {
            return patterns::pack(self.fit, packing, &order).map(Schedule::Patterns);
        }
        let items = order.iter().flat_map(|&k| repeat_n(&sizes[k], packing.demands()[k] as usize));
        let (count, capacity) = (packing.item_count(), &capacities[0]);
        let chosen = match self.fit {
            Fit::Next => next_fit(items, capacity),
            Fit::First => first_fit(items, count, capacity),
            Fit::Best => best_fit(items, capacity),
            Fit::Worst => worst_fit(items, capacity),
        };
        let mut starts = vec![None; count];
        order.iter().flat_map(|&k| packing.items_of(k)).zip(chosen).for_each(|(i, bin)| starts[i] = Some(bin as u64));
        Ok(Schedule::Calls(CallSchedule { starts, paths: None }))
    }
}

fn next_fit<'a, L: Load>(sizes: impl Iterator<Item = &'a L>, capacity: &L) -> Vec<usize> {
    let (mut bin, mut room) = (0, capacity.clone());
    let place = |size: &L| {
        if room < *size {
            (bin, room) = (bin + 1, capacity.clone());
        }
        room -= size;
        bin
    };
    sizes.map(place).collect()
}

/// A tournament tree over one bin per item: each node holds the most room of any bin below it.
fn first_fit<'a, L: Load>(sizes: impl Iterator<Item = &'a L>, count: usize, capacity: &L) -> Vec<usize> {
    let leaves = count.next_power_of_two();
    let mut room = vec![capacity.clone(); 2 * leaves];
    let place = |size: &L| {
        let mut node = 1;
        while node < leaves {
            node = 2 * node + usize::from(room[2 * node] < *size);
        }
        let bin = node - leaves;
        room[node] -= size;
        while node > 1 {
            node /= 2;
            room[node] = (&room[2 * node]).max(&room[2 * node + 1]).clone();
        }
        bin
    };
    sizes.map(place).collect()
}

fn best_fit<'a, L: Load>(sizes: impl Iterator<Item = &'a L>, capacity: &L) -> Vec<usize> {
    let mut by_room = BTreeSet::<(L, usize)>::new();
    let place = |size: &L| {
        let tightest = by_room.range((size.clone(), 0)..).next().cloned();
        let (mut room, bin) = tightest.and_then(|own| by_room.take(&own)).unwrap_or((capacity.clone(), by_room.len()));
        room -= size;
        by_room.insert((room, bin));
        bin
    };
    sizes.map(place).collect()
}

fn worst_fit<'a, L: Load>(sizes: impl Iterator<Item = &'a L>, capacity: &L) -> Vec<usize> {
    let mut by_room = BinaryHeap::<(L, Reverse<usize>)>::new();
    let place = |size: &L| {
        let emptiest = by_room.peek().is_some_and(|(room, _)| room >= size).then(|| by_room.pop()).flatten();
        let (mut room, Reverse(bin)) = emptiest.unwrap_or((capacity.clone(), Reverse(by_room.len())));
        room -= size;
        by_room.push((room, Reverse(bin)));
        bin
    };
    sizes.map(place).collect()
}
