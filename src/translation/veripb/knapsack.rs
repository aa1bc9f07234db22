//! Dynamic programming for the knapsack problem, logged as a proof that no bin is priced above a limit (after Demirović,
//! McCreesh, McIlree, Nordström, Oertel and Sidorov, CP 2024).
//!
//! The items are taken from the largest. A *state* says that those from some item on cannot fit a room and reach a price.
//! Its proof is a case split on that item, into two later states. It is kept as a new variable, which implies that these
//! items exceed the room if it is true, and that they fall short of the price if it is false. Each state is stated as
//! strongly as its two cases permit, so that it serves many others. One that Dantzig's bound settles needs no variable:
//! it is a sum of the two constraints.

use super::dual::{LIMIT_HOLDS, Overpriced};
use super::lines::{Id, Lines, clause, not, terms, times};
use checker::error::{Error, Result};
use checker::limits;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The most priced items, which is the depth of the search.
const ITEMS: usize = 20_000;

#[derive(Clone)]
pub struct Item {
    pub variable: String,
    pub size: u64,
    pub price: u64,
}

/// Some items cannot fit `room` and reach `price`.
#[derive(Clone, Copy)]
struct State {
    room: u64,
    price: u64,
    reason: Reason,
}

#[derive(Clone, Copy)]
enum Reason {
    /// Those that fit one by one are not priced so high together.
    Total,
    /// The linear relaxation falls short. This is its critical item.
    Relaxation { size: u64, price: u64 },
    /// The two constraints of the state's variable.
    Variable { too_large: Id, too_cheap: Id },
}

/// Derives [`LIMIT_HOLDS`] for the spare bin, whose items keep the capacity by the constraint `fits`.
pub fn refute_above(
    proof: &mut Lines,
    items: Vec<Item>,
    capacity: u64,
    limit: u64,
    fits: Id,
    overpriced: Overpriced,
) -> Result<Id> {
    limits::at_most(items.len(), ITEMS, "priced items")?;
    let mut hints = vec![overpriced.is_used];
    let items = undominated(proof, items, capacity, fits, &mut hints)?;
    let ratio = |a: &Item, b: &Item| {
        (u128::from(a.price) * u128::from(b.size)).cmp(&(u128::from(b.price) * u128::from(a.size)))
    };
    let by_ratio = (0..items.len()).sorted_by(|&a, &b| ratio(&items[b], &items[a])).collect();
    let mut table = Table { known: vec![BTreeMap::new(); items.len()], items, by_ratio, capacity, proof };
    let root = table.refute(0, capacity, limit + 1)?;
    hints.extend([fits, overpriced.excess]);
    hints.extend(apply(proof, root.reason, fits, overpriced.excess)?);
    proof.propagate_over([LIMIT_HOLDS], &hints)
}

/// The items that a bin of the highest price may need, from the largest. `excluded` gets a unit clause for each other one.
///
/// An item can be exchanged for one that is no larger and no cheaper. So a bin needs it only beside all of those.
fn undominated(
    proof: &mut Lines,
    items: Vec<Item>,
    capacity: u64,
    fits: Id,
    excluded: &mut Vec<Id>,
) -> Result<Vec<Item>> {
    let mut kept: Vec<Item> = Vec::new();
    for item in items.into_iter().sorted_by_key(|item| (item.size, Reverse(item.price))) {
        let mut load = item.size;
        let dominating = kept.iter().rev().filter(|other| other.price >= item.price);
        let crowd = dominating.take_while_inclusive(|other| {
            load += other.size;
            load <= capacity
        });
        let crowd = crowd.collect_vec();
        if load <= capacity {
            kept.push(item);
            continue;
        }
        let (first, own) = (proof.next(), &item.variable);
        for Item { variable, .. } in crowd {
            let exchange = clause([&not(own), variable]);
            proof.add(format_args!("red {exchange} : {own} {variable} {variable} {own}"))?;
        }
        proof.propagate_over([not(own)], &(first..proof.next()).chain([fits]).collect_vec())?;
        excluded.push(proof.keep_latest(first)?);
    }
    kept.reverse();
    Ok(kept)
}

/// The constraints by which a state contradicts `fits` and `reaches`, once earlier items have their values.
fn apply(proof: &mut Lines, reason: Reason, fits: Id, reaches: Id) -> Result<Vec<Id>> {
    Ok(match reason {
        Reason::Total => Vec::new(),
        Reason::Relaxation { size, price } => vec![proof.add_up([times(fits, price), times(reaches, size)])?],
        Reason::Variable { too_large, too_cheap } => {
            vec![proof.add_up([fits, too_large])?, proof.add_up([reaches, too_cheap])?]
        }
    })
}

struct Table<'a> {
    proof: &'a mut Lines,
    items: Vec<Item>,
    /// The items by falling price per size.
    by_ratio: Vec<usize>,
    capacity: u64,
    /// For each item, its states by their rooms. Their prices rise with them.
    known: Vec<BTreeMap<u64, State>>,
}

impl Table<'_> {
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
        let Item { size, price: gain, .. } = self.items[first];
        let without = self.refute(first + 1, room, price)?;
        let with = self.refute(first + 1, room - size, price.saturating_sub(gain))?;
        let (room, price) = (without.room.min(with.room + size), without.price.max(with.price + gain));

        let (proof, items) = (&mut *self.proof, &self.items[first..]);
        let name = format!("k{}", proof.next());
        let sizes = terms(items.iter().map(|item| (item.size, &item.variable)));
        let prices = terms(items.iter().map(|item| (item.price, &item.variable)));
        let too_large = proof.add(format_args!("red {name} ==> {sizes} >= {} : {name} -> 0", room + 1))?;
        let reaches = proof.assume(format_args!("red {name} <== {prices} >= {price} : {name} -> 1 : subproof"))?;
        let fits = proof.assume(format_args!("proofgoal {too_large}"))?;
        let mut hints = vec![fits, reaches];
        hints.extend(apply(proof, without.reason, fits, reaches)?);
        hints.extend(apply(proof, with.reason, fits, reaches)?);
        let conflict = proof.add(format_args!("rup >= 1 : {}", hints.iter().format(" ")))?;
        let too_cheap = proof.add(format_args!("qed : {conflict} ;\nqed"))?;

        let state = State { room, price, reason: Reason::Variable { too_large, too_cheap } };
        let states = &mut self.known[first];
        while let Some((&weaker, _)) = states.range(..=room).next_back().filter(|entry| entry.1.price >= price) {
            states.remove(&weaker);
        }
        states.insert(room, state);
        Ok(state)
    }
}
