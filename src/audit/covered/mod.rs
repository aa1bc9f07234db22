//! Checks what the folder of an audit says beyond its rows: its verdict, and the certificate of a class.

mod descent;
mod summary;

pub use summary::{COPIES, SUMMARY, summary, summary_in};

use super::class::{is_member, is_traced};
use super::statement::enumerated_basis;
use crate::grade::Claim;
use crate::record::{Folder, Row, RowStatus};
use crate::review::{Acceptance, Review};
use checker::class::Shape;
use checker::error::{Error, ErrorKind, Result};
use checker::require;
use checker::verify::Stop;
use descent::{Agreement, Descent};
use formats::Instance;
use formats::certificate::{Certificate, STATEMENT, TREE};
use itertools::Itertools;
use serde_json::Value;

/// The verdict with its reason, or `None` if the folder says nothing that its rows do not show.
pub fn recheck(folder: &Folder, stop: Stop) -> Result<Option<Review>> {
    let found = if is_certified(folder) { certified(folder, stop).map(Some) } else { recorded(folder) };
    match found {
        Err(error) if error.kind() == ErrorKind::Invalid => Ok(Some(Review::new(Acceptance::Rejected, error))),
        found => found,
    }
}

/// Whether the folder has a certificate. Beside an audit that names none, a file of that name is the user's own.
pub fn is_certified(folder: &Folder) -> bool {
    let summary = summary(folder);
    Certificate::is_in(folder.path())
        && folder.kind() == "audit"
        && !(summary.is_object() && summary["certificate"].is_null())
}

/// Without a certificate, only the rows can bear out the verdict.
fn recorded(folder: &Folder) -> Result<Option<Review>> {
    if folder.kind() != "audit" || !folder.path().join(SUMMARY).exists() {
        return Ok(None);
    }
    let summary = summary(folder);
    require!(summary.is_object(), "{SUMMARY} cannot be read");
    let (is_whole, has_cells) = (summary["scope"] == "all", !summary["cells"].is_null() && summary["cells"] != 0);
    // A violation that was saved without `--out` has its witness, and no tree.
    let is_witness_only = summary["claim"] == "violated" && !folder.path().join(TREE).exists();
    require!(
        is_witness_only || (summary["certificate"].is_null() && !(is_whole && has_cells)),
        "{SUMMARY} rests on {STATEMENT}, which is missing"
    );
    if let Some(remark) = summary::require_evidence(folder, &summary)? {
        return Ok(Some(Review::new(Acceptance::Accepted, remark)));
    }
    if is_whole && summary["evidence"] == "solver" {
        return Ok(Some(Review::new(Acceptance::Unproved, "That no member of the class is worse rests on Z3's word.")));
    }
    if is_whole && !is_witness_only && !summary["format"].is_null() {
        require!(
            is_enumerated(folder, &summary)?,
            "{SUMMARY} speaks of a whole class, and its rows are of none that can be listed"
        );
    }
    let caveat = "That no member of the class is worse is taken as recorded: the folder has no certificate of it.";
    Ok(is_whole.then(|| Review::new(Acceptance::Accepted, caveat)))
}

/// Whether the one row is a member of a class that has only so many, as the summary counts them.
fn is_enumerated(folder: &Folder, summary: &Value) -> Result<bool> {
    let Ok(row) = folder.rows()?.exactly_one() else { return Ok(false) };
    let row = row?;
    let Some((_, class)) = row.instance.strip_prefix("member ").and_then(|rest| rest.split_once(" of ")) else {
        return Ok(false);
    };
    let basis = enumerated_basis(class, summary["instances"].as_u64().unwrap_or(0));
    let is_stated = summary["basis"].as_str().is_some_and(|own| own.starts_with(&basis));
    Ok(is_stated && is_traced(class, row.problem).is_ok_and(|is_traced| !is_traced))
}

fn certified(folder: &Folder, stop: Stop) -> Result<Review> {
    let certificate = Certificate::read(folder.path())?;
    let (row, instance) = witness(folder, &certificate)?;
    summary::require_agreement(folder, &certificate, &row, &instance)?;
    let mut descent = Descent::new(&certificate, &instance)?;
    let watch = &mut |case: &_, node: &_| descent.visit(case, node);
    let review = Review::of_certificate(folder.path(), &certificate, stop, watch)?;
    if review.acceptance != Acceptance::Accepted {
        return Ok(review);
    }
    let has_ratio = row.ratio_lower == Some(certificate.ratio.into());
    let (acceptance, remark) = match descent.agreement(row.value.as_ref()) {
        Agreement::Whole if has_ratio => (Acceptance::Accepted, " The worst instance in the folder has that ratio."),
        Agreement::Beginning if has_ratio => (
            Acceptance::Accepted,
            " The run in the row has that ratio. The tree has only its beginning, and agrees with that.",
        ),
        Agreement::Whole | Agreement::Beginning => (Acceptance::Accepted, ""),
        Agreement::None if certificate.exact_floats => {
            (Acceptance::Unproved, " The run in the row is not that of the tree.")
        }
        Agreement::None => return Err(Error::invalid("the tree and the row give the row's instance different values")),
    };
    Ok(Review::new(acceptance, review.message + remark))
}

/// The one row with its instance, if they agree with the statement. The row itself is checked like any other.
fn witness(folder: &Folder, certificate: &Certificate) -> Result<(Row, Instance)> {
    let row =
        folder.rows()?.exactly_one().map_err(|_| Error::invalid("a certificate needs one row, its witness"))??;
    let (class, ratio) = (&certificate.class, row.ratio_lower.as_ref());
    require!(row.problem.base() == class.problem(), "a certificate says nothing of {}", row.problem);
    let instance = folder.instance(&row)?.filter(|instance| is_member(class, instance));
    let outside = || Error::invalid(format!("the instance of the row is no member of \"{class}\""));
    let instance = instance.ok_or_else(outside)?;
    require!(row.algorithm == certificate.heuristic, "the row and {STATEMENT} name different heuristics");
    let is_within = row.status == RowStatus::Valid && ratio <= Some(&certificate.ratio.clone().into());
    require!(is_within, "the row does worse than {STATEMENT} allows");
    let is_violated = row.claim == Some(Claim::Violated);
    // The supremum of a class of jobs need not be attained.
    require!(
        is_violated || class.shape == Shape::Jobs || ratio == Some(&certificate.ratio.clone().into()),
        "the row does not have the ratio that {STATEMENT} states"
    );
    let is_settled = is_violated != row.claimed.as_ref().is_some_and(|own| certificate.claims.contains(own));
    require!(is_settled || row.claimed.is_none(), "{STATEMENT} and the row do not settle the claim alike");
    Ok((row, instance))
}
