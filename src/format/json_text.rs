//! Writes JSON as text, so that integers of any size and trees of any depth come out whole.

use crate::instance::Names;
use itertools::Itertools;
use std::fmt::Display;

/// A string, quoted and escaped.
pub fn string(text: impl Display) -> String {
    serde_json::Value::from(text.to_string()).to_string()
}

/// A name: an integer where the names are 1 to n, and a string otherwise.
pub fn name(names: &Names, position: usize) -> String {
    if names.is_numbered() { names.name(position) } else { string(names.name(position)) }
}

/// A list of the names at `positions`.
pub fn names(all: &Names, positions: impl IntoIterator<Item = usize>) -> String {
    list(positions.into_iter().map(|position| name(all, position)))
}

/// A list of items that are JSON already.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().format(", "))
}

/// The item, or `null`.
pub fn nullable(item: Option<impl Display>) -> String {
    item.map_or("null".into(), |item| item.to_string())
}

/// An object of the fields that have a value, which is JSON already.
pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Option<String>)>) -> String {
    let present = fields.into_iter().filter_map(|(key, value)| Some((key, value?)));
    format!("{{{}}}", present.format_with(", ", |(key, value), f| f(&format_args!("\"{key}\": {value}"))))
}
