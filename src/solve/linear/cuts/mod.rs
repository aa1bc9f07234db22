//! Cuts at the root. All are mixed-integer roundings: of rows of the tableau (Gomory), and of short sums of the program's
//! rows in which continuous variables cancel, which finds the usual cuts for knapsacks and for flows with fixed charges.

pub mod lemma;
mod rounding;

use super::domain::{Domain, TOLERANCE};
use super::node::Worker;
use super::relaxation::Relaxed;
use super::tree::Step;
use crate::engine::program::FloatRow;
use crate::engine::{Go, Tactic};
use itertools::Itertools;
use rounding::{LEAST_EFFICACY, Proposal, Separator, Sparse};

/// The most rows of one sum.
const SUMMED_ROWS: usize = 6;
/// A row starts a sum only if it is this near to a side.
const LARGEST_SLACK: f64 = 0.1;
/// The most rows of the tableau and the most cuts in one round.
const TABLEAU_ROWS: usize = 100;
const CUTS: usize = 200;
/// A cut may have this many terms, and this share of the variables more.
const TERMS: usize = 100;
const TERM_SHARE: f64 = 0.15;
/// Of two cuts with a larger cosine, only the better is taken.
const PARALLEL: f64 = 0.9;
const TERM_WORK: usize = 200;

fn length(terms: &[(usize, f64)]) -> f64 {
    terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt()
}

/// The distance by which `terms >= side` cuts off the point.
fn efficacy(terms: &[(usize, f64)], side: f64, point: &[f64]) -> f64 {
    (side - terms.iter().map(|&(variable, a)| a * point[variable]).sum::<f64>()) / length(terms)
}

/// Adds rows that cut off the solution to the domain, and gives their numbers. The first `given` rows are no cuts.
pub fn separate(worker: &mut Worker, relaxed: &Relaxed, given: usize, steps: &mut Vec<Step>) -> Go<Vec<usize>> {
    let Worker { tactic, domain, relaxation, .. } = worker;
    let mut separator = Separator::new(domain, &relaxation.rows, &relaxed.values);
    let mut found = of_sums(&mut separator, &relaxation.rows[..given], tactic)?;

    let basic = relaxation.highs.basic_variables().unwrap_or_default();
    let fractional = basic.into_iter().enumerate().filter_map(|(row, column)| {
        let value =
            relaxed.values[*relaxation.variables.get(column).filter(|&&variable| domain.is_integer(variable))?];
        Some((row, (value - value.round()).abs())).filter(|own| own.1 > TOLERANCE)
    });
    let mut equation = Sparse::new(separator.values.len());
    for (row, _) in fractional.sorted_by(|a, b| b.1.total_cmp(&a.1)).take(TABLEAU_ROWS).collect_vec() {
        let multipliers = relaxation.highs.inverse_row(row).unwrap_or_default();
        multipliers.into_iter().for_each(|(row, y)| separator.add_row(relaxation.rows[row], y, &mut equation));
        tactic.tick(TERM_WORK * equation.iter().count())?;
        found.extend(
            [false, true].into_iter().filter_map(|substitutes| separator.round(&equation, Some(1.0), substitutes)),
        );
        equation.clear();
    }
    let longest = TERMS + (TERM_SHARE * relaxation.variables.len() as f64) as usize;
    found.retain(|cut| cut.terms.len() <= longest);
    select(domain, found, &relaxed.values, steps, tactic)
}

/// From each row, adds one row after another so that the continuous variable that is furthest from its bounds cancels.
fn of_sums(separator: &mut Separator, rows: &[usize], tactic: &Tactic) -> Go<Vec<Proposal>> {
    let (domain, count) = (separator.domain, separator.count);
    let is_inside = |separator: &Separator, variable: usize| {
        variable < count && !domain.is_integer(variable) && separator.reach(variable) > TOLERANCE
    };
    let mut holders = vec![Vec::new(); count];
    let tight = rows.iter().copied().filter(|row| separator.gap(count + row) < LARGEST_SLACK).collect_vec();
    for &row in &tight {
        let inside = domain.floats.rows[row].terms.iter().filter(|term| is_inside(separator, term.0)).collect_vec();
        inside.iter().for_each(|&&(variable, a)| holders[variable].push((row, a, inside.len())));
    }
    let (mut found, mut equation) = (Vec::new(), Sparse::new(separator.values.len()));
    for (first, variant) in tight.into_iter().cartesian_product([0, 1]) {
        let (mut used, mut next) = (Vec::new(), Some((first, 1.0)));
        while let Some((row, multiplier)) = next.filter(|_| used.len() < SUMMED_ROWS) {
            separator.add_row(row, multiplier, &mut equation);
            used.push(row);
            tactic.tick(TERM_WORK * domain.floats.rows[row].terms.len())?;
            if variant == 0 || used.len() > 1 {
                found.extend(separator.round(&equation, None, true));
            }
            // The variants follow the variable's coefficient in opposite directions, as along a path and against it.
            let inside = equation.iter().filter(|own| is_inside(separator, own.0)).filter_map(|(variable, a)| {
                let others = holders[variable].iter().filter(|own| !used.contains(&own.0));
                let key = |own: &(usize, f64, usize)| (separator.gap(count + own.0) > TOLERANCE, own.2);
                let &(row, own, _) = others.min_by_key(|own| key(own))?;
                Some((((a > 0.0) == (variant == 0), separator.reach(variable) * a.abs()), (row, -a / own)))
            });
            next = inside.max_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1))).map(|own| own.1);
        }
        equation.clear();
    }
    Ok(found)
}

/// Proves the deepest cuts that are not nearly parallel to a deeper one.
fn select(
    domain: &mut Domain,
    found: Vec<Proposal>,
    point: &[f64],
    steps: &mut Vec<Step>,
    tactic: &Tactic,
) -> Go<Vec<usize>> {
    let depths = found.into_iter().map(|cut| (efficacy(&cut.terms, cut.side, point), cut));
    let ranked = depths.filter(|own| own.0 > LEAST_EFFICACY).sorted_by(|a, b| b.0.total_cmp(&a.0));
    // For each variable, the cuts that are taken with their coefficients at length 1.
    let (mut taken, mut holders) = (Vec::new(), vec![Vec::new(); point.len()]);
    for (depth, cut) in ranked {
        let (size, mut cosines) = (length(&cut.terms), vec![0.0; taken.len()]);
        for &(variable, a) in &cut.terms {
            holders[variable].iter().for_each(|&(other, own): &(usize, f64)| cosines[other] += own * a / size);
        }
        if taken.len() == CUTS {
            break;
        } else if cosines.iter().all(|&cosine| cosine < PARALLEL) {
            tactic.tick(10 * TERM_WORK * cut.terms.len())?;
            let is_wanted = |row: &FloatRow| efficacy(&row.terms, row.sides[0], point) > depth / 2.0;
            if let Some(number) = lemma::split_cut(domain, &cut, is_wanted, steps)? {
                cut.terms.iter().for_each(|&(variable, a)| holders[variable].push((taken.len(), a / size)));
                taken.push(number);
            }
        }
    }
    Ok(taken)
}
