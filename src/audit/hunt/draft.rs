//! An instance of any kind as a table that is easy to change: a row of numbers for each call, item, client or vertex.

use checker::error::{Error, Result};
use checker::instance::{Call, Calls, Graph, InstanceRef, Intervals, Jobs, Names, Network, Packing, Shares};
use checker::number::{self, Ordered, Rational, whole};
use formats::Instance;
use itertools::Itertools;
use std::rc::Rc;

/// The places of these among the numbers of a call.
pub const BANDWIDTH: usize = 2;
pub const DURATION: usize = 3;
pub const RELEASE: usize = 4;

/// A call or an item is from, to, bandwidth, duration and release. A client is its weight, and a job its duration. A vertex is its weight, if the graph
/// has weights, and then the ends of its interval, if it has one.
#[derive(Clone)]
pub struct Item {
    pub cells: Vec<Rational>,
    path: Option<Vec<usize>>,
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.cells.iter().map(Ordered).eq(other.cells.iter().map(Ordered)) && self.path == other.path
    }
}

#[derive(Clone)]
pub struct Draft {
    /// Gives all that never changes: the kind, the network, the circle.
    model: Rc<Instance>,
    pub items: Vec<Item>,
    /// The conflicts, as places in `items` with the smaller first, if the graph is given by its edges.
    pub edges: Option<Vec<(usize, usize)>>,
    /// The links of the model's network that are kept.
    links: Vec<usize>,
}

impl Draft {
    pub fn of(instance: Instance) -> Self {
        let plain = |cells| Item { cells, path: None };
        let (mut edges, mut links) = (None, Vec::new());
        let items = match instance.view().item_by_item().unwrap_or(instance.view()) {
            // No hunt changes items that are too many to list, or a linear program.
            InstanceRef::Packing(_) | InstanceRef::Linear(_) => Vec::new(),
            InstanceRef::Jobs(jobs) => jobs.durations().iter().map(|own| plain(vec![own.clone()])).collect(),
            InstanceRef::Calls(calls) => {
                links.extend(0..calls.network().links().len());
                let item = |Call { from, to, bandwidth, duration, release, path, .. }| Item {
                    cells: vec![whole(from), whole(to), bandwidth, whole(duration), whole(release)],
                    path,
                };
                calls.calls().iter().cloned().map(item).collect()
            }
            InstanceRef::Shares(shares) if shares.is_by_period() => {
                shares.weights().iter().map(|weight| plain(vec![weight.recip()])).collect()
            }
            InstanceRef::Shares(shares) => {
                shares.probabilities().unwrap_or(shares.weights()).iter().map(|own| plain(vec![own.clone()])).collect()
            }
            InstanceRef::Graph(graph) => {
                edges = graph.intervals().is_none().then(|| graph.edges().map(|(u, v)| ordered(u, v)).collect());
                let cells = |v: usize| {
                    let ends = graph.intervals().map(|given| <[Rational; 2]>::from(given.ends()[v].clone()));
                    let weight = graph.is_weighted().then(|| graph.weights()[v].clone());
                    weight.into_iter().chain(ends.into_iter().flatten()).collect()
                };
                (0..graph.len()).map(cells).map(plain).collect()
            }
        };
        Self { model: Rc::new(instance), items, edges, links }
    }

    /// Whether the numbers of this column are nodes, which have no size.
    pub fn is_label(&self, column: usize) -> bool {
        matches!(*self.model, Instance::Calls(_) | Instance::Packing(_)) && column < BANDWIDTH
    }

    /// The column by which a decreasing list is sorted.
    pub fn size_column(&self) -> usize {
        if let Instance::Jobs(_) = *self.model { 0 } else { BANDWIDTH }
    }

    /// The instance that it was made from.
    pub fn model(&self) -> &Instance {
        &self.model
    }

    /// Whether only the proportions of the numbers matter.
    pub fn is_scale_free(&self) -> bool {
        matches!(&*self.model, Instance::Shares(shares) if !shares.is_by_period())
    }

    /// The length of the longest interval or arc, if the vertices are such.
    pub fn longest_interval(&self) -> Option<Rational> {
        let Instance::Graph(model) = &*self.model else { return None };
        let circle = model.intervals()?.circle().cloned().unwrap_or_default();
        let length = |item: &Item| match &item.cells[..] {
            [.., left, right] if left < right => Some(right - left),
            [.., left, right] => Some(right + &circle - left),
            _ => None,
        };
        self.items.iter().filter_map(length).max()
    }

    /// The draft with the items at these places, in this order. One that is listed twice has the same conflicts twice.
    pub fn select(&self, places: &[usize]) -> Self {
        let copies = places.iter().copied().zip(0usize..).into_group_map();
        let copies = |old: usize| copies.get(&old).into_iter().flatten().copied();
        let moved = |&(u, v): &(usize, usize)| copies(u).cartesian_product(copies(v)).map(|(u, v)| ordered(u, v));
        Self {
            model: self.model.clone(),
            items: places.iter().map(|&place| self.items[place].clone()).collect(),
            edges: self.edges.as_ref().map(|edges| edges.iter().flat_map(moved).collect()),
            links: self.links.clone(),
        }
    }

    /// A draft of the same make with other items, and without edges.
    pub fn with_items(&self, items: Vec<Item>) -> Self {
        Self { items, ..self.select(&[]) }
    }

    pub fn toggle_edge(&mut self, u: usize, v: usize) {
        let Some(edges) = self.edges.as_mut().filter(|_| u != v) else { return };
        match edges.iter().position(|&edge| edge == ordered(u, v)) {
            Some(place) => drop(edges.swap_remove(place)),
            None => edges.push(ordered(u, v)),
        }
    }

    /// The draft without the `place`-th of its links, if that leads to a leaf. A star, a chain or a tree stays one.
    pub fn without_leaf(&self, place: usize) -> Option<Self> {
        let Instance::Calls(calls) = &*self.model else { return None };
        let ends = |&link: &usize| [calls.network().links()[link].from, calls.network().links()[link].to];
        let is_leaf = |node| self.links.iter().flat_map(ends).filter(|&end| end == node).count() == 1;
        let mut smaller = ends(self.links.get(place)?).into_iter().any(is_leaf).then(|| self.clone())?;
        smaller.links.remove(place);
        Some(smaller)
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// Fails if the numbers describe no instance.
    pub fn build(&self) -> Result<Instance> {
        let firsts = || self.items.iter().map(|item| item.cells[0].clone()).collect();
        Ok(match self.model.view() {
            _ if self.items.is_empty() => return Err(Error::input("the draft is empty")),
            InstanceRef::Linear(_) => return Err(Error::input("a linear program has no draft")),
            InstanceRef::Jobs(model) => Instance::Jobs(Jobs::new(model.machines(), firsts(), None)?),
            InstanceRef::Calls(model) => Instance::Calls(self.calls(model)?),
            InstanceRef::Packing(model) => Instance::Packing(self.packing(model)?),
            InstanceRef::Shares(model) if model.is_by_period() => {
                Instance::Shares(Shares::from_periods(None, firsts())?)
            }
            InstanceRef::Shares(model) if model.probabilities().is_some() => {
                Instance::Shares(Shares::from_probabilities(None, firsts())?)
            }
            InstanceRef::Shares(_) => Instance::Shares(Shares::from_weights(None, firsts())?),
            InstanceRef::Graph(model) if model.is_weighted() => {
                Instance::Graph(self.graph(model)?.with_weights(firsts())?)
            }
            InstanceRef::Graph(model) => Instance::Graph(self.graph(model)?),
        })
    }

    fn graph(&self, model: &Graph) -> Result<Graph> {
        let Some(given) = model.intervals() else {
            return Graph::from_edges(Names::numbered(self.items.len()), self.edges.iter().flatten().copied());
        };
        let (mut intervals, left) = (Intervals::new(given.circle().cloned())?, usize::from(model.is_weighted()));
        self.items
            .iter()
            .try_for_each(|item| intervals.push(item.cells[left].clone(), item.cells[left + 1].clone()))?;
        Graph::from_intervals(None, intervals)
    }

    fn packing(&self, model: &Packing) -> Result<Packing> {
        let is_item = |Item { cells, .. }: &Item| cells[DURATION] == whole(1) && cells[RELEASE] == whole(0);
        if !self.items.iter().all(is_item) {
            return Err(Error::input("an item of the draft has a duration or a release"));
        }
        Packing::new(model.capacity().clone(), self.items.iter().map(|item| item.cells[BANDWIDTH].clone()))
    }

    fn calls(&self, model: &Calls) -> Result<Calls> {
        let (old, mut network) = (model.network(), Network::new(model.network().is_directed()));
        for link in self.links.iter().map(|&link| &old.links()[link]) {
            network.add_link(&old.nodes().name(link.from), &old.nodes().name(link.to), link.capacity.clone())?;
        }
        let nodes = (0..old.nodes().len()).map(|node| network.nodes().position(&old.nodes().name(node))).collect_vec();
        let node = |old: usize| *nodes.get(old)?;
        let call = |Item { cells, path }: &Item| {
            Some(
                Call::unit(node(number::to_whole(&cells[0])?)?, node(number::to_whole(&cells[1])?)?)
                    .with_bandwidth(cells[BANDWIDTH].clone())
                    .with_duration(number::to_whole(&cells[DURATION])?)
                    .with_release(number::to_whole(&cells[RELEASE])?)
                    .with_path(match path {
                        Some(path) => Some(path.iter().map(|&own| node(own)).collect::<Option<_>>()?),
                        None => None,
                    }),
            )
        };
        let mut calls = Calls::new(network);
        calls.set_delay(model.delay().clone())?;
        for item in &self.items {
            calls.push(call(item).ok_or_else(|| Error::input("a call of the draft is not whole"))?)?;
        }
        Ok(calls)
    }
}

fn ordered(u: usize, v: usize) -> (usize, usize) {
    (u.min(v), u.max(v))
}
