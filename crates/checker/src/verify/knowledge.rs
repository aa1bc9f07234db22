//! What has been proved about an instance, and whether a result's statement follows from it.

use super::rejection::{Checked, Rejection, ensure};
use super::{Fact, Verification};
use crate::error::ErrorKind;
use crate::instance::{InstanceRef, Route};
use crate::number::{self, Extended, Ordered, Rational, largest, whole};
use crate::problem::{Problem, Sense};
use crate::solution::Schedule;
use crate::statement::{Evidence, Statement, Status};
use num_traits::{One, Zero};

/// The facts that hold outright and those that proof steps have added.
#[derive(Clone, Debug)]
pub struct Knowledge {
    problem: Problem,
    sense: Sense,
    /// No solution is better than this. Of a yes/no problem it is the share of time needed, so above 1 means no. Only a
    /// linear program starts without one.
    bound: Option<Rational>,
    is_refuted: bool,
    has_ray: bool,
    /// Each of these is the max-min fair vector if it can be scheduled.
    fair: Vec<Vec<Rational>>,
}

/// The bound that needs no proof step.
fn evident_bound(problem: Problem, instance: InstanceRef) -> Option<Rational> {
    Some(match instance {
        InstanceRef::Linear(_) => return None,
        InstanceRef::Jobs(jobs) => jobs.rounded_up(&jobs.ideal_makespan()),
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
        InstanceRef::Packing(_) => match instance.item_by_item() {
            Ok(calls) => return evident_bound(problem, calls),
            Err(_) => whole(u8::from(problem.is_admission())),
        },
        InstanceRef::Calls(calls) => match problem {
            Problem::Makespan => {
                whole(calls.calls().iter().map(|call| call.release + call.duration).max().unwrap_or(0))
            }
            Problem::Response => Rational::zero(),
            _ => {
                let blocked: Vec<usize> = (0..calls.len()).filter(|&i| calls.route(i) == Route::Blocked).collect();
                if blocked.is_empty() {
                    return Some(Rational::one());
                }
                let profits = calls.profits(problem);
                Rational::one() - number::sum(blocked.iter().map(|&i| &profits[i]))
            }
        },
    })
}

impl Knowledge {
    /// The problem must accept the instance.
    pub fn new(problem: Problem, instance: InstanceRef) -> Self {
        let (sense, bound) = (problem.sense_on(instance), evident_bound(problem.base(), instance));
        Self { problem, sense, bound, is_refuted: false, has_ray: false, fair: Vec::new() }
    }

    /// No solution is better than this.
    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref()
    }

    /// Whether a yes/no problem is known to have no witness, or a linear program no solution.
    pub fn is_impossible(&self) -> bool {
        self.is_refuted || (self.sense == Sense::Decide && self.bound > Some(Rational::one()))
    }

    /// Whether a linear program is known to be unbounded if it has a solution.
    pub fn has_ray(&self) -> bool {
        self.has_ray
    }

    /// The answer of a problem that has a value too. That of a linear program is whether it has a solution.
    pub fn answer(&self, lower: Option<&Rational>, upper: Option<&Rational>, has_solution: bool) -> Option<bool> {
        if self.problem == Problem::Linear { has_solution.then_some(true) } else { self.problem.answer(lower, upper) }
    }

    pub fn is_fair_known(&self) -> bool {
        !self.fair.is_empty()
    }

    /// Adds a fact, and tells whether it was new.
    pub fn learn(&mut self, fact: Fact) -> bool {
        let bound = match fact {
            Fact::Bound(bound) => bound,
            Fact::Impossible => return !std::mem::replace(&mut self.is_refuted, true),
            Fact::Ray => return !std::mem::replace(&mut self.has_ray, true) && self.bound.is_none(),
            Fact::Fair { frequencies, bound } => {
                self.fair.push(frequencies);
                self.learn(Fact::Bound(bound));
                return true;
            }
        };
        let is_new = self.falls_short_of(&bound);
        if is_new {
            self.bound = Some(bound);
        }
        is_new
    }

    fn falls_short_of(&self, bound: &Rational) -> bool {
        self.bound.as_ref().is_none_or(|proved| self.sense.is_better(proved, bound))
    }

    /// Checks the solution and every field of the statement.
    pub fn supports(&self, statement: Statement, instance: InstanceRef) -> Checked<Verification> {
        let value = statement.solution.map(|solution| solution.value(self.problem, instance)).transpose();
        let value = value.map_err(|error| match error.kind() {
            ErrorKind::Invalid => Rejection::InvalidSolution(error.cause().into()),
            _ => Rejection::TooLarge(error.cause().into()),
        })?;
        let is_linear = self.problem == Problem::Linear;
        ensure!(is_linear || !statement.unbounded, unsupported("only a linear program can be unbounded"));
        let gap = match self.sense {
            _ if is_linear && (statement.unbounded || statement.answer == Some(false)) => {
                self.no_optimum_gap(statement)?
            }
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

    /// For a linear program that is stated to be infeasible or unbounded.
    fn no_optimum_gap(&self, statement: Statement) -> Checked<Option<String>> {
        let Statement { answer, unbounded, value, lower, upper, solution, status, .. } = statement;
        ensure!(
            status == Status::Solved && [value, lower, upper].iter().all(|x| x.is_none()),
            unsupported("an infeasible or unbounded program is solved, and has no value or bounds")
        );
        ensure!(
            answer == Some(unbounded) && solution.is_some() == unbounded,
            unsupported("an unbounded program has a solution and the answer yes, and an infeasible one has neither")
        );
        let (is_proved, what) = if unbounded { (self.has_ray, "unbounded") } else { (self.is_refuted, "infeasible") };
        Ok((!is_proved).then(|| format!("nothing proves that the program is {what}")))
    }

    fn optimum_gap(&self, statement: Statement, achieved: Option<Extended>) -> Checked<Option<String>> {
        let Statement { answer, value, lower, upper, status, .. } = statement;
        let maximising = self.sense == Sense::Maximise;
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
        let implied = self.answer(lower, upper, statement.solution.is_some());
        ensure!(
            answer == implied || (answer.is_none() && !solved),
            unsupported("the answer is not the one that the bounds give")
        );
        if let Some(claimed) = claimed.filter(|claimed| self.falls_short_of(claimed)) {
            let proved = self.bound.as_ref().map_or("none".into(), |proved| format!("only {proved}"));
            return Ok(Some(format!("the {} bound {claimed} is stated, but {proved} is proved", sides[1])));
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
