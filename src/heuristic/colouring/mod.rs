//! Greedy colourings. A vertex takes the lowest colours that no neighbour has, as many as its weight rounded up.

use super::room::require_room;
use checker::error::Result;
use checker::instance::Graph;
use checker::solution::GraphSchedule;
use formats::limits;
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Colours of all vertices together.
const LISTED_COLORS: usize = 10 * limits::VERTICES;

struct Coloring<'a> {
    graph: &'a Graph,
    demands: Vec<usize>,
    colors: Vec<Option<Vec<u64>>>,
    /// The colours of the neighbours of each uncoloured vertex, as bits.
    seen: Vec<BigUint>,
}

impl<'a> Coloring<'a> {
    fn new(graph: &'a Graph) -> Result<Self> {
        if graph.intervals().is_some() {
            limits::at_most(graph.len(), limits::SEARCHED_VERTICES, "intervals to colour greedily")?;
        }
        let demands: Vec<BigInt> = graph.weights().iter().map(|weight| weight.ceil().to_integer()).collect();
        limits::at_most(demands.iter().sum(), BigInt::from(LISTED_COLORS), "colours to list")?;
        let demands = demands.iter().filter_map(ToPrimitive::to_usize).collect();
        Ok(Self { graph, demands, colors: vec![None; graph.len()], seen: vec![BigUint::zero(); graph.len()] })
    }

    /// Colours `v`, and returns its uncoloured neighbours.
    fn color(&mut self, v: usize) -> Result<Vec<usize>> {
        let seen = std::mem::take(&mut self.seen[v]);
        let own: Vec<u64> = (seen.trailing_ones()..).filter(|&color| !seen.bit(color)).take(self.demands[v]).collect();
        let mut bits = BigUint::zero();
        own.iter().rev().for_each(|&color| bits.set_bit(color, true));
        require_room(self.graph.len(), bits.bits(), "the colours")?;
        self.colors[v] = Some(own);
        let open: Vec<usize> = self.graph.neighbours(v).filter(|&u| self.colors[u].is_none()).collect();
        open.iter().for_each(|&u| self.seen[u] |= &bits);
        Ok(open)
    }

    fn finish(self) -> GraphSchedule {
        GraphSchedule { colors: self.colors.into_iter().collect(), ..GraphSchedule::default() }
    }
}

/// Colours the vertices in the order of the instance.
pub fn first_fit(graph: &Graph) -> Result<GraphSchedule> {
    let mut coloring = Coloring::new(graph)?;
    for v in 0..graph.len() {
        coloring.color(v)?;
    }
    Ok(coloring.finish())
}

/// Brélaz's order: the vertex that sees most colours, then the one with most uncoloured neighbours, then the first.
pub fn dsatur(graph: &Graph) -> Result<GraphSchedule> {
    let mut coloring = Coloring::new(graph)?;
    let mut ranks: Vec<_> = (0..graph.len()).map(|v| (0, graph.neighbours(v).count(), Reverse(v))).collect();
    let mut queue: BTreeSet<_> = ranks.iter().copied().collect();
    while let Some((_, _, Reverse(v))) = queue.pop_last() {
        for u in coloring.color(v)? {
            queue.remove(&ranks[u]);
            ranks[u] = (coloring.seen[u].count_ones(), ranks[u].1 - 1, Reverse(u));
            queue.insert(ranks[u]);
        }
    }
    Ok(coloring.finish())
}
