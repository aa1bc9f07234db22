//! The best scheduling tree for many clients, by branch and bound on how many nodes of each period have each degree.
//!
//! Each round asks for a tree that beats a target, and the targets rise from below, since a loose one prunes little. A
//! round that finds none is a proof. One that finds some goes on to the best, which the next round then proves.

mod gain_flow;
mod shape;
#[cfg(test)]
mod tests;

use crate::engine::{Go, Halt, Tactic};
use crate::reshape;
use checker::instance::Shares;
use checker::number::{Ordered, Rational, fraction, smaller, whole};
use checker::problem::Problem;
use checker::solution::Measure;
use checker::verify::Rejection;
use checker::verify::periodic::splits::{Items, LONGEST, PRICE_UNIT, Scope};
use checker::verify::proof::{Exact, Move, Prices, Splits, Step};
use gain_flow::{Program, ROUNDING};

/// The first target exceeds 1 by so many parts, for MAX and for AVE. Optima of a few hundred clients lie just above.
const FIRST_GAP_PARTS: [u32; 2] = [10_000, 100];
const TARGET_PARTS: u32 = 1_000_000;
/// The percentage of the gap that the next target has. Less gives more rounds, and more a larger last one.
const GAP_GROWTH_PERCENT: u32 = 125;
/// Periods reach so many times the clients at first, and further until the first merges leave at most so many cases.
/// Long periods enlarge the program, and cases are solved one by one.
const PERIODS_PER_CLIENT: usize = 6;
const CASES: usize = 200;
/// How often a node's program is solved again when its own prices cut off its flow.
const RESOLVES: usize = 2;
/// The most dual values in all nodes. With them a result still fits the limit on files.
const PROOF_DUALS: usize = 20_000_000;

struct Round<'a> {
    shares: &'a Shares,
    items: Items,
    target: Rational,
    /// How often a tree has lowered the target.
    finds: usize,
    /// The proof so far, while there can be one.
    nodes: Option<Vec<Move>>,
    duals: usize,
    tactic: &'a Tactic,
}

/// Finds the best tree, and proves it if the problem is over trees.
pub fn search(tactic: &Tactic, shares: &Shares, measure: Measure) -> Go {
    let is_proving = super::is_over_trees(tactic.problem());
    if !is_proving {
        tactic.finds_only();
    }
    let (mut gap, mut longest) =
        (FIRST_GAP_PARTS[usize::from(measure == Measure::Ave)], PERIODS_PER_CLIENT * shares.len());
    loop {
        let best = tactic.incumbent().filter(|_| tactic.problem() != Problem::Broadcast);
        let aspired = fraction(TARGET_PARTS + gap, TARGET_PARTS);
        let is_last = best.as_ref().is_some_and(|best| Ordered(best) <= Ordered(&aspired));
        let target = best.into_iter().fold(aspired, smaller);
        if Ordered(&target) > Ordered(if is_proving { tactic.bound() } else { whole(1) }) {
            let items = first_merges(shares, measure, &target, &mut longest, tactic)?;
            let mut round =
                Round { shares, items, target, finds: 0, nodes: is_proving.then(Vec::new), duals: 0, tactic };
            round.run()?;
            match round.nodes {
                Some(nodes) => {
                    let step = Splits { bound: Exact(round.target), longest: round.items.longest, nodes };
                    tactic.prove(Step::Splits(step))?;
                }
                None if round.finds > 0 && is_proving => continue,
                None if round.finds > 0 => return Ok(()),
                None => {}
            }
        }
        if is_last {
            return Ok(());
        }
        gap = gap * GAP_GROWTH_PERCENT / 100;
    }
}

/// The items, with `longest` raised until they come in few cases.
fn first_merges(
    shares: &Shares,
    measure: Measure,
    target: &Rational,
    longest: &mut usize,
    tactic: &Tactic,
) -> Go<Items> {
    loop {
        let period = (*longest).min(LONGEST.into()) as u16;
        match tactic.with_deadline(|deadline| Items::new(shares, measure, target, period, CASES, deadline)) {
            Err(Rejection::TooLarge(_)) if period < LONGEST => *longest += *longest / 4,
            items => return Ok(items?),
        }
    }
}

/// The open case with most slack.
fn loosest(scope: &Scope) -> Option<usize> {
    scope.cases.iter().max_by_key(|case| case.1).map(|case| case.0)
}

/// How much a branch on a split decides: more near the root, for a high degree, and for an amount far from a whole number.
fn urgency(&(period, degree, amount): &(u16, u16, f64)) -> f64 {
    f64::from(degree).ln() * amount.fract() * (1.0 - amount.fract()) / f64::from(period).powi(2)
}

impl Round<'_> {
    fn run(&mut self) -> Go {
        let mut scope = Scope::new(&self.items);
        self.narrow(&mut scope, Prices { root: PRICE_UNIT, duals: Vec::new() })?;
        let Some(case) = loosest(&scope) else { return Ok(()) };
        let program = Program::new(&self.items, &scope)?;
        self.visit(scope, program, case, 0)
    }

    fn record(&mut self, node: Move) {
        self.nodes.take_if(|_| self.duals > PROOF_DUALS);
        self.nodes.iter_mut().for_each(|nodes| nodes.push(node.clone()));
    }

    fn narrow(&mut self, scope: &mut Scope, prices: Prices) -> Go {
        self.tactic.with_deadline(|deadline| scope.narrow(&self.items, &prices, deadline))?;
        self.duals += 1 + prices.duals.len();
        self.record(Move::Prices(prices));
        Ok(())
    }

    /// Searches a scope, from the program of one of its cases. That was built after so many `finds`.
    fn visit(&mut self, mut scope: Scope, mut program: Program, mut case: usize, mut finds: usize) -> Go {
        if scope.cases.is_empty() {
            return self.narrow(&mut scope, Prices { root: 0, duals: Vec::new() });
        }
        let mut resolves = 0;
        program.restrict(&self.items, &scope, case);
        let (period, degree, count) = loop {
            // For MAX the program itself depends on the target.
            if std::mem::replace(&mut finds, self.finds) < self.finds && self.items.measure == Measure::Max {
                program = Program::new(&self.items, &scope)?;
                program.restrict(&self.items, &scope, case);
            }
            let is_feasible = program.solve(&self.items, self.tactic)?;
            self.narrow(&mut scope, program.prices(&self.items))?;
            if scope.cases.iter().all(|open| open.0 != case) {
                let Some(next) = loosest(&scope) else { return Ok(()) };
                case = next;
                program.restrict(&self.items, &scope, case);
                continue;
            }
            if !is_feasible {
                return Err(Halt::Stopped);
            }
            resolves += 1;
            let is_cut = program.restrict(&self.items, &scope, case);
            if is_cut && (resolves < RESOLVES || !program.solve(&self.items, self.tactic)?) {
                continue;
            }
            let fractional = program.splits().filter(|split| (split.2 - split.2.round()).abs() > ROUNDING);
            if let Some((period, degree, amount)) = fractional.max_by(|a, b| urgency(a).total_cmp(&urgency(b))) {
                break (period, degree, amount as u16);
            }
            if !self.offer(&program, case)? {
                // Prices cannot tell a tie from a better tree, so its splits are made certain one by one.
                let counts =
                    program.splits().map(|(period, degree, amount)| (period, degree, amount.round() as u16 - 1));
                let is_open = |&(period, degree, count): &(u16, u16, u16)| {
                    scope.find(period, degree).is_some_and(|place| count >= scope.splits[place].least)
                };
                if let Some(branch) = counts.into_iter().find(is_open) {
                    break branch;
                }
            }
        };
        self.record(Move::Branch(period, degree, count));
        let [more, at_most] = self.tactic.with_deadline(|deadline| scope.branch(period, degree, count, deadline))?;
        self.visit(more, program.clone(), case, finds)?;
        self.visit(at_most, program, case, finds)
    }

    /// Offers the tree of a whole flow. Tells whether it beats the target, which is then lowered to it.
    fn offer(&mut self, program: &Program, case: usize) -> Go<bool> {
        let counts = program.splits().map(|(period, degree, amount)| (period, degree, amount.round() as usize));
        let schedule = reshape::from_tree(shape::tree(&self.items, case, counts).ok_or(Halt::Stopped)?, self.shares)?;
        let value = self.items.measure.value(self.shares, schedule.slots.as_deref().unwrap_or_default());
        let is_better = Ordered(&value) < Ordered(&self.target);
        if is_better {
            self.tactic.offer(schedule)?;
            self.items.aim(&value);
            (self.target, self.finds, self.nodes) = (value, self.finds + 1, None);
        }
        Ok(is_better)
    }
}
