//! What a solve states, with the proof of it.

mod json;

use crate::decimal::{Towards, readable};
use crate::{Instance, Solution};
use checker::number::Rational;
use checker::problem::{Problem, Sense};
use checker::statement::{Evidence, Statement, Status};
use checker::verify::{Proof, Rejection, Stop, Verification, replay};
use std::fmt;
use std::time::Duration;

/// The content of a result file. One that was read from a file is a claim until [`verify`] accepts it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The question.
    pub problem: Problem,
    /// Whether it was settled.
    pub status: Status,
    /// Why the statement can be believed.
    pub evidence: Evidence,
    /// The yes or no, for a problem that has one and where it is known. For a linear program: whether it is feasible.
    pub answer: Option<bool>,
    /// Whether a linear program has solutions that are better than any number.
    pub unbounded: bool,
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
    /// The steps from which the bound follows.
    pub proof: Proof,
}

impl Outcome {
    /// A result that states nothing yet.
    pub fn open(problem: Problem) -> Self {
        let (answer, unbounded, value, lower, upper, solution, elapsed, proof) = Default::default();
        let (status, evidence) = (Status::Open, Evidence::Certified);
        Self { problem, status, evidence, answer, unbounded, value, lower, upper, solution, elapsed, proof }
    }

    /// What it states, as the checker takes it.
    pub fn statement(&self) -> Statement<'_> {
        Statement {
            problem: self.problem,
            status: self.status,
            evidence: self.evidence,
            answer: self.answer,
            unbounded: self.unbounded,
            value: self.value.as_ref(),
            lower: self.lower.as_ref(),
            upper: self.upper.as_ref(),
            solution: self.solution.as_ref().map(|solution| &solution.schedule),
        }
    }
}

/// Replays a result against the user's own instance.
pub fn verify(instance: &Instance, outcome: &Outcome) -> Result<Verification, Rejection> {
    verify_until(instance, outcome, &|| false)
}

/// The same, abandoned once `stop` says so.
pub fn verify_until(instance: &Instance, outcome: &Outcome, stop: Stop) -> Result<Verification, Rejection> {
    replay(instance.view(), outcome.statement(), &outcome.proof, None, stop).map(|replayed| replayed.0)
}

/// The statement in one line: the fraction, its decimal, and how it is known.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side =
            |bound: &Option<Rational>, way: Towards| bound.as_ref().map_or("unknown".into(), |x| way.readable(x));
        let is_linear = self.problem == Problem::Linear;
        let answer = self.answer.filter(|_| !is_linear).map(|yes| if yes { "yes" } else { "no" }.to_owned());
        let amount = match (&self.value, self.problem.sense()) {
            _ if self.unbounded => Some("unbounded".into()),
            _ if is_linear && self.answer == Some(false) => Some("infeasible".into()),
            (_, Sense::Decide) => answer.is_none().then(|| "open".into()),
            (Some(value), _) => Some(readable(value)),
            (None, _) => Some(format!(
                "open, between {} and {}",
                side(&self.lower, Towards::Down),
                side(&self.upper, Towards::Up)
            )),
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
