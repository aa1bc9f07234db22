//! Linear programs that are stated with good_lp.

use checker::error::{Error, Result};
use checker::instance::{Constraint, Linear, Variable};
use checker::number::{Rational, parse_number};
use good_lp::solvers::ObjectiveDirection;
use good_lp::{Expression, IntoAffineExpression, ProblemVariables};
use std::collections::HashMap;

/// The shortest decimal that gives the float.
fn exact(number: f64) -> Result<Rational> {
    parse_number(&format!("{number:e}"))
}

/// The program that these parts of a good_lp model state. Variables keep their order.
///
/// A float is read from its shortest decimal form, so `0.1` is 1/10. But good_lp does its own sums and products in floats:
/// where those matter, build a [`Linear`] from exact numbers. A variable without a name is `x0`, `x1` and so on.
///
/// ```
/// use certiopt::{Instance, Problem, Settings, from_good_lp, solve};
/// use good_lp::solvers::ObjectiveDirection::Maximisation;
/// use good_lp::{constraint, variables};
///
/// variables! { all: 0 <= x (integer); 0 <= y; }
/// let rows = [constraint!(2 * x + 3 * y <= 7.5), constraint!(y >= 0.1)];
/// let program = Instance::Linear(from_good_lp(&all, Maximisation, 3 * x + y, rows)?);
/// let outcome = solve(Problem::Linear, &program, &Settings::default())?;
/// assert_eq!(outcome.value.unwrap().to_string(), "19/2");
/// # Ok::<(), certiopt::Error>(())
/// ```
pub fn from_good_lp(
    variables: &ProblemVariables,
    direction: ObjectiveDirection,
    objective: impl Into<Expression>,
    constraints: impl IntoIterator<Item = good_lp::Constraint>,
) -> Result<Linear> {
    let positions: HashMap<_, _> = variables.iter_variables_with_def().map(|own| own.0).zip(0usize..).collect();
    let parts = |expression: &Expression| -> Result<(Vec<(usize, Rational)>, Rational)> {
        let foreign = || Error::input("a variable is from another problem");
        let term = |(variable, a)| Ok((*positions.get(&variable).ok_or_else(foreign)?, exact(a)?));
        Ok((expression.linear_coefficients().map(term).collect::<Result<_>>()?, exact(expression.constant())?))
    };
    let (costs, constant) = parts(&objective.into())?;
    let mut costs: HashMap<_, _> = costs.into_iter().collect();
    let mut program =
        Linear::default().maximising(direction == ObjectiveDirection::Maximisation).with_constant(constant);
    for (position, (_, own)) in variables.iter_variables_with_def().enumerate() {
        let limit = |bound: f64, none: f64| (bound != none).then(|| exact(bound)).transpose();
        let (lower, upper) = (limit(own.get_min(), f64::NEG_INFINITY)?, limit(own.get_max(), f64::INFINITY)?);
        let variable =
            Variable { cost: costs.remove(&position).unwrap_or_default(), lower, upper, is_integer: own.is_integer() };
        let name = Some(own.get_name()).filter(|name| !name.is_empty()).map_or(format!("x{position}"), Into::into);
        program.add_variable(&name, variable)?;
    }
    for (number, own) in (1usize..).zip(constraints) {
        // good_lp keeps every constraint as an expression that is 0, or at most 0.
        let (terms, constant) = parts(own.expression())?;
        let row =
            if own.is_equality() { Constraint::equal(terms, -constant) } else { Constraint::at_most(terms, -constant) };
        program.add_constraint(&own.name().map_or(format!("#{number}"), Into::into), row)?;
    }
    Ok(program)
}
