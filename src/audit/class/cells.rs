//! Covers a class with real sizes one cell at a time, and has the checker accept the decision tree as it grows.
//!
//! On each cell the heuristic has one output. It must be valid at every point, and no point may have a schedule so
//! short that the worst ratio so far, or a claim, is passed. A point that has one is run and solved like any instance,
//! and raises the ratio. What was proved for a lower ratio stays true, so one pass ends at the exact worst ratio.

use super::follower::{Follower, is_checked};
use super::members::{member, steps_of};
use super::plain::{Answer, Lapse};
use super::probes::List;
use super::target::Target;
use super::tree::Tree;
use crate::audit::trial::{Attempt, Trial};
use crate::audit::{Bench, Findings};
use crate::trace::{Cell, MachineRule, OnlineRule, Shorter, Tracer, Unfollowed};
use checker::class::{Assumption, Class, Ends, Node, Shape};
use checker::error::Error;
use checker::number::{Rational, to_whole};
use itertools::Itertools;

/// What can be traced.
pub enum Heuristic<'a> {
    Rule(OnlineRule),
    Machines(MachineRule),
    Function(Follower<'a>),
}

/// Why a class was not covered.
pub enum Stop {
    /// A limit was reached, or the heuristic failed on an instance that the findings now hold.
    Early,
    Unfollowed(Unfollowed),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Unfollowed> for Stop {
    fn from(why: Unfollowed) -> Self {
        Self::Unfollowed(why)
    }
}

pub struct Explorer<'a> {
    pub bench: &'a Bench,
    pub findings: &'a mut Findings,
    pub heuristic: Heuristic<'a>,
    pub assumed: Vec<Assumption>,
    pub target: Target,
    /// The name of every witness.
    pub name: String,
}

/// One run of the heuristic.
pub(super) struct Run<'a> {
    pub class: &'a Class,
    pub tracer: &'a Tracer,
    pub calls: Vec<Ends>,
    pub answer: Answer,
}

impl Run<'_> {
    fn cell<T>(&self, with: impl FnOnce(Cell) -> T) -> T {
        with(Cell::new(&mut self.tracer.trail(), self.class, &self.calls))
    }

    pub fn corner(&self) -> Vec<Rational> {
        self.tracer.trail().point(self.calls.len())
    }

    fn steps(&self) -> u64 {
        self.answer.starts.iter().max().map_or(0, |last| last + 1)
    }
}

impl Explorer<'_> {
    /// Grows the whole tree of a class.
    pub fn explore(&mut self, class: &Class, tree: &mut Tree) -> Result<(), Stop> {
        let tracer = Tracer::anywhere(class.calls).for_class(class);
        self.probe(class)?;
        loop {
            self.visit(Run { class, tracer: &tracer, calls: Vec::new(), answer: Answer::default() }, tree)?;
            self.findings.cells += 1;
            let mut trail = tracer.trail();
            let goes_on = trail.advance();
            tree.extend(trail.nodes.drain(..))?;
            drop(trail);
            if !goes_on {
                return self.probe(class);
            }
            if self.bench.is_over() {
                return Err(Stop::Early);
            }
        }
    }

    fn probe(&mut self, class: &Class) -> Result<(), Stop> {
        let Heuristic::Function(follower) = &mut self.heuristic else { return Ok(()) };
        follower.check_probes().map_err(|lapse| self.conclude(class, lapse))
    }

    /// Runs the heuristic on the next cell, and closes that cell.
    fn visit(&mut self, mut run: Run, tree: &mut Tree) -> Result<(), Stop> {
        let tracer = run.tracer;
        let mut rule = if let Heuristic::Rule(rule) = &self.heuristic { Some(rule.clone()) } else { None };
        loop {
            let Some(ends) = tracer.trail().next_call(run.class, &self.assumed, &run.calls) else { break };
            run.calls.push(ends);
            let Some(rule) = &mut rule else { continue };
            run.answer.starts.push(rule.place(tracer, run.calls.len() - 1, run.class.path(ends))?);
            // The rest of the list need not be seen if even a step for each of its calls would do no harm.
            let unseen = (run.class.calls - run.calls.len()) as u64;
            if unseen > 0 && tracer.trail().is_on_new_ground() && self.close(&run, run.steps() + unseen, tree)?.is_ok()
            {
                return Ok(());
            }
        }
        if let Heuristic::Function(follower) = &mut self.heuristic {
            let traced = follower.trace(&run.calls, tracer, self.findings.cells);
            run.answer = traced.map_err(|lapse| self.conclude(run.class, lapse))?;
        }
        if let Heuristic::Machines(rule) = self.heuristic {
            run.answer.starts = rule.run(tracer, run.calls.len(), run.class.links)?;
        }
        tracer.trail().require_complete()?;
        if run.class.shape == Shape::Jobs {
            return self.close_jobs(&run, tree);
        }
        while let Err(sizes) = self.close(&run, run.steps(), tree)? {
            self.raise(&run, sizes.unwrap_or_else(|| run.corner()))?;
        }
        Ok(())
    }

    /// Adds the leaf that shows so many `steps` to be within the target, or gives sizes at which they are not. No
    /// sizes stand for all.
    fn close(&mut self, run: &Run, steps: u64, tree: &mut Tree) -> Result<Result<(), Option<Vec<Rational>>>, Stop> {
        tree.extend(run.tracer.trail().nodes.drain(..))?;
        let Some(optimum) = self.target.least_optimum(steps).filter(|&optimum| optimum <= run.calls.len()) else {
            return Ok(Err(None));
        };
        let refutation = match optimum > tree.floor() {
            true => run.cell(|mut cell| cell.refutation(optimum - 1, &|| self.bench.is_over())),
            false => Ok(Vec::new()),
        };
        let refutation = match refutation {
            Ok(nodes) => nodes,
            Err(Shorter::At(sizes)) => return Ok(Err(Some(sizes))),
            Err(Shorter::Stopped) => return Err(Stop::Early),
        };
        let starts = &run.answer.starts;
        let validity = run.cell(|mut cell| cell.validity(starts)).map_err(|sizes| self.confront(run, sizes))?;
        self.cross_check(run)?;
        let output = Node::Output { starts: starts.clone(), optimum };
        Ok(tree.extend([output].into_iter().chain(refutation).chain(validity)).map(Ok)?)
    }

    /// Runs the heuristic on plain numbers and solves that instance. If it fails there, the search ends.
    pub(super) fn attempt(&mut self, class: &Class, List { calls, sizes }: List) -> Result<Trial, Stop> {
        let attempt = self.bench.attempt(&self.name, member(class, calls.into_iter().zip(sizes))?, None)?;
        self.findings.record(&attempt);
        match attempt {
            Attempt::Done(trial) if trial.row.error.is_none() => Ok(*trial),
            Attempt::Refused(error) => Err(error.into()),
            _ => Err(Stop::Early),
        }
    }

    /// Ends the search: with a finding if the heuristic fails on a member of the class, and else with a refusal.
    fn conclude(&mut self, class: &Class, lapse: Lapse) -> Stop {
        match lapse {
            Lapse::Stopped => Stop::Early,
            Lapse::Unfollowed(why, list) => list.and_then(|list| self.attempt(class, list).err()).unwrap_or(why.into()),
            Lapse::Failed(error) => error.into(),
        }
    }

    /// Ends the search at sizes where the traced run is invalid, or differs from a plain one.
    pub(super) fn confront(&mut self, run: &Run, sizes: Vec<Rational>) -> Stop {
        let why = Unfollowed(format!("it answers differently on the same sizes: {}", sizes.iter().join(", ")));
        self.conclude(run.class, Lapse::Unfollowed(why, Some(List { calls: run.calls.clone(), sizes })))
    }

    /// Raises the target to what the heuristic does at these sizes.
    fn raise(&mut self, run: &Run, sizes: Vec<Rational>) -> Result<(), Stop> {
        let row = self.attempt(run.class, List { calls: run.calls.clone(), sizes: sizes.clone() })?.row;
        if row.value.as_ref().and_then(|value| to_whole(value.finite()?)) != Some(run.steps()) {
            return Err(self.confront(run, sizes));
        }
        // Only a solve that was cut short can miss the schedule that is known to exist.
        let has_risen = row.upper.is_some_and(|optimum| self.target.admit(run.steps(), &optimum));
        if has_risen { Ok(()) } else { Err(Stop::Early) }
    }

    /// Holds the traced output to a plain run at a corner of the cell. For a rule, that is the code of `run`.
    pub(super) fn cross_check(&mut self, run: &Run) -> Result<(), Stop> {
        let cell = self.findings.cells;
        if let Heuristic::Function(follower) = &self.heuristic {
            let checked = follower.check_cell(&run.calls, run.tracer, &run.answer, cell);
            return checked.map_err(|lapse| self.conclude(run.class, lapse));
        }
        if !is_checked(cell) {
            return Ok(());
        }
        let sizes = run.corner();
        let instance = member(run.class, run.calls.iter().copied().zip(sizes.iter().cloned()))?;
        let starts = self.bench.answer(&instance)?.and_then(|own| steps_of(self.bench.subject.problem, own, &instance));
        if starts.as_ref() == Some(&run.answer.starts) { Ok(()) } else { Err(self.confront(run, sizes)) }
    }
}
