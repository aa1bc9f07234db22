//! The best scheduling tree, by aspiration search over the pruned merge recursion.
//!
//! The search is far quicker against a target near the optimum than against a poor tree. So one tactic raises a target
//! from below until a tree beats it, and then lowers it tree by tree. Another takes only the most promising merges,
//! which gives good trees where the first cannot finish.

use super::merging::{Merging, Shape};
use super::offer_tree;
use crate::engine::float::float;
use crate::engine::{Go, Tactic};
use crate::heuristic::periodic::pseudo_opt;
use crate::reshape;
use checker::instance::Shares;
use checker::number::{Ordered, Rational, fraction, smaller, whole};
use checker::problem::Problem;
use checker::solution::{Measure, Node, Tree};
use checker::verify::proof::{Exact, Merges, Step};
use num_bigint::BigUint;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The first target exceeds 1 by between one part in so many and one in so many. A low one fails quickly and often.
const FIRST_GAP_PARTS: [u32; 2] = [20_000, 20];
/// The percentage of the gap that the next target has. The search grows steeply with it, so overshooting costs most.
const GAP_GROWTH_PERCENT: u32 = 120;
/// Targets are rounded up to these parts, which keeps the numbers of their proofs short.
const TARGET_PARTS: u32 = 1_000_000;
/// A value above that of any tree worth searching against.
const HOPELESS: u32 = 1_000_000;
/// A failed round is proved if it multiplies the proved gap by this much, or took this much work. After a quick round
/// a better bound follows at once, and the proof costs more than the round.
const GAIN_WORTH_PROVING: u32 = 3;
const WORK_WORTH_PROVING: u64 = 20_000_000;
/// Up to this many clients the exact search ends too soon for any other to help.
pub const FEW_CLIENTS: usize = 32;
/// The most clients, and bits of their total weight, for which the cubic heuristic is quick.
const PSEUDO_OPT_CLIENTS: usize = 300;
const PSEUDO_OPT_BITS: u64 = 60;
/// Skimming fixes the splits below this period, for trees of at most this value. More of either gives more shapes.
const SKIM_SPLIT_BELOW: usize = 6;
const SKIM_TARGET: f64 = 1.3;
/// Each shape's work in the first pass, which is enough for about one descent. It grows by half with each pass.
const FIRST_SKIM_WORK: u64 = 50_000;
/// For `broadcast` no bound will meet the trees, so skimming ends after this work.
const BROADCAST_WORK: u64 = 1_000_000_000;

/// The period below which a shape fixes the splits. Each shape prunes harder, but there are more of them to search.
fn split_below(clients: usize) -> usize {
    match clients {
        0..=16 => 1,
        17..=32 => 4,
        33..=56 => 6,
        57..=150 => 8,
        _ => 2,
    }
}

/// The tree that merging so many of the least demanding items in turn gives.
fn build(shares: &Shares, measure: Measure, sizes: &[usize]) -> Tree {
    let key = |weight: &BigUint| if measure == Measure::Max { weight.clone() } else { weight * weight };
    let mut items: BinaryHeap<_> = shares
        .integers()
        .0
        .iter()
        .zip(0..)
        .map(|(weight, client)| Reverse((key(weight), Node::Client(client))))
        .collect();
    let mut tree = Tree::default();
    for &size in sizes {
        let (keys, mut nodes): (Vec<BigUint>, Vec<Node>) =
            (0..size).filter_map(|_| items.pop()).map(|item| item.0).unzip();
        let joint =
            if measure == Measure::Max { keys.into_iter().max().unwrap_or_default() } else { keys.into_iter().sum() };
        nodes.sort_unstable();
        items.push(Reverse((joint * size, tree.join(nodes))));
    }
    tree
}

/// Offers a tree, and returns its value.
fn offer(tactic: &Tactic, shares: &Shares, measure: Measure, sizes: &[usize]) -> Go<Rational> {
    let schedule = reshape::from_tree(build(shares, measure, sizes), shares)?;
    let value = measure.value(shares, schedule.slots.as_deref().unwrap_or_default());
    tactic.offer(schedule).map(|_| value)
}

/// Finds trees, and proves bounds if the problem is over trees.
pub fn search(tactic: &Tactic, shares: &Shares, measure: Measure) -> Go {
    let is_proving = super::is_over_trees(tactic.problem());
    let split_below = split_below(shares.len());
    let mut merging = Merging::new(shares, measure);
    let mut best = offer(tactic, shares, measure, &[shares.len()])?;
    let mut gap = (tactic.bound() - whole(1)).max(fraction(1, FIRST_GAP_PARTS[0])).min(fraction(1, FIRST_GAP_PARTS[1]));
    loop {
        let began = tactic.work();
        gap = (gap * fraction(GAP_GROWTH_PERCENT * TARGET_PARTS, 100)).ceil() / whole(TARGET_PARTS);
        best = smaller(best, tactic.incumbent().filter(|_| is_proving).unwrap_or(whole(HOPELESS)));
        let mut target = smaller(&gap + whole(1), best.clone());
        for shape in merging.shapes(split_below, float(&target), tactic)? {
            while let Some(sizes) = merging.find(&shape, float(&target), u64::MAX, tactic)? {
                let value = offer(tactic, shares, measure, &sizes)?;
                best = smaller(best, value.clone());
                if Ordered(&value) >= Ordered(&target) {
                    break;
                }
                target = smaller(value, tactic.incumbent().filter(|_| is_proving).unwrap_or(target));
            }
        }
        let is_gain = Ordered(&gap) >= Ordered((tactic.bound() - whole(1)) * whole(GAIN_WORTH_PROVING));
        if is_proving && (Ordered(&target) >= Ordered(&best) || is_gain || tactic.work() - began > WORK_WORTH_PROVING) {
            let step = |bound: Rational| Step::Merges(Merges { bound: Exact(bound), split_below: split_below as u64 });
            // The checker finds what floats took for a tie.
            while let Some(sizes) = tactic.attempt(step(smaller(&target, &best).clone()))? {
                best = smaller(best, offer(tactic, shares, measure, &sizes)?);
            }
        }
        if Ordered(&target) >= Ordered(&best) {
            return Ok(());
        }
    }
}

/// Gives each shape a small share of work against the best value so far, and then a larger one.
pub fn skim(tactic: &Tactic, shares: &Shares, measure: Measure) -> Go {
    tactic.finds_only();
    if shares.len() <= PSEUDO_OPT_CLIENTS && shares.integers().1.bits() < PSEUDO_OPT_BITS {
        offer_tree(tactic, shares, pseudo_opt(shares, measure))?;
    }
    let mut merging = Merging::new(shares, measure);
    let mut target = float(&offer(tactic, shares, measure, &[shares.len()])?);
    let mut shapes: Vec<Shape> = merging.shapes(SKIM_SPLIT_BELOW, target.min(SKIM_TARGET), tactic)?;
    let mut budget = FIRST_SKIM_WORK;
    while !shapes.is_empty() {
        let mut unfinished = Vec::new();
        for shape in shapes {
            if tactic.problem() != Problem::Broadcast {
                target = tactic.incumbent().map_or(target, |best| float(&best));
            }
            let began = tactic.work();
            let found = merging.find(&shape, target, budget, tactic)?;
            if let Some(sizes) = &found {
                target = target.min(float(&offer(tactic, shares, measure, sizes)?));
            }
            if found.is_some() || tactic.work() - began >= budget {
                unfinished.push(shape);
            }
        }
        (shapes, budget) = (unfinished, budget + budget / 2);
        if tactic.problem() == Problem::Broadcast && tactic.work() > BROADCAST_WORK {
            break;
        }
    }
    Ok(())
}
