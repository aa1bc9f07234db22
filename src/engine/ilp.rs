//! Branch and cut on HiGHS. What it finds is a proposal, and what it fails to find proves nothing.

use super::Go;
use super::float::nearest;
use super::highs::{Highs, Progress};
use super::program::{Floats, Program};
use crate::linear::{Assignment, LinearModel};
use checker::number::integer::from_int;
use checker::number::{Rational, whole};
use std::time::Instant;

/// The work between two callbacks apart from the simplex method, and that of one of its iterations.
const CALLBACK_WORK: usize = 50_000;
const ITERATION_WORK: usize = 30_000;

/// Searches for the best solution and hands each improvement to `found`.
///
/// `tick` is told the work done. The search ends with the first error of either, or quietly if HiGHS refuses the model.
/// HiGHS calls neither while it presolves or solves a relaxation, so it is also given the `deadline`.
pub fn search(
    floats: &Floats,
    is_integer: &[bool],
    deadline: Option<Instant>,
    tick: &dyn Fn(usize) -> Go,
    found: &mut dyn FnMut(&[f64]) -> Go,
) -> Go {
    let mut highs = Highs::new();
    if floats.load(&mut highs).and_then(|()| highs.set_integers(is_integer)).is_err() {
        return Ok(());
    }
    highs.set_real(c"mip_rel_gap", 0.0);
    highs.set_real(c"mip_abs_gap", 0.0);
    if let Some(deadline) = deadline {
        highs.set_real(c"time_limit", deadline.saturating_duration_since(Instant::now()).as_secs_f64());
    }
    let (size, mut reported) = (highs.entries + highs.columns, 0);
    highs.search(&mut |progress| match progress {
        Progress::Solution(values) if values.len() == is_integer.len() => found(values),
        Progress::Solution(_) => Ok(()),
        Progress::Iterations(all) => {
            let more = usize::try_from(all - reported).unwrap_or(0);
            reported = reported.max(all);
            tick(CALLBACK_WORK + 5 * size + more * (ITERATION_WORK + 3 * size))
        }
    })?;
    if highs.has_solution() { found(&highs.point().primal) } else { Ok(()) }
}

/// The same for a compact model. The integers of each assignment are rounded.
pub fn search_model(
    model: &LinearModel,
    deadline: Option<Instant>,
    tick: &dyn Fn(usize) -> Go,
    found: &mut dyn FnMut(&Assignment) -> Go,
) -> Go {
    let Ok(scaled) = model.to_program().and_then(|program| program.scaled().cloned()) else { return Ok(()) };
    let floats = Floats::of(&Program::of(&scaled), &scaled.is_integer);
    let exact = |(variable, &value): (usize, &f64)| match scaled.is_integer[variable] {
        true => whole(from_int(&nearest(value, 0))),
        false => Rational::from_float(value).unwrap_or_default() * whole(2).pow(floats.units[variable]),
    };
    let mut found = |values: &[f64]| found(&Assignment(values.iter().enumerate().map(exact).collect()));
    search(&floats, &scaled.is_integer, deadline, tick, &mut found)
}
