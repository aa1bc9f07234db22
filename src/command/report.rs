//! `report`.

use crate::document::Document;
use crate::record::Folder;
use crate::report::single::{Comparison, Given, Source};
use crate::report::{Page, batch, series, single};
use crate::solve::Settings;
use checker::error::Result;
use checker::problem::Problem;
use formats::{Instance, display_name};
use itertools::Itertools;
use std::path::Path;

/// What the page of one instance shows. For other pages there are [`Page::of_folder`] and [`Page::of_series`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// What the page calls the instance.
    pub name: String,
    /// By default that of a result, or the one that the solutions' form suggests.
    pub problem: Option<Problem>,
    /// Whether the user gave the instance as items and bins.
    pub is_packing: bool,
    /// Solutions and results, each after its title. Without a result, the optimum is sought.
    pub shown: Vec<(String, Document)>,
    /// The columns of the solutions that do not matter.
    pub ignore: Vec<String>,
}

impl Report {
    /// Checks and draws each solution. Without a time limit, an optimum is sought for 10 seconds.
    pub fn run(&self, instance: &Instance, settings: &Settings) -> Result<Page> {
        let given = |(label, document): &(String, Document)| {
            let name = document.path().map_or(label.clone(), display_name);
            document.text(instance).map(|text| Given { name, label: label.clone(), text: text.into() })
        };
        let files: Vec<_> = self.shown.iter().map(given).try_collect()?;
        let problem = self.problem.or(Given::problem_of_items(&files).filter(|_| self.is_packing));
        let (sources, warnings) = Source::read_all(&files, problem, instance, &self.ignore)?;
        settings.warn_of(None, &warnings);
        Ok(single::page(&self.name, &Comparison::new(instance, problem, &sources, settings)?))
    }
}

impl Page {
    /// The page of a batch or an audit, which draws these `rows`, counted from 1, besides the worst.
    ///
    /// `group` is the word `family`, or a regular expression for the part of a name that the instances of a group share.
    pub fn of_folder(path: &Path, rows: &[usize], group: Option<&str>, settings: &Settings) -> Result<Self> {
        let grouping = group.map(str::parse).transpose()?;
        batch::page(&Folder::open(path)?, rows, grouping.as_ref(), settings)
    }

    /// The plots of a CSV file of measurements, whose first columns are figure, series, x and y.
    pub fn of_series(path: &Path) -> Result<Self> {
        series::page(path)
    }
}
