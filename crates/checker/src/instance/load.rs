//! Bandwidths and capacities for hot loops: machine integers over a common denominator where they fit,
//! and fractions where they do not. Both are exact.

use super::Calls;
use crate::number::{Ordered, Rational, scaled};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{AddAssign, SubAssign};

/// An exact amount of bandwidth. The default is zero.
pub trait Load:
    Clone + Debug + Default + Ord + Hash + Send + Sync + 'static + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self>
{
    /// The amount as a count of the unit that all loads are multiples of, if there is such a unit.
    fn as_count(&self) -> Option<usize>;
    /// About how many machine words it takes.
    fn words(&self) -> usize;
}

impl Load for i64 {
    fn as_count(&self) -> Option<usize> {
        self.to_usize()
    }

    fn words(&self) -> usize {
        1
    }
}

impl Load for Ordered<Rational> {
    fn as_count(&self) -> Option<usize> {
        None
    }

    fn words(&self) -> usize {
        8 + (self.0.numer().bits() + self.0.denom().bits()) as usize / 64
    }
}

/// The bandwidth of each call and the capacity of each link, in one unit.
#[derive(Clone, Debug)]
pub struct Loads<L> {
    pub bandwidths: Vec<L>,
    pub capacities: Vec<L>,
}

impl Loads<i64> {
    /// The loads as integers, if a capacity plus all bandwidths stays below 2^62.
    pub(super) fn integers<'a>(
        bandwidths: impl Iterator<Item = &'a Rational> + Clone,
        capacities: impl Iterator<Item = &'a Rational> + Clone,
    ) -> Option<Self> {
        let mut unit = BigInt::one();
        for x in bandwidths.clone().chain(capacities.clone()) {
            if !x.is_integer() && !unit.is_multiple_of(x.denom()) {
                unit = Some(unit.lcm(x.denom())).filter(|unit| unit.bits() <= 256)?;
            }
        }
        let scale = |x: &Rational| scaled(x, &unit).to_i64();
        let bandwidths: Vec<i64> = bandwidths.map(scale).collect::<Option<_>>()?;
        let capacities: Vec<i64> = capacities.map(scale).collect::<Option<_>>()?;
        let total: i128 = bandwidths.iter().chain(capacities.iter().max()).map(|&x| i128::from(x)).sum();
        (total < 1 << 62).then_some(Self { bandwidths, capacities })
    }
}

impl Loads<Ordered<Rational>> {
    pub(super) fn fractions<'a>(
        bandwidths: impl Iterator<Item = &'a Rational>,
        capacities: impl Iterator<Item = &'a Rational>,
    ) -> Self {
        let copy = |x: &Rational| Ordered(x.clone());
        Self { bandwidths: bandwidths.map(copy).collect(), capacities: capacities.map(copy).collect() }
    }
}

impl Calls {
    /// The loads as integers, if a capacity plus all bandwidths stays below 2^62.
    pub fn integer_loads(&self) -> Option<Loads<i64>> {
        let capacities = self.network().links().iter().map(|link| &link.capacity);
        Loads::integers(self.calls().iter().map(|call| &call.bandwidth), capacities)
    }

    /// The loads as fractions.
    pub fn fraction_loads(&self) -> Loads<Ordered<Rational>> {
        let capacities = self.network().links().iter().map(|link| &link.capacity);
        Loads::fractions(self.calls().iter().map(|call| &call.bandwidth), capacities)
    }
}

/// Evaluates `$body` with `$loads` bound to the fastest exact [`Loads`] of `$calls`, which may be a packing.
#[macro_export]
macro_rules! with_loads {
    ($calls:expr, |$loads:ident| $body:expr) => {
        match $calls.integer_loads() {
            Some($loads) => $body,
            None => {
                let $loads = $calls.fraction_loads();
                $body
            }
        }
    };
}
