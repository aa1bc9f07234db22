//! The branch tree for calls: no choice of a start and a path for each member beats the bound.
//!
//! An inequality prices paths so that those which run together never exceed its limit, and the checker confirms that by
//! search. A node gives dual values to some inequalities at some times, so no schedule pays more than their limits
//! cost. If the members pay more than that even at their cheapest options, the case has no schedule. By the same count,
//! an option whose reduced cost exceeds the slack is in none, which is reduced-cost fixing.

use super::routing::Paths;
use crate::instance::Calls;
use crate::number::{self, Rational, to_whole, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::encode::latest_starts;
use crate::verify::proof::{Duals, Fork, Inequality, Timetable, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use crate::verify::tree::{self, Visit};
use itertools::Itertools;
use std::ops::Range;

/// The most options of all members together.
const OPTIONS: u64 = 2_000_000;
/// The largest price or limit of an inequality, and the largest common denominator of the profits. With them, and with
/// the dual values that fit a file, every sum fits 127 bits.
pub const COEFFICIENT: u64 = 1 << 20;
const GRAIN: u64 = 1 << 40;

/// What a member can do. Each path has an option for each start, and under admission one more is to be rejected.
#[derive(Clone)]
pub struct Member {
    pub paths: Range<usize>,
    pub starts: Range<u64>,
    pub duration: u64,
    /// What its rejection loses, in units of one over the profits' common denominator.
    pub loss: Option<u64>,
    pub options: Range<usize>,
}

impl Member {
    /// The number of its starts, which is that of each path's options.
    pub fn width(&self) -> usize {
        (self.starts.end - self.starts.start) as usize
    }

    /// The option that rejects it, under admission.
    pub(super) fn rejection(&self) -> usize {
        self.options.end - 1
    }

    /// When it ends if it starts last.
    pub(super) fn last_end(&self) -> u64 {
        self.starts.end + self.duration - 1
    }
}

/// The options of a schedule that is better than some bound.
pub struct Options {
    pub members: Vec<Member>,
    /// For each path, its member and the first of its options.
    owners: Vec<(usize, usize)>,
    /// The most that such a schedule loses by rejections.
    pub allowed: i64,
}

impl Options {
    /// `paths` are those of the `members`.
    pub fn new(problem: Problem, calls: &Calls, members: &[usize], paths: &Paths, bound: &Rational) -> Checked<Self> {
        let profits = if problem.is_admission() { calls.profits(problem) } else { Vec::new() };
        let grain = whole(number::common_denominator(&profits));
        ensure!(grain <= whole(GRAIN), Rejection::TooLarge(format!("the profits have a denominator above {GRAIN}")));
        let allowed = ((whole(1) - bound) * &grain).ceil().clamp(whole(0), whole(2 * GRAIN)) - whole(1);
        let allowed = if problem.is_admission() { to_whole(&allowed).unwrap_or(i64::MAX) } else { 0 };
        let mut options = Self { members: Vec::new(), owners: Vec::new(), allowed };
        for (&i, latest) in members.iter().zip(latest_starts(problem, calls, members, bound)) {
            let (call, first, first_path) = (&calls.calls()[i], options.count(), options.owners.len());
            // A call that starts after the horizon could be moved to an earlier time.
            let starts = call.release..latest.map_or(call.release, |latest| latest.min(calls.horizon()) + 1);
            let own = paths.all[first_path..].iter().take_while(|path| path.call == i).count();
            let loss = profits.get(i).map(|profit| to_whole(&(profit * &grain)).unwrap_or(0));
            let width = starts.end - starts.start;
            let count = width.saturating_mul(own as u64).saturating_add(u64::from(loss.is_some()));
            ensure!(
                count <= OPTIONS - first as u64,
                Rejection::TooLarge(format!("it has more than {OPTIONS} options"))
            );
            options.owners.extend((0..own).map(|path| (options.members.len(), first + path * width as usize)));
            let (paths, duration) = (first_path..first_path + own, call.duration);
            options.members.push(Member { paths, starts, duration, loss, options: first..first + count as usize });
        }
        Ok(options)
    }

    pub fn count(&self) -> usize {
        self.members.last().map_or(0, |member| member.options.end)
    }

    /// The place among the members of the one that has an option.
    pub fn member_of(&self, option: usize) -> usize {
        self.members.partition_point(|member| member.options.end <= option)
    }

    /// The time from which no option runs.
    pub(super) fn end(&self) -> u64 {
        self.members.iter().map(Member::last_end).max().unwrap_or(0)
    }

    /// The same with time running back from the end.
    pub(super) fn reversed(&self) -> Self {
        let end = self.end();
        let reverse = |own: &Member| {
            let [first, last] = [own.starts.end, own.starts.start].map(|start| end + 1 - own.duration - start);
            Member { starts: first..last, ..own.clone() }
        };
        Self { members: self.members.iter().map(reverse).collect(), owners: self.owners.clone(), ..*self }
    }

    /// What an option that is no rejection becomes when time is reversed.
    pub(super) fn mirror(&self, option: usize) -> usize {
        let member = &self.members[self.member_of(option)];
        let waited = (option - member.options.start) % member.width();
        option - waited + (member.width() - 1 - waited)
    }

    /// The options that use a path at a time.
    pub fn running(&self, path: usize, time: u64) -> Range<usize> {
        let (Member { starts, duration, .. }, first) = (&self.members[self.owners[path].0], self.owners[path].1);
        let option = |start: u64| first + (start.clamp(starts.start, starts.end) - starts.start) as usize;
        option(time.saturating_sub(duration - 1))..option(time.saturating_add(1))
    }

    /// The options that the dual values rule out, of those that are `open`. `None` if they rule out every schedule.
    pub fn ruled_out(
        &self,
        duals: &Duals,
        inequalities: &[Inequality],
        open: &[bool],
        deadline: &Deadline,
    ) -> Checked<Option<Vec<usize>>> {
        let fixed = |(costs, slack): (Vec<i128>, i128)| {
            (0..costs.len()).filter(|&option| open[option] && costs[option] > slack).collect()
        };
        Ok(self.reduced_costs(duals, inequalities, open, deadline)?.map(fixed))
    }

    /// What each option costs beyond its member's cheapest open one, and the slack for all that, unless there is none.
    pub(super) fn reduced_costs(
        &self,
        duals: &Duals,
        inequalities: &[Inequality],
        open: &[bool],
        deadline: &Deadline,
    ) -> Checked<Option<(Vec<i128>, i128)>> {
        let mut costs = vec![0i128; self.count()];
        let mut slack = i128::from(duals.unit) * i128::from(self.allowed);
        for &(inequality, time, price) in &duals.rows {
            let unknown = || Rejection::malformed("it prices an inequality that it lacks");
            let Inequality { prices, limit } = inequalities.get(inequality).ok_or_else(unknown)?;
            slack += i128::from(price) * i128::from(*limit);
            for &(path, own) in prices {
                let running = self.running(path, time);
                deadline.spend(20 + 2 * running.len())?;
                costs[running].iter_mut().for_each(|cost| *cost += i128::from(price) * i128::from(own));
            }
        }
        for member @ Member { loss, options, .. } in &self.members {
            if let Some(loss) = loss {
                costs[member.rejection()] = i128::from(duals.unit) * i128::from(*loss);
            }
            let Some(least) = options.clone().filter(|&option| open[option]).map(|option| costs[option]).min() else {
                return Ok(None);
            };
            costs[options.clone()].iter_mut().for_each(|cost| *cost -= least);
            slack -= least;
        }
        Ok((slack >= 0).then_some((costs, slack)))
    }
}

pub fn check(step: &Timetable, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    let paths = Paths::of(calls, &step.members, deadline)?;
    let options = Options::new(problem, calls, &step.members, &paths, &step.bound.0)?;
    require_valid(&step.inequalities, &paths, deadline)?;
    let ruled_out = |duals: &Duals, open: &[bool]| options.ruled_out(duals, &step.inequalities, open, deadline);
    refute(&step.nodes, &options, ruled_out, deadline)?;
    Ok(Fact::Bound(step.bound.0.clone()))
}

pub(super) fn require_valid(inequalities: &[Inequality], paths: &Paths, deadline: &Deadline) -> Checked<()> {
    for Inequality { prices, limit } in inequalities {
        let is_small = prices.iter().map(|entry| entry.1).chain([*limit]).all(|number| number <= COEFFICIENT);
        ensure!(is_small, Rejection::TooLarge(format!("the numbers of an inequality are at most {COEFFICIENT}")));
        paths.require_at_most(prices, *limit, deadline)?;
    }
    Ok(())
}

/// Requires that the tree rules out every schedule. `closed` lists the options that the decisions above a node exclude.
/// A case is the length of that list at its parent, and the further options that it excludes.
fn refute(
    nodes: &[Fork],
    options: &Options,
    ruled_out: impl Fn(&Duals, &[bool]) -> Checked<Option<Vec<usize>>>,
    deadline: &Deadline,
) -> Checked<()> {
    let (mut open, mut closed) = (vec![true; options.count()], Vec::new());
    tree::walk(nodes, (0, Vec::new()), tree::lacks_child, |Visit { number, node, case: (above, excluded), .. }| {
        deadline.spend(100 + 5 * (open.len() + options.members.len()))?;
        closed.drain(above..).for_each(|option: usize| open[option] = true);
        closed.extend(excluded.into_iter().filter(|&option: &usize| std::mem::replace(&mut open[option], false)));
        let cases = match node {
            Fork::Split(listed) => {
                positions(listed.iter().copied(), open.len(), "option")?;
                let holds_all = |member: &&Member| listed.iter().all(|option| member.options.contains(option));
                let member = options.members.iter().find(holds_all);
                let member = member.ok_or_else(|| Rejection::malformed("a split lists options of several members"))?;
                let kept: rustc_hash::FxHashSet<_> = listed.iter().collect();
                vec![member.options.clone().filter(|option| !kept.contains(option)).collect_vec(), listed.clone()]
            }
            Fork::Fix(duals) => vec![ruled_out(duals, &open)?.unwrap_or_else(|| (0..open.len()).collect())],
            Fork::Leaf(duals) => {
                let short = || Rejection::refuted(format!("node {number} does not rule out its case"), Vec::new());
                ensure!(ruled_out(duals, &open)?.is_none(), short());
                Vec::new()
            }
        };
        Ok(cases.into_iter().map(|excluded| (closed.len(), excluded)).collect())
    })
}
