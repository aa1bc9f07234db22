//! `certiopt check`.

use super::limits::{self, Limits};
use crate::audit::{Builtin, Case};
use crate::console::{self, Exit, InstanceFile};
use crate::grade::{Grade, UNCONFIRMED, Verdict, check_with, confirmed};
use crate::measure;
use crate::measure::Measures;
use crate::record::Finding;
use checker::claim::Claimed;
use checker::error::{Error, Result};
use checker::instance::Kind;
use checker::number::{Rational, parse_number, whole};
use checker::problem::Problem;
use checker::solution::Schedule;
use formats::{Instance, Outcome, Solution, display_name, read_text};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Validate a heuristic's solution and give its exact ratio to the optimum
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt run greedy calls.json | certiopt check makespan calls.json - --claim 2")]
pub struct Command {
    /// The problem that the solution is for
    #[arg(value_parser = limits::problem())]
    problem: Problem,
    /// Settle a ratio, or a bound such as '11/9 OPT + 6/9', and stop as soon as it is known to hold or fail
    #[arg(long, value_name = "CLAIM")]
    claim: Option<Claimed>,
    /// Take the optimum from this result, once its proof is verified
    #[arg(long, value_name = "RESULT")]
    optimum: Option<PathBuf>,
    /// The built-in algorithm that made the solution; without --claim, its guarantees are the claim
    #[arg(long, value_name = "NAME")]
    algorithm: Option<String>,
    /// For calls, also measure the workload when links work off this share of their capacity
    #[arg(long, value_name = "A", value_parser = alpha)]
    alpha: Option<Rational>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    instance: InstanceFile,
    /// The solution as JSON, a table, a list or a dict, or a result; - for standard input
    #[arg(help_heading = None)]
    solution: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let began = Instant::now();
        let builtin = self.algorithm.as_deref().map(|name| Builtin::named(name, self.problem)).transpose()?;
        if self.alpha.is_some() && self.problem.kind() != Kind::Calls {
            return Err(Error::input(format!("--alpha is for calls, not for {}", self.problem)));
        }
        let instance = self.instance.read()?;
        self.instance.blame(self.problem.accepts(instance.view()))?;
        let known = self.optimum.as_deref().map(|path| self.verified(path, &instance, began)).transpose()?.flatten();
        let mut findings = Vec::new();
        let verdict = match self.read(&instance) {
            Ok(solution) => {
                let settings = self.limits.settings(began);
                let mut verdict = self.instance.blame(check_with(
                    self.problem,
                    &instance,
                    &solution,
                    self.claim.as_ref(),
                    &settings,
                    known.as_ref(),
                ))?;
                if let Verdict::Valid(grade) = &mut verdict {
                    findings = self.extend(grade, builtin, &instance, &solution)?;
                }
                verdict
            }
            Err(error) => Verdict::from_error(error)?,
        };
        console::print(match &verdict {
            _ if self.json => {
                let mut object = verdict.to_value();
                if builtin.is_some() {
                    object["guarantees"] = serde_json::json!(findings);
                }
                object.to_string()
            }
            Verdict::Valid(grade) => {
                let none = (builtin.is_some() && findings.is_empty()).then(|| "none applies to this instance".into());
                let lines = findings.iter().map(Finding::to_string).chain(none);
                let lines: String = lines.map(|line| format!("\nguarantee {line}")).collect();
                format!("{verdict}{}{lines}", measures(&grade.measures))
            }
            _ => verdict.to_string(),
        })?;
        Ok(verdict.exit())
    }

    /// Reads the solution and prints its warnings.
    fn read(&self, instance: &Instance) -> Result<Solution> {
        let name = display_name(&self.solution);
        let read = Solution::parse(&read_text(&self.solution)?, self.problem, instance);
        let (solution, warnings) = read.map_err(|error| error.in_file(&name))?;
        warnings.iter().for_each(|warning| console::warn(format_args!("{name}: {warning}")));
        Ok(solution)
    }

    /// Adds what `--alpha` and `--algorithm` ask for, and returns the findings on the guarantees.
    fn extend(
        &self,
        grade: &mut Grade,
        builtin: Option<Builtin>,
        instance: &Instance,
        solution: &Solution,
    ) -> Result<Vec<Finding>> {
        if let (Some(alpha), Instance::Calls(calls), Schedule::Calls(schedule)) =
            (&self.alpha, instance, &solution.schedule)
        {
            grade.measures.extend(measure::workload_measures(schedule, calls, alpha)?);
        }
        let case = builtin.map(|builtin| Case { builtin, problem: self.problem, instance, solution, grade });
        let findings = case.map(|case| case.findings()).unwrap_or_default();
        grade.claim = grade.claim.or(findings.iter().map(|finding| finding.claim).max());
        Ok(findings)
    }

    fn verified(&self, path: &Path, instance: &Instance, began: Instant) -> Result<Option<Outcome>> {
        let known = confirmed(Outcome::read(path, instance)?, self.problem, instance, &self.limits.settings(began));
        let known = known.map_err(|error| error.in_file(display_name(path)))?;
        if known.is_none() {
            console::warn(UNCONFIRMED);
        }
        Ok(known)
    }
}

pub fn alpha(text: &str) -> Result<Rational> {
    let alpha = Some(parse_number(text)?).filter(|alpha| *alpha > whole(0) && *alpha <= whole(1));
    alpha.ok_or_else(|| Error::input("alpha must be above 0 and at most 1"))
}

/// One line per measure, cut to the width of a terminal.
fn measures(measures: &Measures) -> String {
    const WIDTH: usize = 100;
    let line = |(name, value): (&String, &Value)| {
        let mut text = value.to_string().replace('"', "").replace(',', ", ");
        if text.len() > WIDTH {
            text = format!("{}... (all of it with --json)", &text[..text.floor_char_boundary(WIDTH)]);
        }
        format!("\n  {name}: {text}")
    };
    measures.iter().map(line).collect()
}
