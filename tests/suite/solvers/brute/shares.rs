//! A few clients, solved over all trees or all periods and offsets.

use super::{Sample, Truth, ratio};
use certiopt::Problem;
use fastrand::Rng;
use itertools::Itertools;
use num_integer::Integer;
use serde_json::{Value, json};

/// The largest weight, whose square times any period fits 63 bits, and the longest period whose offsets are all tried.
const HEAVIEST: u64 = 1 << 20;
const LONGEST_PERIOD: u64 = 24;
/// The most that one weight is of another where all periods are tried. The periods to try grow with it.
const SPREAD: u64 = 4;

#[derive(Clone)]
pub struct Shares {
    /// Weights, or periods.
    numbers: Vec<u64>,
    are_periods: bool,
}

/// Whether each further task has one of its periods and an offset that meets no earlier task that it conflicts with.
pub fn has_offsets(
    periods: &[Vec<u64>],
    conflict: &dyn Fn(usize, usize) -> bool,
    placed: &mut Vec<(u64, u64)>,
) -> bool {
    let v = placed.len();
    let Some(own) = periods.get(v) else { return true };
    own.iter().flat_map(|&period| (0..if v == 0 { 1 } else { period }).map(move |offset| (period, offset))).any(
        |(period, offset)| {
            let is_free = placed
                .iter()
                .enumerate()
                .all(|(u, &(p, o))| !conflict(u, v) || o % p.gcd(&period) != offset % p.gcd(&period));
            placed.push((period, offset));
            let fits = is_free && has_offsets(periods, conflict, placed);
            placed.pop();
            fits
        },
    )
}

/// The least cost of a tree over each subset of the clients, with nodes of any degree.
fn best_tree(keys: &[u64], join: fn(u64, u64) -> u64) -> u64 {
    // forests[set][k] is the best way to split the set into k trees.
    let mut forests = vec![vec![u64::MAX; keys.len() + 1]; 1 << keys.len()];
    for set in 1..forests.len() {
        for (part, k) in (1..set).filter(|part| part & set == *part).cartesian_product(2..=keys.len()) {
            if forests[set - part][k - 1] < u64::MAX {
                forests[set][k] = forests[set][k].min(join(forests[part][1], forests[set - part][k - 1]));
            }
        }
        let rooted = (2..=keys.len()).map(|k| forests[set][k].saturating_mul(k as u64)).min();
        forests[set][1] = if set.is_power_of_two() { keys[set.ilog2() as usize] } else { rooted.unwrap() };
    }
    forests[forests.len() - 1][1]
}

impl Shares {
    /// The same clients, if they are no more than in a random sample, and their numbers keep the search short.
    pub(super) fn of(problem: Problem, shares: &certiopt::Shares) -> Option<Self> {
        let are_periods = problem == Problem::Perfect;
        let numbers = if are_periods { shares.periods()? } else { shares.integers().0.to_vec() };
        let numbers: Vec<u64> = numbers.iter().map(u64::try_from).try_collect().ok()?;
        let (&least, &most) = numbers.iter().minmax().into_option()?;
        let is_small = match problem {
            Problem::Perfect => numbers.len() <= 6 && most <= LONGEST_PERIOD,
            Problem::PerfectMax | Problem::PerfectAve => {
                numbers.len() <= 4 && most <= HEAVIEST.min(least.saturating_mul(SPREAD))
            }
            Problem::TreeMax | Problem::TreeAve => numbers.len() <= 8 && most <= HEAVIEST,
            _ => false,
        };
        is_small.then_some(Self { numbers, are_periods })
    }
}

impl Sample for Shares {
    fn random(problem: Problem, random: &mut Rng) -> Self {
        let numbers = match problem {
            Problem::Perfect => {
                (0..random.usize(2..=6)).map(|_| [3, 4, 6, 6, 8, 10, 12, 12, 15][random.usize(..9)]).collect()
            }
            Problem::PerfectMax | Problem::PerfectAve => (0..random.usize(1..=4)).map(|_| random.u64(2..=7)).collect(),
            _ => (0..random.usize(1..=8)).map(|_| random.u64(1..=6).pow(2)).collect(),
        };
        Self { numbers, are_periods: problem == Problem::Perfect }
    }

    fn neighbour(&self, _: Problem, random: &mut Rng) -> Self {
        let mut other = self.clone();
        other.numbers[random.usize(..self.numbers.len())] = if self.are_periods { 24 } else { random.u64(2..=7) };
        other
    }

    fn json(&self) -> Value {
        json!({"kind": "shares", if self.are_periods { "periods" } else { "weights" }: self.numbers})
    }

    fn truth(&self, problem: Problem) -> Truth {
        let fits = |periods: &[u64]| {
            has_offsets(&periods.iter().map(|&period| vec![period]).collect_vec(), &|_, _| true, &mut Vec::new())
        };
        let (power, join): (u32, fn(u64, u64) -> u64) = match problem {
            Problem::Perfect => return Truth::Answer(fits(&self.numbers)),
            Problem::TreeMax | Problem::PerfectMax => (1, u64::max),
            _ => (2, |a, b| a + b),
        };
        let keys = self.numbers.iter().map(|weight| weight.pow(power)).collect_vec();
        let mut best = best_tree(&keys, join);
        if matches!(problem, Problem::PerfectMax | Problem::PerfectAve) {
            let cost = |periods: &Vec<u64>| periods.iter().zip(&keys).map(|(period, key)| period * key).fold(0, join);
            let lists =
                keys.iter().map(|key| 1..=best / key).multi_cartesian_product().filter(|periods| cost(periods) < best);
            best = lists.sorted_by_key(cost).find(|periods| fits(periods)).map_or(best, |periods| cost(&periods));
        }
        Truth::Value(ratio(best as i64, self.numbers.iter().sum::<u64>().pow(power) as i64))
    }
}
