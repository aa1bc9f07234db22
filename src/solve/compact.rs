//! The tactics that hand a problem's compact model to a general solver: branch and cut on HiGHS, and bisection on Z3.
//!
//! Values come in whole steps, so a model can ask for one step better than the best solution. That target also bounds the
//! colours, periods and times, and so each better solution makes the next model smaller.

use super::Backend;
use crate::engine::smt::{self, Answer};
use crate::engine::{Go, Halt, Tactic, ilp};
use crate::linear::{Assignment, VALUE};
use crate::model::{self, Formulation, Scope, Timing};
use checker::error::{Error, Result};
use checker::number::{Ordered, Rational, whole};
use checker::problem::{Problem, Sense};
use checker::verify::Fact;
use num_traits::Signed;
use std::cell::{Cell, RefCell};

/// The largest model that HiGHS is given: it cannot hand over the turn while it solves the first relaxation.
const ILP_ENTRIES: usize = 500_000;
/// The work of building one entry of a model and loading it.
const ENTRY_WORK: usize = 1_000;

/// Refuses a back end that has no model for the problem.
pub fn require_supported(problem: Problem, backend: Backend) -> Result<()> {
    match (backend, problem) {
        (Backend::Auto, _) => Ok(()),
        (_, Problem::Linear) => Err(Error::input("linear has one method only: leave out --backend")),
        (Backend::Z3, Problem::MaxMin) => Err(Error::input(
            "Z3 cannot settle max-min: its model holds only the first level of the fair frequencies; leave out --backend",
        )),
        _ => model::require_model(problem),
    }
}

/// The step from a value to the next better one that a solution can have.
fn improvement(tactic: &Tactic) -> Option<Rational> {
    let grain = model::grain(tactic.problem(), tactic.instance())?;
    Some(if tactic.problem().sense() == Sense::Maximise { grain } else { -grain })
}

/// The best value on the board, which a heuristic's solution supplies if need be. A yes/no problem has none.
fn best_value(tactic: &Tactic) -> Go<Option<Rational>> {
    if tactic.incumbent().is_none()
        && let Some(solution) = model::starting_solution(tactic.problem(), tactic.instance())?
    {
        tactic.offer(solution)?;
    }
    Ok(tactic.incumbent())
}

/// Looks for better solutions with the integer program, and starts again whenever another tactic finds one.
pub fn ilp(tactic: &Tactic) -> Go {
    let step = improvement(tactic);
    if step.is_none() && tactic.problem().sense() != Sense::Decide {
        return tactic.tick(0);
    }
    loop {
        let best = RefCell::new(best_value(tactic)?);
        let target = best.borrow().as_ref().zip(step.as_ref()).map(|(best, step)| best + step);
        let scope = Scope { target, room: ILP_ENTRIES, ..Scope::default() };
        let Ok(Formulation { model, read }) = model::build(tactic.problem(), tactic.instance(), &scope) else {
            return tactic.tick(0);
        };
        tactic.tick(model.entries() * ENTRY_WORK)?;
        let is_overtaken = Cell::new(false);
        let tick = |work| {
            tactic.tick(work)?;
            is_overtaken.set(tactic.incumbent().as_ref().map(Ordered) != best.borrow().as_ref().map(Ordered));
            if is_overtaken.get() { Err(Halt::Stopped) } else { Ok(()) }
        };
        let mut found = |assignment: &Assignment| {
            if let Some(solution) = read(assignment)
                && tactic.propose(solution)?
            {
                best.replace(tactic.incumbent());
            }
            Ok(())
        };
        let end = ilp::search_model(&model, tactic.board().deadline, &tick, &mut found);
        if !is_overtaken.get() {
            return end;
        }
    }
}

/// Settles the problem with Z3.
pub fn z3(tactic: &Tactic) -> Go {
    match (improvement(tactic), tactic.problem().sense()) {
        (Some(step), _) => bisect(tactic, &step),
        (None, Sense::Decide) => {
            ask(tactic, Scope::default())?.map_or_else(|| tactic.trust(Fact::Impossible), |_| Ok(()))
        }
        (None, _) => {
            let optimum = ask(tactic, Scope { with_dual: true, ..Scope::default() })?;
            tactic
                .trust(Fact::Bound(optimum.ok_or_else(|| Error::internal("Z3 found no optimum of a linear program"))?))
        }
    }
}

/// Asks by turns for any better solution, which ends the search if the best is optimal, and for one half way to the bound.
fn bisect(tactic: &Tactic, step: &Rational) -> Go {
    let mut is_halving = false;
    while let Some(best) = best_value(tactic)? {
        let steps = ((tactic.bound() - &best) / step).floor();
        if !steps.is_positive() {
            return tactic.trust(Fact::Bound(best));
        }
        let target = best + step * if is_halving { (&steps / whole(2)).ceil() } else { whole(1) };
        let scope = Scope { target: Some(target.clone()), timing: Some(Timing::Order), ..Scope::default() };
        if ask(tactic, scope)?.is_none() {
            tactic.trust(Fact::Bound(target - step))?;
        } else if tactic.incumbent().is_none_or(|best| tactic.problem().is_better(&target, &best)) {
            return Err(Error::internal(format!("Z3's solution does not reach {target}")).into());
        }
        is_halving = !is_halving;
    }
    Ok(())
}

/// Offers the solution of Z3's assignment and returns its `value`, or `None` if the model has none.
fn ask(tactic: &Tactic, scope: Scope) -> Go<Option<Rational>> {
    let build = |scope: &Scope| model::build(tactic.problem(), tactic.instance(), scope);
    // Many calls can have too many pairs, and yet few start times.
    let built =
        build(&scope).or_else(|error| scope.timing.map_or(Err(error), |_| build(&Scope { timing: None, ..scope })));
    let refuse = |error: Error| Halt::Failed(Error::input(format!("Z3 cannot be asked: {}", error.cause())));
    let Formulation { model, read } = built.map_err(refuse)?;
    tactic.tick(model.entries() * ENTRY_WORK)?;
    let board = tactic.board();
    match smt::ask(&model::write::smt::assertions(&model).join("\n"), || board.is_stopped())? {
        Answer::Sat(values) => {
            let assignment = Assignment(model.variables.iter().map(|x| values.get(&x.name)).collect());
            tactic.offer(read(&assignment).ok_or_else(|| Error::internal("Z3's assignment holds no solution"))?)?;
            Ok(Some(assignment.value(VALUE).clone()))
        }
        Answer::Unsat => Ok(None),
        Answer::Unknown => Err(Halt::Stopped),
    }
}
