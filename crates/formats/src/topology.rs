//! Nodes and edges as a graph file lists them, before they become a conflict graph or a network.
//!
//! Every graph format fills in a [`Topology`], so self-loops, repeats and labels are treated alike in all.

use crate::capacity::Capacity;
use crate::text::cells::is_digits;
use crate::text::input::Input;
use crate::text::unicode::composed;
use crate::text::units::Quantity;
use crate::{Instance, NodeKey, limits};
use checker::error::{Error, Result, shorten};
use checker::instance::{Graph, Names};
use checker::number::{Ordered, Rational, parse_number};
use itertools::Itertools;
use num_traits::{One, Signed};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The nodes and edges of a file. Attributes are kept by position, for those that have them.
#[derive(Clone, Default)]
pub struct Topology {
    pub directed: bool,
    /// Whether the format lists an undirected edge at both of its ends, so that a repeat is nothing to warn of.
    pub lists_both_ways: bool,
    /// Whether labels are only captions in this format, so that they name the vertices only on request.
    pub prefers_ids: bool,
    /// The id of each edge, in a format whose every edge is a link of its own.
    pub link_ids: Vec<String>,
    pub ids: Names,
    pub labels: BTreeMap<usize, String>,
    weights: BTreeMap<usize, Rational>,
    edges: Vec<(u32, u32)>,
    capacities: BTreeMap<usize, Capacity>,
}

impl Topology {
    /// The nodes 1 to `count`, which is within the limit.
    pub fn numbered(count: usize) -> Self {
        Self { ids: Names::numbered(count), ..Self::default() }
    }

    /// The nodes 0 to `count - 1`.
    pub fn numbered_from_zero(count: usize) -> Self {
        let mut topology = Self::default();
        for node in 0..count {
            topology.ids.intern(&node.to_string());
        }
        topology
    }

    /// The node with this id, which is added if it is new.
    pub fn node(&mut self, id: &str) -> Result<usize> {
        let node = self.ids.intern(&composed(id));
        limits::at_most(node + 1, limits::VERTICES, "vertices").map(|_| node)
    }

    /// Adds a node whose id must be new.
    pub fn declare(&mut self, id: &str) -> Result<usize> {
        limits::at_most(self.ids.len() + 1, limits::VERTICES, "vertices")?;
        self.ids.push(&composed(id))
    }

    /// The node that was declared with this id.
    pub fn declared(&self, id: &str) -> Result<usize> {
        self.ids.position(&composed(id)).ok_or_else(|| Error::input(format!("no node has the id {:?}", shorten(id))))
    }

    pub fn set_label(&mut self, node: usize, label: Option<&str>) {
        self.labels.extend(label.filter(|label| !label.is_empty()).map(|label| (node, composed(label).into_owned())));
    }

    pub fn set_weight(&mut self, node: usize, weight: Rational) -> Result<()> {
        let fault = match self.weights.get(&node) {
            _ if weight.is_negative() => format!("the negative weight {weight}"),
            Some(earlier) if Ordered(earlier) != Ordered(&weight) => format!("two weights, {earlier} and {weight}"),
            _ => {
                self.weights.insert(node, weight);
                return Ok(());
            }
        };
        Err(Error::input(format!("vertex {} has {fault}", self.ids.name(node))))
    }

    pub fn add_edge(&mut self, u: usize, v: usize) -> Result<()> {
        limits::at_most(self.edges.len() + 1, limits::EDGES, "edges")?;
        self.edges.push((u as u32, v as u32));
        Ok(())
    }

    /// Adds an edge with the capacity that the file states for it, if any.
    pub fn add_link(&mut self, u: usize, v: usize, capacity: Option<Capacity>) -> Result<()> {
        if let Some(capacity) = capacity {
            if capacity.quantity.amount.is_negative() {
                return Err(Error::input(format!("the capacity {} is negative", capacity.quantity.amount)));
            }
            self.capacities.insert(self.edges.len(), capacity);
        }
        self.add_edge(u, v)
    }

    /// Notes whether the next edge is directed, in a format that says so edge by edge.
    pub fn direct_next_edge(&mut self, input: &Input, directed: bool) -> Result<()> {
        if std::mem::replace(&mut self.directed, directed) != directed && !self.edges.is_empty() && input.as_network {
            return Err(Error::input("a network cannot mix directed and undirected links"));
        }
        Ok(())
    }

    /// The links of a matrix are directed, unless it is symmetric or only one triangle of it is filled.
    pub fn orient_as_matrix(&mut self, input: &Input) {
        if input.as_network {
            let amount = |edge| self.capacity(edge).map(|capacity| Ordered(&capacity.quantity.amount));
            let arcs: BTreeSet<_> = self.edges().enumerate().map(|(edge, (u, v))| (u, v, amount(edge))).collect();
            let is_triangle = self.edges().filter(|(u, v)| u != v).map(|(u, v)| u < v).all_equal();
            self.directed = !is_triangle && arcs.iter().any(|&(u, v, amount)| !arcs.contains(&(v, u, amount)));
            self.lists_both_ways = true;
        }
    }

    /// Finishes a file that names its nodes only by using them, and gives them no attributes. If all are whole numbers
    /// they are put in increasing order.
    pub fn of_listed_names(mut self, input: &Input) -> Result<Self> {
        if self.ids.is_empty() {
            return Err(input.cut_short("the first edge"));
        }
        let mut names = (0..self.ids.len()).map(|node| self.ids.name(node)).collect_vec();
        if !input.is_named() {
            unify_numbers(input, &mut names);
        }
        let numbers: Option<Vec<u64>> = names.iter().map(|name| name.parse().ok()).collect();
        let mut order = (0..names.len()).collect_vec();
        if let Some(numbers) = numbers {
            order.sort_by_key(|&node| numbers[node]);
        }
        let mut moved = vec![0; names.len()];
        self.ids = Names::default();
        for node in order {
            moved[node] = self.ids.intern(&names[node]) as u32;
        }
        for (u, v) in &mut self.edges {
            (*u, *v) = (moved[*u as usize], moved[*v as usize]);
        }
        Ok(self)
    }

    /// The edges as listed, with self-loops and repeats.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + '_ {
        self.edges.iter().map(|&(u, v)| (u as usize, v as usize))
    }

    /// Refuses two lines of whole numbers that are not two edges: one line may hold the sources and one the targets.
    pub fn require_two_edges(&self, input: &Input, format: &str) -> Result<()> {
        match self.edges[..] {
            [(a, b), (c, d)] if a == b || c == d || (a.min(b), a.max(b)) == (c.min(d), c.max(d)) => {
                let cause = "the two rows may be the sources and the targets: transpose them, or for two edges give";
                Err(input.error(input.first_line(), format!("{cause} {}", input.naming(format))))
            }
            _ => Ok(()),
        }
    }

    /// The capacity that the file states for the edge at this position.
    pub fn capacity(&self, edge: usize) -> Option<&Capacity> {
        self.capacities.get(&edge)
    }

    /// The warning about self-loops, if there are any.
    pub fn loop_warning(&self, names: &Names) -> Option<String> {
        let loops = self.edges().filter(|(u, v)| u == v).map(|(v, _)| v).sorted_unstable().dedup().collect_vec();
        (!loops.is_empty()).then(|| format!("dropped the self-loop at {}", names.list(&loops)))
    }

    /// The labels as names, if every node has its own.
    fn label_names(&self) -> Option<Names> {
        let mut names = Names::default();
        self.labels.values().try_for_each(|label| names.push(label).map(drop)).ok()?;
        (names.len() == self.ids.len()).then_some(names)
    }

    /// The conflict graph. Directions mean nothing in it.
    pub fn into_graph(mut self, input: &Input) -> Result<Graph> {
        let names = match (input.options.nodes, self.label_names()) {
            (None, Some(labels)) if !self.prefers_ids => labels,
            (Some(NodeKey::Label), Some(labels)) => labels,
            (Some(NodeKey::Label), None) => {
                return Err(Error::input("--nodes label needs a label on every node, and no two alike"));
            }
            _ => std::mem::take(&mut self.ids),
        };
        input.warnings.borrow_mut().extend(self.loop_warning(&names));
        let graph = Graph::from_edges(names, self.edges().filter(|(u, v)| u != v))?;
        if self.weights.is_empty() {
            return Ok(graph);
        }
        let weights = (0..graph.len()).map(|v| self.weights.remove(&v).unwrap_or_else(Rational::one)).collect();
        graph.with_weights(weights)
    }

    /// The edges of a graph, or the links under a list of calls.
    pub fn of(instance: &Instance) -> Result<Self> {
        let mut topology = Self::default();
        match instance {
            Instance::Graph(graph) => {
                topology.ids = graph.names().clone();
                graph.edges().try_for_each(|(u, v)| topology.add_edge(u, v))?;
            }
            Instance::Calls(_) | Instance::Packing(_) => {
                let network = instance.view().as_calls()?.network();
                (topology.ids, topology.directed) = (network.nodes().clone(), network.is_directed());
                for link in network.links() {
                    topology.add_link(link.from, link.to, Some(Quantity::plain(link.capacity.clone()).into()))?;
                }
            }
            Instance::Shares(_) => return Err(Error::input("--network needs a graph, but this file holds shares")),
        }
        Ok(topology)
    }
}

/// A column that has passed through floats spells the vertex 2 as `2.0`. Where a file has a whole number in two such
/// spellings, all are respelt in plain digits. `01` and `1` stay apart, as they may be words of bits.
fn unify_numbers(input: &Input, names: &mut [String]) {
    /// No float is printed with more characters, or a larger exponent.
    const LONGEST: usize = 40;
    let plain = |name: &String| {
        let is_float = name.len() <= LONGEST && name.contains('.') && name.starts_with(|c: char| c.is_ascii_digit());
        let number = is_float.then(|| parse_number(name).ok()).flatten().filter(Rational::is_integer);
        number.filter(|number| number.numer().bits() <= u64::BITS.into()).map(|number| number.to_string())
    };
    if names.iter().any(|name| plain(name).is_some()) {
        let respelt = names.iter().map(|name| plain(name).unwrap_or_else(|| name.clone())).collect_vec();
        if let Some(twice) = respelt.iter().duplicates().next() {
            input.warn(format!("read {twice}.0 and {twice} as one vertex, and likewise other whole numbers"));
            names.clone_from_slice(&respelt);
        }
    }
    let padded = names.iter().filter(|name| name.len() > 1 && name.starts_with('0') && is_digits(name));
    let bare: HashSet<_> = padded.map(|name| name.trim_start_matches('0')).collect();
    if let Some(name) = names.iter().find(|name| bare.contains(name.as_str())) {
        input.warn(format!("the vertex {} also occurs with leading zeros, and the two are kept apart", shorten(name)));
    }
}
