//! The trees that a node of the proof has still to rule out, and how prices narrow them.
//!
//! The root has a price, and a split shares its node's price, plus its own dual value, among the children. The price of
//! a period is the least that a node can get so. Then the leaves of a tree are priced at most the root and the dual
//! values together, and what that leaves of the budget is the slack. Each leaf at a period that is not its item's
//! cheapest, and each split that is not the cheapest way to its children, loses a part of it. What loses more than all
//! is in no better tree.

use super::items::{Items, UNIT};
use crate::verify::Deadline;
use crate::verify::proof::Prices;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use std::ops::{Range, RangeInclusive};

/// A price or a dual value of this much stands for a value of 1. Its size is at most [`PRICE`].
pub const PRICE_UNIT: i64 = 1 << 28;
pub const PRICE: i64 = 1 << 40;
/// The price of a period that no node can have, and the loss of what is impossible.
const NEVER: i64 = i64::MAX;

/// How many nodes of a period have a degree.
#[derive(Clone, Copy)]
pub struct Split {
    pub period: u16,
    pub degree: u16,
    pub least: u16,
    pub most: u16,
}

impl Split {
    /// The periods of the node and of its children.
    pub fn ends(&self) -> (usize, usize) {
        (self.period.into(), usize::from(self.period) * usize::from(self.degree))
    }
}

#[derive(Clone)]
pub struct Scope {
    /// By period and then by degree. No node has a split that is missing here.
    pub splits: Vec<Split>,
    /// Each item that some case has, with the periods that it can have.
    pub windows: Vec<(usize, RangeInclusive<usize>)>,
    /// The cases that are open, each with the slack that the last prices left it.
    pub cases: Vec<(usize, i128)>,
}

/// The periods that a node can have, in rising order, and the price of each period.
struct Potentials {
    periods: Vec<usize>,
    prices: Vec<i64>,
}

impl Potentials {
    /// The places in `periods` that lie in a window.
    fn within(&self, window: &RangeInclusive<usize>) -> Range<usize> {
        let first = self.periods.partition_point(|period| period < window.start());
        first..self.periods.partition_point(|period| period <= window.end()).max(first)
    }

    fn cost(&self, weight: i64, place: usize) -> i64 {
        weight * self.periods[place] as i64 + self.prices[self.periods[place]]
    }
}

impl Scope {
    pub fn new(items: &Items) -> Self {
        let leaves = items.cases.iter().map(Vec::len).max().unwrap_or(1) as u16;
        let of_period = |period: u16| {
            let degrees = items.degrees.iter().take_while(move |&&degree| degree <= leaves.min(items.longest / period));
            degrees.map(move |&degree| Split {
                period,
                degree,
                least: 0,
                most: period.min((leaves - 1) / (degree - 1)),
            })
        };
        Self {
            splits: (1..=items.longest).flat_map(of_period).collect(),
            windows: items.cases.iter().flatten().unique().map(|&item| (item, 1..=items.longest.into())).collect(),
            cases: (0..items.cases.len()).map(|case| (case, 0)).collect(),
        }
    }

    pub(super) fn entries(&self) -> usize {
        1 + self.splits.capacity() + self.windows.capacity() + self.cases.capacity()
    }

    pub fn find(&self, period: u16, degree: u16) -> Option<usize> {
        self.splits.binary_search_by_key(&(period, degree), |split| (split.period, split.degree)).ok()
    }

    fn place(&self, period: u16, degree: u16) -> Checked<usize> {
        self.find(period, degree).ok_or_else(|| Rejection::malformed("it names a split that is not open"))
    }

    /// The trees with more than `count` of a split, and the others.
    pub fn branch(self, period: u16, degree: u16, count: u16, deadline: &Deadline) -> Checked<[Self; 2]> {
        deadline.spend(100 + 10 * (self.splits.len() + self.windows.len() + self.cases.len()))?;
        let (place, mut more, mut at_most) = (self.place(period, degree)?, self.clone(), self);
        let Split { least, most, .. } = more.splits[place];
        ensure!((least..most).contains(&count), Rejection::malformed("one side of a branch is empty"));
        (more.splits[place].least, at_most.splits[place].most) = (count + 1, count);
        more.tidy();
        at_most.tidy();
        Ok([more, at_most])
    }

    /// Splitting by k and then each child by j gives the same leaves as j and then k. So the smaller comes first, and
    /// where a split by k is certain, fewer than k nodes of its children's period have a smaller degree.
    fn tidy(&mut self) {
        for split in self.splits.iter().copied().filter(|split| split.least > 0).collect_vec() {
            let below = (split.period * split.degree, split.degree);
            let first = self.splits.partition_point(|other| other.period < below.0);
            let smaller = self.splits[first..].iter_mut().take_while(|other| (other.period, other.degree) < below);
            smaller.for_each(|other| other.most = other.most.min(split.degree - 1));
        }
        if self.splits.iter().any(|split| split.least > split.most) {
            self.cases.clear();
        }
        self.splits.retain(|split| split.most > 0);
    }

    /// Drops the cases, periods and splits that the prices rule out.
    pub fn narrow(&mut self, items: &Items, prices: &Prices, deadline: &Deadline) -> Checked<()> {
        let is_small =
            prices.duals.iter().map(|dual| dual.2).chain([prices.root]).all(|x| (-PRICE..=PRICE).contains(&x));
        ensure!(is_small, Rejection::TooLarge(format!("the size of a price or a dual value is at most {PRICE}")));
        let mut duals = vec![0; self.splits.len()];
        for &(period, degree, dual) in &prices.duals {
            duals[self.place(period, degree)?] = dual * (UNIT / PRICE_UNIT);
        }
        let (potentials, paid) = self.potentials(items, prices.root * (UNIT / PRICE_UNIT), &duals);
        let (mut cheapest, mut entries) = (vec![NEVER; items.all.len()], 0);
        for (item, window) in &mut self.windows {
            let (own, end) = (&items.all[*item], *window.end());
            *window = *window.start()..=own.longest.min(end as u64) as usize;
            let places = potentials.within(window);
            entries += places.len();
            super::require_room(entries)?;
            deadline.spend(100 + 15 * places.len())?;
            cheapest[*item] = places.map(|place| potentials.cost(own.weight, place)).min().unwrap_or(NEVER);
        }
        let members = self.cases.iter().map(|case| items.cases[case.0].len()).sum::<usize>();
        deadline.spend(potentials.prices.len() + items.all.len() + 60 * self.splits.len() + 5 * members)?;
        let mut cases = std::mem::take(&mut self.cases);
        cases.retain_mut(|(case, slack)| {
            let costs = items.cases[*case].iter().map(|&item| cheapest[item]);
            *slack = i128::from(items.budget) + paid - costs.clone().map(i128::from).sum::<i128>();
            *slack >= 0 && costs.clone().all(|cost| cost < NEVER) && self.may_beat(items, *case)
        });
        let Some(slack) = cases.iter().map(|case| case.1).max() else { return Ok(()) };
        let mut is_used = vec![false; items.all.len()];
        cases.iter().flat_map(|case| &items.cases[case.0]).for_each(|&item| is_used[item] = true);
        self.windows.retain(|window| is_used[window.0]);
        self.cases = cases;
        if let Some(slack) = i64::try_from(slack).ok().filter(|&slack| slack < NEVER) {
            let losses = self.narrow_windows(items, &potentials, &cheapest, slack);
            self.narrow_splits(&potentials, &duals, &losses, slack);
        }
        self.tidy();
        Ok(())
    }

    /// The prices of the periods, and the most that the root and the dual values come to.
    fn potentials(&mut self, items: &Items, root: i64, duals: &[i64]) -> (Potentials, i128) {
        let (mut prices, mut paid) = (vec![NEVER; usize::from(items.longest) + 1], i128::from(root));
        let mut periods = vec![1];
        prices[1] = root;
        for (split, &dual) in self.splits.iter_mut().zip(duals) {
            let (node, child) = split.ends();
            if prices[node] == NEVER {
                split.most = 0;
                continue;
            }
            periods.extend((prices[child] == NEVER).then_some(child));
            prices[child] = prices[child].min((prices[node] + dual).div_euclid(split.degree.into()));
            paid += i128::from(dual) * i128::from(if dual > 0 { split.most } else { split.least });
        }
        periods.sort_unstable();
        (Potentials { periods, prices }, paid)
    }

    /// A split by k adds k - 1 leaves. If the certain ones give all leaves of a case, its one tree is valued exactly.
    fn may_beat(&self, items: &Items, case: usize) -> bool {
        let certain = self.splits.iter().filter(|split| split.least > 0);
        let added =
            certain.clone().map(|split| usize::from(split.least) * usize::from(split.degree - 1)).sum::<usize>();
        if added + 1 != items.cases[case].len() {
            return added + 1 < items.cases[case].len();
        }
        let mut leaves = std::collections::BTreeMap::from([(1, 1i64)]);
        for split in certain {
            *leaves.entry(split.ends().0).or_default() -= i64::from(split.least);
            *leaves.entry(split.ends().1).or_default() += i64::from(split.least) * i64::from(split.degree);
        }
        let periods = leaves.iter().rev().flat_map(|(&period, &count)| std::iter::repeat_n(period, count as usize));
        leaves.values().all(|&count| count >= 0) && items.beat(case, periods)
    }

    /// Returns, for each period that has a price, what the items that can have it lose there, in rising order.
    fn narrow_windows(
        &mut self,
        items: &Items,
        potentials: &Potentials,
        cheapest: &[i64],
        slack: i64,
    ) -> Vec<Vec<i64>> {
        let mut losses = vec![Vec::new(); potentials.periods.len()];
        for (item, window) in &mut self.windows {
            let (mut first, mut last) = (usize::MAX, 0);
            for place in potentials.within(window) {
                let loss = potentials.cost(items.all[*item].weight, place) - cheapest[*item];
                if loss <= slack {
                    losses[place].push(loss);
                    (first, last) = (first.min(potentials.periods[place]), potentials.periods[place]);
                }
            }
            *window = first..=last;
        }
        losses.iter_mut().for_each(|own| own.sort_unstable());
        losses
    }

    /// From the longest period back: each child of a split is a leaf with an item of its own, or is split again.
    fn narrow_splits(&mut self, potentials: &Potentials, duals: &[i64], losses: &[Vec<i64>], slack: i64) {
        // The least that is lost at and below an inner node of each period.
        let mut inner = vec![NEVER; potentials.prices.len()];
        for (split, &dual) in self.splits.iter_mut().zip(duals).rev().filter(|entry| entry.0.most > 0) {
            let ((node, child), degree) = (split.ends(), i64::from(split.degree));
            let detour =
                (potentials.prices[node] + dual).saturating_sub(potentials.prices[child].saturating_mul(degree));
            let (leaves, again) = (&losses[potentials.periods.partition_point(|&period| period < child)], inner[child]);
            let mut children = leaves.iter().map(|&loss| loss.min(again)).chain(std::iter::repeat(again));
            if dual > 0 {
                split.least = split.least.max(split.most.saturating_sub((slack / dual).try_into().unwrap_or(u16::MAX)));
            }
            let mut total = 0i64;
            for count in 0..split.most {
                total = children.by_ref().take(degree as usize).fold(total.saturating_add(detour), i64::saturating_add);
                inner[node] = inner[node].min(total);
                total = total.saturating_add(if count >= split.least { (-dual).max(0) } else { 0 });
                if total > slack {
                    split.most = count;
                    break;
                }
            }
        }
    }
}
