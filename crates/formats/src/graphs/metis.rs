//! METIS and Chaco: the line `n m [format [weights]]`, and then the neighbours of vertex i on the i-th line, from 1.
//!
//! A blank line is a vertex without neighbours. The three digits of `format` tell whether a line starts with the
//! vertex's size, whether its weights follow, and whether each neighbour has a weight after it.

use super::edge_line::lines;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::Input;
use crate::text::leftovers::{self, About};
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result, shorten};
use itertools::{Either, Itertools};

struct Header<'a> {
    line: &'a str,
    vertices: usize,
    edges: usize,
    has_sizes: bool,
    weights: usize,
    has_edge_weights: bool,
}

fn header<'a>(input: &Input<'a>) -> Result<Header<'a>> {
    let line = lines(input).next().unwrap_or(input.text);
    let malformed =
        || input.error(line, format!("expected the line \"VERTICES EDGES\" of METIS, found {:?}", shorten(line)));
    let words = line.split_whitespace().take(5).collect_vec();
    let ([vertices, edges, rest @ ..], ..=4) = (&words[..], words.len()) else { return Err(malformed()) };
    let flags = rest.first().map_or(Some(0), |digits| u8::from_str_radix(digits, 2).ok().filter(|&flags| flags < 8));
    let flags = flags.ok_or_else(malformed)?;
    let weights = rest.get(1).map_or(Ok(1), |count| input.count(count, limits::VERTICES, "weights"))?;
    Ok(Header {
        line,
        vertices: input.count(vertices, limits::VERTICES, "vertices")?,
        edges: input.count(edges, limits::EDGES, "edges")?,
        has_sizes: flags & 0b100 != 0,
        weights: if flags & 0b010 != 0 { weights.max(1) } else { 0 },
        has_edge_weights: flags & 0b001 != 0,
    })
}

pub fn fit(input: &Input) -> Fit {
    let trial = input.clone();
    let has_blank_rows =
        |header: &Header| input.text.lines().count() > header.vertices.max(1) && lines(input).count() == 1;
    let is_likely = |header: &Header| header.edges > 0 || input.suffix() == "graph" || has_blank_rows(header);
    let is_read = |header: Header| is_likely(&header) && lists(&trial, &header).is_ok();
    Fit::Checked.when(header(input).is_ok_and(is_read))
}

pub fn read(input: &Input) -> Result<Content> {
    let header = header(input)?;
    if header.weights > 1 {
        let cause = format!("each vertex of this METIS graph has {} weights, but only one can be read", header.weights);
        return Err(input.error(header.line, cause));
    }
    if header.has_sizes && !leftovers::may_drop(input, About::Other, "size") {
        return input.locate(header.line, Err(leftovers::refusal("METIS field", &["size"], &[])));
    }
    lists(input, &header).map(Content::Topology)
}

fn lists(input: &Input, header: &Header) -> Result<Topology> {
    let count = header.vertices;
    let below = input.text[input.offset(header.line)..].lines().skip(1).map(str::trim);
    let below = below.filter(|line| !line.starts_with(['%', '#']));
    // Where the filled lines are enough, blank ones are only spacing.
    let filled = below.clone().filter(|line| !line.is_empty());
    let rows = if filled.clone().take(count).count() == count { Either::Left(filled) } else { Either::Right(below) };
    let (mut topology, mut arcs) = (Topology::numbered(count), Vec::new());
    for (u, row) in rows.enumerate().filter(|(_, row)| !row.is_empty()) {
        let mut add = || {
            if u >= count {
                return Err(Error::input(format!("the first line counts {count} vertices, but there are more lines")));
            }
            let mut words = row.split_whitespace().skip(header.has_sizes.into());
            if let Some(weight) = words.by_ref().take(header.weights).last() {
                topology.set_weight(u, input.number(weight)?)?;
            }
            while let Some(word) = words.next() {
                let v = word.parse::<usize>().ok().and_then(|v| v.checked_sub(1)).filter(|&v| v < count && v != u);
                let stray =
                    || input.error(word, format!("{:?} is not another vertex from 1 to {count}", shorten(word)));
                let v = v.ok_or_else(stray)?;
                let weight = header
                    .has_edge_weights
                    .then(|| words.next().ok_or_else(|| input.error(word, "this neighbour lacks its weight")));
                let weight = weight.transpose()?;
                limits::at_most(arcs.len() / 2, limits::EDGES, "edges")?;
                arcs.push((u.min(v) as u32, u.max(v) as u32, u < v));
                if u < v || input.as_network {
                    topology.add_weighted(input, [u, v], weight)?;
                }
            }
            Ok(())
        };
        input.locate(row, add())?;
    }
    if arcs.len() != 2 * header.edges {
        let (edges, listed) = (header.edges, arcs.len());
        let cause =
            format!("the first line counts {edges} edges, but the METIS lists have {listed} ends and not twice that");
        return Err(input.error(header.line, cause));
    }
    arcs.sort_unstable();
    if let Some(((u, v, _), _)) =
        arcs.into_iter().tuples().find(|&(back, forth)| back.2 || forth != (back.0, back.1, true))
    {
        let cause = format!("METIS lists an edge once at each end, but not so the edge {}-{}", u + 1, v + 1);
        return Err(input.error(header.line, cause));
    }
    topology.direction = Direction::BothEnds;
    Ok(topology)
}
