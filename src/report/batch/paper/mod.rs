//! The tables that papers print: by instance, by group of instances, by pair of algorithms and by parameter.

mod excess;
mod grouping;
mod groups;
mod instances;
mod matrix;
mod pairs;
mod parameters;

pub use grouping::Grouping;

use super::runs::Group;
use crate::record::Row;
use crate::report::page::Page;
use checker::error::Result;
use matrix::Matrix;

pub fn describe(page: &mut Page, rows: &[Row], settings: &[Group], grouping: Option<&Grouping>) -> Result<()> {
    let matrix = Matrix::new(rows, settings, grouping)?;
    if grouping.is_some() {
        page.paper_table("Results by group", groups::table(&matrix));
    }
    page.paper_table("Results by instance", instances::table(&matrix));
    page.paper_table("Excess over the optimum", excess::table(&matrix));
    page.paper_table("Wins, ties and losses", pairs::table(&matrix));
    page.paper_table("Ratios by parameter", parameters::table(&matrix));
    Ok(())
}
