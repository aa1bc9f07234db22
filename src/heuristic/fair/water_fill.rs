//! Algorithm 1: the max-min fair frequencies of an interval graph.
//!
//! The level of a maximal clique is its free time over the weight of its open tasks. Fixing tasks at a level no
//! higher than a clique's own never lowers that clique's. So a clique is a bottleneck as soon as no clique that shares
//! an open task with it is lower, and each step reads only the stretch of the line that its tasks cover.
//! Neighbouring cliques share one denominator, so that long numbers are reduced once a step and not once a clique.

use super::counts::Counts;
use super::line::{self, Line, Span};
use crate::heuristic::room::require_room;
use checker::error::Result;
use checker::number::{Rational, fraction};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::rc::Rc;

/// A maximal clique, with `free / scale` of its time left for tasks of total weight `open`.
struct Clique {
    free: BigInt,
    scale: Rc<BigInt>,
    open: BigInt,
}

impl Clique {
    fn is_below(&self, other: &Self) -> bool {
        let (own, others) = (&self.free * &other.open, &other.free * &self.open);
        if self.scale == other.scale { own < others } else { own * &*other.scale < others * &*self.scale }
    }
}

struct Filling<'a> {
    spans: &'a [Span],
    weights: Vec<BigInt>,
    cliques: Vec<Clique>,
    /// The open tasks that start at each point, the longest last.
    starting: Vec<Vec<usize>>,
    frequencies: Vec<Rational>,
}

/// The frequencies whose ratios to the weights are max-min fair. A task of weight 0 gets 0.
pub fn fill(line: &Line, weights: &[Rational]) -> Result<Vec<Rational>> {
    let mut filling = Filling::new(line, weights)?;
    let mut pending = (0..line.points).rev().collect_vec();
    while let Some(&point) = pending.last() {
        if filling.cliques[point].open.is_zero() {
            pending.pop();
            continue;
        }
        let (tasks, stretch) = filling.open_tasks(point);
        match filling.lowest(point, stretch) {
            lowest if lowest == point => filling.saturate(point, &tasks, stretch)?,
            lowest => pending.push(lowest),
        }
    }
    Ok(filling.frequencies)
}

impl<'a> Filling<'a> {
    fn new(line: &'a Line, weights: &[Rational]) -> Result<Self> {
        let weights = Counts::exact(weights)?.turns.into_iter().map(BigInt::from).collect_vec();
        let scale = Rc::new(BigInt::one());
        let clique = |open| Clique { free: BigInt::one(), scale: scale.clone(), open };
        let cliques = line::loads(&line.spans, weights.iter().cloned()).into_iter().map(clique).collect();
        let mut starting = vec![Vec::new(); line.points];
        for v in (0..weights.len()).filter(|&v| !weights[v].is_zero()).sorted_by_key(|&v| line.spans[v].1) {
            starting[line.spans[v].0].push(v);
        }
        Ok(Self { spans: &line.spans, frequencies: vec![Rational::zero(); weights.len()], weights, cliques, starting })
    }

    /// The open tasks through a point, and the stretch that they cover.
    fn open_tasks(&self, point: usize) -> (Vec<usize>, Span) {
        let (mut tasks, mut missing) = (Vec::new(), self.cliques[point].open.clone());
        let (mut left, mut right) = (point + 1, point + 1);
        while !missing.is_zero() {
            left -= 1;
            for &v in self.starting[left].iter().rev().take_while(|&&v| self.spans[v].1 > point) {
                missing -= &self.weights[v];
                right = right.max(self.spans[v].1);
                tasks.push(v);
            }
        }
        (tasks, (left, right))
    }

    /// The lowest clique of the stretch; `point` in a tie.
    fn lowest(&self, point: usize, (left, right): Span) -> usize {
        (left..right).fold(point, |best, p| if self.cliques[p].is_below(&self.cliques[best]) { p } else { best })
    }

    /// Fixes the open tasks through `point` at its level, and takes their time from the cliques that they cover.
    fn saturate(&mut self, point: usize, tasks: &[usize], (left, right): Span) -> Result<()> {
        let Clique { free, scale, open } = &self.cliques[point];
        let level = fraction(free.clone(), &**scale * open);
        require_room(self.spans.len(), level.denom().bits(), "the fair frequencies")?;
        for &v in tasks {
            let weight = &self.weights[v];
            self.frequencies[v] = if weight.is_one() { level.clone() } else { &level * weight };
            self.starting[self.spans[v].0].pop();
        }
        let shifted = tasks.iter().map(|&v| (self.spans[v].0 - left, self.spans[v].1 - left)).collect_vec();
        let mut fixed = line::loads(&shifted, tasks.iter().map(|&v| self.weights[v].clone())).into_iter();
        for run in self.cliques[left..right].chunk_by_mut(|a, b| a.scale == b.scale) {
            let growth = level.denom() / (&*run[0].scale % level.denom()).gcd(level.denom());
            let scale = Rc::new(&*run[0].scale * &growth);
            let unit = level.numer() * (&*scale / level.denom());
            for (clique, fixed) in run.iter_mut().zip(&mut fixed) {
                clique.free *= &growth;
                clique.free -= &unit * &fixed;
                clique.open -= fixed;
                clique.scale = scale.clone();
            }
        }
        Ok(())
    }
}
