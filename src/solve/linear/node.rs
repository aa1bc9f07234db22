//! The bound of one node. Rounded dual values nearly always give it. The exact method is for the rest: a tie with the
//! incumbent, a free variable, or an LP on which floats fail.

use super::domain::{Domain, TOLERANCE};
use super::duals::{self, Dual, FINEST};
use super::incumbent;
use super::relaxation::{Relaxation, Relaxed};
use super::tree::Step;
use crate::engine::exact::{self, Solution};
use crate::engine::float::{nearest, ratio};
use crate::engine::highs::Solved;
use crate::engine::program::Program;
use crate::engine::{Go, Halt, Tactic};
use checker::instance::linear::scaled::Point;
use checker::number::integer::{Int, floor};
use checker::verify::linear::{Goal, grain, root_goal};
use itertools::Itertools;
use std::sync::Arc;

/// An objective within this share of the cutoff may tie with it.
const TIE: f64 = 1e-9;
/// The dual simplex method goes past the cutoff by this share, which leaves room for rounding.
const OVERSHOOT: f64 = 1e-6;
/// Rounding may lose this share of the distance to the cutoff: at a leaf, and at a node that stays open.
const LEAF_LOSS: f64 = 0.5;
const OPEN_LOSS: f64 = 0.01;
/// Without a cutoff, it may lose this share of the objective.
const FIRST_LOSS: f64 = 1e-6;
/// The binary places at which rounding stays within what the relaxation spares for a variable without a bound.
const SPARE_PLACES: f64 = 26.0;
/// The binary places with which a Farkas ray is tried first.
const COARSE_RAY: i32 = 16;
/// The work of one term of an exact combination.
const TERM_WORK: usize = 20;

/// An integer variable whose value is not whole, with the whole number below.
#[derive(Clone)]
pub struct Fractional {
    pub variable: usize,
    pub below: Int,
    pub part: f64,
}

pub enum Evaluation {
    Closed(Arc<Dual>),
    Open {
        dual: Option<Arc<Dual>>,
        relaxed: Relaxed,
        candidates: Vec<Fractional>,
    },
    /// Its objective is the incumbent's, as far as floats can tell.
    Tied(f64),
    /// The relaxation has this ray.
    Unbounded(Vec<Int>),
}

/// The value that a solution must beat.
pub struct Cutoff<'a> {
    pub goal: Goal<'a>,
    /// The objective in floats that closes a node. It is infinite until there is an incumbent.
    pub value: f64,
    is_whole: bool,
    version: Option<u64>,
}

/// One thread's view of the search.
pub struct Worker<'a> {
    pub tactic: &'a Tactic,
    pub domain: Domain<'a>,
    pub relaxation: Relaxation,
    pub cutoff: Cutoff<'a>,
}

impl<'a> Worker<'a> {
    pub fn new(tactic: &'a Tactic, mut domain: Domain<'a>) -> Go<Self> {
        let is_whole = grain(&domain.exact.program.objective, domain.exact.program).is_some();
        let cutoff = Cutoff { goal: Goal::absurd(), value: f64::INFINITY, is_whole, version: None };
        Ok(Self { tactic, relaxation: Relaxation::new(&mut domain)?, domain, cutoff })
    }

    /// Takes up the incumbent, and tells whether the cutoff has changed.
    pub fn look_at_board(&mut self) -> Go<bool> {
        let (version, before) = (Some(self.tactic.version()), self.cutoff.value);
        if std::mem::replace(&mut self.cutoff.version, version) != version
            && let Some(best) = self.tactic.incumbent()
        {
            let goal = root_goal(Some(&best), self.tactic.linear()?)?;
            self.cutoff.value = ratio(&goal.limit, &goal.bottom, self.domain.floats.cost_shift);
            self.cutoff.goal = goal;
        }
        Ok(self.cutoff.value != before)
    }

    pub fn closes(&self, dual: &Dual) -> bool {
        (self.cutoff.value.is_finite() || dual.least.bottom.is_zero()) && self.cutoff.goal.follows_from(&dual.least)
    }

    /// The objective at which the dual simplex method may end.
    pub fn early_end(&self) -> f64 {
        self.cutoff.value + OVERSHOOT * (1.0 + self.cutoff.value.abs())
    }

    /// Whether an exact solve may close a node with this objective.
    fn may_close(&self, value: f64) -> bool {
        let tie = TIE * (1.0 + value.abs());
        value >= self.cutoff.value + if self.cutoff.is_whole { tie } else { -tie }
    }

    fn certify(&self, duals: &[(usize, f64)], has_goal: bool, places: i32) -> Go<Option<Arc<Dual>>> {
        let (floats, state) = (&self.domain.floats, &self.domain.exact);
        self.tactic.tick(TERM_WORK * duals.iter().map(|own| floats.rows[own.0].terms.len()).sum::<usize>())?;
        let multipliers = duals::rounded(duals, has_goal.then_some(floats.cost_shift), places, &floats.rows);
        Dual::new(&state.program.objective, multipliers, state)
    }

    /// The dual values of a solution, with as few digits as its distance from the cutoff allows.
    pub fn rounded(&self, relaxed: &Relaxed, value: f64) -> Go<Option<Arc<Dual>>> {
        let distance = value - self.cutoff.value;
        let loss = match distance {
            f64::NEG_INFINITY => FIRST_LOSS * (1.0 + value.abs()),
            0.0.. => LEAF_LOSS * distance,
            _ => OPEN_LOSS * -distance,
        };
        let spans = relaxed.duals.iter().map(|own| self.domain.span(&self.domain.floats.rows[own.0]));
        let (finite, unlimited): (Vec<_>, Vec<_>) =
            spans.map(|[least, most]| most - least).partition(|own| own.is_finite());
        let fewest = if unlimited.is_empty() { 0.0 } else { SPARE_PLACES };
        let places = (finite.iter().sum::<f64>() / loss).log2().max(fewest).min(FINEST.into()).ceil() as i32;
        match self.certify(&relaxed.duals, true, places)? {
            Some(dual) if distance < 0.0 || self.closes(&dual) => Ok(Some(dual)),
            coarse if places == FINEST => Ok(coarse),
            _ => self.certify(&relaxed.duals, true, FINEST),
        }
    }

    /// The ray as it is, or else far enough along it from the last dual solution, which has something to spare.
    fn refute(&self, ray: &[(usize, f64)], last: Option<&Relaxed>) -> Go<Option<Arc<Dual>>> {
        for places in [COARSE_RAY, FINEST] {
            if let Some(dual) = self.certify(ray, false, places)?.filter(|dual| self.closes(dual)) {
                return Ok(Some(dual));
            }
        }
        let Some(last) = last.filter(|_| self.cutoff.value.is_finite()) else { return Ok(None) };
        let floats = &self.domain.floats;
        let weights = floats.weights(ray.iter().copied());
        let reach =
            |(a, bounds): (&f64, &[f64; 2])| Some(a * bounds[usize::from(*a > 0.0)]).filter(|own| own.is_finite());
        let sides: f64 = ray
            .iter()
            .map(|&(row, y)| y * floats.rows[row].sides[usize::from(y < 0.0)])
            .filter(|own| own.is_finite())
            .sum();
        let slope = sides - weights.iter().zip(&floats.bounds).filter_map(reach).sum::<f64>();
        let length = 2.0 * (self.early_end() - last.value).abs() / slope;
        let along = ray.iter().map(|&(row, y)| (row, y * length));
        let duals =
            last.duals.iter().copied().chain(along).into_grouping_map().sum().into_iter().sorted_by_key(|own| own.0);
        Ok(self.certify(&duals.collect_vec(), true, FINEST)?.filter(|dual| self.closes(dual)))
    }

    /// Solves the relaxation, fixes what its reduced costs allow, and solves again if that cuts off its solution.
    ///
    /// `last` is the solution of a node above. A tie is only decided if it `is_due`.
    pub fn evaluate(&mut self, last: Option<&Relaxed>, is_due: bool, steps: &mut Vec<Step>) -> Go<Evaluation> {
        loop {
            if self.domain.exact.is_empty() {
                return Ok(Evaluation::Closed(Dual::of_empty(&self.domain.exact)));
            }
            let evaluation = self.solve(last, is_due)?;
            let Evaluation::Open { dual: Some(dual), relaxed, candidates } = &evaluation else { return Ok(evaluation) };
            let (mark, room, bounds) =
                (self.domain.exact.mark(), self.cutoff.value - relaxed.value, &self.domain.floats.bounds);
            let is_costly = |&variable: &usize| {
                self.domain.is_integer(variable)
                    && relaxed.reduced[variable].abs() * (bounds[variable][1] - bounds[variable][0]) > room
            };
            if self.relaxation.variables.iter().any(is_costly) {
                self.domain.fix(&self.cutoff.goal, dual, steps)?;
                self.domain.propagate_since(mark, steps)?;
            }
            let bounds = &self.domain.floats.bounds;
            let is_inside = |variable: usize| {
                (bounds[variable][0] - TOLERANCE..=bounds[variable][1] + TOLERANCE).contains(&relaxed.values[variable])
            };
            let mut changed = self.domain.exact.changes()[mark.changes..].iter().map(|change| change.variable);
            if !self.domain.exact.is_empty() && changed.all(is_inside) && candidates.iter().all(|own| self.splits(own))
            {
                return Ok(evaluation);
            }
        }
    }

    /// Whether the variable has values on both sides.
    fn splits(&self, Fractional { variable, below, .. }: &Fractional) -> bool {
        let (state, [lower, upper]) = (&self.domain.exact, &self.domain.exact.bounds()[*variable]);
        let below = below * &state.program.parts;
        lower.as_ref().is_none_or(|lower| *lower <= below) && upper.as_ref().is_none_or(|upper| *upper > below)
    }

    pub fn fractional(&self, values: &[f64]) -> Vec<Fractional> {
        let integers = self.relaxation.variables.iter().filter(|&&variable| self.domain.is_integer(variable));
        let parts = integers.map(|&variable| (variable, values[variable] - values[variable].floor()));
        let inside = parts.filter(|own| (TOLERANCE..1.0 - TOLERANCE).contains(&own.1));
        let all =
            inside.map(|(variable, part)| Fractional { variable, below: nearest(values[variable].floor(), 0), part });
        all.filter(|own| self.splits(own)).collect()
    }

    fn solve(&mut self, last: Option<&Relaxed>, is_due: bool) -> Go<Evaluation> {
        let end = self.early_end();
        let mut solved = self.relaxation.solve(&mut self.domain, end, None, self.tactic)?;
        if solved == Solved::CutOff {
            let dual = self.rounded(&self.relaxation.solution(&self.domain), self.relaxation.value().max(end))?;
            if let Some(dual) = dual.filter(|dual| self.closes(dual)) {
                return Ok(Evaluation::Closed(dual));
            }
            solved = self.relaxation.solve(&mut self.domain, f64::INFINITY, None, self.tactic)?;
        }
        if solved == Solved::Otherwise {
            self.relaxation.highs.forget();
            solved = self.relaxation.solve(&mut self.domain, f64::INFINITY, None, self.tactic)?;
        }
        if solved != Solved::Optimal {
            let ray = (solved == Solved::Infeasible).then(|| self.relaxation.highs.ray()).flatten();
            let refuted =
                ray.clone().map(|ray| self.refute(&self.relaxation.numbered(ray), last)).transpose()?.flatten();
            return refuted.map_or_else(|| self.solve_exactly(ray), |dual| Ok(Evaluation::Closed(dual)));
        }
        let relaxed = self.relaxation.solution(&self.domain);
        let candidates = self.fractional(&relaxed.values);
        let program = self.domain.exact.program;
        if candidates.is_empty() && !self.may_close(relaxed.value) {
            incumbent::propose(self.tactic, program, &relaxed.values)?;
            self.look_at_board()?;
        }
        match self.rounded(&relaxed, relaxed.value)? {
            Some(dual) if self.closes(&dual) => Ok(Evaluation::Closed(dual)),
            _ if !is_due && self.may_close(relaxed.value) => Ok(Evaluation::Tied(relaxed.value)),
            _ if candidates.is_empty() || self.may_close(relaxed.value) => self.solve_exactly(None),
            dual => Ok(Evaluation::Open { dual, relaxed, candidates }),
        }
    }

    fn solve_exactly(&mut self, ray: Option<Vec<f64>>) -> Go<Evaluation> {
        let (state, numbers) = (&self.domain.exact, &self.relaxation.rows);
        let (objective, parts) = (&state.program.objective, &state.program.parts);
        let rows = numbers.iter().map(|&row| state.row(row)).try_collect()?;
        let weights = ray.map(|ray| self.domain.floats.weights(numbers.iter().copied().zip(ray)));
        let program = Program { objective, rows, bounds: state.bounds(), parts };
        let (point, unit, duals) = match exact::from_basis(&program, self.relaxation.statuses(), weights, self.tactic)?
        {
            Solution::Optimal { point, duals } => (Some(point), duals.bottom, duals.tops),
            Solution::Infeasible(ray) => (None, Int::ZERO, ray),
            Solution::Unbounded { ray, .. } => return Ok(Evaluation::Unbounded(ray)),
        };
        let dual = Dual::new(objective, duals::exact(unit, numbers.iter().copied().zip(duals))?, state)?
            .ok_or(Halt::Stopped)?;
        let Some(point) = point.filter(|_| !self.closes(&dual)) else { return Ok(Evaluation::Closed(dual)) };
        let (relaxed, candidates) = self.in_floats(&point, &dual);
        if candidates.is_empty() {
            incumbent::offer(self.tactic, &point)?;
        } else if self.fractional(&relaxed.values).is_empty() {
            incumbent::propose(self.tactic, state.program, &relaxed.values)?;
        }
        self.look_at_board()?;
        Ok(if candidates.is_empty() || self.closes(&dual) {
            Evaluation::Closed(dual)
        } else {
            Evaluation::Open { dual: Some(dual), relaxed, candidates }
        })
    }

    /// An exact solution as floats, and the variables that it does not give whole values, however near.
    fn in_floats(&self, Point { tops, bottom }: &Point, dual: &Dual) -> (Relaxed, Vec<Fractional>) {
        let floats = &self.domain.floats;
        let values = tops.iter().zip(&floats.units).map(|(top, unit)| ratio(top, bottom, -unit)).collect();
        let value = ratio(&dual.least.top, &dual.least.bottom, floats.cost_shift);
        let fractional = |variable: usize| {
            let (below, rest) = (floor(&tops[variable], bottom), &tops[variable] % bottom);
            let part = ratio(&(&tops[variable] - &below * bottom), bottom, 0);
            (!rest.is_zero()).then_some(Fractional { variable, below, part })
        };
        let candidates = (0..tops.len()).filter(|&variable| self.domain.is_integer(variable)).filter_map(fractional);
        (Relaxed { value, values, reduced: vec![0.0; tops.len()], duals: Vec::new() }, candidates.collect())
    }
}
