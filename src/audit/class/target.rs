//! What a certificate is to prove: the worst ratio that has been met, and the claims that nothing has violated.

use checker::claim::Claimed;
use checker::class::MOST_CALLS;
use checker::number::{Rational, whole};
use rustc_hash::FxHashMap;

pub struct Target {
    pub ratio: Rational,
    pub claims: Vec<Claimed>,
    /// The answers of [`Self::least_optimum`] since the last change.
    known: FxHashMap<u64, Option<usize>>,
}

impl Target {
    pub fn new(claims: Vec<Claimed>) -> Self {
        Self { ratio: whole(1), claims, known: FxHashMap::default() }
    }

    /// The least optimum at which a heuristic may take so many steps, if a member of some class can have it.
    pub fn least_optimum(&mut self, steps: u64) -> Option<usize> {
        let allows = |optimum: &usize| {
            let (steps, optimum) = (whole(steps), whole(*optimum));
            steps <= &self.ratio * &optimum && self.claims.iter().all(|claimed| steps <= claimed.allowed(&optimum))
        };
        *self.known.entry(steps).or_insert_with(|| (1..=MOST_CALLS).find(allows))
    }

    /// Makes room for a ratio, at any optimum.
    pub fn admit_ratio(&mut self, ratio: Rational) {
        self.claims.retain(|claimed| ratio <= claimed.allowed(&whole(1)));
        self.ratio = ratio.max(self.ratio.clone());
    }

    /// Makes room for an instance on which the heuristic takes so many steps, and tells whether there was none before.
    pub fn admit(&mut self, steps: u64, optimum: &Rational) -> bool {
        let (steps, before) = (whole(steps), (self.ratio.clone(), self.claims.len()));
        self.ratio = (&steps / optimum).max(before.0.clone());
        self.claims.retain(|claimed| steps <= claimed.allowed(optimum));
        self.known.clear();
        (self.ratio.clone(), self.claims.len()) != before
    }
}
