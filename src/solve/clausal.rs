//! Optimisation by repeated satisfiability questions: the SAT-UNSAT and UNSAT-SAT searches of MaxSAT solvers, side by side.
//!
//! Each formula asks whether anything beats a bound. A satisfying assignment is a better solution and a refutation proves
//! the bound, so either answer narrows the gap.

use crate::engine::sat::{self, Answer, Valuation};
use crate::engine::{Go, Halt, Tactic};
use checker::number::{self, Ordered, Rational, whole};
use checker::problem::Sense;
use checker::verify::encode::{self, Variables};
use checker::verify::proof::{Exact, Refutation, Step};
use formats::Solution;
use std::cell::Cell;
use std::sync::Arc;

/// The questions near the bound cross one part in so many of the gap: few at first, since the bound is often the
/// optimum, and then more. A short stride is refuted sooner, and gains less.
const FIRST_PARTS: u32 = 3072;
const PARTS_DIVISOR: u32 = 8;
const LAST_PARTS: u32 = 6;

/// How a problem is put to the SAT solver.
pub trait Question: Send + Sync + 'static {
    /// Whether all values are whole numbers.
    const IS_WHOLE: bool;

    /// The members whose formula is built, in order.
    fn members(&self, tactic: &Tactic, bound: Option<&Rational>) -> Go<Vec<usize>>;
    /// The whole instance's solution from a satisfying assignment, if the members' solution extends to one.
    fn solution(
        &self,
        tactic: &Tactic,
        step: &Refutation,
        variables: Variables,
        valuation: &Valuation,
    ) -> Go<Option<Solution>>;
}

/// A step that still lacks its refutation.
pub fn step(bound: Option<Rational>, members: Vec<usize>) -> Refutation {
    Refutation { bound: bound.map(Exact), members, slots: None, cliques: Vec::new(), lrat: String::new() }
}

/// Decides one formula and puts what follows on the board. Tells whether anything did.
pub fn ask(tactic: &Tactic, question: &impl Question, step: Refutation, is_wanted: impl Fn() -> bool) -> Go<bool> {
    let (formula, variables) = tactic
        .with_deadline(|deadline| encode::question(&step, tactic.problem(), tactic.instance().view(), deadline))?;
    let answer = sat::decide(&formula, tactic, is_wanted)?;
    drop(formula);
    match answer {
        Answer::Satisfiable(valuation) => question
            .solution(tactic, &step, variables, &valuation)?
            .map_or(Ok(false), |solution| tactic.offer(solution)),
        Answer::Refuted(lrat) => tactic.prove(Step::Refutation(Refutation { lrat, ..step })).map(|()| true),
        Answer::Dropped => Ok(false),
    }
}

/// Starts two tactics. One asks for anything better than the incumbent, which ends the solve when it is refuted.
/// The other asks near the bound, where formulas are tighter, so that a solve that is cut short still gains.
pub fn close<Q: Question>(tactic: &Tactic, weight: u64, question: Q) {
    let question = Arc::new(question);
    let near = question.clone();
    tactic.spawn(weight, move |tactic| narrow(tactic, &*question, false));
    tactic.spawn(weight.div_ceil(2), move |tactic| narrow(tactic, &*near, true));
}

fn narrow<Q: Question>(tactic: &Tactic, question: &Q, is_near: bool) -> Go {
    let problem = tactic.problem();
    let mut parts = FIRST_PARTS;
    loop {
        let (best, proved) = (tactic.incumbent().ok_or(Halt::Stopped)?, tactic.bound());
        let stride = (&best - &proved) / whole(parts);
        parts = (parts / PARTS_DIVISOR).max(LAST_PARTS);
        let bound = match (is_near, Q::IS_WHOLE && problem.sense() == Sense::Minimise) {
            (false, _) => best.clone(),
            (true, true) => &proved + stride.ceil(),
            (true, false) if problem.is_admission() => {
                let grain = whole(number::common_denominator(&tactic.calls()?.profits(problem)));
                ((&proved + stride) * &grain).floor() / grain
            }
            (true, false) => &proved + stride,
        };
        if is_near && Ordered(&bound) == Ordered(&best) {
            return Ok(());
        }
        let (seen, wanted) = (Cell::new(tactic.version()), Cell::new(true));
        let is_wanted = || {
            if seen.replace(tactic.version()) != seen.get() {
                let is_beaten = tactic.incumbent().is_some_and(|best| {
                    problem.is_better(&best, &bound) || (is_near && Ordered(best) == Ordered(&bound))
                });
                wanted.set(!is_beaten && problem.is_better(&tactic.bound(), &bound));
            }
            wanted.get()
        };
        let members = question.members(tactic, Some(&bound))?;
        if !ask(tactic, question, step(Some(bound.clone()), members), is_wanted)? && is_wanted() {
            return Ok(());
        }
    }
}
