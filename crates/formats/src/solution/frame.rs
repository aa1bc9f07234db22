//! Columns of equal length. Tables, dicts, lists of pairs and lists of groups all become one.

use super::reader::{Reader, is_number};
use super::role::Role;
use crate::text::cells;
use crate::text::value::Value;

#[derive(Clone)]
pub struct Column<'a> {
    pub title: String,
    pub role: Role,
    pub cells: Vec<Value<'a>>,
}

#[derive(Clone)]
pub struct Frame<'a> {
    /// Where it starts in the text.
    pub at: &'a str,
    pub columns: Vec<Column<'a>>,
}

impl<'a> Column<'a> {
    /// A column that had no title, and is tried in this role.
    pub fn bare(role: Role, cells: impl IntoIterator<Item = Value<'a>>) -> Self {
        Self { title: String::new(), role, cells: cells.into_iter().collect() }
    }
}

impl<'a> Frame<'a> {
    /// A row for each member of each group, under the group's label. An empty group has a row for nobody.
    pub fn of_groups<'v>(at: &'a str, role: Role, groups: impl Iterator<Item = (Value<'a>, &'v Value<'a>)>) -> Self
    where
        'a: 'v,
    {
        let (labels, members): (Vec<_>, Vec<_>) = groups.map(|(label, members)| (label, members.clone())).unzip();
        Self { at, columns: vec![Column::bare(Role::Members, members), Column::bare(role, labels)] }
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn column(&self, role: Role) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.role == role)
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Gives the columns of one role another.
    pub fn recast(&mut self, from: Role, to: Role) {
        self.columns.iter_mut().filter(|column| column.role == from).for_each(|column| column.role = to);
    }

    /// Where a cell lists several vertices, items or sizes, gives each of them a copy of its row.
    pub fn spread(&mut self, reader: &Reader) {
        let roles = [Role::Members, Role::Key, Role::Label, Role::Size];
        let mut candidates = roles.iter().filter_map(|&role| self.columns.iter().position(|own| own.role == role));
        let lists = |k: usize| self.columns[k].cells.iter().any(|cell| members(cell, reader).is_some());
        let Some(listing) = candidates.find(|&k| lists(k)) else { return };
        let spread = |cell: &Value<'a>| match members(cell, reader) {
            Some(none) if none.is_empty() => vec![Value::of_word(cell.at, "")],
            members => members.unwrap_or_else(|| vec![cell.clone()]),
        };
        let groups: Vec<_> = self.columns[listing].cells.iter().map(spread).collect();
        for (_, column) in self.columns.iter_mut().enumerate().filter(|&(k, _)| k != listing) {
            // What is left out anyway is not copied, for it may be a long list itself.
            let is_needed = column.role.is_form() || matches!(column.role, Role::Weight | Role::Answer);
            let copy = |cell: &Value<'a>| if is_needed { cell.clone() } else { Value::of_word(cell.at, "") };
            let copies = column.cells.iter().zip(&groups).flat_map(|(cell, group)| vec![copy(cell); group.len()]);
            column.cells = copies.collect();
            column.role = if is_needed { column.role } else { Role::Detail };
        }
        self.columns[listing].cells = groups.into_iter().flatten().collect();
    }
}

/// The numbers from 0, as labels for the `items`.
pub fn counting<'a>(items: &[Value<'a>]) -> Vec<Value<'a>> {
    items.iter().enumerate().map(|(k, item)| Value::of_word(item.at, k.to_string())).collect()
}

/// What a cell lists, unless it is one name or number.
pub fn members<'a>(cell: &Value<'a>, reader: &Reader) -> Option<Vec<Value<'a>>> {
    let Some(word) = cell.word() else { return cell.list().map(<[_]>::to_vec) };
    if reader.is_name(cell) || is_number(word) || reader.is_nobody(cell) {
        return None;
    }
    let is_known = |item: &str| reader.is_name(&Value::of_word(item, item)) || is_number(item);
    let items = cells::items(word, is_known);
    let is_list = items.is_empty() || items.iter().any(|item| is_known(item));
    is_list.then(|| items.into_iter().map(|item| Value::of_word(cell.at, item.to_owned())).collect())
}
