//! What a format says about a file: how well the text fits it, and what the file holds.

use crate::Instance;
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::Result;

/// What a file holds.
#[derive(Clone)]
pub enum Content {
    Instance(Instance),
    /// Nodes and edges, which serve as a conflict graph or as a network.
    Topology(Topology),
}

/// The evidence that a file is in a format, from the weakest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// The lines have the format's shape.
    Shaped,
    /// The file agrees with itself as the format demands: its counts are right, or its lists are symmetric.
    Checked,
    /// The file has the format's own keywords.
    Marked,
}

impl Fit {
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::No }
    }
}

impl Content {
    pub fn into_instance(self, input: &Input) -> Result<Instance> {
        match self {
            Self::Instance(instance) => Ok(instance),
            Self::Topology(topology) => topology.into_graph(input).map(Instance::Graph),
        }
    }
}
