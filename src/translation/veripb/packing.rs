//! Bin packing in the assignment model, with a row for each item and a capacity constraint for each bin.
//!
//! The volume bound is the sum of these constraints. On one link the rule `flow` is never stronger. The rules `packing`
//! and `stock` are covering duals, whose search is a knapsack problem.

use super::assignment::{Assignment, USED, class_count, lower_bound, row, variable};
use super::bounds::BOUND_HOLDS;
use super::dual::{Dual, PRICE_BITS, Row, SPARE};
use super::knapsack::{self, Item};
use super::lines::{Id, Lines, terms, times};
use super::refusal;
use checker::error::{Error, Result};
use checker::instance::Packing;
use checker::number::{self, Ordered, whole};
use checker::verify::proof::Step;
use formats::{Outcome, Solution};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;
use std::iter::repeat_n;

pub fn texts(packing: &Packing, outcome: &Outcome) -> Result<Vec<String>> {
    let (count, bins) = (packing.item_count(), class_count(outcome, packing.item_count()));
    let mut model = Lines::model((2 * count as u128 + 1).saturating_mul(bins as u128))?;
    let dual = dual(packing, outcome).map_err(|error| refusal::of(outcome, error))?;

    let numbers = packing.sizes().iter().chain([packing.capacity()]);
    number::require_common_scale(numbers.clone(), count.max(packing.sizes().len()))?;
    let (mut sizes, scale) = number::to_integers(&numbers.cloned().collect_vec());
    let capacity = sizes.pop().unwrap_or_default();
    let sizes = (0..count).map(|item| &sizes[packing.type_of(item)]).collect_vec();
    let rows = (0..count).map(row).collect_vec();
    let fits = |items: &[usize], bin: usize| {
        let load = terms(items.iter().map(|&item| (format!("-{}", sizes[item]), variable(&rows[item], bin))));
        format!("{load} {capacity} {} >= 0", variable(USED, bin))
    };

    model.line(format_args!("* #variable= {} #constraint= {}", (count + 1) * bins, count + bins))?;
    model.line(format_args!(
        "* bin-packing: xI_B puts item I into bin B, and y_B uses bin B. Sizes are times {scale}."
    ))?;
    let solution = outcome.solution.as_ref().map(|solution| bins_of(solution, packing));
    let (assignment, bounds) = Assignment::write(&mut model, outcome, bins, &vec![1; count], solution)?;
    let all = (0..count).collect_vec();
    let capacities: Vec<Id> = (1..=bins).map(|bin| model.add(format_args!("{}", fits(&all, bin)))).try_collect()?;

    let by_volume = |proof: &mut Lines, better: Id| {
        let demands = assignment.demands.iter().zip(&sizes).map(|(&demand, size)| times(demand, size));
        let total =
            proof.add_up(capacities.iter().map(Id::to_string).chain(demands).chain([times(better, &capacity)]))?;
        proof.propagate_over([BOUND_HOLDS], &[total])
    };
    let by_dual = |proof: &mut Lines, better: Id, dual: &Dual| {
        let too_long = || Error::input(format!("a search takes sizes of {PRICE_BITS} bits on one denominator"));
        let short = |size: &BigUint| size.to_u64().filter(|size| size >> PRICE_BITS == 0).ok_or_else(too_long);
        let item = |&(item, price): &(usize, u64)| {
            short(sizes[item]).map(|size| Item { variable: variable(&rows[item], SPARE), size, price })
        };
        let (items, capacity) = (dual.prices.iter().map(item).try_collect()?, short(&capacity)?);
        let empty = rows.iter().map(|name| format!("{} 0", variable(name, SPARE))).join(" ");
        let spare_fits = proof.add(format_args!("red {} : {empty}", fits(&all, SPARE)))?;
        let demands = rows.iter().zip(&assignment.demands).map(|(name, &demand)| Row { name: name.clone(), demand });
        dual.refute(proof, &assignment, better, &demands.collect_vec(), &rows, &[], |proof, overpriced| {
            knapsack::refute_above(proof, items, capacity, dual.limit, spare_fits, overpriced)
        })
    };
    bounds.prove(model, |proof, better| match &dual {
        None => by_volume(proof, better),
        Some(dual) => by_dual(proof, better, dual).map_err(|error| refusal::of(outcome, error)),
    })
}

/// A dual on the items that proves the lower bound, or none if the volume does.
fn dual(packing: &Packing, outcome: &Outcome) -> Result<Option<Dual>> {
    let lower = lower_bound(outcome);
    if whole(lower) <= packing.volume_bound() {
        return Ok(None);
    }
    for step in &outcome.proof.steps {
        let (prices, limit) = match step {
            Step::Packing(step) => (step.prices.clone(), step.limit),
            Step::Stock(step) => {
                let (items, sizes) = (items_by_size(packing), packing.grouped().sizes());
                let priced =
                    |&(size, price): &(usize, u64)| items[&Ordered(&sizes[size])].iter().map(move |&i| (i, price));
                (step.prices.iter().flat_map(priced).collect(), step.limit)
            }
            _ => continue,
        };
        let prices = prices.into_iter().map(|(item, price)| (item, price.into()));
        if let Some(dual) = Dual::simplified(prices, |_| 1, &limit.into(), lower - 1)? {
            return Ok(Some(dual));
        }
    }
    Err(Error::input("a packing needs a bound from its volume, or from the rule `packing` or `stock`"))
}

fn items_by_size(packing: &Packing) -> BTreeMap<Ordered<&number::Rational>, Vec<usize>> {
    let mut items = BTreeMap::<_, Vec<_>>::new();
    for (position, size) in packing.sizes().iter().enumerate() {
        items.entry(Ordered(size)).or_default().extend(packing.items_of(position));
    }
    items
}

/// The items of each bin.
fn bins_of<'a>(solution: &'a Solution, packing: &'a Packing) -> Vec<Vec<usize>> {
    let Some(patterns) = solution.patterns() else {
        let bins = solution.assignment().unwrap_or_default().iter().zip(0..).into_group_map();
        return bins.into_iter().sorted_unstable().map(|bin| bin.1).collect();
    };
    let mut items = items_by_size(packing);
    let bins = patterns.flat_map(|(count, sizes)| repeat_n(sizes, count as usize));
    bins.map(|sizes| sizes.iter().filter_map(|size| items.get_mut(&Ordered(size))?.pop()).collect()).collect()
}
