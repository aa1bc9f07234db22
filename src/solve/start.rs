//! What a solve goes on from: valid solutions, and the facts that the proofs of earlier results establish.
//!
//! A stored proof is replayed once, here. Its steps then go on the board as a tactic's would, and into the next result.

use super::Settings;
use crate::engine::Board;
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::verify::proof::Step;
use checker::verify::{Checked, Fact, Rejection, Stop, Verification, replay};
use formats::{Instance, Outcome, Solution};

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
    pub fn add_text(&mut self, text: &str, stop: Stop) -> Result<Vec<String>> {
        if !is_result(text) {
            let (solution, warnings) =
                Solution::interpret(text, Some(self.problem), self.instance, formats::Origin::Stored)?;
            return self.add_solution(solution).map(|()| warnings);
        }
        let outcome = Outcome::from_json(text, self.instance)?;
        match self.add_result(&outcome, stop) {
            Ok(Verification::Certified) => Ok(Vec::new()),
            Ok(Verification::Unproved { gap }) => Ok(vec![format!("only what it proves is used: {gap}")]),
            Err(Rejection::Abandoned) => {
                outcome.solution.into_iter().try_for_each(|solution| self.add_solution(solution))?;
                Ok(vec!["the check of its proof was cut short, so only its solution is used".into()])
            }
            Err(why @ (Rejection::TooLarge(_) | Rejection::WrongInstance(_))) => Err(Error::input(why.to_string())),
            Err(why @ Rejection::Unsupported(_)) if outcome.proof.steps.is_empty() => {
                Err(Error::invalid(format!("{why}; a result has its proof only if it was saved, as by -o")))
            }
            Err(why) => Err(Error::invalid(why.to_string())),
        }
    }

    pub fn add_solution(&mut self, solution: Solution) -> Result<()> {
        solution.value(self.problem, self.instance).map(|_| self.solutions.push(solution))
    }

    /// Verifies a result, and adds its solution and what it proves.
    pub fn add_result(&mut self, outcome: &Outcome, stop: Stop) -> Checked<Verification> {
        if outcome.problem != self.problem {
            return Err(Rejection::WrongInstance(format!("it is about {}, not {}", outcome.problem, self.problem)));
        }
        let (verification, facts) = replay(self.instance.view(), outcome.statement(), &outcome.proof, Some(1), stop)?;
        self.solutions.extend(outcome.solution.clone());
        self.facts.extend(facts.into_iter().zip(outcome.proof.steps.iter().cloned()));
        Ok(verification)
    }

    /// Takes a solution that the board is left to check.
    pub fn with(mut self, known: Option<&Solution>) -> Self {
        self.solutions.extend(known.cloned());
        self
    }

    pub(super) fn put_on(self, board: &Board, settings: &Settings) -> Result<()> {
        self.solutions.into_iter().try_for_each(|solution| board.offer(solution).map(drop))?;
        for (fact, step) in self.facts {
            match board.admits(&step) {
                true => board.learn(fact, Some(step)),
                false => settings.warn("a stored bound is not used, since certiopt-lean does not know its rule"),
            }
        }
        Ok(())
    }
}
