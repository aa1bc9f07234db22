//! What `rigid` and the `perfect` problems share: periods and offsets by first fit, and from a solution of their formula.
//!
//! Two tasks meet exactly when their offsets agree modulo the gcd of their periods. So first fit needs to try offsets only
//! up to the lcm of those gcds, and wastes no slot on harmonic periods, where each divides the next.

mod offsets;
pub mod periods;

use crate::engine::sat::Valuation;
use crate::engine::{Go, Tactic};
use crate::solve::clausal;
use crate::solve::clausal::Question;
use checker::number::{Ordered, Rational, fraction, larger, whole};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, PeriodicSchedule, Slots};
use checker::verify::encode::{SlotVariables, Variables, longest_period};
use checker::verify::proof::{Density, Exact, Refutation, Step};
use formats::{Instance, Solution};
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::cmp::Reverse;

/// How often each period may grow, on average, in the counting bound. More steps help only where periods are long.
const DENSITY_STEPS: usize = 20;
/// A harmonic chain is built on one of these. Small ones round periods down least; larger ones escape powers of two.
const CHAIN_UNITS: [u8; 8] = [1, 2, 2, 3, 4, 5, 6, 12];
/// The targets of the chains between the best value and the bound. More allow smaller gains.
const CHAIN_TARGETS: u32 = 64;
/// The work after which chains seldom find anything, and their time is better left to the SAT solver.
const CHAIN_WORK: u64 = 2_000_000_000;
/// A task that may have a longer period is left out of the formula and placed afterwards. That keeps the formula
/// small, and fails only if the others leave it no room.
const ENCODED_PERIOD: u32 = 600;
/// The most offsets that first fit tries for one period. It marks them in a table, and gives up on later ones.
const OFFSETS: u64 = 1 << 16;

/// Tasks that want frequencies, of which those that conflict must never share a slot.
#[derive(Clone)]
pub struct Tasks {
    pub wanted: Vec<Rational>,
    /// The tasks that want anything, the most demanding first.
    pub order: Vec<usize>,
}

fn conflict(instance: &Instance, u: usize, v: usize) -> bool {
    if let Instance::Graph(graph) = instance { graph.adjacent(u, v) } else { u != v }
}

/// One of so many `targets` between the best value and the bound. They lie densest near the best, where most succeed.
fn random_target(best: &Rational, tactic: &Tactic, targets: u32, random: &mut fastrand::Rng) -> Rational {
    best - (best - tactic.bound()) * fraction(random.u32(..targets).pow(2), targets.pow(2))
}

impl Tasks {
    pub fn new(wanted: Vec<Rational>) -> Self {
        let order = (0..wanted.len())
            .filter(|&v| !wanted[v].is_zero())
            .sorted_by_key(|&v| Reverse(Ordered(&wanted[v])))
            .collect();
        Self { wanted, order }
    }

    pub fn schedule(instance: &Instance, slots: Vec<Option<Slots>>) -> Solution {
        match instance {
            Instance::Graph(_) => GraphSchedule { slots: Some(slots), ..Default::default() }.into(),
            _ => PeriodicSchedule { slots: slots.into_iter().collect(), ..Default::default() }.into(),
        }
    }

    /// Proves the bound that counting slots gives for tasks that all conflict.
    pub fn prove_density(&self, tactic: &Tactic, members: Vec<usize>) -> Go {
        let wanted = members.iter().map(|&v| &self.wanted[v]).filter(|w| !w.is_zero()).collect_vec();
        let mut bound = larger(wanted.iter().map(|&w| w.clone()).sum(), tactic.bound());
        let mut periods = wanted.iter().map(|&w| (&bound / w).floor().max(whole(1))).collect_vec();
        let mut density: Rational = periods.iter().map(Rational::recip).sum();
        // Below the next value at which some period may grow, the density is what it is now.
        for _ in 0..DENSITY_STEPS * wanted.len() {
            let Some((Ordered(next), k)) = (0..wanted.len())
                .map(|k| (Ordered(wanted[k] * (&periods[k] + whole(1))), k))
                .min()
                .filter(|_| density > whole(1))
            else {
                break;
            };
            tactic.tick(1000 * wanted.len())?;
            density -= periods[k].recip();
            periods[k] += whole(1);
            density += periods[k].recip();
            bound = next;
        }
        if Ordered(&bound) > Ordered(tactic.bound()) {
            tactic.attempt(Step::Density(Density { bound: Exact(bound), members }))?;
        }
        Ok(())
    }

    /// Gives each task that has no slots yet the first free offset of one of its `periods`. Tells whether all fit.
    pub fn first_fit(
        &self,
        tactic: &Tactic,
        slots: &mut [Option<Slots>],
        mut periods: impl FnMut(usize, &[&Slots]) -> Vec<BigUint>,
    ) -> Go<bool> {
        for &v in &self.order {
            if slots[v].is_some() {
                continue;
            }
            let rivals = (0..slots.len())
                .filter(|&u| conflict(tactic.instance(), u, v))
                .filter_map(|u| slots[u].as_ref())
                .collect_vec();
            let mut found = None;
            for period in periods(v, &rivals) {
                tactic.tick(20 * slots.len() + 300 * rivals.len())?;
                found = free_offset(&period, &rivals).map(|offset| Slots { period, offset });
                if found.is_some() {
                    break;
                }
            }
            if found.is_none() {
                return Ok(false);
            }
            slots[v] = found;
        }
        Ok(true)
    }

    /// Periods below the bound to try for a task, longest first: multiples of its rivals' periods and of small numbers.
    pub fn periods_below(&self, v: usize, bound: &Rational, rivals: &[&Slots]) -> Vec<BigUint> {
        let longest = longest_period(&self.wanted[v], bound);
        let all = rivals.iter().fold(BigUint::one(), |all, rival| all.lcm(&rival.period));
        let units = rivals.iter().map(|rival| rival.period.clone()).chain([all]);
        units.map(|unit| &longest - &longest % unit).filter(|period| !period.is_zero()).sorted().rev().dedup().collect()
    }

    /// Tries chains of periods, each a multiple of the one before, at ever better values.
    pub fn chains(self, tactic: &Tactic) -> Go {
        let mut random = fastrand::Rng::with_seed(1);
        while let Some(best) = tactic.incumbent() {
            let bound = random_target(&best, tactic, CHAIN_TARGETS, &mut random);
            let unit = BigUint::from(CHAIN_UNITS[random.usize(..CHAIN_UNITS.len())]);
            let mut slots = vec![None; self.wanted.len()];
            let periods = |v: usize, rivals: &[&Slots]| {
                let longest = longest_period(&self.wanted[v], &bound);
                let mut periods = self.periods_below(v, &bound, rivals);
                periods.insert(random.usize(..=periods.len().min(1)), &longest - &longest % &unit);
                periods.retain(|period| !period.is_zero());
                periods
            };
            if self.first_fit(tactic, &mut slots, periods)? {
                tactic.offer(Self::schedule(tactic.instance(), slots))?;
            }
            tactic.tick(10_000)?;
            if tactic.work() > CHAIN_WORK {
                break;
            }
        }
        Ok(())
    }

    pub fn close(self, tactic: &Tactic, weight: u64) {
        clausal::close(tactic, weight, self);
    }
}

/// The least offset at which `period` meets no rival.
fn free_offset(period: &BigUint, rivals: &[&Slots]) -> Option<BigUint> {
    let taken = rivals.iter().map(|rival| (period.gcd(&rival.period), &rival.offset)).collect_vec();
    let range =
        taken.iter().fold(BigUint::one(), |range, (gcd, _)| range.lcm(gcd)).to_u64().unwrap_or(u64::MAX).min(OFFSETS);
    let mut is_free = vec![true; range as usize];
    for (gcd, offset) in taken {
        let [first, step] = [offset % &gcd, gcd].map(|x| x.to_usize().unwrap_or(usize::MAX));
        is_free.iter_mut().skip(first).step_by(step).for_each(|free| *free = false);
    }
    is_free.iter().position(|&free| free).map(BigUint::from)
}

/// The slots of member `k` in a satisfying assignment: its digits, joined by the Chinese remainder theorem.
fn decode(variables: &SlotVariables, k: usize, valuation: &Valuation) -> Option<Slots> {
    let period = variables.periods[k].iter().find(|(_, chosen)| valuation.holds(*chosen))?.0.clone();
    let mut slots = Slots { period: BigUint::one(), offset: BigUint::zero() };
    for (base, digits) in &variables.digits.iter().chunk_by(|digit| &digit.base) {
        let mut part = Slots { period: BigUint::one(), offset: BigUint::zero() };
        for digit in digits.filter(|digit| period.is_multiple_of(&base.pow(digit.level))) {
            part.offset += &part.period * digit.values[k].iter().position(|&value| valuation.holds(value))?;
            part.period *= base;
        }
        slots = Slots { offset: slots.first_shared(&part)?, period: slots.period * part.period };
    }
    Some(slots)
}

impl Question for Tasks {
    const IS_WHOLE: bool = false;

    fn members(&self, tactic: &Tactic, bound: Option<&Rational>) -> Go<Vec<usize>> {
        let can_omit = tactic.problem() != Problem::PerfectAve;
        let is_short = |&v: &usize| {
            bound
                .filter(|_| can_omit)
                .is_none_or(|bound| longest_period(&self.wanted[v], bound) <= ENCODED_PERIOD.into())
        };
        Ok(self.order.iter().copied().filter(is_short).collect())
    }

    fn solution(
        &self,
        tactic: &Tactic,
        step: &Refutation,
        variables: Variables,
        valuation: &Valuation,
    ) -> Go<Option<Solution>> {
        let Variables::Slots(variables) = variables else { return Ok(None) };
        let mut slots = vec![None; self.wanted.len()];
        step.members.iter().enumerate().for_each(|(k, &v)| slots[v] = decode(&variables, k, valuation));
        let periods = |v, rivals: &[&Slots]| match &step.bound {
            Some(bound) => self.periods_below(v, &bound.0, rivals),
            None => vec![self.wanted[v].denom().magnitude().clone()],
        };
        Ok(self.first_fit(tactic, &mut slots, periods)?.then(|| Self::schedule(tactic.instance(), slots)))
    }
}
