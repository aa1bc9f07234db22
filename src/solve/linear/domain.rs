//! The bounds and rows of a node, exactly and in floats, with bound propagation.
//!
//! Floats tell which rows are worth propagating. The checker's arithmetic does it, so the proof only lists those rows.

use super::duals::Dual;
use super::tree::{Deduction, Step};
use crate::engine::Go;
use crate::engine::highs::Limits;
use crate::engine::program::{FloatRow, Floats, Program};
use checker::instance::linear::scaled::{LOWER, Row, Scaled, UPPER};
use checker::number::integer::Int;
use checker::verify::linear::{Goal, Mark, Subproblem};
use std::collections::VecDeque;
use std::sync::Arc;

/// An error that is smaller, in a row or a column that is scaled to 1, is taken for rounding.
pub const TOLERANCE: f64 = 1e-6;
/// A bound that is no closer than this to the other by one step must cut off this share of what lies between.
const LEAST_SHARE: f64 = 0.1;
/// A bound that is larger helps nobody, and harms the floats.
const LARGEST_BOUND: f64 = 1e9;
/// One propagation takes at most this many steps for each row, since bounds can converge without end.
const STEPS_PER_ROW: usize = 10;

/// A variable, a side, and its bound in parts.
pub type Bound = (usize, usize, Int);

pub struct Domain<'a> {
    pub exact: Subproblem<'a>,
    pub floats: Floats,
    /// The rows that are propagated and solved, and those of them that each variable is in.
    pub active: Vec<usize>,
    rows_of: Vec<Vec<usize>>,
    /// The variables whose bounds have changed since the relaxation last took them.
    pub stale: Vec<usize>,
    is_queued: Vec<bool>,
}

impl<'a> Domain<'a> {
    pub fn new(program: &'a Scaled) -> Self {
        let (exact, floats) = (Subproblem::new(program), Floats::of(&Program::of(program), &program.is_integer));
        let (active, rows_of, stale) = Default::default();
        let mut domain = Self { exact, floats, active, rows_of, stale, is_queued: vec![false; program.rows.len()] };
        domain.activate((0..program.rows.len()).collect());
        domain
    }

    pub fn activate(&mut self, rows: Vec<usize>) {
        self.rows_of = vec![Vec::new(); self.floats.bounds.len()];
        for &row in &rows {
            self.floats.rows[row].terms.iter().for_each(|term| self.rows_of[term.0].push(row));
        }
        self.active = rows;
    }

    /// Adds a row that is not active yet, and gives its number.
    pub fn add(&mut self, row: Row) -> usize {
        self.floats.rows.push(self.floats.row(&row));
        self.is_queued.push(false);
        self.exact.add(row);
        self.is_queued.len() - 1
    }

    pub fn is_integer(&self, variable: usize) -> bool {
        self.exact.program.is_integer[variable]
    }

    pub fn is_fixed(&self, variable: usize) -> bool {
        matches!(&self.exact.bounds()[variable], [Some(lower), Some(upper)] if lower == upper)
    }

    /// The number of integer variables that are not fixed.
    pub fn open_integers(&self) -> usize {
        (0..self.floats.bounds.len()).filter(|&variable| self.is_integer(variable) && !self.is_fixed(variable)).count()
    }

    fn mirror(&mut self, variable: usize) {
        self.floats.bounds[variable] =
            self.floats.limits(variable, &self.exact.bounds()[variable], &self.exact.program.parts);
        self.stale.push(variable);
    }

    /// The variables and sides whose bounds have changed since the mark.
    fn changed(&self, mark: Mark) -> Vec<(usize, usize)> {
        self.exact.changes()[mark.changes..].iter().map(|change| (change.variable, change.side)).collect()
    }

    /// Those bounds.
    pub fn bounds_since(&self, mark: Mark) -> Vec<Bound> {
        let bound =
            |(variable, side): (usize, usize)| Some((variable, side, self.exact.bounds()[variable][side].clone()?));
        self.changed(mark).into_iter().filter_map(bound).collect()
    }

    pub fn tighten(&mut self, (variable, side, bound): &Bound) {
        self.exact.tighten(*variable, *side, bound.clone());
        self.mirror(*variable);
    }

    pub fn undo(&mut self, mark: Mark) {
        let changed = self.changed(mark);
        self.exact.undo(mark);
        changed.into_iter().for_each(|(variable, _)| self.mirror(variable));
    }

    /// Keeps a deduction that has tightened some bound since the mark.
    fn record(&mut self, mark: Mark, deduction: Deduction, steps: &mut Vec<Step>) {
        let gives = self.changed(mark);
        gives.iter().for_each(|&(variable, _)| self.mirror(variable));
        steps.extend((!gives.is_empty()).then(|| Step::new(deduction, &gives)));
    }

    /// Reduced-cost fixing.
    pub fn fix(&mut self, goal: &Goal, dual: &Arc<Dual>, steps: &mut Vec<Step>) -> Go {
        let (mark, combination) = (self.exact.mark(), self.exact.combine(goal.terms, &dual.multipliers)?);
        self.exact.fix(goal, &combination);
        self.record(mark, Deduction::Fix(dual.clone()), steps);
        Ok(())
    }

    /// Propagates the changes since the mark, until nothing worthwhile follows or two bounds cross.
    pub fn propagate_since(&mut self, mark: Mark, steps: &mut Vec<Step>) -> Go {
        let mut queue = VecDeque::new();
        self.enqueue(mark, &mut queue);
        self.propagate(queue, steps)
    }

    fn enqueue(&mut self, mark: Mark, queue: &mut VecDeque<usize>) {
        for change in &self.exact.changes()[mark.changes..] {
            let rows = self.rows_of[change.variable].iter().copied();
            queue.extend(rows.filter(|&row| !std::mem::replace(&mut self.is_queued[row], true)));
        }
    }

    /// The same from these rows on.
    pub fn propagate(&mut self, mut queue: VecDeque<usize>, steps: &mut Vec<Step>) -> Go {
        let last = steps.len() + STEPS_PER_ROW * self.active.len();
        while let Some(row) = queue.pop_front() {
            if !self.exact.is_empty() && steps.len() < last && self.is_promising(&self.floats.rows[row]) {
                let mark = self.exact.mark();
                self.exact.propagate(row)?;
                self.record(mark, Deduction::Propagate(row), steps);
                self.enqueue(mark, &mut queue);
            }
            self.is_queued[row] = false;
        }
        Ok(())
    }

    /// The least and the most that the terms of a row can sum to.
    pub fn span(&self, row: &FloatRow) -> Limits {
        row.terms.iter().fold([0.0; 2], |[least, most], &(variable, a)| {
            let [lower, upper] = self.floats.bounds[variable];
            if a > 0.0 { [least + a * lower, most + a * upper] } else { [least + a * upper, most + a * lower] }
        })
    }

    /// Whether the row tightens some bound by enough.
    fn is_promising(&self, row: &FloatRow) -> bool {
        [(UPPER, 1.0), (LOWER, -1.0)].into_iter().filter(|&(side, _)| row.sides[side].is_finite()).any(
            |(side, sign)| {
                let ends = |&(variable, a): &(usize, f64)| {
                    let [lower, upper] = self.floats.bounds[variable];
                    if sign * a > 0.0 {
                        (sign * a * lower, sign * a * upper)
                    } else {
                        (sign * a * upper, sign * a * lower)
                    }
                };
                let (mut room, mut unlimited, mut widest) = (sign * row.sides[side], 0, 0.0);
                for (least, most) in row.terms.iter().map(ends) {
                    if least.is_finite() {
                        room -= least
                    } else {
                        unlimited += 1
                    }
                    widest = f64::max(widest, most - least);
                }
                let gains = |term: &(usize, f64)| {
                    let ((least, most), size) = (ends(term), term.1.abs());
                    let reach = if least.is_finite() { least + room } else { room };
                    let width = if least.is_finite() { most - least } else { most.abs().max(size) };
                    let is_short = self.is_integer(term.0) && width * LEAST_SHARE <= size;
                    let needed = if is_short { TOLERANCE * size } else { (LEAST_SHARE * width).max(TOLERANCE) };
                    (unlimited == 0 || !least.is_finite())
                        && reach.abs() < LARGEST_BOUND * size
                        && (most.is_infinite() || most - reach > needed)
                };
                unlimited <= 1 && widest > room && row.terms.iter().any(gains)
            },
        )
    }
}
