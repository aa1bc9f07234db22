//! The colouring bound on cliques. A clique has at most one vertex in each independent set, so it weighs no more than
//! any mixture of such sets that covers the weights.

use crate::instance::Graph;
use crate::number::{self, Ordered, whole};
use crate::verify::Deadline;
use crate::verify::proof::{Cover, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Signed;

pub fn check(step: &Cover, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let whole_number = |x: &number::Rational| number::to_whole::<BigInt>(x).filter(Signed::is_positive);
    let positive = |x| whole_number(x).ok_or_else(|| Rejection::malformed("its amounts are positive whole numbers"));
    number::require_room_for_sums(step.sets.iter().map(|set| &set.1.0), graph.len())
        .map_err(|error| Rejection::TooLarge(error.cause().into()))?;
    let (mut served, mut total) = (vec![BigInt::ZERO; graph.len()], BigInt::ZERO);
    for (set, amount) in &step.sets {
        let amount = positive(&amount.0)?;
        deadline.spend(100 + set.len() * (100 + amount.bits() as usize))?;
        positions(set.iter().copied(), graph.len(), "vertex")?;
        if let Some((u, v)) = graph.conflict_in(&set.iter().copied().sorted_unstable().collect_vec()) {
            let message = format!("a set holds {}, which conflict", graph.names().list(&[u, v]));
            return Err(Rejection::refuted(message, vec![u, v]));
        }
        set.iter().for_each(|&v| served[v] += &amount);
        total += amount;
    }
    let parts = whole(positive(&step.parts.0)?);
    for (v, (served, weight)) in served.into_iter().zip(graph.weights()).enumerate() {
        deadline.spend(100 + parts.numer().bits() as usize)?;
        let short = || Rejection::refuted(format!("vertex {} is not covered", graph.name(v)), vec![v]);
        ensure!(Ordered(number::Rational::new_raw(served, parts.numer().clone())) >= Ordered(weight), short());
    }
    // The weight of a clique is a multiple of one over this.
    let scale = whole(number::common_denominator(graph.weights()));
    Ok(Fact::Bound((whole(total) * &scale / parts).floor() / scale))
}
