//! "The members can be coloured with fewer than `bound` colours."
//!
//! Colours are alike, so they are numbered in the order in which the members first use them.

use super::formula::{Builder, FALSE, Literal};
use crate::instance::Graph;
use crate::number::{Rational, to_whole};
use crate::verify::rejection::{Checked, Rejection};
use rustc_hash::FxHashMap;

pub fn encode(out: &mut Builder, graph: &Graph, members: &[usize], bound: &Rational) -> Checked<Vec<Vec<Literal>>> {
    let colours = to_whole::<usize>(&bound.ceil()).and_then(|bound| bound.checked_sub(1));
    let colours =
        colours.ok_or_else(|| Rejection::TooLarge(format!("the bound {bound} is no number of colours to try")))?;
    out.spend(colours.saturating_mul(members.len() + 1))?;
    let (mut has, mut used, mut asked) = (Vec::new(), vec![FALSE; colours], 0usize);
    for &v in members {
        let wanted = to_whole(&graph.weights()[v]).unwrap_or(usize::MAX).min(colours + 1);
        asked = (asked + wanted).min(colours);
        let mut own = out.variables(asked)?;
        if wanted == 1 {
            out.clause(own.iter().copied())?;
        } else {
            out.count_at_most(own.iter().map(|has| -has), asked as i64 - wanted as i64)?;
        }
        for colour in 0..asked {
            used[colour] = out.either(used[colour], own[colour])?;
            if colour > 0 {
                out.clause([-own[colour], used[colour - 1]])?;
            }
        }
        own.resize(colours, FALSE);
        has.push(own);
    }
    exclude_neighbours(out, graph, members, &has)?;
    Ok(has)
}

/// Members that conflict are not both true in any column of `grid`.
pub(super) fn exclude_neighbours(
    out: &mut Builder,
    graph: &Graph,
    members: &[usize],
    grid: &[Vec<Literal>],
) -> Checked<()> {
    for (j, k) in conflicts(out, graph, members)? {
        grid[j].iter().zip(&grid[k]).try_for_each(|(a, b)| out.clause([-a, -b]))?;
    }
    Ok(())
}

/// The pairs `j < k` of places in `members` that conflict, in increasing order of `k` and then of `j`.
pub(super) fn conflicts(out: &mut Builder, graph: &Graph, members: &[usize]) -> Checked<Vec<(usize, usize)>> {
    let (mut earlier, mut pairs) = (FxHashMap::default(), Vec::new());
    for (k, &v) in members.iter().enumerate() {
        let start = pairs.len();
        pairs.extend(graph.neighbours(v).filter_map(|u| Some((*earlier.get(&u)?, k))));
        pairs[start..].sort_unstable();
        out.spend(pairs.len() - start)?;
        earlier.insert(v, k);
    }
    Ok(pairs)
}
