//! The leaves of the trees in question: clients, and groups of the least demanding ones.
//!
//! A tiny share could have any of thousands of periods. So the least demanding items are first merged as in the rule
//! `merges`, with one case for each sequence of degrees, until no node can have a period above a limit. The longest
//! period of a tree belongs to two sibling leaves, and in some best tree those are the two items that ask least.

use crate::instance::Shares;
use crate::number::{Ordered, Rational, largest_below, whole};
use crate::solution::Measure;
use crate::verify::Deadline;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

/// What a value of 1 costs. Costs are rounded down and budgets up.
pub const UNIT: i64 = 1 << 44;
/// The limits on periods, on the bound and on the clients. With them a cost fits 60 bits.
pub const LONGEST: u16 = 8_000;
const BOUND: u8 = 4;
const CLIENTS: usize = 2_000;

pub struct Item {
    /// A leaf of period p has p times this as its numerator: of its MAX, or of its part of the AVE.
    key: BigUint,
    /// The items that were merged into it. A client has none, and its position is that in the instance.
    pub parts: Vec<usize>,
    /// What it costs for each slot of its period. That is 0 for MAX.
    pub weight: i64,
    /// The longest period at which it does not reach the bound alone.
    pub longest: u64,
}

pub struct Items {
    pub measure: Measure,
    pub all: Vec<Item>,
    /// The items of each case, the least demanding first.
    pub cases: Vec<Vec<usize>>,
    /// No node has a longer period.
    pub longest: u16,
    /// The primes up to the number of clients.
    pub degrees: Vec<u16>,
    /// The most that the leaves of a better tree cost.
    pub budget: i64,
    /// The denominator of all values, and the largest numerator that beats the bound.
    denominator: BigUint,
    allowed: BigUint,
    entries: usize,
}

impl Items {
    /// The cases for trees that beat `bound`, unless there are more than `most`.
    pub fn new(
        shares: &Shares,
        measure: Measure,
        bound: &Rational,
        longest: u16,
        most: usize,
        deadline: &Deadline,
    ) -> Checked<Self> {
        let limits = format!("the limits are {CLIENTS} clients, the period {LONGEST} and the bound {BOUND}");
        ensure!(
            shares.len() <= CLIENTS && longest <= LONGEST && Ordered(bound) <= Ordered(&whole(BOUND)),
            Rejection::TooLarge(limits)
        );
        ensure!(
            bound.is_positive() && longest > 0,
            Rejection::malformed("its bound or its longest period is not positive")
        );
        let key = |weight: &BigUint| if measure == Measure::Max { weight.clone() } else { weight * weight };
        let (weights, total) = shares.integers();
        let degrees = (2..=shares.len() as u16).filter(|&k| (2..=k.isqrt()).all(|d| k % d != 0)).collect();
        let (all, cases, budget, allowed, entries) = Default::default();
        let mut items =
            Self { measure, all, cases, longest, degrees, budget, denominator: key(total), allowed, entries };
        items.aim(bound);
        weights.iter().try_for_each(|weight| items.add(key(weight), Vec::new(), deadline).map(drop))?;
        items.list_cases(most, deadline)?;
        Ok(items)
    }

    /// From now on a tree must beat this bound, which is positive and not above an earlier one.
    pub fn aim(&mut self, bound: &Rational) {
        self.allowed = largest_below(bound, &self.denominator);
        self.budget = if self.measure == Measure::Max { 0 } else { self.cost(&self.allowed) + 1 };
        self.all.iter_mut().for_each(|item| item.longest = (&self.allowed / &item.key).to_u64().unwrap_or(u64::MAX));
    }

    /// The cost of a numerator, but no more than that of the largest bound.
    fn cost(&self, numerator: &BigUint) -> i64 {
        (numerator * UNIT as u64 / &self.denominator).to_i64().unwrap_or(i64::MAX).min(i64::from(BOUND) * UNIT)
    }

    fn add(&mut self, key: BigUint, parts: Vec<usize>, deadline: &Deadline) -> Checked<usize> {
        deadline.spend(300 + 10 * key.bits() as usize)?;
        self.entries += 20 + parts.len() + key.iter_u64_digits().len();
        super::require_room(self.entries)?;
        let weight = if self.measure == Measure::Max { 0 } else { self.cost(&key) };
        let longest = (&self.allowed / &key).to_u64().unwrap_or(u64::MAX);
        self.all.push(Item { key, parts, weight, longest });
        Ok(self.all.len() - 1)
    }

    /// The least of an item's cost plus its frequency, over the periods from `shortest` on. Frequencies sum to 1.
    fn lagrangian(&self, item: usize, shortest: u16) -> i128 {
        let (Item { weight, longest, .. }, shortest) = (&self.all[item], i128::from(shortest));
        let (weight, longest, unit) = (i128::from(*weight), i128::from(*longest), i128::from(UNIT));
        match self.measure {
            _ if longest < shortest => i128::from(i64::MAX),
            Measure::Max => unit / longest,
            Measure::Ave if weight * shortest * shortest >= unit => weight * shortest + unit / shortest,
            Measure::Ave => 2 * (weight * unit).isqrt(),
        }
    }

    fn list_cases(&mut self, most: usize, deadline: &Deadline) -> Checked<()> {
        let clients = (0..self.all.len()).sorted_by_key(|&client| &self.all[client].key).collect_vec();
        let mut lagrangians = (0..self.all.len()).map(|client| self.lagrangian(client, 1)).collect_vec();
        let mut merged: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        let slack = i128::from(self.budget + UNIT) - lagrangians.iter().sum::<i128>();
        let mut pending = Vec::from_iter((slack >= 0).then_some((clients, slack)));
        while let Some((case, slack)) = pending.pop() {
            if case.get(1).is_none_or(|&second| self.lagrangian(second, self.longest + 1) - lagrangians[second] > slack)
            {
                self.cases.push(case);
                ensure!(self.cases.len() <= most, Rejection::TooLarge(format!("it has more than {most} cases")));
                continue;
            }
            for degree in self.degrees.clone().into_iter().map(usize::from).take_while(|&k| k <= case.len()) {
                deadline.spend(100 + 10 * case.len())?;
                let (parts, rest) = case.split_at(degree);
                if !merged.contains_key(parts) {
                    let keys = parts.iter().map(|&part| &self.all[part].key);
                    let joint = match self.measure {
                        Measure::Max => keys.max().cloned().unwrap_or_default(),
                        Measure::Ave => keys.sum(),
                    };
                    let item = self.add(joint * degree, parts.to_vec(), deadline)?;
                    merged.insert(parts.to_vec(), item);
                    lagrangians.push(self.lagrangian(item, 1));
                }
                let item = merged[parts];
                let slack = slack - lagrangians[item] + parts.iter().map(|&part| lagrangians[part]).sum::<i128>();
                if slack >= 0 {
                    let place = rest.partition_point(|&other| self.all[other].key <= self.all[item].key);
                    pending.push(([&rest[..place], &[item], &rest[place..]].concat(), slack));
                }
                super::require_room(pending.len() * case.len())?;
            }
        }
        Ok(())
    }

    /// Whether the items of a case beat the bound on leaves with these periods, which come in falling order.
    pub(super) fn beat(&self, case: usize, periods: impl Iterator<Item = usize>) -> bool {
        let mut numerators = self.cases[case].iter().zip(periods).map(|(&item, period)| &self.all[item].key * period);
        match self.measure {
            Measure::Max => numerators.all(|numerator| numerator <= self.allowed),
            Measure::Ave => numerators.sum::<BigUint>() <= self.allowed,
        }
    }
}
