//! The heaviest independent set: `independent-set`, `vertex-cover`, and the cliques of a graph that is nearly complete.
//!
//! Reductions settle trees, chordal and bipartite graphs, and most of a network. What they leave falls into connected
//! parts. Each is solved by bucket elimination or by the checker's search, whichever is cheaper. While a part is open, a local
//! search and branch and cut run too, and dense groups give a bound.

mod flow;
mod groups;
mod kernel;
mod local;
pub mod relaxation;
mod width;

use super::graph::orders;
use crate::engine::{Go, Halt, Tactic, weight};
use crate::heuristic::independent_sets::min_degree;
use checker::instance::Graph;
use checker::number::{self, whole};
use checker::problem::Problem;
use checker::verify::independent_sets::{Residual, elimination};
use checker::verify::proof::{Cliques, Exact, Independent, Part, Step};
use checker::verify::{Deadline, Rejection};
use itertools::Itertools;
use kernel::{Kernel, offer};

/// The work for a part in the first round. Each later round has so many times as much.
const FIRST_WORK: u64 = 2_000_000;
const WORK_GROWTH: u64 = 4;
/// Where an elimination is sure to end, the search gets one part in so many of that.
const SEARCH_PARTS: u64 = 8;
/// A part that has no order of elimination after a round with this much work is taken to have none.
const ORDERING_WORK: u64 = 30_000_000;

/// The reductions that take near-linear time, and a greedy set and a cover by cliques for what they leave.
pub fn cheap(tactic: &Tactic, graph: &Graph) -> Go {
    let Ok(mut kernel) = Kernel::new(graph) else { return offer(tactic, min_degree(graph)) };
    kernel.reduce(tactic)?;
    offer(tactic, kernel.lift(kernel.greedy(&kernel.members())))?;
    groups::cover(&mut kernel, tactic)?;
    tactic.prove(Step::Independent(Independent { reductions: kernel.reductions, parts: Vec::new() }))
}

/// Has the checker look for a heavier set than the best, until there is none. It takes weights of any length.
pub fn search_whole(tactic: &Tactic) -> Go {
    loop {
        let best = tactic.incumbent().ok_or(Halt::Stopped)?;
        let bound =
            if tactic.problem() == Problem::VertexCover { number::sum(tactic.graph()?.weights()) - best } else { best };
        let Some(heavier) = tactic.attempt(Step::Cliques(Cliques { bound: Exact(bound) }))? else { return Ok(()) };
        offer(tactic, heavier)?;
    }
}

/// `graph` is the instance, or under `qstab` its complement.
pub fn solve(tactic: &Tactic, graph: &Graph) -> Go {
    let Ok(mut kernel) = Kernel::new(graph) else {
        return if tactic.problem() == Problem::Qstab { Ok(()) } else { search_whole(tactic) };
    };
    kernel.reduce(tactic)?;
    while flow::reduce(&mut kernel, tactic)? {
        kernel.reduce(tactic)?;
    }
    let parts = orders::sides(graph, |v| kernel.residual.weights[v] > 0).into_iter().map(|part| part.0.concat());
    let mut open = parts.map(|members| Open { best: kernel.greedy(&members), members, order: None }).collect_vec();
    let (mut settled, mut chosen, mut work) = (Vec::new(), Vec::new(), FIRST_WORK);
    loop {
        let (before, mut still_open) = (settled.len(), Vec::new());
        for mut part in open {
            match part.settle(&kernel.residual, work, tactic)? {
                Some(proof) => {
                    settled.push(proof);
                    chosen.extend(part.best);
                }
                None => still_open.push(part),
            }
        }
        open = still_open;
        if work == FIRST_WORK || settled.len() > before {
            offer(
                tactic,
                kernel.lift(chosen.iter().chain(open.iter().flat_map(|part| &part.best)).copied().collect()),
            )?;
            let members = open.iter().flat_map(|part| &part.members).copied().sorted_unstable().collect_vec();
            if work == FIRST_WORK && !open.is_empty() {
                local::start(tactic, &kernel, members.clone(), chosen.clone());
                if tactic.problem() != Problem::Qstab && graph.len() <= relaxation::VERTICES {
                    let graph = graph.clone();
                    tactic.spawn(weight::HALF, move |tactic| relaxation::search(tactic, &graph, weight::HALF));
                }
            }
            tactic.prove(Step::Independent(groups::bound(&kernel, &members, &settled, tactic)?))?;
        }
        if open.is_empty() {
            return Ok(());
        }
        open.iter_mut().for_each(|part| part.adopt(&kernel.residual, &kernel::best_set(tactic)));
        work = work.saturating_mul(WORK_GROWTH);
        // The cliques have the same search of their own, so only an elimination can add to it.
        if tactic.problem() == Problem::Qstab && work > ORDERING_WORK && open.iter().any(|part| part.order.is_none()) {
            return Ok(());
        }
    }
}

/// A connected part of the kernel whose heaviest set is not known yet.
struct Open {
    members: Vec<usize>,
    best: Vec<usize>,
    /// The best order of elimination so far, and its work.
    order: Option<(Vec<usize>, u64)>,
}

impl Open {
    /// Takes what the incumbent has here, if that is better. `is_taken` has an entry for each vertex.
    fn adopt(&mut self, residual: &Residual, is_taken: &[bool]) {
        let found = self.members.iter().copied().filter(|&v| is_taken.get(v) == Some(&true)).collect_vec();
        if residual.weight(&found) > residual.weight(&self.best) {
            self.best = found;
        }
    }

    /// Tries each method with about so much work. After a proof, `best` is the heaviest set.
    fn settle(&mut self, residual: &Residual, work: u64, tactic: &Tactic) -> Go<Option<Part>> {
        let found = width::order(residual.graph, &self.members, work, tactic)?;
        self.order = self.order.take().into_iter().chain(found).min_by_key(|order| order.1);
        if let Some((members, _)) = self.order.take_if(|order| order.1 <= work) {
            match tactic.with_deadline(|deadline| elimination::heaviest(residual, &members, deadline)) {
                Err(Rejection::TooLarge(_)) => {}
                best => {
                    self.best = best?;
                    return Ok(Some(Part {
                        members,
                        limit: Exact(whole(residual.weight(&self.best))),
                        eliminate: true,
                    }));
                }
            }
        }
        let end = tactic.work().saturating_add(if self.order.is_some() { work / SEARCH_PARTS } else { work });
        let go_on = |work| tactic.tick(work as usize).is_ok() && tactic.work() < end;
        loop {
            let limit = residual.weight(&self.best);
            match residual.heavier_than(&self.members, limit, &Deadline::new(&go_on)) {
                Ok(Some(heavier)) => self.best = heavier,
                Ok(None) => {
                    return Ok(Some(Part {
                        members: self.members.clone(),
                        limit: Exact(whole(limit)),
                        eliminate: false,
                    }));
                }
                Err(Rejection::TooLarge(_)) if self.order.is_none() && work > FIRST_WORK => return Err(Halt::Stopped),
                Err(_) => return tactic.tick(0).map(|()| None),
            }
        }
    }
}
