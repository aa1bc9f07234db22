//! A proportionately fair cycle by ejection search over Pfair windows (Baruah, Cohen, Plaxton and Varvel).
//!
//! A task of frequency f has drift below 1 exactly when its k-th service, counted from 0, lies from slot floor(k/f) to
//! before slot ceil((k+1)/f). So each service needs a slot of its window that no service of the task or of a rival has.

use crate::engine::ejection::{self, Ejection, Puzzle};
use crate::engine::{Go, Halt, Tactic, weight};
use crate::solve::graph::Conflicts;
use checker::number::{to_whole, whole};
use checker::solution::GraphSchedule;
use itertools::Itertools;
use std::ops::Range;

/// The most pairs of a task and a slot.
const CELLS: u64 = 5_000_000;
/// The work of the first attempt. Each later one gets twice as much, and starts afresh, which drops useless weights.
const FIRST_WORK: u64 = 100_000_000;
/// The search's share of the CPU falls as its work grows past this, since a no is then more likely.
const FADING_WORK: u64 = 16_000_000_000;

struct Windows<'a> {
    conflicts: &'a Conflicts,
    /// The task and the window of each service.
    services: Vec<(usize, Range<usize>)>,
    /// The services in each slot.
    slots: Vec<Vec<usize>>,
    costs: Vec<u64>,
}

/// `period` is the common denominator of the weights.
pub fn search(tactic: &Tactic, conflicts: &Conflicts, period: u64) -> Go {
    tactic.finds_only();
    let weights = tactic.graph()?.weights();
    if period.saturating_mul(weights.len() as u64) > CELLS {
        return Ok(());
    }
    let (period, mut services) = (period as usize, Vec::new());
    for (task, weight) in weights.iter().enumerate() {
        let count: usize = to_whole(&(weight * whole(period))).filter(|&count| count <= period).ok_or(Halt::Stopped)?;
        services.extend((0..count).map(|k| (task, k * period / count..((k + 1) * period).div_ceil(count))));
    }
    services.sort_by_key(|(_, window)| window.end);
    let (count, mut budget) = (services.len(), FIRST_WORK);
    let mut windows = Windows { conflicts, services, slots: Vec::new(), costs: Vec::new() };
    loop {
        windows.slots = vec![Vec::new(); period];
        if Ejection::new(vec![None; count], budget).complete(&mut windows, 0..count, budget, tactic)? {
            let tasks = |slot: &Vec<usize>| slot.iter().map(|&service| windows.services[service].0).sorted().collect();
            let cycle = Some(windows.slots.iter().map(tasks).collect());
            return tactic.offer(GraphSchedule { cycle, ..Default::default() }).map(drop);
        }
        budget = budget.saturating_mul(2);
        tactic.fade(FADING_WORK, 0, weight::QUARTER);
    }
}

impl Windows<'_> {
    fn rivals(&self, service: usize, slot: usize) -> impl Iterator<Item = usize> {
        let task = self.services[service].0;
        let is_rival = move |other: usize| other == task || self.conflicts.rows[task].contains(other);
        self.slots[slot].iter().copied().filter(move |&other| is_rival(self.services[other].0))
    }
}

impl Puzzle for Windows<'_> {
    type Place = usize;

    fn cheapest(&mut self, service: usize, search: &mut Ejection<usize>) -> (usize, usize) {
        let (window, mut costs) = (self.services[service].1.clone(), std::mem::take(&mut self.costs));
        costs.clear();
        costs.extend(
            window
                .clone()
                .map(|slot| self.rivals(service, slot).map(|rival| u64::from(search.weights[rival])).sum::<u64>()),
        );
        let slot = window.start + ejection::least(&costs, &mut search.random);
        self.costs = costs;
        (slot, window.len() * (10 + 3 * self.slots[slot].len()))
    }

    fn met(&self, service: usize, slot: usize, _: &Ejection<usize>) -> Vec<usize> {
        self.rivals(service, slot).collect()
    }

    fn note(&mut self, service: usize, slot: usize, is_taken: bool) {
        if is_taken { self.slots[slot].push(service) } else { self.slots[slot].retain(|&other| other != service) }
    }
}
