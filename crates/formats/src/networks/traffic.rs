//! Joins a list of calls to the nodes and edges of a graph file.

use super::links::Links;
use super::nodes::Nodes;
use crate::content::Content;
use crate::text::input::Input;
use crate::text::units::Quantity;
use crate::topology::Topology;
use crate::{Instance, limits};
use checker::error::{Error, Result, shorten};
use checker::instance::{Call, Calls};
use itertools::Itertools;

/// Calls that are being collected, between positions of the topology.
pub struct Traffic<'a> {
    pub input: &'a Input<'a>,
    pub nodes: Nodes,
    calls: Vec<Call>,
    /// A name for each call, or none.
    pub names: Vec<String>,
    /// Where each call stands in the text.
    places: Vec<&'a str>,
    /// The first unit that a bandwidth states. All others are converted to it.
    unit: Option<u64>,
    lacks_unit: bool,
}

impl<'a> Traffic<'a> {
    pub fn new(input: &'a Input<'a>, topology: Topology) -> Self {
        let nodes = Nodes::new(topology, input.options.nodes);
        Self { input, nodes, calls: Vec::new(), names: Vec::new(), places: Vec::new(), unit: None, lacks_unit: false }
    }

    /// Adds the call that stands at `place` in the text, and whose bandwidth is in `unit`.
    pub fn push(&mut self, mut call: Call, unit: Option<u64>, place: &'a str) -> Result<()> {
        self.input.locate(place, limits::at_most(self.calls.len() + 1, limits::CALLS, "calls"))?;
        (self.unit, self.lacks_unit) = (self.unit.or(unit), self.lacks_unit || unit.is_none());
        if unit != self.unit {
            call.bandwidth = Quantity { amount: call.bandwidth, unit }.amount_in(self.unit);
        }
        self.calls.push(call);
        self.places.push(place);
        Ok(())
    }

    pub fn finish(self) -> Result<Content> {
        self.into_calls().map(|calls| Content::Instance(Instance::Calls(calls)))
    }

    fn into_calls(self) -> Result<Calls> {
        if self.unit.is_some() && self.lacks_unit {
            self.input.warn("not all bandwidths state a unit; those without were read in the first one");
        }
        let names = self.nodes.names();
        let links = Links { input: self.input, topology: &self.nodes.topology, calls: &self.calls, unit: self.unit };
        let network = links.network(&names)?;
        let moved = (0..names.len()).map(|node| network.nodes().position(&names.name(node))).collect_vec();
        let linked = |node: usize| {
            moved[node].ok_or_else(|| Error::input(format!("node {:?} has no link", shorten(&names.name(node)))))
        };
        let mut calls = Calls::new(network);
        for (i, (mut call, place)) in self.calls.into_iter().zip(self.places).enumerate() {
            let add = || {
                let path = call.path.take().map(|path| path.into_iter().map(linked).collect()).transpose()?;
                (call.from, call.to) = (linked(call.from)?, linked(call.to)?);
                calls.push_named(call.with_path(path), self.names.get(i).map(String::as_str))
            };
            self.input.locate(place, { add }())?;
        }
        Ok(calls)
    }
}

/// The calls of a JSON instance, on its links as `--links` says that they are used.
pub fn relink(input: &Input, calls: &Calls) -> Result<Content> {
    let mut traffic = Traffic::new(input, Topology::of(&Instance::Calls(Calls::new(calls.network().clone())))?);
    calls.calls().iter().try_for_each(|call| traffic.push(call.clone(), None, input.text))?;
    traffic.names = (0..calls.len()).map(|i| calls.name(i)).collect();
    let mut relinked = traffic.into_calls()?;
    relinked.set_delay(calls.delay().clone())?;
    Ok(Content::Instance(Instance::Calls(relinked)))
}
