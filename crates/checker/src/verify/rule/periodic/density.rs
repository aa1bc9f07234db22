//! Tasks that exclude each other cannot take more than all the slots, and periods are whole.

use crate::instance::{Graph, Shares};
use crate::number::{Rational, fraction, whole};
use crate::verify::encode::longest_period;
use crate::verify::proof::{Density, positions, require_clique};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use itertools::Itertools;
use num_traits::{One, Signed, Zero};

pub fn of_clique(step: &Density, graph: &Graph) -> Checked<Fact> {
    require_clique(&step.members, graph)?;
    check(step, step.members.iter().map(|&v| graph.weights()[v].clone()))
}

pub fn of_clients(step: &Density, shares: &Shares) -> Checked<Fact> {
    positions(step.members.iter().copied(), shares.len(), "client")?;
    check(step, step.members.iter().map(|&client| shares.share(client)))
}

fn check(step: &Density, wanted: impl Iterator<Item = Rational>) -> Checked<Fact> {
    let periods = wanted.filter(|w| !w.is_zero()).map(|w| longest_period(&w, &step.bound.0)).sorted().collect_vec();
    let mut density = Rational::zero();
    for (k, period) in periods.iter().enumerate() {
        // The periods grow, so stop as soon as the answer is clear: long ones make the sum expensive.
        let spare = density.denom() - density.numer();
        if spare.is_negative() || spare.magnitude() * period >= density.denom().magnitude() * (periods.len() - k) {
            break;
        }
        density += if period.is_zero() { whole(2) } else { fraction(1, period.clone()) };
    }
    ensure!(
        density > Rational::one(),
        Rejection::refuted("the members do not need more than all the slots".into(), Vec::new())
    );
    Ok(Fact::Bound(step.bound.0.clone()))
}
