//! The routing-and-wavelength benchmark's pair of files. A `.net` file has `nodes arcs` and then the arcs;
//! a `.trf` file has the number of requests and then the requests. Nodes count from 0.
//!
//! A request is a unit call on directed unit links, so a time step is a wavelength.

use crate::content::{Content, Fit};
use crate::graphs::{counted, edge_list};
use crate::networks::traffic::Traffic;
use crate::text::input::{Input, integers};
use crate::topology::{Direction, Topology};
use crate::{ReadOptions, limits};
use checker::error::{Error, Result};
use checker::instance::Call;
use std::path::{Path, PathBuf};

/// Whether the lines are `count` pairs of numbers below `bound`.
fn are_pairs<'a>(mut lines: impl Iterator<Item = &'a str>, count: usize, bound: usize) -> bool {
    let is_pair = |line| integers(line).is_some_and(|[u, v]| u.max(v) < bound);
    count > 0 && lines.try_fold(0, |seen, line| is_pair(line).then_some(seen + 1)) == Some(count)
}

pub fn fit_net(input: &Input) -> Fit {
    let mut lines = input.lines();
    let is_counted = lines.next().and_then(integers).is_some_and(|[nodes, arcs]| are_pairs(lines, arcs, nodes));
    let is_no_edge = || input.suffix() == "net" || counted::first_line(input) != counted::FirstLine::Either;
    Fit::Checked.when(is_counted && !edge_list::has_suffix(input) && is_no_edge())
}

pub fn fit_trf(input: &Input) -> Fit {
    let mut lines = input.lines().filter(|_| input.options.network.is_some());
    Fit::Checked.when(lines.next().and_then(integers).is_some_and(|[count]| are_pairs(lines, count, usize::MAX)))
}

/// Reads the lines after the first, of which the word `declared` gives the number.
fn each_pair<'a>(
    input: &Input<'a>,
    declared: &str,
    (limit, what): (usize, &str),
    mut read: impl FnMut([&'a str; 2]) -> Result<()>,
) -> Result<()> {
    let (count, listed) = (input.count(declared, limit, what)?, input.lines().skip(1).count());
    for line in input.lines().skip(1).take(count) {
        input.locate(line, read(input.words(line, "two nodes")?))?;
    }
    if listed != count {
        return Err(input.error(declared, format!("the first line counts {count} {what} but the file lists {listed}")));
    }
    Ok(())
}

pub fn read_net(input: &Input) -> Result<Content> {
    let shape = "the line \"NODES ARCS\"";
    let header = input.lines().next().ok_or_else(|| input.cut_short(shape))?;
    // Other programs write `.net` files whose nodes count from 1, or whose links have weights.
    if !input.is_named() && fit_net(input) == Fit::No && counted::fit(input) != Fit::No {
        return counted::read(input);
    }
    let [nodes, arcs] = input.words(header, shape)?;
    let mut topology = Topology::numbered_from_zero(input.count(nodes, limits::VERTICES, "nodes")?);
    // Other programs write the same lines for undirected links.
    topology.direction =
        if input.is_named() || input.suffix() == "net" { Direction::Directed } else { Direction::Unstated };
    each_pair(input, arcs, (limits::EDGES, "arcs"), |ends| {
        let [u, v] = ends.map(|end| input.locate(end, topology.declared(end)));
        topology.add_edge(u?, v?)
    })?;
    Ok(Content::Topology(topology))
}

pub fn read_trf(input: &Input, network: Option<&Topology>) -> Result<Content> {
    if input.as_network {
        return Err(Error::input("--network needs a graph, but this file holds a list of calls"));
    }
    let shape = "the number of requests";
    let [count] = input.words(input.lines().next().ok_or_else(|| input.cut_short(shape))?, shape)?;
    let mut traffic = Traffic::on(input, network)?;
    each_pair(input, count, (limits::CALLS, "requests"), |ends| {
        let [from, to] = ends.map(|end| input.locate(end, traffic.nodes.position(end)));
        traffic.push(Call::unit(from?, to?), None, ends[0])
    })?;
    traffic.finish()
}

/// `NSF.1.net` or else `NSF.net`, beside `NSF.1.trf`.
pub fn namesake(path: &Path, options: &ReadOptions) -> Option<PathBuf> {
    let is_requests = |name: &&str| name.to_lowercase().contains(".trf") || options.format.as_deref() == Some("trf");
    let name = path.file_name()?.to_str().filter(is_requests)?;
    let stems = name.rmatch_indices('.').map(|(dot, _)| &name[..dot]);
    let candidates =
        stems.flat_map(|stem| ["net", "net.gz"].map(|suffix| path.with_file_name(format!("{stem}.{suffix}"))));
    candidates.into_iter().find(|candidate| candidate.is_file())
}
