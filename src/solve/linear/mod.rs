//! Linear and mixed-integer programs.
//!
//! An LP is solved in floats, and its basis exactly. An integer program is solved by cut and branch: the `root` is
//! strengthened, and then all cores `search` one `tree`. Floats choose every step, and the checker's own arithmetic takes
//! it, so the tree is the proof.

mod branching;
mod cuts;
mod domain;
mod duals;
mod incumbent;
mod node;
mod presolve;
mod relaxation;
mod root;
mod search;
mod tree;

use crate::engine::exact::{self, Solution};
use crate::engine::program::Program;
use crate::engine::{Go, Tactic};
use checker::instance::Linear;
use checker::instance::linear::scaled::{Scaled, is_crossed};
use checker::number::integer::Int;
use checker::verify::linear::Subproblem;
use checker::verify::proof::linear::{Derivation, Inference, Multipliers, Ray, Whole};
use checker::verify::proof::{Exact, Step};
use std::sync::Arc;

/// The step whose whole tree is one leaf. With the unit 0 it proves that there is no solution.
fn one_leaf(program: &Linear, multipliers: Multipliers) -> Go<Option<Step>> {
    let state = Subproblem::new(program.scaled()?);
    let least = state.least(&state.combine(&state.program.objective, &multipliers)?);
    let bound = match least {
        _ if state.is_empty() || multipliers.unit.0.is_zero() => None,
        Some(least) => Some(Exact(tree::bound_from(&least, program)?)),
        None => return Ok(None),
    };
    Ok(Some(Step::Derivation(Derivation { bound, nodes: Arc::new(vec![Inference::Leaf(multipliers)]) })))
}

/// The bound that the variables' own bounds give, which also finds two of them that cross.
pub fn cheap(tactic: &Tactic, program: &Linear) -> Go {
    one_leaf(program, duals::by_bounds())?.map_or(Ok(()), |step| tactic.prove(step))
}

pub fn solve(tactic: &Tactic, program: &Linear) -> Go {
    let scaled = program.scaled()?;
    if let Some(row) = scaled.rows.iter().position(|row| is_crossed(&row.sides)) {
        let rows = [Int::ONE, Int::NEG_ONE].map(|multiplier| (row, Whole(multiplier))).into();
        return one_leaf(program, Multipliers { unit: Whole(Int::ZERO), rows })?
            .map_or(Ok(()), |step| tactic.prove(step));
    }
    if !scaled.is_integer.contains(&true) {
        return solve_continuous(tactic, program, scaled);
    }
    let Some(ray) = search::run(tactic, scaled, false)? else { return Ok(()) };
    // With rational numbers, an integer program whose relaxation is unbounded is unbounded if it has a solution (Meyer).
    prove_ray(tactic, ray)?;
    search::run(tactic, &Arc::new(Scaled { objective: Vec::new(), ..(**scaled).clone() }), true).map(drop)
}

fn solve_continuous(tactic: &Tactic, program: &Linear, scaled: &Scaled) -> Go {
    let (unit, rows) = match exact::solve(&Program::of(scaled), tactic)? {
        Solution::Optimal { point, duals } => incumbent::offer(tactic, &point).map(|()| (duals.bottom, duals.tops))?,
        Solution::Infeasible(ray) => (Int::ZERO, ray),
        Solution::Unbounded { point, ray } => {
            return incumbent::offer(tactic, &point).and_then(|()| prove_ray(tactic, ray));
        }
    };
    let multipliers = duals::exact(unit, rows.into_iter().enumerate())?;
    one_leaf(program, multipliers)?.map_or(Ok(()), |step| tactic.prove(step))
}

fn prove_ray(tactic: &Tactic, ray: Vec<Int>) -> Go {
    tactic.prove(Step::Ray(Ray { direction: duals::exact(Int::ZERO, ray.into_iter().enumerate())?.rows }))
}
