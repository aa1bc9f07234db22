//! Heuristic pricing: the independent sets that column generation needs, by short tabu walks first and exhaustive search last.
//!
//! Any set that is priced above 1 improves the program, so only the last round needs the heaviest. The walks start from
//! sets in use, whose reduced cost is 0, and so a small change often suffices.

use super::Conflicts;
use super::stable::{Walk, branch_and_bound};
use crate::engine::covering::{Column, Effort, Pricer, TOLERANCE};
use crate::engine::{Go, Tactic};
use itertools::Itertools;

/// Steps of a quick walk, and per vertex of a thorough one, which finds rarer sets.
const QUICK_STEPS: usize = 200;
const THOROUGH_STEPS_PER_VERTEX: usize = 10;
/// One walk for so many vertices, within these limits. More columns a round save rounds, and slow each linear program.
const VERTICES_PER_WALK: usize = 6;
const FEWEST_WALKS: usize = 8;
const MOST_WALKS: usize = 60;
/// Walks for the first guess at the heaviest set, which only centres the prices.
const GUESSING_WALKS: usize = 4;
/// The exhaustive search gets this work, and one part in so many of all work so far. Past that the checker's search,
/// which must run anyway, takes over.
const TREE_WORK: u64 = 2_000_000;
const TREE_PARTS: u64 = 8;

pub struct SetPricer<'a> {
    conflicts: &'a Conflicts,
    walk: Walk<'a>,
    order: Vec<usize>,
}

impl<'a> SetPricer<'a> {
    pub fn new(conflicts: &'a Conflicts, seed: u64) -> Self {
        let mut walk = Walk::new(conflicts);
        walk.random().seed(seed);
        Self { conflicts, walk, order: (0..conflicts.len()).collect() }
    }

    /// The column of a maximal independent set around `members`.
    pub fn column(&mut self, members: Vec<usize>) -> Column {
        self.walk.random().shuffle(&mut self.order);
        self.conflicts.maximal(members, self.order.iter().copied()).into_iter().map(|v| (v, 1)).collect()
    }

    /// The heaviest set that a few walks find.
    pub fn heavy(&mut self, prices: &[f64], tactic: &Tactic) -> Go<Vec<usize>> {
        let sets: Vec<_> = (0..GUESSING_WALKS)
            .map(|_| self.walk.run(prices, &[], THOROUGH_STEPS_PER_VERTEX * prices.len(), tactic))
            .try_collect()?;
        let weight = |set: &Vec<usize>| set.iter().map(|&v| prices[v]).sum::<f64>();
        Ok(sets.into_iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or_default())
    }
}

impl Pricer for SetPricer<'_> {
    fn price(&mut self, prices: &[f64], used: &[&Column], effort: Effort, tactic: &Tactic) -> Go<(Vec<Column>, bool)> {
        let count = prices.len();
        if effort == Effort::Utmost {
            let (sets, is_complete) = branch_and_bound(
                self.conflicts,
                prices,
                1.0 + TOLERANCE,
                TREE_WORK + tactic.work() / TREE_PARTS,
                tactic,
            )?;
            return Ok((sets.into_iter().map(|set| self.column(set)).collect(), is_complete));
        }
        let walks = (count / VERTICES_PER_WALK).clamp(FEWEST_WALKS, MOST_WALKS);
        let steps = if effort == Effort::Quick { QUICK_STEPS } else { THOROUGH_STEPS_PER_VERTEX * count };
        let mut columns = Vec::new();
        let mut damped = prices.to_vec();
        for _ in 0..walks {
            let start = self
                .walk
                .random()
                .choice(used)
                .map_or(Vec::new(), |column| column.iter().map(|entry| entry.0).collect());
            let set = self.walk.run(&damped, &start, steps, tactic)?;
            // Later walks steer away from what this one took, as far as its prices exceeded the cost of a column.
            let weight: f64 = set.iter().map(|&v| damped[v]).sum();
            set.iter().for_each(|&v| damped[v] /= weight.max(1.0));
            columns.push(self.column(set));
        }
        Ok((columns, false))
    }
}
