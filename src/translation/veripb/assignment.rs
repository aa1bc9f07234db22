//! The assignment model, which colouring and packing share (Kantorovich, 1939).
//!
//! A *row* is a vertex or an item, and a *class* a colour or a bin. `x3_2` puts row 3 into class 2, and `y_2` says that
//! class 2 is used. The objective counts the used classes. There are as many classes as the result's solution has: that
//! solution fits the model, so the model has the optimum of the instance.
//!
//! All classes are alike. The model does nothing about that. A proof that needs an order among them derives it, by
//! redundance steps whose witness swaps two classes.

use super::bounds::{BOUND_HOLDS, Bounds};
use super::lines::{Id, Lines, clause, not, terms};
use checker::error::{Error, Result};
use checker::number::{Rational, to_whole};
use formats::Outcome;
use itertools::Itertools;
use std::ops::RangeInclusive;

/// The name of the variables that say which classes are used.
pub const USED: &str = "y";

/// The name of a row's variables, by its position.
pub fn row(position: usize) -> String {
    format!("x{}", position + 1)
}

pub fn variable(name: &str, class: usize) -> String {
    format!("{name}_{class}")
}

/// A number of classes, which saturates. A model with too many is refused.
pub fn count(number: &Rational) -> usize {
    to_whole(&number.ceil().max(Rational::default())).unwrap_or(usize::MAX)
}

/// The classes of the model: those of the solution, or else one for each unit of demand.
pub fn class_count(outcome: &Outcome, total_demand: usize) -> usize {
    outcome.upper.as_ref().map_or(total_demand, count).max(1)
}

/// The lower bound that a result states.
pub fn lower_bound(outcome: &Outcome) -> usize {
    outcome.lower.as_ref().map_or(0, count)
}

pub struct Assignment {
    classes: usize,
    /// The classes that a better solution than the lower bound may use.
    pub allowed: usize,
    /// For each row, the constraint that it is in as many classes as it demands, or more.
    pub demands: Vec<Id>,
}

impl Assignment {
    /// Writes the objective and the demands. The solution lists the rows of each class, and may exceed the demands.
    pub fn write(
        model: &mut Lines,
        outcome: &Outcome,
        classes: usize,
        demands: &[usize],
        solution: Option<Vec<Vec<usize>>>,
    ) -> Result<(Self, Bounds)> {
        let upper = match outcome.upper.as_ref().map(count).zip(solution) {
            Some((used, solution)) if solution.len() > used => {
                return Err(Error::internal("the solution has more classes than its value"));
            }
            Some((used, solution)) => Some((used.into(), true_literals(&solution, demands, used, classes))),
            None => None,
        };
        let objective = (1..=classes).map(|class| (1.into(), variable(USED, class))).collect();
        let bounds = Bounds { objective, lower: lower_bound(outcome).into(), upper };
        bounds.write_objective(model)?;
        let demand = |(position, demand): (usize, &usize)| {
            let name = row(position);
            let left = terms((1..=classes).map(|class| (1, variable(&name, class))));
            model.add_equation(format_args!("{left} = {demand}"))
        };
        let demands = demands.iter().enumerate().map(demand).try_collect()?;
        Ok((Self { classes, allowed: lower_bound(outcome).saturating_sub(1), demands }, bounds))
    }

    pub fn classes(&self) -> RangeInclusive<usize> {
        1..=self.classes
    }

    /// Derives a clause by swapping two classes wherever it is false. `defined` names the proof's own variables that
    /// belong to a class.
    pub fn swap(&self, proof: &mut Lines, literals: &[String], [a, b]: [usize; 2], defined: &[String]) -> Result<Id> {
        let names = (0..self.demands.len()).map(row).chain([USED.into()]).chain(defined.iter().cloned());
        let witness = names.format_with(" ", |x, write| write(&format_args!("{x}_{a} {x}_{b} {x}_{b} {x}_{a}")));
        proof.add(format_args!("red {} : {witness}", clause(literals)))
    }

    /// Derives that a better solution uses no class after `last`, which is at least the number allowed.
    pub fn empty_classes_after(&self, proof: &mut Lines, last: usize) -> Result<()> {
        for class in (last + 1..=self.classes).rev() {
            let (first, unused) = (proof.next(), not(&variable(USED, class)));
            for earlier in 1..class {
                self.swap(proof, &[unused.clone(), variable(USED, earlier)], [earlier, class], &[])?;
            }
            proof.propagate([BOUND_HOLDS, &unused])?;
            proof.keep_latest(first)?;
        }
        Ok(())
    }
}

/// The variables of a solution that are true, and the value of each [`USED`] one. The demands make the others false.
fn true_literals(solution: &[Vec<usize>], demands: &[usize], used: usize, classes: usize) -> Vec<String> {
    let mut unmet = demands.to_vec();
    let sign = |class: usize| if class <= used { "" } else { "~" };
    let mut literals = (1..=classes).map(|class| sign(class).to_owned() + &variable(USED, class)).collect_vec();
    for (class, members) in (1..).zip(solution) {
        for &position in members {
            if unmet[position] > 0 {
                unmet[position] -= 1;
                literals.push(variable(&row(position), class));
            }
        }
    }
    literals
}
