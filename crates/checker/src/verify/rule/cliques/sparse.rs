//! The search for a heavy clique in a graph of any size.
//!
//! In any order of the vertices, a clique lies among its first vertex and that one's later neighbours. In a degeneracy
//! order these are few, so each vertex leaves a small graph to search, and most leave too little weight to need it.

use crate::instance::Adjacency;
use crate::verify::Deadline;
use crate::verify::independent::{Avoid, heavier_than};
use crate::verify::rejection::Checked;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The last vertices are searched as one graph, once one of them has one in so many of the others as neighbours.
const DENSE_PARTS: usize = 16;
/// The bits of the limit that the sums keep which rule a vertex out. A million of them fit 64.
const ROUGH_BITS: u64 = 40;

/// A clique whose weights sum to more than `limit`, if there is one.
pub fn heavier_clique(
    adjacency: &Adjacency,
    weights: &[BigUint],
    limit: &BigUint,
    deadline: &Deadline,
) -> Checked<Option<Vec<usize>>> {
    if let Some(v) = weights.iter().position(|weight| weight > limit) {
        return Ok(Some(vec![v]));
    }
    let (order, shift) = (adjacency.peeling(), limit.bits().saturating_sub(ROUGH_BITS));
    let rounded = |x: &BigUint| (x >> shift).to_u64().unwrap_or(u64::MAX);
    // Weights are rounded up and the limit down. From here on, a vertex goes by its place in the order.
    let rough = order.iter().map(|&v| rounded(&weights[v]) + u64::from(shift > 0)).collect_vec();
    let (most, mut place) = (rounded(limit), vec![0; order.len()]);
    order.iter().zip(0..).for_each(|(&v, k): (_, u32)| place[v] = k);
    let (mut starts, mut ends) = (vec![0], Vec::new());
    for (k, &v) in order.iter().enumerate() {
        deadline.spend(10 + 3 * adjacency.of(v).len())?;
        ends.extend(adjacency.of(v).iter().map(|&u| place[u as usize]).filter(|&u| u as usize > k));
        starts.push(ends.len());
    }
    let later = |k: usize| ends[starts[k]..starts[k + 1]].iter().map(|&u| u as usize);
    let heft = |members: &mut dyn Iterator<Item = usize>| members.map(|k| rough[k]).sum::<u64>();
    // The weight around each later neighbour of the present vertex, among those. It is 0 for the other vertices.
    let mut around = vec![0; order.len()];
    for first in (0..order.len()).filter(|&k| rough[k] + heft(&mut later(k)) > most) {
        if later(first).len() * DENSE_PARTS >= order.len() - first {
            let rest = order[first..].iter().sorted().map(|&v| (v, weights[v].clone())).collect_vec();
            return heavier_than(
                |v| adjacency.of(v).iter().map(|&u| u as usize),
                Avoid::NonEdges,
                &rest,
                limit,
                deadline,
            );
        }
        let mut edges = Vec::new();
        later(first).for_each(|u| around[u] = 1 + rough[first] + rough[u]);
        for u in later(first) {
            deadline.spend(20 + 2 * later(u).len())?;
            edges.extend(later(u).filter(|&v| around[v] > 0).map(|v| (u, v)));
        }
        for &(u, v) in &edges {
            around[u] += rough[v];
            around[v] += rough[u];
        }
        let members = later(first).filter(|&u| std::mem::take(&mut around[u]) - 1 > most).collect_vec();
        if rough[first] + heft(&mut members.iter().copied()) <= most {
            continue;
        }
        let lists = edges.into_iter().flat_map(|(u, v)| [(u, v), (v, u)]).sorted_unstable().collect_vec();
        let neighbours = |u: usize| {
            let own = &lists[lists.partition_point(|edge| edge.0 < u)..];
            own.iter().take_while(move |edge| edge.0 == u).map(|edge| edge.1)
        };
        let members = members.into_iter().map(|k| (k, weights[order[k]].clone())).collect_vec();
        if let Some(clique) =
            heavier_than(neighbours, Avoid::NonEdges, &members, &(limit - &weights[order[first]]), deadline)?
        {
            return Ok(Some(clique.into_iter().chain([first]).map(|k| order[k]).sorted().collect()));
        }
    }
    Ok(None)
}
