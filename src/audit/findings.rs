//! What an audit has found, and the verdict that follows. That verdict is read off the worst instance, which shows it.

use super::trial::{Attempt, Trial, Trouble};
use super::{Bench, Subject};
use crate::console::Exit;
use crate::grade::Claim;
use crate::record::Finding;
use checker::class::Class;
use checker::error::{Error, Result};
use checker::number::{Extended, Rational};
use formats::certificate::Certificate;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The most optima whose worst value is kept.
const OPTIMA: usize = 1000;

/// How the instances were chosen, with the family or the class.
pub enum Method {
    Files,
    Family(String),
    Hunt(String),
    Enumeration(String),
    Z3(String),
    /// One cell after another, with the certificate if they are all covered.
    Cells(Class, Option<Certificate>),
}

/// The verdict of an audit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// On the claim or the guarantees. An invalid solution violates every claim.
    Claim(Claim),
    /// The heuristic crashed or hung, and violated nothing.
    Failed,
}

impl Conclusion {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Claim(claim) => claim.name(),
            Self::Failed => "failed",
        }
    }
}

/// One guarantee over all instances to which it applied.
#[derive(Serialize)]
pub(super) struct Tested {
    /// The finding that is nearest to a violation.
    #[serde(flatten)]
    pub worst: Finding,
    instances: u64,
}

/// What an audit found.
pub struct Findings {
    pub(super) subject: Subject,
    /// Whether all this is about the subject with exact arithmetic in place of its floats.
    pub(super) exact_floats: bool,
    pub(super) method: Method,
    /// The instances that were solved and graded.
    pub(super) instances: u64,
    /// The instances of a hunt that were held to a planted solution.
    pub(super) planted: u64,
    /// The cells of a class that were closed.
    pub(super) cells: u64,
    /// Instances with a ratio, a claim or a validity that the bounds did not settle.
    pub(super) unsettled: u64,
    /// Instances on which the heuristic crashed or hung.
    pub(super) failures: u64,
    pub(super) refused: u64,
    pub(super) first_refusal: Option<Error>,
    /// Whether the audit ended before the last of its instances.
    pub(super) is_cut_short: bool,
    /// The worst verdict on a valid solution.
    claim: Option<Claim>,
    pub(super) guarantees: Vec<Tested>,
    pub(super) worst: Option<Trial>,
    /// A violation that is smaller than the worst, and less bad.
    pub(super) smallest: Option<Trial>,
    /// The worst instance has this ratio, unless it violates a claim that is no ratio.
    highest_ratio: Option<Extended>,
    /// For each optimum that was met, the worst ratio or difference with it, and the value that has that.
    pub(super) by_optimum: BTreeMap<Rational, (Option<Extended>, Extended)>,
    pub(super) folder: Option<PathBuf>,
}

impl Findings {
    pub(super) fn new(bench: &Bench) -> Self {
        Self {
            subject: bench.subject.clone(),
            exact_floats: bench.exact_floats,
            method: Method::Files,
            instances: 0,
            planted: 0,
            cells: 0,
            unsettled: 0,
            failures: 0,
            refused: 0,
            first_refusal: None,
            is_cut_short: false,
            claim: None,
            guarantees: Vec::new(),
            worst: None,
            smallest: None,
            highest_ratio: None,
            by_optimum: BTreeMap::new(),
            folder: None,
        }
    }

    pub(super) fn record(&mut self, attempt: &Attempt) {
        // A hunt moves on from a candidate that is hard to solve, and claims nothing about it.
        let is_hunt = matches!(self.method, Method::Hunt(_));
        let counts = |claim: Claim| claim != Claim::Open || !is_hunt;
        let trial = match attempt {
            Attempt::Done(trial) => trial,
            Attempt::Refused(error) => {
                self.refused += 1;
                self.first_refusal.get_or_insert_with(|| error.clone());
                return;
            }
            Attempt::Undecided => {
                self.unsettled += 1;
                self.claim = self.claim.max(Some(Claim::Open).filter(|&claim| counts(claim)));
                return;
            }
            Attempt::Stopped => {
                self.is_cut_short |= !is_hunt;
                return;
            }
        };
        let row = &trial.row;
        self.instances += 1;
        self.failures += u64::from(Trouble::of(row) == Trouble::Failure);
        self.highest_ratio = self.highest_ratio.take().max(row.ratio_lower.clone());
        self.unsettled += u64::from(row.is_open());
        if let (Some(optimum), Some(value)) = (row.lower.as_ref().filter(|_| row.lower == row.upper), &row.value)
            && (self.by_optimum.len() < OPTIMA || self.by_optimum.contains_key(optimum))
        {
            let own = (row.difference_lower.clone().or(row.ratio_lower.clone()), value.clone());
            let known = self.by_optimum.entry(optimum.clone()).or_insert_with(|| own.clone());
            *known = own.max(known.clone());
        }
        self.claim = self.claim.max(row.claim.filter(|&claim| counts(claim)));
        for finding in row.guarantees.iter().filter(|finding| counts(finding.claim)) {
            let Some(known) = self.guarantees.iter_mut().find(|known| known.worst.source == finding.source) else {
                self.guarantees.push(Tested { worst: finding.clone(), instances: 1 });
                continue;
            };
            known.instances += 1;
            if (finding.claim, finding.strain) > (known.worst.claim, known.worst.strain) {
                known.worst = finding.clone();
            }
        }
        if self.worst.as_ref().is_none_or(|worst| trial.rank() > worst.rank()) {
            self.worst = Some((**trial).clone());
        }
    }

    /// Takes a simpler instance in place of the worst, if it is as bad.
    pub(super) fn prefer(&mut self, simpler: Trial) {
        if self.worst.as_ref().is_none_or(|worst| simpler.rank() >= worst.rank()) {
            self.worst = Some(simpler);
        }
    }

    /// Keeps a run beside the worst, if it is a smaller violation.
    pub(super) fn set_smallest(&mut self, trial: Trial) {
        let is_smaller = self.worst.as_ref().is_some_and(|worst| trial.row.size < worst.row.size);
        self.smallest = (is_smaller && Trouble::of(&trial.row) == Trouble::Violation).then_some(trial);
    }

    /// Replaces the guarantees of the witnesses with those that are known for a whole class.
    pub(super) fn generalise(&mut self, findings: Vec<Finding>) {
        if self.subject.claim.is_none() && self.claim != Some(Claim::Violated) {
            self.claim = findings.iter().map(|finding| finding.claim).max();
        }
        self.guarantees.retain(|known| known.worst.claim == Claim::Violated);
        let holding = findings.into_iter().filter(|finding| finding.claim != Claim::Violated);
        self.guarantees.extend(holding.map(|worst| Tested { worst, instances: self.instances }));
    }

    /// Refuses to conclude anything if every instance was refused.
    pub(super) fn require_evidence(&self) -> Result<()> {
        match &self.first_refusal {
            Some(error) if self.instances == 0 => Err(Error::input(format!(
                "all {} instances were refused, the first since {}",
                self.refused,
                error.cause()
            ))),
            _ => Ok(()),
        }
    }

    /// Whether every instance that was graded keeps what the certificate states.
    pub(super) fn is_within(&self, certificate: &Certificate) -> bool {
        let is_claim_kept = self.subject.claim.is_none() || self.claim != Some(Claim::Violated);
        let is_claim_proved = self.subject.claim.as_ref().is_some_and(|own| certificate.claims.contains(own));
        let is_valid = self.worst.as_ref().is_none_or(|worst| worst.row.error.is_none()) && self.failures == 0;
        is_valid && self.highest_ratio <= Some(certificate.ratio.clone().into()) && (is_claim_kept || !is_claim_proved)
    }

    pub(super) fn highest_ratio(&self) -> Option<&Extended> {
        self.highest_ratio.as_ref()
    }

    /// Each optimum that was met, in increasing order, with the worst value that was seen with it.
    pub fn by_optimum(&self) -> impl Iterator<Item = (&Rational, &Extended)> {
        self.by_optimum.iter().map(|(optimum, own)| (optimum, &own.1))
    }

    pub(super) fn certificate(&self) -> Option<&Certificate> {
        if let Method::Cells(_, certificate) = &self.method { certificate.as_ref() } else { None }
    }

    /// Whether the verdict is on a whole class. Otherwise it says nothing of the instances that were not tried.
    pub fn covers_all(&self) -> bool {
        let is_complete = !self.is_cut_short && self.unsettled == 0;
        self.certificate().is_some() || (matches!(self.method, Method::Enumeration(_) | Method::Z3(_)) && is_complete)
    }

    pub(super) fn trouble(&self) -> Trouble {
        self.worst.as_ref().map_or(Trouble::None, |worst| Trouble::of(&worst.row))
    }

    /// Whether the audit has found a violation, or else has come to its end without a failure.
    pub(super) fn is_finished(&self) -> bool {
        self.trouble() == Trouble::Violation || (self.trouble() == Trouble::None && !self.is_cut_short)
    }

    /// `None` if nothing is claimed, and nothing went wrong.
    pub fn verdict(&self) -> Option<Conclusion> {
        let is_worst_open = self.worst.as_ref().is_none_or(|worst| worst.row.claim == Some(Claim::Open));
        let is_untested = self.claim.is_none() && self.subject.claim.is_some();
        match self.trouble() {
            Trouble::Failure => return Some(Conclusion::Failed),
            Trouble::Violation => Some(Claim::Violated),
            Trouble::None if self.is_cut_short || is_worst_open || is_untested => Some(Claim::Open),
            // A guarantee that a class is not shown to keep stays open, unless the worst instance breaks it.
            Trouble::None => self.claim.min(Some(Claim::Open)),
        }
        .map(Conclusion::Claim)
    }

    pub(crate) fn exit(&self) -> Exit {
        match self.verdict() {
            Some(Conclusion::Failed) => Exit::Failure,
            Some(Conclusion::Claim(claim)) => claim.exit(),
            None if self.unsettled == 0 || matches!(self.method, Method::Hunt(_)) || self.covers_all() => Exit::Success,
            None => Exit::Open,
        }
    }

    /// Where the audit is saved: in its folder, or below that if it is unfinished and the folder holds a finished one.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// The run that failed or broke the claim, or else the one with the highest ratio.
    pub fn worst(&self) -> Option<&Trial> {
        self.worst.as_ref()
    }

    /// The smallest violation that a hunt has met, which may be the worst.
    pub fn smallest(&self) -> Option<&Trial> {
        let is_refuted = matches!(self.method, Method::Hunt(_)) && self.trouble() == Trouble::Violation;
        self.smallest.as_ref().or(self.worst.as_ref()).filter(|_| is_refuted)
    }
}
