//! Iterative refinement (Gleixner, Steffy and Wolter): floats repair a basis whose faults are too small for them to see.
//!
//! The origin is moved to the exact basic solution, the costs become the exact reduced costs, and both are magnified
//! until the worst faults are about 1. That program has the same optimal bases. Each row's sum needs a cost, so it is
//! a column here.

use super::basis::Basis;
use crate::engine::float::{magnitude, ratio};
use crate::engine::highs::{FREE, Highs, Solved, Status};
use crate::engine::program::Floats;
use crate::engine::{Go, Tactic};
use checker::instance::linear::scaled::{LOWER, Point, UPPER};
use checker::number::integer::Int;
use itertools::Itertools;

const TOLERANCE: f64 = 1e-7;
/// A bound that is further away is left out, and a larger cost is lowered to this.
const FAR: f64 = 1e12;
/// What has no fault is magnified by two to this power, so that it gets none that floats can see.
const SAFE_SHIFT: i32 = 20;

/// A better basis, with the Farkas ray that it has if the program turns out infeasible.
pub type Improved = (Vec<Status>, Option<Vec<f64>>);

pub fn improve(
    basis: &Basis,
    values: &Point,
    (duals, reduced): &(Point, Vec<Int>),
    floats: &Floats,
    tactic: &Tactic,
) -> Go<Option<Improved>> {
    let (program, count) = (basis.program, basis.statuses.len());
    let bottom = &values.bottom * program.parts;
    let excesses = (0..count).filter_map(|k| Some(magnitude(&basis.excess(k, values)?.1) - floats.unit(k)));
    let primal = excesses.max().map_or(SAFE_SHIFT, |worst| magnitude(&bottom) - worst);
    let attractive = (0..count).filter(|&k| basis.is_attractive(k, &reduced[k]));
    let worst = attractive.map(|k| magnitude(&reduced[k]) + floats.unit(k)).max();
    let dual = worst.map_or(floats.cost_shift + SAFE_SHIFT, |worst| magnitude(&duals.bottom) - worst);

    let column = |k: usize| {
        let limits = [LOWER, UPPER].map(|side| {
            let gap = program.limit(k, side).map(|limit| limit * &values.bottom - &values.tops[k]);
            gap.map(|gap| ratio(&gap, &bottom, primal - floats.unit(k)))
                .filter(|gap| gap.abs() < FAR)
                .unwrap_or(FREE[side])
        });
        (ratio(&reduced[k], &duals.bottom, dual + floats.unit(k)).clamp(-FAR, FAR), limits, [])
    };
    let mut highs = Highs::warm(TOLERANCE);
    let sums = program.bounds.len()..;
    let rows =
        floats.rows.iter().zip(sums).map(|(row, sum)| ([0.0; 2], row.terms.iter().copied().chain([(sum, -1.0)])));
    let statuses = basis.statuses.iter().copied().chain(floats.rows.iter().map(|_| Status::AtLower)).collect_vec();
    let loaded = highs.add_columns((0..count).map(column)).and_then(|()| highs.add_rows(rows));
    if loaded.and_then(|()| highs.set_basis(&statuses)).is_err() {
        return Ok(None);
    }
    let solved = highs.solve(tactic)?;
    let Some(mut statuses) = highs.basis() else { return Ok(None) };
    for (sum, status) in (program.bounds.len()..).zip(statuses.split_off(count)) {
        if status == Status::Basic {
            statuses[sum] = status;
        }
    }
    Ok(Some((statuses, (solved == Solved::Infeasible).then(|| highs.ray()).flatten())))
}
