//! Nodes and edges as a graph file lists them, before they become a conflict graph or a network.
//!
//! Every graph format fills in a [`Topology`], so self-loops, repeats and labels are treated alike in all.

use crate::capacity::{self, Capacity, UNNAMED};
use crate::text::fields::WEIGHT;
use crate::text::input::Input;
use crate::text::leftovers::{self, option};
use crate::text::matrix::Entry;
use crate::text::unicode::composed;
use crate::text::units::Quantity;
use crate::{Instance, NodeKey, limits};
use checker::error::{Error, Result, shorten};
use checker::instance::{Graph, Kind, Names};
use checker::number::{Ordered, Rational, parse_number};
use itertools::Itertools;
use num_traits::{One, Signed};
use std::collections::{BTreeMap, BTreeSet};

/// What a file says about the directions of its edges.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Unstated,
    Directed,
    Undirected,
    /// They are undirected, and may be listed at both ends.
    BothEnds,
}

impl From<bool> for Direction {
    fn from(is_directed: bool) -> Self {
        if is_directed { Self::Directed } else { Self::Undirected }
    }
}

/// The nodes and edges of a file. Attributes are kept by position, for those that have them.
#[derive(Clone, Default)]
pub struct Topology {
    pub direction: Direction,
    /// Whether labels are only captions in this format, so that they name the vertices only on request.
    pub prefers_ids: bool,
    /// The id of each edge, in a format whose every edge is a link of its own.
    pub link_ids: Vec<String>,
    pub ids: Names,
    pub labels: BTreeMap<usize, String>,
    pub weights: BTreeMap<usize, Rational>,
    pub edges: Vec<(u32, u32)>,
    pub capacities: BTreeMap<usize, Capacity>,
}

impl Topology {
    pub fn directed_as(direction: Direction) -> Self {
        Self { direction, ..Self::default() }
    }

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

    /// Takes a node's label and weight from its attributes. The others only describe it.
    pub fn describe(&mut self, input: &Input, node: usize, all: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<()> {
        let all = || all.iter().map(|(name, value)| (name.as_ref(), value.as_ref())).filter(|own| !own.1.is_empty());
        let called = |wanted: &str| all().find(|own| own.0.eq_ignore_ascii_case(wanted)).map(|own| own.1);
        self.set_label(node, called("label").or_else(|| called("name")));
        let weights = all().filter(|_| !input.as_network).filter_map(|own| Some((WEIGHT.rank(input, own.0)?, own)));
        weights.min_set_by_key(|own| own.0).into_iter().try_for_each(|(_, (name, value))| {
            let advice = |error: Error| Error::input(format!("{}, or give {}", error.cause(), option("ignore", name)));
            self.set_weight(node, parse_number(value).map_err(advice)?)
        })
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

    /// Adds an edge with all its attributes, which in a conflict graph only describe it.
    pub fn add_described(
        &mut self,
        input: &Input,
        [u, v]: [usize; 2],
        attributes: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<()> {
        self.add_link(u, v, if input.as_network { capacity::among(input, attributes)? } else { None })
    }

    /// Adds an edge with a number that has no name. In a conflict graph it is a weight, but 0 may mean "no edge".
    pub fn add_weighted(&mut self, input: &Input, ends: [usize; 2], number: Option<&str>) -> Result<()> {
        let is_zero = !input.as_network && number.and_then(Entry::of) == Some(Entry::Zero);
        if is_zero && !leftovers::is_ignored(&input.options.ignore, UNNAMED) {
            let cause = "the weight 0 may mean that there is no edge: delete such edges, or to keep them give";
            return Err(Error::input(format!("{cause} {}", option("ignore", UNNAMED))));
        }
        self.add_described(input, ends, number.map(|own| (UNNAMED, own)).as_slice())
    }

    /// Notes whether the next edge is directed, in a format that says so edge by edge.
    pub fn direct_next_edge(&mut self, input: &Input, directed: bool) -> Result<()> {
        let earlier = std::mem::replace(&mut self.direction, directed.into());
        if earlier != self.direction && !self.edges.is_empty() && input.as_network {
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
            let is_directed = !is_triangle && arcs.iter().any(|&(u, v, amount)| !arcs.contains(&(v, u, amount)));
            self.direction = if is_directed { Direction::Directed } else { Direction::BothEnds };
        }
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
        let mut topology = Self::directed_as(Direction::Undirected);
        match instance {
            Instance::Graph(graph) => {
                topology.ids = graph.names().clone();
                graph.edges().try_for_each(|(u, v)| topology.add_edge(u, v))?;
            }
            Instance::Calls(_) | Instance::Packing(_) => {
                let network = instance.view().as_calls()?.network();
                (topology.ids, topology.direction) = (network.nodes().clone(), network.is_directed().into());
                for link in network.links() {
                    topology.add_link(link.from, link.to, Some(Quantity::plain(link.capacity.clone()).into()))?;
                }
            }
            Instance::Shares(_) | Instance::Jobs(_) | Instance::Linear(_) => {
                return Err(instance.view().mismatch(Kind::Graph, "--network"));
            }
        }
        Ok(topology)
    }
}
