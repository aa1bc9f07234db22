//! `certiopt check`.

use super::limits::Limits;
use super::problem_name::ProblemName;
use crate::command::{Check, Checked};
use crate::console::{self, Exit, InstanceFile};
use crate::document::Document;
use crate::grade::Verdict;
use crate::measure::Measures;
use checker::claim::Claimed;
use checker::error::Result;
use checker::number::{Rational, parse_number};
use checker::problem::Problem;
use serde_json::Value;
use std::path::PathBuf;
use std::time::Instant;

/// Validate a heuristic's solution and give its exact ratio to the optimum
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt run greedy calls.json | certiopt check makespan calls.json - --claim 2")]
pub struct Command {
    /// The problem that the solution is for
    #[arg(value_parser = ProblemName)]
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
    #[arg(long, value_name = "A", value_parser = parse_number)]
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
        let Self { problem, claim, algorithm, alpha, .. } = self;
        let (optimum, ignore) = (self.optimum.map(Document::File), self.instance.options.ignore.clone());
        let check = Check { problem, claim, optimum, algorithm, alpha, ignore };
        check.validate()?;
        let instance = self.instance.read(problem)?;
        let checked = check.run(&instance, &Document::File(self.solution), &self.limits.settings(began));
        let checked = self.instance.blame(checked)?;
        console::print(if self.json { checked.to_json() } else { text(&checked, problem) })?;
        Ok(checked.verdict.exit())
    }
}

fn text(Checked { verdict, guarantees, .. }: &Checked, problem: Problem) -> String {
    let Verdict::Valid(grade) = verdict else { return verdict.to_string() };
    let none = guarantees.as_ref().is_some_and(Vec::is_empty).then(|| "none applies to this instance".into());
    let lines = guarantees.iter().flatten().map(ToString::to_string).chain(none);
    let lines: String = lines.map(|line| format!("\nguarantee {line}")).collect();
    // A graph's measures read the colours as time slots, which is beside the point of a colouring.
    let is_colouring = matches!(problem, Problem::Chromatic | Problem::FractionalChromatic);
    format!("{verdict}{}{lines}", if is_colouring { String::new() } else { measures(&grade.measures) })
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
