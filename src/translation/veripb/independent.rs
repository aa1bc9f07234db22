//! Branch and bound for a heavy independent set, logged as a proof that there is none (as by Gocht, McBride, McCreesh,
//! Nordström, Prosser and Trimble, CP 2020).
//!
//! A constraint says that the set is heavier than a limit. A node of the search has chosen some vertices. It covers the
//! weights of others by cliques, with amounts that sum to no more than the limit has left, and branches on the rest.
//! Each clique gives "at most one of these", by cutting planes from its edges. Once the branches are refuted, these
//! constraints and the first one add up to a conflict, which yields the clause that not all the chosen are in the set.

use super::lines::{Id, Lines, sum, times};
use checker::bits::Bits;
use checker::error::{Error, Result};
use checker::limits;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A graph whose edges are clauses: one of the two ends is outside the set.
pub struct Conflicts {
    /// For each vertex, the literal that leaves it outside.
    outside: Vec<String>,
    /// For each vertex, its neighbours in rising order, each with the clause.
    edges: Vec<Vec<(usize, Id)>>,
    /// The constraint "at most one" of each clique so far.
    cliques: FxHashMap<Vec<usize>, Id>,
}

impl Conflicts {
    pub fn new(outside: Vec<String>) -> Self {
        Self { edges: vec![Vec::new(); outside.len()], outside, cliques: FxHashMap::default() }
    }

    /// Edges must come in lexicographic order, with `u` below `v`.
    pub fn add_edge(&mut self, u: usize, v: usize, clause: Id) {
        self.edges[u].push((v, clause));
        self.edges[v].push((u, clause));
    }

    pub fn edge(&self, u: usize, v: usize) -> Option<Id> {
        self.edges[u].binary_search_by_key(&v, |edge| edge.0).ok().map(|place| self.edges[u][place].1)
    }

    /// Derives that the set holds at most one vertex of a clique, unless that has fewer than two.
    ///
    /// The constraint for k vertices, k - 1 times, and the k edges to one more, give k times that for all of them but
    /// for a rounding.
    pub fn at_most_one(&mut self, proof: &mut Lines, clique: &[usize]) -> Result<Option<Id>> {
        let &[first, second, ..] = clique else { return Ok(None) };
        let edge = |u: usize, v: usize| self.edge(u, v).ok_or_else(|| Error::internal("a clique lacks an edge"));
        if clique.len() == 2 {
            return edge(first, second).map(Some);
        } else if let Some(&known) = self.cliques.get(clique) {
            return Ok(Some(known));
        }
        let mut steps = edge(first, second)?.to_string();
        for (k, &v) in clique.iter().enumerate().skip(2) {
            let edges: Vec<Id> = clique[..k].iter().map(|&u| edge(u, v)).try_collect()?;
            let factor = if k > 2 { format!(" {} *", k - 1) } else { String::new() };
            steps += &format!("{factor} {} + {k} d", sum(edges));
        }
        let derived = proof.add(format_args!("pol {steps}"))?;
        self.cliques.insert(clique.to_vec(), derived);
        Ok(Some(derived))
    }

    /// Derives the clause `goal`, where no independent set weighs more than `limit`. If `goal` is false, the first of
    /// the `premises` must say that the set does, once the others have been propagated.
    pub fn refute_heavier(
        &mut self,
        proof: &mut Lines,
        weights: &[u64],
        limit: u64,
        goal: &str,
        premises: &[Id],
    ) -> Result<Id> {
        let weighted = weights.iter().filter(|&&weight| weight > 0).count();
        limits::at_most(weighted, limits::SEARCHED_VERTICES, "vertices for a search")?;
        let vertices = self.smallest_last(weights);
        let mut places = vec![None; weights.len()];
        vertices.iter().enumerate().for_each(|(place, &v)| places[v] = Some(place));
        let row = |&v: &usize| Bits::of(weighted, self.edges[v].iter().filter_map(|edge| places[edge.0]));
        let mut search = Search {
            neighbours: vertices.iter().map(row).collect(),
            weights: vertices.iter().map(|&v| weights[v]).collect(),
            stars: vec![None; weighted],
            uncovered: vec![0; weighted],
            literals: vec![goal.into()],
            hints: premises[1..].to_vec(),
            heavier: premises[0],
            vertices,
            conflicts: self,
            proof,
        };
        search.refute(Bits::of(weighted, 0..weighted), Vec::new(), limit)
    }

    /// The vertices that have weight. Each is the heaviest and most conflicting among itself and those before it, so that
    /// the branches, which come from the end, are few and small.
    fn smallest_last(&self, weights: &[u64]) -> Vec<usize> {
        let mut degrees = self.edges.iter().map(|own| own.iter().filter(|e| weights[e.0] > 0).count()).collect_vec();
        let mut order = weights.iter().positions(|&weight| weight > 0).collect_vec();
        for end in (1..order.len()).rev() {
            let rank = |&v: &usize| u128::from(weights[v]) * (degrees[v] as u128 + 1);
            let last = order[..=end].iter().position_max_by_key(rank).unwrap_or(end);
            order.swap(last, end);
            self.edges[order[end]].iter().for_each(|edge| degrees[edge.0] -= 1);
        }
        order
    }
}

/// Here a vertex is a place in `vertices`.
struct Search<'a> {
    conflicts: &'a mut Conflicts,
    proof: &'a mut Lines,
    vertices: Vec<usize>,
    neighbours: Vec<Bits>,
    weights: Vec<u64>,
    heavier: Id,
    /// The sum of a vertex's edges, which rules out all its neighbours at once.
    stars: Vec<Option<Id>>,
    /// The clause of the current node.
    literals: Vec<String>,
    /// The other premises, and the stars of the chosen vertices.
    hints: Vec<Id>,
    uncovered: Vec<u64>,
}

impl Search<'_> {
    /// Derives the clause of a node, in which the `open` vertices can add at most `budget`. The `refuted` ones are not
    /// neighbours of the chosen either, but come with a clause that rules them out.
    fn refute(&mut self, mut open: Bits, mut refuted: Vec<(usize, Id)>, budget: u64) -> Result<Id> {
        let (cliques, mut branches) = self.cover(&open, budget);
        let inherited = refuted.len();
        while let Some(v) = branches.last() {
            branches.remove(v);
            open.remove(v);
            let left = budget.checked_sub(self.weights[v]).ok_or_else(|| Error::internal("a set exceeds its limit"))?;
            let (star, hinted) = (self.star(v)?, self.hints.len());
            self.hints.extend(star);
            self.literals.push(self.conflicts.outside[self.vertices[v]].clone());
            let compatible = refuted.iter().filter(|own| !self.neighbours[v].contains(own.0)).copied().collect();
            refuted.push((v, self.refute(open.without(&self.neighbours[v]), compatible, left)?));
            self.literals.pop();
            self.hints.truncate(hinted);
        }
        let mut summands = vec![times(self.heavier, 1)];
        for (clique, amount) in cliques {
            summands.extend(self.conflicts.at_most_one(self.proof, &clique)?.map(|own| times(own, amount)));
        }
        let bound = (summands.len() > 1).then(|| self.proof.add_up(summands)).transpose()?;
        let clauses = refuted.iter().map(|own| own.1);
        let hints = self.hints.iter().copied().chain(clauses.clone()).chain([bound.unwrap_or(self.heavier)]);
        let derived = self.proof.propagate_over(&self.literals, &hints.collect_vec())?;
        self.proof.delete(&clauses.skip(inherited).chain(bound).collect_vec())?;
        Ok(derived)
    }

    fn star(&mut self, v: usize) -> Result<Option<Id>> {
        let edges = &self.conflicts.edges[self.vertices[v]];
        if self.stars[v].is_none() && !edges.is_empty() {
            self.stars[v] = Some(self.proof.add_up(edges.iter().map(|edge| edge.1))?);
        }
        Ok(self.stars[v])
    }

    /// Greedy cliques of the graph's own vertices, with amounts of at most `budget` in all, and the open vertices whose
    /// weights they do not cover.
    fn cover(&mut self, open: &Bits, mut budget: u64) -> (Vec<(Vec<usize>, u64)>, Bits) {
        let (mut cliques, mut left) = (Vec::new(), open.clone());
        open.iter().for_each(|v| self.uncovered[v] = self.weights[v]);
        while let Some(first) = left.first().filter(|_| budget > 0) {
            let (amount, mut clique, mut common) = (self.uncovered[first].min(budget), Vec::new(), left.clone());
            while let Some(v) = common.first() {
                clique.push(self.vertices[v]);
                common.intersect(&self.neighbours[v]);
                self.uncovered[v] = self.uncovered[v].saturating_sub(amount);
                if self.uncovered[v] == 0 {
                    left.remove(v);
                }
            }
            budget -= amount;
            cliques.push((clique, amount));
        }
        (cliques, left)
    }
}
