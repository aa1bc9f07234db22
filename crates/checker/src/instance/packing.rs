//! Items for bins of one capacity.

use super::{Call, Calls, Loads, Names, Network};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{self, Ordered, Rational};
use itertools::Itertools;
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::iter::repeat_n;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The capacity of a bin, and a list of item types. A type has a size, a demand and a name.
///
/// The demand is its number of items. Solutions and proofs count the items in order, type after type.
#[derive(Clone, Debug)]
pub struct Packing {
    capacity: Rational,
    sizes: Vec<Rational>,
    demands: Vec<u64>,
    names: Names,
    /// The number of items up to and including each type.
    ends: Vec<usize>,
    calls: OnceLock<Result<Arc<Calls>>>,
    grouped: OnceLock<Arc<Packing>>,
}

impl Packing {
    /// One item of each size.
    pub fn new(capacity: Rational, sizes: impl IntoIterator<Item = Rational>) -> Result<Self> {
        if !capacity.is_positive() {
            return Err(Error::input(format!("a bin needs a positive capacity, not {capacity}")));
        }
        let mut packing = Self::empty(capacity);
        sizes.into_iter().try_for_each(|size| packing.push(size, 1, None))?;
        Ok(packing)
    }

    /// There is a name for each type.
    pub(super) fn with_names(self, names: Names) -> Self {
        Self { names, ..self }
    }

    fn empty(capacity: Rational) -> Self {
        let (sizes, demands, names, ends, calls, grouped) = Default::default();
        Self { capacity, sizes, demands, names, ends, calls, grouped }
    }

    /// Adds an item type. Without a name of its own, it goes by its number from 1.
    pub fn push(&mut self, size: Rational, demand: u64, name: Option<&str>) -> Result<()> {
        let number = limits::at_most(self.sizes.len() + 1, limits::CALLS, "sizes")?;
        if !size.is_positive() {
            let name = name.map_or_else(|| number.to_string(), Into::into);
            return Err(Error::input(format!("item {name} needs a positive size, not {size}")));
        }
        let end = limits::at_most(self.item_count() as u128 + u128::from(demand), limits::ITEMS as u128, "items")?;
        self.names.push_or_number(name)?;
        self.sizes.push(size);
        self.demands.push(demand);
        self.ends.push(end as usize);
        self.calls.take();
        self.grouped.take();
        Ok(())
    }

    /// The capacity of a bin.
    pub fn capacity(&self) -> &Rational {
        &self.capacity
    }

    /// The size of each type.
    pub fn sizes(&self) -> &[Rational] {
        &self.sizes
    }

    /// The demand of each type.
    pub fn demands(&self) -> &[u64] {
        &self.demands
    }

    /// The name of the type at this position.
    pub fn name(&self, position: usize) -> String {
        self.names.name(position)
    }

    /// The sum of the demands.
    pub fn item_count(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// The names of the item types.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Whether some demand is not 1, so that items and types differ.
    pub fn has_demands(&self) -> bool {
        self.demands.iter().any(|&demand| demand != 1)
    }

    /// The items of the type at this position.
    pub fn items_of(&self, position: usize) -> Range<usize> {
        self.ends[position] - self.demands[position] as usize..self.ends[position]
    }

    /// The position of an item's type.
    pub fn type_of(&self, item: usize) -> usize {
        self.ends.partition_point(|&end| end <= item)
    }

    /// The same items with one type for each size that is demanded, from the largest to the smallest.
    pub fn grouped(&self) -> &Self {
        self.grouped.get_or_init(|| {
            let mut tally = FxHashMap::<_, (&Rational, u64)>::default();
            for (size, &demand) in self.sizes.iter().zip(&self.demands).filter(|(_, demand)| **demand > 0) {
                tally.entry((size.numer(), size.denom())).or_insert((size, 0)).1 += demand;
            }
            let sorted = tally.into_values().sorted_unstable_by_key(|own| Reverse(Ordered(own.0)));
            let merge = |a: (_, u64), b: (_, u64)| {
                if Ordered(a.0) == Ordered(b.0) { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) }
            };
            let mut grouped = Self::empty(self.capacity.clone());
            for (size, demand) in sorted.coalesce(merge) {
                grouped.ends.push(grouped.item_count() + demand as usize);
                grouped.sizes.push(size.clone());
                grouped.demands.push(demand);
            }
            Arc::new(Self { names: Names::numbered(grouped.sizes.len()), ..grouped })
        })
    }

    /// The total size over the capacity, rounded up. No fewer bins hold the items.
    pub fn volume_bound(&self) -> Rational {
        let Self { sizes, demands, .. } = self.grouped();
        let volume = |(size, &demand): (&Rational, _)| Rational::new_raw(size.numer() * demand, size.denom().clone());
        let volumes: Vec<Rational> = sizes.iter().zip(demands).map(volume).collect();
        (number::sum(&volumes) / &self.capacity).ceil()
    }

    /// Refuses an item that no bin holds.
    pub fn require_fitting(&self) -> Result<()> {
        let Self { capacity, sizes, demands, .. } = self;
        match (0..sizes.len()).find(|&k| demands[k] > 0 && Ordered(&sizes[k]) > Ordered(capacity)) {
            Some(k) => Err(oversized(&self.name(k), &sizes[k], capacity)),
            None => Ok(()),
        }
    }

    /// Refuses demands that stand for too many items to take them one by one.
    pub fn require_listable(&self) -> Result<()> {
        let (count, most) = (self.item_count(), limits::LISTED_ITEMS.max(self.sizes.len()));
        limits::at_most(count, most, "items to take one by one")?;
        let copied_bits = |(size, &demand): (&Rational, &u64)| {
            (size.numer().bits() + size.denom().bits()).saturating_mul(demand.saturating_sub(1))
        };
        number::require_room(self.sizes.iter().zip(&self.demands).map(copied_bits).fold(0, u64::saturating_add))
    }

    /// Each item as a call of duration 1 on the one link from `a` to `b`, so that a time step is a bin.
    ///
    /// The problems on calls take a packing in this form, and so do the searches that tell items of one size apart.
    pub fn as_calls(&self) -> Result<&Calls> {
        let build = || {
            self.require_listable()?;
            let mut network = Network::new(false);
            network.add_link("a", "b", self.capacity.clone())?;
            let (mut calls, is_named) = (Calls::new(network), !self.names.is_numbered() && !self.has_demands());
            for (k, size) in self.sizes.iter().enumerate() {
                let name = is_named.then(|| self.name(k));
                repeat_n(Call::unit(0, 1).with_bandwidth(size.clone()), self.demands[k] as usize)
                    .try_for_each(|call| calls.push_named(call, name.as_deref()))?;
            }
            Ok(Arc::new(calls))
        };
        self.calls.get_or_init(build).as_deref().map_err(Clone::clone)
    }

    /// The sizes of the types and the capacity as integers, if their sum stays below 2^62.
    pub fn integer_loads(&self) -> Option<Loads<i64>> {
        Loads::integers(self.sizes.iter(), [&self.capacity].into_iter())
    }

    /// The sizes of the types and the capacity as fractions.
    pub fn fraction_loads(&self) -> Loads<Ordered<Rational>> {
        Loads::fractions(self.sizes.iter(), [&self.capacity].into_iter())
    }
}

fn oversized(name: &str, size: &Rational, capacity: &Rational) -> Error {
    Error::input(format!("item {name} has the size {size}, above the capacity {capacity} of a bin"))
}

impl Calls {
    /// Whether there is one link, and every call lasts one step from a release at 0.
    pub fn is_packing(&self) -> bool {
        self.network().links().len() == 1 && self.calls().iter().all(|call| (call.duration, call.release) == (1, 0))
    }

    /// The capacity of the link, unless the calls are no packing.
    fn bin_capacity(&self) -> Result<&Rational> {
        self.is_packing().then(|| &self.network().links()[0].capacity).ok_or_else(|| {
            Error::input(
                "this is no bin packing, which has one link and calls of duration 1 that are released at 0; \
                 the problem makespan takes any calls",
            )
        })
    }

    /// An item for each call, unless the calls are no packing.
    pub fn to_packing(&self) -> Result<Packing> {
        let sizes = self.calls().iter().map(|call| call.bandwidth.clone());
        Ok(Packing { names: self.names().clone(), ..Packing::new(self.bin_capacity()?.clone(), sizes)? })
    }

    /// Refuses calls that are no packing, and an item that no bin holds.
    pub fn require_packing(&self) -> Result<()> {
        let capacity = self.bin_capacity()?;
        match (0..self.len()).find(|&i| !self.fits(i, 0)) {
            Some(i) => Err(oversized(&self.name(i), &self.calls()[i].bandwidth, capacity)),
            None => self.require_carriable(),
        }
    }
}
