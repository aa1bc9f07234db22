//! The slack that every better schedule uses at one end of time, which a sweep from the other end can set aside.
//!
//! Draw a line after some time. A schedule's *head* is the slack that the times before the line use, with all that the
//! calls use which are released before it. Its *tail* is the rest. Together they depend only on its loss, and grow with it.
//!
//! Up to the line, a sweep passes over a schedule only for one that loses no more, does the same with the calls of the
//! tail, and runs no more beyond the line. So that one has no smaller tail, and no larger head. A state has used no more
//! than the head of any schedule that continues it. So no better schedule has a smaller head than the least that a state
//! has used which was kept at the line, or dropped before it for the width. Any other state that is left out has used as
//! much as such a dropped one, or leads to no better schedule.
//!
//! Seen from the other end, the tail is the slack that the times before the line use, with what the calls use that must
//! end by then. A state from there is of no use if its part of the tail leaves too little for the head.

use super::super::timetable::{Member, Options};
use super::layer::Placed;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The most lines that a state is held to. A near one has the larger head, and a far one leaves more in the tail.
const LINES: usize = 4;

pub struct Needs {
    /// The last end of a call, where time begins for the other direction.
    end: u64,
    /// The least head, by the first time beyond the line as the other direction counts.
    heads: BTreeMap<u64, i128>,
}

/// What the states after one time must leave for the head at one line.
pub struct Reserve {
    line: u64,
    /// The head, less the rejections of all its calls that can no longer start.
    slack: i128,
}

impl Needs {
    pub fn new(end: u64) -> Self {
        Self { end, heads: BTreeMap::new() }
    }

    /// Notes a least head for the line after `time`, which lies before the end.
    pub fn raise(&mut self, time: u64, head: i128) {
        self.heads.entry(self.end - 1 - time).and_modify(|known| *known = head.max(*known)).or_insert(head);
    }

    /// For the states after `time` in the other direction, whose `options` have these `costs`.
    pub fn reserves(&self, time: u64, options: &Options, costs: &[i128]) -> Vec<Reserve> {
        let released = options.members.iter().filter(|own| own.starts.start <= time);
        let reach = released.map(Member::last_end).fold(time, u64::max) - time;
        let lines = (0..LINES as u64).map(|k| time + 1 + reach / (LINES as u64 + 1) * k);
        let reserve = |(&line, &head): (&u64, &i128)| {
            let closed = options.members.iter().filter(|own| own.starts.end <= time + 1 && own.last_end() > line);
            Reserve { line, slack: head - closed.map(|own| costs[own.rejection()]).sum::<i128>() }
        };
        let heads = lines.filter_map(|line| self.heads.range(line..).next()).dedup();
        heads.map(reserve).filter(|own| own.slack > 0).collect()
    }
}

impl Reserve {
    /// Whether a state after `time` leaves enough, once it has got back what it used for calls of the head. The `entries`
    /// hold all of those that it has started.
    pub fn is_left(&self, slack: i128, entries: &[u32], time: u64, placed: &[Placed], costs: &[i128]) -> bool {
        let used = |&option: &u32| match &placed[option as usize] {
            own if own.last_end <= self.line => 0,
            own if own.closing <= time + 1 => costs[option as usize] - costs[own.rejection as usize],
            _ => costs[option as usize],
        };
        slack + entries.iter().map(used).sum::<i128>() >= self.slack
    }
}
