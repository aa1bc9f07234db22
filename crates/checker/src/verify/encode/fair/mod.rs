//! "The members have a schedule with drift below 1 over the first `slots` slots."
//!
//! After t slots a task of frequency f has been served floor(f t) times or, unless f t is whole, once more.
//! One variable says which.

use super::colouring::exclude_neighbours;
use super::formula::{Builder, FALSE, Literal};
use crate::instance::Graph;
use crate::number;
use crate::verify::proof::require_clique;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

/// For one task and each time from 0: floor(f t), and whether it is one ahead of that.
type Counts = Vec<(i64, Literal)>;

pub fn encode(
    out: &mut Builder,
    graph: &Graph,
    members: &[usize],
    slots: u64,
    cliques: &[Vec<usize>],
) -> Checked<Vec<Vec<Literal>>> {
    let slots = usize::try_from(slots).unwrap_or(usize::MAX);
    out.spend(slots.saturating_mul(members.len() + 1))?;
    let (mut counts, mut served) = (FxHashMap::<usize, Counts>::default(), Vec::new());
    for &v in members {
        let f = &graph.weights()[v];
        ensure!(f.numer() <= f.denom(), Rejection::malformed("a member's weight is above 1"));
        let mut own = Counts::new();
        for t in 0..=slots {
            let (floor, rest) = (f.numer() * t).div_rem(f.denom());
            own.push((floor.to_i64().unwrap_or(0), if rest.is_zero() { FALSE } else { out.variable()? }));
        }
        let mut row = Vec::new();
        for (&(before, ahead), &(after, ahead_next)) in own.iter().tuple_windows() {
            // The count rises by 0 or 1, and by 1 exactly when the task is served.
            row.push(if after == before {
                out.clause([-ahead, ahead_next])?;
                out.both(-ahead, ahead_next)?
            } else {
                out.clause([ahead, -ahead_next])?;
                out.either(-ahead, ahead_next)?
            });
        }
        served.push(row);
        counts.insert(v, own);
    }
    exclude_neighbours(out, graph, members, &served)?;
    for clique in cliques {
        require_clique(clique, graph)?;
        let rows: Option<Vec<&Counts>> = clique.iter().map(|v| counts.get(v)).collect();
        let rows = rows.ok_or_else(|| Rejection::malformed("a clique holds a vertex that is no member"))?;
        // A clique of weight 1 needs every slot of a period, so it never misses one.
        let is_full = number::sum(clique.iter().map(|&v| &graph.weights()[v])).is_one();
        for t in 1..=slots {
            out.spend(rows.len())?;
            let spare = t as i64 - rows.iter().map(|row| row[t].0).sum::<i64>();
            out.count_at_most(rows.iter().map(|row| row[t].1), spare)?;
            if is_full {
                out.count_at_most(rows.iter().map(|row| -row[t].1), rows.len() as i64 - spare)?;
            }
        }
    }
    Ok(served)
}
