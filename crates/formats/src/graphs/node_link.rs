//! Node-link JSON, as NetworkX and D3 write it: a list of `nodes`, and a list of `edges` or `links` that each have a
//! `source` and a `target`. NetworkX's `adjacency` lists and Cytoscape's `elements` are read too.

use super::edge_line::attributes;
use crate::content::{Content, Fit};
use crate::text::input::Input;
use crate::text::leftovers::{self, About};
use crate::text::value::{self, Value};
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

const EDGES: [&str; 3] = ["edges", "links", "adjacency"];
const ENDS: [[&str; 2]; 2] = [["source", "from"], ["target", "to"]];

/// The object that has the `nodes`.
fn graph<'v, 'a>(file: &'v Value<'a>) -> Option<&'v Value<'a>> {
    let places = [Some(file), file.get(&["elements"]), file.get(&["graph"])];
    places.into_iter().flatten().find(|place| place.get(&["nodes"]).is_some()).filter(|_| file.get(&["kind"]).is_none())
}

/// A node or an edge without the wrapping of Cytoscape, which keeps it under `data`.
fn unwrapped<'v, 'a>(item: &'v Value<'a>) -> &'v Value<'a> {
    item.get(&["data"]).filter(|data| data.pairs().is_some() && item.get(&["id", "source"]).is_none()).unwrap_or(item)
}

/// Its attributes, with those that graphology and the JSON Graph Format keep in an object of their own.
fn all_attributes<'v>(item: &'v Value) -> Vec<(&'v str, &'v str)> {
    const NESTED: [&str; 3] = ["attributes", "metadata", "data"];
    let inner = item.get(&NESTED).filter(|own| own.pairs().is_some());
    let own = attributes(item)
        .into_iter()
        .filter(|(name, _)| !(ENDS.as_flattened().contains(name) || inner.is_some() && NESTED.contains(name)));
    own.chain(inner.into_iter().flat_map(attributes)).collect()
}

pub fn fit(input: &Input) -> Fit {
    let is_graph = |values: Vec<Value>| {
        values.iter().exactly_one().ok().and_then(graph).is_some_and(|own| own.get(&EDGES).is_some())
    };
    let is_likely = input.text.trim_start().starts_with('{') && input.text.contains("nodes");
    Fit::Marked.when(is_likely && value::parse(input.text, input.text).is_ok_and(is_graph))
}

pub fn read(input: &Input) -> Result<Content> {
    let values = value::parse(input.text, input.text)?;
    let missing = |what: &str| input.error(input.first_line(), format!("a node-link graph needs a list of {what}"));
    let file = values.iter().exactly_one().map_err(|_| missing("\"nodes\" in one object"))?;
    let graph = graph(file).ok_or_else(|| missing("\"nodes\""))?;
    let nodes = graph.get(&["nodes"]).and_then(Value::list).ok_or_else(|| missing("\"nodes\""))?;
    let form =
        EDGES.into_iter().find(|key| graph.get(&[key]).is_some()).ok_or_else(|| missing("\"edges\" or \"links\""))?;
    let edges = graph.get(&[form]).and_then(Value::list).ok_or_else(|| missing("\"edges\" or \"links\""))?;
    require_no_other_list(input, graph, form)?;
    let is_directed = [file, graph]
        .iter()
        .find_map(|place| place.get(&["directed"]))
        .map(|flag| flag.at.eq_ignore_ascii_case("true"));
    let mut topology =
        Topology { prefers_ids: true, ..Topology::directed_as(is_directed.map(Into::into).unwrap_or_default()) };
    for node in nodes.iter().map(unwrapped) {
        let id = if node.pairs().is_some() { node.get(&["id", "key", "name", "label"]) } else { Some(node) };
        let id = id.map_or_else(|| topology.ids.len().to_string().into(), Value::name);
        input.locate(
            node.at,
            topology.declare(&id).and_then(|own| topology.describe(input, own, &all_attributes(node))),
        )?;
    }
    if form == "adjacency" {
        let lists: Option<Vec<_>> = edges.iter().map(Value::list).collect();
        let lists = lists.filter(|all| all.len() == nodes.len()).ok_or_else(|| missing("neighbours for each node"))?;
        topology.direction = if is_directed == Some(true) { Direction::Directed } else { Direction::BothEnds };
        for (u, edge) in lists.iter().enumerate().flat_map(|(u, list)| list.iter().map(move |edge| (u, edge))) {
            let v = input.locate(edge.at, topology.declared(&edge.get(&["id"]).unwrap_or(edge).name()))?;
            input.locate(edge.at, topology.add_described(input, [u, v], &attributes(edge)))?;
        }
        return Ok(Content::Topology(topology));
    }
    let ends: Vec<_> = edges.iter().map(|edge| input.locate(edge.at, ends(unwrapped(edge)))).try_collect()?;
    // D3 and NetworkX 1 give the positions of the ends in the list of nodes.
    let position = |end: &Value| end.at.parse().ok().filter(|&position: &usize| position < nodes.len());
    let is_id = |end: &&Value| topology.ids.position(&end.name()).is_some();
    let by_position = !ends.iter().flatten().all(is_id) && ends.iter().flatten().all(|end| position(end).is_some());
    for (edge, ends) in edges.iter().zip(ends) {
        let mut add = || {
            let [u, v] = ends
                .map(|end| position(end).filter(|_| by_position).map_or_else(|| topology.declared(&end.name()), Ok));
            topology.add_described(input, [u?, v?], &all_attributes(unwrapped(edge)))
        };
        input.locate(edge.at, add())?;
    }
    Ok(Content::Topology(topology))
}

/// Another list beside the nodes and the edges may be more of either. Other values describe the graph.
fn require_no_other_list(input: &Input, graph: &Value, form: &str) -> Result<()> {
    let is_left = |(key, value): &&(Value, Value)| {
        let is_known =
            ["nodes", "graph", form].contains(&key.text()) || leftovers::may_drop(input, About::Other, key.text());
        value.list().is_some_and(|items| !items.is_empty()) && !is_known
    };
    let left = graph.pairs().unwrap_or_default().iter().find(is_left);
    left.map_or(Ok(()), |(key, _)| input.locate(key.at, Err(leftovers::refusal("list", &[key.text()], &[]))))
}

fn ends<'v, 'a>(edge: &'v Value<'a>) -> Result<[&'v Value<'a>; 2]> {
    let ends = match edge.list() {
        Some([u, v]) => Some((u, v)),
        _ => edge.get(&ENDS[0]).zip(edge.get(&ENDS[1])),
    };
    let ends =
        ends.ok_or_else(|| Error::input(format!("{:?} lacks a \"source\" or a \"target\"", shorten(edge.at))))?;
    // D3 replaces an id by its node once a layout has run.
    Ok([ends.0, ends.1].map(|end| end.get(&["id", "name"]).unwrap_or(end)))
}
