//! What a result states.

use crate::number::Rational;
use crate::problem::Problem;
use crate::solution::Schedule;

/// A claim about the optimum of an instance. Every field of it is checked.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub problem: Problem,
    pub status: Status,
    pub evidence: Evidence,
    pub answer: Option<bool>,
    /// Whether a linear program has solutions that are better than any number.
    pub unbounded: bool,
    pub value: Option<&'a Rational>,
    pub lower: Option<&'a Rational>,
    pub upper: Option<&'a Rational>,
    pub solution: Option<&'a Schedule>,
}

/// Whether the question was settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The optimum, or the answer, is known.
    Solved,
    /// The search stopped with bounds only.
    Open,
}

/// Why a statement can be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The checker accepted a proof of everything that is stated.
    Certified,
    /// An exact solver settled it and left no proof.
    Solver,
}

impl Status {
    /// As a result file writes it.
    pub fn name(self) -> &'static str {
        if self == Self::Solved { "solved" } else { "open" }
    }
}

impl Evidence {
    /// As a result file writes it.
    pub fn name(self) -> &'static str {
        if self == Self::Certified { "certified" } else { "solver" }
    }
}
