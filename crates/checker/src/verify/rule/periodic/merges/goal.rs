//! "Better than the bound", for each measure, as a merge rule and an additive test.
//!
//! The leaves of a tree have frequencies that sum to 1. From that each measure gets a cost per item such that the costs
//! of a state that can still reach the goal sum to at most a budget. Costs are rounded down and the budget up.

use super::cases::{Periods, TRACKED};
use crate::instance::Shares;
use crate::number::{Rational, largest_below};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{NumAssignRef, NumRef, ToPrimitive};
use std::cmp::Ordering;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Shr;

/// Costs are in units of `2^-PRECISION`.
const PRECISION: u64 = 40;
const ONE: u64 = 1 << PRECISION;

/// A machine integer where everything fits, and a big one otherwise.
pub trait Natural:
    Clone + Ord + Hash + NumRef + NumAssignRef + ToPrimitive + From<u64> + TryFrom<BigUint> + Shr<u64, Output = Self>
{
}
impl Natural for u64 {}
impl Natural for u128 {}
impl Natural for BigUint {}

pub trait Goal {
    /// A client, or clients that were merged.
    type Item: Natural;

    /// The less demanding item comes first.
    fn order(a: &Self::Item, b: &Self::Item) -> Ordering;
    /// Adds to a group an item that is at least as demanding as its members.
    fn gather(group: &mut Self::Item, item: &Self::Item);
    /// The parent of a group of `count` items.
    fn merge(group: &Self::Item, count: usize) -> Self::Item;
    fn is_met(&self, root: &Self::Item) -> bool;
    /// From now on, costs assume that every node has one of these periods.
    fn restrict(&mut self, periods: &Periods);
    fn cost(&self, item: &Self::Item) -> u64;
    fn budget(&self) -> u64;
    /// Whether different merges often lead to one state, so that failures are worth remembering.
    fn states_repeat(&self) -> bool;
    fn item_bytes(&self) -> usize;
}

/// An item is the longest period that keeps its MAX below the bound. Its cost is the least frequency that it can have.
pub struct Max<T> {
    costs: [u64; TRACKED],
    item_bytes: usize,
    item: PhantomData<T>,
}

impl<T: Natural> Max<T> {
    /// The goal and the clients, if they fit `T`.
    pub fn new(shares: &Shares, bound: &Rational) -> Option<(Self, Vec<T>)> {
        // Prime degrees over n leaves multiply to less than 2^n.
        let ample = BigUint::from(1u8) << shares.len();
        let (weights, total) = shares.integers();
        let allowed = largest_below(bound, total);
        let periods = weights.iter().map(|weight| (&allowed / weight).min(ample.clone())).collect_vec();
        let item_bytes = 32 + periods.iter().map(BigUint::bits).max()? as usize / 8;
        let clients = periods.into_iter().map(|period| T::try_from(period).ok()).collect::<Option<_>>()?;
        Some((Self { costs: [0; TRACKED], item_bytes, item: PhantomData }, clients))
    }
}

impl<T: Natural> Goal for Max<T> {
    type Item = T;

    fn order(a: &T, b: &T) -> Ordering {
        b.cmp(a)
    }

    fn gather(group: &mut T, item: &T) {
        group.clone_from(item);
    }

    fn merge(group: &T, count: usize) -> T {
        group.clone() / T::from(count as u64)
    }

    fn is_met(&self, root: &T) -> bool {
        !root.is_zero()
    }

    fn restrict(&mut self, periods: &Periods) {
        self.costs.fill(u64::MAX);
        periods.iter().tuple_windows().for_each(|(period, next)| self.costs[period..next].fill(ONE / period as u64));
    }

    fn cost(&self, item: &T) -> u64 {
        item.to_u64()
            .map_or(0, |period| if period < TRACKED as u64 { self.costs[period as usize] } else { ONE / period })
    }

    fn budget(&self) -> u64 {
        ONE
    }

    fn states_repeat(&self) -> bool {
        true
    }

    fn item_bytes(&self) -> usize {
        self.item_bytes
    }
}

/// An item is a squared weight w. At period q it adds w q to the AVE, and its cost is the least w q + scale / q.
pub struct Ave<T> {
    /// The root must stay below this.
    target: T,
    /// Costs see an item divided by `2^shift`.
    shift: u64,
    /// The multiplier of the frequencies. Any value is sound, and one near the target is sharp.
    scale: u64,
    /// For each allowed period q: the least w at which it beats the next, q, and scale / q.
    steps: Vec<(u64, u64, u64)>,
    has_twins: bool,
}

impl<T: Natural> Ave<T> {
    /// The goal and the clients, if they and any merge of them fit `T`.
    pub fn new(shares: &Shares, bound: &Rational) -> Option<(Self, Vec<T>)> {
        let (weights, total) = shares.integers();
        // Scaled up, so that rounding costs next to nothing.
        let square = |w: &BigUint| (w * w) << PRECISION.saturating_sub(2 * total.bits());
        let target = largest_below(bound, &square(total)) + 1u8;
        T::try_from((&target + square(total)) << 32u8).ok()?;
        let shift = target.bits().saturating_sub(PRECISION);
        let clients = weights.iter().map(|w| T::try_from(square(w)).ok()).collect::<Option<_>>()?;
        let scale = (&target >> shift).to_u64()? + 1;
        Some((
            Self {
                target: T::try_from(target).ok()?,
                shift,
                scale,
                steps: Vec::new(),
                has_twins: !weights.iter().all_unique(),
            },
            clients,
        ))
    }
}

impl<T: Natural> Goal for Ave<T> {
    type Item = T;

    fn order(a: &T, b: &T) -> Ordering {
        a.cmp(b)
    }

    fn gather(group: &mut T, item: &T) {
        *group += item;
    }

    fn merge(group: &T, count: usize) -> T {
        group.clone() * T::from(count as u64)
    }

    fn is_met(&self, root: &T) -> bool {
        *root < self.target
    }

    fn restrict(&mut self, periods: &Periods) {
        let step =
            |(q, next): (usize, usize)| (self.scale.div_ceil((q * next) as u64), q as u64, self.scale / q as u64);
        self.steps = periods.iter().tuple_windows().map(step).collect();
    }

    fn cost(&self, item: &T) -> u64 {
        let Some(w) = (item.clone() >> self.shift).to_u64().filter(|&w| w <= self.scale) else { return u64::MAX };
        // The cost is convex in q, so the first period that beats the next is the best.
        match self.steps.get(self.steps.partition_point(|step| w < step.0)) {
            Some(&(_, period, frequency)) => w * period + frequency,
            None if u128::from(w) * (TRACKED * TRACKED) as u128 >= self.scale.into() => {
                w * TRACKED as u64 + self.scale / TRACKED as u64
            }
            None => 2 * (u128::from(w) * u128::from(self.scale)).isqrt() as u64,
        }
    }

    fn budget(&self) -> u64 {
        2 * self.scale
    }

    fn states_repeat(&self) -> bool {
        self.has_twins
    }

    fn item_bytes(&self) -> usize {
        48 + self.shift as usize / 8
    }
}
