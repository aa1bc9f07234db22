//! Column generation for the covering program of some calls on some links, and the proof of its bound.
//!
//! Only the rounded value matters. So the generation stops as soon as the best prices round to the same bound as the
//! program, which skips its slow last rounds. Exact prices are needed only where floats cannot tell the two apart.

use super::knapsack::{Class, Knapsack};
use super::scaled::{ScaledCalls, bound};
use crate::engine::covering::{Column, Covering, Effort, Optimum};
use crate::engine::float::rounded;
use crate::engine::{Go, Tactic};
use checker::problem::Problem;
use checker::verify::branching::Kinds;
use checker::verify::packing::stock::TOTAL_PRICE;
use checker::verify::proof::{Packing, Step, Stock};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// How far a float may exceed a whole number of steps and still count as that.
const ROUNDING: f64 = 1e-6;
/// Past this many steps a float cannot tell one from the next, and a value may be too low by the factor below.
const COARSE_STEPS: f64 = 1e5;
const COARSE_ERROR: f64 = 1.0 + 1e-9;
/// The bits of an exact price for calls that are kept: one less than the checker allows.
const PRICE_BITS: u64 = 45;
/// The most classes of calls in one program. Each is a row, and a row of a knapsack table.
pub const CLASSES: usize = 3_000;
/// Prices are rounded to this many parts of the highest.
const PARTS: u64 = 1 << 36;

/// The covering program of some calls on some links.
pub struct Program {
    pub knapsack: Knapsack,
    pub covering: Covering,
    /// `None` where the rows are the sizes of a packing.
    links: Option<Vec<usize>>,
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
        let shares = knapsack.classes.iter().map(|class| class.calls[0]).map(|i| {
            match scaled.calls[i].links.contains(&links[0]) {
                true => scaled.size(i, links[0]) as f64 / scaled.capacities[links[0]] as f64,
                false => 0.0,
            }
        });
        let shares = shares.collect();
        Self::of(knapsack, Some(links), durations, shares, [unit, offset]).map(Some)
    }

    /// The program of a packing, with a row for each size.
    pub fn of_sizes(kinds: &Kinds) -> Go<Self> {
        let shares = kinds.sizes.iter().map(|&size| size as f64 / kinds.capacity as f64).collect();
        let unit = kinds.demands.iter().max().map_or(1.0, |&most| most as f64);
        let demands = kinds.demands.iter().map(|&demand| demand.into()).collect();
        Self::of(Knapsack::of_kinds(kinds), None, demands, shares, [unit, 0.0])
    }

    /// `shares` are prices that no set exceeds.
    fn of(
        knapsack: Knapsack,
        links: Option<Vec<usize>>,
        durations: Vec<u128>,
        shares: Vec<f64>,
        [unit, offset]: [f64; 2],
    ) -> Go<Self> {
        let (count, demands) = (durations.len(), durations.iter().map(|&duration| duration as f64 / unit).collect());
        let mut covering = Covering::new(demands, (0..count).map(|class| vec![(class, 1)]).collect())?;
        covering.add((0..count).map(|class| knapsack.fill(&vec![(class, 1)], 0..count)))?;
        covering.centre_at(shares);
        Ok(Self { knapsack, covering, links, durations, unit, offset })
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
            let Some(column) = self.attempt(prices, limit, tactic)? else { return Ok(value * self.unit) };
            let centre = self.covering.centre.bound;
            if !self.covering.add([column])? && self.covering.centre.bound == centre {
                return Ok(value * self.unit);
            }
        }
    }

    /// Has the checker confirm the prices of the rows, or else find a column that exceeds the limit.
    fn attempt(&self, prices: Vec<u64>, limit: u64, tactic: &Tactic) -> Go<Option<Column>> {
        let (classes, priced) =
            (&self.knapsack.classes, prices.into_iter().enumerate().filter(|&(_, price)| price > 0));
        let Some(links) = self.links.clone() else {
            let heavier = tactic.attempt(Step::Stock(Stock { prices: priced.collect(), limit }))?;
            return Ok(
                heavier.map(|rows| rows.into_iter().dedup_with_count().map(|(n, row)| (row, n as u32)).collect())
            );
        };
        let prices =
            priced.flat_map(|(row, price)| classes[row].calls.iter().map(move |&i| (i, price))).sorted().collect();
        Ok(tactic.attempt(Step::Packing(Packing { links, prices, limit }))?.map(|heavier| {
            let count = |class: &Class| class.calls.iter().filter(|i| heavier.binary_search(i).is_ok()).count() as u32;
            classes.iter().map(count).enumerate().filter(|&(_, count)| count > 0).collect()
        }))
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

    /// The exact optimum over the columns so far.
    pub fn exact(&mut self, tactic: &Tactic) -> Go<Optimum> {
        self.covering.exact(&self.durations.iter().map(|&duration| BigInt::from(duration)).collect_vec(), tactic)
    }

    /// How many calls or items a set chooses among.
    pub fn candidates(&self) -> u64 {
        self.knapsack.classes.iter().map(|class| u64::from(class.available)).sum()
    }

    /// The basis's exact prices, scaled down if they are too long.
    fn exact_prices(&mut self, tactic: &Tactic) -> Go<(Vec<u64>, u64)> {
        let (optimum, candidates) = (self.exact(tactic)?, self.candidates().max(1));
        let bits = if self.links.is_some() { PRICE_BITS } else { (TOTAL_PRICE / candidates).ilog2().into() };
        let shift = optimum.prices.bottom.bits().saturating_sub(bits);
        let short = |x: &BigInt| (x >> shift).to_u64().unwrap_or(0);
        Ok((optimum.prices.tops.iter().map(short).collect(), short(&optimum.prices.bottom)))
    }
}
