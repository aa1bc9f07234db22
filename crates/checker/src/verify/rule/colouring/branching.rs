//! The branch tree for colours, which is Zykov's. A leaf's prices are confirmed by a search for a heavier independent
//! set.

use crate::instance::Graph;
use crate::number::whole;
use crate::verify::Deadline;
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::proof::{Branching, Leaf};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use crate::verify::rule::branching::{Kinds, refute, sets_allowed};
use itertools::Itertools;
use num_bigint::BigUint;

pub fn check(step: &Branching, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let is_plain = step.link.is_none() && step.forced.is_empty();
    ensure!(is_plain, Rejection::malformed("a tree for colours has no link and no forced bins"));
    let search = |kinds: &Kinds, leaf: &Leaf| {
        ensure!(leaf.cuts.is_empty(), Rejection::malformed("a tree for colours has no cuts"));
        let priced = leaf.prices.iter().filter(|&&(kind, _)| kinds.demands[kind] > 0);
        let prices = priced.map(|&(kind, price)| (kind, BigUint::from(price))).collect_vec();
        let neighbours = |kind: usize| kinds.conflicts[kind].iter().copied().filter(move |&other| other != kind);
        heavier_than(neighbours, Avoid::Edges, &prices, &leaf.limit.into(), deadline)
    };
    refute(&step.nodes, Kinds::of_vertices(graph, &step.members, sets_allowed(step)?, deadline)?, &search, deadline)?;
    Ok(Fact::Bound(whole(step.bound)))
}
