//! Dynamic programming for the knapsack problem, which keeps the reason for each entry.
//!
//! A *state* says that the items from some item on cannot fit a room and reach a price. Dantzig's bound settles it, or
//! else a split on that item into two later states. Each is stated as strongly as those two permit, so that it serves
//! many other rooms and prices, as the intervals of a decision diagram do.

use checker::error::{Error, Result};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most splits, and the most splits times items. Finding or checking one takes time in proportion to the items.
const SPLITS: usize = 3_000_000;
const WORK: usize = 600_000_000;

pub struct Item {
    pub variable: String,
    pub size: u64,
    pub price: u64,
}

/// Why a state holds.
#[derive(Clone, Copy)]
pub enum Reason {
    /// The items that fit one by one are not priced so high together.
    Total,
    /// The linear relaxation falls short. This is its critical item.
    Relaxation { size: u64, price: u64 },
    /// The split at this position.
    Split(usize),
}

/// The items from `first` on cannot fit `room` and reach `price`, either without the first or with it.
pub struct Split {
    pub first: usize,
    pub room: u64,
    pub price: u64,
    pub without: Reason,
    pub with: Reason,
}

#[derive(Clone, Copy)]
struct State {
    room: u64,
    price: u64,
    reason: Reason,
}

pub struct Table<'a> {
    items: &'a [Item],
    /// The items by falling price per size.
    by_ratio: Vec<usize>,
    capacity: u64,
    /// For each item, its states by their rooms. Their prices rise with them.
    known: Vec<BTreeMap<u64, State>>,
    splits: Vec<Split>,
}

impl<'a> Table<'a> {
    /// The splits, each after those that it rests on, and the reason why no bin exceeds the limit. The items come from the
    /// largest.
    pub fn search(items: &'a [Item], capacity: u64, limit: u64) -> Result<(Vec<Split>, Reason)> {
        let product = |a: usize, b: usize| u128::from(items[a].price) * u128::from(items[b].size);
        let by_ratio = (0..items.len()).sorted_by(|&a, &b| product(b, a).cmp(&product(a, b))).collect();
        let known = vec![BTreeMap::new(); items.len()];
        let mut table = Self { items, by_ratio, capacity, known, splits: Vec::new() };
        let root = table.refute(0, capacity, limit + 1)?;
        Ok((table.splits, root.reason))
    }

    /// A state for the items from `first` on, with at least this room and at most this price.
    fn refute(&mut self, first: usize, room: u64, price: u64) -> Result<State> {
        let fitting = first + self.items[first..].partition_point(|item| item.size > room);
        let known = self.known.get(fitting).and_then(|states| states.range(room..).next());
        let known = known.map(|entry| *entry.1).filter(|state| state.price <= price);
        let state = match known.or_else(|| Some(self.relax(fitting, room)).filter(|state| state.price <= price)) {
            Some(state) => state,
            None if price == 0 => return Err(Error::internal("a bin exceeds its limit")),
            None => self.split(fitting, room, price)?,
        };
        // In a larger room, the items that were passed over would fit.
        let passed = self.items[first..fitting].last().map_or(self.capacity, |item| item.size - 1);
        Ok(State { room: state.room.min(passed), ..state })
    }

    /// The state that Dantzig's bound gives.
    fn relax(&self, first: usize, room: u64) -> State {
        let (mut left, mut total) = (room, 0);
        for &Item { size, price, .. } in self.by_ratio.iter().filter(|&&k| k >= first).map(|&k| &self.items[k]) {
            if size > left {
                let part = (u128::from(price) * u128::from(left) / u128::from(size)) as u64;
                return State { room, price: total + part + 1, reason: Reason::Relaxation { size, price } };
            }
            (left, total) = (left - size, total + price);
        }
        State { room: self.capacity, price: total + 1, reason: Reason::Total }
    }

    /// Proves a state from the cases without and with its first item, which fits.
    fn split(&mut self, first: usize, room: u64, price: u64) -> Result<State> {
        let most = SPLITS.min(WORK / self.items.len());
        if self.splits.len() >= most {
            return Err(Error::input(format!("its knapsack table is too large: the limit is {most} entries")));
        }
        let Item { size, price: gain, .. } = self.items[first];
        let without = self.refute(first + 1, room, price)?;
        let with = self.refute(first + 1, room - size, price.saturating_sub(gain))?;
        let (room, price) = (without.room.min(with.room + size), without.price.max(with.price + gain));
        let state = State { room, price, reason: Reason::Split(self.splits.len()) };
        self.splits.push(Split { first, room, price, without: without.reason, with: with.reason });

        let states = &mut self.known[first];
        while let Some((&weaker, _)) = states.range(..=room).next_back().filter(|entry| entry.1.price >= price) {
            states.remove(&weaker);
        }
        states.insert(room, state);
        Ok(state)
    }
}
