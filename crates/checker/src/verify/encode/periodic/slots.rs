//! "Each member has one of its periods and an offset, and members that conflict never share a slot."
//!
//! Write the periods as products of pairwise coprime bases. By the Chinese remainder theorem an offset is a list of
//! digits, one for each power of a base that divides the period. Two members never meet exactly when they differ in a
//! digit that both have. The values of one digit are alike, so they are numbered in the order of first use.

use crate::verify::encode::formula::{Builder, FALSE, Literal};
use crate::verify::rejection::Checked;
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeSet;

pub struct SlotVariables {
    /// For each member, its periods in increasing order. Exactly one is chosen.
    pub periods: Vec<Vec<(BigUint, Literal)>>,
    pub digits: Vec<Digit>,
}

/// The digit of an offset at `base^(level - 1)`, which a member has when `base^level` divides its period.
pub struct Digit {
    pub base: BigUint,
    pub level: u32,
    /// For each member, whether the digit has each value.
    pub values: Vec<Vec<Literal>>,
}

/// Pairwise coprime numbers above 1 whose powers multiply to each of `numbers`.
fn coprime_bases(out: &mut Builder, numbers: BTreeSet<&BigUint>) -> Checked<Vec<BigUint>> {
    let mut bases: Vec<BigUint> = Vec::new();
    let mut pending = numbers.into_iter().rev().cloned().collect_vec();
    while let Some(number) = pending.pop() {
        out.spend(bases.len() * number.iter_u64_digits().len())?;
        match bases.iter().map(|base| base.gcd(&(&number % base))).find_position(|gcd| !gcd.is_one()) {
            None => bases.extend(Some(number).filter(|number| !number.is_one())),
            Some((k, gcd)) if gcd == bases[k] => pending.push(number / gcd),
            Some((k, gcd)) => pending.extend([bases.remove(k) / &gcd, number / &gcd, gcd]),
        }
    }
    bases.sort_unstable();
    Ok(bases)
}

/// `choices` are positive and increasing, and `conflicts` are pairs of places in it.
pub fn encode(out: &mut Builder, choices: Vec<Vec<BigUint>>, conflicts: &[(usize, usize)]) -> Checked<SlotVariables> {
    let bases = coprime_bases(out, choices.iter().flatten().collect())?;
    let mut periods = Vec::new();
    for own in choices {
        let chosen = if own.len() == 1 { vec![-FALSE] } else { out.variables(own.len())? };
        out.clause(chosen.iter().copied())?;
        out.count_at_most(chosen.iter().copied(), 1)?;
        periods.push(own.into_iter().zip(chosen).collect_vec());
    }
    let mut digits = Vec::new();
    let mut differences = vec![Vec::new(); conflicts.len()];
    for base in bases {
        for level in 1.. {
            let Some((digit, has)) = digit(out, &periods, &base, level)? else { break };
            out.spend(conflicts.len())?;
            for (&(j, k), reasons) in
                conflicts.iter().zip(&mut differences).filter(|((j, k), _)| has[*j] != FALSE && has[*k] != FALSE)
            {
                let differ = out.variable()?;
                out.clause([-differ, has[j]])?;
                out.clause([-differ, has[k]])?;
                digit.values[j].iter().zip(&digit.values[k]).try_for_each(|(a, b)| out.clause([-differ, -a, -b]))?;
                reasons.push(differ);
            }
            digits.push(digit);
        }
    }
    differences.into_iter().try_for_each(|reasons| out.clause(reasons))?;
    Ok(SlotVariables { periods, digits })
}

/// The digit and whether each member has it, unless none can.
fn digit(
    out: &mut Builder,
    periods: &[Vec<(BigUint, Literal)>],
    base: &BigUint,
    level: u32,
) -> Checked<Option<(Digit, Vec<Literal>)>> {
    let power = base.pow(level);
    let (mut has, mut values, mut seen) = (Vec::new(), Vec::new(), Vec::<Literal>::new());
    for own in periods {
        out.spend(own.len() * power.iter_u64_digits().len())?;
        let multiples = own.iter().filter(|(period, _)| (period % &power).is_zero()).map(|entry| entry.1).collect_vec();
        if multiples.is_empty() {
            has.push(FALSE);
            values.push(Vec::new());
            continue;
        }
        let holds = out.variable()?;
        out.clause(multiples.iter().copied().chain([-holds]))?;
        multiples.iter().try_for_each(|chosen| out.clause([-chosen, holds]))?;
        let own = out.variables(base.to_usize().unwrap_or(usize::MAX).min(seen.len() + 1))?;
        out.clause(own.iter().copied().chain([-holds]))?;
        own.iter().try_for_each(|value| out.clause([-value, holds]))?;
        own[1..].iter().zip(&seen).try_for_each(|(value, lower_seen)| out.clause([-value, *lower_seen]))?;
        seen.resize(own.len(), FALSE);
        for (seen, &value) in seen.iter_mut().zip(&own) {
            *seen = out.either(*seen, value)?;
        }
        has.push(holds);
        values.push(own);
    }
    Ok((!seen.is_empty()).then(|| (Digit { base: base.clone(), level, values }, has)))
}
