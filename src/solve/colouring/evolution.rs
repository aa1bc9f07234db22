//! Hybrid evolutionary search for a colouring with a given number of colours (HEAD, of Moalic and Gondran).
//!
//! Two complete colourings may have conflicts. Each generation crosses them both ways, by passing on the largest colour
//! classes in turn (Galinier and Hao), and improves each child by tabu search (TabuCol, of Hertz and de Werra). Large
//! classes are what good colourings of a random graph share. An older champion replaces one parent now and then, which
//! keeps the two from growing alike.

use crate::engine::{Go, Tactic};
use itertools::Itertools;

/// Moves of the tabu search for each child, per vertex. More improve it further, and leave time for fewer generations.
const MOVES_PER_VERTEX: usize = 30;
/// Generations after which the champion of the cycle before the last comes back.
const CYCLE: usize = 10;
/// A vertex may not take its old colour for so many tenths of a move per vertex in conflict, and up to so many more.
const TENURE_TENTHS: usize = 6;
const TENURE_NOISE: usize = 10;

/// The edges in conflict, and the colour of each vertex.
type Member = (i32, Vec<usize>);

pub struct Evolution<'a> {
    neighbours: &'a [Vec<u32>],
    count: usize,
    parents: [Vec<usize>; 2],
    /// The best of this cycle and of the one before.
    champions: [Member; 2],
    generation: usize,
    random: fastrand::Rng,
}

impl<'a> Evolution<'a> {
    /// Starts from random colourings with `count` colours, at least one.
    pub fn new(neighbours: &'a [Vec<u32>], count: usize, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut any = || neighbours.iter().map(|_| random.usize(..count)).collect_vec();
        let (parents, champions) = ([any(), any()], [(i32::MAX, any()), (i32::MAX, any())]);
        Self { neighbours, count, parents, champions, generation: 0, random }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// One generation. Returns the classes of a child without a conflict, if there is one.
    pub fn breed(&mut self, tactic: &Tactic) -> Go<Option<Vec<Vec<usize>>>> {
        for (k, child) in [0, 1].map(|first| self.cross(first)).into_iter().enumerate() {
            tactic.tick(4 * self.count * (child.len() + self.count))?;
            let (conflicts, child) = self.improve(child, tactic)?;
            if conflicts == 0 {
                return Ok(Some((0..self.count).map(|own| child.iter().positions(|&c| c == own).collect()).collect()));
            }
            if conflicts < self.champions[0].0 {
                self.champions[0] = (conflicts, child.clone());
            }
            self.parents[k] = child;
        }
        self.generation += 1;
        if self.generation.is_multiple_of(CYCLE) {
            self.champions.swap(0, 1);
            self.parents[0].clone_from(&self.champions[0].1);
            self.champions[0].0 = i32::MAX;
        }
        Ok(None)
    }

    /// The parents take turns to give the child their largest class of the vertices that it still lacks.
    fn cross(&mut self, first: usize) -> Vec<usize> {
        let mut child = self.neighbours.iter().map(|_| self.random.usize(..self.count)).collect_vec();
        let mut lacking = (0..child.len()).collect_vec();
        for colour in 0..self.count {
            let (parent, mut sizes) = (&self.parents[(first + colour) % 2], vec![0; self.count]);
            lacking.iter().for_each(|&v| sizes[parent[v]] += 1);
            let largest = (0..self.count).max_by_key(|&class| (sizes[class], self.random.u32(..)));
            lacking.extract_if(.., |v| Some(parent[*v]) == largest).for_each(|v| child[v] = colour);
        }
        child
    }

    /// The last of the best colourings that tabu search meets. A move recolours a vertex that is in conflict.
    fn improve(&mut self, mut colours: Vec<usize>, tactic: &Tactic) -> Go<Member> {
        let (size, count) = (colours.len(), self.count);
        // For each vertex and colour: its neighbours of that colour, and the move until which it is barred.
        let (mut clashes, mut barred) = (vec![0i32; size * count], vec![0; size * count]);
        for (v, around) in self.neighbours.iter().enumerate() {
            around.iter().for_each(|&u| clashes[v * count + colours[u as usize]] += 1);
        }
        let mut troubled = (0..size).filter(|&v| clashes[v * count + colours[v]] > 0).collect_vec();
        let mut conflicts = troubled.iter().map(|&v| clashes[v * count + colours[v]]).sum::<i32>() / 2;
        let mut best = (conflicts, colours.clone());
        for now in (0..MOVES_PER_VERTEX * size).filter(|_| count > 1) {
            let Some(&first) = troubled.first() else { break };
            let (mut choice, mut least, mut ties) = ((first, (colours[first] + 1) % count), i32::MAX, 0);
            for &v in &troubled {
                let row = &clashes[v * count..][..count];
                for (colour, change) in row.iter().map(|clash| clash - row[colours[v]]).enumerate() {
                    let is_free = || barred[v * count + colour] <= now || conflicts + change < best.0;
                    if change <= least && colour != colours[v] && is_free() {
                        (ties, least) = (if change < least { 1 } else { ties + 1 }, change);
                        if ties == 1 || self.random.u32(..ties) == 0 {
                            choice = (v, colour);
                        }
                    }
                }
            }
            let (v, new) = choice;
            let old = std::mem::replace(&mut colours[v], new);
            conflicts += clashes[v * count + new] - clashes[v * count + old];
            barred[v * count + old] = now + 1 + troubled.len() * TENURE_TENTHS / 10 + self.random.usize(..TENURE_NOISE);
            for u in self.neighbours[v].iter().map(|&u| u as usize) {
                clashes[u * count + old] -= 1;
                clashes[u * count + new] += 1;
                if colours[u] == new && clashes[u * count + new] == 1 {
                    troubled.push(u);
                }
            }
            troubled.retain(|&u| clashes[u * count + colours[u]] > 0);
            if conflicts <= best.0 {
                best.0 = conflicts;
                best.1.copy_from_slice(&colours);
            }
            tactic.tick(50 + troubled.len() * count + 3 * self.neighbours[v].len())?;
        }
        Ok(best)
    }
}
