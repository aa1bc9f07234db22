//! The branch tree: the members cannot be split into fewer than `bound` bins or colour classes.
//!
//! An inner node names two kinds of items. Either some set holds one of each or none does (Ryan and Foster), so its
//! children cover every case. A leaf has prices under which no set is worth more than a limit, while all items together
//! are worth more than the sets allowed can hold.
//!
//! A leaf may also charge for cuts. If a set holds c of n listed items, then the sum of ⌊c / d⌋ over all sets is at most
//! ⌊n / d⌋. The checker works that right side out itself, so every cut is valid.

mod bins;
mod forced;
mod kinds;

pub use kinds::Kinds;

use super::{Fact, span_bound};
use crate::error::shorten;
use crate::instance::{Calls, Graph};
use crate::number::whole;
use crate::problem::Problem;
use crate::verify::Pulse;
use crate::verify::dual::{Column, Dual};
use crate::verify::independent::{Avoid, heavier_than};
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

fn sets_allowed(step: &Branching) -> Checked<u64> {
    step.bound.checked_sub(1).ok_or_else(|| Rejection::malformed("its bound is 0"))
}

pub fn of_colours(step: &Branching, graph: &Graph, pulse: &Pulse) -> Checked<Fact> {
    let is_plain = step.link.is_none() && step.forced.is_empty();
    ensure!(is_plain, Rejection::malformed("a tree for colours has no link and no forced bins"));
    let search = |kinds: &Kinds, leaf: &Leaf| {
        ensure!(leaf.cuts.is_empty(), Rejection::malformed("a tree for colours has no cuts"));
        let priced = leaf.prices.iter().filter(|&&(kind, _)| kinds.demands[kind] > 0);
        let prices = priced.map(|&(kind, price)| (kind, BigUint::from(price))).collect_vec();
        let neighbours = |kind: usize| kinds.conflicts[kind].iter().copied().filter(move |&other| other != kind);
        heavier_than(neighbours, Avoid::Edges, &prices, &leaf.limit.into(), pulse)
    };
    refute(&step.nodes, Kinds::of_vertices(graph, &step.members, sets_allowed(step)?, pulse)?, &search, pulse)?;
    Ok(Fact::Bound(whole(step.bound)))
}

/// Mark every d-th time step, for the shortest duration d. Each member runs at a mark, and those at one mark form a bin.
pub fn of_bins(step: &Branching, problem: Problem, calls: &Calls, pulse: &Pulse) -> Checked<Fact> {
    let link = step.link.ok_or_else(|| Rejection::malformed("a tree for calls needs a link"))?;
    let mut kinds = Kinds::of_calls(calls, &step.members, link, sets_allowed(step)?, pulse)?;
    step.forced.iter().try_for_each(|bin| forced::remove(&mut kinds, bin, pulse))?;
    refute(&step.nodes, kinds, &|kinds, leaf| bins::overpriced(kinds, leaf, pulse), pulse)?;
    let shortest = step.members.iter().map(|&i| calls.calls()[i].duration).min().unwrap_or(0);
    Ok(span_bound(whole(step.bound) * whole(shortest), step.members.iter().copied(), problem, calls))
}

/// What sets a case apart from its parent.
#[derive(Clone, Copy)]
enum Decision {
    Join([usize; 2]),
    Part([usize; 2]),
}

/// Requires that the tree rules out every split of the items. A case is the number of decisions that its parent has, and
/// its own.
fn refute(nodes: &[Node], mut kinds: Kinds, search: Search, pulse: &Pulse) -> Checked<()> {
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
        pulse.beat(100 + 20 * kinds.count())?;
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
