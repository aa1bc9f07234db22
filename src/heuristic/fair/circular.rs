//! Arcs on a circle, as two interval graphs.
//!
//! The arcs through one point are a clique, and the others lie on the line that is left when the circle is cut there.

use super::line::{self, Line, Span};
use itertools::Itertools;

/// Cuts the circle where fewest arcs pass. Returns the line, and which arcs pass and so have no true place on it.
pub fn cut(arcs: &[Span]) -> (Line, Vec<bool>) {
    let passing = line::loads(arcs, std::iter::repeat(1));
    // The last point lies past every end, so intervals that do not wrap keep their order.
    let point = (0..passing.len()).rev().min_by_key(|&point| &passing[point]).unwrap_or(0);
    let through = arcs.iter().map(|&arc| line::covers(arc, point)).collect_vec();
    let unroll = |end: usize| if end > point { end } else { end + passing.len() };
    let spans = arcs.iter().zip(&through).map(|(&(l, r), &cut)| if cut { (0, 1) } else { (unroll(l), unroll(r)) });
    (Line::new(&spans.collect_vec()), through)
}
