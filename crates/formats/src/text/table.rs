//! Tables as spreadsheets and scripts write them: any usual separator, any letter case, blank rows, and a
//! title above the header.
//!
//! The header is the line near the top that names the most known columns, under the separator that shows them.

use crate::text::input::Input;
use crate::text::spelling::{self, Spelling};
use crate::text::units;
use checker::error::{Error, Result, shorten};
use checker::number::{Rational, whole};
use csv::StringRecord;
use itertools::Itertools;
use std::borrow::Cow;

/// The names of a column in lower case, its usual one first.
pub type Column = &'static [&'static str];

/// A semicolon comes first, so that a table of one column may have decimal commas.
pub const SEPARATORS: [u8; 5] = [b';', b',', b'\t', b'|', b' '];
/// How far down a header is looked for, and how long it may be.
const TITLE_LINES: usize = 50;
pub const HEADER_BYTES: usize = 1 << 16;

/// A table whose header was found.
pub struct Table<'a> {
    input: &'a Input<'a>,
    pub header: &'a str,
    body: &'a str,
    separator: u8,
    titles: Vec<String>,
    /// The usual name of each known column.
    columns: Vec<Option<&'static str>>,
    spelling: Spelling,
}

/// One row that is not blank.
pub struct Row<'a, 'r> {
    table: &'r Table<'a>,
    pub line: &'a str,
    cells: &'r StringRecord,
}

/// Calls `visit` with the text and the cells of each record.
fn records<'a>(
    text: &'a str,
    separator: u8,
    mut visit: impl FnMut(&'a str, &StringRecord) -> Result<()>,
) -> Result<()> {
    let mut cells = StringRecord::new();
    if separator == b' ' {
        return text.lines().try_for_each(|line| {
            cells.clear();
            cells.extend(line.split_whitespace());
            visit(line, &cells)
        });
    }
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let mut start = 0;
    while reader.read_record(&mut cells).map_err(|error| Error::input(format!("bad CSV: {error}")))? {
        let end = text.floor_char_boundary(reader.position().byte() as usize);
        visit(text[start..end].trim_matches(['\r', '\n']), &cells)?;
        start = end;
    }
    Ok(())
}

/// A cell without the spaces and quotation marks around it.
pub fn trim(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'));
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// `Release_Time (ms)` and `release_time_ms` are `releasetime`.
pub fn fold(title: &str) -> String {
    let name = units::without_unit(title.split(['(', '[']).next().unwrap_or_default().trim_end());
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether the rows start with their numbers, above which pandas prints a gap.
fn is_above_index(header: &str, body: &str) -> bool {
    let width = header.split_whitespace().count() + 1;
    let mut rows = body.lines().map(str::split_whitespace).filter(|row| row.clone().next().is_some()).enumerate();
    header.starts_with("  ")
        && rows.all(|(k, mut row)| row.clone().count() == width && row.next().is_some_and(|cell| cell.parse() == Ok(k)))
}

/// Whether the first line has a period, a share or the like among its words, above a row as long that has a number
/// in that place. A weight tells nothing, since edges have one too.
fn is_above_numbers(input: &Input, header: &str, columns: &[Option<&str>]) -> bool {
    let Some((first, row)) = input.lines().next_tuple() else { return false };
    let is_telling = |(name, cell): (&Option<&str>, &str)| {
        name.is_some_and(|name| ["period", "share", "probability"].contains(&name)) && spelling::is_number(cell)
    };
    first == header.trim()
        && row.split_whitespace().count() == columns.len()
        && columns.iter().zip(row.split_whitespace()).any(is_telling)
}

impl<'a> Table<'a> {
    /// The table whose header names some of the `known` columns, and enough of them to be `complete`.
    pub fn find(input: &'a Input<'a>, known: &[Column], complete: impl Fn(&Self) -> bool) -> Option<Self> {
        let lines = input.text.lines().filter(|line| line.contains(char::is_alphanumeric)).take(TITLE_LINES);
        let headers = lines.filter(|line| line.len() <= HEADER_BYTES && line.contains(char::is_alphabetic));
        let tables = headers.cartesian_product(SEPARATORS).filter_map(|(line, by)| Self::under(input, line, by, known));
        tables.filter(complete).min_by_key(|table| std::cmp::Reverse(table.columns.iter().flatten().count()))
    }

    fn under(input: &'a Input<'a>, header: &'a str, separator: u8, known: &[Column]) -> Option<Self> {
        if separator != SEPARATORS[0] && separator != b' ' && !header.as_bytes().contains(&separator) {
            return None;
        }
        let mut titles = Vec::new();
        let split = records(header.strip_prefix('#').unwrap_or(header), separator, |_, cells| {
            titles.extend(cells.iter().map(|title| trim(title).to_owned()));
            Ok(())
        });
        let usual = |title: &String| {
            let name = fold(title);
            let is_meant = |alias: &&str| name.strip_prefix(alias).is_some_and(|rest| matches!(rest, "" | "s"));
            known.iter().find(|column| column.iter().any(is_meant)).map(|column| column[0])
        };
        let mut columns = titles.iter().map(usual).collect_vec();
        // A sentence is no header, though "from" and "to" be among its words; nor is a comment of one word.
        let is_sentence = separator == b' ' && columns.contains(&None) && !is_above_numbers(input, header, &columns);
        let is_prose = is_sentence || (header.starts_with('#') && titles.len() < 2);
        let is_unsplit = titles.len() == 1 && header.trim().contains([',', '\t', '|']);
        let body = &input.text[input.offset(header) + header.len()..];
        if separator == b' ' && is_above_index(header, body) {
            titles.insert(0, String::new());
            columns.insert(0, None);
        }
        let spelling = Spelling::new(input.options.decimal, separator == b';' && titles.len() > 1);
        (split.is_ok() && !is_prose && !is_unsplit).then_some(Self {
            input,
            header,
            body,
            separator,
            titles,
            columns,
            spelling,
        })
    }

    fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|name| *name == Some(column[0]))
    }

    pub fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    pub fn titles(&self) -> &[String] {
        &self.titles
    }

    /// The column's title as the file has it, or nothing.
    pub fn title(&self, column: Column) -> &str {
        self.position(column).map_or("", |k| &self.titles[k])
    }

    /// Makes the columns at these positions, and no others, the given one.
    pub fn assign(&mut self, column: Column, positions: &[usize]) {
        for (k, name) in self.columns.iter_mut().enumerate() {
            *name = if positions.contains(&k) { Some(column[0]) } else { name.filter(|&name| name != column[0]) };
        }
    }

    /// The positions of the columns that are not `used` and have one of the `titles`. A `*` stands for any ending.
    pub fn dropped(&self, used: &[Column], titles: &[&str]) -> Vec<usize> {
        let is_listed = |title: String| {
            titles.iter().any(|known| known.strip_suffix('*').map_or(title == *known, |start| title.starts_with(start)))
        };
        let is_used = |k: usize| used.iter().any(|column| self.columns[k] == Some(column[0]));
        (0..self.titles.len()).filter(|&k| !is_used(k) && is_listed(fold(&self.titles[k]))).collect()
    }

    /// The positions of the columns that have a title, are not `used`, and have none of the `titles`.
    pub fn dropped_but(&self, used: &[Column], titles: &[&str]) -> Vec<usize> {
        let listed = self.dropped(used, titles);
        let is_other = |k: &usize| !listed.contains(k) && !fold(&self.titles[*k]).is_empty();
        self.dropped(used, &["*"]).into_iter().filter(is_other).collect()
    }

    /// Refuses a column that is dropped and has one of the `titles`, if it holds a number other than 1. That could
    /// change the answer.
    pub fn refuse_to_drop(&self, used: &[Column], titles: &[&str], why: &str) -> Result<()> {
        self.refuse_numbers_in(self.dropped(used, titles), why)
    }

    /// The same for the columns at these positions.
    pub fn refuse_numbers_in(&self, columns: Vec<usize>, why: &str) -> Result<()> {
        columns.into_iter().filter(|_| !self.input.is_named()).try_for_each(|k| {
            self.each_row(|row| {
                let cell = row.cells.get(k).map_or("", trim);
                let is_one = || self.spelling.number(cell, || [true, false]).is_ok_and(|number| number == whole(1));
                if !cell.starts_with(|c: char| c.is_ascii_digit() || c == '.') || is_one() {
                    return Ok(());
                }
                let (title, option) = (shorten(&self.titles[k]), self.input.naming("csv"));
                Err(Error::input(format!("the column {title:?} {why}; to drop it, give {option}")))
            })
        })
    }

    /// Refuses a repeated or misspelt column among those `used`, and warns of what is left out.
    pub fn restrict(&self, used: &[Column]) -> Result<()> {
        let mut ignored = Vec::new();
        for (k, (title, name)) in self.titles.iter().zip(&self.columns).enumerate() {
            let folded = fold(&shorten(title));
            let is_near = |column: &&Column| strsim::osa_distance(&folded, column[0]) <= (column[0].len() - 1) / 4;
            let fault = match (name, used.iter().filter(|column| !self.has(column)).find(is_near)) {
                (Some(name), _) if used.iter().any(|column| column[0] == *name) => {
                    self.columns[..k].contains(&Some(name)).then(|| format!("two columns give the {name:?}"))
                }
                (None, Some(near)) => Some(format!("unknown column {:?}; did you mean {:?}?", shorten(title), near[0])),
                _ => {
                    ignored.extend((!title.is_empty()).then(|| format!("{:?}", shorten(title))));
                    None
                }
            };
            fault.map_or(Ok(()), |fault| Err(self.input.error(self.header, fault)))?;
        }
        if !ignored.is_empty() {
            let known = used.iter().map(|column| column[0]).join(", ");
            self.input.warn(format!("ignored the column {} (known: {known})", ignored.join(", ")));
        }
        let title = self.input.lines().next().filter(|line| self.input.offset(line) < self.input.offset(self.header));
        if let Some(title) = title {
            self.input.warn(format!("skipped what stands above the header, from {:?}", shorten(title)));
        }
        Ok(())
    }

    /// Reads each row; an error points at its row.
    pub fn each_row(&self, mut read: impl FnMut(&Row<'a, '_>) -> Result<()>) -> Result<()> {
        records(self.body, self.separator, |line, cells| {
            let filled = || cells.iter().map(trim).enumerate().filter(|(_, cell)| !cell.is_empty());
            let is_comment = line.starts_with("# ") || (line.starts_with('#') && cells.len() == 1);
            if filled().next().is_none() || is_comment || line == self.header {
                return Ok(());
            }
            if line.contains('\n') && line.matches('"').count() % 2 == 1 {
                return Err(self.input.error(line, "a quotation mark on this line is never closed"));
            }
            // A first column without a title holds row numbers.
            if let Some((_, stray)) = filled().find(|&(k, _)| k > 0 && self.titles.get(k).is_none_or(String::is_empty))
            {
                let cause =
                    "stands under no column; a cell that holds the separator, as 0,5 may, needs quotation marks";
                return Err(self.input.error(line, format!("{:?} {cause}", shorten(stray))));
            }
            self.input.locate(line, read(&Row { table: self, line, cells }))
        })
    }

    /// Warns of empty cells in these columns, which may be values that were lost.
    pub fn warn_of_gaps(&self, columns: &[Column]) -> Result<()> {
        for column in columns.iter().filter(|column| self.has(column)) {
            let mut gaps = 0;
            self.each_row(|row| {
                gaps += usize::from(row.get(column).is_none());
                Ok(())
            })?;
            if gaps > 0 {
                self.input.warn(format!("the empty cells under {:?} ({gaps}) take the default", column[0]));
            }
        }
        Ok(())
    }

    /// The decimal marks that the known columns show.
    fn survey(&self) -> [bool; 2] {
        let mut shown = [false; 2];
        // A faulty row is reported when its turn comes.
        let _ = records(self.body, self.separator, |_, cells| {
            let known = cells.iter().zip(&self.columns).filter(|(_, name)| name.is_some());
            let [point, comma] = spelling::marks_in(known.map(|(cell, _)| trim(cell)));
            shown = [shown[0] || point, shown[1] || comma];
            Ok(())
        });
        shown
    }
}

impl<'a, 'r> Row<'a, 'r> {
    /// What the row is called: its cell in `column`, or else its first cell that is no number. It is `None` only in a
    /// table without that column.
    pub fn label(&self, column: Column) -> Option<Cow<'a, str>> {
        let other = || self.cells.iter().map(trim).find(|cell| !cell.is_empty() && !spelling::is_number(cell));
        let label = self.get(column).or_else(other).or(self.table.has(column).then_some(""))?;
        Some(
            self.line
                .find(label)
                .map_or_else(|| label.to_owned().into(), |start| self.line[start..][..label.len()].into()),
        )
    }

    /// The cell, unless it is empty or there is no such column.
    pub fn get(&self, column: Column) -> Option<&'r str> {
        self.cells.get(self.table.position(column)?).map(trim).filter(|cell| !cell.is_empty())
    }

    /// Reads the cell if it is filled; an error points at it.
    pub fn read<T>(&self, column: Column, read: impl FnOnce(&'r str) -> Result<T>) -> Result<Option<T>> {
        let Some(cell) = self.get(column) else { return Ok(None) };
        read(cell).map(Some).map_err(|error| {
            let before = self.cells.iter().take(self.table.position(column).unwrap_or_default());
            let start = self.line.floor_char_boundary(before.map(|cell| cell.len() + 1).sum());
            let offset = self.line[start..].find(cell).map_or(0, |found| start + found);
            error.at_part(self.table.input.text, &self.line[offset..])
        })
    }

    /// The same for a cell that must be filled.
    pub fn require<T>(&self, column: Column, read: impl FnOnce(&'r str) -> Result<T>) -> Result<T> {
        self.read(column, read)?.ok_or_else(|| Error::input(format!("the row has nothing under {:?}", column[0])))
    }

    /// A cell of `column` as a number. Under a title such as `share (%)` it is a percentage.
    pub fn number(&self, column: Column, cell: &str) -> Result<Rational> {
        let table = self.table;
        let number = table.spelling.number(cell, || table.survey())?;
        let in_percent = table.position(column).is_some_and(|k| table.titles[k].contains('%')) && !cell.ends_with('%');
        Ok(if in_percent { number / whole(100) } else { number })
    }
}

/// The items of a cell such as `a b c`, `a>b>c` or `[1, 2, 3]`, cut so that all are `known` if that can be done.
pub fn items(cell: &str, known: impl Fn(&str) -> bool) -> Vec<&str> {
    if known(cell) {
        return vec![cell];
    }
    let bare = cell.trim_matches(['[', ']', '(', ')', '{', '}']);
    let cut = |separator: &str| {
        let items = bare.split(separator).map(|item| item.trim().trim_matches(['\'', '"']));
        items.filter(|item| !item.is_empty()).collect_vec()
    };
    let mut cuts = ["->", ">", ";", "|", ",", " ", "-"].into_iter().filter(|by| bare.contains(by)).map(cut);
    cuts.clone().find(|items| items.iter().all(|item| known(item))).or_else(|| cuts.next()).unwrap_or_else(|| cut("\n"))
}
