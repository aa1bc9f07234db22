//! Cliques, independent sets and vertex covers, in the edge formulation: a variable for each vertex, and a constraint for
//! each pair that cannot be in the set together.
//!
//! All three ask for a heavy independent set: of the complement, of the graph, or outside the cover. The rule `cover` is
//! one sum of "at most one" constraints. Any other bound is searched for anew, and that search is logged.

use super::bounds::{BOUND_HOLDS, Bounds};
use super::dual::PRICE_BITS;
use super::independent::Conflicts;
use super::lines::{Id, Lines, not, times};
use super::refusal;
use checker::error::{Error, Result};
use checker::instance::Graph;
use checker::number::{self, Rational, whole};
use checker::problem::Problem;
use checker::verify::proof::{Cover, Step};
use formats::Outcome;
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

pub fn texts(graph: &Graph, outcome: &Outcome) -> Result<Vec<String>> {
    let (count, problem) = (graph.len(), outcome.problem);
    let (is_clique, is_cover) = (!problem.chooses_vertices(), problem == Problem::VertexCover);
    let edges = graph.edges().count() as u128;
    let pairs = if is_clique { count as u128 * count.saturating_sub(1) as u128 / 2 - edges } else { edges };
    let mut model = Lines::model(2 * pairs)?;

    let (weights, scale) = number::to_integers(graph.weights());
    let (total, scale) = (BigInt::from(weights.iter().sum::<BigUint>()), BigInt::from(scale));
    let names = (1..=count).map(|v| format!("x{v}")).collect_vec();
    let sign = if is_cover { 1 } else { -1 };
    let (proved, reached) = if is_cover { (&outcome.lower, &outcome.upper) } else { (&outcome.upper, &outcome.lower) };
    let objective_at = |value: Rational| (value * whole(&scale * sign)).ceil().to_integer();
    let evident = if is_cover { BigInt::ZERO } else { -&total };
    let solution = outcome.solution.as_ref().and_then(|solution| solution.members()).map(|members| {
        let mut literals = names.iter().map(|name| not(name)).collect_vec();
        members.iter().for_each(|&v| literals[v].clone_from(&names[v]));
        literals
    });
    let weighted = weights.iter().zip(&names).filter(|(weight, _)| !weight.is_zero());
    let bounds = Bounds {
        objective: weighted.map(|(weight, name)| (BigInt::from(weight.clone()) * sign, name.clone())).collect(),
        lower: proved.clone().map_or(evident, objective_at),
        upper: reached.clone().map(objective_at).zip(solution),
    };

    model.line(format_args!("* #variable= {count} #constraint= {pairs}"))?;
    model
        .line(format_args!("* {problem}: xV chooses vertex V. The objective is {} times the weight.", &scale * sign))?;
    bounds.write_objective(&mut model)?;
    let mut conflicts = Conflicts::new(names.iter().map(|x| if is_cover { x.clone() } else { not(x) }).collect());
    for u in 0..count {
        let later = if is_clique {
            (u + 1..count).filter(|&v| !graph.adjacent(u, v)).collect_vec()
        } else {
            graph.neighbours(u).filter(|&v| v > u).sorted_unstable().collect()
        };
        for v in later {
            let edge = model.add(format_args!("{sign} {} {sign} {} >= {sign}", names[u], names[v]))?;
            conflicts.add_edge(u, v, edge);
        }
    }

    // No independent set weighs more than this.
    let limit = if is_cover { &total - &bounds.lower } else { -&bounds.lower };
    let cover = outcome.proof.steps.iter().find_map(|step| match step {
        Step::Cover(cover) => {
            let amounts: BigInt = cover.sets.iter().map(|set| set.1.0.numer()).sum();
            (amounts * &scale / cover.parts.0.numer() <= limit).then_some(cover)
        }
        _ => None,
    });
    bounds.prove(model, |proof, better| match cover {
        Some(cover) => add_cover(proof, &mut conflicts, cover, &scale, better),
        None => search(proof, &mut conflicts, &weights, &limit, better).map_err(|error| refusal::of(outcome, error)),
    })
}

fn add_cover(proof: &mut Lines, conflicts: &mut Conflicts, cover: &Cover, scale: &BigInt, better: Id) -> Result<Id> {
    let mut summands = vec![times(better, cover.parts.0.numer())];
    for (set, amount) in &cover.sets {
        summands.extend(conflicts.at_most_one(proof, set)?.map(|own| times(own, amount.0.numer() * scale)));
    }
    let total = proof.add_up(summands)?;
    proof.propagate_over([BOUND_HOLDS], &[total])
}

fn search(proof: &mut Lines, conflicts: &mut Conflicts, weights: &[BigUint], limit: &BigInt, better: Id) -> Result<Id> {
    let too_long = || Error::input(format!("a search takes weights of {PRICE_BITS} bits on one denominator"));
    let limit = limit.to_u64().filter(|limit| limit >> PRICE_BITS == 0).ok_or_else(too_long)?;
    let weights: Vec<u64> = weights.iter().map(|weight| weight.to_u64().ok_or_else(too_long)).try_collect()?;
    conflicts.refute_heavier(proof, &weights, limit, BOUND_HOLDS, &[better])
}
