//! The branch tree: the members cannot be split into fewer than `bound` bins or colour classes.
//!
//! An inner node names two kinds of items. Either some set holds one of each or none does (Ryan and Foster), so its
//! children cover every case. A leaf has prices under which no set exceeds a limit, while all items together exceed
//! what the sets allowed can hold.
//!
//! A leaf may also give cuts a dual value. If a set holds c of n listed items, then the sum of ⌊c / d⌋ over all sets is
//! at most ⌊n / d⌋. The checker works that right side out itself, so every cut is valid.

mod kinds;

pub use kinds::Kinds;

use crate::error::shorten;
use crate::number::whole;
use crate::verify::Deadline;
use crate::verify::dual::{Column, Dual};
use crate::verify::proof::{Branching, Cut, Leaf, Node};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::tree::{self, Visit};
use itertools::Itertools;
use num_bigint::BigUint;

/// The largest price of an item or a cut, and the most kinds that one cut lists.
pub const PRICE: u64 = 1 << 40;
const CUT_KINDS: usize = 1_000;

/// Finds the kinds of a set that a leaf prices above its limit.
type Search<'a> = &'a dyn Fn(&Kinds, &Leaf) -> Checked<Option<Vec<usize>>>;

pub(super) fn sets_allowed(step: &Branching) -> Checked<u64> {
    step.bound.checked_sub(1).ok_or_else(|| Rejection::malformed("its bound is 0"))
}

/// What sets a case apart from its parent.
#[derive(Clone, Copy)]
enum Decision {
    Join([usize; 2]),
    Part([usize; 2]),
}

/// Requires that the tree rules out every split of the items. A case is the number of decisions that its parent has, and
/// its own.
pub(super) fn refute(nodes: &[Node], mut kinds: Kinds, search: Search, deadline: &Deadline) -> Checked<()> {
    let mut taken = Vec::new();
    tree::walk(nodes, (0, None), tree::lacks_child, |Visit { number, node, case: (above, decision), .. }| {
        taken.drain(above..).rev().for_each(|decision| match decision {
            Decision::Join(pair) => kinds.undo_join(pair),
            Decision::Part(pair) => kinds.undo_part(pair),
        });
        match decision {
            Some(Decision::Join(pair)) => kinds.join(pair)?,
            // The joined case came first, and has shown that both kinds exist.
            Some(Decision::Part(pair)) => kinds.part(pair),
            None => {}
        }
        taken.extend(decision);
        deadline.spend(100 + 20 * kinds.count())?;
        match node {
            Node::Pair(pair) => {
                Ok([Decision::Join, Decision::Part].map(|case| (taken.len(), Some(case(*pair)))).into())
            }
            Node::Leaf(leaf) => close(&kinds, leaf, number, search).map(|()| Vec::new()),
        }
    })
}

/// Requires that the leaf rules out every solution under the decisions above it.
fn close(kinds: &Kinds, leaf: &Leaf, number: usize, search: Search) -> Checked<()> {
    let dual = Dual::new(&leaf.prices, &leaf.limit, kinds.count(), "kind")?;
    let mut prices = leaf.prices.iter().map(|entry| entry.1).chain(leaf.cuts.iter().map(|cut| cut.price));
    ensure!(prices.all(|price| price <= PRICE), Rejection::TooLarge(format!("the highest price is {PRICE}")));
    let mut cuts = 0;
    for Cut { kinds: listed, divisor, price } in &leaf.cuts {
        ensure!(listed.len() <= CUT_KINDS, Rejection::TooLarge(format!("a cut lists at most {CUT_KINDS} kinds")));
        let is_proper = *divisor > 0 && listed.iter().all(|&kind| kind < kinds.count());
        ensure!(is_proper, Rejection::malformed("a cut needs a positive divisor and kinds that exist"));
        cuts += u128::from(*price) * u128::from(listed.iter().map(|&kind| kinds.demands[kind]).sum::<u64>() / divisor);
    }
    let is_enough =
        dual.objective(|kind| whole(kinds.demands[kind])) > whole(BigUint::from(kinds.sets) * leaf.limit + cuts);
    let short = || format!("the prices of node {number} do not exceed what {} sets can hold", kinds.sets);
    ensure!(is_enough, Rejection::refuted(short(), Vec::new()));
    let column = |rows: Vec<usize>| Column {
        name: format!("in node {number}, the set of kinds {}", shorten(&rows.iter().join(", "))),
        rows,
    };
    dual.require_feasible(|_| Ok(search(kinds, leaf)?.map(column)))
}
