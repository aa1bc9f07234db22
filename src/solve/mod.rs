//! The solvers. A problem's plan puts cheap bounds on the board and then starts its tactics, which run side by side
//! until the bounds meet.

mod calls;
mod checkpoint;
mod clausal;
mod cliques;
mod colouring;
mod compact;
mod fair;
mod graph;
mod independent_sets;
mod linear;
mod machines;
mod packing;
mod periodic;
mod plan;
mod result_file;
mod settings;
mod start;
mod supervision;
mod tiny;

pub use result_file::ResultFile;
pub use settings::{Backend, Settings};
pub use start::{Start, is_result};
pub use supervision::Ending;

use crate::engine::{Board, Bounds, Checker, Enough, Tactic};
use checker::error::{Error, Result};
use checker::number::Rational;
use checker::problem::Problem;
use checker::statement::Evidence;
use formats::{Instance, Outcome, Solution};
use plan::Plan;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Finds the optimum with a proof, or certified bounds if a limit comes first.
///
/// The checker has accepted every part of the result before it is returned. No thread of the solve outlives the call,
/// so a time limit is overrun by as long as a native solver takes to notice it.
#[doc = include_str!("examples.md")]
pub fn solve(problem: Problem, instance: &Instance, settings: &Settings) -> Result<Outcome> {
    Ok(Start::new(problem, instance).solve(settings)?.0)
}

impl Start<'_> {
    /// Goes on from here, and tells why the result is open if it is. Neither bound ends worse than it starts.
    pub fn solve(self, settings: &Settings) -> Result<(Outcome, Ending)> {
        self.solve_until(settings, Box::new(|_| false))
    }

    fn solve_until(self, settings: &Settings, enough: Enough) -> Result<(Outcome, Ending)> {
        let (began, problem, instance) = (Instant::now(), self.problem, self.instance);
        problem.accepts(instance.view())?;
        plan::require_size(problem, instance.view())?;
        settings.checker.require_known(problem, instance.view())?;
        if (settings.checker, settings.backend) == (Checker::Lean, Backend::Z3) {
            return Err(Error::input("Z3 leaves no proof for certiopt-lean: choose another back end or checker"));
        }
        let mut board = Board::new(problem, packing::demands::searched(problem, instance), settings.threads, enough);
        board.checker = settings.checker;
        self.put_on(&board, settings)?;
        let (board, ending) = run(board, settings, began)?;
        Ok((result(&board, began)?, ending))
    }
}

fn result(board: &Board, began: Instant) -> Result<Outcome> {
    let mut outcome = board.outcome(|mut solution, bounds| {
        fair::finish(board.problem, &mut solution, bounds);
        packing::demands::finish(solution, &board.instance)
    })?;
    outcome.elapsed = began.elapsed();
    Ok(outcome)
}

/// Solves `stab` until it is known whether the weights can be scheduled, which seldom takes the optimum.
pub fn decide_stab(instance: &Instance, settings: &Settings) -> Result<Outcome> {
    let is_answered = |bounds: &Bounds| Problem::Stab.answer(bounds.lower.as_ref(), bounds.upper.as_ref()).is_some();
    Ok(Start::new(Problem::Stab, instance).solve_until(settings, Box::new(is_answered))?.0)
}

/// Only the bounds, until they are `enough`, from a solution that the caller has found valid with this `value`.
pub fn bounds_from(
    problem: Problem,
    instance: &Instance,
    settings: &Settings,
    known: &Solution,
    value: Option<&Rational>,
    enough: Enough,
) -> Result<(Bounds, Evidence)> {
    let began = Instant::now();
    let board = Board::new(problem, packing::demands::searched(problem, instance), settings.threads, enough);
    if let Some(value) = value {
        // Only a search can use the solution itself, and a large one is slow to copy.
        board.accept((settings.time_limit != Some(Duration::ZERO)).then(|| known.clone()), Some(value.clone()));
    }
    run(board, settings, began)?.0.standing()
}

fn run(mut board: Board, settings: &Settings, began: Instant) -> Result<(Arc<Board>, Ending)> {
    board.deadline = settings.time_limit.and_then(|limit| began.checked_add(limit));
    let (board, backend) = (Arc::new(board), settings.backend);
    compact::require_supported(board.problem, backend)?;
    if settings.time_limit == Some(Duration::ZERO) {
        board.end_when_ready();
    }
    let mut begun = None;
    if tiny::is_tiny(board.instance.view()) {
        Tactic::run_here(&board, tiny::ALLOWANCE, |tactic| {
            let plan = begun.insert(Plan::begin(tactic)?);
            if settings.is_over(began) {
                board.end_when_ready();
            }
            tactic.ready()?;
            if backend == Backend::Auto { plan.settle_tiny(tactic) } else { Ok(()) }
        });
    }
    Tactic::start(&board, move |tactic| begun.map_or_else(|| Plan::begin(tactic), Ok)?.search(tactic, backend));
    let ending = supervision::supervise(&board, settings, began, supervision::PATIENCE);
    if !settings.abandons_threads {
        board.join();
    }
    Ok((board, ending))
}
