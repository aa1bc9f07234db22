//! Bounds on the parts that are still open, from dense groups of vertices: cliques, or clusters that are quickly solved.
//!
//! An independent set has no more of a group than the group's own heaviest set. That is often exact where a graph was put
//! together from such groups, as when each clique holds the values of one variable.

use super::kernel::Kernel;
use crate::engine::{Go, Tactic};
use crate::solve::graph::Conflicts;
use checker::number::{Rational, whole};
use checker::verify::proof::{Exact, Independent, Part, Reduction};
use itertools::Itertools;

/// The most members that are grouped with care, which takes a bit matrix and a search from each.
const MEMBERS: usize = 5_000;
/// The most vertices of a cluster.
const CLUSTER: usize = 64;
/// The ends of an edge within a cluster share at least one in so many of their neighbours. Each is tried.
const SHARED_PARTS: [usize; 6] = [2, 3, 4, 6, 8, 12];

/// Takes all weight that is left by greedy cliques, from the vertices of low degree on.
pub fn cover(kernel: &mut Kernel, tactic: &Tactic) -> Go {
    let members = kernel.members().into_iter().sorted_by_cached_key(|&v| kernel.neighbours(v).count());
    members.into_iter().try_for_each(|v| use_up(kernel, v, tactic))
}

fn use_up(kernel: &mut Kernel, v: usize, tactic: &Tactic) -> Go {
    while kernel.residual.weights[v] > 0 {
        let mut clique = vec![v];
        for u in kernel.neighbours(v) {
            if clique[1..].iter().all(|&x| kernel.residual.graph.adjacent(x, u)) {
                clique.push(u);
            }
        }
        tactic.tick(200 + 50 * clique.len() * clique.len())?;
        let amount = clique.iter().map(|&u| kernel.residual.weights[u]).min().unwrap_or(0);
        kernel.take(clique, amount)?;
    }
    Ok(())
}

/// The step with the `settled` parts, and the best groups for the other `members`, which are in increasing order.
pub fn bound(kernel: &Kernel, members: &[usize], settled: &[Part], tactic: &Tactic) -> Go<Independent> {
    let (mut by_cliques, mut steps) = (kernel.clone(), Vec::new());
    if members.len() <= MEMBERS {
        let conflicts = Conflicts::among(kernel.residual.graph, members.to_vec(), tactic)?;
        take_largest(&mut by_cliques, &conflicts, tactic)?;
        for parts in SHARED_PARTS {
            let clusters = clusters(kernel, &conflicts, parts, tactic)?;
            steps.extend(clusters.map(|own| (kernel.reductions.clone(), [settled, &own].concat())));
        }
    }
    members.iter().try_for_each(|&v| use_up(&mut by_cliques, v, tactic))?;
    let total = |(reductions, parts): &(Vec<Reduction>, Vec<Part>)| -> Rational {
        let amounts = reductions
            .iter()
            .filter_map(|own| if let Reduction::Clique(_, amount) = own { Some(amount) } else { None });
        checker::number::sum(amounts.chain(parts.iter().map(|part| &part.limit)).map(|amount| &amount.0))
    };
    let first = (by_cliques.reductions, settled.to_vec());
    let (reductions, parts) =
        steps.into_iter().fold(first, |best, own| if total(&own) < total(&best) { own } else { best });
    Ok(Independent { reductions, parts })
}

/// Grows a clique from each member, always by the candidate with most neighbours among the others, and takes those first that
/// are large and were reached from many starts. The others are then grown again.
fn take_largest(kernel: &mut Kernel, conflicts: &Conflicts, tactic: &Tactic) -> Go {
    let mut open = conflicts.set(0..conflicts.len());
    while !open.is_empty() {
        let mut cliques = Vec::new();
        for start in open.iter() {
            let (mut clique, mut common) = (vec![start], conflicts.rows[start].and(&open));
            while let Some(v) = common.iter().max_by_key(|&v| conflicts.rows[v].shared(&common)) {
                tactic.tick(common.len() * (5 + conflicts.len() / 64))?;
                clique.push(v);
                common.intersect(&conflicts.rows[v]);
            }
            clique.sort_unstable();
            cliques.push(clique);
        }
        let ranked = cliques.into_iter().counts().into_iter().map(|(clique, starts)| (starts * clique.len(), clique));
        let ranked = ranked.sorted_by(|a, b| b.cmp(a)).collect_vec();
        let best = ranked[0].0;
        for (_, clique) in ranked.into_iter().take_while(|own| 2 * own.0 >= best) {
            if clique.iter().all(|&v| open.contains(v)) {
                let amount = clique.iter().map(|&v| kernel.residual.weights[conflicts.vertices[v]]).min().unwrap_or(0);
                kernel.take(conflicts.lift(clique.iter().copied()), amount)?;
                clique
                    .into_iter()
                    .filter(|&v| kernel.residual.weights[conflicts.vertices[v]] == 0)
                    .for_each(|v| open.remove(v));
            }
        }
    }
    Ok(())
}

/// The connected parts under the edges whose ends share one in so many `parts` of their neighbours, unless one is large.
fn clusters(kernel: &Kernel, conflicts: &Conflicts, parts: usize, tactic: &Tactic) -> Go<Option<Vec<Part>>> {
    let (rows, degrees) = (&conflicts.rows, conflicts.rows.iter().map(|row| row.len()).collect_vec());
    tactic.tick(degrees.iter().sum::<usize>() * (5 + conflicts.len() / 64))?;
    let close = |v: usize| {
        conflicts.set(rows[v].iter().filter(|&u| rows[u].shared(&rows[v]) * parts >= degrees[u].min(degrees[v])))
    };
    let ties = Conflicts { rows: (0..conflicts.len()).map(close).collect(), vertices: conflicts.vertices.clone() };
    let groups = ties.components(ties.set(0..ties.len()));
    if groups.iter().any(|group| group.len() > CLUSTER) {
        return Ok(None);
    }
    let settle = |Conflicts { vertices: members, .. }| {
        let mut limit = 0;
        while let Some(heavier) =
            tactic.with_deadline(|deadline| kernel.residual.heavier_than(&members, limit, deadline))?
        {
            limit = kernel.residual.weight(&heavier);
        }
        Go::Ok(Part { members, limit: Exact(whole(limit)), eliminate: false })
    };
    groups.into_iter().map(settle).try_collect().map(Some)
}
