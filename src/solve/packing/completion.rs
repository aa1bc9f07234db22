//! Bin completion (Korf), for packings with almost no room to waste: it fills the bin of the item with fewest choices.
//!
//! The choices are counted without listing them. The ways to reach each total size are the coefficients of the product
//! of (1 - x^((n+1)s)) / (1 - x^s) over the kinds, with n items of size s. So an item is taken out or put back by one
//! multiplication and one division. Counts wrap at 2^64, where a large one is most unlikely to pass for a small one.

use crate::engine::{Go, Halt, Tactic, weight};
use checker::verify::branching::Kinds;
use itertools::Itertools;

/// The largest capacity whose totals are counted. Each change of an item is a pass over them.
const CAPACITY: u64 = 1 << 21;
/// Where every item has more choices than this, they tell nothing about the packing, and the search is not tried.
const FEW_CHOICES: u64 = 200;
/// The choices that are tried for one bin, and the most steps to list them.
const TRIED: usize = 12;
const LISTING_STEPS: usize = 20_000;
/// The choices of a tiny item take longer than this to count, and are taken to be many.
const COUNTING_STEPS: usize = 2_000;
/// So are those of an item with this many exact bins.
const EXACT_BINS: usize = 4;
/// A choice that fails within this many bins never looked good. More searches each dead end longer.
const SOON: usize = 20;
/// The search's share of the CPU falls as its work grows past this, since there may be no packing.
const FADING_WORK: u64 = 8_000_000_000;

pub struct Completion {
    /// In decreasing order.
    sizes: Vec<usize>,
    demands: Vec<usize>,
    /// The kind that has each size and an open item.
    kind_of: Vec<Option<u32>>,
    capacity: usize,
    /// The room that the open bins may still waste in all.
    waste: usize,
    /// How many choices of the open items have at most each total size.
    at_most: Vec<u64>,
    bins: Vec<Vec<usize>>,
    random: fastrand::Rng,
}

/// The ways to fill the bin of an item of some kind.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Choices {
    count: u64,
    kind: usize,
    exact: Vec<Vec<usize>>,
}

enum End {
    Packed,
    /// The most bins that were closed, and whether every listed choice was tried.
    Failed {
        depth: usize,
        is_whole: bool,
    },
}

impl Completion {
    /// `None` if the capacity is too large, or the items do not fit by their total size.
    pub fn new(kinds: &Kinds, tactic: &Tactic) -> Go<Option<Self>> {
        let (Ok(waste), true) = (usize::try_from(kinds.waste()), kinds.capacity <= CAPACITY) else { return Ok(None) };
        let mut completion = Self {
            sizes: kinds.sizes.iter().map(|&size| size as usize).collect(),
            demands: vec![0; kinds.count()],
            kind_of: vec![None; kinds.capacity as usize + 1],
            capacity: kinds.capacity as usize,
            waste,
            at_most: vec![1; kinds.capacity as usize + 1],
            bins: Vec::new(),
            random: fastrand::Rng::with_seed(1),
        };
        for (kind, &demand) in kinds.demands.iter().enumerate() {
            completion.set_demand(kind, demand as usize);
            tactic.tick(completion.capacity)?;
        }
        Ok(Some(completion))
    }

    fn set_demand(&mut self, kind: usize, demand: usize) {
        let old = std::mem::replace(&mut self.demands[kind], demand);
        self.kind_of[self.sizes[kind]] = (demand > 0).then_some(kind as u32);
        let [times, over] = [demand, old].map(|count| (count + 1).saturating_mul(self.sizes[kind]));
        let ways = &mut self.at_most;
        (times..ways.len()).rev().for_each(|total| ways[total] = ways[total].wrapping_sub(ways[total - times]));
        (over..ways.len()).for_each(|total| ways[total] = ways[total].wrapping_add(ways[total - over]));
    }

    /// How many choices of the open items fit the room and waste little enough of it.
    fn fillings(&self, room: usize) -> u64 {
        self.at_most[room].wrapping_sub(room.checked_sub(self.waste + 1).map_or(0, |short| self.at_most[short]))
    }

    /// The same if some kinds had only so many items, unless that takes more than the `steps`. No kind is listed twice.
    fn fillings_with(&self, room: usize, fewer: &[(usize, usize)], steps: &mut usize) -> Option<u64> {
        let Some((&(kind, count), others)) = fewer.split_first() else { return Some(self.fillings(room)) };
        (0..=room).rev().step_by((self.demands[kind] + 1) * self.sizes[kind]).try_fold(0, |sum: u64, room| {
            *steps = steps.checked_sub(1)?;
            let beyond = room.checked_sub((count + 1) * self.sizes[kind]);
            let beyond = beyond.map_or(Some(0), |rest| self.fillings_with(rest, others, steps))?;
            Some(sum.wrapping_add(self.fillings_with(room, others, steps)?).wrapping_sub(beyond))
        })
    }

    /// The bin in which one item joins an item of this kind exactly, or else some in which two do.
    fn exact_bins(&self, kind: usize) -> Vec<Vec<usize>> {
        let room = self.capacity - self.sizes[kind];
        let is_open = |bin: &[usize]| bin.iter().all(|a| bin.iter().filter(|&b| a == b).count() <= self.demands[*a]);
        let open_kind = |size: usize| self.kind_of[size].map(|kind| kind as usize);
        if let Some(pair) = open_kind(room).map(|other| [kind, other]).filter(|pair| is_open(pair)) {
            return vec![pair.into()];
        }
        let [largest, middle] =
            [room, (room.max(1) - 1) / 2].map(|most| self.sizes.partition_point(|&size| size > most));
        let triples = (largest..middle).filter_map(|b| Some([kind, b, open_kind(room - self.sizes[b])?]));
        triples.filter(|triple| is_open(triple)).take(EXACT_BINS).map(Vec::from).collect()
    }

    /// The ways to fill the bin of an item of this kind. An exact bin stands for all that share an item with it.
    fn choices(&self, kind: usize, tactic: &Tactic) -> Go<Choices> {
        let (exact, mut steps) = (self.exact_bins(kind), COUNTING_STEPS);
        let others = match &exact[..] {
            [pair] if pair.len() == 2 => Some(0),
            _ if exact.len() == EXACT_BINS => None,
            _ => {
                let mut fewer = exact.iter().flat_map(|bin| &bin[1..]).map(|&partner| (partner, 0)).collect_vec();
                fewer.push((kind, self.demands[kind] - 1));
                fewer.sort_unstable();
                fewer.dedup_by_key(|entry| entry.0);
                self.fillings_with(self.capacity - self.sizes[kind], &fewer, &mut steps)
            }
        };
        tactic.tick(200 + self.sizes.len() + 10 * (COUNTING_STEPS - steps))?;
        Ok(Choices { count: others.unwrap_or(u64::MAX).saturating_add(exact.len() as u64), kind, exact })
    }

    fn left_by(&self, bin: &[usize]) -> usize {
        self.capacity - bin.iter().map(|&kind| self.sizes[kind]).sum::<usize>()
    }

    fn close(&mut self, bin: Vec<usize>, tactic: &Tactic) -> Go {
        bin.iter().for_each(|&kind| self.set_demand(kind, self.demands[kind] - 1));
        self.waste -= self.left_by(&bin);
        // The work of opening it again is counted here too.
        let work = 2 * bin.len() * self.capacity + 20 * self.sizes.len();
        self.bins.push(bin);
        tactic.tick(work)
    }

    fn reopen(&mut self, kept: usize) {
        for bin in self.bins.split_off(kept) {
            bin.iter().for_each(|&kind| self.set_demand(kind, self.demands[kind] + 1));
            self.waste += self.left_by(&bin);
        }
    }

    /// Some of the choices, the most promising first.
    fn list(&mut self, Choices { kind, exact, .. }: Choices, tactic: &Tactic) -> Go<Vec<Vec<usize>>> {
        let (mut bins, mut steps, demands) = (Vec::new(), 0, self.demands.clone());
        exact.iter().flat_map(|bin| &bin[1..]).for_each(|&partner| self.demands[partner] = 0);
        self.extend(&mut vec![kind], 0, self.capacity - self.sizes[kind], &mut bins, &mut steps);
        self.demands = demands;
        self.random.shuffle(&mut bins);
        // Large items have fewest places to go, so a bin of few items leaves the easier rest.
        bins.sort_by_key(|bin| (self.left_by(bin), bin.len()));
        tactic.tick(steps * self.sizes.len()).map(|()| exact.into_iter().chain(bins).collect())
    }

    fn extend(&self, bin: &mut Vec<usize>, first: usize, room: usize, bins: &mut Vec<Vec<usize>>, steps: &mut usize) {
        *steps += 1;
        for kind in first.max(self.sizes.partition_point(|&size| size > room))..self.sizes.len() {
            let rest = room - self.sizes[kind];
            let is_open = || bin.iter().filter(|&&own| own == kind).count() < self.demands[kind];
            if self.fillings(rest) > 0 && is_open() && bins.len() < TRIED && *steps < LISTING_STEPS {
                bin.push(kind);
                self.extend(bin, kind, rest, bins, steps);
                bin.pop();
            }
        }
        if room <= self.waste {
            bins.push(bin.clone());
        }
    }

    /// Closes the bins that the checker accepts as forced. Returns the fewest choices of an item, if any is open.
    fn propagate(&mut self, tactic: &Tactic) -> Go<Option<Choices>> {
        loop {
            let (before, mut fewest) = (self.bins.len(), None::<Choices>);
            for kind in 0..self.sizes.len() {
                if self.demands[kind] == 0 {
                    continue;
                }
                match self.choices(kind, tactic)? {
                    Choices { count: 1, mut exact, .. } if !exact.is_empty() => self.close(exact.remove(0), tactic)?,
                    choices if choices.count == 0 => return Ok(Some(choices)),
                    choices => fewest = fewest.into_iter().chain([choices]).min(),
                }
            }
            if self.bins.len() == before {
                return Ok(fewest);
            }
        }
    }

    /// Closes the forced bins, and returns them.
    pub fn reduce(&mut self, tactic: &Tactic) -> Go<Vec<Vec<usize>>> {
        self.propagate(tactic).map(|_| self.bins.clone())
    }

    /// Looks for all bins of a packing, as long as `is_wanted`.
    pub fn search(&mut self, is_wanted: &dyn Fn() -> bool, tactic: &Tactic) -> Go<Option<Vec<Vec<usize>>>> {
        if self.propagate(tactic)?.is_some_and(|fewest| fewest.count > FEW_CHOICES) {
            return Ok(None);
        }
        for departures in 0.. {
            match self.descend(departures, is_wanted, tactic)? {
                End::Packed => return Ok(Some(std::mem::take(&mut self.bins))),
                End::Failed { is_whole: true, .. } => break,
                End::Failed { .. } => {}
            }
        }
        Ok(None)
    }

    /// Limited discrepancy search: on one path it goes past a choice that looked good at most `departures` times.
    fn descend(&mut self, mut departures: usize, is_wanted: &dyn Fn() -> bool, tactic: &Tactic) -> Go<End> {
        tactic.fade(FADING_WORK, 0, weight::LEAST);
        if !is_wanted() {
            return Err(Halt::Stopped);
        }
        let before = self.bins.len();
        let Some(fewest) = self.propagate(tactic)? else { return Ok(End::Packed) };
        let (closed, mut bins) = (self.bins.len(), self.list(fewest, tactic)?.into_iter());
        let (mut deepest, mut is_whole) = (closed, true);
        for bin in bins.by_ref() {
            self.close(bin, tactic)?;
            let End::Failed { depth, is_whole: was_whole } = self.descend(departures, is_wanted, tactic)? else {
                return Ok(End::Packed);
            };
            self.reopen(closed);
            (deepest, is_whole) = (deepest.max(depth), is_whole && was_whole);
            if depth > closed + SOON {
                let Some(left) = departures.checked_sub(1) else { break };
                departures = left;
            }
        }
        self.reopen(before);
        Ok(End::Failed { depth: deepest, is_whole: is_whole && bins.len() == 0 })
    }
}
