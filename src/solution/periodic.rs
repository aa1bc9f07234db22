//! Perfectly periodic schedules: their forms, validity and measures.

use super::{Measures, Tree, exact_measures};
use crate::error::{Error, Result, require};
use crate::instance::Shares;
use crate::number::{Rational, fraction};
use crate::problem::Problem;
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

/// The slots `offset`, `offset + period`, and so on. The offset is below the period.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slots {
    pub period: BigUint,
    pub offset: BigUint,
}

impl Slots {
    /// The first slot that both hold. There is one exactly when the offsets agree modulo the periods' gcd.
    pub fn first_shared(&self, other: &Self) -> Option<BigUint> {
        let gcd = self.period.gcd(&other.period);
        if &self.offset % &gcd != &other.offset % &gcd {
            return None;
        }
        let [p, a, q, b, gcd] =
            [&self.period, &self.offset, &other.period, &other.offset, &gcd].map(|x| BigInt::from(x.clone()));
        let turns = ((b - &a) / &gcd * p.extended_gcd(&q).x).mod_floor(&(q / gcd));
        (a + p * turns).to_biguint()
    }
}

/// How a periodic schedule is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The largest share times period.
    Max,
    /// The sum of share squared times period.
    Ave,
}

impl Measure {
    /// The measure that `problem` minimises.
    pub fn of(problem: Problem) -> Self {
        if matches!(problem, Problem::TreeAve | Problem::PerfectAve) { Self::Ave } else { Self::Max }
    }

    /// Its value when the clients get these slots.
    pub fn value(self, shares: &Shares, slots: &[Slots]) -> Rational {
        let (weights, total) = shares.integers();
        let terms = weights.iter().zip(slots);
        match self {
            Self::Max => fraction(terms.map(|(w, own)| w * &own.period).max().unwrap_or_default(), total.clone()),
            Self::Ave => fraction(terms.map(|(w, own)| w * w * &own.period).sum::<BigUint>(), total * total),
        }
    }
}

/// A schedule of one channel in one or more forms, which must agree.
#[derive(Clone, Debug, Default)]
pub struct PeriodicSchedule {
    pub tree: Option<Tree>,
    pub slots: Option<Vec<Slots>>,
    /// The client of each slot; `None` is idle.
    pub cycle: Option<Vec<Option<usize>>>,
}

impl PeriodicSchedule {
    /// The tree with the periods and offsets that it gives.
    pub fn from_tree(tree: Tree, shares: &Shares) -> Result<Self> {
        Ok(Self { slots: Some(tree.slots(shares)?), tree: Some(tree), cycle: None })
    }

    /// The slots of each client, and whether a tree gives them.
    pub fn resolve(&self, shares: &Shares) -> Result<(Cow<'_, [Slots]>, bool)> {
        let of_tree = self.tree.as_ref().map(|tree| tree.slots(shares)).transpose()?;
        let of_cycle = self.cycle.as_ref().map(|cycle| slots_in_cycle(cycle, shares)).transpose()?;
        if let (Some(given), Some(of_cycle)) = (&self.slots, &of_cycle) {
            require!(given == of_cycle, "the cycle does not follow the periods and offsets");
        }
        let (slots, of_tree) = match (self.slots.as_deref().map(Cow::Borrowed).or(of_cycle.map(Cow::Owned)), of_tree) {
            (Some(slots), of_tree) => (slots, of_tree),
            (None, Some(of_tree)) => return Ok((of_tree.into(), true)),
            (None, None) => {
                return Err(Error::invalid("a periodic schedule needs a tree, a cycle, or periods with offsets"));
            }
        };
        require!(slots.len() == shares.len(), "there are {} periods for {} clients", slots.len(), shares.len());
        if of_tree.as_deref() == Some(&slots) {
            return Ok((slots, true));
        }
        for (client, (given, own)) in slots.iter().zip(of_tree.iter().flatten()).enumerate() {
            require!(
                given.period == own.period,
                "the tree gives client {} the period {}, not {}",
                shares.name(client),
                own.period,
                given.period
            );
        }
        let is_tree = separate(&slots, shares)? || of_tree.is_some();
        Ok((slots, is_tree))
    }

    pub(super) fn value(&self, problem: Problem, shares: &Shares) -> Result<Option<Rational>> {
        let (slots, is_tree) = self.resolve(shares)?;
        if problem == Problem::Perfect {
            for (client, (own, wanted)) in slots.iter().zip(shares.periods().unwrap_or_default()).enumerate() {
                require!(
                    own.period == wanted,
                    "client {} has the period {}, not {wanted}",
                    shares.name(client),
                    own.period
                );
            }
            return Ok(None);
        }
        require!(
            is_tree || !matches!(problem, Problem::TreeMax | Problem::TreeAve),
            "the schedule is perfectly periodic, but no tree gives it; check it for perfect-max or perfect-ave"
        );
        Ok(Some(Measure::of(problem).value(shares, &slots)))
    }

    pub(super) fn measures(&self, shares: &Shares) -> Result<Measures> {
        let (slots, _) = self.resolve(shares)?;
        let (weights, total) = shares.integers();
        let terms = || weights.iter().zip(slots.iter());
        let weighted_max = terms().map(|(w, own)| w * w * &own.period).max().unwrap_or_default();
        let ratios: BigUint = terms().map(|(w, own)| w * &own.period).sum();
        Ok(exact_measures([
            ("max", Measure::Max.value(shares, &slots)),
            ("ave", Measure::Ave.value(shares, &slots)),
            ("weighted_max", fraction(weighted_max, total * total)),
            ("unweighted_ave", fraction(ratios, total * shares.len())),
        ]))
    }
}

fn slots_in_cycle(cycle: &[Option<usize>], shares: &Shares) -> Result<Vec<Slots>> {
    let mut times = vec![Vec::new(); shares.len()];
    for (time, client) in cycle.iter().enumerate().filter_map(|(time, client)| Some((time, (*client)?))) {
        require!(client < times.len(), "the cycle is for more clients");
        times[client].push(time);
    }
    let spaced = |(client, times): (usize, &Vec<usize>)| {
        require!(!times.is_empty(), "client {} is never served", shares.name(client));
        let gaps = times.iter().copied().chain([times[0] + cycle.len()]).tuple_windows().map(|(a, b)| b - a);
        let (least, most) = gaps.minmax().into_option().unwrap_or_default();
        require!(
            least == most,
            "client {} is not served at equal distances: they range from {least} to {most}",
            shares.name(client)
        );
        Ok(Slots { period: most.into(), offset: times[0].into() })
    };
    times.iter().enumerate().map(spaced).collect()
}

/// Checks that no two clients share a slot, and tells whether a tree, perhaps with idle leaves, gives the schedule.
///
/// Clients that differ modulo the gcd of all their periods never meet, so the groups split as a tree's nodes do.
/// Only a group that does not split needs its periods compared in pairs.
fn separate(slots: &[Slots], shares: &Shares) -> Result<bool> {
    let mut is_tree = true;
    let mut groups = vec![(0..slots.len()).collect_vec()];
    while let Some(group) = groups.pop() {
        let gcd = group.iter().fold(BigUint::zero(), |gcd, &i| {
            if gcd.is_one() || (!gcd.is_zero() && slots[i].period.is_multiple_of(&gcd)) {
                gcd
            } else {
                gcd.gcd(&slots[i].period)
            }
        });
        let parts = grouped(&group, |i| &slots[i].offset % &gcd);
        if parts.len() > 1 {
            groups.extend(parts.into_values().filter(|part| part.len() > 1));
        } else if group.len() > 1 {
            is_tree = false;
            if let Some((i, j)) = collision(&group, slots) {
                let slot = slots[i].first_shared(&slots[j]).unwrap_or_default();
                let (a, b) = (shares.name(i.min(j)), shares.name(i.max(j)));
                return Err(Error::invalid(format!("clients {a} and {b} both have slot {slot}")));
            }
        }
    }
    Ok(is_tree)
}

fn grouped<K: Ord>(clients: &[usize], key: impl Fn(usize) -> K) -> BTreeMap<K, Vec<usize>> {
    let mut groups = BTreeMap::<K, Vec<usize>>::new();
    clients.iter().for_each(|&i| groups.entry(key(i)).or_default().push(i));
    groups
}

fn collision(group: &[usize], slots: &[Slots]) -> Option<(usize, usize)> {
    let by_period = grouped(group, |i| &slots[i].period);
    by_period.iter().find_map(|(&p, these)| {
        by_period.range::<&BigUint, _>(p..).find_map(|(&q, those)| {
            let gcd = p.gcd(q);
            let taken: HashMap<BigUint, usize> = these.iter().map(|&i| (&slots[i].offset % &gcd, i)).collect();
            those.iter().find_map(|&j| taken.get(&(&slots[j].offset % &gcd)).filter(|&&i| i != j).map(|&i| (i, j)))
        })
    })
}
