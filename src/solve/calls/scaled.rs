//! The calls as the searches see them: machine integers, routes worked out once, and Dijkstra's search for cheap routes.
//!
//! Where exact numbers do not fit, sizes are rounded up and capacities down, so a schedule that fits here is valid.

use crate::engine::float::{float, relative};
use crate::engine::{Go, Tactic};
use checker::instance::{Call, Calls, Loads, Network, Route};
use checker::number::{Rational, to_whole, whole};
use checker::problem::Problem;
use checker::solution::CallSchedule;
use checker::verify::calls::routing::Paths;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A cost per hop for a [`Router`] that keeps paths short where prices are 0, and is too small to outweigh a price.
pub const LEAST_HOP_COST: f64 = 1e-13;
/// The size of the widest call where sizes are rounded. More is finer, but the sizes of all calls must sum in 63 bits.
const WIDEST: u64 = 1 << 36;
/// The paths of a call are listed up to these numbers of calls, of links and of its paths. Pricing them all is then
/// quicker than a search for each start.
const LISTED_CALLS: usize = 400;
const LISTED_LINKS: usize = 20;
const LISTED_PATHS: usize = 40;

pub struct Request {
    pub from: usize,
    pub to: usize,
    /// Rounded up if it must be, so that what fits here fits exactly.
    pub size: i64,
    pub duration: u64,
    pub release: u64,
    /// The last start that admission allows.
    pub latest: u64,
    /// The profit of admitting it, relative to the others.
    pub profit: f64,
    /// Its only route, or one with fewest hops. Empty if nothing can carry it.
    pub links: Vec<usize>,
    /// For a free route, whether each link is wide enough.
    pub usable: Option<Vec<bool>>,
    /// For a free route, all its paths if they are few, the shortest first.
    listed: Vec<Vec<usize>>,
}

impl Request {
    /// Whether it has more paths than [`Self::paths`], so that a [`Router`] must search for them.
    pub fn is_searched(&self) -> bool {
        self.usable.is_some() && self.listed.is_empty()
    }

    pub fn paths(&self) -> &[Vec<usize>] {
        if self.listed.is_empty() { std::slice::from_ref(&self.links) } else { &self.listed }
    }
}

pub struct ScaledCalls {
    pub calls: Vec<Request>,
    /// Rounded down if they must be.
    pub capacities: Vec<i64>,
    pub network: Network,
}

/// When a call starts, and on which links.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    pub start: u64,
    pub links: Vec<usize>,
}

/// The placement of each call that has one.
pub type Partial = Vec<Option<Placement>>;

fn rounded_loads(calls: &Calls) -> Loads<i64> {
    let Loads { bandwidths, capacities } = calls.fraction_loads();
    let unit = bandwidths.iter().max().map_or(whole(1), |widest| widest.0.clone()) / whole(WIDEST);
    let count = |x: Rational| to_whole(&x).unwrap_or(i64::MAX).clamp(1, 1 << 61);
    Loads {
        bandwidths: bandwidths.iter().map(|x| count((&x.0 / &unit).ceil())).collect(),
        capacities: capacities.iter().map(|x| count((&x.0 / &unit).floor())).collect(),
    }
}

impl ScaledCalls {
    pub fn new(calls: &Calls, tactic: &Tactic) -> Go<Self> {
        let Loads { bandwidths, capacities } = calls.integer_loads().unwrap_or_else(|| rounded_loads(calls));
        let profits = if tactic.problem().is_admission() {
            relative(&calls.profits(tactic.problem())).0
        } else {
            vec![1.0; calls.len()]
        };
        let request = |(i, call): (usize, &Call)| {
            tactic.tick(200 + 10 * capacities.len())?;
            let (links, usable) = match calls.route(i) {
                Route::Forced(links) => (links, None),
                Route::Free(links) => (links, Some((0..capacities.len()).map(|link| calls.fits(i, link)).collect())),
                Route::Blocked => (Vec::new(), None),
            };
            let (from, to, duration, release) = (call.from, call.to, call.duration, call.release);
            let latest = if tactic.problem().is_admission() { calls.latest_start(i) } else { u64::MAX };
            let is_listed = usable.is_some() && capacities.len() <= LISTED_LINKS && calls.len() <= LISTED_CALLS;
            let paths =
                is_listed.then(|| tactic.with_deadline(|deadline| Paths::of(calls, &[i], deadline)).ok()).flatten();
            let paths = paths.into_iter().filter(|paths| paths.all.len() <= LISTED_PATHS).flat_map(|paths| paths.all);
            let (size, profit, listed) = (bandwidths[i], profits[i], paths.map(|path| path.links).collect());
            Ok(Request { from, to, size, duration, release, latest, profit, links, usable, listed })
        };
        Ok(Self {
            calls: calls.calls().iter().enumerate().map(request).collect::<Go<_>>()?,
            capacities,
            network: calls.network().clone(),
        })
    }

    pub fn has_free_routes(&self) -> bool {
        self.calls.iter().any(|call| call.usable.is_some())
    }

    /// What a call takes of a link that is wide enough for it. Rounding must not make it more than all.
    #[inline]
    pub fn size(&self, call: usize, link: usize) -> i64 {
        self.calls[call].size.min(self.capacities[link])
    }

    /// The share of its links that a call takes, times its duration.
    pub fn bulk(&self, call: usize) -> f64 {
        let shares =
            self.calls[call].links.iter().map(|&link| self.size(call, link) as f64 / self.capacities[link] as f64);
        shares.sum::<f64>() * self.calls[call].duration as f64
    }

    /// The last start of a call in a schedule whose makespan or response is at most `target`.
    pub fn last_start(&self, call: usize, problem: Problem, target: u64) -> Option<u64> {
        let Request { release, duration, .. } = self.calls[call];
        if problem == Problem::Response {
            Some(release + target)
        } else {
            target.checked_sub(duration).filter(|&last| last >= release)
        }
    }

    pub fn schedule<'a>(&self, placements: impl IntoIterator<Item = Option<&'a Placement>> + Clone) -> CallSchedule {
        let path = |(call, placement): (&Request, Option<&Placement>)| {
            Some(self.network.nodes_along(call.from, &placement?.links))
        };
        CallSchedule {
            starts: placements.clone().into_iter().map(|placement| Some(placement?.start)).collect(),
            paths: Some(self.calls.iter().zip(placements).map(path).collect()),
        }
    }

    pub fn offer(&self, placements: &[Option<Placement>], tactic: &Tactic) -> Go {
        tactic.offer(self.schedule(placements.iter().map(Option::as_ref))).map(drop)
    }
}

/// A whole value from the board.
pub fn time(value: &Rational) -> u64 {
    to_whole(value).unwrap_or(0)
}

/// The board's bound as a float.
pub fn bound(tactic: &Tactic) -> f64 {
    float(&tactic.bound())
}

/// Finds cheapest paths, and keeps its buffers between searches.
#[derive(Default)]
pub struct Router {
    costs: Vec<f64>,
    came_by: Vec<(usize, usize)>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// Links looked at since this was last taken.
    pub work: usize,
}

impl Router {
    pub fn new(scaled: &ScaledCalls) -> Self {
        let nodes = scaled.network.nodes().len();
        Self { costs: vec![0.0; nodes], came_by: vec![(0, 0); nodes], queue: BinaryHeap::new(), work: 0 }
    }

    /// The cost and the links of the call's cheapest route, if that costs less than `limit`. No cost is negative.
    pub fn cheapest(
        &mut self,
        scaled: &ScaledCalls,
        call: usize,
        limit: f64,
        cost: impl Fn(usize) -> f64,
    ) -> Option<(f64, Vec<usize>)> {
        let Request { from, to, links, usable, .. } = &scaled.calls[call];
        let Some(usable) = usable else {
            self.work += links.len();
            let total: f64 = links.iter().map(|&link| cost(link)).sum();
            return (total < limit && !links.is_empty()).then(|| (total, links.clone()));
        };
        self.costs.fill(limit);
        self.costs[*from] = 0.0;
        self.queue.clear();
        self.queue.push(Reverse((0, *from)));
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let so_far = f64::from_bits(bits);
            if node == *to {
                let hops = std::iter::successors(Some(self.came_by[node]), |&(back, _)| {
                    (back != *from).then(|| self.came_by[back])
                });
                return Some((so_far, hops.map(|hop| hop.1).collect_vec().into_iter().rev().collect()));
            }
            if so_far > self.costs[node] {
                continue;
            }
            self.work += 4 + scaled.network.exits(node).len();
            for &(next, link) in scaled.network.exits(node) {
                if usable[link] && so_far < self.costs[next] {
                    let total = so_far + cost(link);
                    if total < self.costs[next] && total < self.costs[*to] {
                        (self.costs[next], self.came_by[next]) = (total, (node, link));
                        self.queue.push(Reverse((total.to_bits(), next)));
                    }
                }
            }
        }
        None
    }
}
