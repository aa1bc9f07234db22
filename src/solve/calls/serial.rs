//! Local search over the order of the calls, with the serial schedule generation scheme and double justification.
//!
//! An order gives a schedule by starting each call as early as it fits, and on fixed routes some order gives a best one.
//! After each change the schedule is pushed to the right and back to the left. That never lengthens it, and closes many
//! gaps at once.

use super::paths::{self, Place};
use super::profile::{Profile, earliest_on};
use super::scaled::{Request, ScaledCalls};
use crate::engine::{Go, Tactic, weight};
use checker::problem::Problem;
use itertools::Itertools;
use std::cmp::Reverse;

/// The most calls that one change moves. More leave a plateau sooner, and spoil more orders.
const MOVED_CALLS: usize = 3;
/// Changes without a gain before the first restart. Each later one waits a quarter longer, and so searches deeper.
const FIRST_PATIENCE: usize = 100;
/// The search's share of the CPU falls as its work since it last found the incumbent grows past this.
const FADING_WORK: u64 = 2_000_000_000;

/// What is minimised, and a finer measure that guides the search across its plateaus.
type Cost = (f64, f64);

struct Builder<'a> {
    scaled: &'a ScaledCalls,
    problem: Problem,
    paths: Vec<Vec<Vec<usize>>>,
    profiles: Vec<Profile>,
    placed: Vec<Place>,
    random: fastrand::Rng,
}

/// Where other searches suit the instance better, this one `is_minor`, and keeps the weight that it was given.
pub fn search(tactic: &Tactic, scaled: &ScaledCalls, is_minor: bool) -> Go {
    tactic.finds_only();
    let mut builder = Builder::new(tactic, scaled)?;
    let count = scaled.calls.len();
    let (mut order, mut current, mut best) = (Vec::new(), (f64::MAX, 0.0), f64::MAX);
    let (mut stalled, mut patience, mut gained) = (usize::MAX, FIRST_PATIENCE, 0);
    loop {
        if !is_minor {
            tactic.fade(FADING_WORK, gained, weight::QUARTER);
        }
        let restarts = stalled > patience;
        let mut next = if restarts { builder.fresh_order() } else { order.clone() };
        if restarts {
            (stalled, patience) = (0, patience + patience / 4);
        }
        for _ in 0..builder.random.usize(1..=MOVED_CALLS) {
            let call = next.remove(builder.random.usize(..count));
            next.insert(builder.random.usize(..count), call);
        }
        let cost = builder.justify(&mut next, tactic)?;
        if cost.0 < best {
            best = cost.0;
            if tactic.offer(paths::schedule(scaled, &builder.paths, &builder.placed))? {
                gained = tactic.work();
            }
        }
        stalled = if cost.0 < current.0 { 0 } else { stalled + 1 };
        if restarts || cost <= current || (cost.0 == current.0 && builder.random.bool()) {
            (order, current) = (next, cost);
        }
    }
}

impl<'a> Builder<'a> {
    fn new(tactic: &Tactic, scaled: &'a ScaledCalls) -> Go<Self> {
        let (random, paths) = (fastrand::Rng::with_seed(1), paths::drawn(tactic, scaled)?);
        let profiles = scaled.capacities.iter().map(|&capacity| Profile::new(capacity)).collect();
        Ok(Self { scaled, problem: tactic.problem(), paths, profiles, placed: vec![None; scaled.calls.len()], random })
    }

    /// The order that suits the problem, with some noise.
    fn fresh_order(&mut self) -> Vec<usize> {
        let noise = self.random.f64();
        let key = |(i, call): (usize, &Request)| match self.problem {
            Problem::Makespan => -self.scaled.bulk(i) * (1.0 + noise * self.random.f64()),
            Problem::Response => call.release as f64 + call.duration as f64 * noise * self.random.f64(),
            _ => self.scaled.bulk(i) / call.profit * (1.0 + noise * self.random.f64()),
        };
        let keys = self.scaled.calls.iter().enumerate().map(key).collect_vec();
        (0..keys.len()).sorted_by(|&a, &b| keys[a].total_cmp(&keys[b])).collect()
    }

    /// Starts each call in turn as early as it fits, and no earlier than `earliest` says.
    fn place(&mut self, order: &[usize], earliest: impl Fn(usize) -> u64, tactic: &Tactic) -> Go {
        self.profiles.iter_mut().for_each(Profile::clear);
        for &i in order {
            let (call, mut work) = (&self.scaled.calls[i], 30);
            let mut first_start = |path: &Vec<usize>| {
                earliest_on(path, earliest(i), u64::MAX, |link, start| {
                    work += 20 + self.profiles[link].len() / 2;
                    self.profiles[link].earliest(start, call.duration, self.scaled.size(i, link))
                })
            };
            self.placed[i] =
                self.paths[i].iter().map(&mut first_start).zip(0..).min().filter(|&(start, _)| start <= call.latest);
            if let Some((start, path)) = self.placed[i] {
                self.paths[i][path]
                    .iter()
                    .for_each(|&link| self.profiles[link].take(start, call.duration, self.scaled.size(i, link)));
            }
            tactic.tick(work)?;
        }
        Ok(())
    }

    /// Builds the schedule of `order`, pushes it right and left, and leaves `order` sorted by start.
    fn justify(&mut self, order: &mut [usize], tactic: &Tactic) -> Go<Cost> {
        let calls = &self.scaled.calls;
        self.place(order, |i| calls[i].release, tactic)?;
        if self.problem.is_admission() {
            let lost =
                calls.iter().zip(&self.placed).filter(|(_, placed)| placed.is_none()).map(|(call, _)| call.profit);
            return Ok((lost.sum(), 0.0));
        }
        // In mirrored time a call's deadline becomes its release.
        let last = calls.iter().map(|call| call.release + call.duration).max().unwrap_or(0);
        let is_response = self.problem == Problem::Response;
        let mirrored = |i: usize| if is_response { last - calls[i].release - calls[i].duration } else { 0 };
        for is_mirrored in [true, false] {
            order.reverse();
            order.sort_by_key(|&i| Reverse(self.placed[i].map(|(start, _)| start + calls[i].duration)));
            self.place(order, |i| if is_mirrored { mirrored(i) } else { calls[i].release }, tactic)?;
        }
        order.sort_by_key(|&i| self.placed[i].map(|(start, _)| start));
        let value = |i: usize| {
            self.placed[i]
                .map_or(0, |(start, _)| if is_response { start - calls[i].release } else { start + calls[i].duration })
        };
        let worst = (0..calls.len()).map(value).max().unwrap_or(0);
        Ok((worst as f64, (0..calls.len()).filter(|&i| value(i) == worst).map(|i| self.scaled.bulk(i)).sum()))
    }
}
