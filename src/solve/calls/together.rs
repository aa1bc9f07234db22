//! Branch and bound for the heaviest set of calls that can run together, each on one of its paths.
//!
//! Calls of which no two can run together form a clique, and a set collects the price of one of them at most. So a node
//! covers the cheap calls with cliques, as far as its best set allows, and branches on the others (Held, Cook and Sewell).

use crate::engine::{Go, Halt, Tactic};
use checker::bits::Bits;
use checker::verify::calls::routing::{Path, Paths};
use itertools::Itertools;

/// A set of the calls of one search.
type Mask = u128;
/// The most calls that one search prices.
pub const PRICED_CALLS: usize = Mask::BITS as usize;
/// The most paths. Their conflicts are tabled.
const PATHS: usize = 4_000;
/// A set must be better by this much, so that rounding does not pass for a gain.
const LEAST_GAIN: f64 = 1e-9;

/// The paths of all calls, and which of them exclude each other.
pub struct Traffic {
    pub paths: Paths,
    /// For each path, the others of its call and those that overload a link with it.
    pub clashes: Vec<Bits>,
}

/// The outcome of a search.
pub struct Heaviest {
    /// The price of the last set, or the floor.
    pub price: f64,
    /// Sets of paths above the floor, each heavier than the one before.
    pub sets: Vec<Vec<usize>>,
    /// Whether no set is heavier.
    pub is_sure: bool,
}

impl Traffic {
    /// Ends the tactic if the calls have too many paths.
    pub fn new(tactic: &Tactic) -> Go<Self> {
        let calls = tactic.calls()?;
        let members = (0..calls.len().min(PATHS + 1)).collect_vec();
        let paths = tactic.with_deadline(|deadline| Paths::of(calls, &members, deadline))?;
        let (all, loads) = (&paths.all, &paths.loads);
        if all.len().max(calls.len()) > PATHS {
            return Err(Halt::Stopped);
        }
        let mut clashes = Vec::new();
        for (k, path) in all.iter().enumerate() {
            tactic.tick(10 * all.len())?;
            let mut rooms = vec![i64::MAX; loads.capacities.len()];
            path.links.iter().for_each(|&link| rooms[link] = loads.capacities[link] - loads.bandwidths[path.call]);
            let clash = |other: &Path| {
                other.call == path.call || other.links.iter().any(|&link| rooms[link] < loads.bandwidths[other.call])
            };
            clashes.push(Bits::of(all.len(), all.iter().positions(clash).filter(|&other| other != k)));
        }
        Ok(Self { paths, clashes })
    }

    pub fn call(&self, path: usize) -> usize {
        self.paths.all[path].call
    }

    fn fits(&self, path: usize, free: &[i64]) -> bool {
        let Path { call, links } = &self.paths.all[path];
        links.iter().all(|&link| self.paths.loads.bandwidths[*call] <= free[link])
    }

    fn load(&self, path: usize, sign: i64, free: &mut [i64]) {
        let Path { call, links } = &self.paths.all[path];
        links.iter().for_each(|&link| free[link] -= sign * self.paths.loads.bandwidths[*call]);
    }

    /// Takes each path in turn that still fits.
    pub fn first_fit(&self, order: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (mut free, mut set) = (self.paths.loads.capacities.clone(), Vec::<usize>::new());
        for path in order {
            if self.fits(path, &free) && set.iter().all(|&other| self.call(other) != self.call(path)) {
                self.load(path, 1, &mut free);
                set.push(path);
            }
        }
        set
    }

    /// Looks for sets above `floor` that fit `beside` a path, for about `budget` work. The priced paths are in increasing
    /// order.
    pub fn heaviest(
        &self,
        prices: &[(usize, f64)],
        beside: Option<usize>,
        floor: f64,
        budget: u64,
        tactic: &Tactic,
    ) -> Go<Heaviest> {
        let mut free = self.paths.loads.capacities.clone();
        beside.iter().for_each(|&path| self.load(path, 1, &mut free));
        let counts = |&(path, price): &(usize, f64)| {
            price > LEAST_GAIN && beside.is_none_or(|other| !self.clashes[other].contains(path))
        };
        let prices = prices.iter().copied().filter(counts).collect_vec();
        let top = |own: &[(usize, f64)]| own.iter().map(|entry| entry.1).fold(0.0, f64::max);
        let mut choices = prices.chunk_by(|a, b| self.call(a.0) == self.call(b.0)).collect_vec();
        choices.sort_by(|a, b| top(a).total_cmp(&top(b)));
        let is_sure = choices.len() <= PRICED_CALLS;
        choices.drain(..choices.len().saturating_sub(PRICED_CALLS));
        let mut rivals = vec![0; choices.len()];
        for (j, k) in (0..choices.len()).flat_map(|k| (0..k).map(move |j| (j, k))) {
            if choices[j].iter().all(|a| choices[k].iter().all(|b| self.clashes[a.0].contains(b.0))) {
                rivals[j] |= 1 << k;
                rivals[k] |= 1 << j;
            }
        }
        tactic.tick(300 + 2 * prices.len() * choices.len())?;
        let open = (0..choices.len()).fold(0, |open, k| open | 1 << k);
        let (found, deadline) =
            (Heaviest { price: floor, sets: Vec::new(), is_sure }, tactic.work().saturating_add(budget));
        let (chosen, unpaid) = (Vec::new(), [0.0; PRICED_CALLS]);
        let mut search = Search { traffic: self, choices, rivals, free, chosen, unpaid, found, deadline, tactic };
        search.extend(open, 0.0)?;
        Ok(search.found)
    }
}

fn members(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        first
    })
}

struct Search<'a> {
    traffic: &'a Traffic,
    /// The priced paths of each call, the cheapest call first.
    choices: Vec<&'a [(usize, f64)]>,
    /// For each call, those that can never run beside it.
    rivals: Vec<Mask>,
    free: Vec<i64>,
    chosen: Vec<usize>,
    /// During a cover, the part of each call's price that no clique has paid yet.
    unpaid: [f64; PRICED_CALLS],
    found: Heaviest,
    deadline: u64,
    tactic: &'a Tactic,
}

impl Search<'_> {
    fn extend(&mut self, mut open: Mask, price: f64) -> Go {
        if price > self.found.price + LEAST_GAIN {
            self.found.price = price;
            self.found.sets.push(self.chosen.clone());
        }
        let mut work = 30;
        for k in members(open) {
            let better = |best: f64, &(path, price): &(usize, f64)| {
                if price > best && self.traffic.fits(path, &self.free) { price } else { best }
            };
            self.unpaid[k] = self.choices[k].iter().fold(0.0, better);
            open &= !(Mask::from(self.unpaid[k] == 0.0) << k);
            work += 15 + 5 * self.choices[k].len();
        }
        self.tactic.tick(work)?;
        let mut branches = self.uncovered(open, self.found.price + LEAST_GAIN - price);
        while let Some(k) = branches.checked_ilog2().map(|k| k as usize) {
            if self.tactic.work() > self.deadline {
                self.found.is_sure = false;
                break;
            }
            (branches, open) = (branches ^ 1 << k, open ^ 1 << k);
            for &(path, own) in self.choices[k] {
                if self.traffic.fits(path, &self.free) {
                    self.traffic.load(path, 1, &mut self.free);
                    self.chosen.push(path);
                    self.extend(open & !self.rivals[k], price + own)?;
                    self.chosen.pop();
                    self.traffic.load(path, -1, &mut self.free);
                }
            }
        }
        Ok(())
    }

    /// The calls that are left when cliques have paid `spare` in all.
    fn uncovered(&mut self, mut left: Mask, mut spare: f64) -> Mask {
        while left != 0 {
            let (mut clique, mut common, mut paid) = (0, left, f64::MAX);
            while let Some(k) = members(common).next() {
                (clique, common, paid) = (clique | 1 << k, common & self.rivals[k], paid.min(self.unpaid[k]));
            }
            if paid > spare {
                break;
            }
            spare -= paid;
            for k in members(clique) {
                self.unpaid[k] -= paid;
                left &= !(Mask::from(self.unpaid[k] <= 0.0) << k);
            }
        }
        left
    }
}
