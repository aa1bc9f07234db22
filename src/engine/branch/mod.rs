//! Branch, cut and price: whether some items can be split into a given number of bins or colour classes.
//!
//! Each node solves the covering program by column generation. If that needs too many sets, its prices close the node.
//! Otherwise subset-row cuts tighten it, and then it branches on two items that it puts together only in part (Ryan and
//! Foster). The joined case comes first, so the search also dives for a solution. A tree whose leaves are all closed
//! is the proof that there is none.

mod cuts;
mod master;

pub use master::Prices;

use super::covering::Column;
use super::{Go, Halt, Tactic};
use checker::verify::branching::{Kinds, PRICE};
use checker::verify::proof::{Cut, Leaf, Node};
use itertools::Itertools;
use master::Master;
use rustc_hash::FxHashMap;

/// A float within this of a whole number counts as that.
const ROUNDING: f64 = 1e-6;
/// A bound must exceed the sets allowed by this factor, which rounding the prices cannot use up.
const MARGIN: f64 = 1.0 + 1e-9;
/// Rounds of cuts at the root and at other nodes. More make the tree smaller, and each node slower.
const ROOT_CUT_ROUNDS: usize = 8;
const CUT_ROUNDS: usize = 2;
/// A pair that closes a subtree gains this many times its merit, over the nodes that it took. More repeats the same
/// decisions throughout the tree, which pays where one small part of the instance is the obstacle.
const SUCCESS: f64 = 10.0;
/// The most prices in all leaves. With them a result still fits the limit on files.
const PROOF_PRICES: usize = 20_000_000;

/// What a round of pricing found.
pub struct Priced {
    pub columns: Vec<Column>,
    /// No set is priced above this, if the search can tell.
    pub ceiling: Option<f64>,
}

/// The sets of one problem.
pub trait Sets {
    /// Whether pricing can heed the dual values of cuts.
    const HAS_CUTS: bool;

    /// Called whenever the decisions have changed.
    fn enter(&mut self, kinds: &Kinds, tactic: &Tactic) -> Go;
    /// Sets of negative reduced cost: those priced above 1. If it `must_tell` and finds none, it gives a ceiling.
    fn price(
        &mut self,
        kinds: &Kinds,
        prices: &Prices,
        used: &[&Column],
        must_tell: bool,
        tactic: &Tactic,
    ) -> Go<Priced>;
    /// How good a pair is to branch on, which the program puts together with this fraction.
    fn merit(&self, kinds: &Kinds, pair: [usize; 2], fraction: f64) -> f64;
}

pub enum Answer {
    /// The sets of a solution, as lists of the first kinds.
    Split(Vec<Vec<usize>>),
    Refuted(Vec<Node>),
    /// The question was withdrawn.
    Dropped,
}

/// Decides whether the items fit into `kinds.sets` sets, starting from some `columns`, unless `is_wanted` turns false.
pub fn decide<S: Sets>(
    kinds: Kinds,
    sets: S,
    columns: Vec<Column>,
    is_wanted: &dyn Fn() -> bool,
    tactic: &Tactic,
) -> Go<Answer> {
    let mut master = Master::new(&kinds)?;
    master.add(columns, &kinds)?;
    let mut tree =
        Tree { kinds, sets, master, nodes: Vec::new(), prices: 0, successes: FxHashMap::default(), is_wanted, tactic };
    Ok(tree.visit()?.unwrap_or(Answer::Refuted(tree.nodes)))
}

struct Tree<'a, S> {
    kinds: Kinds,
    sets: S,
    master: Master,
    nodes: Vec<Node>,
    /// How many prices the leaves hold.
    prices: usize,
    /// What each pair, by its origin, has gained for closing subtrees.
    successes: FxHashMap<[usize; 2], f64>,
    is_wanted: &'a dyn Fn() -> bool,
    tactic: &'a Tactic,
}

impl<S: Sets> Tree<'_, S> {
    /// Appends the subtree of the current node, unless there is another answer.
    fn visit(&mut self) -> Go<Option<Answer>> {
        if !(self.is_wanted)() {
            return Ok(Some(Answer::Dropped));
        }
        if let Some(leaf) = self.bound()? {
            self.prices += leaf.prices.len();
            self.nodes.push(Node::Leaf(leaf));
            return if self.prices > PROOF_PRICES { Err(Halt::Stopped) } else { Ok(None) };
        }
        if let Some(split) = self.whole_split() {
            return Ok(Some(Answer::Split(split)));
        }
        let (pair, promising) = (self.choose().ok_or(Halt::Stopped)?, self.master.promising());
        let before = self.nodes.len();
        self.nodes.push(Node::Pair(pair));
        self.kinds.join(pair)?;
        self.master.join(pair, &self.kinds)?;
        if let Some(answer) = self.visit()? {
            return Ok(Some(answer));
        }
        self.kinds.undo_join(pair);
        self.kinds.part(pair);
        self.master.part(pair, promising, &self.kinds)?;
        let answer = self.visit()?;
        self.kinds.undo_part(pair);
        if answer.is_none() {
            *self.successes.entry(self.master.origin(pair)).or_default() +=
                SUCCESS / (self.nodes.len() - before) as f64;
        }
        Ok(answer)
    }

    /// Generates columns and cuts, and returns a leaf if that rules the node out.
    fn bound(&mut self) -> Go<Option<Leaf>> {
        self.sets.enter(&self.kinds, self.tactic)?;
        self.master.enter(&self.kinds)?;
        let allowed = self.kinds.sets as f64;
        let mut rounds = if self.nodes.is_empty() { ROOT_CUT_ROUNDS } else { CUT_ROUNDS };
        loop {
            let value = self.master.solve(self.tactic)?;
            let is_enough = value <= allowed * MARGIN * MARGIN;
            if is_enough && self.whole_split().is_some() {
                return Ok(None);
            }
            let prices = self.master.prices(&self.kinds);
            let used = self.master.used().map(|(column, _)| column).collect_vec();
            let Priced { columns, ceiling } = self.sets.price(&self.kinds, &prices, &used, !is_enough, self.tactic)?;
            if let Some(leaf) = ceiling.and_then(|ceiling| self.leaf(&prices, ceiling)) {
                return Ok(Some(leaf));
            }
            if self.master.add(columns, &self.kinds)? {
                continue;
            }
            if !S::HAS_CUTS || rounds == 0 || !self.master.separate(self.tactic)? {
                return Ok(None);
            }
            rounds -= 1;
        }
    }

    /// The prices as whole numbers with the loosest limit that closes the node, if no set should exceed that.
    fn leaf(&self, prices: &Prices, ceiling: f64) -> Option<Leaf> {
        let highest = prices.kinds.iter().chain(prices.cuts.iter().map(|cut| &cut.1)).fold(1.0, |a: f64, &b| a.max(b));
        let scale = (PRICE - 1) as f64 / highest;
        let whole = prices.kinds.iter().map(|price| (price * scale) as u64).enumerate();
        let whole = whole.filter(|&(kind, price)| price > 0 && self.kinds.demands[kind] > 0).collect_vec();
        let cut = |(kinds, price): &(Vec<usize>, f64)| Cut {
            kinds: kinds.clone(),
            divisor: 2,
            price: (price * scale).ceil() as u64,
        };
        let cuts = prices.cuts.iter().map(cut).collect_vec();
        let penalty = |cut: &Cut| cut.price * (cut.kinds.iter().map(|&kind| self.kinds.demands[kind]).sum::<u64>() / 2);
        let total = whole.iter().map(|&(kind, price)| price * self.kinds.demands[kind]).sum::<u64>();
        let total = total.checked_sub(cuts.iter().map(penalty).sum::<u64>() + 1)?;
        let limit = total.checked_div(self.kinds.sets).unwrap_or(u64::MAX);
        (limit as f64 >= ceiling * scale * MARGIN).then_some(Leaf { prices: whole, cuts, limit })
    }

    /// The program's solution rounded, if that is a solution. It may hold some items too often.
    fn whole_split(&self) -> Option<Vec<Vec<usize>>> {
        let copies =
            self.master.used().flat_map(|(column, amount)| std::iter::repeat_n(column, amount.round() as usize));
        let (copies, mut left) = (copies.collect_vec(), self.kinds.demands.clone());
        copies
            .iter()
            .copied()
            .flatten()
            .for_each(|&(kind, count)| left[kind] = left[kind].saturating_sub(count.into()));
        let is_solution = copies.len() as u64 <= self.kinds.sets && left.iter().all(|&left| left == 0);
        is_solution.then(|| copies.into_iter().map(|column| self.master.items(column).collect()).collect())
    }

    /// A pair that some sets in use hold and others split. Pairs that have closed subtrees before come first.
    fn choose(&self) -> Option<[usize; 2]> {
        let mut together = FxHashMap::<[usize; 2], f64>::default();
        for (column, amount) in self.master.used().filter(|(_, amount)| (amount - amount.round()).abs() > ROUNDING) {
            for (k, &(a, count)) in column.iter().enumerate() {
                let others = column[k + 1..].iter().map(|entry| entry.0).chain((count > 1).then_some(a));
                others.for_each(|b| *together.entry([a, b]).or_default() += amount);
            }
        }
        let rank = |(&pair, &amount): (&[usize; 2], &f64)| {
            let fraction = amount.fract();
            let success = self.successes.get(&self.master.origin(pair)).copied().unwrap_or_default();
            let merit = self.sets.merit(&self.kinds, pair, fraction) * (1.0 + success);
            ((ROUNDING..1.0 - ROUNDING).contains(&fraction), merit, pair)
        };
        together
            .iter()
            .map(rank)
            .max_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal))
            .map(|best| best.2)
    }
}
