//! One line of `results.jsonl`: what one algorithm did on one instance.

use super::word::{self, Word};
use crate::grade::{Claim, Objective};
use checker::claim::Claimed;
use checker::error::{Error, Result};
use checker::number::{Extended, Rational};
use checker::problem::{Problem, Sense};
use checker::statement::Evidence;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RowStatus {
    /// The solution keeps every rule.
    Valid,
    /// The solution can be read, but breaks a rule.
    Invalid,
    /// The algorithm reached its time limit.
    Timeout,
    /// A crash, a refusal, or output that is no solution.
    Error,
}

impl RowStatus {
    /// As a row writes it.
    pub fn name(self) -> &'static str {
        ["valid", "invalid", "timeout", "error"][self as usize]
    }
}

/// Why the bounds of a row can be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowEvidence {
    /// The checker has accepted both.
    Certified,
    /// One of them rests on a solver's word.
    Solver,
    /// One of them is a published bound, which nothing here has checked.
    Cited,
}

impl RowEvidence {
    /// As a row writes it.
    pub fn name(self) -> &'static str {
        ["certified", "solver", "cited"][self as usize]
    }
}

impl Word for RowEvidence {
    fn write(&self) -> String {
        self.name().into()
    }

    fn read(text: &str) -> Result<Self> {
        word::named("evidence", text, &[Self::Certified, Self::Solver, Self::Cited], Self::name)
    }
}

impl From<Evidence> for RowEvidence {
    fn from(evidence: Evidence) -> Self {
        if evidence == Evidence::Certified { Self::Certified } else { Self::Solver }
    }
}

/// A graded job. Fields that a later release adds are skipped when it is read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The file as the user named it, or the family with its parameters and seed.
    pub instance: String,
    /// The number of vertices, clients or calls.
    pub size: usize,
    /// The question.
    #[serde(with = "word")]
    pub problem: Problem,
    /// Whether the instance is a linear program that is maximised. Only a valid row tells.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub maximises: bool,
    /// A built-in algorithm, or the user's name for a command.
    pub algorithm: String,
    /// The shell command, unless the algorithm is built in.
    #[serde(default)]
    pub command: Option<String>,
    /// The seed that the algorithm was given.
    #[serde(default)]
    pub seed: Option<u64>,
    /// The values that the algorithm was given, as the plan writes them.
    #[serde(default)]
    pub parameters: BTreeMap<String, String>,
    /// How the job ended.
    pub status: RowStatus,
    /// The value of a valid solution.
    #[serde(default, with = "word::optional")]
    pub value: Option<Extended>,
    /// The optimum is at least this.
    #[serde(default, with = "word::optional")]
    pub lower: Option<Rational>,
    /// The optimum is at most this.
    #[serde(default, with = "word::optional")]
    pub upper: Option<Rational>,
    /// In a row of the optimum itself: the answer of the result, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answer: Option<bool>,
    /// Why those bounds can be believed.
    #[serde(default, with = "word::optional")]
    pub evidence: Option<RowEvidence>,
    /// The published bounds, without those that a certified bound refutes.
    #[serde(default)]
    pub cited: Option<Cited>,
    /// Whether the solution beats the best published one.
    #[serde(default)]
    pub record: bool,
    /// The ratio to the optimum is at least this.
    #[serde(default, with = "word::optional")]
    pub ratio_lower: Option<Extended>,
    /// The ratio is at most this.
    #[serde(default, with = "word::optional")]
    pub ratio_upper: Option<Extended>,
    /// For a linear program: the value is worse than the optimum by at least this.
    #[serde(default, with = "word::optional", skip_serializing_if = "Option::is_none")]
    pub difference_lower: Option<Extended>,
    /// It is worse by at most this.
    #[serde(default, with = "word::optional", skip_serializing_if = "Option::is_none")]
    pub difference_upper: Option<Extended>,
    /// What the user claimed.
    #[serde(default, with = "word::optional")]
    pub claimed: Option<Claimed>,
    /// The verdict on `claimed`, or without one the worst verdict on `guarantees`.
    #[serde(default, with = "word::optional")]
    pub claim: Option<Claim>,
    /// The published guarantees that applied.
    #[serde(default)]
    pub guarantees: Vec<Finding>,
    /// The wall time of the algorithm alone.
    pub seconds: f64,
    /// User and system time of all its processes.
    #[serde(default)]
    pub cpu_seconds: Option<f64>,
    /// The most resident memory that one of them held.
    #[serde(default)]
    pub peak_bytes: Option<u64>,
    /// Where it ran.
    #[serde(default)]
    pub host: Option<String>,
    /// Why the row is not valid.
    pub error: Option<String>,
    /// What it was graded from.
    pub files: Files,
}

/// What the literature says of one instance.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cited {
    /// The optimum is said to be at least this.
    #[serde(default, with = "word::optional")]
    pub lower: Option<Rational>,
    /// The optimum is said to be at most this.
    #[serde(default, with = "word::optional")]
    pub upper: Option<Rational>,
}

/// Where a row's files are, relative to its folder.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Files {
    /// The instance, as JSON.
    pub instance: Option<String>,
    /// What the algorithm gave.
    pub solution: Option<String>,
    /// The result that it was graded against.
    pub optimum: Option<String>,
}

/// A published guarantee, tested on one solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// The paper and the place in it.
    pub source: String,
    /// What it says.
    pub statement: String,
    /// The least that the bounded quantity can be; for most guarantees, the ratio.
    #[serde(with = "word")]
    pub measured: Extended,
    /// The most that the guarantee allows here, exactly: `39/8` or `5 log2 7`.
    pub allowed: String,
    /// `measured` over `allowed`, rounded. It ranks findings and decides nothing.
    pub strain: f64,
    /// Whether the solution keeps it.
    #[serde(with = "word")]
    pub claim: Claim,
}

impl Row {
    /// The row of a job that has no valid solution, yet or at all.
    pub(crate) fn failed(problem: Problem, algorithm: &str, status: RowStatus, error: impl ToString) -> Self {
        Self {
            instance: String::new(),
            size: 0,
            problem,
            maximises: false,
            algorithm: algorithm.into(),
            command: None,
            seed: None,
            parameters: BTreeMap::new(),
            status,
            value: None,
            lower: None,
            upper: None,
            answer: None,
            evidence: None,
            cited: None,
            record: false,
            ratio_lower: None,
            ratio_upper: None,
            difference_lower: None,
            difference_upper: None,
            claimed: None,
            claim: None,
            guarantees: Vec::new(),
            seconds: 0.0,
            cpu_seconds: None,
            peak_bytes: None,
            host: None,
            error: Some(error.to_string()),
            files: Files::default(),
        }
    }

    pub(crate) fn objective(&self) -> Objective {
        Objective { problem: self.problem, sense: if self.maximises { Sense::Maximise } else { self.problem.sense() } }
    }

    /// Takes the least and the most of each, where there is one.
    pub(crate) fn set_distance(&mut self, ratio: Option<[Extended; 2]>, difference: Option<[Extended; 2]>) {
        (self.ratio_lower, self.ratio_upper) = ratio.map(<(_, _)>::from).unzip();
        (self.difference_lower, self.difference_upper) = difference.map(<(_, _)>::from).unzip();
    }

    /// Whether its distance from the optimum is known only within bounds.
    pub(crate) fn is_open(&self) -> bool {
        self.ratio_lower != self.ratio_upper || self.difference_lower != self.difference_upper
    }

    /// The algorithm with its parameters. Rows that share it differ in their instance or their seed.
    pub(crate) fn setting(&self) -> String {
        setting(&self.algorithm, &self.parameters)
    }

    /// The algorithm with its parameters and its seed.
    pub(crate) fn title(&self) -> String {
        self.setting() + &self.seed.map_or(String::new(), |seed| format!(" seed={seed}"))
    }

    /// Why the row is not valid or violates its claim, if it does either.
    pub(crate) fn trouble(&self) -> Option<String> {
        match (&self.claimed, &self.ratio_lower) {
            _ if self.status != RowStatus::Valid => {
                Some(format!("{}: {}", self.status.name(), self.error.as_deref().unwrap_or_default()))
            }
            _ if self.claim != Some(Claim::Violated) => None,
            (Some(claimed), _) if self.evidence == Some(RowEvidence::Cited) => {
                Some(format!("violated: the certified bounds alone refute {claimed}"))
            }
            (Some(claimed @ Claimed::Affine { .. }), _) => {
                let shown = |number: Option<String>| number.unwrap_or_else(|| "unknown".into());
                let reached = if self.objective().sense == Sense::Maximise { &self.lower } else { &self.upper };
                let (value, reached) = (self.value.as_ref().map(Word::write), reached.as_ref().map(Word::write));
                Some(format!(
                    "violated: the value is {} where {} can be reached, against {claimed}",
                    shown(value),
                    shown(reached)
                ))
            }
            (Some(claimed), Some(ratio)) => {
                Some(format!("violated: the ratio is at least {ratio}, not at most {claimed}"))
            }
            (Some(claimed), None) => {
                Some(format!("violated: no factor, such as {claimed}, leads from the optimum to the value"))
            }
            _ => self.guarantees.iter().find(|finding| finding.claim == Claim::Violated).map(Finding::to_string),
        }
    }

    /// Its line in `results.jsonl`.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub(crate) fn from_json(text: &str) -> Result<Self> {
        serde_json::from_str(text).map_err(|error| Error::input(format!("this is not a row: {error}")))
    }
}

/// An algorithm's name, and after it each parameter as `name=value`.
pub fn setting(algorithm: &str, parameters: &BTreeMap<String, String>) -> String {
    parameters.iter().fold(algorithm.into(), |text, (name, value)| format!("{text} {name}={value}"))
}

/// The verdict for a person, in one line.
impl std::fmt::Display for Finding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { source, statement, measured, allowed, claim, .. } = self;
        write!(f, "{}: {statement} ({source}); measured {measured}, allowed {allowed}", claim.name())
    }
}
