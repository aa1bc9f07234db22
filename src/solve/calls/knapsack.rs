//! Pricing by a multidimensional knapsack: heavy sets of calls that fit on some links together.
//!
//! It is a branch and bound whose bounds come from dynamic programming. Equal calls form a class. Each class is assigned
//! only to the first of the links that it uses, which relaxes the problem into one knapsack table per link. On a single
//! link the table is exact and the search walks straight to the optimum.

use super::scaled::ScaledCalls;
use crate::engine::covering::{Column, Effort, Pricer, TOLERANCE, total_price};
use crate::engine::float::vectorised;
use crate::engine::{Go, Tactic};
use checker::verify::branching::Kinds;
use itertools::Itertools;
use std::cmp::Reverse;

/// The most entries in one row of a table. A longer row rounds less and so prunes more, but takes longer to fill.
const ROW: i64 = 4096;
/// The same on a single link whose capacity then fits unrounded, which makes its table exact.
const EXACT_ROW: i64 = 4 * ROW;
/// A lower price is taken for 0, which keeps its class out of the tables.
const LEAST_PRICE: f64 = 1e-12;
/// Greedy sets before a search on several links, and the noise in their orders. More noise gives more varied, poorer sets.
const GREEDY_TRIES: usize = 20;
const GREEDY_NOISE: f64 = 0.4;
/// Nodes of a search at each effort. The utmost also gets one for so much of the work so far, so that it ends in time.
const QUICK_NODES: u64 = 20_000;
const THOROUGH_NODES: u64 = 300_000;
const UTMOST_NODES: u64 = 3_000_000;
const WORK_PER_NODE: u64 = 100;
/// Searches for disjoint sets in one pricing, the nodes of each after the first, and the sets kept of each.
/// More columns at once save rounds of the generation, and slow each linear program.
const ROUNDS: usize = 8;
const LATER_NODES: u64 = 2_000;
const KEPT_SETS: usize = 3;

/// For each chosen link that a call uses: its place, the size there, and that in table units, rounded down.
type Uses = Vec<(usize, i64, usize)>;

/// Calls that are alike on the chosen links.
pub struct Class {
    pub calls: Vec<usize>,
    uses: Uses,
    /// How many of them a set may hold.
    pub available: u32,
}

pub struct Knapsack {
    pub classes: Vec<Class>,
    capacities: Vec<i64>,
    widths: Vec<usize>,
    tables: Vec<f32>,
    random: fastrand::Rng,
}

/// One call of a class, with its price. If it `repeats`, it stands for as many as fit.
#[derive(Clone, Copy)]
struct Item {
    class: usize,
    price: f64,
    repeats: bool,
    /// The link that it is assigned to, where its row of the tables starts, and the next item on another link.
    home: usize,
    row: usize,
    next_home: usize,
}

impl Knapsack {
    /// The `members` with forced routes over any of `links`.
    pub fn new(scaled: &ScaledCalls, members: &[usize], links: &[usize]) -> Self {
        let capacities = links.iter().map(|&link| scaled.capacities[link]).collect_vec();
        let row = if links.len() == 1 && capacities[0] <= EXACT_ROW { EXACT_ROW } else { ROW };
        let widths = capacities.iter().map(|&capacity| capacity.min(row) as usize).collect_vec();
        let key = |&i: &usize| {
            let call = &scaled.calls[i];
            let taken = |k: usize| {
                (
                    k,
                    scaled.size(i, links[k]),
                    (scaled.size(i, links[k]) as i128 * widths[k] as i128 / capacities[k] as i128) as usize,
                )
            };
            let uses = links
                .iter()
                .positions(|link| call.usable.is_none() && call.links.contains(link))
                .map(taken)
                .collect_vec();
            // Calls that never run together can share a class whatever their durations.
            let is_exclusive = uses.iter().any(|&(k, size, _)| size > capacities[k] / 2);
            (uses.first().map(|first| (first.0, Reverse(first.1))), uses, if is_exclusive { 0 } else { call.duration })
        };
        let keyed = members.iter().map(|i| (key(i), *i)).filter(|(key, _)| key.0.is_some()).sorted().collect_vec();
        let class = |group: &[((_, Uses, _), usize)]| {
            let uses = group[0].0.1.clone();
            let fitting = uses.iter().map(|&(k, size, _)| capacities[k] / size).min().unwrap_or(0);
            Class {
                calls: group.iter().map(|entry| entry.1).collect(),
                available: fitting.min(group.len() as i64) as u32,
                uses,
            }
        };
        let classes = keyed.chunk_by(|a, b| a.0 == b.0).map(class).collect();
        Self { classes, capacities, widths, tables: Vec::new(), random: fastrand::Rng::with_seed(1) }
    }

    /// One link, and a class without calls for each kind.
    pub fn of_kinds(kinds: &Kinds) -> Self {
        let capacity = kinds.capacity as i64;
        let width = capacity.min(if capacity <= EXACT_ROW { EXACT_ROW } else { ROW }) as usize;
        let class = |(kind, &size): (usize, &u64)| Class {
            calls: Vec::new(),
            uses: vec![(0, size as i64, (u128::from(size) * width as u128 / capacity as u128) as usize)],
            available: kinds.fitting(kind).try_into().unwrap_or(u32::MAX),
        };
        let (classes, random) = (kinds.sizes.iter().enumerate().map(class).collect(), fastrand::Rng::with_seed(1));
        Self { classes, capacities: vec![capacity], widths: vec![width], tables: Vec::new(), random }
    }

    /// Adds calls to a set while they fit, from the classes in `order`.
    pub fn fill(&self, column: &Column, order: impl IntoIterator<Item = usize>) -> Column {
        let (mut free, mut counts) = (self.capacities.clone(), vec![0; self.classes.len()]);
        let given = column.iter().flat_map(|&(class, count)| std::iter::repeat_n((class, 1), count as usize));
        for (class, most) in given.chain(order.into_iter().map(|class| (class, u32::MAX))) {
            let Class { uses, available, .. } = &self.classes[class];
            let fitting =
                uses.iter().map(|&(k, size, _)| if free[k] < size { 0 } else { free[k] / size }).min().unwrap_or(0);
            let count = fitting.min(most.min(available - counts[class]).into());
            uses.iter().for_each(|&(k, size, _)| free[k] -= count * size);
            counts[class] += count as u32;
        }
        counts.into_iter().enumerate().filter(|&(_, count)| count > 0).collect()
    }

    fn items(&mut self, prices: &[f64], tactic: &Tactic) -> Go<Vec<Item>> {
        let mut items = Vec::new();
        let mut length = 0;
        for (class, own) in self.classes.iter().enumerate().filter(|&(class, _)| prices[class] > LEAST_PRICE) {
            let (home, size, units) = own.uses[0];
            let repeats = own.available > 1 && units > 0 && i64::from(own.available) == self.capacities[home] / size;
            for _ in 0..if repeats { 1 } else { own.available } {
                items.push(Item { class, price: prices[class], repeats, home, row: length, next_home: 0 });
                length += self.widths[home] + 1;
            }
        }
        tactic.tick(length / 2)?;
        self.tables.resize(length.max(self.tables.len()), 0.0);
        for k in (0..items.len()).rev() {
            let (item, next) = (items[k], items.get(k + 1).copied().filter(|next| next.home == items[k].home));
            items[k].next_home = next.map_or(k + 1, |next| next.next_home);
            let (size, price) = (self.classes[item.class].uses[0].2, item.price as f32);
            let (row, later) = self.tables[item.row..].split_at_mut(self.widths[item.home] + 1);
            if item.repeats {
                if next.is_some() {
                    row.copy_from_slice(&later[..row.len()])
                } else {
                    row.fill(0.0)
                }
                vectorised(
                    #[inline(always)]
                    || {
                        for start in (size..row.len()).step_by(size) {
                            let (done, open) = row.split_at_mut(start);
                            let pairs = open.iter_mut().zip(&done[start - size..]);
                            pairs.for_each(|(best, &rest)| {
                                *best = if rest + price > *best { rest + price } else { *best }
                            });
                        }
                    },
                );
                continue;
            } else if next.is_none() {
                row[..size].fill(0.0);
                row[size..].fill(price);
                continue;
            }
            row[..size].copy_from_slice(&later[..size]);
            let pairs = later[size..].iter().zip(later.iter());
            vectorised(
                #[inline(always)]
                || {
                    row[size..].iter_mut().zip(pairs).for_each(|(best, (&without, &rest))| {
                        *best = if rest + price > without { rest + price } else { without }
                    })
                },
            );
        }
        Ok(items)
    }

    /// Greedy sets in noisy orders of price per size, some around a part of a set that is in use.
    fn greedy(&mut self, prices: &[f64], used: &[&Column], tries: usize, tactic: &Tactic) -> Go<Vec<Column>> {
        let bulk =
            |class: &Class| class.uses.iter().map(|&(k, size, _)| size as f64 / self.capacities[k] as f64).sum::<f64>();
        let ratios = self.classes.iter().zip(prices).map(|(class, price)| price / bulk(class)).collect_vec();
        let mut columns = Vec::new();
        for _ in 0..tries {
            tactic.tick(60 * ratios.len())?;
            let keys = ratios.iter().map(|ratio| ratio * (1.0 + GREEDY_NOISE * self.random.f64())).collect_vec();
            let mut kept = self.random.choice(used).map_or(Column::new(), |&column| column.clone());
            kept.retain(|&(class, _)| prices[class] > 0.0 && self.random.bool());
            columns.push(self.fill(&kept, (0..keys.len()).sorted_unstable_by(|&a, &b| keys[b].total_cmp(&keys[a]))));
        }
        Ok(columns)
    }
}

impl Pricer for Knapsack {
    fn price(&mut self, prices: &[f64], used: &[&Column], effort: Effort, tactic: &Tactic) -> Go<(Vec<Column>, bool)> {
        let is_single = self.capacities.len() == 1;
        let mut columns = if is_single { Vec::new() } else { self.greedy(prices, used, GREEDY_TRIES, tactic)? };
        let nodes = match effort {
            Effort::Quick => QUICK_NODES,
            Effort::Thorough => THOROUGH_NODES,
            Effort::Utmost => UTMOST_NODES + tactic.work() / WORK_PER_NODE,
        };
        let known = used.iter().copied().chain(&columns).map(|column| total_price(column, prices)).fold(0.0, f64::max);
        let items = self.items(prices, tactic)?;
        let mut search = Search {
            is_barred: vec![false; self.classes.len()],
            knapsack: self,
            items: &items,
            free: Vec::new(),
            rooms: Vec::new(),
            chosen: Vec::new(),
            found: Vec::new(),
            floor: 0.0,
            nodes,
            tactic,
        };
        let mut is_exhaustive = false;
        // Each further round avoids the classes taken so far: disjoint columns speed the generation up.
        for round in 0..ROUNDS {
            (search.free, search.rooms) = (self.capacities.clone(), self.widths.clone());
            search.floor = if round == 0 { known } else { 1.0 + TOLERANCE };
            search.descend(0, 0.0)?;
            is_exhaustive |= round == 0 && search.nodes > 0;
            let Some(best) = search.found.last() else { break };
            best.iter().for_each(|&class| search.is_barred[class] = true);
            let column = |set: Vec<usize>| {
                self.fill(
                    &set.into_iter().dedup_with_count().map(|(count, class)| (class, count as u32)).collect(),
                    0..self.classes.len(),
                )
            };
            columns.extend(search.found.drain(..).rev().take(KEPT_SETS).map(column));
            search.nodes = LATER_NODES;
        }
        Ok((columns, is_exhaustive))
    }
}

struct Search<'a> {
    knapsack: &'a Knapsack,
    items: &'a [Item],
    is_barred: Vec<bool>,
    free: Vec<i64>,
    rooms: Vec<usize>,
    chosen: Vec<usize>,
    found: Vec<Vec<usize>>,
    floor: f64,
    /// How many more nodes may be visited.
    nodes: u64,
    tactic: &'a Tactic,
}

impl Search<'_> {
    /// The most that the items from `first` on can add.
    #[inline]
    fn promise(&self, mut first: usize) -> f64 {
        let mut total = 0.0;
        while let Some(item) = self.items.get(first) {
            total += self.knapsack.tables[item.row + self.rooms[item.home]];
            first = item.next_home;
        }
        total.into()
    }

    fn shift(&mut self, class: usize, sign: i64) {
        for &(k, size, units) in &self.knapsack.classes[class].uses {
            self.free[k] -= sign * size;
            self.rooms[k] = (self.rooms[k] as i64 - sign * units as i64) as usize;
        }
    }

    fn descend(&mut self, first: usize, weight: f64) -> Go {
        // The tables are in single precision, so a promise is trusted only this far.
        const SLACK: f64 = 3e-7;
        if self.nodes == 0 {
            return Ok(());
        }
        self.nodes -= 1;
        let mut options = Vec::new();
        let mut next = first;
        while let Some(&Item { class, price, repeats, .. }) =
            self.items.get(next).filter(|_| weight + self.promise(next) > self.floor + SLACK)
        {
            let is_twin = next > first && self.items[next - 1].class == class;
            next += 1;
            if !is_twin
                && !self.is_barred[class]
                && self.knapsack.classes[class].uses.iter().all(|&(k, size, _)| self.free[k] >= size)
            {
                self.shift(class, 1);
                options.push((weight + price + self.promise(next - usize::from(repeats)), next - 1));
                self.shift(class, -1);
            }
        }
        self.tactic.tick(30 + (next - first) * (8 + 3 * self.free.len()))?;
        if options.is_empty() && weight > self.floor {
            self.floor = weight;
            self.found.push(self.chosen.clone());
        }
        options.retain(|option| option.0 > self.floor + SLACK);
        options.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (promise, k) in options {
            if promise <= self.floor + SLACK {
                break;
            }
            let Item { class, price, repeats, .. } = self.items[k];
            self.shift(class, 1);
            self.chosen.push(class);
            self.descend(k + usize::from(!repeats), weight + price)?;
            self.chosen.pop();
            self.shift(class, -1);
        }
        Ok(())
    }
}
