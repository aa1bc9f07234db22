//! The dual simplex method for a cheapest flow in a network with gains, where an arc multiplies what enters it.
//!
//! A basis hangs each node on one arc, so it is a forest whose trees end in the ground or in a cycle. Flows and prices
//! follow from one pass over it, and nothing is factorised. So a pivot takes microseconds, and a copy for a
//! branch costs next to nothing. Every arc is bounded, so every basis is dual feasible.

use super::{Go, Halt, Tactic};
use std::ops::Range;

/// The node that has the price 0, and takes or gives any amount.
pub const GROUND: u32 = 0;
/// A flow may miss its bounds by this much, and a reduced cost or a relative rate below these counts as 0.
const FLOW_TOLERANCE: f64 = 1e-7;
const COST_TOLERANCE: f64 = 1e-13;
const RATE_TOLERANCE: f64 = 1e-9;
/// A solve that takes this many pivots for each node is taken to cycle.
const PIVOTS: usize = 100;

#[derive(Clone, Copy)]
pub struct Arc<T> {
    tail: u32,
    head: u32,
    gain: f64,
    pub cost: f64,
    pub least: f64,
    pub most: f64,
    /// What leaves the tail.
    pub flow: f64,
    is_basic: bool,
    pub tag: T,
}

#[derive(Clone, Copy, Default)]
pub struct Node<N> {
    /// What must leave the node beyond what arrives.
    pub supply: f64,
    pub price: f64,
    pub tag: N,
    /// The basic arc that it hangs on, and the other end of that.
    arc: u32,
    next: u32,
    /// A unit of excess here is this much flow on the arc, and this much excess at the next node.
    flow_rate: f64,
    ratio: f64,
    /// The supply that the other arcs leave to the basic ones.
    rest: f64,
}

#[derive(Clone)]
pub struct Network<N, T> {
    pub nodes: Vec<Node<N>>,
    pub arcs: Vec<Arc<T>>,
}

/// The order of a basis, and buffers with an entry for each node.
#[derive(Default)]
struct Forest {
    /// Each node outside the cycles before its next one, and then the cycles.
    order: Vec<usize>,
    outside: usize,
    cycles: Vec<Range<usize>>,
    children: Vec<u32>,
    excess: Vec<f64>,
    /// The squared length of each node's row of the inverse, but for a factor.
    norms: Vec<f64>,
    row: Vec<f64>,
}

impl<N: Copy + Default, T: Copy + Default> Network<N, T> {
    pub fn new() -> Self {
        Self { nodes: vec![Node::default()], arcs: Vec::new() }
    }

    /// The closer `price` is to the last one, the fewer pivots the first solve takes.
    pub fn add_node(&mut self, price: f64, tag: N) -> u32 {
        let node = self.nodes.len();
        self.nodes.push(Node { tag, ..Node::default() });
        self.add_arc([node as u32, GROUND], 0.0, -price, 0.0, T::default());
        self.hang(node, self.arcs.len() - 1);
        node as u32
    }

    pub fn add_arc(&mut self, [tail, head]: [u32; 2], gain: f64, cost: f64, most: f64, tag: T) {
        self.arcs.push(Arc { tail, head, gain, cost, least: 0.0, most, flow: 0.0, is_basic: false, tag });
    }

    fn hang(&mut self, node: usize, number: usize) {
        let arc = &mut self.arcs[number];
        arc.is_basic = true;
        let (next, flow_rate, ratio) = match arc.tail as usize == node {
            true => (arc.head, 1.0, arc.gain),
            false => (arc.tail, -1.0 / arc.gain, 1.0 / arc.gain),
        };
        self.nodes[node] = Node { arc: number as u32, next, flow_rate, ratio, ..self.nodes[node] };
    }

    #[inline]
    pub fn reduced_cost(&self, arc: &Arc<T>) -> f64 {
        arc.cost + self.nodes[arc.tail as usize].price - arc.gain * self.nodes[arc.head as usize].price
    }

    /// Drops the arcs that can carry nothing and the nodes that have no others, as far as the basis does without them.
    pub fn prune(&mut self) {
        let mut is_kept = vec![false; self.nodes.len()];
        let ends = self.arcs.iter().filter(|arc| arc.most > 0.0).flat_map(|arc| [arc.tail as usize, arc.head as usize]);
        for mut node in ends.chain((0..self.nodes.len()).filter(|&node| node == 0 || self.nodes[node].supply != 0.0)) {
            while !std::mem::replace(&mut is_kept[node], true) {
                node = self.nodes[node].next as usize;
            }
        }
        let stays =
            |arc: &Arc<T>| arc.most > 0.0 || (arc.is_basic && is_kept[arc.tail as usize] && is_kept[arc.head as usize]);
        let (nodes, arcs) = (places(is_kept.iter().copied()), places(self.arcs.iter().map(stays)));
        self.arcs.retain(stays);
        self.arcs
            .iter_mut()
            .for_each(|arc| (arc.tail, arc.head) = (nodes[arc.tail as usize], nodes[arc.head as usize]));
        let mut is_kept = is_kept.into_iter();
        self.nodes.retain(|_| is_kept.next() == Some(true));
        self.nodes[1..]
            .iter_mut()
            .for_each(|own| (own.arc, own.next) = (arcs[own.arc as usize], nodes[own.next as usize]));
    }

    /// Finds a cheapest flow and returns true, or finds prices which show that none costs less than `cutoff`.
    pub fn solve(&mut self, cutoff: f64, tactic: &Tactic) -> Go<bool> {
        let mut forest = Forest::default();
        self.sort(&mut forest);
        self.set_prices(&forest);
        let mut value = self.set_flows();
        for _ in 0..PIVOTS * self.nodes.len() {
            tactic.tick(3 * self.arcs.len() + 25 * self.nodes.len())?;
            if value >= cutoff {
                return Ok(false);
            }
            let Some((node, miss)) = self.leaving(&mut forest) else { return Ok(true) };
            self.set_row(&mut forest, node, -miss.signum());
            let (step, entering) = self.entering(&forest.row, (cutoff - value) / miss.abs());
            self.nodes.iter_mut().zip(&forest.row).for_each(|(own, rate)| own.price += step * rate);
            let Some(entering) = entering else { return Ok(false) };
            value += step * miss.abs();
            self.exchange(node, miss, entering, &forest.row);
            self.sort(&mut forest);
        }
        Err(Halt::Stopped)
    }

    fn sort(&self, Forest { order, outside, cycles, children, .. }: &mut Forest) {
        const SORTED: u32 = u32::MAX;
        (*children, *cycles) = (vec![0; self.nodes.len()], Vec::new());
        order.clear();
        self.nodes.iter().for_each(|node| children[node.next as usize] += 1);
        for start in 1..self.nodes.len() {
            let mut node = start;
            while node <= start && children[node] == 0 {
                order.push(node);
                children[node] = SORTED;
                node = self.nodes[node].next as usize;
                children[node] -= 1;
            }
        }
        *outside = order.len();
        for start in 1..self.nodes.len() {
            let (mut node, begin) = (start, order.len());
            while children[node] == 1 {
                order.push(node);
                children[node] = SORTED;
                node = self.nodes[node].next as usize;
            }
            cycles.extend((order.len() > begin).then_some(begin..order.len()));
        }
    }

    /// Replaces each `values[node]` by itself plus the node's ratio times the result for the next node.
    fn inherit(&self, forest: &Forest, values: &mut [f64]) {
        for cycle in &forest.cycles {
            let round = forest.order[cycle.clone()].iter().rev().map(|&node| (node, self.nodes[node].ratio));
            let (sum, gain) =
                round.clone().fold((0.0, 1.0), |(sum, gain), (node, ratio)| (values[node] + ratio * sum, gain * ratio));
            let mut last = sum / (1.0 - gain);
            for (node, ratio) in round {
                last = values[node] + ratio * last;
                values[node] = last;
            }
        }
        for &node in forest.order[..forest.outside].iter().rev() {
            values[node] += self.nodes[node].ratio * values[self.nodes[node].next as usize];
        }
    }

    /// Gives every basic arc the reduced cost 0.
    fn set_prices(&mut self, forest: &Forest) {
        let own = |node: &Node<N>| self.arcs.get(node.arc as usize).map_or(0.0, |arc| -arc.cost * node.flow_rate);
        let mut prices: Vec<f64> = self.nodes.iter().map(own).collect();
        self.inherit(forest, &mut prices);
        self.nodes.iter_mut().zip(prices).for_each(|(node, price)| node.price = price);
    }

    /// Puts every other arc at the bound that its reduced cost favours, and returns the dual value.
    fn set_flows(&mut self) -> f64 {
        self.nodes.iter_mut().for_each(|node| node.rest = node.supply);
        let mut value: f64 = self.nodes.iter().map(|node| -node.supply * node.price).sum();
        for number in 0..self.arcs.len() {
            let arc = self.arcs[number];
            if !arc.is_basic {
                let reduced = self.reduced_cost(&arc);
                let is_full = reduced < -COST_TOLERANCE || (reduced <= COST_TOLERANCE && arc.flow >= arc.most);
                self.arcs[number].flow = if is_full { arc.most } else { arc.least };
                value += reduced * self.arcs[number].flow;
                self.carry(number, 1.0);
            }
        }
        value
    }

    /// Takes an arc's flow out of what the basic arcs must carry, or with the sign -1 puts it back.
    fn carry(&mut self, number: usize, sign: f64) {
        let Arc { tail, head, gain, flow, .. } = self.arcs[number];
        self.nodes[tail as usize].rest -= sign * flow;
        self.nodes[head as usize].rest += sign * gain * flow;
    }

    /// Sets the basic flows. Returns the node whose arc misses a bound most, by steepest edge, and by how much.
    fn leaving(&mut self, Forest { order, outside, cycles, excess, norms, .. }: &mut Forest) -> Option<(usize, f64)> {
        excess.clear();
        excess.extend(self.nodes.iter().map(|node| node.rest));
        norms.clear();
        norms.resize(self.nodes.len(), 1.0);
        for &node in &order[..*outside] {
            let Node { next, ratio, .. } = self.nodes[node];
            excess[next as usize] += ratio * excess[node];
            norms[next as usize] += ratio * ratio * norms[node];
        }
        for cycle in cycles.iter() {
            let round = order[cycle.clone()].iter().map(|&node| (node, self.nodes[node].ratio));
            let (sum, mut norm, gain) = round.clone().fold((0.0, 0.0, 1.0), |(sum, norm, gain), (node, ratio)| {
                ((sum + excess[node]) * ratio, (norm + norms[node]) * ratio * ratio, gain * ratio)
            });
            let mut arriving = sum / (1.0 - gain);
            for (node, ratio) in round {
                excess[node] += arriving;
                norm = (norm + norms[node] * (1.0 - gain * gain)).max(norms[node]);
                norms[node] = norm / ((1.0 - gain) * (1.0 - gain));
                (arriving, norm) = (excess[node] * ratio, norm * ratio * ratio);
            }
        }
        let (mut best, mut top) = (None, 0.0);
        for (number, node) in self.nodes.iter().enumerate().skip(1) {
            let arc = &mut self.arcs[node.arc as usize];
            arc.flow = excess[number] * node.flow_rate;
            let miss = (arc.flow - arc.least).min(0.0) + (arc.flow - arc.most).max(0.0);
            let length = norms[number] * node.flow_rate * node.flow_rate;
            if miss.abs() > FLOW_TOLERANCE && miss * miss > top * length {
                (best, top) = (Some((number, miss)), miss * miss / length);
            }
        }
        best
    }

    /// How the prices move while the reduced cost of the node's arc moves by `rate`, and no other basic arc's does.
    fn set_row(&self, forest: &mut Forest, node: usize, rate: f64) {
        let mut row = std::mem::take(&mut forest.row);
        row.clear();
        row.resize(self.nodes.len(), 0.0);
        row[node] = rate * self.nodes[node].flow_rate;
        self.inherit(forest, &mut row);
        forest.row = row;
    }

    /// The ratio test: the arc whose reduced cost reaches 0 first, if one does within the step `longest`.
    fn entering(&self, row: &[f64], longest: f64) -> (f64, Option<usize>) {
        let (mut step, mut entering) = (longest, None);
        for (number, arc) in self.arcs.iter().enumerate() {
            let at_tail = row[arc.tail as usize];
            let fall = arc.gain * row[arc.head as usize] - at_tail;
            if fall.abs() <= RATE_TOLERANCE * (at_tail.abs() + 1.0) || arc.is_basic {
                continue;
            }
            if if fall > 0.0 { arc.flow < arc.most } else { arc.flow > arc.least } {
                let distance = self.reduced_cost(arc) * fall.signum();
                if distance < step * fall.abs() {
                    (step, entering) = (distance.max(0.0) / fall.abs(), Some(number));
                }
            }
        }
        (step, entering)
    }

    /// Puts the node's arc at the bound that it missed, and turns round the path from the entering arc to the node.
    fn exchange(&mut self, node: usize, miss: f64, mut entering: usize, row: &[f64]) {
        let leaving = self.nodes[node].arc as usize;
        let arc = &mut self.arcs[leaving];
        (arc.is_basic, arc.flow) = (false, if miss > 0.0 { arc.most } else { arc.least });
        self.carry(leaving, 1.0);
        self.carry(entering, -1.0);
        let Arc { tail, head, .. } = self.arcs[entering];
        let mut turned = if row[tail as usize] == 0.0 { head } else { tail } as usize;
        loop {
            let Node { arc, next, .. } = self.nodes[turned];
            self.hang(turned, entering);
            if turned == node {
                return;
            }
            (entering, turned) = (arc as usize, next as usize);
        }
    }
}

/// The place that each entry has once only the marked ones are left.
fn places(marks: impl Iterator<Item = bool>) -> Vec<u32> {
    marks.scan(0, |count, is_marked| Some(std::mem::replace(count, *count + u32::from(is_marked)))).collect()
}
