//! What has been proved about an instance, and whether a result's statement follows from it.

use super::rejection::{Checked, Rejection, ensure};
use super::{Fact, Verification};
use crate::error::ErrorKind;
use crate::instance::{InstanceRef, Route};
use crate::number::{self, Extended, Ordered, Rational, fraction, largest, whole};
use crate::problem::{Problem, Sense};
use crate::solution::Schedule;
use crate::statement::{Evidence, Statement, Status};
use num_traits::{One, Zero};

/// The facts that hold outright and those that proof steps have added.
#[derive(Clone, Debug)]
pub struct Knowledge {
    problem: Problem,
    /// No solution is better than this. Of a yes/no problem it is the share of time needed, so above 1 means no.
    bound: Rational,
    /// Each of these is the max-min fair vector if it can be scheduled.
    fair: Vec<Vec<Rational>>,
}

/// The bound that needs no proof step.
fn evident_bound(problem: Problem, instance: InstanceRef) -> Rational {
    match instance {
        InstanceRef::Graph(graph) => {
            let heaviest = || largest(graph.weights()).cloned().unwrap_or_default();
            match problem {
                Problem::VertexCover => Rational::zero(),
                Problem::Qstab | Problem::IndependentSet => number::sum(graph.weights()),
                Problem::MaxMin => heaviest().recip(),
                _ => heaviest(),
            }
        }
        InstanceRef::Shares(shares) => match problem {
            Problem::Perfect => number::sum(shares.weights()),
            Problem::Broadcast => shares.least_waiting_time(),
            _ => Rational::one(),
        },
        InstanceRef::Packing(packing) if problem == Problem::Makespan => packing.volume_bound(),
        // Of the other problems, admission has no value above 1 and `response` none below 0.
        InstanceRef::Packing(_) => instance
            .item_by_item()
            .map_or_else(|_| whole(u8::from(problem.is_admission())), |calls| evident_bound(problem, calls)),
        InstanceRef::Calls(calls) => match problem {
            Problem::Makespan => {
                whole(calls.calls().iter().map(|call| call.release + call.duration).max().unwrap_or(0))
            }
            Problem::Response => Rational::zero(),
            _ => {
                let blocked: Vec<usize> = (0..calls.len()).filter(|&i| calls.route(i) == Route::Blocked).collect();
                if blocked.is_empty() {
                    return Rational::one();
                }
                let profits = calls.profits(problem);
                Rational::one() - number::sum(blocked.iter().map(|&i| &profits[i]))
            }
        },
    }
}

impl Knowledge {
    /// The problem must accept the instance.
    pub fn new(problem: Problem, instance: InstanceRef) -> Self {
        Self { problem, bound: evident_bound(problem.base(), instance), fair: Vec::new() }
    }

    /// No solution is better than this.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// Whether a yes/no problem is known to have no witness.
    pub fn is_impossible(&self) -> bool {
        self.problem.sense() == Sense::Decide && self.bound > Rational::one()
    }

    pub fn is_fair_known(&self) -> bool {
        !self.fair.is_empty()
    }

    /// Adds a fact, and tells whether it was new.
    pub fn learn(&mut self, fact: Fact) -> bool {
        let bound = match fact {
            Fact::Bound(bound) => bound,
            Fact::Impossible => fraction(2, 1),
            Fact::Fair { frequencies, bound } => {
                self.fair.push(frequencies);
                self.learn(Fact::Bound(bound));
                return true;
            }
        };
        let is_new = self.problem.is_better(&self.bound, &bound);
        if is_new {
            self.bound = bound;
        }
        is_new
    }

    /// Checks the solution and every field of the statement.
    pub fn supports(&self, statement: Statement, instance: InstanceRef) -> Checked<Verification> {
        let value = statement.solution.map(|solution| solution.value(self.problem, instance)).transpose();
        let value = value.map_err(|error| match error.kind() {
            ErrorKind::Invalid => Rejection::InvalidSolution(error.cause().into()),
            _ => Rejection::TooLarge(error.cause().into()),
        })?;
        let gap = match self.problem.sense() {
            Sense::Decide => self.decision_gap(statement)?,
            _ => self.optimum_gap(statement, value.flatten())?,
        };
        match (statement.evidence, gap) {
            (Evidence::Certified, None) => Ok(Verification::Certified),
            (Evidence::Certified, Some(gap)) => Err(Rejection::Unsupported(gap)),
            (Evidence::Solver, gap) => Ok(Verification::Unproved {
                gap: gap.unwrap_or_else(|| "the result does not claim to be certified".into()),
            }),
        }
    }

    /// Rejects what is inconsistent, and returns what is merely unproved.
    fn decision_gap(&self, statement: Statement) -> Checked<Option<String>> {
        let Statement { answer, value, lower, upper, solution, status, .. } = statement;
        ensure!(
            [value, lower, upper].iter().all(|x| x.is_none()),
            unsupported("a yes/no problem has no value or bounds")
        );
        ensure!(
            answer.is_some() == (status == Status::Solved),
            unsupported("a result has an answer exactly when it is solved")
        );
        ensure!(
            solution.is_some() == (answer == Some(true)),
            unsupported("a yes needs a witness, and a witness means yes")
        );
        Ok((answer == Some(false) && !self.is_impossible()).then(|| "nothing proves that there is no witness".into()))
    }

    fn optimum_gap(&self, statement: Statement, achieved: Option<Extended>) -> Checked<Option<String>> {
        let Statement { answer, value, lower, upper, status, .. } = statement;
        let maximising = self.problem.sense() == Sense::Maximise;
        let (reached, claimed, sides) =
            if maximising { (lower, upper, ["lower", "upper"]) } else { (upper, lower, ["upper", "lower"]) };
        if achieved != reached.cloned().map(Extended::from) {
            let found =
                achieved.map_or("there is no solution".into(), |value| format!("the solution has the value {value}"));
            return Err(unsupported(format!("{found}, which is not the {} bound stated", sides[0])));
        }
        let ordered = lower.zip(upper).is_none_or(|(lower, upper)| Ordered(lower) <= Ordered(upper));
        ensure!(ordered, unsupported("the lower bound is above the upper"));
        let solved = status == Status::Solved;
        if solved {
            ensure!(
                value.is_some() && [lower, upper].iter().all(|end| end.map(Ordered) == value.map(Ordered)),
                unsupported("a solved result has one value for both bounds")
            );
        } else {
            ensure!(value.is_none(), unsupported("an open result has no value"));
        }
        let implied = self.problem.answer(lower, upper);
        ensure!(
            answer == implied || (answer.is_none() && !solved),
            unsupported("the answer is not the one that the bounds give")
        );
        if let Some(claimed) = claimed.filter(|claimed| self.problem.is_better(&self.bound, claimed)) {
            return Ok(Some(format!("the {} bound {claimed} is stated, but only {} is proved", sides[1], self.bound)));
        }
        let frequencies = match statement.solution {
            Some(Schedule::Graph(schedule)) => schedule.frequencies.as_ref(),
            _ => None,
        };
        let is_proved = |stated: &Vec<Rational>| {
            self.fair.iter().any(|fair| fair.iter().map(Ordered).eq(stated.iter().map(Ordered)))
        };
        let unfair = solved && self.problem == Problem::MaxMin && !frequencies.is_some_and(is_proved);
        Ok(unfair.then(|| "nothing proves that the solution's frequencies are the max-min fair ones".into()))
    }
}

fn unsupported(why: impl Into<String>) -> Rejection {
    Rejection::Unsupported(why.into())
}
