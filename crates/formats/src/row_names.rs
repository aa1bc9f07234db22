//! The names that the rows of a table give to items or calls.

use crate::text::input::Input;
use checker::error::shorten;
use itertools::Itertools;

/// Whether the cells under `title` tell the rows apart. If they do not, the rows go by their numbers, with a warning.
pub fn are_names<'a>(input: &Input, title: &str, cells: impl Iterator<Item = Option<&'a str>> + Clone) -> bool {
    let fault = match cells.clone().flatten().duplicates().next() {
        Some(name) => format!("has {:?} twice", shorten(name)),
        None if cells.into_iter().contains(&None) => "has an empty cell".into(),
        None => return true,
    };
    input.warn(format!("the column {:?} {fault}, so the rows are numbered from 1 and have no names", shorten(title)));
    false
}
