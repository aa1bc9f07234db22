//! The page of a batch or an audit: how each algorithm did, and the worst instances.
//!
//! The rows are shown as the folder records them. Only the instances that are drawn are checked again.

mod cases;
mod class;
mod curves;
mod optima;
mod paper;
mod ratios;
mod runs;
mod spread;
mod summary;

pub use paper::Grouping;

use super::page::Page;
use super::table::{Cell, Table};
use super::text::{counted, range};
use crate::grade::Claim;
use crate::record::{Folder, Row, RowEvidence, RowStatus, without_paths};
use crate::solve::Settings;
use checker::error::{Error, Result, shorten};
use checker::number::{Extended, parse_number, whole};
use itertools::Itertools;
use runs::{Group, is_violated, ratio};
use std::cmp::Reverse;
use std::collections::HashSet;

/// The most rows in the table.
const ROWS: usize = 20_000;
/// The most algorithms in the figures.
const DRAWN: usize = 20;

/// The page for a folder. `asked` are rows to draw besides the worst, counted from 1.
pub fn page(folder: &Folder, asked: &[usize], grouping: Option<&Grouping>, settings: &Settings) -> Result<Page> {
    let name = without_paths(&folder.path().display().to_string());
    let rows: Vec<Row> = folder.rows()?.collect::<Result<_>>()?;
    if let Some(number) = asked.iter().find(|number| !(1..=rows.len()).contains(number)) {
        return Err(
            Error::input(format!("has {}, so there is no row {number}", counted(rows.len(), "row"))).in_file(name)
        );
    }
    let is_mixed = !rows.iter().map(|row| row.problem).all_equal();
    let groups = Group::by(rows.iter(), |row| match is_mixed {
        true => format!("{} ({})", row.setting(), row.problem),
        false => row.setting(),
    });
    let problems = rows.iter().map(|row| row.problem).unique().join(", ");
    let title = if rows.is_empty() { name.clone() } else { format!("{problems} in {name}") };
    if let ([row], true) = (&rows[..], class::is_whole(folder)) {
        return of_class(&title, folder, row, &groups, settings);
    }
    let subtitle = format!(
        "{} of {} on {}, as the folder records them. Only the instances drawn below were checked again for this page.",
        counted(rows.len(), "run"),
        counted(rows.iter().map(|row| &row.algorithm).unique().count(), "algorithm"),
        counted(rows.iter().map(|row| &row.instance).unique().count(), "instance"),
    );
    let mut page = Page::new(&title, &subtitle);
    summary::verdicts(&mut page, &groups);
    summary::describe(&mut page, &groups);
    paper::describe(&mut page, &rows, &groups, grouping).map_err(|error| error.in_file(name))?;
    curves::by_parameters(&mut page, &rows);
    optima::describe(&mut page, folder);
    figures(&mut page, &groups);
    let badness = |&k: &usize| Reverse((is_violated(&rows[k]), ratio(&rows[k]), rows[k].status == RowStatus::Invalid));
    let order = (0..rows.len()).sorted_by_key(badness).collect_vec();
    let chosen = cases::choose(&rows, &order, asked);
    table(&mut page, &rows, &order, &chosen);
    cases::describe(&mut page, folder, &rows, &chosen, settings)?;
    if let Some(latex) = page.tables.iter().find(|table| table.name == "summary").map(Table::latex) {
        page.heading("The summary in LaTeX");
        page.listing(&latex);
    }
    Ok(page)
}

/// The page for an audit of a whole class, whose one row is the worst.
fn of_class(title: &str, folder: &Folder, row: &Row, groups: &[Group], settings: &Settings) -> Result<Page> {
    let mut page = Page::new(title, &format!("An audit of {} on a whole class of instances.", row.algorithm));
    class::describe(&mut page, folder, &settings.replay_limit())?;
    cases::witness(&mut page, folder, row, settings)?;
    page.heading("The run on that instance");
    summary::describe(&mut page, groups);
    Ok(page)
}

fn figures(page: &mut Page, groups: &[Group]) {
    let drawn = groups.iter().filter(|group| group.ratios().next().is_some()).collect_vec();
    if drawn.is_empty() {
        return;
    }
    page.heading("Ratios to the optimum");
    if drawn.len() > DRAWN {
        page.paragraph(&format!("The figures show the first {DRAWN} of {} algorithms.", drawn.len()));
    }
    spread::describe(page, &drawn[..drawn.len().min(DRAWN)]);
    curves::describe(page, &drawn[..drawn.len().min(DRAWN)]);
}

fn table(page: &mut Page, rows: &[Row], order: &[usize], chosen: &[usize]) {
    page.heading("Every run, the worst first");
    let cut = if rows.len() > ROWS { format!(" These are {ROWS} of {} rows.", rows.len()) } else { String::new() };
    page.paragraph(&format!(
        "A header sorts the table. A link leads to the instance's figures; --row N draws any other.{cut}"
    ));
    let parameters =
        rows.iter().flat_map(|row| row.parameters.keys()).map(String::as_str).unique().sorted().collect_vec();
    // A column without text is left out, so evidence shows only where some of it is not certified.
    let is_mixed = rows.iter().filter_map(|row| row.evidence).any(|evidence| evidence != RowEvidence::Certified);
    let cells = |&k: &usize| {
        let row = &rows[k];
        let optimum =
            row.lower.clone().map(|lower| [lower.into(), row.upper.clone().map_or(Extended::Infinite, Into::into)]);
        let difference = row.difference_lower.clone().zip(row.difference_upper.clone());
        let ranged = |ends: [Extended; 2]| Cell::text(range(&ends)).sorted_as(ends[0].clone());
        let why = row.error.as_ref().map_or(String::new(), |error| format!(": {}", shorten(error)));
        let claim = match row.claim {
            Some(Claim::Holds | Claim::Open) if is_violated(row) => "guarantee violated",
            claim => claim.map_or("", Claim::name),
        };
        let parameter = |name: &&str| {
            let text = row.parameters.get(*name).map_or("", String::as_str);
            parse_number(text).map_or(Cell::text(text), |number| Cell::text(text).sorted_as(number))
        };
        let run = [
            Cell::count(k + 1),
            Cell::text(&row.instance).leading_to(chosen.contains(&k).then(|| cases::anchor(k))),
            Cell::count(row.size),
            Cell::text(&row.algorithm),
        ];
        let result = [
            row.seed.map(|seed| Cell::text(seed.to_string()).sorted_as(whole(seed))).unwrap_or_default(),
            Cell::text(format!("{}{why}", row.status.name())).alarming(row.status != RowStatus::Valid),
            row.value.clone().map(Cell::number).unwrap_or_default(),
            Cell::text(if row.record { "new record" } else { "" }),
            optimum.map(ranged).unwrap_or_default(),
            Cell::text(row.evidence.filter(|_| is_mixed).map_or("", RowEvidence::name)),
            ratio(row).map(|ends| ranged(ends.map(Clone::clone))).unwrap_or_default(),
            difference.map(|ends| ranged(ends.into())).unwrap_or_default(),
            Cell::text(claim).alarming(is_violated(row)),
            Cell::seconds(row.seconds),
        ];
        run.into_iter().chain(parameters.iter().map(parameter)).chain(result).collect_vec()
    };
    let failures = order.iter().filter(|&&k| rows[k].status != RowStatus::Valid);
    let kept: HashSet<_> = chosen.iter().chain(failures.take(ROWS / 2)).chain(order).unique().take(ROWS).collect();
    let result =
        ["seed", "status", "value", "record", "optimum", "evidence", "ratio", "difference", "claim", "seconds"];
    let header = [&["row", "instance", "size", "algorithm"], &parameters[..], &result].concat();
    page.table(&header, &order.iter().filter(|k| kept.contains(k)).map(cells).collect_vec());
}
