//! The blackboard of a portfolio: the best solution and the best bound so far, which all tactics read and improve.
//!
//! Nothing gets onto the board unchecked, so whenever a solve is stopped, the board already holds a certified result.

use super::Checker;
use super::turns::{Turns, lock};
use checker::error::{Error, Result};
use checker::number::{Ordered, Rational};
use checker::problem::{Problem, Sense};
use checker::solution::{CallSchedule, Schedule};
use checker::statement::{Evidence, Status};
use checker::verify::proof::Step;
use checker::verify::{Fact, Knowledge, Proof, Verification};
use formats::{Instance, Outcome, Solution};
use itertools::Itertools;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// What is known about an optimum.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The optimum is at least this.
    pub lower: Option<Rational>,
    /// The optimum is at most this.
    pub upper: Option<Rational>,
    /// Whether there is none, since a linear program has solutions that are better than any number.
    pub unbounded: bool,
}

impl Bounds {
    pub(crate) fn between(lower: Option<Rational>, upper: Option<Rational>) -> Self {
        Self { lower, upper, unbounded: false }
    }

    /// What a result states.
    pub(crate) fn of(outcome: &Outcome) -> Self {
        Self { lower: outcome.lower.clone(), upper: outcome.upper.clone(), unbounded: outcome.unbounded }
    }
}

/// Whether bounds are all that the caller needs.
pub type Enough = Box<dyn Fn(&Bounds) -> bool + Send + Sync>;

pub struct Board {
    pub problem: Problem,
    sense: Sense,
    pub instance: Instance,
    /// When the solve ends, for a native solver that must be told beforehand.
    pub deadline: Option<Instant>,
    /// A step that this checker does not know is not taken.
    pub checker: Checker,
    /// The cores to use, or `None` for all. The turns are set up when the first thread needs them.
    cores: Option<usize>,
    turns: OnceLock<Turns>,
    enough: Enough,
    state: Mutex<State>,
    changed: Condvar,
    pub(super) threads: Mutex<Vec<JoinHandle<()>>>,
    stopped: AtomicBool,
    /// Counts the improvements, so that a tactic can notice one cheaply.
    version: AtomicU64,
}

pub(super) struct State {
    pub solution: Option<Solution>,
    pub value: Option<Rational>,
    /// What the checker has accepted, and the step that it rests on.
    proved: Knowledge,
    step: Option<Step>,
    /// The same, with what an exact solver has said without a proof.
    pub believed: Knowledge,
    /// The tactics at work, and those of them that only look for solutions.
    pub running: usize,
    pub finding: usize,
    /// Whether the cheap bounds are in.
    is_ready: bool,
    ends_when_ready: bool,
    pub failure: Option<Error>,
}

impl Board {
    pub fn new(problem: Problem, instance: Instance, cores: Option<usize>, enough: Enough) -> Self {
        let proved = Knowledge::new(problem, instance.view());
        let state = State {
            solution: None,
            value: None,
            believed: proved.clone(),
            proved,
            step: None,
            running: 0,
            finding: 0,
            is_ready: false,
            ends_when_ready: false,
            failure: None,
        };
        let (changed, threads, stopped, version) = Default::default();
        Self {
            problem,
            sense: problem.sense_on(instance.view()),
            instance,
            deadline: None,
            checker: Checker::default(),
            turns: OnceLock::new(),
            cores,
            enough,
            state: Mutex::new(state),
            changed,
            threads,
            stopped,
            version,
        }
    }

    pub(super) fn turns(&self) -> &Turns {
        let all = || std::thread::available_parallelism().map_or(1, usize::from);
        self.turns.get_or_init(|| Turns::new(self.cores.unwrap_or_else(all).max(1)))
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// Waits until every tactic of a stopped solve has ended.
    pub fn join(&self) {
        let next = || lock(&self.threads).pop();
        // A tactic reports its own panic on the board.
        std::iter::from_fn(next).for_each(|thread| _ = thread.join());
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// Changes the state, stops the tactics if that settles the question, and wakes the caller of the solve.
    pub(super) fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state();
        let result = change(&mut state);
        if state.failure.is_some()
            || self.is_settled(&state, &state.believed)
            || (self.enough)(&self.bounds_in(&state, &state.believed))
        {
            self.stop();
        }
        self.changed.notify_all();
        result
    }

    /// Takes a solution if it is better than the best so far, and tells whether it was. An invalid one is an error.
    pub fn offer(&self, solution: Solution) -> Result<bool> {
        let value = match solution.value(self.problem, &self.instance)? {
            Some(value) if value.finite().is_none() => return Ok(false),
            value => value.and_then(|value| value.finite().cloned()),
        };
        Ok(self.accept(Some(solution), value))
    }

    /// The same for a solution that has been checked and valued already. Without the solution, only its value counts.
    pub fn accept(&self, mut solution: Option<Solution>, value: Option<Rational>) -> bool {
        if let (Problem::BinPacking, Some(Schedule::Calls(packing))) =
            (self.problem, solution.as_mut().map(|own| &mut own.schedule))
        {
            close_gaps(packing);
        }
        self.update(|state| {
            let is_better = match (&value, &state.value) {
                // A max-min vector can improve above its least level.
                (Some(new), Some(old)) => {
                    self.sense.is_better(new, old) || (self.problem == Problem::MaxMin && Ordered(new) == Ordered(old))
                }
                _ => state.solution.is_none(),
            };
            if is_better && !self.is_settled(state, &state.believed) {
                (state.solution, state.value) = (solution, value);
                self.version.fetch_add(1, Relaxed);
            }
            is_better
        })
    }

    /// Whether the checker that the proof is meant for knows the rule of a step.
    pub fn admits(&self, step: &Step) -> bool {
        self.checker.knows(step, self.problem, self.instance.view())
    }

    /// Takes a fact, with the step that the checker derived it from unless it is a solver's word.
    pub fn learn(&self, fact: Fact, step: Option<Step>) {
        self.update(|state| {
            if step.is_some() && !self.is_settled(state, &state.proved) && state.proved.learn(fact.clone()) {
                state.step = step;
            }
            if state.believed.learn(fact) {
                self.version.fetch_add(1, Relaxed);
            }
        });
    }

    fn is_settled(&self, state: &State, knowledge: &Knowledge) -> bool {
        match self.sense {
            _ if knowledge.is_impossible() => true,
            Sense::Decide => state.solution.is_some(),
            _ if knowledge.has_ray() => state.value.is_some(),
            _ => {
                state
                    .value
                    .as_ref()
                    .zip(knowledge.bound())
                    .is_some_and(|(value, bound)| Ordered(value) == Ordered(bound))
                    && (self.problem != Problem::MaxMin || knowledge.is_fair_known())
            }
        }
    }

    fn bounds_in(&self, state: &State, knowledge: &Knowledge) -> Bounds {
        let (reached, bound) = (state.value.clone(), knowledge.bound().cloned());
        match self.sense {
            _ if knowledge.is_impossible() => Bounds::default(),
            _ if knowledge.has_ray() && reached.is_some() => Bounds { unbounded: true, ..Bounds::default() },
            Sense::Minimise => Bounds::between(bound, reached),
            Sense::Maximise => Bounds::between(reached, bound),
            Sense::Decide => Bounds::default(),
        }
    }

    pub fn bounds(&self) -> Bounds {
        let state = self.state();
        self.bounds_in(&state, &state.believed)
    }

    /// A number that changes whenever the best solution or the bound does.
    pub fn version(&self) -> u64 {
        self.version.load(Relaxed)
    }

    /// Marks the cheap bounds as in.
    pub(super) fn ready(&self) {
        self.update(|state| {
            state.is_ready = true;
            if state.ends_when_ready {
                self.stop();
            }
        });
    }

    /// Ends the solve as soon as the cheap bounds are in.
    pub fn end_when_ready(&self) {
        self.update(|state| {
            state.ends_when_ready = true;
            if state.is_ready {
                self.stop();
            }
        });
    }

    /// Whether some tactic that is at work could still prove a bound.
    pub fn can_prove(&self) -> bool {
        let state = self.state();
        state.running > state.finding
    }

    /// Waits for a change, and tells whether some tactic is still at work.
    pub fn wait(&self, longest: Duration) -> bool {
        let mut state = self.state();
        if state.running > 0 && !self.is_stopped() {
            state = self.changed.wait_timeout(state, longest).unwrap_or_else(PoisonError::into_inner).0;
        }
        state.running > 0 && !self.is_stopped()
    }

    /// A solver's word counts only where it settles the question; an open result states what is proved.
    fn basis<'a>(&self, state: &'a State) -> Result<(&'a Knowledge, Evidence)> {
        match &state.failure {
            Some(failure) => Err(failure.clone()),
            None if self.is_settled(state, &state.believed) && !self.is_settled(state, &state.proved) => {
                Ok((&state.believed, Evidence::Solver))
            }
            None => Ok((&state.proved, Evidence::Certified)),
        }
    }

    /// The bounds that a result would state now.
    pub fn standing(&self) -> Result<(Bounds, Evidence)> {
        let state = self.state();
        self.basis(&state).map(|(knowledge, evidence)| (self.bounds_in(&state, knowledge), evidence))
    }

    /// The result so far. The checker accepts its statement, with the solution as `finish` leaves it.
    pub fn outcome(&self, finish: impl FnOnce(Solution, &Bounds) -> Solution) -> Result<Outcome> {
        let state = self.state();
        let (knowledge, evidence) = self.basis(&state)?;
        let (solved, bounds) = (self.is_settled(&state, knowledge), self.bounds_in(&state, knowledge));
        let solution = state.solution.clone().map(|solution| finish(solution, &bounds));
        let Bounds { lower, upper, unbounded } = bounds;
        let mut outcome = Outcome::open(self.problem);
        outcome.status = if solved { Status::Solved } else { Status::Open };
        outcome.answer = match self.sense {
            _ if knowledge.is_impossible() => Some(false),
            Sense::Decide => solved.then_some(true),
            _ => knowledge.answer(lower.as_ref(), upper.as_ref(), solution.is_some()),
        };
        (outcome.value, outcome.unbounded) = (lower.clone().filter(|_| solved), unbounded);
        (outcome.lower, outcome.upper, outcome.solution, outcome.evidence) = (lower, upper, solution, evidence);
        outcome.proof = Proof::of(state.step.iter().cloned().collect());
        match state.proved.supports(outcome.statement(), self.instance.view()) {
            Ok(Verification::Certified) => Ok(outcome),
            Ok(Verification::Unproved { .. }) if evidence == Evidence::Solver => Ok(outcome),
            other => Err(Error::internal(format!("the checker does not accept the result: {other:?}"))),
        }
    }
}

/// Numbers the bins from 0 without a gap, so that a search can take them for time steps.
fn close_gaps(packing: &mut CallSchedule) {
    let used = packing.starts.iter().flatten().copied().sorted_unstable().dedup().collect_vec();
    packing.starts.iter_mut().flatten().for_each(|bin| *bin = used.partition_point(|other| other < bin) as u64);
}
