//! When each member can start in a schedule that beats the bound, on the clock of the search.
//!
//! That clock starts at the first release. A schedule stays one when time is reversed, with releases and deadlines
//! exchanged, so it may also run back from the last deadline. A search fails soonest from the more crowded end.

use super::super::routing::Paths;
use crate::instance::Calls;
use crate::number::Rational;
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::encode::latest_starts;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;

/// The most members, the most paths, and the longest time from the first release to the last deadline. With them a set of
/// members fits 64 bits, so does a time with a path, and so does every sum of prices times durations.
pub const MEMBERS: usize = 64;
pub(super) const PATHS: usize = 1 << 14;
const SPAN: u64 = 1 << 40;

pub struct Member {
    pub size: i64,
    pub duration: i64,
    /// Its first and last start.
    pub release: i64,
    pub latest: i64,
}

impl Member {
    /// How long it runs before `time` even if it starts last.
    pub fn before(&self, time: i64) -> i64 {
        (time - self.latest).clamp(0, self.duration)
    }
}

/// Some members have started, the last one at `time`.
#[derive(Default)]
pub struct State {
    /// A bit for each of the others.
    pub left: u64,
    pub time: i64,
    /// The ends and the paths of those that end after `time`, the last end first.
    pub running: Vec<(i64, usize)>,
}

pub struct Windows {
    pub paths: Paths,
    /// The member of each path.
    pub owners: Vec<usize>,
    pub members: Vec<Member>,
    /// The first release and the last deadline, in real time.
    ends: (u64, u64),
    is_backward: bool,
}

impl Windows {
    pub fn new(
        problem: Problem,
        calls: &Calls,
        members: &[usize],
        bound: &Rational,
        is_backward: bool,
        deadline: &Deadline,
    ) -> Checked<Self> {
        let limits = || Rejection::TooLarge(format!("the limits are {MEMBERS} calls, {PATHS} paths and {SPAN} steps"));
        ensure!(members.len() <= MEMBERS, limits());
        let paths = Paths::of(calls, members, deadline)?;
        let lasts = latest_starts(problem, calls, members, bound);
        // A member without a start gets a deadline that is one step too early.
        let window = |(&i, last): (&usize, Option<u64>)| {
            let call = &calls.calls()[i];
            (call.release, last.map_or(call.release + call.duration - 1, |last| last + call.duration))
        };
        let windows = members.iter().zip(lasts).map(window).collect_vec();
        let ends = windows.iter().copied().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        ensure!(paths.all.len() <= PATHS && ends.1 - ends.0 <= SPAN, limits());
        let owners = paths.all.iter().filter_map(|path| members.iter().position(|&i| i == path.call)).collect();
        let mut own = Self { paths, owners, members: Vec::new(), ends, is_backward };
        for (&i, (release, deadline)) in members.iter().zip(windows) {
            let (a, b, duration) = (own.clock(release), own.clock(deadline), calls.calls()[i].duration as i64);
            let size = own.paths.loads.bandwidths[i];
            own.members.push(Member { size, duration, release: a.min(b), latest: a.max(b) - duration });
        }
        Ok(own)
    }

    pub fn of_path(&self, path: usize) -> &Member {
        &self.members[self.owners[path]]
    }

    /// A real time on the clock of the search, or the nearer end if it lies outside.
    pub fn clock(&self, time: u64) -> i64 {
        let time = time.clamp(self.ends.0, self.ends.1);
        (if self.is_backward { self.ends.1 - time } else { time - self.ends.0 }) as i64
    }

    /// When something really begins that lasts from `start` on that clock.
    pub fn real(&self, start: i64, duration: i64) -> u64 {
        if self.is_backward { self.ends.1 - (start + duration) as u64 } else { self.ends.0 + start as u64 }
    }
}
