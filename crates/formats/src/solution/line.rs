//! Tells what one line of a program's output is: a row of values, a labelled value, a record, or part of a log.

use super::reader::{Reader, is_number};
use super::role::Role;
use crate::text::value::{Entry, Shape, Token, Value};
use checker::problem::Problem;
use itertools::Itertools;

/// Words that only join the others in `item 3 goes to bin 1`.
const JOINERS: [&str; 11] = ["has", "is", "in", "into", "to", "at", "gets", "goes", "assigned", "with", "contains"];

pub enum Line<'a> {
    /// Values and nothing else.
    Row(Vec<Value<'a>>),
    /// R's `[4] 0 1 0`: the place of the first value, and the values.
    Run(usize, Vec<Value<'a>>),
    /// `3: 1`, or `a -> 1`.
    Pair(Entry<'a>),
    /// `bin 1: 6 4`, `vertex 3 has colour 0`, or DIMACS's `l 3 1`: titles with their values.
    Record(Vec<Entry<'a>>),
    /// `colors = [0, 1]`, `makespan: 2`, or a label alone above its values.
    Labelled(Value<'a>, Role, Vec<Value<'a>>),
    Comment,
    Log,
}

/// The one value, or a list of several.
pub fn joined<'a>(at: &'a str, mut values: Vec<Value<'a>>) -> Value<'a> {
    if values.len() == 1 { values.remove(0) } else { Value::of_list(at, values) }
}

impl<'a> Reader<'a> {
    /// `is_dimacs` tells that single letters start the lines, though they may be names too.
    pub fn classify(&self, at: &'a str, tokens: &[Token<'a>], is_dimacs: bool) -> Line<'a> {
        let values = |tokens: &[Token<'a>]| {
            tokens
                .iter()
                .filter_map(|token| if let Token::Value(value) = token { Some(value.clone()) } else { None })
                .collect_vec()
        };
        let all = values(tokens);
        let are_data = |values: &[Value]| values.iter().all(|value| self.is_data(value));
        let Some((first, rest)) = all.split_first() else { return Line::Comment };
        let mark = tokens.iter().position(|token| matches!(token, Token::Mark));
        let title = |word: &'static str| Value::of_word(first.at, word);
        match (first.word().filter(|_| is_dimacs || !self.is_name(first)), rest) {
            (Some("c"), _) => return Line::Comment,
            (Some("s"), [.., number])
                if (rest.len() <= 2 || (rest.len() == 3 && rest[0].text() == "vc")) && is_number(number.text()) =>
            {
                return Line::Labelled(first.clone(), Role::Count, vec![number.clone()]);
            }
            (Some("l"), [vertex, colors @ ..]) if !colors.is_empty() && are_data(colors) => {
                return Line::Record(vec![
                    (title("vertex"), vertex.clone()),
                    (title("color"), joined(at, colors.to_vec())),
                ]);
            }
            (Some("v"), [_, ..]) if mark.is_none() && are_data(rest) && self.aims().contains(&Role::Clique) => {
                return Line::Record(vec![(title("clique"), joined(at, rest.to_vec()))]);
            }
            _ => {}
        }
        let place = first.list().and_then(|items| items.iter().exactly_one().ok()?.text().parse().ok());
        let is_run = !rest.is_empty() && rest.iter().all(|value| value.word().is_some()) && first.at.starts_with('[');
        match (mark, place) {
            (None, Some(place)) if is_run && are_data(rest) => return Line::Run(place, rest.to_vec()),
            (None, _) if are_data(&all) => return Line::Row(all),
            (Some(1), _) if are_data(&all) && tokens.len() == all.len() + 1 => {
                return Line::Pair((first.clone(), joined(at, rest.to_vec())));
            }
            _ => {}
        }
        if let Some(record) = self.record(at, tokens) {
            return Line::Record(record);
        }
        let length = mark.unwrap_or_else(|| all.iter().take_while(|value| !self.is_data(value)).count());
        let (label, rest) = all.split_at(length);
        let phrase = label.iter().filter_map(Value::word).join(" ");
        let is_set = self.role(&phrase) == Role::Clique;
        // After "clique:", a lone number may be its size, and a lone name is its member.
        let is_number =
            matches!(rest, [only] if only.word().is_some_and(|word| !is_set || super::reader::is_number(word)));
        let has_own_words = is_number || is_set || self.problem.is_some_and(Problem::chooses_vertices);
        let role = if has_own_words { self.role(&phrase) } else { self.suited(Role::of_phrase(&phrase)) };
        // In a log, such words as "size" or "max" may be about anything.
        let is_statement =
            matches!(role, Role::Value | Role::Count | Role::Color | Role::Bin) || role == Role::of("makespan");
        let is_apt = match is_number {
            true => is_statement && self.stating(role).is_some() && super::reader::is_number(rest[0].text()),
            false => {
                (role.is_form() && role != Role::Slot || role == Role::Answer) && (mark.is_some() || !rest.is_empty())
            }
        };
        match is_apt && are_data(rest) && tokens.len() <= all.len() + 1 {
            true => Line::Labelled(Value::of_word(first.at, phrase), role, rest.to_vec()),
            false => Line::Log,
        }
    }

    /// Nouns that are each followed by their values. The first noun or one after a colon may be left out.
    fn record(&self, at: &'a str, tokens: &[Token<'a>]) -> Option<Vec<Entry<'a>>> {
        let mut fields: Vec<(Option<Value<'a>>, Vec<Value<'a>>)> = vec![(None, Vec::new())];
        let role = |title: &Option<Value>| title.as_ref().map(|title| self.role(title.text()));
        for token in tokens {
            let (title, values) = fields.last_mut()?;
            let awaits_value = title.is_some() && values.is_empty();
            match token {
                Token::Mark if values.is_empty() || role(title) == Some(Role::Path) => {}
                Token::Mark => fields.push((None, Vec::new())),
                // An aside such as `(load 10)`.
                Token::Value(Value { at, shape: Shape::List(_) | Shape::Map(_) })
                    if at.starts_with('(')
                        && at[1..]
                            .split([' ', ':', '='])
                            .next()
                            .is_some_and(|word| matches!(self.role(word), Role::Detail | Role::Size)) => {}
                Token::Value(value) if self.is_data(value) && (awaits_value || !self.role(value.text()).is_form()) => {
                    values.push(value.clone())
                }
                Token::Value(value) if JOINERS.contains(&value.text()) => {}
                Token::Value(value)
                    if awaits_value || matches!(self.role(value.word()?), Role::Unknown | Role::Index) =>
                {
                    return None;
                }
                Token::Value(value) => {
                    fields.pop_if(|(title, values)| title.is_none() && values.is_empty());
                    fields.push((Some(value.clone()), Vec::new()));
                }
            }
        }
        let [(first, subject), (second, _), ..] = &fields[..] else { return None };
        let is_group = matches!(role(first), Some(Role::Color | Role::Bin | Role::Slot | Role::Set));
        let is_plural = first.as_ref().is_some_and(|title| title.text().ends_with('s'));
        let says = |title: &Option<Value>| {
            role(title).is_none_or(|role| role.is_form() || is_group && matches!(role, Role::Key | Role::Size))
        };
        let is_apt = (is_group || matches!(role(first), None | Some(Role::Key)))
            && (says(second) || fields[1..].iter().any(|own| says(&own.0)));
        if subject.len() != 1 || is_plural || !is_apt || fields.iter().filter(|own| own.0.is_none()).count() > 1 {
            return None;
        }
        let untitled = match first {
            None => "vertex",
            Some(_) if is_group => MEMBERS,
            Some(_) => "solution",
        };
        let entry = |(title, values): (Option<Value<'a>>, _)| {
            (title.unwrap_or(Value::of_word(at, untitled)), joined(at, values))
        };
        Some(fields.into_iter().map(entry).collect())
    }
}

/// The title of what follows `bin 1:`, which no file can have.
pub const MEMBERS: &str = "\0members";
