//! Turns the rows of a frame into the fields of a solution, once for each way to tell whom the rows are about.

use super::frame::{Column, Frame, counting};
use super::json;
use super::keys::Keying;
use super::reader::{Reader, flag, integer, is_nothing, is_number, position};
use super::reading::{Fields, Reading};
use super::role::{Role, of_set};
use crate::text::json_text::{self as text, list, nullable, object, string};
use crate::text::value::Value;
use crate::text::{cells, leftovers};
use crate::{Instance, limits};
use checker::error::{Error, ErrorKind, Result, shorten};
use checker::instance::Names;
use checker::number::{compare, to_whole};
use checker::problem::Problem;
use itertools::Itertools;
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// The rows of a frame under one keying.
struct Rows<'r, 'a> {
    reader: &'r Reader<'a>,
    positions: &'r [Option<usize>],
    /// Whether the rows give everyone just what the form asks for, no more and no less.
    is_exact: bool,
}

impl<'a> Reader<'a> {
    /// The readings of a frame whose columns have their final roles. `what` names its form in messages.
    pub fn readings(&self, mut frame: Frame<'a>, what: &str) -> Vec<Reading> {
        if frame.has(Role::Weight) && !frame.has(Role::Set) {
            let rows = frame.columns.first().map(|column| counting(&column.cells)).unwrap_or_default();
            frame.columns.push(Column::bare(Role::Set, rows));
        }
        frame.spread(self);
        let read = |keying: Keying| {
            let mut is_whole = keying.numbering.covers;
            let fields = keying.numbering.positions.as_deref().map_err(Clone::clone).and_then(|positions| {
                self.confirm(&frame, &keying, positions)?;
                self.require_used(&frame, &keying)?;
                let mut rows = Rows { reader: self, positions, is_exact: true };
                let fields = rows.fields(&frame);
                is_whole &= rows.is_exact || frame.columns.iter().any(|column| !column.title.is_empty());
                fields
            });
            is_whole &= !fields.as_ref().is_err_and(|error| error.kind() == ErrorKind::Input);
            Reading {
                how: format!("{what} {}", keying.how),
                fields,
                is_whole,
                is_by_size: keying.numbering.is_by_size,
                notes: Vec::from_iter(keying.numbering.note),
            }
        };
        self.keyings(&frame).into_iter().map(read).collect()
    }

    /// Refuses an unknown column that sorts the rows into classes, as `day` does beside `slot`, and names that match
    /// nobody. One value for all rows, another number for each, or a fraction tells nothing of the solution.
    fn require_used(&self, frame: &Frame, keying: &Keying) -> Result<()> {
        let marks =
            frame.column(Role::Clique).map(|column| &column.title).filter(|title| self.role(title) != Role::Clique);
        let mut others = [Problem::IndependentSet, Problem::VertexCover]
            .into_iter()
            .filter(|_| self.problem.is_some_and(Problem::chooses_vertices));
        if let Some(other) = others.find(|&other| marks.is_some_and(|title| of_set(title, other).is_some())) {
            return Err(self.refuse(
                frame.at,
                format!("the table marks a solution of {other}: call its column \"selected\" if it does not"),
            ));
        }
        let is_left = |&(k, column): &(usize, &Column)| {
            let texts = || column.cells.iter().map(Value::text);
            let is_measure = || {
                texts().all(|text| is_number(text) && flag(text).is_none())
                    && (texts().all_unique() || texts().any(|text| integer(text).is_none()))
            };
            let matters = match column.role {
                Role::Unknown => {
                    let may_name_rows = keying.column.is_none() && texts().all_unique() && !texts().all(is_number);
                    (may_name_rows || !leftovers::is_harmless(leftovers::About::Vertex, &column.title))
                        && !texts().all_equal()
                        && !is_measure()
                }
                Role::Key | Role::Label => keying.column.is_none() && !cells::count_up(texts()),
                _ => false,
            };
            Some(k) != keying.column && matters && !self.may_drop(&column.title)
        };
        let titles = frame.columns.iter().enumerate().filter(is_left).map(|(_, own)| &*own.title).collect_vec();
        if titles.is_empty() {
            Ok(())
        } else {
            Err(leftovers::refusal("column", &titles, &[]).at_part(self.text, frame.at))
        }
    }
}

/// `Mon 09:00` and `mon 9:00` are the same.
fn loosely(label: &str) -> String {
    let runs = label.chars().chunk_by(char::is_ascii_digit);
    let runs = runs.into_iter().map(|(_, run)| run.filter(|c| !c.is_whitespace()).collect::<String>().to_lowercase());
    runs.map(|run| format!("{:0>1}", run.trim_start_matches('0'))).join(" ")
}

impl<'r> Rows<'r, '_> {
    fn fields(&mut self, frame: &'r Frame) -> Result<Fields> {
        let (reader, mut fields) = (self.reader, Fields::new());
        for column in &frame.columns {
            let natural = |cell: &Value| reader.natural(cell, column.role).map(nullable);
            let frequency = |cell: &Value| reader.number(cell).map(string);
            fields.push(match column.role {
                Role::Color => ("colors", self.colors(column)?),
                Role::Bin => (json::starts_field(reader.instance), self.bins(column)?),
                Role::Start => ("starts", self.each(column, "null", natural)?),
                Role::Period => ("periods", self.each(column, "null", natural)?),
                Role::Offset => ("offsets", self.each(column, "null", natural)?),
                Role::Frequency => ("frequencies", self.each(column, "0", frequency)?),
                Role::Path => ("paths", self.each(column, "null", |cell| path(cell, reader))?),
                Role::Slot => ("cycle", self.cycle(column)?),
                Role::Clique => (reader.members_field(), self.clique(column)?),
                Role::Set => ("sets", self.sets(column, frame.column(Role::Weight).unwrap_or(column))?),
                _ => continue,
            });
        }
        Ok(fields)
    }

    /// The cells with whom they are about. A row about nobody is left out, if it says nothing or is an empty group.
    fn cells(&self, column: &'r Column) -> Result<Vec<(usize, &'r Value<'r>)>> {
        let keep = |(k, cell): (&Option<usize>, &'r Value<'r>)| match k {
            None if is_nothing(cell) || column.role.is_countable() => None,
            None => Some(Err(self.reader.refuse(cell.at, format!("the row names no {}", self.reader.nouns()[0])))),
            Some(k) => Some(Ok((*k, cell))),
        };
        self.positions.iter().zip(&column.cells).filter_map(keep).collect()
    }

    /// A list with one entry for everyone, which is `absent` for those without a row.
    fn each(&mut self, column: &'r Column, absent: &str, read: impl Fn(&Value) -> Result<String>) -> Result<String> {
        let (Reader { names, instance, .. }, [one, _]) = (self.reader, self.reader.nouns());
        if let Instance::Packing(packing) = instance {
            let at = column.cells.first().map_or(self.reader.text, |cell| cell.at);
            let advice = |error: Error| self.reader.refuse(at, format!("{}; write patterns", error.cause()));
            packing.require_listable().map_err(advice)?;
        }
        let mut entries = vec![None; names.len()];
        for (k, cell) in self.cells(column)? {
            if entries[k].replace(read(cell)?).is_some() {
                self.is_exact = false;
                let fault = if column.role == Role::Bin { "is packed twice" } else { "has two rows" };
                return Err(self.reader.invalid(cell.at, format!("{one} {} {fault}", self.reader.name(k))));
            }
        }
        let unserved = entries.iter().position(|entry| entry.as_deref().unwrap_or(absent) == "null");
        if let (Some(k), Instance::Shares(_)) = (unserved, instance) {
            let at = column.cells.first().map_or("", |cell| cell.at);
            return Err(self.reader.invalid(at, format!("client {} has no {}", names.name(k), column.role.name())));
        }
        Ok(list(entries.iter().map(|entry| entry.as_deref().unwrap_or(absent))))
    }

    /// A way to read the labels of colours or bins, which are all numbers or all words such as `red`.
    fn labels(
        reader: &'r Reader,
        mut given: Vec<&Value>,
        role: Role,
    ) -> Result<impl Fn(&Value) -> Result<Option<BigUint>> + use<'r>> {
        let mut words = Names::default();
        given.retain(|label| !is_nothing(label));
        if given.iter().all(|label| label.word().is_some_and(|word| !is_number(word))) {
            given.retain(|label| words.push(label.text()).is_ok());
            if let Some(label) = given.iter().duplicates_by(|label| loosely(label.text())).find(|_| reader.is_new()) {
                let cause = "differs from an earlier label only in letter case, spaces or leading zeros: spell them alike, or rename one";
                return Err(reader.refuse(label.at, format!("{:?} {cause}", shorten(label.text()))));
            }
        }
        Ok(move |label: &Value| {
            words.position(label.text()).map_or_else(|| reader.natural(label, role), |k| Ok(Some(k.into())))
        })
    }

    fn colors(&mut self, column: &'r Column) -> Result<String> {
        let Instance::Graph(graph) = self.reader.instance else { return Ok(String::new()) };
        let split = |cell: &'r Value<'r>| {
            let words =
                cell.text().split([' ', ',', ';', '|', '[', ']', '{', '}', '(', ')']).filter(|word| !word.is_empty());
            match cell.word().is_some() && words.clone().all(is_number) {
                true => words.map(|word| Value::of_word(cell.at, word)).collect(),
                false => cell.items().to_vec(),
            }
        };
        let given = self.cells(column)?.into_iter().map(|(v, cell)| (v, split(cell))).collect_vec();
        let read = Self::labels(self.reader, given.iter().flat_map(|(_, own)| own).collect(), Role::Color)?;
        let mut colors = vec![Vec::new(); graph.len()];
        for (v, own) in &given {
            colors[*v].extend(own.iter().map(&read).flatten_ok().collect::<Result<Vec<_>>>()?);
        }
        let is_counted = self.reader.base().is_none_or(|problem| problem == Problem::Chromatic);
        let is_enough = |(own, weight): (&Vec<_>, _)| {
            let asked = to_whole::<usize>(weight).filter(|_| is_counted).unwrap_or(1);
            own.len() == asked || (asked == 0 && own.len() == 1)
        };
        self.is_exact &= colors.iter().zip(graph.weights()).all(is_enough);
        Ok(list(colors.iter().map(|own| if let [only] = &own[..] { only.to_string() } else { list(own) })))
    }

    /// For a problem on calls, the bins that are used become the time steps from 0, in the order of their labels.
    fn bins(&mut self, column: &'r Column) -> Result<String> {
        let cells = self.cells(column)?;
        let read = Self::labels(self.reader, cells.iter().map(|(_, cell)| *cell).collect(), Role::Bin)?;
        if self.reader.problem == Some(Problem::BinPacking) || matches!(self.reader.instance, Instance::Jobs(_)) {
            return self.each(column, "null", |cell| read(cell).map(nullable));
        }
        let used: Vec<_> = cells.iter().map(|(_, cell)| read(cell)).flatten_ok().try_collect()?;
        let used = used.into_iter().sorted().dedup().collect_vec();
        self.each(column, "null", |cell| Ok(nullable(read(cell)?.and_then(|label| used.binary_search(&label).ok()))))
    }

    /// Who is served in each slot. Idle slots need rows too, or the cycle's length would be a guess.
    fn cycle(&mut self, column: &Column) -> Result<String> {
        let (reader, mut served) = (self.reader, BTreeMap::<BigUint, (&str, Vec<usize>)>::new());
        for (member, cell) in self.positions.iter().zip(&column.cells) {
            let slot =
                reader.natural(cell, Role::Slot)?.ok_or_else(|| reader.refuse(cell.at, "the row has no slot"))?;
            let slot = limits::at_most(slot, limits::LISTED_SLOTS.into(), "slots");
            let slot = slot.map_err(|error| error.at_part(reader.text, cell.at))?;
            served.entry(slot).or_insert((cell.at, Vec::new())).1.extend(member);
        }
        for (expected, (slot, (at, members))) in served.iter().enumerate() {
            self.is_exact &= members.iter().all_unique();
            if *slot != expected.into() {
                let fix = format!("slots count from 0, and an idle one needs a row with no {}", reader.nouns()[0]);
                return Err(reader.refuse(at, format!("slot {expected} has no row: {fix}")));
            } else if members.len() > 1 && matches!(reader.instance, Instance::Shares(_)) {
                self.is_exact = false;
                let clients = reader.names.list(members);
                return Err(reader.invalid(at, format!("slot {slot} of the channel holds the clients {clients}")));
            }
        }
        Ok(list(served.into_values().map(|(_, members)| text::names(&reader.names, members))))
    }

    /// The vertices whose cell is true.
    fn clique(&self, column: &'r Column) -> Result<String> {
        let members = self.cells(column)?.into_iter().filter(|(_, cell)| flag(cell.text()) == Some(true));
        Ok(text::names(&self.reader.names, members.map(|(v, _)| v)))
    }

    /// The rows that agree in `labels` make a set.
    fn sets(&self, labels: &Column, weights: &Column) -> Result<String> {
        let (reader, mut sets, mut ids) = (self.reader, Vec::new(), Names::default());
        for ((member, label), cell) in self.positions.iter().zip(&labels.cells).zip(&weights.cells) {
            if is_nothing(label) {
                return Err(reader.refuse(label.at, "the row names no set"));
            }
            let (k, weight) = (ids.intern(&integer(label.text()).unwrap_or(label.text().into())), reader.number(cell)?);
            sets.extend((k == sets.len()).then(|| (Vec::new(), weight.clone())));
            if compare(&sets[k].1, &weight).is_ne() {
                let cause = format!("set {} has two weights, {} and {weight}", shorten(label.text()), sets[k].1);
                return Err(reader.invalid(cell.at, cause));
            }
            sets[k].0.extend(*member);
        }
        let set = |(members, weight)| {
            object([("vertices", Some(text::names(&reader.names, members))), ("weight", Some(string(weight)))])
        };
        Ok(list(sets.into_iter().map(set)))
    }
}

/// The nodes that a cell lists, or `null` for none.
fn path(cell: &Value, reader: &Reader) -> Result<String> {
    let Ok(nodes) = json::nodes(reader.instance) else { return Ok("null".into()) };
    let words = match cell.word() {
        Some(_) if is_nothing(cell) => Vec::new(),
        Some(word) => cells::items(word, |word| position(word, nodes).is_some()),
        None => cell.items().iter().map(Value::text).collect(),
    };
    let find = |word: &&str| {
        position(word, nodes).ok_or_else(|| match integer(word).as_deref() {
            Some("0") if nodes.position("1").is_some() => {
                reader.refuse(cell.at, "the path seems to count nodes from 0, but the instance counts from 1")
            }
            _ => reader.invalid(cell.at, format!("{:?} is not in the instance", shorten(word))),
        })
    };
    let path: Vec<_> = words.iter().map(find).try_collect()?;
    Ok(nullable((!path.is_empty()).then(|| text::names(nodes, path))))
}
