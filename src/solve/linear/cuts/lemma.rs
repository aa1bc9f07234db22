//! Cuts as rows with proofs. Floats propose the coefficients and the multipliers, and the side is what those give exactly.

use super::rounding::Proposal;
use crate::engine::Go;
use crate::engine::float::{nearest, shifted};
use crate::engine::program::FloatRow;
use crate::solve::linear::domain::Domain;
use crate::solve::linear::duals::{self, Dual, FINEST, bound_fact, row_fact};
use crate::solve::linear::tree::{Cut, Deduction, Step};
use checker::bits::Bits;
use checker::instance::linear::scaled::{LOWER, Row, Terms, UPPER};
use checker::number::integer::{Int, ceil, floor};
use checker::verify::linear::{Least, grain, lesser_side};
use checker::verify::proof::linear::{Halfspace, Inference, Multipliers, Whole};
use dashu_int::ops::Abs;
use itertools::Itertools;
use std::collections::BTreeMap;

/// The bits of the largest coefficient of a cut, unless a factor up to the next makes them all whole.
const COEFFICIENT_BITS: i32 = 26;
const SMALL_FACTOR: f64 = 1_000.0;
/// A coefficient that is smaller beside the largest is left out, where the variable's bounds allow.
const NEGLIGIBLE: f64 = 1e-7;
/// A number that is this near to a whole one is taken for it.
const WHOLE: f64 = 1e-7;

fn halfspace(terms: &Terms, side: &Int) -> Halfspace {
    Halfspace {
        terms: terms.iter().map(|(variable, a)| (*variable, Whole(a.clone()))).collect(),
        side: Whole(side.clone()),
    }
}

/// Adds `terms >= side` with its proof, and gives its number.
pub fn add(
    domain: &mut Domain,
    terms: Terms,
    side: Int,
    proof: Vec<Inference>,
    needs: Bits,
    steps: &mut Vec<Step>,
) -> usize {
    let inequality = halfspace(&terms, &side);
    let number = domain.add(Row { terms, sides: [Some(side), None] });
    steps.push(Step::new(Deduction::Cut(Box::new(Cut { number, inequality, proof, needs })), &[]));
    number
}

/// The rows of the multipliers, and both bounds of each variable of the terms.
pub fn needs_of(domain: &Domain, terms: &Terms, multipliers: &Multipliers) -> Bits {
    let bounds = terms.iter().flat_map(|term| [LOWER, UPPER].map(|side| bound_fact(term.0, side)));
    let rows = multipliers.rows.iter().map(|own| row_fact(own.0, &domain.exact));
    Bits::of(row_fact(domain.exact.row_count(), &domain.exact), bounds.chain(rows))
}

/// The whole side that follows from a bound on the terms.
fn side_from(Least { top, bottom }: &Least, terms: &Terms, domain: &Domain) -> Int {
    grain(terms, domain.exact.program).map_or_else(|| floor(top, bottom), |grain| ceil(top, &(bottom * &grain)) * grain)
}

/// Adds the row that the multipliers give for the terms, with its side rounded.
pub fn rounding(
    domain: &mut Domain,
    terms: Terms,
    multipliers: Multipliers,
    steps: &mut Vec<Step>,
) -> Go<Option<usize>> {
    let Some(dual) = Dual::new(&terms, multipliers, &domain.exact)? else { return Ok(None) };
    let (side, proof) = (side_from(&dual.least, &terms, domain), vec![Inference::Leaf(dual.multipliers.clone())]);
    Ok(Some(add(domain, terms, side, proof, dual.needs.clone(), steps)))
}

/// A small factor that makes all the numbers whole, by continued fractions.
fn small_factor(numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let mut factor = 1.0;
    for number in numbers {
        let (scaled, mut denominators) = (number * factor, (0.0, 1.0));
        let mut rest = scaled.abs().fract();
        while (scaled * denominators.1 - f64::round(scaled * denominators.1)).abs() > WHOLE {
            denominators = (denominators.1, denominators.0 + (1.0 / rest + WHOLE).floor() * denominators.1);
            rest = (1.0 / rest + WHOLE).fract();
            if denominators.1 * factor > SMALL_FACTOR || denominators.1.is_nan() {
                return None;
            }
        }
        factor *= denominators.1;
    }
    Some(factor)
}

/// Proves the cut on both sides of its split, and adds it if `is_wanted` likes its exact form.
pub fn split_cut(
    domain: &mut Domain,
    cut: &Proposal,
    is_wanted: impl Fn(&FloatRow) -> bool,
    steps: &mut Vec<Step>,
) -> Go<Option<usize>> {
    let (count, number, floats) = (domain.floats.bounds.len(), domain.exact.row_count(), &domain.floats);
    let mut form = BTreeMap::<usize, Int>::new();
    for &(variable, factor) in &cut.split {
        let (factor, alone) = (nearest(factor, 0), [(variable, Int::ONE)]);
        let terms = if variable < count { &alone[..] } else { &domain.exact.row(variable - count)?.terms };
        terms.iter().for_each(|(variable, a)| *form.entry(*variable).or_default() += a * &factor);
    }
    let (form, above): (Terms, _) =
        (form.into_iter().filter(|term| !term.1.is_zero()).collect(), nearest(cut.above, 0));
    let largest = cut.terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
    let kept = cut.terms.iter().filter(|term| term.1.abs() > NEGLIGIBLE * largest).collect_vec();
    if form.is_empty() || kept.is_empty() {
        return Ok(None);
    }
    let small = small_factor(kept.iter().map(|term| term.1 / largest));
    let is_whole = small.is_some() && kept.iter().all(|term| domain.is_integer(term.0));
    let factor = small.unwrap_or_else(|| shifted(1.0, COEFFICIENT_BITS)) / largest;
    // The side of a cut on continuous variables is rounded down, so it needs more digits than the coefficients.
    let shift = kept.iter().map(|term| floats.units[term.0]).max().unwrap_or(0).max(0)
        + if is_whole { 0 } else { COEFFICIENT_BITS / if small.is_some() { 1 } else { 2 } };
    let whole =
        |&&(variable, a): &&(usize, f64)| (variable, nearest((a * factor).round(), shift - floats.units[variable]));
    let mut terms: BTreeMap<usize, Int> = kept.iter().map(whole).collect();

    let places = FINEST - factor.log2().max(0.0) as i32;
    let multipliers = [0, 1].map(|side| {
        let (split, rows) = &cut.multipliers[side];
        let rows = rows.iter().map(|&(row, y)| (row, y * factor)).collect_vec();
        let mut own = duals::rounded(&rows, Some(-shift), places.max(shift), &floats.rows);
        let unit = own.unit.0.trailing_zeros().unwrap_or(0) as i32;
        own.rows.push((number, Whole(nearest(split * factor, shift + unit))));
        own
    });
    let (mark, sides) = (domain.exact.mark(), [[None, Some(&above - Int::ONE)], [Some(above.clone()), None]]);
    let rows = sides.map(|sides| Row { terms: form.clone(), sides });
    // What rounding leaves of a variable without a bound on that side is made up for in the cut.
    let mut leaves = Vec::new();
    for is_final in [false, true] {
        for (row, own) in
            rows.iter().zip(&multipliers).filter(|own| !own.1.rows.iter().any(|y| y.0 == number && y.1.0.is_zero()))
        {
            let goal: Terms =
                terms.iter().filter(|term| !term.1.is_zero()).map(|(variable, a)| (*variable, a.clone())).collect();
            domain.exact.add(row.clone());
            if is_final {
                leaves.extend(Dual::new(&goal, own.clone(), &domain.exact)?);
            } else {
                for (variable, rest) in domain.exact.combine(&goal, own)?.terms {
                    if domain.exact.bounds()[variable][lesser_side(&rest)].is_none() {
                        *terms.entry(variable).or_default() -= ceil(&(&rest).abs(), &own.unit.0) * rest.signum();
                    }
                }
            }
            domain.exact.undo(mark);
        }
    }
    let terms: Terms = terms.into_iter().filter(|term| !term.1.is_zero()).collect();
    let [one, other] = &leaves[..] else { return Ok(None) };
    let side = side_from(&one.least, &terms, domain).min(side_from(&other.least, &terms, domain));
    let row = Row { terms, sides: [Some(side.clone()), None] };
    if !is_wanted(&domain.floats.row(&row)) {
        return Ok(None);
    }
    let mut needs = one.needs.clone();
    needs.unite(&other.needs);
    let [below, above_split] = multipliers.map(Inference::Leaf);
    Ok(Some(add(
        domain,
        row.terms,
        side,
        vec![Inference::Split(halfspace(&form, &above)), below, above_split],
        needs,
        steps,
    )))
}
