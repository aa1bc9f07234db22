//! Complemented mixed-integer rounding (Marchand and Wolsey), as a cut that holds on both sides of a split.
//!
//! The sum of each row is a variable too, so multiples of rows add up to an equation `a z = b` in the distances `z` of
//! the variables from their nearest bounds. Round the coefficients of the integer ones to `p`, and let `r = a - p`.
//! Then `p z + r z / (1 - f) <= floor(b)`, over the negative `r` only, holds where `p z <= floor(b)` and where it is more.
//! Here `f` is the fractional part of `b`.

use crate::engine::float::shifted;
use crate::engine::highs::Limits;
use crate::solve::linear::domain::{Domain, TOLERANCE};
use checker::instance::linear::scaled::{LOWER, UPPER};
use checker::verify::linear::grain;
use itertools::Itertools;

/// A side that is nearer to a whole number gives a cut that floats cannot keep.
const LEAST_FRACTION: f64 = 0.01;
/// The divisors that are tried, and the largest side after the division.
const DIVISORS: usize = 8;
const LARGEST_SIDE: f64 = 1e7;
/// A smaller coefficient is a rounding of 0.
const NOISE: f64 = 1e-11;
/// The sum of a row counts as an integer if its coefficients have at most this many bits.
const INTEGER_ROW_BITS: i32 = 10;
pub const LEAST_EFFICACY: f64 = 1e-4;

/// A cut `terms >= side`.
pub struct Proposal {
    pub terms: Vec<(usize, f64)>,
    pub side: f64,
    /// The whole factors of variables and of sums of rows, and the least value of their sum on the split's upper side.
    pub split: Vec<(usize, f64)>,
    pub above: f64,
    /// Below the split and above it: the multiplier of the split, and those of the rows.
    pub multipliers: [(f64, Vec<(usize, f64)>); 2],
}

/// Numbers by index, of which few are not 0.
#[derive(Clone)]
pub struct Sparse {
    values: Vec<f64>,
    listed: Vec<usize>,
}

impl Sparse {
    pub fn new(count: usize) -> Self {
        Self { values: vec![0.0; count], listed: Vec::new() }
    }

    pub fn add(&mut self, index: usize, amount: f64) {
        self.listed.extend((self.values[index] == 0.0).then_some(index));
        // What has cancelled stays listed, so it must not be 0.
        self.values[index] = Some(self.values[index] + amount).filter(|sum| *sum != 0.0).unwrap_or(f64::MIN_POSITIVE);
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.listed.iter().map(|&index| (index, self.values[index])).filter(|own| own.1.abs() > NOISE)
    }

    pub fn clear(&mut self) {
        self.listed.drain(..).for_each(|index| self.values[index] = 0.0);
    }
}

/// A variable as its distance from one of its bounds.
#[derive(Clone, Copy)]
struct Distance {
    variable: usize,
    side: usize,
    coefficient: f64,
    value: f64,
    width: f64,
    /// The step between two of its values, which is 0 for a continuous one.
    step: f64,
}

/// A solution of the relaxation, over the variables and then the sums of the rows.
pub struct Separator<'a, 'b> {
    pub domain: &'a Domain<'b>,
    pub count: usize,
    pub values: Vec<f64>,
    pub limits: Vec<Limits>,
    steps: Vec<f64>,
    /// For a continuous variable, a row with it and one integer variable that is nearer than its bounds, and its coefficient.
    pub variable_bounds: Vec<Option<(usize, f64)>>,
    sum: Sparse,
}

fn direction(side: usize) -> f64 {
    if side == LOWER { 1.0 } else { -1.0 }
}

impl<'a, 'b> Separator<'a, 'b> {
    pub fn new(domain: &'a Domain<'b>, rows: &[usize], point: &[f64]) -> Self {
        let (floats, count) = (&domain.floats, point.len());
        let (mut values, mut limits) = (point.to_vec(), floats.bounds.clone());
        let mut steps = (0..count).map(|variable| f64::from(u8::from(domain.is_integer(variable)))).collect_vec();
        limits.extend(floats.rows.iter().map(|row| row.sides));
        values.resize(limits.len(), 0.0);
        steps.resize(limits.len(), 0.0);
        for &number in rows {
            let row = &floats.rows[number];
            values[count + number] = row.terms.iter().map(|&(variable, a)| a * point[variable]).sum();
            let is_whole =
                || domain.exact.row(number).is_ok_and(|own| grain(&own.terms, domain.exact.program).is_some());
            steps[count + number] =
                if row.shift > -INTEGER_ROW_BITS && is_whole() { shifted(1.0, row.shift) } else { 0.0 };
        }
        let sum = Sparse::new(limits.len());
        let mut own = Self { domain, count, values, limits, steps, variable_bounds: vec![None; count], sum };
        for &number in rows {
            let open = floats.rows[number].terms.iter().filter(|term| !domain.is_fixed(term.0));
            let Some((one, other)) = open.collect_tuple() else { continue };
            let (&(variable, a), &(partner, _)) = if domain.is_integer(one.0) { (other, one) } else { (one, other) };
            let gap = own.gap(count + number) / a.abs();
            if !domain.is_integer(variable) && domain.is_integer(partner) && gap <= own.reach(variable) + TOLERANCE {
                own.variable_bounds[variable] = Some((number, a));
            }
        }
        own
    }

    fn nearer_side(&self, variable: usize) -> usize {
        let ([lower, upper], value) = (self.limits[variable], self.values[variable]);
        if value - lower <= upper - value { LOWER } else { UPPER }
    }

    /// The distance from the nearer bound.
    pub fn gap(&self, variable: usize) -> f64 {
        (self.values[variable] - self.limits[variable][self.nearer_side(variable)]).abs()
    }

    /// The same, or that from its variable bound.
    pub fn reach(&self, variable: usize) -> f64 {
        self.variable_bounds[variable]
            .map_or_else(|| self.gap(variable), |(row, a)| self.gap(self.count + row) / a.abs())
    }

    /// Adds a multiple of the equation that defines the sum of a row.
    pub fn add_row(&self, row: usize, multiplier: f64, sum: &mut Sparse) {
        self.domain.floats.rows[row].terms.iter().for_each(|&(variable, a)| sum.add(variable, multiplier * a));
        sum.add(self.count + row, -multiplier);
    }

    /// The equation in distances, and its side. Variable bounds take the place of continuous variables first.
    fn shift(&mut self, equation: &Sparse, substitutes: bool) -> Option<(Vec<Distance>, f64)> {
        let mut sum = std::mem::replace(&mut self.sum, Sparse::new(0));
        for (variable, a) in equation.iter() {
            sum.add(variable, a);
            if let Some(Some((row, own))) = self.variable_bounds.get(variable).filter(|_| substitutes) {
                self.add_row(*row, -a / own, &mut sum);
            }
        }
        let mut side = 0.0;
        let distance = |(variable, a): (usize, f64)| {
            let (near, [lower, upper]) = (self.nearer_side(variable), self.limits[variable]);
            side -= a * self.limits[variable][near];
            let (width, step) = (upper - lower, if lower == upper { 0.0 } else { self.steps[variable] });
            Distance { variable, side: near, coefficient: a * direction(near), value: self.gap(variable), width, step }
        };
        let distances = sum.iter().map(distance).filter(|own| own.width > 0.0 || own.variable >= self.count).collect();
        sum.clear();
        self.sum = sum;
        side.is_finite().then_some((distances, side))
    }

    /// The most violated rounding of the equation that is found, with `divisor` among those that are tried.
    pub fn round(&mut self, equation: &Sparse, divisor: Option<f64>, substitutes: bool) -> Option<Proposal> {
        let (mut distances, mut side) = self.shift(equation, substitutes)?;
        let is_inside = |own: &Distance| own.step > 0.0 && own.value > TOLERANCE;
        let mut divisors = Vec::from_iter(divisor);
        for size in distances.iter().filter(|own| is_inside(own)).map(|own| (own.coefficient * own.step).abs()) {
            if divisors.len() < DIVISORS
                && size > TOLERANCE
                && divisors.iter().all(|own| (own - size).abs() > TOLERANCE * size)
            {
                divisors.push(size);
            }
        }
        let largest = distances.iter().map(|own| (own.coefficient * own.step).abs()).fold(0.0, f64::max);
        divisors.extend((!divisors.is_empty()).then_some(largest));
        let best_of = |divisors: &[f64]| {
            divisors.iter().map(|&own| (efficacy(&distances, side, own), own)).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (_, divisor) = best_of(&divisors).filter(|own| own.0 > 0.0)?;
        let (mut best, divisor) = best_of(&[8.0, 4.0, 2.0, 1.0].map(|halvings| divisor / halvings))?;
        for place in
            (0..distances.len()).filter(|&k| is_inside(&distances[k]) && distances[k].width.is_finite()).collect_vec()
        {
            let own = distances[place];
            let other_side = side - own.coefficient * own.width;
            distances[place] =
                Distance { side: 1 - own.side, coefficient: -own.coefficient, value: own.width - own.value, ..own };
            match efficacy(&distances, other_side, divisor) {
                better if better > best + TOLERANCE => (best, side) = (better, other_side),
                _ => distances[place] = own,
            }
        }
        (best > LEAST_EFFICACY).then(|| self.proposal(&distances, side, divisor))
    }

    fn proposal(&mut self, distances: &[Distance], side: f64, divisor: f64) -> Proposal {
        let (below, fraction) = ((side / divisor).floor(), side / divisor - (side / divisor).floor());
        let multipliers = [(-1.0, Vec::new()), (fraction / (1.0 - fraction), Vec::new())];
        let mut cut = Proposal { terms: Vec::new(), side: -below, split: Vec::new(), above: below + 1.0, multipliers };
        for own in distances {
            let ((whole, rest), sign) = (parts(own, divisor, fraction), direction(own.side));
            let (bound, share) = (self.limits[own.variable][own.side], sign * rest / (1.0 - fraction));
            let is_kept = rest < 0.0 && own.width > 0.0;
            let mut a = if is_kept { -share } else { 0.0 };
            if whole != 0.0 {
                a -= sign * whole / own.step;
                cut.split.push((own.variable, sign * whole));
                cut.above += sign * whole * bound / own.step;
            }
            cut.side += a * bound;
            match own.variable.checked_sub(self.count) {
                None => self.sum.add(own.variable, a),
                Some(row) => {
                    cut.multipliers[usize::from(!is_kept)].1.push((row, if is_kept { -share } else { share }));
                    let terms = self.domain.floats.rows[row].terms.iter().filter(|_| a != 0.0);
                    terms.for_each(|&(variable, own)| self.sum.add(variable, a * own));
                }
            }
        }
        for (variable, a) in self.sum.iter() {
            let [lower, upper] = self.limits[variable];
            if lower == upper { cut.side -= a * lower } else { cut.terms.push((variable, a)) }
        }
        self.sum.clear();
        cut
    }
}

/// The whole coefficient of a distance, by steps, and what is left of its coefficient.
fn parts(own: &Distance, divisor: f64, fraction: f64) -> (f64, f64) {
    let a = own.coefficient / divisor;
    if own.step == 0.0 {
        return (0.0, a);
    }
    let whole = (a * own.step - fraction).ceil();
    (whole, a - whole / own.step)
}

/// The violation of the cut over the length of its coefficients.
fn efficacy(distances: &[Distance], side: f64, divisor: f64) -> f64 {
    let (below, fraction) = ((side / divisor).floor(), side / divisor - (side / divisor).floor());
    if !(LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) || below.abs() > LARGEST_SIDE {
        return 0.0;
    }
    let (mut violation, mut squares) = (-below, f64::MIN_POSITIVE);
    for own in distances.iter().filter(|own| own.width > 0.0) {
        let (whole, rest) = parts(own, divisor, fraction);
        let a = rest.min(0.0) / (1.0 - fraction) + if whole == 0.0 { 0.0 } else { whole / own.step };
        violation += a * own.value;
        // A coefficient that only strengthens the cut at a bound is not held against it.
        squares += if own.value > TOLERANCE || a < 0.0 { a * a } else { 0.0 };
    }
    violation / squares.sqrt()
}
