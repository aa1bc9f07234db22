//! Your own on-line call scheduling algorithm, in the simulator that the built-in ones run in.
//!
//! A [`Scheduler`] learns of a call when it arrives, and of its duration only when it ends. The simulator jumps from
//! event to event and refuses a start that would overload a link. This one serves calls strictly in order:
//!
//! ```
//! use certiopt::online::{self, Moment, Scheduler};
//! use certiopt::{Error, Instance};
//! use std::collections::VecDeque;
//!
//! #[derive(Default)]
//! struct InOrder(VecDeque<usize>);
//!
//! impl Scheduler for InOrder {
//!     fn arrive(&mut self, call: usize) {
//!         self.0.push_back(call);
//!     }
//!
//!     fn decide(&mut self, now: &mut Moment<'_>) -> Result<(), Error> {
//!         while let Some(&call) = self.0.front() {
//!             if !now.start(call)? {
//!                 break;
//!             }
//!             self.0.pop_front();
//!         }
//!         Ok(())
//!     }
//! }
//!
//! let instance = Instance::from_json(
//!     r#"{"kind": "calls", "links": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}],
//!         "calls": [{"from": "a", "to": "b", "duration": 5}, {"from": "a", "to": "c"}, {"from": "b", "to": "c"}]}"#,
//! )?;
//! let solution = online::simulate(&instance, &mut InOrder::default())?;
//! assert!(solution.to_json(&instance).contains("[0, 5, 6]"));
//!
//! // The adversary chooses durations that suit this algorithm badly.
//! let (hard, its_schedule) = online::play_adversary(8, 2, &mut InOrder::default())?;
//! assert!(hard.size() > 0 && !its_schedule.to_json(&hard).contains("null"));
//! # Ok::<(), Error>(())
//! ```

pub use crate::heuristic::calls::{Moment, Request, Scheduler};

use crate::heuristic::calls::{Adversary, Simulation};
use checker::error::Result;
use checker::instance::Kind;
use formats::{Instance, Solution};

/// Runs `scheduler` on an instance of calls until no call runs, none is to arrive and no alarm is set.
///
/// A call that has not started by then is rejected.
pub fn simulate(instance: &Instance, scheduler: &mut dyn Scheduler) -> Result<Solution> {
    instance.view().expect(Kind::Calls, "the simulator")?;
    Simulation::new(instance.view().as_calls()?).finish(scheduler).map(Into::into)
}

/// Plays the adversary of Feldmann et al., Theorem 4.1, against `scheduler` on a full binary tree.
///
/// `depth` is from 3 to 16. A call that blocks others lasts `hold` steps, from 2 to 1000, and the game lasts at most
/// `hold` squared steps. Most calls get the duration 0, and end as they start. Returns the instance of the other
/// calls, and the schedule that `scheduler` gave them.
pub fn play_adversary(depth: usize, hold: usize, scheduler: &mut dyn Scheduler) -> Result<(Instance, Solution)> {
    let (calls, schedule) = Adversary::new(depth, hold)?.play(scheduler)?;
    Ok((Instance::Calls(calls), schedule.into()))
}
