//! Tables: sortable on a page, and as files for a paper or a spreadsheet.

mod cell;
mod html;
mod latex;
mod markdown;
mod tex_text;

pub use cell::{Cell, Datum};
pub use html::{plain as html, spanned as spanned_html};

use crate::record::as_text;
use itertools::Itertools;
use serde_json::json;

/// Neighbouring columns under one heading, which may be empty.
pub struct Span {
    pub heading: String,
    pub titles: Vec<String>,
}

impl Span {
    pub fn new(heading: &str, titles: &[impl AsRef<str>]) -> Self {
        Self { heading: heading.into(), titles: titles.iter().map(|title| title.as_ref().into()).collect() }
    }
}

/// One table in two layouts with the same rows: rounded and marked for a reader, and exact for a program.
#[derive(Default)]
pub struct Table {
    /// A file name without its suffix.
    pub name: &'static str,
    /// What a reader must know to understand the cells.
    pub note: String,
    /// The first span says what a row is about, and is repeated where the table is cut.
    pub(super) spans: Vec<Span>,
    pub(super) cells: Vec<Vec<Cell>>,
    /// Whether rows with the same first cell belong together.
    pub(super) is_grouped: bool,
    pub(super) fields: Vec<String>,
    pub(super) data: Vec<Vec<Datum>>,
}

impl Table {
    pub(super) fn push(&mut self, cells: Vec<Cell>, data: Vec<Datum>) {
        self.cells.push(cells);
        self.data.push(data);
    }

    /// The text in each format, with the suffix of its file.
    pub fn formats(&self) -> [(&'static str, String); 4] {
        [("html", self.html()), ("csv", self.csv()), ("md", markdown::write(self)), ("tex", self.latex())]
    }

    pub(super) fn latex(&self) -> String {
        latex::write(self)
    }

    fn html(&self) -> String {
        html::fragment(&self.spans, &self.cells, &self.note)
    }

    fn csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = self.fields.iter().map(|field| as_text(field)).collect_vec();
        for record in [header].into_iter().chain(self.data.iter().map(|row| row.iter().map(Datum::csv).collect())) {
            writer.write_record(record).expect("every row has a datum for each field");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).trim_end_matches('\n').into()
    }

    /// Every format, and the exact data for a data frame.
    pub fn to_json(&self) -> String {
        let [html, csv, markdown, latex] = self.formats().map(|(_, text)| text);
        let data = self.data.iter().map(|row| row.iter().map(Datum::json).collect_vec()).collect_vec();
        json!({"html": html, "csv": csv, "markdown": markdown, "latex": latex, "note": self.note,
            "columns": self.fields, "data": data})
        .to_string()
    }
}

/// Whether a column is aligned to the right.
fn is_numeric(rows: &[Vec<Cell>], column: usize) -> bool {
    rows.iter().any(|row| row[column].key.is_some())
}
