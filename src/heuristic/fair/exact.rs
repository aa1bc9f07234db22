//! The two questions on which the algorithms defer to the exact solver.

use crate::error::{Error, Result};
use crate::instance::Graph;
use crate::number::Rational;

/// Refuses frequencies that fit every clique but no schedule.
pub fn require_schedulable(_graph: &Graph, _frequencies: &[Rational]) -> Result<()> {
    Err(Error::input(
        "this is not an interval graph, and only the exact solver can tell whether its vector is schedulable",
    ))
}

/// The max-min fair frequencies of any graph.
pub fn fair_frequencies(_graph: &Graph) -> Result<Vec<Rational>> {
    Err(Error::input("these arcs need weights: only the exact solver can find their fair frequencies"))
}
