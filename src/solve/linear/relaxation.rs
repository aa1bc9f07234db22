//! The LP relaxation in HiGHS, without the variables that are fixed at the root.
//!
//! A variable with a bound on one side only needs a reduced cost of the right sign, also after rounding. So its cost is
//! moved a little, which leaves that much to spare in every dual solution.

use super::domain::Domain;
use crate::engine::highs::{Highs, Solved, Status};
use crate::engine::{Go, Tactic};
use itertools::Itertools;

const TOLERANCE: f64 = 1e-8;
/// How far a cost is moved. It is above the tolerance, and costs are scaled to about 16.
const SPARE: f64 = 1e-7;

pub struct Relaxation {
    pub highs: Highs,
    /// The variable of each column, and the column of each variable.
    pub variables: Vec<usize>,
    columns: Vec<Option<usize>>,
    /// The number of each row.
    pub rows: Vec<usize>,
    /// The cost of the fixed variables.
    offset: f64,
    pub is_perturbed: bool,
}

/// A solution of the relaxation.
#[derive(Clone)]
pub struct Relaxed {
    /// Its objective under the true costs.
    pub value: f64,
    /// The value and the reduced cost of each variable.
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    pub duals: Vec<(usize, f64)>,
}

impl Relaxation {
    pub fn new(domain: &mut Domain) -> Go<Self> {
        let (count, floats) = (domain.floats.bounds.len(), &domain.floats);
        let (variables, fixed): (Vec<_>, Vec<_>) = (0..count).partition(|&variable| !domain.is_fixed(variable));
        let mut columns = vec![None; count];
        variables.iter().enumerate().for_each(|(column, &variable)| columns[variable] = Some(column));
        let offset = fixed.into_iter().map(|variable| floats.costs[variable] * floats.bounds[variable][0]).sum();
        let mut highs = Highs::warm(TOLERANCE);
        let spare = |bounds: [f64; 2]| bounds.map(|bound| if bound.is_finite() { SPARE } else { 0.0 });
        let is_perturbed = variables.iter().any(|&variable| !spare(floats.bounds[variable]).iter().all_equal());
        let column = |&variable: &usize| {
            let [below, above] = spare(floats.bounds[variable]);
            (floats.costs[variable] - below + above, floats.bounds[variable], [])
        };
        // HiGHS may refuse numbers that are far out of range. Every solve then fails, and the exact method takes over.
        let _ = highs.add_columns(variables.iter().map(column));
        let mut relaxation = Self { highs, variables, columns, rows: Vec::new(), offset, is_perturbed };
        domain.stale.clear();
        relaxation.add_rows(&domain.active, domain);
        Ok(relaxation)
    }

    pub fn add_rows(&mut self, rows: &[usize], domain: &Domain) {
        let (floats, columns) = (&domain.floats, &self.columns);
        let row = |&row: &usize| {
            let own = &floats.rows[row];
            let fixed = own.terms.iter().filter(|term| columns[term.0].is_none());
            let fixed: f64 = fixed.map(|&(variable, a)| a * floats.bounds[variable][0]).sum();
            (
                own.sides.map(|side| side - fixed),
                own.terms.iter().filter_map(|&(variable, a)| Some((columns[variable]?, a))),
            )
        };
        let _ = self.highs.add_rows(rows.iter().map(row));
        self.rows.extend(rows);
    }

    pub fn retain_rows(&mut self, keep: &[bool]) -> Go {
        self.rows = self.rows.iter().zip(keep).filter(|own| *own.1).map(|own| *own.0).collect();
        self.highs.retain_rows(keep)
    }

    /// Goes back to the true costs, for a program that the moved ones make unbounded.
    pub fn use_true_costs(&mut self, domain: &Domain) -> Go {
        self.is_perturbed = false;
        self.highs.set_costs(&self.variables.iter().map(|&variable| domain.floats.costs[variable]).collect_vec())
    }

    fn is_whole(&self) -> bool {
        (self.highs.columns, self.highs.rows) == (self.variables.len(), self.rows.len())
    }

    /// Solves under the domain's bounds. It may end once the objective is above `cutoff`, or after so many iterations.
    pub fn solve(
        &mut self,
        domain: &mut Domain,
        cutoff: f64,
        iterations: Option<usize>,
        tactic: &Tactic,
    ) -> Go<Solved> {
        let stale = domain.stale.drain(..).sorted_unstable().dedup();
        let changes = stale.filter_map(|variable| Some((self.columns[variable]?, domain.floats.bounds[variable])));
        let changes = changes.collect_vec();
        if !self.is_whole() || self.highs.set_bounds(changes).is_err() {
            return Ok(Solved::Otherwise);
        }
        self.highs.set_real(c"objective_bound", cutoff - self.offset);
        self.highs.set_integer(c"simplex_iteration_limit", iterations.map_or(i32::MAX, |limit| limit as i32));
        let solved = self.highs.solve(tactic)?;
        // HiGHS's own perturbation helps a long solve. From a good basis, undoing it takes longer than it saves.
        self.highs.set_real(
            c"dual_simplex_cost_perturbation_multiplier",
            if solved == Solved::Otherwise { 1.0 } else { 0.0 },
        );
        Ok(solved)
    }

    /// The objective after a solve, under the moved costs.
    pub fn value(&self) -> f64 {
        self.highs.value() + self.offset
    }

    pub fn solution(&self, domain: &Domain) -> Relaxed {
        let point = self.highs.point();
        let mut values = domain.floats.bounds.iter().map(|bounds| bounds[0]).collect_vec();
        let mut reduced = vec![0.0; values.len()];
        for (column, &variable) in self.variables.iter().enumerate() {
            (values[variable], reduced[variable]) = (point.primal[column], point.reduced[column]);
        }
        let value = values.iter().zip(&domain.floats.costs).map(|(value, cost)| value * cost).sum();
        Relaxed { value, values, reduced, duals: self.numbered(point.duals) }
    }

    /// The dual values that are not 0, by the numbers of their rows.
    pub fn numbered(&self, duals: Vec<f64>) -> Vec<(usize, f64)> {
        self.rows.iter().copied().zip(duals).filter(|own| own.1 != 0.0).collect()
    }

    /// The status of every variable, and then of each row of the relaxation.
    pub fn statuses(&self) -> Option<Vec<Status>> {
        let own = self.highs.basis().filter(|_| self.is_whole())?;
        let variables = self.columns.iter().map(|column| column.map_or(Status::AtLower, |column| own[column]));
        Some(variables.chain(own[self.variables.len()..].iter().copied()).collect())
    }
}
