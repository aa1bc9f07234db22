//! What ends a solve before its bounds meet: a limit, or the lack of a method.

use super::Settings;
use super::checkpoint::Checkpoints;
use crate::engine::Board;
use std::fmt;
use std::time::{Duration, Instant};

/// How often the limits are looked at.
pub const POLL: Duration = Duration::from_millis(20);
/// How long past a stop the cheap bounds are waited for.
const GRACE: Duration = Duration::from_millis(500);
/// Without a time limit, local searches that are left alone may gain nothing for this long, or for as long as the solve
/// took before that.
pub const PATIENCE: Duration = Duration::from_secs(10);

/// Why a solve is open, if it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The interrupt of the settings was set.
    Interrupt,
    /// The time limit was reached.
    TimeLimit,
    /// The memory limit was reached.
    MemoryLimit,
    /// Every search has ended.
    NoMethod,
    /// Only local searches were left, and they gained nothing.
    Stall,
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Interrupt => "The search was interrupted.",
            Self::TimeLimit => "The search reached its time limit.",
            Self::MemoryLimit => "The search reached its memory limit.",
            Self::NoMethod => "The search has no method left for this instance, so more time would not help.",
            Self::Stall => {
                "The search has no method left that proves a bound, and its local searches have \
                 stopped gaining. With --time-limit they go on until then."
            }
        })
    }
}

/// Returns when the tactics are done or must end. It does not wait for a native solver to notice.
pub fn supervise(board: &Board, settings: &Settings, began: Instant, patience: Duration) -> Ending {
    let mut ending: Option<(Ending, Instant)> = None;
    let (mut polled, mut checkpoints) = (began, Checkpoints::new(began));
    // The board's version, and since when local searches have been alone with it.
    let (mut version, mut idle) = (board.version(), began);
    while board.wait(POLL) && ending.is_none_or(|(_, since)| since.elapsed() < GRACE) {
        let mut reason = settings.is_over(began).then(|| limit(settings));
        if polled.elapsed() >= POLL {
            polled = Instant::now();
            if settings.is_out_of_memory() {
                reason.get_or_insert(Ending::MemoryLimit);
            }
            if std::mem::replace(&mut version, board.version()) != version || board.can_prove() {
                idle = polled;
            } else if settings.time_limit.is_none() && idle.elapsed() > patience.max(idle - began) {
                reason.get_or_insert(Ending::Stall);
            }
            settings.observer.iter().for_each(|observe| observe(&board.bounds()));
            checkpoints.attend(board, settings);
        }
        if let (None, Some(reason)) = (ending, reason) {
            ending = Some((reason, Instant::now()));
            board.end_when_ready();
        }
    }
    board.stop();
    let is_limited = settings.is_over(began) || settings.time_limit == Some(Duration::ZERO);
    ending.map_or(if is_limited { limit(settings) } else { Ending::NoMethod }, |ending| ending.0)
}

fn limit(settings: &Settings) -> Ending {
    if settings.interrupt.load(std::sync::atomic::Ordering::Relaxed) { Ending::Interrupt } else { Ending::TimeLimit }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Go, Tactic, weight};
    use checker::problem::Problem;
    use formats::Instance;
    use std::sync::Arc;

    fn ending(settings: &Settings, steps: fn(&Tactic) -> Go) -> Ending {
        let instance = Instance::from_json(r#"{"kind": "shares", "weights": [2, 1]}"#).unwrap();
        let board = Arc::new(Board::new(Problem::TreeMax, instance, Some(2), Box::new(|_| false)));
        Tactic::start(&board, move |tactic| tactic.ready().and_then(|()| steps(tactic)));
        let ending = supervise(&board, settings, Instant::now(), Duration::ZERO);
        board.join();
        ending
    }

    fn wander(tactic: &Tactic) -> Go {
        tactic.finds_only();
        loop {
            tactic.tick(1)?;
        }
    }

    #[test]
    fn a_local_search_ends_by_itself_only_when_it_is_alone_and_has_no_time_limit() {
        assert_eq!(ending(&Settings::default(), |_| Ok(())), Ending::NoMethod);
        assert_eq!(ending(&Settings::default(), wander), Ending::Stall);
        assert_eq!(ending(&Settings::default().with_time_limit(5 * POLL), wander), Ending::TimeLimit);
        // The observer interrupts after some polls, by when a lone local search would have been ended.
        let (mut settings, polls) = (Settings::default(), std::sync::Mutex::new(0..10));
        let flag = settings.interrupt.clone();
        let count =
            move |_: &_| flag.store(polls.lock().unwrap().next().is_none(), std::sync::atomic::Ordering::Relaxed);
        settings.observer = Some(Arc::new(count));
        let beside_a_prover = |tactic: &Tactic| {
            tactic.spawn(weight::FULL, wander);
            loop {
                tactic.tick(1)?;
            }
        };
        assert_eq!(ending(&settings, beside_a_prover), Ending::Interrupt);
    }
}
