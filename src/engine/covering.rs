//! Stabilised column generation for covering programs: the least total use of columns that gives every row its demand.
//!
//! The prices of a restricted program swing widely, so columns are sought at a point between them and the best prices
//! seen so far (Wentges smoothing). Any prices, divided by the price of their heaviest column, are feasible for the dual
//! and so bound the optimum from below (Farley's bound).

use super::exact::{self, Solution};
use super::lp::Lp;
use super::program::Program;
use super::{Go, Halt, Tactic};
use checker::instance::linear::scaled::{Point, Row};
use checker::number::integer::{Int, from_int, to_int};
use itertools::Itertools;
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

/// A purge keeps one idle column per row, and at least this many. More save pricing them again, and slow each pivot.
const FEWEST_SPARE: usize = 50;
/// A purge waits for this many times as many columns as it keeps.
const PURGE_FACTOR: usize = 3;
/// A smaller use of a column is a rounding of 0.
const LEAST_USE: f64 = 1e-9;

/// How often each row is covered, in increasing order of the rows.
pub type Column = Vec<(usize, u32)>;

/// Fractions over one positive denominator.
#[derive(Clone, Debug)]
pub struct Fractions {
    pub tops: Vec<BigInt>,
    pub bottom: BigInt,
}

/// An optimal solution over the given columns, and row prices that prove it.
pub struct Optimum {
    /// The use of each column.
    pub uses: Fractions,
    pub prices: Fractions,
}

/// A column improves the program if it is priced above 1 by this much.
pub const TOLERANCE: f64 = 1e-8;

/// The weight of the best prices so far, the centre, in the point at which columns are sought.
/// More steadies the prices, but more often finds no column that improves the program.
const SMOOTHING: f64 = 0.8;

/// How hard to look for columns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    Quick,
    Thorough,
    Utmost,
}

/// Finds heavy columns.
pub trait Pricer {
    /// Columns with high prices; `used` are those of the current solution. Also tells whether one is the heaviest of all.
    fn price(&mut self, prices: &[f64], used: &[&Column], effort: Effort, tactic: &Tactic) -> Go<(Vec<Column>, bool)>;
}

/// Prices under which no column that was found is priced above 1, and the bound that they would give.
#[derive(Clone, Default)]
pub struct Estimate {
    pub prices: Vec<f64>,
    pub bound: f64,
}

pub struct Covering {
    lp: Lp,
    demands: Vec<f64>,
    columns: Vec<Column>,
    known: FxHashSet<Column>,
    /// The first columns cover every row and are never dropped.
    permanent: usize,
    value_at_purge: f64,

    pub centre: Estimate,
    /// The best bound from prices whose heaviest column was found for sure.
    pub certain: f64,
}

pub fn total_price(column: &Column, prices: &[f64]) -> f64 {
    column.iter().map(|&(row, count)| prices[row] * f64::from(count)).sum()
}

impl Covering {
    /// `columns` must cover every row.
    pub fn new(demands: Vec<f64>, columns: Vec<Column>) -> Go<Self> {
        let (known, centre, certain) = Default::default();
        let lp = Lp::new(&demands)?;
        let mut covering = Self {
            lp,
            demands,
            columns: Vec::new(),
            known,
            permanent: 0,
            value_at_purge: f64::INFINITY,
            centre,
            certain,
        };
        covering.add(columns)?;
        covering.permanent = covering.columns.len();
        Ok(covering)
    }

    /// Adds the columns that are new, and tells whether there were any.
    pub fn add(&mut self, columns: impl IntoIterator<Item = Column>) -> Go<bool> {
        let mut fresh = columns.into_iter().collect_vec();
        fresh.iter().for_each(|column| self.rescale_centre(column));
        fresh.retain(|column| self.known.insert(column.clone()));
        self.lp.add(fresh.iter().map(|column| (1.0, column.iter().map(|&(row, count)| (row, count.into())))))?;

        let any = !fresh.is_empty();
        self.columns.extend(fresh);
        Ok(any)
    }

    /// A heuristic may have overrated the centre, and a later column shows by how much.
    fn rescale_centre(&mut self, column: &Column) {
        let Estimate { prices, bound } = &mut self.centre;
        let excess = if prices.is_empty() { 0.0 } else { total_price(column, prices) };
        if excess > 1.0 {
            prices.iter_mut().chain([bound]).for_each(|x| *x /= excess);
        }
    }

    /// Changes the demands, and bars the columns that are not `allowed`.
    pub fn shift(&mut self, demands: Vec<f64>, allowed: impl Fn(&Column) -> bool) -> Go {
        self.lp.shift(&demands, |j| allowed(&self.columns[j]))?;
        self.demands = demands;
        self.centre.bound = self.bound_of(&self.centre.prices);
        (self.certain, self.value_at_purge) = (0.0, f64::INFINITY);
        Ok(())
    }

    fn bound_of(&self, prices: &[f64]) -> f64 {
        prices.iter().zip(&self.demands).map(|(price, demand)| price * demand).sum()
    }

    /// Solves the program over the current columns, and returns its value.
    pub fn solve(&mut self, tactic: &Tactic) -> Go<f64> {
        self.lp.solve(tactic)?;
        self.purge()?;
        Ok(self.lp.value)
    }

    /// Drops the least promising columns once there are many. Only after progress, so that it cannot cycle.
    fn purge(&mut self) -> Go {
        let spare = self.demands.len().max(FEWEST_SPARE);
        if self.columns.len() < self.permanent + PURGE_FACTOR * spare || self.lp.value > self.value_at_purge - TOLERANCE
        {
            return Ok(());
        }
        self.value_at_purge = self.lp.value;
        let [is_basic, _] = self.lp.basis()?;
        let idle = (self.permanent..self.columns.len()).filter(|&j| !is_basic[j]);
        let mut keep = vec![true; self.columns.len()];
        // A barred column can have any reduced cost.
        let promise = |j: usize| if self.lp.reduced[j] < -TOLERANCE { f64::INFINITY } else { self.lp.reduced[j] };
        for j in idle.sorted_by(|&a, &b| promise(a).total_cmp(&promise(b))).skip(spare) {
            keep[j] = false;
            self.known.remove(&self.columns[j]);
        }
        self.columns = std::mem::take(&mut self.columns)
            .into_iter()
            .zip(&keep)
            .filter(|(_, keep)| **keep)
            .map(|(column, _)| column)
            .collect();
        self.lp.retain(&keep)
    }

    /// The columns of the last solution, with their use.
    pub fn used(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.columns.iter().zip(self.lp.primal.iter().copied()).filter(|&(_, amount)| amount > LEAST_USE)
    }

    /// Looks for columns that improve the last solution, up to the `most` effort, and tells whether it added any.
    pub fn extend(&mut self, pricer: &mut impl Pricer, most: Effort, tactic: &Tactic) -> Go<bool> {
        let own = self.lp.prices.clone();
        let smoothing = if self.centre.prices.is_empty() { 0.0 } else { SMOOTHING };
        let tries = [
            (smoothing, Effort::Quick),
            (smoothing * smoothing * smoothing, Effort::Quick),
            (0.0, Effort::Quick),
            (0.0, Effort::Thorough),
            (0.0, Effort::Utmost),
        ];
        for (pull, effort) in tries.into_iter().dedup().filter(|&(_, effort)| effort <= most) {
            let mut prices = own.clone();
            prices.iter_mut().zip(&self.centre.prices).for_each(|(price, centre)| *price += pull * (centre - *price));
            let (columns, is_exhaustive) =
                pricer.price(&prices, &self.used().map(|(column, _)| column).collect_vec(), effort, tactic)?;
            let heaviest = columns
                .iter()
                .chain(self.used().map(|(column, _)| column))
                .map(|column| total_price(column, &prices))
                .fold(TOLERANCE, f64::max);
            prices.iter_mut().for_each(|price| *price /= heaviest);
            let estimate = Estimate { bound: self.bound_of(&prices), prices };
            if is_exhaustive {
                self.certain = self.certain.max(estimate.bound);
            }
            columns.iter().for_each(|column| self.rescale_centre(column));
            if estimate.bound > self.centre.bound {
                self.centre = estimate;
            }
            if self.add(columns.into_iter().filter(|column| total_price(column, &own) > 1.0 + TOLERANCE))? {
                return Ok(true);
            }
            if is_exhaustive && pull == 0.0 {
                break;
            }
        }
        Ok(false)
    }

    /// Prices the centre with the utmost effort, which lowers it if it was overrated.
    pub fn confirm_centre(&mut self, pricer: &mut impl Pricer, tactic: &Tactic) -> Go {
        let used = self.used().map(|(column, _)| column).collect_vec();
        let (columns, _) = pricer.price(&self.centre.prices, &used, Effort::Utmost, tactic)?;
        self.add(columns).map(drop)
    }

    /// Takes `prices` as the centre. No column may be priced above 1 under them.
    pub fn centre_at(&mut self, prices: Vec<f64>) {
        self.centre = Estimate { bound: self.bound_of(&prices), prices };
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The exact optimum over the current columns for demands that the floating-point ones approximate up to a factor.
    pub fn exact(&mut self, demands: &[BigInt], tactic: &Tactic) -> Go<Optimum> {
        let row = |demand| Row { terms: Vec::new(), sides: [Some(to_int(demand)), None] };
        let (mut rows, count) = (demands.iter().map(row).collect_vec(), self.columns.len());
        for (number, column) in self.columns.iter().enumerate() {
            column.iter().for_each(|&(row, amount)| rows[row].terms.push((number, amount.into())));
        }
        let (objective, bounds) =
            ((0..count).map(|k| (k, Int::ONE)).collect_vec(), vec![[Some(Int::ZERO), None]; count]);
        let program = Program { objective: &objective, rows: rows.iter().collect(), bounds: &bounds, parts: &Int::ONE };
        let Solution::Optimal { point, duals } = exact::from_basis(&program, Some(self.lp.statuses()?), None, tactic)?
        else {
            return Err(Halt::Stopped);
        };
        let fractions =
            |own: Point| Fractions { tops: own.tops.iter().map(from_int).collect(), bottom: from_int(&own.bottom) };
        Ok(Optimum { uses: fractions(point), prices: fractions(duals) })
    }
}
