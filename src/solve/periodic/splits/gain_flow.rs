//! The linear program over the numbers of splits, which is a flow with gains.
//!
//! One unit enters at the period 1, a split by k turns a node into k, and each item takes a node. For MAX any period up to
//! an item's longest will do, so the items hang on one chain in that order, and a leaf costs its frequency.

use crate::engine::gains::{GROUND, Network};
use crate::engine::{Go, Halt, Tactic};
use checker::solution::Measure;
use checker::verify::periodic::splits::{Items, PRICE, PRICE_UNIT, Scope, UNIT};
use checker::verify::proof::Prices;
use itertools::Itertools;

/// The most arcs. With more, even the root takes minutes.
const ARCS: usize = 600_000;
/// Splits get random costs of about this size per frequency. They are all free otherwise, and ties stall the simplex.
const PERTURBATION: f64 = 1e-9;
/// The program is solved until it exceeds the budget by this much, which is more than rounding its prices loses.
const MARGIN: f64 = 1e-6;
/// A flow within this of a whole number counts as that.
pub const ROUNDING: f64 = 1e-5;

#[derive(Clone, Copy, Default)]
enum Use {
    #[default]
    Other,
    /// A period and a degree.
    Split(u16, u16),
    /// A node of this period is a leaf, perhaps of one given item.
    Leaf(u16, Option<u32>),
}

/// A node may stand for a demand: that of an item for AVE, and that of the items with one longest period for MAX.
type Demand = Option<u32>;

#[derive(Clone)]
pub struct Program {
    network: Network<Demand, Use>,
}

fn demand(items: &Items, item: usize) -> usize {
    if items.measure == Measure::Max { items.all[item].longest.min(items.longest.into()) as usize } else { item }
}

/// Whether a node can have each period.
fn reached(items: &Items, scope: &Scope) -> Vec<bool> {
    let mut is_reached = vec![false; usize::from(items.longest) + 1];
    is_reached[1] = true;
    scope.splits.iter().for_each(|split| is_reached[split.ends().1] |= is_reached[split.ends().0]);
    is_reached
}

impl Program {
    pub fn new(items: &Items, scope: &Scope) -> Go<Self> {
        let (is_max, mut network) = (items.measure == Measure::Max, Network::new());
        let periods = reached(items, scope).into_iter().positions(|is_reached| is_reached).collect_vec();
        let (mut nodes, leaves) = (vec![GROUND; usize::from(items.longest) + 1], scope.windows.len() as f64);
        for &period in &periods {
            nodes[period] = network.add_node(if is_max { 0.0 } else { 1.0 / period as f64 }, None);
            network.add_arc([nodes[period], GROUND], 0.0, 0.0, 2.0 * period as f64, Use::Leaf(period as u16, None));
        }
        network.nodes[nodes[1] as usize].supply = 1.0;
        let mut random = fastrand::Rng::with_seed(0);
        for split in scope.splits.iter().filter(|split| nodes[split.ends().0] != GROUND) {
            let (ends, cost) = (split.ends(), PERTURBATION * (1.0 + random.f64()) / f64::from(split.period));
            let tag = Use::Split(split.period, split.degree);
            network.add_arc([nodes[ends.0], nodes[ends.1]], split.degree.into(), cost, split.most.into(), tag);
        }
        if is_max {
            let (mut periods, mut previous) = (periods.iter().peekable(), None);
            for longest in scope.windows.iter().map(|window| demand(items, window.0)).sorted().dedup() {
                let node = network.add_node(0.0, Some(longest as u32));
                if let Some(previous) = previous.replace(node) {
                    network.add_arc([previous, node], 1.0, 0.0, 2.0 * leaves, Use::Other);
                }
                for &period in periods.peeking_take_while(|&&period| period <= longest) {
                    let tag = Use::Leaf(period as u16, None);
                    network.add_arc([nodes[period], node], 1.0, 1.0 / period as f64, 2.0 * leaves, tag);
                }
            }
            return Ok(Self { network });
        }
        for (item, window) in &scope.windows {
            let (node, weight) = (network.add_node(0.0, Some(*item as u32)), items.all[*item].weight as f64);
            for period in window.clone().filter(|&period| nodes[period] != GROUND) {
                let tag = Use::Leaf(period as u16, Some(*item as u32));
                network.add_arc([nodes[period], node], 1.0, weight * period as f64 / UNIT as f64, 2.0, tag);
            }
            if network.arcs.len() > ARCS {
                return Err(Halt::Stopped);
            }
        }
        Ok(Self { network })
    }

    /// Takes on the bounds of a scope and the items of a case. Tells whether that cuts off the last flow.
    pub fn restrict(&mut self, items: &Items, scope: &Scope, case: usize) -> bool {
        let (is_reached, mut is_cut) = (reached(items, scope), false);
        let mut windows = vec![None; items.all.len()];
        scope.windows.iter().for_each(|(item, window)| windows[*item] = Some(window));
        for arc in &mut self.network.arcs {
            match arc.tag {
                Use::Split(period, degree) => {
                    let split = scope.find(period, degree).map(|place| scope.splits[place]);
                    (arc.least, arc.most) = split.map_or((0.0, 0.0), |split| (split.least.into(), split.most.into()));
                }
                Use::Leaf(period, item) => {
                    let admits = |item: u32| windows[item as usize].is_some_and(|own| own.contains(&period.into()));
                    if !is_reached[usize::from(period)] || !item.is_none_or(admits) {
                        arc.most = 0.0;
                    }
                }
                Use::Other => {}
            }
            is_cut |= arc.flow > arc.most + ROUNDING || arc.flow < arc.least - ROUNDING;
        }
        let mut demands = vec![0u16; items.all.len().max(usize::from(items.longest) + 1)];
        items.cases[case].iter().for_each(|&item| demands[demand(items, item)] += 1);
        for node in &mut self.network.nodes {
            node.supply = node.tag.map_or(node.supply, |own| -f64::from(demands[own as usize]));
        }
        self.network.prune();
        is_cut
    }

    /// Tells whether some flow stays within the budget.
    pub fn solve(&mut self, items: &Items, tactic: &Tactic) -> Go<bool> {
        let budget = if items.measure == Measure::Max { 1.0 } else { items.budget as f64 / UNIT as f64 };
        self.network.solve(budget + MARGIN, tactic)
    }

    /// The prices of the last solve. For MAX they include the frequencies.
    pub fn prices(&self, items: &Items) -> Prices {
        let whole = |price: f64| ((price * PRICE_UNIT as f64).round() as i64).clamp(-PRICE, PRICE);
        let duals = self.network.arcs.iter().filter(|arc| arc.most > 0.0).filter_map(|arc| {
            let Use::Split(period, degree) = arc.tag else { return None };
            let dual = whole(-self.network.reduced_cost(arc));
            (dual > 0 || (dual < 0 && arc.least > 0.0)).then_some((period, degree, dual))
        });
        let root = self.network.nodes[1].price + f64::from(items.measure == Measure::Max);
        Prices { root: whole(root), duals: duals.collect() }
    }

    /// The period, the degree and the amount of each split that the last flow uses, by period and then by degree.
    pub fn splits(&self) -> impl Iterator<Item = (u16, u16, f64)> {
        self.network.arcs.iter().filter(|arc| arc.flow > ROUNDING).filter_map(|arc| match arc.tag {
            Use::Split(period, degree) => Some((period, degree, arc.flow)),
            _ => None,
        })
    }
}
