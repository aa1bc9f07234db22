//! What is tried on a colouring before any bit matrix is built: more greedy orders, and the heaviest clique.
//!
//! That settles bipartite and chordal graphs, and most networks. If the vertices of high degree are then still too many for
//! a matrix, a tabu search on their lists of neighbours looks for colourings.

use super::tabu::{Colouring, colours_to_try};
use crate::engine::{Go, Tactic, weight};
use crate::solve::graph::{Conflicts, clique, cover, lists_among, orders, reduce};
use checker::instance::Graph;
use checker::number::{Ordered, whole};
use checker::problem::Problem;
use checker::solution::WeightedSet;
use formats::limits;

/// With more vertices of high degree than this, the search for a clique takes them one by one, and not as a matrix.
const MATRIX_VERTICES: usize = 2_000;
/// The work of that search for each edge, and at most.
const CLIQUE_WORK_PER_EDGE: u64 = 500;
const CLIQUE_WORK: u64 = 500_000_000;
/// The work of a tabu search between two looks at the board.
const TABU_WORK: u64 = 50_000_000;

/// Returns the heaviest clique that it has found.
pub fn settle(tactic: &Tactic, graph: &Graph, mut best: Vec<usize>) -> Go<Vec<usize>> {
    let mut consider = |found: Vec<usize>| {
        if Ordered(clique::weight(&found, graph)) > Ordered(clique::weight(&best, graph)) {
            best = found;
            return clique::report(tactic, &best);
        }
        Ok(())
    };
    let fit = |order: &[usize]| cover::offer(tactic, graph, cover::greedy(order, graph, tactic)?);
    if let Some(adjacency) = graph.adjacency() {
        if let Some(order) = orders::by_side(graph) {
            fit(&order)?;
            consider(clique::heaviest_edge(graph))?;
        }
        let starts: Vec<usize> = adjacency.peeling().iter().rev().copied().collect();
        let order = match orders::has_equal_weights(graph) {
            true => orders::by_saturation(graph, &starts),
            false => orders::by_cardinality(graph, &starts),
        };
        fit(&order)?;
        consider(clique::greedy(&order, graph))?;
    }
    // A heavier clique has no vertex that the reduction removes.
    let members = reduce::peel(graph, &clique::weight(&best, graph), tactic)?.0;
    let best = if members.len() > MATRIX_VERTICES && graph.adjacency().is_some() {
        let budget = (CLIQUE_WORK_PER_EDGE * graph.edges().count() as u64).min(CLIQUE_WORK);
        clique::search_sparse(best, budget, tactic)?
    } else {
        clique::search(&Conflicts::among(graph, members, tactic)?, &best, clique::QUICK_WORK, tactic)?
    };
    clique::report(tactic, &best)?;
    let (members, mut waiting) = reduce::peel(graph, &tactic.bound(), tactic)?;
    if members.len() > limits::SEARCHED_VERTICES {
        waiting.reverse();
        tactic.spawn(weight::FULL, move |tactic| colour(tactic, tactic.graph()?, &members, &waiting));
    }
    Ok(best)
}

/// Looks for one colour fewer than the incumbent has, again and again. The `waiting` vertices then fit in their order.
fn colour(tactic: &Tactic, graph: &Graph, members: &[usize], waiting: &[usize]) -> Go {
    let weight = &graph.weights()[members[0]];
    if !orders::has_equal_weights(graph) || (tactic.problem() == Problem::Chromatic && *weight != whole(1)) {
        return Ok(());
    }
    tactic.finds_only();
    let neighbours = lists_among(graph, members);
    while let Some((_, most)) = colours_to_try(tactic, members.len(), weight) {
        let mut search = Colouring::new(&neighbours, most, true, 0);
        while !search.run(TABU_WORK, tactic)? {}
        let set = |vertices| WeightedSet { vertices, weight: weight.clone() };
        let classes = search.classes(members).into_iter().map(set).collect();
        cover::offer(tactic, graph, cover::complete(&[classes], waiting, graph, tactic)?)?;
    }
    Ok(())
}
