//! What a reader has not used. It is in the one table of what cannot matter, or the user has said so, or it is refused.

use super::fields::{Field, fold, means};
use super::input::Input;
use checker::error::{Error, shorten};
use itertools::Itertools;

/// What a row, or a map of attributes, is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum About {
    Vertex,
    /// An edge of a conflict graph, or a link.
    Edge,
    Item,
    Other,
}

/// The titles of all that cannot bear on a problem. Nor can comment lines, empty columns, and for a graph problem the
/// directions, repeats, self-loops and non-zero weights of edges.
const HARMLESS: [(Option<About>, Field); 6] = [
    (None, Field("comment note remark description desc title id name label key index row unnamed0")),
    (Some(About::Vertex), COORDINATES),
    (Some(About::Edge), COORDINATES),
    (Some(About::Edge), Field("length distance dist delay latency cost")),
    (Some(About::Edge), Field("color colour style penwidth len minlen fontsize arrowsize lp")),
    (Some(About::Item), Field("price cost value profit sku")),
];
const COORDINATES: Field = Field("x y z pos lat latitude lon lng longitude");

pub fn is_harmless(about: About, title: &str) -> bool {
    HARMLESS.iter().any(|(own, titles)| own.is_none_or(|own| own == about) && titles.place(title).is_some())
}

/// Whether it may be left unused.
pub fn may_drop(input: &Input, about: About, title: &str) -> bool {
    is_harmless(about, title) || is_ignored(&input.options.ignore, title)
}

pub fn is_ignored(ignore: &[String], title: &str) -> bool {
    ignore.iter().any(|own| means(own, title))
}

/// An option with its value, as a shell takes it.
pub fn option(name: &str, value: &str) -> String {
    let is_plain = value.chars().all(|c| c.is_alphanumeric() || "_=.-".contains(c)) && !value.is_empty();
    let gap = if value.starts_with('-') { '=' } else { ' ' };
    let quoted = shlex::try_quote(value).ok().filter(|_| !is_plain);
    format!("--{name}{gap}{}", quoted.unwrap_or(value.into()))
}

/// The refusal of these titles, each of which is a `what`. One may hold one of the `open` fields.
pub fn refusal(what: &str, titles: &[&str], open: &[Field]) -> Error {
    /// More would not be pasted.
    const SHOWN: usize = 12;
    let titles = titles.iter().copied().take(SHOWN).map(shorten).collect_vec();
    let names = titles.iter().map(|title| format!("{title:?}")).join(", ");
    let fact = if titles.len() == 1 { format!("the {what} {names} is") } else { format!("the {what}s {names} are") };
    let likely = titles.iter().find(|title| !fold(title).ends_with("id")).unwrap_or(&titles[0]);
    let folded = fold(likely);
    let is_near = |field: &&Field| strsim::osa_distance(&folded, field.name()) <= field.name().len() / 4;
    let choice = open.iter().find(is_near).or(open.first()).map_or(String::new(), |field| {
        let others = open.iter().filter(|own| *own != field).map(|own| own.name()).join(", ");
        let others = if others.is_empty() { others } else { format!(" (or for another field: {others})") };
        format!("{}{others}, or else ", option("column", &format!("{}={}", field.name(), likely)))
    });
    let ignore = titles.iter().map(|title| option("ignore", title)).join(" ");
    Error::input(format!("{fact} not used, and may change the answer: give {choice}{ignore}"))
}

/// Whether `--ignore` would lift the refusal.
pub fn asks_to_ignore(error: &Error) -> bool {
    error.cause().contains("--ignore ")
}
