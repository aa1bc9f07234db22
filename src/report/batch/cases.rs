//! Draws the worst rows of a folder from their files, which are checked again on the way.

use super::runs::{is_cited, ratio};
use crate::grade::Verdict;
use crate::record::{Folder, Row, RowStatus, without_paths};
use crate::report::page::Page;
use crate::report::single::{self, Comparison, Source};
use crate::report::text::range;
use crate::solve::Settings;
use checker::error::{ErrorKind, Result};
use itertools::Itertools;

/// How many rows are drawn for being the worst of all, the worst of their algorithm, or invalid.
const WORST: usize = 5;
const ALGORITHMS: usize = 12;
const INVALID: usize = 3;

/// The positions of the rows to draw. `order` has the worst first.
pub fn choose(rows: &[Row], order: &[usize], asked: &[usize]) -> Vec<usize> {
    let kept = |status| {
        let is_kept =
            move |row: &Row| row.status == status && row.files.instance.is_some() && row.files.solution.is_some();
        order.iter().copied().filter(move |&k| is_kept(&rows[k]))
    };
    let of_each = kept(RowStatus::Valid).unique_by(|&k| rows[k].setting()).take(ALGORITHMS);
    let worst = kept(RowStatus::Valid).take(WORST).chain(of_each).chain(kept(RowStatus::Invalid).take(INVALID));
    asked.iter().map(|number| number - 1).chain(worst).unique().collect()
}

pub fn anchor(k: usize) -> String {
    format!("row-{}", k + 1)
}

pub fn describe(page: &mut Page, folder: &Folder, rows: &[Row], chosen: &[usize], settings: &Settings) -> Result<()> {
    if !chosen.is_empty() {
        page.heading("The worst instances");
    }
    for &k in chosen {
        let row = &rows[k];
        let result =
            ratio(row).map_or(row.status.name().into(), |ends| format!("ratio {}", range(&ends.map(Clone::clone))));
        let (faults, mut drawn) = (page.faults.len(), Ok(()));
        page.prefix = anchor(k);
        let basis = if is_cited(row) { " by cited bounds" } else { "" };
        let summary = format!("Row {}: {} on {}, {result}{basis}", k + 1, row.title(), row.instance);
        page.folded(&anchor(k), &summary, |page| drawn = checked_case(page, folder, row, k, settings));
        drawn?;
        if page.faults.len() > faults {
            page.verdict(&format!("Row {} fails its check.", k + 1), true);
        }
    }
    Ok(())
}

/// Draws the one row of a class in the open.
pub fn witness(page: &mut Page, folder: &Folder, row: &Row, settings: &Settings) -> Result<()> {
    page.heading("The worst instance");
    page.prefix = anchor(0);
    checked_case(page, folder, row, 0, settings)
}

/// Files that cannot be read are a fault on the page, and no error.
fn checked_case(page: &mut Page, folder: &Folder, row: &Row, k: usize, settings: &Settings) -> Result<()> {
    match case(page, folder, row, settings) {
        Err(error) if error.kind() == ErrorKind::Internal => return Err(error),
        Err(error) => {
            page.fault(format!("The files of row {} cannot be read: {}", k + 1, without_paths(&error.to_string())))
        }
        Ok(()) => {}
    }
    Ok(())
}

fn case(page: &mut Page, folder: &Folder, row: &Row, settings: &Settings) -> Result<()> {
    row.error.iter().for_each(|error| page.paragraph(&format!("The folder records: {error}")));
    if is_cited(row) {
        page.paragraph("The row uses a published bound. What follows uses only bounds that are checked here.");
    }
    let Some(instance) = folder.instance(row)? else { return Ok(()) };
    let solution = folder.solution(row, &instance).transpose().map(|read| Source::of_solution(&row.algorithm, read));
    // The output of a failed job need not be readable.
    let solution = solution.filter(|source| source.is_ok() || row.status == RowStatus::Valid);
    let has_solution = solution.is_some();
    let name = row.files.optimum.as_deref().unwrap_or_default();
    let optimum = folder.optimum(row, &instance).transpose().map(|read| Source::of_result(name, read));
    let sources: Vec<_> = solution.into_iter().chain(optimum).collect::<Result<_>>()?;
    let comparison = Comparison::new(&instance, Some(row.problem), &sources, settings)?;
    if comparison.first_verdict().filter(|_| has_solution).is_some_and(|verdict| contradicts(verdict, row)) {
        page.fault(format!("The row of {} on {} disagrees with its files.", row.title(), row.instance));
    }
    single::describe(page, &comparison);
    Ok(())
}

/// Whether grading the files again rules out what the row records.
fn contradicts(verdict: &Verdict, row: &Row) -> bool {
    match verdict {
        Verdict::Invalid(_) => row.status == RowStatus::Valid,
        Verdict::Undecided(_) => false,
        Verdict::Valid(grade) => {
            let apart =
                grade.ratio.as_ref().zip(ratio(row)).is_some_and(|(now, then)| now[0] > *then[1] || now[1] < *then[0]);
            let other_value = grade.value.as_ref().zip(row.value.as_ref()).is_some_and(|(now, then)| now != then);
            apart || other_value || row.status == RowStatus::Invalid
        }
    }
}
