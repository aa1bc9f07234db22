//! Checks what the folder of an audit says beyond its rows: its verdict, and the certificate of a class.

mod descent;
mod summary;

pub use summary::{COPIES, SUMMARY, summary, summary_in};

use super::class::is_member;
use crate::console::{Exit, certificate};
use crate::grade::Claim;
use crate::record::{Folder, Row, RowStatus};
use checker::error::{Error, ErrorKind, Result};
use checker::problem::Problem;
use checker::require;
use checker::verify::Stop;
use descent::{Agreement, Descent};
use formats::Instance;
use formats::certificate::{Certificate, STATEMENT, TREE};
use itertools::Itertools;

/// The verdict with its reason, or `None` if the folder says nothing that its rows do not show.
pub fn recheck(folder: &Folder, stop: Stop) -> Result<Option<(Exit, String)>> {
    let found = if is_certified(folder) { certified(folder, stop).map(Some) } else { recorded(folder) };
    match found {
        Err(error) if error.kind() == ErrorKind::Invalid => Ok(Some((Exit::Failure, error.to_string()))),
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
fn recorded(folder: &Folder) -> Result<Option<(Exit, String)>> {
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
        return Ok(Some((Exit::Success, remark.into())));
    }
    if is_whole && summary["evidence"] == "solver" {
        return Ok(Some((Exit::Open, "That no member of the class is worse rests on Z3's word.".into())));
    }
    let caveat = "That no member of the class is worse is taken as recorded: the folder has no certificate of it.";
    Ok(is_whole.then(|| (Exit::Success, caveat.into())))
}

fn certified(folder: &Folder, stop: Stop) -> Result<(Exit, String)> {
    let certificate = Certificate::read(folder.path())?;
    let (row, instance) = witness(folder, &certificate)?;
    summary::require_agreement(folder, &certificate, &row, &instance)?;
    let mut descent = Descent::new(&certificate, &instance)?;
    let watch = &mut |case: &_, node: &_| descent.visit(case, node);
    let (exit, message) = certificate::judge(folder.path(), &certificate, stop, watch)?;
    if exit != Exit::Success {
        return Ok((exit, message));
    }
    let has_ratio = row.ratio_lower == Some(certificate.ratio.into());
    let (exit, remark) = match descent.agreement(row.value.as_ref()) {
        Agreement::Whole if has_ratio => (exit, " The instance of the row has that ratio."),
        Agreement::Beginning if has_ratio => {
            (exit, " The run in the row has that ratio. The tree has only its beginning, and agrees with that.")
        }
        Agreement::Whole | Agreement::Beginning => (exit, ""),
        Agreement::None if certificate.exact_floats => (Exit::Open, " The run in the row is not that of the tree."),
        Agreement::None => return Err(Error::invalid("the tree and the row give the row's instance different values")),
    };
    Ok((exit, message + remark))
}

/// The one row with its instance, if they agree with the statement. The row itself is checked like any other.
fn witness(folder: &Folder, certificate: &Certificate) -> Result<(Row, Instance)> {
    let row =
        folder.rows()?.exactly_one().map_err(|_| Error::invalid("a certificate needs one row, its witness"))??;
    let (class, ratio) = (&certificate.class, row.ratio_lower.as_ref());
    require!(row.problem.base() == Problem::Makespan, "a certificate says nothing of {}", row.problem);
    let instance = folder.instance(&row)?.filter(|instance| is_member(class, instance));
    let outside = || Error::invalid(format!("the instance of the row is no member of \"{class}\""));
    let instance = instance.ok_or_else(outside)?;
    require!(row.algorithm == certificate.heuristic, "the row and {STATEMENT} name different heuristics");
    let is_within = row.status == RowStatus::Valid && ratio <= Some(&certificate.ratio.clone().into());
    require!(is_within, "the row does worse than {STATEMENT} allows");
    let is_violated = row.claim == Some(Claim::Violated);
    require!(
        is_violated || ratio == Some(&certificate.ratio.clone().into()),
        "the row does not have the ratio that {STATEMENT} states"
    );
    let is_settled = is_violated != row.claimed.as_ref().is_some_and(|own| certificate.claims.contains(own));
    require!(is_settled || row.claimed.is_none(), "{STATEMENT} and the row do not settle the claim alike");
    Ok((row, instance))
}
