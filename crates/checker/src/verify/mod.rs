//! The proof rules, and the check of a proof. `docs/proof-format.md` specifies what it accepts.
//!
//! It rebuilds everything from the instance, and uses no solver and no floating point. Some rules only replay what a step
//! holds. Others search exhaustively, as [`Checking`] tells, and the solvers call several of those searches too.

mod cliques;
mod dual;
pub mod encode;
mod independent;
mod knowledge;
mod lrat;
pub mod proof;
mod rejection;
mod rule;
mod tree;

pub use knowledge::Knowledge;
pub use proof::{Checking, Proof};
pub(crate) use rejection::ensure;
pub use rejection::{Checked, Counterexample, Rejection};
pub use rule::{Fact, apply, branching, calls, independent_sets, linear, machines, packing, periodic};

use crate::instance::InstanceRef;
use crate::statement::Statement;
use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Stack for the recursive searches, whose depth grows with the instance.
pub const STACK_BYTES: usize = 64 << 20;

/// A result in which the checker found nothing false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verification {
    /// Everything that the result states follows.
    Certified,
    /// The solution and the proof hold, but the result rests on a solver's word.
    Unproved {
        /// What does not follow.
        gap: String,
    },
}

/// Tells whether a check is to be given up. It is asked on the caller's thread, many times a second.
pub type Stop<'a> = &'a dyn Fn() -> bool;

/// Replays a proof against the user's own instance, on so many cores or else on all, and holds the statement to it.
/// The verdict comes with the fact that each step establishes.
pub fn replay(
    instance: InstanceRef,
    statement: Statement,
    proof: &Proof,
    cores: Option<usize>,
    stop: Stop,
) -> Checked<(Verification, Vec<Fact>)> {
    /// The time between two questions to `stop`.
    const POLL: Duration = Duration::from_millis(10);
    let (is_stopped, (running, ended)) = (AtomicBool::new(stop()), mpsc::channel::<()>());
    let go_on = |_| !is_stopped.load(Relaxed);
    let replay = || {
        let _running = running;
        let cores = cores.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        let deadline = Deadline::new(&go_on).with_cores(cores);
        statement.problem.accepts(instance).map_err(|error| Rejection::WrongInstance(error.cause().into()))?;
        let (mut knowledge, mut facts) = (Knowledge::new(statement.problem, instance), Vec::new());
        for step in &proof.steps {
            ensure!(go_on(0), Rejection::Abandoned);
            let fact = apply(step, statement.problem, instance, &deadline)?;
            knowledge.learn(fact.clone());
            facts.push(fact);
        }
        Ok((knowledge.supports(statement, instance)?, facts))
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, replay);
        let thread = thread.map_err(|error| Rejection::TooLarge(format!("no thread could be started: {error}")))?;
        while ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
            is_stopped.fetch_or(stop(), Relaxed);
        }
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// When a long check gives up. The check reports its work, and the caller decides by that or by the clock.
pub struct Deadline<'a> {
    go_on: &'a dyn Fn(u64) -> bool,
    unreported: Cell<u64>,
    cores: usize,
}

impl<'a> Deadline<'a> {
    /// `go_on` is told the work done since it was last asked, in units of roughly a nanosecond.
    pub fn new(go_on: &'a dyn Fn(u64) -> bool) -> Self {
        Self { go_on, unreported: Cell::new(0), cores: 1 }
    }

    /// Lets the search for cliques use this many threads.
    pub fn with_cores(self, cores: usize) -> Self {
        Self { cores: cores.max(1), ..self }
    }

    #[inline]
    fn spend(&self, work: usize) -> Checked<()> {
        self.unreported.set(self.unreported.get() + work as u64);
        ensure!(self.unreported.get() < 100_000 || (self.go_on)(self.unreported.take()), Rejection::Abandoned);
        Ok(())
    }
}
