//! The neighbours of all vertices in one array, and the order in which to peel them.

use crate::error::{Error, Result};
use crate::limits;
use std::sync::OnceLock;

/// Sorted lists of neighbours, one after another.
#[derive(Debug)]
pub struct Adjacency {
    starts: Vec<u32>,
    ends: Vec<u32>,
    peeling: OnceLock<Vec<usize>>,
}

impl Adjacency {
    /// Repeated edges count once. There are at most [`limits::VERTICES`].
    pub fn new(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self> {
        let (mut listed, mut starts) = (Vec::new(), vec![0u32; count + 1]);
        for (u, v) in edges {
            limits::at_most(listed.len() + 1, limits::EDGES, "edges")?;
            if u == v || u.max(v) >= count {
                return Err(Error::input(format!("positions {u} and {v} are not two distinct vertices of {count}")));
            }
            listed.push((u as u32, v as u32));
            starts[u] += 1;
            starts[v] += 1;
        }
        (0..count).for_each(|v| starts[v + 1] += starts[v]);
        // Each list is filled from its end, so edges that come in order leave it sorted.
        let mut ends = vec![0; 2 * listed.len()];
        for (u, v) in listed.into_iter().rev().flat_map(|(u, v)| [(u, v), (v, u)]) {
            starts[u as usize] -= 1;
            ends[starts[u as usize] as usize] = v;
        }
        let mut kept = 0;
        for v in 0..count {
            let list = std::mem::replace(&mut starts[v], kept as u32) as usize..starts[v + 1] as usize;
            ends[list.clone()].sort_unstable();
            for k in list {
                if kept == starts[v] as usize || ends[kept - 1] != ends[k] {
                    (ends[kept], kept) = (ends[k], kept + 1);
                }
            }
        }
        starts[count] = kept as u32;
        ends.truncate(kept);
        Ok(Self { starts, ends, peeling: OnceLock::new() })
    }

    /// The neighbours of `v`, in increasing order.
    #[inline]
    pub fn of(&self, v: usize) -> &[u32] {
        &self.ends[self.starts[v] as usize..self.starts[v + 1] as usize]
    }

    /// A degeneracy order: the vertices as they go when those of least degree are removed first (Batagelj and Zaveršnik).
    pub fn peeling(&self) -> &[usize] {
        self.peeling.get_or_init(|| {
            let count = self.starts.len() - 1;
            // For each vertex, its degree among those that are left and its place in the order.
            let mut states: Vec<(u32, u32)> = (0..count).map(|v| (self.of(v).len() as u32, 0)).collect();
            // Where the vertices of each degree begin.
            let mut firsts = vec![0u32; count + 1];
            states.iter().for_each(|state| firsts[state.0 as usize] += 1);
            (0..count).for_each(|degree| firsts[degree + 1] += firsts[degree]);
            let mut order = vec![0u32; count];
            for (v, (degree, place)) in states.iter_mut().enumerate().rev() {
                firsts[*degree as usize] -= 1;
                *place = firsts[*degree as usize];
                order[*place as usize] = v as u32;
            }
            for done in 0..count {
                for &u in self.of(order[done] as usize) {
                    let (degree, place) = states[u as usize];
                    if place as usize > done {
                        let first = firsts[degree as usize].max(done as u32 + 1);
                        order.swap(first as usize, place as usize);
                        states[order[place as usize] as usize].1 = place;
                        (states[u as usize], firsts[degree as usize]) = ((degree - 1, first), first + 1);
                    }
                }
            }
            order.into_iter().map(|v| v as usize).collect()
        })
    }
}
