//! Adjacency lists: a vertex and its neighbours on each line. House of Graphs puts a colon after the vertex, and blank
//! lines between graphs. NetworkX has no colon, and lists an edge at one end only. Where the lines are symmetric
//! only if each belongs to the vertex of its own number, they hold the neighbours alone.

use super::edge_line::uncommented;
use super::listed;
use crate::content::{Content, Fit};
use crate::text::cells::is_digits;
use crate::text::input::Input;
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result, shorten};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::collections::HashSet;

#[derive(Clone, Copy)]
struct Row<'a> {
    line: &'a str,
    vertex: &'a str,
    neighbours: &'a str,
    has_colon: bool,
    /// Whether only commas part its names, as in `New York,Ohio`.
    by_comma: bool,
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';')
}

impl<'a> Row<'a> {
    fn of(line: &'a str, has_commas: bool) -> Self {
        let by_comma = has_commas && line.contains(char::is_alphabetic);
        let colon = line.split_once(':').filter(|(vertex, rest)| {
            let is_apart = rest.is_empty() || rest.starts_with(is_gap) || is_digits(vertex);
            is_apart && !rest.contains(':') && !vertex.contains('{')
        });
        let (vertex, neighbours) =
            colon.or_else(|| line.split_once(|c| if by_comma { c == ',' } else { is_gap(c) })).unwrap_or((line, ""));
        Self { line, vertex: vertex.trim().trim_matches(['"', '\'']), neighbours, has_colon: colon.is_some(), by_comma }
    }

    fn neighbours(self) -> impl Iterator<Item = &'a str> + Clone {
        let list = if self.has_colon {
            self.neighbours.trim().trim_matches(['[', ']', '{', '}', ';'])
        } else {
            self.neighbours
        };
        // `Ulm: New York, Boston`.
        let has_long_names =
            (if self.has_colon { list.contains(',') } else { self.by_comma }) || self.vertex.contains(' ');
        let words = list.split(move |c| if has_long_names { c == ',' } else { is_gap(c) });
        words.map(|word| word.trim().trim_matches(['"', '\''])).filter(|word| !word.is_empty())
    }
}

fn rows(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    // nauty's `showg` starts each graph with `Graph 1, order 5.`
    let lines = lines.filter(|line| !(line.starts_with("Graph ") && line.contains(", order "))).map(uncommented);
    let has_commas = text.contains(',') && lines.clone().any(|line| line.contains(','));
    lines.map(move |line| Row::of(line, has_commas))
}

/// The rows, without a first line that counts them.
fn body(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let is_count = |first: Row| {
        let (mut rest, mut edges) = (rows(text).skip(1), first.neighbours());
        let Some(count) = first.vertex.parse::<usize>().ok().filter(|_| !first.has_colon) else { return false };
        if edges.clone().count() > 1 || rest.clone().take(count.saturating_add(1)).count() != count || count < 2 {
            return false;
        }
        let ends: usize = rest.clone().map(|row| row.neighbours().count()).sum();
        let edges = edges.next();
        // Otherwise the line is as good a row as any other.
        let is_no_row = rest.clone().any(|row| row.has_colon || row.vertex == first.vertex)
            || edges.is_some_and(|edges| rest.all(|row| row.vertex != edges));
        is_no_row && edges.is_none_or(|edges| [ends, ends / 2].iter().any(|&listed| edges.parse() == Ok(listed)))
    };
    rows(text).skip(rows(text).next().is_some_and(is_count).into())
}

/// The graphs of a file. Each starts with the same vertex, after a blank line.
fn graphs<'a>(input: &Input<'a>) -> Vec<&'a str> {
    let first = |text| rows(text).next().filter(|row| row.has_colon).map(|row| row.vertex);
    let is_many = first(input.text).is_some() && input.paragraphs().filter_map(first).all_equal();
    if is_many { input.paragraphs().filter(|text| rows(text).next().is_some()).collect() } else { vec![input.text] }
}

/// The number of the first vertex, if the lines list the neighbours alone.
fn first_unnamed(input: &Input) -> Option<usize> {
    [1, 0].into_iter().find(|&first| {
        let (mut open, mut is_wide) = (FxHashSet::default(), false);
        let is_mutual = (first..).zip(rows(input.text)).all(|(u, row)| {
            is_wide |= row.neighbours().count() != 1;
            let mut words = std::iter::once(row.vertex).chain(row.neighbours());
            !row.has_colon
                && words.all(|word| {
                    word.parse().is_ok_and(|v: usize| if v > u { open.insert((u, v)) } else { open.remove(&(v, u)) })
                })
        });
        is_mutual && is_wide && open.is_empty()
    })
}

pub fn fit(input: &Input) -> Fit {
    let text = graphs(input).first().copied().unwrap_or_default();
    // A list of numbers, perhaps with decimal commas.
    if input.lines().all(|line| !line.contains([' ', '\t', ':', ';']) && line.matches(',').nth(1).is_none()) {
        return Fit::No;
    }
    if first_unnamed(input).is_some() {
        return Fit::Checked;
    }
    let has_colons = body(text).all(|row| row.has_colon);
    let mut vertices = HashSet::new();
    if !body(text).all(|row| (vertices.insert(row.vertex) && row.neighbours().all_unique()) || has_colons) {
        return Fit::No;
    }
    let arcs = || body(text).flat_map(|row| row.neighbours().map(move |v| (row.vertex, v)));
    let is_closed = arcs().all(|(_, v)| vertices.contains(v));
    if has_colons {
        let are_names = is_closed || arcs().all(|(u, v)| is_digits(u) == is_digits(v));
        return Fit::Checked.when(are_names && !vertices.is_empty());
    }
    let Some((least, most)) = body(text).map(|row| row.neighbours().count()).minmax().into_option() else {
        return Fit::No;
    };
    if !is_closed || most == 0 || (least, most) == (1, 1) {
        return Fit::No;
    }
    let listed: HashSet<_> = arcs().collect();
    let is_symmetric = listed.iter().all(|&(u, v)| u != v && listed.contains(&(v, u)));
    if is_symmetric { Fit::Checked } else { Fit::Shaped.when(least == 0) }
}

pub fn read(input: &Input) -> Result<Content> {
    let all = graphs(input);
    Content::among(input, all.len(), &[], |input, position| read_graph(input, all[position]))
}

fn read_graph(input: &Input, text: &str) -> Result<Content> {
    let mut topology = Topology::directed_as(Direction::BothEnds);
    if let Some(first) = first_unnamed(input).filter(|_| !input.is_named()) {
        for (u, row) in (first..).zip(rows(text)) {
            add(&mut topology, &u.to_string(), std::iter::once(row.vertex).chain(row.neighbours()))?;
        }
        return listed::finish(topology, input);
    }
    let has_degree =
        |row: Row| row.neighbours().next().is_some_and(|word| word.parse() == Ok(row.neighbours().count() - 1));
    if let Some(row) = body(text).nth(2).filter(|_| !input.is_named() && body(text).all(has_degree)) {
        let cause = "each list seems to start with its own length: delete the lengths, or if they are neighbours give";
        return Err(input.error(row.line, format!("{cause} {}", input.naming("adjlist"))));
    }
    let has_colons = body(text).any(|row| row.has_colon);
    let has_long_names = body(text).flat_map(Row::neighbours).any(|name| name.contains(' '));
    let is_odd = |row: &Row| match has_colons {
        true => !row.neighbours.is_empty() || row.vertex.contains(' '),
        false => !has_long_names && row.vertex.contains(' ') && !row.neighbours.is_empty(),
    };
    if let Some(row) = body(text).find(|row| !row.has_colon && is_odd(row)) {
        return Err(input.error(
            row.line,
            "it is not clear where this line's vertex ends: put a colon after it, or # before the line",
        ));
    }
    body(text).try_for_each(|row| input.locate(row.line, topology.node(row.vertex)).map(drop))?;
    for row in body(text) {
        input.locate(row.line, add(&mut topology, row.vertex, row.neighbours()))?;
    }
    listed::require_alike(&topology, input, "adjlist")?;
    listed::finish(topology, input)
}

fn add<'a>(topology: &mut Topology, vertex: &str, mut neighbours: impl Iterator<Item = &'a str>) -> Result<()> {
    let u = topology.node(vertex)?;
    neighbours.try_for_each(|name| {
        if name.contains(['{', '(', ')', '[', ':', '=']) || matches!(name, "->" | "--") {
            return Err(Error::input(format!("an adjacency list holds names alone, but here is {:?}", shorten(name))));
        }
        // A list may end as a sentence does.
        let is_known = |name: &&str| topology.declared(name).is_ok();
        let name = name.strip_suffix('.').filter(|bare| is_known(bare) && !is_known(&name)).unwrap_or(name);
        let v = if listed::is_missing(name) { Err(listed::missing_value(name)) } else { topology.node(name) }?;
        topology.add_edge(u, v)
    })
}
