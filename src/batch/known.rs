//! The table of published bounds that a plan names.

use crate::record::Cited;
use checker::error::{Error, Result, shorten};
use checker::number::parse_number;
use checker::problem::{Problem, Sense};
use formats::{display_name, read_text};
use std::collections::HashMap;
use std::path::Path;

/// How tables write a bound that nobody has published.
const BLANKS: [&str; 6] = ["", "?", "-", "na", "n/a", "nan"];
const SEPARATORS: [u8; 3] = *b",;\t";

/// Published bounds by the name of their instance.
#[derive(Default)]
pub struct Known(HashMap<String, Cited>);

impl Known {
    /// An empty table, for a problem whose rows state bounds on one number.
    pub(super) fn new(problem: Problem) -> Result<Self> {
        if problem.sense() == Sense::Decide || problem == Problem::MaxMin {
            return Err(Error::input(format!("{problem} is not graded against one number, so no bounds can be cited")));
        }
        Ok(Self::default())
    }

    /// Adds a CSV file with the columns `instance`, `lower` and `upper`, in any order and among others.
    pub(super) fn add_file(&mut self, path: &Path) -> Result<()> {
        self.add_table(&read_text(path)?).map_err(|error| error.in_file(display_name(path)))
    }

    fn add_table(&mut self, text: &str) -> Result<()> {
        let header = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or_default();
        let separator = SEPARATORS.into_iter().find(|own| header.as_bytes().contains(own)).unwrap_or(b',');
        let mut table = csv::ReaderBuilder::new();
        table.delimiter(separator).comment(Some(b'#')).trim(csv::Trim::All).flexible(true);
        let mut table = table.from_reader(text.as_bytes());
        let unreadable = |error: csv::Error| Error::input(error.to_string());
        let titles = table.headers().map_err(unreadable)?.clone();
        let column = |name: &str| {
            let mut places = titles.iter().enumerate().filter(|(_, title)| title.eq_ignore_ascii_case(name));
            let cause =
                || format!("its first line must name each of the columns instance, lower and upper once: {name}");
            places.next().filter(|_| places.next().is_none()).map(|own| own.0).ok_or_else(|| Error::input(cause()))
        };
        let (name, lower, upper) = (column("instance")?, column("lower")?, column("upper")?);
        for record in table.records() {
            let record = record.map_err(unreadable)?;
            let added = match record.len() {
                _ if record.iter().all(str::is_empty) => Ok(()),
                cells if cells == titles.len() => self.add(&record[name], &record[lower], &record[upper]),
                cells => Err(Error::input(format!("this line has {cells} cells, and the first {}", titles.len()))),
            };
            // The position of a record is that of the comments and line ends before it.
            let rest = text.get(record.position().map_or(0, |position| position.byte() as usize)..).unwrap_or(text);
            let line = rest.lines().find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or(rest);
            added.map_err(|error| error.at_part(text, line))?;
        }
        Ok(())
    }

    /// Adds the bounds of an instance, as a table writes them. One that nobody has published is empty.
    pub fn add(&mut self, name: &str, lower: &str, upper: &str) -> Result<()> {
        let refuse = |cause: &str| Error::input(format!("{:?}: {cause}", shorten(name)));
        let bound = |cell: &str| match BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(cell)) {
            true => Ok(None),
            false => parse_number(cell).map(Some).map_err(|error| refuse(error.cause())),
        };
        let cited = Cited { lower: bound(lower)?, upper: bound(upper)? };
        if cited.upper.is_some() && cited.lower > cited.upper {
            return Err(refuse("its lower bound is above its upper bound"));
        }
        self.0.insert(name.into(), cited).map_or(Ok(()), |_| Err(refuse("it is listed twice")))
    }

    pub(super) fn get(&self, name: &str) -> Option<&Cited> {
        self.0.get(name)
    }
}
