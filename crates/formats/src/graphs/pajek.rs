//! Pajek: `*Vertices n` with a label for each, and then sections of `*Edges` and `*Arcs`, one on each line, or of
//! `*Edgeslist` and `*Arcslist`, where a line has a vertex and its neighbours.

use super::edge_line::lines;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::cells;
use crate::text::input::{Input, after};
use crate::text::spelling::is_number;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};

pub fn fit(input: &Input) -> Fit {
    let opens = |line| ["*vertices", "*network"].iter().any(|keyword| after(line, keyword).is_some());
    Fit::Marked.when(lines(input).next().is_some_and(opens))
}

pub fn read(input: &Input) -> Result<Content> {
    let mut lines = lines(input).skip_while(|line| after(line, "*network").is_some());
    let opening = lines.next().unwrap_or(input.text);
    let count = after(opening, "*vertices").and_then(|rest| rest.split_whitespace().next());
    let count = count.ok_or_else(|| input.error(opening, "expected Pajek's line \"*Vertices COUNT\""))?;
    let mut topology = Topology::numbered(input.count(count, limits::VERTICES, "vertices")?);
    let mut section = String::new();
    for line in lines {
        let mut words = cells(line, b' ');
        let first = words.next().unwrap_or_default();
        if first.starts_with('*') {
            section = first.to_lowercase();
            if !["*edges", "*arcs", "*edgeslist", "*arcslist"].contains(&section.as_str()) {
                let cause = "is not read: save the network with *Edges, or as GML";
                return Err(input.error(line, format!("the Pajek section {:?} {cause}", shorten(first))));
            }
            continue;
        }
        let mut add = || {
            let u = topology.declared(first)?;
            if section.is_empty() {
                topology.set_label(u, words.next());
                return Ok(());
            }
            topology.direct_next_edge(input, section.starts_with("*arcs"))?;
            if section.ends_with("list") {
                return words.try_for_each(|v| topology.add_edge(u, topology.declared(v)?));
            }
            let v = topology.declared(words.next().ok_or_else(|| Error::input("expected the two ends of an edge"))?)?;
            topology.add_weighted(input, [u, v], words.next().filter(|word| is_number(word)))
        };
        input.locate(line, add())?;
    }
    Ok(Content::Topology(topology))
}
