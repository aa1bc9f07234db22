//! Admission by the checker's sweep through time, under the latest prices of the linear program.
//!
//! A narrow sweep finds a good schedule, and the full one then proves it or finds the best. Without prices that already
//! settles a tree or a chain whose calls wait little. So it is tried at once, and for twice as long after each failure.

use super::scaled::{Placement, ScaledCalls};
use super::timetable::prices::{Latest, Prices};
use crate::engine::{Go, Halt, Tactic, lock, weight};
use checker::solution::CallSchedule;
use checker::verify::proof::{Exact, Step, Sweep};
use checker::verify::routing::Ways;
use checker::verify::timetable::Options;
use checker::verify::{Pulse, sweep};
use itertools::Itertools;
use std::cell::Cell;
use std::sync::Arc;

/// The work of the first try.
const FIRST_WORK: u64 = 20_000_000;
/// The states that a narrow sweep keeps: one for this much work of the try, and with the last prices at least so many.
const WORK_PER_STATE: u64 = 400_000;
const LAST_WIDTH: usize = 500;
/// The tactic has the weight of this over its work so far. A sweep that has not ended by then seldom does.
const FADING_WORK: u64 = 80_000_000_000;
/// The same for free routes before the last prices. They multiply the states, so such a sweep soon yields to the program.
const UNPRICED_FADING_WORK: u64 = 1_000_000_000;

pub fn close(tactic: &Tactic, scaled: &ScaledCalls, latest: &Latest) -> Go {
    let (calls, members) = (tactic.calls()?, (0..scaled.calls.len()).collect_vec());
    let ways = tactic.with_pulse(|pulse| Ways::of(calls, &members, pulse))?;
    let (mut budget, has_free_routes) = (FIRST_WORK, scaled.has_free_routes());
    loop {
        let (prices, deadline, is_dropped) = (lock(latest).clone(), tactic.work() + budget, Cell::new(false));
        let go_on = || {
            let is_early = !prices.is_last && has_free_routes;
            tactic.fade(if is_early { UNPRICED_FADING_WORK } else { FADING_WORK }, 0, weight::EIGHTH);
            is_dropped.set(!prices.is_last && (tactic.work() > deadline || lock(latest).is_last));
            !is_dropped.get()
        };
        let Prices { inequalities, charges, is_last } = &*prices;
        let options = Options::new(tactic.problem(), calls, &members, &ways, &tactic.best().ok_or(Halt::Stopped)?)?;
        let offer = |chosen: Vec<usize>| tactic.offer(schedule(scaled, &members, &ways, &options, &chosen));
        let width = ((budget / WORK_PER_STATE) as usize).max(if *is_last { LAST_WIDTH } else { 1 });
        let attempt = || {
            let beat = |work| tactic.tick(work as usize).is_ok() && go_on();
            sweep::best(&ways, &options, charges, inequalities, width, &Pulse::new(&beat))?.map(offer).transpose()?;
            loop {
                let bound = Exact(tactic.best().ok_or(Halt::Stopped)?);
                let step = Sweep {
                    bound,
                    members: members.clone(),
                    inequalities: inequalities.clone(),
                    charges: charges.clone(),
                };
                let Some(chosen) = tactic.attempt_as_long_as(Step::Sweep(step), go_on)? else { return Ok(()) };
                offer(chosen)?;
            }
        };
        match attempt() {
            // A sweep that was too large may succeed with newer prices.
            Err(Halt::Stopped) if is_dropped.get() || !Arc::ptr_eq(&prices, &lock(latest)) => tactic.tick(0)?,
            end => return end,
        }
        budget *= 2;
    }
}

/// The schedule of some options, whose members are calls at the positions `members`.
pub fn schedule(
    scaled: &ScaledCalls,
    members: &[usize],
    ways: &Ways,
    options: &Options,
    chosen: &[usize],
) -> CallSchedule {
    let mut placements = vec![None; scaled.calls.len()];
    for &option in chosen {
        let member = options.members.partition_point(|member| member.options.end <= option);
        let placement = |(way, start): (usize, u64)| Placement { start, links: ways.all[way].links.clone() };
        placements[members[member]] = super::timetable::placement(&options.members[member], option).map(placement);
    }
    scaled.schedule(placements.iter().map(Option::as_ref))
}
