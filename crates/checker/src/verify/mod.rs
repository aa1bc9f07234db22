//! The proof rules, and the replay of a proof. It rebuilds everything from the instance, and uses no solver, no floating point and no code of a search
//! for solutions. `docs/proof-format.md` specifies what it accepts.

mod cliques;
pub mod encode;
mod independent;
mod knowledge;
mod lrat;
pub mod proof;
mod rejection;
mod rule;

pub use knowledge::Knowledge;
pub use proof::Proof;
pub(crate) use rejection::ensure;
pub use rejection::{Checked, Counterexample, Rejection};
pub use rule::{Fact, apply, branching, orders, periods, routing, splits, sweep, timetable};

use crate::instance::InstanceRef;
use crate::statement::Statement;
use std::cell::Cell;
use std::time::Instant;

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

/// Replays a proof against the user's own instance, and holds the statement to it. At the deadline it gives up.
pub fn replay(
    instance: InstanceRef,
    statement: Statement,
    proof: &Proof,
    deadline: Option<Instant>,
) -> Checked<Verification> {
    let go_on = |_| deadline.is_none_or(|deadline| Instant::now() < deadline);
    let replay = || {
        let pulse = Pulse::new(&go_on).with_cores(std::thread::available_parallelism().map_or(1, usize::from));
        statement.problem.accepts(instance).map_err(|error| Rejection::WrongInstance(error.cause().into()))?;
        let mut knowledge = Knowledge::new(statement.problem, instance);
        for step in &proof.steps {
            ensure!(go_on(0), Rejection::Abandoned);
            knowledge.learn(apply(step, statement.problem, instance, &pulse)?);
        }
        knowledge.supports(statement, instance)
    };
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, replay) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(Rejection::TooLarge(format!("no thread could be started: {error}"))),
    })
}

/// Lets the caller of a long check account for its work and abandon it.
pub struct Pulse<'a> {
    go_on: &'a dyn Fn(u64) -> bool,
    unreported: Cell<u64>,
    cores: usize,
}

impl<'a> Pulse<'a> {
    /// `go_on` is told the work done since it was last asked, in units of roughly a nanosecond.
    pub fn new(go_on: &'a dyn Fn(u64) -> bool) -> Self {
        Self { go_on, unreported: Cell::new(0), cores: 1 }
    }

    /// Lets the search for cliques use this many threads.
    pub fn with_cores(self, cores: usize) -> Self {
        Self { cores: cores.max(1), ..self }
    }

    #[inline]
    fn beat(&self, work: usize) -> Checked<()> {
        self.unreported.set(self.unreported.get() + work as u64);
        ensure!(self.unreported.get() < 100_000 || (self.go_on)(self.unreported.take()), Rejection::Abandoned);
        Ok(())
    }
}
