//! Tables with a header, as spreadsheets, pandas and R write or print them.
//!
//! A header is a line that names a form, or a key beside one more column. The table runs on until another header or a
//! bracket starts, and a line in it without any number or name is handed back as a log line.

use super::frame::{Column, Frame, members};
use super::reader::{Reader, is_number};
use super::role::{Role, is_repeat};
use crate::text::cells::{self, SEPARATORS};
use crate::text::header::HEADER_BYTES;
use crate::text::spelling::{self, Spelling};
use crate::text::value::Value;
use checker::error::{Result, shorten};
use checker::number::whole;
use itertools::Itertools;

/// The lines under a header among which its first row is looked for. pandas prints the index's name in between.
const LEAD_LINES: usize = 3;

pub struct Header<'a> {
    line: &'a str,
    separator: u8,
    titles: Vec<String>,
}

/// Takes the first record of `text`, and gives it with its cells. Markdown has a bar at either end of a row.
fn record<'a>(text: &mut &'a str, separator: u8) -> (&'a str, Vec<Value<'a>>) {
    let mut written = Vec::new();
    let line = cells::record(text, separator, &mut written);
    if separator == b'|' && line.trim_start().starts_with('|') {
        written.remove(0);
        written.pop_if(|last| last.trim().is_empty());
    }
    (line, written.into_iter().map(|at| Value::of_word(at, cells::content(at))).collect())
}

fn cells(mut line: &str, separator: u8) -> Vec<Value<'_>> {
    record(&mut line, separator).1
}

impl<'a> Reader<'a> {
    fn holds_data(&self, cell: &Value<'a>) -> bool {
        let is_list = || members(cell, self).is_some_and(|all| all.iter().all(|own| self.is_data(own)));
        !cell.text().is_empty() && (self.is_data(cell) || spelling::is_number(cell.text()) || is_list())
    }

    /// The header that `line` is, with `rest` under it.
    pub fn header(&self, line: &'a str, rest: &'a str) -> Option<Header<'a>> {
        if line.len() > HEADER_BYTES || line.trim_start().starts_with(['{', '[', '(']) || line.contains('=') {
            return None;
        }
        let under = |separator: u8| {
            let all = cells(line.strip_prefix('#').unwrap_or(line), separator);
            let roles = all.iter().map(|title| self.role(title.text())).collect_vec();
            let is_single = all.len() == 1;
            let is_unsplit = is_single && (line.trim().contains([',', '\t', '|']) || separator != SEPARATORS[0]);
            // pandas calls a column without a name 0.
            let is_series = roles.len() == 2 && all[0].text().is_empty() && all[1].text() == "0" && separator != b' ';
            let has_patterns = self.aims().contains(&Role::Bin)
                && roles.contains(&Role::Size)
                && all.iter().any(|title| is_repeat(title.text()));
            let has_form = has_patterns || roles.iter().any(|role| role.is_form() || *role == Role::Weight);
            let has_key = roles.iter().any(|role| matches!(role, Role::Key | Role::Label));
            let lists = self.aims().iter().any(|role| matches!(role, Role::Clique | Role::Cycle));
            let is_above_name = || {
                let row = cells(rest.lines().next().unwrap_or_default(), separator);
                self.aims()[0].is_countable()
                    && self.is_new()
                    && row.len() == 2
                    && row.iter().any(|cell| self.is_name(cell))
            };
            let is_pair =
                roles.len() == 2 && (has_key || (separator != b' ' && (roles[0] == Role::Index || is_above_name())));
            let is_listing = has_key && (lists || separator != b' ') && (lists || !is_single);
            let is_datum = |(title, role): (&Value<'a>, &Role)| {
                is_number(title.text())
                    || (self.holds_data(title) && (*role == Role::Unknown || self.is_name(title) && !has_form))
            };
            let is_prose = line.trim_end().ends_with(':') || (line.starts_with('#') && is_single);
            if !is_series
                && (!(has_form || is_pair || is_listing)
                    || is_unsplit
                    || is_prose
                    || all.iter().zip(&roles).any(is_datum))
            {
                return None;
            }
            // A sentence may have telling words too, but no rows of its own width.
            let is_row = |line: &'a str| {
                let row = cells(line, separator);
                let fits = row.len() == all.len() || (row.len() == all.len() + 1 && separator == b' ');
                fits && row.iter().any(|cell| self.holds_data(cell))
            };
            let has_row = || rest.lines().filter(|line| !line.trim().is_empty()).take(LEAD_LINES).any(is_row);
            let known = roles.iter().filter(|role| **role != Role::Unknown).count();
            let is_plain = known == roles.len() || (separator != b' ' && has_form);
            let is_colon = separator == b' ' && line.contains(':') && !line.contains("Unnamed");
            let titles = all.iter().map(|title| title.text().to_owned()).collect();
            (!is_colon && (is_plain || has_row())).then_some((known, Header { line, separator, titles }))
        };
        let found = SEPARATORS.into_iter().filter_map(under).min_by_key(|(known, _)| std::cmp::Reverse(*known));
        found.map(|(_, header)| header)
    }

    /// Reads the rows that start `rest`, and moves past them. Other lines among them go to `others`.
    pub fn rows(&self, mut header: Header<'a>, rest: &mut &'a str, others: &mut Vec<&'a str>) -> Result<Frame<'a>> {
        let (mut rows, separator, width) = (Vec::new(), header.separator, header.titles.len());
        while !rest.is_empty() {
            let mut after = *rest;
            let (line, row) = record(&mut after, separator);
            let is_rule = line.contains("--") && line.chars().all(|c| "-|:+= ".contains(c));
            let is_comment = line.starts_with("# ") || (line.starts_with('#') && row.len() == 1);
            let is_blank =
                is_comment || is_rule || line == header.line || row.iter().all(|cell| cell.text().is_empty());
            let is_data = match &row[..] {
                [] => false,
                // pandas prints the name of the index on a line of its own.
                [only]
                    if rows.is_empty()
                        && header.line.starts_with(' ')
                        && line.ends_with(' ')
                        && !self.holds_data(only) =>
                {
                    false
                }
                [only] => {
                    self.holds_data(only)
                        || (width == 1 && !only.text().contains([' ', ':', ',']))
                        || (width == 1
                            && only.text().split_whitespace().all(|word| self.holds_data(&Value::of_word(line, word))))
                }
                _ if separator == b' ' => {
                    self.holds_data(&row[0])
                        || (row.len() == width
                            && self.holds_data(&row[width - 1])
                            && !line.contains([':', '='])
                            && self.stating(self.role(row[0].text())).is_none())
                }
                _ => (row.len() == width && self.is_new()) || row.iter().any(|cell| self.holds_data(cell)),
            };
            let is_literal = line.starts_with(['{', '['])
                && width > 1
                && (line.contains(':') || line.ends_with(['}', ']', '{', '[']) && row.len() != width);
            let has_known_title = |next: Header| next.titles.iter().any(|title| self.role(title) != Role::Unknown);
            let is_header = || {
                !row.first().is_some_and(|cell| self.holds_data(cell))
                    && self.header(line, after).is_some_and(has_known_title)
            };
            if !is_blank && (is_literal || is_header()) {
                break;
            } else if line.contains('\n') && line.matches('"').count() % 2 == 1 {
                return Err(self.refuse(line, "a quotation mark on this line is never closed"));
            } else if line.split_whitespace().next().is_some_and(|word| matches!(word, ".." | "...")) {
                return Err(self.refuse(line, "the table is cut short here: write all of it, as to_csv() does"));
            }
            *rest = after;
            match (is_blank, is_data) {
                (true, _) => {}
                (false, true) => rows.push(row),
                (false, false) => others.push(line),
            }
        }
        self.find_index(&mut header, &mut rows);
        self.frame(&header, &rows)
    }

    /// pandas and R print no title above the row labels.
    fn find_index(&self, header: &mut Header, rows: &mut Vec<Vec<Value<'a>>>) {
        let width = header.titles.len();
        let respaced = (width == 1).then(|| rows.iter().map(|row| cells(row[0].at, b' ')).collect_vec());
        let wide = respaced.as_ref().unwrap_or(rows);
        if wide.is_empty() || wide.iter().any(|row| row.len() != width + 1) {
            return;
        }
        let labels = wide.iter().map(|row| row[0].clone()).collect_vec();
        let is_keyed = self.by_name(&labels).covers && labels.len() == self.names.len();
        let is_marked = header.line.starts_with([' ', '"'])
            && (width == 1 || header.separator == b' ' || header.line.starts_with('"'));
        let is_spaced = header.separator == b' ' || (width == 1 && self.role(&header.titles[0]).is_each());
        if labels.iter().map(Value::text).all_unique() && (is_marked || (is_keyed && is_spaced)) {
            *rows = wide.clone();
            header.titles.insert(0, String::new());
        }
    }

    fn frame(&self, header: &Header<'a>, rows: &[Vec<Value<'a>>]) -> Result<Frame<'a>> {
        let is_titled = |k: usize| header.titles.get(k).is_some_and(|title| k == 0 || !title.is_empty());
        let mut all = rows.iter().flat_map(|row| row.iter().enumerate());
        if let Some((_, stray)) = all.find(|&(k, cell)| !is_titled(k) && !cell.text().is_empty()) {
            let cause = "stands under no column; a cell that holds the separator, as 0,5 may, needs quotation marks";
            return Err(self.refuse(stray.at, format!("{:?} {cause}", shorten(stray.text()))));
        }
        let spelling = Spelling::new(None, header.separator == b';' && header.titles.len() > 1);
        let survey = || spelling::marks_in(rows.iter().flatten().map(Value::text));
        let column = |(k, title): (usize, &String)| {
            use Role::{Bin, Frequency, Offset, Path, Period, Size, Slot, Start, Weight};
            let role = self.role(title);
            let cell = |row: &Vec<Value<'a>>| {
                let cell = row.get(k).cloned().unwrap_or(Value::of_word(row[0].at, ""));
                let word = cell.text();
                let is_numeric = matches!(role, Start | Period | Offset | Frequency | Slot | Weight | Bin | Size);
                let is_whole = word.ends_with(",0") && header.separator == b';' && !self.is_name(&cell);
                let is_plain = word.bytes().all(|byte| byte.is_ascii_digit()) && !title.contains('%');
                if is_plain || !(is_numeric || is_whole && role != Path) || !spelling::is_number(word) {
                    return Ok(cell);
                }
                let number = match spelling.number(word, survey) {
                    Err(_) if role == Size => return Ok(cell),
                    Ok(_) if role == Size && is_number(word) => return Ok(cell),
                    number => number.map_err(|error| error.at_part(self.text, cell.at))?,
                };
                let scale = whole(if title.contains('%') && !word.ends_with('%') { 100 } else { 1 });
                Ok(Value::of_word(cell.at, (number / scale).to_string()))
            };
            Ok(Column { title: title.clone(), role, cells: rows.iter().map(cell).collect::<Result<_>>()? })
        };
        let columns = header.titles.iter().enumerate().filter(|&(k, _)| is_titled(k)).map(column);
        Ok(Frame { at: header.line, columns: columns.collect::<Result<_>>()? })
    }
}
