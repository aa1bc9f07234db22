//! The rule `independent`: a bound on the heaviest independent set, from reductions and from parts of what they leave.
//!
//! It keeps a weight for each vertex and an amount, such that no independent set of the instance weighs more than the
//! amount plus the heaviest one under these weights. Each reduction and each part keeps that true. A clique is an
//! independent set of the complement, and a vertex cover is what an independent set leaves, so it bounds those too.

pub mod elimination;
pub mod relaxation;

use super::Fact;
use crate::instance::Graph;
use crate::number::{self, Rational, fraction};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::proof::{Exact, Independent, Part, Reduction, positions, require_clique};
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

pub fn check(step: &Independent, problem: Problem, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let own = subject(problem, graph)?;
    let mut residual = Residual::new(&own)?;
    step.reductions.iter().try_for_each(|reduction| residual.reduce(reduction, deadline))?;
    step.parts.iter().try_for_each(|part| residual.settle(part, deadline))?;
    let Residual { weights, amount, scale, .. } = residual;
    Ok(fact(fraction(BigInt::from(amount) + weights.into_iter().sum::<u128>(), scale), problem, graph))
}

/// The graph whose independent sets the problem is about.
pub fn subject(problem: Problem, graph: &Graph) -> Checked<Graph> {
    let own = if problem == Problem::Qstab { graph.complement() } else { Ok(graph.clone()) };
    own.map_err(|error| Rejection::TooLarge(error.cause().into()))
}

/// What follows if no independent set, or under `qstab` no clique, weighs more than `most`.
pub(super) fn fact(most: Rational, problem: Problem, graph: &Graph) -> Fact {
    Fact::Bound(if problem == Problem::VertexCover { number::sum(graph.weights()) - most } else { most })
}

/// The weights that are left, and the amount that has been taken. Both are in units of one over `scale`.
#[derive(Clone)]
pub struct Residual<'a> {
    pub graph: &'a Graph,
    pub weights: Vec<u128>,
    amount: BigUint,
    scale: BigInt,
}

fn units(amount: &Exact) -> Checked<u128> {
    number::to_whole(&amount.0).ok_or_else(|| Rejection::malformed("its amounts are whole numbers from 0 to 2^128"))
}

impl<'a> Residual<'a> {
    pub fn new(graph: &'a Graph) -> Checked<Self> {
        let too_long = || Rejection::TooLarge("the weights must sum to less than 2^128 on one denominator".into());
        number::require_common_scale(graph.weights(), graph.len()).map_err(|_| too_long())?;
        let scale = number::common_denominator(graph.weights());
        let weights: Option<Vec<_>> =
            graph.weights().iter().map(|weight| number::scaled(weight, &scale).to_u128()).collect();
        let weights =
            weights.filter(|all| all.iter().try_fold(0u128, |sum, &weight| sum.checked_add(weight)).is_some());
        Ok(Self { graph, weights: weights.ok_or_else(too_long)?, amount: BigUint::ZERO, scale })
    }

    pub fn reduce(&mut self, reduction: &Reduction, deadline: &Deadline) -> Checked<()> {
        let Self { graph, weights, .. } = self;
        match reduction {
            // An independent set has at most one of the members, so it loses at most the amount.
            Reduction::Clique(members, amount) => {
                deadline.spend(50 + 20 * members.len())?;
                require_clique(members, graph)?;
                let amount = units(amount)?;
                members.iter().for_each(|&v| weights[v] = weights[v].saturating_sub(amount));
                self.amount += amount;
            }
            // Vertices without weight can be left out of a set, and then `better` can take the place of `worse`.
            &Reduction::Dominated(worse, better) => {
                require_clique(&[worse, better], graph)?;
                let mut around = graph.neighbours(better).filter(|&v| v != worse && weights[v] > 0);
                deadline.spend(50 + 20 * around.size_hint().1.unwrap_or(0))?;
                let holds = weights[better] >= weights[worse] && around.all(|v| graph.adjacent(worse, v));
                let why = || format!("{} cannot take the place of {}", graph.name(better), graph.name(worse));
                ensure!(holds, Rejection::refuted(why(), vec![worse, better]));
                drop(around);
                weights[worse] = 0;
            }
        }
        Ok(())
    }

    /// Any independent set falls into one among the members and one among the others.
    fn settle(&mut self, Part { members, limit, eliminate }: &Part, deadline: &Deadline) -> Checked<()> {
        positions(members.iter().copied(), self.graph.len(), "vertex")?;
        let limit = units(limit)?;
        let heavier = match eliminate {
            true => Some(elimination::heaviest(self, members, deadline)?).filter(|set| self.weight(set) > limit),
            false => self.heavier_than(members, limit, deadline)?,
        };
        if let Some(set) = heavier {
            let why = format!("the set {} exceeds the limit of its part", self.graph.names().list(&set));
            return Err(Rejection::refuted(why, set));
        }
        members.iter().for_each(|&v| self.weights[v] = 0);
        self.amount += limit;
        Ok(())
    }

    /// The weight that is left of distinct vertices.
    pub fn weight(&self, set: &[usize]) -> u128 {
        set.iter().map(|&v| self.weights[v]).sum()
    }

    /// An independent set of these distinct members that weighs more than `limit`, if there is one.
    pub fn heavier_than(&self, members: &[usize], limit: u128, deadline: &Deadline) -> Checked<Option<Vec<usize>>> {
        let weights = members.iter().map(|&v| (v, self.weights[v].into())).collect_vec();
        heavier_than(|v| self.graph.neighbours(v), Avoid::Edges, &weights, &limit.into(), deadline)
    }
}
