//! Packings: their validity, and the number of bins that they use.

use super::CallSchedule;
use crate::error::{Error, Result, shorten};
use crate::instance::{InstanceRef, Load, Loads, Names, Packing};
use crate::number::{self, Ordered, Rational, whole};
use crate::problem::Problem;
use crate::{limits, require, with_loads};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::iter::repeat_n;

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
    let kinds = packing.grouped().sizes().iter().zip(packing.grouped().demands());
    let mut tally: BTreeMap<_, _> = kinds.map(|(size, &demand)| (Ordered(size), (u128::from(demand), 0))).collect();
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
    let packing = instance.as_packing()?;
    let numbers = Names::numbered(count);
    let names = if packing.has_demands() { &numbers } else { packing.names() };
    for (i, bin) in schedule.starts.iter().enumerate() {
        let bin = bin.ok_or_else(|| Error::invalid(format!("item {} is in no bin", names.name(i))))?;
        require!(bin <= limits::TIME, "item {} is in bin {bin}, past the last one, {}", names.name(i), limits::TIME);
    }
    if schedule.paths.is_some() {
        let calls = instance.as_calls()?;
        schedule.require_in_time(Problem::Makespan, calls)?;
        (0..count).try_for_each(|i| schedule.links(calls, i).map(drop))?;
    }
    let bin = match with_loads!(packing, |loads| fill(schedule, &packing, &loads)) {
        Ok(used) => return Ok(whole(used)),
        Err(overfull) => overfull,
    };
    let items = schedule.starts.iter().positions(|own| *own == Some(bin)).collect_vec();
    let load = number::sum(items.iter().map(|&i| &packing.sizes()[packing.type_of(i)]));
    let (items, capacity) = (names.list(&items), packing.capacity());
    Err(Error::invalid(format!("bin {bin} holds {load}: items {items}; its capacity is {capacity}")))
}

/// The number of bins in use, or else the first that is overfull. Every item has a bin.
fn fill<L: Load>(schedule: &CallSchedule, packing: &Packing, loads: &Loads<L>) -> Result<usize, u64> {
    let (mut rooms, mut overfull) = (FxHashMap::default(), None::<u64>);
    let sizes =
        loads.bandwidths.iter().zip(packing.demands()).flat_map(|(size, &demand)| repeat_n(size, demand as usize));
    for (size, &bin) in sizes.zip(schedule.starts.iter().flatten()) {
        let room = rooms.entry(bin).or_insert_with(|| loads.capacities[0].clone());
        if *room >= *size {
            *room -= size;
        } else {
            overfull = Some(overfull.map_or(bin, |earlier| earlier.min(bin)));
        }
    }
    overfull.map_or(Ok(rooms.len()), Err)
}
