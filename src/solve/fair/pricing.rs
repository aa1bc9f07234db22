//! Finds the independent sets that column generation needs: by short walks first, and by exhaustive search last.

use super::Conflicts;
use super::stable::{Walk, branch_and_bound};
use crate::engine::covering::{Column, Effort, Pricer, TOLERANCE};
use crate::engine::{Go, Job};
use itertools::Itertools;

pub struct SetPricer<'a> {
    conflicts: &'a Conflicts,
    walk: Walk<'a>,
    order: Vec<usize>,
}

impl<'a> SetPricer<'a> {
    pub fn new(conflicts: &'a Conflicts) -> Self {
        Self { conflicts, walk: Walk::new(conflicts), order: (0..conflicts.len()).collect() }
    }

    /// The column of a maximal independent set around `members`.
    pub fn column(&mut self, members: Vec<usize>) -> Column {
        self.walk.random().shuffle(&mut self.order);
        self.conflicts.maximal(members, self.order.iter().copied()).into_iter().map(|v| (v, 1)).collect()
    }

    /// The heaviest set that a few walks find.
    pub fn heavy(&mut self, prices: &[f64], job: &Job) -> Go<Vec<usize>> {
        let sets: Vec<_> = (0..4).map(|_| self.walk.run(prices, &[], 10 * prices.len(), job)).try_collect()?;
        let weight = |set: &Vec<usize>| set.iter().map(|&v| prices[v]).sum::<f64>();
        Ok(sets.into_iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or_default())
    }
}

impl Pricer for SetPricer<'_> {
    fn price(&mut self, prices: &[f64], used: &[&Column], effort: Effort, job: &Job) -> Go<(Vec<Column>, bool)> {
        let count = prices.len();
        if effort == Effort::Utmost {
            // Past this budget the checker's search, which must run anyway, takes over.
            let (sets, is_complete) =
                branch_and_bound(self.conflicts, prices, 1.0 + TOLERANCE, 2_000_000 + job.work() / 8, job)?;
            return Ok((sets.into_iter().map(|set| self.column(set)).collect(), is_complete));
        }
        let walks = (count / 6).clamp(8, 60);
        let steps = if effort == Effort::Quick { 200 } else { 10 * count };
        let mut columns = Vec::new();
        let mut damped = prices.to_vec();
        for _ in 0..walks {
            let start = self
                .walk
                .random()
                .choice(used)
                .map_or(Vec::new(), |column| column.iter().map(|entry| entry.0).collect());
            let set = self.walk.run(&damped, &start, steps, job)?;
            // Later walks steer away from what this one took, as far as it was worth more than a column costs.
            let weight: f64 = set.iter().map(|&v| damped[v]).sum();
            set.iter().for_each(|&v| damped[v] /= weight.max(1.0));
            columns.push(self.column(set));
        }
        Ok((columns, false))
    }
}
