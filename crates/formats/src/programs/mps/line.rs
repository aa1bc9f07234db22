//! The lines of an MPS file: which of them open a section, and the fields of the others.

use crate::programs::draft::unsupported;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Name,
    Sense,
    Objective,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    End,
    /// Priorities for branching, which some files have after their end.
    Priorities,
}

const SECTIONS: [(&str, Section); 12] = [
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::Objective),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::Sides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("ENDATA", Section::End),
    ("IMPORTANCES", Section::Priorities),
];

const UNSUPPORTED: [(&[&str], &str); 7] = [
    (&["SOS", "SETS"], "SOS constraints"),
    (&["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"], "quadratic terms"),
    (&["CSECTION"], "cones"),
    (&["INDICATORS"], "indicator constraints"),
    (&["GENCONS"], "general constraints"),
    (&["PWLOBJ"], "piecewise linear objectives"),
    (&["USERCUTS"], "user cuts"),
];

/// The columns of the six fields of the fixed format, counted from 0.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

/// The section that a line opens, and the rest of the line.
pub fn heading(line: &str) -> Result<Option<(Section, &str)>> {
    let (first, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
    let is_indented = line.starts_with(char::is_whitespace);
    if is_indented && !rest.is_empty() {
        return Ok(None);
    }
    let is_it = |name: &&str| name.eq_ignore_ascii_case(first);
    if let Some((_, what)) = UNSUPPORTED.iter().find(|own| own.0.iter().any(is_it)) {
        return Err(unsupported(&format!("{what} ({first})")));
    }
    let takes_rest = |section| matches!(section, Section::Name | Section::Sense | Section::Objective);
    let found = SECTIONS.iter().find(|own| is_it(&own.0) && (rest.is_empty() || takes_rest(own.1)));
    Ok(found.map(|own| (own.1, rest.trim())))
}

/// The fields that are not blank. Names may hold spaces, since the columns tell where they end.
pub fn fixed_fields(line: &str) -> Result<Vec<&str>> {
    let part = |from: usize, to: usize| line.get(from.min(line.len())..to.min(line.len())).map(str::trim);
    let edges = FIELDS.iter().flat_map(|&(from, to)| [from, to]);
    let mut gaps = [0].into_iter().chain(edges).chain([line.len()]).tuples();
    if !gaps.all(|(from, to)| part(from.min(to), to) == Some("")) {
        return Err(Error::input(format!("{:?} does not keep to the columns of fixed MPS", shorten(line.trim()))));
    }
    Ok(FIELDS.iter().filter_map(|&(from, to)| part(from, to)).filter(|field| !field.is_empty()).collect())
}

/// Whether the field of the column's name is blank, which in the fixed format repeats the name above it.
pub fn has_blank_name(line: &str) -> bool {
    line.get(..FIELDS[2].0).is_some_and(|start| start.trim().is_empty())
}
