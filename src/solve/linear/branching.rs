//! Reliability branching (Achterberg, Koch and Martin).
//!
//! A pseudocost is the mean gain of the bound for each unit by which a variable was pushed. Until a variable has been
//! seen often enough, both of its children are tried for a few iterations. The best product of the two gains wins.

use super::domain::Bound;
use super::node::{Fractional, Worker};
use crate::engine::highs::Solved;
use crate::engine::{Go, lock};
use checker::instance::linear::scaled::{LOWER, UPPER};
use checker::number::integer::Int;
use itertools::Itertools;
use std::sync::Mutex;

/// A pseudocost is believed after this many observations on each side.
const RELIABLE: u32 = 3;
/// The trials at a node end after this many variables in a row that are no better than the best.
const LOOKAHEAD: usize = 6;
const TRIAL_ITERATIONS: usize = 60;
/// A smaller gain counts as this share of the mean, so that the other side still tells variables apart.
const LEAST_GAIN: f64 = 1e-4;

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn get(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// For each variable, the gains where its lower bound was raised, and where its upper bound was lowered.
pub struct Pseudocosts {
    gains: Vec<[Mean; 2]>,
    all: Mean,
}

impl Fractional {
    /// How far a new bound on this side pushes the variable.
    pub fn distance(&self, side: usize) -> f64 {
        /// What is nearer to a whole number than this tells too little.
        const NEAREST: f64 = 1e-3;
        (if side == LOWER { 1.0 - self.part } else { self.part }).max(NEAREST)
    }

    pub fn bound(&self, side: usize, parts: &Int) -> Bound {
        (self.variable, side, (&self.below + Int::from(u8::from(side == LOWER))) * parts)
    }
}

impl Pseudocosts {
    pub fn new(variables: usize) -> Self {
        Self { gains: vec![Default::default(); variables], all: Mean::default() }
    }

    pub fn observe(&mut self, pushed: &Fractional, side: usize, gain: f64) {
        for mean in [&mut self.gains[pushed.variable][side], &mut self.all].into_iter().filter(|_| gain.is_finite()) {
            (mean.sum, mean.count) = (mean.sum + gain.max(0.0) / pushed.distance(side), mean.count + 1);
        }
    }

    pub fn estimate(&self, candidate: &Fractional) -> [f64; 2] {
        let rate = |side: usize| self.gains[candidate.variable][side].get().or(self.all.get()).unwrap_or(1.0);
        [LOWER, UPPER].map(|side| rate(side) * candidate.distance(side))
    }

    fn score(&self, gains: [f64; 2]) -> f64 {
        let least = (LEAST_GAIN * self.all.get().unwrap_or(1.0)).max(f64::EPSILON);
        gains.iter().map(|gain| gain.max(least)).product()
    }
}

/// The variable to branch on at a node whose objective is `value`, and the gain that is expected on each side.
pub fn choose(
    worker: &mut Worker,
    candidates: Vec<Fractional>,
    value: f64,
    costs: &Mutex<Pseudocosts>,
) -> Go<(Fractional, [f64; 2])> {
    let mut ranked = {
        let costs = lock(costs);
        let rank = |own: Fractional| {
            let is_known = costs.gains[own.variable].iter().all(|mean| mean.count >= RELIABLE);
            (costs.score(costs.estimate(&own)), costs.estimate(&own), is_known, own)
        };
        candidates.into_iter().map(rank).sorted_by(|a, b| b.0.total_cmp(&a.0)).collect_vec()
    };
    let (mut best, is_alone) = (0, ranked.len() == 1);
    for place in 0..ranked.len() {
        let (score, gains, is_known, candidate) = &mut ranked[place];
        if !*is_known && !is_alone {
            let mut is_decisive = false;
            for side in [LOWER, UPPER] {
                let gain = trial(worker, candidate, side)? - value;
                is_decisive |= value + gain >= worker.early_end();
                gains[side] = gain.min(worker.early_end() - value);
                lock(costs).observe(candidate, side, gains[side]);
            }
            *score = lock(costs).score(*gains);
            if is_decisive {
                best = place;
                break;
            }
        }
        if ranked[place].0 > ranked[best].0 {
            best = place;
        } else if place >= best + LOOKAHEAD {
            break;
        }
    }
    let (_, gains, _, chosen) = ranked.swap_remove(best);
    Ok((chosen, gains))
}

/// The objective of a child after a few iterations.
fn trial(worker: &mut Worker, candidate: &Fractional, side: usize) -> Go<f64> {
    let (mark, end) = (worker.domain.exact.mark(), worker.early_end());
    worker.domain.tighten(&candidate.bound(side, &worker.domain.exact.program.parts));
    worker.domain.propagate_since(mark, &mut Vec::new())?;
    let solved = match worker.domain.exact.is_empty() {
        true => Solved::Infeasible,
        false => worker.relaxation.solve(&mut worker.domain, end, Some(TRIAL_ITERATIONS), worker.tactic)?,
    };
    worker.domain.undo(mark);
    Ok(match solved {
        Solved::Optimal | Solved::IterationLimit => worker.relaxation.value(),
        Solved::Infeasible | Solved::CutOff => f64::INFINITY,
        Solved::Unbounded | Solved::Otherwise => f64::NEG_INFINITY,
    })
}
