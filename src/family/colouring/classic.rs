//! Graphs whose chromatic numbers, whole or fractional, are known.

use crate::family::{Parameters, Random};
use checker::error::Result;
use checker::instance::{Graph, Names};
use formats::{Instance, limits};
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::binomial;

/// The last Mycielski graph within [`limits::EDGES`].
const LARGEST_MYCIELSKI: usize = 16;
/// The last board within [`limits::EDGES`].
const LARGEST_BOARD: usize = 311;

fn numbered(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Instance> {
    Graph::from_edges(Names::numbered(count), edges).map(Instance::Graph)
}

pub fn cycle(parameters: &Parameters, _: &mut Random) -> Result<Instance> {
    let count = parameters.count("n", 3..=limits::VERTICES)?;
    numbered(count, (0..count).map(|v| (v, (v + 1) % count)))
}

/// From one edge, each step gives every vertex a twin with the same neighbours, and joins the twins to a new vertex.
pub fn mycielski(parameters: &Parameters, _: &mut Random) -> Result<Instance> {
    let (mut count, mut edges) = (2, vec![(0, 1)]);
    for _ in 2..parameters.count("k", 2..=LARGEST_MYCIELSKI)? {
        for k in 0..edges.len() {
            let (u, v) = edges[k];
            edges.extend([(u, count + v), (v, count + u)]);
        }
        edges.extend((count..2 * count).map(|twin| (twin, 2 * count)));
        count = 2 * count + 1;
    }
    numbered(count, edges)
}

/// The vertices are the subsets in lexicographic order.
pub fn kneser(parameters: &Parameters, _: &mut Random) -> Result<Instance> {
    let items = parameters.count("n", 2..=limits::SEARCHED_VERTICES)?;
    let size = parameters.count("k", 1..=(items / 2).min(limits::VERTICES.ilog2() as usize))?;
    let choose = |from: usize| binomial(BigUint::from(from), size.into());
    limits::at_most(choose(items), limits::VERTICES.into(), "vertices")?;
    limits::at_most(choose(items) * choose(items - size) / 2u8, limits::EDGES.into(), "edges")?;
    let subsets = &(0..items).combinations(size).collect_vec();
    let edges = subsets.iter().enumerate().flat_map(|(u, own)| {
        let later = (own[0]..items).filter(|item| !own.contains(item)).combinations(size);
        later.map(move |other| (u, subsets.partition_point(|subset| *subset < other)))
    });
    numbered(subsets.len(), edges)
}

/// The vertices are the squares, row by row.
pub fn queen(parameters: &Parameters, _: &mut Random) -> Result<Instance> {
    let side = parameters.count("n", 1..=LARGEST_BOARD)?;
    let moves = itertools::iproduct!(0..side, 0..side, 1..side).flat_map(|(row, column, step)| {
        let (down, right, left) = (row + step, column + step, column.wrapping_sub(step));
        let targets = [(row, right), (down, left), (down, column), (down, right)].into_iter();
        targets.filter(move |&(r, c)| r < side && c < side).map(move |(r, c)| (row * side + column, r * side + c))
    });
    numbered(side * side, moves)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_sizes_are_the_last_within_the_limit() {
        let mycielski = |k| (2..k).fold((2, 1), |(count, edges), _| (2 * count + 1, 3 * edges + count)).1;
        let queen = |n: usize| n * (n - 1) * (5 * n - 1) / 3;
        assert!((mycielski(LARGEST_MYCIELSKI)..mycielski(LARGEST_MYCIELSKI + 1)).contains(&limits::EDGES));
        assert!((queen(LARGEST_BOARD)..queen(LARGEST_BOARD + 1)).contains(&limits::EDGES));
    }
}
