//! Packings: their validity, and the number of bins that they use.

use super::CallSchedule;
use super::calls::Overload;
use crate::error::{Error, Result, shorten};
use crate::instance::{InstanceRef, Packing};
use crate::number::{self, Ordered, Rational, whole};
use crate::problem::Problem;
use crate::require;
use itertools::Itertools;
use std::collections::BTreeMap;

/// Bins that hold the same sizes.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// How many such bins there are.
    pub count: u64,
    /// What one of them holds.
    pub sizes: Vec<Rational>,
}

/// The number of bins, if the patterns fit and meet every demand exactly. Types of one size are not told apart.
pub(super) fn bins_of_patterns(patterns: &[Pattern], packing: &Packing) -> Result<Rational> {
    // For each size, the items that are demanded and those that are packed.
    let mut tally = BTreeMap::<Ordered<&Rational>, (u128, u128)>::new();
    for (size, &demand) in packing.sizes().iter().zip(packing.demands()) {
        tally.entry(Ordered(size)).or_default().0 += u128::from(demand);
    }
    let shown = |x: &Rational| shorten(&x.to_string());
    for (Pattern { count, sizes }, number) in patterns.iter().zip(1usize..) {
        require!(*count > 0, "pattern {number} has the count 0");
        require!(!sizes.is_empty(), "pattern {number} holds no item");
        for size in sizes {
            let absent =
                || Error::invalid(format!("pattern {number} holds the size {}, which no item has", shown(size)));
            let (demanded, packed) = tally.get_mut(&Ordered(size)).ok_or_else(absent)?;
            *packed += u128::from(*count);
            require!(packed <= demanded, "it packs more items of size {} than the {demanded} there are", shown(size));
        }
        let (load, capacity) = (number::sum(sizes), packing.capacity());
        require!(Ordered(&load) <= Ordered(capacity), "pattern {number} holds {load}; the capacity is {capacity}");
    }
    for (Ordered(size), (demanded, packed)) in tally {
        require!(packed == demanded, "it packs only {packed} of the {demanded} items of size {}", shown(size));
    }
    Ok(whole(patterns.iter().map(|pattern| u128::from(pattern.count)).sum::<u128>()))
}

/// The number of bins in use, where the start of each item is its bin. These are only labels: closing the gaps gives a
/// schedule of this makespan.
pub(super) fn bins_of_items(schedule: &CallSchedule, instance: InstanceRef) -> Result<Rational> {
    let (given, count) = (schedule.starts.len(), instance.size());
    require!(given == count, "there are {given} bins given for {count} items");
    let calls = instance.as_calls()?;
    if let Some(i) = schedule.starts.iter().position(Option::is_none) {
        return Err(Error::invalid(format!("item {} is in no bin", calls.name(i))));
    }
    schedule.require_in_time(Problem::Makespan, calls)?;
    let Some(Overload { link, time: bin, calls: items }) = schedule.first_overload(calls)? else {
        return Ok(whole(schedule.starts.iter().sorted_unstable().dedup().count()));
    };
    Err(Error::invalid(format!(
        "bin {bin} holds {}: items {}; its capacity is {}",
        number::sum(items.iter().map(|&i| &calls.calls()[i].bandwidth)),
        calls.names().list(&items),
        calls.network().links()[link].capacity,
    )))
}
