//! The simplex method of HiGHS with warm starts, on a linear program that grows by columns.
//!
//! It minimises over non-negative variables, and every row has a lower bound only. New columns leave the last basis
//! primal feasible and new bounds leave it dual feasible, so the matching method goes on from it in a few pivots.

use super::highs::{DUAL_SIMPLEX, Highs, Limits, PRIMAL_SIMPLEX, Point, Solved, Status};
use super::{Go, Halt, Tactic};

/// HiGHS's tolerances, a hundredth of its default. Tighter ones leave fewer exact pivots to do, and stall more often.
const FEASIBILITY: f64 = 1e-9;

pub struct Lp {
    highs: Highs,
    /// Whether bounds have changed since the last solve, which leaves the basis dual feasible and not primal.
    is_shifted: bool,
    /// The objective, the variables, their reduced costs and the rows' prices after the last solve.
    pub value: f64,
    pub primal: Vec<f64>,
    pub reduced: Vec<f64>,
    pub prices: Vec<f64>,
}

fn from(lower: f64) -> Limits {
    [lower, f64::INFINITY]
}

impl Lp {
    /// Rows with these lower bounds, and no columns.
    pub fn new(demands: &[f64]) -> Go<Self> {
        let (primal, reduced, prices) = Default::default();
        let mut lp = Self { highs: Highs::warm(FEASIBILITY), is_shifted: true, value: 0.0, primal, reduced, prices };
        lp.add_rows(demands.iter().map(|&demand| (demand, []))).map(|()| lp)
    }

    /// Appends columns, each a cost and `(row, coefficient)` entries.
    pub fn add<E: IntoIterator<Item = (usize, f64)>>(&mut self, columns: impl IntoIterator<Item = (f64, E)>) -> Go {
        self.highs.add_columns(columns.into_iter().map(|(cost, entries)| (cost, from(0.0), entries)))?;
        self.primal.resize(self.highs.columns, 0.0);
        self.reduced.resize(self.highs.columns, 0.0);
        Ok(())
    }

    /// Appends rows, each a lower bound and `(column, coefficient)` entries.
    pub fn add_rows<E: IntoIterator<Item = (usize, f64)>>(&mut self, rows: impl IntoIterator<Item = (f64, E)>) -> Go {
        self.is_shifted = true;
        self.highs.add_rows(rows.into_iter().map(|(lower, entries)| (from(lower), entries)))
    }

    /// Keeps the rows that are marked, one mark each.
    pub fn retain_rows(&mut self, keep: &[bool]) -> Go {
        self.highs.retain_rows(keep)
    }

    /// Keeps the columns that are marked, one mark each.
    pub fn retain(&mut self, keep: &[bool]) -> Go {
        for list in [&mut self.primal, &mut self.reduced] {
            *list = list.iter().zip(keep).filter(|(_, keep)| **keep).map(|(x, _)| *x).collect();
        }
        self.highs.retain_columns(keep)
    }

    /// Replaces the rows' lower bounds, and fixes at 0 the columns that are not `allowed`.
    pub fn shift(&mut self, demands: &[f64], allowed: impl Fn(usize) -> bool) -> Go {
        assert_eq!(demands.len(), self.highs.rows);
        self.is_shifted = true;
        self.highs.set_sides(demands.iter().copied().map(from).enumerate())?;
        let bounds = (0..self.primal.len()).map(|column| if allowed(column) { from(0.0) } else { [0.0; 2] });
        self.highs.set_bounds(bounds.enumerate())
    }

    /// Solves to optimality, or ends the tactic.
    pub fn solve(&mut self, tactic: &Tactic) -> Go {
        let first = if std::mem::take(&mut self.is_shifted) { DUAL_SIMPLEX } else { PRIMAL_SIMPLEX };
        for strategy in [first, DUAL_SIMPLEX + PRIMAL_SIMPLEX - first] {
            self.highs.set_integer(c"simplex_strategy", strategy);
            if self.highs.solve(tactic)? == Solved::Optimal {
                let Point { value, primal, reduced, duals, .. } = self.highs.point();
                (self.value, self.primal, self.reduced) = (value, primal, reduced);
                self.prices = duals.into_iter().map(|price| price.max(0.0)).collect();
                return Ok(());
            }
            self.highs.forget();
        }
        Err(Halt::Stopped)
    }

    /// The status of each column and then of each row.
    pub fn statuses(&self) -> Go<Vec<Status>> {
        self.highs.basis().ok_or(Halt::Stopped)
    }

    /// Whether each column is basic, and whether each row's surplus is.
    pub fn basis(&self) -> Go<[Vec<bool>; 2]> {
        let mut columns: Vec<_> = self.statuses()?.into_iter().map(|status| status == Status::Basic).collect();
        let rows = columns.split_off(self.highs.columns);
        Ok([columns, rows])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Board;
    use checker::problem::Problem;
    use formats::Instance;
    use std::sync::Arc;

    #[test]
    fn the_basis_is_known_after_idle_columns_are_dropped() {
        let any = Instance::from_json(r#"{"kind": "graph", "vertices": 1}"#).unwrap();
        let (board, mut statuses) = (Arc::new(Board::new(Problem::Stab, any, Some(1), Box::new(|_| false))), None);
        Tactic::run_here(&board, u64::MAX, |tactic| {
            let mut lp = Lp::new(&[1.0])?;
            lp.add([(2.0, [(0, 1.0)]), (1.0, [(0, 1.0)])])?;
            lp.solve(tactic)?;
            lp.retain(&[false, true])?;
            lp.statuses().map(|found| statuses = Some(found))
        });
        assert_eq!(statuses, Some(vec![Status::Basic, Status::AtLower]));
    }
}
