//! The waiting calls of a list, in one row for each link, for networks where no link has many.
//!
//! Once no waiting call fits, only one that arrives or that uses a link which has gained room can. So the rows of those
//! links are read side by side, in the order of the list. That reads many calls, but from one place in memory.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

const NONE: u32 = u32::MAX;
/// The most calls in the rows of a call's links, times the square of their number, on average. Each further link makes
/// the watched one less telling. Beyond this a tree of groups is quicker.
const READING: f64 = 50_000.0;
/// So many ranks are compared at once, which the compiler does with vectors.
const CHUNK: usize = 32;

pub struct Rows {
    list: Vec<usize>,
    /// The place of each call in the list, and the call at each place.
    places: Vec<u32>,
    entries: Vec<Entry>,
    /// The links of one call after another, each with the call's position in that row.
    hops: Vec<(u32, u32)>,
    rows: Vec<Row>,
    /// Calls that may fit, each with the row and the position in it where reading goes on. An arrival has no row.
    heads: BinaryHeap<Reverse<(u32, u32, u32)>>,
}

struct Entry {
    rank: u32,
    is_waiting: bool,
    hops: Range<usize>,
}

/// All calls that use a link, by their places.
#[derive(Clone, Default)]
struct Row {
    places: Vec<u32>,
    /// [`NONE`] for a call that does not wait.
    ranks: Vec<u32>,
    /// A link of each call, which is the one that blocked it last if any has.
    watched: Vec<u32>,
    is_open: bool,
}

impl Rows {
    /// Whether rows suit calls with these paths.
    pub fn suit(paths: &[Vec<u32>], links: usize) -> bool {
        let (mut loads, count) = (vec![0.0; links], paths.len().max(1) as f64);
        paths.iter().flatten().for_each(|&link| loads[link as usize] += 1.0);
        let hops = loads.iter().sum::<f64>() / count;
        loads.iter().map(|load| load * load).sum::<f64>() / count * hops * hops <= READING
    }

    /// No call waits yet. `list` orders all calls, and `paths` gives the links of each, out of `links`.
    pub fn new(list: Vec<usize>, paths: Vec<Vec<u32>>, ranks: &[u32], links: usize) -> Self {
        let (mut places, mut rows) = (vec![0; list.len()], vec![Row::default(); links]);
        let (mut entries, mut hops) = (Vec::new(), Vec::new());
        for (&call, place) in list.iter().zip(0..) {
            let path = &paths[call];
            places[call] = place;
            entries.push(Entry { rank: ranks[call], is_waiting: false, hops: hops.len()..hops.len() + path.len() });
            for (k, &link) in path.iter().enumerate() {
                let row = &mut rows[link as usize];
                hops.push((link, row.places.len() as u32));
                row.places.push(place);
                row.ranks.push(NONE);
                row.watched.push(path[(k + 1) % path.len()]);
            }
        }
        Self { list, places, entries, hops, rows, heads: BinaryHeap::new() }
    }

    pub fn insert(&mut self, call: usize) {
        self.mark(self.places[call], true);
        self.heads.push(Reverse((self.places[call], NONE, 0)));
    }

    pub fn remove(&mut self, call: usize) {
        self.mark(self.places[call], false);
    }

    fn mark(&mut self, place: u32, is_waiting: bool) {
        let entry = &mut self.entries[place as usize];
        entry.is_waiting = is_waiting;
        for &(link, position) in &self.hops[entry.hops.clone()] {
            self.rows[link as usize].ranks[position as usize] = if is_waiting { entry.rank } else { NONE };
        }
    }

    /// Says that a link has gained room. Rooms may grow only after [`Self::first`] has found nothing, and all do so first.
    pub fn open(&mut self, link: usize, rooms: &[u32]) {
        if !std::mem::replace(&mut self.rows[link].is_open, true) {
            self.read(link, 0, rooms);
        }
    }

    /// The first waiting call that has room on all its links.
    pub fn first(&mut self, rooms: &[u32]) -> Option<usize> {
        while let Some(&Reverse((place, link, position))) = self.heads.peek() {
            let Entry { rank, is_waiting, hops } = &self.entries[place as usize];
            let blocker = self.hops[hops.clone()].iter().map(|hop| hop.0).find(|&own| rooms[own as usize] <= *rank);
            if *is_waiting && blocker.is_none() {
                return Some(self.list[place as usize]);
            }
            self.heads.pop();
            if let Some(row) = self.rows.get_mut(link as usize) {
                if let Some(other) = blocker.filter(|&own| own != link) {
                    row.watched[position as usize] = other;
                }
                self.read(link as usize, position as usize + 1, rooms);
            }
        }
        None
    }

    /// Finds the row's next call that has room on this link and on the one that it watches.
    fn read(&mut self, link: usize, from: usize, rooms: &[u32]) {
        let (row, room) = (&mut self.rows[link], rooms[link]);
        let find = |(ranks, first): (&[u32], usize)| {
            let mut narrow =
                ranks.iter().zip(0..).fold(0u32, |mask, (&rank, bit)| mask | u32::from(rank < room) << bit);
            while narrow != 0 {
                let position = first + narrow.trailing_zeros() as usize;
                if row.ranks[position] < rooms[row.watched[position] as usize] {
                    return Some(position);
                }
                narrow &= narrow - 1;
            }
            None
        };
        match row.ranks[from..].chunks(CHUNK).zip((from..).step_by(CHUNK)).find_map(find) {
            Some(position) => self.heads.push(Reverse((row.places[position], link as u32, position as u32))),
            None => row.is_open = false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::waiting::Waiting;
    use super::*;
    use itertools::Itertools;

    #[test]
    fn rows_and_groups_both_give_the_first_call_that_fits() {
        const LINKS: usize = 9;
        const CALLS: usize = 400;
        for seed in 0..20 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let path = |_| (0..random.usize(1..=4)).map(|_| random.u32(..LINKS as u32)).unique().collect_vec();
            let paths = (0..CALLS).map(path).collect_vec();
            let ranks = (0..CALLS).map(|_| random.u32(..10)).collect_vec();
            let (mut list, mut future) = ((0..CALLS).collect_vec(), (0..CALLS).collect_vec());
            random.shuffle(&mut list);
            let mut rows = Rows::new(list.clone(), paths.clone(), &ranks, LINKS);
            let mut groups = Waiting::new(list.clone(), paths.clone(), &ranks, LINKS);
            let (mut rooms, mut running, mut waits) = (vec![10; LINKS], Vec::<usize>::new(), [false; CALLS]);
            while !(future.is_empty() && running.is_empty()) {
                let ended = running.extract_if(.., |_| random.bool()).collect_vec();
                let freed = ended.iter().flat_map(|&call| paths[call].iter().map(move |&link| (call, link as usize)));
                freed.clone().for_each(|(call, link)| rooms[link] += ranks[call] + 1);
                for call in future.split_off(future.len().saturating_sub(random.usize(..30))) {
                    rows.insert(call);
                    groups.insert(call);
                    waits[call] = true;
                }
                for (_, link) in freed {
                    rows.open(link, &rooms);
                    groups.open(link, rooms[link]);
                }
                loop {
                    let fits = |&call: &usize| paths[call].iter().all(|&link| ranks[call] < rooms[link as usize]);
                    let first = list.iter().copied().filter(|&call| waits[call]).find(fits);
                    assert_eq!([rows.first(&rooms), groups.first(&rooms)], [first; 2]);
                    let Some(call) = first else { break };
                    rows.remove(call);
                    groups.remove(call);
                    waits[call] = false;
                    paths[call].iter().for_each(|&link| rooms[link as usize] -= ranks[call] + 1);
                    running.push(call);
                }
            }
        }
    }
}
