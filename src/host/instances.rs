//! Instances: reading them, and the data of theirs that is too slow to pass as JSON.

use checker::error::Result;
use checker::instance::{Calls, InstanceRef};
use checker::number::Rational;
use checker::problem::Problem;
use formats::json::Json;
use formats::{Instance, instance_json};

/// Reads JSON text, with warnings about what was dropped.
pub fn from_json(text: &str) -> Result<(Instance, Vec<String>)> {
    let mut warnings = Vec::new();
    Ok((instance_json::read(Json::parse(text)?, &mut warnings)?, warnings))
}

/// Items of these sizes, each of which must fit a bin.
pub fn packing(sizes: Vec<Rational>, capacity: Rational) -> Result<Instance> {
    formats::limits::at_most(sizes.len(), formats::limits::CALLS, "items")?;
    let calls = Calls::packing(sizes, capacity)?;
    calls.require_packing().map(|()| Instance::Calls(calls))
}

/// `graph`, `shares`, `calls`, or `packing` for calls that are one.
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

/// The weights of the vertices or clients, or the bandwidths of the calls.
pub fn weights(instance: &Instance) -> Vec<&Rational> {
    match instance.view() {
        InstanceRef::Graph(graph) => graph.weights().iter().collect(),
        InstanceRef::Shares(shares) => shares.weights().iter().collect(),
        InstanceRef::Calls(calls) => calls.calls().iter().map(|call| &call.bandwidth).collect(),
    }
}

/// The capacity of the first link, which is that of a packing's bins.
pub fn capacity(instance: &Instance) -> Option<&Rational> {
    let Instance::Calls(calls) = instance else { return None };
    calls.network().links().first().map(|link| &link.capacity)
}

/// The edges of a graph, by the positions of their ends.
pub fn edges(instance: &Instance) -> impl Iterator<Item = (usize, usize)> {
    let graph = if let Instance::Graph(graph) = instance { Some(graph) } else { None };
    graph.into_iter().flat_map(|graph| graph.edges())
}
