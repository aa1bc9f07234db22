//! A view of JSON text that keeps every value's digits and its place in the file.
//!
//! `serde_json` checks the syntax once. After that a value is split one level at a time by matching brackets,
//! so nothing is copied, no number passes through a float, and no depth of nesting reaches the stack.

use super::unicode::composed;
use crate::limits;
use checker::error::{Error, Result, shorten};
use checker::number::{self, Rational, parse_number};
use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::borrow::Cow;

/// One value of a file.
#[derive(Clone, Copy)]
pub struct Json<'a> {
    file: &'a str,
    raw: &'a str,
}

/// An object whose fields are all known and distinct.
pub struct Object<'a> {
    whole: Json<'a>,
    fields: Vec<(&'static str, Json<'a>)>,
}

/// The length of the string, bracket or plain value that starts checked text.
fn token_length(text: &str) -> usize {
    match text.as_bytes()[0] {
        b'[' | b']' | b'{' | b'}' => 1,
        b'"' => {
            let is_escaped = |quote: usize| text[..quote].bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 1;
            text.match_indices('"')
                .skip(1)
                .find(|&(quote, _)| !is_escaped(quote))
                .map_or(text.len(), |(end, _)| end + 1)
        }
        _ => text.bytes().position(|b| is_gap(b) || matches!(b, b']' | b'}')).unwrap_or(text.len()),
    }
}

/// The length of the whole value that starts checked text.
fn value_length(text: &str) -> usize {
    if !text.starts_with(['[', '{']) {
        return token_length(text);
    }
    depths(text).find(|&(_, depth)| depth == 0).map_or(text.len(), |(offset, _)| offset + 1)
}

/// The offset of each bracket outside strings, and the depth of nesting after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, usize)> {
    let (bytes, mut next, mut depth) = (text.as_bytes(), 0, 0);
    std::iter::from_fn(move || {
        loop {
            let offset = next;
            next += 1;
            match bytes.get(offset)? {
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth -= 1,
                b'"' => {
                    next = offset + token_length(&text[offset..]);
                    continue;
                }
                _ => continue,
            }
            return Some((offset, depth));
        }
    })
}

/// Names a syntax error that comes from writing another language.
fn foreign_habit(before: &str, after: &str) -> Option<&'static str> {
    const HABITS: [(&[&str], &str); 5] = [
        (&["//", "/*", "#"], "it has no comments"),
        (&["'", "\u{201C}", "\u{201D}"], "strings take straight double quotes"),
        (&["NaN", "Infinity"], "a number must be finite"),
        (&["None", "True", "False"], "write null, true and false"),
        (&["```"], "delete the code fence around it"),
    ];
    if after.starts_with([']', '}']) && before.trim_end().ends_with(',') {
        return Some("no comma may stand before a closing bracket");
    }
    HABITS.iter().find(|(starts, _)| starts.iter().any(|start| after.starts_with(start))).map(|&(_, habit)| habit)
}

fn is_gap(byte: u8) -> bool {
    matches!(byte, b',' | b':') || byte.is_ascii_whitespace()
}

impl<'a> Json<'a> {
    pub fn parse(file: &'a str) -> Result<Self> {
        let file = file.trim_start_matches('\u{FEFF}');
        if file.trim().is_empty() {
            return Err(Error::input("the file is empty"));
        }
        let whole = Self { file, raw: file };
        let json = whole.part(whole.deserialize::<&RawValue>()?.get());
        if let Some((offset, depth)) = depths(json.raw).find(|&(_, depth)| depth > limits::NESTING) {
            json.part(&json.raw[offset..]).locate(limits::at_most(depth, limits::NESTING, "levels of nesting"))?;
        }
        Ok(json)
    }

    fn part(self, raw: &'a str) -> Self {
        Self { raw, ..self }
    }

    /// The value's text.
    pub fn raw(self) -> &'a str {
        self.raw
    }

    /// Its brackets, keys and plain values, in order.
    pub fn tokens(self) -> impl Iterator<Item = Self> {
        self.pieces(self.raw, token_length)
    }

    /// The items of a list, or the keys and values of an object in turn.
    fn children(self) -> impl Iterator<Item = Self> {
        self.pieces(&self.raw[1..self.raw.len() - 1], value_length)
    }

    fn pieces(self, mut rest: &'a str, length: fn(&str) -> usize) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            rest = &rest[rest.bytes().position(|b| !is_gap(b))?..];
            let piece;
            (piece, rest) = rest.split_at(length(rest));
            Some(self.part(piece))
        })
    }

    /// Reads the value through `serde`.
    pub fn deserialize<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.raw).map_err(|error| {
            let lines: usize = self.raw.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let offset = self.raw.floor_char_boundary(lines + error.column().saturating_sub(1));
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
            let (before, after) = self.raw.split_at(offset);
            let habit = error.is_syntax().then(|| foreign_habit(before, after)).flatten();
            self.part(after).error(format!("bad JSON: {}", habit.unwrap_or(&cause[..cause.floor_char_boundary(200)])))
        })
    }

    /// An input error that points at this value.
    pub fn error(self, cause: impl Into<String>) -> Error {
        Error::input(cause).at_part(self.file, self.raw)
    }

    /// Points an error at this value, unless it has a place already.
    pub fn locate<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at_part(self.file, self.raw))
    }

    fn expected(self, what: &str) -> Error {
        let found = match self.raw.as_bytes().first() {
            Some(b'[') => "a list".into(),
            Some(b'{') => "an object".into(),
            _ => shorten(self.raw),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    pub fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    /// The items of a list, one at a time. More than `limit` of `what` are refused before any is read.
    pub fn items(self, limit: usize, what: &str) -> Result<impl Iterator<Item = Self> + use<'a>> {
        if !self.is_list() || self.raw.len() < 2 {
            return Err(self.expected("a list"));
        }
        // An item takes two characters at least, so a short text needs no counting.
        if self.raw.len() / 2 > limit {
            self.locate(limits::at_most(self.children().count(), limit, what))?;
        }
        Ok(self.children())
    }

    pub fn list(self) -> Result<Vec<Self>> {
        self.each(Ok)
    }

    /// Reads each item of a list; an error points at its item.
    pub fn each<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        self.each_of(limits::LIST_ITEMS, "items of one list", read)
    }

    /// The same for a list of at most `limit` of `what`.
    pub fn each_of<T>(self, limit: usize, what: &str, mut read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        self.items(limit, what)?.map(|item| item.locate(read(item))).collect()
    }

    /// `None` for `null`.
    pub fn nullable<T>(self, read: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        (!self.is_null()).then(|| read(self)).transpose()
    }

    pub fn pair(self) -> Result<[Self; 2]> {
        let pair = self.items(usize::MAX, "items")?.collect_array();
        pair.ok_or_else(|| self.error(format!("expected a list of 2, found one of {}", self.children().count())))
    }

    /// The keys and values of an object.
    pub fn pairs(self) -> Result<impl Iterator<Item = (Self, Self)>> {
        if !self.raw.starts_with('{') || self.raw.len() < 2 {
            return Err(self.expected("an object"));
        }
        Ok(self.children().tuples())
    }

    /// One field of an object whose other fields are not known yet.
    pub fn peek(self, name: &str) -> Result<Option<Self>> {
        Ok(self.pairs()?.find(|(key, _)| key.text().is_ok_and(|key| key == name)).map(|(_, value)| value))
    }

    pub fn object(self, known: &[&'static str]) -> Result<Object<'a>> {
        let unknown = |key: &str| Error::unknown("field", key, known.iter().copied());
        self.object_by(|key| known.iter().find(|own| **own == key).map(|&own| Some(own)).ok_or_else(|| unknown(key)))
    }

    /// The same, where `field` tells which field a key is, or that it is to be left out.
    pub fn object_by(self, field: impl Fn(&str) -> Result<Option<&'static str>>) -> Result<Object<'a>> {
        let mut fields = Vec::new();
        for (key, value) in self.pairs()? {
            let Some(name) = key.locate(field(&key.text()?))? else { continue };
            if fields.iter().any(|&(earlier, _)| earlier == name) {
                return Err(key.error(format!("the field {name:?} is given twice")));
            }
            fields.push((name, value));
        }
        Ok(Object { whole: self, fields })
    }

    /// A string, with its accents composed.
    pub fn text(self) -> Result<Cow<'a, str>> {
        self.verbatim().map(composed)
    }

    fn verbatim(self) -> Result<Cow<'a, str>> {
        match self.raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            Some(_) => self.deserialize::<String>().map(Cow::Owned),
            None => Err(self.expected("a string")),
        }
    }

    pub fn boolean(self) -> Result<bool> {
        self.raw.parse().map_err(|_| self.expected("true or false"))
    }

    /// A string or an integer; `1` is `"1"`.
    pub fn name(self) -> Result<Cow<'a, str>> {
        self.name_as_written().map(composed)
    }

    /// The same with its accents as they are.
    pub fn name_as_written(self) -> Result<Cow<'a, str>> {
        if self.raw.bytes().all(|b| b.is_ascii_digit() || b == b'-') {
            return Ok(self.raw.into());
        }
        if self.raw.starts_with('"') { self.verbatim() } else { Err(self.expected("a name (a string or an integer)")) }
    }

    pub fn number(self) -> Result<Rational> {
        match self.raw.as_bytes().first() {
            // An escaped letter would hide an exponent from the limit on their sum.
            Some(b'"') if !self.raw.contains("\\u") => self.locate(parse_number(&self.text()?)),
            Some(b'-' | b'0'..=b'9') => self.locate(parse_number(self.raw)),
            _ => Err(self.expected("a number")),
        }
    }

    /// A whole number from 0 to `limit`.
    pub fn count(self, limit: u64) -> Result<u64> {
        let count = match self.raw.parse() {
            Ok(plain) => Some(plain),
            Err(_) => number::to_whole(&self.number()?),
        };
        let count = count.filter(|&count| count <= limit);
        count.ok_or_else(|| self.expected(&format!("a whole number from 0 to the limit of {limit}")))
    }
}

impl<'a> Object<'a> {
    /// The field, unless it is absent or `null`.
    pub fn get(&self, name: &str) -> Option<Json<'a>> {
        self.fields.iter().find(|(key, value)| *key == name && !value.is_null()).map(|&(_, value)| value)
    }

    pub fn require(&self, name: &str) -> Result<Json<'a>> {
        self.get(name).ok_or_else(|| self.whole.error(format!("the field {name:?} is missing")))
    }

    /// Reads the field if it is there; an error points at it.
    pub fn read<T>(&self, name: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(name).map(|value| value.locate(read(value))).transpose()
    }
}
