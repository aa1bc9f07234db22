//! The members for one bound.
//!
//! They begin with none. While they have a schedule, the other calls are put into its gaps, and the bulkiest that finds no
//! room joins them. The breakout search and the precedence tree, from both ends of time, take turns at each such set.

use super::super::overload;
use super::super::profile::{Profile, earliest_on};
use super::super::scaled::{Partial, Placement, ScaledCalls};
use super::super::together::Traffic;
use super::tree::{Finding, Tree};
use crate::engine::{Go, Halt, Tactic};
use checker::number::{Rational, whole};
use checker::verify::calls::orders::MEMBERS;
use checker::verify::proof::{Exact, Orders};
use itertools::Itertools;

/// A call's bulk grows with its share of a link and with its duration, to these powers. One wide call excludes more
/// than two of half its width.
const SHARE_POWER: f64 = 2.5;
const DURATION_POWER: f64 = 0.7;
/// How often the gaps are filled, each time in another order, before a call joins.
const FILLINGS: usize = 5;
/// The work of the first turn at a set. Each later one has twice as much.
const FIRST_WORK: u64 = 200_000;
/// Each thinning waits for so many times longer turns than the one before, and a trial without one member gets one part in
/// so many of a turn.
const THINNING_GROWTH: u64 = 3;
const TRIAL_PARTS: u64 = 8;
/// A set is first thinned once its turns have more work than this.
const FIRST_THINNING_WORK: u64 = 8_000_000;

pub struct Round<'a> {
    scaled: &'a ScaledCalls,
    traffic: &'a Traffic,
    thinning_work: u64,
    bound: Rational,
    /// The last start of each call in a schedule that beats it.
    lasts: Vec<u64>,
    /// The least work for which the breakout search is worth starting.
    setup: u64,
    bulks: Vec<f64>,
    members: Vec<usize>,
    /// The last schedule that some members had.
    partial: Partial,
    /// The last tree that ran forward, and backward.
    trees: [Option<Tree<'a>>; 2],
    random: fastrand::Rng,
    is_wanted: &'a dyn Fn() -> bool,
    tactic: &'a Tactic,
}

fn bulk(scaled: &ScaledCalls, i: usize) -> f64 {
    let share = |&link: &usize| scaled.size(i, link) as f64 / scaled.capacities[link] as f64;
    let squares = scaled.calls[i].links.iter().map(|link| share(link).powf(2.0 * SHARE_POWER));
    (squares.sum::<f64>().sqrt() * (scaled.calls[i].duration as f64).powf(DURATION_POWER)).max(f64::MIN_POSITIVE)
}

impl<'a> Round<'a> {
    /// The `bound` is positive.
    pub fn new(
        scaled: &'a ScaledCalls,
        traffic: &'a Traffic,
        bound: u64,
        is_wanted: &'a dyn Fn() -> bool,
        tactic: &'a Tactic,
    ) -> Go<Self> {
        let calls = 0..scaled.calls.len();
        let last = |i: usize| scaled.last_start(i, tactic.problem(), bound - 1).ok_or(Halt::Stopped);
        let lasts: Vec<_> = calls.clone().map(last).try_collect()?;
        Ok(Self {
            scaled,
            traffic,
            random: fastrand::Rng::with_seed(0),
            thinning_work: FIRST_THINNING_WORK,
            bound: whole(bound),
            setup: overload::least_work(scaled, &lasts),
            lasts,
            bulks: calls.clone().map(|i| bulk(scaled, i)).collect(),
            members: Vec::new(),
            partial: vec![None; calls.len()],
            trees: [None, None],
            is_wanted,
            tactic,
        })
    }

    /// Ends when the bound is proved or beaten.
    pub fn run(&mut self) -> Go {
        while (self.is_wanted)() {
            let Some(call) = self.misfit()? else { break };
            self.members.push(call);
            let mut work = FIRST_WORK;
            loop {
                match self.decide(work)? {
                    Finding::Schedule(partial) => break self.partial = partial,
                    Finding::Nothing if (self.is_wanted)() => work *= 2,
                    _ => return Ok(()),
                }
                if work > self.thinning_work && work / TRIAL_PARTS >= self.setup {
                    self.thinning_work *= THINNING_GROWTH;
                    self.thin(call, work / TRIAL_PARTS)?;
                }
            }
        }
        Ok(())
    }

    /// The bulky call that most often finds no room beside the members. If all do, it offers that schedule.
    fn misfit(&mut self) -> Go<Option<usize>> {
        let (scaled, mut blame) = (self.scaled, vec![0.0; self.bulks.len()]);
        let take = |profiles: &mut [Profile], i: usize, own: &Placement| {
            own.links
                .iter()
                .for_each(|&link| profiles[link].take(own.start, scaled.calls[i].duration, scaled.size(i, link)))
        };
        let mut taken = scaled.capacities.iter().map(|&capacity| Profile::new(capacity)).collect_vec();
        self.members.iter().for_each(|&i| self.partial[i].iter().for_each(|own| take(&mut taken, i, own)));
        for _ in 0..FILLINGS {
            let (mut profiles, mut partial) = (taken.clone(), self.partial.clone());
            let others =
                partial.iter().positions(Option::is_none).map(|i| (self.bulks[i] * (0.5 + self.random.f64()), i));
            for (_, i) in others.sorted_by(|a, b| b.0.total_cmp(&a.0)) {
                let (call, last) = (&scaled.calls[i], self.lasts[i]);
                let place = |links: &Vec<usize>| {
                    let on_link =
                        |link: usize, start| profiles[link].earliest(start, call.duration, scaled.size(i, link));
                    let start = earliest_on(links, call.release, last, on_link);
                    (start <= last).then(|| Placement { start, links: links.clone() })
                };
                partial[i] = call.paths().iter().find_map(place);
                match &partial[i] {
                    Some(own) => take(&mut profiles, i, own),
                    None => blame[i] += self.bulks[i],
                }
                self.tactic.tick(200 * (call.links.len() + call.paths().len()))?;
            }
            if partial.iter().all(Option::is_some) {
                return scaled.offer(&partial, self.tactic).map(|()| None);
            }
        }
        Ok(blame.into_iter().position_max_by(f64::total_cmp))
    }

    /// A schedule of the members by the breakout search, if it finds one with so much `work`.
    fn repair(&mut self, members: &[usize], work: u64) -> Go<Option<Partial>> {
        let (tactic, mut lasts) = (self.tactic, vec![None; self.lasts.len()]);
        members.iter().for_each(|&i| lasts[i] = Some(self.lasts[i]));
        let deadline = tactic.work() + work;
        let mut search = overload::Search::new(tactic, self.scaled, &self.partial, &lasts, self.random.u64(..))?;
        search.run(tactic, || tactic.work() < deadline && (self.is_wanted)())
    }

    /// Gives each method so much `work` on the members.
    fn decide(&mut self, work: u64) -> Go<Finding> {
        let (calls, mut members) = (&self.scaled.calls, self.members.clone());
        // Setting up the breakout search takes longer than a short turn where the times are long.
        let share = work / 2;
        if self.setup <= share
            && let Some(partial) = self.repair(&members, share)?
        {
            return Ok(Finding::Schedule(partial));
        }
        if members.len() > MEMBERS {
            // Only the breakout search is left, until the set is thinned or another round begins.
            self.tactic.finds_only();
            return if self.setup == u64::MAX { Err(Halt::Stopped) } else { Ok(Finding::Nothing) };
        }
        self.tactic.may_prove();
        let window = |i: usize| (calls[i].release, self.lasts[i] + calls[i].duration);
        let is_symmetric = members.iter().map(|&i| window(i)).all_equal();
        let directions = 2 - usize::from(is_symmetric);
        for (tree, backward) in self.trees.iter_mut().zip([false, true]).take(directions) {
            // Of the calls that can start at one time, the tree first tries the one that is due first, and then the bulkiest.
            let due = |i: usize| if backward { u64::MAX - window(i).0 } else { window(i).1 };
            members.sort_by(|&a, &b| due(a).cmp(&due(b)).then(self.bulks[b].total_cmp(&self.bulks[a])).then(a.cmp(&b)));
            let own = match tree.take() {
                Some(own) if own.is_for(&self.bound, &members) => own,
                before => {
                    let (bound, members) = (Exact(self.bound.clone()), members.clone());
                    let step = Orders { bound, members, backward, energies: Vec::new() };
                    Tree::new(step, before.as_ref(), self.traffic, self.tactic)?
                }
            };
            match tree.insert(own).advance(work, self.is_wanted, self.tactic)? {
                Finding::Nothing => {}
                finding => return Ok(finding),
            }
        }
        Ok(Finding::Nothing)
    }

    /// Drops, the slightest first, each member without which the breakout search still fails.
    fn thin(&mut self, newest: usize, work: u64) -> Go {
        let order = self.members.iter().copied().sorted_by(|&a, &b| self.bulks[a].total_cmp(&self.bulks[b]));
        for i in order.filter(|&i| i != newest).collect_vec() {
            let others = self.members.iter().copied().filter(|&other| other != i).collect_vec();
            if self.repair(&others, work)?.is_none() {
                (self.members, self.partial[i]) = (others, None);
            }
        }
        Ok(())
    }
}
