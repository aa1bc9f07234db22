//! GML: keys and values, where a value is a word, a quoted string or a list in square brackets.
//!
//! Only `graph`, `node` and `edge` are entered. Other lists are skipped by counting brackets, without recursion.

use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use html_escape::decode_html_entities as unescape;
use itertools::Itertools;
use std::borrow::Cow;

/// The part of the text that is not read yet.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    input: &'a Input<'a>,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn token(&mut self) -> Result<Option<&'a str>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..].trim_start();
        }
        let rest = self.rest;
        let length = match rest.as_bytes().first() {
            None => return Ok(None),
            Some(b'[' | b']') => 1,
            Some(b'"') => {
                2 + rest[1..].find('"').ok_or_else(|| self.input.error(rest, "this string is never closed"))?
            }
            _ => rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"')).unwrap_or(rest.len()),
        };
        self.rest = &rest[length..];
        Ok(Some(&rest[..length]))
    }

    fn in_list(&mut self) -> Result<&'a str> {
        self.token()?.ok_or_else(|| self.input.cut_short("its brackets are closed"))
    }

    fn value_of(&mut self, key: &str) -> Result<&'a str> {
        if !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(self.input.error(key, format!("expected a key, found {}", shorten(key))));
        }
        let value = self.token()?.filter(|&value| value != "]");
        value.ok_or_else(|| self.input.error(key, format!("the key {} has no value", shorten(key))))
    }

    /// The next key and value of the current list. The value `[` opens a list.
    fn pair(&mut self) -> Result<Option<(&'a str, &'a str)>> {
        let key = self.in_list()?;
        (key != "]").then(|| Ok((key, self.value_of(key)?))).transpose()
    }

    fn skip(&mut self, value: &str) -> Result<()> {
        let mut depth = usize::from(value == "[");
        while depth > 0 {
            match self.in_list()? {
                open @ "[" => {
                    depth =
                        self.input.locate(open, limits::at_most(depth + 1, limits::NESTING, "levels of nesting"))?;
                }
                "]" => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    /// The keys and values of the current list, without the lists in it, which are drawings.
    fn attributes(&mut self) -> Result<Vec<Attribute<'a>>> {
        let mut all = Vec::new();
        while let Some((key, value)) = self.pair()? {
            self.skip(value)?;
            all.extend((value != "[").then(|| (key, unescape(value.trim_matches('"').trim()))));
        }
        Ok(all)
    }

    /// The start of the next list called `name` at the top of the file.
    fn next_top(&mut self, name: &str) -> Result<Option<Self>> {
        while let Some(key) = self.token()? {
            let value = self.value_of(key)?;
            if value == "[" && key.eq_ignore_ascii_case(name) {
                return Ok(Some(*self));
            }
            self.skip(value)?;
        }
        Ok(None)
    }

    /// Visits each list called `name` in the current one; `read` takes it up to its closing bracket.
    fn each(mut self, name: &str, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        while let Some((key, value)) = self.pair()? {
            let is_wanted = value == "[" && key.eq_ignore_ascii_case(name);
            self.input.locate(key, if is_wanted { read(&mut self) } else { self.skip(value) })?;
        }
        Ok(())
    }
}

pub fn fit(input: &Input) -> Fit {
    Fit::Marked.when(Cursor { input, rest: input.head() }.next_top("graph").is_ok_and(|graph| graph.is_some()))
}

pub fn read(input: &Input) -> Result<Content> {
    let (mut file, mut graphs) = (Cursor { input, rest: input.text }, Vec::new());
    while let Some(graph) = file.next_top("graph")? {
        limits::at_most(graphs.len() + 1, limits::VERTICES, "graphs")?;
        graphs.push(graph);
        file.skip("[")?;
    }
    Content::among(input, graphs.len(), &[], |input, position| read_graph(input, graphs[position]))
}

fn read_graph(input: &Input, graph: Cursor) -> Result<Content> {
    let is_directed = take(input, &mut { graph }.attributes()?, "directed")?.is_some_and(|(_, flag)| flag != "0");
    let mut topology = Topology::directed_as(is_directed.into());
    let missing = |key| Error::input(format!("the key {key} is missing here"));
    graph.each("node", |list| {
        let mut all = list.attributes()?;
        let node = topology.declare(&take(input, &mut all, "id")?.ok_or_else(|| missing("id"))?.1)?;
        topology.describe(input, node, &all)
    })?;
    graph.each("edge", |list| {
        let mut all = list.attributes()?;
        let [u, v] = ["source", "target"].map(|end| {
            let (key, id) = take(input, &mut all, end)?.ok_or_else(|| missing(end))?;
            input.locate(key, topology.declared(&id))
        });
        topology.add_described(input, [u?, v?], &all)
    })?;
    Ok(Content::Topology(topology))
}

type Attribute<'a> = (&'a str, Cow<'a, str>);

/// Takes out the attribute with this key, of which there may be only one.
fn take<'a>(input: &Input, all: &mut Vec<Attribute<'a>>, key: &str) -> Result<Option<Attribute<'a>>> {
    let found = all.extract_if(.., |own| own.0.eq_ignore_ascii_case(key)).collect_vec();
    match found.get(1) {
        Some((again, _)) => Err(input.error(again, format!("the key {again} is given twice"))),
        None => Ok(found.into_iter().next()),
    }
}
