//! Routing and wavelength assignment by negotiated congestion, as in the chip router PathFinder (McMurchie and Ebeling).
//!
//! It is for calls of one duration that each need their links for themselves, so that a start is a wavelength. One
//! wavelength is dropped, and calls may then collide. A call that collides is routed again on its cheapest wavelength.
//! A link that is fought over costs ever more there, until the calls that can go elsewhere do.

mod corridor;

use super::scaled::{Placement, ScaledCalls, time};
use crate::engine::{Go, Halt, Tactic, weight};
use checker::problem::Problem;
use checker::solution::Schedule;
use corridor::{Corridor, Costs};
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::VecDeque;

/// What a link costs on a wavelength: for the hop, and for each call that is there. A low ratio accepts long detours.
const HOP: u32 = 2;
const COLLISION: u32 = 20;
/// What a collision adds to the link's history. Each call there costs the history more, and the hop a part of it.
const GRUDGE: u32 = 2;
const HISTORY_PARTS: u32 = 4;
/// After one collision for every so many cells, the histories lose a part. Without that they would all grow alike.
const CELLS_PER_COLLISION: usize = 5;
const FORGOTTEN_PARTS: u32 = 8;
/// The most pairs of a link and a wavelength, and the most arcs in all corridors. They take 30 and 6 bytes each.
const CELLS: usize = 4_000_000;
const ARCS: usize = 40_000_000;
/// The search's share of the CPU falls as its work since its last success grows past this, as its target may be out of
/// reach.
const FADING_WORK: u64 = 30_000_000_000;
/// The collisions that are settled between two looks at the board.
const ROUND: usize = 50;

/// Whether the instance is one of routing and wavelength assignment.
pub fn applies(problem: Problem, scaled: &ScaledCalls) -> bool {
    let widest = scaled.capacities.iter().copied().max().unwrap_or(0);
    let is_lightpath = |call: &super::scaled::Request| {
        call.duration == scaled.calls[0].duration && call.release == 0 && call.size > widest - call.size
    };
    problem == Problem::Makespan && scaled.has_free_routes() && scaled.calls.iter().all(is_lightpath)
}

/// A link on one wavelength.
#[derive(Clone, Default)]
struct Cell {
    users: Vec<u32>,
    history: u32,
}

struct Search {
    corridors: Vec<Corridor>,
    costs: Costs,
    /// For each link, `stride` wavelengths, of which the first `count` are in use.
    cells: Vec<Cell>,
    stride: usize,
    count: usize,
    /// Each call's wavelength and links. It has no links while it waits for a first place.
    placed: Vec<(usize, Vec<usize>)>,
    /// The calls that may collide or have no place.
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    collisions: usize,
    random: fastrand::Rng,
}

/// Drops one wavelength after another. A path may have `detour` hops more than a shortest one.
pub fn search(tactic: &Tactic, scaled: &ScaledCalls, detour: usize) -> Go {
    tactic.finds_only();
    let duration = scaled.calls[0].duration;
    let used = || tactic.incumbent().map(|best| (time(&best) / duration) as usize).filter(|&used| used > 1);
    let mut search = Search::new(tactic, scaled, detour, used().ok_or(Halt::Stopped)?)?;
    loop {
        search.count = used().ok_or(Halt::Stopped)? - 1;
        search.adopt(tactic, duration)?;
        let (mut version, began) = (tactic.version(), tactic.work());
        while !search.queue.is_empty() {
            tactic.tick((0..ROUND).map(|_| search.step()).sum())?;
            tactic.fade(FADING_WORK, began, weight::QUARTER);
            if std::mem::replace(&mut version, tactic.version()) != version && used() <= Some(search.count) {
                break;
            }
        }
        if search.queue.is_empty() {
            let place = |(wave, links): &(usize, Vec<usize>)| Placement {
                start: *wave as u64 * duration,
                links: links.clone(),
            };
            tactic.offer(scaled.schedule(search.placed.iter().map(place).collect_vec().iter().map(Some)))?;
        }
    }
}

impl Search {
    fn new(tactic: &Tactic, scaled: &ScaledCalls, detour: usize, stride: usize) -> Go<Self> {
        let (links, calls) = (scaled.capacities.len(), scaled.calls.len());
        let (mut corridors, mut arcs, entries) = (Vec::new(), 0, corridor::entries(&scaled.network));
        for call in &scaled.calls {
            let corridor = Corridor::new(call, &entries, detour, tactic)?;
            arcs += corridor.len();
            corridors.push(corridor);
            if arcs > ARCS || stride.saturating_mul(links) > CELLS {
                return Err(Halt::Stopped);
            }
        }
        Ok(Self {
            costs: Costs::new(links, stride, &corridors),
            corridors,
            cells: vec![Cell::default(); links * stride],
            stride,
            count: stride,
            placed: vec![(0, Vec::new()); calls],
            queue: VecDeque::new(),
            is_queued: vec![false; calls],
            collisions: 0,
            random: fastrand::Rng::with_seed(detour as u64),
        })
    }

    /// Takes over the incumbent, but for its calls on the dropped wavelength and on longer paths than are allowed.
    fn adopt(&mut self, tactic: &Tactic, duration: u64) -> Go {
        let Some(Schedule::Calls(best)) = tactic.best_solution().map(|solution| solution.schedule) else {
            return Err(Halt::Stopped);
        };
        self.cells.iter_mut().for_each(|cell| cell.users.clear());
        self.queue.clear();
        for i in (0..self.placed.len()).sorted_by_key(|&i| Reverse(self.corridors[i].hops)) {
            tactic.tick(500)?;
            let (wave, links) =
                (best.starts[i].map_or(u64::MAX, |start| start / duration), best.links(tactic.calls()?, i)?);
            self.is_queued[i] = wave >= self.count as u64 || links.len() > self.corridors[i].hops;
            self.placed[i] = if self.is_queued[i] { (0, Vec::new()) } else { (wave as usize, links) };
            self.queue.extend(self.is_queued[i].then_some(i));
            self.placed[i]
                .1
                .iter()
                .for_each(|link| self.cells[link * self.stride + wave as usize].users.push(i as u32));
        }
        tactic.tick(self.forget())
    }

    fn update_cost(&mut self, link: usize, wave: usize) {
        let Cell { users, history } = &self.cells[link * self.stride + wave];
        let crowd = (users.len() as u32).saturating_mul(COLLISION + history);
        self.costs.set(link, wave, crowd.saturating_add(HOP + history / HISTORY_PARTS));
    }

    /// Lets all histories fade, and returns the work.
    fn forget(&mut self) -> usize {
        self.collisions = 0;
        self.cells.iter_mut().for_each(|cell| cell.history -= cell.history.div_ceil(FORGOTTEN_PARTS));
        for link in 0..self.cells.len() / self.stride {
            (0..self.count).for_each(|wave| self.update_cost(link, wave));
        }
        5 * self.cells.len()
    }

    /// Routes the next call of the queue again, unless it no longer collides. Returns the work.
    fn step(&mut self) -> usize {
        let Some(i) = self.queue.pop_front() else { return 0 };
        self.is_queued[i] = false;
        let (wave, links) = &self.placed[i];
        if !links.is_empty() && links.iter().all(|link| self.cells[link * self.stride + wave].users.len() == 1) {
            return 50;
        }
        let (wave, links) = std::mem::take(&mut self.placed[i]);
        for link in links {
            self.cells[link * self.stride + wave].users.retain(|&user| user as usize != i);
            self.update_cost(link, wave);
        }
        let (wave, links) = self.costs.cheapest(&self.corridors[i], self.count, &mut self.random);
        for &link in &links {
            let cell = &mut self.cells[link * self.stride + wave];
            if !cell.users.is_empty() {
                cell.history += GRUDGE;
                self.collisions += 1;
            }
            let rivals = cell.users.iter().map(|&user| user as usize);
            self.queue.extend(rivals.filter(|&rival| !std::mem::replace(&mut self.is_queued[rival], true)));
            cell.users.push(i as u32);
            self.update_cost(link, wave);
        }
        self.placed[i] = (wave, links);
        let is_due = self.collisions * CELLS_PER_COLLISION * self.stride > self.cells.len() * self.count;
        1_000 + self.corridors[i].len() * self.count.div_ceil(corridor::LANES) + if is_due { self.forget() } else { 0 }
    }
}
