//! The periods that each member may have under `rigid` and the `perfect` problems, and what else those require.

mod slots;

pub use slots::SlotVariables;

use super::colouring::conflicts;
use super::formula::{Builder, TRUE};
use super::linear::Term;
use crate::instance::{Graph, Shares};
use crate::number::{self, Ordered, Rational, fraction, whole};
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Frequencies are counted in these parts, rounded down. Most short periods divide it.
const PARTS: u64 = 5040;
/// The most periods that are considered for one member.
const CHOICES: usize = 20_000;

/// The longest period whose product with the positive `weight` is below `bound`, or 0.
pub fn longest_period(weight: &Rational, bound: &Rational) -> BigUint {
    // On integers, since reducing a fraction of a very long bound is slow.
    ((bound.numer() * weight.denom() - 1u8) / (bound.denom() * weight.numer())).to_biguint().unwrap_or_default()
}

fn up_to(out: &mut Builder, longest: BigUint) -> Checked<impl Iterator<Item = BigUint> + use<>> {
    let longest = longest.to_usize().filter(|&longest| longest <= CHOICES);
    let longest = longest.ok_or_else(|| Rejection::TooLarge(format!("a member may have a period above {CHOICES}")))?;
    out.spend(20 * longest)?;
    Ok((1..=longest).map(BigUint::from))
}

fn all_pairs(out: &mut Builder, count: usize) -> Checked<Vec<(usize, usize)>> {
    out.spend(count.saturating_mul(count))?;
    Ok((0..count).flat_map(|k| (0..k).map(move |j| (j, k))).collect())
}

pub fn rigid(out: &mut Builder, graph: &Graph, members: &[usize], bound: &Rational) -> Checked<SlotVariables> {
    let weights = members.iter().map(|&v| &graph.weights()[v]);
    ensure!(weights.clone().all(Signed::is_positive), Rejection::malformed("a member's weight is 0"));
    let choices = weights.map(|weight| Ok(up_to(out, longest_period(weight, bound))?.collect())).try_collect()?;
    let conflicts = conflicts(out, graph, members)?;
    slots::encode(out, choices, &conflicts)
}

pub fn given(out: &mut Builder, shares: &Shares, members: &[usize]) -> Checked<SlotVariables> {
    let periods = shares.periods().ok_or_else(|| Rejection::malformed("the instance has no periods"))?;
    fixed(out, members.iter().map(|&client| periods[client].clone()))
}

pub fn fixed(out: &mut Builder, periods: impl ExactSizeIterator<Item = BigUint>) -> Checked<SlotVariables> {
    let conflicts = all_pairs(out, periods.len())?;
    slots::encode(out, periods.map(|period| vec![period]).collect(), &conflicts)
}

/// A period is ruled out if the others, at their longest, leave too few slots for it.
pub fn max(out: &mut Builder, shares: &Shares, members: &[usize], bound: &Rational) -> Checked<SlotVariables> {
    let conflicts = all_pairs(out, members.len())?;
    let longest = members.iter().map(|&client| longest_period(&shares.share(client), bound)).collect_vec();
    out.spend(longest.iter().sum::<BigUint>().to_usize().unwrap_or(usize::MAX))?;
    let least = longest.iter().map(|period| fraction(1, period.clone().max(BigUint::one()))).collect_vec();
    let spare = whole(1) - number::sum(&least);
    let mut choices = Vec::new();
    for (longest, least) in longest.into_iter().zip(least) {
        let most = &spare + least;
        choices.push(
            up_to(out, longest)?
                .filter(|period| most.numer() * num_bigint::BigInt::from(period.clone()) >= *most.denom())
                .collect(),
        );
    }
    one_channel(out, shares, members, choices, &conflicts)
}

/// A client with share a and period q has the loss (a q - 1)^2 / q, and AVE is at least 1 plus all the losses.
pub fn ave(out: &mut Builder, shares: &Shares, members: &[usize], bound: &Rational) -> Checked<SlotVariables> {
    let conflicts = all_pairs(out, members.len())?;
    let own = members.iter().map(|&client| shares.share(client)).collect_vec();
    let slack = bound - whole(1);
    let mut choices = Vec::new();
    for a in &own {
        // The loss is above a^2 q - 2 a.
        let periods = up_to(out, longest_period(&(a * a), &(&slack + a + a)))?;
        let loss = |q: Rational| (a * &q - whole(1)).pow(2) / q;
        choices.push(periods.filter(|q| Ordered(loss(whole(q.clone()))) < Ordered(&slack)).collect());
    }
    let variables = one_channel(out, shares, members, choices, &conflicts)?;
    let (weights, total) = shares.integers();
    let cost = |client: usize, period: &BigUint| Ordered(whole(&weights[client] * &weights[client] * period));
    let terms = members
        .iter()
        .zip(&variables.periods)
        .map(|(&client, own)| own.iter().map(|(q, chosen)| (cost(client, q), *chosen)).collect());
    let terms: Vec<Term<Ordered<Rational>>> = terms.collect();
    out.terms_at_most(&terms, Ordered((bound * whole(total * total)).ceil() - whole(1)))?;
    Ok(variables)
}

/// The frequencies sum to at most 1, and a member's period is no longer than that of the next if it asks no less:
/// exchanging the slots of two such clients makes neither measure worse.
fn one_channel(
    out: &mut Builder,
    shares: &Shares,
    members: &[usize],
    choices: Vec<Vec<BigUint>>,
    conflicts: &[(usize, usize)],
) -> Checked<SlotVariables> {
    let sorted = members.iter().map(|&client| Ordered(&shares.weights()[client])).is_sorted_by(|a, b| a >= b);
    ensure!(sorted, Rejection::malformed("the members are not in order of falling weight"));
    let variables = slots::encode(out, choices, conflicts)?;
    for (own, next) in variables.periods.iter().tuple_windows() {
        for (period, chosen) in own {
            out.clause(next.iter().filter(|entry| entry.0 >= *period).map(|entry| entry.1).chain([-chosen]))?;
        }
    }
    let parts = |period: &BigUint| (PARTS / period).to_i64().unwrap_or(0);
    let terms =
        variables.periods.iter().map(|own| own.iter().map(|(period, chosen)| (parts(period), *chosen)).collect_vec());
    let (fixed, terms): (Vec<_>, Vec<_>) = terms.partition(|term| matches!(term[..], [(_, TRUE)]));
    let terms = terms.into_iter().filter(|term| !term.iter().all(|entry| entry.0.is_zero())).collect_vec();
    // A client that is no member still needs some of the slots.
    let room = PARTS as i64 - i64::from(members.len() < shares.len());
    out.terms_at_most(&terms, room - fixed.iter().map(|term| term[0].0).sum::<i64>())?;
    Ok(variables)
}
