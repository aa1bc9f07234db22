//! The tokens of Graphviz's DOT language.

use crate::text::input::Input;
use checker::error::{Result, shorten};
use std::borrow::Cow;

/// The part of the text that is not read yet.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    input: &'a Input<'a>,
    /// The next token, which is empty at the end of the text.
    pub next: &'a str,
    rest: &'a str,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.') || !(c.is_ascii() || c.is_whitespace())
}

fn without_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let (start, end) = match text.as_bytes() {
            [b'/', b'*', ..] => ("/*", "*/"),
            [b'/', b'/', ..] => ("//", "\n"),
            [b'#', ..] => ("#", "\n"),
            _ => return text,
        };
        text = text[start.len()..].split_once(end).map_or(&text[text.len()..], |(_, after)| after);
    }
}

/// The length of the string that starts the text, with its quotation marks. A backslash escapes the next character.
fn quoted_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let is_end = |byte| {
        let was_escaped = std::mem::take(&mut is_escaped);
        is_escaped = !was_escaped && byte == b'\\';
        !was_escaped && byte == b'"'
    };
    text.bytes().skip(1).position(is_end).map(|inside| inside + 2)
}

/// The length of the HTML string, in angle brackets, that starts the text.
fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let is_end = |byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    };
    text.bytes().position(is_end).map(|last| last + 1)
}

impl<'a> Tokens<'a> {
    pub fn new(input: &'a Input<'a>) -> Result<Self> {
        let mut tokens = Self { input, next: "", rest: input.text };
        tokens.advance().map(|_| tokens)
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Result<&'a str> {
        let text = without_comments(self.rest);
        let length = match text.as_bytes() {
            [] => Some(0),
            [b'"', ..] => quoted_length(text),
            [b'<', ..] => html_length(text),
            [b'-', b'-' | b'>', ..] => Some(2),
            [first, ..] if *first == b'-' || text.starts_with(is_word) => {
                let sign = usize::from(*first == b'-');
                Some(text[sign..].find(|c| !is_word(c)).map_or(text.len(), |length| sign + length))
            }
            _ => Some(1),
        };
        let length = length.ok_or_else(|| self.input.error(text, "this string is never closed"))?;
        self.rest = &text[length..];
        Ok(std::mem::replace(&mut self.next, &text[..length]))
    }

    /// Takes the next token if it is `wanted`, in any letter case.
    pub fn accept(&mut self, wanted: &str) -> Result<bool> {
        let is_next = self.next.eq_ignore_ascii_case(wanted);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.accept(wanted)? { Ok(()) } else { self.unexpected(&format!("{wanted:?}")) }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        Err(match self.next {
            "" => self.input.cut_short("its braces are closed"),
            found => self.input.error(found, format!("expected {wanted} in DOT, found {:?}", shorten(found))),
        })
    }

    pub fn has_id(&self) -> bool {
        self.next.strip_prefix('-').unwrap_or(self.next).starts_with(|c| is_word(c) || matches!(c, '"' | '<'))
    }

    /// Takes a word, a number or a string. `+` joins strings.
    pub fn id(&mut self) -> Result<Cow<'a, str>> {
        let mut id = Cow::Borrowed("");
        loop {
            if !self.has_id() {
                return self.unexpected("a name");
            }
            let token = self.advance()?;
            let text = if token.starts_with(['"', '<']) { &token[1..token.len() - 1] } else { token };
            let unescaped = || text.replace("\\\r\n", "").replace("\\\n", "").replace("\\\"", "\"").into();
            id += if text.contains('\\') { unescaped() } else { Cow::Borrowed(text) };
            if !(token.starts_with('"') && self.accept("+")?) {
                return Ok(id);
            }
        }
    }
}
