//! The rule `stock`: the bound of Gilmore and Gomory, on sizes and demands. If no bin's items are priced above `limit`,
//! then all items need their total price over `limit` bins. Nothing here grows with a demand.

use super::pricing;
use crate::instance::Packing;
use crate::number::whole;
use crate::verify::Deadline;
use crate::verify::dual::{Column, Dual};
use crate::verify::proof::{Leaf, Stock};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use crate::verify::rule::branching::Kinds;
use itertools::Itertools;

/// The most priced items that may share a bin, with each size counted as often as it fits or is demanded.
pub const CANDIDATES: u64 = 100_000;
/// The most that their prices sum to, so that the search stays within 64 bits.
pub const TOTAL_PRICE: u64 = 1 << 60;

pub fn check(step: &Stock, packing: &Packing, deadline: &Deadline) -> Checked<Fact> {
    let grouped = packing.grouped();
    let feasible = Dual::new(&step.prices, &step.limit, grouped.sizes().len(), "size")?.confirm(|_| {
        let mut kinds = Kinds::of_sizes(grouped)?;
        let mut demands = vec![0; kinds.count()];
        step.prices.iter().for_each(|&(k, _)| demands[k] = kinds.fitting(k));
        let too_large = || Rejection::TooLarge(format!("a bin has at most {CANDIDATES} candidates, priced at 2^60"));
        ensure!(demands.iter().sum::<u64>() <= CANDIDATES, too_large());
        let total: u128 = step.prices.iter().map(|&(k, price)| u128::from(price) * u128::from(demands[k])).sum();
        ensure!(total <= TOTAL_PRICE.into(), too_large());
        kinds.demands = demands;
        let leaf = Leaf { prices: step.prices.clone(), cuts: Vec::new(), limit: step.limit };
        let column = |rows: Vec<usize>| Column {
            name: format!(
                "the bin of the sizes {}",
                crate::error::shorten(&rows.iter().map(|&k| &grouped.sizes()[k]).join(", "))
            ),
            rows,
        };
        Ok(pricing::overpriced(&kinds, &leaf, deadline)?.map(column))
    })?;
    Ok(Fact::Bound(feasible.bound(|k| whole(grouped.demands()[k])).ceil()))
}
