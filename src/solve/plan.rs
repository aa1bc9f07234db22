//! The two phases of a solve: the cheap bounds, which every solve waits for, and the search, which a limit may end.

use super::graph::{Conflicts, clique, cover};
use super::{Backend, calls, cliques, colouring, compact, fair, packing, periodic};
use crate::engine::{Go, Tactic};
use checker::instance::{Graph, InstanceRef};
use checker::problem::Problem;
use std::sync::Arc;

/// What the cheap bounds have worked out and the search uses again.
pub enum Plan {
    Graph(Arc<Conflicts>),
    Shares {
        has_first_tree: bool,
    },
    Calls {
        busiest: Option<Vec<usize>>,
    },
    /// A packing whose items are too many to search.
    Demands,
}

impl Plan {
    /// Puts the cheap bounds on the board.
    pub fn begin(tactic: &Tactic) -> Go<Self> {
        Ok(match tactic.instance().view() {
            InstanceRef::Graph(graph) => Self::Graph(Arc::new(begin_on_graph(tactic, graph)?)),
            InstanceRef::Shares(shares) => Self::Shares { has_first_tree: periodic::cheap(tactic, shares)? },
            InstanceRef::Calls(calls) => Self::Calls { busiest: calls::cheap(tactic, calls)? },
            InstanceRef::Packing(packing) => packing::demands::cheap(tactic, packing).map(|()| Self::Demands)?,
        })
    }

    /// Tries the exact methods that need neither a thread nor a native solver. The instance is tiny.
    pub fn settle_tiny(&self, tactic: &Tactic) -> Go {
        match self {
            Self::Graph(conflicts) if tactic.problem() == Problem::Qstab => {
                cliques::heaviest(tactic, conflicts, tactic.graph()?)
            }
            Self::Graph(conflicts) => colouring::tiny::settle(tactic, conflicts, tactic.graph()?),
            Self::Shares { .. } => periodic::settle_tiny(tactic, tactic.shares()?),
            Self::Calls { .. } => packing::tiny::settle(tactic, tactic.calls()?),
            Self::Demands => Ok(()),
        }
    }

    /// Starts the tactics, unless the solve is to end with the cheap bounds.
    pub fn search(self, tactic: &Tactic, backend: Backend) -> Go {
        tactic.ready()?;
        match backend {
            _ if matches!(self, Self::Demands) => {}
            Backend::Z3 => return compact::z3(tactic),
            Backend::Ilp => compact::ilp(tactic)?,
            Backend::Auto => {}
        }
        match self {
            Self::Graph(conflicts) => search_graph(tactic, &conflicts, tactic.graph()?),
            Self::Shares { has_first_tree } => periodic::search(tactic, tactic.shares()?, has_first_tree),
            Self::Calls { busiest } => calls::search(tactic, tactic.calls()?, busiest),
            Self::Demands => Ok(()),
        }
    }
}

/// A clique needs the sum of its weights, and a schedule mixes independent sets. So every problem on a graph starts from
/// a greedy clique, and most from a greedy schedule. Returns the bit matrix that it has built.
fn begin_on_graph(tactic: &Tactic, graph: &Graph) -> Go<Conflicts> {
    let conflicts = Conflicts::of(graph, tactic)?;
    let clique = clique::greedy(&conflicts, graph);
    clique::report(tactic, &clique)?;
    match tactic.problem() {
        Problem::Qstab => cliques::ceiling::prove(tactic, cover::greedy(&conflicts, graph, tactic)?),
        Problem::PFair => Ok(()),
        Problem::Rigid => fair::rigid::cheap(tactic, graph, clique),
        _ => cover::offer(tactic, graph, cover::greedy(&conflicts, graph, tactic)?),
    }?;
    Ok(conflicts)
}

fn search_graph(tactic: &Tactic, conflicts: &Arc<Conflicts>, graph: &Graph) -> Go {
    match tactic.problem() {
        Problem::Qstab => cliques::solve(tactic, conflicts, graph),
        Problem::MaxMin => fair::max_min::solve(tactic, conflicts, graph),
        Problem::PFair => fair::p_fair::solve(tactic, conflicts, graph),
        Problem::Rigid => fair::rigid::solve(tactic, conflicts, graph),
        _ => colouring::fractional::solve(tactic, conflicts, graph),
    }
}
