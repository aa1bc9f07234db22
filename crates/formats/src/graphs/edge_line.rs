//! One line of an edge list: two names, and then numbers or a dict of attributes.

use crate::text::cells::{self, is_digits};
use crate::text::input::Input;
use crate::text::spelling;
use crate::text::value::{self, Value};
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};

/// The most numbers that follow an edge in the usual collections: a weight and a time.
pub const USUAL_NUMBERS: usize = 2;

pub struct Edge<'a> {
    pub ends: [&'a str; 2],
    /// The first number after the ends.
    pub number: Option<&'a str>,
    /// How many numbers there are after the ends.
    pub numbers: usize,
    /// Whether the ends and the numbers are all whole and in plain digits.
    pub is_digits: bool,
    /// NetworkX writes attributes as `{'capacity': 3}`.
    attributes: &'a str,
}

/// The lines that are no comments.
pub fn lines<'a>(input: &Input<'a>) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
    input.lines().filter(|line| !line.starts_with('%') && !line.trim_matches([',', ';']).is_empty())
}

/// The line without a comment at its end.
pub fn uncommented(line: &str) -> &str {
    let is_comment = |&(offset, _): &(usize, &str)| line[..offset].ends_with([' ', '\t']);
    line.match_indices('#').find(is_comment).map_or(line, |(offset, _)| line[..offset].trim_end())
}

impl<'a> Edge<'a> {
    fn of_cells(cells: impl Iterator<Item = &'a str>, attributes: &'a str) -> Option<Self> {
        let mut cells = cells.filter(|cell| !cell.is_empty());
        let ends = [cells.next()?, cells.next()?];
        let mut edge = Self { ends, number: None, numbers: 0, is_digits: ends.into_iter().all(is_digits), attributes };
        for cell in cells {
            let is_whole = is_digits(cell);
            if !is_whole && !spelling::is_number(cell) {
                return None;
            }
            edge.number.get_or_insert(cell);
            edge.numbers += 1;
            edge.is_digits &= is_whole;
        }
        Some(edge)
    }

    pub fn of(line: &'a str) -> Option<Self> {
        // Nearly every line of a large file.
        let is_plain = |gap: u8| line.bytes().all(|byte| byte.is_ascii_digit() || byte == gap);
        if is_plain(b' ') || is_plain(b'\t') {
            return Self::of_cells(line.split_ascii_whitespace(), &line[..0]);
        }
        let line = uncommented(line);
        let (line, attributes) = line.split_at(line.find('{').unwrap_or(line.len()));
        let bare = |cell: &'a str| cell.trim().trim_matches('"');
        let cut = |separator: char| Self::of_cells(line.split(separator).map(bare), attributes);
        // In `a b 0,5` the comma is a decimal mark, and in `New York,Boston` it is the separator.
        let by_comma = || {
            cut(',').filter(|edge| edge.ends[0].split_whitespace().count() < 3 || !spelling::is_number(edge.ends[1]))
        };
        let by_space = || Self::of_cells(line.split_whitespace().map(bare), attributes).filter(Self::is_balanced);
        // `"New York" "Boston"` and `(0, 1) (0, 2)`.
        let enclosed = || line.contains(['"', '(']).then(|| Self::of_cells(cells::filled(line), attributes)).flatten();
        enclosed().or_else(|| cut('\t')).or_else(|| cut(';')).or_else(by_comma).or_else(by_space)
    }

    /// The same for a line that must be an edge.
    pub fn require(line: &'a str) -> Result<Self> {
        Self::of(line)
            .ok_or_else(|| Error::input(format!("expected the two ends of an edge, found {:?}", shorten(line))))
    }

    /// Whether no bracket is cut in two.
    pub fn is_balanced(&self) -> bool {
        let is_whole = |end: &&str| {
            let is_cut = |(open, close)| {
                (end.starts_with(open) && !end.contains(close)) || (end.ends_with(close) && !end.contains(open))
            };
            ![('(', ')'), ('[', ']')].into_iter().any(is_cut)
        };
        // `edge(1,2).` is a fact of a logic program.
        let [u, v] = self.ends;
        let is_parted = u.contains('(') && !u.contains(')') && v.contains(')') && !v.contains('(');
        self.ends.iter().all(is_whole) && !is_parted
    }

    /// The ends, if both are whole numbers.
    pub fn numbered(&self) -> Option<[usize; 2]> {
        Some([self.ends[0].parse().ok()?, self.ends[1].parse().ok()?])
    }

    /// Adds it between these nodes, with what follows its ends.
    pub fn add(&self, input: &Input, topology: &mut Topology, ends: [usize; 2]) -> Result<()> {
        if self.attributes.is_empty() {
            return topology.add_weighted(input, ends, self.number);
        }
        match &value::parse(input.text, self.attributes)?[..] {
            [dict] if dict.pairs().is_some() && self.number.is_none() => {
                topology.add_described(input, ends, &attributes(dict))
            }
            _ => Err(Error::input("expected numbers or one dict of attributes after the two ends")),
        }
    }
}

/// The names and values in a dict of attributes.
pub fn attributes<'v>(dict: &'v Value) -> Vec<(&'v str, &'v str)> {
    dict.pairs().unwrap_or_default().iter().map(|(key, value)| (key.text(), value.text())).collect()
}
