//! The bound on admission from the time-indexed linear program, by column generation over paths.
//!
//! A column is a call with a start and a path, and a row is a call or a link at one of the times when a call can start.
//! Under any prices on the latter, the profit of the admitted calls is at most the price of all capacity plus what each
//! earns beyond its cheapest placement. So those prices are the proof.

use super::scaled::{LEAST_HOP_COST, Router, ScaledCalls};
use crate::engine::covering::TOLERANCE;
use crate::engine::float::{float, rounded};
use crate::engine::lp::Lp;
use crate::engine::{Go, Halt, Tactic};

use checker::number::{Rational, largest, whole};
use checker::verify::encode::start_times;
use checker::verify::proof::{Congestion, Exact, Step};
use itertools::Itertools;
use std::sync::Arc;

/// Sums of durations that may be tried for each cell, while the start times are listed.
const LISTING_EFFORT: usize = 100;
/// The most pairs of a link and a time. Each is a row, and a larger program would not be solved in useful time.
const CELLS: usize = 200_000;

/// The highest price of the proof, which keeps about all the digits of a float.
const TOP: u64 = 1 << 50;

pub fn prove(tactic: &Tactic, scaled: &Arc<ScaledCalls>) -> Go {
    let calls = tactic.calls()?;
    let (count, links) = (scaled.calls.len(), scaled.capacities.len());
    let last = scaled.calls.iter().map(|call| call.latest).max().unwrap_or(0).min(calls.horizon());
    let grid = start_times(calls, &(0..count).collect_vec(), last, LISTING_EFFORT * CELLS)
        .filter(|grid| grid.len() * links <= CELLS)
        .ok_or(Halt::Stopped)?;
    let row = |link: usize, step: usize| count + link * grid.len() + step;
    let share = |call: usize, link: usize| scaled.size(call, link) as f64 / scaled.capacities[link] as f64;
    let mut lp = Lp::new(&vec![-1.0; row(links, 0)])?;
    lp.prices = vec![0.0; row(links, 0)];
    let mut router = Router::new(scaled);
    loop {
        let mut columns = Vec::new();
        for (i, call) in scaled.calls.iter().enumerate() {
            let (mut limit, mut best) = (call.profit - lp.prices[i] - TOLERANCE, None);
            for first in (grid.partition_point(|&time| time < call.release)..grid.len())
                .take_while(|&step| grid[step] <= call.latest)
            {
                let steps = first..grid.partition_point(|&time| time < grid[first] + call.duration);
                let cost = |link| {
                    share(i, link) * lp.prices[row(link, steps.start)..row(link, steps.end)].iter().sum::<f64>()
                        + LEAST_HOP_COST
                };
                if let Some((cost, path)) = router.cheapest(scaled, i, limit, cost) {
                    (limit, best) = (cost, Some((path, steps.clone())));
                }
                tactic.tick((10 + steps.len()) * std::mem::take(&mut router.work))?;
            }
            columns.extend(best.map(|(path, steps)| {
                let cells =
                    path.into_iter().cartesian_product(steps).map(|(link, step)| (row(link, step), -share(i, link)));
                (-call.profit, cells.chain([(i, -1.0)]).collect_vec())
            }));
        }
        if columns.is_empty() {
            break;
        }
        lp.add(columns)?;
        lp.solve(tactic)?;
    }
    // A row's price is for the whole link and in units of the largest profit; the proof's is per unit of bandwidth.
    let widest = largest(calls.network().links().iter().map(|link| &link.capacity)).cloned().unwrap_or(whole(1));
    let narrowness = calls.network().links().iter().map(|link| float(&(&widest / &link.capacity))).collect_vec();
    let cells = (0..links).cartesian_product(0..grid.len()).collect_vec();
    let prices = cells.iter().map(|&(link, step)| lp.prices[row(link, step)] * narrowness[link]).collect_vec();

    let highest = Rational::from_float(prices.iter().copied().fold(0.0, f64::max))
        .filter(|highest| *highest > whole(0))
        .ok_or(Halt::Stopped)?;
    let unit = highest * largest(calls.profits(tactic.problem())).unwrap_or_default() / (widest * whole(TOP));
    let prices = cells
        .into_iter()
        .zip(rounded(&prices, TOP))
        .filter(|&(_, price)| price > 0)
        .map(|((link, step), price)| (link, grid[step], price));
    tactic.prove(Step::Congestion(Congestion { prices: prices.collect(), unit: Exact(unit) }))
}
