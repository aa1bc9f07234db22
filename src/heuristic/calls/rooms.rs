//! The free bandwidth of each link, reduced to small integers.
//!
//! A call's rank is the number of distinct bandwidths below its own, and a link's room is the number of distinct
//! bandwidths that fit into what is free. A call fits exactly when its rank is below the room. So exact arithmetic
//! is needed only when a call starts or ends, and every search compares machine integers.

use checker::instance::{Calls, Load, Loads};
use checker::with_loads;
use itertools::Itertools;

/// The sizes are searched in blocks of so many, since a million distinct ones do not fit the cache.
const BLOCK: usize = 32;

/// The rank of each call and the room of each link.
pub struct Rooms {
    ranks: Vec<u32>,
    rooms: Vec<u32>,
    ledger: Box<dyn Ledger>,
}

/// The exact amounts, whatever their type. Both methods return the link's new room.
trait Ledger {
    fn take(&mut self, link: usize, rank: u32) -> u32;
    fn give_back(&mut self, link: usize, rank: u32) -> u32;
}

struct Amounts<L> {
    /// The distinct bandwidths, ascending.
    sizes: Vec<L>,
    /// The last size of each full block.
    lasts: Vec<L>,
    free: Vec<L>,
}

impl<L: Load> Amounts<L> {
    fn room(&self, amount: &L) -> u32 {
        if self.sizes.last().is_none_or(|largest| largest <= amount) {
            return self.sizes.len() as u32;
        }
        let first = BLOCK * self.lasts.partition_point(|last| last <= amount);
        let block = &self.sizes[first..self.sizes.len().min(first + BLOCK)];
        (first + block.partition_point(|size| size <= amount)) as u32
    }
}

impl<L: Load> Ledger for Amounts<L> {
    fn take(&mut self, link: usize, rank: u32) -> u32 {
        self.free[link] -= &self.sizes[rank as usize];
        self.room(&self.free[link])
    }

    fn give_back(&mut self, link: usize, rank: u32) -> u32 {
        self.free[link] += &self.sizes[rank as usize];
        self.room(&self.free[link])
    }
}

impl Rooms {
    /// Every link is empty.
    pub fn new(calls: &Calls) -> Self {
        with_loads!(calls, |loads| Self::from_loads(loads))
    }

    fn from_loads<L: Load>(Loads { bandwidths, capacities }: Loads<L>) -> Self {
        let sizes: Vec<L> = bandwidths.iter().sorted_unstable().dedup().cloned().collect();
        let lasts = sizes.iter().skip(BLOCK - 1).step_by(BLOCK).cloned().collect();
        let amounts = Amounts { sizes, lasts, free: capacities };
        Self {
            ranks: bandwidths.iter().map(|bandwidth| amounts.room(bandwidth) - 1).collect(),
            rooms: amounts.free.iter().map(|free| amounts.room(free)).collect(),
            ledger: Box::new(amounts),
        }
    }

    pub fn ranks(&self) -> &[u32] {
        &self.ranks
    }

    pub fn rooms(&self) -> &[u32] {
        &self.rooms
    }

    pub fn fits(&self, call: usize, link: usize) -> bool {
        self.ranks[call] < self.rooms[link]
    }

    pub fn take(&mut self, call: usize, links: &[usize]) {
        links.iter().for_each(|&link| self.rooms[link] = self.ledger.take(link, self.ranks[call]));
    }

    pub fn give_back(&mut self, call: usize, links: &[usize]) {
        links.iter().for_each(|&link| self.rooms[link] = self.ledger.give_back(link, self.ranks[call]));
    }
}
