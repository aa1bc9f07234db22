//! Greedy independent sets and vertex covers. Ties go to the earliest vertex.

use checker::instance::Graph;
use checker::number::{self, Ordered, Rational};
use itertools::Itertools;
use num_traits::Zero;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Takes the vertex with most weight for itself and its remaining neighbours, removes them all, and goes on (Sakai,
/// Togasaki and Yamazaki). Without weights, that is a vertex of least degree.
pub fn min_degree(graph: &Graph) -> Vec<usize> {
    let mut degrees = (0..graph.len()).map(|v| Some(graph.neighbours(v).count())).collect_vec();
    let entry = |v: usize, degree: usize| {
        let weight = &graph.weights()[v];
        (Ordered(Rational::new_raw(weight.numer().clone(), weight.denom() * (degree + 1))), Reverse(v))
    };
    let mut queue: BinaryHeap<_> = degrees.iter().flatten().enumerate().map(|(v, &degree)| entry(v, degree)).collect();
    let mut set = Vec::new();
    while let Some((_, Reverse(v))) = queue.pop() {
        if degrees[v].take().is_some() {
            set.push(v);
            let removed = graph.neighbours(v).filter(|&u| degrees[u].take().is_some()).collect_vec();
            for u in removed.into_iter().flat_map(|u| graph.neighbours(u)) {
                if let Some(degree) = &mut degrees[u] {
                    *degree -= 1;
                    queue.push(entry(u, *degree));
                }
            }
        }
    }
    set.sort_unstable();
    set
}

/// Each edge in turn takes as much as it can off both its ends, and the vertices that are used up form the cover
/// (Bar-Yehuda and Even). Without weights, these are the ends of a maximal matching.
pub fn local_ratio(graph: &Graph) -> Vec<usize> {
    let (mut left, mut has_edge) = (number::to_integers(graph.weights()).0, vec![false; graph.len()]);
    for (u, v) in graph.edges() {
        let amount = (&left[u]).min(&left[v]).clone();
        for end in [u, v] {
            left[end] -= &amount;
            has_edge[end] = true;
        }
    }
    (0..graph.len()).filter(|&v| has_edge[v] && left[v].is_zero()).collect()
}
