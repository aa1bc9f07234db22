//! Writes JSON as text, so that integers of any size and trees of any depth come out whole.

use checker::instance::Names;
use checker::number::Rational;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use std::fmt::{self, Display};

/// A string, quoted and escaped.
pub fn string(text: impl Display) -> String {
    serde_json::Value::from(text.to_string()).to_string()
}

/// An exact number, as a string.
pub fn number(x: &Rational) -> impl Display {
    fmt::from_fn(move |f| match x.numer().to_u64() {
        Some(small) if x.is_integer() => write!(f, "\"{small}\""),
        _ => write!(f, "\"{x}\""),
    })
}

/// A whole number of any size, or `null`. One that fits a machine word is written without allocating.
pub fn natural(n: Option<&BigUint>) -> impl Display {
    fmt::from_fn(move |f| match n.map(|n| n.to_u64().ok_or(n)) {
        Some(Ok(small)) => small.fmt(f),
        Some(Err(big)) => big.fmt(f),
        None => f.write_str("null"),
    })
}

/// A name: an integer where the names are 1 to n, and a string otherwise.
pub fn name(names: &Names, position: usize) -> String {
    if names.is_numbered() && position < names.len() { names.name(position) } else { string(names.name(position)) }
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
