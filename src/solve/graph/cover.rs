//! First-fit multicolouring: mixtures of independent sets that cover the weights, laid out as stretches of time.
//!
//! A vertex takes the earliest time in which no neighbour runs. Its neighbours block at most their own weights, so it ends
//! by the weight of its closed neighbourhood. That also lets a cover of part of a graph be extended to all of it.

use crate::engine::{Go, Halt, Tactic};
use checker::bits::Bits;
use checker::instance::Graph;
use checker::number::{self, Rational, largest};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, WeightedSet};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

/// The most words that tell who runs when: half a gigabyte.
const MASK_WORDS: usize = 1 << 26;
/// The longest cycle that comes with a yes of `stab`, and the most entries in it.
const SHORT_CYCLE: usize = 10_000;
const CYCLE_ENTRIES: usize = 1_000_000;

/// Independent sets of the instance's vertices, with their weights.
pub type Cover = Vec<WeightedSet>;

pub fn total(cover: &Cover) -> Rational {
    number::sum(cover.iter().map(|set| &set.weight))
}

/// Each vertex in turn takes the earliest time that its neighbours leave it. Intervals on a line come by their left ends.
pub fn greedy(order: &[usize], graph: &Graph, tactic: &Tactic) -> Go<Cover> {
    let Some(ranks) = graph.line().map(|line| line.ranks()) else { return complete(&[], order, graph, tactic) };
    // The earlier neighbours of an interval are those that hold its left end, so one mask serves for them all.
    let (mut timeline, mut busy) = (Timeline::new(graph, &[]), Vec::new());
    let mut ending = order.iter().copied().sorted_by_key(|&v| ranks[v].1).peekable();
    for &v in order {
        while let Some(u) = ending.next_if(|&u| ranks[u].1 <= ranks[v].0) {
            busy.iter_mut().zip(&timeline.masks).for_each(|(busy, masks)| *busy &= !masks[u]);
        }
        timeline.fit(v, number::scaled(&graph.weights()[v], &timeline.scale), &busy, tactic)?;
        busy.resize(timeline.masks.len(), 0);
        busy.iter_mut().zip(&timeline.masks).for_each(|(busy, masks)| *busy |= masks[v]);
    }
    Ok(timeline.cover())
}

/// Runs covers of parts with no conflict between them side by side, and then fits in the `missing` vertices in order.
///
/// Every vertex ends up with at most its weight, so a missing one finds room if its neighbours weigh little enough.
pub fn complete(parts: &[Cover], missing: &[usize], graph: &Graph, tactic: &Tactic) -> Go<Cover> {
    let (mut timeline, mut barred) = (Timeline::new(graph, parts), Vec::new());
    let mut owed = graph.weights().iter().map(|weight| number::scaled(weight, &timeline.scale)).collect_vec();
    for part in parts {
        let mut next = 0;
        for set in part {
            let mut left = number::scaled(&set.weight, &timeline.scale);
            while left.is_positive() {
                // With nothing to fit in afterwards, a vertex may as well get more than it asks.
                let members =
                    set.vertices.iter().copied().filter(|&v| missing.is_empty() || owed[v].is_positive()).collect_vec();
                let limits = members.iter().filter(|_| !missing.is_empty()).map(|&v| &owed[v]);
                let length = timeline.serve(next, limits.fold(&left, Ord::min), &members, tactic)?;
                members.iter().for_each(|&v| owed[v] -= length);
                (left, next) = (left - length, next + 1);
            }
        }
    }
    for &v in missing {
        barred.clear();
        barred.extend(timeline.masks.iter().map(|masks| graph.neighbours(v).fold(masks[v], |all, u| all | masks[u])));
        timeline.fit(v, std::mem::take(&mut owed[v]), &barred, tactic)?;
    }
    Ok(timeline.cover())
}

/// Stretches of time, and who runs in each. A stretch is numbered when it is made.
struct Timeline {
    /// The lengths are in units of one over this.
    scale: BigInt,
    /// The number and length of each stretch, in the order of time.
    stretches: Vec<(usize, BigInt)>,
    /// For every 64 numbers, a word for each vertex with the stretches that hold it.
    masks: Vec<Vec<u64>>,
    count: usize,
}

impl Timeline {
    fn new(graph: &Graph, parts: &[Cover]) -> Self {
        let scale = number::common_denominator(parts.iter().flatten().map(|set| &set.weight).chain(graph.weights()));
        Self { scale, stretches: Vec::new(), masks: Vec::new(), count: graph.len() }
    }

    /// Gives `v` the earliest time outside the `barred` stretches.
    fn fit(&mut self, v: usize, mut owed: BigInt, barred: &[u64], tactic: &Tactic) -> Go {
        let is_barred =
            |own: &&(usize, BigInt)| barred.get(own.0 / 64).is_some_and(|word| word >> (own.0 % 64) & 1 == 1);
        let mut next = 0;
        while owed.is_positive() {
            next += self.stretches[next..].iter().take_while(is_barred).count();
            owed -= self.serve(next, &owed, &[v], tactic)?;
            next += 1;
        }
        tactic.tick(100 + 10 * next)
    }

    /// Adds `members` to the k-th stretch for at most `length`, which may split or append it. Returns for how long.
    fn serve(&mut self, k: usize, length: &BigInt, members: &[usize], tactic: &Tactic) -> Go<&BigInt> {
        let new = self.stretches.len();
        if k == new || self.stretches[k].1 > *length {
            if new.is_multiple_of(64) {
                (self.masks.len() * self.count <= MASK_WORDS).then_some(()).ok_or(Halt::Stopped)?;
                self.masks.push(vec![0; self.count]);
            }
            if let Some((old, whole)) = self.stretches.get(k).cloned() {
                tactic.tick(self.count)?;
                for v in 0..self.count {
                    self.masks[new / 64][v] |= (self.masks[old / 64][v] >> (old % 64) & 1) << (new % 64);
                }
                self.stretches[k].1 = length.clone();
                self.stretches.insert(k + 1, (new, whole - length));
            } else {
                self.stretches.push((new, length.clone()));
            }
        }
        let (number, length) = &self.stretches[k];
        members.iter().for_each(|&v| self.masks[number / 64][v] |= 1 << (number % 64));
        tactic.tick(50 * members.len()).map(|()| length)
    }

    fn cover(self) -> Cover {
        let mut members = vec![Vec::new(); self.stretches.len()];
        for (masks, members) in self.masks.iter().zip(members.chunks_mut(64)) {
            for (v, &mask) in masks.iter().enumerate() {
                Bits::<[u64; 1]>::filled(64, |word| word[0] = mask).iter().for_each(|bit| members[bit].push(v));
            }
        }
        let set = |(number, length): (usize, BigInt)| WeightedSet {
            vertices: std::mem::take(&mut members[number]),
            weight: number::fraction(length, self.scale.clone()),
        };
        self.stretches.into_iter().map(set).filter(|set| !set.vertices.is_empty()).collect()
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
