//! `report`.

use crate::arguments::{Given, optional};
use crate::errors::{abandonable, detached};
use crate::handles::Instance;
use crate::watch::Watch;
use certiopt::{Page, Report, host};
use pyo3::prelude::*;
use std::path::PathBuf;

/// The page, its figures and its tables by name, and its faults.
type Parts = (String, Vec<(String, String)>, Vec<(&'static str, String)>, Vec<String>);

fn parts(page: Page) -> Parts {
    let (html, tables) = (page.html(), page.tables.iter().map(|own| (own.name, own.to_json())).collect());
    (html, page.figures.into_iter().map(|own| (own.name, own.svg)).collect(), tables, page.faults)
}

#[pyfunction]
pub fn report(
    py: Python,
    name: String,
    instance: Instance,
    problem: Option<String>,
    is_packing: bool,
    shown: Vec<(String, Given)>,
    watch: &Watch,
) -> PyResult<Parts> {
    detached(py, || {
        let mut report = Report::default();
        (report.name, report.is_packing) = (name, is_packing);
        report.problem = optional("problem", &problem, str::parse)?;
        report.shown = shown.into_iter().map(|(title, own)| (title, own.into())).collect();
        report.run(&instance.0, &watch.settings).map(parts)
    })
}

#[pyfunction]
pub fn report_folder(
    py: Python,
    path: PathBuf,
    rows: Vec<usize>,
    group: Option<&str>,
    watch: &Watch,
) -> PyResult<Parts> {
    detached(py, || Page::of_folder(&path, &rows, group, &watch.settings).map(parts))
}

#[pyfunction]
pub fn report_series(py: Python, path: PathBuf) -> PyResult<Parts> {
    abandonable(py, move || Page::of_series(&path).map(parts))
}

#[pyfunction]
pub fn save_pdf(py: Python, path: PathBuf, svg: &str) -> PyResult<()> {
    detached(py, || host::replace(&path, &host::pdf(svg)?))
}
