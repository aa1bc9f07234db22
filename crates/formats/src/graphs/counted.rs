//! Edge lists under their counts, as in programming contests, Gset and Sedgewick's books. The counts are `n m`, on one
//! line or two, or `n` alone, or `n n m`. Vertices count from 0 if there is a vertex 0, and otherwise from 1.

use super::edge_line::{Edge, USUAL_NUMBERS, lines};
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::{self, is_digits};
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;
use std::collections::HashSet;

/// What the first line of a list of edges is.
#[derive(PartialEq, Eq)]
pub enum FirstLine {
    Edge,
    Counts,
    Either,
}

struct Counts<'a> {
    vertices: &'a str,
    edges: Option<&'a str>,
    lines: usize,
    /// Whether the line has the shape of an edge.
    is_pair: bool,
}

fn counts<'a>(input: &Input<'a>) -> Option<Counts<'a>> {
    let words =
        |line| Some(cells::filled(line).take(4).collect_vec()).filter(|words| words.iter().all(|w| is_digits(w)));
    let mut top = lines(input).map(words);
    let (vertices, edges, lines, is_pair) = match (&top.next()??[..], top.next().flatten().as_deref()) {
        (&[vertices], Some(&[edges])) => (vertices, Some(edges), 2, false),
        (&[vertices], _) => (vertices, None, 1, false),
        (&[vertices, edges], _) => (vertices, Some(edges), 1, true),
        (&[rows, columns, edges], _) if rows == columns => (rows, Some(edges), 1, false),
        _ => return None,
    };
    Some(Counts { vertices, edges, lines, is_pair })
}

pub fn first_line(input: &Input) -> FirstLine {
    counts(input).and_then(|counts| weigh(input, &counts)).unwrap_or(FirstLine::Edge)
}

/// Compares the counts with the lines below them; `None` where they plainly count nothing.
fn weigh(input: &Input, counts: &Counts) -> Option<FirstLine> {
    let n: usize = counts.vertices.parse().ok()?;
    let m: Option<usize> = counts.edges.map(str::parse).transpose().ok()?;
    let (mut listed, mut numbered, mut least, mut most) = (0_usize, 0, usize::MAX, 0);
    let (mut names, mut repeats_first) = (HashSet::new(), false);
    let (mut narrowest, mut widest) = (usize::MAX, 0);
    for line in lines(input).skip(counts.lines) {
        // Without a problem, `3,5` below a lone number is more likely a share with a decimal comma.
        let edge =
            Edge::of(line).filter(|_| counts.is_pair || input.options.problem.is_some() || !line.contains(','))?;
        listed += 1;
        (narrowest, widest) = (narrowest.min(edge.numbers), widest.max(edge.numbers));
        if let Some([u, v]) = edge.numbered() {
            (numbered, least, most) = (numbered + 1, least.min(u.min(v)), most.max(u.max(v)));
            repeats_first |= (u, Some(v)) == (n, m) || (v, Some(u)) == (n, m);
        } else {
            names.extend(edge.ends);
        }
        if most > n || names.len() > n || (least == 0 && most == n) {
            return None;
        }
    }
    let is_filled = most.saturating_add(1) >= n || names.len() == n;
    let is_mixed = !names.is_empty() && (numbered > 0 || names.iter().any(|name| is_digits(name)));
    if listed == 0 || is_mixed {
        return (listed == 0 && m == Some(0) && n > 1).then_some(FirstLine::Either);
    }
    // The lines may be lists of neighbours, or rows of a matrix.
    if narrowest < widest || widest > USUAL_NUMBERS || (widest + 2 == n && listed == n && most <= 1 && n > 2) {
        return m.map_or(is_filled, |m| m == listed).then_some(FirstLine::Either);
    }
    let Some(m) = m else { return is_filled.then_some(FirstLine::Counts) };
    // Some files list each edge in both directions, and some count it so.
    let is_doubled = is_filled && m >= n && (listed == m.saturating_mul(2) || (m == 2 * listed && widest == 0));
    if m != listed && !is_doubled {
        return (counts.is_pair && is_filled && m > n.saturating_add(1)).then_some(FirstLine::Either);
    }
    // As an edge, the line would join vertex n to a vertex that the graph cannot have, or change nothing.
    let is_no_edge = !counts.is_pair || m >= n || narrowest > 0 || numbered == 0;
    Some(if is_no_edge || (repeats_first && is_dense(input, n)) { FirstLine::Counts } else { FirstLine::Either })
}

/// Whether the edges name `count` vertices, so that none is isolated.
fn is_dense(input: &Input, count: usize) -> bool {
    lines(input).filter_map(Edge::of).flat_map(|edge| edge.ends).unique().count() == count
}

/// Whether the edges come after a line for each vertex with its degree, as in `.nde` files.
fn lists_degrees(input: &Input, skipped: usize, count: usize) -> bool {
    let pairs = || lines(input).skip(skipped).map(|line| Edge::of(line).and_then(|edge| edge.numbered()));
    let is_listed =
        pairs().take(count).zip(0..).filter(|(pair, v)| pair.is_some_and(|own| own[0] == *v)).count() == count;
    is_listed && pairs().nth(count).is_some() && {
        let degrees = pairs().skip(count).flatten().flatten().counts();
        pairs().take(count).flatten().all(|[v, degree]| degrees.get(&v).copied().unwrap_or(0) == degree)
    }
}

pub fn fit(input: &Input) -> Fit {
    Fit::Checked.when(first_line(input) == FirstLine::Counts)
}

pub fn read(input: &Input) -> Result<Content> {
    let counts =
        counts(input).ok_or_else(|| input.error(input.first_line(), "expected the line \"VERTICES EDGES\""))?;
    let count = input.count(counts.vertices, limits::VERTICES, "vertices")?;
    let declared = counts.edges.map(|edges| input.count(edges, limits::EDGES, "edges")).transpose()?;
    let skipped = counts.lines + if lists_degrees(input, counts.lines, count) { count } else { 0 };
    let body = || lines(input).skip(skipped);
    let is_numbered = body().next().and_then(Edge::of).is_none_or(|edge| edge.numbered().is_some());
    let from_zero = is_numbered && body().filter_map(Edge::of).any(|edge| edge.ends.contains(&"0"));
    let from_zero = from_zero || skipped > counts.lines;
    let mut topology = match (is_numbered, from_zero) {
        (true, true) => Topology::numbered_from_zero(count),
        (true, false) => Topology::numbered(count),
        (false, _) => Topology::default(),
    };
    for line in body() {
        let mut add = || {
            let edge = Edge::require(line)?;
            let [u, v] = edge.ends.map(|end| match end.parse::<usize>() {
                _ if !is_numbered => topology.node(end),
                number => (number.ok().and_then(|number| number.checked_sub((!from_zero).into())))
                    .filter(|&position| position < count)
                    .ok_or_else(|| Error::input(format!("{:?} is not one of the {count} vertices", shorten(end)))),
            });
            edge.add(input, &mut topology, [u?, v?])
        };
        input.locate(line, add())?;
    }
    let listed = topology.edges().len();
    if let Some(declared) =
        declared.filter(|&declared| ![listed, 2 * listed].contains(&declared) && 2 * declared != listed)
    {
        return Err(
            input.error(counts.vertices, format!("the first line counts {declared} edges but the file lists {listed}"))
        );
    }
    if topology.ids.len() != count {
        let named = topology.ids.len();
        return Err(
            input.error(counts.vertices, format!("the first line counts {count} vertices but the edges name {named}"))
        );
    }
    Ok(Content::Topology(topology))
}
