//! Weak duality for covering programs.
//!
//! The rows are vertices, calls or items, each with a demand. A column is a set of rows that can be served together. A
//! dual solution gives each row a price, and is feasible if no column's prices sum to more than a limit. Then any use
//! of columns that covers the demands is at least the demands' total price over that limit.
//!
//! The columns are too many to list. So each rule brings an exhaustive *pricing* search for one that exceeds the limit.

use super::proof::positions;
use super::rejection::{Checked, Rejection, ensure};
use crate::number::{self, Rational, whole};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;

/// Whole prices for distinct rows that exist. A row that is not listed has the price 0.
pub struct Dual<'a, Price> {
    pub prices: &'a [(usize, Price)],
    pub limit: &'a Price,
}

/// A column whose prices exceed the limit.
pub struct Column {
    /// What a message calls it.
    pub name: String,
    pub rows: Vec<usize>,
}

impl<'a, Price: Clone + Zero + Into<BigInt>> Dual<'a, Price> {
    /// There are `count` rows, and a message calls one of them `what`.
    pub fn new(prices: &'a [(usize, Price)], limit: &'a Price, count: usize, what: &str) -> Checked<Self> {
        positions(prices.iter().map(|entry| entry.0), count, what)?;
        Ok(Self { prices, limit })
    }

    /// The total price of the demands.
    pub fn objective(&self, demand: impl Fn(usize) -> Rational) -> Rational {
        let term = |(row, price): &(usize, Price)| {
            let (top, bottom) = demand(*row).into_raw();
            Rational::new_raw(top * price.clone().into(), bottom)
        };
        number::sum(&self.prices.iter().map(term).collect_vec())
    }

    /// Requires that `pricing` finds no column.
    pub fn require_feasible(&self, pricing: impl FnOnce(&Self) -> Checked<Option<Column>>) -> Checked<()> {
        match pricing(self)? {
            Some(Column { name, rows }) => Err(Rejection::refuted(format!("{name} is priced above the limit"), rows)),
            None => Ok(()),
        }
    }

    /// The same for a positive limit, from which bounds then follow.
    pub fn confirm(self, pricing: impl FnOnce(&Self) -> Checked<Option<Column>>) -> Checked<Feasible<'a, Price>> {
        ensure!(!self.limit.is_zero(), Rejection::malformed("its limit is 0"));
        self.require_feasible(pricing)?;
        Ok(Feasible(self))
    }
}

/// A dual solution with a positive limit that no column exceeds.
pub struct Feasible<'a, Price>(Dual<'a, Price>);

impl<Price: Clone + Zero + Into<BigInt>> Feasible<'_, Price> {
    /// No use of columns that covers the demands is less than this.
    pub fn bound(&self, demand: impl Fn(usize) -> Rational) -> Rational {
        self.0.objective(demand) / whole(self.0.limit.clone())
    }
}
