//! `certiopt report`.

use super::limits::Limits;
use super::output;
use super::problem_name::ProblemName;
use crate::command::Report;
use crate::console::{self, Exit, InstanceFile};
use crate::document::Document;
use crate::report::{Page, pdf};
use crate::solve::Settings;
use crate::storage;
use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::certificate::{STATEMENT, TREE};
use formats::{Instance, display_name};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Draw solutions beside the optimum, or a batch or an audit, on one self-contained HTML page
///
/// INSTANCE may also be the folder of a batch or an audit. Without a result among the files, the optimum is sought
/// for 10 seconds, or for --time-limit, which also holds for the check of a proof.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  certiopt run greedy calls.json | certiopt report calls.json - -o page.html\n  \
                        certiopt report runs -o runs.html --tables tables --group family --figures figures --pdf")]
pub struct Command {
    /// Write the page here
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// The problem [default: that of a result, or the one that the solutions' form suggests]
    #[arg(long, value_parser = ProblemName, hide_possible_values = true)]
    problem: Option<Problem>,
    /// Also write each figure into this folder, as an SVG file
    #[arg(long, value_name = "DIR")]
    figures: Option<PathBuf>,
    /// Write each figure as a PDF file too
    #[arg(long, requires = "figures")]
    pdf: bool,
    /// Also write each table of a batch or an audit into this folder, as HTML, CSV, Markdown and LaTeX
    #[arg(long, value_name = "DIR")]
    tables: Option<PathBuf>,
    /// Group the instances in the tables: by the word family, or by what a regular expression matches in their names
    #[arg(long, value_name = "family|PATTERN")]
    group: Option<String>,
    /// Also draw this row of a batch or an audit, counted from 1; may be repeated
    #[arg(long, value_name = "N")]
    row: Vec<usize>,
    /// Plot the file as a CSV of measurements, whose first columns are figure, series, x and y
    #[arg(long, conflicts_with_all = ["problem", "files", "row", "tables", "group"])]
    series: bool,
    #[command(flatten)]
    instance: InstanceFile,
    /// Solutions and results for the instance; - for standard input
    #[arg(value_name = "RESULT_OR_SOLUTION", help_heading = None)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let path = self.instance.path.as_path();
        self.require_fitting(path.is_dir())?;
        let of_folder =
            ["batch.json", "results.jsonl", "results.csv", "audit.json", STATEMENT, TREE].map(|name| path.join(name));
        let others = self.files.iter().chain(&self.instance.options.network).chain(&of_folder);
        let inputs = others.map(PathBuf::as_path).chain([path]).collect_vec();
        output::prepare(Some(&self.output), &inputs)?;
        for folder in self.figures.iter().chain(&self.tables) {
            let refusal = |error| Error::input(format!("cannot be made a folder: {error}")).in_file(folder.display());
            std::fs::create_dir_all(folder).map_err(refusal)?;
        }
        let page = match path {
            _ if self.series => Page::of_series(path)?,
            _ if path.is_dir() => Page::of_folder(path, &self.row, self.group.as_deref(), &self.settings())?,
            _ => self.single()?,
        };
        self.write(&page, &inputs)?;
        page.faults.iter().map(console::one_line).for_each(console::note);
        Ok(if page.faults.is_empty() { Exit::Success } else { Exit::Failure })
    }

    fn require_fitting(&self, is_folder: bool) -> Result<()> {
        let inputs = self.files.iter().chain([&self.instance.path]);
        let cause = match () {
            _ if is_folder && (!self.files.is_empty() || self.problem.is_some()) => {
                "a folder takes neither solutions nor --problem"
            }
            _ if !is_folder && (!self.row.is_empty() || self.tables.is_some() || self.group.is_some()) => {
                "--row, --tables and --group need the folder of a batch or an audit"
            }
            _ if inputs.filter(|path| output::is_standard(path)).count() > 1 => "only one file can be standard input",
            _ => return Ok(()),
        };
        Err(Error::input(cause))
    }

    fn settings(&self) -> Settings {
        self.limits.settings(Instant::now())
    }

    fn single(&self) -> Result<Page> {
        let problem =
            self.problem.or_else(|| self.files.iter().find_map(|path| Document::File(path.clone()).problem()));
        let (instance, path) = (self.instance.read(problem)?, &self.instance.path);
        let name = display_name(path.file_name().map_or(path, Path::new));
        let shown = self.files.iter().map(|path| (self.label(path), Document::File(path.clone()))).collect();
        let is_packing = matches!(instance, Instance::Packing(_));
        let report =
            Report { name, problem: self.problem, is_packing, shown, ignore: self.instance.options.ignore.clone() };
        self.instance.blame(report.run(&instance, &self.settings()))
    }

    /// A file's name without its suffix, or its whole path where that is ambiguous.
    fn label(&self, path: &Path) -> String {
        let namesakes = self.files.iter().filter(|other| other.file_stem() == path.file_stem()).count();
        display_name(path.file_stem().filter(|_| namesakes == 1).map_or(path, Path::new))
    }

    fn write(&self, page: &Page, inputs: &[&Path]) -> Result<()> {
        output::emit(Some(&self.output), &page.html())?;
        // No file of a folder may replace an input, or what this command has just written.
        let kept = inputs.iter().copied().chain([self.output.as_path()]).collect_vec();
        let place = |folder: &Path, name: &str, suffix: &str| {
            let path = folder.join(format!("{name}.{suffix}"));
            output::prepare(Some(&path), &kept).map(|()| path)
        };
        for (folder, figure) in self.figures.iter().cartesian_product(&page.figures) {
            output::emit(Some(&place(folder, &figure.name, "svg")?), &figure.svg)?;
            if self.pdf {
                storage::replace(&place(folder, &figure.name, "pdf")?, &pdf(&figure.svg)?)?;
            }
        }
        for (folder, table) in self.tables.iter().cartesian_product(&page.tables) {
            for (suffix, text) in table.formats() {
                output::emit(Some(&place(folder, table.name, suffix)?), &text)?;
            }
        }
        Ok(())
    }
}
