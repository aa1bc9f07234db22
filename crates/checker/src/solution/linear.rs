//! A value for each variable of a linear program. No tolerance applies.

use crate::error::{Error, Result, shorten};
use crate::instance::Linear;
use crate::instance::linear::scaled::{LOWER, Point, UPPER};
use crate::number::decimal::brief;
use crate::number::integer::to_int;
use crate::number::{Ordered, Rational, quotient};
use crate::require;
use num_traits::Signed;

/// The objective at these values, if they keep every bound and every row.
pub fn objective(values: &[Rational], program: &Linear) -> Result<Rational> {
    require!(values.len() == program.len(), "there are {} values for {} variables", values.len(), program.len());
    for (position, (value, variable)) in values.iter().zip(program.variables()).enumerate() {
        let name = || format!("the variable {}", shorten(&program.names().name(position)));
        require_between(value, [&variable.lower, &variable.upper], name)?;
        let gap = || brief(&(value - value.round()).abs());
        require!(
            !variable.is_integer || value.is_integer(),
            "{} must be whole, but is {}: off by {}",
            name(),
            brief(value),
            gap()
        );
    }
    let (scaled, point) = (program.scaled()?, Point::of(values)?);
    for (position, (row, constraint)) in scaled.rows.iter().zip(program.constraints()).enumerate() {
        let sum = point.dot(&row.terms);
        let [lower, upper] = [LOWER, UPPER].map(|side| row.sides[side].as_ref().map(|side| side * &point.bottom));
        if lower.is_some_and(|lower| sum < lower) || upper.is_some_and(|upper| sum > upper) {
            let sum = quotient(&sum, &(&point.bottom * to_int(&constraint.scale())));
            let name = || format!("the row {}", shorten(&program.row_names().name(position)));
            require_between(&sum, [&constraint.lower, &constraint.upper], name)?;
        }
    }
    program.objective_from(&point.dot(&scaled.objective), &point.bottom)
}

fn require_between(value: &Rational, limits: [&Option<Rational>; 2], name: impl Fn() -> String) -> Result<()> {
    let (rule, limit) = match limits {
        [Some(lower), _] if Ordered(value) < Ordered(lower) => ("at least", lower),
        [_, Some(upper)] if Ordered(value) > Ordered(upper) => ("at most", upper),
        _ => return Ok(()),
    };
    let [limit, value, gap] = [limit, value, &(value - limit).abs()].map(brief);
    Err(Error::invalid(format!("{} must be {rule} {limit}, but is {value}: off by {gap}", name())))
}
