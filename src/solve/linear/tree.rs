//! The record of a search, and the proof that is cut out of it.
//!
//! A proof ends at the first node on each path whose dual values give its bound. Then it is read backwards, and only
//! the steps that give something which a later one needs are kept.

use super::duals::{Dual, bound_fact, row_fact};
use crate::engine::Go;
use checker::bits::Bits;
use checker::error::{Error, Result};
use checker::instance::Linear;
use checker::instance::linear::scaled::{LOWER, UPPER};
use checker::number::Rational;
use checker::number::integer::{Int, ceil};
use checker::verify::linear::{Goal, Least, Subproblem, grain, lesser_side};
use checker::verify::proof::linear::{Halfspace, Inference, Multipliers, Whole};
use std::sync::Arc;

pub enum Deduction {
    Propagate(usize),
    Fix(Arc<Dual>),
    Cut(Box<Cut>),
}

/// A row with its number, and its proof. In there, that number is the row of a split.
pub struct Cut {
    pub number: usize,
    pub inequality: Halfspace,
    pub proof: Vec<Inference>,
    pub needs: Bits,
}

pub struct Step {
    deduction: Deduction,
    /// The bounds that it tightens, as facts.
    gives: Box<[u32]>,
}

impl Step {
    pub fn new(deduction: Deduction, gives: &[(usize, usize)]) -> Self {
        Self { deduction, gives: gives.iter().map(|&(variable, side)| bound_fact(variable, side) as u32).collect() }
    }
}

#[derive(Default)]
pub struct Record {
    pub steps: Vec<Step>,
    pub dual: Option<Arc<Dual>>,
    /// A variable, its upper bound in the first child, and the position of that child. The second is next to it.
    pub branch: Option<(usize, Int, usize)>,
}

/// The bound on the objective that follows from one on the scaled objective, which may be rounded up.
pub fn bound_from(Least { top, bottom }: &Least, program: &Linear) -> Result<Rational> {
    let scaled = program.scaled()?;
    match grain(&scaled.objective, scaled) {
        Some(grain) => program.objective_from(&(ceil(top, &(bottom * &grain)) * grain), &Int::ONE),
        None => program.objective_from(top, bottom),
    }
}

/// The best bound that the records prove, of which the root is the first. Its bottom is 0 if there is no solution.
pub fn proved(records: &[Record]) -> Option<Least> {
    let is_below = |a: &Least, b: &Least| &a.top * &b.bottom < &b.top * &a.bottom;
    let mut bounds: Vec<Option<&Least>> = vec![None; records.len()];
    for (position, record) in records.iter().enumerate().rev() {
        let own = record.dual.as_ref().map(|dual| &dual.least);
        let children = record.branch.as_ref().and_then(|branch| bounds[branch.2].zip(bounds[branch.2 + 1]));
        let below = children.map(|(one, other)| if is_below(one, other) { one } else { other });
        bounds[position] = own.into_iter().chain(below).reduce(|a, b| if is_below(a, b) { b } else { a });
    }
    bounds[0].cloned()
}

/// A proof from its end backwards, with the rows under their numbers in the search.
pub struct Trimmed<'a, 'b> {
    state: &'a Subproblem<'b>,
    reversed: Vec<Inference>,
    /// The numbers of the cuts that are kept.
    cuts: Vec<usize>,
}

impl<'a, 'b> Trimmed<'a, 'b> {
    pub fn new(state: &'a Subproblem<'b>) -> Self {
        Self { state, reversed: Vec::new(), cuts: Vec::new() }
    }

    /// Puts a leaf in front, and gives what it needs.
    pub fn leaf(&mut self, dual: &Dual) -> Bits {
        self.reversed.push(Inference::Leaf(dual.multipliers.clone()));
        let mut needs = Bits::of(row_fact(self.state.row_count() + 1, self.state), []);
        needs.unite(&dual.needs);
        needs
    }

    pub fn push(&mut self, inference: Inference) {
        self.reversed.push(inference);
    }

    /// Puts in front those of the steps that give something that is needed, and adds what they need.
    pub fn steps(&mut self, steps: &[Step], needs: &mut Bits) -> Go {
        for Step { deduction, gives } in steps.iter().rev() {
            match deduction {
                Deduction::Cut(cut) if needs.contains(row_fact(cut.number, self.state)) => {
                    needs.unite(&cut.needs);
                    self.cuts.push(cut.number);
                    self.reversed
                        .extend(cut.proof.iter().rev().cloned().chain([Inference::Cut(cut.inequality.clone())]));
                }
                Deduction::Cut(_) => {}
                _ if !gives.iter().any(|&fact| needs.contains(fact as usize)) => {}
                Deduction::Fix(dual) => {
                    needs.unite(&dual.needs);
                    self.reversed.push(Inference::Fix(dual.multipliers.clone()));
                }
                &Deduction::Propagate(number) => {
                    let row = self.state.row(number)?;
                    needs.insert(row_fact(number, self.state));
                    for (variable, a) in &row.terms {
                        let sides = [(UPPER, lesser_side(a)), (LOWER, 1 - lesser_side(a))];
                        let used = sides.into_iter().filter(|own| row.sides[own.0].is_some());
                        used.for_each(|own| needs.insert(bound_fact(*variable, own.1)));
                    }
                    match self.reversed.last_mut() {
                        Some(Inference::Propagate(rows)) => rows.insert(0, number),
                        _ => self.reversed.push(Inference::Propagate(vec![number])),
                    }
                }
            }
        }
        Ok(())
    }

    /// The nodes in their order.
    pub fn finish(mut self) -> Vec<Inference> {
        self.reversed.reverse();
        self.reversed
    }

    /// The same with the cuts that are kept numbered without gaps.
    fn renumbered(mut self) -> Vec<Inference> {
        let (first, mut cuts) = (self.state.program.rows.len(), std::mem::take(&mut self.cuts));
        cuts.reverse();
        let renumber = |row: &mut usize| *row = (*row).min(first) + cuts.partition_point(|cut| cut < row);
        for node in &mut self.reversed {
            match node {
                Inference::Propagate(rows) => rows.iter_mut().for_each(renumber),
                Inference::Fix(Multipliers { rows, .. }) | Inference::Leaf(Multipliers { rows, .. }) => {
                    rows.iter_mut().for_each(|own| renumber(&mut own.0));
                }
                _ => {}
            }
        }
        self.finish()
    }
}

/// The proof of a goal that the records reach, after the steps at the root.
pub fn proof(root: &[Step], records: &[Record], goal: &Goal, state: &Subproblem) -> Go<Vec<Inference>> {
    let closes = |dual: &&Arc<Dual>| {
        (!goal.terms.is_empty() || state.program.objective.is_empty() || dual.least.bottom.is_zero())
            && goal.follows_from(&dual.least)
    };
    let (mut preorder, mut waiting) = (Vec::new(), vec![0]);
    while let Some(position) = waiting.pop() {
        let record = &records[position];
        let leaf = record.dual.as_ref().filter(closes);
        waiting.extend(record.branch.iter().filter(|_| leaf.is_none()).flat_map(|branch| [branch.2 + 1, branch.2]));
        preorder.push((record, leaf));
    }
    let (mut trimmed, mut needed) = (Trimmed::new(state), Vec::<Bits>::new());
    for (record, leaf) in preorder.into_iter().rev() {
        let mut needs = match (leaf, &record.branch, needed.len().checked_sub(2)) {
            (Some(dual), ..) => trimmed.leaf(dual),
            (None, Some((variable, most, _)), Some(second)) => {
                trimmed.push(Inference::Branch(*variable, Whole(most.clone())));
                let mut both = needed.swap_remove(second);
                both.unite(&needed.swap_remove(second));
                both
            }
            _ => return Err(Error::internal("a node of the tree does not reach its bound").into()),
        };
        trimmed.steps(&record.steps, &mut needs)?;
        needed.push(needs);
    }
    needed.iter_mut().try_for_each(|needs| trimmed.steps(root, needs))?;
    Ok(trimmed.renumbered())
}
