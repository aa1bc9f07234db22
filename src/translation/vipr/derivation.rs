//! A derivation in VIPR's steps. The tree is replayed as the checker does it, and each bound that a combination uses
//! is named. Propagation and fixing become sums and roundings, under the assumption that the objective is below its bound.

use super::lines::{Lines, Sum, vector};
use checker::error::{Error, Result};
use checker::instance::Linear;
use checker::instance::linear::scaled::{LOWER, Row, Terms, UPPER};
use checker::number::integer::{Int, ceil, to_int};
use checker::number::{Rational, quotient, whole};
use checker::verify::Rejection;
use checker::verify::linear::{Combination, Goal, Mark, Subproblem, grain, lesser_side, root_goal, terms_of};
use checker::verify::proof::linear::{Derivation, Inference, Multipliers, Whole};
use dashu_int::ops::Abs;
use formats::limits;
use itertools::Itertools;

/// The deepest tree. Its translation recurses.
const DEPTH: usize = 20_000;
const ABSURD: &str = "G 1 0";

/// The number in the file of each bound of a variable, and of each side of a row, with what that row was multiplied by.
pub struct Reasons {
    pub bounds: Vec<[usize; 2]>,
    pub rows: Vec<([usize; 2], Rational)>,
}

/// What a subtree must show.
struct Target<'a> {
    goal: Goal<'a>,
    /// The goal as the file states it, which is its terms over `divisor`.
    text: String,
    divisor: Int,
    /// What fixing may assume, and the constraint that says so, with the multiplier that gives the goal's terms.
    cutoff: Option<(Goal<'a>, usize, Rational)>,
}

struct Translator<'a> {
    state: Subproblem<'a>,
    reasons: Reasons,
    /// The reason that each change of the state has replaced.
    replaced: Vec<usize>,
    nodes: std::slice::Iter<'a, Inference>,
    lines: Lines,
}

fn untranslatable(_: Rejection) -> Error {
    Error::input("the proof fixes variables by a bound that no solution reaches, which VIPR cannot state")
}

fn over(terms: &[(usize, Int)], divisor: &Int) -> String {
    vector(terms.iter().map(|(variable, a)| (*variable, quotient(a, divisor))))
}

fn sense(side: usize) -> char {
    if side == LOWER { 'G' } else { 'L' }
}

fn fraction(x: &Int) -> Rational {
    quotient(x, &Int::ONE)
}

impl Translator<'_> {
    fn undo(&mut self, mark: Mark) {
        for (change, reason) in
            self.state.changes()[mark.changes..].iter().zip(self.replaced.split_off(mark.changes)).rev()
        {
            self.reasons.bounds[change.variable][change.side] = reason;
        }
        self.state.undo(mark);
        self.reasons.rows.truncate(self.state.row_count());
    }

    fn add(&mut self, row: Row, reason: usize) {
        self.state.add(row);
        self.reasons.rows.push(([reason; 2], whole(1)));
    }

    /// Gives the latest changes of the state, all of different variables, the reasons in their order.
    fn explain(&mut self, reasons: impl IntoIterator<Item = usize>) {
        for (change, reason) in self.state.changes()[self.replaced.len()..].iter().zip(reasons) {
            self.replaced.push(std::mem::replace(&mut self.reasons.bounds[change.variable][change.side], reason));
        }
    }

    /// The rows of the multipliers over a divisor.
    fn rows(&self, multipliers: &Multipliers, divisor: &Int) -> Sum {
        let row = |(number, y): &(usize, Whole)| {
            let (sides, scale) = &self.reasons.rows[*number];
            (sides[lesser_side(&y.0)], quotient(&(&y.0 * to_int(scale.numer())), divisor))
        };
        multipliers.rows.iter().map(row).collect()
    }

    /// The bounds at which the terms are least, times their coefficients over a divisor.
    fn bounds<'t>(&self, terms: impl Iterator<Item = &'t (usize, Int)>, divisor: &Int) -> Sum {
        terms.map(|(variable, a)| (self.reasons.bounds[*variable][lesser_side(a)], quotient(a, divisor))).collect()
    }

    /// From `terms <= most`, which the sum gives, the same for some of the terms alone.
    fn restrict(
        &mut self,
        mut sum: Sum,
        most: &Rational,
        kept: &[(usize, Int)],
        dropped: &[(usize, Int)],
    ) -> (usize, Rational) {
        let least = dropped
            .iter()
            .filter_map(|(variable, a)| Some(a * self.state.bounds()[*variable][lesser_side(a)].as_ref()?));
        let most = most - quotient(&least.sum(), &self.state.program.parts);
        sum.extend(self.bounds(dropped.iter(), &Int::NEG_ONE));
        (self.lines.combine(format_args!("L {most} {}", over(kept, &Int::ONE)), sum), most)
    }

    /// The new bound of each of the terms, from a constraint on just those. Halving them keeps the file from growing
    /// with the square of their number.
    fn tightenings(&mut self, (number, most): (usize, Rational), terms: &[(usize, Int)]) -> Vec<usize> {
        if let [(variable, a)] = terms {
            let (side, own) = (1 - lesser_side(a), format!("1 {variable} 1"));
            let exact = self.lines.combine(
                format_args!("{} {} {own}", sense(side), most / fraction(a)),
                vec![(number, quotient(&Int::ONE, a))],
            );
            let bound = self.state.bounds()[*variable][side]
                .iter()
                .map(|bound| quotient(bound, &self.state.program.parts))
                .join("");
            let rule = if self.state.program.is_integer[*variable] { "rnd" } else { "lin" };
            return vec![
                self.lines.derive(format_args!("{} {bound} {own}", sense(side)), format_args!("{rule} 1 {exact} 1")),
            ];
        }
        let (first, second) = terms.split_at(terms.len() / 2);
        let half = |(kept, dropped)| {
            let constraint = self.restrict(vec![(number, whole(1))], &most, kept, dropped);
            self.tightenings(constraint, kept)
        };
        [(first, second), (second, first)].map(half).concat()
    }

    /// Explains the latest changes, which follow from `terms <= most`, which the sum gives.
    fn deduced(&mut self, terms: Terms, most: &Rational, sum: Sum) {
        let mut changed = self.state.changes()[self.replaced.len()..].iter().map(|change| change.variable).peekable();
        let (kept, dropped): (Terms, Terms) = terms.into_iter().partition(|term| changed.next_if_eq(&term.0).is_some());
        if !kept.is_empty() {
            let constraint = self.restrict(sum, most, &kept, &dropped);
            let reasons = self.tightenings(constraint, &kept);
            self.explain(reasons);
        }
    }

    fn propagate(&mut self, number: usize) -> Result<(), Rejection> {
        for side in [UPPER, LOWER] {
            let Some((terms, most)) = self.state.row(number)?.as_at_most(side) else { continue };
            self.state.deduce(&terms, &(&most * &self.state.program.parts), false);
            let (sides, scale) = &self.reasons.rows[number];
            self.deduced(
                terms,
                &fraction(&most),
                vec![(sides[side], if side == UPPER { scale.clone() } else { -scale })],
            );
        }
        Ok(())
    }

    fn fix(&mut self, multipliers: &Multipliers, target: &Target) -> Result<(), Rejection> {
        let combination = self.state.combine(target.goal.terms, multipliers)?;
        let (mut sum, mut most) = (self.rows(multipliers, &Int::NEG_ONE), -fraction(&combination.side));
        match &target.cutoff {
            _ if combination.unit.is_zero() => self.state.fix(&target.goal, &combination),
            Some((goal, number, factor)) => {
                sum.push((*number, fraction(&combination.unit) * factor));
                most += quotient(&(&combination.unit * &goal.limit), &goal.bottom);
                self.state.fix(goal, &combination);
            }
            // Without it, the leaves may still close.
            None => {}
        }
        self.deduced(combination.terms, &most, sum);
        Ok(())
    }

    fn leaf(&mut self, multipliers: &Multipliers, target: &Target) -> Result<usize, Rejection> {
        if let Some(variable) = self.state.is_empty().then(|| self.state.crossed()).flatten() {
            let [lower, upper] = self.reasons.bounds[variable];
            return Ok(self.lines.combine(ABSURD, vec![(lower, whole(1)), (upper, whole(-1))]));
        }
        let combination = self.state.combine(target.goal.terms, multipliers)?;
        let least = self
            .state
            .least(&combination)
            .filter(|least| target.goal.follows_from(least))
            .ok_or(Rejection::Abandoned)?;
        let (Combination { unit, terms, .. }, step) = (&combination, grain(target.goal.terms, self.state.program));
        let divisor = if unit.is_zero() { Int::ONE } else { unit * step.as_ref().unwrap_or(&target.divisor) };
        let sum = [self.rows(multipliers, &divisor), self.bounds(terms.iter(), &divisor)].concat();
        let Some(step) = step.filter(|_| !unit.is_zero()) else {
            return Ok(self.lines.combine(if unit.is_zero() { ABSURD } else { &target.text }, sum));
        };
        let (steps, bottom) = (over(target.goal.terms, &step), least.bottom * &step);
        let exact = self.lines.combine(format_args!("G {} {steps}", quotient(&least.top, &bottom)), sum);
        let rounded =
            self.lines.derive(format_args!("G {} {steps}", ceil(&least.top, &bottom)), format_args!("rnd 1 {exact} 1"));
        Ok(self.lines.combine(&target.text, vec![(rounded, quotient(&step, &target.divisor))]))
    }

    /// The subtrees in which the terms are below `above`, and not. A single variable gets a bound, and not a row.
    fn split(&mut self, terms: Terms, above: Int, is_bound: bool, target: &Target, depth: usize) -> Result<usize> {
        let (mark, mut cases) = (self.state.mark(), Vec::new());
        for (side, limit) in [(UPPER, &above - Int::ONE), (LOWER, above)] {
            let assumption =
                self.lines.derive(format_args!("{} {limit} {}", sense(side), over(&terms, &Int::ONE)), "asm");
            if is_bound {
                self.state.tighten(terms[0].0, side, limit * &self.state.program.parts);
                self.explain([assumption]);
            } else {
                let sides = [LOWER, UPPER].map(|own| (own == side).then(|| limit.clone()));
                self.add(Row { terms: terms.clone(), sides }, assumption);
            }
            cases.extend([self.subtree(target, depth + 1)?, assumption]);
            self.undo(mark);
        }
        Ok(self.lines.derive(&target.text, format_args!("uns {}", cases.iter().format(" "))))
    }

    /// Translates the next subtree, and gives the number of its conclusion.
    fn subtree(&mut self, target: &Target, depth: usize) -> Result<usize> {
        limits::at_most(depth, DEPTH, "levels of a tree to translate")?;
        let program = self.state.program;
        while let Some(node) = self.nodes.next() {
            limits::at_most(self.lines.text.len(), 2 * limits::FILE_BYTES, "bytes for a certificate")?;
            match node {
                Inference::Leaf(multipliers) => return self.leaf(multipliers, target).map_err(untranslatable),
                Inference::Branch(variable, most) => {
                    return self.split(vec![(*variable, Int::ONE)], &most.0 + Int::ONE, true, target, depth);
                }
                Inference::Split(split) => {
                    let terms = terms_of(split, program).map_err(untranslatable)?;
                    return self.split(terms, split.side.0.clone(), false, target, depth);
                }
                Inference::Propagate(rows) => {
                    rows.iter().try_for_each(|&row| self.propagate(row)).map_err(untranslatable)?
                }
                Inference::Fix(multipliers) => self.fix(multipliers, target).map_err(untranslatable)?,
                Inference::Cut(cut) => {
                    let (terms, side, mark) =
                        (terms_of(cut, program).map_err(untranslatable)?, &cut.side.0, self.state.mark());
                    let (goal, text) = (
                        Goal::new(&terms, side.clone(), Int::ONE, program),
                        format!("G {side} {}", over(&terms, &Int::ONE)),
                    );
                    let own = Target { goal, text, divisor: Int::ONE, cutoff: None };
                    let proved = self.subtree(&own, depth + 1)?;
                    let reason = self.lines.combine(&own.text, vec![(proved, whole(1))]);
                    self.undo(mark);
                    self.add(Row { terms, sides: [Some(side.clone()), None] }, reason);
                }
            }
        }
        Err(Error::internal("a verified tree lacks a node"))
    }

    /// The bounds of an integer variable are rounded inwards.
    fn round_bounds(&mut self, program: &Linear) {
        for (position, variable) in program.variables().iter().enumerate().filter(|own| own.1.is_integer) {
            for (side, bound) in [(LOWER, &variable.lower), (UPPER, &variable.upper)] {
                let Some(bound) = bound.as_ref().filter(|bound| !bound.is_integer()) else { continue };
                let (reason, own) = (&mut self.reasons.bounds[position][side], format!("1 {position} 1"));
                let exact =
                    self.lines.combine(format_args!("{} {bound} {own}", sense(side)), vec![(*reason, whole(1))]);
                let rounded = if side == LOWER { bound.ceil() } else { bound.floor() };
                *reason =
                    self.lines.derive(format_args!("{} {rounded} {own}", sense(side)), format_args!("rnd 1 {exact} 1"));
            }
        }
    }
}

/// The derived constraints, numbered from `first`. `reached` is the value of the result's solution.
pub fn translate(
    program: &Linear,
    step: &Derivation,
    reached: Option<&Rational>,
    reasons: Reasons,
    first: usize,
) -> Result<Lines> {
    let (scaled, bound) = (program.scaled()?, step.bound.as_ref().map(|bound| &bound.0));
    let (state, nodes, divisor) = (Subproblem::new(scaled), step.nodes.iter(), to_int(&scaled.objective_scale).abs());
    let mut own = Translator { state, reasons, replaced: Vec::new(), nodes, lines: Lines::from(first) };
    own.round_bounds(program);
    let goal = |value| root_goal(value, program).map_err(untranslatable);
    let stated = |value: &Rational| (value - program.constant()) * whole(if program.maximises() { -1 } else { 1 });
    let text = bound.map_or(ABSURD.into(), |bound| format!("G {} OBJ", stated(bound)));
    let mut target = Target { goal: goal(bound)?, text, divisor, cutoff: None };

    let conclusion = if let Some(step) = grain(target.goal.terms, scaled) {
        let (steps, most) = (over(target.goal.terms, &step), &target.goal.limit / &step);
        let below = own.lines.derive(format_args!("L {most} {steps}"), "asm");
        target.cutoff = Some((goal(bound)?, below, fraction(&step)));
        let searched = own.subtree(&target, 0)?;
        let above = own.lines.derive(format_args!("G {} {steps}", most + Int::ONE), "asm");
        let plain = own.lines.combine(&target.text, vec![(above, quotient(&step, &target.divisor))]);
        own.lines.derive(&target.text, format_args!("uns {searched} {below} {plain} {above}"))
    } else {
        if let Some(value) = reached.filter(|_| !target.goal.terms.is_empty()) {
            let cutoff = own.lines.derive(format_args!("L {} OBJ", stated(value)), "sol");
            target.cutoff = Some((goal(Some(value))?, cutoff, fraction(&target.divisor)));
        }
        own.subtree(&target, 0)?
    };
    own.lines.combine(&target.text, vec![(conclusion, whole(1))]);
    Ok(own.lines)
}
