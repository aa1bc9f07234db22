//! Cuts what a program printed into the parts that are a solution, the values that it states, and its log.
//!
//! Lines of one kind that follow each other make a part. Every part must be understood and must hold. A log line is
//! skipped with a warning, unless it looks like the lines next to it and so may be a row that was not understood.

use super::Solution;
use super::frame::Frame;
use super::line::{Line, joined};
use super::reader::{Reader, is_number};
use super::reading::Findings;
use super::role::Role;
use super::stated::Statement;
use crate::text::value::{Entry, Parser, Shape, Value};
use checker::error::{Result, shorten};
use itertools::Itertools;

/// The most parts of a file. Each may cost a pass over it.
const PARTS: usize = 10_000;

/// Lines that belong together.
enum Body<'a> {
    Rows(Vec<Value<'a>>),
    Run(Vec<Value<'a>>),
    Pairs(Vec<Entry<'a>>),
    Records(Vec<Value<'a>>),
    Table(Frame<'a>),
    /// What follows a label on its own line.
    Single(Value<'a>),
}

struct Part<'a> {
    /// Its text, from the first line to the last.
    at: &'a str,
    label: Option<(Value<'a>, Role)>,
    body: Body<'a>,
}

#[derive(Default)]
struct Parts<'a> {
    all: Vec<Part<'a>>,
    /// Whether the next line may continue the last part.
    is_open: bool,
    /// A label that waits for its values.
    label: Option<(Value<'a>, Role)>,
    skipped: Vec<&'a str>,
}

/// From the start of `first` to the end of `last`, both slices of `text`.
fn span<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    &text[offset(first)..offset(last) + last.len()]
}

impl<'a> Parts<'a> {
    fn start(&mut self, at: &'a str, body: Body<'a>) {
        self.is_open = true;
        self.all.push(Part { at, label: self.label.take(), body });
    }

    fn push(&mut self, reader: &Reader<'a>, at: &'a str, line: Line<'a>) {
        let record = |entries| Value { at, shape: Shape::Map(entries) };
        let last = self.all.last_mut().filter(|_| self.is_open);
        let (span_of, body) = last.map(|part| (&mut part.at, &mut part.body)).unzip();
        match (line, body) {
            (Line::Comment, _) => return,
            (Line::Row(mut values), body) if matches!(&values[..], [only] if only.entries().is_some()) => {
                let dict = values.remove(0);
                let is_cell = |(key, value): &Entry| {
                    value.word().is_some() && !key.text().ends_with('s') && reader.role(key.text()).is_form()
                };
                match (dict.entries().is_some_and(|own| reader.has_labels(own) && own.iter().any(is_cell)), body) {
                    (true, Some(Body::Records(records))) => records.push(dict),
                    (true, _) => return self.start(at, Body::Records(vec![dict])),
                    (false, _) if reader.is_foreign(&dict) => return self.push(reader, at, Line::Log),
                    (false, _) => return self.start(at, Body::Single(dict)),
                }
            }
            (Line::Row(values), Some(Body::Rows(rows))) => rows.push(joined(at, values)),
            (Line::Row(values), _) => return self.start(at, Body::Rows(vec![joined(at, values)])),
            (Line::Run(place, values), Some(Body::Run(run))) if place == run.len() + 1 => run.extend(values),
            (Line::Run(1, values), _) => return self.start(at, Body::Run(values)),
            (Line::Pair(entry), Some(Body::Pairs(entries))) => entries.push(entry),
            (Line::Pair(entry), _) => return self.start(at, Body::Pairs(vec![entry])),
            (Line::Record(entries), Some(Body::Records(records))) => records.push(record(entries)),
            (Line::Record(entries), _) => return self.start(at, Body::Records(vec![record(entries)])),
            (Line::Labelled(label, role, values), _) => {
                (self.label, self.is_open) = (Some((label, role)), false);
                if !values.is_empty() {
                    self.start(at, Body::Single(joined(at, values)));
                }
                return;
            }
            (Line::Log | Line::Run(..), body) => {
                // Rows that name their subject may have a log between them. Bare ones could be two lists.
                self.is_open &= matches!(body, Some(Body::Records(_)));
                self.label = None;
                return self.skipped.push(at);
            }
        }
        span_of.into_iter().for_each(|own| *own = span(reader.text, own, at));
    }
}

impl<'a> Reader<'a> {
    /// Reads the whole text.
    pub fn read(&self) -> Result<Solution> {
        let (parts, mut findings) = (self.parts()?, Findings::default());
        let is_empty = |part: &Part| matches!(&part.body, Body::Table(frame) if frame.rows() == 0);
        let is_stated = |part: &Part| self.number_in(part).is_some();
        let has_solution = parts.all.iter().any(|part| !is_empty(part) && !is_stated(part));
        let (mut skipped, mut stated) = (parts.skipped.clone(), Vec::new());
        for part in &parts.all {
            match (self.number_in(part), &part.label) {
                (Some(number), Some((_, role))) => stated
                    .extend(self.stating(*role).map(|role| (part.at, Statement { role, number, is_labelled: true }))),
                (Some(number), None) if has_solution => {
                    stated.push((part.at, Statement { role: Role::Value, number, is_labelled: false }))
                }
                _ if is_empty(part) && (has_solution || parts.all.len() > 1 || !parts.skipped.is_empty()) => {
                    skipped.push(part.at)
                }
                _ => self.part(part, &parts.skipped, &mut findings)?,
            }
        }
        // A value that is printed again and again is the log of a search.
        let counts = stated.iter().counts_by(|(_, statement)| statement.role);
        let lasts = stated
            .iter()
            .map(|(at, statement)| (statement.role, at.as_ptr()))
            .collect::<std::collections::HashMap<_, _>>();
        for (at, statement) in stated {
            match counts[&statement.role] == 1 || lasts[&statement.role] == at.as_ptr() {
                true => findings.statements.push(Statement {
                    is_labelled: statement.is_labelled && counts[&statement.role] == 1,
                    ..statement
                }),
                false => skipped.push(at),
            }
        }
        if let Some(first) = skipped.iter().min_by_key(|line| line.as_ptr()).filter(|_| !findings.is_empty()) {
            let more = if skipped.len() > 1 { format!(", and {} more", skipped.len() - 1) } else { String::new() };
            self.warn(format!("skipped line {}, {:?}{more}", self.line_of(first), shorten(first)));
        }
        self.settle(&findings)
    }

    /// The number that is all of a part.
    fn number_in(&self, part: &Part<'a>) -> Option<Value<'a>> {
        let value = match &part.body {
            Body::Single(value) => value,
            Body::Rows(rows) => rows.iter().exactly_one().ok()?,
            _ => return None,
        };
        let is_stating = part.label.as_ref().is_none_or(|(_, role)| self.stating(*role).is_some());
        (is_stating && value.word().is_some_and(is_number)).then(|| value.clone())
    }

    /// Whether a dict is a line of a structured log.
    fn is_foreign(&self, dict: &Value) -> bool {
        let is_plain = |(key, value): &Entry| key.word().is_some() && !self.is_data(key) && value.word().is_some();
        let is_log = |own: &[Entry]| !own.is_empty() && !self.has_labels(own) && own.iter().all(is_plain);
        dict.entries().is_some_and(is_log) && dict.at.trim().len() < self.text.trim().len()
    }

    fn parts(&self) -> Result<Parts<'a>> {
        let mut parts = Parts::default();
        let mut parser = Parser { text: self.text, rest: self.text, names: &self.names, count: 0 };
        let is_dimacs = self.text.lines().any(|line| line.starts_with("s col") || line.starts_with("s cqu"));
        while !parser.rest.is_empty() {
            let start = parser.rest;
            let (line, mut after) = start.split_at(start.find('\n').map_or(start.len(), |k| k + 1));
            let (line, bare) = (line.trim_end_matches(['\r', '\n']), line.trim());
            let may_be_header = line.contains(char::is_alphabetic) || line.starts_with([',', ';', '\t', '"']);
            if let Some(header) = may_be_header.then(|| self.header(line, after)).flatten() {
                let mut others = Vec::new();
                parts.start(line, Body::Table(self.rows(header, &mut after, &mut others)?));
                for other in others {
                    let tokens = Parser { text: other, rest: other, ..parser }.line();
                    parts.push(self, other, tokens.map_or(Line::Log, |tokens| self.classify(other, &tokens, false)));
                }
            } else if let Some(row) = self.names_with_spaces(bare) {
                parts.push(self, bare, Line::Row(row));
            } else if !["#", "//", "%", "```"].iter().any(|mark| bare.starts_with(mark)) {
                // Only a line that opens a bracket and leaves it open may run on, or be an error.
                let is_literal = self.opens_literal(bare);
                (parser.text, parser.rest) = if is_literal { (self.text, start) } else { (line, line) };
                match parser.line() {
                    Ok(tokens) if is_literal => {
                        after = parser.rest;
                        let at = start[..start.len() - after.len()].trim();
                        parts.push(self, at, self.classify(at, &tokens, is_dimacs));
                    }
                    Ok(tokens) => parts.push(self, bare, self.classify(bare, &tokens, is_dimacs)),
                    Err(error) if is_literal => return Err(error),
                    Err(_) => parts.push(self, bare, Line::Log),
                }
            }
            parser.rest = after;
            if parts.all.len() > PARTS {
                return Err(
                    self.refuse(line, format!("the file has more than {PARTS} parts: print the solution alone"))
                );
            }
        }
        Ok(parts)
    }

    /// Whether a line starts a list or a dict, alone or after a label that names a form.
    fn opens_literal(&self, line: &str) -> bool {
        let Some(start) = line.find(['[', '{', '(']) else { return false };
        let (label, literal) = line.split_at(start);
        let role = Role::of_phrase(label);
        let is_wrapper = literal.starts_with('(')
            && !label.is_empty()
            && !label.contains(' ')
            && literal[1..].starts_with(['[', '{', '<']);
        let is_labelled = (role.is_form() || role == Role::Answer) && label.contains([':', '=']);
        let [opened, closed] = [['[', '{', '('], [']', '}', ')']].map(|marks| literal.matches(marks).count());
        let is_complete = opened > closed || literal.trim_end_matches([',', ';']).ends_with([']', '}', ')']);
        let is_tag = literal.starts_with('[')
            && literal.find(']').is_some_and(|end| literal[end + 1..].trim_start().starts_with(char::is_alphanumeric))
            && !literal.starts_with("[[");
        (label.is_empty() || is_wrapper || is_labelled) && is_complete && !is_tag
    }

    /// A row whose names hold spaces or colons, which only its separator can tell apart.
    fn names_with_spaces(&self, line: &'a str) -> Option<Vec<Value<'a>>> {
        if self.names.is_numbered() || line.is_empty() {
            return None;
        }
        let cut = |by: &[char]| line.split(by).map(str::trim).map(|cell| Value::of_word(cell, cell)).collect_vec();
        let last_word = line
            .rsplit_once(' ')
            .map(|(name, last)| [name.trim(), last].map(|cell| Value::of_word(cell, cell)).to_vec());
        let is_odd = |cell: &Value| self.is_name(cell) && !cell.at.chars().all(char::is_alphanumeric);
        let mut rows = [cut(&[]), cut(&[',', ';', '\t'])].into_iter().chain(last_word);
        rows.find(|row| row.iter().any(is_odd) && row.iter().all(|cell| self.is_data(cell)))
    }

    fn part(&self, part: &Part<'a>, skipped: &[&'a str], findings: &mut Findings<'a>) -> Result<()> {
        let at = part.at;
        let value = match &part.body {
            Body::Table(frame) => return self.table(frame.clone(), None, findings),
            Body::Single(value) => value.clone(),
            Body::Rows(rows) if rows.len() == 1 => rows[0].clone(),
            Body::Rows(rows) | Body::Run(rows) | Body::Records(rows) => Value::of_list(at, rows.clone()),
            Body::Pairs(entries) => Value { at, shape: Shape::Map(entries.clone()) },
        };
        self.require_apart(part, skipped)?;
        match &part.label {
            Some((label, role)) if !matches!(part.body, Body::Records(_)) => self.form(label, *role, &value, findings),
            _ => self.gather(&value, findings),
        }
    }

    /// Refuses a part that may be more than what was taken for it.
    fn require_apart(&self, part: &Part<'a>, skipped: &[&'a str]) -> Result<()> {
        let first = part.at.lines().next().unwrap_or_default();
        let words = |line: &'a str| {
            line.split(|c: char| c.is_whitespace() || ",;:".contains(c)).filter(|word| !word.is_empty())
        };
        let touches = |line: &&&str| {
            let (before, after) = if line.as_ptr() < part.at.as_ptr() { (**line, part.at) } else { (part.at, **line) };
            let gap = (after.as_ptr().addr()).saturating_sub(before.as_ptr().addr() + before.len());
            gap <= "\r\n".len()
        };
        let width = words(first).count();
        let is_row_like = |line: &&&'a str| match &part.body {
            Body::Records(_) => words(line).next() == words(first).next(),
            Body::Rows(rows) if !rows[0].is_bracketed() && rows.len() > 1 => {
                let is_title = |word: &str| self.role(word) != Role::Unknown;
                let is_cut_alike = [',', ';', '\t'].iter().any(|&by| first.contains(by) && line.contains(by));
                let is_header = line.as_ptr() < part.at.as_ptr()
                    && !line.contains(':')
                    && width > 1
                    && (words(line).any(is_title) || width > 2 && is_cut_alike);
                let is_row = is_cut_alike && words(line).any(is_number) && !line.contains(':');
                words(line).count() == width && touches(line) && (is_header || is_row)
            }
            _ => false,
        };
        // A row that names something unknown has the shape of its neighbours.
        let names_stranger = |line: &&&'a str| {
            let is_name = |word: &str| !is_number(word) && self.is_name(&Value::of_word(word, word));
            let is_data = |word: &str| self.is_data(&Value::of_word(word, word));
            let is_plain = matches!(&part.body, Body::Rows(rows) if !rows[0].is_bracketed())
                || matches!(part.body, Body::Pairs(_));
            let is_alike = words(line).count() == width
                && line.contains(':') == first.contains(':')
                && words(line).skip(1).all(is_data);
            let is_listing =
                words(line).any(is_name) && 2 * words(line).filter(|word| is_data(word)).count() >= words(line).count();
            let is_relabelled = part.label.is_some() && words(line).next() == words(first).next();
            is_relabelled || (is_plain && words(part.at).any(is_name) && touches(line) && (is_alike || is_listing))
        };
        if let Some(line) = skipped.iter().find(|line| is_row_like(line) || (self.is_new() && names_stranger(line))) {
            return Err(self.refuse(line, "this line seems to belong to the rows next to it, but is not understood"));
        }
        let has_gap = matches!(part.body, Body::Rows(_)) && part.at.lines().any(|line| line.trim().is_empty());
        if has_gap && self.aims().contains(&Role::Cycle) {
            return Err(
                self.refuse(part.at, "an empty line among these may be an idle slot: write null there, or delete it")
            );
        }
        Ok(())
    }
}
