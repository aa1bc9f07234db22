//! Tabu search over partial colourings (PartialCol, of Blöchliger and Zufferey), for a given number of colours.
//!
//! The colouring is always proper but leaves some vertices out. A move colours one of those and evicts its neighbours of
//! that colour. The plain style counts evictions and forbids a quick return, so that it cannot undo its last moves. The
//! weighted style raises a vertex's weight each time it is evicted, until the hard vertices stay and the easy ones move.
//! Random graphs suit the first, and structured ones the second.

use crate::engine::{Go, Tactic};
use checker::number::{Rational, to_whole};
use itertools::Itertools;

/// An evicted vertex is barred from its colour for so many tenths of a move per uncoloured vertex. A short bar searches
/// one region closely and a long one leaves it, and each gets stuck where the other does not, so they take turns.
const TENURE_TENTHS: [u64; 4] = [6, 6, 20, 60];
/// Fewer than this many moves are added at random, which breaks cycles of one length.
const TENURE_NOISE: u64 = 10;
/// The colour of a vertex that is left out.
const NONE: u32 = u32::MAX;
/// The most pairs of a vertex and a colour. Each takes 12 bytes in each search.
const COLOUR_CELLS: usize = 50_000_000;

/// For so many vertices of one weight: the fewest colours that the bound allows and the most that would be news, unless
/// there are none or too many.
pub fn colours_to_try(tactic: &Tactic, count: usize, weight: &Rational) -> Option<(usize, usize)> {
    let colours = |value: Rational| to_whole::<usize>(&(value / weight).ceil());
    let (fewest, most) = (colours(tactic.bound())?, colours(tactic.incumbent()?)?.checked_sub(1)?);
    (fewest <= most && most.saturating_mul(count) <= COLOUR_CELLS).then_some((fewest, most))
}

pub struct Colouring<'a> {
    neighbours: &'a [Vec<u32>],
    count: usize,
    is_weighted: bool,
    colours: Vec<u32>,
    outside: Vec<usize>,
    costs: Vec<i32>,
    /// For each vertex and colour: the cost of its neighbours of that colour, and the move until which it is barred.
    clashes: Vec<i32>,
    barred: Vec<u64>,
    moves: u64,
    random: fastrand::Rng,
}

impl<'a> Colouring<'a> {
    /// No vertex has one of the `count` colours yet.
    pub fn new(neighbours: &'a [Vec<u32>], count: usize, is_weighted: bool, seed: u64) -> Self {
        let size = neighbours.len();
        let mut colouring = Self {
            neighbours,
            count,
            is_weighted,
            colours: vec![NONE; size],
            outside: Vec::new(),
            costs: vec![1; size],
            clashes: vec![0; size * count],
            barred: vec![0; size * count],
            moves: 0,
            random: fastrand::Rng::with_seed(seed),
        };
        for v in (0..size).sorted_by_key(|&v| std::cmp::Reverse(neighbours[v].len())) {
            match colouring.clashes[v * count..][..count].iter().position(|&clash| clash == 0) {
                Some(colour) => colouring.paint(v, colour as u32),
                None => colouring.outside.push(v),
            }
        }
        colouring
    }

    pub fn count(&self) -> usize {
        self.count
    }

    fn paint(&mut self, v: usize, colour: u32) {
        let (own, change) = if colour == NONE { (self.colours[v], -self.costs[v]) } else { (colour, self.costs[v]) };
        self.colours[v] = colour;
        self.neighbours[v].iter().for_each(|&u| self.clashes[u as usize * self.count + own as usize] += change);
    }

    /// The place in `outside` and the colour of a cheapest move among some of the vertices there.
    fn choose(&mut self) -> (usize, usize) {
        let first = self.random.usize(..self.outside.len());
        let places = if self.is_weighted { first..first + 1 } else { 0..self.outside.len() };
        let (mut best, mut least, mut ties) = ((first, self.random.usize(..self.count)), i32::MAX, 0);
        for place in places {
            let start = self.outside[place] * self.count;
            for (colour, &clash) in self.clashes[start..][..self.count].iter().enumerate() {
                if clash <= least && (self.barred[start + colour] <= self.moves || clash == 0) {
                    ties = if clash < least { 1 } else { ties + 1 };
                    least = clash;
                    if ties == 1 || self.random.u32(..ties) == 0 {
                        best = (place, colour);
                    }
                }
            }
        }
        best
    }

    /// Moves for about `budget` work, and tells whether every vertex is coloured.
    pub fn run(&mut self, budget: u64, tactic: &Tactic) -> Go<bool> {
        let deadline = tactic.work() + budget;
        let stretch = TENURE_TENTHS[self.random.usize(..TENURE_TENTHS.len())];
        while !self.outside.is_empty() && tactic.work() < deadline {
            let (place, colour) = self.choose();
            let v = self.outside.swap_remove(place);
            let mut work = 30 + self.count * if self.is_weighted { 1 } else { self.outside.len() + 1 };
            self.moves += 1;
            for &u in &self.neighbours[v] {
                let u = u as usize;
                if self.colours[u] == colour as u32 {
                    self.paint(u, NONE);
                    self.outside.push(u);
                    let tenure = if self.is_weighted { 1 } else { self.outside.len() as u64 * stretch / 10 };
                    self.barred[u * self.count + colour] = self.moves + tenure + self.random.u64(..TENURE_NOISE);
                    self.costs[u] =
                        (self.costs[u] + i32::from(self.is_weighted)).min(i32::MAX / self.colours.len() as i32);
                    work += self.neighbours[u].len();
                }
            }
            self.paint(v, colour as u32);
            tactic.tick(work + 2 * self.neighbours[v].len())?;
        }
        Ok(self.outside.is_empty())
    }

    /// The `members` of each colour, which has an entry for each vertex here.
    pub fn classes(&self, members: &[usize]) -> Vec<Vec<usize>> {
        (0..self.count as u32)
            .map(|colour| self.colours.iter().positions(|&own| own == colour).map(|v| members[v]).collect())
            .collect()
    }
}
