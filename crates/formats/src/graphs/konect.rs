//! The bipartite networks of KONECT, whose first line is `% bip`. Each side numbers its own vertices from 1, so `1 1` is
//! an edge. They are called `L1`, `L2`, ... and `R1`, `R2`, ... KONECT's other networks are plain edge lists.

use super::edge_line::{Edge, lines};
use super::listed;
use crate::content::{Content, Fit};
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::{Error, Result};

pub fn fit(input: &Input) -> Fit {
    let comment = input.text.trim_start().strip_prefix('%');
    let word = comment.and_then(|comment| comment.split_whitespace().next());
    Fit::Marked.when(word == Some("bip"))
}

pub fn read(input: &Input) -> Result<Content> {
    let mut topology = Topology::default();
    for line in lines(input) {
        let mut add = || {
            let edge = Edge::of(line).filter(|edge| edge.numbered().is_some());
            let edge = edge.ok_or_else(|| Error::input("expected the numbers of the two ends of an edge"))?;
            let u = topology.node(&format!("L{}", edge.ends[0]))?;
            let v = topology.node(&format!("R{}", edge.ends[1]))?;
            edge.add(input, &mut topology, [u, v])
        };
        input.locate(line, add())?;
    }
    listed::finish(topology, input)
}
