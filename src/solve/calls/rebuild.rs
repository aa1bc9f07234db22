//! Ruin and recreate (Schrimpf and others), under simulated annealing: a large-neighbourhood search for admission.
//!
//! A step takes a call, mostly a rejected one, removes some calls that are in its way, and puts it in. Then it puts back,
//! in a random order, whatever fits of the removed and the rejected calls nearby. One step can so shift a whole cluster of
//! calls, which no move of a single call could.

use super::paths::{self, Place};
use super::profile::{Profile, earliest_on};
use super::scaled::ScaledCalls;
use crate::engine::{Go, Tactic, weight};
use itertools::Itertools;

/// The steps of the first cooling, for each call. Each later one takes twice as many.
const FIRST_STEPS: usize = 30;
/// The first and the last temperature of a cooling, as shares of the mean profit of a call.
const HOT: f64 = 0.2;
const COLD: f64 = 0.03;
/// The most calls that a step removes beyond those in the way. More reach further, and are accepted less often.
const REMOVED: usize = 4;
/// The search's share of the CPU falls as its work since its last gain grows past this, as its schedule is then most
/// likely the best.
const FADING_WORK: u64 = 2_000_000_000;
/// A gain must be this large, so that rounding does not pass for one.
const LEAST_GAIN: f64 = 1e-9;

struct Search<'a> {
    scaled: &'a ScaledCalls,
    paths: Vec<Vec<Vec<usize>>>,
    /// For each call, the others that could meet it on a link.
    neighbours: Vec<Vec<usize>>,
    profiles: Vec<Profile>,
    placed: Vec<Place>,
    profit: f64,
    /// The calls that the current step has moved, each with its place before.
    journal: Vec<(usize, Place)>,
    random: fastrand::Rng,
    work: usize,
}

pub fn search(tactic: &Tactic, scaled: &ScaledCalls) -> Go {
    tactic.finds_only();
    let mut search = Search::new(tactic, scaled)?;
    let count = scaled.calls.len();
    let mean = scaled.calls.iter().map(|call| call.profit).sum::<f64>() / count as f64;
    let (mut best, mut gained, mut steps) = (0.0, 0, FIRST_STEPS * count);
    loop {
        for step in 0..steps {
            let temperature = mean * HOT * (COLD / HOT).powf(step as f64 / steps as f64);
            let least = search.profit + temperature * search.random.f64().ln();
            search.step();
            if search.profit < least {
                search.undo();
            } else if search.profit > best + LEAST_GAIN {
                (best, gained) = (search.profit, tactic.work());
                tactic.offer(paths::schedule(scaled, &search.paths, &search.placed))?;
            }
            tactic.tick(std::mem::take(&mut search.work))?;
            tactic.fade(FADING_WORK, gained, weight::QUARTER);
        }
        steps = steps.saturating_mul(2);
    }
}

impl<'a> Search<'a> {
    fn new(tactic: &Tactic, scaled: &'a ScaledCalls) -> Go<Self> {
        let (calls, paths) = (&scaled.calls, paths::drawn(tactic, scaled)?);
        let links = paths.iter().map(|own| own.iter().flatten().sorted().dedup().collect_vec()).collect_vec();
        let is_before = |a: usize, b: usize| calls[a].latest.saturating_add(calls[a].duration) <= calls[b].release;
        let meet = |a: usize, b: usize| {
            a != b
                && !is_before(a, b)
                && !is_before(b, a)
                && links[a].iter().any(|link| links[b].binary_search(link).is_ok())
        };
        let near = |a| tactic.tick(20 * calls.len()).map(|()| (0..calls.len()).filter(|&b| meet(a, b)).collect());
        let neighbours = (0..calls.len()).map(near).collect::<Go<_>>()?;
        let profiles = scaled.capacities.iter().map(|&capacity| Profile::new(capacity)).collect();
        let (placed, random) = (vec![None; calls.len()], fastrand::Rng::with_seed(1));
        Ok(Self { scaled, paths, neighbours, profiles, placed, profit: 0.0, journal: Vec::new(), random, work: 0 })
    }

    /// Gives a call a place where it fits, or none, and returns the place that it had.
    fn set(&mut self, i: usize, place: Place) -> Place {
        let (call, before) = (&self.scaled.calls[i], std::mem::replace(&mut self.placed[i], place));
        for (place, sign) in [(before, -1), (place, 1)] {
            let Some((start, path)) = place else { continue };
            for &link in &self.paths[i][path] {
                self.profiles[link].take(start, call.duration, sign * self.scaled.size(i, link));
                self.work += 150;
            }
            self.profit += sign as f64 * call.profit;
        }
        before
    }

    fn change(&mut self, i: usize, place: Place) {
        let before = self.set(i, place);
        self.journal.push((i, before));
    }

    fn undo(&mut self) {
        while let Some((i, place)) = self.journal.pop() {
            self.set(i, place);
        }
    }

    /// The first start from `start` on at which the call fits on a path, if that is in time.
    fn earliest(&mut self, i: usize, path: usize, start: u64) -> Option<u64> {
        let call = &self.scaled.calls[i];
        let start = earliest_on(&self.paths[i][path], start, call.latest, |link, start| {
            self.work += 60;
            self.profiles[link].earliest(start, call.duration, self.scaled.size(i, link))
        });
        Some(start).filter(|&start| start <= call.latest)
    }

    /// Puts a call on its first path that has room: as early as it fits, or else from a random time on.
    fn insert(&mut self, i: usize) {
        let call = &self.scaled.calls[i];
        let Some((first, path)) =
            (0..self.paths[i].len()).find_map(|path| Some((self.earliest(i, path, call.release)?, path)))
        else {
            return;
        };
        let later = self.random.bool().then(|| self.random.u64(first..=call.latest));
        let start = later.and_then(|later| self.earliest(i, path, later)).unwrap_or(first);
        self.change(i, Some((start, path)));
    }

    fn step(&mut self) {
        self.journal.clear();
        self.work += 200;
        let calls = &self.scaled.calls;
        let first = self.random.usize(..calls.len());
        let rejected = (first..calls.len()).chain(0..first).find(|&i| self.placed[i].is_none());
        let seed = rejected.filter(|_| self.random.bool()).unwrap_or(first);
        if self.paths[seed].is_empty() {
            return;
        }
        let start = self.random.u64(calls[seed].release..=calls[seed].latest);
        let path = self.random.usize(..self.paths[seed].len()).min(self.random.usize(..self.paths[seed].len()));
        let mut near = self.neighbours[seed].clone();
        self.random.shuffle(&mut near);
        self.work += 30 * near.len();
        self.change(seed, None);
        let mut extra = self.random.usize(..=REMOVED);
        let mut waiting = Vec::new();
        for i in near {
            let Some((own, taken)) = self.placed[i] else {
                waiting.push(i);
                continue;
            };
            let overlaps = own < start + calls[seed].duration && start < own + calls[i].duration;
            let blocks = |&link: &usize| {
                self.paths[i][taken].contains(&link)
                    && self.profiles[link].earliest(start, calls[seed].duration, self.scaled.size(seed, link)) > start
            };
            let is_in_the_way = overlaps && self.paths[seed][path].iter().any(blocks);
            if is_in_the_way || extra > 0 {
                extra -= usize::from(!is_in_the_way);
                self.change(i, None);
                waiting.push(i);
            }
        }
        self.change(seed, Some((start, path)));
        if self.random.bool() {
            waiting.sort_by(|&a, &b| calls[b].profit.total_cmp(&calls[a].profit));
        }
        waiting.into_iter().for_each(|i| self.insert(i));
    }
}
