//! The cutset rule (Demeulemeester and Herroelen): the states that failed, and the states that fail with them.
//!
//! Take a state in which nothing more starts before some time, and a failed one with the same members left that is no
//! later. If each call of the failed one has ended by that time, or runs at least as long on the same path in the other,
//! then whatever follows the other could follow the failed one.

use super::windows::{PATHS, State, Windows};
use crate::verify::Deadline;
use crate::verify::rejection::Checked;
use rustc_hash::FxHashMap;

/// The words that are kept, with so many more for each set of members. Beyond them all failures are forgotten.
const WORDS: usize = 20_000_000;
const WORDS_PER_SET: usize = 12;
const RADIX: u64 = PATHS as u64;

pub struct Failures {
    /// One failure after another, by the members that are left. A word is a time and a small number: first the failure's
    /// time and the count of its running calls, and then the end and the path of each.
    words: FxHashMap<u64, Vec<u64>>,
    count: usize,
    /// During a look-up, when each path ends. Otherwise 0.
    ends: Vec<i64>,
}

fn pack(time: i64, number: usize) -> u64 {
    time as u64 * RADIX + number as u64
}

fn unpack(word: u64) -> (i64, usize) {
    ((word / RADIX) as i64, (word % RADIX) as usize)
}

impl Failures {
    pub fn new(windows: &Windows) -> Self {
        Self { words: FxHashMap::default(), count: 0, ends: vec![0; windows.owners.len()] }
    }

    pub fn insert(&mut self, state: &State) {
        if self.count + WORDS_PER_SET * self.words.len() > WORDS {
            (self.words, self.count) = Default::default();
        }
        let words = self.words.entry(state.left).or_default();
        words.push(pack(state.time, state.running.len()));
        words.extend(state.running.iter().map(|&(end, path)| pack(end, path)));
        self.count += 1 + state.running.len();
    }

    /// Whether the state is known to fail if nothing more starts before `start`.
    pub fn holds(&mut self, state: &State, start: i64, deadline: &Deadline) -> Checked<bool> {
        let mut words = self.words.get(&state.left).map_or(&[][..], Vec::as_slice);
        let (all, mut is_known) = (words.len(), false);
        state.running.iter().for_each(|&(end, path)| self.ends[path] = end);
        while let (Some((&head, rest)), false) = (words.split_first(), is_known) {
            let ((time, count), is_matched) =
                (unpack(head), |(end, path): (i64, usize)| end <= start.max(self.ends[path]));
            is_known = time <= start && rest[..count].iter().copied().map(unpack).all(is_matched);
            words = &rest[count..];
        }
        state.running.iter().for_each(|&(_, path)| self.ends[path] = 0);
        deadline.spend(50 + all - words.len()).map(|()| is_known)
    }
}
