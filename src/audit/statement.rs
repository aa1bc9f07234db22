//! How the findings of an audit are said: to a person, and as JSON.

use super::findings::{Conclusion, Findings, Method, Tested};
use super::trial::{Trial, Trouble};
use crate::console::{indented, one_line};
use crate::grade::Claim;
use crate::record::{RowEvidence, RowStatus, without_paths};
use checker::number::Extended;
use formats::Instance;
use formats::certificate::Certificate;
use formats::decimal::Towards;
use formats::json_text::{list, nullable, object, string};
use itertools::Itertools;
use serde_json::json;
use std::fmt;

/// The format of the JSON. The audits of the first releases name none.
pub const FORMAT: &str = "certiopt-audit/1";
/// The longest instance that is printed for a person.
const SHOWN_BYTES: usize = 2000;

/// How the basis of a class with a certificate begins. Stored folders are held to these words.
pub fn covered_basis(certificate: &Certificate, cells: u64) -> String {
    format!("all of \"{}\", with any real sizes, in {cells} cells. ", certificate.class)
}

/// The same for a class whose members were tried one by one.
pub fn enumerated_basis(class: &str, count: u64) -> String {
    format!("all of {class:?}: {count} instances, each solved.")
}

fn text(value: Option<impl fmt::Display>) -> Option<String> {
    Some(nullable(value.map(string)))
}

fn trial_json(Trial { instance, row, solution, optimum, .. }: &Trial) -> String {
    let exact = |x: &Option<Extended>| text(x.as_ref());
    // An invalid solution is evidence too, but need not have a form that can be written.
    let valid = solution.as_ref().filter(|_| row.status == RowStatus::Valid);
    object([
        ("ratio", exact(&row.ratio_lower)),
        ("ratio_upper", exact(&row.ratio_upper)),
        ("difference", row.difference_lower.as_ref().map(string)),
        ("value", exact(&row.value)),
        ("name", Some(string(&row.instance))),
        ("status", Some(string(row.status.name()))),
        ("error", text(row.error.as_ref())),
        ("instance", Some(instance.to_json())),
        ("solution", Some(nullable(valid.map(|solution| solution.to_json(instance))))),
        ("optimum", Some(nullable(optimum.as_ref().map(|optimum| optimum.to_json_without_proof(instance))))),
    ])
}

impl Findings {
    /// What the verdict rests on, in a sentence.
    pub(super) fn basis(&self) -> String {
        let count = self.instances;
        let sample = |what: String| format!("{what}. This is a sample, and says nothing of other instances.");
        let mut text = match &self.method {
            Method::Files => sample(format!("{count} given instances")),
            Method::Family(family) => sample(format!("{count} instances of {family:?}")),
            Method::Hunt(family) if self.planted > 0 => sample(format!(
                "{count} instances that were solved and {} planted ones, within {family:?}",
                self.planted
            )),
            Method::Hunt(family) => sample(format!("{count} instances within {family:?}")),
            Method::Enumeration(class) if self.covers_all() => enumerated_basis(class, count),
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
        let has_error = self.worst.as_ref().is_some_and(|worst| worst.row.error.is_some());
        if self.is_cut_short && has_error && matches!(self.method, Method::Cells(..) | Method::Enumeration(_)) {
            text += " The audit ends at the first failure.";
        } else if self.is_cut_short {
            text += " The audit was stopped before its end.";
        }
        if self.failures > 0 && self.trouble() == Trouble::Violation {
            text += &format!(" The heuristic also failed on {}.", self.failures);
        }
        if self.unsettled > 0 {
            text += &format!(" The optimum of {} stayed open.", self.unsettled);
        }
        if let Some(error) = &self.first_refusal {
            text += &format!(" {} more were refused, the first since {}.", self.refused, error.cause());
        }
        text
    }

    /// What `audit --json` prints.
    pub fn to_json(&self) -> String {
        let folder = self.folder().map(|folder| folder.display().to_string());
        let on_word = self.worst.as_ref().is_some_and(|worst| worst.row.evidence == Some(RowEvidence::Solver));
        let evidence = if on_word || matches!(self.method, Method::Z3(_)) { "solver" } else { "certified" };
        let subject = &self.subject;
        object([
            ("claim", text(self.verdict().map(Conclusion::name))),
            ("scope", Some(string(if self.covers_all() { "all" } else { "sample" }))),
            ("instances", Some(self.instances.to_string())),
            ("worst", Some(nullable(self.worst().map(trial_json)))),
            ("smallest", Some(nullable(self.smallest().map(trial_json)))),
            ("problem", Some(string(subject.problem))),
            ("algorithm", Some(string(subject.command.as_deref().map_or(subject.name.clone(), without_paths)))),
            ("claimed", text(subject.claim.as_ref())),
            ("guarantees", Some(json!(self.guarantees).to_string())),
            ("unsettled", Some(self.unsettled.to_string())),
            ("failures", Some(self.failures.to_string())),
            ("refused", Some(self.refused.to_string())),
            ("planted", Some(self.planted.to_string())),
            ("cells", Some(self.cells.to_string())),
            (
                "by_optimum",
                Some(list(self.by_optimum.iter().map(|(optimum, (_, value))| list([string(optimum), string(value)])))),
            ),
            ("finished", Some(self.is_finished().to_string())),
            ("exact_floats", Some(self.exact_floats.to_string())),
            ("certificate", Some(nullable(self.certificate().map(Certificate::to_json)))),
            ("evidence", Some(string(evidence))),
            ("basis", Some(string(self.basis()))),
            ("format", Some(string(FORMAT))),
            ("folder", folder.map(string)),
        ])
    }

    fn headline(&self, worst: &Trial) -> String {
        let claimed = self.subject.claim.as_ref().map_or("the guarantees".into(), |claim| format!("the claim {claim}"));
        match (worst.row.trouble(), self.verdict()) {
            (Some(trouble), Some(Conclusion::Failed)) => {
                format!("failed, which refutes nothing; {}", indented(&trouble))
            }
            (Some(trouble), _) => one_line(trouble),
            (_, None) if let Some(Certificate { ratio, .. }) = self.certificate() => {
                match worst.row.ratio_lower == Some(ratio.clone().into()) {
                    true => format!("proved: the worst ratio in the class is {ratio}"),
                    false => format!(
                        "proved: the ratios in the class come as near to {ratio} as you like, and stay below it"
                    ),
                }
            }
            (_, None) => "nothing is claimed, and no guarantee applies".into(),
            (_, Some(Conclusion::Claim(Claim::Holds))) if self.covers_all() => {
                format!("holds: nothing in the class violates {claimed}")
            }
            (_, Some(Conclusion::Claim(Claim::Holds))) => format!("no violation of {claimed} in this sample"),
            _ if self.is_cut_short => "open: the audit was stopped before its end".into(),
            _ => format!("open: nothing settles {claimed}"),
        }
    }

    /// The lines on one run, under a label.
    fn describe(&self, label: &str, Trial { instance, row, .. }: &Trial, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ratio = row.ratio_lower.as_ref().or(row.difference_lower.as_ref()).map_or(String::new(), |ratio| {
            let (words, way) = if row.is_open() { ("at least ", Towards::Down) } else { ("", Towards::Nearest) };
            let measure = if row.ratio_lower.is_some() { "ratio" } else { "difference" };
            format!("{measure} {words}{} ", way.readable_extended(ratio))
        });
        writeln!(f, "{label:11}{ratio}on {}, of size {}", one_line(&row.instance), row.size)?;
        let shown = match instance {
            Instance::Packing(packing) if !packing.has_demands() => {
                format!("sizes {}; capacity {}", packing.sizes().iter().join(", "), packing.capacity())
            }
            Instance::Jobs(jobs) => {
                format!("durations {}; {} machines", jobs.durations().iter().join(", "), jobs.machines())
            }
            _ => instance.to_json(),
        };
        if shown.len() <= SHOWN_BYTES && !matches!(self.method, Method::Files | Method::Family(_)) {
            writeln!(f, "instance   {shown}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(worst) = &self.worst else {
            return write!(f, "open: no instance was graded within the limits");
        };
        writeln!(f, "{}", self.headline(worst))?;
        if self.exact_floats {
            writeln!(f, "of         {}, in place of its floats", one_line(&self.subject.name))?;
        }
        self.describe("worst", worst, f)?;
        self.smallest.iter().try_for_each(|smallest| self.describe("smallest", smallest, f))?;
        self.guarantees.iter().try_for_each(|Tested { worst, .. }| writeln!(f, "guarantee  {worst}"))?;
        write!(f, "scope      {}", one_line(self.basis()))
    }
}
