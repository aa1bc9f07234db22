//! The rules that rest on a valid inequality for independent sets.
//!
//! If no independent set is priced above `limit`, then no mixture of total weight T serves more than `T * limit` in price.

use super::Fact;
use crate::instance::Graph;
use crate::number::{self, Ordered, Rational, smallest, whole};
use crate::problem::Problem;
use crate::verify::Pulse;
use crate::verify::dual::{Column, Dual};
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::proof::{Bottlenecks, Cliques, Covering, Exact};
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Signed, Zero};

fn positive(number: &Exact) -> Checked<BigUint> {
    let value = number::to_whole(&number.0).filter(|x: &BigUint| !x.is_zero());
    value.ok_or_else(|| Rejection::malformed("prices and their limit are positive whole numbers"))
}

/// The least total time in which `amounts` can be served, by an inequality that it confirms.
pub(super) fn time_needed<const N: usize>(
    step: &Covering,
    graph: &Graph,
    amounts: [&[Rational]; N],
    pulse: &Pulse,
) -> Checked<[Rational; N]> {
    let prices: Vec<_> = step.prices.iter().map(|(v, price)| Ok((*v, positive(price)?))).try_collect()?;
    let limit = positive(&step.limit)?;
    let feasible = Dual::new(&prices, &limit, graph.len(), "vertex")?.confirm(|dual| {
        let set = heavier_than(|v| graph.neighbours(v), Avoid::Edges, dual.prices, dual.limit, pulse)?;
        Ok(set.map(|rows| Column { name: format!("the independent set {}", graph.names().list(&rows)), rows }))
    })?;
    Ok(amounts.map(|amounts| feasible.bound(|v| amounts[v].clone())))
}

pub fn bound(step: &Covering, problem: Problem, graph: &Graph, pulse: &Pulse) -> Checked<Fact> {
    let [time] = time_needed(step, graph, [graph.weights()], pulse)?;
    Ok(Fact::Bound(match problem {
        Problem::Chromatic => time.ceil(),
        Problem::MaxMin if time.is_zero() => {
            return Err(Rejection::malformed("it prices no vertex of positive weight"));
        }
        Problem::MaxMin => time.recip(),
        _ => time,
    }))
}

/// A task's level is its frequency over its weight. If a tight inequality holds the task at its highest level, then
/// the task can rise only if another of that inequality, at no higher level, falls.
pub fn bottlenecks(step: &Bottlenecks, graph: &Graph, pulse: &Pulse) -> Checked<Fact> {
    let frequencies = step.frequencies.iter().map(|f| f.0.clone()).collect_vec();
    ensure!(frequencies.len() == graph.len(), Rejection::malformed("it needs one frequency per vertex"));
    let pairs = || frequencies.iter().zip(graph.weights());
    let sound = pairs().all(|(f, w)| if w.is_zero() { f.is_zero() } else { f.is_positive() });
    ensure!(sound, Rejection::malformed("a frequency is positive where the weight is, and otherwise 0"));
    let levels = pairs().map(|(f, w)| (!w.is_zero()).then(|| f / w)).collect_vec();
    let mut blocked = levels.iter().map(Option::is_none).collect_vec();
    let mut bound: Option<Rational> = None;
    for (inequality, k) in step.levels.iter().zip(1..) {
        let [granted, wanted] = time_needed(inequality, graph, [&frequencies, graph.weights()], pulse)?;
        ensure!(
            granted.is_one(),
            Rejection::refuted(format!("the frequencies do not meet inequality {k} with equality"), Vec::new())
        );
        let highest = inequality.prices.iter().map(|(v, _)| levels[*v].as_ref().map(Ordered)).max();
        inequality.prices.iter().for_each(|(v, _)| blocked[*v] |= Some(levels[*v].as_ref().map(Ordered)) == highest);
        bound = smallest(bound.into_iter().chain([wanted.recip()]));
    }
    match (blocked.iter().position(|&blocked| !blocked), bound) {
        (None, Some(bound)) => Ok(Fact::Fair { frequencies, bound }),
        (free, _) => {
            let free = Vec::from_iter(free);
            Err(Rejection::refuted(
                format!("no inequality keeps vertex {} from rising", graph.names().list(&free)),
                free,
            ))
        }
    }
}

pub fn cliques(step: &Cliques, graph: &Graph, pulse: &Pulse) -> Checked<Fact> {
    let (weights, scale) = number::to_integers(graph.weights());
    let limit = number::to_whole(&(&step.bound.0 * whole(scale)).floor())
        .ok_or_else(|| Rejection::malformed("its bound is negative"))?;
    match heavier_than(
        |v| graph.neighbours(v),
        Avoid::NonEdges,
        &weights.into_iter().enumerate().collect_vec(),
        &limit,
        pulse,
    )? {
        Some(clique) => {
            Err(Rejection::refuted(format!("the clique {} is heavier", graph.names().list(&clique)), clique))
        }
        None => Ok(Fact::Bound(step.bound.0.clone())),
    }
}
