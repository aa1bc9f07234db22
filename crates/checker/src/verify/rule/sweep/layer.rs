//! The states of a sweep between two times, and which of them another makes needless.
//!
//! Hashes only point to a state that may do so. Whether it does is decided on the options themselves.

use super::super::timetable::Options;
use crate::verify::Pulse;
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

/// What an option means. That of a rejection is all 0.
#[derive(Clone, Default)]
pub struct Placed {
    pub member: usize,
    pub way: usize,
    pub start: u64,
    /// The first time at which it no longer runs, and at which its call can no longer start.
    pub end: u64,
    closing: u64,
    /// The steps from the release to the start.
    pub waited: u32,
    pub worth: u64,
}

impl Placed {
    pub fn all(options: &Options) -> Vec<Self> {
        let mut all = Vec::new();
        for (member, own) in options.members.iter().enumerate() {
            let (closing, worth) = (own.starts.end, own.loss.unwrap_or(0));
            for way in own.ways.clone() {
                let option =
                    |(start, waited)| Self { member, way, start, end: start + own.duration, closing, waited, worth };
                all.extend(own.starts.clone().zip(0..).map(option));
            }
            all.resize(own.options.end, Self::default());
        }
        all
    }

    /// Whether it runs at a time, or keeps its call from starting then.
    pub fn matters(&self, time: u64) -> bool {
        self.end > time || self.closing > time
    }
}

/// A partial schedule.
#[derive(Clone, Copy, Default)]
pub struct State {
    pub slack: i128,
    pub worth: u64,
    /// Where its starts are listed, but for those that the layer still lacks.
    pub past: u32,
    pub(super) hash: u64,
    /// Where the layer has its options that mattered at the last time.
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
    fn hash(&self, option: u32, placed: &[Placed]) -> u64 {
        match &placed[option as usize] {
            own if own.end > self.time => scramble(2 * u64::from(option) + 1),
            own if own.closing > self.time => scramble(2 * own.member as u64 + 2),
            _ => 0,
        }
    }

    /// Whether every way to go on from the options `theirs` is open from `ours` too.
    fn is_as_free(&self, ours: &[u32], theirs: &[u32], placed: &[Placed]) -> bool {
        let matches = |own: &Placed, other: &Placed| {
            own.member == other.member && (own.end <= self.time || (own.way == other.way && own.end <= other.end))
        };
        let mut ours = ours.iter().map(|&option| &placed[option as usize]).filter(|own| own.matters(self.time));
        ours.all(|own| theirs.iter().any(|&other| matches(own, &placed[other as usize])))
    }

    /// Adds a state, unless a known one is as good. A known one that it beats makes way.
    pub fn insert(&mut self, mut state: State, entries: &[u32], placed: &[Placed]) -> Checked<()> {
        state.hash = entries.iter().fold(0, |hash, &option| hash ^ self.hash(option, placed));
        let mut place = *self.places.entry(state.hash).or_insert(self.states.len() as u32) as usize;
        if let Some(known) = self.states.get(place) {
            if known.worth >= state.worth && self.is_as_free(self.entries(known), entries, placed) {
                return Ok(());
            }
            if known.worth >= state.worth || !self.is_as_free(entries, self.entries(known), placed) {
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
    /// has a different hash, so it is strictly freer, and some state of each such chain stays. Of those that are left it
    /// keeps the `width` with most slack.
    pub fn undominated(self, placed: &[Placed], width: usize, pulse: &Pulse) -> Checked<Self> {
        let (mut kept, mut live) = (Vec::new(), Vec::new());
        for state in &self.states {
            let entries = self.entries(state);
            live.clear();
            live.extend(entries.iter().map(|&option| (option, self.hash(option, placed))).filter(|own| own.1 != 0));
            let dominates = |change: u64| {
                let other = self.places.get(&(state.hash ^ change)).map(|&place| &self.states[place as usize]);
                other.is_some_and(|other| {
                    change != 0 && other.worth >= state.worth && self.is_as_free(self.entries(other), entries, placed)
                })
            };
            let sooner = |&(option, hash): &(u32, u64)| {
                let earlier = (1..=placed[option as usize].waited.min(SOONER)).map(|steps| option - steps);
                let mut running = earlier.take_while(|&other| placed[other as usize].end > self.time);
                running.any(|other| dominates(hash ^ self.hash(other, placed)))
            };
            let paired = &live[..live.len().min(PAIRED)];
            let is_dominated = live.iter().any(|own| dominates(own.1))
                || live.iter().any(sooner)
                || paired.iter().array_combinations().any(|[a, b]| dominates(a.1 ^ b.1));
            kept.extend((!is_dominated).then_some(*state));
            pulse.beat(50 + 100 * entries.len())?;
        }
        if kept.len() > width {
            kept.select_nth_unstable_by_key(width, |state| Reverse(state.slack));
            kept.truncate(width);
        }
        Ok(Self { states: kept, entries: self.entries, ..Self::before(self.time) })
    }
}
