//! `check`, with all its options.

use crate::audit::{Builtin, Case};
use crate::document::Document;
use crate::grade::{Grade, Verdict, check_with, completion, explained};
use crate::measure::workload_measures;
use crate::record::Finding;
use crate::solve::Settings;
use checker::claim::Claimed;
use checker::error::{Error, Result};
use checker::instance::Kind;
use checker::number::{Rational, whole};
use checker::problem::Problem;
use checker::solution::Schedule;
use checker::verify::Rejection;
use formats::{Instance, Outcome, Solution, verify_until};
use std::time::Instant;

/// The grading of one solution.
///
/// ```
/// use certiopt::{Check, Claim, Problem, Settings, Solution, Verdict, generate};
///
/// let graph = generate("cycle n=4", 0)?;
/// let mut check = Check::new(Problem::Chromatic);
/// check.claim = Some("OPT + 1".parse()?);
/// let wasteful = Solution::colouring(&graph, &[0, 1, 2, 3])?;
/// let checked = check.run(&graph, &wasteful.into(), &Settings::default())?;
/// assert!(matches!(checked.verdict, Verdict::Valid(grade) if grade.claim == Some(Claim::Violated)));
/// # Ok::<(), certiopt::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The problem that the solution is for.
    pub problem: Problem,
    /// The solve stops as soon as its bounds settle this claim.
    pub claim: Option<Claimed>,
    /// A result that spares the solve, once its proof is verified.
    pub optimum: Option<Document>,
    /// The built-in algorithm that made the solution. Without a claim, its guarantees are the claim.
    pub algorithm: Option<String>,
    /// For calls, also measure the workload when links work off this share of their capacity.
    pub alpha: Option<Rational>,
    /// The columns of the solution that do not matter.
    pub ignore: Vec<String>,
}

/// What a [`Check`] concludes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// Whether the solution is valid, and how good it is.
    pub verdict: Verdict,
    /// The guarantees that apply, if an algorithm was named.
    pub guarantees: Option<Vec<Finding>>,
    /// For an invalid solution of an integer program: the result of the program with its integer values, rounded.
    pub completion: Option<Outcome>,
}

impl Check {
    /// A check without a claim.
    pub fn new(problem: Problem) -> Self {
        Self { problem, claim: None, optimum: None, algorithm: None, alpha: None, ignore: Vec::new() }
    }

    /// Refuses options that suit no instance, and gives the algorithm.
    pub(crate) fn validate(&self) -> Result<Option<Builtin>> {
        match &self.alpha {
            Some(_) if !self.problem.kind().is_like(Kind::Calls) => {
                Err(Error::input(format!("alpha is for calls, not for {}", self.problem)))
            }
            Some(alpha) if *alpha <= whole(0) || *alpha > whole(1) => {
                Err(Error::input("alpha must be above 0 and at most 1"))
            }
            _ => self.algorithm.as_deref().map(|name| Builtin::named(name, self.problem)).transpose(),
        }
    }

    /// Grades the solution. An optimum whose proof is rejected is an error of the kind `Invalid`.
    pub fn run(&self, instance: &Instance, solution: &Document, settings: &Settings) -> Result<Checked> {
        let (began, problem, builtin) = (Instant::now(), self.problem, self.validate()?);
        problem.accepts(instance.view())?;
        let confirmed = |stored: &Document| self.confirm(stored, instance, settings).map_err(|why| stored.blame(why));
        let known = self.optimum.as_ref().map(confirmed).transpose()?.flatten();
        let (mut guarantees, mut completed) = (Vec::new(), None);
        let verdict = match solution.solution(problem, instance, &self.ignore) {
            Ok((read, warnings)) => {
                settings.warn_of(solution.path(), &warnings);
                let left = settings.clone().since(began);
                let mut verdict = check_with(problem, instance, &read, self.claim.as_ref(), &left, known.as_ref())?;
                match &mut verdict {
                    Verdict::Valid(grade) => guarantees = self.extend(grade, builtin, instance, &read)?,
                    Verdict::Invalid(why) => {
                        completed = completion(instance, &read, &left)?;
                        *why = explained(why, completed.as_ref());
                    }
                    Verdict::Undecided(_) => {}
                }
                verdict
            }
            Err(error) => Verdict::from_error(error)?,
        };
        Ok(Checked { verdict, guarantees: builtin.map(|_| guarantees), completion: completed })
    }

    /// A stored result that the checker has accepted, or `None` if a limit came first.
    fn confirm(&self, stored: &Document, instance: &Instance, settings: &Settings) -> Result<Option<Outcome>> {
        let stored = stored.outcome(instance)?;
        if stored.problem != self.problem {
            return Err(Error::input(format!("the optimum is a result for {}, not {}", stored.problem, self.problem)));
        }
        match verify_until(instance, &stored, &settings.replay_limit()) {
            Ok(_) => Ok(Some(stored)),
            Err(Rejection::Abandoned) => {
                settings.warn("the check of the optimum's proof was cut short, so its bounds are not used");
                Ok(None)
            }
            Err(rejection) => Err(Error::invalid(format!("the optimum is rejected: {rejection}"))),
        }
    }

    /// Adds what `alpha` and `algorithm` ask for, and returns the findings on the guarantees.
    fn extend(
        &self,
        grade: &mut Grade,
        builtin: Option<Builtin>,
        instance: &Instance,
        solution: &Solution,
    ) -> Result<Vec<Finding>> {
        if let (Some(alpha), Schedule::Calls(schedule)) = (&self.alpha, &solution.schedule) {
            grade.measures.extend(workload_measures(schedule, instance.view().as_calls()?, alpha)?);
        }
        let case = builtin.map(|builtin| Case { builtin, problem: self.problem, instance, solution, grade });
        let findings = case.map(|case| case.findings()).unwrap_or_default();
        grade.claim = grade.claim.or(findings.iter().map(|finding| finding.claim).max());
        Ok(findings)
    }
}

impl Checked {
    /// What `check --json` prints.
    pub fn to_json(&self) -> String {
        let mut object = self.verdict.to_value();
        if let Some(guarantees) = &self.guarantees {
            object["guarantees"] = serde_json::json!(guarantees);
        }
        if let Some(Outcome { answer, value, unbounded, .. }) = &self.completion {
            let value = value.as_ref().map(ToString::to_string);
            object["completion"] = serde_json::json!({"exists": answer, "value": value, "unbounded": unbounded});
        }
        object.to_string()
    }
}
