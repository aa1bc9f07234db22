//! The folder of a batch or an audit, as a reader sees it. `docs/batch-folder.md` specifies the layout.

use super::Row;
use checker::error::{Error, Result, shorten};
use formats::{Instance, Outcome, Solution, read_text};
use serde_json::Value;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

pub const FORMAT: &str = "certiopt-batch/1";
/// The file that marks a folder and names its format.
pub const MARK: &str = "batch.json";
pub const ROWS: &str = "results.jsonl";
pub const TABLE: &str = "results.csv";
/// Exists while the rows, the table and the mark are replaced, which no file system does in one step.
pub const UPDATING: &str = "store/updating";
/// Exists while one audit takes the place of another, and holds the new one whole.
pub const NEXT: &str = "store/next";

/// The folder of a batch or an audit. Its rows are as recorded; [`Review::of_folder`](crate::Review::of_folder) checks them.
#[derive(Clone, Debug)]
pub struct Folder {
    path: PathBuf,
    mark: Value,
}

impl Folder {
    /// Refuses a folder in a format that this release does not read.
    pub fn open(path: &Path) -> Result<Self> {
        let next = path.join(NEXT);
        let path = if next.exists() { &next } else { path };
        let mark = path.join(MARK);
        if !mark.is_file() {
            let cause = format!("is not the folder of a batch or an audit: it has no {MARK}");
            return Err(Error::input(cause).in_file(path.display()));
        }
        let content: Value = serde_json::from_str(&read_text(&mark)?).unwrap_or_default();
        let cause = match content["format"].as_str() {
            Some(FORMAT) => return Ok(Self { path: path.into(), mark: content }),
            Some(other) => format!("this release reads folders of format {FORMAT}, not {}", shorten(other)),
            None => "names no format".into(),
        };
        Err(Error::input(cause).in_file(mark.display()))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The command that wrote it: `batch` or `audit`.
    pub fn kind(&self) -> &str {
        self.mark["kind"].as_str().unwrap_or("batch")
    }

    /// How many rows it has once its run is complete.
    pub fn jobs(&self) -> Option<u64> {
        self.mark["jobs"].as_u64()
    }

    /// The rows one at a time, in the order of the plan: by instance, then by algorithm.
    pub fn rows(&self) -> Result<impl Iterator<Item = Result<Row>> + use<>> {
        let path = self.path.join(ROWS);
        let file = File::open(&path).map_err(|error| {
            Error::input(format!("cannot be read: {error}; if the run was stopped, run it again"))
                .in_file(path.display())
        })?;
        Ok(BufReader::new(file).lines().zip(1..).map(move |(line, number): (_, u64)| {
            let row = line.map_err(|error| Error::input(error.to_string())).and_then(|line| Row::from_json(&line));
            row.map_err(|error| error.in_file(format_args!("{}: line {number}", path.display())))
        }))
    }

    /// The rows, and the table that was written with them. There is none amid an update, or after a kill in one.
    pub(crate) fn rows_and_table(&self) -> Result<(impl Iterator<Item = Result<Row>> + use<>, Option<File>)> {
        let path = self.path.join(TABLE);
        let (table, rows) = (File::open(&path), self.rows()?);
        if self.path.join(UPDATING).exists() {
            return Ok((rows, None));
        }
        let unreadable = |error| Error::input(format!("cannot be read: {error}")).in_file(path.display());
        let table = table.map_err(unreadable)?;
        // A running batch may have made a whole update since the table was opened.
        let is_current = table.metadata().map_err(unreadable)?.ino() == path.metadata().map_err(unreadable)?.ino();
        Ok((rows, is_current.then_some(table)))
    }

    /// The row's instance. A row has none if its file could not be read.
    pub fn instance(&self, row: &Row) -> Result<Option<Instance>> {
        self.load(row.files.instance.as_deref(), Instance::from_json)
    }

    /// The row's solution. Only a valid row is sure to have one that can be read.
    pub fn solution(&self, row: &Row, instance: &Instance) -> Result<Option<Solution>> {
        self.load(row.files.solution.as_deref(), |text| {
            Ok(Solution::interpret(text, Some(row.problem), instance, formats::Origin::Stored)?.0)
        })
    }

    /// The result that the row was graded against. This does not verify it.
    pub fn optimum(&self, row: &Row, instance: &Instance) -> Result<Option<Outcome>> {
        self.load(row.files.optimum.as_deref(), |text| Outcome::from_json(text, instance))
    }

    /// Reads a file that a row names.
    pub(crate) fn load<T>(&self, name: Option<&str>, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        let Some(name) = name else { return Ok(None) };
        if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
            let cause = format!("a row names {:?}, which is outside the folder", shorten(name));
            return Err(Error::input(cause).in_file(self.path.display()));
        }
        let path = self.path.join(name);
        read(&read_text(&path)?).map(Some).map_err(|error| error.in_file(path.display()))
    }
}
