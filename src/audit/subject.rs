//! What is put to the test, a built-in algorithm, a command or a function, and how its solution becomes a row.

use super::builtin::Builtin;
use super::function::{Closure, Function};
use super::guarantee::Case;
use crate::grade::{Objective, Verdict, check_with, completion, explained};
use crate::process::Fault;
use crate::record::{Row, RowStatus, without_paths};
use crate::solve::Settings;
use checker::claim::Claimed;
use checker::error::{Error, ErrorKind, Result};
use checker::problem::{Problem, Sense};
use formats::{Instance, Outcome, Solution};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

/// The name under which the solver itself has rows.
const OPTIMUM: &str = "optimum";

/// A heuristic that is put to the test in an audit or a batch, with what is claimed of it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    #[serde(with = "crate::record::word")]
    pub(crate) problem: Problem,
    pub(crate) name: String,
    /// The shell command, or `function NAME`. `None` if `name` is a built-in algorithm.
    pub(crate) command: Option<String>,
    #[serde(with = "crate::record::word::optional")]
    pub(crate) claim: Option<Claimed>,
    /// Whether the command stays alive and answers a line for each instance. A batch's stored rows are found by a
    /// digest of this struct, so a later field is left out where it has its default.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) persistent: bool,
    /// What an audit calls in place of a command.
    #[serde(skip)]
    pub(crate) function: Option<Arc<dyn Function>>,
}

fn require_possible(claimed: &Claimed, problem: Problem) -> Result<()> {
    Objective { problem, sense: problem.sense() }.require_meaningful(claimed)?;
    match claimed {
        Claimed::Ratio(ratio) if *ratio < checker::number::whole(1) => {
            Err(Error::input(format!("a ratio is at least 1, so {ratio} cannot be claimed")))
        }
        _ => Ok(()),
    }
}

impl Subject {
    /// The built-in algorithm of this name, with no claim.
    pub fn new(problem: Problem, name: &str) -> Self {
        Self { problem, name: name.into(), command: None, claim: None, persistent: false, function: None }
    }

    /// A shell command that reads an instance as JSON and prints a solution.
    ///
    /// A `persistent` one is started once, and answers each line of its input with one line.
    pub fn command(problem: Problem, name: &str, line: &str, persistent: bool) -> Self {
        Self { command: Some(line.into()), persistent, ..Self::new(problem, name) }
    }

    /// A function for an audit, which calls it on its own thread. A call that overruns its limit is waited for.
    pub fn function(
        problem: Problem,
        name: &str,
        function: impl Fn(&Instance) -> Result<Solution> + Send + Sync + 'static,
    ) -> Self {
        Self::hosted(problem, name, Arc::new(Closure(function)))
    }

    /// The same for a function in another language, which may also be traced.
    pub fn hosted(problem: Problem, name: &str, function: Arc<dyn Function>) -> Self {
        Self { function: Some(function), ..Self::of_function(problem, name) }
    }

    /// The same heuristic with a claim. One that means nothing for the problem is refused.
    pub fn claiming(self, claim: Claimed) -> Result<Self> {
        require_possible(&claim, self.problem).map(|()| Self { claim: Some(claim), ..self })
    }

    /// A user's function of this name, as rows record it.
    pub(crate) fn of_function(problem: Problem, name: &str) -> Self {
        Self { command: Some(format!("function {}", name.escape_debug())), ..Self::new(problem, name) }
    }

    pub(crate) fn of(row: &Row) -> Self {
        Self { command: row.command.clone(), claim: row.claimed.clone(), ..Self::new(row.problem, &row.algorithm) }
    }

    /// What a batch without heuristics runs. Its row for an instance states the result of a solve.
    pub(crate) fn optimum(problem: Problem) -> Self {
        Self::new(problem, OPTIMUM)
    }

    pub(crate) fn is_optimum(&self) -> bool {
        self.command.is_none() && self.name == OPTIMUM
    }

    /// The row that states a result. Its value is that of the best solution.
    pub(crate) fn label(&self, instance: &Instance, optimum: &Outcome) -> Row {
        let Outcome { lower, upper, answer, evidence, .. } = optimum;
        let sense = self.problem.sense_on(instance.view());
        Row {
            maximises: sense != self.problem.sense(),
            value: if sense == Sense::Maximise { lower } else { upper }.clone().map(Into::into),
            lower: lower.clone(),
            upper: upper.clone(),
            answer: *answer,
            evidence: Some((*evidence).into()),
            error: None,
            ..self.failed(RowStatus::Valid, "")
        }
    }

    pub(crate) fn builtin(&self) -> Result<Option<Builtin>> {
        (self.command.is_none() && !self.is_optimum()).then(|| Builtin::named(&self.name, self.problem)).transpose()
    }

    /// Refuses what could be graded on no instance.
    pub(crate) fn validate(&self) -> Result<()> {
        self.claim.iter().try_for_each(|claimed| require_possible(claimed, self.problem))?;
        match &self.command {
            None if self.is_optimum() && self.claim.is_some() => Err(Error::input("the optimum takes no claim")),
            Some(command) if command.trim().is_empty() || command.contains('\0') => {
                Err(Error::input("a command cannot be empty or hold a NUL"))
            }
            _ => self.builtin().map(drop),
        }
    }

    /// A reader's warning about one of its solutions.
    pub(crate) fn warning(&self, note: &str) -> String {
        format!("a solution of {}: {note}", self.name)
    }

    /// The row of a job without a valid solution.
    pub(crate) fn failed(&self, status: RowStatus, error: impl ToString) -> Row {
        let row = Row::failed(self.problem, &self.name, status, without_paths(&error.to_string()));
        Row { command: self.command.as_deref().map(without_paths), claimed: self.claim.clone(), ..row }
    }

    /// The row of a job without output; `None` if it was stopped from outside.
    pub(crate) fn faulted(&self, fault: Fault, limit: Duration) -> Option<Row> {
        match fault {
            Fault::Timeout => Some(self.failed(RowStatus::Timeout, format!("it did not end within {limit:?}"))),
            Fault::Failed(why) => Some(self.failed(RowStatus::Error, why)),
            Fault::Stopped => None,
        }
    }

    /// The row of output that could not be read as a solution.
    pub(crate) fn unreadable(&self, error: &Error) -> Row {
        match error.kind() {
            ErrorKind::Invalid => self.failed(RowStatus::Invalid, error.cause()),
            _ => self.failed(RowStatus::Error, format!("its output is no solution: {}", error.cause())),
        }
    }

    /// Grades a solution against an optimum that the checker has accepted, with the claim and the guarantees.
    pub(crate) fn grade(
        &self,
        instance: &Instance,
        solution: &Solution,
        optimum: &Outcome,
        settings: &Settings,
    ) -> Result<Row> {
        let problem = self.problem;
        let grade = match check_with(problem, instance, solution, self.claim.as_ref(), settings, Some(optimum))? {
            Verdict::Valid(grade) => grade,
            Verdict::Invalid(why) => {
                let why = explained(&why, completion(instance, solution, settings)?.as_ref());
                return Ok(self.failed(RowStatus::Invalid, why));
            }
            Verdict::Undecided(why) => return Ok(self.failed(RowStatus::Timeout, why)),
        };
        let case = self.builtin()?.map(|builtin| Case { builtin, problem, instance, solution, grade: &grade });
        let guarantees = case.map(|case| case.findings()).unwrap_or_default();
        let evidence = grade.distance().map(|_| grade.evidence.into());
        let mut row = Row {
            maximises: problem.sense_on(instance.view()) != problem.sense(),
            value: grade.value,
            lower: grade.optimum.lower,
            upper: grade.optimum.upper,
            evidence,
            claim: grade.claim.or(guarantees.iter().map(|finding| finding.claim).max()),
            guarantees,
            error: None,
            ..self.failed(RowStatus::Valid, "")
        };
        row.set_distance(grade.ratio, grade.difference);
        Ok(row)
    }
}
