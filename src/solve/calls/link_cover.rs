//! Column generation for the covering program of some calls on some links, and the proof of its bound.
//!
//! Only the rounded value matters. So the generation stops as soon as the best prices round to the same bound as the
//! program, which skips its slow last rounds. Exact prices are needed only where floats cannot tell the two apart.

use super::knapsack::{Class, Knapsack};
use super::scaled::{ScaledCalls, bound};
use crate::engine::covering::{Column, Covering, Effort};
use crate::engine::float::rounded;
use crate::engine::{Go, Tactic};
use checker::problem::Problem;
use checker::verify::proof::{Packing, Step};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// How far a float may exceed a whole number of steps and still count as that.
const ROUNDING: f64 = 1e-6;
/// Past this many steps a float cannot tell one from the next, and a value may be too low by the factor below.
const COARSE_STEPS: f64 = 1e5;
const COARSE_ERROR: f64 = 1.0 + 1e-9;
/// The bits of an exact price that are kept: one less than the checker allows.
const PRICE_BITS: u64 = 45;
/// The most classes of calls in one program. Each is a row, and a row of a knapsack table.
const CLASSES: usize = 3_000;
/// Prices are rounded to this many parts of the highest.
const PARTS: u64 = 1 << 36;

/// The covering program of some calls on some links.
pub struct Program {
    pub knapsack: Knapsack,
    pub covering: Covering,
    links: Vec<usize>,
    durations: Vec<u128>,
    /// The program's demands are in this many time steps, and its value plus `offset` bounds the optimum.
    unit: f64,
    offset: f64,
}

impl Program {
    /// `None` if no member has a forced route over the links, or if there are too many.
    pub fn new(tactic: &Tactic, scaled: &ScaledCalls, members: &[usize], links: Vec<usize>) -> Go<Option<Self>> {
        tactic.tick(members.len() * (200 + 20 * links.len()))?;
        let knapsack = Knapsack::new(scaled, members, &links);
        let count = knapsack.classes.len();
        if !(1..=CLASSES).contains(&count) {
            return Ok(None);
        }
        let durations = knapsack
            .classes
            .iter()
            .map(|class| class.calls.iter().map(|&i| u128::from(scaled.calls[i].duration)).sum())
            .collect_vec();
        let calls = || knapsack.classes.iter().flat_map(|class| &class.calls).map(|&i| &scaled.calls[i]);
        let unit = calls().map(|call| call.duration).max().unwrap_or(1) as f64;
        let undelayed =
            calls().map(|call| call.release + call.duration).max().filter(|_| tactic.problem() == Problem::Response);
        let offset = calls().map(|call| call.release).min().unwrap_or(0) as f64 - undelayed.unwrap_or(0) as f64;
        let demands = durations.iter().map(|&duration: &u128| duration as f64 / unit).collect();
        let mut covering = Covering::new(demands, (0..count).map(|class| vec![(class, 1)]).collect())?;
        covering.add((0..count).map(|class| knapsack.fill(&vec![(class, 1)], 0..count)))?;
        let shares = knapsack.classes.iter().map(|class| class.calls[0]).map(|i| {
            match scaled.calls[i].links.contains(&links[0]) {
                true => scaled.size(i, links[0]) as f64 / scaled.capacities[links[0]] as f64,
                false => 0.0,
            }
        });
        covering.centre_at(shares.collect());
        Ok(Some(Self { knapsack, covering, links, durations, unit, offset }))
    }

    /// The whole bound that a value of the program gives, with the benefit of the doubt to a lower one.
    fn rounded(&self, value: f64) -> f64 {
        (value * self.unit - ROUNDING).ceil() + self.offset
    }

    /// Generates columns until the rounded bound is known or cannot be news, and proves it. Returns the last value.
    pub fn prove(&mut self, tactic: &Tactic) -> Go<f64> {
        loop {
            let value = self.covering.solve(tactic)?;
            let is_coarse = value * self.unit > COARSE_STEPS;
            if self.rounded(value * if is_coarse { COARSE_ERROR } else { 1.0 }) <= bound(tactic) {
                return Ok(value * self.unit);
            }
            let is_known =
                |program: &Self| !is_coarse && program.rounded(program.covering.centre.bound) >= program.rounded(value);
            if is_known(self) {
                self.covering.confirm_centre(&mut self.knapsack, tactic)?;
            }
            let is_known = is_known(self);
            if !is_known && self.covering.extend(&mut self.knapsack, Effort::Utmost, tactic)? {
                continue;
            }
            let (prices, limit) = if is_known { self.rough_prices() } else { self.exact_prices(tactic)? };
            let priced = self.knapsack.classes.iter().zip(prices).filter(|&(_, price)| price > 0);
            let prices =
                priced.flat_map(|(class, price)| class.calls.iter().map(move |&i| (i, price))).sorted().collect();
            let Some(heavier) = tactic.attempt(Step::Packing(Packing { links: self.links.clone(), prices, limit }))?
            else {
                return Ok(value * self.unit);
            };
            let count = |class: &Class| class.calls.iter().filter(|i| heavier.binary_search(i).is_ok()).count() as u32;
            let column: Column =
                self.knapsack.classes.iter().map(count).enumerate().filter(|&(_, count)| count > 0).collect();

            let centre = self.covering.centre.bound;
            if !self.covering.add([column])? && self.covering.centre.bound == centre {
                return Ok(value * self.unit);
            }
        }
    }

    /// The centre's prices as whole numbers, and the loosest limit that still gives its rounded bound.
    fn rough_prices(&self) -> (Vec<u64>, u64) {
        let prices = rounded(&self.covering.centre.prices, PARTS);
        let total: u128 =
            prices.iter().zip(&self.durations).map(|(&price, duration)| u128::from(price) * duration).sum();
        let span = (self.rounded(self.covering.centre.bound) - self.offset) as u128;
        let limit = total.saturating_sub(1).checked_div(span.saturating_sub(1)).unwrap_or(total);
        (prices, u64::try_from(limit).unwrap_or(u64::MAX).max(1))
    }

    /// The basis's exact prices, scaled down if they are too long.
    fn exact_prices(&mut self, tactic: &Tactic) -> Go<(Vec<u64>, u64)> {
        let optimum = self
            .covering
            .exact(&self.durations.iter().map(|&duration| BigInt::from(duration)).collect_vec(), tactic)?;
        let shift = optimum.prices.bottom.bits().saturating_sub(PRICE_BITS);
        let short = |x: &BigInt| (x >> shift).to_u64().unwrap_or(0);
        Ok((optimum.prices.tops.iter().map(short).collect(), short(&optimum.prices.bottom)))
    }
}
