//! Every way in which a list or a dict without titles could be a solution.
//!
//! `[[1, 2], [3, 4]]` may be groups, pairs of a name and a value, or a period and an offset for each. A shape is
//! offered only where its values resemble what it needs; [`super::reading`] then chooses, or refuses to.

use super::frame::{Column, Frame, counting};
use super::reader::{Reader, flag, integer, is_nothing, is_number};
use super::reading::Reading;
use super::role::Role;
use crate::Instance;
use crate::text::json_text::{self as text, list};
use crate::text::value::{Entry, Shape, Value};
use checker::number::{Ordered, parse_number};
use checker::problem::Problem;
use itertools::Itertools;

/// What the lists of a list of groups are called, and what a single value is.
fn form(role: Role) -> [&'static str; 2] {
    match role {
        Role::Color => ["colour classes", "colours"],
        Role::Bin => ["bins of items", "a bin for each item"],
        Role::Start => ["", "starts"],
        Role::Frequency => ["", "frequencies"],
        Role::Cycle => ["a cycle", "a cycle"],
        Role::Clique => ["", "vertices marked by 0 and 1"],
        _ => ["", role.name()],
    }
}

/// Column `k` of rows that all have one.
fn across<'a>(rows: &[Value<'a>], k: usize) -> Vec<Value<'a>> {
    rows.iter().map(|row| row.items()[k].clone()).collect()
}

fn is_word(value: &Value) -> bool {
    value.word().is_some()
}

impl<'a> Reader<'a> {
    /// The readings of `value` in one role. A role that the file names `is_named`, and is held to no likelihood.
    pub fn bare(&self, value: &Value<'a>, role: Role, is_named: bool) -> Vec<Reading> {
        let (at, items) = (value.at, value.items());
        match (&value.shape, role) {
            (Shape::Map(entries), _) => self.of_dict(at, entries, role, is_named),
            (_, Role::Tree) => Vec::from_iter(self.tree(value, is_named)),
            (_, Role::Set) => Vec::from_iter(self.weighted_sets(at, items)),
            _ if items.iter().all(is_word) && role != Role::Path => self.of_flat(at, items, role, is_named),
            _ => self.of_rows(value, role, is_named),
        }
    }

    /// `values` in the given roles, for the `keys` or else in the order of the instance.
    fn each(&self, at: &'a str, keys: Option<Vec<Value<'a>>>, values: Vec<(Role, Vec<Value<'a>>)>) -> Vec<Reading> {
        let what = if values.len() > 1 { "periods and offsets" } else { form(values[0].0)[1] };
        let columns = keys.map(|keys| (Role::Members, keys)).into_iter().chain(values);
        self.readings(Frame { at, columns: columns.map(|(role, cells)| Column::bare(role, cells)).collect() }, what)
    }

    /// Whether values without a label are likely to be meant in this role.
    pub fn suggest(&self, values: &[Value], role: Role) -> bool {
        let numbers = || values.iter().filter_map(|value| parse_number(value.word()?).ok());
        let are_whole = || numbers().all(|x| x.is_integer());
        match role {
            Role::Frequency => !are_whole() && numbers().count() == values.len(),
            Role::Clique => values.iter().all(|value| flag(value.text()).is_some()),
            Role::Period => false,
            // Names that are no numbers are an order or a set of vertices, and not their colours.
            _ if values.iter().any(|value| self.is_name(value) && !is_number(value.text())) => false,
            _ => are_whole() || !self.aims().contains(&Role::Frequency),
        }
    }

    fn of_flat(&self, at: &'a str, items: &[Value<'a>], role: Role, is_named: bool) -> Vec<Reading> {
        let is_one_each = items.len() == self.names.len();
        let in_order = || self.each(at, None, vec![(role, items.to_vec())]);
        match role {
            Role::Clique => {
                let marked = (is_one_each && self.suggest(items, role)).then(in_order);
                marked.into_iter().flatten().chain([self.clique(items)]).collect()
            }
            Role::Cycle if !is_named && is_one_each && self.base() == Some(Problem::Perfect) => Vec::new(),
            Role::Cycle => self.groups(at, counting(items), items, role, is_named),
            _ if !is_named && !self.suggest(items, role) => Vec::new(),
            // Sizes without brackets are a bin on each line.
            Role::Bin if is_one_each && !at.ends_with([']', ')', '}']) => {
                let all = [Value::of_list(at, items.to_vec())];
                let bins = if at.contains('\n') { items } else { &all };
                let by_size = self.groups(at, counting(bins), bins, role, false);
                in_order().into_iter().chain(by_size.into_iter().filter(|own| own.is_whole && own.is_by_size)).collect()
            }
            _ => in_order(),
        }
    }

    fn of_dict(&self, at: &'a str, entries: &[Entry<'a>], role: Role, is_named: bool) -> Vec<Reading> {
        let (keys, values): (Vec<_>, Vec<_>) = entries.iter().cloned().unzip();
        let are_words = values.iter().all(is_word);
        let keyed = |values| self.each(at, Some(keys.clone()), values);
        match role {
            Role::Tree => Vec::new(),
            Role::Set if keys.iter().any(is_word) => Vec::new(),
            Role::Set => keyed(vec![(Role::Weight, values)]),
            _ if !keys.iter().all(is_word) => Vec::new(),
            Role::Cycle if !is_named && keys.iter().any(|key| !is_number(key.text())) => Vec::new(),
            Role::Cycle => self.groups(at, keys, &values, role, is_named),
            Role::Period if !are_words => periods(&values).map(keyed).unwrap_or_default(),
            Role::Color | Role::Bin if !are_words => {
                let several = (role == Role::Color).then(|| keyed(vec![(role, values.clone())]));
                let groups = self.classes(at, keys.clone(), &values, role, is_named);
                or_else_whole(groups, several.unwrap_or_default())
            }
            Role::Clique if !self.suggest(&values, role) => Vec::new(),
            _ if is_named || (are_words && self.suggest(&values, role)) => keyed(vec![(role, values)]),
            _ => Vec::new(),
        }
    }

    fn of_rows(&self, value: &Value<'a>, role: Role, is_named: bool) -> Vec<Reading> {
        let (at, rows, count) = (value.at, value.items(), self.names.len());
        let are_flat = rows.iter().all(|row| row.items().iter().all(is_word));
        let width = rows.iter().map(|row| row.items().len()).all_equal_value().ok().filter(|_| are_flat);
        let mut found = Vec::new();
        // One row or one column is a plain list too.
        if are_flat && (rows.len() == 1 || width == Some(1)) && role != Role::Path {
            let items = rows.iter().flat_map(Value::items).cloned().collect_vec();
            let is_one_slot =
                role == Role::Cycle && value.is_bracketed() && matches!(self.instance, Instance::Graph(_));
            found.extend((!is_one_slot).then(|| self.of_flat(at, &items, role, is_named)).into_iter().flatten());
        }
        match (role, width) {
            (Role::Period, Some(2)) if rows.len() == count => {
                found.extend(periods(rows).into_iter().flat_map(|values| self.each(at, None, values)));
            }
            (Role::Period, Some(3)) if self.resembles_names(&across(rows, 0)) => {
                let rest = rows.iter().map(|row| Value::of_list(row.at, row.items()[1..].to_vec())).collect_vec();
                found
                    .extend(periods(&rest).into_iter().flat_map(|values| self.each(at, Some(across(rows, 0)), values)));
            }
            (Role::Path, _) => return self.each(at, None, vec![(role, rows.to_vec())]),
            (Role::Cycle, Some(2)) => found.extend(self.numbered_slots(at, rows)),
            (_, Some(2)) if !rows.iter().any(|row| row.at.ends_with('}')) => {
                found.extend(self.pairs(at, rows, role, is_named))
            }
            _ => {}
        }
        match role {
            Role::Period if rows.len() == 2 && width == Some(count) => {
                let pairs = (0..count).map(|k| Value::of_list(at, across(rows, k))).collect_vec();
                found.extend(periods(&pairs).into_iter().flat_map(|values| self.each(at, None, values)));
            }
            Role::Cycle if are_flat && (width != Some(1) || found.is_empty()) => {
                found = or_else_whole(found, self.groups(at, counting(rows), rows, role, is_named));
            }
            Role::Color | Role::Bin if are_flat => {
                let marked = one_hot(rows).filter(|_| rows.len() == count && width.is_some_and(|width| width > 1));
                found.extend(marked.into_iter().flat_map(|labels| self.each(at, None, vec![(role, labels)])));
                let classes = self.classes(at, counting(rows), rows, role, is_named);
                // Bare lists of exactly the sizes are a packing's own form, also with one bin or one item in each.
                if value.is_bracketed() && classes.iter().any(|own| own.is_by_size && own.is_whole) {
                    found.clear();
                }
                // A plain list with a flaw is not explained by groups that have flaws too.
                let is_plain = !found.is_empty() && (width == Some(1) || !value.is_bracketed() && rows.len() == 1);
                found.extend(classes.into_iter().filter(|own| own.is_whole || !is_plain));
                if role == Role::Color && rows.len() == count && width != Some(1) {
                    found = or_else_whole(found, self.each(at, None, vec![(role, rows.to_vec())]));
                }
            }
            _ => {}
        }
        found
    }

    /// Rows of a name and its value. The name stands first, unless only the other order accounts for everyone.
    fn pairs(&self, at: &'a str, rows: &[Value<'a>], role: Role, is_named: bool) -> Vec<Reading> {
        let read = |key: usize| {
            let (keys, values) = (across(rows, key), across(rows, 1 - key));
            let is_sized = self.by_size(&keys).is_some_and(|found| found.covers);
            let is_admission = self.problem.is_some_and(Problem::is_admission);
            let is_likely =
                (self.resembles_names(&keys) && (is_admission || rows.len() * 2 > self.names.len())) || is_sized;
            let is_apt = self.suggest(&values, role) || (is_named && role != Role::Clique);
            if is_likely && is_apt { self.each(at, Some(keys), vec![(role, values)]) } else { Vec::new() }
        };
        let usual = read(0);
        let swapped = if usual.iter().any(|own| own.is_whole) { Vec::new() } else { read(1) };
        let swapped =
            swapped.into_iter().filter(|own| own.is_whole).map(|own| Reading { is_whole: usual.is_empty(), ..own });
        swapped.collect_vec().into_iter().chain(usual).collect()
    }

    /// Rows of a slot's number and who is served in it.
    fn numbered_slots(&self, at: &'a str, rows: &[Value<'a>]) -> Vec<Reading> {
        let counts = rows.iter().zip(0usize..).all(|(row, k)| integer(row.items()[0].text()) == Some(k.to_string()));
        if counts { self.groups(at, across(rows, 0), &across(rows, 1), Role::Cycle, false) } else { Vec::new() }
    }

    /// Groups as colours or bins. Where they may be a cycle, that is what they are: its idle slots count.
    fn classes(
        &self,
        at: &'a str,
        labels: Vec<Value<'a>>,
        groups: &[Value<'a>],
        role: Role,
        is_named: bool,
    ) -> Vec<Reading> {
        let is_cycle =
            !is_named && self.aims().contains(&Role::Cycle) && labels.iter().all(|own| is_number(own.text()));
        if is_cycle { Vec::new() } else { self.groups(at, labels, groups, role, is_named) }
    }

    pub fn groups(
        &self,
        at: &'a str,
        labels: Vec<Value<'a>>,
        groups: &[Value<'a>],
        role: Role,
        is_named: bool,
    ) -> Vec<Reading> {
        let members =
            groups.iter().flat_map(Value::items).filter(|member| !self.is_nobody(member)).cloned().collect_vec();
        let are_names = self.resembles_names(&members) || (is_named && role == Role::Cycle);
        let is_crowded = matches!(self.instance, Instance::Shares(_)) && groups.iter().any(|own| own.items().len() > 1);
        if is_crowded && !is_named {
            return Vec::new();
        }
        let label = if role == Role::Cycle { Role::Slot } else { role };
        let mut found = self.readings(Frame::of_groups(at, label, labels.into_iter().zip(groups)), form(role)[0]);
        found.retain(|own| own.is_whole || are_names || own.is_by_size);
        found
    }

    pub fn clique(&self, members: &[Value]) -> Reading {
        let numbering = self.by_name(members);
        let is_whole = numbering.positions.as_ref().is_ok_and(|all| all.iter().all_unique() && !all.contains(&None));
        let fields = numbering
            .positions
            .map(|all| vec![(self.members_field(), text::names(&self.names, all.into_iter().flatten()))]);
        Reading::of_names("a list of vertices", fields, is_whole, numbering.note)
    }

    /// Pairs of a set and its weight, in either order.
    fn weighted_sets(&self, at: &'a str, rows: &[Value<'a>]) -> Vec<Reading> {
        let split = |row: &Value<'a>| match row.list()? {
            [set, weight] | [weight, set] if !is_word(set) && is_word(weight) => Some((set.clone(), weight.clone())),
            _ => None,
        };
        let pairs: Option<(Vec<_>, Vec<_>)> = rows.iter().map(split).collect();
        let pairs = pairs.filter(|_| !rows.is_empty());
        pairs.map(|(sets, weights)| self.each(at, Some(sets), vec![(Role::Weight, weights)])).unwrap_or_default()
    }

    fn tree(&self, value: &Value<'a>, is_named: bool) -> Option<Reading> {
        fn leaves<'a>(value: &Value<'a>) -> Vec<Value<'a>> {
            value.list().map_or_else(|| vec![value.clone()], |items| items.iter().flat_map(leaves).collect())
        }
        fn write(value: &Value, names: &mut impl Iterator<Item = String>) -> String {
            match value.list() {
                Some(items) => list(items.iter().map(|item| write(item, names)).collect_vec()),
                None => names.next().unwrap_or_default(),
            }
        }
        let (all, children) = (leaves(value), value.items());
        let is_nested = value.is_bracketed() && children.iter().any(|child| child.items().len() > 1);
        let is_likely = is_nested && all.len() < 2 * self.names.len() && self.resembles_names(&all);
        if !(is_named || is_likely) || all.iter().any(|leaf| self.is_nobody(leaf)) {
            return None;
        }
        let numbering = self.by_name(&all);
        let names = |all: Vec<_>| all.into_iter().flatten().map(|client| text::name(&self.names, client));
        let fields = numbering.positions.map(|all| vec![("tree", write(value, &mut names(all)))]);
        let is_whole = numbering.covers && all.len() == self.names.len();
        Some(Reading::of_names("a tree", fields, is_whole, numbering.note))
    }
}

/// The `usual` readings, and those of the `rare` that account for everything, or all of them if there are no others.
fn or_else_whole(usual: Vec<Reading>, rare: Vec<Reading>) -> Vec<Reading> {
    let is_alone = usual.is_empty();
    usual.into_iter().chain(rare.into_iter().filter(|own| own.is_whole || is_alone)).collect()
}

/// The periods and the offsets, if each value is a period and a smaller offset.
fn periods<'a>(pairs: &[Value<'a>]) -> Option<Vec<(Role, Vec<Value<'a>>)>> {
    let is_pair = |pair: &Value| match pair.items() {
        [period, offset] if is_nothing(period) => is_nothing(offset),
        [period, offset] => parse_number(period.text())
            .is_ok_and(|p| parse_number(offset.text()).is_ok_and(|o| Ordered(o) < Ordered(p))),
        _ => false,
    };
    pairs.iter().all(is_pair).then(|| vec![(Role::Period, across(pairs, 0)), (Role::Offset, across(pairs, 1))])
}

/// The place of the single 1 in each row of an assignment matrix, as an integer program gives it.
fn one_hot<'a>(rows: &[Value<'a>]) -> Option<Vec<Value<'a>>> {
    let place = |row: &Value<'a>| {
        let flags: Vec<_> = row.items().iter().map(|cell| flag(cell.text())).collect::<Option<_>>()?;
        Some(Value::of_word(row.at, flags.into_iter().positions(|is_set| is_set).exactly_one().ok()?.to_string()))
    };
    rows.iter().map(place).collect()
}
