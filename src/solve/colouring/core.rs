//! Kernelisation: the core of a graph, which is what the reductions leave, and the way back from its covers.
//!
//! The other vertices fit into any cover of the core that is as long as the bound, so only the core is searched.

use crate::engine::{Go, Tactic};
use crate::solve::graph::cover;
use crate::solve::graph::cover::Cover;
use crate::solve::graph::{Conflicts, reduce};
use checker::number::Rational;
use checker::problem::Problem;
use itertools::Itertools;
use std::sync::Mutex;

/// The vertices that need a search, and how to fit in the others.
pub struct Core {
    pub conflicts: Conflicts,
    waiting: Vec<usize>,
    /// Colour classes that column generation has not seen yet.
    pub classes: Mutex<Vec<Vec<usize>>>,
}

impl Core {
    /// What is left of the graph if a cover may be as long as `bound`.
    pub fn new(tactic: &Tactic, bound: &Rational) -> Go<Self> {
        let (conflicts, waiting) = reduce::core(tactic.graph()?, bound, tactic)?;
        Ok(Self { conflicts, waiting, classes: Mutex::default() })
    }

    pub fn offer(&self, tactic: &Tactic, parts: Vec<Cover>, is_exact: bool) -> Go {
        cover::offer(tactic, tactic.graph()?, self.complete(tactic, parts, is_exact)?)
    }

    /// A solution from covers of the core's parts. They need not be whole, and unless `is_exact` may fall short.
    pub fn complete(&self, tactic: &Tactic, mut parts: Vec<Cover>, is_exact: bool) -> Go<Cover> {
        let is_whole = parts.iter().flatten().all(|set| set.weight.is_integer());
        let must_round = tactic.problem() == Problem::Chromatic && !is_whole;
        if must_round {
            parts.iter_mut().flatten().for_each(|set| set.weight = set.weight.floor());
        }
        let short = self.conflicts.vertices.iter().filter(|_| must_round || !is_exact);
        cover::complete(&parts, &short.chain(&self.waiting).copied().collect_vec(), tactic.graph()?, tactic)
    }
}
