//! Finds whom each row of a frame is about.
//!
//! A key column is known by its values; its title only chooses among columns that all could be one. Rows are taken by
//! position when no column could be a key. Where that leaves a doubt, every answer is kept, and judged by its verdict.

use super::frame::{Column, Frame};
use super::numbering::{ISOLATED, Numbering};
use super::reader::{Reader, is_number, position};
use super::role::Role;
use crate::Instance;
use crate::text::value::Value;
use checker::error::{Result, shorten};
use checker::number::{Ordered, parse_number};
use itertools::Itertools;

/// One answer.
pub struct Keying {
    pub numbering: Numbering,
    /// The column that it uses.
    pub column: Option<usize>,
    /// How it takes the rows, for a message.
    pub how: String,
}

impl Reader<'_> {
    pub fn keyings(&self, frame: &Frame) -> Vec<Keying> {
        let with = |roles: &[Role]| {
            let columns = frame.columns.iter().enumerate().filter(|(_, column)| roles.contains(&column.role));
            columns.flat_map(|(k, column)| self.by_column(k, column)).collect_vec()
        };
        let by_sizes = |roles: &[Role]| {
            let columns = frame.columns.iter().enumerate().filter(|(_, column)| roles.contains(&column.role));
            let keying = |(k, column): (usize, &Column)| {
                let how =
                    if column.title.is_empty() { "by size".into() } else { format!("by the sizes {}", under(column)) };
                Some(Keying { numbering: self.by_size(&column.cells)?, column: Some(k), how })
            };
            columns.filter(|_| frame.has(Role::Bin) || frame.has(Role::Start)).filter_map(keying).collect_vec()
        };
        if frame.has(Role::Members) {
            return with(&[Role::Members]).into_iter().chain(by_sizes(&[Role::Members])).collect();
        }
        let covering = |all: Vec<Keying>| {
            let all = all.into_iter().filter(|own| own.numbering.covers).collect_vec();
            // Names as they stand come before numbers that need a shift.
            let has_plain = all.iter().any(|own| own.numbering.note.is_none());
            all.into_iter().filter(|own| !has_plain || own.numbering.note.is_none()).collect_vec()
        };
        let is_meant = |own: &Keying| own.column.is_some_and(|k| !self.holds_free_text(&frame.columns[k]));
        let is_likely = |own: &Keying| own.column.is_some_and(|k| self.resembles_names(&frame.columns[k].cells));
        let is_counter = |own: &Keying| own.column.is_some_and(|k| counts_rows(&frame.columns[k]));
        let in_order = || Some(self.in_order(frame)).filter(|own| own.numbering.covers);
        let weak = [Role::Label, Role::Index, Role::Unknown];
        let steps: [&dyn Fn() -> Vec<Keying>; 7] = [
            &|| covering(with(&[Role::Key])),
            &|| covering(by_sizes(&[Role::Key])),
            &|| with(&[Role::Key]).into_iter().filter(is_meant).collect(),
            // A column that only counts the rows tells nothing, if another could be a key.
            &|| {
                let (counters, mut keys): (Vec<_>, Vec<_>) = covering(with(&weak)).into_iter().partition(is_counter);
                let is_firm = |own: &Keying| {
                    own.numbering.note.is_none() && own.column.is_some_and(|k| frame.columns[k].role != Role::Index)
                };
                let has_key = !keys.is_empty();
                keys.extend(counters.into_iter().filter(|own| has_key && is_firm(own)));
                if keys.iter().any(|own| own.column.is_some_and(|k| frame.columns[k].role == Role::Label)) {
                    keys.retain(is_firm);
                }
                keys
            },
            &|| covering(by_sizes(&[Role::Size, Role::Unknown])),
            &|| {
                let (counters, flawed): (Vec<_>, Vec<_>) = with(&weak).into_iter().partition(is_counter);
                let is_label = |own: &Keying| own.column.is_some_and(|k| frame.columns[k].role.is_key());
                let flawed = flawed.into_iter().filter(|own| is_likely(own) || (is_label(own) && is_meant(own)));
                let details = with(&[Role::Detail]).into_iter().filter(|own| own.numbering.covers && !is_counter(own));
                let (mut keys, counters) = (flawed.chain(details).collect_vec(), counters);
                let is_sure = keys.iter().any(|own| is_label(own) && is_likely(own));
                match () {
                    _ if is_sure => {}
                    _ if counters.iter().any(|own| own.numbering.covers) => keys.extend(covering(counters)),
                    _ if in_order().is_some() => keys.extend(in_order()),
                    _ => keys.extend(counters),
                }
                // None of these is known to be the key, so none may win for being complete.
                let is_doubtful = keys.len() > 1;
                keys.iter_mut().for_each(|own| own.numbering.covers |= is_doubtful);
                keys
            },
            &|| by_sizes(&[Role::Size]),
        ];
        steps.iter().map(|step| step()).find(|found| !found.is_empty()).unwrap_or_else(|| vec![self.in_order(frame)])
    }

    /// Whether a column has labels of the user's own, for clients or calls that have no names.
    fn holds_free_text(&self, column: &Column) -> bool {
        let is_text = |cell: &Value| !is_number(cell.text());
        let has_no_names =
            self.names.is_numbered() && self.given_names().is_none() && !matches!(self.instance, Instance::Graph(_));
        has_no_names
            && !column.cells.is_empty()
            && self.without_prefix(column).is_none()
            && column.cells.iter().all(is_text)
    }

    /// The numbers in `v1`, `v2`, `v3`, unless those are names.
    fn without_prefix<'v>(&self, column: &Column<'v>) -> Option<Vec<Value<'v>>> {
        let prefix = column.cells.first()?.word()?.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = |cell: &Value<'v>| {
            let rest = cell.word()?.strip_prefix(prefix).filter(|rest| is_number(rest) && !self.is_name(cell))?;
            Some(Value::of_word(cell.at, rest.to_owned()))
        };
        let is_word = prefix.starts_with(char::is_alphabetic) && self.names.is_numbered();
        is_word.then(|| column.cells.iter().map(number).collect()).flatten()
    }

    fn by_column(&self, k: usize, column: &Column) -> Vec<Keying> {
        let stripped = self.without_prefix(column);
        let named = self.by_name(stripped.as_deref().unwrap_or(&column.cells));
        let keying =
            |numbering, how: &str| Keying { numbering, column: Some(k), how: format!("{how} {}", under(column)) };
        // The default index of pandas and R is the place that a row had before any sorting or filtering.
        let is_plain = named.covers && named.note.is_none();
        let is_index =
            column.role == Role::Index || counts_rows(column) && !matches!(column.role, Role::Key | Role::Members);
        let mut places = [0, 1]
            .into_iter()
            .filter(|_| is_index && !is_plain)
            .filter_map(|first| self.by_place(&column.cells, first));
        let Some(mut placed) = places.next() else {
            let how = if column.title.is_empty() && column.role == Role::Members {
                "by name".into()
            } else {
                format!("by the names {}", under(column))
            };
            // Where names are numbers too, only a title such as `item` tells that they are meant as names.
            let is_open = self.given_names().is_some() && !matches!(column.role, Role::Key | Role::Label);
            let numbered = is_open.then(|| self.by_plain_name(&column.cells)).filter(|own| {
                own.covers == named.covers && matches!((&own.positions, &named.positions), (Ok(a), Ok(b)) if a != b)
            });
            let numbered = numbered.map(|own| keying(Numbering { note: None, ..own }, "by the numbers"));
            return [Keying { how, ..keying(named, "") }].into_iter().chain(numbered).collect();
        };
        placed.note =
            placed.covers.then(|| "its rows are numbered, and were taken in the order of the instance".into());
        let is_same = matches!((&named.positions, &placed.positions), (Ok(a), Ok(b)) if a == b);
        let named = Some(named).filter(|own| own.positions.is_ok() && !is_same).map(|own| keying(own, "by the names"));
        [keying(placed, "by the places")].into_iter().chain(named).collect()
    }

    fn in_order(&self, frame: &Frame) -> Keying {
        let (rows, count, [_, all]) = (frame.rows(), self.names.len(), self.nouns());
        let noun = if frame.columns.iter().all(|column| column.title.is_empty()) { "values" } else { "rows" };
        let fact = format!("there are {rows} {noun} for the {count} {all} of the instance");
        let positions = match () {
            _ if rows == count => Ok((0..count).map(Some).collect()),
            _ if rows > count && self.may_lack_isolated() => Err(self.refuse(frame.at, format!("{fact}: {ISOLATED}"))),
            // A few loose numbers are as likely to be a log as a solution.
            _ if noun == "values" && !frame.at.ends_with([']', ')', '}']) => Err(self.refuse(frame.at, fact)),
            _ => Err(self.invalid(frame.at, fact)),
        };
        Keying { numbering: self.numbering(positions, None), column: None, how: "in the order of the instance".into() }
    }

    /// Refuses rows whose ends, sizes or weights show that they are about others than `positions` says.
    pub fn confirm(&self, frame: &Frame, keying: &Keying, positions: &[Option<usize>]) -> Result<()> {
        let [one, _] = self.nouns();
        let fix = format!("keep the order of the instance, or name the rows in a column {one:?}");
        let own = |k: usize| match self.instance {
            Instance::Graph(graph) => &graph.weights()[k],
            Instance::Shares(shares) => &shares.weights()[k],
            Instance::Calls(calls) => &calls.calls()[k].bandwidth,
            Instance::Packing(packing) => &packing.sizes()[packing.type_of(k)],
            Instance::Jobs(jobs) => &jobs.durations()[k],
            Instance::Linear(program) => &program.variables()[k].cost,
        };
        for (_, column) in frame.columns.iter().enumerate().filter(|&(k, _)| Some(k) != keying.column) {
            let mut rows = column.cells.iter().zip(positions).filter_map(|(cell, k)| Some((cell, (*k)?)));
            if let (Role::From | Role::To, Instance::Calls(calls)) = (column.role, self.instance) {
                let end =
                    |k: usize| if column.role == Role::From { calls.calls()[k].from } else { calls.calls()[k].to };
                let differs = |cell: &Value, k| position(cell.text(), calls.network().nodes()) != Some(end(k));
                if let Some((cell, k)) = rows.find(|&(cell, k)| !cell.text().is_empty() && differs(cell, k)) {
                    return Err(
                        self.refuse(cell.at, format!("the row's ends are not those of {}: {fix}", calls.describe(k)))
                    );
                }
            } else if column.role == Role::Size {
                let given = rows.map(|(cell, k)| Some((parse_number(cell.text()).ok()?, cell, k)));
                let given: Vec<_> = given.collect::<Option<_>>().unwrap_or_default();
                let is_reordered = || {
                    given
                        .iter()
                        .map(|row| Ordered(&row.0))
                        .sorted()
                        .eq(given.iter().map(|row| Ordered(own(row.2))).sorted())
                };
                if let Some((_, cell, k)) =
                    given.iter().find(|row| Ordered(&row.0) != Ordered(own(row.2))).filter(|_| is_reordered())
                {
                    let (title, name) = (shorten(&column.title), self.name(*k));
                    return Err(self.refuse(cell.at, format!("the row's {title:?} is not that of {one} {name}: {fix}")));
                }
            }
        }
        Ok(())
    }
}

fn under(column: &Column) -> String {
    if column.title.is_empty() { "in the index".into() } else { format!("under {:?}", shorten(&column.title)) }
}

/// Whether it runs 0, 1, 2 or 1, 2, 3 down the rows.
fn counts_rows(column: &Column) -> bool {
    let counts_from = |first: usize| column.cells.iter().zip(first..).all(|(cell, k)| cell.text().parse() == Ok(k));
    counts_from(0) || counts_from(1)
}
