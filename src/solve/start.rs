//! What a solve goes on from: valid solutions, and the facts that the proofs of earlier results establish.
//!
//! A stored proof is replayed once, here. Its steps then go on the board as a tactic's would, and into the next result.

use super::supervision::POLL;
use crate::engine::Board;
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::verify::proof::Step;
use checker::verify::{self, Checked, Fact, Knowledge, Pulse, Rejection, Verification};
use formats::{Instance, Outcome, Solution};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};

/// Every result names its format so, even one that has lost its end.
const RESULT_MARK: &str = "\"certiopt-result/";

/// Checked solutions and bounds for one problem on one instance.
pub struct Start<'a> {
    pub(super) problem: Problem,
    pub(super) instance: &'a Instance,
    solutions: Vec<Solution>,
    facts: Vec<(Fact, Step)>,
}

pub fn is_result(text: &str) -> bool {
    text.contains(RESULT_MARK)
}

impl<'a> Start<'a> {
    pub fn new(problem: Problem, instance: &'a Instance) -> Self {
        Self { problem, instance, solutions: Vec::new(), facts: Vec::new() }
    }

    /// Adds the text of a result or of a plain solution, and returns the warnings.
    pub fn add_text(&mut self, text: &str, stop: &dyn Fn() -> bool) -> Result<Vec<String>> {
        if !is_result(text) {
            let (solution, warnings) = Solution::parse(text, self.problem, self.instance)?;
            return self.add_solution(solution).map(|()| warnings);
        }
        let outcome = Outcome::from_json(text, self.instance)?;
        match self.add_result(&outcome, stop) {
            Ok(Verification::Certified) => Ok(Vec::new()),
            Ok(Verification::Unproved { gap }) => Ok(vec![format!("only what it proves is used: {gap}")]),
            Err(why @ (Rejection::Abandoned | Rejection::TooLarge(_) | Rejection::WrongInstance(_))) => {
                Err(Error::input(why.to_string()))
            }
            Err(why @ Rejection::Unsupported(_)) if outcome.proof.steps.is_empty() => {
                Err(Error::invalid(format!("{why}; a result has its proof only if it was saved, as by -o")))
            }
            Err(why) => Err(Error::invalid(why.to_string())),
        }
    }

    pub fn add_solution(&mut self, solution: Solution) -> Result<()> {
        solution.value(self.problem, self.instance).map(|_| self.solutions.push(solution))
    }

    /// Verifies a result, and adds its solution and what it proves. `stop` is asked on this thread.
    pub fn add_result(&mut self, outcome: &Outcome, stop: &dyn Fn() -> bool) -> Checked<Verification> {
        if outcome.problem != self.problem {
            return Err(Rejection::WrongInstance(format!("it is about {}, not {}", outcome.problem, self.problem)));
        }
        let (is_stopped, (sender, answer)) = (&AtomicBool::new(false), mpsc::channel());
        let instance = self.instance;
        let (verification, facts) = std::thread::scope(|scope| {
            let work = move || sender.send(replay(instance, outcome, is_stopped)).is_ok();
            let thread = std::thread::Builder::new().stack_size(verify::STACK_BYTES).spawn_scoped(scope, work);
            thread.map_err(|error| Rejection::TooLarge(format!("no thread could be started: {error}")))?;
            loop {
                match answer.recv_timeout(POLL) {
                    Ok(replayed) => return replayed,
                    Err(RecvTimeoutError::Timeout) => _ = is_stopped.fetch_or(stop(), Relaxed),
                    Err(RecvTimeoutError::Disconnected) => return Err(Rejection::Abandoned),
                }
            }
        })?;
        self.solutions.extend(outcome.solution.clone());
        self.facts.extend(facts.into_iter().zip(outcome.proof.steps.iter().cloned()));
        Ok(verification)
    }

    /// Takes a solution that the board is left to check.
    pub(super) fn with(mut self, known: Option<&Solution>) -> Self {
        self.solutions.extend(known.cloned());
        self
    }

    pub(super) fn put_on(self, board: &Board) -> Result<()> {
        self.solutions.into_iter().try_for_each(|solution| board.offer(solution).map(drop))?;
        self.facts.into_iter().for_each(|(fact, step)| board.learn(fact, Some(step)));
        Ok(())
    }
}

/// The checker's verdict on a result, and the fact of each of its steps.
fn replay(instance: &Instance, outcome: &Outcome, is_stopped: &AtomicBool) -> Checked<(Verification, Vec<Fact>)> {
    let (problem, instance, go_on) = (outcome.problem, instance.view(), |_| !is_stopped.load(Relaxed));
    problem.accepts(instance).map_err(|error| Rejection::WrongInstance(error.cause().into()))?;
    let apply = |step| verify::apply(step, problem, instance, &Pulse::new(&go_on));
    let facts = outcome.proof.steps.iter().map(apply).collect::<Checked<Vec<_>>>()?;
    let mut knowledge = Knowledge::new(problem, instance);
    facts.iter().for_each(|fact| _ = knowledge.learn(fact.clone()));
    Ok((knowledge.supports(outcome.statement(), instance)?, facts))
}
