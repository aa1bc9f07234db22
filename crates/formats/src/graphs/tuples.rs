//! Graphs as Python prints them: edges as tuples, `[(0, 1), (1, 2)]` or one on each line, and dicts of neighbours,
//! `{0: [1], 1: [0, 2]}`. A third item of a tuple is a weight or a dict of attributes. pandas writes an adjacency
//! matrix as a dict of dicts.

use super::adjacency_matrix::{self, add_entry};
use super::edge_line::attributes;
use super::{edge_table, listed};
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::{cells, is_digits};
use crate::text::input::Input;
use crate::text::spelling::is_number;
use crate::text::value::{self, Entry, Value};
use crate::topology::{Direction, Topology};
use checker::error::{Result, shorten};
use itertools::Itertools;
use std::collections::HashSet;

/// A neighbour, and its weight or attributes.
type Neighbour<'v, 'a> = (&'v Value<'a>, Option<&'v Value<'a>>);

/// The text from the first bracket on, which may follow `edges =` or `EdgeView`.
fn literal<'a>(input: &Input<'a>) -> Option<&'a str> {
    let start = &input.text[input.offset(input.first_line())..];
    let is_word = |c: char| c.is_ascii_alphabetic() || matches!(c, '_' | '.');
    let assigned = start.trim_start_matches(is_word).trim_start_matches(' ').strip_prefix('=');
    let value = assigned.map_or(start, str::trim_start);
    (value.starts_with(['[', '{']) || value.trim_start_matches(is_word).starts_with('(')).then_some(value)
}

/// The ends of a tuple, and what follows them. A multigraph has the edge's key before its attributes.
fn edge<'v, 'a>(tuple: &'v Value<'a>) -> Option<(&'v Value<'a>, Neighbour<'v, 'a>)> {
    let [u, v, rest @ ..] = tuple.list()? else { return None };
    let is_extra = |value: &Value| value.pairs().is_some() || is_number(value.text());
    let has_attributes = rest.last().is_some_and(|last| last.pairs().is_some());
    let is_edge = rest.len() <= 1 + usize::from(has_attributes) && rest.iter().all(is_extra);
    (is_edge && u.pairs().is_none() && v.pairs().is_none()).then_some((u, (v, rest.last())))
}

/// The tuples, whether or not a list is around them.
fn tuples<'v, 'a>(values: &'v [Value<'a>]) -> &'v [Value<'a>] {
    match values {
        [list] => list.list().filter(|items| items.iter().all(|item| item.word().is_none())).unwrap_or(values),
        _ => values,
    }
}

/// The neighbours in a list, or in a dict that also gives the attributes of each edge.
fn neighbours<'v, 'a>(value: &'v Value<'a>) -> Option<Vec<Neighbour<'v, 'a>>> {
    let listed = value.list().map(|items| items.iter().map(|item| (item, None)).collect());
    listed.or_else(|| Some(value.entries()?.iter().map(|(key, attributes)| (key, Some(attributes))).collect()))
}

fn is_adjacency(entries: &[Entry]) -> bool {
    let keys: HashSet<_> = entries.iter().map(|(key, _)| key.name()).collect();
    // `{"sizes": [1, 2]}` is no graph: a neighbour is a key, or else a word or a number as the keys are.
    let are_numbers = keys.iter().map(|key| is_digits(key)).all_equal_value().ok();
    let is_vertex = |(v, _): &Neighbour| {
        keys.contains(&v.name()) || (v.word().is_some() && are_numbers == Some(is_digits(v.text())))
    };
    entries.iter().all(|(_, value)| neighbours(value).is_some_and(|list| list.iter().all(is_vertex)))
}

/// The number of the first vertex and all arcs, if the k-th list has the neighbours of vertex k. Their symmetry shows it.
fn numbered_lists(values: &[Value]) -> Option<(usize, HashSet<(usize, usize)>)> {
    let lists = values.iter().exactly_one().ok()?.list()?;
    [0, 1].into_iter().find_map(|first| {
        let mut arcs = HashSet::new();
        for (u, list) in lists.iter().enumerate() {
            for item in list.list()? {
                let v = item.at.parse::<usize>().ok()?.checked_sub(first).filter(|&v| v != u)?;
                (arcs.insert((u, v)) && (v > u || arcs.contains(&(v, u)))).then_some(())?;
            }
        }
        (!arcs.is_empty() && arcs.iter().all(|&(u, v)| arcs.contains(&(v, u)))).then_some((first, arcs))
    })
}

pub fn fit(input: &Input) -> Fit {
    let Some(text) = literal(input) else { return Fit::No };
    // `(0,0) (0,1)` is an edge between two points of a grid, and `[5, 3]` is a list of shares.
    let is_points =
        cells(input.first_line(), b' ').filter(|cell| cell.starts_with('(') && cell.ends_with(')')).count() == 2;
    let is_flat = text.starts_with('[') && !text[1..].contains(['[', '(', '{']);
    if is_points || is_flat || adjacency_matrix::fit(input) == Fit::Checked || edge_table::find(input).is_some() {
        return Fit::No;
    }
    Fit::Checked.when(value::parse(input.text, text).is_ok_and(|values| match &values[..] {
        [dict] if let Some(entries) = dict.entries() => is_adjacency(entries),
        values if numbered_lists(values).is_some() => true,
        values => !tuples(values).is_empty() && tuples(values).iter().all(|tuple| edge(tuple).is_some()),
    }))
}

pub fn read(input: &Input) -> Result<Content> {
    let text = literal(input).unwrap_or(input.text);
    let values = value::parse(input.text, text)?;
    if let Some((first, arcs)) = numbered_lists(&values).filter(|_| !input.is_named()) {
        return read_numbered(input, tuples(&values), first, arcs);
    } else if tuples(&values).first().is_some_and(|own| own.entries().is_some())
        && let Some(header) = edge_table::find(input)
    {
        return edge_table::read(input, header);
    } else if let Some(entries) = values.iter().exactly_one().ok().and_then(Value::entries) {
        return read_dict(input, entries);
    }
    let mut topology = Topology::default();
    for tuple in tuples(&values) {
        let (u, v) = edge(tuple).ok_or_else(|| unexpected(input, "an edge like (0, 1)", tuple))?;
        input.locate(tuple.at, add(input, &mut topology, u, v))?;
    }
    let is_row = |tuple: &Value| tuple.items().len() > 2 && tuple.items().iter().all(|item| is_digits(item.at));
    if !input.is_named() && !input.as_network && tuples(&values).iter().all(is_row) {
        topology.require_two_edges(input, "tuples")?;
    }
    listed::finish(topology, input)
}

fn unexpected(input: &Input, what: &str, value: &Value) -> checker::error::Error {
    input.error(value.at, format!("expected {what}, found {:?}", shorten(value.at)))
}

/// Where each vertex has a number for every vertex, the dict is a matrix.
fn read_dict(input: &Input, entries: &[Entry]) -> Result<Content> {
    let mut topology = Topology::directed_as(Direction::BothEnds);
    let nodes: Vec<_> = entries.iter().map(|(key, _)| topology.node(&key.name())).try_collect()?;
    let list = |(_, own)| neighbours(own).ok_or_else(|| unexpected(input, "a list of neighbours", own));
    let lists: Vec<_> = entries.iter().map(|(key, own)| list((key, own))).try_collect()?;
    let are_numbers = lists.iter().flatten().all(|(_, extra)| extra.is_some_and(|own| own.word().is_some()));
    let is_key = |(v, _): &Neighbour| topology.declared(&v.name()).is_ok();
    let is_matrix = are_numbers && lists.iter().all(|list| list.len() == lists.len() && list.iter().all(is_key));
    let rows = lists.iter().map(|list| list.iter().map(|(row, _)| row.at).collect_vec());
    if are_numbers && !is_matrix && lists.len() > 1 && !lists[0].is_empty() && { rows }.all_equal() && !input.is_named()
    {
        let cause = "these dicts may be the columns of a table; if each inner key is a neighbour, give";
        return Err(input.error(input.first_line(), format!("{cause} {}", input.naming("tuples"))));
    }
    for (((key, _), u), list) in entries.iter().zip(nodes).zip(lists) {
        for (v, extra) in list {
            let added = match extra.filter(|_| is_matrix) {
                Some(cell) => {
                    topology.declared(&v.name()).and_then(|v| add_entry(input, &mut topology, [u, v], cell.text()))
                }
                None => add(input, &mut topology, key, (v, extra)),
            };
            input.locate(v.at, added)?;
        }
    }
    if is_matrix {
        topology.orient_as_matrix(input);
    }
    listed::finish(topology, input)
}

fn read_numbered(input: &Input, lists: &[Value], first: usize, arcs: HashSet<(usize, usize)>) -> Result<Content> {
    let count = limits::at_most(lists.len(), limits::VERTICES, "vertices")?;
    // Three pairs are a triangle either way.
    if count > 3 && lists.iter().all(|list| list.items().len() == 2) {
        let cause =
            "the pairs may be edges, or the neighbours of each vertex: write those as a dict, or for edges give";
        return Err(input.error(input.first_line(), format!("{cause} {}", input.naming("tuples"))));
    }
    let mut topology = if first == 0 { Topology::numbered_from_zero(count) } else { Topology::numbered(count) };
    arcs.into_iter().filter(|(u, v)| u < v).sorted_unstable().try_for_each(|(u, v)| topology.add_edge(u, v))?;
    Ok(Content::Topology(topology))
}

/// Adds an edge, or only its first end if the other is `None`.
fn add(input: &Input, topology: &mut Topology, u: &Value, (v, extra): Neighbour) -> Result<()> {
    let is_missing = |end: &Value| listed::is_missing(end.at);
    if is_missing(u) || (is_missing(v) && (input.as_network || !v.is_null())) {
        return Err(listed::missing_value(if is_missing(u) { u.at } else { v.at }));
    }
    let u = topology.node(&u.name())?;
    if v.is_null() {
        return Ok(());
    }
    let ends = [u, topology.node(&v.name())?];
    match extra {
        Some(dict) if dict.pairs().is_some() => topology.add_described(input, ends, &attributes(dict)),
        number => topology.add_weighted(input, ends, number.map(Value::text)),
    }
}
