//! The heaviest clique: `max-clique` and `qstab`. Local search proposes cliques, and the checker's search proves the
//! best.

pub mod ceiling;

use super::graph::Conflicts;
use super::graph::clique::{report, search};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::instance::Graph;
use checker::number::Ordered;
use checker::verify::proof::{Cliques, Exact, Step};
use std::sync::Arc;

/// The work of the longest search for a clique.
const LONGEST_WORK: u64 = 100_000_000;
/// The work before the checker first searches. More spares it restarts, and delays the easy cases.
const FIRST_WORK: u64 = 2_000_000;

/// The checker's search is the strongest, but starts afresh for each better clique. So a longer search for one
/// runs beside it, and after that the search for a cover.
pub fn solve(tactic: &Tactic, conflicts: &Arc<Conflicts>, graph: &Graph) -> Go {
    report(tactic, &search(conflicts, graph, FIRST_WORK, tactic)?)?;
    let conflicts = conflicts.clone();
    tactic.spawn(weight::FULL, move |tactic| {
        report(tactic, &search(&conflicts, tactic.graph()?, LONGEST_WORK, tactic)?)?;
        ceiling::lower(tactic, &conflicts, tactic.graph()?)
    });
    prove_best(tactic)
}

/// Finds the heaviest clique and proves it, on this thread alone.
pub fn heaviest(tactic: &Tactic, conflicts: &Conflicts, graph: &Graph) -> Go {
    report(tactic, &search(conflicts, graph, LONGEST_WORK, tactic)?)?;
    prove_best(tactic)
}

/// Has the checker look for a heavier clique than the best, until there is none. It also settles ties that are too close
/// for floats.
fn prove_best(tactic: &Tactic) -> Go {
    loop {
        let best = tactic.incumbent().unwrap_or_default();
        let is_best = || tactic.incumbent().is_some_and(|now| Ordered(now) == Ordered(best.clone()));
        match tactic.attempt_while(Step::Cliques(Cliques { bound: Exact(best.clone()) }), is_best) {
            Ok(Some(heavier)) => report(tactic, &heavier)?,
            Err(Halt::Stopped) if !is_best() => tactic.tick(0)?,
            end => return end.map(drop),
        }
    }
}
