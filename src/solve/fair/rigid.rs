//! `rigid`: counting bounds it, first fit finds schedules, and the SAT solver closes the gap.
//!
//! Periods are whole numbers, so a clique often needs more than its weight, which counting shows.

use crate::engine::{Go, Tactic, weight};
use crate::solve::graph::{Conflicts, clique};
use crate::solve::periodic::slots::{Tasks, periods};
use checker::instance::Graph;
use checker::number::whole;
use checker::solution::Slots;
use checker::verify::encode::longest_period;
use num_bigint::BigUint;

/// With powers of two as periods, first fit succeeds once every closed neighbourhood takes at most all the slots.
pub fn cheap(tactic: &Tactic, graph: &Graph, clique: Vec<usize>) -> Go {
    let tasks = Tasks::new(graph.weights().to_vec());
    let mut bound = tactic.bound() * whole(2);
    loop {
        let mut slots = vec![None; graph.len()];
        let periods =
            |v: usize, _: &[&Slots]| vec![BigUint::from(1u8) << (longest_period(&tasks.wanted[v], &bound).bits() - 1)];
        if tasks.first_fit(tactic, &mut slots, periods)? {
            tactic.offer(Tasks::schedule(tactic.instance(), slots))?;
            return tasks.prove_density(tactic, clique);
        }
        bound *= whole(2);
    }
}

pub fn solve(tactic: &Tactic, conflicts: &Conflicts, graph: &Graph, known: &[usize]) -> Go {
    let tasks = Tasks::new(graph.weights().to_vec());
    let heaviest = clique::search(conflicts, known, clique::QUICK_WORK, tactic)?;
    tasks.prove_density(tactic, heaviest.clone())?;
    let (own, other) = (tasks.clone(), tasks.clone());
    tactic.spawn(weight::FULL, move |tactic| own.eject_free(tactic));
    let cliques =
        [heaviest].into_iter().chain(clique::heavy(conflicts, graph, &tasks.order, tactic)?).collect::<Vec<_>>();
    tactic.spawn(weight::FULL, move |tactic| {
        cliques.iter().try_for_each(|clique| periods::close(&other, clique, tactic))
    });
    let own = tasks.clone();
    tactic.spawn(weight::QUARTER, move |tactic| own.chains(tactic));
    tasks.close(tactic, weight::FULL);
    Ok(())
}
