//! `verify`, as far as it needs only the checker: the verdict on a result, and on the certificate of a class.

use crate::console::{Exit, message, one_line};
use crate::document::Document;
use checker::class::{Node, Replay};
use checker::error::{Error, ErrorKind, Result};
use checker::verify::{Rejection, Stop, Verification};
use formats::certificate::{Certificate, TREE};
use formats::{Instance, Outcome, verify_until};
use serde_json::json;
use std::fmt;
use std::path::Path;

/// Whether what was stated follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Acceptance {
    /// All of it does.
    Accepted,
    /// Nothing false was found, but a part has no proof, or its check was cut short.
    Unproved,
    /// A part does not follow.
    Rejected,
}

impl Acceptance {
    fn name(self) -> &'static str {
        ["accepted", "unproved", "rejected"][self as usize]
    }

    pub(crate) fn exit(self) -> Exit {
        [Exit::Success, Exit::Open, Exit::Failure][self as usize]
    }
}

/// What `certiopt verify` concludes.
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Review {
    /// The verdict.
    pub acceptance: Acceptance,
    /// What is proved, or else what is not and why.
    pub message: String,
    /// The result, if one was accepted.
    pub outcome: Option<Outcome>,
    /// The number of rows, for the folder of a batch or an audit.
    pub rows: Option<u64>,
}

impl Review {
    pub(crate) fn new(acceptance: Acceptance, message: impl ToString) -> Self {
        Self { acceptance, message: message.to_string(), outcome: None, rows: None }
    }

    /// Replays a result against the user's own instance, until `stop` says so. Unreadable input is an error.
    pub fn of_result(instance: &Instance, result: &Document, stop: &dyn Fn() -> bool) -> Result<Self> {
        use Acceptance::{Accepted, Rejected, Unproved};
        let outcome = match result.outcome(instance) {
            Err(error) if error.kind() == ErrorKind::Invalid => return Ok(Self::new(Rejected, message(&error))),
            outcome => outcome?,
        };
        Ok(match verify_until(instance, &outcome, stop) {
            Ok(Verification::Certified) => {
                let accepted = Self::new(Accepted, format!("{outcome}\nThe checker {}.", outcome.proof.checking()));
                Self { outcome: Some(outcome), ..accepted }
            }
            Ok(Verification::Unproved { gap }) => {
                Self::new(Unproved, format!("{}\nThe rest holds of {outcome}", one_line(gap)))
            }
            Err(Rejection::Abandoned) => Self::new(Unproved, "the time limit ended the check"),
            Err(limit @ Rejection::TooLarge(_)) => return Err(result.blame(Error::input(limit.to_string()))),
            Err(rejection) => Self::new(Rejected, one_line(&rejection) + hint(&rejection, &outcome)),
        })
    }

    /// Replays the decision tree of the certificate in a folder. `watch` sees each of its nodes.
    pub(crate) fn of_certificate(
        folder: &Path,
        certificate: &Certificate,
        stop: Stop,
        watch: &mut dyn FnMut(&Replay, &Node),
    ) -> Result<Self> {
        let Err((rejection, line)) = certificate.verify(folder, stop, watch)? else {
            return Ok(Self::new(Acceptance::Accepted, certificate));
        };
        let line = line.map_or(String::new(), |own| format!(": line {own}"));
        let place = format!("{}{line}", folder.join(TREE).display());
        Ok(match rejection {
            Rejection::Abandoned => {
                Self::new(Acceptance::Unproved, "the time limit ended the check of the decision tree")
            }
            Rejection::TooLarge(_) => return Err(Error::input(rejection.to_string()).in_file(place)),
            _ => Self::new(Acceptance::Rejected, format!("{place}: {rejection}")),
        })
    }

    /// What `verify --json` prints.
    pub fn to_json(&self) -> String {
        let (verdict, accepted) = (self.acceptance.name(), self.acceptance == Acceptance::Accepted);
        let mut object = json!({"verdict": verdict, "accepted": accepted, "message": self.message});
        if let Some(outcome) = &self.outcome {
            object["checking"] = json!(outcome.proof.checking());
        }
        if let Some(rows) = self.rows {
            object["rows"] = rows.into();
        }
        object.to_string()
    }
}

impl fmt::Display for Review {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.acceptance.name(), self.message)
    }
}

/// What an honest sender may have done to get this rejection.
fn hint(rejection: &Rejection, outcome: &Outcome) -> &'static str {
    match rejection {
        Rejection::False(_) => {
            "\nA proof names vertices, items and calls by position, so your file must give them in the sender's order."
        }
        Rejection::Unsupported(_) if outcome.proof.steps.is_empty() => {
            "\nThe file has no proof. `solve -o` writes one, and `solve --json` does not."
        }
        _ => "",
    }
}
