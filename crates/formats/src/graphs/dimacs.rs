//! DIMACS graphs: `p edge V M`, then `e u v` for each edge and `n v w` or `v v w` for a vertex's weight.
//! The graphs of the PACE challenges leave out the `e`.
//!
//! The binary form starts with the length of such a text, and follows it with the lower triangle of the
//! adjacency matrix.

use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::is_digits;
use crate::text::input::{Input, integers};
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result, shorten};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;

const PROBLEMS: [&str; 11] = ["edge", "edges", "col", "band", "clq", "graph", "tw", "td", "tdp", "cep", "ds"];

/// The text and the matrix of a binary file.
pub fn split_binary(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let first = bytes.iter().take(20).position(|&b| b == b'\n')?;
    let length = str::from_utf8(&bytes[..first]).ok()?.trim().parse().ok()?;
    let (text, matrix) = bytes[first + 1..].split_at_checked(length)?;
    let has_header = text.split(|&b| b == b'\n').any(|line| line.starts_with(b"p "));
    (matches!(text.first(), Some(b'c' | b'p')) && has_header).then_some((text, matrix))
}

/// The lines that are no comments.
fn records<'a>(input: &Input<'a>) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
    input.lines().filter(|line| !line.starts_with(['c', 'C', '%']))
}

pub fn fit(input: &Input) -> Fit {
    let words = |line| str::split_whitespace(line).take(5).collect_vec();
    let is_record = |line| matches!(words(line)[..], ["e" | "n" | "v", vertex, _] if is_digits(vertex));
    let is_pair = |line| integers::<2>(line).is_some();
    Fit::Marked.when(match records(input).next().map(words).as_deref() {
        Some(&["p" | "P", problem, _, _]) => problem.starts_with(char::is_alphabetic),
        Some(&["p" | "P", vertices, edges]) => {
            is_digits(vertices)
                && is_digits(edges)
                && records(input).nth(1).is_none_or(|line| is_record(line) || is_pair(line))
        }
        // The header is missing, or comes late.
        Some(&["e", _, _]) => records(input).all(|line| is_record(line) || line.starts_with("p ")),
        _ => false,
    })
}

/// PACE has the header of DIMACS, and edges without the `e`.
pub fn fit_pace(input: &Input) -> Fit {
    fit(input).when(records(input).nth(1).is_some_and(|line| integers::<2>(line).is_some()))
}

pub fn read(input: &Input) -> Result<Content> {
    let mut rest = input.text;
    let no_header = "the line \"p edge VERTICES EDGES\"";
    let header = next_line(&mut rest).ok_or_else(|| input.cut_short(no_header))?;
    let (vertices, edges) = match header.split_whitespace().take(5).collect_vec()[..] {
        ["p" | "P", vertices, edges] if is_digits(vertices) => (vertices, edges),
        ["p" | "P", problem, vertices, edges] if PROBLEMS.contains(&problem.to_lowercase().as_str()) => {
            (vertices, edges)
        }
        ["p" | "P", problem, _, _] => {
            return Err(input.error(problem, format!("\"p {}\" is not a graph: expected \"p edge\"", shorten(problem))));
        }
        _ => return Err(input.error(header, format!("expected {no_header}, found {:?}", shorten(header)))),
    };
    let count = input.count(vertices, limits::VERTICES, "vertices")?;
    let declared = input.count(edges, usize::MAX, "edges")?;
    let mut topology = Topology { direction: Direction::BothEnds, ..Topology::numbered(count) };
    let is_geometric = OnceCell::new();
    loop {
        while let Some((u, v, length)) = plain_edge(rest.as_bytes(), count) {
            input.locate(rest, topology.add_edge(u, v))?;
            rest = &rest[length..];
        }
        let Some(line) = next_line(&mut rest) else { break };
        input.locate(line, read_line(input, line, &mut topology, &is_geometric))?;
    }
    if let Some(matrix) = input.matrix {
        read_matrix(matrix, &mut topology)?;
    }
    if !is_counted(&topology, declared) {
        let listed = topology.edges().len();
        let cause = "the file may be cut short, or else the count needs correcting";
        return Err(input.error(edges, format!("the header counts {declared} edges but {listed} are listed: {cause}")));
    }
    Ok(Content::Topology(topology))
}

/// Published files count or list each edge in both directions, and some do not count self-loops. A list that has both
/// directions itself is not counted twice: that is how the first half of such a file looks.
fn is_counted(topology: &Topology, declared: usize) -> bool {
    let listed = topology.edges().len();
    declared == listed || {
        let arcs: FxHashSet<_> = topology.edges().filter(|(u, v)| u != v).collect();
        let edges = arcs.iter().filter(|&&(u, v)| u < v || !arcs.contains(&(v, u))).count();
        [edges, 2 * edges].contains(&declared) || (declared == 2 * listed && edges == arcs.len())
    }
}

/// Takes the next line that is no comment.
fn next_line<'a>(rest: &mut &'a str) -> Option<&'a str> {
    while !rest.is_empty() {
        let line;
        (line, *rest) = rest.split_once('\n').unwrap_or((rest, ""));
        let line = line.trim();
        if !line.is_empty() && !line.starts_with(['c', 'C', '#', '%']) {
            return Some(line);
        }
    }
    None
}

/// The ends and the length of a leading line `e u v` or `u v`, which is nearly every line of a large file.
fn plain_edge(bytes: &[u8], count: usize) -> Option<(usize, usize, usize)> {
    let vertex = |start: usize| {
        let (mut end, mut number) = (start, 0);
        while let Some(digit @ b'0'..=b'9') = bytes.get(end).filter(|_| number <= count) {
            (end, number) = (end + 1, 10 * number + usize::from(digit - b'0'));
        }
        (number >= 1 && number <= count).then(|| (number - 1, end))
    };
    let (u, gap) =
        vertex(if bytes.starts_with(b"e ") { 2 } else { 0 }).filter(|&(_, end)| bytes.get(end) == Some(&b' '))?;
    let (v, end) = vertex(gap + 1)?;
    match bytes[end..] {
        [b'\n', ..] => Some((u, v, end + 1)),
        [b'\r', b'\n', ..] => Some((u, v, end + 2)),
        _ => None,
    }
}

/// Reads a line of any shape.
fn read_line(input: &Input, line: &str, topology: &mut Topology, is_geometric: &OnceCell<bool>) -> Result<()> {
    let count = topology.ids.len();
    let vertex = |word: &str| {
        let position = word.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).filter(|&v| v < count);
        position.ok_or_else(|| input.error(word, format!("{:?} is not a vertex from 1 to {count}", shorten(word))))
    };
    let mut words = line.split_whitespace().take_while(|word| !word.starts_with('#')).fuse();
    match std::array::from_fn(|_| words.next()) {
        [Some("e" | "E"), Some(u), Some(v), distance, None] => {
            distance.map(|distance| input.number(distance)).transpose()?;
            topology.add_weighted(input, [vertex(u)?, vertex(v)?], distance)
        }
        [Some("n" | "N"), Some(v), Some(weight), None, _] => topology.set_weight(vertex(v)?, input.number(weight)?),
        [Some("v" | "V"), Some(v), Some(weight), None, _] if !*is_geometric.get_or_init(|| has_coordinates(input)) => {
            topology.set_weight(vertex(v)?, input.number(weight)?)
        }
        [Some(u), Some(v), None, ..] if is_digits(u) => topology.add_edge(vertex(u)?, vertex(v)?),
        // The format's records of how a geometric graph was made.
        [Some("d" | "v" | "x"), Some(_), Some(_), ..] => Ok(()),
        [Some("p" | "P"), ..] => Err(Error::input("a file holds one graph, but here is a second p line")),
        _ => Err(Error::input(format!("expected \"e U V\" or \"n VERTEX WEIGHT\", found {:?}", shorten(line)))),
    }
}

/// Whether the `v` lines hold the points of a geometric graph, as a `d` line or their own shape shows.
fn has_coordinates(input: &Input) -> bool {
    records(input).filter(|line| line.starts_with(['d', 'v'])).any(|line| {
        let words = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect_array();
        !matches!(words, Some(["v", vertex, _]) if is_digits(vertex))
    })
}

/// Row `u` takes `u / 8 + 1` bytes, with the high bit first.
fn read_matrix(mut matrix: &[u8], topology: &mut Topology) -> Result<()> {
    let count = topology.ids.len();
    let (needed, found): (usize, _) = ((0..count).map(|u| u / 8 + 1).sum(), matrix.len());
    if found < needed || !matrix[needed..].trim_ascii().is_empty() {
        return Err(Error::input(format!(
            "the matrix of {count} vertices takes {needed} bytes, but there are {found}"
        )));
    }
    for u in 0..count {
        let row;
        (row, matrix) = matrix.split_at(u / 8 + 1);
        for v in (0..=u).filter(|v| row[v / 8] & (0x80 >> (v % 8)) != 0) {
            topology.add_edge(u, v)?;
        }
    }
    Ok(())
}
