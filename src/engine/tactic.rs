//! A tactic's handle on the solve: it reports work, offers what it finds, and starts other tactics.

use super::Board;
use super::turns::{Ticket, lock};
use checker::error::{Error, ErrorKind};
use checker::instance::{Calls, Graph, Jobs, Kind, Linear, Shares};
use checker::number::Rational;
use checker::problem::Problem;
use checker::verify::proof::Step;
use checker::verify::{self, Deadline, Fact, Rejection};
use formats::{Instance, Solution};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

/// Work between two offers of the turn: about two milliseconds. Less spreads news sooner, and switches threads more.
const QUANTUM: u64 = 2_000_000;
/// The work of putting a solution or a fact on the board.
const POSTING_WORK: usize = 1_000;

/// Shares of the time. A tactic gets less the more rarely it is the one that ends a solve.
pub mod weight {
    /// For a search that should have a core to itself. It is set once the tactic runs.
    pub const LEADING: u64 = 48;
    pub const FULL: u64 = 16;
    pub const HALF: u64 = 8;
    pub const QUARTER: u64 = 4;
    pub const EIGHTH: u64 = 2;
    pub const LEAST: u64 = 1;
}

/// Why a tactic ends early.
#[derive(Debug)]
pub enum Halt {
    /// The solve is over, or this tactic cannot go on. Others may.
    Stopped,
    /// The solve fails.
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(if error.kind() == ErrorKind::Internal { error } else { Error::internal(error.cause()) })
    }
}

/// A step that is too large is given up; one that is wrong is a fault of the solver.
impl From<Rejection> for Halt {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Abandoned | Rejection::TooLarge(_) => Self::Stopped,
            _ => Self::Failed(Error::internal(format!("the checker rejected a solver's step: {rejection}"))),
        }
    }
}

/// The result of a tactic, which `?` ends as soon as the solve is over.
pub type Go<T = ()> = Result<T, Halt>;

pub struct Tactic {
    board: Arc<Board>,
    weight: Cell<u64>,
    ticket: Cell<Ticket>,
    /// Work reported in all, and up to the last offer of the turn.
    work: Cell<u64>,
    reported_work: Cell<u64>,
    resumed: Cell<Instant>,
    /// The work after which a tactic on the caller's thread ends. One with a thread of its own takes turns instead.
    allowance: Option<u64>,
    finds_only: Cell<bool>,
}

impl Tactic {
    fn new(board: Arc<Board>, weight: u64, ticket: Ticket, allowance: Option<u64>) -> Self {
        let (work, reported_work, finds_only) = Default::default();
        Self {
            board,
            weight: weight.into(),
            ticket: ticket.into(),
            work,
            reported_work,
            resumed: Instant::now().into(),
            allowance,
            finds_only,
        }
    }

    /// Takes the steps, and puts a failure or a panic on the board.
    fn perform(&self, steps: impl FnOnce(&Tactic) -> Go) {
        let end = catch_unwind(AssertUnwindSafe(|| self.tick(0).and_then(|()| steps(self))));
        if let Err(Halt::Failed(error)) = end.unwrap_or_else(|_| Err(Error::internal("a solver panicked").into())) {
            self.board.update(|state| _ = state.failure.get_or_insert(error));
        }
    }

    /// Runs a tactic on this thread, and stops it after about `allowance` work.
    pub fn run_here(board: &Arc<Board>, allowance: u64, steps: impl FnOnce(&Tactic) -> Go) {
        Self::new(board.clone(), weight::FULL, Ticket::default(), Some(allowance)).perform(steps);
    }

    /// Starts the first thread of a solve, unless that is over already.
    pub fn start(board: &Arc<Board>, steps: impl FnOnce(&Tactic) -> Go + Send + 'static) {
        if !board.is_stopped() {
            Self::launch(board.clone(), weight::FULL, 0, steps);
        }
    }

    /// Starts another tactic, with a [`weight`] that sets its share of the time.
    pub fn spawn(&self, weight: u64, steps: impl FnOnce(&Tactic) -> Go + Send + 'static) {
        if !self.board.is_stopped() {
            Self::launch(
                self.board.clone(),
                weight,
                self.ticket.get().0 + QUANTUM * (weight::FULL / weight - 1),
                steps,
            );
        }
    }

    fn launch(board: Arc<Board>, weight: u64, used: u64, steps: impl FnOnce(&Tactic) -> Go + Send + 'static) {
        board.update(|state| state.running += 1);
        let (ticket, own) = (board.turns().enrol(used), board.clone());
        let run = move || {
            own.turns().wait(ticket);
            let tactic = Self::new(own, weight, ticket, None);
            tactic.perform(steps);
            tactic.board.update(|state| {
                state.running -= 1;
                state.finding -= usize::from(tactic.finds_only.get());
            });
            tactic.board.turns().leave();
        };
        match std::thread::Builder::new().stack_size(verify::STACK_BYTES).spawn(run) {
            Ok(thread) => lock(&board.threads).push(thread),
            Err(error) => {
                board.turns().withdraw(ticket);
                board.update(|state| {
                    state.failure = Some(Error::internal(format!("no thread could be started: {error}")))
                });
            }
        }
    }

    pub fn problem(&self) -> Problem {
        self.board.problem.base()
    }

    pub fn instance(&self) -> &Instance {
        &self.board.instance
    }

    /// The instance of a tactic that is for graphs. Likewise below.
    pub fn graph(&self) -> Go<&Graph> {
        if let Instance::Graph(graph) = self.instance() { Ok(graph) } else { Err(self.mismatch(Kind::Graph)) }
    }

    pub fn shares(&self) -> Go<&Shares> {
        if let Instance::Shares(shares) = self.instance() { Ok(shares) } else { Err(self.mismatch(Kind::Shares)) }
    }

    pub fn jobs(&self) -> Go<&Jobs> {
        if let Instance::Jobs(jobs) = self.instance() { Ok(jobs) } else { Err(self.mismatch(Kind::Jobs)) }
    }

    pub fn linear(&self) -> Go<&Linear> {
        if let Instance::Linear(program) = self.instance() { Ok(program) } else { Err(self.mismatch(Kind::Linear)) }
    }

    pub fn calls(&self) -> Go<&Calls> {
        Ok(self.instance().view().as_calls()?)
    }

    fn mismatch(&self, kind: Kind) -> Halt {
        self.instance().view().mismatch(kind, "a tactic").into()
    }

    /// The board, for a thread that must watch for the end of the solve.
    pub fn board(&self) -> &Arc<Board> {
        &self.board
    }

    /// Reports work, in units of roughly a nanosecond that must not depend on the clock. It may hand over the turn.
    ///
    /// The numbers in a call of this estimate what the code beside it costs. They shift shares of time, and nothing else.
    #[inline]
    pub fn tick(&self, work: usize) -> Go {
        self.work.set(self.work.get() + work as u64);
        if self.work.get() - self.reported_work.get() >= QUANTUM / 4 {
            self.offer_turn()?;
        }
        if self.board.is_stopped() { Err(Halt::Stopped) } else { Ok(()) }
    }

    #[cold]
    fn offer_turn(&self) -> Go {
        if let Some(allowance) = self.allowance {
            return if self.work.get() <= allowance { Ok(()) } else { Err(Halt::Stopped) };
        }
        let reported = self.work.get() - self.reported_work.replace(self.work.get());
        let spent =
            if self.board.turns().cores == 1 { reported } else { self.resumed.get().elapsed().as_nanos() as u64 };
        let (before, number) = self.ticket.get();
        let used = before + spent * weight::FULL / self.weight.get();
        self.ticket.set((used, number));
        if used / QUANTUM != before / QUANTUM {
            self.board.turns().pass((used, number));
        }
        self.resumed.set(Instant::now());
        Ok(())
    }

    /// The cores that the solve may use.
    pub fn cores(&self) -> usize {
        if self.allowance.is_some() { 1 } else { self.board.turns().cores }
    }

    /// All the work that this tactic has reported.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn set_weight(&self, weight: u64) {
        self.weight.set(weight);
    }

    /// Lowers the share of the CPU as effort grows: the weight becomes `patience` divided by the work since the count
    /// stood at `since`, at least `least` and at most a full one.
    pub fn fade(&self, patience: u64, since: u64, least: u64) {
        self.fade_from(weight::FULL, patience, since, least);
    }

    /// The same up to the weight `most`.
    pub fn fade_from(&self, most: u64, patience: u64, since: u64, least: u64) {
        self.set_weight((patience / (self.work() - since + 1)).clamp(least, most));
    }

    /// Says that this tactic will prove no bound. A solve that has only such tactics left ends once they stop gaining.
    pub fn finds_only(&self) {
        if self.allowance.is_none() && !self.finds_only.replace(true) {
            self.board.state().finding += 1;
        }
    }

    /// Takes back [`Self::finds_only`].
    pub fn may_prove(&self) {
        if self.finds_only.replace(false) {
            self.board.state().finding -= 1;
        }
    }

    /// Says that the cheap bounds are in. A time limit of 0 ends the solve here.
    pub fn ready(&self) -> Go {
        self.board.ready();
        self.tick(0)
    }

    /// The value of the incumbent, which is the best solution so far.
    pub fn incumbent(&self) -> Option<Rational> {
        self.board.state().value.clone()
    }

    /// The incumbent itself. A packing has a bin for each item.
    pub fn best_solution(&self) -> Option<Solution> {
        let solution = self.board.state().solution.clone();
        solution.map(|solution| solution.item_by_item(self.instance()))
    }

    /// No solution is better than this. It is not for a linear program, which may have no bound.
    pub fn bound(&self) -> Rational {
        self.board.state().believed.bound().cloned().unwrap_or_default()
    }

    /// A number that changes whenever the incumbent or the bound does.
    pub fn version(&self) -> u64 {
        self.board.version()
    }

    /// Offers a solution that must be valid, and tells whether it is the new best.
    pub fn offer(&self, solution: impl Into<Solution>) -> Go<bool> {
        let is_best = self.board.offer(solution.into())?;
        self.tick(POSTING_WORK).map(|()| is_best)
    }

    /// Offers a solution that floating point proposed, and ignores it if it is invalid.
    pub fn propose(&self, solution: impl Into<Solution>) -> Go<bool> {
        let is_best = self.board.offer(solution.into()).unwrap_or(false);
        self.tick(POSTING_WORK).map(|()| is_best)
    }

    /// Runs a part of the checker within this tactic's turns.
    pub fn with_deadline<T>(&self, run: impl FnOnce(&Deadline) -> T) -> T {
        run(&Deadline::new(&|work| self.tick(work as usize).is_ok()))
    }

    /// Has the checker verify a step, and puts its fact on the board. A rule that the board does not admit ends the tactic.
    pub fn prove(&self, step: Step) -> Go {
        match self.attempt(step)? {
            None => Ok(()),
            Some(witness) => {
                Err(Error::internal(format!("the checker refuted a solver's step with {witness:?}")).into())
            }
        }
    }

    /// The same for a step that floating point proposed: if it is false, returns the checker's counterexample.
    pub fn attempt(&self, step: Step) -> Go<Option<Vec<usize>>> {
        self.attempt_while(step, || true)
    }

    /// The same, but it stops if `is_wanted` is false after a change on the board.
    pub fn attempt_while(&self, step: Step, is_wanted: impl Fn() -> bool) -> Go<Option<Vec<usize>>> {
        let seen = Cell::new(None);
        self.attempt_as_long_as(step, || {
            let version = Some(self.version());
            seen.replace(version) == version || is_wanted()
        })
    }

    /// The same, but `is_wanted` is asked all along.
    pub fn attempt_as_long_as(&self, step: Step, is_wanted: impl Fn() -> bool) -> Go<Option<Vec<usize>>> {
        if !self.board.admits(&step) {
            return Err(Halt::Stopped);
        }
        let go_on = |work| self.tick(work as usize).is_ok() && is_wanted();
        let cores = self.cores();
        match verify::apply(&step, self.problem(), self.instance().view(), &Deadline::new(&go_on).with_cores(cores)) {
            Ok(fact) => self.board.learn(fact, Some(step)),
            Err(Rejection::False(counterexample)) => return Ok(Some(counterexample.witness)),
            Err(rejection) => return Err(rejection.into()),
        }
        self.tick(POSTING_WORK).map(|()| None)
    }

    /// Puts a fact on the board on an exact solver's word. A result that needs it is not certified.
    pub fn trust(&self, fact: Fact) -> Go {
        self.board.learn(fact, None);
        self.tick(POSTING_WORK)
    }
}
