//! Writes `results.jsonl` and `results.csv`, each whole or not at all.

use super::folder::{ROWS, TABLE, UPDATING};
use super::store::Staged;
use super::{Row, Store};
use checker::error::Result;
use checker::number::Extended;
use formats::decimal::decimal;
use itertools::Itertools;
use std::io::Write;

/// The name of a column, and its cell in a row.
type Column = (&'static str, fn(&Row) -> String);

pub const COLUMNS: [Column; 25] = [
    ("instance", |row| as_text(&row.instance)),
    ("algorithm", |row| as_text(&row.algorithm)),
    ("status", |row| row.status.name().into()),
    ("value", |row| shown(&row.value)),
    ("lower", |row| shown(&row.lower)),
    ("upper", |row| shown(&row.upper)),
    ("ratio_lower", |row| shown(&row.ratio_lower)),
    ("ratio_upper", |row| shown(&row.ratio_upper)),
    ("seconds", |row| format!("{:.6}", row.seconds)),
    ("size", |row| row.size.to_string()),
    ("problem", |row| row.problem.to_string()),
    ("ratio_decimal", |row| shown(&row.ratio_lower.as_ref().and_then(Extended::finite).map(|ratio| decimal(ratio, 6)))),
    ("evidence", |row| shown(&row.evidence.map(|evidence| evidence.name()))),
    ("claimed", |row| shown(&row.claimed)),
    ("claim", |row| shown(&row.claim.map(|claim| claim.name()))),
    ("guarantees", |row| row.guarantees.iter().map(|own| format!("{} {}", own.source, own.claim.name())).join("; ")),
    ("error", |row| as_text(&shown(&row.error))),
    ("seed", |row| shown(&row.seed)),
    ("record", |row| if row.record { "yes" } else { "" }.into()),
    ("cpu_seconds", |row| shown(&row.cpu_seconds.map(|seconds| format!("{seconds:.6}")))),
    ("peak_bytes", |row| shown(&row.peak_bytes)),
    ("host", |row| as_text(&shown(&row.host))),
    ("difference_lower", |row| shown(&row.difference_lower)),
    ("difference_upper", |row| shown(&row.difference_upper)),
    ("answer", |row| shown(&row.answer.map(|answer| if answer { "yes" } else { "no" }))),
];

/// The cell in a parameter's column. A negative number is no formula.
pub fn parameter_cell(value: &str) -> String {
    if value.parse::<f64>().is_ok_and(f64::is_finite) { value.into() } else { as_text(value) }
}

fn shown(value: &Option<impl ToString>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}

/// A user's text, with an apostrophe before it if a spreadsheet would take it for a formula.
pub fn as_text(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}

/// Both files while they are being written.
pub struct Results<'a> {
    store: &'a Store,
    /// The columns after the fixed ones.
    parameters: Vec<&'a str>,
    lines: Staged,
    table: csv::Writer<Staged>,
}

impl<'a> Results<'a> {
    pub fn new(store: &'a Store) -> Result<Self> {
        Self::with_parameters(store, Vec::new())
    }

    pub fn with_parameters(store: &'a Store, parameters: Vec<&'a str>) -> Result<Self> {
        let mut table = csv::Writer::from_writer(store.stage()?);
        let names = COLUMNS.iter().map(|column| column.0).chain(parameters.iter().copied());
        store.attempt(table.write_record(names).map_err(Into::into))?;
        Ok(Self { store, parameters, lines: store.stage()?, table })
    }

    pub fn add(&mut self, row: &Row) -> Result<()> {
        self.store.attempt(writeln!(self.lines, "{}", row.to_json()))?;
        let value = |name: &&str| row.parameters.get(*name).map(|value| parameter_cell(value)).unwrap_or_default();
        let cells = COLUMNS.iter().map(|(_, cell)| cell(row)).chain(self.parameters.iter().map(value));
        self.store.attempt(self.table.write_record(cells).map_err(Into::into))
    }

    /// Replaces both files, and marks the folder as one of the command `kind` whose complete run has `jobs` rows.
    pub fn publish(mut self, kind: &str, jobs: u64) -> Result<()> {
        // A full disk is met here, before anything is replaced.
        self.store.attempt(self.lines.flush().and_then(|()| self.table.flush()))?;
        let table = self.store.attempt(self.table.into_inner().map_err(|error| error.into_error()))?;
        self.store.put(UPDATING.into(), "")?;
        self.store.publish(self.lines, ROWS)?;
        self.store.publish(table, TABLE)?;
        self.store.mark(kind, Some(jobs))?;
        self.store.remove(UPDATING)
    }
}
