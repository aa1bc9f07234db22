//! The items of a packing that a solution has yet to place. Items of one size are alike, so any of them will do.

use checker::instance::Packing;
use checker::number::{Ordered, Rational};
use std::collections::BTreeMap;
use std::ops::Range;

/// For each size, the items of each type that has it, the first type last.
pub struct Stock(pub BTreeMap<Ordered<Rational>, Vec<Range<usize>>>);

impl Stock {
    pub fn of(packing: &Packing) -> Self {
        let mut stock = BTreeMap::<_, Vec<_>>::new();
        for (k, size) in packing.sizes().iter().enumerate().rev().filter(|&(k, _)| packing.demands()[k] > 0) {
            stock.entry(Ordered(size.clone())).or_default().push(packing.items_of(k));
        }
        Self(stock)
    }

    /// The first item of this size that is left.
    pub fn take(&mut self, size: Rational) -> Option<usize> {
        let types = self.0.get_mut(&Ordered(size))?;
        let item = types.last_mut()?.next();
        types.pop_if(|items| Range::is_empty(items));
        item
    }
}
