//! Long lists for bin packing that are made of blocks of equal items, as the bad lists in papers are.
//!
//! A list is a few patterns that each fill a bin, a count for each, and an order of the blocks. So its optimum is known
//! without a solve. A climb changes the patterns at a small scale, where a run is cheap. One that ends near the best so
//! far is then tried at every scale that the family allows.

use super::draft::{BANDWIDTH, Draft};
use super::hunter::Hunter;
use super::planted::Weight;
use crate::audit::trial::Trial;
use crate::engine::float::float;
use checker::error::Result;
use checker::number::{Rational, to_whole, whole};
use checker::problem::Problem;
use fastrand::Rng;
use formats::{Instance, Solution};
use itertools::{Itertools, repeat_n};
use std::time::Instant;

/// Shorter lists are left to the other searches, unless a least optimum is asked for.
const FEWEST_ITEMS: usize = 24;
/// The shares of the time that this search takes, without a least optimum and with one.
const SHARES: [f64; 2] = [0.4, 0.8];
/// The most patterns of a list, and the most sizes and items of a pattern.
const PATTERNS: usize = 3;
const SIZES: usize = 5;
const ITEMS: i64 = 12;
/// In a climb the counts are small multiples of this, so that blocks of items near 1/2, 1/3 and 1/6 fill whole bins.
const UNIT: usize = 6;
const MULTIPLES: usize = 3;
/// Changes without a new height after which a climb ends.
const PATIENCE: usize = 150;
/// The loss of ratio that is accepted about one time in three, and that by which a climb may miss the best and be scaled.
const TEMPERATURE: f64 = 0.01;
const NEAR: f64 = 0.02;
/// The most scales at which one list is tried.
const SCALES: usize = 48;
/// The most grains by which a size lies above a part of the capacity.
const MARGIN: i64 = 8;

/// Items of one size in a pattern. Sizes are in grains.
#[derive(Clone, Copy)]
struct Part {
    size: i64,
    copies: i64,
    rank: usize,
}

#[derive(Clone)]
struct Pattern {
    parts: Vec<Part>,
    count: usize,
}

#[derive(Clone, Copy)]
enum Order {
    Rising,
    Falling,
    /// By the ranks of the parts. Those of one rank take turns.
    Ranked,
}

#[derive(Clone)]
struct List {
    patterns: Vec<Pattern>,
    order: Order,
}

/// What the family allows.
struct Blocks {
    sample: Draft,
    grain: Rational,
    capacity: i64,
    least: i64,
    most: i64,
}

fn load(parts: &[Part]) -> i64 {
    parts.iter().map(|part| part.size * part.copies).sum()
}

impl List {
    fn bins(&self) -> usize {
        self.patterns.iter().map(|pattern| pattern.count).sum()
    }

    fn items(&self) -> usize {
        self.patterns.iter().flat_map(|own| own.parts.iter().map(|part| part.copies as usize * own.count)).sum()
    }

    /// The same proportions in so many bins, as nearly as can be.
    fn scaled(&self, bins: usize) -> Self {
        let (mut scaled, mut before) = (self.clone(), 0);
        let nearest = |count: usize| (2 * count * bins + self.bins()) / (2 * self.bins());
        for pattern in &mut scaled.patterns {
            (pattern.count, before) = (nearest(before + pattern.count) - nearest(before), before + pattern.count);
        }
        scaled
    }

    fn sizes(&self) -> impl Iterator<Item = i64> {
        let bins = self.patterns.iter().flat_map(|pattern| repeat_n(&pattern.parts, pattern.count));
        let items = bins.flatten().flat_map(|part| repeat_n(part, part.copies as usize));
        let key = |part: &&Part| match self.order {
            Order::Rising => part.size,
            Order::Falling => -part.size,
            Order::Ranked => part.rank as i64,
        };
        items.sorted_by_key(key).map(|part| part.size)
    }
}

impl Blocks {
    fn new(hunter: &Hunter, sample: &Draft) -> Option<Self> {
        let (Instance::Packing(packing), false) = (sample.model(), sample.items.is_empty()) else { return None };
        let sizes = hunter.pool.column(BANDWIDTH);
        let grains = |x: &Rational| to_whole::<i64>(&(x / &sizes.grain)).filter(|&own| own < i64::MAX / ITEMS);
        let (capacity, least, most) = (grains(packing.capacity())?, grains(&sizes.least)?, grains(&sizes.most)?);
        Some(Self { sample: sample.clone(), grain: sizes.grain.clone(), capacity, least, most })
    }

    /// A size that fits the room. Most are just too large for some number of them to share a bin, which wastes the most.
    fn size(&self, room: i64, random: &mut Rng) -> i64 {
        let mut parts = self.capacity / room.min(self.most) + 1;
        while random.bool() {
            parts += 1;
        }
        let margin = random.i64(1..=MARGIN);
        if random.u8(..8) == 0 { random.i64(1..=room) } else { self.capacity / parts + random.i64(1..=margin) }
    }

    /// Adds parts until the bin is full. The last shares out the room that is left.
    fn fill(&self, parts: &mut Vec<Part>, random: &mut Rng) {
        loop {
            let room = self.capacity - load(parts);
            let places = ITEMS - parts.iter().map(|part| part.copies).sum::<i64>();
            if room < self.least || places <= 0 || parts.len() == SIZES {
                return;
            }
            let is_last = !parts.is_empty() && random.bool();
            let shares = if random.bool() { 1 } else { random.i64(1..=places.min(4)) };
            let size =
                if is_last { room / shares } else { self.size(room, random) }.clamp(self.least, self.most.min(room));
            let fitting = (room / size).min(places);
            let copies = if is_last {
                fitting
            } else if random.bool() {
                1
            } else {
                random.i64(1..=fitting)
            };
            parts.push(Part { size, copies, rank: random.usize(..SIZES) });
        }
    }

    fn pattern(&self, random: &mut Rng) -> Pattern {
        let mut parts = Vec::new();
        self.fill(&mut parts, random);
        Pattern { parts, count: UNIT * random.usize(1..MULTIPLES) }
    }

    fn order(random: &mut Rng) -> Order {
        [Order::Rising, Order::Falling, Order::Ranked][random.usize(..3)]
    }

    fn mutate(&self, list: &List, random: &mut Rng) -> List {
        let (mut list, count) = (list.clone(), list.patterns.len());
        let place = random.usize(..count);
        let pattern = &mut list.patterns[place];
        let part = random.usize(..pattern.parts.len());
        match random.u8(..10) {
            0 => list.order = Self::order(random),
            1 => pattern.parts[part].rank = random.usize(..SIZES),
            2 => pattern.count = UNIT * random.usize(1..=MULTIPLES),
            3 if count > 1 => drop(list.patterns.remove(place)),
            4 => {
                pattern.parts.truncate(part);
                self.fill(&mut pattern.parts, random);
            }
            5 => {
                // One size grows or shrinks at the cost of the last.
                let (change, last) = (random.i64(-MARGIN / 2..=MARGIN / 2), pattern.parts.len() - 1);
                let Part { size, copies, .. } = pattern.parts[part];
                pattern.parts[part].size = size + change;
                pattern.parts[last].size += (-change * copies).div_euclid(pattern.parts[last].copies);
            }
            _ if count < PATTERNS => list.patterns.push(self.pattern(random)),
            _ => *pattern = self.pattern(random),
        }
        list
    }

    fn draft(&self, list: &List) -> Draft {
        let item = |size: i64| {
            let mut item = self.sample.items[0].clone();
            item.cells[BANDWIDTH] = &self.grain * whole(size);
            item
        };
        self.sample.with_items(list.sizes().map(item).collect())
    }

    fn fits(&self, list: &List) -> bool {
        let mut sizes = list.patterns.iter().flat_map(|pattern| &pattern.parts).map(|part| part.size);
        list.patterns.iter().all(|own| load(&own.parts) <= self.capacity)
            && sizes.all(|own| (self.least..=self.most).contains(&own))
    }
}

/// The load of the emptiest bin over that of the next, which is the part of a bin that it counts as when the list is longer.
fn last_share(instance: &Instance, solution: &Solution) -> f64 {
    let (Instance::Packing(packing), Some(bins)) = (instance, solution.assignment()) else { return 1.0 };
    let loads = bins.iter().zip(packing.sizes().iter().map(float)).into_grouping_map().sum();
    loads.into_values().sorted_by(f64::total_cmp).next_tuple().map_or(1.0, |(least, next)| least / next)
}

/// A violation, or else the ratio that a list suggests for long ones.
type Height = Result<f64, Box<Trial>>;

impl Hunter<'_> {
    /// Searches lists of blocks for a share of the time, until a violation.
    pub fn stack(&mut self, sample: &Draft) -> Result<Option<Trial>> {
        let (bench, has_least) = (self.bench, self.bench.min_optimum.is_some());
        let suits = bench.subject.problem.base() == Problem::Makespan && bench.only.is_none();
        let blocks = Blocks::new(self, sample).filter(|_| suits && (has_least || self.pool.size() >= FEWEST_ITEMS));
        let (Some(blocks), until, mut best) = (blocks, self.part_of_the_time(SHARES[usize::from(has_least)]), 1.0f64)
        else {
            return Ok(None);
        };
        while Instant::now() < until && !self.is_late() {
            let mut list =
                List { patterns: vec![blocks.pattern(&mut self.random)], order: Blocks::order(&mut self.random) };
            let (mut top, mut level, mut record, mut idle) = (list.clone(), 0.0, 0.0, 0);
            while idle < PATIENCE && Instant::now() < until && !self.is_late() {
                let candidate =
                    if level == 0.0 && idle == 0 { list.clone() } else { blocks.mutate(&list, &mut self.random) };
                let height = match self.weigh_list(&blocks, &candidate)? {
                    Ok(height) => height,
                    Err(violation) => return Ok(Some(*violation)),
                };
                idle += 1;
                if height > record + TEMPERATURE / 2.0 {
                    (top, record, idle) = (candidate.clone(), height, 0);
                }
                if height >= level + TEMPERATURE * self.random.f64().ln() {
                    (list, level) = (candidate, height);
                }
            }
            best = best.max(record);
            if record >= best - NEAR
                && let Some(violation) = self.scale_up(&blocks, &top)?
            {
                return Ok(Some(violation));
            }
        }
        Ok(None)
    }

    fn scale_up(&mut self, blocks: &Blocks, list: &List) -> Result<Option<Trial>> {
        let least = self.bench.min_optimum.as_ref().and_then(|own| to_whole(&own.ceil())).unwrap_or(1).max(1);
        let scales = least..=list.bins() * self.pool.size() / list.items();
        let stride = scales.clone().count().div_ceil(SCALES).max(1);
        for bins in scales.rev().step_by(stride).collect_vec().into_iter().rev() {
            if !self.is_late()
                && let Err(violation) = self.weigh_list(blocks, &list.scaled(bins))?
            {
                return Ok(Some(*violation));
            }
        }
        Ok(None)
    }

    /// A list that is too long for the family is scaled down.
    fn weigh_list(&mut self, blocks: &Blocks, list: &List) -> Result<Height> {
        let list = list.scaled(list.bins().min(list.bins() * self.pool.size() / list.items()).max(1));
        if !blocks.fits(&list) {
            return Ok(Ok(0.0));
        }
        Ok(match self.weigh_planted(&blocks.draft(&list), &whole(list.bins()))? {
            Weight::Violation(trial) => Err(trial),
            Weight::Valid(value, instance, solution) => {
                Ok((value - 1.0 + last_share(&instance, &solution)) / list.bins() as f64)
            }
            Weight::Unknown => Ok(0.0),
        })
    }
}
