//! A basis of a linear program in exact arithmetic, with its primal and its dual solution.
//!
//! The variables are the columns, and then the sum of each row. Only the basic columns and the rows that are at a side
//! make up the system that is solved.

use super::lifting;
use super::modular::Factors;
use crate::engine::highs::Status;
use crate::engine::program::Program;
use crate::engine::{Go, Tactic};
use checker::instance::linear::scaled::{LOWER, Point, Range, UPPER};
use checker::number::integer::Int;
use itertools::Itertools;

pub struct Basis<'a> {
    pub program: &'a Program<'a>,
    pub statuses: Vec<Status>,
    columns: Vec<usize>,
    rows: Vec<usize>,
    matrix: Vec<Vec<(usize, &'a Int)>>,
    factors: Factors,
}

/// The status that is not basic and is nearest to the given one, among those that the limits allow.
pub fn resting(status: Status, limits: &Range) -> Status {
    match (status, limits) {
        (Status::AtUpper, [_, Some(_)]) | (_, [None, Some(_)]) => Status::AtUpper,
        (_, [Some(_), _]) => Status::AtLower,
        (_, [None, None]) => Status::AtZero,
    }
}

impl<'a> Basis<'a> {
    /// Any statuses will do: a column that depends on the others leaves the basis, and such a row enters it.
    pub fn new(program: &'a Program<'a>, mut statuses: Vec<Status>, tactic: &Tactic) -> Go<Self> {
        let count = program.bounds.len();
        for (variable, status) in statuses.iter_mut().enumerate().filter(|own| *own.1 != Status::Basic) {
            *status = resting(*status, program.limits(variable));
        }
        let columns = statuses[..count].iter().positions(|&status| status == Status::Basic).collect_vec();
        let rows = statuses[count..].iter().positions(|&status| status != Status::Basic).collect_vec();
        let mut places = vec![None; count];
        columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let within = |&row: &usize| {
            let terms = program.rows[row].terms.iter().filter_map(|(column, a)| Some((places[*column]?, a)));
            terms.sorted_unstable_by_key(|term| term.0).collect()
        };
        let matrix = rows.iter().map(within).collect_vec();
        let factors = Factors::of(&matrix, columns.len(), tactic)?;
        if factors.pivots().len() == columns.len().max(rows.len()) {
            return Ok(Self { program, statuses, columns, rows, matrix, factors });
        }
        let before = statuses.clone();
        columns.iter().for_each(|&column| statuses[column] = Status::AtLower);
        statuses[count..].fill(Status::Basic);
        for (row, column) in factors.pivots() {
            [columns[column], count + rows[row]].into_iter().for_each(|variable| statuses[variable] = before[variable]);
        }
        Self::new(program, statuses, tactic)
    }

    /// The basic solution, in the program's parts.
    pub fn values(&self, tactic: &Tactic) -> Go<Point> {
        let at_rest = |(variable, status): (usize, &Status)| match status {
            Status::AtLower => self.program.limit(variable, LOWER),
            Status::AtUpper => self.program.limit(variable, UPPER),
            Status::Basic | Status::AtZero => None,
        };
        self.complete(self.statuses.iter().enumerate().map(|own| at_rest(own).unwrap_or_default()).collect(), tactic)
    }

    /// The values of all variables, where those that are not basic have the given ones. The others are given as 0.
    pub fn complete(&self, given: Vec<Int>, tactic: &Tactic) -> Go<Point> {
        let (count, mut point) = (self.program.bounds.len(), Point { tops: given, bottom: Int::ONE });
        let right = self.rows.iter().map(|&row| &point.tops[count + row] - point.dot(&self.program.rows[row].terms));
        let solve = |right| self.factors.solve(right);
        let basic = lifting::solve(&self.matrix, &right.collect_vec(), solve, self.factors.entries, tactic)?;
        point.tops.iter_mut().for_each(|top| *top *= &basic.bottom);
        self.columns.iter().zip(basic.tops).for_each(|(&column, top)| point.tops[column] = top);
        for (number, row) in self.program.rows.iter().enumerate() {
            if self.statuses[count + number] == Status::Basic {
                point.tops[count + number] = point.dot(&row.terms);
            }
        }
        Ok(Point { bottom: basic.bottom, ..point })
    }

    /// The dual value of each row under these costs of all variables, and the reduced cost of each variable.
    pub fn duals(&self, costs: &[Int], tactic: &Tactic) -> Go<(Point, Vec<Int>)> {
        let (count, rows) = (self.program.bounds.len(), &self.program.rows);
        let reduce = |duals: &[Int], mut reduced: Vec<Int>| {
            for (number, dual) in duals.iter().enumerate().filter(|own| !own.1.is_zero()) {
                rows[number].terms.iter().for_each(|(column, a)| reduced[*column] -= a * dual);
                reduced[count + number] += dual;
            }
            reduced
        };
        let mut duals = costs[count..].iter().map(|cost| -cost).collect_vec();
        self.rows.iter().for_each(|&row| duals[row] = Int::ZERO);
        let partly = reduce(&duals, costs.to_vec());
        let mut transposed = vec![Vec::new(); self.rows.len()];
        for (row, terms) in self.matrix.iter().enumerate() {
            terms.iter().for_each(|&(column, a)| transposed[column].push((row, a)));
        }
        let right = self.columns.iter().map(|&column| partly[column].clone()).collect_vec();
        let solve = |right| self.factors.solve_transposed(right);
        let Point { tops, bottom } = lifting::solve(&transposed, &right, solve, self.factors.entries, tactic)?;
        duals.iter_mut().for_each(|dual| *dual *= &bottom);
        self.rows.iter().zip(tops).for_each(|(&row, top)| duals[row] = top);
        let reduced = reduce(&duals, costs.iter().map(|cost| cost * &bottom).collect());
        Ok((Point { tops: duals, bottom }, reduced))
    }

    /// The side that a basic variable is beyond, and by how much, times the denominator of the values.
    pub fn excess(&self, variable: usize, values: &Point) -> Option<(usize, Int)> {
        let beyond = |side| {
            let gap = &values.tops[variable] - self.program.limit(variable, side)? * &values.bottom;
            Some(if side == LOWER { -gap } else { gap }).filter(|gap| *gap > Int::ZERO).map(|gap| (side, gap))
        };
        (self.statuses[variable] == Status::Basic).then(|| beyond(LOWER).or_else(|| beyond(UPPER))).flatten()
    }

    /// Whether moving a variable away from where it rests would lower the objective.
    pub fn is_attractive(&self, variable: usize, reduced: &Int) -> bool {
        let is_fixed = || matches!(self.program.limits(variable), [Some(lower), Some(upper)] if lower == upper);
        match self.statuses[variable] {
            Status::Basic => false,
            Status::AtLower => *reduced < Int::ZERO && !is_fixed(),
            Status::AtUpper => *reduced > Int::ZERO && !is_fixed(),
            Status::AtZero => !reduced.is_zero(),
        }
    }
}
