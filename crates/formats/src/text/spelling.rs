//! Numbers as people and spreadsheets write them: `0,5`, `50 %`, `1.234,5`, `1 200`, `35 1/2`.
//!
//! Most spellings have one reading. `1,234` has two, and takes the decimal mark that the file's other numbers
//! show; if they show none, it is refused.

use super::cells::is_digits;
use crate::DecimalMark::{self, Comma, Point};
use checker::error::{Error, Result, shorten};
use checker::number::{Rational, parse_number, whole};
use itertools::Itertools;
use std::cell::OnceCell;
use unicode_normalization::UnicodeNormalization;

/// Characters that can only stand between groups of digits.
const GROUPERS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '\u{2019}'];

/// The way in which one file writes its numbers.
pub struct Spelling {
    given: Option<DecimalMark>,
    /// Semicolons between cells come from places where a point may group thousands.
    semicolons: bool,
    shown: OnceCell<[bool; 2]>,
}

impl Spelling {
    pub fn new(given: Option<DecimalMark>, semicolons: bool) -> Self {
        Self { given, semicolons, shown: OnceCell::new() }
    }

    /// Reads a number. `survey` gives [`marks_in`] the file's numbers, and is called once at most.
    pub fn number(&self, word: &str, survey: impl FnOnce() -> [bool; 2]) -> Result<Rational> {
        if self.given.is_some() || !word.contains(['.', ',']) {
            return read(word, self.given.unwrap_or(Point));
        }
        let (by_point, by_comma) = match (read(word, Point), read(word, Comma)) {
            (Ok(by_point), Ok(by_comma)) => (by_point, by_comma),
            (Err(_), Ok(only)) => return Ok(only),
            (by_point, Err(_)) => return by_point,
        };
        match self.shown.get_or_init(survey) {
            [true, false] => Ok(by_point),
            [false, true] => Ok(by_comma),
            [false, false] if !self.semicolons && !word.contains(',') => Ok(by_point),
            _ => Err(Error::input(format!(
                "{:?} is ambiguous, since its mark may start decimals or group thousands: \
                 write it otherwise, or give --decimal point or --decimal comma",
                shorten(word)
            ))),
        }
    }
}

/// Whether some of the words can only be read with a decimal point, and whether some only with a comma.
pub fn marks_in<'a>(words: impl Iterator<Item = &'a str>) -> [bool; 2] {
    words.filter(|word| word.contains(['.', ','])).fold([false; 2], |[point, comma], word| {
        let [by_point, by_comma] = [Point, Comma].map(|mark| read(word, mark).is_ok());
        [point || (by_point && !by_comma), comma || (by_comma && !by_point)]
    })
}

/// Whether the word is a number with either decimal mark.
pub fn is_number(word: &str) -> bool {
    read(word, Point).is_ok() || read(word, Comma).is_ok()
}

fn read(word: &str, mark: DecimalMark) -> Result<Rational> {
    if let Some(percent) = word.strip_suffix('%').filter(|rest| !rest.ends_with('%')) {
        return Ok(read_plain(percent.trim_end(), mark)? / whole(100));
    }
    match mixed(word) {
        Some((before, part)) => Ok(read_plain(before, mark)? + part),
        None => read_plain(word, mark),
    }
}

/// The whole part and the fraction of `35 1/2`, `35-1/2` or `35½`.
pub fn mixed(word: &str) -> Option<(&str, Rational)> {
    let length = word.bytes().take_while(u8::is_ascii_digit).count();
    let (before, rest) = word.split_at(length);
    let part: String = rest.strip_prefix([' ', '-']).or((!rest.is_ascii()).then_some(rest))?.nfkc().collect();
    let (top, bottom) =
        part.split_once(['/', '\u{2044}']).filter(|(top, bottom)| is_digits(top) && is_digits(bottom))?;
    let part = parse_number(&format!("{top}/{bottom}")).ok().filter(|part| *part < whole(1))?;
    Some((if length == 0 && !rest.is_ascii() { "0" } else { before }, part)).filter(|(before, _)| !before.is_empty())
}

fn read_plain(word: &str, mark: DecimalMark) -> Result<Rational> {
    if word.bytes().all(|b| b.is_ascii_digit()) {
        return parse_number(word);
    }
    let (decimal, other) = if mark == Point { ('.', ',') } else { (',', '.') };
    let unsigned = word.strip_prefix(['-', '\u{2212}']);
    let (sign, unsigned) = unsigned.map_or(("", word), |unsigned| ("-", unsigned));
    let (before, after) = unsigned.split_at(unsigned.find(decimal).unwrap_or(unsigned.len()));
    let groups = before.split(|c| c == other || GROUPERS.contains(&c));
    let is_group = |(k, group): (usize, &str)| {
        let sized = if k == 0 { (1..=3).contains(&group.len()) && !group.starts_with('0') } else { group.len() == 3 };
        sized && group.bytes().all(|b| b.is_ascii_digit())
    };
    let before = if groups.clone().enumerate().all(is_group) { groups.into_iter().join("") } else { before.into() };
    let plain = format!("{sign}{before}{after}");
    if plain.contains(other) {
        return Err(Error::input(format!("{:?} is not a number with {decimal:?} as its decimal mark", shorten(word))));
    }
    parse_number(&plain.replace(decimal, "."))
}
