//! An exact search for the heaviest clique.
//!
//! Independent sets are peeled off the candidates, each taking the same amount from all its members. A clique meets
//! each set at most once, so the amounts taken until a vertex is used up bound every clique among the vertices used
//! up by then. The search branches only on vertices whose bound beats the best clique known.

use checker::error::Result;
use checker::instance::Graph;
use formats::limits;
use num_bigint::BigUint;
use num_traits::Zero;

/// The conflicts as a bit matrix.
pub struct Adjacency(Vec<Vec<u64>>);

/// A clique of this weight, and the vertices that can extend it, by increasing bound on the result.
struct Branch {
    weight: BigUint,
    candidates: Vec<(usize, BigUint)>,
}

impl Adjacency {
    pub fn of(graph: &Graph) -> Result<Self> {
        let count = limits::at_most(graph.len(), limits::SEARCHED_VERTICES, "vertices for a clique search")?;
        let mut rows = vec![vec![0; count.div_ceil(64)]; count];
        for (u, row) in rows.iter_mut().enumerate() {
            graph.neighbours(u).for_each(|v| row[v / 64] |= 1 << (v % 64));
        }
        Ok(Self(rows))
    }

    pub fn joins(&self, u: usize, v: usize) -> bool {
        self.0[u][v / 64] >> (v % 64) & 1 == 1
    }

    /// The heaviest clique among `vertices`, if it weighs more than `floor`. `weights` follows `vertices`.
    pub fn heaviest_clique(&self, vertices: &[usize], weights: &[BigUint], mut floor: BigUint) -> Option<Vec<usize>> {
        let joins = |a: usize, b: usize| self.joins(vertices[a], vertices[b]);
        let (mut best, mut clique) = (None, Vec::new());
        let mut stack = vec![Branch::new(BigUint::zero(), (0..vertices.len()).collect(), weights, joins)];
        while let Some(branch) = stack.last_mut() {
            let Some((v, _)) = branch.candidates.pop().filter(|(_, bound)| *bound > floor) else {
                stack.pop();
                clique.pop();
                continue;
            };
            let weight = &branch.weight + &weights[v];
            let common = branch.candidates.iter().map(|&(u, _)| u).filter(|&u| joins(u, v)).collect();
            clique.push(vertices[v]);
            if weight > floor {
                (floor, best) = (weight.clone(), Some(clique.clone()));
            }
            stack.push(Branch::new(weight, common, weights, joins));
        }
        best
    }
}

impl Branch {
    fn new(weight: BigUint, vertices: Vec<usize>, weights: &[BigUint], joins: impl Fn(usize, usize) -> bool) -> Self {
        let mut left: Vec<(usize, BigUint)> = vertices.into_iter().map(|v| (v, weights[v].clone())).collect();
        let (mut candidates, mut bound) = (Vec::new(), weight.clone());
        while !left.is_empty() {
            let mut set: Vec<usize> = Vec::new();
            for k in 0..left.len() {
                if set.iter().all(|&member| !joins(left[member].0, left[k].0)) {
                    set.push(k);
                }
            }
            let amount = set.iter().map(|&k| &left[k].1).min().cloned().unwrap_or_default();
            set.into_iter().for_each(|k| left[k].1 -= &amount);
            bound += amount;
            candidates.extend(left.extract_if(.., |(_, rest)| rest.is_zero()).map(|(v, _)| (v, bound.clone())));
        }
        Self { weight, candidates }
    }
}
