//! A tiny graph without HiGHS: the heaviest clique, backtracking for a colouring, and an exact tableau.
//!
//! The tableau solves `fractional-chromatic` and `stab` outright. Its value, rounded up, is nearly always the chromatic
//! number of a small graph, and the rare gap goes to the general search and its SAT solver.

use super::chromatic;
use crate::engine::partition::{self, Rows, members};
use crate::engine::{Go, Halt, Tactic, tableau};
use crate::solve::graph::{Conflicts, clique, cover, set_cover};
use checker::instance::Graph;
use checker::number::{self, fraction, to_whole, whole};
use checker::problem::Problem;
use checker::solution::WeightedSet;
use checker::verify::proof::Step;
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

/// The graph has at most 64 vertices.
pub fn settle(tactic: &Tactic, graph: &Graph, known: &[usize]) -> Go {
    if !matches!(tactic.problem(), Problem::FractionalChromatic | Problem::Stab | Problem::Chromatic) {
        return Ok(());
    }
    let conflicts = &Conflicts::of(graph, tactic)?;
    let clique = clique::search(conflicts, known, clique::QUICK_WORK, tactic)?;
    if clique::weight(&clique, graph) > tactic.bound() {
        clique::report(tactic, &clique)?;
    }
    let order = chromatic::tight_order(conflicts, &clique);
    let tried = tactic.bound();
    colour(tactic, conflicts, graph, &order)?;
    if graph.len() <= tableau::ROWS {
        mix(tactic, conflicts, graph)?;
    }
    if tactic.bound() > tried { colour(tactic, conflicts, graph, &order) } else { Ok(()) }
}

/// Whether a vertex may join an independent set, where both are given by their places in `order`.
fn independence(conflicts: &Conflicts, order: &[usize]) -> impl Fn(Rows, usize) -> bool + use<> {
    let row = |&v: &usize| order.iter().positions(|&u| conflicts.rows[v].contains(u)).fold(0, |row, k| row | 1 << k);
    let rows: Vec<Rows> = order.iter().map(row).collect();
    move |set, k| set & rows[k] == 0
}

/// Offers a colouring that meets the bound, if all weights are 1 and backtracking finds one.
fn colour(tactic: &Tactic, conflicts: &Conflicts, graph: &Graph, order: &[usize]) -> Go {
    let Some(most) = to_whole(&tactic.bound()).filter(|_| graph.weights().iter().all(One::is_one)) else {
        return Ok(());
    };
    let class = |set| WeightedSet { vertices: members(set).map(|k| order[k]).sorted().collect(), weight: whole(1) };
    let found = partition::find(order.len(), most, independence(conflicts, order), tactic)?;
    found.map_or(Ok(()), |classes| cover::offer(tactic, graph, classes.into_iter().map(class).collect()))
}

/// Solves the covering program, proves its bound and offers its mixture.
fn mix(tactic: &Tactic, conflicts: &Conflicts, graph: &Graph) -> Go {
    let (weights, scale) = number::to_integers(graph.weights());
    let demands: Vec<i64> = weights.iter().map(ToPrimitive::to_i64).collect::<Option<_>>().ok_or(Halt::Stopped)?;
    let optimum = tableau::solve(&demands, independence(conflicts, &conflicts.vertices), tactic)?;
    let bottom = BigInt::from(scale) * optimum.denominator;
    let weighted = |&(set, amount): &(Rows, i64)| WeightedSet {
        vertices: members(set).collect(),
        weight: fraction(amount, bottom.clone()),
    };
    let mixture = optimum.uses.iter().map(weighted).collect_vec();
    if cover::total(&mixture) > tactic.bound() {
        let prices = optimum.prices.into_iter().map(BigInt::from).collect();
        tactic.prove(Step::Covering(set_cover::inequality(conflicts, prices, optimum.denominator.into())))?;
    }
    if tactic.problem() != Problem::Chromatic || mixture.iter().all(|set| set.weight.is_integer()) {
        cover::offer(tactic, graph, mixture)?;
    }
    Ok(())
}
