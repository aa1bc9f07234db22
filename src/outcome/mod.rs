//! What a solve states, with the proof of it.

mod json;

use crate::number::{Rational, readable};
use crate::problem::{Problem, Sense};
use crate::solution::Solution;
use crate::verify::Proof;
use std::fmt;
use std::time::Duration;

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
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Solved { "solved" } else { "open" }
    }
}

impl Evidence {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Certified { "certified" } else { "solver" }
    }
}

/// The content of a result file. One that was read from a file is a claim until [`verify`](crate::verify) accepts it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The question.
    pub problem: Problem,
    /// Whether it was settled.
    pub status: Status,
    /// Why the statement can be believed.
    pub evidence: Evidence,
    /// The yes or no, for a problem that has one and where it is known.
    pub answer: Option<bool>,
    /// The optimum, once it is solved.
    pub value: Option<Rational>,
    /// The optimum is at least this. A yes/no problem has no bounds.
    pub lower: Option<Rational>,
    /// The optimum is at most this.
    pub upper: Option<Rational>,
    /// The best solution known.
    pub solution: Option<Solution>,
    /// How long the solve took.
    pub elapsed: Duration,
    pub(crate) proof: Proof,
}

/// The statement in one line: the fraction, its decimal, and how it is known.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |bound: &Option<Rational>| bound.as_ref().map_or("unknown".into(), readable);
        let answer = self.answer.map(|yes| if yes { "yes" } else { "no" }.to_owned());
        let amount = match (&self.value, self.problem.sense()) {
            (_, Sense::Decide) => answer.is_none().then(|| "open".into()),
            (Some(value), _) => Some(readable(value)),
            (None, _) => Some(format!("open, between {} and {}", side(&self.lower), side(&self.upper))),
        };
        let statement = answer.into_iter().chain(amount).collect::<Vec<_>>().join(", value ");
        let basis = match (self.evidence, self.status, self.problem.sense()) {
            (_, Status::Open, Sense::Decide) => "neither a witness nor a refutation was found",
            (Evidence::Solver, ..) => "settled by Z3, without a proof",
            (_, Status::Open, _) if self.lower.is_none() || self.upper.is_none() => "certified as far as known",
            (_, Status::Open, _) => "both bounds certified",
            (_, Status::Solved, _) => "certified",
        };
        write!(f, "{}: {statement}; {basis}", self.problem)
    }
}
