//! The least fractional cover of a few demands by sets, with the revised simplex method on a dense inverse.
//!
//! Cuts and energies each need thousands of these small programs, where HiGHS would spend its time on setting up.

use crate::engine::{Go, Tactic};
use itertools::Itertools;

/// The most pivots, for each demand.
const PIVOTS: usize = 12;
pub const TOLERANCE: f64 = 1e-7;

/// The prices of a least cover, unless some cover is at most `enough` long. `improving_set` gives the positions of a
/// set that is priced above 1, if it finds one.
pub fn prices(
    demands: Vec<f64>,
    enough: f64,
    tactic: &Tactic,
    mut improving_set: impl FnMut(&[f64]) -> Go<Option<Vec<usize>>>,
) -> Go<Option<Vec<f64>>> {
    let count = demands.len();
    let unit = |k: usize| (0..count).map(|row| f64::from(row == k)).collect_vec();
    let mut inverse = (0..count).map(unit).collect_vec();
    let (mut length, mut amounts, mut prices) = (demands.iter().sum::<f64>(), demands, vec![1.0; count]);
    for _ in 0..PIVOTS * count {
        if length <= enough {
            return Ok(None);
        }
        tactic.tick(500 + 2 * count * count)?;
        // What enters is the surplus of a demand whose price is negative, or else a set that is priced above 1.
        let (rows, sign, gain) = if let Some(row) = prices.iter().position(|&price| price < -TOLERANCE) {
            (vec![row], -1.0, -prices[row])
        } else {
            let Some(set) = improving_set(&prices)? else { break };
            let gain = set.iter().map(|&row| prices[row]).sum::<f64>() - 1.0;
            (set, 1.0, gain)
        };
        let column = inverse.iter().map(|own| sign * rows.iter().map(|&row| own[row]).sum::<f64>()).collect_vec();
        let ratio = |k: usize| amounts[k] / column[k];
        let Some(leaving) =
            (0..count).filter(|&k| column[k] > TOLERANCE).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))
        else {
            return Ok(None);
        };
        let (step, pivot) = (ratio(leaving), inverse[leaving].iter().map(|x| x / column[leaving]).collect_vec());
        for k in (0..count).filter(|&k| column[k] != 0.0) {
            inverse[k].iter_mut().zip(&pivot).for_each(|(entry, own)| *entry -= column[k] * own);
            amounts[k] = (amounts[k] - column[k] * step).max(0.0);
        }
        prices.iter_mut().zip(&pivot).for_each(|(price, own)| *price -= gain * own);
        (inverse[leaving], amounts[leaving], length) = (pivot, step, length - gain * step);
    }
    Ok(Some(prices))
}
