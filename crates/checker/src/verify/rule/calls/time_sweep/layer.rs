//! The states of a sweep between two times, and which of them another makes needless.
//!
//! Hashes only point to a state that may do so. Whether it does is decided on the options themselves.

use super::super::timetable::Options;
use crate::verify::Deadline;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// The most states between two times, and the most options in them and in those that they replaced. With these a whole
/// sweep takes about 1 GB.
const STATES: usize = 2_000_000;
const ENTRIES: usize = 30_000_000;
/// A dominating state is looked for with a call up to so many steps sooner, and without any two of so many calls.
const SOONER: u32 = 8;
const PAIRED: usize = 12;
/// The bytes for each state that spare look-ups. Fewer are shared by more states, and more outgrow the cache.
const GRADES_PER_STATE: usize = 4;

/// What an option means. That of a rejection is all 0.
#[derive(Clone, Default)]
pub struct Placed {
    pub member: usize,
    pub path: usize,
    pub start: u64,
    /// The first time at which it no longer runs, and at which its call can no longer start.
    pub end: u64,
    pub closing: u64,
    /// The latest that its call can end, and the option that rejects it.
    pub last_end: u64,
    pub rejection: u32,
    /// The steps from the release to the start.
    pub waited: u32,
    pub profit: u64,
}

impl Placed {
    pub fn all(options: &Options) -> Vec<Self> {
        let mut all = Vec::new();
        for (member, own) in options.members.iter().enumerate() {
            let (closing, profit) = (own.starts.end, own.loss.unwrap_or(0));
            let (last_end, rejection) = (own.last_end(), own.rejection() as u32);
            for path in own.paths.clone() {
                let option = |(start, waited)| Self {
                    member,
                    path,
                    start,
                    end: start + own.duration,
                    closing,
                    last_end,
                    rejection,
                    waited,
                    profit,
                };
                all.extend(own.starts.clone().zip(0..).map(option));
            }
            all.resize(own.options.end, Self::default());
        }
        all
    }

    /// Whether it runs at a time, or keeps its call from starting then.
    fn matters(&self, time: u64) -> bool {
        self.end > time || self.closing > time
    }
}

/// A partial schedule.
#[derive(Clone, Copy, Default)]
pub struct State {
    pub slack: i128,
    pub profit: u64,
    /// Where its starts are listed, but for those that the layer still lacks.
    pub past: u32,
    pub(super) hash: u64,
    /// Where the layer has its options, but for those of calls that had to end by the last time.
    pub(super) entries: (u32, u32),
}

#[derive(Default)]
pub struct Layer {
    pub states: Vec<State>,
    entries: Vec<u32>,
    places: FxHashMap<u64, u32>,
    /// The next time.
    time: u64,
}

/// The finaliser of SplitMix64.
fn scramble(number: u64) -> u64 {
    let number = (number ^ number >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let number = (number ^ number >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    number ^ number >> 31
}

fn running_hash(option: u32) -> u64 {
    scramble(2 * u64::from(option) + 1)
}

impl Layer {
    pub fn first(slack: i128) -> Self {
        Self { states: vec![State { slack, ..State::default() }], ..Self::default() }
    }

    pub fn before(time: u64) -> Self {
        Self { time, ..Self::default() }
    }

    pub fn entries(&self, state: &State) -> &[u32] {
        &self.entries[state.entries.0 as usize..state.entries.1 as usize]
    }

    /// An option's part in a hash. Once it has ended, only its call counts.
    pub fn hash(&self, option: u32, placed: &[Placed]) -> u64 {
        match &placed[option as usize] {
            own if own.end > self.time => running_hash(option),
            own if own.closing > self.time => scramble(2 * own.member as u64 + 2),
            _ => 0,
        }
    }

    /// Whether every continuation of the options `theirs` is open to `ours` too.
    fn is_as_free(&self, ours: &[u32], theirs: &[u32], placed: &[Placed]) -> bool {
        let matches = |own: &Placed, other: &Placed| {
            own.member == other.member && (own.end <= self.time || (own.path == other.path && own.end <= other.end))
        };
        let mut ours = ours.iter().map(|&option| &placed[option as usize]).filter(|own| own.matters(self.time));
        ours.all(|own| theirs.iter().any(|&other| matches(own, &placed[other as usize])))
    }

    /// Adds a state that has its hash, unless a known one is as good. It replaces a known one that it beats.
    pub fn insert(&mut self, mut state: State, entries: &[u32], placed: &[Placed]) -> Checked<()> {
        let mut place = *self.places.entry(state.hash).or_insert(self.states.len() as u32) as usize;
        if let Some(known) = self.states.get(place) {
            if known.profit >= state.profit && self.is_as_free(self.entries(known), entries, placed) {
                return Ok(());
            }
            if known.profit >= state.profit || !self.is_as_free(entries, self.entries(known), placed) {
                place = self.states.len();
            }
        }
        let limits = || format!("the limits at one time are {STATES} states with {ENTRIES} calls");
        ensure!(place < STATES && self.entries.len() < ENTRIES, Rejection::TooLarge(limits()));
        state.entries = (self.entries.len() as u32, (self.entries.len() + entries.len()) as u32);
        self.entries.extend(entries);
        self.states.resize(self.states.len().max(place + 1), state);
        self.states[place] = state;
        Ok(())
    }

    /// Drops each state that another dominates by lacking one or two of its calls, or by ending one sooner. The other
    /// has a different hash, so it is strictly freer, and some state of each such chain stays.
    pub fn undominated(self, placed: &[Placed], deadline: &Deadline) -> Checked<Self> {
        let (mut kept, mut live) = (Vec::new(), Vec::new());
        // Most states that are looked for are missing or have less profit. A byte for each hash tells that sooner than
        // the table.
        let (least, most) = self.states.iter().map(|state| state.profit).minmax().into_option().unwrap_or_default();
        let grade = |state: &State| (1 + (state.profit - least) * u64::from(u8::MAX) / (most - least + 1)) as u8;
        let mut grades = vec![0; (GRADES_PER_STATE * self.states.len()).next_power_of_two()];
        let mask = grades.len() - 1;
        for state in &self.states {
            grades[state.hash as usize & mask] = grades[state.hash as usize & mask].max(grade(state));
        }
        for state in &self.states {
            let (entries, needed) = (self.entries(state), grade(state));
            live.clear();
            live.extend(entries.iter().map(|&option| (option, self.hash(option, placed))).filter(|own| own.1 != 0));
            let is_better = |change: u64| {
                let other = self.places.get(&(state.hash ^ change)).map(|&place| &self.states[place as usize]);
                other.is_some_and(|other| {
                    change != 0 && other.profit >= state.profit && self.is_as_free(self.entries(other), entries, placed)
                })
            };
            let dominates = |change: u64| grades[(state.hash ^ change) as usize & mask] >= needed && is_better(change);
            let sooner = |&(option, hash): &(u32, u64)| {
                let own = &placed[option as usize];
                let steps = u64::from(own.waited.min(SOONER)).min(own.end.saturating_sub(self.time).saturating_sub(1));
                (1..=steps as u32).any(|steps| dominates(hash ^ running_hash(option - steps)))
            };
            let paired = &live[..live.len().min(PAIRED)];
            let is_dominated = live.iter().any(|own| dominates(own.1))
                || live.iter().any(sooner)
                || (0..paired.len()).any(|k| paired[..k].iter().any(|own| dominates(own.1 ^ paired[k].1)));
            kept.extend((!is_dominated).then_some(*state));
            deadline.spend(50 + 5 * entries.len() + 60 * live.len())?;
        }
        Ok(Self { states: kept, entries: self.entries, ..Self::before(self.time) })
    }

    /// Keeps the `width` states with most slack. If that drops any, it returns the most that they had.
    pub fn keep(&mut self, width: usize) -> Option<i128> {
        if self.states.len() <= width {
            return None;
        }
        let dropped = self.states.select_nth_unstable_by_key(width, |state| Reverse(state.slack)).1.slack;
        self.states.truncate(width);
        Some(dropped)
    }
}
