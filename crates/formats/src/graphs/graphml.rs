//! GraphML: `node` and `edge` elements, whose `data` children refer to the `key` elements of the file.

use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::Input;
use crate::text::xml::{self, attribute, children, content, place};
use crate::topology::Topology;
use checker::error::Result;
use itertools::Itertools;
use roxmltree::Node;
use std::borrow::Cow;
use std::collections::HashMap;

/// The names of the attributes by the ids of their keys, and the defaults, for nodes or for edges.
struct Keys<'d> {
    names: HashMap<&'d str, &'d str>,
    defaults: Vec<(&'d str, Cow<'d, str>)>,
}

impl<'d> Keys<'d> {
    fn of(root: Node<'d, '_>, owner: &str) -> Self {
        let is_own = |key: &Node| key.attribute("for").is_none_or(|domain| domain == owner || domain == "all");
        let name = |key: Node<'d, '_>| key.attribute("attr.name").or(key.attribute("id"));
        let keys = || children(root, "key").filter(is_own);
        let defaults = keys().filter_map(|key| name(key).zip(children(key, "default").find_map(content)));
        let defaults = defaults.take(limits::XML_ATTRIBUTES).collect();
        Self { names: keys().filter_map(|key| key.attribute("id").zip(name(key))).collect(), defaults }
    }

    /// All attributes of an element. A key that is not declared goes by its id.
    fn attributes(&self, element: Node<'d, '_>) -> Vec<(&'d str, Cow<'d, str>)> {
        let name = |id| self.names.get(id).copied().unwrap_or(id);
        let own = children(element, "data").filter_map(|data| data.attribute("key").map(name).zip(content(data)));
        own.chain(self.defaults.iter().cloned()).unique_by(|own| own.0).collect()
    }
}

pub fn fit(input: &Input) -> Fit {
    Fit::Marked.when(xml::opens_with(input, "graphml"))
}

pub fn read(input: &Input) -> Result<Content> {
    let document = xml::parse(input)?;
    let root = document.root_element();
    let graphs = children(root, "graph").collect_vec();
    let ids = graphs.iter().map_while(|graph| graph.attribute("id")).collect_vec();
    let keys = ["node", "edge"].map(|owner| Keys::of(root, owner));
    Content::among(input, graphs.len(), &ids, |input, position| read_graph(input, graphs[position], &keys))
}

fn read_graph<'d>(input: &Input, graph: Node<'d, '_>, [of_nodes, of_edges]: &[Keys<'d>; 2]) -> Result<Content> {
    if let Some(inner) = graph.descendants().skip(1).find(|e| ["graph", "hyperedge"].contains(&e.tag_name().name())) {
        return Err(input.error(place(inner), "nested graphs and hyperedges are not read: flatten the graph"));
    }
    let by_default = graph.attribute("edgedefault") == Some("directed");
    let mut topology = Topology::directed_as(by_default.into());
    // yEd keeps a label in the drawing.
    let drawn = |element: Node<'_, '_>, tag| {
        element.descendants().filter(|e| e.tag_name().name() == tag).find_map(content).map(Cow::into_owned)
    };
    for element in children(graph, "node") {
        let mut add = || {
            let node = topology.declare(attribute(element, "id")?)?;
            topology.set_label(node, drawn(element, "NodeLabel").as_deref());
            topology.describe(input, node, &of_nodes.attributes(element))
        };
        input.locate(place(element), add())?;
    }
    for element in children(graph, "edge") {
        let mut add = || {
            let directed = element.attribute("directed").map_or(by_default, |flag| matches!(flag, "true" | "1"));
            topology.direct_next_edge(input, directed)?;
            let [u, v] = ["source", "target"].map(|end| topology.declared(attribute(element, end)?));
            let mut all = of_edges.attributes(element);
            all.extend(drawn(element, "EdgeLabel").map(|label| ("label", label.into())));
            topology.add_described(input, [u?, v?], &all)
        };
        input.locate(place(element), add())?;
    }
    Ok(Content::Topology(topology))
}
