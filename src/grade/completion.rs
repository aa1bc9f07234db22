//! What can be saved of an invalid solution to an integer program. A floating-point solver's answer is often off by a
//! billionth, although its integer values are right.

use crate::solve::{Settings, solve};
use checker::error::Result;
use checker::instance::{Linear, Variable};
use checker::number::decimal::brief;
use checker::number::{Rational, larger, smaller};
use checker::problem::Problem;
use formats::{Instance, Outcome, Solution};

/// The certified result of the program with each integer variable fixed at the whole number nearest to its value.
/// There is none unless the instance has integer variables, and the solution a value for each.
pub fn completion(instance: &Instance, solution: &Solution, settings: &Settings) -> Result<Option<Outcome>> {
    let (Instance::Linear(program), Some(values)) = (instance, solution.values()) else { return Ok(None) };
    if values.len() != program.len() || !program.variables().iter().any(|variable| variable.is_integer) {
        return Ok(None);
    }
    let mut fixed = Linear::default().maximising(program.maximises()).with_constant(program.constant().clone());
    for (position, (variable, value)) in program.variables().iter().zip(values).enumerate() {
        let mut own = Variable { is_integer: false, ..variable.clone() };
        if let Some(value) = variable.is_integer.then(|| Rational::round(value)) {
            own.lower = Some(own.lower.map_or(value.clone(), |lower| larger(lower, value.clone())));
            own.upper = Some(own.upper.map_or(value.clone(), |upper| smaller(upper, value)));
        }
        fixed.add_variable(&program.names().name(position), own)?;
    }
    for (position, row) in program.constraints().iter().enumerate() {
        fixed.add_constraint(&program.row_names().name(position), row.clone())?;
    }
    solve(Problem::Linear, &Instance::Linear(fixed), settings).map(Some)
}

/// The violation, and then what the completion says.
pub fn explained(violation: &str, completion: Option<&Outcome>) -> String {
    let Some(outcome) = completion else { return violation.into() };
    let verdict = match (outcome.answer, &outcome.value) {
        (_, Some(value)) => format!("extend to an exact solution, at best of the value {}", brief(value)),
        _ if outcome.unbounded => "extend to exact solutions that are better than any number".into(),
        (Some(true), _) => "extend to an exact solution".into(),
        (Some(false), _) => "extend to no exact solution".into(),
        (None, _) => "were not tried to the end".into(),
    };
    format!("{violation}. Rounded, its integer values {verdict}")
}
