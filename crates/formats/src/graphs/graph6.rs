//! graph6 and sparse6, the formats of nauty: one graph on each line, six bits in each character.
//!
//! Both start with the number of vertices. graph6 goes on with the upper triangle of the adjacency matrix;
//! sparse6, whose lines start with a colon, with a list of edges.

use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::{Error, Result};

const HEADERS: [&str; 2] = [">>graph6<<", ">>sparse6<<"];
/// The character that holds six zero bits; `~` holds six ones.
const ZERO: u8 = b'?';

fn graphs<'a>(input: &Input<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let bare = |line: &'a str| HEADERS.iter().find_map(|header| line.strip_prefix(header)).unwrap_or(line);
    input.lines().map(bare).filter(|line| !line.is_empty())
}

fn is_sparse(input: &Input) -> bool {
    graphs(input).next().is_some_and(|line| line.starts_with(':'))
}

pub fn fit(input: &Input) -> Fit {
    fit_either(input).when(!is_sparse(input))
}

pub fn fit_sparse(input: &Input) -> Fit {
    fit_either(input).when(is_sparse(input))
}

fn fit_either(input: &Input) -> Fit {
    if HEADERS.iter().any(|header| input.text.trim_start().starts_with(header)) {
        return Fit::Marked;
    }
    let is_graph = |line: &str| match line.strip_prefix(':') {
        Some(sparse) => split(input, sparse).is_ok(),
        None => split(input, line).is_ok_and(|(count, data)| data.len() == triangle_length(count)),
    };
    Fit::Shaped
        .when(graphs(input).next().is_some_and(is_graph) && graphs(input).all(|line| !line.contains([' ', '\t'])))
}

pub fn read(input: &Input) -> Result<Content> {
    let lines: Vec<_> = graphs(input).collect();
    Content::among(input, lines.len(), &[], |input, position| read_graph(input, lines[position]))
}

fn read_graph(input: &Input, line: &str) -> Result<Content> {
    if line.starts_with(['&', ';']) {
        return Err(input.error(line, "digraph6 and incremental sparse6 are not read: convert to graph6 or sparse6"));
    }
    let sparse = line.strip_prefix(':');
    let (count, data) = split(input, sparse.unwrap_or(line))?;
    let mut topology = Topology::numbered(count);
    input
        .locate(line, if sparse.is_some() { edge_list(data, &mut topology) } else { triangle(data, &mut topology) })?;
    Ok(Content::Topology(topology))
}

/// The number of vertices, and the characters after it.
fn split<'a>(input: &Input, line: &'a str) -> Result<(usize, &'a [u8])> {
    if let Some((offset, stray)) = line.char_indices().find(|(_, c)| !('?'..='~').contains(c)) {
        return Err(input.error(&line[offset..], format!("{stray:?} cannot stand in a graph6 or sparse6 line")));
    }
    let (rest, width) = match line.as_bytes() {
        [b'~', b'~', rest @ ..] => (rest, 6),
        [b'~', rest @ ..] => (rest, 3),
        rest => (rest, 1),
    };
    let (size, data) = rest.split_at_checked(width).ok_or_else(|| input.error(line, "the line is cut short"))?;
    let count = bits(size).fold(0, |count: u64, bit| 2 * count + u64::from(bit));
    Ok((input.locate(line, limits::at_most(count, limits::VERTICES as u64, "vertices"))? as usize, data))
}

fn bits(data: &[u8]) -> impl Iterator<Item = bool> {
    data.iter().flat_map(|character| (0..6).rev().map(move |place| (character - ZERO) >> place & 1 == 1))
}

fn triangle_length(count: usize) -> usize {
    (count * count.saturating_sub(1) / 2).div_ceil(6)
}

fn triangle(data: &[u8], topology: &mut Topology) -> Result<()> {
    let (count, found) = (topology.ids.len(), data.len());
    let needed = triangle_length(count);
    if found != needed {
        let fault = if found < needed { "is cut short" } else { "is too long" };
        return Err(Error::input(format!("the line {fault}: {count} vertices take {needed} characters, not {found}")));
    }
    let pairs = (0..count).flat_map(|v| (0..v).map(move |u| (u, v)));
    pairs.zip(bits(data)).filter(|&(_, bit)| bit).try_for_each(|((u, v), _)| topology.add_edge(u, v))
}

/// Each entry is a bit that advances the current vertex, and a vertex: a later one to jump to, or an
/// earlier one to join. Padding is an entry that is incomplete or leaves the graph.
fn edge_list(data: &[u8], topology: &mut Topology) -> Result<()> {
    let count = topology.ids.len();
    let width = count.next_power_of_two().ilog2();
    let (mut bits, mut current) = (bits(data), 0);
    while let Some(advance) = bits.next() {
        let Some(other) = (0..width).try_fold(0, |other, _| Some(2 * other + usize::from(bits.next()?))) else { break };
        current += usize::from(advance);
        if current.max(other) >= count {
            break;
        }
        if other > current {
            current = other;
        } else {
            topology.add_edge(other, current)?;
        }
    }
    if bits.nth(5).is_some() {
        return Err(Error::input(format!("the edges run past the last of the {count} vertices")));
    }
    Ok(())
}
