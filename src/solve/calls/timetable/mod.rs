//! Branch and cut over the starts and paths of the calls: is there a schedule that is better than a bound?
//!
//! Each node solves the time-indexed program with local cuts. Its prices close the node, or at least rule out the options
//! whose reduced costs are too high. Then it splits the options of one call.

mod cuts;
pub mod prices;
mod relaxation;
mod splits;

use super::scaled::{Placement, ScaledCalls};
use super::together::Traffic;
use crate::engine::{Go, Halt, Tactic, lock, weight};
use checker::number::{self, Ordered, Rational, fraction, whole};
use checker::verify::Deadline;
use checker::verify::calls::timetable::{Member, Options};
use checker::verify::proof::{Duals, Exact, Fork, Inequality, Step, Timetable};
use itertools::Itertools;
use prices::{Latest, Prices};
use relaxation::Program;
use rustc_hash::FxHashMap;
use splits::{Feature, Gains};

/// The most options. Each is a column.
const OPTIONS: usize = 12_000;
/// The most dual values in all nodes. With them a result still fits the limit on files.
const PROOF_DUALS: usize = 20_000_000;
/// A float within this of a whole number counts as that.
const ROUNDING: f64 = 1e-5;
/// More than the program's value loses when its prices are rounded.
const ROOT_MARGIN: f64 = 0.005;
/// Cutting ends after so many rounds in a row that close less than this share of the gap: at the root, and below it.
/// The root's cuts serve the whole tree, so it is more patient.
const ROOT_PATIENCE: (usize, f64) = (3, 0.01);
const NODE_PATIENCE: (usize, f64) = (1, 0.1);
/// Under admission the root's share of the CPU falls as its work grows past this. A slow root has a weak bound.
const FADING_WORK: u64 = 32_000_000_000;
/// On free routes the sweep waits for the root's prices. With up to so many options they come soon, and the root leads.
const FEW_OPTIONS: usize = 2_000;

struct Tree<'a> {
    scaled: &'a ScaledCalls,
    traffic: &'a Traffic,
    bound: Rational,
    options: Options,
    open: Vec<bool>,
    program: Program<'a>,
    nodes: Vec<Fork>,
    duals: usize,
    gains: FxHashMap<(usize, Feature), Gains>,
    latest: &'a Latest,
    tactic: &'a Tactic,
}

/// Under admission, one tree closes the gap. Otherwise each tree raises the bound by 1, or finds a schedule that meets it.
/// The prices of the root go to `latest`.
pub fn close(tactic: &Tactic, scaled: &ScaledCalls, traffic: &Traffic, latest: &Latest) -> Go {
    let members = (0..scaled.calls.len()).collect_vec();
    loop {
        let bound = match tactic.problem().is_admission() {
            true => tactic.incumbent().ok_or(Halt::Stopped)?,
            false => tactic.bound() + whole(1),
        };
        tactic.set_weight(weight::FULL);
        let options = Options::new(tactic.problem(), tactic.calls()?, &members, &traffic.paths, &bound)?;
        if options.count() > OPTIONS {
            return Err(Halt::Stopped);
        }
        let (open, program) = (vec![true; options.count()], Program::new(&options, traffic)?);
        let (nodes, duals, gains) = Default::default();
        let mut tree = Tree { scaled, traffic, bound, options, open, program, nodes, duals, gains, latest, tactic };
        if tree.visit(0)? {
            let duals = tree.nodes.iter_mut().filter_map(|node| match node {
                Fork::Fix(duals) | Fork::Leaf(duals) => Some(duals),
                Fork::Split(_) => None,
            });
            let inequalities = used(duals, &tree.program.inequalities);
            let step =
                Timetable { bound: Exact(tree.bound), members: members.clone(), inequalities, nodes: tree.nodes };
            tactic.prove(Step::Timetable(step))?;
        }
    }
}

/// The inequalities that have dual values. Those then name them by their places in that list.
fn used<'a>(duals: impl IntoIterator<Item = &'a mut Duals>, all: &[Inequality]) -> Vec<Inequality> {
    let (mut places, mut used) = (FxHashMap::default(), Vec::new());
    for duals in duals {
        for (inequality, ..) in &mut duals.rows {
            *inequality = *places.entry(*inequality).or_insert_with(|| {
                used.push(all[*inequality].clone());
                used.len() - 1
            });
        }
    }
    used
}

impl Tree<'_> {
    /// Takes up a better schedule. Tells whether the tree is still of use.
    fn is_wanted(&mut self) -> Go<bool> {
        let problem = self.tactic.problem();
        if !problem.is_admission() {
            return Ok(Ordered(&self.tactic.bound()) < Ordered(&self.bound));
        }
        if let Some(best) = self.tactic.incumbent().filter(|best| Ordered(best) != Ordered(&self.bound)) {
            let members = (0..self.scaled.calls.len()).collect_vec();
            self.options = Options::new(problem, self.tactic.calls()?, &members, &self.traffic.paths, &best)?;
            self.bound = best;
        }
        Ok(true)
    }

    fn record(&mut self, duals: Duals, node: fn(Duals) -> Fork) -> Go {
        self.duals += duals.rows.len();
        self.nodes.push(node(duals));
        if self.duals > PROOF_DUALS { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Appends the subtree of the current node, unless the tree is dropped.
    fn visit(&mut self, depth: usize) -> Go<bool> {
        let (mut stalled, mut last) = (0, f64::MIN);
        self.program.restrict(&self.open)?;
        loop {
            if !self.is_wanted()? {
                return Ok(false);
            }
            if depth == 0 && self.tactic.problem().is_admission() {
                let leads = self.scaled.has_free_routes() && self.options.count() <= FEW_OPTIONS;
                let most = if leads { weight::LEADING } else { weight::FULL };
                self.tactic.fade_from(most, FADING_WORK, 0, weight::QUARTER);
            }
            self.program.solve(self.tactic)?;
            let (duals, value) = (self.program.duals(), self.program.lp.value);
            let ruled_out =
                |deadline: &Deadline| self.options.ruled_out(&duals, &self.program.inequalities, &self.open, deadline);
            let Some(fixed) = self.tactic.with_deadline(ruled_out)? else {
                return self.record(duals, Fork::Leaf).map(|()| true);
            };
            let gap = (self.options.allowed + 1) as f64 / self.program.scale as f64 - value;
            let (patience, least) = if depth == 0 { ROOT_PATIENCE } else { NODE_PATIENCE };
            stalled = if value - last > least * gap { 0 } else { stalled + 1 };
            last = value;
            let splits = self.splits();
            self.program.purge()?;
            let is_cut =
                (stalled < patience || splits.is_empty()) && self.program.separate(&self.options, self.tactic)?;
            if depth == 0 && self.tactic.problem().is_admission() {
                let mut duals = duals.clone();
                let inequalities = used([&mut duals], &self.program.inequalities);
                *lock(self.latest) = Prices { inequalities, duals, is_last: !is_cut }.into();
            }
            if is_cut {
                continue;
            }
            if splits.is_empty() {
                if !self.tactic.propose(self.schedule())? && Some(&self.bound) == self.tactic.incumbent().as_ref() {
                    return Err(Halt::Stopped);
                }
                continue;
            }
            if !self.tactic.problem().is_admission() {
                // The program has no objective to guide the splits, so such a tree seldom closes.
                self.tactic.set_weight(weight::EIGHTH);
            } else if depth == 0 {
                self.prove_root(&duals, value)?;
                // From here on the sweep has its prices, and is the likelier to end the solve.
                self.tactic.set_weight(weight::HALF);
            }
            if !fixed.is_empty() {
                fixed.iter().for_each(|&option| self.open[option] = false);
                self.record(duals, Fork::Fix)?;
            }
            let split = self.choose(splits, value, gap)?;
            self.nodes.push(Fork::Split(split.listed.clone()));
            for case in self.cases(&split) {
                self.open = case;
                if !self.visit(depth + 1)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
    }

    /// Proves the bound on admission that the root's `value` gives, for a solve that ends before the tree does.
    fn prove_root(&self, duals: &Duals, value: f64) -> Go {
        let grain = number::common_denominator(&self.tactic.calls()?.profits(self.tactic.problem()));
        let lost = ((value - ROOT_MARGIN) * self.program.scale as f64).ceil() as u64;
        let (bound, mut duals) = (Exact(whole(1) - fraction(lost, grain)), duals.clone());
        let inequalities = used([&mut duals], &self.program.inequalities);
        let (members, nodes) = ((0..self.scaled.calls.len()).collect(), vec![Fork::Leaf(duals)]);
        self.tactic.attempt(Step::Timetable(Timetable { bound, members, inequalities, nodes })).map(drop)
    }

    /// The option of each call that the program gives most.
    fn schedule(&self) -> checker::solution::CallSchedule {
        let primal = &self.program.lp.primal;
        let place = |member: &Member| {
            let (path, start) =
                placement(member, member.options.clone().max_by(|&a, &b| primal[a].total_cmp(&primal[b]))?)?;
            Some(Placement { start, links: self.traffic.paths.all[path].links.clone() })
        };
        self.scaled.schedule(self.options.members.iter().map(place).collect_vec().iter().map(Option::as_ref))
    }
}

/// The path and the start of an option, unless it is the rejection.
pub fn placement(member: &Member, option: usize) -> Option<(usize, u64)> {
    let (place, width) = (option - member.options.start, member.width());
    let path = member.paths.start + place.checked_div(width)?;
    member.paths.contains(&path).then(|| (path, member.starts.start + (place % width) as u64))
}
