//! Packings with many items of each size, which are solved on sizes and demands (Gilmore and Gomory).
//!
//! The covering program gives the bound. Its solution, rounded down, packs all but a few bins' worth of the items, and a
//! dive packs those. So the work does not grow with the demands. Where a gap remains and the items are few enough, the
//! searches that take them one by one join in.

use super::filling;
use crate::engine::covering::Column;
use crate::engine::float::float;
use crate::engine::{Go, Halt, Tactic};
use crate::heuristic::packing::{Fit, Rule, patterns};
use crate::solve::calls::dive::{Dive, Goal};
use crate::solve::calls::link_cover::{CLASSES, Program};
use checker::instance::{InstanceRef, Packing};
use checker::number::whole;
use checker::problem::Problem;
use checker::solution::{Pattern, Schedule};
use checker::verify::branching::Kinds;
use checker::verify::packing::stock::CANDIDATES;
use formats::{Instance, Solution};
use itertools::Itertools;
use num_traits::ToPrimitive;
use std::iter::repeat_n;

/// A packing is solved on demands if it has more items than this, and at least one in so many of them repeats a size. Items
/// that nearly all differ suit the other searches better.
const FEW_ITEMS: usize = 100;
const REPEATED_PARTS: usize = 4;
/// The most items that are also searched one by one.
pub const SEARCHED_ITEMS: usize = 100_000;
/// The most items of a packing with demands whose solution gives a bin for each. That of more is patterns.
const ITEMS_WITH_BINS: usize = 100_000;
/// The most bins of each pattern that a dive takes back from the rounded program. More leave it more freedom and work.
const TAKEN_BACK: usize = 3;
/// The patterns of the first packing that the program starts with, for each size. More slow its first solve.
const SEEDS_PER_SIZE: usize = 4;

/// A column and the number of bins that hold it.
type Bins = Vec<(Column, u64)>;

/// The instance that a solve works on: a packing if it is solved on demands, and otherwise its items as calls.
pub fn searched(problem: Problem, instance: &Instance) -> Instance {
    let is_repetitive = |packing: &Packing| {
        let sizes = packing.grouped().sizes().len();
        let items = packing.item_count();
        items > SEARCHED_ITEMS || (sizes <= CLASSES && items > FEW_ITEMS && (items - sizes) * REPEATED_PARTS >= items)
    };
    match instance {
        Instance::Packing(packing) if problem == Problem::BinPacking && is_repetitive(packing) => instance.clone(),
        _ if let Ok(InstanceRef::Calls(calls)) = instance.view().item_by_item() => Instance::Calls(calls.clone()),
        _ => instance.clone(),
    }
}

/// Gives each item its bin, unless demands stand for many.
pub fn finish(solution: Solution, instance: &Instance) -> Solution {
    match instance {
        Instance::Packing(packing) if packing.has_demands() && packing.item_count() > ITEMS_WITH_BINS => solution,
        _ => solution.item_by_item(instance),
    }
}

/// First fit and best fit decreasing. The bound is the total size.
pub fn cheap(tactic: &Tactic, packing: &Packing) -> Go {
    let (grouped, order) = (packing.grouped(), (0..packing.grouped().sizes().len()).collect_vec());
    let pack = |fit| match order.len() <= CLASSES {
        true => patterns::pack(fit, grouped, &order).map(Schedule::Patterns),
        false => Rule { fit, is_decreasing: true }.run(packing),
    };
    [Fit::First, Fit::Best].into_iter().flat_map(pack).try_for_each(|found| tactic.offer(found).map(drop))
}

/// `widen` starts the other searches. It is called once it is clear that the first dive does not end the solve.
pub fn search(tactic: &Tactic, packing: &Packing, widen: impl FnOnce()) -> Go {
    let mut widen = Some(widen);
    let mut widen = || widen.take().into_iter().for_each(|own| own());
    let end = round_and_dive(tactic, packing.grouped(), &mut widen);
    widen();
    end
}

fn round_and_dive(tactic: &Tactic, packing: &Packing, widen: &mut impl FnMut()) -> Go {
    let kinds = Kinds::of_sizes(packing)?;
    let candidates = (0..kinds.count()).map(|kind| kinds.fitting(kind));
    if kinds.count() > CLASSES || candidates.sum::<u64>() > CANDIDATES {
        return Ok(());
    }
    let filled = filling::pack(&kinds, tactic)?;
    tactic.offer(Schedule::Patterns(patterns_of(filled.iter().map(|own| (&own.0, own.1)), packing)))?;
    let mut program = Program::of_sizes(&kinds)?;
    let stride = filled.len().div_ceil(SEEDS_PER_SIZE * kinds.count()).max(1);
    program.covering.add(filled.into_iter().map(|own| own.0).step_by(stride))?;
    program.prove(tactic)?;
    tactic.finds_only();
    let uses = program.exact(tactic)?.uses;
    let floors = uses.tops.iter().map(|top| (top / &uses.bottom).to_u64().unwrap_or(0));
    let floors: Bins = program.covering.columns().iter().cloned().zip(floors).filter(|own| own.1 > 0).collect();
    let mut dive = Dive::new(program, tactic);
    for round in 0.. {
        let taken_back = (round % (TAKEN_BACK + 1)) as u64;
        let mut left = kinds.demands.clone();
        let kept = floors.iter().map(|(column, count)| (column.clone(), count.saturating_sub(taken_back)));
        let kept = kept.flat_map(|(column, count)| take(column, count, &mut left)).collect_vec();
        let spent = whole(kept.iter().map(|own| own.1).sum::<u64>());
        let left: Vec<u32> = left.into_iter().map(u32::try_from).try_collect().map_err(|_| Halt::Stopped)?;
        let offer = |rest: &[Column]| {
            let bins = kept.iter().map(|(column, count)| (column, *count)).chain(rest.iter().map(|column| (column, 1)));
            tactic.offer(Schedule::Patterns(patterns_of(bins, packing))).map(drop)
        };
        let better = || float(&(tactic.incumbent().unwrap_or_default() - &spent)) - 1.0;
        dive.run(&left, round / 2, &Goal { target: &|| float(&(tactic.bound() - &spent)), offer: &offer })?;
        widen();
        if !dive.run(&left, 0, &Goal { target: &better, offer: &offer })? && round >= TAKEN_BACK {
            break;
        }
    }
    Ok(())
}

/// Fills up to `count` bins as the column says, and leaves out the items that are no longer `left`.
fn take(mut column: Column, mut count: u64, left: &mut [u64]) -> Bins {
    let mut bins = Bins::new();
    while count > 0 {
        column.retain_mut(|(kind, copies)| {
            *copies = left[*kind].min((*copies).into()) as u32;
            *copies > 0
        });
        let Some(whole_ones) = column.iter().map(|&(kind, copies)| left[kind] / u64::from(copies)).min() else { break };
        let filled = whole_ones.min(count);
        column.iter().for_each(|&(kind, copies)| left[kind] -= filled * u64::from(copies));
        bins.push((column.clone(), filled));
        count -= filled;
    }
    bins
}

fn patterns_of<'a>(bins: impl Iterator<Item = (&'a Column, u64)>, packing: &Packing) -> Vec<Pattern> {
    let sizes = |column: &Column| {
        column.iter().flat_map(|&(kind, copies)| repeat_n(&packing.sizes()[kind], copies as usize)).cloned().collect()
    };
    let merged = bins.into_grouping_map().sum().into_iter().sorted();
    merged.map(|(column, count)| Pattern { count, sizes: sizes(column) }).collect()
}
