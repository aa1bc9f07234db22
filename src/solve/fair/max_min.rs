//! `max-min` by progressive filling: all free tasks rise together until an inequality is tight, its tasks stay, and the
//! rest go on. A task in a tight inequality can rise only at the cost of one that is no higher, so the result is fair.
//!
//! Each level is found by Dinkelbach's method, which is Newton's from above. The inequalities known so far cap it; if the
//! frequencies at that cap cannot be scheduled, the program yields a new inequality that lowers it.

use crate::engine::{Go, Halt, Tactic};
use crate::solve::graph::set_cover::Program;
use crate::solve::graph::{Conflicts, cover};
use checker::instance::Graph;
use checker::number::{self, Rational, compare, smallest, whole};
use checker::solution::{GraphSchedule, WeightedSet};
use checker::verify::proof::{Bottlenecks, Covering, Exact, Step};
use itertools::{Either, Itertools};
use num_traits::Zero;

pub fn solve(tactic: &Tactic, all: &Conflicts, graph: &Graph) -> Go {
    let weights = graph.weights();
    let conflicts = all.induced(&weights.iter().positions(|weight| !weight.is_zero()).collect_vec());
    let mut program = Program::new(&conflicts, conflicts.select(weights), tactic)?;
    let alone = |&v: &usize| Covering { prices: vec![(v, Exact(whole(1)))], limit: Exact(whole(1)) };
    let mut known = conflicts.vertices.iter().map(alone).collect_vec();
    let mut fixed = weights.iter().map(|weight| weight.is_zero().then(Rational::zero)).collect_vec();
    let mut levels = Vec::new();
    while fixed.contains(&None) {
        known.retain(|inequality| inequality.prices.iter().any(|(v, _)| fixed[*v].is_none()));
        let caps = known.iter().map(|inequality| cap(inequality, &fixed, weights)).collect_vec();
        tactic.tick(2_000 * known.iter().map(|inequality| inequality.prices.len()).sum::<usize>())?;
        let level = smallest(&caps).ok_or(Halt::Stopped)?;
        let frequencies = fixed
            .iter()
            .zip(weights)
            .map(|(fixed, weight)| fixed.clone().unwrap_or_else(|| level * weight))
            .collect_vec();
        program.set_demands(conflicts.select(&frequencies))?;
        let (sets, violated) = program.solve(&whole(1), tactic)?;
        if let Some(violated) = violated {
            if levels.is_empty() {
                cover::offer(
                    tactic,
                    graph,
                    sets.into_iter().map(|set| WeightedSet { weight: set.weight / level, ..set }).collect(),
                )?;
            }
            known.push(violated);
            continue;
        }
        for (inequality, _) in known.iter().zip(&caps).filter(|(_, cap)| compare(cap, level).is_eq()) {
            if inequality.prices.iter().any(|(v, _)| fixed[*v].is_none()) {
                inequality.prices.iter().for_each(|(v, _)| fixed[*v] = Some(frequencies[*v].clone()));
                levels.push(inequality.clone());
            }
        }
        tactic.offer(GraphSchedule { frequencies: Some(frequencies), ..GraphSchedule::from_sets(sets) })?;
    }
    tactic
        .prove(Step::Bottlenecks(Bottlenecks { frequencies: fixed.into_iter().flatten().map(Exact).collect(), levels }))
}

/// The level of the free tasks at which the inequality is tight.
fn cap(inequality: &Covering, fixed: &[Option<Rational>], weights: &[Rational]) -> Rational {
    let (taken, rising): (Vec<_>, Vec<_>) = inequality.prices.iter().partition_map(|(v, price)| match &fixed[*v] {
        Some(frequency) => Either::Left(&price.0 * frequency),
        None => Either::Right(&price.0 * &weights[*v]),
    });
    (&inequality.limit.0 - number::sum(&taken)) / number::sum(&rising)
}
