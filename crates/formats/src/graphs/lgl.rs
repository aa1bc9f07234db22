//! LGL, which igraph writes: the line `# vertex`, and then one of its neighbours on each line, perhaps with a weight.
//!
//! To an edge list the lines with `#` are comments. They name vertices if those are also listed as neighbours.

use super::listed;
use crate::content::{Content, Fit};
use crate::text::cells::is_digits;
use crate::text::input::Input;
use crate::text::spelling::is_number;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;
use std::collections::HashSet;

enum Line<'a> {
    Vertex(&'a str),
    Neighbour(&'a str, Option<&'a str>),
}

fn lines<'a>(input: &Input<'a>) -> impl Iterator<Item = (&'a str, Option<Line<'a>>)> + Clone + use<'a> {
    input.text.lines().map(str::trim).filter(|line| !line.is_empty()).map(|line| {
        let mut words = line.strip_prefix('#').unwrap_or(line).split_whitespace().fuse();
        let parsed = match (line.starts_with('#'), std::array::from_fn(|_| words.next())) {
            (true, [Some(vertex), None, _]) => Some(Line::Vertex(vertex)),
            (false, [Some(name), weight, None]) if weight.is_none_or(is_number) && !name.contains([',', ';']) => {
                Some(Line::Neighbour(name, weight))
            }
            _ => None,
        };
        (line, parsed)
    })
}

pub fn fit(input: &Input) -> Fit {
    if !input.text.trim_start().starts_with('#') || lines(input).any(|(_, line)| line.is_none()) {
        return Fit::No;
    }
    let (vertices, neighbours): (Vec<_>, Vec<_>) =
        lines(input).filter_map(|(_, line)| line).partition_map(|line| match line {
            Line::Vertex(name) => itertools::Either::Left(name),
            Line::Neighbour(name, weight) => itertools::Either::Right((name, weight)),
        });
    let distinct: HashSet<_> = vertices.iter().collect();
    let are_alike =
        vertices.iter().chain(neighbours.iter().map(|(name, _)| name)).map(|name| is_digits(name)).all_equal();
    let is_weighted = neighbours.iter().map(|(_, weight)| weight.is_some()).all_equal_value();
    match is_weighted {
        Ok(_) if !are_alike || distinct.len() < vertices.len() => Fit::No,
        Ok(_) if vertices.len() > 1 && neighbours.iter().any(|(name, _)| distinct.contains(name)) => Fit::Checked,
        // One comment above other lines is no sign of LGL, unless it is a small number that they leave out.
        Ok(true) if vertices.len() == 1 && !is_digits(vertices[0]) => Fit::No,
        Ok(_) if vertices.len() == 1 && is_digits(vertices[0]) => {
            let names = || neighbours.iter().map(|&(name, _)| name).chain([vertices[0]]);
            Fit::Shaped.when(
                names().all_unique()
                    && names().all(|name| name.parse().is_ok_and(|v: usize| v <= neighbours.len() + 1)),
            )
        }
        Ok(_) => Fit::Shaped.when(!neighbours.iter().any(|(name, _)| is_number(name) && !is_digits(name))),
        Err(_) => Fit::No,
    }
}

pub fn read(input: &Input) -> Result<Content> {
    let (mut topology, mut current) = (Topology::default(), None);
    for (text, line) in lines(input) {
        let add = || match (line, current) {
            (Some(Line::Vertex(name)), _) => topology.node(name).map(|vertex| current = Some(vertex)),
            (Some(Line::Neighbour(name, weight)), Some(u)) => {
                let v = topology.node(name)?;
                topology.add_weighted(input, [u, v], weight)
            }
            _ => Err(Error::input(format!(
                "expected LGL's \"# VERTEX\" or a neighbour below it, found {:?}",
                shorten(text)
            ))),
        };
        input.locate(text, { add }())?;
    }
    listed::require_alike(&topology, input, "lgl")?;
    listed::finish(topology, input)
}
