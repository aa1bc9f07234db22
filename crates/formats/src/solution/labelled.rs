//! Values whose keys or titles say what they are: dicts of forms, records, tables, and the JSON layouts of pandas.

use super::frame::{Column, Frame, counting, members};
use super::line::MEMBERS;
use super::reader::{Reader, flag, is_nothing, is_number};
use super::reading::{Findings, Reading};
use super::role::Role;
use super::stated::Statement;
use crate::Instance;
use crate::text::header::RECORD_KEYS;
use crate::text::value::{Entry, Value};
use checker::error::{Error, Result, shorten};
use checker::problem::Problem;
use itertools::Itertools;

/// The fields that certiopt itself reads and writes, for a message.
const FIELDS: [&str; 12] = [
    "colors",
    "sets",
    "cycle",
    "clique",
    "frequencies",
    "periods",
    "offsets",
    "tree",
    "starts",
    "paths",
    "bins",
    "patterns",
];

fn field<'v, 'a>(entries: &'v [Entry<'a>], name: &str) -> Option<&'v Value<'a>> {
    entries.iter().find(|(key, _)| key.word() == Some(name)).map(|(_, value)| value)
}

impl<'a> Reader<'a> {
    /// Reads a value that stands alone, or under a label such as `solution`.
    pub fn gather(&self, value: &Value<'a>, findings: &mut Findings<'a>) -> Result<()> {
        if let Some(frame) = self.records(value).or_else(|| self.layout(value)) {
            return self.table(frame, None, findings);
        }
        if let Some(entries) = value.entries().filter(|entries| self.has_labels(entries)) {
            if field(entries, "format").is_some_and(|format| format.text().starts_with("certiopt-result/")) {
                let solution = field(entries, "solution").filter(|solution| !is_nothing(solution));
                return self
                    .gather(solution.ok_or_else(|| self.refuse(value.at, "this result holds no solution"))?, findings);
            }
            return self.fields(entries, findings);
        }
        let is_paired = |row: &Value| !row.is_bracketed() || row.entries().is_some();
        let mut readings = self.aims().iter().flat_map(|&role| self.bare(value, role, false)).collect_vec();
        readings.extend(self.beside_value(value));
        let rows = value.items();
        let are_solutions = rows.len() > 1 && !value.is_bracketed() && !rows.iter().any(is_paired);
        if are_solutions && !readings.iter().any(|own| own.is_whole) && rows.iter().all(|row| self.stands_alone(row)) {
            return rows.iter().try_for_each(|row| self.gather(row, findings));
        }
        self.add(findings, value.at, readings)
    }

    fn stands_alone(&self, value: &Value<'a>) -> bool {
        self.aims().iter().any(|&role| self.bare(value, role, false).iter().any(|own| own.is_whole))
    }

    /// Whether the keys of a dict are labels, and not names.
    pub fn has_labels(&self, entries: &[Entry]) -> bool {
        let is_label = |key: &Value| key.word().is_some_and(|word| !is_number(word)) && !self.is_name(key);
        let is_known = |(key, value): &Entry| {
            let role = self.role(key.text());
            let is_near = value.word().is_none() && role == Role::Unknown && Role::misspelt(key.text()).is_some();
            role.is_form() || matches!(role, Role::Answer | Role::Size) || is_near || FIELDS.contains(&key.text())
        };
        entries.iter().any(is_known)
            && entries.iter().any(|(key, value)| {
                is_label(key)
                    || value.word().is_none() && self.role(key.text()).is_form() && entries.len() < self.names.len()
            })
    }

    fn column(&self, title: &str, cells: Vec<Value<'a>>) -> Column<'a> {
        if title == MEMBERS {
            Column::bare(Role::Members, cells)
        } else {
            Column { title: title.into(), role: self.role(title), cells }
        }
    }

    /// A list of dicts, or a dict of dicts under their row labels.
    fn records(&self, value: &Value<'a>) -> Option<Frame<'a>> {
        let (index, rows): (Vec<_>, Vec<_>) = match value.entries() {
            Some(entries) if !self.has_labels(entries) => entries.iter().map(|(key, row)| (key.clone(), row)).unzip(),
            _ => (Vec::new(), value.list()?.iter().collect()),
        };
        let rows: Vec<_> = rows.into_iter().map(Value::entries).collect::<Option<_>>()?;
        let titles =
            rows.iter().copied().flatten().map(|(key, _)| key.text()).unique().take(RECORD_KEYS + 1).collect_vec();
        let is_plain = |row: &&[Entry]| row.iter().map(|(key, _)| key.text()).all_unique();
        if !titles.iter().any(|title| self.role(title) != Role::Unknown)
            || titles.len() > RECORD_KEYS
            || !rows.iter().all(is_plain)
        {
            return None;
        }
        let cell = |row: &[Entry<'a>], title| {
            let at = row.first().map_or(value.at, |(key, _)| key.at);
            field(row, title).cloned().unwrap_or(Value::of_word(at, ""))
        };
        let columns = titles.iter().map(|title| self.column(title, rows.iter().map(|row| cell(row, title)).collect()));
        let index = value.entries().map(|_| Column::bare(Role::Index, index));
        Some(Frame { at: value.at, columns: index.into_iter().chain(columns).collect() })
    }

    /// The layouts `split` and `table` of pandas, and a dict of columns of which one may be a key.
    fn layout(&self, value: &Value<'a>) -> Option<Frame<'a>> {
        let (entries, at) = (value.entries()?, value.at);
        if let Some(data) = field(entries, "data") {
            if field(entries, "schema").is_some() {
                return self.records(data);
            }
            let (rows, index) = (data.list()?, field(entries, "index").and_then(Value::list));
            let mut columns = match field(entries, "columns").and_then(Value::list) {
                Some(titles) if rows.iter().all(|row| row.items().len() == titles.len()) => {
                    let cells = |k: usize| rows.iter().map(|row| row.items()[k].clone()).collect();
                    titles.iter().enumerate().map(|(k, title)| self.column(title.text(), cells(k))).collect()
                }
                Some(_) => return None,
                None => vec![self.column(
                    field(entries, "name").map(Value::text).filter(|name| !name.is_empty()).unwrap_or("0"),
                    rows.to_vec(),
                )],
            };
            columns.extend(index.map(|index| Column::bare(Role::Index, index.to_vec())));
            return Some(Frame { at, columns }).filter(|_| index.is_none_or(|index| index.len() == rows.len()));
        }
        None
    }

    /// The lists, or the dicts with the same keys, as columns, if one of them is no form and so may be the key.
    fn columns(&self, entries: &[&Entry<'a>]) -> Option<Frame<'a>> {
        let (at, first) = entries.first().map(|(key, first)| (key.at, first))?;
        let keys =
            |value: &Value<'a>| Some(value.entries()?.iter().map(|(key, _)| key.text().to_owned()).collect_vec());
        let cells = |value: &Value<'a>| match value.entries() {
            Some(own) => (keys(value) == keys(first)).then(|| own.iter().map(|(_, cell)| cell.clone()).collect()),
            None => {
                value.list().filter(|own| first.list().is_some_and(|first| first.len() == own.len())).map(<[_]>::to_vec)
            }
        };
        let roles = entries.iter().map(|(key, _)| self.role(key.text())).collect_vec();
        let is_whole_form = |role: &Role| matches!(role, Role::Tree | Role::Cycle | Role::Answer);
        let has_groups = entries
            .iter()
            .zip(&roles)
            .any(|((_, own), role)| *role == Role::Bin && own.items().iter().any(|item| item.list().is_some()));
        if roles.iter().all(|role| role.is_form())
            || roles.iter().any(is_whole_form)
            || has_groups
            || (roles.len() == 1 && first.list().is_some())
        {
            return None;
        }
        let columns = entries.iter().map(|(key, value)| Some(self.column(key.text(), cells(value)?)));
        let mut columns: Vec<_> = columns.collect::<Option<_>>()?;
        columns.extend(first.entries().map(|own| Column::bare(Role::Index, own.iter().map(|(key, _)| key.clone()))));
        Some(Frame { at, columns })
    }

    /// Reads labels with their values: forms, statements of the value, and notes that are left out.
    pub fn fields(&self, entries: &[Entry<'a>], findings: &mut Findings<'a>) -> Result<()> {
        let is_note = |(key, value): &&Entry<'a>| {
            let is_setting = |(key, _): &Entry| !self.is_data(key);
            let is_settings = value.entries().is_some_and(|own| !self.has_labels(own) && own.iter().all(is_setting));
            value.word().is_some() || (is_settings && self.role(key.text()) == Role::Unknown)
        };
        let (notes, mut lists): (Vec<_>, Vec<_>) = entries.iter().partition(is_note);
        let mut ignored = Vec::new();
        for (key, number) in notes.into_iter().filter(|(_, value)| !is_nothing(value)) {
            match self.stating(self.role(key.text())).filter(|_| is_number(number.text())) {
                Some(role) => findings.statements.push(Statement { role, number: number.clone(), is_labelled: true }),
                None if self.role(key.text()).is_form() && FIELDS.contains(&key.text()) => {
                    return Err(self.refuse(number.at, format!("expected a list, found {}", shorten(number.at))));
                }
                None => ignored.push(key),
            }
        }
        let is_patterns = |(key, _): &mut &Entry| key.text() == "patterns" && self.packing().is_some();
        for (_, patterns) in lists.extract_if(.., is_patterns) {
            self.add(findings, patterns.at, vec![self.patterns(patterns)])?;
        }
        match self.columns(&lists) {
            Some(frame) => self.table(frame, None, findings)?,
            None => {
                let has_form = lists
                    .iter()
                    .any(|(key, _)| self.role(key.text()).is_form() || self.role(key.text()) == Role::Answer);
                for (key, value) in lists {
                    match self.role(key.text()) {
                        Role::Size | Role::Detail if has_form => ignored.push(key),
                        role => self.form(key, role, value, findings)?,
                    }
                }
            }
        }
        if !ignored.is_empty() {
            self.warn(format!(
                "ignored the field {}",
                ignored.iter().map(|key| format!("{:?}", shorten(key.text()))).join(", ")
            ));
        }
        Ok(())
    }

    /// What a single number under a label of this role states.
    pub fn stating(&self, role: Role) -> Option<Role> {
        let is_clique = self.aims().contains(&Role::Clique);
        match role {
            Role::ValueOf(problem) if !problem.kind().is_like(self.instance.view().kind()) => None,
            Role::Value | Role::ValueOf(_) | Role::Count => Some(role),
            Role::Color | Role::Bin => Some(Role::Count),
            Role::Size if is_clique => Some(Role::Count),
            Role::Weight if is_clique => {
                Some(Role::ValueOf(self.base().filter(|own| own.chooses_vertices()).unwrap_or(Problem::Qstab)))
            }
            _ => None,
        }
    }

    /// Reads a value under a `label` that names its form.
    pub fn form(&self, label: &Value, role: Role, value: &Value<'a>, findings: &mut Findings<'a>) -> Result<()> {
        let is_sized = |own: &Reading| own.is_by_size;
        let mut readings = match (role, self.records(value)) {
            (Role::Answer, _) => return self.gather(value, findings),
            (_, Some(frame)) if role.is_form() => return self.table(frame, Some(role), findings),
            (Role::Size, _) if self.packing().is_some() => {
                self.bare(value, Role::Bin, true).into_iter().filter(is_sized).collect()
            }
            (Role::Slot, _) if self.aims().contains(&Role::Cycle) => self.bare(value, Role::Cycle, true),
            (Role::Slot, _) if self.aims().contains(&Role::Start) => self.bare(value, Role::Start, true),
            (Role::Set, _)
                if value.items().iter().all(|set| set.items().iter().all(|own| own.word().is_some()))
                    && value.list().is_some()
                    && self.base() == Some(Problem::Chromatic) =>
            {
                self.bare(value, Role::Color, true)
            }
            _ if role.is_form() && role != Role::Slot => self.bare(value, role, true),
            _ => {
                let known = FIELDS.into_iter().filter(|name| self.role(name) != Role::Unknown);
                return Err(Error::unknown("field", label.text(), known).at_part(self.text, label.at));
            }
        };
        // The field `bins` is documented to hold item numbers.
        let is_numbered = |own: &Reading| own.is_whole && own.how.starts_with("bins") && !is_sized(own);
        if role == Role::Bin && label.is_quoted() && readings.iter().any(is_numbered) {
            readings.retain(is_numbered);
        }
        self.add(findings, value.at, readings)
    }

    /// Reads columns with titles. Rows that give no form are the groups of the form that stands `around` them.
    pub fn table(&self, mut frame: Frame<'a>, around: Option<Role>, findings: &mut Findings<'a>) -> Result<()> {
        if let Some(patterns) = self.repeated_bins(&frame) {
            return self.add(findings, frame.at, vec![patterns?]);
        }
        self.tidy(&mut frame, findings)?;
        if let Some(k) = frame.columns.iter().position(|own| own.role == Role::Clique) {
            let is_marked = frame.columns[k].cells.iter().all(|cell| flag(cell.text()).is_some());
            let is_keyed = frame.columns.iter().any(|own| matches!(own.role, Role::Key | Role::Label));
            if !(is_marked && (is_keyed || frame.rows() == self.names.len().max(3))) {
                let cells = frame.columns.remove(k).cells;
                let listed = cells.iter().flat_map(|cell| members(cell, self).unwrap_or_else(|| vec![cell.clone()]));
                let listed = listed.filter(|cell| !self.is_nobody(cell)).collect_vec();
                self.add(findings, frame.at, vec![self.clique(&listed)])?;
                if !frame.columns.iter().any(|own| own.role.is_form()) {
                    return Ok(());
                }
            }
        }
        if frame.columns.iter().any(|own| own.role.is_form() || own.role == Role::Weight) {
            return self.add(findings, frame.at, self.readings(frame.clone(), "rows"));
        }
        // One column of values under a title that says nothing, or one of members.
        let is_open = |own: &Column| matches!(own.role, Role::Answer | Role::Value | Role::Unknown);
        let open = frame.columns.iter().positions(is_open).collect_vec();
        let listed = frame.column(Role::Key).or(frame.column(Role::Size));
        let aims = around.map_or(self.aims().to_vec(), |role| vec![role]);
        let readings = match (&open[..], listed) {
            (&[k], _) if around.is_none() => {
                let titled = |role: Role| {
                    let mut frame = frame.clone();
                    frame.columns[k].role = role;
                    self.suggest(&frame.columns[k].cells, role)
                        .then(|| self.readings(frame, &format!("a {} for each", role.name())))
                };
                let alone = Value::of_list(frame.at, frame.columns[k].cells.clone());
                let is_alone = frame.columns.iter().all(|own| own.role == Role::Index || is_open(own));
                let listing = aims
                    .iter()
                    .filter(|role| is_alone && !role.is_each())
                    .flat_map(|&role| self.bare(&alone, role, false));
                aims.iter()
                    .filter(|role| role.is_each() || **role == Role::Clique)
                    .filter_map(|&role| titled(role))
                    .flatten()
                    .chain(listing)
                    .collect()
            }
            (&[first, second], None) if around.is_none() && aims[0].is_countable() => {
                let titled = |(key, label): (usize, usize)| {
                    let mut frame = frame.clone();
                    (frame.columns[key].role, frame.columns[label].role) = (Role::Key, aims[0]);
                    self.readings(frame, &format!("a {} for each", aims[0].name()))
                };
                let (usual, swapped) = (titled((first, second)), titled((second, first)));
                let is_swapped =
                    !usual.iter().any(|own| own.is_whole) && !self.resembles_names(&frame.columns[first].cells);
                if is_swapped && swapped.iter().any(|own| own.is_whole) { swapped } else { usual }
            }
            (_, Some(column)) => {
                let group =
                    |cell: &Value<'a>| members(cell, self).map_or(cell.clone(), |all| Value::of_list(cell.at, all));
                let groups = column.cells.iter().map(group).collect_vec();
                let is_flat = groups.iter().all(|own| own.word().is_some());
                let read = |&role: &Role| match role {
                    Role::Clique if is_flat => vec![self.clique(&groups)],
                    Role::Cycle => self.groups(frame.at, counting(&groups), &groups, role, true),
                    Role::Color | Role::Bin if !is_flat => {
                        self.groups(frame.at, counting(&groups), &groups, role, true)
                    }
                    _ => Vec::new(),
                };
                let is_apt = |own: &Reading| column.role != Role::Size || own.is_by_size;
                aims.iter().flat_map(read).filter(is_apt).collect()
            }
            _ => Vec::new(),
        };
        self.add(findings, frame.at, readings)
    }

    /// Settles the roles that depend on the other columns, and refuses a repeated or misspelt one.
    fn tidy(&self, frame: &mut Frame<'a>, findings: &mut Findings<'a>) -> Result<()> {
        let has_each = frame.columns.iter().any(|own| own.role.is_each() && own.role != Role::Frequency);
        match self.instance {
            Instance::Calls(_) | Instance::Packing(_) if !frame.has(Role::Start) && !frame.has(Role::Bin) => {
                frame.recast(Role::Slot, Role::Start)
            }
            Instance::Calls(_) | Instance::Packing(_) => frame.recast(Role::Slot, Role::Unknown),
            _ => {}
        }
        let is_time = |own: &&mut Column| own.role == Role::Slot && !own.title.to_lowercase().contains("slot");
        frame.columns.iter_mut().filter(is_time).filter(|_| has_each).for_each(|own| own.role = Role::Unknown);
        let is_weighed = frame.has(Role::Set) && frame.has(Role::Weight) && !has_each;
        if !is_weighed
            && (has_each || frame.has(Role::Slot) || frame.has(Role::Clique) || self.aims() == [Role::Clique])
        {
            frame.recast(Role::Weight, Role::Size);
        }
        if !frame.has(Role::Weight) {
            frame.recast(Role::Set, if has_each || frame.has(Role::Slot) { Role::Unknown } else { Role::Color });
        }
        // A colouring is a vertex and one label, whatever that is called.
        let has_idle =
            frame.columns.iter().any(|own| own.role.is_key() && own.cells.iter().any(|cell| self.is_nobody(cell)));
        if self.aims()[0] == Role::Color && !self.aims().contains(&Role::Cycle) && !frame.has(Role::Color) && !has_idle
        {
            frame.recast(Role::Slot, Role::Color);
        }
        for role in [Role::Tree, Role::Cycle] {
            frame.recast(role, Role::Unknown);
        }
        for (k, column) in frame.columns.iter().enumerate() {
            let is_same = |other: &Column| other.cells.iter().map(Value::text).eq(column.cells.iter().map(Value::text));
            let is_twin = |other: &Column| other.role == column.role && !is_same(other);
            let meant = Role::misspelt(&column.title).map(|role| self.suited(role));
            if (column.role.is_form() || column.role == Role::Weight) && frame.columns[..k].iter().any(is_twin) {
                return Err(self.refuse(frame.at, format!("two columns give the {:?}", column.role.name())));
            } else if let Some(meant) =
                meant.filter(|&meant| column.role == Role::Unknown && meant.is_each() && !frame.has(meant))
            {
                let title = shorten(&column.title);
                return Err(
                    self.refuse(frame.at, format!("unknown column {title:?}; did you mean {:?}?", meant.name()))
                );
            }
            // A value that is repeated in every row is that of the whole solution.
            let repeated = column.cells.iter().map(Value::text).all_equal_value().is_ok_and(is_number);
            if repeated && matches!(column.role, Role::Count | Role::ValueOf(Problem::Makespan)) {
                let stated = self.stating(column.role).map(|role| Statement {
                    role,
                    number: column.cells[0].clone(),
                    is_labelled: true,
                });
                findings.statements.extend(stated);
            }
        }
        Ok(())
    }
}
