//! The rules for linear programs: `derivation` proves a bound or infeasibility, and `ray` that there is no bound.
//!
//! A derivation is a branch-and-cut tree made of VIPR's three steps: a combination of rows, rounding, and a split on
//! something whole. Each case has a goal, which is an inequality that must hold of all its solutions. The root's goal is
//! the bound. A cut is one more goal with a tree of its own, so no formula for any kind of cut is trusted.

mod subproblem;

pub use subproblem::{Change, Combination, Goal, Least, Mark, Subproblem, grain, lesser_side};

use super::Fact;
use crate::instance::Linear;
use crate::instance::linear::scaled::{LOWER, Point, Range, Row, Scaled, Terms, UPPER};
use crate::number::Rational;
use crate::number::integer::{Int, is_negative, is_positive, to_int};
use crate::verify::Deadline;
use crate::verify::proof::linear::{Derivation, Halfspace, Inference, Ray};
use crate::verify::proof::positions;
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::tree::{self, Visit};
use dashu_int::ops::BitTest;
use std::rc::Rc;

/// The work of one product of a combination.
const TERM_WORK: usize = 20;

/// A state that has been reached, one more assumption, and what is to be shown.
struct Case {
    mark: Mark,
    assumption: Option<Assumption>,
    /// The terms and the side of the cut that is the goal, unless that is the step's bound.
    cut: Option<Rc<(Terms, Int)>>,
}

enum Assumption {
    Bound(usize, usize, Int),
    Row(Row),
}

fn scaled(program: &Linear) -> Checked<&Scaled> {
    program.scaled().map(|own| &**own).map_err(|error| Rejection::TooLarge(error.cause().into()))
}

/// The terms of a cut or a split, which name each variable once.
pub fn terms_of(halfspace: &Halfspace, program: &Scaled) -> Checked<Terms> {
    positions(halfspace.terms.iter().map(|term| term.0), program.bounds.len(), "variable")?;
    ensure!(halfspace.terms.iter().all(|term| !term.1.0.is_zero()), Rejection::malformed("a coefficient is 0"));
    Ok(halfspace.terms.iter().map(|(variable, coefficient)| (*variable, coefficient.0.clone())).collect())
}

/// The goal that the objective is no better than the step's bound, or else that there is no solution.
pub fn root_goal<'a>(bound: Option<&Rational>, program: &'a Linear) -> Checked<Goal<'a>> {
    let scaled = scaled(program)?;
    let Some(bound) = bound else { return Ok(Goal::absurd()) };
    let (constant, scale) = (program.constant(), to_int(&scaled.objective_scale));
    let [top, bottom, shift, parts] = [bound.numer(), bound.denom(), constant.numer(), constant.denom()].map(to_int);
    Ok(Goal::new(&scaled.objective, (top * &parts - shift * &bottom) * scale, bottom * parts, scaled))
}

pub fn check(step: &Derivation, program: &Linear, deadline: &Deadline) -> Checked<Fact> {
    let (bound, scaled) = (step.bound.as_ref().map(|bound| &bound.0), scaled(program)?);
    let (main, mut state) = (root_goal(bound, program)?, Subproblem::new(scaled));
    let root = Case { mark: state.mark(), assumption: None, cut: None };
    tree::walk(&step.nodes, root, tree::lacks_child, |Visit { number, node, case, .. }| {
        state.undo(case.mark);
        let spend = |terms: usize| deadline.spend(TERM_WORK * terms);
        let cut_terms = case.cut.iter().flat_map(|cut| &cut.0);
        spend(1 + cut_terms.map(|term| term.1.bit_len()).sum::<usize>())?;
        match case.assumption {
            Some(Assumption::Bound(variable, side, bound)) => state.tighten(variable, side, bound * &scaled.parts),
            Some(Assumption::Row(row)) => state.add(row),
            None => {}
        }
        let own = case.cut.as_deref().map(|(terms, side)| Goal::new(terms, side.clone(), Int::ONE, scaled));
        let goal = own.as_ref().unwrap_or(&main);
        let child = |state: &Subproblem, assumption| Case { mark: state.mark(), assumption, cut: case.cut.clone() };
        let not_whole = || Rejection::malformed("it splits on something that need not be whole");
        Ok(match node {
            Inference::Branch(variable, most) => {
                ensure!(scaled.is_integer.get(*variable) == Some(&true), not_whole());
                let sides = [(UPPER, most.0.clone()), (LOWER, &most.0 + Int::ONE)];
                sides.map(|(side, bound)| child(&state, Some(Assumption::Bound(*variable, side, bound)))).into()
            }
            Inference::Split(split) => {
                let terms = terms_of(split, scaled)?;
                ensure!(grain(&terms, scaled).is_some(), not_whole());
                let sides: [Range; 2] = [[None, Some(&split.side.0 - Int::ONE)], [Some(split.side.0.clone()), None]];
                sides.map(|sides| child(&state, Some(Assumption::Row(Row { terms: terms.clone(), sides })))).into()
            }
            Inference::Cut(cut) => {
                let (terms, side) = (terms_of(cut, scaled)?, cut.side.0.clone());
                let row = Row { terms: terms.clone(), sides: [Some(side.clone()), None] };
                let proof = Case { cut: Some(Rc::new((terms, side))), ..child(&state, None) };
                vec![proof, child(&state, Some(Assumption::Row(row)))]
            }
            Inference::Propagate(rows) => {
                for &row in rows {
                    state.propagate(row)?;
                    state.require_room()?;
                    spend(state.row(row)?.terms.len())?;
                }
                vec![child(&state, None)]
            }
            Inference::Fix(multipliers) => {
                let combination = state.combine_within(goal.terms, multipliers, spend)?;
                state.fix(goal, &combination);
                state.require_room()?;
                vec![child(&state, None)]
            }
            Inference::Leaf(multipliers) => {
                let combination = state.combine_within(goal.terms, multipliers, spend)?;
                let is_closed =
                    state.is_empty() || state.least(&combination).is_some_and(|own| goal.follows_from(&own));
                let cause = || format!("the multipliers of node {number} do not give the inequality that is claimed");
                ensure!(is_closed, Rejection::refuted(cause(), vec![number]));
                Vec::new()
            }
        })
    })?;
    Ok(bound.map_or(Fact::Impossible, |bound| Fact::Bound(bound.clone())))
}

/// From any solution, whole steps along the ray keep every bound and row, and improve the objective without end.
pub fn check_ray(step: &Ray, program: &Linear) -> Checked<Fact> {
    let scaled = scaled(program)?;
    positions(step.direction.iter().map(|term| term.0), program.len(), "variable")?;
    let mut ray = Point { tops: vec![Int::ZERO; program.len()], bottom: Int::ONE };
    step.direction.iter().for_each(|(variable, amount)| ray.tops[*variable] = amount.0.clone());
    let leaves = |change: &Int, limits: &Range| {
        (is_negative(change) && limits[LOWER].is_some()) || (is_positive(change) && limits[UPPER].is_some())
    };
    let broken =
        |what: &str, name: String, at| Rejection::refuted(format!("its ray breaks the {what} {name}"), vec![at]);
    if let Some(at) = ray.tops.iter().zip(&scaled.bounds).position(|(change, bounds)| leaves(change, bounds)) {
        return Err(broken("bound of", program.names().name(at), at));
    }
    if let Some(at) = scaled.rows.iter().position(|row| leaves(&ray.dot(&row.terms), &row.sides)) {
        return Err(broken("row", program.row_names().name(at), at));
    }
    let gains = is_negative(&ray.dot(&scaled.objective));
    ensure!(gains, Rejection::refuted("its ray does not improve the objective".into(), Vec::new()));
    Ok(Fact::Ray)
}
