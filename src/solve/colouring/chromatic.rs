//! Closes the gap of `chromatic` with the SAT solver, on the assignment encoding with a clique's colours fixed.
//!
//! Colours can be permuted, and a refutation would have to rule out every permutation. Fixing a clique removes most of
//! them. The other vertices follow in the order of maximum cardinality search, so each is tightly bound by those before.

use super::core::Core;
use crate::engine::sat::Valuation;
use crate::engine::{Go, Tactic, weight};
use crate::solve::clausal::{self, Question};
use crate::solve::graph::sets_in_grid;
use crate::solve::graph::{Conflicts, clique};
use checker::bits::Bits;
use checker::number::{Ordered, Rational, whole};
use checker::solution::{GraphSchedule, WeightedSet};
use checker::verify::encode::Variables;
use checker::verify::proof::Refutation;
use formats::Solution;
use itertools::Itertools;

/// The vertices from which a clique to fix is grown. Each costs a pass over its neighbours for every member.
const CLIQUE_STARTS: usize = 1_000;

struct Colours {
    /// The heaviest clique that is known.
    clique: Vec<usize>,
}

pub fn close(tactic: &Tactic, clique: Vec<usize>) {
    clausal::close(tactic, weight::FULL, Colours { clique });
}

impl Colours {
    /// What is left to colour with fewer than `bound` colours. The more colours, the more vertices can wait.
    fn core(&self, tactic: &Tactic, bound: Option<&Rational>) -> Go<Core> {
        Core::new(tactic, &bound.map_or_else(|| tactic.bound(), |bound| bound - whole(1)))
    }

    /// Of the heavy cliques in the core, one with many neighbours: fixing its colours rules out most for the others.
    fn busiest_clique(&self, core: &Conflicts, tactic: &Tactic) -> Go<Vec<usize>> {
        let (graph, degrees) = (tactic.graph()?, core.rows.iter().map(Bits::len).collect_vec());
        let mut cliques = vec![self.clique.iter().filter_map(|v| core.vertices.binary_search(v).ok()).collect_vec()];
        for start in (0..core.len()).k_largest_by_key(CLIQUE_STARTS, |&v| (degrees[v], v)) {
            let (mut clique, mut common) = (vec![start], core.rows[start].clone());
            while let Some(v) = common.iter().max_by_key(|&v| degrees[v]) {
                tactic.tick(100 + degrees[start])?;
                clique.push(v);
                common.intersect(&core.rows[v]);
            }
            cliques.push(clique);
        }
        let rank = |own: &Vec<usize>| {
            let heft = Ordered(clique::weight(&core.lift(own.iter().copied()), graph));
            (heft, own.iter().map(|&v| degrees[v]).sum::<usize>())
        };
        Ok(core.lift(cliques.into_iter().max_by_key(rank).unwrap_or_default()))
    }
}

/// The clique, whose colours the formula then fixes, and after it always the vertex with most neighbours so far.
pub fn tight_order(conflicts: &Conflicts, clique: &[usize]) -> Vec<usize> {
    let rank = |v: usize| (clique.contains(&conflicts.vertices[v]), 0, conflicts.rows[v].len());
    let mut ranks = (0..conflicts.len()).map(rank).collect_vec();
    let (mut open, mut order) = ((0..conflicts.len()).collect_vec(), Vec::new());
    while let Some(k) = open.iter().map(|&v| ranks[v]).position_max() {
        let v = open.swap_remove(k);
        conflicts.rows[v].iter().for_each(|u| ranks[u].1 += 1);
        order.push(v);
    }
    conflicts.lift(order)
}

impl Question for Colours {
    const IS_WHOLE: bool = true;

    fn members(&self, tactic: &Tactic, bound: Option<&Rational>) -> Go<Vec<usize>> {
        let core = self.core(tactic, bound)?.conflicts;
        Ok(tight_order(&core, &self.busiest_clique(&core, tactic)?))
    }

    fn solution(
        &self,
        tactic: &Tactic,
        step: &Refutation,
        variables: Variables,
        valuation: &Valuation,
    ) -> Go<Option<Solution>> {
        let Variables::Grid(grid) = variables else { return Ok(None) };
        let classes = sets_in_grid(&step.members, &grid, valuation)
            .into_iter()
            .map(|vertices| WeightedSet { vertices, weight: whole(1) });
        let core = self.core(tactic, step.bound.as_ref().map(|bound| &bound.0))?;
        let cover = core.complete(tactic, vec![classes.collect()], true)?;
        Ok(Some(GraphSchedule::from_sets(cover).into()))
    }
}
