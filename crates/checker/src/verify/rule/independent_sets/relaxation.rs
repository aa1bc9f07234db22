//! The rule `relaxation`: a branch tree for the heaviest independent set, with linear programs over cliques at its nodes.
//!
//! A case is the vertices that a set above the limit may still hold. Give some cliques an amount each, and call what the
//! amounts of a vertex's cliques leave of its weight its *profit*. A set meets each clique at most once, so it weighs at
//! most all amounts plus the profits of its vertices.

use super::{Residual, fact, subject, units};
use crate::bits::Bits;
use crate::instance::Graph;
use crate::limits;
use crate::number::fraction;
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::{Choice, Exact, Relaxation, positions, require_clique};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use crate::verify::tree::{self, Visit};

/// Amounts are in so many parts of the weights' unit, so that rounding them up loses far less than that unit.
pub const PARTS: u128 = 1 << 20;
/// The most that the weights sum to, and with [`PARTS`] the amounts of a node. All sums then fit 127 bits.
pub const TOTAL: u128 = 1 << 100;
/// The most cases that wait, times the vertices.
const WAITING_BITS: usize = 1 << 32;

pub fn check(step: &Relaxation, problem: Problem, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let own = subject(problem, graph)?;
    let (residual, limit) = (Residual::new(&own)?, units(&step.limit)?);
    let is_small = own.len() <= limits::SEARCHED_VERTICES && limit.max(residual.weights.iter().sum()) <= TOTAL;
    ensure!(is_small, Rejection::TooLarge("the rule takes 30000 vertices, whose weights sum to 2^100".into()));
    for clique in &step.cliques {
        deadline.spend(20 + 10 * clique.len() * clique.len())?;
        require_clique(clique, &own)?;
    }
    tree::walk(
        &step.nodes,
        Bits::of(own.len(), 0..own.len()),
        tree::lacks_child,
        |Visit { number, node, case, waiting }| {
            ensure!(waiting.len() * own.len() <= WAITING_BITS, Rejection::TooLarge("its tree is too deep".into()));
            let left = |duals| survivors(&case, duals, &step.cliques, &residual, limit, deadline);
            match node {
                Choice::Split(members) => {
                    deadline.spend(own.len() * (members.len() + 1))?;
                    positions(members.iter().copied(), own.len(), "vertex")?;
                    Ok(split(&case, members, &own).into())
                }
                Choice::Fix(duals) => Ok(vec![left(duals)?]),
                Choice::Leaf(duals) => {
                    let open = || {
                        Rejection::refuted(format!("the dual values of node {number} leave a heavier set"), Vec::new())
                    };
                    left(duals)?.is_empty().then(Vec::new).ok_or_else(open)
                }
            }
        },
    )?;
    Ok(fact(fraction(limit, residual.scale), problem, graph))
}

/// A set that holds one of the members holds no vertex that conflicts with them all. Any other set holds none of them.
pub fn split(case: &Bits, members: &[usize], graph: &Graph) -> [Bits; 2] {
    let mut barred = case.clone();
    members.iter().for_each(|&v| barred.intersect(&Bits::of(graph.len(), graph.neighbours(v))));
    [case.without(&barred), case.without(&Bits::of(graph.len(), members.iter().copied()))]
}

/// The vertices of the case that can be in a set above the limit. The weights and the limit are within [`TOTAL`].
pub fn survivors(
    case: &Bits,
    duals: &[(usize, Exact)],
    cliques: &[Vec<usize>],
    residual: &Residual,
    limit: u128,
    deadline: &Deadline,
) -> Checked<Bits> {
    positions(duals.iter().map(|entry| entry.0), cliques.len(), "clique")?;
    let (mut profits, mut amounts) = (Vec::from_iter(residual.weights.iter().map(|&own| (own * PARTS) as i128)), 0u128);
    deadline.spend(100 + 10 * profits.len())?;
    for (clique, amount) in duals {
        let amount = units(amount)?;
        amounts = amounts.saturating_add(amount);
        ensure!(amounts <= TOTAL * PARTS, Rejection::TooLarge("the dual values of a node pass 2^120".into()));
        deadline.spend(20 + 2 * cliques[*clique].len())?;
        cliques[*clique].iter().for_each(|&v| profits[v] -= amount as i128);
    }
    let most = amounts as i128 + case.iter().map(|v| profits[v].max(0)).sum::<i128>();
    // Weights are whole, so a set above the limit is a whole unit above it.
    let needed = ((limit + 1) * PARTS) as i128;
    Ok(Bits::of(profits.len(), case.iter().filter(|&v| most + profits[v].min(0) >= needed)))
}
