//! Admission by a sweep through time: dynamic programming over the calls that are running.
//!
//! What can still be admitted depends only on the calls that run, and on those that have run and could start again. So
//! the sweep keeps one partial schedule for each such state, and none that another dominates: one that is worth as much
//! and leaves as much free. A call is not started if it would have fitted a step sooner, since the partial schedule with
//! that start, or one that dominates it, is there too and does as well.
//!
//! Charges as in `timetable` leave a slack, which each option uses up by what it costs beyond its call's cheapest, and
//! each time by what the running calls leave unpaid of its limits. No better schedule uses more than all of it.

mod layer;

use super::Fact;
use super::routing::Ways;
use super::timetable::{Member, Options, require_valid};
use crate::instance::Calls;
use crate::problem::Problem;
use crate::verify::Pulse;
use crate::verify::proof::{Charges, Inequality, Sweep};
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use layer::{Layer, Placed, State};
use std::cmp::Reverse;

/// The most starts in all partial schedules that were kept, where those with a common past share it.
const STARTS: usize = 40_000_000;

pub fn check(step: &Sweep, problem: Problem, calls: &Calls, pulse: &Pulse) -> Checked<Fact> {
    let ways = Ways::of(calls, &step.members, pulse)?;
    let options = Options::new(problem, calls, &step.members, &ways, &step.bound.0)?;
    require_valid(&step.inequalities, &ways, pulse)?;
    match best(&ways, &options, &step.charges, &step.inequalities, usize::MAX, pulse)? {
        Some(chosen) => {
            Err(Rejection::refuted(format!("admitting {} of its members beats its bound", chosen.len()), chosen))
        }
        None => Ok(Fact::Bound(step.bound.0.clone())),
    }
}

/// The options of a best schedule, if that beats the bound. Only the `width` states with most slack survive each time,
/// so a narrow sweep may miss it.
pub fn best(
    ways: &Ways,
    options: &Options,
    charges: &Charges,
    inequalities: &[Inequality],
    width: usize,
    pulse: &Pulse,
) -> Checked<Option<Vec<usize>>> {
    let open = vec![true; options.count()];
    let Some((costs, slack)) = options.reduced_costs(charges, inequalities, &open, pulse)? else { return Ok(None) };
    let rows = charges.rows.iter().into_group_map_by(|row| row.1);
    let members = options.members.iter().filter(|member| !member.ways.is_empty()).collect_vec();
    let times = members.iter().flat_map(|member| member.starts.clone()).chain(rows.keys().copied());
    let times = times.sorted_unstable().dedup().collect_vec();
    let placed = Placed::all(options);
    // Each start that was kept, after the place of the one before it. The first entry stands for none.
    let (mut trail, mut layer) = (vec![(0, 0)], Layer::first(slack));
    let mut step = Step::new(ways, &placed, &costs, pulse);
    for (k, &time) in times.iter().enumerate() {
        pulse.beat(5 * (members.len() + ways.all.len()))?;
        step.begin(time, times.get(k + 1).copied().unwrap_or(u64::MAX));
        for &&(inequality, _, price) in rows.get(&time).into_iter().flatten() {
            pulse.beat(5 + 2 * inequalities[inequality].prices.len())?;
            step.charge(&inequalities[inequality], price);
        }
        step.list(members.iter().copied().filter(|member| member.starts.contains(&time)));
        layer.states.iter().try_for_each(|state| step.expand(state, layer.entries(state)))?;
        layer = std::mem::take(&mut step.next).undominated(&placed, width, pulse)?;
        for number in 0..layer.states.len() {
            let mut state = layer.states[number];
            for &option in layer.entries(&state).iter().filter(|&&option| placed[option as usize].start == time) {
                trail.push((state.past, option));
                state.past = trail.len() as u32 - 1;
            }
            layer.states[number] = state;
        }
        ensure!(trail.len() <= STARTS, Rejection::TooLarge(format!("its states have more than {STARTS} starts")));
    }
    let total = options.members.iter().filter_map(|member| member.loss).sum::<u64>();
    let better = layer.states.iter().filter(|state| (total - state.worth) as i64 <= options.allowed);
    let past = |last: u32| std::iter::successors(Some(last), |&place| Some(trail[place as usize].0));
    let chosen = |state: &State| past(state.past).take_while(|&place| place > 0).map(|place| trail[place as usize].1);
    Ok(better.max_by_key(|state| state.worth).map(|state| chosen(state).map(|option| option as usize).collect()))
}

/// A call that can start at the present time.
struct Candidate {
    member: usize,
    options: Vec<u32>,
    /// The slack that it uses by not starting: that of its rejection if this is its last chance.
    passing: i128,
    /// The most that it can pay at this time.
    dearest: i128,
    /// The links of all its ways together.
    hops: usize,
}

/// The passage of all states through one time.
struct Step<'a> {
    ways: &'a Ways,
    placed: &'a [Placed],
    costs: &'a [i128],
    time: u64,
    /// What each way pays at this time, and what no ways together exceed.
    prices: Vec<i128>,
    limit: i128,
    candidates: Vec<Candidate>,
    /// The options of the state at hand, and its candidates, each with the most that it and the later ones can pay.
    entries: Vec<u32>,
    active: Vec<(usize, i128)>,
    /// What the state leaves free of each link at this time, and one step before.
    free: [Vec<i64>; 2],
    next: Layer,
    pulse: &'a Pulse<'a>,
}

impl<'a> Step<'a> {
    fn new(ways: &'a Ways, placed: &'a [Placed], costs: &'a [i128], pulse: &'a Pulse) -> Self {
        let (time, limit, candidates, entries, active, next) = Default::default();
        let (prices, free) = (vec![0; ways.all.len()], [0, 1].map(|_| ways.loads.capacities.clone()));
        Self { ways, placed, costs, time, prices, limit, candidates, entries, active, free, next, pulse }
    }

    fn begin(&mut self, time: u64, following: u64) {
        (self.time, self.limit, self.next) = (time, 0, Layer::before(following));
        self.prices.fill(0);
    }

    fn charge(&mut self, inequality: &Inequality, price: u64) {
        self.limit += i128::from(price) * i128::from(inequality.limit);
        inequality.prices.iter().for_each(|&(way, own)| self.prices[way] += i128::from(price) * i128::from(own));
    }

    fn list<'m>(&mut self, members: impl Iterator<Item = &'m Member>) {
        let candidate = |member: &Member| {
            let (width, rejection) = (member.starts.end - member.starts.start, member.options.end - 1);
            let first = member.options.start + (self.time - member.starts.start) as usize;
            Candidate {
                member: self.placed[first].member,
                options: (first as u32..rejection as u32).step_by(width as usize).collect(),
                passing: if self.time + 1 == member.starts.end { self.costs[rejection] } else { 0 },
                dearest: member.ways.clone().map(|way| self.prices[way]).max().unwrap_or(0),
                hops: member.ways.clone().map(|way| self.ways.all[way].links.len()).sum(),
            }
        };
        self.candidates = members.map(candidate).sorted_by_key(|own| Reverse(own.dearest + own.passing)).collect();
    }

    /// Takes an option's bandwidth at this time (`ago` is 0) or one step before, or gives it back with the sign -1.
    fn take(&mut self, option: u32, ago: usize, sign: i64) {
        let way = &self.ways.all[self.placed[option as usize].way];
        let size = sign * self.ways.loads.bandwidths[way.call];
        way.links.iter().for_each(|&link| self.free[ago][link] -= size);
    }

    fn load(&mut self, entries: &[u32], sign: i64) {
        for (&option, ago) in entries.iter().cartesian_product(0..2) {
            if self.placed[option as usize].end + ago as u64 > self.time {
                self.take(option, ago, sign);
            }
        }
    }

    /// Whether an option fits now, and its call could not have taken the same way one step before.
    fn can_start(&self, option: u32) -> bool {
        let own = &self.placed[option as usize];
        let way = &self.ways.all[own.way];
        let fits = |free: &[i64]| way.links.iter().all(|&link| self.ways.loads.bandwidths[way.call] <= free[link]);
        fits(&self.free[0]) && (own.waited == 0 || !fits(&self.free[1]))
    }

    fn expand(&mut self, state: &State, entries: &[u32]) -> Checked<()> {
        let mut state = *state;
        self.load(entries, 1);
        self.active.clear();
        for (number, candidate) in self.candidates.iter().enumerate() {
            self.pulse.beat(10 + entries.len() + 2 * candidate.hops)?;
            if entries.iter().any(|&option| self.placed[option as usize].member == candidate.member) {
                continue;
            }
            match candidate.options.iter().any(|&option| self.can_start(option)) {
                true => self.active.push((number, candidate.dearest)),
                false => state.slack -= candidate.passing,
            }
        }
        (1..self.active.len()).rev().for_each(|k| self.active[k - 1].1 += self.active[k].1);
        let running = entries.iter().map(|&option| &self.placed[option as usize]).filter(|own| own.end > self.time);
        let unpaid = self.limit - running.map(|own| self.prices[own.way]).sum::<i128>();
        self.entries.clear();
        self.entries.extend(entries.iter().filter(|&&option| self.placed[option as usize].matters(self.time)));
        self.choose(0, state, unpaid)?;
        self.load(entries, -1);
        let hops = entries.iter().map(|&option| self.ways.all[self.placed[option as usize].way].links.len());
        self.pulse.beat(50 + hops.map(|links| 20 + 4 * links).sum::<usize>())
    }

    /// Decides the active candidates from the `k`-th on.
    fn choose(&mut self, k: usize, state: State, unpaid: i128) -> Checked<()> {
        let payable = self.active.get(k).map_or(0, |active| active.1);
        if state.slack < (unpaid - payable).max(0) {
            return Ok(());
        }
        let Some(&(number, _)) = self.active.get(k) else {
            self.pulse.beat(150 + 10 * self.entries.len())?;
            return self.next.insert(State { slack: state.slack - unpaid, ..state }, &self.entries, self.placed);
        };
        for place in 0..self.candidates[number].options.len() {
            let option = self.candidates[number].options[place];
            self.pulse.beat(10 + 3 * self.ways.all[self.placed[option as usize].way].links.len())?;
            if self.can_start(option) {
                let own = &self.placed[option as usize];
                let (slack, worth) = (state.slack - self.costs[option as usize], state.worth + own.worth);
                self.take(option, 0, 1);
                self.entries.push(option);
                self.choose(k + 1, State { slack, worth, ..state }, unpaid - self.prices[own.way])?;
                self.entries.pop();
                self.take(option, 0, -1);
            }
        }
        self.choose(k + 1, State { slack: state.slack - self.candidates[number].passing, ..state }, unpaid)
    }
}
