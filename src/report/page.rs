//! One HTML page that holds its style, script and figures. The script is a constant, so no user's text is ever code.

use super::draw::Canvas;
use super::table::{self, Cell, Table};
use super::text::{Markup, slug};
use std::collections::HashSet;

/// The most cells of one table for a paper that the page shows. Its files have them all.
const CELLS: usize = 60_000;

/// A stand-alone SVG image.
pub struct Figure {
    /// A file name without its suffix, unique within the page.
    pub name: String,
    /// The image.
    pub svg: String,
}

/// One self-contained HTML page, with its figures and tables.
#[derive(Default)]
pub struct Page {
    title: String,
    body: String,
    names: HashSet<String>,
    /// Starts the name of each figure from here on.
    pub(super) prefix: String,
    /// Each figure as a file of its own.
    pub figures: Vec<Figure>,
    /// The tables of a batch or an audit that are meant for a paper.
    pub tables: Vec<Table>,
    /// What was found invalid or was rejected.
    pub faults: Vec<String>,
}

impl Page {
    pub(super) fn new(title: &str, subtitle: &str) -> Self {
        let body = format!("<h1>{}</h1>\n<p class=subtitle>{}</p>\n", Markup(title), Markup(subtitle));
        Self { title: title.into(), body, ..Self::default() }
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.body += &format!("<h2>{}</h2>\n", Markup(text));
    }

    pub(super) fn paragraph(&mut self, text: &str) {
        self.body += &format!("<p>{}</p>\n", Markup(text));
    }

    /// The statement that a reader should see first.
    pub(super) fn verdict(&mut self, text: &str, is_alarm: bool) {
        self.body += &format!("<p class=\"verdict{}\">{}</p>\n", if is_alarm { " alarm" } else { "" }, Markup(text));
    }

    /// Shows a failure, and records it for the exit code.
    pub(super) fn fault(&mut self, text: String) {
        self.verdict(&text, true);
        self.faults.push(text);
    }

    /// Text to copy.
    pub(super) fn listing(&mut self, text: &str) {
        let lines: Vec<_> = text.lines().map(|line| Markup(line).to_string()).collect();
        self.body += &format!("<pre>{}</pre>\n", lines.join("\n"));
    }

    pub(super) fn table(&mut self, header: &[impl AsRef<str>], rows: &[Vec<Cell>]) {
        if !rows.is_empty() {
            self.body += &table::html(header, rows);
        }
    }

    /// Shows a table under a heading and keeps it for the files, unless it has no rows.
    pub(super) fn paper_table(&mut self, heading: &str, table: Table) {
        let Some(first) = table.cells.first() else { return };
        let shown = &table.cells[..table.cells.len().min((CELLS / first.len()).max(1))];
        self.heading(heading);
        self.paragraph(&table.note);
        if shown.len() < table.cells.len() {
            let (shown, all) = (shown.len(), table.cells.len());
            self.paragraph(&format!("These are the first {shown} of {all} rows; --tables writes them all."));
        }
        self.body += &table::spanned_html(&table.spans, shown);
        self.tables.push(table);
    }

    /// A part that stays folded until it is opened or a link leads to `anchor`.
    pub(super) fn folded(&mut self, anchor: &str, summary: &str, fill: impl FnOnce(&mut Self)) {
        self.body += &format!("<details id=\"{}\"><summary>{}</summary>\n", Markup(anchor), Markup(summary));
        fill(self);
        self.body += "</details>\n";
    }

    pub(super) fn figure(&mut self, name: &str, caption: &str, canvas: &Canvas) {
        let stem = slug(&format!("{} {name}", self.prefix));
        let mut name = stem.clone();
        for k in 2.. {
            if self.names.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{k}");
        }
        let svg = canvas.finish(caption);
        self.body += &format!(
            "<figure data-name=\"{name}\">{svg}<figcaption><span>{}</span></figcaption></figure>\n",
            Markup(caption)
        );
        self.figures.push(Figure { name, svg });
    }

    /// The whole document. Its policy forbids the browser to fetch anything.
    pub fn html(&self) -> String {
        format!(
            "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
             <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=Content-Security-Policy \
             content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{}</title>\n<style>\n{}</style>\n<main>\n{}<footer>certiopt {}</footer>\n</main>\n\
             <script>\n{}</script>\n</html>",
            Markup(&self.title),
            include_str!("page.css"),
            self.body,
            env!("CARGO_PKG_VERSION"),
            include_str!("page.js"),
        )
    }
}
