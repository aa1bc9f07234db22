//! What a format says about a file: how well the text fits it, and what the file holds.

use crate::Instance;
use crate::reading::Reading;
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::{Error, Result};
use itertools::Itertools;

/// What a file holds.
#[derive(Clone)]
pub enum Content {
    Instance(Instance),
    /// Nodes and edges, which serve as a conflict graph or as a network.
    Topology(Topology),
    /// Each instance under its label, for an input that takes all.
    Several(Vec<(String, Result<Reading>)>),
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
    /// The content of a file with `count` instances, of which `read` reads the one at a position.
    pub fn among(
        input: &Input,
        count: usize,
        names: &[&str],
        read: impl Fn(&Input, usize) -> Result<Self>,
    ) -> Result<Self> {
        if !input.takes_all || input.options.pick.is_some() || count < 2 {
            return read(input, input.pick(count, names)?);
        }
        let are_named = names.len() == count && names.iter().all_unique() && !names.contains(&"");
        let label = |position: usize| if are_named { names[position].into() } else { (position + 1).to_string() };
        let reading = |position| {
            let own = input.clone();
            let content = read(&own, position)?;
            own.require_used_options()?;
            content.into_reading(&own)
        };
        Ok(Self::Several((0..count).map(|position| (label(position), reading(position))).collect()))
    }

    pub fn into_reading(self, input: &Input) -> Result<Reading> {
        Ok(Reading::new(self.into_instance(input)?, input))
    }

    /// Every instance, or the fault of the first that cannot be read.
    pub fn into_instances(self, input: &Input) -> Result<Vec<Instance>> {
        match self {
            Self::Several(all) => all.into_iter().map(|own| Ok(own.1?.instance)).collect(),
            only => Ok(vec![only.into_instance(input)?]),
        }
    }

    pub fn into_instance(self, input: &Input) -> Result<Instance> {
        match self {
            Self::Instance(instance) => Ok(instance),
            Self::Topology(topology) => topology.into_graph(input).map(Instance::Graph),
            Self::Several(_) => Err(Error::internal("several instances were read in place of one")),
        }
    }
}
