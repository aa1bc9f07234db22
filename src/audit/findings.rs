//! What an audit has found, and how that is said: to a person, as JSON and as a folder.

use super::Subject;
use super::trial::{Attempt, Trial};
use crate::console::Exit;
use crate::grade::Claim;
use crate::record::{Finding, Results, RowStatus, Store};
use checker::class::Class;
use checker::error::{Error, Result};
use checker::number::Extended;
use checker::problem::Problem;
use formats::Instance;
use formats::certificate::{self, Certificate};
use formats::decimal::Towards;
use formats::json_text::{nullable, object, string};
use itertools::Itertools;
use serde::Serialize;
use serde_json::json;
use std::fmt;

/// The longest instance that is printed for a person.
const SHOWN_BYTES: usize = 2000;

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

/// One guarantee over all instances to which it applied.
#[derive(Serialize)]
struct Tested {
    /// The finding that is nearest to a violation.
    #[serde(flatten)]
    worst: Finding,
    instances: u64,
}

pub struct Findings {
    subject: Subject,
    pub(super) method: Method,
    /// The instances that were solved and graded.
    pub(super) instances: u64,
    /// The instances of a hunt that were held to a planted solution.
    pub(super) planted: u64,
    /// The cells of a class that were closed.
    pub(super) cells: u64,
    /// Instances with a ratio or a claim that the bounds did not settle.
    unsettled: u64,
    refused: u64,
    first_refusal: Option<Error>,
    /// Whether a limit came before the last of the given instances, or of the class.
    pub(super) is_cut_short: bool,
    claim: Option<Claim>,
    guarantees: Vec<Tested>,
    pub(super) worst: Option<Trial>,
    /// The worst instance has this ratio, unless it violates a claim that is no ratio.
    highest_ratio: Option<Extended>,
}

/// How the basis of a class with a certificate begins. Stored folders are held to these words.
pub(super) fn covered_basis(certificate: &Certificate, cells: u64) -> String {
    format!("all of \"{}\", with any real sizes, in {cells} cells. ", certificate.class)
}

impl Findings {
    pub(super) fn new(subject: Subject) -> Self {
        Self {
            subject,
            method: Method::Files,
            instances: 0,
            planted: 0,
            cells: 0,
            unsettled: 0,
            refused: 0,
            first_refusal: None,
            is_cut_short: false,
            claim: None,
            guarantees: Vec::new(),
            worst: None,
            highest_ratio: None,
        }
    }

    pub(super) fn record(&mut self, attempt: &Attempt) {
        let trial = match attempt {
            Attempt::Done(trial) => trial,
            Attempt::Refused(error) => {
                self.refused += 1;
                self.first_refusal.get_or_insert_with(|| error.clone());
                return;
            }
            Attempt::Stopped => return,
        };
        let row = &trial.row;
        self.instances += 1;
        self.highest_ratio = self.highest_ratio.take().max(row.ratio_lower.clone());
        self.unsettled += u64::from(row.ratio_lower != row.ratio_upper);
        // A hunt moves on from a candidate that is hard to solve, and claims nothing about it.
        let counts = |claim: Claim| claim != Claim::Open || !matches!(self.method, Method::Hunt(_));
        let claim = if row.status == RowStatus::Valid { row.claim } else { Some(Claim::Violated) };
        self.claim = self.claim.max(claim.filter(|&claim| counts(claim)));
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
        if self.worst.as_ref().is_none_or(|worst| trial.badness > worst.badness) {
            self.worst = Some((**trial).clone());
        }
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
        self.highest_ratio <= Some(certificate.ratio.clone().into()) && (is_claim_kept || !is_claim_proved)
    }

    fn certificate(&self) -> Option<&Certificate> {
        if let Method::Cells(_, certificate) = &self.method { certificate.as_ref() } else { None }
    }

    fn covers_all(&self) -> bool {
        let is_complete = !self.is_cut_short && self.unsettled == 0;
        self.certificate().is_some() || (matches!(self.method, Method::Enumeration(_) | Method::Z3(_)) && is_complete)
    }

    fn verdict(&self) -> Option<Claim> {
        let is_open = self.is_cut_short || (self.claim.is_none() && self.subject.claim.is_some());
        self.claim.max((is_open && (self.claim.is_some() || self.subject.claim.is_some())).then_some(Claim::Open))
    }

    pub fn exit(&self) -> Exit {
        let is_exact = self.unsettled == 0 || matches!(self.method, Method::Hunt(_)) || self.covers_all();
        match self.verdict() {
            Some(claim) => claim.exit(),
            None if is_exact && !self.is_cut_short && self.instances > 0 => Exit::Success,
            None => Exit::Open,
        }
    }

    pub fn worst(&self) -> Option<&Trial> {
        self.worst.as_ref()
    }

    /// The instance on which the subject fails or violates a claim, as JSON.
    pub fn violation(&self) -> Option<String> {
        self.worst.as_ref().filter(|worst| worst.badness.0).map(|worst| worst.instance.to_json())
    }

    /// Writes a folder whose one row is the worst.
    pub fn save_worst(&self, store: &Store) -> Result<()> {
        let mut rows = Results::new(store)?;
        self.worst.iter().try_for_each(|worst| rows.add(&worst.keep(store)?))?;
        rows.publish("audit", self.worst.is_some().into()).and_then(|()| self.save(store))
    }

    /// Completes a folder that has its rows.
    pub(super) fn save(&self, store: &Store) -> Result<()> {
        let worst = self.worst.as_ref();
        let files = [
            ("worst/instance.json", worst.map(|worst| worst.instance.to_json().into_bytes())),
            ("worst/solution.json", worst.and_then(Trial::solution_text)),
            (
                "worst/optimum.json",
                worst.and_then(|worst| Some(worst.optimum.as_ref()?.to_json(&worst.instance).into())),
            ),
            ("audit.json", Some((self.to_json(None) + "\n").into())),
        ];
        let stale = [certificate::STATEMENT, certificate::TREE].into_iter().filter(|_| self.certificate().is_none());
        for (name, content) in stale.map(|name| (name, None)).chain(files) {
            match content {
                Some(content) => drop(store.put(name.into(), content)?),
                // An earlier audit's file must not pass for this one's.
                None => drop(std::fs::remove_file(store.root().join(name))),
            }
        }
        Ok(())
    }

    /// What the verdict rests on, in a sentence.
    fn basis(&self) -> String {
        let count = self.instances;
        let sample = |what: String| format!("{what}. This is a sample, and says nothing of other instances.");
        let mut text = match &self.method {
            Method::Files => sample(format!("{count} given instances")),
            Method::Family(family) => sample(format!("{count} instances of {family:?}")),
            Method::Hunt(family) if self.planted > 0 => {
                sample(format!("{count} instances that were solved and {} planted ones, like {family:?}", self.planted))
            }
            Method::Hunt(family) => sample(format!("{count} instances, mutated from {family:?}")),
            Method::Enumeration(class) if self.covers_all() => {
                format!("all of {class:?}: {count} instances, each solved.")
            }
            Method::Z3(class) if self.covers_all() => format!(
                "all of {class:?}, with any real bandwidths. The checker certifies the ratio of the witness. \
                 That no instance is worse rests on Z3's word, without a proof."
            ),
            Method::Enumeration(class) | Method::Z3(class) => sample(format!("{count} instances of {class:?}")),
            Method::Cells(_, Some(certificate)) => {
                let covered = covered_basis(certificate, self.cells);
                format!("{covered}The checker has accepted the decision tree. {}", certificate.caveats())
            }
            Method::Cells(class, None) => sample(format!("{} cells of \"{class}\"", self.cells)),
        };
        let has_failed = self.worst.as_ref().is_some_and(|worst| worst.row.error.is_some());
        if self.is_cut_short && has_failed && matches!(self.method, Method::Cells(..)) {
            text += " The audit ends at the first failure.";
        } else if self.is_cut_short {
            text += " The audit was stopped before its end.";
        }
        if self.unsettled > 0 {
            text += &format!(" The optimum of {} stayed open.", self.unsettled);
        }
        if let Some(error) = &self.first_refusal {
            text += &format!(" {} more were refused, the first since {}.", self.refused, error.cause());
        }
        text
    }

    /// One JSON object, which names the folder if there is one.
    pub fn to_json(&self, folder: Option<&str>) -> String {
        let text = |value: Option<String>| Some(nullable(value.map(string)));
        let worst = self.worst.as_ref().map(|Trial { instance, row, solution, optimum, .. }| {
            let exact = |x: &Option<Extended>| text(x.as_ref().map(Extended::to_string));
            let valid = solution.as_ref().filter(|_| row.status == RowStatus::Valid);
            object([
                ("ratio", exact(&row.ratio_lower)),
                ("ratio_upper", exact(&row.ratio_upper)),
                ("value", exact(&row.value)),
                ("name", Some(string(&row.instance))),
                ("status", Some(string(row.status.name()))),
                ("error", text(row.error.clone())),
                ("instance", Some(instance.to_json())),
                ("solution", Some(nullable(valid.map(|solution| solution.to_json(instance))))),
                ("optimum", Some(nullable(optimum.as_ref().map(|optimum| optimum.to_json_without_proof(instance))))),
            ])
        });
        let on_word =
            self.worst.as_ref().is_some_and(|worst| worst.row.evidence == Some(crate::record::RowEvidence::Solver));
        let evidence = if on_word || matches!(self.method, Method::Z3(_)) { "solver" } else { "certified" };
        object([
            ("claim", text(self.verdict().map(|claim| claim.name().into()))),
            ("scope", Some(string(if self.covers_all() { "all" } else { "sample" }))),
            ("instances", Some(self.instances.to_string())),
            ("worst", Some(nullable(worst))),
            ("problem", Some(string(self.subject.problem))),
            ("algorithm", Some(string(self.subject.command.as_ref().unwrap_or(&self.subject.name)))),
            ("claimed", text(self.subject.claim.as_ref().map(ToString::to_string))),
            ("guarantees", Some(json!(self.guarantees).to_string())),
            ("unsettled", Some(self.unsettled.to_string())),
            ("refused", Some(self.refused.to_string())),
            ("planted", Some(self.planted.to_string())),
            ("cells", Some(self.cells.to_string())),
            ("certificate", Some(nullable(self.certificate().map(Certificate::to_json)))),
            ("evidence", Some(string(evidence))),
            ("basis", Some(string(self.basis()))),
            ("folder", folder.map(string)),
        ])
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Trial { instance, row, .. }) = &self.worst else {
            return write!(f, "open: the audit was stopped before any instance was graded");
        };
        let claimed = self.subject.claim.as_ref().map_or("the guarantees".into(), |claim| format!("the claim {claim}"));
        match (row.trouble(), self.verdict()) {
            (Some(trouble), _) => writeln!(f, "{trouble}"),
            (_, None) if let Some(Certificate { ratio, .. }) = self.certificate() => {
                writeln!(f, "proved: the worst ratio in the class is {ratio}")
            }
            (_, None) => writeln!(f, "nothing is claimed, and no guarantee applies"),
            (_, Some(Claim::Holds)) if self.covers_all() => {
                writeln!(f, "holds: nothing in the class violates {claimed}")
            }
            (_, Some(Claim::Holds)) => writeln!(f, "no violation of {claimed} in this sample"),
            (_, Some(_)) => writeln!(f, "open: nothing settles {claimed}"),
        }?;
        let ratio = row.ratio_lower.as_ref().map_or(String::new(), |ratio| {
            let (words, way) =
                if row.ratio_lower == row.ratio_upper { ("", Towards::Nearest) } else { ("at least ", Towards::Down) };
            format!("ratio {words}{} ", way.readable_extended(ratio))
        });
        writeln!(f, "worst      {ratio}on {}, of size {}", row.instance, row.size)?;
        for Tested { worst, .. } in &self.guarantees {
            writeln!(f, "guarantee  {worst}")?;
        }
        let json = match instance {
            Instance::Calls(calls) if row.problem == Problem::BinPacking => {
                let sizes = calls.calls().iter().map(|item| &item.bandwidth).join(", ");
                format!("sizes {sizes}; capacity {}", calls.network().links()[0].capacity)
            }
            _ => instance.to_json(),
        };
        if json.len() <= SHOWN_BYTES && !matches!(self.method, Method::Files | Method::Family(_)) {
            writeln!(f, "instance   {json}")?;
        }
        write!(f, "scope      {}", self.basis())
    }
}
