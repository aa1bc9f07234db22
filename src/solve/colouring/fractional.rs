//! `fractional-chromatic`, `stab` and `chromatic`, by column generation over independent sets (Mehrotra and Trick).
//!
//! A clique bounds the optimum and lets many vertices wait for the end. On the rest, column generation runs part by
//! part. Where all weights are equal, a search for colourings runs beside it: one that meets the clique ends the solve,
//! and the others lend their colour classes as columns. For `chromatic`, branch and price goes on from the last program.

use super::core::Core;
use super::evolution::Evolution;
use super::tabu::{Colouring, colours_to_try};
use super::{chromatic, dive, mycielski, sparse, zykov};
use crate::engine::float::float;
use crate::engine::{Go, Tactic, lock, weight};
use crate::solve::graph::set_cover::{Program, Progress, prove_raised};
use checker::instance::Graph;
use checker::number::{Ordered, Rational, whole};
use checker::problem::Problem;
use checker::solution::WeightedSet;
use itertools::Itertools;
use std::sync::Arc;

/// An estimate is proved only if it beats the bound by this factor, since each proof is an exhaustive search.
const WORTH_PROVING: f64 = 1.001;
/// By how much a float must exceed the bound not to be a rounding of it.
const ROUNDING: f64 = 1e-9;
/// The work of a colouring search before the next has its turn: short at first, so that an easy colouring is found
/// soon, and an eighth longer after each failure.
const FIRST_COLOURING_WORK: u64 = 1_000_000;
const LONGEST_COLOURING_WORK: u64 = 40_000_000;
/// Rounds after which the plain searches start afresh. The weighted ones would lose what they have learnt.
const RESTART_ROUNDS: u64 = 256;
/// The work before the first report of a long generation. Each later one waits half as long again as all before.
const FIRST_REPORT: u64 = 100_000_000;

/// `clique` is the heaviest that is known.
pub fn solve(tactic: &Tactic, graph: &Graph, clique: Vec<usize>) -> Go {
    let clique = sparse::settle(tactic, graph, clique)?;
    let core = Arc::new(Core::new(tactic, &tactic.bound())?);
    if core.conflicts.vertices.is_empty() {
        return core.offer(tactic, Vec::new(), true);
    }
    let own = core.clone();
    tactic.spawn(weight::FULL, move |tactic| mycielski::prove(tactic, &own));
    if let Ok(Ordered(weight)) = core.conflicts.select(graph.weights()).into_iter().map(Ordered).all_equal_value()
        && (tactic.problem() != Problem::Chromatic || weight == whole(1))
    {
        let spawn = |share, search: fn(&Tactic, &Core, &Rational) -> Go| {
            let (core, weight) = (core.clone(), weight.clone());
            tactic.spawn(share, move |tactic| search(tactic, &core, &weight));
        };
        // A colouring ends a fractional solve only if it meets the clique, which seldom takes long to find out.
        let is_whole = tactic.problem() == Problem::Chromatic;
        spawn(weight::FULL, colour);
        spawn(if is_whole { weight::HALF } else { weight::EIGHTH }, evolve);
    } else if tactic.problem() == Problem::Chromatic {
        let core = core.clone();
        tactic.spawn(weight::FULL, move |tactic| dive::search(tactic, &core));
    }
    if tactic.problem() == Problem::Chromatic {
        chromatic::close(tactic, clique);
    }
    generate(tactic, &core, graph)
}

fn generate(tactic: &Tactic, core: &Core, graph: &Graph) -> Go {
    let parts = core.conflicts.components(core.conflicts.set(0..core.conflicts.len()));
    let (mut covers, mut sets) = (Vec::new(), Vec::new());
    let (mut report_at, estimates) = (FIRST_REPORT, Arc::new(()));
    for part in &parts {
        let mut program = Program::new(part, part.select(graph.weights()), tactic)?;
        let (uniform, bound) = program.estimate();
        // Equal prices are optimal on any graph whose vertices are all alike.
        if bound > float(&tactic.bound()) + ROUNDING {
            tactic.spawn(weight::EIGHTH, move |tactic| prove_raised(tactic, uniform));
        }
        let cover = loop {
            program.add(std::mem::take(&mut *lock(&core.classes)))?;
            match program.step(&tactic.bound(), tactic)? {
                Progress::Enough(cover) | Progress::Optimal(cover, _) => break cover,
                Progress::Going if tactic.work() < report_at => continue,
                Progress::Going => report_at = tactic.work() * 3 / 2,
            }
            core.offer(tactic, covers.iter().cloned().chain([program.rough_cover()]).collect(), false)?;
            let (inequality, bound) = program.estimate();
            // Proving an estimate can take for ever, so only one is tried at a time.
            if bound > float(&tactic.bound()) * WORTH_PROVING && Arc::strong_count(&estimates) == 1 {
                let pending = estimates.clone();
                tactic.spawn(weight::EIGHTH, move |tactic| prove_raised(tactic, inequality).map(|()| drop(pending)));
            }
        };
        covers.push(cover);
        sets.extend(program.sets());
    }
    core.offer(tactic, covers, true)?;
    if tactic.problem() == Problem::Chromatic { zykov::close(tactic, core, &sets) } else { Ok(()) }
}

/// Looks for colourings of a core in which every vertex has this `weight`.
fn colour(tactic: &Tactic, core: &Core, weight: &Rational) -> Go {
    tactic.finds_only();
    let neighbours = core.conflicts.lists();
    // Each style tries both the fewest colours that the bound allows and the most that would be news.
    let mut searches: [Option<Colouring>; 4] = Default::default();
    let mut budget = FIRST_COLOURING_WORK;
    for round in 0u64.. {
        let Some((fewest, most)) = colours_to_try(tactic, neighbours.len(), weight) else { break };
        let (slot, count) = (round as usize % 4, if round % 4 < 2 { fewest } else { most });
        let is_stale = round % RESTART_ROUNDS < 4;
        searches[slot].take_if(|search| search.count() != count || (is_stale && slot % 2 == 1));
        let search = searches[slot].get_or_insert_with(|| Colouring::new(&neighbours, count, slot % 2 == 0, round));
        tactic.tick(neighbours.len() * count)?;
        if search.run(budget, tactic)? {
            let set = |vertices| WeightedSet { vertices, weight: weight.clone() };
            core.offer(tactic, vec![search.classes(&core.conflicts.vertices).into_iter().map(set).collect()], true)?;
        } else {
            budget = (budget + budget / 8).min(LONGEST_COLOURING_WORK);
        }
        let mut classes = lock(&core.classes);
        if classes.len() < neighbours.len() {
            classes.extend(search.classes(&core.conflicts.vertices));
        }
    }
    Ok(())
}

/// Looks for one colour fewer than the incumbent has, again and again.
fn evolve(tactic: &Tactic, core: &Core, weight: &Rational) -> Go {
    tactic.finds_only();
    let neighbours = core.conflicts.lists();
    let mut evolution = None;
    for round in 0.. {
        let Some((_, most)) = colours_to_try(tactic, neighbours.len(), weight) else { break };
        evolution.take_if(|own: &mut Evolution| own.count() != most);
        if let Some(classes) =
            evolution.get_or_insert_with(|| Evolution::new(&neighbours, most, round)).breed(tactic)?
        {
            let set = |class| WeightedSet { vertices: core.conflicts.lift(class), weight: weight.clone() };
            core.offer(tactic, vec![classes.into_iter().map(set).collect()], true)?;
        }
    }
    Ok(())
}
