//! Finds the header of a table, and cuts the rows below it into columns.
//!
//! A table is text with any usual separator, or JSON: a list of records, or an object with a list for each column.

use super::cells::{self, SEPARATORS, content, count_up, inside};
use super::fields::Field;
use super::input::Input;
use super::leftovers::About;
use super::spelling::is_number;
use super::table::{Column, Table};
use super::value::{self, Value};
use checker::error::{Result, shorten};
use checker::instance::Kind;
use itertools::{Either, Itertools};
use std::cmp::Reverse;

/// How far down a header is looked for, and how long it may be.
const TITLE_LINES: usize = 50;
pub const HEADER_BYTES: usize = 1 << 16;
/// The most different keys in a list of records.
pub const RECORD_KEYS: usize = 1_000;

pub struct Header<'a> {
    input: &'a Input<'a>,
    pub line: &'a str,
    pub titles: Vec<String>,
    /// Whether the last column takes the rest of each row.
    pub has_long_rows: bool,
    body: Body<'a>,
}

enum Body<'a> {
    /// The text, and its separator.
    Lines(&'a str, u8),
    /// The JSON values of each column.
    Values(Vec<Vec<&'a str>>),
}

impl<'a> Header<'a> {
    /// Of the lines near the top that are a `complete` header, the one that names the most `known` fields.
    pub fn find(input: &'a Input<'a>, known: &[Field], complete: impl Fn(&Self) -> bool) -> Option<Self> {
        if let Some(header) = Self::of_json(input) {
            return Some(header).filter(complete);
        }
        let lines = input.text.lines().filter(|line| line.contains(char::is_alphanumeric)).take(TITLE_LINES);
        let lines = lines.filter(|line| line.len() <= HEADER_BYTES && line.contains(char::is_alphabetic));
        let headers = lines.cartesian_product(SEPARATORS).filter_map(|(line, by)| Self::of_line(input, line, by));
        // In an edge list, two vertices may be called `start` and `end`.
        let is_top = |own: &Self| input.kind != Kind::Graph || own.row_above().is_none();
        let count = |own: &Self| known.iter().filter(|&&field| own.has(field)).count();
        headers.filter(|own| complete(own) && is_top(own)).min_by_key(|own| Reverse(count(own)))
    }

    /// The first line, whatever it says.
    pub fn first(input: &'a Input<'a>) -> Option<Self> {
        let is_filled = |line: &&str| line.contains(char::is_alphanumeric) && !line.trim().starts_with(['#', '%']);
        let line = input.text.lines().find(is_filled).filter(|line| line.len() <= HEADER_BYTES);
        Self::of_json(input).or_else(|| Self::of_line(input, line?, cells::separator(line?.trim_end())))
    }

    fn of_line(input: &'a Input<'a>, line: &'a str, separator: u8) -> Option<Self> {
        let mut titles = Vec::new();
        cells::record(&mut line.strip_prefix('#').unwrap_or(line), separator, &mut titles);
        let mut titles = titles.into_iter().map(|title| content(title).into_owned()).collect_vec();
        let body = &input.text[input.offset(line) + line.len()..];
        let rows = || body.lines().filter(|row| !row.trim().is_empty() && !row.starts_with('#'));
        let width = |row| cells::cells(row, separator).count();
        // pandas and R print no title above the numbers of the rows.
        let is_spaced = separator == b' ' || line.starts_with('"');
        if is_spaced && rows().next().is_some() && rows().all(|row| width(row) == titles.len() + 1) {
            let numbers = rows().map(|row| cells::cells(row, separator).next().unwrap_or_default());
            titles.splice(..0, (line.starts_with([' ', '"']) && count_up(numbers)).then(String::new));
        }
        let is_apt = match titles.len() {
            1 => separator == SEPARATORS[0] && !line.starts_with('#') && !line.trim().contains([',', '\t', '|']),
            count => separator != b' ' || rows().next().is_some_and(|row| width(row) >= count),
        };
        is_apt.then_some(Self { input, line, titles, has_long_rows: false, body: Body::Lines(body, separator) })
    }

    fn of_json(input: &'a Input<'a>) -> Option<Self> {
        let text = input.text.trim();
        let is_object = text.strip_prefix('[').map_or(text, str::trim_start).starts_with('{');
        let values = is_object.then(|| value::parse(input.text, text).ok())??;
        let records = if let [only] = &values[..] { only.list().unwrap_or_default() } else { &values };
        let (titles, columns): (Vec<_>, Vec<_>) = match (records, values[0].entries()) {
            ([], Some(entries)) => {
                let keys = |own: &Value| Some(own.entries()?.iter().map(|(key, _)| key.at).join(","));
                let cells = |own: &Value<'a>| match own.entries() {
                    Some(rows) => (keys(own) == keys(&entries[0].1)).then(|| rows.iter().map(|row| row.1.at).collect()),
                    None => Some(own.list()?.iter().map(|cell| cell.at).collect_vec()),
                };
                entries.iter().map(|(key, own)| Some((key.text().to_owned(), cells(own)?))).collect::<Option<_>>()?
            }
            (records, _) => {
                let rows: Vec<_> = records.iter().map(Value::entries).collect::<Option<_>>()?;
                // A key that a record repeats makes another column.
                let keyed = |row: &[(Value<'a>, Value<'a>)], k: usize| {
                    (row[k].0.text().to_owned(), row[..k].iter().filter(|own| own.0.text() == row[k].0.text()).count())
                };
                let (mut keys, mut columns) = (Vec::new(), Vec::<Vec<_>>::new());
                for (number, row) in rows.iter().enumerate() {
                    for (k, key) in (0..row.len()).map(|k| (k, keyed(row, k))) {
                        let place = keys.iter().position(|own| *own == key).unwrap_or(keys.len());
                        if place == keys.len() {
                            keys.push(Some(key).filter(|_| place < RECORD_KEYS)?);
                            columns.push(records.iter().map(|own| &own.at[..0]).collect());
                        }
                        columns[place][number] = row[k].1.at;
                    }
                }
                (keys.into_iter().map(|key| key.0).collect(), columns)
            }
        };
        let is_table = columns.iter().map(Vec::len).all_equal_value().is_ok();
        is_table.then_some(Self { input, line: text, titles, has_long_rows: false, body: Body::Values(columns) })
    }

    pub fn position(&self, field: Field) -> Option<usize> {
        self.titles.iter().position(|title| field.rank(self.input, title).is_some())
    }

    pub fn has(&self, field: Field) -> bool {
        self.position(field).is_some()
    }

    /// Whether it is a line of text that starts with `#`.
    pub fn is_commented(&self) -> bool {
        self.line.starts_with('#')
    }

    /// The cells of each row, for a look before the table is read.
    pub fn rows(&self) -> impl Iterator<Item = Vec<&'a str>> {
        match &self.body {
            &Body::Lines(body, separator) => {
                let lines = body.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
                Either::Left(lines.map(move |line| cells::cells(line, separator).collect()))
            }
            Body::Values(all) => {
                Either::Right((0..all[0].len()).map(|row| all.iter().map(|own| inside(own[row])).collect()))
            }
        }
    }

    /// Whether the titles are the keys of records, which cannot be data.
    pub fn is_of_records(&self) -> bool {
        matches!(self.body, Body::Values(_)) && self.line.starts_with('[')
    }

    /// A line above the header that may be more than a title: it is cut like a row, or states a number.
    fn row_above(&self) -> Option<&'a str> {
        let Body::Lines(_, separator) = self.body else { return None };
        let is_year = |word: &str| word.parse().is_ok_and(|year: u32| (1900..2100).contains(&year));
        let is_data = |line: &&str| {
            let filled = cells::cells(line, separator).filter(|cell| !cell.is_empty()).collect_vec();
            let words =
                || line.split([' ', '\t', ',', ';', '=', '|']).map(|word| inside(word).trim_end_matches(['.', ':']));
            let is_title = filled.len() == 1 && !line.contains([':', '=']);
            (filled.len() > 1 && filled.len() >= self.titles.len() && !filled[0].ends_with(':'))
                || words().any(|word| is_number(word) && !(is_title && is_year(word)))
        };
        let above = self.input.text[..self.input.offset(self.line)].lines().map(str::trim);
        above.filter(|line| !line.starts_with(['#', '%'])).find(is_data)
    }

    /// Has `read` take the columns that it uses. Any other that could matter is refused.
    pub fn read<T>(self, about: About, read: impl FnOnce(&mut Table<'a>) -> Result<T>) -> Result<T> {
        let input = self.input;
        if let Some(line) = self.row_above() {
            let cause = "stands above the header, and is not used: put # before it if it cannot change the answer";
            return Err(input.error(line, format!("{:?} {cause}", shorten(line))));
        }
        let (lines, cells, separator) = match &self.body {
            Body::Values(columns) => (columns[0].clone(), columns.clone(), None),
            &Body::Lines(body, separator) => self.cut(body, separator).map(|own| (own.0, own.1, Some(separator)))?,
        };
        let columns = self.titles.iter().zip(cells).map(|(title, own)| Column::new(title, own, separator.is_none()));
        let has_semicolons = separator == Some(b';') && self.titles.len() > 1;
        let mut table = Table::new(input, self.line, lines, columns.collect(), has_semicolons);
        let content = read(&mut table)?;
        table.finish(about).map(|()| content)
    }

    /// The rows that are not blank, and the cells of each column.
    fn cut(&self, mut body: &'a str, separator: u8) -> Result<(Vec<&'a str>, Vec<Vec<&'a str>>)> {
        let (input, width) = (self.input, self.titles.len());
        let (mut lines, mut columns, mut row) = (Vec::new(), vec![Vec::new(); width], Vec::new());
        while !body.is_empty() {
            let line = cells::record(&mut body, separator, &mut row);
            let is_comment = line.starts_with("# ") || (line.starts_with('#') && row.len() == 1);
            if is_comment || line == self.line || row.iter().all(|cell| inside(cell).is_empty()) {
                continue;
            } else if line.contains('\n') && line.matches('"').count() % 2 == 1 {
                return Err(input.error(line, "a quotation mark on this line is never closed"));
            } else if self.has_long_rows && row.len() > width {
                row.truncate(width);
                row[width - 1] = &line[input.offset(row[width - 1]) - input.offset(line)..];
            }
            // A first column without a title holds the labels of the rows.
            let is_untitled = |k: usize| k > 0 && self.titles.get(k).is_none_or(String::is_empty);
            if let Some((_, stray)) =
                row.iter().enumerate().find(|&(k, cell)| is_untitled(k) && !inside(cell).is_empty())
            {
                let cause =
                    "stands under no column; a cell that holds the separator, as 0,5 may, needs quotation marks";
                return Err(input.error(line, format!("{:?} {cause}", shorten(inside(stray)))));
            }
            row.resize(width, &line[line.len()..]);
            columns.iter_mut().zip(&row).for_each(|(column, cell)| column.push(cells::trim(cell)));
            lines.push(line);
        }
        Ok((lines, columns))
    }
}
