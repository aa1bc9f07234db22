//! Joins a list of calls to the nodes and edges of a graph file.

use super::links::Links;
use super::nodes::Nodes;
use crate::content::Content;
use crate::text::input::Input;
use crate::text::units::Quantity;
use crate::topology::Topology;
use crate::{Instance, limits};
use checker::error::{Error, Result, shorten};
use checker::instance::{Call, Calls, Names};
use checker::number::Rational;
use itertools::Itertools;

/// Calls that are being collected, between positions of the topology.
pub struct Traffic<'a> {
    pub input: &'a Input<'a>,
    pub nodes: Nodes,
    calls: Vec<Call>,
    /// A name for each call, or none.
    pub names: Names,
    pub delay: Rational,
    /// Where each call stands in the text.
    places: Vec<&'a str>,
    /// The first unit that a bandwidth states. All others are converted to it.
    unit: Option<u64>,
}

impl<'a> Traffic<'a> {
    pub fn new(input: &'a Input<'a>, topology: Topology) -> Self {
        let nodes = Nodes::new(topology, input.options.nodes);
        let (calls, names, delay, places, unit) = Default::default();
        Self { input, nodes, calls, names, delay, places, unit }
    }

    /// The same on the links of `--network`.
    pub fn on(input: &'a Input<'a>, network: Option<&Topology>) -> Result<Self> {
        ["--network", "--network-format"].into_iter().for_each(|option| input.uses(option));
        let network = network.ok_or_else(|| Error::input("a list of calls needs its links: give --network FILE"))?;
        Ok(Self::new(input, network.clone()))
    }

    /// Adds the call that stands at `place` in the text, and whose bandwidth is in `unit`.
    pub fn push(&mut self, mut call: Call, unit: Option<u64>, place: &'a str) -> Result<()> {
        self.input.locate(place, limits::at_most(self.calls.len() + 1, limits::CALLS, "calls"))?;
        if !self.calls.is_empty() && self.unit.is_some() != unit.is_some() {
            return Err(self.input.error(place, "some bandwidths state a unit and others none: state it in the title"));
        }
        self.unit = self.unit.or(unit);
        if unit != self.unit {
            call.bandwidth = Quantity { amount: call.bandwidth, unit }.amount_in(self.unit);
        }
        self.calls.push(call);
        self.places.push(place);
        Ok(())
    }

    pub fn finish(self) -> Result<Content> {
        let names = self.nodes.names();
        let links = Links { input: self.input, topology: &self.nodes.topology, calls: &self.calls, unit: self.unit };
        let network = links.network(&names)?;
        let moved = (0..names.len()).map(|node| network.nodes().position(&names.name(node))).collect_vec();
        let linked = |node: usize| {
            moved[node].ok_or_else(|| Error::input(format!("node {:?} has no link", shorten(&names.name(node)))))
        };
        let mut calls = Calls::new(network);
        calls.set_delay(self.delay)?;
        for (i, (mut call, place)) in self.calls.into_iter().zip(self.places).enumerate() {
            let add = || {
                let path = call.path.take().map(|path| path.into_iter().map(linked).collect()).transpose()?;
                (call.from, call.to) = (linked(call.from)?, linked(call.to)?);
                calls.push_named(
                    call.with_path(path),
                    (!self.names.is_numbered()).then(|| self.names.name(i)).as_deref(),
                )
            };
            self.input.locate(place, { add }())?;
        }
        Ok(Content::Instance(Instance::Calls(calls)))
    }
}
