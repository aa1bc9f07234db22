//! A local search for a schedule that ends by a target.
//!
//! A move deals the jobs of two machines between them anew, so that as little as possible runs past the target. Among
//! equally good ways it draws one at random, and so wanders on where no move gains.

use crate::engine::{Go, Tactic};
use crate::heuristic::machines::assigned;
use checker::instance::Jobs;
use checker::number::{to_whole, whole};
use fastrand::Rng;
use itertools::Itertools;

/// The most jobs that one move deals. It tries all subsets of them.
const DEALT: usize = 10;
/// The moves without a gain after which a target is given up, for each machine in use. Few jobs need fewer.
const PATIENCE: usize = 400;

struct Search<'a> {
    /// In grains, as all times are.
    durations: &'a [i64],
    members: Vec<Vec<usize>>,
    loads: Vec<i64>,
    target: i64,
    /// All machines that end after the target, and all that end before it. Either list may have others too.
    late: Vec<usize>,
    early: Vec<usize>,
    random: Rng,
}

/// Lowers the makespan of the best schedule, by steps that double for as long as they succeed.
pub fn improve(tactic: &Tactic, jobs: &Jobs) -> Go {
    let in_grains = |time| to_whole::<i64>(&(time / jobs.grain()));
    let durations: Option<Vec<_>> = jobs.durations().iter().cloned().map(in_grains).collect();
    let fits = in_grains(jobs.items().capacity() * whole(2)).is_some();
    let (Some(durations), Some(bound), true) = (durations, in_grains(tactic.bound()), fits) else { return Ok(()) };
    let mut step = 1;
    while let (Some(best), Some(makespan)) = (tactic.best_solution(), tactic.incumbent().and_then(in_grains)) {
        let (machines, target) = (jobs.machines().min(durations.len()), bound.max(makespan - step));
        let mut search = Search::new(&durations, best.assignment().unwrap_or_default(), machines, target);
        step = match search.meets_target(tactic)? {
            true => tactic.offer(assigned(search.machines())).map(|_| 2 * (makespan - target))?,
            false if makespan - target > 1 => 1,
            false => break,
        };
    }
    Ok(())
}

impl<'a> Search<'a> {
    fn new(durations: &'a [i64], assignment: &[Option<u64>], machines: usize, target: i64) -> Self {
        let used = assignment.iter().zip(0..).into_group_map().into_iter().sorted_unstable();
        let members = used.map(|own| own.1).pad_using(machines, |_| Vec::new()).collect_vec();
        let loads = members.iter().map(|own: &Vec<usize>| own.iter().map(|&job| durations[job]).sum()).collect();
        let [late, early] = [(); 2].map(|()| (0..machines).collect());
        Self { durations, members, loads, target, late, early, random: Rng::with_seed(target as u64) }
    }

    fn machines(&self) -> Vec<usize> {
        let mut machines = vec![0; self.durations.len()];
        self.members.iter().zip(0..).for_each(|(own, machine)| own.iter().for_each(|&job| machines[job] = machine));
        machines
    }

    /// A random machine of the list that `is_meant`. The others that it meets are taken off the list.
    fn draw(list: &mut Vec<usize>, random: &mut Rng, is_meant: impl Fn(usize) -> bool) -> Option<usize> {
        loop {
            let place = random.choice(0..list.len())?;
            if is_meant(list[place]) {
                return Some(list[place]);
            }
            list.swap_remove(place);
        }
    }

    fn meets_target(&mut self, tactic: &Tactic) -> Go<bool> {
        let (count, mut idle) = (self.loads.len(), 0);
        while idle < (PATIENCE * count).min(self.durations.len().saturating_pow(2) * count) {
            let Self { late, early, random, loads, target, .. } = self;
            let Some(late) = Self::draw(late, random, |own| loads[own] > *target) else { return Ok(true) };
            let early = Self::draw(early, random, |own| loads[own] < *target).unwrap_or(late);
            let [one, other] = [late, early].map(|own| if random.bool() { own } else { random.usize(..count) });
            idle = if one != other && self.deal(one, other, tactic)? { 0 } else { idle + 1 };
        }
        Ok(false)
    }

    /// Makes a move, and tells whether less now runs past the target.
    fn deal(&mut self, one: usize, other: usize, tactic: &Tactic) -> Go<bool> {
        let (mut dealt, total, target) = (Vec::with_capacity(DEALT), self.loads[one] + self.loads[other], self.target);
        let overrun = |load: i64| (load - target).max(0) + (total - load - target).max(0);
        let (before, mut kept) = (overrun(self.loads[one]), self.loads[one]);
        for machine in [one, other].into_iter().cycle().take(DEALT) {
            if let Some(place) = self.random.choice(0..self.members[machine].len()) {
                let job = self.members[machine].swap_remove(place);
                kept -= if machine == one { self.durations[job] } else { 0 };
                dealt.push(job);
            }
        }
        let mut sums = vec![kept];
        for &job in &dealt {
            sums.extend_from_within(..);
            let half = sums.len() / 2;
            sums[half..].iter_mut().for_each(|sum| *sum += self.durations[job]);
        }
        let least = sums.iter().map(|&sum| overrun(sum)).min().unwrap_or(before);
        let best = || sums.iter().positions(|&sum| overrun(sum) == least);
        let subset = best().nth(self.random.usize(..best().count())).unwrap_or(0);
        dealt.iter().enumerate().for_each(|(k, &job)| self.members[[other, one][subset >> k & 1]].push(job));
        for (machine, load) in [(one, sums[subset]), (other, total - sums[subset])] {
            let old = std::mem::replace(&mut self.loads[machine], load);
            self.late.extend((load > target && old <= target).then_some(machine));
            self.early.extend((load < target && old >= target).then_some(machine));
        }
        tactic.tick(100 + 3 * sums.len()).map(|()| least < before)
    }
}
