//! What is known at one node of the tree: the program's rows, further inequalities, and bounds on the variables.
//!
//! Every argument is a combination of rows. To show that `g x >= h`, take `unit * g x` less a sum of multiples of rows.
//! What is left of the variables is smallest at one of their bounds, which gives a lower bound on `unit * g x`. That holds
//! for any multipliers, so rounded ones serve (Neumaier and Shcherbina). With the unit 0 it is Farkas' lemma.

use crate::instance::linear::scaled::{LOWER, Range, Row, Scaled, Terms, UPPER, is_crossed};
use crate::limits::SCALED_BITS;
use crate::number::integer::{Int, ceil, floor, gcd, is_negative, is_positive};
use crate::verify::proof::linear::Multipliers;
use crate::verify::rejection::{Checked, Rejection, ensure};
use dashu_int::ops::BitTest;
use std::cell::RefCell;

/// The claim that the sum of the terms is at least a fraction.
pub struct Goal<'a> {
    pub terms: &'a [(usize, Int)],
    /// A solution that breaks the claim has a sum of at most `limit / bottom`.
    pub limit: Int,
    pub bottom: Int,
    /// Whether the sum must be shown to be above that, or only to reach it.
    is_strict: bool,
}

/// The sum of the terms is a multiple of this. There is none unless all their variables are integers.
pub fn grain(terms: &[(usize, Int)], program: &Scaled) -> Option<Int> {
    let is_whole = !terms.is_empty() && terms.iter().all(|term| program.is_integer[term.0]);
    is_whole.then(|| terms.iter().fold(Int::ZERO, |grain, term| gcd(&grain, &term.1)))
}

impl<'a> Goal<'a> {
    /// The sum is at least `top / bottom`, where `bottom` is positive.
    pub fn new(terms: &'a [(usize, Int)], top: Int, bottom: Int, program: &Scaled) -> Self {
        match grain(terms, program) {
            Some(grain) => {
                let limit = (ceil(&top, &(bottom * &grain)) - Int::ONE) * grain;
                Self { terms, limit, bottom: Int::ONE, is_strict: true }
            }
            None => Self { terms, limit: top, bottom, is_strict: false },
        }
    }

    /// `0 >= 1`, which holds of every solution only if there is none.
    pub fn absurd() -> Self {
        Self { terms: &[], limit: Int::ONE, bottom: Int::ONE, is_strict: false }
    }

    /// Whether the claim follows from this bound on its sum.
    pub fn follows_from(&self, Least { top, bottom }: &Least) -> bool {
        let (proved, needed) = (top * &self.bottom, &self.limit * bottom);
        proved > needed || (proved == needed && !self.is_strict && !bottom.is_zero())
    }
}

/// `bottom` times the sum of a goal is at least `top`. `bottom` is not negative.
#[derive(Clone, Debug)]
pub struct Least {
    pub top: Int,
    pub bottom: Int,
}

/// `unit` times the sum of a goal is at least `side` plus the sum of these terms.
pub struct Combination {
    pub unit: Int,
    pub side: Int,
    pub terms: Terms,
}

/// A bound that was replaced by a tighter one.
pub struct Change {
    pub variable: usize,
    pub side: usize,
    pub before: Option<Int>,
}

/// A state to go back to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub changes: usize,
    rows: usize,
    bits: u64,
    is_empty: bool,
}

pub struct Subproblem<'a> {
    pub program: &'a Scaled,
    added: Vec<Row>,
    bounds: Vec<Range>,
    changes: Vec<Change>,
    /// The length of all bounds that were set on the way here.
    bits: u64,
    /// Whether some lower bound is above its upper bound.
    is_empty: bool,
    /// Zeros, in which a combination is summed.
    sums: RefCell<Vec<Int>>,
}

/// The bound of its variable at which a term is smallest.
#[inline]
pub fn lesser_side(coefficient: &Int) -> usize {
    if is_negative(coefficient) { UPPER } else { LOWER }
}

impl<'a> Subproblem<'a> {
    pub fn new(program: &'a Scaled) -> Self {
        let (bounds, sums) = (program.bounds.clone(), vec![Int::ZERO; program.bounds.len()].into());
        Self {
            program,
            added: Vec::new(),
            is_empty: bounds.iter().any(is_crossed),
            bounds,
            changes: Vec::new(),
            bits: 0,
            sums,
        }
    }

    /// The bounds of the variables, in the program's parts.
    pub fn bounds(&self) -> &[Range] {
        &self.bounds
    }

    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// A variable whose bounds cross.
    pub fn crossed(&self) -> Option<usize> {
        let lately = self.changes.iter().rev().map(|change| change.variable);
        lately.chain(0..self.bounds.len()).find(|&variable| is_crossed(&self.bounds[variable]))
    }

    pub fn row_count(&self) -> usize {
        self.program.rows.len() + self.added.len()
    }

    /// The program's rows come first, and then the added ones in their order.
    pub fn row(&self, number: usize) -> Checked<&Row> {
        let added = || self.added.get(number - self.program.rows.len());
        self.program
            .rows
            .get(number)
            .or_else(added)
            .ok_or_else(|| Rejection::malformed("it names a row that is not there"))
    }

    pub fn mark(&self) -> Mark {
        Mark { changes: self.changes.len(), rows: self.added.len(), bits: self.bits, is_empty: self.is_empty }
    }

    pub fn undo(&mut self, mark: Mark) {
        for Change { variable, side, before } in self.changes.drain(mark.changes..).rev() {
            self.bounds[variable][side] = before;
        }
        self.added.truncate(mark.rows);
        (self.is_empty, self.bits) = (mark.is_empty, mark.bits);
    }

    /// Refuses to go on once the bounds would exhaust the memory. Rows can lengthen each other's without end.
    pub(super) fn require_room(&self) -> Checked<()> {
        ensure!(
            self.bits <= SCALED_BITS,
            Rejection::TooLarge(format!("the bounds on one path of a derivation have at most {SCALED_BITS} bits"))
        );
        Ok(())
    }

    /// Assumes the row.
    pub fn add(&mut self, row: Row) {
        self.added.push(row);
    }

    /// Assumes the bound, which is in parts, unless a tighter one is known.
    pub fn tighten(&mut self, variable: usize, side: usize, bound: Int) {
        let known = &mut self.bounds[variable][side];
        if known.as_ref().is_none_or(|known| if side == LOWER { bound > *known } else { bound < *known }) {
            self.bits += bound.bit_len() as u64;
            self.changes.push(Change { variable, side, before: known.replace(bound) });
            self.is_empty |= is_crossed(&self.bounds[variable]);
        }
    }

    /// A positive multiplier takes its row's lower side, and a negative one the upper.
    pub fn combine(&self, goal: &[(usize, Int)], multipliers: &Multipliers) -> Checked<Combination> {
        self.combine_within(goal, multipliers, |_| Ok(()))
    }

    /// The same, where `spend` is told of the terms of each row. After its error, this subproblem is of no further use.
    pub(super) fn combine_within(
        &self,
        goal: &[(usize, Int)],
        Multipliers { unit, rows }: &Multipliers,
        spend: impl Fn(usize) -> Checked<()>,
    ) -> Checked<Combination> {
        if is_negative(&unit.0) {
            return Err(Rejection::malformed("its unit is negative"));
        }
        let mut side = Int::ZERO;
        for (number, multiplier) in rows {
            let limit = self.row(*number)?.sides[lesser_side(&multiplier.0)].as_ref();
            side += &multiplier.0 * limit.ok_or_else(|| Rejection::malformed("a multiplier has the wrong sign"))?;
        }
        let (mut sums, mut touched) = (self.sums.borrow_mut(), Vec::new());
        let mut add = |factor: &Int, terms: &[(usize, Int)]| {
            for (variable, coefficient) in terms {
                touched.extend(sums[*variable].is_zero().then_some(*variable));
                sums[*variable] += factor * coefficient;
            }
            // A sum that passes through zero is listed again.
            if touched.len() > 2 * sums.len() {
                touched.sort_unstable();
                touched.dedup();
            }
            spend(terms.len())
        };
        add(&unit.0, if unit.0.is_zero() { &[] } else { goal })?;
        for (number, multiplier) in rows {
            add(&-&multiplier.0, &self.row(*number)?.terms)?;
        }
        let terms = touched.into_iter().map(|variable| (variable, std::mem::take(&mut sums[variable])));
        Ok(Combination { unit: unit.0.clone(), side, terms: terms.filter(|term| !term.1.is_zero()).collect() })
    }

    /// The least that the terms can sum to, in parts, apart from those that have no least value. Those are listed.
    fn least_sum(&self, terms: &[(usize, Int)]) -> (Int, Vec<usize>) {
        let (mut sum, mut unlimited) = (Int::ZERO, Vec::new());
        for (variable, coefficient) in terms {
            match &self.bounds[*variable][lesser_side(coefficient)] {
                Some(bound) if bound.is_zero() => {}
                Some(bound) => sum += coefficient * bound,
                None => unlimited.push(*variable),
            }
        }
        (sum, unlimited)
    }

    /// The bound on the goal's sum that the combination gives, unless it needs a bound that a variable lacks.
    pub fn least(&self, Combination { unit, side, terms }: &Combination) -> Option<Least> {
        let ((sum, unlimited), parts) = (self.least_sum(terms), &self.program.parts);
        unlimited.is_empty().then(|| Least { top: sum + side * parts, bottom: unit * parts })
    }

    /// Reduced-cost fixing: rules out the values of integer variables at which the combination would prove the goal.
    pub fn fix(&mut self, goal: &Goal, Combination { unit, side, terms }: &Combination) {
        let most = ceil(&((unit * &goal.limit - side * &goal.bottom) * &self.program.parts), &goal.bottom);
        self.deduce(terms, &most, true);
    }

    /// Bound propagation: tightens every bound that the row's upper side implies, and then those of its lower side.
    pub fn propagate(&mut self, number: usize) -> Checked<()> {
        for side in [UPPER, LOWER] {
            if let Some((terms, most)) = self.row(number)?.as_at_most(side) {
                self.deduce(&terms, &(most * &self.program.parts), false);
            }
        }
        Ok(())
    }

    /// If the terms sum to at most `most` parts, each is at most that less the least of the others.
    pub fn deduce(&mut self, terms: &[(usize, Int)], most: &Int, only_integers: bool) {
        let ((sum, unlimited), program) = (self.least_sum(terms), self.program);
        let room = most - sum;
        for (variable, coefficient) in terms {
            let (is_integer, near) = (program.is_integer[*variable], lesser_side(coefficient));
            if unlimited.iter().any(|other| other != variable) || (only_integers && !is_integer) {
                continue;
            }
            let bounds = &self.bounds[*variable];
            let most = bounds[near].as_ref().map_or(Int::ZERO, |bound| coefficient * bound) + &room;
            if bounds[1 - near].as_ref().is_some_and(|far| coefficient * far <= most) {
                continue;
            }
            // An integer variable's bound is rounded inwards to a whole number, and another's outwards to a part.
            let size = if is_positive(coefficient) { coefficient.clone() } else { -coefficient };
            let reach =
                if is_integer { floor(&most, &(size * &program.parts)) * &program.parts } else { ceil(&most, &size) };
            self.tighten(*variable, 1 - near, if near == LOWER { reach } else { -reach });
        }
    }
}
