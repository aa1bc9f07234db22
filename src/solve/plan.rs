//! The two phases of a solve: the cheap bounds, which every solve waits for, and the search, which a limit may end.

use super::graph::{Conflicts, clique, cover, orders};
use super::packing::demands::SEARCHED_ITEMS;
use super::{Backend, calls, cliques, colouring, compact, fair, independent_sets, linear, machines, packing, periodic};
use crate::engine::{Go, Tactic, weight};
use checker::error::Result;
use checker::instance::{Graph, InstanceRef, Packing};
use checker::problem::Problem;
use formats::limits;
use std::sync::Arc;

/// What the cheap bounds have worked out and the search uses again.
pub enum Plan {
    Graph {
        clique: Vec<usize>,
    },
    /// An independent set or a vertex cover.
    Vertices,
    Shares {
        has_first_tree: bool,
    },
    Calls {
        busiest: Option<Vec<usize>>,
    },
    /// A packing that is solved on its sizes and demands.
    Demands,
    Jobs,
    Linear,
}

impl Plan {
    /// Puts the cheap bounds on the board.
    pub fn begin(tactic: &Tactic) -> Go<Self> {
        Ok(match tactic.instance().view() {
            InstanceRef::Graph(graph) if tactic.problem().chooses_vertices() => {
                independent_sets::cheap(tactic, graph).map(|()| Self::Vertices)?
            }
            InstanceRef::Graph(graph) => Self::Graph { clique: begin_on_graph(tactic, graph)? },
            InstanceRef::Shares(shares) => Self::Shares { has_first_tree: periodic::cheap(tactic, shares)? },
            InstanceRef::Calls(calls) => Self::Calls { busiest: calls::cheap(tactic, calls)? },
            InstanceRef::Packing(packing) => packing::demands::cheap(tactic, packing).map(|()| Self::Demands)?,
            InstanceRef::Jobs(jobs) => machines::cheap(tactic, jobs).map(|()| Self::Jobs)?,
            InstanceRef::Linear(program) => linear::cheap(tactic, program).map(|()| Self::Linear)?,
        })
    }

    /// Tries the exact methods that need neither a thread nor a native solver. The instance is tiny.
    pub fn settle_tiny(&self, tactic: &Tactic) -> Go {
        match self {
            Self::Graph { clique } if tactic.problem() == Problem::Qstab => {
                cliques::heaviest(tactic, tactic.graph()?, clique)
            }
            Self::Graph { clique } => colouring::tiny::settle(tactic, tactic.graph()?, clique),
            Self::Vertices => independent_sets::search_whole(tactic),
            Self::Shares { .. } => periodic::settle_tiny(tactic, tactic.shares()?),
            Self::Calls { .. } => packing::tiny::settle(tactic, tactic.calls()?),
            Self::Jobs => machines::solve(tactic, tactic.jobs()?),
            Self::Demands | Self::Linear => Ok(()),
        }
    }

    /// Starts the tactics, unless the solve is to end with the cheap bounds.
    pub fn search(self, tactic: &Tactic, backend: Backend) -> Go {
        tactic.ready()?;
        match backend {
            _ if matches!(self, Self::Demands) && tactic.instance().size() > SEARCHED_ITEMS => {}
            Backend::Z3 => return compact::z3(tactic),
            Backend::Ilp => compact::ilp(tactic)?,
            Backend::Auto => {}
        }
        match self {
            Self::Graph { clique } => search_graph(tactic, tactic.graph()?, clique),
            Self::Vertices => independent_sets::solve(tactic, tactic.graph()?),
            Self::Shares { has_first_tree } => periodic::search(tactic, tactic.shares()?, has_first_tree),
            Self::Calls { busiest } => search_calls(tactic, busiest),
            Self::Jobs => machines::solve(tactic, tactic.jobs()?),
            Self::Linear => linear::solve(tactic, tactic.linear()?),
            Self::Demands => search_demands(tactic, &*tactic.instance().view().as_packing()?),
        }
    }
}

/// Refuses a graph that is too large for the first bounds, which need all pairs of arcs and of tasks with periods.
pub fn require_size(problem: Problem, instance: InstanceRef) -> Result<()> {
    let InstanceRef::Graph(graph) = instance else { return Ok(()) };
    let has_arcs = graph.intervals().is_some() && graph.line().is_none();
    if has_arcs || matches!(problem, Problem::MaxMin | Problem::PFair | Problem::Rigid) {
        let what = if has_arcs { "arcs to solve exactly".into() } else { format!("vertices for {problem}") };
        limits::at_most(graph.len(), limits::SEARCHED_VERTICES, &what)?;
    }
    Ok(())
}

/// A clique needs the sum of its weights, and a schedule mixes independent sets. So these problems start from a greedy
/// clique, which is returned, and most from a greedy schedule.
fn begin_on_graph(tactic: &Tactic, graph: &Graph) -> Go<Vec<usize>> {
    let order = orders::smallest_last(graph);
    let clique = clique::greedy(&order, graph);
    clique::report(tactic, &clique)?;
    match tactic.problem() {
        Problem::Qstab => cliques::ceiling::prove(tactic, cover::greedy(&order, graph, tactic)?),
        Problem::PFair => Ok(()),
        Problem::Rigid => fair::rigid::cheap(tactic, graph, clique.clone()),
        _ => cover::offer(tactic, graph, cover::greedy(&order, graph, tactic)?),
    }?;
    Ok(clique)
}

fn search_graph(tactic: &Tactic, graph: &Graph, clique: Vec<usize>) -> Go {
    let matrix = || Conflicts::of(graph, tactic);
    match tactic.problem() {
        Problem::Qstab => cliques::solve(tactic, graph, &clique),
        Problem::MaxMin => fair::max_min::solve(tactic, &matrix()?, graph),
        Problem::PFair => fair::p_fair::solve(tactic, &Arc::new(matrix()?), graph),
        Problem::Rigid => fair::rigid::solve(tactic, &matrix()?, graph, &clique),
        _ => colouring::fractional::solve(tactic, graph, clique),
    }
}

fn search_calls(tactic: &Tactic, busiest: Option<Vec<usize>>) -> Go {
    let bins = calls::search(tactic, tactic.calls()?, busiest)?;
    bins.map_or(Ok(()), |(link, members)| packing::start(tactic, &members, link))
}

/// The searches that take the items one by one join in late, and only if the items are few enough.
fn search_demands(tactic: &Tactic, packing: &Packing) -> Go {
    packing::demands::search(tactic, packing, || {
        if packing.item_count() <= SEARCHED_ITEMS {
            tactic.spawn(weight::FULL, |tactic| search_calls(tactic, None));
        }
    })
}
