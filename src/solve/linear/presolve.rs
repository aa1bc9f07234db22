//! Presolving that keeps every solution, so that each step has a proof: propagation, rounding of sides, coefficient
//! tightening, and probing. Rows that the bounds imply are left out of the relaxation.

use super::cuts::lemma;
use super::domain::Domain;
use super::duals::{self, Dual};
use super::tree::{Step, Trimmed};
use crate::engine::{Go, Tactic};
use checker::instance::linear::scaled::{LOWER, Row, Terms, UPPER};
use checker::number::integer::{Int, ceil, is_positive};
use checker::verify::linear::{grain, lesser_side};
use checker::verify::proof::linear::{Inference, Multipliers, Whole};
use dashu_int::ops::Abs;
use itertools::Itertools;

/// The passes over all rows.
const PASSES: usize = 3;
/// Probing ends after this many variables in a row that fix nothing.
const FUTILE_PROBES: usize = 1_000;
/// A row is written again without its fixed variables if they outnumber the others by more than this.
const FEW_TERMS: usize = 50;
const ROW_WORK: usize = 2_000;

pub fn run(domain: &mut Domain, steps: &mut Vec<Step>, tactic: &Tactic) -> Go {
    for _ in 0..PASSES {
        let before = steps.len();
        domain.propagate(domain.active.iter().copied().collect(), steps)?;
        let mut active = Vec::new();
        for number in domain.active.clone() {
            tactic.tick(ROW_WORK)?;
            if domain.exact.is_empty() {
                return Ok(());
            }
            active.extend(simplify(domain, number, steps)?);
        }
        domain.activate(active);
        probe(domain, steps, tactic)?;
        if steps.len() == before {
            break;
        }
    }
    Ok(())
}

/// The rows that take the place of one.
fn simplify(domain: &mut Domain, number: usize, steps: &mut Vec<Step>) -> Go<Vec<usize>> {
    let Row { terms, sides } = domain.exact.row(number)?.clone();
    let (state, negated) = (&domain.exact, terms.iter().map(|(variable, a)| (*variable, -a)).collect_vec());
    // Each side as `terms >= side` with the multiplier that gives it, and by how many parts the bounds fall short of it.
    let halves =
        [(terms, sides[LOWER].clone(), Int::ONE), (negated, sides[UPPER].as_ref().map(|side| -side), Int::NEG_ONE)];
    let needed = halves.into_iter().filter_map(|(terms, side, sign)| {
        let least = terms.iter().map(|(variable, a)| Some(a * state.bounds()[*variable][lesser_side(a)].as_ref()?));
        let shortfall =
            least.sum::<Option<Int>>().map(|least| side.as_ref().map(|side| side * &state.program.parts - least));
        let (side, shortfall) = (side?, shortfall.flatten());
        shortfall.as_ref().is_none_or(is_positive).then_some((terms, side, sign, shortfall))
    });
    let needed = needed.collect_vec();
    let mut stronger = Vec::new();
    for (terms, side, sign, shortfall) in &needed {
        let by_row = Multipliers { unit: Whole(Int::ONE), rows: vec![(number, Whole(sign.clone()))] };
        let is_off_grain = grain(terms, domain.exact.program).is_some_and(|grain| !(side % grain).is_zero());
        let open =
            terms.iter().filter(|term| !(domain.is_integer(term.0) && domain.is_fixed(term.0))).cloned().collect_vec();
        stronger.extend(match shortfall {
            _ if needed.len() == 1 && terms.len() > 2 * open.len() + FEW_TERMS => {
                lemma::rounding(domain, open, by_row, steps)?
            }
            _ if is_off_grain => lemma::rounding(domain, terms.clone(), by_row, steps)?,
            Some(shortfall) if needed.len() == 1 => tighten(domain, terms, side, shortfall, by_row, steps)?,
            _ => None,
        });
    }
    stronger.extend((stronger.len() < needed.len()).then_some(number));
    Ok(stronger)
}

/// An integer variable that meets the row with one step from its worst bound needs no larger coefficient than that.
fn tighten(
    domain: &mut Domain,
    terms: &Terms,
    side: &Int,
    shortfall: &Int,
    by_row: Multipliers,
    steps: &mut Vec<Step>,
) -> Go<Option<usize>> {
    let (program, mut side, mut terms) = (domain.exact.program, side.clone(), terms.clone());
    let (enough, mut worst) = (ceil(shortfall, &program.parts), Vec::new());
    for (variable, a) in terms.iter_mut().filter(|term| program.is_integer[term.0] && !domain.is_fixed(term.0)) {
        if let Some(bound) = domain.exact.bounds()[*variable][lesser_side(a)].as_ref().filter(|_| (&*a).abs() > enough)
        {
            let (bound, smaller) = (bound / &program.parts, &enough * a.signum());
            side -= (&*a - &smaller) * &bound;
            worst.push((*variable, lesser_side(a), bound));
            *a = smaller;
        }
    }
    if worst.is_empty() {
        return Ok(None);
    }
    // Each variable in turn leaves its bound, and then the bounds suffice, or stays, and in the end the row does.
    let by_bounds = || Inference::Leaf(duals::by_bounds());
    let mut proof = Vec::new();
    for (variable, near, bound) in &worst {
        proof.push(Inference::Branch(*variable, Whole(bound - Int::from(u8::from(*near == UPPER)))));
        proof.extend((*near == UPPER).then(by_bounds));
    }
    proof.push(Inference::Leaf(by_row.clone()));
    proof.extend(worst.iter().filter(|own| own.1 == LOWER).map(|_| by_bounds()));
    let needs = lemma::needs_of(domain, &terms, &by_row);
    Ok(Some(lemma::add(domain, terms, side, proof, needs, steps)))
}

/// Tries each value of each binary variable, and fixes it at the other where propagation finds a contradiction.
fn probe(domain: &mut Domain, steps: &mut Vec<Step>, tactic: &Tactic) -> Go {
    let (program, mut futile) = (domain.exact.program, 0);
    for (variable, near) in
        (0..program.bounds.len()).filter(|&own| program.is_integer[own]).cartesian_product([UPPER, LOWER])
    {
        let [Some(lower), Some(upper)] = domain.exact.bounds()[variable].clone() else { continue };
        if &upper - &lower != program.parts {
            continue;
        } else if futile > FUTILE_PROBES || domain.exact.is_empty() {
            break;
        }
        let (mark, mut own) = (domain.exact.mark(), Vec::new());
        domain.tighten(&(variable, 1 - near, if near == LOWER { lower.clone() } else { upper }));
        domain.propagate_since(mark, &mut own)?;
        let contradiction = domain.exact.is_empty().then(|| Dual::of_empty(&domain.exact));
        futile += 1 + own.len();
        domain.undo(mark);
        tactic.tick(ROW_WORK * (1 + own.len()))?;
        let Some(contradiction) = contradiction else { continue };

        let (below, mut trimmed) = (lower / &program.parts, Trimmed::new(&domain.exact));
        let by_bounds = Inference::Leaf(duals::by_bounds());
        let mut needs = trimmed.leaf(&contradiction);
        trimmed.steps(&own, &mut needs)?;
        let (branch, refuted) = (Inference::Branch(variable, Whole(below.clone())), trimmed.finish());
        let (a, side, proof) = match near {
            LOWER => (Int::ONE, below + Int::ONE, [vec![branch], refuted, vec![by_bounds]].concat()),
            _ => (Int::NEG_ONE, -below, [vec![branch, by_bounds], refuted].concat()),
        };
        let row = lemma::add(domain, vec![(variable, a)], side, proof, needs, steps);
        domain.propagate([row].into(), steps)?;
        futile = 0;
    }
    Ok(())
}
