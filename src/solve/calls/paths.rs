//! A few paths for each call, by the penalty method: the costs of the links of one path rise before the next is sought.

use super::scaled::{Placement, Router, ScaledCalls};
use crate::engine::{Go, Tactic};
use checker::solution::CallSchedule;
use itertools::Itertools;

/// The costs of the links of a drawn path rise by the first factor, plus at most the second. More gives longer detours.
const PENALTY: (f64, f64) = (1.5, 2.0);
/// Paths that are drawn for each free route, and the most that are kept. Each is tried whenever its call is placed.
const DRAWS: usize = 24;
const KEPT: usize = 9;

/// A call's start and which of its paths it takes, unless it is rejected.
pub type Place = Option<(u64, usize)>;

/// The paths of each call, the shortest first.
pub fn drawn(tactic: &Tactic, scaled: &ScaledCalls) -> Go<Vec<Vec<Vec<usize>>>> {
    let (mut random, mut router) = (fastrand::Rng::with_seed(1), Router::new(scaled));
    let mut paths = Vec::new();
    for (i, call) in scaled.calls.iter().enumerate() {
        let mut own = Vec::from_iter(Some(call.links.clone()).filter(|links| !links.is_empty()));
        let (mut costs, mut last) = (vec![1.0; call.usable.as_ref().map_or(0, Vec::len)], call.links.clone());
        for _ in (0..DRAWS).filter(|_| call.usable.is_some()) {
            last.iter().for_each(|&link| costs[link] *= PENALTY.0 + PENALTY.1 * random.f64());
            last = router.cheapest(scaled, i, f64::MAX, |link| costs[link]).map_or(last, |found| found.1);
            tactic.tick(10 * std::mem::take(&mut router.work))?;
            if !own.contains(&last) {
                own.push(last.clone());
            }
            if own.len() == KEPT {
                break;
            }
        }
        paths.push(own.into_iter().sorted_by_key(Vec::len).collect());
    }
    Ok(paths)
}

/// The schedule in which each call has its place among its [`drawn`] paths.
pub fn schedule(scaled: &ScaledCalls, paths: &[Vec<Vec<usize>>], placed: &[Place]) -> CallSchedule {
    let placement = |(place, own): (&Place, &Vec<Vec<usize>>)| {
        place.map(|(start, path)| Placement { start, links: own[path].clone() })
    };
    scaled.schedule(placed.iter().zip(paths).map(placement).collect_vec().iter().map(Option::as_ref))
}
