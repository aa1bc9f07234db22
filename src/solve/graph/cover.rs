//! First-fit multicolouring: mixtures of independent sets that cover the weights, laid out as stretches of time.
//!
//! A vertex takes the earliest time in which no neighbour runs. Its neighbours block at most their own weights, so it ends
//! by the weight of its closed neighbourhood. That also lets a cover of part of a graph be extended to all of it.

use super::Conflicts;
use super::reduce::smallest_last;
use crate::engine::{Go, Tactic};
use checker::bits::Bits;
use checker::instance::Graph;
use checker::number::{self, Rational, largest};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, WeightedSet};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

/// Below this many members, looking each up in a row is quicker than intersecting two rows.
const FEW_MEMBERS: usize = 64;
/// The longest cycle that comes with a yes of `stab`, and the most entries in it.
const SHORT_CYCLE: usize = 10_000;
const CYCLE_ENTRIES: usize = 1_000_000;

/// Independent sets of the instance's vertices, with their weights.
pub type Cover = Vec<WeightedSet>;

pub fn total(cover: &Cover) -> Rational {
    number::sum(cover.iter().map(|set| &set.weight))
}

/// Each vertex in turn takes the earliest time that its neighbours leave it, those of small degree last.
pub fn greedy(conflicts: &Conflicts, graph: &Graph, tactic: &Tactic) -> Go<Cover> {
    complete(&[], smallest_last(conflicts, graph), conflicts, graph, tactic)
}

/// Runs covers of parts with no conflict between them side by side, and then fits in the `missing` vertices in order.
///
/// Every vertex ends up with at most its weight, so a missing one finds room if its neighbours weigh little enough.
pub fn complete(
    parts: &[Cover],
    missing: Vec<usize>,
    conflicts: &Conflicts,
    graph: &Graph,
    tactic: &Tactic,
) -> Go<Cover> {
    let scale = number::common_denominator(parts.iter().flatten().map(|set| &set.weight).chain(graph.weights()));
    let scaled = |x: &Rational| x.numer() * (&scale / x.denom());
    let mut timeline = Timeline { stretches: Vec::new(), universe: graph.len() };
    let mut owed = graph.weights().iter().map(scaled).collect_vec();
    for part in parts {
        let mut next = 0;
        for set in part {
            let mut left = scaled(&set.weight);
            while left.is_positive() {
                // With nothing to fit in afterwards, a vertex may as well get more than it asks.
                let members =
                    set.vertices.iter().copied().filter(|&v| missing.is_empty() || owed[v].is_positive()).collect_vec();
                let limits = members.iter().filter(|_| !missing.is_empty()).map(|&v| &owed[v]);
                let length = timeline.serve(next, limits.fold(&left, Ord::min).clone(), &members);
                members.iter().for_each(|&v| owed[v] -= &length);
                tactic.tick(100 + 50 * members.len())?;
                (left, next) = (left - length, next + 1);
            }
        }
    }
    for v in missing {
        let mut next = 0;
        while owed[v].is_positive() {
            next += timeline.stretches[next..]
                .iter()
                .take_while(|stretch| stretch.set.contains(v) || stretch.meets(&conflicts.rows[v]))
                .count();
            let length = timeline.serve(next, owed[v].clone(), &[v]);
            owed[v] -= length;
            next += 1;
        }
        tactic.tick(200 + 10 * next)?;
    }
    let set = |stretch: Stretch| WeightedSet {
        vertices: stretch.set.iter().collect(),
        weight: Rational::new(stretch.length, scale.clone()),
    };
    Ok(timeline.stretches.into_iter().filter(|stretch| !stretch.members.is_empty()).map(set).collect())
}

#[derive(Clone)]
struct Stretch {
    length: BigInt,
    members: Vec<usize>,
    set: Bits,
}

impl Stretch {
    fn meets(&self, row: &Bits) -> bool {
        if self.members.len() < FEW_MEMBERS {
            self.members.iter().any(|&u| row.contains(u))
        } else {
            self.set.shared(row) > 0
        }
    }
}

struct Timeline {
    stretches: Vec<Stretch>,
    universe: usize,
}

impl Timeline {
    /// Adds `members` to stretch `k` for at most `length`, which may split or append it. Returns for how long.
    fn serve(&mut self, k: usize, length: BigInt, members: &[usize]) -> BigInt {
        match self.stretches.get_mut(k) {
            None => self.stretches.push(Stretch { length, members: Vec::new(), set: Bits::of(self.universe, []) }),
            Some(stretch) if stretch.length > length => {
                let rest = Stretch { length: &stretch.length - &length, ..stretch.clone() };
                stretch.length = length;
                self.stretches.insert(k + 1, rest);
            }
            Some(_) => {}
        }
        let stretch = &mut self.stretches[k];
        stretch.members.extend(members);
        members.iter().for_each(|&v| stretch.set.insert(v));
        stretch.length.clone()
    }
}

/// Offers a cover of the weights as a solution of the tactic's problem.
pub fn offer(tactic: &Tactic, graph: &Graph, mut cover: Cover) -> Go {
    if tactic.problem() != Problem::Chromatic {
        tighten(&mut cover, graph);
    }
    let time = total(&cover);
    let mut schedule = GraphSchedule::default();
    if tactic.problem() == Problem::MaxMin {
        cover.iter_mut().for_each(|set| set.weight /= &time);
        schedule.frequencies = Some(graph.weights().iter().map(|weight| weight / &time).collect());
    }
    tactic.offer(GraphSchedule { sets: Some(cover), ..schedule }).map(drop)
}

/// Shortens a cover that gives every vertex more than it asks.
fn tighten(cover: &mut Cover, graph: &Graph) {
    let (lengths, scale) = number::to_integers(&cover.iter().map(|set| set.weight.clone()).collect_vec());
    let mut served = vec![BigUint::zero(); graph.len()];
    cover.iter().zip(&lengths).for_each(|(set, length)| set.vertices.iter().for_each(|&v| served[v] += length));
    let needs = graph.weights().iter().zip(served).filter(|(_, served)| !served.is_zero());
    let needs = needs.map(|(weight, served)| {
        Rational::new_raw(weight.numer() * BigInt::from(scale.clone()), weight.denom() * BigInt::from(served))
    });
    if let Some(factor) = largest(needs).filter(|factor| factor.numer() < factor.denom()) {
        cover.iter_mut().for_each(|set| set.weight *= &factor);
    }
}

/// The sets as slots, each spread evenly over the cycle, if that is short.
pub fn short_cycle(sets: &[WeightedSet]) -> Option<Vec<Vec<usize>>> {
    let time = number::sum(sets.iter().map(|set| &set.weight));
    let shares = sets.iter().filter(|_| time.is_positive()).map(|set| &set.weight / &time).collect_vec();
    let (counts, length) = number::to_integers(&shares);
    length.to_usize().filter(|&length| length <= SHORT_CYCLE)?;
    let counts = counts.iter().filter_map(ToPrimitive::to_usize).collect_vec();
    Some(sets.iter().zip(&counts).map(|(set, count)| count * set.vertices.len()).sum::<usize>())
        .filter(|&entries| entries <= CYCLE_ENTRIES)?;
    let turns = counts.iter().enumerate().flat_map(|(k, &count)| (0..count).map(move |turn| (2 * turn + 1, count, k)));
    let cycle =
        turns.sorted_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1))).map(|(.., k)| sets[k].vertices.clone()).collect_vec();
    Some(if cycle.is_empty() { vec![Vec::new()] } else { cycle })
}
