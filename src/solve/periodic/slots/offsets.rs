//! Offsets by ejection search, for tasks that each have one period or a few to choose from.
//!
//! A rival rules out one residue class modulo the gcd of the two periods, so one sweep prices every offset.

use super::{Tasks, conflict, random_target};
use crate::engine::ejection::{self, Ejection, Puzzle};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::number::Rational;
use checker::solution::Slots;
use checker::verify::encode::longest_period;
use itertools::Itertools;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The most tasks, and the longest period. A step costs about their sum.
const TASKS: usize = 3_000;
const LONGEST: u32 = 1 << 20;
/// The work of a first attempt. Each starts afresh, which drops useless weights.
const FIRST_WORK: u64 = 2_000_000;
/// A later one also gets one part in so many of the work since the last success. Where the periods are free, many short
/// attempts with other periods do better than a few long ones.
const GIVEN_PARTS: u64 = 8;
const FREE_PARTS: u64 = 128;
/// Where periods are free, an attempt takes them from the divisors of a cycle with at most these powers of these primes.
const CYCLE_POWERS: [(u32, u32); 4] = [(2, 7), (3, 3), (5, 1), (7, 1)];
/// The search's share of the CPU falls as its work since its last success grows past this.
const FADING_WORK: u64 = 8_000_000_000;
/// The targets between the best value and the bound. More allow smaller gains.
const TARGETS: u32 = 16;

/// A period and an offset.
pub type Place = (u32, u32);

pub fn slots((period, offset): Place) -> Slots {
    Slots { period: period.into(), offset: offset.into() }
}

pub struct Offsets {
    /// The periods that each task may have.
    periods: Vec<Vec<u32>>,
    rivals: Vec<Vec<usize>>,
    costs: Vec<u64>,
}

impl Offsets {
    pub fn new(periods: Vec<Vec<u32>>, conflict: impl Fn(usize, usize) -> bool) -> Self {
        let rivals = (0..periods.len()).map(|v| (0..periods.len()).filter(|&u| conflict(u, v)).collect()).collect();
        Self { periods, rivals, costs: Vec::new() }
    }
}

impl Puzzle for Offsets {
    type Place = Place;

    fn cheapest(&mut self, task: usize, search: &mut Ejection<Place>) -> (Place, usize) {
        let (mut best, mut work) = ((u64::MAX, 0, (1, 0)), 0);
        for &period in &self.periods[task] {
            self.costs.clear();
            self.costs.resize(period as usize, 0);
            for &rival in &self.rivals[task] {
                let Some((other, offset)) = search.placed[rival] else { continue };
                let (gcd, weight) = (period.gcd(&other), u64::from(search.weights[rival]));
                self.costs[(offset % gcd) as usize..].iter_mut().step_by(gcd as usize).for_each(|cost| *cost += weight);
                work += 40 + (period / gcd) as usize;
            }
            let offset = ejection::least(&self.costs, &mut search.random);
            best = best.min((self.costs[offset], u32::MAX - period, (period, offset as u32)));
            work += 2 * period as usize;
        }
        (best.2, work)
    }

    fn met(&self, task: usize, (period, offset): Place, search: &Ejection<Place>) -> Vec<usize> {
        let meets = |(other, own): Place| offset.abs_diff(own).is_multiple_of(period.gcd(&other));
        self.rivals[task].iter().copied().filter(|&rival| search.placed[rival].is_some_and(meets)).collect()
    }
}

impl Tasks {
    /// Tries ever longer, with the `periods` that it is given for each attempt, and offers what it finds.
    fn eject(
        &self,
        tactic: &Tactic,
        parts: u64,
        mut periods: impl FnMut(&mut fastrand::Rng) -> Go<Vec<Vec<u32>>>,
    ) -> Go {
        tactic.finds_only();
        if self.wanted.len() > TASKS {
            return Ok(());
        }
        let mut puzzle = Offsets::new(vec![Vec::new(); self.wanted.len()], |u, v| conflict(tactic.instance(), u, v));
        let (mut random, mut budget, mut succeeded) = (fastrand::Rng::with_seed(1), FIRST_WORK, 0);
        loop {
            puzzle.periods = periods(&mut random)?;
            tactic.tick(2_000 * self.wanted.len())?;
            let mut search = Ejection::new(vec![None; self.wanted.len()], random.u64(..));
            let has_periods = self.order.iter().all(|&v| !puzzle.periods[v].is_empty());
            if has_periods && search.complete(&mut puzzle, self.order.iter().copied(), budget, tactic)? {
                tactic.offer(Self::schedule(
                    tactic.instance(),
                    search.placed.into_iter().map(|place| place.map(slots)).collect(),
                ))?;
                succeeded = tactic.work();
            }
            budget = FIRST_WORK + (tactic.work() - succeeded) / parts;
            tactic.fade(FADING_WORK, succeeded, weight::QUARTER);
        }
    }

    /// Looks for offsets where each task wants one slot in a whole period.
    pub fn eject_given(&self, tactic: &Tactic) -> Go {
        let period = |wanted: &Rational| Some(vec![wanted.denom().to_u32().filter(|&period| period <= LONGEST)?]);
        let periods = self.wanted.iter().map(period).collect::<Option<Vec<_>>>().ok_or(Halt::Stopped)?;
        self.eject(tactic, GIVEN_PARTS, |_| Ok(periods.clone()))
    }

    /// Looks for periods and offsets at ever better values. A period is of no use if a multiple of it is allowed too.
    pub fn eject_free(&self, tactic: &Tactic) -> Go {
        self.eject(tactic, FREE_PARTS, |random| {
            let best = tactic.incumbent().ok_or(Halt::Stopped)?;
            let target = random_target(&best, tactic, TARGETS, random);
            let mut divisors = vec![1];
            for (prime, most) in CYCLE_POWERS {
                let powers = (0..=if prime == 2 { most } else { random.u32(..=most) }).map(|power| prime.pow(power));
                divisors = powers.cartesian_product(divisors).map(|(a, b)| a * b).collect();
            }
            let mut periods = vec![Vec::new(); self.wanted.len()];
            for &v in &self.order {
                let longest = longest_period(&self.wanted[v], &target).to_u32().unwrap_or(u32::MAX);
                let allowed = divisors.iter().copied().filter(|&period| period <= longest).collect_vec();
                let is_maximal =
                    |&period: &u32| !allowed.iter().any(|&other| other > period && other.is_multiple_of(period));
                periods[v] = allowed.iter().copied().filter(is_maximal).collect();
            }
            Ok(periods)
        })
    }
}
