//! The proof that no bin is priced above a limit, from a knapsack table.
//!
//! It starts from two constraints: the items *fit*, and they *reach* a price. A split refutes the case with its item, which
//! gives a clause, and adds that clause to the second constraint for the case without. A split that many others rest on
//! is proved only once, and kept as a new variable. If that is true its items exceed the room, and if it is false they
//! fall short of the price. So it contradicts the two constraints wherever the split applies.

mod table;

pub use table::Item;

use super::dual::{LIMIT_HOLDS, Overpriced};
use super::lines::{Id, Lines, clause, not, terms, times};
use checker::error::Result;
use checker::limits;
use itertools::Itertools;
use std::cmp::Reverse;
use table::{Reason, Split, Table};

/// The most priced items, which is the depth of the search.
const ITEMS: usize = 20_000;
/// The text of one split is as long as so many items in the definition of a variable.
const ITEMS_PER_SPLIT: usize = 4;

/// Derives [`LIMIT_HOLDS`] for the spare bin, whose items keep the capacity by the constraint `fits`.
pub fn refute_above(
    proof: &mut Lines,
    items: Vec<Item>,
    capacity: u64,
    limit: u64,
    fits: Id,
    overpriced: Overpriced,
) -> Result<Id> {
    limits::at_most(items.len(), ITEMS, "priced items")?;
    let mut summands = vec![times(overpriced.excess, 1), times(overpriced.is_used, limit)];
    let items = undominated(proof, items, capacity, [fits, overpriced.excess], &mut summands)?;
    let reaches = proof.add_up(summands)?;
    let (splits, root) = Table::search(&items, capacity, limit)?;
    let mut writer = Writer { proof, items: &items, splits: &splits, variables: vec![None; splits.len()] };
    writer.define_shared_splits()?;
    writer.refute(root, fits, reaches, &mut vec![LIMIT_HOLDS.into()])
}

/// The items that a bin of the highest price may need, from the largest. `excluded` gets the unit clause of each other
/// one, times its price.
///
/// An item can be exchanged for one that is no larger and no cheaper. So a bin needs it only beside all of those.
fn undominated(
    proof: &mut Lines,
    items: Vec<Item>,
    capacity: u64,
    [fits, excess]: [Id; 2],
    excluded: &mut Vec<String>,
) -> Result<Vec<Item>> {
    let mut kept: Vec<Item> = Vec::new();
    for item in items.into_iter().sorted_by_key(|item| (item.size, Reverse(item.price))) {
        let mut load = item.size;
        let dominating = kept.iter().rev().filter(|other| other.price >= item.price);
        let crowd = dominating.take_while_inclusive(|other| {
            load += other.size;
            load <= capacity
        });
        let crowd = crowd.collect_vec();
        if load <= capacity {
            kept.push(item);
            continue;
        }
        let (first, own, mut exchanges) = (proof.next(), &item.variable, Vec::new());
        for Item { variable, .. } in crowd {
            let exchange = clause([&not(own), variable]);
            let lacking =
                proof.assume(format_args!("red {exchange} : {own} {variable} {variable} {own} : subproof"))?;
            // Left to itself, VeriPB would look through the whole model for each of these.
            for constraint in [fits, excess] {
                let broken = proof.assume(format_args!("proofgoal {constraint}"))?;
                let change = proof.add_up([constraint, broken])?;
                let conflict = proof.add(format_args!("rup >= 1 : {lacking} {change}"))?;
                proof.line(format_args!("qed : {conflict} ;"))?;
            }
            exchanges.push(proof.add(format_args!("qed"))?);
        }
        proof.propagate_over([not(own)], &[&exchanges[..], &[fits]].concat())?;
        excluded.push(times(proof.keep_latest(first)?, item.price));
    }
    kept.reverse();
    Ok(kept)
}

/// The two constraints that define the variable of a split.
#[derive(Clone, Copy)]
struct Variable {
    too_large: Id,
    too_cheap: Id,
}

struct Writer<'a> {
    proof: &'a mut Lines,
    items: &'a [Item],
    splits: &'a [Split],
    variables: Vec<Option<Variable>>,
}

impl Writer<'_> {
    /// Gives a variable to each split for which that is shorter than repeating its proof at each use.
    fn define_shared_splits(&mut self) -> Result<()> {
        let below = |split: &Split| {
            let positions =
                [split.without, split.with].map(|own| if let Reason::Split(k) = own { Some(k) } else { None });
            positions.into_iter().flatten()
        };
        let mut uses = vec![0usize; self.splits.len()];
        self.splits.iter().flat_map(below).for_each(|k| uses[k] += 1);
        // How many splits must be written out to apply each one.
        let mut lengths = Vec::with_capacity(self.splits.len());
        for (k, split) in self.splits.iter().enumerate() {
            let length = 1 + below(split).map(|k| lengths[k]).sum::<usize>();
            let is_shared = uses[k].saturating_sub(1) * length * ITEMS_PER_SPLIT > self.items.len() - split.first;
            if is_shared {
                self.variables[k] = Some(self.define(k)?);
            }
            lengths.push(if is_shared { 0 } else { length });
        }
        Ok(())
    }

    fn define(&mut self, k: usize) -> Result<Variable> {
        let Split { first, room, price, .. } = self.splits[k];
        let sizes = terms(self.items[first..].iter().map(|item| (item.size, &item.variable)));
        let prices = terms(self.items[first..].iter().map(|item| (item.price, &item.variable)));
        let too_large = self.proof.add(format_args!("red k{k} ==> {sizes} >= {} : k{k} 0", room + 1))?;
        let reaches = self.proof.assume(format_args!("red k{k} <== {prices} >= {price} : k{k} 1 : subproof"))?;
        let fits = self.proof.assume(format_args!("proofgoal {too_large}"))?;
        let conflict = self.refute(Reason::Split(k), fits, reaches, &mut Vec::new())?;
        Ok(Variable { too_large, too_cheap: self.proof.add(format_args!("qed : {conflict} ;\nqed"))? })
    }

    /// Derives a clause, which is false in the case that the reason applies to.
    fn refute(&mut self, mut reason: Reason, fits: Id, mut reaches: Id, literals: &mut Vec<String>) -> Result<Id> {
        let sums = loop {
            match reason {
                Reason::Total => break Vec::new(),
                Reason::Relaxation { size, price } => {
                    break vec![self.proof.add_up([times(fits, price), times(reaches, size)])?];
                }
                Reason::Split(k) => {
                    if let Some(Variable { too_large, too_cheap }) = self.variables[k] {
                        break vec![self.proof.add_up([fits, too_large])?, self.proof.add_up([reaches, too_cheap])?];
                    }
                    let Split { first, without, with, .. } = self.splits[k];
                    literals.push(not(&self.items[first].variable));
                    let left_out = self.refute(with, fits, reaches, literals)?;
                    literals.pop();
                    reaches = self.proof.add_up([times(reaches, 1), times(left_out, self.items[first].price)])?;
                    reason = without;
                }
            }
        };
        self.proof.propagate_over(literals.iter(), &[&[fits, reaches], &sums[..]].concat())
    }
}
