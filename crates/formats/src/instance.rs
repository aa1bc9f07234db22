//! An instance of any kind.

use checker::instance::{Calls, Graph, InstanceRef, Names, Packing, Shares};

/// The input of a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Instance {
    /// Tasks that conflict.
    Graph(Graph),
    /// Clients that share one channel.
    Shares(Shares),
    /// Calls in a network.
    Calls(Calls),
    /// Items for bins.
    Packing(Packing),
}

impl Instance {
    /// The instance as the checker takes it.
    pub fn view(&self) -> InstanceRef<'_> {
        match self {
            Self::Graph(graph) => InstanceRef::Graph(graph),
            Self::Shares(shares) => InstanceRef::Shares(shares),
            Self::Calls(calls) => InstanceRef::Calls(calls),
            Self::Packing(packing) => InstanceRef::Packing(packing),
        }
    }

    /// The names of the vertices, the clients, the item types or the network's nodes.
    pub(crate) fn names(&self) -> &Names {
        match self {
            Self::Graph(graph) => graph.names(),
            Self::Shares(shares) => shares.names(),
            Self::Calls(calls) => calls.network().nodes(),
            Self::Packing(packing) => packing.names(),
        }
    }

    /// The number of vertices, clients, calls or items.
    pub fn size(&self) -> usize {
        self.view().size()
    }
}
