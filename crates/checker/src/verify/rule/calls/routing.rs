//! The covering bound for calls on any of their paths, and the search for calls that can run together.
//!
//! If the calls that run at any one time are priced at most `limit`, then the prices times the durations need that sum
//! over `limit` time steps. The search takes one call after another, on each path that has room. To prune, it pays off
//! prices with groups of calls of which no two can run together, since a set collects from each group once.

use crate::bits::Bits;
use crate::instance::{Calls, Loads, Route};
use crate::number::whole;
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::dual::{Column, Dual};
use crate::verify::proof::{Routing, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::{Fact, concurrent_calls, span_bound};
use itertools::Itertools;

/// The most calls of one step, and the most links that are looked at while their paths are listed.
const CALLS: usize = 10_000;
const LISTING_STEPS: usize = 10_000_000;

/// A call on one of its paths.
pub struct Path {
    pub call: usize,
    /// From the call's source to its target.
    pub links: Vec<usize>,
}

/// All paths of some calls.
pub struct Paths {
    /// In the order of the calls. Those of one call are sorted by their number of links, and then by the links.
    pub all: Vec<Path>,
    pub loads: Loads<i64>,
}

impl Paths {
    pub fn of(calls: &Calls, members: &[usize], deadline: &Deadline) -> Checked<Self> {
        positions(members.iter().copied(), calls.len(), "call")?;
        ensure!(members.len() <= CALLS, Rejection::TooLarge(format!("it has more than {CALLS} calls")));
        let too_long = || Rejection::TooLarge("it needs sizes that fit 62 bits on one denominator".into());
        let (loads, mut all, mut steps) = (calls.integer_loads().ok_or_else(too_long)?, Vec::new(), 0);
        let mut spend = |count: usize| {
            steps += count;
            ensure!(steps <= LISTING_STEPS, Rejection::TooLarge("its calls have too many paths".into()));
            deadline.spend(10 * count)
        };
        for &call in members {
            spend(calls.network().links().len())?;
            let paths = match calls.route(call) {
                Route::Blocked => Vec::new(),
                Route::Forced(links) => vec![links],
                Route::Free(_) => simple_paths(calls, call, &mut spend)?,
            };
            let paths = paths.into_iter().sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            all.extend(paths.map(|links| Path { call, links }));
        }
        Ok(Self { all, loads })
    }

    /// Requires that paths which can run together, at most one of each call, are priced at most `limit`.
    pub(super) fn require_at_most(&self, prices: &[(usize, u64)], limit: u64, deadline: &Deadline) -> Checked<()> {
        Dual::new(prices, &limit, self.all.len(), "path")?
            .require_feasible(|_| self.priced_above(prices, limit, deadline))
    }

    /// The calls of such paths that are priced above `limit`, if there are any. The priced paths exist and are distinct.
    fn priced_above(&self, prices: &[(usize, u64)], limit: u64, deadline: &Deadline) -> Checked<Option<Column>> {
        deadline.spend(100 + self.loads.capacities.len())?;
        let prices = prices.iter().copied().filter(|entry| entry.1 > 0).sorted_unstable().collect_vec();
        let choices = prices.chunk_by(|a, b| self.all[a.0].call == self.all[b.0].call);
        let choices = choices.sorted_by_key(|own| own.iter().map(|entry| entry.1).max()).collect_vec();
        let mut search =
            Search { paths: self, choices, agree: Vec::new(), free: self.loads.capacities.clone(), deadline };
        search.agree = (0..search.choices.len()).map(|k| search.beside(k)).try_collect()?;
        let set = search.exceeds(Bits::of(search.choices.len(), 0..search.choices.len()), limit)?;
        let calls = set.map(|set| set.into_iter().map(|path| self.all[path].call).sorted().collect());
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

pub fn check(step: &Routing, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    let members = step.prices.iter().map(|entry| entry.0).collect_vec();
    let feasible = Dual::new(&step.prices, &step.limit, calls.len(), "call")?.confirm(|_| {
        let paths = Paths::of(calls, &members, deadline)?;
        let price: rustc_hash::FxHashMap<usize, u64> = step.prices.iter().copied().collect();
        paths.priced_above(
            &paths.all.iter().map(|path| price[&path.call]).enumerate().collect_vec(),
            step.limit,
            deadline,
        )
    })?;
    Ok(span_bound(feasible.bound(|i| whole(calls.calls()[i].duration)), members.into_iter(), problem, calls))
}

struct Search<'a> {
    paths: &'a Paths,
    /// The priced paths of each call, the cheapest call first.
    choices: Vec<&'a [(usize, u64)]>,
    /// For each call, the others that can run beside it.
    agree: Vec<Bits>,
    free: Vec<i64>,
    deadline: &'a Deadline<'a>,
}

impl Search<'_> {
    fn fits(&self, path: usize) -> bool {
        let Path { call, links } = &self.paths.all[path];
        links.iter().all(|&link| self.paths.loads.bandwidths[*call] <= self.free[link])
    }

    /// Runs `then` while the path takes its bandwidth.
    fn with<T>(&mut self, path: usize, then: impl FnOnce(&mut Self) -> T) -> T {
        let Path { call, links } = &self.paths.all[path];
        let size = self.paths.loads.bandwidths[*call];
        links.iter().for_each(|&link| self.free[link] -= size);
        let result = then(self);
        links.iter().for_each(|&link| self.free[link] += size);
        result
    }

    /// The highest price at which call `k` still fits, or 0.
    fn best(&self, k: usize) -> Checked<u64> {
        let mut best = 0;
        for &(path, price) in self.choices[k] {
            self.deadline.spend(3 + self.paths.all[path].links.len())?;
            best = if price > best && self.fits(path) { price } else { best };
        }
        Ok(best)
    }

    fn beside(&mut self, k: usize) -> Checked<Bits> {
        let mut others = Bits::of(self.choices.len(), []);
        for other in (0..self.choices.len()).filter(|&other| other != k) {
            for &(path, _) in self.choices[k] {
                self.deadline.spend(10 + 2 * self.paths.all[path].links.len())?;
                if self.with(path, |search| search.best(other))? > 0 {
                    others.insert(other);
                    break;
                }
            }
        }
        Ok(others)
    }

    /// Paths of some `open` calls that still fit together and are priced above `slack`, if there are any.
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
            self.deadline.spend(50 + self.choices.len())?;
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
            for &(path, price) in self.choices[k] {
                let found = match slack.checked_sub(price) {
                    _ if !self.fits(path) => None,
                    None => Some(Vec::new()),
                    Some(rest) => self.with(path, |search| search.exceeds(open.and(&search.agree[k]), rest))?,
                };
                if let Some(mut set) = found {
                    set.push(path);
                    return Ok(Some(set));
                }
            }
        }
        Ok(None)
    }
}
