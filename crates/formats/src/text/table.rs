//! The columns of a table. A reader takes out those that it uses, and what it leaves must be unable to matter.

use super::cells::{self, count_up};
use super::fields::{Field, fold};
use super::input::Input;
use super::leftovers::{self, About, option};
use super::spelling::{self, Spelling};
use super::value::{self, Value};
use checker::error::{Error, Result};
use checker::instance::Names;
use checker::number::{Rational, parse_number, whole};
use itertools::Itertools;
use std::borrow::Cow;
use std::rc::Rc;

#[derive(Clone)]
pub struct Column<'a> {
    pub title: String,
    /// As they are written, with any quotation marks.
    pub cells: Rc<[&'a str]>,
    is_json: bool,
}

pub struct Table<'a> {
    pub input: &'a Input<'a>,
    pub header: &'a str,
    /// Where each row stands.
    pub lines: Vec<&'a str>,
    /// The columns that have not been taken.
    pub columns: Vec<Column<'a>>,
    /// The fields that were asked for in vain.
    open: Vec<Field>,
    /// The columns whose decimal marks bear on each other.
    numeric: Vec<Column<'a>>,
    spelling: Spelling,
}

impl<'a> Column<'a> {
    pub fn new(title: &str, cells: Vec<&'a str>, is_json: bool) -> Self {
        Self { title: title.into(), cells: cells.into(), is_json }
    }

    fn value(&self, row: usize) -> Option<Value<'a>> {
        self.is_json.then(|| value::parse(self.cells[row], self.cells[row]).ok()?.pop())?
    }

    /// What the cell says, unless it is empty.
    pub fn text(&self, row: usize) -> Option<Cow<'a, str>> {
        let text = match self.value(row) {
            Some(value) => value.word().map_or(value.at.into(), |word| word.trim().to_owned().into()),
            None => cells::content(self.cells[row]),
        };
        (!text.is_empty()).then_some(text)
    }

    pub fn texts(&self) -> impl Iterator<Item = Cow<'a, str>> + Clone {
        (0..self.cells.len()).map(|row| self.text(row).unwrap_or_default())
    }

    /// The names that a cell lists.
    pub fn list(&self, row: usize, known: impl Fn(&str) -> bool) -> Option<Vec<String>> {
        let listed = self.value(row).and_then(|own| Some(own.list()?.iter().map(|item| item.name().into()).collect()));
        listed.or_else(|| Some(cells::items(&self.text(row)?, known).into_iter().map(Into::into).collect()))
    }
}

impl<'a> Table<'a> {
    pub fn new(
        input: &'a Input<'a>,
        header: &'a str,
        lines: Vec<&'a str>,
        columns: Vec<Column<'a>>,
        has_semicolons: bool,
    ) -> Self {
        let spelling = Spelling::new(input.options.decimal, has_semicolons);
        Self { input, header, lines, columns, open: Vec::new(), numeric: Vec::new(), spelling }
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.lines.len()
    }

    /// Takes out the column that suits the field best.
    pub fn take(&mut self, field: Field) -> Option<Column<'a>> {
        let ranks =
            self.columns.iter().enumerate().filter_map(|(k, own)| Some((field.rank(self.input, &own.title)?, k)));
        let found = ranks.min().map(|(_, k)| self.columns.remove(k));
        self.open.extend(found.is_none().then_some(field));
        found
    }

    /// The same for a column of numbers.
    pub fn take_numbers(&mut self, field: Field) -> Option<Column<'a>> {
        self.take(field).inspect(|column| self.numeric.push(column.clone()))
    }

    /// The refusal of a table that lacks these fields.
    pub fn lacks(&self, fields: &[Field]) -> Error {
        let mut likely = self.columns.iter().filter(|own| !own.title.is_empty()).collect_vec();
        if fields.len() == 1 {
            likely.sort_by_key(|own| !own.texts().take(1).all(|text| text.starts_with(|c: char| c.is_ascii_digit())));
        }
        let title = |k: usize| likely.get(k).map_or("TITLE", |own| &own.title);
        let choices = (0..).zip(fields).map(|(k, field)| option("column", &format!("{}={}", field.name(), title(k))));
        let (names, choices) =
            (fields.iter().map(|field| format!("{:?}", field.name())).join(" and "), { choices }.join(" "));
        self.input.error(
            self.header,
            format!("expected a header with {names}; only if these columns hold them, give {choices}"),
        )
    }

    /// Takes out the columns that name the rows, and gives the one that a solution is most likely to use.
    ///
    /// Numbers that could be taken for the places of other rows come first. An index that pandas or R wrote without a
    /// title comes last, and if it holds numbers only where `has_named_index`.
    pub fn take_names(&mut self, field: Field, has_named_index: bool) -> Option<Column<'a>> {
        let (input, count) = (self.input, self.lines.len());
        let is_index = |own: &Column| own.title.is_empty() && own.texts().all(|text| !text.is_empty());
        let rank = |own: &Column| match field.rank(input, &own.title) {
            None if is_index(own) && !count_up(own.texts()) => (has_named_index
                || !own.texts().any(|text| spelling::is_number(&text)))
            .then_some((true, true, usize::MAX)),
            rank => rank.map(|rank| {
                let are_places = own.texts().all(|text| text.parse().is_ok_and(|place: usize| place <= count));
                (rank > 0, !are_places || count_up(own.texts()), rank)
            }),
        };
        let found = self.columns.extract_if(.., |own| rank(own).is_some()).min_by_key(|own| rank(own));
        self.open.extend(found.is_none().then_some(field));
        found
    }

    /// Reads a cell if it is filled; an error points at it.
    pub fn read<T>(&self, column: &Column, row: usize, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        column.text(row).map(|text| self.input.locate(column.cells[row], read(&text))).transpose()
    }

    /// The same for a cell that must be filled.
    pub fn require<T>(&self, column: &Column, row: usize, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let missing = || self.input.error(self.lines[row], format!("the row has nothing under {:?}", column.title));
        self.read(column, row, read)?.ok_or_else(missing)
    }

    /// A word of `column` as a number. Under a title such as `share (%)` it is a percentage.
    pub fn number(&self, column: &Column, word: &str) -> Result<Rational> {
        let survey =
            || spelling::marks_in(self.numeric.iter().flat_map(|own| own.cells.iter().copied().map(cells::inside)));
        let plain = column.is_json.then(|| parse_number(word).ok()).flatten();
        let number = plain.map_or_else(|| self.spelling.number(word, survey), Ok)?;
        Ok(if column.title.contains('%') && !word.ends_with('%') { number / whole(100) } else { number })
    }

    /// Refuses an empty cell in these rows beside filled ones, since its value may have been lost. A column that is all
    /// empty counts as left out.
    pub fn require_no_gaps(&self, column: &Option<Column>, rows: impl Iterator<Item = usize> + Clone) -> Result<()> {
        let Some(column) = column else { return Ok(()) };
        let Some(gap) = rows.clone().find(|&row| column.text(row).is_none()) else { return Ok(()) };
        if rows.into_iter().any(|row| column.text(row).is_some()) {
            let cause = format!("the row has nothing under {:?}, where others do: fill in its value", column.title);
            return Err(self.input.error(self.lines[gap], cause));
        }
        self.input.warn(format!("the empty cells under {:?} take the default", column.title));
        Ok(())
    }

    /// Refuses the columns that are left, unless they cannot matter.
    pub fn finish(mut self, about: About) -> Result<()> {
        /// Titles of the numbers of the rows, or else of a count.
        const NUMBER: Field = Field("no nr number pos position");
        self.columns.retain(|own| {
            let is_index = fold(&own.title).is_empty() && (own.title.is_empty() || count_up(own.texts()));
            let is_counter = NUMBER.place(&own.title).is_some() && own.cells.len() > 2 && count_up(own.texts());
            let is_empty = own.texts().all(|text| text.is_empty());
            !(is_index || is_counter || is_empty || leftovers::may_drop(self.input, about, &own.title))
        });
        let titles = self.columns.iter().map(|own| &*own.title).collect_vec();
        match titles[..] {
            [] => Ok(()),
            _ => self.input.locate(self.header, Err(leftovers::refusal("column", &titles, &self.open))),
        }
    }
}

/// A different name for each of these rows. One without a name has its number, and the second `shelf` is `shelf #2`.
pub fn row_names(column: &Option<Column>, rows: impl Iterator<Item = usize>) -> Names {
    let (mut names, mut uses) = (Names::default(), std::collections::HashMap::new());
    for (number, row) in (1..).zip(rows) {
        let given = column.as_ref().and_then(|own| own.text(row));
        let name = given.map_or_else(|| format!("{number}"), |name| super::unicode::composed(name).into());
        let mut unique = name.clone();
        while names.push(&unique).is_err() {
            unique = format!("{name} #{}", uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(2));
        }
    }
    names
}
