//! Square matrices as numpy, pandas, R and spreadsheets write them: bare, under a line that gives their size, or with
//! labels on the columns, the rows or both. A row is a line, a list in square brackets, or a word of bits.

use super::cells::{cells, count_up, is_digits, separator};
use itertools::{Either, Itertools};
use std::collections::HashMap;

/// A matrix whose rows have been found, and have the same length.
pub struct Matrix<'a> {
    /// The cell above the labels of the rows.
    pub corner: &'a str,
    pub labels: Option<Vec<&'a str>>,
    /// Whether rows and columns both have labels, which agree.
    has_frame: bool,
    /// The rows in the order of the columns.
    rows: Vec<&'a str>,
    layout: Layout,
}

#[derive(Clone, Copy)]
struct Layout {
    /// `None` for a word of bits.
    separator: Option<u8>,
    has_label: bool,
}

/// What an entry is, told from its characters: a large matrix has too many to read them all as exact numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Zero,
    One,
    Positive,
    Negative,
}

impl Entry {
    pub fn of(cell: &str) -> Option<Self> {
        match cell {
            "0" | "" | "-" | "False" | "FALSE" | "false" => return Some(Self::Zero),
            "1" | "True" | "TRUE" | "true" => return Some(Self::One),
            _ => {}
        }
        let (digits, exponent) = cell.trim_start_matches(['-', '+']).split_once(['e', 'E']).unwrap_or((cell, "0"));
        let (digits, exponent) = (digits.trim_start_matches(['-', '+']), exponent.trim_start_matches(['-', '+']));
        let (whole, part) = digits.split_once(['.', ',', '/']).unwrap_or((digits, ""));
        let is_number = [whole, part].iter().all(|run| run.is_empty() || is_digits(run));
        let is_zero = |run: &str| run.bytes().all(|digit| digit == b'0');
        (is_number && whole.len() + part.len() > 0 && is_digits(exponent)).then(|| match whole {
            _ if is_zero(whole) && is_zero(part) => Self::Zero,
            _ if cell.starts_with('-') => Self::Negative,
            "1" if is_zero(part) && is_zero(exponent) => Self::One,
            _ => Self::Positive,
        })
    }

    /// The same in a matrix with labels, whose entries may be marks.
    pub fn of_mark(cell: &str) -> Option<Self> {
        match cell {
            "x" | "X" | "\u{D7}" | "\u{2713}" | "\u{2714}" | "yes" | "Yes" => Some(Self::One),
            "no" | "No" => Some(Self::Zero),
            _ => Self::of(cell),
        }
    }
}

impl Layout {
    fn cells(self, row: &str) -> impl Iterator<Item = &str> + Clone {
        match self.separator {
            Some(separator) => Either::Left(cells(row, separator)),
            None => Either::Right(row.split_inclusive(|_| true)),
        }
    }
}

fn rows(text: &str) -> impl Iterator<Item = &str> + Clone {
    let text = text.trim_start();
    let listed = text.strip_prefix("array(").unwrap_or(text);
    let rows = if listed.starts_with('[') {
        let lists = listed.split(']').map(|list| list.trim_matches(|c: char| c.is_whitespace() || "[,".contains(c)));
        Either::Left(lists.filter(|row| !row.starts_with(')') && !row.starts_with("dtype=")))
    } else {
        // A tab at either end of a line stands beside an empty cell.
        let lines = text.lines().map(|line| if line.ends_with(" \t") { line.trim() } else { line.trim_matches(' ') });
        Either::Right(lines.filter(|line| !line.starts_with(['#', '%'])))
    };
    rows.filter(|row| !row.trim_matches([',', ';', '\t']).is_empty())
}

impl<'a> Matrix<'a> {
    /// The matrix that is all of the text.
    pub fn of(text: &'a str) -> Option<Self> {
        // A program may print its separator after the last cell too.
        let unclosed = |row: &'a str| row.strip_suffix([',', ';', '\t']);
        let is_closed = rows(text).all(|row| unclosed(row).is_some());
        let trimmed = is_closed.then(|| Self::of_rows(rows(text).filter_map(unclosed)));
        trimmed.flatten().or_else(|| Self::of_rows(rows(text)))
    }

    fn of_rows(rows: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let (first, second) = rows.clone().next_tuple()?;
        let is_bits = second.len() > 1 && second.bytes().all(|bit| matches!(bit, b'0' | b'1'));
        let plain = Layout { separator: (!is_bits).then(|| separator(second)), has_label: false };
        let width = plain.cells(second).count();
        let listed = rows.take(width + 2).collect_vec();
        if width < 2 || listed.len() > width + 1 || listed[1..].iter().any(|row| plain.cells(row).count() != width) {
            return None;
        }
        let top = plain.cells(first).collect_vec();
        let matrix = |rows: &[&'a str], labels, has_label| {
            Some(Self {
                corner: "",
                labels,
                has_frame: false,
                rows: rows.to_vec(),
                layout: Layout { has_label, ..plain },
            })
        };
        let heads = listed.iter().filter_map(|row| plain.cells(row).next()).collect_vec();
        let is_name = |cell: &str| cell.is_empty() || Entry::of(cell).is_none();
        if listed.len() == width + 1 {
            let mut counts = first.split_whitespace();
            let is_size = counts.clone().count() < width.min(3) && counts.next() == Some(&width.to_string());
            let is_header = !is_bits && top.len() == width && top.iter().all_unique();
            return matrix(&listed[1..], (!is_size).then_some(top), false).filter(|_| is_size || is_header);
        }
        if listed.len() + 1 == width {
            let are_names = heads.iter().all(|head| is_name(head));
            let may_label = top.len() == width && heads.iter().all_unique() && (are_names || count_up(heads.iter()));
            return matrix(&listed, Some(heads), true).filter(|own| may_label && (are_names || own.is_hollow()));
        }
        if listed.len() == width && !is_bits && (top.len() + 1 == width || (top.len() == width && is_name(top[0]))) {
            let (corner, labels) = top.split_at(top.len() + 1 - width);
            if let Some(order) = order_of_rows(labels, &heads[1..]) {
                let rows = order.into_iter().map(|row| listed[row + 1]).collect_vec();
                let (corner, has_frame) = (corner.first().copied().unwrap_or_default(), labels.contains(&heads[1]));
                return Some(Self { corner, has_frame, ..matrix(&rows, Some(labels.to_vec()), true)? });
            }
        }
        matrix(&listed, None, false).filter(|_| listed.len() == width && top.len() == width)
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The row, the column and the text of each entry.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &'a str)> {
        self.rows.iter().enumerate().flat_map(|(u, row)| {
            let cells = self.layout.cells(row).skip(self.layout.has_label.into());
            cells.enumerate().map(move |(v, cell)| (u, v, cell))
        })
    }

    /// Whether labels frame a matrix of numbers. A few other entries are faults in it, but more are names in a list.
    pub fn is_framed(&self) -> bool {
        let is_number = |cell: &str| {
            Entry::of_mark(cell).is_some() || cell == "NA" || cell.starts_with(|c: char| c.is_ascii_digit())
        };
        let others = || self.entries().filter(|(.., cell)| !is_number(cell)).count();
        self.has_frame && self.size() > 1 && 2 * others() < self.size().pow(2)
    }

    /// Whether all entries are numbers, and those on the diagonal are 0.
    pub fn is_hollow(&self) -> bool {
        self.entries().all(|(u, v, cell)| Entry::of(cell).is_some_and(|entry| u != v || entry == Entry::Zero))
    }
}

/// The row of each column: the one with its label, or at its place if the rows are merely numbered.
fn order_of_rows(labels: &[&str], heads: &[&str]) -> Option<Vec<usize>> {
    let rows: HashMap<_, _> = heads.iter().copied().zip(0..).collect();
    let by_place = || {
        let are_names = labels.iter().all(|label| Entry::of(label).is_none());
        (are_names && count_up(heads.iter())).then(|| (0..heads.len()).collect())
    };
    let by_label: Option<_> = labels.iter().map(|label| rows.get(label).copied()).collect();
    by_label.or_else(by_place).filter(|_| labels.iter().all_unique())
}
