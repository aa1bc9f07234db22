//! The words, numbers and signs of an LP file.

use crate::programs::draft::unsupported;
use crate::text::input::Input;
use checker::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Sign,
    Times,
    Colon,
    Relation(Relation),
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
}

/// As in CPLEX, `<` and `>` are not strict. Longer spellings come first.
const MARKS: [(&str, Kind); 15] = [
    ("<=", Kind::Relation(Relation::AtMost)),
    ("=<", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("=>", Kind::Relation(Relation::AtLeast)),
    ("==", Kind::Relation(Relation::Equal)),
    ("<", Kind::Relation(Relation::AtMost)),
    ("≤", Kind::Relation(Relation::AtMost)),
    (">", Kind::Relation(Relation::AtLeast)),
    ("≥", Kind::Relation(Relation::AtLeast)),
    ("=", Kind::Relation(Relation::Equal)),
    ("+", Kind::Sign),
    ("-", Kind::Sign),
    ("−", Kind::Sign),
    ("*", Kind::Times),
    (":", Kind::Colon),
];

/// The text from its next token on. `\` starts a comment to the end of the line, and `\*` one up to `*\`.
pub fn skip_gaps(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start();
        let Some(comment) = rest.strip_prefix('\\') else { return rest };
        let (line, below) = comment.split_once('\n').unwrap_or((comment, ""));
        let is_open_block = line.starts_with('*') && !line.contains("*\\");
        // A block ends before any further comment starts, or else it was one line.
        let end = below.find('\\').filter(|&at| is_open_block && below[..at].ends_with('*'));
        rest = end.map_or(below, |at| &below[at + 1..]);
    }
}

/// The length of the number that starts the text: a decimal with its exponent, or a fraction.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(|b| b.is_ascii_digit() || *b == b'.').count();
    let end = digits(0);
    match text.as_bytes()[end..] {
        [b'e' | b'E' | b'/', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

/// Whether a character ends a name. Dashes that are no minus sign do too, so that they are refused.
fn is_operator(c: char) -> bool {
    c.is_whitespace() || "<>=+-*:^\\≤≥−–—×·".contains(c)
}

/// Inside the square brackets of a name, as in `x[-1]`, only a space ends it.
fn name_length(text: &str) -> usize {
    let plain = text.find(is_operator).unwrap_or(text.len());
    let is_open = text[..plain].matches('[').count() > text[..plain].matches(']').count();
    let close = text[plain..].find(|c: char| c == ']' || c.is_whitespace()).map(|at| plain + at);
    match close.filter(|&at| is_open && text[at..].starts_with(']')) {
        Some(at) => at + text[at..].find(is_operator).unwrap_or(text.len() - at),
        None => plain,
    }
}

pub fn of<'a>(input: &Input<'a>) -> Result<Vec<Token<'a>>> {
    let (mut tokens, mut rest) = (Vec::new(), input.text);
    loop {
        let start = skip_gaps(rest);
        let starts_line = tokens.is_empty() || rest[..rest.len() - start.len()].contains('\n');
        let (kind, length) = match start.chars().next() {
            None => return Ok(tokens),
            Some('[' | '^') => return input.locate(start, Err(unsupported("quadratic terms"))),
            _ if start.starts_with("->") => return input.locate(start, Err(unsupported("indicator constraints"))),
            Some('0'..='9' | '.') => (Kind::Number, number_length(start)),
            Some(c @ ('(' | ')' | ',' | ';' | '/')) => return Err(input.error(start, format!("unexpected {c:?}"))),
            Some(c) if !is_operator(c) => (Kind::Name, name_length(start)),
            Some(c) => {
                let mark = MARKS.iter().find(|own| start.starts_with(own.0));
                mark.map(|own| (own.1, own.0.len())).ok_or_else(|| input.error(start, format!("unexpected {c:?}")))?
            }
        };
        tokens.push(Token { kind, text: &start[..length], starts_line });
        rest = &start[length..];
    }
}
