//! Why a result is not translated, by the names of its rules.

use checker::error::{Error, ErrorKind};
use checker::verify::proof::Step;
use formats::Outcome;
use itertools::Itertools;

/// The name that a step has in a result file.
fn rule(step: &Step) -> Option<String> {
    serde_json::to_value(step).ok()?.as_object()?.keys().next().cloned()
}

/// Adds the rules of a result to the reason why its bound cannot be translated.
pub fn of(outcome: &Outcome, reason: Error) -> Error {
    if reason.kind() != ErrorKind::Input {
        return reason;
    }
    let rules = outcome.proof.steps.iter().filter_map(rule).unique().map(|name| format!("`{name}`")).join(" or ");
    let subject = if rules.is_empty() { "the bound".into() } else { format!("the rule {rules}") };
    Error::input(format!("{subject} cannot be translated for VeriPB here: {}", reason.cause()))
}
