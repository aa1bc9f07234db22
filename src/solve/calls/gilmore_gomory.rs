//! The Gilmore-Gomory bound, by column generation: the least time in which sets of calls that fit together serve every
//! duration, if calls could be interrupted.
//!
//! The calls that run at any one time are such a set, so no schedule is shorter. The bound is tried on single links first,
//! and then on ever more of the busiest links at once, which is stronger and harder to price.

use super::dive;
use super::link_cover::Program;
use super::scaled::ScaledCalls;
use crate::engine::{Go, Halt, Tactic, weight};
use checker::problem::Problem;
use itertools::Itertools;
use std::sync::Arc;

/// With more calls than `FEW_CALLS`, these numbers of the busiest links are tried beside all of them.
const LINK_COUNTS: [usize; 4] = [2, 4, 8, 16];
/// Up to this many calls, pricing on all links at once is quick.
const FEW_CALLS: usize = 60;

pub fn prove(tactic: &Tactic, scaled: &Arc<ScaledCalls>, members: &[usize]) -> Go {
    let links = ranked_links(tactic, scaled, members)?;
    // Few calls are quickly priced on all links. Of many, each larger choice of links gets less time.
    let fewer = LINK_COUNTS.into_iter().filter(|&count| count < links.len() && members.len() > FEW_CALLS);
    for (k, count) in fewer.chain(Some(links.len()).filter(|&count| count > 1)).enumerate() {
        let (chosen, members, scaled) = (links[..count].to_vec(), members.to_vec(), scaled.clone());
        tactic.spawn(if k == 0 { weight::FULL } else { weight::QUARTER }, move |tactic| {
            Program::new(tactic, &scaled, &members, chosen)?.ok_or(Halt::Stopped)?.prove(tactic).map(drop)
        });
    }
    Ok(())
}

/// The members that are forced over each link.
fn users(scaled: &ScaledCalls, members: &[usize]) -> Vec<Vec<usize>> {
    let mut users = vec![Vec::new(); scaled.capacities.len()];
    for &i in members.iter().filter(|&&i| scaled.calls[i].usable.is_none()) {
        scaled.calls[i].links.iter().for_each(|&link| users[link].push(i));
    }
    users
}

fn is_contested(scaled: &ScaledCalls, link: usize, users: &[usize]) -> bool {
    users.iter().map(|&i| i128::from(scaled.size(i, link))).sum::<i128>() > scaled.capacities[link].into()
}

/// The only link that constrains the calls, and those that use it, if the time steps are then bins.
pub fn lone_link(problem: Problem, scaled: &ScaledCalls) -> Option<(usize, Vec<usize>)> {
    let is_even = scaled.calls.iter().map(|call| (call.duration, call.release)).all_equal();
    (problem == Problem::Makespan && is_even && !scaled.has_free_routes()).then_some(())?;
    let all = users(scaled, &(0..scaled.calls.len()).collect_vec()).into_iter().enumerate();
    all.filter(|(link, users)| is_contested(scaled, *link, users)).exactly_one().ok()
}

/// Proves the bound of each link that might beat the best so far, and ranks the links that constrain anything by it.
fn ranked_links(tactic: &Tactic, scaled: &Arc<ScaledCalls>, members: &[usize]) -> Go<Vec<usize>> {
    let users = users(scaled, members);
    let load = |link: usize| {
        users[link].iter().map(|&i| scaled.size(i, link) as f64 * scaled.calls[i].duration as f64).sum::<f64>()
            / scaled.capacities[link] as f64
    };
    let mut ranks = (0..users.len())
        .filter(|&link| is_contested(scaled, link, &users[link]))
        .map(|link| (load(link), link))
        .sorted_by(|a, b| b.0.total_cmp(&a.0))
        .collect_vec();
    let highest = ranks.first().map_or(0.0, |rank| rank.0);
    let is_bin_packing = members.len() == scaled.calls.len() && lone_link(tactic.problem(), scaled).is_some();
    // No set of calls on a link wastes more than half of it, unless it is the last.
    for (rank, link) in ranks.iter_mut().take_while(|rank| 2.0 * rank.0 > highest) {
        let Some(mut program) = Program::new(tactic, scaled, &users[*link], vec![*link])? else { continue };
        *rank = rank.max(program.prove(tactic)?);
        if is_bin_packing {
            dive::start(tactic, scaled, members, &[*link]);
        }
    }
    Ok(ranks.into_iter().sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|rank| rank.1).collect())
}
