//! Breakout local search (Morris) for a schedule in which each call starts by a given time.
//!
//! Every call keeps a start within its window, links may be overloaded, and moves lower the weighted overload. Where no
//! move does, the weight of the stubborn overload is raised. The local minimum then stops being one: the overload moves to
//! a cheaper link or time, where it may be resolved.

use super::super::scaled::{Partial, Placement, Router, ScaledCalls};
use crate::engine::{Go, Halt, Tactic};
use itertools::Itertools;
use num_integer::Integer;
use std::ops::Range;

/// The calls of an overloaded cell whose moves are priced. More give better moves, and fewer of them.
const CANDIDATES: usize = 8;
/// A move must gain this much, so that rounding does not pass for progress.
const LEAST_GAIN: f64 = 1e-9;
/// The most pairs of a link and a time step. Each takes 24 bytes.
const CELLS: usize = 2_000_000;
/// Setting up and the first few moves take about this much work for each of them.
const LEAST_WORK_PER_CELL: u64 = 100;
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

pub struct Search<'a> {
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
    /// While a call is priced: what it adds to each step of its window on each link, and on the path at hand.
    rises: Vec<Vec<f64>>,
    sums: Vec<f64>,
    work: usize,
}

/// The length of a time step.
fn unit(scaled: &ScaledCalls) -> u64 {
    scaled.calls.iter().fold(0, |unit: u64, call| unit.gcd(&call.duration).gcd(&call.release))
}

/// The work of setting up a search with these last starts and of its first moves. It is never reached if they are too late.
pub fn least_work(scaled: &ScaledCalls, lasts: &[u64]) -> u64 {
    let end = scaled.calls.iter().zip(lasts).map(|(call, last)| last + call.duration).max().unwrap_or(0);
    let cells = (end / unit(scaled) + 1).saturating_mul(scaled.capacities.len() as u64);
    if cells < CELLS as u64 { LEAST_WORK_PER_CELL * cells } else { u64::MAX }
}

impl<'a> Search<'a> {
    /// Starts from a schedule, and puts the calls that it lacks or that start after their `lasts` where they cost least.
    /// A call without a last start is left out.
    pub fn new(
        tactic: &Tactic,
        scaled: &'a ScaledCalls,
        known: &[Option<Placement>],
        lasts: &[Option<u64>],
        seed: u64,
    ) -> Go<Self> {
        let unit = unit(scaled);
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
            rises: vec![Vec::new(); links],
            sums: Vec::new(),
            work: 0,
        };
        let start = |i: usize| known[i].as_ref().map_or(usize::MAX, |own| in_steps(own.start));
        let (kept, late): (Vec<_>, Vec<_>) = (0..scaled.calls.len())
            .filter(|&i| lasts[i].is_some())
            .partition(|&i| search.windows[i].contains(&start(i)));
        for i in kept {
            known[i].iter().for_each(|own| search.put(i, Placement { start: start(i) as u64, ..own.clone() }));
        }
        for i in late {
            let (_, placement) = search.cheapest(i, f64::MAX).ok_or(Halt::Stopped)?;
            search.put(i, placement);
            tactic.tick(std::mem::take(&mut search.work))?;
        }
        Ok(search)
    }

    /// The schedule once nothing is overloaded, if it comes to that.
    pub fn run(&mut self, tactic: &Tactic, mut is_wanted: impl FnMut() -> bool) -> Go<Option<Partial>> {
        while !self.overloaded.is_empty() {
            if !is_wanted() {
                return Ok(None);
            }
            self.step();
            tactic.tick(std::mem::take(&mut self.work) + 5 * std::mem::take(&mut self.router.work))?;
        }
        let in_time = |own: &Placement| Placement { start: own.start * self.unit, ..own.clone() };
        Ok(Some(self.placed.iter().map(|own| (!own.links.is_empty()).then(|| in_time(own))).collect()))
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
        if scaled.calls[call].is_searched() {
            let (mut router, mut best) = (std::mem::take(&mut self.router), None);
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
        let (mut rises, length) = (std::mem::take(&mut self.rises), window.len() + duration - 1);
        let mut cheapest = None;
        for path in scaled.calls[call].paths() {
            self.sums.clear();
            self.sums.resize(1 + length, 0.0);
            for &link in path {
                if rises[link].is_empty() {
                    let (size, cells) = (scaled.size(call, link), &self.cells[link * self.steps + window.start..]);
                    let rise =
                        |cell: &Cell| self.cost(link, cell, cell.excess + size) - self.cost(link, cell, cell.excess);
                    rises[link].extend(cells[..length].iter().map(rise));
                    self.work += 3 * length / 2;
                }
                self.sums[1..].iter_mut().zip(&rises[link]).for_each(|(sum, rise)| *sum += rise);
            }
            self.work += length * (4 + path.len()) / 2;
            let mut total = 0.0;
            self.sums.iter_mut().for_each(|sum| (total, *sum) = (total + *sum, total + *sum));
            starts.clone().for_each(|start| {
                let cost = self.sums[start - window.start + duration] - self.sums[start - window.start];
                if cost < limit {
                    (limit, cheapest) = (cost, Some((start, path)));
                }
            });
        }
        scaled.calls[call].paths().iter().flatten().for_each(|&link| rises[link].clear());
        self.rises = rises;
        cheapest.map(|(start, path)| (limit, Placement { start: start as u64, links: path.clone() }))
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

    /// Relieves one overloaded cell by the best move or trade of one of its calls, or else raises the penalty on
    /// overload.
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
            let relief = relief - if self.scaled.calls[call].is_searched() { HOP * hops } else { 0.0 };
            if let Some((cost, placement)) = self.cheapest(call, least - relief) {
                (least, best) = (relief + cost, vec![(call, placement)]);
            }
            // A free route has so many moves that a trade seldom beats one of them.
            let own = &self.scaled.calls[call];
            let may_trade = own.usable.is_none() || (best.is_empty() && !own.is_searched());
            for k in (0..self.users[link].len()).filter(|_| may_trade) {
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
