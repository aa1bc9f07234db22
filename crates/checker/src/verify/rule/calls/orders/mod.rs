//! The precedence tree (Patterson and others): no order in which the members start gives a schedule that beats the bound.
//!
//! A state has started some members, the last one at its time. It *fails* if the others cannot all follow, from that
//! time on and each within its window. The first to follow loses nothing by starting as early as it fits, so a state has
//! one child for each path. Each of these shows that a child fails, and rests only on failures that are proved already:
//!
//! - Another member could end before it starts. That member can be moved there.
//! - Its path was tried in an earlier state, and has had room ever since. It can be moved back to that try.
//! - The members lack the time for what an energy counts (`energy.rs`).
//! - A state that failed is at least as free (`failures.rs`).

mod energy;
mod failures;
mod room;
mod windows;

pub use energy::{Energies, WHOLE};
pub use windows::{MEMBERS, State, Windows};

use crate::instance::Calls;
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::{Energy, Orders};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use failures::Failures;
use room::Room;

const NEVER: i64 = i64::MAX;

pub fn check(step: &Orders, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    ensure!(!step.members.is_empty(), Rejection::Malformed("it has no members".into()));
    let windows = Windows::new(problem, calls, &step.members, &step.bound.0, step.backward, deadline)?;
    let mut search = Search::new(windows);
    for energy in &step.energies {
        search.energies.add(energy.clone(), &search.windows)?;
        energy::require_valid(energy, &search.windows, deadline)?;
    }
    match search.run(deadline, &mut |_, _| Checked::Ok(None))? {
        Some(_) => Err(Rejection::refuted("its members have a schedule that beats its bound".into(), Vec::new())),
        None => Ok(Fact::Bound(step.bound.0.clone())),
    }
}

/// A path of a member that has not started.
#[derive(Clone, Copy)]
struct Candidate {
    path: usize,
    /// The first time from the state's and its release on at which it has room.
    start: i64,
    /// The start at which it failed, if it has had room ever since. Otherwise [`NEVER`].
    tried: i64,
}

/// What the search holds for one state.
#[derive(Default)]
struct Level {
    state: State,
    /// In the order of the paths.
    candidates: Vec<Candidate>,
    /// The starts and the places of the candidates that are to be tried.
    children: Vec<(i64, usize)>,
    spares: Vec<i64>,
}

/// Each member's path and start, in the order of the search.
pub type Placed = Vec<(usize, u64)>;

pub struct Search {
    pub windows: Windows,
    pub energies: Energies,
    failures: Failures,
    /// Levels that are out of use, for their buffers.
    idle: Vec<Level>,
    room: Room,
}

impl Search {
    pub fn new(windows: Windows) -> Self {
        let (energies, failures, room) = (Energies::new(&windows), Failures::new(&windows), Room::new(&windows));
        Self { windows, energies, failures, idle: Vec::new(), room }
    }

    /// A schedule of the members, if they have one. A run that was abandoned leaves its failures to the next.
    ///
    /// Before the children of a state that start at one time, `advise` may give a further energy, which must be valid.
    pub fn run<E: From<Rejection>>(
        &mut self,
        deadline: &Deadline,
        advise: &mut impl FnMut(&Windows, (&State, i64)) -> Result<Option<Energy>, E>,
    ) -> Result<Option<Placed>, E> {
        let mut root = Level::default();
        root.state.left = (0..self.windows.members.len()).fold(0, |left, member| left | 1 << member);
        let first = |path| Candidate { path, start: self.windows.of_path(path).release, tried: NEVER };
        root.candidates.extend((0..self.windows.paths.all.len()).map(first));
        self.visit(&mut root, deadline, advise)
    }

    fn visit<E: From<Rejection>>(
        &mut self,
        level: &mut Level,
        deadline: &Deadline,
        advise: &mut impl FnMut(&Windows, (&State, i64)) -> Result<Option<Energy>, E>,
    ) -> Result<Option<Placed>, E> {
        if level.state.left == 0 {
            return Ok(Some(Vec::new()));
        }
        self.list_children(level);
        let Some(&(first, _)) = level.children.first() else { return Ok(None) };
        // `descend` has looked the state up at its own time.
        if first > level.state.time && self.failures.holds(&level.state, first, deadline)? {
            return Ok(None);
        }
        let (mut child, mut reached) = (self.idle.pop().unwrap_or_default(), None);
        for k in 0..level.children.len() {
            let (start, place) = level.children[k];
            if reached != Some(start) && self.is_short(level, start, deadline, advise)? {
                break;
            }
            reached = Some(start);
            if self.descend(level, level.candidates[place], &mut child, deadline)?
                && let Some(mut placed) = self.visit(&mut child, deadline, advise)?
            {
                let path = level.candidates[place].path;
                placed.push((path, self.windows.real(start, self.windows.of_path(path).duration)));
                return Ok(Some(placed));
            }
            level.candidates[place].tried = start;
        }
        self.idle.push(child);
        if reached.is_some() {
            self.failures.insert(&level.state);
        }
        Ok(None)
    }

    /// Lists the paths that can come next, the earliest first. There are none if some member has no path left.
    fn list_children(&self, Level { state, candidates, children, .. }: &mut Level) {
        let (mut possible, mut too_late) = (0u64, NEVER);
        for &Candidate { path, start, tried } in candidates.iter() {
            let own = self.windows.of_path(path);
            if start <= own.latest {
                possible |= 1 << self.windows.owners[path];
                too_late = too_late.min(own.latest + 1).min(start.min(tried) + own.duration);
            }
        }
        children.clear();
        let untried = candidates.iter().enumerate().filter(|(_, own)| own.tried == NEVER && own.start < too_late);
        children.extend(untried.map(|(place, own)| (own.start, place)).filter(|_| possible == state.left));
        children.sort_unstable();
    }

    /// Whether the members that are left cannot all start from `start` on.
    fn is_short<E: From<Rejection>>(
        &mut self,
        Level { state, spares, .. }: &mut Level,
        start: i64,
        deadline: &Deadline,
        advise: &mut impl FnMut(&Windows, (&State, i64)) -> Result<Option<Energy>, E>,
    ) -> Result<bool, E> {
        if self.energies.is_short(&self.windows, state, start, spares, deadline)? {
            return Ok(true);
        }
        let Some(energy) = advise(&self.windows, (state, start))? else { return Ok(false) };
        self.energies.add(energy, &self.windows)?;
        Ok(self.energies.is_short(&self.windows, state, start, spares, deadline)?)
    }

    /// Makes `child` the state in which `next` has started too. If that is known to fail, it says no and sets nothing else.
    fn descend(&mut self, level: &Level, next: Candidate, child: &mut Level, deadline: &Deadline) -> Checked<bool> {
        let (windows, time, state) = (&self.windows, next.start, &mut child.state);
        let (member, end) = (windows.owners[next.path], time + windows.of_path(next.path).duration);
        (state.left, state.time) = (level.state.left ^ 1 << member, time);
        state.running.clear();
        state.running.extend(level.state.running.iter().take_while(|own| own.0 > time));
        state.running.insert(state.running.partition_point(|own| own.0 > end), (end, next.path));
        if self.failures.holds(state, time, deadline)? {
            return Ok(false);
        }
        self.energies.without(member, &level.spares, &mut child.spares);
        let work = self.room.look_at(&windows.paths.all[next.path].links, state, windows);
        let delayed = |&Candidate { path, start, tried }: &Candidate| {
            let start = start.max(self.room.from[path]);
            // A path that has room now has lost none since its try.
            Candidate { path, start, tried: if start == time { tried } else { NEVER } }
        };
        let is_open =
            |own: &Candidate| windows.owners[own.path] != member && own.start <= windows.of_path(own.path).latest;
        child.candidates.clear();
        child.candidates.extend(level.candidates.iter().map(delayed).filter(is_open));
        deadline.spend(100 + work + 6 * level.candidates.len() + level.spares.len() / 2).map(|()| true)
    }
}
