//! Instances: reading them, and the data of theirs that is too slow to pass as JSON.

use checker::error::{Error, Result};
use checker::instance::{Graph, InstanceRef, Names, Packing};
use checker::number::Rational;
use checker::problem::Problem;
use formats::{File, Instance, ReadOptions, Reading};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::path::Path;

/// Reads the text that a host has made of its own objects, and perhaps that of their links. Each is read as a file is.
pub fn parse(text: &str, links: Option<&str>, options: &ReadOptions) -> Result<(Instance, Vec<String>)> {
    let file = |name, text| File { path: Path::new(name), bytes: str::as_bytes(text) };
    let Reading { instance, warnings, .. } =
        Reading::of_files(file("data", text), links.map(|own| file("links", own)), options)?;
    if let Instance::Packing(packing) = &instance {
        packing.require_fitting()?;
    }
    Ok((instance, warnings))
}

/// Item types of these sizes, each of which must fit a bin. A list of demands or names has one for each size.
pub fn packing(
    sizes: Vec<Rational>,
    capacity: Rational,
    demands: Option<Vec<u64>>,
    names: Option<Vec<String>>,
) -> Result<Instance> {
    for (count, what) in [(demands.as_ref().map(Vec::len), "demands"), (names.as_ref().map(Vec::len), "items")] {
        if let Some(count) = count.filter(|&count| count != sizes.len()) {
            return Err(Error::input(format!("there are {count} {what} for {} sizes", sizes.len())));
        }
    }
    let mut packing = Packing::new(capacity, [])?;
    for (k, size) in sizes.into_iter().enumerate() {
        packing.push(size, demands.as_ref().map_or(1, |all| all[k]), names.as_ref().map(|all| all[k].as_str()))?;
    }
    packing.require_fitting().map(|()| Instance::Packing(packing))
}

/// The graph that reading these numbers as a file would give, unless that would have something to say. Without
/// `vertices`, they are those that the edges name, in increasing order.
pub fn plain_graph(vertices: Option<Vec<u32>>, edges: &[[u32; 2]]) -> Option<Instance> {
    let vertices = vertices.unwrap_or_else(|| edges.iter().flatten().copied().sorted_unstable().dedup().collect());
    let (mut names, place) = (Names::default(), vertices.iter().copied().zip(0..).collect::<FxHashMap<_, usize>>());
    vertices.iter().try_for_each(|vertex| names.push(&vertex.to_string()).map(drop)).ok()?;
    let ends: Vec<_> = edges.iter().map(|[u, v]| Some((*place.get(u)?, *place.get(v)?))).collect::<Option<_>>()?;
    Graph::from_edges(names, ends).ok().map(Instance::Graph)
}

/// `graph`, `shares`, `calls`, `jobs`, `linear`, or `packing` for calls that are one.
pub fn kind(instance: &Instance) -> &'static str {
    match instance {
        Instance::Calls(calls) if calls.is_packing() => "packing",
        _ => instance.view().kind().name(),
    }
}

/// The kind of instance that a problem takes.
pub fn kind_of(problem: &str) -> Result<&'static str> {
    Ok(problem.parse::<Problem>()?.kind().name())
}

/// The weights of the vertices or clients, the bandwidths of the calls, the size of each item, the duration of each job, or the cost of each variable.
pub fn weights(instance: &Instance) -> Result<Vec<&Rational>> {
    Ok(match instance.view() {
        InstanceRef::Graph(graph) => graph.weights().iter().collect(),
        InstanceRef::Shares(shares) => shares.weights().iter().collect(),
        InstanceRef::Calls(calls) => calls.calls().iter().map(|call| &call.bandwidth).collect(),
        InstanceRef::Jobs(jobs) => jobs.durations().iter().collect(),
        InstanceRef::Linear(program) => program.variables().iter().map(|variable| &variable.cost).collect(),
        InstanceRef::Packing(packing) => {
            packing.require_listable()?;
            (0..packing.item_count()).map(|item| &packing.sizes()[packing.type_of(item)]).collect()
        }
    })
}

/// The capacity of a bin, or of the first link.
pub fn capacity(instance: &Instance) -> Option<&Rational> {
    match instance {
        Instance::Packing(packing) => Some(packing.capacity()),
        Instance::Calls(calls) => calls.network().links().first().map(|link| &link.capacity),
        _ => None,
    }
}

/// The number of machines, if there are jobs.
pub fn machines(instance: &Instance) -> Option<usize> {
    if let Instance::Jobs(jobs) = instance { Some(jobs.machines()) } else { None }
}

/// An instance of a file with its warnings, after its label if the file holds several.
pub type Part = (Option<String>, Result<(Instance, Vec<String>)>);

/// Reads each instance of a file.
pub fn read_each(path: &Path, options: &ReadOptions) -> Vec<Part> {
    let all = Reading::each_in(path, options).into_iter();
    all.map(|(label, own)| (label, own.map(|own| (own.instance, own.warnings)))).collect()
}

/// The edges of a graph, by the positions of their ends.
pub fn edges(instance: &Instance) -> impl Iterator<Item = (usize, usize)> {
    let graph = if let Instance::Graph(graph) = instance { Some(graph) } else { None };
    graph.into_iter().flat_map(|graph| graph.edges())
}
