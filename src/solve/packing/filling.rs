//! Sequential filling of whole patterns (after Haessler), for orders whose sizes can fill bins almost exactly.
//!
//! A pattern starts with the largest size that is left, takes some more at random, and ends with the one or two that fill
//! it best. Drawing by demand keeps the mix of sizes, so the last bins can be filled nearly as well as the first.

use crate::engine::covering::Column;
use crate::engine::{Go, Tactic};
use checker::verify::branching::Kinds;
use itertools::Itertools;

/// The patterns that are tried for one that is kept, unless one is full.
const TRIES: usize = 12;
/// A pattern is repeated for one part in so many of what its scarcest size allows. Fewer parts give fewer patterns, and
/// use up some sizes early.
const REPEAT_PARTS: u64 = 3;

struct Order<'a> {
    /// In decreasing order, as the kinds are.
    sizes: &'a [u64],
    left: Vec<u64>,
    /// The kinds that had items left before the present pattern, and the running sums of those.
    open: Vec<usize>,
    sums: Vec<u64>,
    random: fastrand::Rng,
}

/// Patterns that hold all items, each with its number of bins.
pub fn pack(kinds: &Kinds, tactic: &Tactic) -> Go<Vec<(Column, u64)>> {
    let (left, open, random) = (kinds.demands.clone(), (0..kinds.count()).collect(), fastrand::Rng::with_seed(1));
    let (mut order, mut bins) = (Order { sizes: &kinds.sizes, left, open, sums: Vec::new(), random }, Vec::new());
    while !order.open.is_empty() {
        let add = |sum: &mut u64, &kind: &usize| {
            *sum += order.left[kind];
            Some(*sum)
        };
        order.sums = order.open.iter().scan(0, add).collect();
        let (mut waste, mut best) = (u64::MAX, Vec::new());
        for _ in 0..TRIES {
            let (room, items) = order.pattern(kinds.capacity);
            tactic.tick(10 * order.open.len() + 100 * items.len())?;
            if room < waste {
                (waste, best) = (room, items);
            }
            if waste == 0 {
                break;
            }
        }
        let column =
            best.into_iter().sorted_unstable().dedup_with_count().map(|(n, kind)| (kind, n as u32)).collect_vec();
        let most = column.iter().map(|&(kind, copies)| order.left[kind] / u64::from(copies)).min().unwrap_or(1);
        let count = most.div_ceil(REPEAT_PARTS);
        column.iter().for_each(|&(kind, copies)| order.left[kind] -= count * u64::from(copies));
        order.open.retain(|&kind| order.left[kind] > 0);
        bins.push((column, count));
    }
    Ok(bins)
}

impl Order<'_> {
    /// The room that a new pattern leaves, and its items.
    fn pattern(&mut self, mut room: u64) -> (u64, Vec<usize>) {
        let (mut items, mut next) = (Vec::new(), Some(self.open[0]));
        let mut ending = (room, Vec::new(), 0);
        while let Some(kind) = next {
            items.push(kind);
            self.left[kind] -= 1;
            room -= self.sizes[kind];
            // Two more items cannot fill a room of more than twice the largest.
            if room <= 2 * self.sizes[self.open[0]] {
                let (waste, last) = self.completion(room);
                ending = ending.min((waste, last, items.len()));
            }
            next = if ending.0 == 0 { None } else { self.draw(room) };
        }
        items.iter().for_each(|&kind| self.left[kind] += 1);
        if room < ending.0 { (room, items) } else { (ending.0, [&items[..ending.2], &ending.1].concat()) }
    }

    /// An item that fits the room, drawn at random from those that are left.
    fn draw(&mut self, room: u64) -> Option<usize> {
        let first = self.open.partition_point(|&kind| self.sizes[kind] > room);
        let range = first.checked_sub(1).map_or(0, |before| self.sums[before])..*self.sums.last()?;
        let drawn = Some(range).filter(|own| !own.is_empty()).map(|own| self.random.u64(own))?;
        let (fitting, place) = (&self.open[first..], self.sums[first..].partition_point(|&sum| sum <= drawn));
        fitting[place..].iter().chain(&fitting[..place]).copied().find(|&kind| self.left[kind] > 0)
    }

    /// The least waste that at most two items leave of the room, and those. Of equal pairs, that with most items left.
    fn completion(&self, room: u64) -> (u64, Vec<usize>) {
        let fitting = &self.open[self.open.partition_point(|&kind| self.sizes[kind] > room)..];
        let (mut best, mut small) = ((room, 0, [None; 2]), fitting.len());
        for (place, &kind) in fitting.iter().enumerate().filter(|own| self.left[*own.1] > 0) {
            let rest = room - self.sizes[kind];
            while small > place && self.sizes[fitting[small - 1]] <= rest {
                small -= 1;
            }
            let partner =
                fitting[small.max(place)..].iter().copied().find(|&other| self.left[other] > u64::from(other == kind));
            let waste = rest - partner.map_or(0, |other| self.sizes[other]);
            let plenty = partner.map_or(u64::MAX, |other| self.left[other].min(self.left[kind]));
            if waste < best.0 || (waste == best.0 && plenty > best.1) {
                best = (waste, plenty, [Some(kind), partner]);
            }
            if small <= place {
                break;
            }
        }
        (best.0, best.2.into_iter().flatten().collect())
    }
}
