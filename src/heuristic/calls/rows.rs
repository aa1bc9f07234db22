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
/// A row holds ranks rounded down to levels of seven bits, so that one subtraction compares a word of them. The last
/// level is for calls that do not wait.
const ABSENT: u8 = 127;
const WORD: usize = 8;
const LOW_BITS: u64 = u64::from_le_bytes([1; WORD]);
const HIGH_BITS: u64 = LOW_BITS << 7;

pub struct Rows {
    list: Vec<usize>,
    /// The place of each call in the list, and the call at each place.
    places: Vec<u32>,
    entries: Vec<Entry>,
    /// The links of one call after another, each with the call's position in that row.
    hops: Vec<(u32, u32)>,
    rows: Vec<Row>,
    /// The low bits of a rank that its level lacks.
    shift: u32,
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
    levels: Vec<[u8; WORD]>,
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
                row.levels.resize(row.places.len().div_ceil(WORD), [ABSENT; WORD]);
                row.watched.push(path[(k + 1) % path.len()]);
            }
        }
        let shift = (ranks.iter().max().map_or(0, |top| top / u32::from(ABSENT)) + 1).next_power_of_two().ilog2();
        Self { list, places, entries, hops, rows, shift, heads: BinaryHeap::new() }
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
        let level = if is_waiting { (entry.rank >> self.shift) as u8 } else { ABSENT };
        for &(link, position) in &self.hops[entry.hops.clone()] {
            self.rows[link as usize].levels.as_flattened_mut()[position as usize] = level;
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
            // Most heads have lost their room since they were read. The row shows that without a wait for memory.
            let (link, position) = (link as usize, position as usize);
            if self.rows.get(link).is_none_or(|row| row.may_fit(position, rooms[link], rooms, self.shift)) {
                let Entry { rank, is_waiting, hops } = &self.entries[place as usize];
                let blocker = self.hops[hops.clone()].iter().map(|hop| hop.0).find(|&own| rooms[own as usize] <= *rank);
                match (blocker, self.rows.get_mut(link)) {
                    (None, _) if *is_waiting => return Some(self.list[place as usize]),
                    (Some(other), Some(row)) if other as usize != link => row.watched[position] = other,
                    _ => {}
                }
            }
            self.heads.pop();
            if link < self.rows.len() {
                self.read(link, position + 1, rooms);
            }
        }
        None
    }

    /// Finds the row's next call that may have room on this link and on the one that it watches.
    fn read(&mut self, link: usize, from: usize, rooms: &[u32]) {
        let (row, room) = (&mut self.rows[link], rooms[link]);
        // A byte keeps its high bit when a level that has room is taken from it.
        let limits = (u64::from(room.div_ceil(1 << self.shift)) + u64::from(ABSENT)) * LOW_BITS;
        let find = |(&levels, word): (&[u8; WORD], usize)| {
            let mut narrow = (limits - u64::from_le_bytes(levels)) & HIGH_BITS;
            while narrow != 0 {
                let position = WORD * word + narrow.trailing_zeros() as usize / 8;
                if position >= from && row.may_fit(position, room, rooms, self.shift) {
                    return Some(position);
                }
                narrow &= narrow - 1;
            }
            None
        };
        match row.levels[from / WORD..].iter().zip(from / WORD..).find_map(find) {
            Some(position) => self.heads.push(Reverse((row.places[position], link as u32, position as u32))),
            None => row.is_open = false,
        }
    }
}

impl Row {
    #[inline]
    fn may_fit(&self, position: usize, room: u32, rooms: &[u32], shift: u32) -> bool {
        let least = u32::from(self.levels.as_flattened()[position]) << shift;
        least < room && least < rooms[self.watched[position] as usize]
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
            // Few ranks have a level each, and more share one.
            let top = [10, 127, 128, 1000][seed as usize % 4];
            let ranks = (1..CALLS).map(|_| random.u32(..top)).chain([top - 1]).collect_vec();
            let (mut list, mut future) = ((0..CALLS).collect_vec(), (0..CALLS).collect_vec());
            random.shuffle(&mut list);
            let mut rows = Rows::new(list.clone(), paths.clone(), &ranks, LINKS);
            let mut groups = Waiting::new(list.clone(), paths.clone(), &ranks, LINKS);
            let (mut rooms, mut running, mut waits) = (vec![top; LINKS], Vec::<usize>::new(), [false; CALLS]);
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
