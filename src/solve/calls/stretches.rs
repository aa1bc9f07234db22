//! The covering bound over every stretch of time, with each call on any of its paths.
//!
//! The calls that are released after one time and due before another must all run between the two. Each such stretch is
//! the same covering program with other demands. The sets that are known give a quick estimate from above, so new sets are
//! priced only for the most promising stretch. Wide calls come first: they decide most bounds, and their sets are few.

use super::scaled::{ScaledCalls, bound};
use super::together::{PRICED_CALLS, Traffic};
use crate::engine::lp::Lp;
use crate::engine::{Go, Tactic, weight};
use checker::problem::Problem;
use checker::verify::proof::{Routing, Step};
use itertools::Itertools;

/// In turn, only calls that take more than this share of their narrowest link count.
const WIDTHS: [f64; 6] = [1.0 / 2.0, 2.0 / 5.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 6.0, 0.0];
/// The most first and last times that are tried. Each pair is a linear program.
const ENDS: usize = 50;
/// The work of a search for sets before it must be exhaustive.
const QUICK_WORK: u64 = 200_000;
/// The search's share of the CPU falls as its work grows past this. What it does not find early, it seldom finds.
const FADING_WORK: u64 = 6_000_000_000;
/// How far a float may exceed a whole number of steps and still count as that.
const ROUNDING: f64 = 1e-6;
/// A set improves the program if it is priced above this.
const IMPROVING: f64 = 1.0 + 1e-8;
/// Prices are rounded down to this many parts.
const PARTS: f64 = (1u64 << 40) as f64;

/// The calls that are released from `first` on and that end by `last` if they do not wait.
#[derive(Clone, Copy)]
struct Stretch {
    first: u64,
    last: u64,
    /// The calls need no more time than this if they can be interrupted.
    span: f64,
}

struct Program<'a> {
    scaled: &'a ScaledCalls,
    traffic: &'a Traffic,
    lp: Lp,
    is_response: bool,
    /// The longest duration, which is the unit of the demands.
    unit: f64,
}

pub fn prove(tactic: &Tactic, scaled: &ScaledCalls, traffic: &Traffic) -> Go {
    let calls = &scaled.calls;
    let mut lp = Lp::new(&vec![0.0; calls.len()])?;
    lp.add((0..calls.len()).map(|i| (1.0, [(i, 1.0)])))?;
    let unit = calls.iter().map(|call| call.duration).max().unwrap_or(1) as f64;
    let mut program = Program { scaled, traffic, lp, is_response: tactic.problem() == Problem::Response, unit };
    let share = |i: usize| {
        let narrowest = calls[i].links.iter().map(|&link| scaled.capacities[link]).min();
        narrowest.map_or(0.0, |capacity| calls[i].size as f64 / capacity as f64)
    };
    for wide in WIDTHS.map(|width| (0..calls.len()).filter(|&i| share(i) > width).collect_vec()).iter().dedup() {
        program.search(wide, tactic)?;
    }
    Ok(())
}

/// At most [`ENDS`] of the times, evenly spread, from the first on.
fn spread(times: impl Iterator<Item = u64>) -> Vec<u64> {
    let times = times.dedup().collect_vec();
    times.iter().copied().step_by(times.len().div_ceil(ENDS).max(1)).collect()
}

impl Program<'_> {
    fn offset(&self, stretch: &Stretch) -> f64 {
        stretch.first as f64 - if self.is_response { stretch.last as f64 } else { 0.0 }
    }

    fn promise(&self, stretch: &Stretch) -> f64 {
        stretch.span + self.offset(stretch)
    }

    /// Best-first search over the stretches of the `wide` calls.
    fn search(&mut self, wide: &[usize], tactic: &Tactic) -> Go {
        let calls = || wide.iter().map(|&i| &self.scaled.calls[i]);
        let firsts = spread(calls().map(|call| call.release).sorted());
        let mut lasts = spread(calls().map(|call| call.release + call.duration).sorted().rev());
        lasts.truncate(if self.is_response { ENDS } else { 1 });
        let stretches = firsts.into_iter().cartesian_product(lasts).filter(|(first, last)| first < last);
        let mut stretches = stretches.map(|(first, last)| Stretch { first, last, span: f64::INFINITY }).collect_vec();
        loop {
            stretches.retain(|stretch| self.promise(stretch) - ROUNDING > bound(tactic));
            let Some(best) = stretches.iter().position_min_by(|a, b| self.promise(b).total_cmp(&self.promise(a)))
            else {
                return Ok(());
            };
            let Stretch { first, last, span } = stretches[best];
            let mut demands = vec![0.0; self.scaled.calls.len()];
            for (&i, call) in wide.iter().map(|i| (i, &self.scaled.calls[*i])) {
                let is_within = call.release >= first && call.release + call.duration <= last;
                demands[i] = if is_within { call.duration as f64 / self.unit } else { 0.0 };
            }
            self.lp.shift(&demands, |_| true)?;
            self.lp.solve(tactic)?;
            if self.lp.value * self.unit > span - ROUNDING {
                self.generate(&demands, self.offset(&stretches[best]), tactic)?;
                stretches.remove(best);
            }
            let within = stretches.iter_mut().filter(|other| other.first >= first && other.last <= last);
            within.for_each(|other| other.span = other.span.min(self.lp.value * self.unit));
            tactic.tick(10 * stretches.len())?;
        }
    }

    /// Column generation for these demands, until their bound is proved or is no news.
    fn generate(&mut self, demands: &[f64], offset: f64, tactic: &Tactic) -> Go {
        let traffic = self.traffic;
        loop {
            tactic.fade(FADING_WORK, 0, weight::LEAST);
            let steps = (self.lp.value * self.unit - ROUNDING).ceil();
            if steps + offset <= bound(tactic) {
                return Ok(());
            }
            let prices =
                self.lp.prices.iter().zip(demands).map(|(&price, &demand)| if demand > 0.0 { price } else { 0.0 });
            let prices = prices.collect_vec();
            let priced = (0..traffic.paths.all.len()).map(|path| (path, prices[traffic.call(path)])).collect_vec();
            // Any limit below this one gives the same whole bound, and the looser the limit, the shorter the search.
            let limit = (self.lp.value * self.unit / (steps - 1.0).max(0.5) / IMPROVING).max(IMPROVING);
            let mut found = traffic.heaviest(&priced, None, IMPROVING, QUICK_WORK, tactic)?;
            if !found.is_sure && found.sets.is_empty() {
                found = traffic.heaviest(&priced, None, limit, u64::MAX, tactic)?;
            }
            if found.is_sure && found.price <= limit {
                let whole = prices.iter().map(|price| (price * PARTS) as u64).enumerate();
                let prices = whole.filter(|&(_, price)| price > 0).collect_vec();
                let limit = (limit * PARTS) as u64 + PRICED_CALLS as u64;
                return tactic.attempt(Step::Routing(Routing { prices, limit })).map(drop);
            }
            if found.sets.is_empty() {
                return Ok(());
            }
            let rank = |path: usize| (demands[traffic.call(path)] > 0.0, self.scaled.calls[traffic.call(path)].size);
            let order = (0..traffic.paths.all.len()).sorted_by_key(|&path| std::cmp::Reverse(rank(path))).collect_vec();
            let column = |set: Vec<usize>| {
                let set = traffic.first_fit(set.into_iter().chain(order.iter().copied()));
                (1.0, set.into_iter().map(|path| (traffic.call(path), 1.0)))
            };
            self.lp.add(found.sets.into_iter().map(column))?;
            self.lp.solve(tactic)?;
        }
    }
}
