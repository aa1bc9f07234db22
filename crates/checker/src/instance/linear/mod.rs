//! A linear or mixed-integer program with exact numbers.

mod parts;
pub mod scaled;

pub use parts::{Constraint, Variable};

use super::Names;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::integer::{Int, to_int};
use crate::number::{Rational, quotient};
use num_traits::Zero;
use scaled::Scaled;
use std::sync::{Arc, OnceLock};

/// A linear or mixed-integer program. The default one minimises, and has no variables yet.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    maximises: bool,
    constant: Rational,
    names: Names,
    variables: Vec<Variable>,
    row_names: Names,
    constraints: Vec<Constraint>,
    entries: usize,
    scaled: OnceLock<Result<Arc<Scaled>>>,
}

impl Linear {
    /// The same program, which maximises its objective or else minimises it.
    pub fn maximising(self, maximises: bool) -> Self {
        Self { maximises, scaled: OnceLock::new(), ..self }
    }

    /// The same program with this constant in its objective.
    pub fn with_constant(self, constant: Rational) -> Self {
        Self { constant, ..self }
    }

    /// Adds a variable with a name of its own, and gives its position.
    pub fn add_variable(&mut self, name: &str, variable: Variable) -> Result<usize> {
        limits::at_most(self.len() + 1, limits::VARIABLES, "variables")?;
        let position = self.names.push(name)?;
        self.variables.push(variable);
        self.scaled.take();
        Ok(position)
    }

    /// Adds a row with a name of its own. The coefficients of a variable that it has twice are summed.
    pub fn add_constraint(&mut self, name: &str, mut constraint: Constraint) -> Result<()> {
        let terms = &mut constraint.terms;
        if let Some((position, _)) = terms.iter().find(|term| term.0 >= self.len()) {
            return Err(Error::input(format!("there is no variable at position {position} among {}", self.len())));
        }
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += &next.1).is_some());
        terms.retain(|term| !term.1.is_zero());
        limits::at_most(self.constraints.len() + 1, limits::VARIABLES, "rows")?;
        let entries = limits::at_most(self.entries + terms.len(), limits::COEFFICIENTS, "coefficients")?;
        self.row_names.push(name)?;
        self.constraints.push(constraint);
        self.entries = entries;
        self.scaled.take();
        Ok(())
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// Whether it has no variables.
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    /// Whether the objective is maximised.
    pub fn maximises(&self) -> bool {
        self.maximises
    }

    /// The constant in the objective.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The variables, by position.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The names of the variables.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The rows. Each has its terms in the order of the variables, and none with the coefficient 0.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The names of the rows.
    pub fn row_names(&self) -> &Names {
        &self.row_names
    }

    /// The program in whole numbers, unless they would be too long.
    pub fn scaled(&self) -> Result<&Arc<Scaled>> {
        let scale = || Scaled::new(&self.variables, &self.constraints, self.maximises).map(Arc::new);
        self.scaled.get_or_init(scale).as_ref().map_err(Clone::clone)
    }

    /// The objective where that of the scaled program is `top / bottom`.
    pub fn objective_from(&self, top: &Int, bottom: &Int) -> Result<Rational> {
        let bottom = bottom * to_int(&self.scaled()?.objective_scale);
        let [shift, parts] = [self.constant.numer(), self.constant.denom()].map(to_int);
        Ok(quotient(&(top * &parts + shift * &bottom), &(bottom * parts)))
    }
}
