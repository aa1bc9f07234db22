//! Words, lists and dicts as programs print them: JSON, and the `repr` of Python, numpy, R, Julia and their like.
//!
//! The kinds of bracket all mean the same, commas are optional, and a wrapper such as `np.int64(3)` or
//! `frozenset({1, 2})` is what it wraps. Nothing here knows what a value means.

use crate::limits;
use checker::error::{Error, Result, shorten};
use checker::instance::Names;
use itertools::Itertools;
use std::borrow::Cow;

/// Levels of brackets. The parser recurses; a deeper tree is read from certiopt's own JSON.
const DEPTH: usize = 200;
/// The starts of the names of types that print as `name(content)`, in lower case and without their module.
const WRAPPERS: [&str; 16] = [
    "array",
    "tensor",
    "matrix",
    "int",
    "uint",
    "long",
    "float",
    "bool",
    "str",
    "decimal",
    "list",
    "tuple",
    "set",
    "frozenset",
    "dict",
    "deque",
];
const DICTS: [&str; 3] = ["defaultdict", "ordereddict", "sorteddict"];

/// One value, with the text that it was read from.
#[derive(Clone)]
pub struct Value<'a> {
    pub at: &'a str,
    pub shape: Shape<'a>,
}

#[derive(Clone)]
pub enum Shape<'a> {
    /// A number or a name. It is empty for `null`.
    Word(Cow<'a, str>),
    /// Values in brackets.
    List(Vec<Value<'a>>),
    /// The words of a line, or the lines of a block.
    Run(Vec<Value<'a>>),
    Map(Vec<Entry<'a>>),
}

/// A key and its value.
pub type Entry<'a> = (Value<'a>, Value<'a>);

/// A piece of a line.
pub enum Token<'a> {
    Value(Value<'a>),
    /// A colon, an equals sign or an arrow.
    Mark,
}

impl<'a> Value<'a> {
    pub fn of_word(at: &'a str, word: impl Into<Cow<'a, str>>) -> Self {
        Self { at, shape: Shape::Word(word.into()) }
    }

    pub fn of_list(at: &'a str, items: Vec<Self>) -> Self {
        Self { at, shape: Shape::Run(items) }
    }

    pub fn word(&self) -> Option<&str> {
        if let Shape::Word(word) = &self.shape { Some(word) } else { None }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Shape::List(items) | Shape::Run(items) = &self.shape { Some(items) } else { None }
    }

    pub fn entries(&self) -> Option<&[(Self, Self)]> {
        if let Shape::Map(entries) = &self.shape { Some(entries) } else { None }
    }

    /// The items of a list, or else the value alone.
    pub fn items(&self) -> &[Self] {
        self.list().unwrap_or(std::slice::from_ref(self))
    }

    /// Its word, or else its text.
    pub fn text(&self) -> &str {
        self.word().unwrap_or(self.at)
    }

    /// The value under the first of `keys` that the dict has, unless that is null.
    pub fn get(&self, keys: &[&str]) -> Option<&Self> {
        let under = |wanted: &&str| self.entries()?.iter().find(|(key, _)| key.text() == *wanted).map(|own| &own.1);
        keys.iter().find_map(under).filter(|value| !value.is_null())
    }

    /// The entries of a dict, which may be empty.
    pub fn pairs(&self) -> Option<&[(Self, Self)]> {
        self.entries().or((self.at.starts_with('{') && self.items().is_empty()).then_some(&[]))
    }

    /// Its word. A tuple, as names the nodes of a grid, is spelt `(0, 1)`.
    pub fn name(&self) -> Cow<'_, str> {
        let spelt = |items: &[Self]| format!("({})", items.iter().map(Self::name).format(", ")).into();
        self.list().map_or(self.text().into(), spelt)
    }

    pub fn is_null(&self) -> bool {
        self.word() == Some("") && !self.is_quoted()
    }

    pub fn is_quoted(&self) -> bool {
        self.at.starts_with(['"', '\''])
    }

    /// Whether it is a list in brackets, and not a row of words.
    pub fn is_bracketed(&self) -> bool {
        matches!(self.shape, Shape::List(_))
    }
}

/// The values that make up `part`, a slice of `text`.
pub fn parse<'a>(text: &'a str, part: &'a str) -> Result<Vec<Value<'a>>> {
    let (mut parser, mut values) = (Parser { text, rest: part, names: &Names::default(), count: 0 }, Vec::new());
    while !parser.rest.is_empty() {
        let start = parser.rest;
        for token in parser.line()? {
            let Token::Value(value) = token else { return Err(parser.error(start, "expected values, found a label")) };
            values.push(value);
        }
    }
    Ok(values)
}

/// Reads values from the start of `rest`, a slice of `text`.
pub struct Parser<'a, 'n> {
    pub text: &'a str,
    pub rest: &'a str,
    /// A tuple that spells one of these is that name, as the nodes of a grid are in networkx.
    pub names: &'n Names,
    /// How many values were read.
    pub count: usize,
}

impl<'a> Parser<'a, '_> {
    /// The tokens up to the end of the line. A bracket may run on over further lines.
    pub fn line(&mut self) -> Result<Vec<Token<'a>>> {
        let mut tokens = Vec::new();
        loop {
            self.rest = self.rest.trim_start_matches(|c| c != '\n' && (is_gap(c) || matches!(c, ';' | '|')));
            if self.is_at_comment() {
                self.skip_line();
            }
            if self.rest.is_empty() || self.eat("\n") {
                return Ok(tokens);
            }
            tokens.push(if self.mark() { Token::Mark } else { Token::Value(self.value(0)?) });
        }
    }

    fn error(&self, at: &str, cause: impl Into<String>) -> Error {
        Error::input(cause).at_part(self.text, at)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn is_at_comment(&self) -> bool {
        self.rest.starts_with("# ") || self.rest.starts_with("//")
    }

    fn skip_line(&mut self) {
        self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
    }

    fn mark(&mut self) -> bool {
        ["=>", "=", ":", "→", "--->", "-->", "->"].iter().any(|mark| self.eat(mark))
    }

    fn since(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.rest.len()]
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>> {
        let start = self.rest;
        self.count = limits::at_most(self.count + 1, limits::LIST_ITEMS, "values for one solution")?;
        let shape = match start.chars().next() {
            Some('[' | '(' | '{') => self.brackets(depth)?,
            Some(quote @ ('"' | '\'')) => Shape::Word(self.quoted(quote)?),
            _ => self.bare(depth)?,
        };
        let at = self.since(start);
        let is_name = at.starts_with('(') && self.names.position(at).is_some();
        Ok(if is_name { Value::of_word(at, at) } else { Value { at, shape } })
    }

    fn quoted(&mut self, quote: char) -> Result<Cow<'a, str>> {
        let (start, mut is_escaped) = (self.rest, false);
        let is_end = |&(_, c): &(usize, char)| {
            let was_escaped = is_escaped;
            is_escaped = c == '\\' && !was_escaped;
            c == '\n' || (c == quote && !was_escaped)
        };
        let end = start.char_indices().skip(1).find(is_end).filter(|&(_, c)| c == quote);
        let (end, _) = end.ok_or_else(|| self.error(start, "this quotation mark is never closed"))?;
        let content = &start[1..end];
        self.rest = &start[end + 1..];
        if !content.contains('\\') {
            return Ok(content.into());
        }
        let as_json = || format!("\"{}\"", content.replace("\\'", "'").replace('"', "\\\"").replace("\\x", "\\u00"));
        let read = serde_json::from_str::<String>(self.since(start)).or_else(|_| serde_json::from_str(&as_json()));
        read.map(Into::into).map_err(|_| self.error(start, "this string has an unknown escape"))
    }

    fn bare(&mut self, depth: usize) -> Result<Shape<'a>> {
        let start = self.rest;
        let is_end = |&(k, c): &(usize, char)| {
            is_gap(c) || "[](){}:=;|→".contains(c) || ["->", "-->", "--->"].iter().any(|by| start[k..].starts_with(by))
        };
        let word;
        (word, self.rest) = start.split_at(start.char_indices().find(is_end).map_or(start.len(), |(k, _)| k));
        match word {
            "" => Err(self.error(start, format!("unexpected {:?}", start.chars().next().unwrap_or(' ')))),
            "..." | "…" if depth > 0 => {
                Err(self.error(start, "the list is cut short by \"...\": print all of it, as tolist() does"))
            }
            "null" | "None" if depth > 0 || self.text.len() == word.len() => Ok(Shape::Word("".into())),
            _ if self.rest.starts_with('(') => self.call(word, depth),
            _ => Ok(Shape::Word(word.into())),
        }
    }

    /// `name(...)`: the content of a wrapper, or else the word alone.
    fn call(&mut self, name: &'a str, depth: usize) -> Result<Shape<'a>> {
        let kind = name.rsplit('.').next().unwrap_or_default().to_lowercase();
        let is_wrapper = WRAPPERS.iter().chain(&DICTS).any(|start| kind.starts_with(start)) || kind.ends_with("view");
        if !is_wrapper && !matches!(&*kind, "fraction" | "c") {
            return Ok(Shape::Word(name.into()));
        }
        let (mut arguments, _) = self.contents(depth)?;
        if kind == "defaultdict" {
            arguments.retain(|argument| argument.entries().is_some());
        }
        Ok(match <[_; 1]>::try_from(arguments) {
            Ok([only]) => only.shape,
            Err(parts) if kind == "fraction" => Shape::Word(parts.iter().map(Value::text).join("/").into()),
            Err(items) => Shape::List(items),
        })
    }

    fn brackets(&mut self, depth: usize) -> Result<Shape<'a>> {
        let (items, entries) = self.contents(depth)?;
        match (items.first(), entries.is_empty()) {
            (_, true) => Ok(Shape::List(items)),
            (None, false) => Ok(Shape::Map(entries)),
            (Some(stray), false) => Err(self.error(stray.at, format!("{} has no key or no value", shorten(stray.at)))),
        }
    }

    /// What a bracket holds: the plain items, and the pairs of a key and a value.
    fn contents(&mut self, depth: usize) -> Result<(Vec<Value<'a>>, Vec<Entry<'a>>)> {
        let start = self.rest;
        if depth >= DEPTH {
            return Err(self.error(start, format!("more than {DEPTH} levels of brackets need certiopt's own JSON")));
        }
        let close = [("[", "]"), ("(", ")"), ("{", "}")].iter().find(|(open, _)| self.eat(open)).map_or("", |by| by.1);
        let (mut items, mut entries, mut key) = (Vec::new(), Vec::new(), None);
        let mut commas = 1;
        loop {
            let before = self.rest;
            self.rest = self.rest.trim_start_matches(is_gap);
            commas += self.since(before).matches(',').count();
            if commas > 1 {
                return Err(self.error(before, "a value is missing before this comma"));
            } else if self.is_at_comment() {
                self.skip_line();
            } else if self.rest.is_empty() {
                return Err(self.error(start, "this bracket is never closed"));
            } else if key.is_none() && self.eat(close) {
                return Ok((items, entries));
            } else if key.is_none() && !items.is_empty() && self.mark() {
                key = items.pop();
            } else {
                let value = self.value(depth + 1)?;
                commas = 0;
                match key.take() {
                    Some(key) => entries.push((key, value)),
                    None => items.push(value),
                }
            }
        }
    }
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '\u{FEFF}' | '\u{200B}')
}
