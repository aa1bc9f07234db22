//! Holds `audit.json`, and the copies under `worst/` and `smallest/`, to the rows and the certificate.

use crate::audit::Subject;
use crate::audit::class::findings_for_class;
use crate::audit::statement::{FORMAT, covered_basis};
use crate::audit::trial::Trouble;
use crate::grade::Claim;
use crate::record::{Finding, Folder, Row, RowStatus};
use checker::error::{Error, Result};
use checker::require;
use formats::certificate::{Certificate, STATEMENT};
use formats::{Instance, Solution, read_text};
use itertools::Itertools;
use serde_json::{Value, json};
use std::path::Path;

pub const SUMMARY: &str = "audit.json";
/// The files of a row that are copied under `worst/` and `smallest/`.
pub const COPIES: [&str; 3] = ["instance", "solution", "optimum"];

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_default()
}

/// What the audit printed as JSON, or null if the folder has no such file.
pub fn summary(folder: &Folder) -> Value {
    summary_in(folder.path())
}

pub fn summary_in(folder: &Path) -> Value {
    parsed(&read_text(&folder.join(SUMMARY)).unwrap_or_default())
}

fn shown(value: &Option<impl ToString>) -> Value {
    json!(value.as_ref().map(ToString::to_string))
}

/// Requires that the summary's `worst` or `smallest`, which is its `label`, is this row.
fn require_row(folder: &Folder, summary: &Value, label: &str, row: &Row) -> Result<()> {
    let (files, stated) = (&row.files, &summary[label]);
    let expected = [
        ("ratio", shown(&row.ratio_lower)),
        ("ratio_upper", shown(&row.ratio_upper)),
        ("value", shown(&row.value)),
        ("status", json!(row.status.name())),
        ("instance", folder.load(files.instance.as_deref(), |text| Ok(parsed(text)))?.unwrap_or_default()),
    ];
    for (field, value) in expected {
        require!(stated[field] == value, "{SUMMARY} and the row differ in {label}/{field}");
    }
    if let (RowStatus::Valid, Some(instance)) = (row.status, folder.instance(row)?) {
        let written = Solution::from_json(&stated["solution"].to_string(), &instance).ok();
        let [written, stored] = [written, folder.solution(row, &instance)?].map(|own| Some(own?.to_json(&instance)));
        require!(written == stored, "{SUMMARY} and the row differ in {label}/solution");
    }
    for (copy, name) in COPIES.iter().zip([&files.instance, &files.solution, &files.optimum]) {
        let Ok(bytes) = std::fs::read(folder.path().join(format!("{label}/{copy}.json"))) else { continue };
        let is_same =
            name.as_ref().is_some_and(|name| std::fs::read(folder.path().join(name)).is_ok_and(|own| own == bytes));
        require!(is_same, "{label}/{copy}.json is not that of the row");
    }
    Ok(())
}

fn require_subject(summary: &Value, row: &Row) -> Result<()> {
    let algorithm = json!(row.command.as_ref().unwrap_or(&row.algorithm));
    for (field, value) in
        [("claimed", shown(&row.claimed)), ("problem", json!(row.problem.name())), ("algorithm", algorithm)]
    {
        require!(summary[field] == value, "{SUMMARY} and the row differ in {field}");
    }
    Ok(())
}

/// Requires that the worst row shows the verdict, and that no row speaks against it. Returns what a reader must add.
pub fn require_evidence(folder: &Folder, summary: &Value) -> Result<Option<&'static str>> {
    let (format, verdict) = (summary["format"].as_str(), summary["claim"].as_str());
    require!(format.is_none_or(|own| own == FORMAT), "this release reads an {SUMMARY} of the format {FORMAT}");
    let rows: Vec<Row> = folder.rows()?.try_collect()?;
    rows.iter().try_for_each(|row| require_subject(summary, row))?;
    let trouble_of = |label: &str| {
        let namesakes = rows.iter().filter(|row| summary[label]["name"] == row.instance);
        let checked = namesakes.map(|row| require_row(folder, summary, label, row).map(|()| Trouble::of(row)));
        let missing = || Err(Error::invalid(format!("no row is the {label} instance of {SUMMARY}")));
        checked.find_or_first(Result::is_ok).unwrap_or_else(missing)
    };
    let worst = if rows.is_empty() && summary["worst"].is_null() { Trouble::None } else { trouble_of("worst")? };
    if !summary["smallest"].is_null() {
        require!(trouble_of("smallest")? == Trouble::Violation, "the smallest instance of {SUMMARY} violates nothing");
    }
    // Audits without a format had no verdict "failed", and ranked a failure above a violation.
    if (format, verdict, worst) == (None, Some("violated"), Trouble::Failure) {
        return Ok(Some(
            "The verdict is recorded as violated, but the heuristic only failed there, which refutes nothing.",
        ));
    }
    let is_kept = |row: &Row| row.claim == Some(Claim::Holds) || row.claimed.is_none() && row.claim.is_none();
    let follows = match worst {
        Trouble::Violation => verdict == Some("violated"),
        Trouble::Failure => verdict == Some("failed"),
        Trouble::None if verdict == Some("holds") => !rows.is_empty() && (format.is_none() || rows.iter().all(is_kept)),
        Trouble::None => matches!(verdict, Some("open") | None),
    };
    require!(follows, "the worst instance does not show the verdict of {SUMMARY}, which is {}", summary["claim"]);
    require!(rows.iter().all(|row| Trouble::of(row) <= worst), "a row is worse than the worst instance of {SUMMARY}");
    Ok(None)
}

pub fn require_agreement(folder: &Folder, certificate: &Certificate, row: &Row, instance: &Instance) -> Result<()> {
    let summary = summary(folder);
    let restated = Certificate::from_json(&summary["certificate"].to_string());
    require!(restated.is_ok_and(|own| own == *certificate), "{SUMMARY} and {STATEMENT} differ");
    let basis = covered_basis(certificate, summary["cells"].as_u64().unwrap_or(0));
    require!(summary["basis"].as_str().is_some_and(|own| own.starts_with(&basis)), "{SUMMARY} gives another basis");
    let missing = || Error::invalid("the row lacks its solution or its optimum");
    let (solution, optimum) =
        folder.solution(row, instance)?.zip(folder.optimum(row, instance)?).ok_or_else(missing)?;
    let carried =
        findings_for_class(&Subject::of(row), instance, &solution, &optimum, &certificate.bounds().collect_vec())?;
    let claim = match row.claim {
        claim if row.claimed.is_some() || claim == Some(Claim::Violated) => claim,
        _ => carried.iter().map(|finding| finding.claim).max(),
    };
    for (field, value) in [("claim", json!(claim.map(Claim::name))), ("scope", json!("all"))] {
        require!(summary[field] == value, "{SUMMARY} and the row differ in {field}");
    }
    require_subject(&summary, row)?;
    require_row(folder, &summary, "worst", row)?;
    require_guarantees(&summary["guarantees"], &carried, row)
}

/// A guarantee is said to hold only as the certificate shows, and to be violated only as the row does.
fn require_guarantees(stated: &Value, carried: &[Finding], row: &Row) -> Result<()> {
    let stated: Vec<Finding> = serde_json::from_value(stated.clone())
        .map_err(|error| Error::invalid(format!("the guarantees of {SUMMARY} cannot be read: {error}")))?;
    for one in stated {
        let is_same = |own: &Finding| {
            (&own.source, &own.measured, &own.allowed, own.claim)
                == (&one.source, &one.measured, &one.allowed, one.claim)
        };
        let is_shown = |own: &Finding| own.source == one.source && own.claim == Claim::Violated;
        let follows =
            carried.iter().any(is_same) || (one.claim == Claim::Violated && row.guarantees.iter().any(is_shown));
        require!(follows, "the verdict of {SUMMARY} on {} does not follow", one.source);
    }
    Ok(())
}
