//! The covering bound, from a valid inequality for independent sets.
//!
//! If no independent set is priced above `limit`, then no mixture of total weight T serves more than `T * limit` in
//! price.

use crate::instance::Graph;
use crate::number::{self, Rational};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::dual::{Column, Dual};
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::proof::{Covering, Exact};
use crate::verify::rejection::{Checked, Rejection};
use crate::verify::rule::Fact;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

fn positive(number: &Exact) -> Checked<BigUint> {
    let value = number::to_whole(&number.0).filter(|x: &BigUint| !x.is_zero());
    value.ok_or_else(|| Rejection::malformed("prices and their limit are positive whole numbers"))
}

/// The least total time in which `amounts` can be served, by an inequality that it confirms.
pub fn time_needed<const N: usize>(
    step: &Covering,
    graph: &Graph,
    amounts: [&[Rational]; N],
    deadline: &Deadline,
) -> Checked<[Rational; N]> {
    let prices: Vec<_> = step.prices.iter().map(|(v, price)| Ok((*v, positive(price)?))).try_collect()?;
    let limit = positive(&step.limit)?;
    let feasible = Dual::new(&prices, &limit, graph.len(), "vertex")?.confirm(|dual| {
        let priced = dual.prices.iter().map(|entry| entry.0).collect_vec();
        // An independent set has at most one vertex of a clique.
        if dual.prices.iter().all(|entry| entry.1 <= limit) && graph.non_edge_in(&priced).is_none() {
            return Ok(None);
        }
        let set = heavier_than(|v| graph.neighbours(v), Avoid::Edges, dual.prices, dual.limit, deadline)?;
        Ok(set.map(|rows| Column { name: format!("the independent set {}", graph.names().list(&rows)), rows }))
    })?;
    Ok(amounts.map(|amounts| feasible.bound(|v| amounts[v].clone())))
}

pub fn check(step: &Covering, problem: Problem, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let [time] = time_needed(step, graph, [graph.weights()], deadline)?;
    Ok(Fact::Bound(match problem {
        Problem::Chromatic => time.ceil(),
        Problem::MaxMin if time.is_zero() => {
            return Err(Rejection::malformed("it prices no vertex of positive weight"));
        }
        Problem::MaxMin => time.recip(),
        _ => time,
    }))
}
