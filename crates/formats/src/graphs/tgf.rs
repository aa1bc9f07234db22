//! The Trivial Graph Format of yEd: an id and a label for each node, the line `#`, and then two ids and a label for
//! each edge.

use super::listed;
use crate::content::{Content, Fit};
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::{Error, Result};
use itertools::Itertools;

pub fn fit(input: &Input) -> Fit {
    let has_divider =
        input.text.match_indices('#').next().is_some() && input.text.lines().any(|line| line.trim() == "#");
    match has_divider.then(|| parse(input)) {
        Some(Ok(topology)) if topology.edges().len() > 0 => Fit::Checked,
        Some(Ok(topology)) => Fit::Shaped.when(!topology.ids.is_empty()),
        _ => Fit::No,
    }
}

pub fn read(input: &Input) -> Result<Content> {
    let topology = parse(input)?;
    listed::require_alike(&topology, input, "tgf").map(|()| Content::Topology(topology))
}

fn parse(input: &Input) -> Result<Topology> {
    let mut lines = input.text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut topology = Topology { prefers_ids: true, ..Topology::default() };
    for line in lines.by_ref().take_while(|&line| line != "#") {
        if line.starts_with('#') {
            return Err(input.error(line, "in TGF the line between nodes and edges is \"#\" alone"));
        }
        let (id, label) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let node = input.locate(line, topology.declare(id))?;
        topology.set_label(node, Some(label.trim()));
    }
    for line in lines {
        let mut add = || {
            let mut words = line.split_whitespace();
            let [u, v] = words.next_array().ok_or_else(|| Error::input("expected the two ids of a TGF edge"))?;
            topology.add_described(input, [topology.declared(u)?, topology.declared(v)?], &[("label", words.join(" "))])
        };
        input.locate(line, add())?;
    }
    Ok(topology)
}
