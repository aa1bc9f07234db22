//! What the solvers for colouring, cliques and fair service share: the bit matrix, searches for heavy cliques and
//! independent sets, greedy covers, and the covering program.

pub mod clique;
mod conflicts;
pub mod cover;
pub mod orders;
pub mod pricing;
pub mod reduce;
pub mod set_cover;
pub mod stable;

pub use conflicts::{Conflicts, lists_among};

use crate::engine::sat::Valuation;
use checker::verify::encode::Literal;
use itertools::Itertools;

/// For each column of a formula's grid, the members that are true in it.
pub fn sets_in_grid(members: &[usize], grid: &[Vec<Literal>], valuation: &Valuation) -> Vec<Vec<usize>> {
    let set = |column: usize| {
        members.iter().zip(grid).filter(|(_, row)| valuation.holds(row[column])).map(|(&v, _)| v).sorted().collect()
    };
    (0..grid.first().map_or(0, Vec::len)).map(set).collect()
}
