//! The reductions that look at one neighbourhood, and the way back from a set of what they leave.
//!
//! If the neighbours of a vertex form a clique, some heaviest set has one of them or the vertex, so its weight can be
//! taken off them all (Frank). A neighbour that is no heavier, and conflicts with all the others, is never needed.

use crate::engine::{Go, Tactic};
use checker::instance::Graph;
use checker::number::whole;
use checker::problem::Problem;
use checker::solution::{GraphSchedule, Schedule};
use checker::verify::independent_sets::Residual;
use checker::verify::proof::{Exact, Reduction};
use checker::verify::{Checked, Deadline};
use itertools::Itertools;
use std::cmp::Reverse;

/// A graph after some reductions. Its members are the vertices that still have weight.
#[derive(Clone)]
pub struct Kernel<'a> {
    pub residual: Residual<'a>,
    pub reductions: Vec<Reduction>,
    /// The vertices that join a set of the members, the last first, wherever no neighbour has.
    pub waiting: Vec<usize>,
}

impl<'a> Kernel<'a> {
    pub fn new(graph: &'a Graph) -> Checked<Self> {
        Ok(Self { residual: Residual::new(graph)?, reductions: Vec::new(), waiting: Vec::new() })
    }

    pub fn members(&self) -> Vec<usize> {
        self.residual.weights.iter().positions(|&weight| weight > 0).collect()
    }

    pub fn neighbours(&self, v: usize) -> impl Iterator<Item = usize> {
        self.residual.graph.neighbours(v).filter(|&u| self.residual.weights[u] > 0)
    }

    fn apply(&mut self, reduction: Reduction) -> Go {
        self.residual.reduce(&reduction, &Deadline::new(&|_| true))?;
        self.reductions.push(reduction);
        Ok(())
    }

    /// Takes an amount off each member of a clique.
    pub fn take(&mut self, clique: Vec<usize>, amount: u128) -> Go {
        self.apply(Reduction::Clique(clique, Exact(whole(amount))))
    }

    /// Reduces until no rule applies. Vertices of low degree go first, so that a hub is looked at seldom.
    pub fn reduce(&mut self, tactic: &Tactic) -> Go {
        let graph = self.residual.graph;
        if let Some(line) = graph.line() {
            return self.sweep(line.ranks(), tactic);
        }
        let class = |v: usize| graph.adjacency().map_or(0, |own| (own.of(v).len() + 1).ilog2() as usize);
        let (mut queues, mut is_queued) = (vec![Vec::new(); u32::BITS as usize], vec![true; graph.len()]);
        self.members().into_iter().rev().for_each(|v| queues[class(v)].push(v));
        let mut around = Vec::new();
        while let Some(v) = queues.iter_mut().find_map(Vec::pop) {
            is_queued[v] = false;
            let weight = self.residual.weights[v];
            if weight == 0 {
                continue;
            }
            around.clear();
            around.extend(self.neighbours(v));
            tactic.tick(100 + 50 * around.len())?;
            let mut changed = around
                .iter()
                .copied()
                .filter(|&u| around.iter().all(|&x| x == u || graph.adjacent(u, x)))
                .collect_vec();
            if changed.len() == around.len() {
                self.take([&[v][..], &around].concat(), weight)?;
                self.waiting.push(v);
            } else {
                changed.retain(|&u| self.residual.weights[u] <= weight);
                changed.iter().try_for_each(|&u| self.apply(Reduction::Dominated(u, v)))?;
            }
            for u in changed {
                let is_gone = self.residual.weights[u] == 0;
                for x in is_gone.then(|| self.neighbours(u)).into_iter().flatten().chain([u]) {
                    if !std::mem::replace(&mut is_queued[x], true) {
                        queues[class(x)].push(x);
                    }
                }
            }
        }
        Ok(())
    }

    /// The neighbours of the interval that ends first all hold its last point.
    fn sweep(&mut self, ranks: &[(usize, usize)], tactic: &Tactic) -> Go {
        let members = self.members();
        let (mut coming, mut begun) = (members.iter().copied().sorted_by_key(|&v| ranks[v].0).peekable(), Vec::new());
        for v in members.iter().copied().sorted_by_key(|&v| ranks[v].1) {
            if self.residual.weights[v] > 0 {
                begun.extend(coming.peeking_take_while(|&u| ranks[u].0 < ranks[v].1));
                tactic.tick(100 + 50 * begun.len())?;
                self.take(begun.clone(), self.residual.weights[v])?;
                self.waiting.push(v);
                begun.retain(|&u| self.residual.weights[u] > 0);
            }
        }
        Ok(())
    }

    /// An independent set of some members, those first that weigh most for their degree.
    pub fn greedy(&self, members: &[usize]) -> Vec<usize> {
        let merit = |v: usize| (self.residual.weights[v] as f64 / (self.neighbours(v).count() + 1) as f64).to_bits();
        let mut taken = rustc_hash::FxHashSet::default();
        for &v in members.iter().sorted_by_cached_key(|&&v| Reverse(merit(v))) {
            if self.neighbours(v).all(|u| !taken.contains(&u)) {
                taken.insert(v);
            }
        }
        taken.into_iter().collect()
    }

    pub fn lift(&self, set: Vec<usize>) -> Vec<usize> {
        lift(self.residual.graph, &self.waiting, set)
    }
}

/// The independent set of the whole graph that a set of the members stands for.
pub fn lift(graph: &Graph, waiting: &[usize], mut set: Vec<usize>) -> Vec<usize> {
    let mut is_taken = vec![false; graph.len()];
    set.iter().for_each(|&v| is_taken[v] = true);
    for &v in waiting.iter().rev() {
        let is_free = match graph.line() {
            // The intervals come from right to left, so only the last one can be in the way.
            Some(_) => set.last().is_none_or(|&u| !graph.adjacent(u, v)),
            None => graph.neighbours(v).all(|u| !is_taken[u]),
        };
        if is_free && !std::mem::replace(&mut is_taken[v], true) {
            set.push(v);
        }
    }
    set
}

/// Offers an independent set as the solution that it is to the tactic's problem.
pub fn offer(tactic: &Tactic, set: Vec<usize>) -> Go {
    let mut is_listed = vec![tactic.problem() == Problem::VertexCover; tactic.graph()?.len()];
    set.into_iter().for_each(|v| is_listed[v] ^= true);
    let listed = Some(is_listed.into_iter().positions(|own| own).collect());
    let (clique, vertices) = if tactic.problem() == Problem::Qstab { (listed, None) } else { (None, listed) };
    tactic.offer(GraphSchedule { clique, vertices, ..GraphSchedule::default() }).map(drop)
}

/// Whether each vertex is in the independent set that the incumbent stands for.
pub fn best_set(tactic: &Tactic) -> Vec<bool> {
    let Some(Schedule::Graph(best)) = tactic.best_solution().map(|own| own.schedule) else { return Vec::new() };
    let mut is_taken = vec![tactic.problem() == Problem::VertexCover; tactic.instance().size()];
    best.clique.iter().chain(&best.vertices).flatten().for_each(|&v| is_taken[v] ^= true);
    is_taken
}
