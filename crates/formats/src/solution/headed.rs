//! Solutions with their value on a line of its own, which nothing labels.

use super::reader::{Reader, flag, is_number};
use super::reading::Reading;
use super::role::Role;
use super::stated::{Statement, agrees};
use crate::text::value::Value;
use checker::error::shorten;
use checker::number::whole;
use checker::problem::Problem;
use itertools::Itertools;

impl<'a> Reader<'a> {
    /// The readings of rows that start or end with the solution's value, as in `2 0` above `1 0 1`.
    ///
    /// A second number there is a flag for "proved optimal". Only values that count something are looked for.
    pub fn beside_value(&self, value: &Value<'a>) -> Vec<Reading> {
        let rows = value.items();
        let is_count =
            self.aims() == [Role::Clique] || matches!(self.base(), Some(Problem::Chromatic | Problem::Makespan) | None);
        let is_pair = rows.len() == 2
            && rows.iter().any(|row| row.word().is_some())
            && rows.iter().any(|row| row.word().is_none());
        if !is_count || rows.len() < 2 || (value.is_bracketed() && !is_pair) {
            return Vec::new();
        }
        let is_uniform = !is_pair && rows.iter().map(|row| row.items().len()).all_equal();
        let ends = [rows.split_first(), rows.split_last().filter(|_| !is_uniform)];
        let read = |(head, rest): (&Value<'a>, &[Value<'a>])| {
            let number = match head.items() {
                [number] => number,
                [number, optimal] if flag(optimal.text()).is_some() && !head.is_bracketed() => number,
                _ => return Vec::new(),
            };
            let is_clique = self.aims() == [Role::Clique];
            let is_alike = rest.iter().any(|row| row.items().len() == head.items().len());
            if !number.word().is_some_and(is_number)
                || head.is_bracketed()
                || (is_clique && is_uniform && rest.len() == 1)
            {
                return Vec::new();
            }
            let rest = if let [only] = rest { only.clone() } else { Value::of_list(value.at, rest.to_vec()) };
            let statement = Statement { role: Role::Count, number: number.clone(), is_labelled: false };
            let whole_ones =
                self.aims().iter().flat_map(|&role| self.bare(&rest, role, false)).filter(|own| own.is_whole);
            whole_ones.filter_map(|own| self.with_statement(own, &statement, &rest, is_alike)).collect()
        };
        ends.into_iter().flatten().flat_map(read).collect()
    }

    /// A head that `is_alike` other rows is only taken for a value if it is the right one.
    fn with_statement(&self, reading: Reading, statement: &Statement, rest: &Value, is_alike: bool) -> Option<Reading> {
        let solution = reading.fields.clone().and_then(|fields| self.solution(fields)).ok()?;
        let (word, meanings) = (statement.number.text(), self.meanings(Role::Count, &solution));
        let labels = rest.items().iter().filter_map(|row| row.items().last()).map(Value::text).unique().count();
        let is_right =
            meanings.iter().any(|exact| agrees(word, exact)) || (meanings.is_empty() && agrees(word, &whole(labels)));
        if is_alike && !is_right {
            return None;
        }
        let how = format!("a stated value beside {}", reading.how);
        let note = format!("took the {} on line {} for its value", shorten(word), self.line_of(statement.number.at));
        let fields = if meanings.is_empty() { Ok(()) } else { self.check(statement, &solution) }.and(reading.fields);
        Some(Reading { how, fields, notes: reading.notes.into_iter().chain([note]).collect(), ..reading })
    }
}
