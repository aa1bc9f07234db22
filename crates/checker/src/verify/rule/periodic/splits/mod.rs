//! The branch tree for scheduling trees: no numbers of splits give a tree that beats the bound.
//!
//! The periods of a tree's leaves follow from how many nodes of each period split by each prime. A node of the proof
//! branches on one of those numbers, or prices the periods so that all trees, or some splits, cost too much.

mod items;
mod scope;

pub use items::{Item, Items, LONGEST, UNIT};
pub use scope::{PRICE, PRICE_UNIT, Scope, Split};

use crate::instance::Shares;
use crate::solution::Measure;
use crate::verify::Deadline;
use crate::verify::proof::{Move, Splits};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use crate::verify::tree::{self, Visit};

/// The most cases of the first merges.
const CASES: usize = 2_000;
/// The most entries of one table: of the merged items, of their periods, or of the scopes that wait. Each is a few words.
const ENTRIES: usize = 10_000_000;

fn require_room(entries: usize) -> Checked<()> {
    ensure!(entries <= ENTRIES, Rejection::TooLarge(format!("it needs a table of more than {ENTRIES} entries")));
    Ok(())
}

pub fn check(step: &Splits, measure: Measure, shares: &Shares, deadline: &Deadline) -> Checked<Fact> {
    let items = Items::new(shares, measure, &step.bound.0, step.longest, CASES, deadline)?;
    let unfinished = || Rejection::refuted("its nodes do not rule out every tree".into(), Vec::new());
    tree::walk(
        &step.nodes,
        Scope::new(&items),
        unfinished,
        |Visit { node, case: mut scope, waiting, .. }| match node {
            Move::Branch(period, degree, count) => {
                require_room(waiting.iter().map(Scope::entries).sum())?;
                Ok(scope.branch(*period, *degree, *count, deadline)?.into())
            }
            Move::Prices(prices) => {
                scope.narrow(&items, prices, deadline)?;
                Ok(Vec::from_iter((!scope.cases.is_empty()).then_some(scope)))
            }
        },
    )?;
    Ok(Fact::Bound(step.bound.0.clone()))
}
