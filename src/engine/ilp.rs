//! Branch and cut on HiGHS, through good_lp. What it finds is a proposal, and what it fails to find proves nothing.
//!
//! HiGHS's tolerances are absolute, so rows and columns are first scaled by powers of two, which rounds nothing.

use super::{Go, Halt};
use crate::linear::{Assignment, Domain, LinearModel, Relation, VALUE, Variable};
use checker::error::Error;
use checker::number::Rational;
use checker::problem::Sense;
use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use highs::HighsSolutionStatus;
use highs_sys::{
    HighsCallbackDataIn, HighsCallbackDataOut, kHighsCallbackMipImprovingSolution as IMPROVING,
    kHighsCallbackMipInterrupt as INTERRUPT,
};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::ffi::{c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

/// Rows and real columns are scaled by powers of two until their numbers have at most this many bits.
const BITS: u64 = 20;
/// The work between two callbacks apart from the simplex method, and that of one of its iterations.
const CALLBACK_WORK: usize = 50_000;
const ITERATION_WORK: usize = 30_000;

/// Searches for the best assignment and hands each improvement to `found`, with its integers rounded.
///
/// `tick` is told the work done. The search ends with the first error of either, or quietly if HiGHS refuses the model.
/// HiGHS calls neither while it presolves or solves a relaxation, so it is also given the `deadline`.
pub fn search(
    model: &LinearModel,
    deadline: Option<Instant>,
    tick: &dyn Fn(usize) -> Go,
    found: &dyn Fn(&Assignment) -> Go,
) -> Go {
    let Some(mut highs) = load(model) else { return Ok(()) };
    if let Some(left) = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
        highs
            .try_set_option("time_limit", left.as_secs_f64())
            .map_err(|_| Error::internal("HiGHS takes no time limit"))?;
    }
    let mut watch = Watch { model, tick, found, iterations: 0, state: Ok(()) };
    // SAFETY: `watch` outlives the solve, and only the callback, which runs on this thread, touches it meanwhile.
    unsafe {
        highs_sys::Highs_setCallback(highs.as_mut_ptr(), Some(callback), (&raw mut watch).cast());
        highs_sys::Highs_startCallback(highs.as_mut_ptr(), INTERRUPT);
        highs_sys::Highs_startCallback(highs.as_mut_ptr(), IMPROVING);
    }
    let solved =
        highs.try_solve().ok().filter(|solved| solved.primal_solution_status() == HighsSolutionStatus::Feasible);
    watch.state?;
    solved.map_or(Ok(()), |solved| found(&assignment(model, solved.get_solution().columns())))
}

/// The power of two that is the unit of each column.
fn shifts(model: &LinearModel) -> impl Iterator<Item = u64> {
    model.variables.iter().map(|x| if x.domain == Domain::Real { x.upper.bits().saturating_sub(BITS) } else { 0 })
}

/// `number` over the power of two.
fn float(number: BigInt, shift: u64) -> Option<f64> {
    let dropped = number.bits().saturating_sub(64);
    let exponent = i32::try_from(dropped).ok()? - i32::try_from(shift).ok()?;
    Some((number >> dropped).to_f64()? * 2f64.powi(exponent)).filter(|x| x.is_finite())
}

fn load(model: &LinearModel) -> Option<highs::Model> {
    let (mut variables, mut columns) = (ProblemVariables::new(), Vec::new());
    for (x, shift) in model.variables.iter().zip(shifts(model)) {
        let column = variable().min(float(x.lower.clone(), shift)?).max(float(x.upper.clone(), shift)?);
        columns.push((variables.add(if x.domain == Domain::Real { column } else { column.integer() }), shift));
    }
    let value = columns[VALUE.0].0;
    let program = if model.sense == Sense::Maximise { variables.maximise(value) } else { variables.minimise(value) };
    let mut program = program.using(good_lp::highs);
    for row in model.plain_rows() {
        let bits = row.terms.iter().map(|(coefficient, x)| coefficient.bits() + columns[x.0].1).max()?;
        let (shift, mut sum) = (bits.saturating_sub(BITS), Expression::with_capacity(row.terms.len()));
        for (coefficient, x) in &row.terms {
            let (column, unit) = columns[x.0];
            sum.add_mul(float(coefficient << unit, shift)?, column);
        }
        let side = float(row.side.clone(), shift)?;
        program.add_constraint(match row.relation {
            Relation::AtMost => sum.leq(side),
            Relation::AtLeast => sum.geq(side),
            Relation::Equal => sum.eq(side),
        });
    }
    // good_lp applies options only in its own solve, which has no callbacks.
    let mut highs = program.try_into_inner().ok()?;
    highs.try_set_option("threads", 1).ok()?;
    highs.try_set_option("mip_rel_gap", 0.0).ok()?;
    highs.try_set_option("mip_abs_gap", 0.0).ok()?;
    Some(highs)
}

fn assignment(model: &LinearModel, columns: &[f64]) -> Assignment {
    let exact = |((x, shift), &value): ((&Variable, u64), &f64)| {
        let value = if x.domain == Domain::Real { value } else { value.round() };
        Rational::from_float(value).unwrap_or_default() * (BigInt::from(1) << shift)
    };
    Assignment(model.variables.iter().zip(shifts(model)).zip(columns).map(exact).collect())
}

struct Watch<'a> {
    model: &'a LinearModel,
    tick: &'a dyn Fn(usize) -> Go,
    found: &'a dyn Fn(&Assignment) -> Go,
    /// Simplex iterations that have been reported.
    iterations: i64,
    state: Go,
}

impl Watch<'_> {
    fn report(&mut self, iterations: i64) -> Go {
        let more = usize::try_from(iterations - self.iterations).unwrap_or(0);
        self.iterations = self.iterations.max(iterations);
        let size = self.model.entries();
        (self.tick)(CALLBACK_WORK + 5 * size + more * (ITERATION_WORK + 3 * size))
    }
}

unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    output: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: HiGHS passes back the pointer that `search` gave it, and data that lives throughout this call.
    let (watch, output, input) = unsafe { (&mut *watch.cast::<Watch>(), output.as_ref(), input.as_mut()) };
    if let (Ok(()), Some(output)) = (&watch.state, output) {
        let count = watch.model.variables.len();
        let step = || match kind {
            IMPROVING if !output.mip_solution.is_null() && usize::try_from(output.mip_solution_size) == Ok(count) => {
                // SAFETY: the solution has just been found to have this many values.
                (watch.found)(&assignment(watch.model, unsafe {
                    std::slice::from_raw_parts(output.mip_solution, count)
                }))
            }
            _ => watch.report(output.mip_total_lp_iterations),
        };
        let panicked = |_| Err(Halt::Failed(Error::internal("a solver panicked")));
        watch.state = catch_unwind(AssertUnwindSafe(step)).unwrap_or_else(panicked);
    }
    if let (INTERRUPT, Some(input)) = (kind, input) {
        input.user_interrupt = watch.state.is_err().into();
    }
}
