//! Optima of small instances by trying everything, with no code of the solvers or of the proof rules.
//!
//! The checker's fuzz target includes this module too.

mod calls;
mod graphs;
mod shares;

pub use calls::Network;
pub use graphs::Graph;
pub use shares::Shares;

use certiopt::{Instance, Outcome, Problem, Rational};
use fastrand::Rng;
use serde_json::Value;
use std::ops::RangeInclusive;

pub fn ratio(top: i64, bottom: i64) -> Rational {
    Rational::new(top.into(), bottom.into())
}

/// An optimum, or the answer of a yes/no problem.
#[derive(Clone, Debug, PartialEq)]
pub enum Truth {
    Value(Rational),
    Answer(bool),
}

impl Truth {
    /// Whether the bounds, the value or the answer that a result states are true.
    pub fn allows(&self, outcome: &Outcome) -> bool {
        match self {
            Self::Answer(answer) => outcome.answer.is_none_or(|stated| stated == *answer),
            Self::Value(optimum) => {
                outcome.lower.iter().chain(&outcome.value).all(|lower| lower <= optimum)
                    && outcome.upper.iter().chain(&outcome.value).all(|upper| upper >= optimum)
                    && outcome.answer.is_none_or(|stated| stated == (*optimum <= ratio(1, 1)))
            }
        }
    }
}

/// The truth about any instance that the problem accepts, if it is small enough.
pub fn truth(problem: Problem, instance: &Instance) -> Option<Truth> {
    let problem = problem.base();
    match instance {
        Instance::Graph(graph) => Graph::of(problem, graph).map(|sample| sample.truth(problem)),
        Instance::Shares(shares) => Shares::of(problem, shares).map(|sample| sample.truth(problem)),
        Instance::Calls(calls) => Network::of(calls).map(|sample| sample.truth(problem)),
        _ => None,
    }
}

/// `x` as a whole number of so many `parts` of 1, if that lies in the range.
fn in_parts(x: &Rational, parts: i64, range: RangeInclusive<i64>) -> Option<i64> {
    let count = Some(x * ratio(parts, 1)).filter(Rational::is_integer)?.to_integer();
    count.try_into().ok().filter(|count| range.contains(count))
}

/// A small instance that can be solved by trying everything.
pub trait Sample: Clone {
    fn random(problem: Problem, random: &mut Rng) -> Self;
    /// An instance that differs in one detail.
    fn neighbour(&self, problem: Problem, random: &mut Rng) -> Self;
    fn json(&self) -> Value;
    fn truth(&self, problem: Problem) -> Truth;

    /// Anything that an optimal solution must satisfy beyond its value.
    fn assert_solution(&self, _: Problem, _: &Value) {}

    fn instance(&self) -> Instance {
        Instance::from_json(&self.json().to_string()).unwrap()
    }
}
