//! Admission by the checker's sweep through time, under the latest prices of the linear program.
//!
//! A narrow sweep finds a good schedule, and the full one then proves it or finds the best. Without prices that already
//! settles a tree or a chain whose calls wait little. So it is tried at once, and for twice as long after each failure.

use super::scaled::{Placement, ScaledCalls};
use super::timetable::prices::{Latest, Prices};
use crate::engine::{Go, Halt, Tactic, lock, weight};
use checker::number::{Ordered, Rational};
use checker::solution::CallSchedule;
use checker::verify::calls::routing::Paths;
use checker::verify::calls::time_sweep::{End, sweep};
use checker::verify::calls::timetable::Options;
use checker::verify::proof::{Duals, Exact, Inequality, Step, Sweep};
use checker::verify::{Checked, Deadline};
use itertools::Itertools;
use std::cell::Cell;
use std::sync::Arc;

/// The work of the first try.
const FIRST_WORK: u64 = 20_000_000;
/// The states that a narrow sweep keeps: one for this much work of the try, and with the last prices at least so many.
const WORK_PER_STATE: u64 = 400_000;
const LAST_WIDTH: usize = 500;
/// The search's share of the CPU falls as its work grows past this. A sweep that has not ended by then seldom does.
const FADING_WORK: u64 = 80_000_000_000;
/// The same with the last prices, when no other tactic is as likely to end the solve.
const LAST_FADING_WORK: u64 = 300_000_000_000;
/// The same for free routes before the last prices. They multiply the states, so such a sweep soon yields to the program.
const UNPRICED_FADING_WORK: u64 = 1_000_000_000;

struct Sweeper {
    scaled: Arc<ScaledCalls>,
    members: Vec<usize>,
    paths: Paths,
}

pub fn close(tactic: &Tactic, scaled: &Arc<ScaledCalls>, latest: &Latest) -> Go {
    let (calls, members) = (tactic.calls()?, (0..scaled.calls.len()).collect_vec());
    let paths = tactic.with_deadline(|deadline| Paths::of(calls, &members, deadline))?;
    let sweeper = Sweeper { scaled: scaled.clone(), members, paths };
    let (mut budget, has_free_routes) = (FIRST_WORK, scaled.has_free_routes());
    loop {
        let (prices, deadline, is_dropped) = (lock(latest).clone(), tactic.work() + budget, Cell::new(false));
        let go_on = || {
            let (most, patience) = match (prices.is_last, has_free_routes) {
                (true, _) => (weight::LEADING, LAST_FADING_WORK),
                (false, false) => (weight::FULL, FADING_WORK),
                (false, true) => (weight::FULL, UNPRICED_FADING_WORK),
            };
            tactic.fade_from(most, patience, 0, weight::EIGHTH);
            is_dropped.set(!prices.is_last && (tactic.work() > deadline || lock(latest).is_last));
            !is_dropped.get()
        };
        let width = ((budget / WORK_PER_STATE) as usize).max(if prices.is_last { LAST_WIDTH } else { 1 });
        let attempt = || {
            sweeper.narrow(&prices, width, &go_on, tactic)?;
            sweeper.full(&prices, &go_on, tactic)
        };
        match attempt() {
            // A sweep that was too large may succeed with newer prices.
            Err(Halt::Stopped) if is_dropped.get() || !Arc::ptr_eq(&prices, &lock(latest)) => tactic.tick(0)?,
            end => return end,
        }
        budget *= 2;
    }
}

impl Sweeper {
    fn options(&self, bound: &Rational, tactic: &Tactic) -> Go<Options> {
        Ok(Options::new(tactic.problem(), tactic.calls()?, &self.members, &self.paths, bound)?)
    }

    fn offer(&self, options: &Options, chosen: &[usize], tactic: &Tactic) -> Go {
        tactic.offer(schedule(&self.scaled, &self.members, &self.paths, options, chosen)).map(drop)
    }

    fn narrow(&self, prices: &Prices, width: usize, go_on: &dyn Fn() -> bool, tactic: &Tactic) -> Go {
        let options = self.options(&tactic.incumbent().ok_or(Halt::Stopped)?, tactic)?;
        let in_time = |work| tactic.tick(work as usize).is_ok() && go_on();
        let found =
            narrow(&self.paths, &options, &prices.duals, &prices.inequalities, width, &Deadline::new(&in_time))?;
        found.map_or(Ok(()), |chosen| self.offer(&options, &chosen, tactic))
    }

    /// Proves that the incumbent is optimal, and begins again whenever it or another tactic finds a better one.
    fn full(&self, prices: &Prices, go_on: &dyn Fn() -> bool, tactic: &Tactic) -> Go {
        loop {
            let bound = tactic.incumbent().ok_or(Halt::Stopped)?;
            let is_best = || tactic.incumbent().is_some_and(|best| Ordered(best) == Ordered(&bound));
            let (members, inequalities, duals) =
                (self.members.clone(), prices.inequalities.clone(), prices.duals.clone());
            let step = Step::Sweep(Sweep { bound: Exact(bound.clone()), members, inequalities, duals });
            match tactic.attempt_as_long_as(step, || go_on() && is_best()) {
                Ok(Some(chosen)) => self.offer(&self.options(&bound, tactic)?, &chosen, tactic)?,
                Err(Halt::Stopped) if go_on() && !is_best() => tactic.tick(0)?,
                end => return end.map(drop),
            }
        }
    }
}

/// Beam search: the options of the best schedule that beats the bound, of the `width` with most slack at each time.
pub fn narrow(
    paths: &Paths,
    options: &Options,
    duals: &Duals,
    inequalities: &[Inequality],
    width: usize,
    deadline: &Deadline,
) -> Checked<Option<Vec<usize>>> {
    let end = sweep(paths, options, duals, inequalities, width, None, deadline)?;
    Ok(if let End::Found(chosen) = end { Some(chosen) } else { None })
}

/// The schedule of some options, whose members are calls at the positions `members`.
pub fn schedule(
    scaled: &ScaledCalls,
    members: &[usize],
    paths: &Paths,
    options: &Options,
    chosen: &[usize],
) -> CallSchedule {
    let mut placements = vec![None; scaled.calls.len()];
    for &option in chosen {
        let member = options.member_of(option);
        let placement = |(path, start): (usize, u64)| Placement { start, links: paths.all[path].links.clone() };
        placements[members[member]] = super::timetable::placement(&options.members[member], option).map(placement);
    }
    scaled.schedule(placements.iter().map(Option::as_ref))
}
