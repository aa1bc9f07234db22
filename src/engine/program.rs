//! A linear program in whole numbers, and its image in floats.
//!
//! HiGHS's tolerances are absolute, so rows and continuous columns are scaled by powers of two until their numbers are
//! near 1. That rounds nothing, and brings numbers of any length into range.

use super::Go;
use super::float::{magnitude, ratio};
use super::highs::{FREE, Highs, Limits};
use checker::instance::linear::scaled::{LOWER, Point, Range, Row, Scaled, UPPER};
use checker::number::integer::Int;
use itertools::Itertools;

/// The rounds of geometric scaling.
const ROUNDS: usize = 3;
/// The costs are scaled until their mean exponent is the second of these, unless the largest would pass the first.
const LARGEST_COST: i32 = 16;
const MEAN_COST: i32 = 4;

/// The objective is minimised. The bounds are counted in `parts` of a unit.
pub struct Program<'a> {
    pub objective: &'a [(usize, Int)],
    pub rows: Vec<&'a Row>,
    pub bounds: &'a [Range],
    pub parts: &'a Int,
}

impl<'a> Program<'a> {
    pub fn of(scaled: &'a Scaled) -> Self {
        let Scaled { objective, rows, bounds, parts, .. } = scaled;
        Self { objective, rows: rows.iter().collect(), bounds, parts }
    }

    /// The bounds of a column, or the sides of a row, which are numbered after the columns.
    pub fn limits(&self, variable: usize) -> &Range {
        self.bounds.get(variable).unwrap_or_else(|| &self.rows[variable - self.bounds.len()].sides)
    }

    /// One of those, in parts.
    pub fn limit(&self, variable: usize, side: usize) -> Option<Int> {
        let limit = self.limits(variable)[side].as_ref()?;
        Some(if variable < self.bounds.len() { limit.clone() } else { limit * self.parts })
    }

    /// The cost of each column, and 0 for each row.
    pub fn costs(&self) -> Vec<Int> {
        let mut costs = vec![Int::ZERO; self.bounds.len() + self.rows.len()];
        self.objective.iter().for_each(|(column, cost)| costs[*column] = cost.clone());
        costs
    }

    /// The values of the columns, from those of all variables in parts.
    pub fn point(&self, mut values: Point) -> Point {
        values.tops.truncate(self.bounds.len());
        Point { bottom: values.bottom * self.parts, ..values }
    }
}

/// An exact row times two to the power `shift`.
#[derive(Clone)]
pub struct FloatRow {
    pub terms: Vec<(usize, f64)>,
    pub sides: Limits,
    pub shift: i32,
}

#[derive(Clone)]
pub struct Floats {
    /// The exact objective times two to the power `cost_shift`.
    pub costs: Vec<f64>,
    pub cost_shift: i32,
    pub rows: Vec<FloatRow>,
    pub bounds: Vec<Limits>,
    /// The unit of each column, as a power of two.
    pub units: Vec<i32>,
}

/// The middle of the exponents, negated.
fn centring(exponents: impl Iterator<Item = i32>) -> i32 {
    exponents.minmax().into_option().map_or(0, |(least, most)| 1 - (least + most) / 2)
}

impl Floats {
    /// The columns that are marked as integer keep their unit.
    pub fn of(program: &Program, is_integer: &[bool]) -> Self {
        let mut units = vec![0; program.bounds.len()];
        for _ in 0..ROUNDS {
            let mut exponents = vec![(i32::MAX, i32::MIN); units.len()];
            for Row { terms, .. } in &program.rows {
                let shift = centring(terms.iter().map(|(column, a)| magnitude(a) + units[*column]));
                for (column, a) in terms {
                    let ((least, most), own) = (exponents[*column], magnitude(a) + shift);
                    exponents[*column] = (least.min(own), most.max(own));
                }
            }
            for (column, (least, most)) in exponents.into_iter().enumerate() {
                if least <= most && is_integer.get(column) != Some(&true) {
                    units[column] = centring([least, most].into_iter());
                }
            }
        }
        let exponents = program.objective.iter().map(|(column, cost)| magnitude(cost) + units[*column]).collect_vec();
        let mean = exponents.iter().map(|&own| i64::from(own)).sum::<i64>() / exponents.len().max(1) as i64;
        let cost_shift = (MEAN_COST - mean as i32).min(LARGEST_COST - exponents.into_iter().max().unwrap_or(0));
        let mut floats =
            Self { costs: vec![0.0; units.len()], cost_shift, rows: Vec::new(), bounds: Vec::new(), units };
        for (column, cost) in program.objective {
            floats.costs[*column] = ratio(cost, &Int::ONE, cost_shift + floats.units[*column]);
        }
        floats.rows = program.rows.iter().map(|row| floats.row(row)).collect();
        floats.bounds =
            (0..).zip(program.bounds).map(|(column, own)| floats.limits(column, own, program.parts)).collect();
        floats
    }

    /// The image of a row, whose largest coefficient is between 1 and 2.
    pub fn row(&self, Row { terms, sides }: &Row) -> FloatRow {
        let shift = 1 - terms.iter().map(|(column, a)| magnitude(a) + self.units[*column]).max().unwrap_or(1);
        let terms =
            terms.iter().map(|(column, a)| (*column, ratio(a, &Int::ONE, shift + self.units[*column]))).collect();
        FloatRow { terms, sides: in_floats(sides, &Int::ONE, shift), shift }
    }

    /// The image of a column's bounds.
    pub fn limits(&self, column: usize, bounds: &Range, parts: &Int) -> Limits {
        in_floats(bounds, parts, -self.units[column])
    }

    /// The unit of a column, or of the sum of a row, which are numbered after the columns.
    pub fn unit(&self, variable: usize) -> i32 {
        self.units.get(variable).copied().unwrap_or_else(|| -self.rows[variable - self.units.len()].shift)
    }

    /// The coefficient of each column in this sum of multiples of rows, and then the multiplier of each of them.
    pub fn weights(&self, multipliers: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut weights = vec![0.0; self.bounds.len()];
        for (row, multiplier) in multipliers {
            self.rows[row].terms.iter().for_each(|&(column, a)| weights[column] += a * multiplier);
            weights.push(multiplier);
        }
        weights
    }

    pub fn load(&self, highs: &mut Highs) -> Go {
        highs.add_columns(self.costs.iter().zip(&self.bounds).map(|(&cost, &bounds)| (cost, bounds, [])))?;
        highs.add_rows(self.rows.iter().map(|row| (row.sides, row.terms.iter().copied())))
    }
}

fn in_floats(range: &Range, parts: &Int, shift: i32) -> Limits {
    [LOWER, UPPER].map(|side| range[side].as_ref().map_or(FREE[side], |limit| ratio(limit, parts, shift)))
}
