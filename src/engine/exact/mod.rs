//! Solves a linear program exactly from a basis that floats have proposed.
//!
//! Usually the basis is right already and is only solved. Where a tie was too close for floats, a few rounds of
//! refinement follow. Exact pivots do whatever is left, so the answer never depends on the floats.

mod basis;
mod lifting;
mod modular;
mod pivots;
mod refinement;

use super::highs::{Highs, Solved, Status};
use super::program::{Floats, Program};
use super::{Go, Tactic};
use basis::Basis;
use checker::instance::linear::scaled::{Point, Range, Row};
use checker::number::integer::Int;
use std::cell::LazyCell;

const REFINEMENTS: usize = 6;
/// HiGHS's tolerances. Tighter ones leave less to refine, and stall more often.
const TOLERANCE: f64 = 1e-9;
/// Below this many coefficients, presolving takes longer than it saves.
const PRESOLVED_ENTRIES: usize = 2_000;

pub enum Solution {
    Optimal {
        point: Point,
        duals: Point,
    },
    /// A Farkas ray, as a multiplier for each row.
    Infeasible(Vec<Int>),
    Unbounded {
        point: Point,
        ray: Vec<Int>,
    },
}

impl Solution {
    fn optimal(program: &Program, values: Point, duals: Point) -> Self {
        Self::Optimal { point: program.point(values), duals }
    }
}

/// How HiGHS ends, with its basis and the weights in its Farkas ray.
type Proposal = (Solved, Option<Vec<Status>>, Option<Vec<f64>>);

fn in_floats(program: &Program, tactic: &Tactic) -> Go<Proposal> {
    let (floats, mut highs) = (Floats::of(program, &[]), Highs::new());
    highs.set_word(c"solver", c"simplex");
    highs.set_tolerance(TOLERANCE);
    let mut solved = Solved::Otherwise;
    if floats.load(&mut highs).is_ok() {
        if highs.entries >= PRESOLVED_ENTRIES {
            solved = highs.solve(tactic)?;
        }
        // What presolving settles comes without a basis.
        if solved != Solved::Optimal {
            highs.set_word(c"presolve", c"off");
            solved = highs.solve(tactic)?;
        }
    }
    let statuses = highs.basis().filter(|own| own.len() == program.bounds.len() + program.rows.len());
    let ray = (solved == Solved::Infeasible).then(|| highs.ray()).flatten();
    Ok((solved, statuses, ray.map(|ray| floats.weights(ray.into_iter().enumerate()))))
}

/// Solves a program whose limits do not cross.
pub fn solve(program: &Program, tactic: &Tactic) -> Go<Solution> {
    let (solved, statuses, weights) = in_floats(program, tactic)?;
    if solved == Solved::Unbounded
        && let Some(ray) = best_ray(program, tactic)?
    {
        return Ok(match solve(&Program { objective: &[], rows: program.rows.clone(), ..*program }, tactic)? {
            Solution::Optimal { point, .. } => Solution::Unbounded { point, ray },
            infeasible => infeasible,
        });
    }
    from_basis(program, statuses, weights, tactic)
}

/// The direction within the unit cube that keeps every limit and lowers the objective most, if any lowers it.
fn best_ray(program: &Program, tactic: &Tactic) -> Go<Option<Vec<Int>>> {
    let zero = |limits: &Range| limits.each_ref().map(|limit| limit.as_ref().map(|_| Int::ZERO));
    let boxed = |[lower, upper]: Range| [lower.or(Some(Int::NEG_ONE)), upper.or(Some(Int::ONE))];
    let bounds: Vec<_> = program.bounds.iter().map(zero).map(boxed).collect();
    let rows: Vec<_> =
        program.rows.iter().map(|row| Row { terms: row.terms.clone(), sides: zero(&row.sides) }).collect();
    let cone = Program { objective: program.objective, rows: rows.iter().collect(), bounds: &bounds, parts: &Int::ONE };
    Ok(match in_floats(&cone, tactic).and_then(|(_, statuses, _)| from_basis(&cone, statuses, None, tactic))? {
        Solution::Optimal { point, .. } if point.dot(program.objective) < Int::ZERO => Some(point.tops),
        _ => None,
    })
}

/// Solves it from the status of each column and then of each row, and the [weights](Floats::weights) in the Farkas ray that floats
/// claim for that basis.
pub fn from_basis(
    program: &Program,
    statuses: Option<Vec<Status>>,
    mut ray: Option<Vec<f64>>,
    tactic: &Tactic,
) -> Go<Solution> {
    let slack =
        || program.bounds.iter().map(|_| Status::AtLower).chain(program.rows.iter().map(|_| Status::Basic)).collect();
    let mut basis = Basis::new(program, statuses.unwrap_or_else(slack), tactic)?;
    let (floats, costs) = (LazyCell::new(|| Floats::of(program, &[])), program.costs());
    for _ in 0..REFINEMENTS {
        let values = basis.values(tactic)?;
        if let Some(ray) = ray.take().map(|ray| farkas(&basis, &values, &ray, tactic)).transpose()?.flatten() {
            return Ok(Solution::Infeasible(ray));
        }
        let duals = basis.duals(&costs, tactic)?;
        if (0..costs.len()).all(|k| basis.excess(k, &values).is_none() && !basis.is_attractive(k, &duals.1[k])) {
            return Ok(Solution::optimal(program, values, duals.0));
        }
        match refinement::improve(&basis, &values, &duals, &floats, tactic)? {
            Some((statuses, found)) if statuses != basis.statuses || found.is_some() => {
                (basis, ray) = (
                    Basis::new(program, statuses, tactic)?,
                    found.map(|ray| floats.weights(ray.into_iter().enumerate())),
                );
            }
            _ => break,
        }
    }
    pivots::finish(basis, &floats, tactic)
}

/// The dual simplex method ends at a row of the tableau whose variable no other can draw back to its bound. The ray in
/// floats tells which row that is.
fn farkas(basis: &Basis, values: &Point, weights: &[f64], tactic: &Tactic) -> Go<Option<Vec<Int>>> {
    let beyond = (0..weights.len()).filter_map(|k| Some((k, basis.excess(k, values)?.0)));
    let Some((variable, side)) = beyond.max_by(|a, b| weights[a.0].abs().total_cmp(&weights[b.0].abs())) else {
        return Ok(None);
    };
    let mut costs = vec![Int::ZERO; weights.len()];
    costs[variable] = pivots::pull(side);
    let (duals, reduced) = basis.duals(&costs, tactic)?;
    Ok((0..costs.len()).all(|k| !basis.is_attractive(k, &reduced[k])).then_some(duals.tops))
}
