//! Counterexample-guided search for a few calls that alone cannot beat a bound, or else for a schedule that does.
//!
//! Narrow and short calls multiply the orders in which calls can start, and seldom decide a bound. So only some calls are
//! *members* (`round.rs`), and the checker's precedence tree searches their orders (`tree.rs`), pruned by the prices of
//! linear programs (`energies.rs`). This file chooses the bounds, and the share of the time.

mod energies;
mod round;
mod tree;

use super::scaled::{ScaledCalls, time};
use super::together::Traffic;
use crate::engine::{Go, Halt, Tactic, weight};
use round::Round;
use std::cell::Cell;

/// A bound near the proved one crosses one part in so many of the gap.
const NEAR_PARTS: u64 = 4;
/// Up to so many calls the search mostly ends a solve, and up to so many it does if few of them wait at once.
const FEW_CALLS: usize = 50;
const SOME_CALLS: usize = 120;
/// The search's share of the CPU falls as its work grows past this: on few calls, and on more or near the proved bound.
const FADING_WORK: [u64; 2] = [600_000_000_000, 40_000_000_000];

/// The ways to run the search, which go side by side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// It asks for better than the incumbent.
    Best,
    /// It asks for just above the proved bound, so that a solve that is cut short still gains.
    Near,
}

/// Takes one bound after another, until the gap is closed.
pub fn close(tactic: &Tactic, scaled: &ScaledCalls, traffic: &Traffic, style: Style) -> Go {
    let (count, is_near) = (scaled.calls.len(), style == Style::Near);
    let most = if is_near || count > SOME_CALLS { weight::QUARTER } else { weight::LEADING };
    let patience = FADING_WORK[usize::from(is_near || count > FEW_CALLS)];
    loop {
        let (best, proved) = (time(&tactic.incumbent().ok_or(Halt::Stopped)?), time(&tactic.bound()));
        let bound = if is_near { proved + best.saturating_sub(proved).div_ceil(NEAR_PARTS) } else { best };
        // The other style has the last step.
        let least_best = bound + u64::from(is_near);
        if bound <= proved || best < least_best {
            return Ok(());
        }
        let (seen, is_open) = (Cell::new(None), Cell::new(true));
        let is_wanted = || {
            tactic.fade_from(most, patience, 0, weight::EIGHTH);
            if seen.replace(Some(tactic.version())) != seen.get() {
                is_open.set(
                    time(&tactic.bound()) < bound && tactic.incumbent().is_some_and(|now| time(&now) >= least_best),
                );
            }
            is_open.get()
        };
        Round::new(scaled, traffic, bound, &is_wanted, tactic)?.run()?;
    }
}
