//! The transition of all states of a sweep from one time to the next.
//!
//! A call is not started if it would have fitted a step sooner, since the partial schedule with that start, or one that
//! dominates it, is there too and does as well.

use super::super::routing::Paths;
use super::super::timetable::{Member, Options};
use super::layer::{Layer, Placed, State};
use super::needs::Reserve;
use crate::verify::Deadline;
use crate::verify::proof::Inequality;
use crate::verify::rejection::Checked;
use itertools::Itertools;
use std::cmp::Reverse;

/// A call that can start at the present time.
struct Candidate {
    member: usize,
    options: Vec<u32>,
    /// The slack that it uses by not starting: that of its rejection if this is its last chance.
    passing: i128,
    /// The most that it can pay at this time.
    highest_price: i128,
    /// The links of all its paths together.
    hops: usize,
}

pub struct Transition<'a> {
    paths: &'a Paths,
    options: &'a Options,
    placed: &'a [Placed],
    costs: &'a [i128],
    time: u64,
    /// What each state that follows must have left.
    pub least_slack: i128,
    pub reserves: Vec<Reserve>,
    /// What each path pays at this time, and what no paths together exceed.
    prices: Vec<i128>,
    limit: i128,
    candidates: Vec<Candidate>,
    /// The options of the state at hand. Most of the first ones stay for the next state.
    held: Vec<u32>,
    /// What they leave free of each link at this time and one step before, and whether each member is among them.
    free: Vec<[i64; 2]>,
    has_started: Vec<bool>,
    /// Its options, of the calls that can still run, and its candidates, each with the most that it and the later ones can pay.
    entries: Vec<u32>,
    active: Vec<(usize, i128)>,
    next: Layer,
    deadline: &'a Deadline<'a>,
}

impl<'a> Transition<'a> {
    pub fn new(
        paths: &'a Paths,
        options: &'a Options,
        placed: &'a [Placed],
        costs: &'a [i128],
        deadline: &'a Deadline,
    ) -> Self {
        Self {
            paths,
            options,
            placed,
            costs,
            time: 0,
            least_slack: 0,
            reserves: Vec::new(),
            prices: vec![0; paths.all.len()],
            limit: 0,
            candidates: Vec::new(),
            held: Vec::new(),
            free: paths.loads.capacities.iter().map(|&capacity| [capacity; 2]).collect(),
            has_started: vec![false; options.members.len()],
            entries: Vec::new(),
            active: Vec::new(),
            next: Layer::default(),
            deadline,
        }
    }

    /// Turns to a time, with the inequalities that have dual values at it.
    pub fn begin(&mut self, time: u64, following: u64, rows: &[(&Inequality, u64)]) -> Checked<()> {
        self.deadline.spend(15 * self.options.members.len() + 5 * self.prices.len())?;
        (self.time, self.limit, self.next) = (time, 0, Layer::before(following));
        self.prices.fill(0);
        for &(inequality, price) in rows {
            self.deadline.spend(5 + 2 * inequality.prices.len())?;
            self.limit += i128::from(price) * i128::from(inequality.limit);
            inequality.prices.iter().for_each(|&(path, own)| self.prices[path] += i128::from(price) * i128::from(own));
        }
        self.list(self.options.members.iter().filter(|own| !own.paths.is_empty() && own.starts.contains(&time)));
        Ok(())
    }

    fn list<'m>(&mut self, members: impl Iterator<Item = &'m Member>) {
        let candidate = |member: &Member| {
            let first = member.options.start + (self.time - member.starts.start) as usize;
            Candidate {
                member: self.placed[first].member,
                options: (first as u32..member.rejection() as u32).step_by(member.width()).collect(),
                passing: if self.time + 1 == member.starts.end { self.costs[member.rejection()] } else { 0 },
                highest_price: member.paths.clone().map(|path| self.prices[path]).max().unwrap_or(0),
                hops: member.paths.clone().map(|path| self.paths.all[path].links.len()).sum(),
            }
        };
        self.candidates =
            members.map(candidate).sorted_by_key(|own| Reverse(own.highest_price + own.passing)).collect();
    }

    /// The states that follow from those of a layer.
    pub fn follow(&mut self, layer: &Layer) -> Checked<Layer> {
        layer.states.iter().try_for_each(|state| self.expand(*state, layer.entries(state)))?;
        self.hold(&[])?;
        Ok(std::mem::take(&mut self.next))
    }

    /// Takes an option's bandwidth at those of the two times at which it runs, or gives it back. Returns the work.
    fn take(&mut self, option: u32, is_taken: bool) -> usize {
        let own = &self.placed[option as usize];
        let path = &self.paths.all[own.path];
        let size = if is_taken { 1 } else { -1 } * self.paths.loads.bandwidths[path.call];
        let now = if own.end > self.time { size } else { 0 };
        let before = if own.start < self.time { size } else { 0 };
        let links = if own.end >= self.time { &path.links[..] } else { &[] };
        links.iter().for_each(|&link| self.free[link] = [self.free[link][0] - now, self.free[link][1] - before]);
        self.has_started[own.member] = is_taken;
        5 + links.len()
    }

    fn hold(&mut self, entries: &[u32]) -> Checked<()> {
        let (common, mut work) = (self.held.iter().zip(entries).take_while(|(a, b)| a == b).count(), 0);
        for k in common..self.held.len() {
            work += self.take(self.held[k], false);
        }
        entries[common..].iter().for_each(|&option| work += self.take(option, true));
        self.held.clear();
        self.held.extend(entries);
        self.deadline.spend(50 + 5 * entries.len() + 2 * work)
    }

    /// Whether an option fits now, and its call could not have taken the same path one step before.
    fn can_start(&self, option: u32) -> bool {
        let own = &self.placed[option as usize];
        let path = &self.paths.all[own.path];
        let least = |[a, b]: [i64; 2], &link: &usize| [a.min(self.free[link][0]), b.min(self.free[link][1])];
        let ([now, before], size) =
            (path.links.iter().fold([i64::MAX; 2], least), self.paths.loads.bandwidths[path.call]);
        (size <= now) & ((own.waited == 0) | (size > before))
    }

    fn expand(&mut self, mut state: State, entries: &[u32]) -> Checked<()> {
        self.hold(entries)?;
        self.active.clear();
        for (number, candidate) in self.candidates.iter().enumerate().filter(|own| !self.has_started[own.1.member]) {
            self.deadline.spend(10 + 2 * candidate.hops)?;
            match candidate.options.iter().any(|&option| self.can_start(option)) {
                true => self.active.push((number, candidate.highest_price)),
                false => state.slack -= candidate.passing,
            }
        }
        (1..self.active.len()).rev().for_each(|k| self.active[k - 1].1 += self.active[k].1);
        let running = entries.iter().map(|&option| &self.placed[option as usize]).filter(|own| own.end > self.time);
        let unpaid = self.limit - running.map(|own| self.prices[own.path]).sum::<i128>();
        self.entries.clear();
        self.entries.extend(entries.iter().filter(|&&option| self.placed[option as usize].last_end > self.time));
        state.hash = self.entries.iter().fold(0, |hash, &option| hash ^ self.next.hash(option, self.placed));
        self.choose(0, state, unpaid)
    }

    /// Decides the active candidates from the `k`-th on.
    fn choose(&mut self, k: usize, state: State, unpaid: i128) -> Checked<()> {
        let payable = self.active.get(k).map_or(0, |active| active.1);
        if state.slack - (unpaid - payable).max(0) < self.least_slack {
            return Ok(());
        }
        let Some(&(number, _)) = self.active.get(k) else {
            self.deadline.spend(150 + 10 * self.entries.len())?;
            let slack = state.slack - unpaid;
            if !self.reserves.iter().all(|own| own.is_left(slack, &self.entries, self.time, self.placed, self.costs)) {
                return Ok(());
            }
            return self.next.insert(State { slack, ..state }, &self.entries, self.placed);
        };
        for place in 0..self.candidates[number].options.len() {
            let option = self.candidates[number].options[place];
            self.deadline.spend(10 + 3 * self.paths.all[self.placed[option as usize].path].links.len())?;
            if self.can_start(option) {
                let own = &self.placed[option as usize];
                let (slack, profit) = (state.slack - self.costs[option as usize], state.profit + own.profit);
                let (hash, paid) = (state.hash ^ self.next.hash(option, self.placed), self.prices[own.path]);
                self.take(option, true);
                self.entries.push(option);
                self.choose(k + 1, State { slack, profit, hash, ..state }, unpaid - paid)?;
                self.entries.pop();
                self.take(option, false);
            }
        }
        self.choose(k + 1, State { slack: state.slack - self.candidates[number].passing, ..state }, unpaid)
    }
}
