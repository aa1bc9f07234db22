//! Breakout local search (Morris) for a schedule that is one step better than the best.
//!
//! Every call keeps a start within its window, links may be overloaded, and moves lower the weighted overload. Where no
//! move does, the weight of the stubborn overload is raised. The local minimum then stops being one: the overload moves to
//! a cheaper link or time, where it may be resolved.

use super::scaled::{Placement, Router, ScaledCalls, time};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::number::Ordered;
use checker::solution::{CallSchedule, Schedule};
use formats::Solution;
use itertools::Itertools;
use num_integer::Integer;
use std::ops::Range;
use std::sync::Arc;

/// The work before the first restart. Each later one waits half as long again: a restart drops weights that have grown
/// useless, and also those that were about to work.
const FIRST_RESTART_WORK: u64 = 300_000_000;
/// A search that keeps failing has the weight of this over its work so far, since its target may be out of reach.
const FADING_WORK: u64 = 8_000_000_000;
/// The calls of an overloaded cell whose moves are priced. More give better moves, and fewer of them.
const CANDIDATES: usize = 8;
/// A move must gain this much, so that rounding does not pass for progress.
const LEAST_GAIN: f64 = 1e-9;
/// The most pairs of a link and a time step. Each takes 24 bytes.
const CELLS: usize = 2_000_000;
const NOWHERE: usize = usize::MAX;
/// What any overload costs beyond its share of the capacity. More favours few overloads over small ones.
const FLAT: f64 = 0.15;
/// What a hop of a free route costs, which keeps paths short. More would refuse detours that end an overload.
const HOP: f64 = 0.02;

/// A link during one time step.
#[derive(Clone)]
struct Cell {
    /// The load less the capacity.
    excess: i64,
    weight: f64,
}

struct Search<'a> {
    scaled: &'a ScaledCalls,
    /// The length of a time step, and their number.
    unit: u64,
    steps: usize,
    durations: Vec<usize>,
    /// The starts that each call may have, in time steps.
    windows: Vec<Range<usize>>,
    placed: Vec<Placement>,
    cells: Vec<Cell>,
    /// The overloaded cells, and each cell's place in that list.
    overloaded: Vec<usize>,
    places: Vec<usize>,
    users: Vec<Vec<usize>>,
    /// One over each link's capacity.
    scales: Vec<f64>,
    router: Router,
    random: fastrand::Rng,
    sums: Vec<f64>,
    /// How often each call was in an overload that no move relieved.
    blame: Vec<u64>,
    work: usize,
}

/// Starts afresh from the best schedule whenever that improves, or the search has failed for long.
pub fn search(tactic: &Tactic, scaled: &Arc<ScaledCalls>) -> Go {
    tactic.finds_only();
    let mut patience = FIRST_RESTART_WORK;
    for seed in 0.. {
        let deadline = tactic.work() + patience;
        if attempt(tactic, scaled, None, deadline, seed)?.is_some() && tactic.work() >= deadline {
            patience += patience / 2;
            tactic.fade(FADING_WORK, 0, weight::EIGHTH);
        }
    }
    Ok(())
}

/// Searches for so much `work`, from a `partial` schedule or else the best, and adds how often each call stood in the way.
pub fn blame(tactic: &Tactic, scaled: &ScaledCalls, partial: Option<Solution>, work: u64, totals: &mut [u64]) -> Go {
    let blame = attempt(tactic, scaled, partial, tactic.work() + work, tactic.work())?;
    totals.iter_mut().zip(blame.into_iter().flatten()).for_each(|(total, own)| *total += own);
    Ok(())
}

/// Offers a better schedule, or returns each call's blame once the work reaches `deadline` or another is found.
fn attempt(
    tactic: &Tactic,
    scaled: &ScaledCalls,
    partial: Option<Solution>,
    deadline: u64,
    seed: u64,
) -> Go<Option<Vec<u64>>> {
    let (mut version, best) = (tactic.version(), tactic.best().ok_or(Halt::Stopped)?);
    let Some(Solution { schedule: Schedule::Calls(known), .. }) = partial.or_else(|| tactic.best_solution()) else {
        return Err(Halt::Stopped);
    };
    let last = |i: usize| scaled.last_start(i, tactic.problem(), time(&best).saturating_sub(1)).map(Some);
    let lasts = (0..scaled.calls.len()).map(last).collect::<Option<Vec<_>>>().ok_or(Halt::Stopped)?;
    let mut search = Search::new(tactic, scaled, &known, &lasts, seed)?;
    let is_wanted = || {
        let has_changed = std::mem::replace(&mut version, tactic.version()) != version;
        tactic.work() < deadline && (!has_changed || tactic.best().is_some_and(|now| Ordered(now) == Ordered(&best)))
    };
    Ok((!search.run(tactic, is_wanted)?).then_some(search.blame))
}

/// Under admission: searches for so much `work` to add to a `partial` schedule all calls that are not `rejected`.
pub fn complete(tactic: &Tactic, scaled: &ScaledCalls, partial: &CallSchedule, rejected: &[usize], work: u64) -> Go {
    let mut lasts = scaled.calls.iter().map(|call| (!call.links.is_empty()).then_some(call.latest)).collect_vec();
    rejected.iter().for_each(|&i| lasts[i] = None);
    let deadline = tactic.work() + work;
    Search::new(tactic, scaled, partial, &lasts, 0)?.run(tactic, || tactic.work() < deadline).map(drop)
}

impl<'a> Search<'a> {
    /// Starts from a schedule, and puts the calls that it lacks or that start after their `lasts` where they cost least.
    /// A call without a last start is left out.
    fn new(
        tactic: &Tactic,
        scaled: &'a ScaledCalls,
        known: &CallSchedule,
        lasts: &[Option<u64>],
        seed: u64,
    ) -> Go<Self> {
        let unit = scaled.calls.iter().fold(0, |unit: u64, call| unit.gcd(&call.duration).gcd(&call.release));
        let in_steps = |time: u64| usize::try_from(time / unit).unwrap_or(usize::MAX).min(CELLS);
        let window = |i: usize| lasts[i].map_or(0..0, |last| in_steps(scaled.calls[i].release)..in_steps(last) + 1);
        let windows = (0..scaled.calls.len()).map(window).collect_vec();
        let durations = scaled.calls.iter().map(|call| in_steps(call.duration)).collect_vec();
        let steps =
            windows.iter().zip(&durations).map(|(window, duration)| window.end + duration - 1).max().unwrap_or(0);
        let links = scaled.capacities.len();
        if steps * links >= CELLS {
            return Err(Halt::Stopped);
        }
        tactic.tick(10 * steps * links)?;
        let cell = |&capacity: &i64| std::iter::repeat_n(Cell { excess: -capacity, weight: 1.0 }, steps);
        let mut search = Self {
            scaled,
            unit,
            steps,
            durations,
            windows,
            placed: vec![Placement::default(); scaled.calls.len()],
            cells: scaled.capacities.iter().flat_map(cell).collect(),
            overloaded: Vec::new(),
            places: vec![NOWHERE; steps * links],
            users: vec![Vec::new(); links],
            scales: scaled.capacities.iter().map(|&capacity| 1.0 / capacity as f64).collect(),
            router: Router::new(scaled),
            random: fastrand::Rng::with_seed(seed),
            sums: Vec::new(),
            blame: vec![0; scaled.calls.len()],
            work: 0,
        };
        let start = |i: usize| known.starts[i].map_or(usize::MAX, in_steps);
        let (kept, late): (Vec<_>, Vec<_>) = (0..scaled.calls.len())
            .filter(|&i| lasts[i].is_some())
            .partition(|&i| search.windows[i].contains(&start(i)));
        for i in kept {
            search.put(i, Placement { start: start(i) as u64, links: known.links(tactic.calls()?, i)? });
        }
        for i in late {
            let (_, placement) = search.cheapest(i, f64::MAX).ok_or(Halt::Stopped)?;
            search.put(i, placement);
            tactic.tick(std::mem::take(&mut search.work))?;
        }
        Ok(search)
    }

    /// Offers the schedule once nothing is overloaded, and tells whether it came to that.
    fn run(&mut self, tactic: &Tactic, mut is_wanted: impl FnMut() -> bool) -> Go<bool> {
        while !self.overloaded.is_empty() {
            if !is_wanted() {
                return Ok(false);
            }
            self.step();
            tactic.tick(std::mem::take(&mut self.work) + 5 * std::mem::take(&mut self.router.work))?;
        }
        self.placed.iter_mut().for_each(|placement| placement.start *= self.unit);
        let placed = self.placed.iter().map(|placement| Some(placement).filter(|own| !own.links.is_empty()));
        tactic.offer(self.scaled.schedule(placed)).map(|_| true)
    }

    /// What a cell of `link` costs with this excess.
    #[inline]
    fn cost(&self, link: usize, cell: &Cell, excess: i64) -> f64 {
        if excess > 0 { cell.weight * (FLAT + excess as f64 * self.scales[link]) } else { 0.0 }
    }

    /// By how much the cost rises if the load of `link` changes for some steps.
    #[inline]
    fn rise(&self, link: usize, start: usize, duration: usize, change: i64) -> f64 {
        let cells = &self.cells[link * self.steps + start..][..duration];
        cells.iter().map(|cell| self.cost(link, cell, cell.excess + change) - self.cost(link, cell, cell.excess)).sum()
    }

    /// Adds or removes a call's load without any bookkeeping, and returns by how much the cost rises.
    fn load(&mut self, call: usize, start: usize, sign: i64) -> f64 {
        let mut rise = 0.0;
        for &link in &self.placed[call].links {
            let change = sign * self.scaled.size(call, link);
            rise += self.rise(link, start, self.durations[call], change);
            self.cells[link * self.steps + start..][..self.durations[call]]
                .iter_mut()
                .for_each(|cell| cell.excess += change);
        }
        self.work += self.placed[call].links.len() * (4 + 2 * self.durations[call]);
        rise
    }

    fn update_overloaded(&mut self, call: usize) {
        let Placement { start, links } = &self.placed[call];
        for cell in links
            .iter()
            .flat_map(|link| (0..self.durations[call]).map(move |step| (link, step)))
            .map(|(link, step)| link * self.steps + *start as usize + step)
        {
            let place = self.places[cell];
            if self.cells[cell].excess > 0 && place == NOWHERE {
                self.places[cell] = self.overloaded.len();
                self.overloaded.push(cell);
            } else if self.cells[cell].excess <= 0 && place != NOWHERE {
                self.overloaded.swap_remove(place);
                self.places[cell] = NOWHERE;
                self.overloaded.get(place).into_iter().for_each(|&moved| self.places[moved] = place);
            }
        }
    }

    /// Moves a call, which may have no place yet.
    fn put(&mut self, call: usize, placement: Placement) {
        self.load(call, self.placed[call].start as usize, -1);
        self.update_overloaded(call);
        if placement.links != self.placed[call].links {
            self.placed[call].links.iter().for_each(|&link| self.users[link].retain(|&user| user != call));
            placement.links.iter().for_each(|&link| self.users[link].push(call));
        }
        self.placed[call] = placement;
        self.load(call, self.placed[call].start as usize, 1);
        self.update_overloaded(call);
    }

    /// The cheapest place for a call whose load is off the links, if it costs less than `limit`.
    fn cheapest(&mut self, call: usize, mut limit: f64) -> Option<(f64, Placement)> {
        let (scaled, window, duration) = (self.scaled, self.windows[call].clone(), self.durations[call]);
        let first = self.random.usize(window.clone());
        let starts = (first..window.end).chain(window.start..first);
        let mut best = None;
        if scaled.calls[call].usable.is_some() {
            let mut router = std::mem::take(&mut self.router);
            for start in starts {
                let cost = |link| {
                    self.rise(link, start, duration, scaled.size(call, link))
                        + HOP * self.cells[link * self.steps + start].weight
                };
                if let Some((cost, links)) = router.cheapest(scaled, call, limit, cost) {
                    (limit, best) = (cost, Some(Placement { start: start as u64, links }));
                }
            }
            self.router = router;
            return best.map(|placement| (limit, placement));
        }
        let mut sums = std::mem::take(&mut self.sums);
        sums.clear();
        sums.resize(window.len() + duration, 0.0);
        for &link in &scaled.calls[call].links {
            let (size, cells) = (scaled.size(call, link), &self.cells[link * self.steps + window.start..]);
            sums[1..].iter_mut().zip(cells).for_each(|(sum, cell)| {
                *sum += self.cost(link, cell, cell.excess + size) - self.cost(link, cell, cell.excess)
            });
        }
        self.work += 2 * sums.len() * (1 + scaled.calls[call].links.len());
        (1..sums.len()).for_each(|k| sums[k] += sums[k - 1]);
        let costs = starts.map(|start| (sums[start - window.start + duration] - sums[start - window.start], start));
        let found = costs.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(cost, _)| cost < limit);
        self.sums = sums;
        found.map(|(cost, start)| (cost, Placement { start: start as u64, links: scaled.calls[call].links.clone() }))
    }

    /// The starts with which two calls trade places: the later one begins, and the earlier one ends, where the other did.
    fn traded(&self, a: usize, b: usize) -> Option<[usize; 2]> {
        let [start_a, start_b] = [a, b].map(|call| self.placed[call].start as usize);
        let [end_a, end_b] = [start_a + self.durations[a], start_b + self.durations[b]];
        let starts = match (end_a <= start_b, end_b <= start_a) {
            (true, _) => [end_b - self.durations[a], start_a],
            (_, true) => [start_b, end_a - self.durations[b]],
            _ => return None,
        };
        (self.windows[a].contains(&starts[0]) && self.windows[b].contains(&starts[1])).then_some(starts)
    }

    /// Relieves one overloaded cell by the best move or trade of one of its calls, or else makes overload dearer.
    fn step(&mut self) {
        let cell = self.overloaded[self.random.usize(..self.overloaded.len())];
        let (link, step) = (cell / self.steps, (cell % self.steps) as u64);
        let is_running = |&call: &usize| {
            (self.placed[call].start..self.placed[call].start + self.durations[call] as u64).contains(&step)
        };
        let mut running = self.users[link].iter().copied().filter(is_running).collect_vec();
        self.work += 100 + 2 * self.users[link].len();
        self.random.shuffle(&mut running);
        let (mut least, mut best) = (-LEAST_GAIN, Vec::new());
        for &call in running.iter().take(CANDIDATES) {
            let start = self.placed[call].start as usize;
            let relief = self.load(call, start, -1);
            let hops =
                self.placed[call].links.iter().map(|link| self.cells[link * self.steps + start].weight).sum::<f64>();
            let relief = relief - if self.scaled.calls[call].usable.is_some() { HOP * hops } else { 0.0 };
            if let Some((cost, placement)) = self.cheapest(call, least - relief) {
                (least, best) = (relief + cost, vec![(call, placement)]);
            }
            for k in (0..self.users[link].len()).filter(|_| self.scaled.calls[call].usable.is_none()) {
                let other = self.users[link][k];
                let Some([own, theirs]) = self.traded(call, other) else { continue };
                let rise = relief + self.trade_rise(call, own, other, theirs, least - relief);
                if rise < least {
                    let moved = |call: usize, start: usize| {
                        (call, Placement { start: start as u64, links: self.placed[call].links.clone() })
                    };
                    (least, best) = (rise, vec![moved(call, own), moved(other, theirs)]);
                }
            }
            self.load(call, start, 1);
        }
        if best.is_empty() {
            self.cells[cell].weight += 1.0;
            running.iter().for_each(|&call| self.blame[call] += 1);
        }
        best.into_iter().for_each(|(call, placement)| self.put(call, placement));
    }

    /// By how much the cost rises if `call`, whose load is off the links, and `other` take these starts.
    /// Where that is sure to reach `limit`, any amount from `limit` on.
    fn trade_rise(&mut self, call: usize, own: usize, other: usize, theirs: usize, limit: f64) -> f64 {
        let before = self.placed[other].start as usize;
        let rise_of = |search: &Self, call: usize, start: usize| -> f64 {
            search.placed[call]
                .links
                .iter()
                .map(|&link| search.rise(link, start, search.durations[call], search.scaled.size(call, link)))
                .sum()
        };
        // The two new places do not overlap in time, so each is priced without the other.
        let mut rise = self.load(other, before, -1) + rise_of(self, call, own);
        if rise < limit {
            rise += rise_of(self, other, theirs);
        }
        self.load(other, before, 1);
        rise
    }
}
