//! A line per algorithm.

use super::ratios::{self, PLACES};
use super::runs::{Group, is_cited, is_violated};
use crate::grade::Claim;
use crate::record::RowStatus;
use crate::report::page::Page;
use crate::report::table::{Cell, Datum, Span, Table};
use crate::report::text::counted;
use checker::number::{Extended, Rational, whole};
use formats::decimal::Towards;
use itertools::Itertools;

const HEADER: [&str; 10] = [
    "algorithm",
    "runs",
    "failed",
    "optimal",
    "open",
    "cited",
    "median ratio",
    "mean ratio",
    "worst ratio",
    "violations",
];

const OPEN: &str = "In an open run the optimum is only bounded. It counts with the least ratio that it can have.";
const CITED: &str = "A cited run is measured against a published bound that was not checked here. It counts in the \
                     ratios, and never as optimal.";

struct Line<'a> {
    name: &'a str,
    /// Runs, failed runs, those proved optimal, those whose ratio is only bounded, and if the folder has any, those that
    /// use a published bound.
    counts: Vec<usize>,
    /// The median, mean and worst of the ratios' lower bounds.
    ratios: Option<[Extended; 3]>,
    /// `None` if nothing was claimed.
    violations: Option<usize>,
}

impl<'a> Line<'a> {
    fn of(group: &'a Group, has_cited: bool) -> Self {
        let one = Extended::from(whole(1));
        let failed = group.rows.iter().filter(|row| row.status != RowStatus::Valid).count();
        let optimal = group.ratios().filter(|(row, [_, most])| **most == one && !is_cited(row)).count();
        let open = group.ratios().filter(|(_, [least, most])| least != most).count();
        let least = group.ratios().map(|(_, [least, _])| least).sorted().collect_vec();
        let (n, mean) = (least.len(), |own: &[&Extended]| ratios::mean(own.iter().copied(), Towards::Down));
        let ratios = least.last().map(|&worst| [mean(&least[(n - 1) / 2..=n / 2]), mean(&least), worst.clone()]);
        let is_claimed = group.rows.iter().any(|row| row.claim.is_some());
        let violations = is_claimed.then(|| group.rows.iter().filter(|row| is_violated(row)).count());
        let cited = has_cited.then(|| group.rows.iter().filter(|row| is_cited(row)).count());
        let counts = [group.rows.len(), failed, optimal, open].into_iter().chain(cited).collect();
        Self { name: &group.name, counts, ratios, violations }
    }

    fn is_open(&self) -> bool {
        self.counts[3] > 0
    }

    /// A ratio's digits. While runs are open it is a lower bound, and is rounded down.
    fn digits(&self, ratio: &Rational) -> String {
        if self.is_open() { Towards::Down } else { Towards::Nearest }.fixed(ratio, PLACES)
    }

    fn cells(&self) -> Vec<Cell> {
        let ratio = |x: Extended| match x.finite() {
            Some(finite) => {
                Cell::text(format!("{}{}", if self.is_open() { "≥ " } else { "" }, self.digits(finite))).sorted_as(x)
            }
            None => Cell::number(x),
        };
        let counts = self.counts.iter().enumerate().map(|(k, &count)| Cell::count(count).alarming(k == 1 && count > 0));
        let ratios = self.ratios.clone().map_or_else(Default::default, |ratios| ratios.map(ratio));
        let violations = self.violations.map(|count| Cell::count(count).alarming(count > 0));
        [Cell::text(self.name)]
            .into_iter()
            .chain(counts)
            .chain(ratios)
            .chain([violations.unwrap_or_default()])
            .collect()
    }

    fn data(&self) -> Vec<Datum> {
        let ratio = |x: Extended| Datum::Decimal(x.finite().map_or("inf".into(), |x| self.digits(x)));
        let ratios = self.ratios.clone().map_or_else(Default::default, |ratios| ratios.map(ratio));
        let counts = self.counts.iter().copied().map(Datum::Count);
        let violations = self.violations.map(Datum::Count).unwrap_or_default();
        [Datum::text(self.name)].into_iter().chain(counts).chain(ratios).chain([violations]).collect()
    }
}

/// Says what became of the claims, and announces records.
pub fn verdicts(page: &mut Page, groups: &[Group]) {
    let rows = || groups.iter().flat_map(|group| &group.rows);
    let with = |claim| rows().filter(|row| row.claim == Some(claim)).count();
    let [holds, open] = [Claim::Holds, Claim::Open].map(with);
    let violated = rows().filter(|row| is_violated(row)).count();
    if violated > 0 {
        page.verdict(&format!("A claim or a guarantee is violated in {}.", counted(violated, "run")), true);
    } else if holds + open > 0 {
        let open = if open > 0 { format!(", and stay open in {open}") } else { String::new() };
        let holds = counted(holds, "run");
        page.verdict(
            &format!("The claims hold in {holds}{open}. These rows say nothing about other instances."),
            false,
        );
    }
    let records = rows().filter(|row| row.record).map(|row| &row.instance).unique().count();
    if records > 0 {
        page.verdict(&format!("A solution beats the best cited value on {}.", counted(records, "instance")), false);
    }
}

/// Adds the summary, and keeps it as a table.
pub fn describe(page: &mut Page, groups: &[Group]) {
    let has_cited = groups.iter().flat_map(|group| &group.rows).any(|row| is_cited(row));
    let header = HEADER.into_iter().filter(|title| has_cited || *title != "cited").collect_vec();
    let lines = groups.iter().map(|group| Line::of(group, has_cited)).collect_vec();
    let notes = [(OPEN, lines.iter().any(Line::is_open)), (CITED, has_cited)];
    let notes = notes.into_iter().filter(|note| note.1).map(|note| note.0).collect_vec();
    let table = Table {
        name: "summary",
        note: ["The ratios to the optimum over all valid runs."].iter().chain(&notes).join(" "),
        spans: vec![Span::new("", &header[..1]), Span::new("", &header[1..])],
        cells: lines.iter().map(Line::cells).collect(),
        is_grouped: false,
        fields: header.iter().map(|title| title.replace(' ', "_")).collect(),
        data: lines.iter().map(Line::data).collect(),
    };
    page.table(&header, &table.cells);
    notes.into_iter().for_each(|note| page.paragraph(note));
    page.tables.push(table);
}
