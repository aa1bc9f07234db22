//! The heaviest clique: `max-clique` and `qstab`. Local search proposes cliques, and the checker's search proves the
//! best.

pub mod ceiling;

use super::graph::Conflicts;
use super::graph::clique::{maximal, report, search};
use super::graph::orders::has_equal_weights;
use super::independent_sets::{self, relaxation};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::instance::Graph;
use checker::number::Ordered;
use checker::problem::Problem;
use checker::verify::independent_sets::subject;
use checker::verify::proof::{Cliques, Exact, Step};
use formats::limits;
use std::sync::Arc;

/// The work of the longest search for a clique.
const LONGEST_WORK: u64 = 100_000_000;
/// The work before the checker first searches. More spares it restarts, and delays the easy cases.
const FIRST_WORK: u64 = 2_000_000;
/// The most vertices on which local search and better covers are tried whatever the density. Each is a row of the covering
/// program.
const FEW_VERTICES: usize = 2_000;
/// A graph is dense if it has one in so many of all pairs as edges, and nearly complete if it lacks at most one in so many.
const DENSE_PARTS: usize = 20;
const MISSING_PARTS: usize = 4;

/// The checker's search is the strongest, but starts afresh for each better clique. So a longer search for one
/// runs beside it, and after that the search for a cover, or with weights branch and cut. A sparse graph needs neither.
pub fn solve(tactic: &Tactic, graph: &Graph, known: &[usize]) -> Go {
    let (edges, pairs) = (graph.edges().count(), graph.len() * graph.len().saturating_sub(1) / 2);
    if graph.len() <= FEW_VERTICES || (edges * DENSE_PARTS >= pairs && graph.len() <= limits::SEARCHED_VERTICES) {
        let conflicts = Arc::new(Conflicts::of(graph, tactic)?);
        let first = search(&conflicts, known, FIRST_WORK, tactic)?;
        report(tactic, &first)?;
        tactic.spawn(weight::FULL, move |tactic| {
            report(tactic, &search(&conflicts, &first, LONGEST_WORK, tactic)?)?;
            if (pairs - edges) * MISSING_PARTS <= pairs {
                tactic.spawn(weight::HALF, |tactic| {
                    independent_sets::solve(tactic, &subject(Problem::Qstab, tactic.graph()?)?)
                });
            }
            let graph = tactic.graph()?;
            if !has_equal_weights(graph) && 2 * edges >= pairs && graph.len() <= relaxation::VERTICES {
                tactic.spawn(weight::FULL, |tactic| {
                    relaxation::search(tactic, &subject(Problem::Qstab, tactic.graph()?)?, weight::LEADING)
                });
            }
            if conflicts.len() <= FEW_VERTICES { ceiling::lower(tactic, &conflicts, graph) } else { Ok(()) }
        });
    }
    prove_best(tactic)
}

/// Finds the heaviest clique and proves it, on this thread alone.
pub fn heaviest(tactic: &Tactic, graph: &Graph, known: &[usize]) -> Go {
    report(tactic, &search(&Conflicts::of(graph, tactic)?, known, LONGEST_WORK, tactic)?)?;
    prove_best(tactic)
}

/// Has the checker look for a heavier clique than the best, until there is none. It also settles ties that are too close
/// for floats.
fn prove_best(tactic: &Tactic) -> Go {
    loop {
        let best = tactic.incumbent().unwrap_or_default();
        let is_best = || tactic.incumbent().is_some_and(|now| Ordered(now) == Ordered(best.clone()));
        match tactic.attempt_while(Step::Cliques(Cliques { bound: Exact(best.clone()) }), is_best) {
            Ok(Some(heavier)) => report(tactic, &maximal(heavier, tactic.graph()?))?,
            Err(Halt::Stopped) if !is_best() => tactic.tick(0)?,
            end => return end.map(drop),
        }
    }
}
