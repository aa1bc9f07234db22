//! The variables and rows of a linear program.

use crate::number::{Rational, whole};
use num_traits::Zero;

/// A variable of a linear program.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its coefficient in the objective.
    pub cost: Rational,
    /// The least that it may be, if there is a limit.
    pub lower: Option<Rational>,
    /// The most that it may be, if there is a limit.
    pub upper: Option<Rational>,
    /// Whether it must be a whole number.
    pub is_integer: bool,
}

impl Variable {
    /// Any number from 0 up, at no cost.
    pub fn continuous() -> Self {
        Self { cost: Rational::zero(), lower: Some(Rational::zero()), upper: None, is_integer: false }
    }

    /// A whole number from 0 up, at no cost.
    pub fn integer() -> Self {
        Self { is_integer: true, ..Self::continuous() }
    }

    /// 0 or 1, at no cost.
    pub fn binary() -> Self {
        Self { upper: Some(whole(1)), ..Self::integer() }
    }

    /// The same variable with this coefficient in the objective.
    pub fn with_cost(self, cost: Rational) -> Self {
        Self { cost, ..self }
    }
}

/// A row of a linear program: `lower <= sum of the terms <= upper`.
#[derive(Clone, Debug, Default)]
pub struct Constraint {
    /// The position of a variable, and its coefficient.
    pub terms: Vec<(usize, Rational)>,
    /// The least that the sum may be, if there is a limit.
    pub lower: Option<Rational>,
    /// The most that the sum may be, if there is a limit.
    pub upper: Option<Rational>,
}

impl Constraint {
    /// The sum of the terms is at most `side`.
    pub fn at_most(terms: impl IntoIterator<Item = (usize, Rational)>, side: Rational) -> Self {
        Self { terms: Vec::from_iter(terms), lower: None, upper: Some(side) }
    }

    /// The sum of the terms is at least `side`.
    pub fn at_least(terms: impl IntoIterator<Item = (usize, Rational)>, side: Rational) -> Self {
        Self { terms: Vec::from_iter(terms), lower: Some(side), upper: None }
    }

    /// The sum of the terms is `side`.
    pub fn equal(terms: impl IntoIterator<Item = (usize, Rational)>, side: Rational) -> Self {
        Self { upper: Some(side.clone()), ..Self::at_least(terms, side) }
    }
}
