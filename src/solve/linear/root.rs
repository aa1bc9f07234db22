//! The root of the search: presolving, rounds of cuts, and a restart once the incumbent fixes many variables.

use super::domain::Domain;
use super::duals::Dual;
use super::node::Worker;
use super::relaxation::Relaxation;
use super::tree::{self, Record, Step};
use super::{cuts, incumbent, presolve};
use crate::engine::highs::{Solved, Status};
use crate::engine::{Go, Tactic};
use checker::instance::linear::scaled::Scaled;
use checker::number::decimal::Towards;
use checker::number::parse_number;
use checker::verify::linear::root_goal;
use checker::verify::proof::linear::Derivation;
use checker::verify::proof::{self, Exact};
use itertools::Itertools;
use std::sync::Arc;

/// The most rounds of cuts at first, and after a restart.
const ROUNDS: usize = 40;
const LATER_ROUNDS: usize = 10;
/// Cutting ends after this many rounds in a row that each gain less than this share of what all have gained, or of what
/// is left up to the cutoff.
const STALLS: usize = 3;
const LEAST_GAIN: f64 = 0.01;
/// The search starts again once this share of the integer variables can be fixed, unless it has more records than this.
const RESTART_SHARE: f64 = 0.2;
const RESTART_RECORDS: usize = 20_000;
/// HiGHS's own search starts after this work, which is about what it takes, or at once beyond this many coefficients.
const FINDER_ENTRIES: usize = 1_000;
const FINDER_WORK: u64 = 3_000_000;
/// The decimals of a bound that is not the optimum, in scientific notation.
const BOUND_PLACES: usize = 9;

pub struct Root<'a> {
    pub worker: Worker<'a>,
    pub program: &'a Arc<Scaled>,
    steps: Vec<Step>,
    /// The last dual solution.
    dual: Option<Arc<Dual>>,
    /// The objective of the first relaxation, and the cuts that are in the last.
    first_value: Option<f64>,
    cuts: Vec<usize>,
    only_decides: bool,
    has_finder: bool,
}

impl<'a> Root<'a> {
    pub fn new(tactic: &'a Tactic, program: &'a Arc<Scaled>, only_decides: bool) -> Go<Self> {
        let worker = Worker::new(tactic, Domain::new(program))?;
        Ok(Self {
            worker,
            program,
            steps: Vec::new(),
            dual: None,
            first_value: None,
            cuts: Vec::new(),
            only_decides,
            has_finder: false,
        })
    }

    pub fn start_finder(&mut self) {
        if !std::mem::replace(&mut self.has_finder, true) {
            incumbent::start_highs(self.worker.tactic, self.program.clone());
        }
    }

    /// Reduced-cost fixing with the last dual solution.
    fn fix(&mut self) -> Go {
        let Worker { domain, cutoff, .. } = &mut self.worker;
        let Some(dual) = self.dual.as_ref().filter(|_| cutoff.value.is_finite()) else { return Ok(()) };
        let mark = domain.exact.mark();
        domain.fix(&cutoff.goal, dual, &mut self.steps)?;
        domain.propagate_since(mark, &mut self.steps)
    }

    pub fn is_worth_restarting(&mut self, records: usize) -> Go<bool> {
        let (mark, steps, before) =
            (self.worker.domain.exact.mark(), self.steps.len(), self.worker.domain.open_integers());
        self.fix()?;
        let fixed = before - self.worker.domain.open_integers();
        self.worker.domain.undo(mark);
        self.steps.truncate(steps);
        Ok(records <= RESTART_RECORDS && fixed > 0 && fixed as f64 >= RESTART_SHARE * before as f64)
    }

    /// Leaves the worker with a relaxation of just the active rows and the variables that are not fixed.
    pub fn strengthen(&mut self) -> Go {
        loop {
            self.worker.look_at_board()?;
            self.fix()?;
            if self.worker.relaxation.highs.entries > FINDER_ENTRIES {
                self.start_finder();
            }
            let domain = &mut self.worker.domain;
            domain.activate(domain.active[..domain.active.len() - self.cuts.len()].to_vec());
            presolve::run(&mut self.worker.domain, &mut self.steps, self.worker.tactic)?;
            self.worker.relaxation = Relaxation::new(&mut self.worker.domain)?;
            if self.worker.domain.exact.is_empty() {
                return Ok(());
            }
            let given = self.worker.relaxation.rows.len();
            self.worker.relaxation.add_rows(&self.cuts, &self.worker.domain);
            self.cut(given)?;
            self.cuts = self.worker.relaxation.rows[given..].to_vec();
            self.worker.domain.activate(self.worker.relaxation.rows.clone());
            self.worker.look_at_board()?;
            if self.dual.as_ref().is_some_and(|dual| self.worker.closes(dual)) || !self.is_worth_restarting(0)? {
                return Ok(());
            }
        }
    }

    /// The first `given` rows of the relaxation are no cuts.
    fn cut(&mut self, given: usize) -> Go {
        let (tactic, mut last, mut stalls) = (self.worker.tactic, f64::NEG_INFINITY, 0);
        let rounds = if self.first_value.is_none() { ROUNDS } else { LATER_ROUNDS };
        for round in 0..=rounds {
            let worker = &mut self.worker;
            let mut solved = worker.relaxation.solve(&mut worker.domain, f64::INFINITY, None, tactic)?;
            if solved == Solved::Unbounded && worker.relaxation.is_perturbed && round == 0 {
                worker.relaxation.use_true_costs(&worker.domain).ok();
                solved = worker.relaxation.solve(&mut worker.domain, f64::INFINITY, None, tactic)?;
            }
            if solved != Solved::Optimal {
                return Ok(());
            }
            let relaxed = worker.relaxation.solution(&worker.domain);
            let gained = relaxed.value - *self.first_value.get_or_insert(relaxed.value);
            stalls = if relaxed.value - last > LEAST_GAIN * gained.min(worker.cutoff.value - relaxed.value) {
                0
            } else {
                stalls + 1
            };
            last = relaxed.value;
            worker.look_at_board()?;
            let is_last = round == rounds
                || stalls >= STALLS
                || relaxed.value >= worker.cutoff.value
                || worker.fractional(&relaxed.values).is_empty();
            let found = if is_last { Vec::new() } else { cuts::separate(worker, &relaxed, given, &mut self.steps)? };
            if round == 0 || found.is_empty() {
                self.dual = self.worker.rounded(&relaxed, relaxed.value)?.or(self.dual.take());
            }
            if tactic.work() > FINDER_WORK {
                self.start_finder();
                if round == 0 || found.is_empty() {
                    self.step(&[])?.map_or(Ok(()), |step| tactic.prove(step))?;
                }
            }
            self.drop_slack_cuts(given)?;
            if found.is_empty() {
                return Ok(());
            }
            self.worker.relaxation.add_rows(&found, &self.worker.domain);
        }
        Ok(())
    }

    fn drop_slack_cuts(&mut self, given: usize) -> Go {
        let relaxation = &mut self.worker.relaxation;
        let Some(basis) = relaxation.highs.basis() else { return Ok(()) };
        let rows = basis[relaxation.variables.len()..].iter().enumerate();
        relaxation.retain_rows(&rows.map(|(row, status)| row < given || *status != Status::Basic).collect_vec())
    }

    /// The step for the best bound that the records give, or else the last dual solution.
    pub fn step(&self, records: &[Record]) -> Go<Option<proof::Step>> {
        let alone = [Record { dual: self.dual.clone(), ..Record::default() }];
        let records = if records.first().is_some_and(|root| root.dual.is_some() || root.branch.is_some()) {
            records
        } else {
            &alone
        };
        let (tactic, Some(least)) = (self.worker.tactic, tree::proved(records)) else { return Ok(None) };
        let (program, best) = (tactic.linear()?, tactic.incumbent());
        let reaches = |bound| root_goal(Some(bound), program).is_ok_and(|goal| goal.follows_from(&least));
        let bound = match best {
            Some(best) if reaches(&best) => Some(best),
            None if least.bottom.is_zero() => None,
            _ if self.only_decides => return Ok(None),
            _ => {
                let way = if program.maximises() { Towards::Up } else { Towards::Down };
                let exact = tree::bound_from(&least, program)?;
                Some(if exact.is_integer() {
                    exact
                } else {
                    parse_number(&way.scientific(&exact, BOUND_PLACES)).unwrap_or(exact)
                })
            }
        };
        let nodes = tree::proof(&self.steps, records, &root_goal(bound.as_ref(), program)?, &self.worker.domain.exact)?;
        Ok(Some(proof::Step::Derivation(Derivation { bound: bound.map(Exact), nodes: Arc::new(nodes) })))
    }
}
