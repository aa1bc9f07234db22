//! Algorithm 2: the max-min fair frequencies under the clique constraints, which on a perfect graph are all there is.
//!
//! The level of a clique is its free time over the weight of its open tasks, and the lowest clique is filled first.
//! In place of the paper's binary search, the lowest clique through a task is found by Dinkelbach's iteration: raise
//! the open tasks to the level of a known clique; a clique that is then overloaded has a lower level. Levels only
//! rise as tasks are fixed, so an old level is a lower bound, and a task is examined again only when it is next in line.

use super::counts::Counts;
use crate::heuristic::cliques::Adjacency;
use checker::error::Result;
use checker::instance::Graph;
use checker::number::{self, Ordered, Rational};
use itertools::Itertools;
use num_traits::{One, Zero};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

struct Filling<'a> {
    graph: &'a Graph,
    adjacency: Adjacency,
    fixed: Vec<Option<Rational>>,
}

/// The frequencies whose ratios to the weights are max-min fair among those that load no clique above 1.
pub fn fill(graph: &Graph) -> Result<Vec<Rational>> {
    let fixed = graph.weights().iter().map(|weight| weight.is_zero().then(Rational::zero)).collect();
    let mut filling = Filling { graph, adjacency: Adjacency::of(graph)?, fixed };
    let mut queue: BinaryHeap<_> = (0..graph.len()).map(|v| Reverse((Ordered(Rational::zero()), v))).collect();
    while let Some(Reverse((_, v))) = queue.pop() {
        if filling.fixed[v].is_some() {
            continue;
        }
        let (level, clique) = filling.lowest_clique(v)?;
        if queue.peek().is_some_and(|Reverse((next, _))| *next < Ordered(&level)) {
            queue.push(Reverse((Ordered(level), v)));
            continue;
        }
        for u in clique {
            filling.fixed[u] = Some(filling.frequency(u, &level));
        }
    }
    Ok(filling.fixed.into_iter().flatten().collect())
}

impl Filling<'_> {
    /// The frequency of a task when the open ones stand at `level`.
    fn frequency(&self, v: usize, level: &Rational) -> Rational {
        self.fixed[v].clone().unwrap_or_else(|| level * &self.graph.weights()[v])
    }

    fn level(&self, clique: &[usize]) -> Rational {
        let used = number::sum(clique.iter().filter_map(|&v| self.fixed[v].as_ref()));
        let open = clique.iter().filter(|&&v| self.fixed[v].is_none()).map(|&v| &self.graph.weights()[v]);
        (Rational::one() - used) / number::sum(open)
    }

    /// The lowest clique through the open task `v`, with its level.
    fn lowest_clique(&self, v: usize) -> Result<(Rational, Vec<usize>)> {
        let around = self.graph.neighbours(v).collect_vec();
        let mut clique = vec![v];
        for &u in &around {
            if clique.iter().all(|&member| self.adjacency.joins(member, u)) {
                clique.push(u);
            }
        }
        loop {
            let level = self.level(&clique);
            let frequencies = around.iter().chain([&v]).map(|&u| self.frequency(u, &level)).collect_vec();
            let Counts { turns, period } = Counts::exact(&frequencies)?;
            match self.adjacency.heaviest_clique(&around, &turns, period - &turns[around.len()]) {
                Some(overloaded) => clique = overloaded.into_iter().chain([v]).collect(),
                None => return Ok((level, clique)),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use checker::instance::Names;
    use checker::number::fraction;

    /// A vector is max-min fair exactly when it fits, and each task is the highest in some full clique.
    #[test]
    fn every_task_has_a_bottleneck() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            let (count, density) = (random.usize(1..9), random.u8(..));
            let weights = (0..count).map(|_| fraction(random.u8(..5), random.u8(1..4))).collect_vec();
            let edges = (0..count).flat_map(|v| (0..v).map(move |u| (u, v))).filter(|_| random.u8(..) < density);
            let graph =
                Graph::from_edges(Names::numbered(count), edges).unwrap().with_weights(weights.clone()).unwrap();
            let found = fill(&graph).unwrap();
            let is_clique = |set: &Vec<usize>| set.iter().all(|&u| set.iter().all(|&v| u == v || graph.adjacent(u, v)));
            let cliques = (0..count).powerset().filter(is_clique).collect_vec();
            let load = |clique: &Vec<usize>| number::sum(clique.iter().map(|&v| &found[v]));
            assert!(cliques.iter().all(|clique| load(clique) <= Rational::one()), "{graph:?}");
            for v in 0..count {
                let tops =
                    |clique: &Vec<usize>| clique.iter().all(|&u| &found[u] * &weights[v] <= &found[v] * &weights[u]);
                let blocked = cliques.iter().any(|clique| clique.contains(&v) && load(clique).is_one() && tops(clique));
                assert!(if weights[v].is_zero() { found[v].is_zero() } else { blocked }, "{graph:?}");
            }
        }
    }
}
