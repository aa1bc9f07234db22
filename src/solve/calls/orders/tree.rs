//! The checker's precedence tree for some calls, run a little at a time.

use super::super::scaled::{Partial, Placement};
use super::super::together::Traffic;
use super::energies::Adviser;
use crate::engine::{Go, Halt, Tactic};
use checker::number::Rational;
use checker::verify::Deadline;
use checker::verify::calls::orders::{Search, Windows};
use checker::verify::proof::{Energy, Exact, Orders, Step};
use itertools::Itertools;
use std::cell::Cell;
use std::cmp::Reverse;

/// The most energies that a tree takes over. Each slows every state.
const INHERITED: usize = 100;

pub enum Finding {
    Schedule(Partial),
    /// The members have none, and the bound is on the board.
    Proof,
    Nothing,
}

pub struct Tree<'a> {
    /// It gets its energies when the search has ended.
    step: Orders,
    search: Search,
    adviser: Adviser<'a>,
}

impl<'a> Tree<'a> {
    /// Takes over the energies that did most for the tree `before`.
    pub fn new(step: Orders, before: Option<&Self>, traffic: &'a Traffic, tactic: &Tactic) -> Go<Self> {
        let (problem, calls, Exact(bound)) = (tactic.problem(), tactic.calls()?, &step.bound);
        let windows = tactic
            .with_deadline(|deadline| Windows::new(problem, calls, &step.members, bound, step.backward, deadline))?;
        let mut search = Search::new(windows);
        if let Some(before) = before {
            let places = step.members.iter().map(|i| before.step.members.iter().position(|own| own == i)).collect_vec();
            for energy in before.used().take(INHERITED) {
                let prices = places.iter().map(|place| place.map_or(0, |k| energy.prices[k])).collect();
                search.energies.add(Energy { prices, time: energy.time }, &search.windows)?;
            }
        }
        tactic.tick(20_000)?;
        Ok(Self { adviser: Adviser::new(traffic, &step.members), step, search })
    }

    pub fn is_for(&self, bound: &Rational, members: &[usize]) -> bool {
        self.step.members == members && self.step.bound.0 == *bound
    }

    /// The energies that have closed a state, the busiest first.
    fn used(&self) -> impl Iterator<Item = &Energy> {
        let used = self.search.energies.all.iter().filter(|own| own.1 > 0);
        used.sorted_by_key(|own| Reverse(own.1)).map(|own| &own.0)
    }

    /// Goes on for so much `work`, while it `is_wanted`.
    pub fn advance(&mut self, work: u64, is_wanted: &dyn Fn() -> bool, tactic: &Tactic) -> Go<Finding> {
        let (deadline, is_over) = (tactic.work() + work, Cell::new(false));
        let go_on = |work| {
            is_over.set(tactic.work() > deadline || !is_wanted());
            tactic.tick(work as usize).is_ok() && !is_over.get()
        };
        let advise = &mut |windows: &_, (state, start): (&_, _)| self.adviser.advise(windows, state, start, tactic);
        match self.search.run(&Deadline::new(&go_on), advise) {
            Ok(Some(placed)) => {
                let mut partial = vec![None; tactic.calls()?.len()];
                for (path, start) in placed {
                    let path = &self.search.windows.paths.all[path];
                    partial[path.call] = Some(Placement { start, links: path.links.clone() });
                }
                Ok(Finding::Schedule(partial))
            }
            Ok(None) => {
                let step = Orders { energies: self.used().cloned().collect(), ..self.step.clone() };
                tactic.prove(Step::Orders(step)).map(|()| Finding::Proof)
            }
            Err(Halt::Stopped) if is_over.get() => tactic.tick(0).map(|()| Finding::Nothing),
            Err(halt) => Err(halt),
        }
    }
}
