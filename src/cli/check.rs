//! `certiopt check`.

use super::limits::{self, Limits};
use crate::console::{self, Exit, InstanceFile};
use crate::error::{Error, Result};
use crate::format::display_name;
use crate::grade::{Verdict, check_with};
use crate::instance::Instance;
use crate::number::{Rational, parse_number};
use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::solution::{Measures, Solution};
use crate::verify::verify;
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
    /// Settle whether the ratio is at most this, and stop as soon as that is known
    #[arg(long, value_name = "RATIO", value_parser = parse_number)]
    claim: Option<Rational>,
    /// Take the optimum from this result, once its proof is verified
    #[arg(long, value_name = "RESULT")]
    optimum: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    instance: InstanceFile,
    /// The solution as JSON or CSV, or a result; - for standard input
    #[arg(help_heading = None)]
    solution: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let began = Instant::now();
        let instance = self.instance.read()?;
        self.instance.blame(self.problem.accepts(&instance))?;
        let known = self.optimum.as_deref().map(|path| self.verified(path, &instance)).transpose()?;
        let verdict = match Solution::read(&self.solution, &instance) {
            Ok(solution) => {
                let settings = self.limits.settings(began);
                self.instance.blame(check_with(
                    self.problem,
                    &instance,
                    &solution,
                    self.claim.as_ref(),
                    &settings,
                    known.as_ref(),
                ))?
            }
            Err(error) => Verdict::from_error(error)?,
        };
        console::print(match &verdict {
            _ if self.json => verdict.to_value().to_string(),
            Verdict::Valid(grade) => format!("{verdict}{}", measures(&grade.measures)),
            _ => verdict.to_string(),
        })?;
        Ok(verdict.exit())
    }

    fn verified(&self, path: &Path, instance: &Instance) -> Result<Outcome> {
        let outcome = Outcome::read(path, instance)?;
        let error = match verify(instance, &outcome) {
            _ if outcome.problem != self.problem => {
                Error::input(format!("this result is for {}, not {}", outcome.problem, self.problem))
            }
            Ok(_) => return Ok(outcome),
            Err(rejection) => Error::invalid(format!("this result is rejected: {rejection}")),
        };
        Err(error.in_file(display_name(path)))
    }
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
