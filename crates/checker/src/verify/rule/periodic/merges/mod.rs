//! The checker's own exhaustive search for a better scheduling tree.
//!
//! Some best tree has only prime degrees, and its deepest siblings are the clients that ask least. So it is enough to
//! merge the k least demanding items, for each prime k, and go on. The search is repeated for each of a list of
//! cases that restrict the periods, because few allowed periods make its bound sharp.

mod cases;
mod goal;

use crate::instance::Shares;
use crate::solution::Measure;
use crate::verify::Deadline;
use crate::verify::proof::Merges;
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use cases::Periods;
use goal::{Ave, Goal, Max};
use num_bigint::BigUint;
use num_traits::Signed;
use rustc_hash::FxHashSet;

const CLIENTS: usize = 2_000;
const SPLIT_BELOW: u64 = 12;
/// Bytes of remembered states.
const MEMORY: usize = 256 << 20;

pub fn check(step: &Merges, measure: Measure, shares: &Shares, deadline: &Deadline) -> Checked<Fact> {
    let (bound, count) = (&step.bound.0, shares.len());
    let small = count <= CLIENTS && step.split_below <= SPLIT_BELOW;
    ensure!(
        small,
        Rejection::TooLarge(format!("the limits are {CLIENTS} clients and splits below period {SPLIT_BELOW}"))
    );
    ensure!(bound.is_positive(), Rejection::malformed("its bound is not positive"));
    let found = match measure {
        Measure::Max => match Max::<u64>::new(shares, bound) {
            Some(goal) => search(Some(goal), step, deadline),
            None => search(Max::<BigUint>::new(shares, bound), step, deadline),
        },
        Measure::Ave => match Ave::<u128>::new(shares, bound) {
            Some(goal) => search(Some(goal), step, deadline),
            None => search(Ave::<BigUint>::new(shares, bound), step, deadline),
        },
    };
    match found? {
        Some(sizes) => Err(Rejection::refuted(format!("merging {sizes:?} items in turn gives a better tree"), sizes)),
        None => Ok(Fact::Bound(bound.clone())),
    }
}

/// The sizes of merges that reach the goal from its clients, if any do.
fn search<G: Goal>(goal: Option<(G, Vec<G::Item>)>, step: &Merges, deadline: &Deadline) -> Checked<Option<Vec<usize>>> {
    let (mut goal, mut clients) = goal.ok_or_else(|| Rejection::TooLarge("its numbers".into()))?;
    clients.sort_by(G::order);
    let primes: Vec<usize> =
        (2..=clients.len()).filter(|&k| (2..k).take_while(|d| d * d <= k).all(|d| k % d != 0)).collect();
    let is_viable = |periods: &Periods| {
        goal.restrict(periods);
        deadline.spend(2_000 + 20 * clients.len())?;
        Ok(clients.iter().map(|item| goal.cost(item)).fold(0, u64::saturating_add) <= goal.budget())
    };
    let cases = cases::list(clients.len(), &primes, step.split_below as usize, is_viable)?;
    let mut search =
        Search { goal, primes, failed: FxHashSet::default(), remembered: 0, visited: 0, spare: Vec::new(), deadline };
    for periods in cases {
        search.goal.restrict(&periods);
        search.failed.clear();
        let state: State<G> = clients.iter().map(|item| (item.clone(), search.goal.cost(item))).collect();
        let cost = state.iter().map(|entry| entry.1).sum();
        if let Some(mut sizes) = search.reach(&state, cost)? {
            sizes.reverse();
            return Ok(Some(sizes));
        }
    }
    Ok(None)
}

/// Items from the least demanding on, each with its cost.
type State<G> = Vec<(<G as Goal>::Item, u64)>;

struct Search<'a, G: Goal> {
    goal: G,
    primes: Vec<usize>,
    failed: FxHashSet<State<G>>,
    remembered: usize,
    visited: u64,
    spare: Vec<State<G>>,
    deadline: &'a Deadline<'a>,
}

impl<G: Goal> Search<'_, G> {
    /// The sizes of merges that reach the goal, last first. `cost` is the state's total, and within the budget.
    fn reach(&mut self, state: &State<G>, cost: u64) -> Checked<Option<Vec<usize>>> {
        if let [(root, _)] = state.as_slice() {
            return Ok(self.goal.is_met(root).then(Vec::new));
        }
        self.deadline.spend(100)?;
        if self.goal.states_repeat() && self.failed.contains(state) {
            return Ok(None);
        }
        let (visited, mut next) = (self.visited, self.spare.pop().unwrap_or_default());
        self.visited += 1;
        let (mut group, mut grouped, mut rest) = (state[0].0.clone(), 1, cost - state[0].1);
        for index in 0..self.primes.partition_point(|&k| k <= state.len()) {
            let k = self.primes[index];
            for (item, cost) in &state[grouped..k] {
                G::gather(&mut group, item);
                rest -= cost;
            }
            grouped = k;
            let merged = G::merge(&group, k);
            let own = self.goal.cost(&merged);
            if rest.saturating_add(own) > self.goal.budget() {
                continue;
            }
            next.clear();
            next.extend_from_slice(&state[k..]);
            next.insert(next.partition_point(|(item, _)| G::order(item, &merged).is_lt()), (merged, own));
            if let Some(mut sizes) = self.reach(&next, rest + own)? {
                sizes.push(k);
                return Ok(Some(sizes));
            }
        }
        self.spare.push(next);
        if self.goal.states_repeat() && self.visited - visited >= 4 {
            self.remembered += 64 + state.len() * self.goal.item_bytes();
            if self.remembered > MEMORY {
                self.failed.clear();
                self.remembered = 0;
            }
            self.failed.insert(state.clone());
        }
        Ok(None)
    }
}
