//! The rule `packing`: the covering bound for bins, and for calls. If the calls that run at any one time are priced at
//! most `limit`, then the prices times the durations need that sum over `limit` time steps.
//!
//! The checker searches all sets that fit on the listed links. A call counts against a link only if its route is forced.
//! To prune, each call counts against its first listed link alone, which leaves one knapsack table per link.

use crate::instance::{Calls, Load, Loads, Route};
use crate::number::{to_whole, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::dual::Dual;
use crate::verify::proof::{Packing, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::{Fact, concurrent_calls, span_bound};
use crate::with_loads;
use itertools::Itertools;
use std::cmp::Reverse;

/// The most priced calls, which is the depth of the search.
const CALLS: usize = 100_000;
/// The largest price, so that all of them sum within 64 bits.
const PRICE: u64 = 1 << 46;
/// Entries of all knapsack tables together, and of one row.
const TABLES: usize = 1 << 23;
const ROW: usize = 1 << 14;

pub fn check(step: &Packing, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    positions(step.links.iter().copied(), calls.network().links().len(), "link")?;
    let feasible = Dual::new(&step.prices, &step.limit, calls.len(), "call")?.confirm(|_| {
        let small = step.prices.len() <= CALLS && step.prices.iter().all(|entry| entry.1 <= PRICE);
        ensure!(small, Rejection::TooLarge(format!("the limits are {CALLS} priced calls and a price of {PRICE}")));
        let set = with_loads!(calls, |loads| Search::new(step, calls, &loads, deadline)?.run(step.limit))?;
        Ok(set.map(|set| concurrent_calls(set, calls.len())))
    })?;
    let span = feasible.bound(|i| whole(calls.calls()[i].duration));
    Ok(span_bound(span, step.prices.iter().map(|entry| entry.0), problem, calls))
}

struct Item<L> {
    call: usize,
    price: u64,
    bandwidth: L,
    /// Each listed link that it uses, with its bandwidth there in table units, rounded down.
    uses: Vec<(usize, usize)>,
}

struct Search<'a, L> {
    /// Sorted by first link.
    items: Vec<Item<L>>,
    /// The price of the calls that use no listed link.
    unconstrained: Vec<(usize, u64)>,
    /// `tables[k][room]` is the best price of item k and the later items with the same first link, on that link alone.
    tables: Vec<Vec<u64>>,
    /// For each item, the next one with another first link.
    next_group: Vec<usize>,
    free: Vec<L>,
    rooms: Vec<usize>,
    chosen: Vec<usize>,
    deadline: &'a Deadline<'a>,
}

impl<'a, L: Load> Search<'a, L> {
    fn new(step: &Packing, calls: &Calls, loads: &Loads<L>, deadline: &'a Deadline) -> Checked<Self> {
        let links = calls.network().links();
        // A row with more entries than the calls have subsets costs more than it can prune.
        let subsets = 2usize.saturating_pow(step.prices.len() as u32);
        let widest = ROW.min(TABLES / step.prices.len().max(1)).min(subsets);
        let place: rustc_hash::FxHashMap<usize, usize> = step.links.iter().copied().zip(0..).collect();
        let units = |link: usize| loads.capacities[link].as_count().map_or(widest, |whole| whole.min(widest));
        let rooms = step.links.iter().map(|&link| units(link)).collect_vec();
        let (mut items, mut unconstrained) = (Vec::new(), Vec::new());
        for &(call, price) in &step.prices {
            deadline.spend(500 + links.len())?;
            let Route::Forced(route) = calls.route(call) else {
                unconstrained.push((call, price));
                continue;
            };
            let size = |k: usize| {
                to_whole(&(&calls.calls()[call].bandwidth * whole(rooms[k]) / &links[step.links[k]].capacity).floor())
            };
            let uses = route
                .iter()
                .filter_map(|link| place.get(link))
                .sorted()
                .map(|&k| (k, size(k).unwrap_or(0)))
                .collect_vec();
            if uses.is_empty() {
                unconstrained.push((call, price));
            } else {
                items.push(Item { call, price, bandwidth: loads.bandwidths[call].clone(), uses });
            }
        }
        items.sort_by_cached_key(|item| {
            (item.uses[0].0, Reverse((item.bandwidth.clone(), item.price)), item.uses.clone())
        });
        let (mut tables, mut next_group) = (vec![Vec::new(); items.len()], vec![items.len(); items.len()]);
        for (k, Item { price, uses, .. }) in items.iter().enumerate().rev() {
            let (link, size) = uses[0];
            deadline.spend(2 * rooms[link])?;
            let continues = items.get(k + 1).is_some_and(|next| next.uses[0].0 == link);
            let later = if continues { &tables[k + 1] } else { &vec![0; rooms[link] + 1] };
            tables[k] = (0..later.len())
                .map(|room| later[room].max(room.checked_sub(size).map_or(0, |rest| later[rest] + price)))
                .collect();
            next_group[k] = if continues { next_group[k + 1] } else { k + 1 };
        }
        let free = step.links.iter().map(|&link| loads.capacities[link].clone()).collect();
        Ok(Self { items, unconstrained, tables, next_group, free, rooms, chosen: Vec::new(), deadline })
    }

    /// The calls of a set that fits and is priced above `limit`, if there is one.
    fn run(mut self, limit: u64) -> Checked<Option<Vec<usize>>> {
        let always: u64 = self.unconstrained.iter().map(|entry| entry.1).sum();
        let found = always > limit || self.exceeds(0, limit - always)?;
        Ok(found.then(|| {
            self.chosen.iter().copied().chain(self.unconstrained.iter().map(|entry| entry.0)).sorted().collect()
        }))
    }

    /// Whether items from `first` on that still fit can be priced above `slack`. If so, `chosen` holds them.
    fn exceeds(&mut self, first: usize, slack: u64) -> Checked<bool> {
        for k in first..self.items.len() {
            let groups =
                std::iter::successors(Some(k), |&g| Some(self.next_group[g]).filter(|&g| g < self.items.len()));
            if groups.map(|g| self.tables[g][self.rooms[self.items[g].uses[0].0]]).sum::<u64>() <= slack {
                break;
            }
            self.deadline.spend(10 + 2 * self.free.len())?;
            let Item { price, bandwidth, uses, .. } = &self.items[k];
            // Of equal items it is enough to take the earliest.
            let twin = self.items[first..k]
                .last()
                .is_some_and(|last| (last.price, &last.bandwidth, &last.uses) == (*price, bandwidth, uses));
            if twin || uses.iter().any(|&(link, _)| self.free[link] < *bandwidth) {
                continue;
            }
            let rest = slack.checked_sub(*price);
            for &(link, size) in uses {
                self.free[link] -= bandwidth;
                self.rooms[link] -= size;
            }
            if rest.map_or(Ok(true), |rest| self.exceeds(k + 1, rest))? {
                self.chosen.push(self.items[k].call);
                return Ok(true);
            }
            for &(link, size) in &self.items[k].uses {
                self.free[link] += &self.items[k].bandwidth;
                self.rooms[link] += size;
            }
        }
        Ok(false)
    }
}
