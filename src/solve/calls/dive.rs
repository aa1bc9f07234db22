//! Diving with limited discrepancy search on the covering program, for calls of one duration and one release.
//!
//! A column is then a time step. A dive fixes the column that the program uses most, solves for the remaining calls, and
//! goes on while the target stays in reach. The rounded program is nearly always exact, so it notices a bad choice early
//! and few choices are bad. The search backtracks with a growing number of departures from the first choice.

use super::link_cover::Program;
use super::scaled::{Placement, ScaledCalls, time};
use crate::engine::covering::{Column, Effort};
use crate::engine::{Go, Halt, Tactic, weight};
use itertools::Itertools;
use std::sync::Arc;

/// Added at random to a column's use, so that dives differ. More would overrule the program.
const NOISE: f64 = 0.05;
/// How far a float may fall short of a whole number and still count as that.
const ROUNDING: f64 = 1e-6;
/// The most departures in one dive, and the most choices at one step that may fail at once. More of either
/// searches one dive more widely, and puts off the next.
const DEPARTURES: usize = 3;
const FAILURES: usize = 3;

/// What a dive is for.
pub struct Goal<'a> {
    /// The most columns that would be news.
    pub target: &'a dyn Fn() -> f64,
    /// Takes columns that cover the demands exactly.
    pub offer: &'a dyn Fn(&[Column]) -> Go,
}

pub struct Dive<'a> {
    program: Program,
    /// How many calls of each class are left, and how many fit into one step.
    left: Vec<u32>,
    fitting: Vec<u32>,
    fixed: Vec<Column>,
    /// Columns that an earlier branch has tried.
    tried: Vec<Column>,
    random: fastrand::Rng,
    tactic: &'a Tactic,
}

/// Starts a diver on the links that constrain anything.
pub fn start(tactic: &Tactic, scaled: &Arc<ScaledCalls>, members: &[usize], links: &[usize]) {
    let (scaled, members, links) = (scaled.clone(), members.to_vec(), links.to_vec());
    tactic.spawn(weight::HALF, move |tactic| {
        tactic.finds_only();
        let program = Program::new(tactic, &scaled, &members, links)?.ok_or(Halt::Stopped)?;
        let classes = program.knapsack.classes.iter().map(|class| class.calls.clone()).collect_vec();
        let call = &scaled.calls[0];
        let goal = Goal {
            target: &|| ((time(&tactic.incumbent().unwrap_or_default()) - call.release - 1) / call.duration) as f64,
            offer: &|steps| offer(steps, &classes, &scaled, tactic),
        };
        let (demands, mut dive) =
            (classes.iter().map(|calls| calls.len() as u32).collect_vec(), Dive::new(program, tactic));
        let mut round = 0;
        while dive.run(&demands, round, &goal)? {
            round += 1;
        }
        Ok(())
    });
}

/// Offers the schedule with these steps, each of which takes some calls of some classes.
fn offer(steps: &[Column], classes: &[Vec<usize>], scaled: &ScaledCalls, tactic: &Tactic) -> Go {
    let calls = &scaled.calls;
    let mut placements =
        calls.iter().map(|call| Placement { start: call.release, links: call.links.clone() }).collect_vec();
    let mut waiting = classes.iter().map(|calls| calls.iter()).collect_vec();
    for (column, step) in steps.iter().zip(0..) {
        for &(class, count) in column {
            waiting[class].by_ref().take(count as usize).for_each(|&i| placements[i].start += step * calls[i].duration);
        }
    }
    tactic.propose(scaled.schedule(placements.iter().map(Some))).map(drop)
}

impl<'a> Dive<'a> {
    pub fn new(program: Program, tactic: &'a Tactic) -> Self {
        let fitting = program.knapsack.classes.iter().map(|class| class.available).collect();
        let (left, fixed, tried) = Default::default();
        Self { program, left, fitting, fixed, tried, random: fastrand::Rng::with_seed(0), tactic }
    }

    /// Searches for a cover of the demands, more widely in a later `round`. Tells whether the target was in reach.
    pub fn run(&mut self, demands: &[u32], round: usize, goal: &Goal) -> Go<bool> {
        self.left = demands.to_vec();
        self.descend(round.min(DEPARTURES), goal)
    }

    /// Generates columns for the calls that are left, just until it can tell whether the target is still in reach.
    fn solve(&mut self, goal: &Goal) -> Go<bool> {
        let Program { knapsack, covering, .. } = &mut self.program;
        knapsack
            .classes
            .iter_mut()
            .zip(self.left.iter().zip(&self.fitting))
            .for_each(|(class, (&left, &fitting))| class.available = left.min(fitting));
        let is_proper = |column: &Column| column.iter().all(|&(class, count)| count <= self.left[class]);
        let trimmed = |column: &Column| {
            column
                .iter()
                .map(|&(class, count)| (class, count.min(self.left[class])))
                .filter(|entry| entry.1 > 0)
                .collect_vec()
        };
        let repaired = covering
            .used()
            .filter(|(column, _)| !is_proper(column))
            .map(|(column, _)| knapsack.fill(&trimmed(column), 0..self.left.len()))
            .collect_vec();
        covering.add(repaired.into_iter().filter(|column| !column.is_empty()))?;
        covering.shift(self.left.iter().map(|&left| left.into()).collect(), is_proper)?;
        loop {
            let room = (goal.target)() - self.fixed.len() as f64 + ROUNDING;
            let Program { knapsack, covering, .. } = &mut self.program;
            let value = covering.solve(self.tactic)?;
            if covering.certain > room {
                return Ok(false);
            }
            if value <= room || !covering.extend(knapsack, Effort::Quick, self.tactic)? {
                return Ok(value <= room);
            }
        }
    }

    /// Tells whether the target was still in reach here.
    fn descend(&mut self, departures: usize, goal: &Goal) -> Go<bool> {
        if self.left.iter().all(|&left| left == 0) {
            return (goal.offer)(&self.fixed).map(|()| true);
        }
        let tried = self.tried.len();
        // A choice that fails at once is no departure, within reason.
        let (mut departed, mut failed) = (0, 0);
        let is_in_reach = self.solve(goal)?;
        if is_in_reach {
            let score = |amount: f64| amount.min(1.0) + NOISE * self.random.f64();
            let used = self.program.covering.used().filter(|(column, _)| !self.tried.contains(column));
            let (columns, amounts): (Vec<_>, Vec<_>) = used.map(|(column, amount)| (column.clone(), amount)).unzip();
            let scores = amounts.iter().copied().map(score).collect_vec();
            for k in (0..columns.len()).sorted_by(|&a, &b| scores[b].total_cmp(&scores[a])) {
                let depth = self.fixed.len();
                for _ in 0..((amounts[k] + ROUNDING) as usize).max(1) {
                    if columns[k].iter().all(|&(class, count)| count <= self.left[class]) {
                        columns[k].iter().for_each(|&(class, count)| self.left[class] -= count);
                        self.fixed.push(columns[k].clone());
                    }
                }
                let is_alive = self.descend(departures - departed, goal)?;
                self.fixed.drain(depth..).flatten().for_each(|(class, count)| self.left[class] += count);
                self.tried.push(columns[k].clone());
                (departed, failed) = if is_alive { (departed + 1, failed) } else { (departed, failed + 1) };
                if departed > departures || failed > FAILURES {
                    break;
                }
            }
        }
        self.tried.truncate(tried);
        Ok(is_in_reach)
    }
}
