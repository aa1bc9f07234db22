//! Finds energies for the precedence tree, by the covering program of what is left in a state.
//!
//! A program costs as much as some hundred states. So one is solved only at a depth whose last subtree was large, and
//! again at once while that closes states.

use super::super::cover::{self, TOLERANCE};
use super::super::together::Traffic;
use crate::engine::{Go, Tactic};
use checker::verify::calls::orders::{MEMBERS, State, WHOLE, Windows};
use checker::verify::proof::Energy;
use itertools::Itertools;
use std::ops::Range;

/// A subtree is large if it costs so many programs. Fewer give smaller trees, and take longer over each state.
const SUBTREE_PROGRAMS: u64 = 15;
/// The cost of a program is first taken to be this, and then follows about so many of the last ones.
const FIRST_COST: u64 = 20_000;
const AVERAGED: u64 = 8;
/// The work of one search for a set.
const SEARCH_WORK: u64 = 1_000_000;
/// Keeps a price such as 1/2 from being rounded down by a whole part. The parts of a set then exceed the limit by less
/// than one, and so by nothing.
const MARGIN: f64 = 0.01;
/// The most energies for one tree. Each slows every state.
const GIVEN: usize = 10_000;
/// The most sets that are kept. Each is priced at every pivot.
const SETS: usize = 200;

pub struct Adviser<'a> {
    traffic: &'a Traffic,
    /// The paths of each member among those of all calls.
    paths: Vec<Range<usize>>,
    /// Members that can run together, as bits.
    sets: Vec<u64>,
    /// For each number of members left, the tactic's work when such a state was last seen, or 0 if it was closed.
    seen: [u64; MEMBERS + 1],
    /// What a program has cost of late.
    cost: u64,
    given: usize,
    random: fastrand::Rng,
}

fn members(set: u64) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl<'a> Adviser<'a> {
    pub fn new(traffic: &'a Traffic, members: &[usize]) -> Self {
        let first = |call: usize| traffic.paths.all.partition_point(|path| path.call < call);
        let paths = members.iter().map(|&call| first(call)..first(call + 1)).collect();
        let (sets, random) = (Vec::new(), fastrand::Rng::with_seed(0));
        Self { traffic, paths, sets, seen: [0; MEMBERS + 1], cost: FIRST_COST, given: 0, random }
    }

    /// An energy that is exceeded if nothing more starts before `start`, where it pays to look for one.
    pub fn advise(&mut self, windows: &Windows, state: &State, start: i64, tactic: &Tactic) -> Go<Option<Energy>> {
        let (depth, began) = (state.left.count_ones() as usize, tactic.work());
        if began - std::mem::replace(&mut self.seen[depth], began) < SUBTREE_PROGRAMS * self.cost || self.given == GIVEN
        {
            return Ok(None);
        }
        let energy = self.separate(windows, state, start, tactic)?;
        self.cost = ((AVERAGED - 1) * self.cost + tactic.work() - began) / AVERAGED;
        self.seen[depth] = if energy.is_some() { 0 } else { tactic.work() };
        self.given += usize::from(energy.is_some());
        Ok(energy)
    }

    fn separate(&mut self, windows: &Windows, state: &State, start: i64, tactic: &Tactic) -> Go<Option<Energy>> {
        let deadlines = members(state.left).map(|k| windows.members[k].latest + windows.members[k].duration);
        let deadlines = deadlines.sorted_unstable().collect_vec();
        let demands = |time: i64| {
            let running = state.running.iter().map(move |&(end, path)| (windows.owners[path], end.min(time) - start));
            members(state.left)
                .map(move |k| (k, windows.members[k].before(time)))
                .chain(running)
                .filter(|own| own.1 > 0)
        };
        // The last deadline counts every call, so it is drawn a third of the time.
        let time = deadlines[self.random.usize(..deadlines.len() * 3 / 2).min(deadlines.len() - 1)];
        let (rows, amounts): (Vec<_>, Vec<_>) =
            demands(time).map(|(k, demand)| (k, demand as f64 / (time - start) as f64)).unzip();
        let spread = |own: &[f64]| {
            let mut prices = vec![0.0; windows.members.len()];
            rows.iter().zip(own).for_each(|(&k, price)| prices[k] = price.max(0.0));
            prices
        };
        let improving_set = |prices: &[f64]| {
            let set = self.improving_set(&spread(prices), tactic)?;
            Ok(set.map(|set| rows.iter().positions(|k| set >> k & 1 == 1).collect()))
        };
        let Some(prices) = cover::prices(amounts, 1.0 + TOLERANCE, tactic, improving_set)? else { return Ok(None) };
        let prices = spread(&prices);
        let heaviest = self.traffic.heaviest(&self.by_path(&prices), None, 1.0, SEARCH_WORK, tactic)?;
        let prices = prices.iter().map(|price| (price / heaviest.price * (WHOLE as f64 + MARGIN)) as u32).collect_vec();
        let excess = |time: i64| {
            demands(time).map(|(k, demand)| i64::from(prices[k]) * demand).sum::<i64>() - WHOLE * (time - start)
        };
        let time = deadlines.into_iter().dedup().max_by_key(|&time| excess(time)).filter(|&time| excess(time) > 0);
        Ok(time.filter(|_| heaviest.is_sure).map(|time| Energy { prices, time: windows.real(time, 0) }))
    }

    fn by_path(&self, prices: &[f64]) -> Vec<(usize, f64)> {
        let own = self.paths.iter().zip(prices).filter(|own| *own.1 > 0.0).sorted_by_key(|own| own.0.start);
        own.flat_map(|(paths, &price)| paths.clone().map(move |path| (path, price))).collect()
    }

    /// Members that can run together and are priced above 1: a known set if there is one.
    fn improving_set(&mut self, prices: &[f64], tactic: &Tactic) -> Go<Option<u64>> {
        tactic.tick(5 * self.sets.len())?;
        let priced = prices.iter().positions(|&price| price > 0.0).fold(0, |set, k| set | 1 << k);
        let known = self.sets.iter().map(|&set| members(set & priced).map(|k| prices[k]).sum::<f64>()).enumerate();
        if let Some((place, _)) = known.filter(|own| own.1 > 1.0 + TOLERANCE).max_by(|a, b| a.1.total_cmp(&b.1)) {
            self.sets.swap(place, place / 2);
            return Ok(Some(self.sets[place / 2]));
        }
        let found = self.traffic.heaviest(&self.by_path(prices), None, 1.0 + TOLERANCE, SEARCH_WORK, tactic)?;
        let Some(best) = found.sets.into_iter().last() else { return Ok(None) };
        let filled = self.traffic.first_fit(best.into_iter().chain(self.paths.iter().flat_map(Range::clone)));
        let set = self
            .paths
            .iter()
            .positions(|own| filled.iter().any(|path| own.contains(path)))
            .fold(0, |set, k| set | 1 << k);
        if self.sets.len() == SETS {
            self.sets.swap_remove(self.random.usize(SETS / 2..SETS));
        }
        self.sets.push(set);
        Ok(Some(set))
    }
}
