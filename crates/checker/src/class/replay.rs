//! Replays a decision tree, one node at a time and depth first.
//!
//! A *case* is a list of calls, a stack of inequalities on their sizes, and a goal. A node either closes the case at
//! hand or splits it into cases that are plainly exhaustive, so a tree that leaves none open has covered the class.
//! Memory grows with the depth of the tree only.

use super::inequality::{Inequality, Terms, contradict};
use super::{Assumption, Class, Excess, Shape};
use crate::claim::Claimed;
use crate::number::{Ordered, Rational, whole};
use crate::solution::machines::require_machines;
use crate::verify::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use std::collections::BTreeMap;

/// The most inequalities of one case.
const DEPTH: usize = 100_000;
/// The most bits of all coefficients of a comparison, times the inequalities before it. This bounds the stack's memory.
const BITS: u64 = 1 << 27;

/// A node of the tree. Calls count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// Splits by how the list goes on: it ends here, unless it is empty, or it has each possible next call.
    More,
    /// Splits into the sum being above 0 and being at most 0, in this order if `is_above_first`.
    Compare { terms: Terms, is_above_first: bool },
    /// Closes a case without members: the inequalities at these places of the stack, so weighted, contradict.
    Empty(Vec<(usize, BigUint)>),
    /// The heuristic's time step for each call, and a number of steps that every schedule needs. It leaves a case
    /// for a shorter schedule, unless that is ruled out already, and then one for each overload.
    Output { starts: Vec<u64>, optimum: usize },
    /// The heuristic's machine for each job, and a ratio that it keeps. It leaves a case for each machine in use.
    Assign { machines: Vec<u64>, ratio: Rational },
    /// Splits by the step in which the shorter schedule has this call: each step in use, and then a new one. Likewise for
    /// the machine of a job.
    Place(usize),
}

/// What is to be shown of a case.
#[derive(Clone)]
enum Goal {
    /// What the heuristic does. The list may go on unless it `has_ended`.
    Cover { has_ended: bool },
    /// That it has no member.
    Contradict,
    /// That no schedule of `length` steps exists in which the first steps hold these sets of calls, as bits.
    Refute { length: usize, steps: Vec<u32> },
    /// That no rival is better by this excess whose first machines have these sets of jobs, as bits.
    Outrun { excess: Excess, sets: Vec<u32> },
}

/// A case that waits: the first calls and inequalities of the one at hand, and its own.
struct Case {
    kept_calls: usize,
    kept_inequalities: usize,
    call: Option<u32>,
    inequalities: Vec<Inequality>,
    goal: Goal,
}

/// What the leaves of a tree have shown.
#[derive(Clone, Debug, Default)]
pub struct WorstCases {
    /// For each bound on the optimum, the most steps that the heuristic took with it.
    steps: BTreeMap<usize, u64>,
    /// The highest ratio of a schedule of jobs.
    ratio: Option<Ordered<Rational>>,
}

impl WorstCases {
    /// Requires that `claimed` holds on the whole class.
    pub fn keep(&self, claimed: &Claimed) -> Checked<()> {
        if let Some(Ordered(ratio)) = &self.ratio {
            let follows = claimed.is_proportional() && Ordered(ratio) <= Ordered(&claimed.allowed(&whole(1)));
            ensure!(
                follows,
                Rejection::Unsupported(format!(
                    "the tree allows the ratio {ratio}, from which {claimed} does not follow"
                ))
            );
        }
        match self.steps.iter().find(|&(&optimum, &steps)| whole(steps) > claimed.allowed(&whole(optimum))) {
            None => Ok(()),
            Some((optimum, steps)) => Err(Rejection::Unsupported(format!(
                "the tree allows the value {steps} at the optimum {optimum}, which is beyond {claimed}"
            ))),
        }
    }
}

pub struct Replay {
    class: Class,
    assumed: Vec<Assumption>,
    waiting: Vec<Case>,
    /// The case at hand: the links of each call as bits, the inequalities, and the goal. No goal is left after an error.
    calls: Vec<u32>,
    inequalities: Vec<Inequality>,
    goal: Option<Goal>,
    /// How many inequalities there were once each call had come.
    heights: Vec<usize>,
    /// Pairs of a height and an optimum that follows from the stack up to that height. More calls never lower it.
    floors: Vec<(usize, usize)>,
    refuting: Option<Refuting>,
    worst: WorstCases,
    is_closed: bool,
}

/// The refutation of a shorter schedule that is under way.
struct Refuting {
    optimum: usize,
    /// The cases that wait beside its own, and the height of the stack when it began.
    waiting: usize,
    height: usize,
    /// How much of that stack it has needed.
    needed: usize,
}

fn is_distinct<T>(pairs: &[(usize, T)]) -> bool {
    pairs.iter().map(|pair| pair.0).sorted_unstable().tuple_windows().all(|(a, b)| a != b)
}

impl Replay {
    pub fn new(class: Class, assumed: &[Assumption]) -> Checked<Self> {
        class.validate().map_err(|error| Rejection::malformed(error.cause()))?;
        let (waiting, calls, inequalities, heights, floors, refuting, worst, is_closed) = Default::default();
        let (assumed, goal) = (assumed.to_vec(), Some(Goal::Cover { has_ended: false }));
        Ok(Self { class, assumed, waiting, calls, inequalities, goal, heights, floors, refuting, worst, is_closed })
    }

    /// No member of the case at hand has a smaller optimum, by what has been shown so far.
    pub fn floor(&self) -> usize {
        self.floors.iter().map(|floor| floor.1).max().unwrap_or(1)
    }

    /// The case at hand: the links of each call as bits, and the inequalities on their sizes.
    pub fn cell(&self) -> (&[u32], &[Inequality]) {
        (&self.calls, &self.inequalities)
    }

    /// Whether the case at hand asks what the heuristic does on a list: on calls with these `paths`, and with the sizes
    /// `point[i] / point[0]`.
    pub fn covers(&self, paths: &[u32], point: &[BigInt]) -> bool {
        let Some(Goal::Cover { has_ended }) = self.goal else { return false };
        let is_same_list = if has_ended { self.calls == paths } else { paths.starts_with(&self.calls) };
        is_same_list && point.len() > paths.len() && self.inequalities.iter().all(|own| own.holds_at(point))
    }

    /// Takes the next node, and moves on to the next open case.
    pub fn push(&mut self, node: &Node) -> Checked<()> {
        let goal = self.goal.take().ok_or_else(|| Rejection::malformed("the tree goes on after its last case"))?;
        let has_jobs = self.class.shape == Shape::Jobs;
        let cases = match (node, goal) {
            (Node::More, Goal::Cover { has_ended: false }) => self.more(),
            (Node::Compare { terms, is_above_first }, goal) => self.compare(terms, *is_above_first, goal)?,
            (Node::Empty(weights), _) => self.empty(weights).map(|()| Vec::new())?,
            (Node::Output { starts, optimum }, Goal::Cover { has_ended }) if !has_jobs => {
                self.output(starts, *optimum, has_ended)?
            }
            (Node::Assign { machines, ratio }, Goal::Cover { has_ended: true }) if has_jobs => {
                self.assign(machines, ratio)?
            }
            (Node::Place(call), Goal::Refute { length, steps }) => {
                let case = |(steps, set): (_, u32)| {
                    let links = (0..self.class.links).filter(|link| self.calls[*call] >> link & 1 == 1);
                    let loads = links.map(|link| Inequality::fits(self.on_link(set, link), 1)).collect();
                    self.case(loads, Goal::Refute { length, steps })
                };
                self.placings(*call, length, &steps)?.into_iter().map(case).collect()
            }
            (Node::Place(job), Goal::Outrun { excess, sets }) => {
                let case =
                    |(sets, set)| self.case(vec![excess.over(set)], Goal::Outrun { excess: excess.clone(), sets });
                self.placings(*job, self.class.links, &sets)?.into_iter().map(case).collect()
            }
            _ => return Err(Rejection::malformed("a node of this kind cannot stand here")),
        };
        self.waiting.extend(cases.into_iter().rev());
        if let Some(done) = self.refuting.take_if(|refuting| refuting.waiting == self.waiting.len()) {
            self.floors.push((done.needed, done.optimum));
        }
        let Some(case) = self.waiting.pop() else {
            self.is_closed = true;
            return Ok(());
        };
        self.floors.retain(|floor| floor.0 <= case.kept_inequalities);
        self.inequalities.truncate(case.kept_inequalities);
        self.inequalities.extend(case.inequalities);
        ensure!(self.inequalities.len() <= DEPTH, Rejection::TooLarge(format!("a case has over {DEPTH} inequalities")));
        self.calls.truncate(case.kept_calls);
        self.calls.extend(case.call);
        self.heights.truncate(case.kept_calls);
        self.heights.extend(case.call.map(|_| self.inequalities.len()));
        self.goal = Some(case.goal);
        Ok(())
    }

    fn case(&self, inequalities: Vec<Inequality>, goal: Goal) -> Case {
        Case {
            kept_calls: self.calls.len(),
            kept_inequalities: self.inequalities.len(),
            call: None,
            inequalities,
            goal,
        }
    }

    /// A call brings one inequality: it is no larger than the call before it if the list is sorted, and else than 1.
    fn more(&self) -> Vec<Case> {
        let count = self.calls.len();
        let mut bound = Inequality::fits([count].into_iter(), 1);
        if count > 0 && self.class.is_sorted(&self.assumed) {
            bound.terms[0].0 = count;
        }
        let ending = (count > 0).then(|| self.case(Vec::new(), Goal::Cover { has_ended: true }));
        let goal = Goal::Cover { has_ended: count + 1 == self.class.calls };
        let next = self.class.next_calls(self.calls.iter().fold(0, |used, links| used | links), &self.assumed);
        let with = |ends| Case { call: Some(self.class.path(ends)), ..self.case(vec![bound.clone()], goal.clone()) };
        ending.into_iter().chain(next.into_iter().map(with)).collect()
    }

    fn compare(&self, terms: &Terms, is_above_first: bool, goal: Goal) -> Checked<Vec<Case>> {
        let is_known = terms.iter().all(|term| term.0 <= self.calls.len());
        ensure!(is_known, Rejection::malformed("a comparison names a size that the list lacks"));
        ensure!(is_distinct(terms), Rejection::malformed("a comparison repeats a size"));
        // Then the tree does the same at every scale, and durations up to 1 stand for all.
        let is_scale_free = self.class.shape != Shape::Jobs || terms.iter().all(|term| term.0 > 0);
        ensure!(is_scale_free, Rejection::malformed("a comparison of durations has a constant"));
        let bits = terms.iter().map(|term| term.1.bits()).sum::<u64>() * (self.inequalities.len() as u64 + 1);
        ensure!(bits <= BITS, Rejection::TooLarge(format!("a comparison has over {BITS} bits, times its depth")));
        let above = Inequality { terms: terms.clone(), is_strict: true };
        let sides = if is_above_first { [above.clone(), above.opposite()] } else { [above.opposite(), above] };
        Ok(sides.map(|side| self.case(vec![side], goal.clone())).into())
    }

    fn empty(&mut self, weights: &[(usize, BigUint)]) -> Checked<()> {
        let is_known = weights.iter().all(|weight| weight.0 < self.inequalities.len());
        ensure!(is_known, Rejection::malformed("a multiplier names an inequality that the case lacks"));
        ensure!(is_distinct(weights), Rejection::malformed("an inequality has two multipliers"));
        let weighted = weights.iter().map(|(place, weight)| (&self.inequalities[*place], weight));
        let is_empty = contradict(weighted, self.calls.len());
        ensure!(is_empty, Rejection::refuted("its multipliers give no contradiction".into(), Vec::new()));
        if let Some(refuting) = &mut self.refuting {
            let heights = weights.iter().map(|weight| weight.0 + 1).filter(|&height| height <= refuting.height);
            refuting.needed = heights.fold(refuting.needed, usize::max);
        }
        Ok(())
    }

    /// The calls of a set that use `link`.
    fn on_link(&self, set: u32, link: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.calls.len()).filter(move |&call| set >> call & 1 == 1 && self.calls[call] >> link & 1 == 1)
    }

    fn output(&mut self, starts: &[u64], optimum: usize, has_ended: bool) -> Checked<Vec<Case>> {
        let count = self.calls.len();
        ensure!(count > 0 && starts.len() == count, Rejection::malformed("an output needs one step for each call"));
        ensure!((1..=count).contains(&optimum), Rejection::malformed("an optimum is from 1 to the number of calls"));
        ensure!(
            has_ended || self.assumed.contains(&Assumption::Online),
            Rejection::malformed("an output stands where the list may go on")
        );
        let unseen = if has_ended { 0 } else { self.class.calls - count };
        let taken = starts.iter().max().and_then(|last| last.checked_add(1 + unseen as u64));
        let most = self.worst.steps.entry(optimum).or_default();
        *most = taken.ok_or_else(|| Rejection::malformed("a step is too late"))?.max(*most);

        let mut cases = self.overloads(starts);
        if optimum > self.floor() {
            let (waiting, height) = (self.waiting.len() + cases.len(), self.inequalities.len());
            self.refuting = Some(Refuting { optimum, waiting, height, needed: self.heights[count - 1] });
            let totals = (0..self.class.links).map(|link| Inequality::fits(self.on_link(u32::MAX, link), optimum - 1));
            cases.insert(0, self.case(totals.collect(), Goal::Refute { length: optimum - 1, steps: Vec::new() }));
        }
        Ok(cases)
    }

    /// A case for each step and each link that several of its calls share. A call alone fits, as no size is above 1.
    fn overloads(&self, starts: &[u64]) -> Vec<Case> {
        let set = |start: &u64| starts.iter().positions(|own| own == start).fold(0, |set, call| set | 1 << call);
        let sets = starts.iter().sorted_unstable().dedup().map(set);
        let shared = sets.cartesian_product(0..self.class.links).map(|(set, link)| self.on_link(set, link));
        let overloaded = shared.filter(|on| on.clone().count() > 1).map(|on| Inequality::fits(on, 1).opposite());
        overloaded.map(|overload| self.case(vec![overload], Goal::Contradict)).collect()
    }

    fn assign(&mut self, machines: &[u64], ratio: &Rational) -> Checked<Vec<Case>> {
        ensure!(machines.len() == self.calls.len(), Rejection::malformed("an output needs one machine for each job"));
        require_machines(machines.iter().copied(), self.class.links)
            .map_err(|error| Rejection::malformed(error.cause()))?;
        ensure!(Ordered(ratio) >= Ordered(&whole(1)), Rejection::malformed("a ratio is at least 1"));
        let bits = ratio.numer().bits() * self.calls.len() as u64;
        ensure!(
            bits * (self.calls.len() + self.class.links) as u64 <= BITS,
            Rejection::TooLarge("a ratio has too many digits".into())
        );
        self.worst.ratio = self.worst.ratio.take().max(Some(Ordered(ratio.clone())));
        let case = |(excess, given)| self.case(given, Goal::Outrun { excess, sets: Vec::new() });
        Ok(Excess::cases(machines, self.class.links, ratio).into_iter().map(case).collect())
    }

    /// Each way to put a call into one of `length` steps, with the set that it is then in. All empty steps are alike, so
    /// the first stands for them.
    fn placings(&self, call: usize, length: usize, steps: &[u32]) -> Checked<Vec<(Vec<u32>, u32)>> {
        let is_free = call < self.calls.len() && steps.iter().all(|set| set >> call & 1 == 0);
        ensure!(is_free, Rejection::malformed("it places a call that the list lacks, or one that has a step"));
        let in_step = |step: usize| {
            let mut steps = steps.to_vec();
            steps.resize(steps.len().max(step + 1), 0);
            steps[step] |= 1 << call;
            let set = steps[step];
            (steps, set)
        };
        Ok((0..length.min(steps.len() + 1)).map(in_step).collect())
    }

    /// What the tree proves, if it has left no case open.
    pub fn finish(self) -> Checked<WorstCases> {
        ensure!(self.is_closed, Rejection::malformed("the tree ends before all its cases are closed"));
        Ok(self.worst)
    }
}
