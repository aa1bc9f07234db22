//! What is put to the test, a built-in algorithm, a command or a function, and how its solution becomes a row.

use super::builtin::Builtin;
use super::guarantee::Case;
use crate::grade::{Verdict, check_with, require_meaningful};
use crate::process::Fault;
use crate::record::{Row, RowStatus, without_paths};
use crate::solve::Settings;
use crate::trace::{Tracer, Unfollowed};
use checker::claim::Claimed;
use checker::error::{Error, ErrorKind, Result};
use checker::problem::Problem;
use formats::{Instance, Outcome, Solution};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

/// A heuristic within the program that calls the audit, such as a Python function.
pub trait Function: Send + Sync {
    /// Its solution as the text that a command would print. It is called on the audit's own thread.
    fn call(&self, instance: &Instance, manner: Manner, limit: Duration) -> Result<String, Fault>;

    /// Calls it on calls like those of `instance`, whose bandwidths are the unknown sizes of `tracer`.
    fn trace(
        &self,
        instance: &Arc<Instance>,
        tracer: &Tracer,
        manner: Manner,
        limit: Duration,
    ) -> Result<Traced, Fault>;

    /// What its calls so far have shown.
    fn noticed(&self) -> Noticed;
}

/// How a function is called. By default, as a user would.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// Its arithmetic with floats is done exactly.
    pub is_exact: bool,
    /// Equal sizes are one object.
    pub shares_sizes: bool,
    /// It is watched for random numbers and the clock.
    pub is_watched: bool,
}

/// What a function has been seen to read besides the sizes.
#[derive(Default)]
pub struct Noticed {
    /// Whether a traced call has asked for a capacity.
    pub reads_capacity: bool,
    /// Where and how a watched call has used an input that is not its instance.
    pub other_input: Option<String>,
}

/// How a traced call ended.
pub enum Traced {
    /// With a time step or a bin for each call.
    Starts(Vec<u32>),
    /// With a solution in another form, in which each size is that of the instance.
    Text(String),
    /// With something that the tracer cannot follow.
    Unfollowed(Unfollowed),
}

/// An algorithm with what is claimed of it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    #[serde(with = "crate::record::word")]
    pub problem: Problem,
    pub name: String,
    /// The shell command, or `function NAME`. `None` if `name` is a built-in algorithm.
    pub command: Option<String>,
    #[serde(with = "crate::record::word::optional")]
    pub claim: Option<Claimed>,
    /// Whether the command stays alive and answers a line for each instance. A batch's stored rows are found by a
    /// digest of this struct, so a later field is left out where it has its default.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub persistent: bool,
    /// What an audit calls in place of a command.
    #[serde(skip)]
    pub function: Option<Arc<dyn Function>>,
}

impl Subject {
    /// The built-in algorithm of this name, with no claim.
    pub fn new(problem: Problem, name: &str) -> Self {
        Self { problem, name: name.into(), command: None, claim: None, persistent: false, function: None }
    }

    /// A user's function of this name, as rows record it.
    pub fn of_function(problem: Problem, name: &str) -> Self {
        Self { command: Some(format!("function {}", name.escape_debug())), ..Self::new(problem, name) }
    }

    pub fn of(row: &Row) -> Self {
        Self { command: row.command.clone(), claim: row.claimed.clone(), ..Self::new(row.problem, &row.algorithm) }
    }

    pub fn builtin(&self) -> Result<Option<Builtin>> {
        self.command.is_none().then(|| Builtin::named(&self.name, self.problem)).transpose()
    }

    /// Refuses what could be graded on no instance.
    pub fn validate(&self) -> Result<()> {
        let refuse = |why: String| Err(Error::input(why));
        self.claim.iter().try_for_each(|claimed| require_meaningful(claimed, self.problem))?;
        match (&self.claim, &self.command) {
            (Some(Claimed::Ratio(claim)), _) if *claim < checker::number::whole(1) => {
                refuse(format!("a ratio is at least 1, so {claim} cannot be claimed"))
            }
            (_, Some(command)) if command.trim().is_empty() || command.contains('\0') => {
                refuse("a command cannot be empty or hold a NUL".into())
            }
            _ => self.builtin().map(drop),
        }
    }

    /// The row of a job without a valid solution.
    pub fn failed(&self, status: RowStatus, error: impl ToString) -> Row {
        let row = Row::failed(self.problem, &self.name, status, without_paths(&error.to_string()));
        Row { command: self.command.as_deref().map(without_paths), claimed: self.claim.clone(), ..row }
    }

    /// The row of a job without output; `None` if it was stopped from outside.
    pub fn faulted(&self, fault: Fault, limit: Duration) -> Option<Row> {
        match fault {
            Fault::Timeout => Some(self.failed(RowStatus::Timeout, format!("it did not end within {limit:?}"))),
            Fault::Failed(why) => Some(self.failed(RowStatus::Error, why)),
            Fault::Stopped => None,
        }
    }

    /// The row of output that could not be read as a solution.
    pub fn unreadable(&self, error: &Error) -> Row {
        match error.kind() {
            ErrorKind::Invalid => self.failed(RowStatus::Invalid, error.cause()),
            _ => self.failed(RowStatus::Error, format!("its output is no solution: {}", error.cause())),
        }
    }

    /// Grades a solution against an optimum that the checker has accepted, with the claim and the guarantees.
    pub fn grade(
        &self,
        instance: &Instance,
        solution: &Solution,
        optimum: &Outcome,
        settings: &Settings,
    ) -> Result<Row> {
        let problem = self.problem;
        let grade = match check_with(problem, instance, solution, self.claim.as_ref(), settings, Some(optimum))? {
            Verdict::Valid(grade) => grade,
            Verdict::Invalid(why) => return Ok(self.failed(RowStatus::Invalid, why)),
            Verdict::Undecided(why) => return Ok(self.failed(RowStatus::Timeout, why)),
        };
        let case = self.builtin()?.map(|builtin| Case { builtin, problem, instance, solution, grade: &grade });
        let guarantees = case.map(|case| case.findings()).unwrap_or_default();
        let (ratio_lower, ratio_upper) = grade.ratio.map(|[least, most]| (least, most)).unzip();
        Ok(Row {
            value: grade.value,
            lower: grade.optimum.lower,
            upper: grade.optimum.upper,
            evidence: ratio_lower.is_some().then_some(grade.evidence.into()),
            ratio_lower,
            ratio_upper,
            claim: grade.claim.or(guarantees.iter().map(|finding| finding.claim).max()),
            guarantees,
            error: None,
            ..self.failed(RowStatus::Valid, "")
        })
    }
}
