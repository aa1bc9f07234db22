//! Exact column generation: the covering program over a graph's independent sets, for demands that may change.
//!
//! Floats generate the columns. Then the basis is solved in fractions, and the checker prices the exact dual: if it
//! finds a set that floats missed, that set becomes a column and the generation goes on.

use super::Conflicts;
use super::cover::Cover;
use super::pricing::SetPricer;
use crate::engine::covering::{Covering, Effort};
use crate::engine::float::{float, relative, rounded};
use crate::engine::{Go, Halt, Tactic};
use checker::number::{self, Ordered, Rational, fraction, whole};
use checker::solution::WeightedSet;
use checker::verify::proof::{self, Exact, Step};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A float within this factor of the goal may be a rounding of it, and is worth an exact solve.
const NEARLY: f64 = 1.0 + 1e-10;
/// The parts to which a provisional cover and provisional prices are rounded. Finer ones lose less, in longer numbers.
const COVER_PARTS: u64 = 1_000_000_000;
const PRICE_PARTS: u64 = 1_000_000;

pub struct Program<'a> {
    conflicts: &'a Conflicts,
    pricer: SetPricer<'a>,
    covering: Covering,
    demands: Vec<Rational>,
    /// The floating-point demands are in this unit.
    unit: Rational,
}

/// What a step of the generation reached.
pub enum Progress {
    /// The program is not solved yet.
    Going,
    /// This cover is no longer than what was asked for.
    Enough(Cover),
    /// This cover is optimal, as the checker has confirmed of the inequality.
    Optimal(Cover, proof::Covering),
}

impl<'a> Program<'a> {
    /// `demands` has one entry per vertex of `conflicts`, and there is at least one.
    pub fn new(conflicts: &'a Conflicts, demands: Vec<Rational>, tactic: &Tactic) -> Go<Self> {
        let mut pricer = SetPricer::new(conflicts, 1);
        let (mut uncovered, mut columns) = (conflicts.set(0..conflicts.len()), Vec::new());
        while !uncovered.is_empty() {
            let column = pricer.column(conflicts.maximal(Vec::new(), uncovered.iter()));
            column.iter().for_each(|entry| uncovered.remove(entry.0));
            columns.push(column);
        }
        let (floats, unit) = relative(&demands);
        let mut covering = Covering::new(floats, columns)?;
        let largest = pricer.heavy(&vec![1.0; conflicts.len()], tactic)?.len();
        covering.centre_at(vec![1.0 / largest as f64; conflicts.len()]);
        Ok(Self { conflicts, pricer, covering, demands, unit })
    }

    pub fn set_demands(&mut self, demands: Vec<Rational>) -> Go {
        let floats;
        (floats, self.unit) = relative(&demands);
        self.demands = demands;
        self.covering.shift(floats, |_| true)
    }

    /// Adds independent sets of the instance as columns, as far as they lie in this part.
    pub fn add(&mut self, sets: impl IntoIterator<Item = Vec<usize>>) -> Go<bool> {
        let within =
            |set: Vec<usize>| set.iter().filter_map(|v| self.conflicts.vertices.binary_search(v).ok()).collect();
        self.covering.add(sets.into_iter().map(|set| self.pricer.column(within(set))))
    }

    /// One round of generation. A cover of length `enough` ends it early.
    pub fn step(&mut self, enough: &Rational, tactic: &Tactic) -> Go<Progress> {
        let value = self.covering.solve(tactic)?;
        let seems_enough = value <= float(&(enough / &self.unit)) * NEARLY;
        if !seems_enough && self.covering.extend(&mut self.pricer, Effort::Utmost, tactic)? {
            return Ok(Progress::Going);
        }
        let (demands, scale) = number::to_integers(&self.demands);
        let optimum = self.covering.exact(&demands.into_iter().map(BigInt::from).collect_vec(), tactic)?;
        let bottom = &optimum.uses.bottom * BigInt::from(scale);
        let used = self.covering.columns().iter().zip(&optimum.uses.tops).filter(|(_, amount)| amount.is_positive());
        let cover = || {
            used.clone().map(|(column, amount)| self.set(column, fraction(amount.clone(), bottom.clone()))).collect()
        };
        if Ordered(fraction(optimum.uses.tops.iter().sum::<BigInt>(), bottom.clone())) <= Ordered(enough) {
            return Ok(Progress::Enough(cover()));
        }
        let inequality = inequality(self.conflicts, optimum.prices.tops.clone(), optimum.prices.bottom.clone());
        match tactic.attempt(Step::Covering(inequality.clone()))? {
            None => Ok(Progress::Optimal(cover(), inequality)),
            Some(heavier) => {
                if self.add([heavier])? {
                    Ok(Progress::Going)
                } else {
                    Err(Halt::Stopped)
                }
            }
        }
    }

    /// One round in floats alone. Returns the program's value, unless that is above `enough` and no column improves it.
    pub fn rough_step(&mut self, enough: f64, tactic: &Tactic) -> Go<Option<f64>> {
        let value = self.covering.solve(tactic)? * float(&self.unit);
        Ok((value < enough || self.covering.extend(&mut self.pricer, Effort::Quick, tactic)?).then_some(value))
    }

    /// Generates columns until the program is solved, or has a cover of length `enough`.
    pub fn solve(&mut self, enough: &Rational, tactic: &Tactic) -> Go<(Cover, Option<proof::Covering>)> {
        loop {
            match self.step(enough, tactic)? {
                Progress::Going => {}
                Progress::Enough(cover) => return Ok((cover, None)),
                Progress::Optimal(cover, inequality) => return Ok((cover, Some(inequality))),
            }
        }
    }

    /// The instance's vertices in each column.
    pub fn sets(&self) -> impl Iterator<Item = Vec<usize>> {
        self.covering.columns().iter().map(|column| self.conflicts.lift(column.iter().map(|entry| entry.0)))
    }

    fn set(&self, column: &[(usize, u32)], weight: Rational) -> WeightedSet {
        WeightedSet { vertices: self.conflicts.lift(column.iter().map(|entry| entry.0)), weight }
    }

    /// The last floating-point solution in fractions. It may leave a little of some demands uncovered.
    pub fn rough_cover(&self) -> Cover {
        let exact = |amount: f64| fraction((amount * COVER_PARTS as f64).ceil() as u64, COVER_PARTS) * &self.unit;
        self.covering.used().map(|(column, amount)| self.set(column, exact(amount))).collect()
    }

    /// The best prices so far as an inequality with a guessed limit, and the bound that it would give.
    pub fn estimate(&self) -> (proof::Covering, f64) {
        let prices = &self.covering.centre.prices;
        let whole = rounded(prices, PRICE_PARTS);
        let limit = whole.iter().sum::<u64>() as f64 / prices.iter().sum::<f64>();
        let inequality =
            inequality(self.conflicts, whole.into_iter().map(BigInt::from).collect(), (limit.round() as u64).into());
        (inequality, self.covering.centre.bound * float(&self.unit))
    }
}

/// The inequality with these prices for the vertices of `conflicts`, in lowest terms.
pub fn inequality(conflicts: &Conflicts, prices: Vec<BigInt>, limit: BigInt) -> proof::Covering {
    let gcd = prices.iter().fold(limit.clone(), |gcd, price| gcd.gcd(&(price % &gcd)));
    let priced = conflicts.vertices.iter().zip(prices).filter(|(_, price)| !price.is_zero());
    proof::Covering {
        prices: priced.map(|(&v, price)| (v, Exact(whole(price / &gcd)))).collect(),
        limit: Exact(whole(limit / &gcd)),
    }
}

/// Proves an inequality, raising its limit to that of the heaviest set that the checker finds.
pub fn prove_raised(tactic: &Tactic, mut inequality: proof::Covering) -> Go {
    while let Some(heavier) = tactic.attempt(Step::Covering(inequality.clone()))? {
        let members = inequality.prices.iter().filter(|(v, _)| heavier.binary_search(v).is_ok());
        inequality.limit = Exact(number::sum(members.map(|(_, price)| &price.0)));
    }
    Ok(())
}
