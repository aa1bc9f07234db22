//! The plans for one shared channel.
//!
//! A tree is a perfectly periodic schedule, and that is a broadcast cycle. So good trees start every problem here, and
//! the wider ones add the schedules that no tree gives.

mod merging;
pub mod slots;
mod splits;
mod tree;

use super::clausal;
use crate::engine::{Go, Tactic, weight};
use crate::heuristic::periodic::{broadcast, rr_bin_mixed};
use crate::reshape;
use checker::instance::Shares;
use checker::problem::Problem;
use checker::solution::{Measure, Tree};
use slots::{Tasks, periods};

/// The most clients for which the counting bound, whose time is quadratic, is among the cheap bounds.
const COUNTED: usize = 200;
/// The clients of the first formula of `perfect`. Each later one has half as many again: a few short periods often
/// suffice for a no, and their formula is far smaller.
const FIRST_MEMBERS: usize = 4;
/// The most clients for which anything beyond a first tree is tried.
const SEARCHED: usize = 2_000;

fn tasks(shares: &Shares) -> Tasks {
    Tasks::new((0..shares.len()).map(|client| shares.share(client)).collect())
}

fn measure(problem: Problem) -> Measure {
    if problem == Problem::Broadcast { Measure::Ave } else { Measure::of(problem) }
}

/// Whether a bound on trees is a bound for the problem.
fn is_over_trees(problem: Problem) -> bool {
    matches!(problem, Problem::TreeMax | Problem::TreeAve)
}

fn offer_tree(tactic: &Tactic, shares: &Shares, tree: Tree) -> Go<bool> {
    tactic.offer(reshape::from_tree(tree, shares)?)
}

/// Tells whether it offered the first tree, which a known solution spares it.
pub fn cheap(tactic: &Tactic, shares: &Shares) -> Go<bool> {
    let problem = tactic.problem();
    if problem == Problem::Perfect {
        return Ok(false);
    }
    let needs_tree = tactic.incumbent().is_none();
    if needs_tree {
        offer_tree(tactic, shares, rr_bin_mixed(shares, measure(problem)))?;
    }
    if measure(problem) == Measure::Max && shares.len() <= COUNTED {
        tasks(shares).prove_density(tactic, (0..shares.len()).collect())?;
    }
    Ok(needs_tree)
}

/// The merge recursion, for the problems that it settles and where it starts no other tactic.
pub fn settle_tiny(tactic: &Tactic, shares: &Shares) -> Go {
    if is_over_trees(tactic.problem()) && shares.len() <= tree::FEW_CLIENTS {
        tree::search(tactic, shares, measure(tactic.problem()))?;
    }
    Ok(())
}

pub fn search(tactic: &Tactic, shares: &Shares, has_first_tree: bool) -> Go {
    let problem = tactic.problem();
    if problem == Problem::Perfect {
        return offsets(tactic, shares);
    }
    if !has_first_tree {
        offer_tree(tactic, shares, rr_bin_mixed(shares, measure(problem)))?;
    }
    if shares.len() > SEARCHED {
        return Ok(());
    }
    if problem == Problem::Broadcast {
        tactic.offer(broadcast::greedy(shares)?)?;
    }
    if problem == Problem::PerfectMax {
        let tasks = tasks(shares);
        tactic.spawn(weight::QUARTER, move |tactic| tasks.chains(tactic));
    }
    if matches!(problem, Problem::PerfectMax | Problem::PerfectAve) {
        let all = tasks(shares);
        let own = all.clone();
        tactic.spawn(weight::FULL, move |tactic| periods::close(&own, &own.order, tactic));
        all.close(tactic, weight::QUARTER);
    }
    if shares.len() > tree::FEW_CLIENTS {
        tactic.spawn(weight::FULL, move |tactic| splits::search(tactic, tactic.shares()?, measure(problem)));
        tactic.spawn(weight::HALF, move |tactic| tree::skim(tactic, tactic.shares()?, measure(problem)));
        if !is_over_trees(problem) {
            return Ok(());
        }
        // The merge recursion stays the quicker way to a proof where the shares lie far apart.
        tactic.set_weight(weight::QUARTER);
    }
    tree::search(tactic, shares, measure(problem))
}

/// `perfect`: first fit, and then ejection search beside formulas for ever more of the clients with the shortest periods.
fn offsets(tactic: &Tactic, shares: &Shares) -> Go {
    let tasks = Tasks::new(shares.weights().to_vec());
    let mut slots = vec![None; shares.len()];
    if tasks.first_fit(tactic, &mut slots, |client, _| vec![tasks.wanted[client].denom().magnitude().clone()])? {
        return tactic.offer(Tasks::schedule(tactic.instance(), slots)).map(drop);
    }
    let own = tasks.clone();
    tactic.spawn(weight::FULL, move |tactic| own.eject_given(tactic));
    let mut count = FIRST_MEMBERS;
    while !clausal::ask(tactic, &tasks, clausal::step(None, tasks.order.iter().copied().take(count).collect()), || {
        true
    })? && count < shares.len()
    {
        count += count / 2;
    }
    Ok(())
}
