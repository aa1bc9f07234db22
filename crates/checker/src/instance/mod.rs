//! The kinds of instance. Each is validated once, when it is built.

mod adjacency;
mod calls;
mod graph;
mod jobs;
pub mod linear;
mod load;
mod names;
mod network;
mod packing;
mod shares;

pub use adjacency::Adjacency;
pub use calls::{Call, Calls, Route};
pub use graph::{Graph, Intervals};
pub use jobs::Jobs;
pub use linear::{Constraint, Linear, Variable};
pub use load::{Load, Loads};
pub use names::Names;
pub use network::{Link, Network};
pub use packing::Packing;
pub use shares::Shares;

use crate::error::{Error, Result};
use std::borrow::Cow;

/// The input of a problem, borrowed.
#[derive(Clone, Copy, Debug)]
pub enum InstanceRef<'a> {
    Graph(&'a Graph),
    Shares(&'a Shares),
    Calls(&'a Calls),
    Packing(&'a Packing),
    Jobs(&'a Jobs),
    Linear(&'a Linear),
}

/// Which variant an [`InstanceRef`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Graph,
    Shares,
    Calls,
    Packing,
    Jobs,
    Linear,
}

impl Kind {
    /// The `kind` field of an instance file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Shares => "shares",
            Self::Calls => "calls",
            Self::Packing => "packing",
            Self::Jobs => "jobs",
            Self::Linear => "linear",
        }
    }

    /// Whether an instance of one kind may stand for the other. A packing is calls of duration 1 on one link.
    pub fn is_like(self, other: Self) -> bool {
        self == other || matches!((self, other), (Self::Calls, Self::Packing) | (Self::Packing, Self::Calls))
    }
}

impl<'a> InstanceRef<'a> {
    pub fn kind(self) -> Kind {
        match self {
            Self::Graph(_) => Kind::Graph,
            Self::Shares(_) => Kind::Shares,
            Self::Calls(_) => Kind::Calls,
            Self::Packing(_) => Kind::Packing,
            Self::Jobs(_) => Kind::Jobs,
            Self::Linear(_) => Kind::Linear,
        }
    }

    /// The number of vertices, clients, calls, items, jobs or variables.
    pub fn size(self) -> usize {
        match self {
            Self::Graph(graph) => graph.len(),
            Self::Shares(shares) => shares.len(),
            Self::Calls(calls) => calls.len(),
            Self::Packing(packing) => packing.item_count(),
            Self::Jobs(jobs) => jobs.durations().len(),
            Self::Linear(program) => program.len(),
        }
    }

    /// The calls, or the items of a packing as calls.
    pub fn as_calls(self) -> Result<&'a Calls> {
        match self {
            Self::Calls(calls) => Ok(calls),
            Self::Packing(packing) => packing.as_calls(),
            _ => Err(self.mismatch(Kind::Calls, "this")),
        }
    }

    /// The packing, or calls on one link as one.
    pub fn as_packing(self) -> Result<Cow<'a, Packing>> {
        match self {
            Self::Packing(packing) => Ok(Cow::Borrowed(packing)),
            Self::Calls(calls) => calls.to_packing().map(Cow::Owned),
            _ => Err(self.mismatch(Kind::Packing, "this")),
        }
    }

    /// A packing as calls, and any other instance as it is.
    pub fn item_by_item(self) -> Result<Self> {
        if let Self::Packing(packing) = self { packing.as_calls().map(Self::Calls) } else { Ok(self) }
    }

    /// Refuses an instance that cannot stand for the kind that `user` needs.
    pub fn expect(self, kind: Kind, user: &str) -> Result<()> {
        if self.kind().is_like(kind) { Ok(()) } else { Err(self.mismatch(kind, user)) }
    }

    pub fn mismatch(self, kind: Kind, user: &str) -> Error {
        let (wanted, found) = (kind.name(), self.kind().name());
        Error::input(format!("{user} needs an instance of kind {wanted:?}, but this one is of kind {found:?}"))
    }
}
