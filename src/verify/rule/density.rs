//! Tasks that exclude each other cannot take more than all the slots, and periods are whole.

use super::{Fact, require_clique};
use crate::instance::{Graph, Shares};
use crate::number::{Rational, fraction};
use crate::verify::encode::longest_period;
use crate::verify::proof::{Density, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use num_bigint::BigUint;
use num_traits::{One, Zero};

pub fn of_clique(step: &Density, graph: &Graph) -> Checked<Fact> {
    require_clique(&step.members, graph)?;
    check(step, step.members.iter().map(|&v| graph.weights()[v].clone()))
}

pub fn of_clients(step: &Density, shares: &Shares) -> Checked<Fact> {
    positions(step.members.iter().copied(), shares.len(), "client")?;
    check(step, step.members.iter().map(|&client| shares.share(client)))
}

fn check(step: &Density, wanted: impl Iterator<Item = Rational>) -> Checked<Fact> {
    let mut density = Rational::zero();
    for longest in wanted.filter(|w| !w.is_zero()).map(|w| longest_period(&w, &step.bound.0)) {
        density += if longest == BigUint::ZERO { fraction(2, 1) } else { fraction(1, longest) };
        if density > Rational::one() {
            break;
        }
    }
    ensure!(
        density > Rational::one(),
        Rejection::refuted(format!("the members need only {density} of the slots"), Vec::new())
    );
    Ok(Fact::Bound(step.bound.0.clone()))
}
