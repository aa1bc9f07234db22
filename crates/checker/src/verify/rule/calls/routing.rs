//! The covering bound for calls on any of their paths, and the search for calls that can run together.
//!
//! If the calls that run at any one time are priced at most `limit`, then the prices times the durations need that sum
//! over `limit` time steps. The search takes one call after another, on each path that has room. To prune, it pays off
//! prices with groups of calls of which no two can run together, since a set collects from each group once.

use crate::bits::Bits;
use crate::instance::{Calls, Loads, Route};
use crate::number::whole;
use crate::problem::Problem;
use crate::verify::Pulse;
use crate::verify::dual::{Column, Dual};
use crate::verify::proof::{Routing, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::{Fact, concurrent_calls, span_bound};
use itertools::Itertools;

/// The most calls of one step, and the most links that are looked at while their paths are listed.
const CALLS: usize = 10_000;
const LISTING_STEPS: usize = 10_000_000;

/// A call on one of its paths.
pub struct Way {
    pub call: usize,
    /// From the call's source to its target.
    pub links: Vec<usize>,
}

/// All ways of some calls.
pub struct Ways {
    /// In the order of the calls. Those of one call are sorted by their number of links, and then by the links.
    pub all: Vec<Way>,
    pub loads: Loads<i64>,
}

impl Ways {
    pub fn of(calls: &Calls, members: &[usize], pulse: &Pulse) -> Checked<Self> {
        positions(members.iter().copied(), calls.len(), "call")?;
        ensure!(members.len() <= CALLS, Rejection::TooLarge(format!("it has more than {CALLS} calls")));
        let too_long = || Rejection::TooLarge("it needs sizes that fit 62 bits on one denominator".into());
        let (loads, mut all, mut steps) = (calls.integer_loads().ok_or_else(too_long)?, Vec::new(), 0);
        let mut spend = |count: usize| {
            steps += count;
            ensure!(steps <= LISTING_STEPS, Rejection::TooLarge("its calls have too many paths".into()));
            pulse.beat(10 * count)
        };
        for &call in members {
            spend(calls.network().links().len())?;
            let paths = match calls.route(call) {
                Route::Blocked => Vec::new(),
                Route::Forced(links) => vec![links],
                Route::Free(_) => simple_paths(calls, call, &mut spend)?,
            };
            let paths = paths.into_iter().sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            all.extend(paths.map(|links| Way { call, links }));
        }
        Ok(Self { all, loads })
    }

    /// Requires that ways which can run together, at most one of each call, are priced at most `limit`.
    pub(super) fn require_at_most(&self, prices: &[(usize, u64)], limit: u64, pulse: &Pulse) -> Checked<()> {
        Dual::new(prices, &limit, self.all.len(), "way")?.require_feasible(|_| self.priced_above(prices, limit, pulse))
    }

    /// The calls of such ways that are priced above `limit`, if there are any. The priced ways exist and are distinct.
    fn priced_above(&self, prices: &[(usize, u64)], limit: u64, pulse: &Pulse) -> Checked<Option<Column>> {
        pulse.beat(100 + self.loads.capacities.len())?;
        let prices = prices.iter().copied().filter(|entry| entry.1 > 0).sorted_unstable().collect_vec();
        let choices = prices.chunk_by(|a, b| self.all[a.0].call == self.all[b.0].call);
        let choices = choices.sorted_by_key(|own| own.iter().map(|entry| entry.1).max()).collect_vec();
        let mut search = Search { ways: self, choices, agree: Vec::new(), free: self.loads.capacities.clone(), pulse };
        search.agree = (0..search.choices.len()).map(|k| search.beside(k)).try_collect()?;
        let set = search.exceeds(Bits::of(search.choices.len(), 0..search.choices.len()), limit)?;
        let calls = set.map(|set| set.into_iter().map(|way| self.all[way].call).sorted().collect());
        Ok(calls.map(|calls| concurrent_calls(calls, self.loads.bandwidths.len())))
    }
}

/// Every simple path that is wide enough for the call, by depth-first search.
fn simple_paths(calls: &Calls, i: usize, spend: &mut impl FnMut(usize) -> Checked<()>) -> Checked<Vec<Vec<usize>>> {
    let (call, mut paths) = (&calls.calls()[i], Vec::new());
    let mut pending = vec![(vec![call.from], Vec::new())];
    while let Some((nodes, links)) = pending.pop() {
        let last = nodes[nodes.len() - 1];
        if last == call.to {
            paths.push(links);
            continue;
        }
        for &(next, link) in calls.network().exits(last) {
            spend(nodes.len())?;
            if calls.fits(i, link) && !nodes.contains(&next) {
                pending.push(([&nodes[..], &[next]].concat(), [&links[..], &[link]].concat()));
            }
        }
    }
    Ok(paths)
}

pub fn check(step: &Routing, problem: Problem, calls: &Calls, pulse: &Pulse) -> Checked<Fact> {
    let members = step.prices.iter().map(|entry| entry.0).collect_vec();
    let feasible = Dual::new(&step.prices, &step.limit, calls.len(), "call")?.confirm(|_| {
        let ways = Ways::of(calls, &members, pulse)?;
        let price: rustc_hash::FxHashMap<usize, u64> = step.prices.iter().copied().collect();
        ways.priced_above(&ways.all.iter().map(|way| price[&way.call]).enumerate().collect_vec(), step.limit, pulse)
    })?;
    Ok(span_bound(feasible.bound(|i| whole(calls.calls()[i].duration)), members.into_iter(), problem, calls))
}

struct Search<'a> {
    ways: &'a Ways,
    /// The priced ways of each call, the cheapest call first.
    choices: Vec<&'a [(usize, u64)]>,
    /// For each call, the others that can run beside it.
    agree: Vec<Bits>,
    free: Vec<i64>,
    pulse: &'a Pulse<'a>,
}

impl Search<'_> {
    fn fits(&self, way: usize) -> bool {
        let Way { call, links } = &self.ways.all[way];
        links.iter().all(|&link| self.ways.loads.bandwidths[*call] <= self.free[link])
    }

    /// Runs `then` while the way takes its bandwidth.
    fn with<T>(&mut self, way: usize, then: impl FnOnce(&mut Self) -> T) -> T {
        let Way { call, links } = &self.ways.all[way];
        let size = self.ways.loads.bandwidths[*call];
        links.iter().for_each(|&link| self.free[link] -= size);
        let result = then(self);
        links.iter().for_each(|&link| self.free[link] += size);
        result
    }

    /// The highest price at which call `k` still fits, or 0.
    fn best(&self, k: usize) -> Checked<u64> {
        let mut best = 0;
        for &(way, price) in self.choices[k] {
            self.pulse.beat(3 + self.ways.all[way].links.len())?;
            best = if price > best && self.fits(way) { price } else { best };
        }
        Ok(best)
    }

    fn beside(&mut self, k: usize) -> Checked<Bits> {
        let mut others = Bits::of(self.choices.len(), []);
        for other in (0..self.choices.len()).filter(|&other| other != k) {
            for &(way, _) in self.choices[k] {
                self.pulse.beat(10 + 2 * self.ways.all[way].links.len())?;
                if self.with(way, |search| search.best(other))? > 0 {
                    others.insert(other);
                    break;
                }
            }
        }
        Ok(others)
    }

    /// Ways of some `open` calls that still fit together and are priced above `slack`, if there are any.
    fn exceeds(&mut self, mut open: Bits, slack: u64) -> Checked<Option<Vec<usize>>> {
        let mut unpaid = vec![0; self.choices.len()];
        for k in open.clone().iter() {
            unpaid[k] = self.best(k)?;
            if unpaid[k] == 0 {
                open.remove(k);
            }
        }
        let (mut left, mut spare) = (open.clone(), slack);
        loop {
            self.pulse.beat(50 + self.choices.len())?;
            let mut group = left.clone();
            group.thin(|k| &self.agree[k]);
            let Some(paid) = group.iter().map(|k| unpaid[k]).min().filter(|&paid| paid <= spare) else { break };
            spare -= paid;
            group.iter().for_each(|k| unpaid[k] -= paid);
            group.iter().filter(|&k| unpaid[k] == 0).for_each(|k| left.remove(k));
        }
        drop(unpaid);
        // The calls that are paid off cannot exceed the slack alone.
        while let Some(k) = left.last() {
            left.remove(k);
            open.remove(k);
            for &(way, price) in self.choices[k] {
                let found = match slack.checked_sub(price) {
                    _ if !self.fits(way) => None,
                    None => Some(Vec::new()),
                    Some(rest) => self.with(way, |search| search.exceeds(open.and(&search.agree[k]), rest))?,
                };
                if let Some(mut set) = found {
                    set.push(way);
                    return Ok(Some(set));
                }
            }
        }
        Ok(None)
    }
}
