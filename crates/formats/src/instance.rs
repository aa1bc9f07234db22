//! An instance of any kind.

use checker::instance::{Calls, Graph, InstanceRef, Jobs, Linear, Names, Packing, Shares};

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
    /// Jobs for identical machines.
    Jobs(Jobs),
    /// A linear or mixed-integer program.
    Linear(Linear),
}

impl Instance {
    /// The instance as the checker takes it.
    pub fn view(&self) -> InstanceRef<'_> {
        match self {
            Self::Graph(graph) => InstanceRef::Graph(graph),
            Self::Shares(shares) => InstanceRef::Shares(shares),
            Self::Calls(calls) => InstanceRef::Calls(calls),
            Self::Packing(packing) => InstanceRef::Packing(packing),
            Self::Jobs(jobs) => InstanceRef::Jobs(jobs),
            Self::Linear(program) => InstanceRef::Linear(program),
        }
    }

    /// The names of the vertices, the clients, the item types, the jobs, the variables or the network's nodes.
    pub(crate) fn names(&self) -> &Names {
        match self {
            Self::Graph(graph) => graph.names(),
            Self::Shares(shares) => shares.names(),
            Self::Calls(calls) => calls.network().nodes(),
            Self::Packing(packing) => packing.names(),
            Self::Jobs(jobs) => jobs.names(),
            Self::Linear(program) => program.names(),
        }
    }

    /// The number of vertices, clients, calls, items, jobs or variables.
    pub fn size(&self) -> usize {
        self.view().size()
    }
}
