//! The colouring bound on cliques: none weighs more than a cover of the weights by independent sets takes.
//!
//! A greedy cover gives every open result a bound. On graphs that are nearly perfect, a good colouring or a fractional one
//! meets the heaviest clique, and then spares a search that might never end.

use crate::engine::float::float;
use crate::engine::{Go, Tactic, weight};
use crate::solve::colouring::tabu::Colouring;
use crate::solve::graph::Conflicts;
use crate::solve::graph::cover;
use crate::solve::graph::cover::Cover;
use crate::solve::graph::set_cover::Program;
use checker::instance::Graph;
use checker::number::{self, Ordered, to_whole, whole};
use checker::solution::WeightedSet;
use checker::verify::proof::{self, Exact, Step};
use itertools::Itertools;
use num_bigint::BigInt;
use std::sync::Arc;

/// The restarts of the search for a colouring, and the work of each. It takes time from the search for cliques.
const COLOURING_TRIES: u64 = 8;
const COLOURING_WORK: u64 = 50_000_000;
/// A fractional cover is made exact once it is below the next weight of a clique by this factor.
const BELOW: f64 = 1.0 - 1e-5;

/// Proves the bound of a cover.
pub fn prove(tactic: &Tactic, cover: Cover) -> Go {
    let (amounts, parts) = number::to_integers(&cover.iter().map(|set| set.weight.clone()).collect_vec());
    let exact = |x| Exact(whole(BigInt::from(x)));
    let sets = cover.into_iter().zip(amounts).map(|(set, amount)| (set.vertices, exact(amount))).collect();
    tactic.prove(Step::Cover(proof::Cover { sets, parts: exact(parts) }))
}

/// Generates columns for as long as a fractional cover may meet the best clique.
pub fn lower(tactic: &Tactic, conflicts: &Arc<Conflicts>, graph: &Graph) -> Go {
    let step = whole(number::common_denominator(graph.weights())).recip();
    let goal = || float(&(tactic.incumbent().unwrap_or_default() + &step)) * BELOW;
    let mut program = Program::new(conflicts, graph.weights().to_vec(), tactic)?;
    if program.estimate().1 < goal() && graph.weights().iter().map(Ordered).all_equal() {
        let conflicts = conflicts.clone();
        tactic.spawn(weight::FULL, move |tactic| colour(tactic, &conflicts));
    }
    while program.estimate().1 < goal() {
        let Some(value) = program.rough_step(goal(), tactic)? else { break };
        if value < goal() {
            return prove(tactic, cover::complete(&[program.rough_cover()], &conflicts.vertices, graph, tactic)?);
        }
    }
    Ok(())
}

/// Looks for a colouring with as many colours as the best clique has vertices, which all weigh the same.
fn colour(tactic: &Tactic, conflicts: &Conflicts) -> Go {
    let (weight, neighbours) = (&tactic.graph()?.weights()[0], conflicts.lists());
    for seed in 0..COLOURING_TRIES {
        let Some(count) = to_whole(&(tactic.incumbent().unwrap_or_default() / weight)) else { break };
        let mut search = Colouring::new(&neighbours, count, seed % 2 == 0, seed);
        if search.run(COLOURING_WORK, tactic)? {
            let set = |vertices| WeightedSet { vertices, weight: weight.clone() };
            return prove(tactic, search.classes(&conflicts.vertices).into_iter().map(set).collect());
        }
    }
    Ok(())
}
