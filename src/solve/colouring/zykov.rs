//! Branch and price for `chromatic`, on Zykov's tree: two vertices have the same colour, or different ones.
//!
//! Either decision leaves a graph again, with the two merged or with an edge between them, so every node prices
//! independent sets as the root does. It pays where the fractional bound is close: on dense graphs, which SAT finds hard.

use super::core::Core;
use crate::engine::branch::{self, Answer, Priced, Prices, Sets};
use crate::engine::covering::{Column, Effort, Pricer, total_price};
use crate::engine::{Go, Halt, Tactic};
use crate::solve::graph::Conflicts;
use crate::solve::graph::pricing::SetPricer;
use crate::solve::graph::stable::branch_and_bound;
use checker::bits::Bits;
use checker::number::{to_whole, whole};
use checker::solution::WeightedSet;
use checker::verify::branching::Kinds;
use checker::verify::proof::{Branching, Step};
use itertools::Itertools;

/// A set improves the program if it is priced above this.
const IMPROVING: f64 = 1.0 + 2e-9;
/// The work of the exhaustive search with which pricing starts. Where that does not suffice, tabu walks go first.
const QUICK_TREE_WORK: u64 = 300_000;
/// The fraction of a pair that is best to branch on. Merging is the stronger decision, so it is a little above 1/2.
const BEST_FRACTION: f64 = 0.55;

/// Raises the bound by one colour at a time, until it finds a colouring. `sets` are independent sets to start from.
pub fn close(tactic: &Tactic, core: &Core, sets: &[Vec<usize>]) -> Go {
    let members = &core.conflicts.vertices;
    let column =
        |set: &Vec<usize>| set.iter().filter_map(|v| Some((members.binary_search(v).ok()?, 1))).sorted().collect();
    loop {
        let allowed = to_whole(&tactic.bound()).ok_or(Halt::Stopped)?;
        let graph = tactic.graph()?;
        let kinds = tactic.with_deadline(|deadline| Kinds::of_vertices(graph, members, allowed, deadline))?;
        let classes = Classes { conflicts: core.conflicts.clone(), random: fastrand::Rng::with_seed(1) };
        let is_wanted = || to_whole(&tactic.bound()) == Some(allowed);
        match branch::decide(kinds, classes, sets.iter().map(column).collect(), &is_wanted, tactic)? {
            Answer::Dropped => {}
            Answer::Split(classes) => {
                let set = |class| WeightedSet { vertices: core.conflicts.lift(class), weight: whole(1) };
                return core.offer(tactic, vec![classes.into_iter().map(set).collect()], true);
            }
            Answer::Refuted(nodes) => {
                let step =
                    Branching { bound: allowed + 1, members: members.clone(), link: None, forced: Vec::new(), nodes };
                if tactic.attempt(Step::Branching(step))?.is_some() {
                    return Ok(());
                }
            }
        }
    }
}

struct Classes {
    /// The node's graph. Its vertices are the kinds that have items.
    conflicts: Conflicts,
    random: fastrand::Rng,
}

impl Sets for Classes {
    const HAS_CUTS: bool = false;

    fn enter(&mut self, kinds: &Kinds, tactic: &Tactic) -> Go {
        let vertices = kinds.demands.iter().positions(|&demand| demand > 0).collect_vec();
        let mut place = vec![None; kinds.count()];
        vertices.iter().enumerate().for_each(|(v, &kind)| place[kind] = Some(v));
        let row = |&kind: &usize| {
            let others = kinds.conflicts[kind].iter().filter(|&&other| other != kind);
            Bits::of(vertices.len(), others.filter_map(|&other| place[other]))
        };
        self.conflicts = Conflicts { rows: vertices.iter().map(row).collect(), vertices };
        tactic.tick(3 * kinds.conflicts.iter().map(Vec::len).sum::<usize>())
    }

    fn price(&mut self, _: &Kinds, prices: &Prices, used: &[&Column], must_tell: bool, tactic: &Tactic) -> Go<Priced> {
        let (conflicts, weights) = (&self.conflicts, self.conflicts.select(&prices.kinds));
        let mut pricer = SetPricer::new(conflicts, self.random.u64(..));
        let own = |column: &&Column| {
            column.iter().filter_map(|(kind, _)| Some((conflicts.vertices.binary_search(kind).ok()?, 1))).collect_vec()
        };
        let (sets, mut is_complete) = branch_and_bound(conflicts, &weights, IMPROVING, QUICK_TREE_WORK, tactic)?;
        let mut columns = sets.into_iter().map(|set| pricer.column(set)).collect_vec();
        if !(is_complete && columns.is_empty()) {
            let used = used.iter().map(own).collect_vec();
            columns.extend(pricer.price(&weights, &used.iter().collect_vec(), Effort::Quick, tactic)?.0);
            columns.retain(|column| total_price(column, &weights) > IMPROVING);
        }
        if must_tell && !is_complete && columns.is_empty() {
            let sets;
            (sets, is_complete) = branch_and_bound(conflicts, &weights, IMPROVING, u64::MAX, tactic)?;
            columns.extend(sets.into_iter().map(|set| pricer.column(set)));
        }
        let ceiling = columns.iter().map(|column| total_price(column, &weights)).fold(IMPROVING, f64::max);
        let lift = |column: Column| column.into_iter().map(|(v, count)| (conflicts.vertices[v], count)).collect();
        Ok(Priced { columns: columns.into_iter().map(lift).collect(), ceiling: is_complete.then_some(ceiling) })
    }

    /// Merging two vertices of many conflicts constrains most.
    fn merit(&self, kinds: &Kinds, [a, b]: [usize; 2], fraction: f64) -> f64 {
        let degrees = (kinds.conflicts[a].len() + kinds.conflicts[b].len()) as f64;
        (1.0 - (fraction - BEST_FRACTION).abs()) * degrees
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Board;
    use checker::problem::Problem;
    use checker::verify::{Deadline, apply};
    use formats::Instance;
    use std::sync::Arc;

    const VERTICES: usize = 16;

    fn instance(edges: &[[usize; 2]]) -> Instance {
        let edges = edges.iter().map(|edge| edge.map(|v| v + 1)).collect_vec();
        let graph = serde_json::json!({"kind": "graph", "vertices": VERTICES, "edges": edges});
        Instance::from_json(&graph.to_string()).unwrap()
    }

    /// Tries every colour for every vertex. An edge names its earlier end first.
    fn is_colourable(edges: &[[usize; 2]], colours: u64, chosen: &mut Vec<u64>) -> bool {
        let next = chosen.len();
        next == VERTICES
            || (0..colours.min(chosen.iter().max().map_or(1, |last| last + 2))).any(|colour| {
                chosen.truncate(next);
                chosen.push(colour);
                edges.iter().all(|&[u, v]| v != next || chosen[u] != colour) && is_colourable(edges, colours, chosen)
            })
    }

    fn decide(edges: &[[usize; 2]], colours: u64) -> Answer {
        let board = Arc::new(Board::new(Problem::Chromatic, instance(edges), Some(1), Box::new(|_| false)));
        let mut answer = None;
        Tactic::run_here(&board, u64::MAX, |tactic| {
            let conflicts = Conflicts::of(tactic.graph()?, tactic)?;
            let kinds = Kinds::of_vertices(
                tactic.graph()?,
                &conflicts.vertices,
                colours,
                &checker::verify::Deadline::new(&|_| true),
            )?;
            let classes = Classes { conflicts, random: fastrand::Rng::with_seed(1) };
            answer = Some(branch::decide(kinds, classes, Vec::new(), &|| true, tactic)?);
            Ok(())
        });
        answer.expect("the search ends with an answer")
    }

    #[test]
    fn a_tree_is_found_and_accepted_just_where_the_colours_do_not_suffice() {
        let mut gaps = 0;
        for seed in 0..60 {
            let random = &mut fastrand::Rng::with_seed(seed);
            // Odd seeds start from Grötzsch's graph and add no triangle, so that the fractional bound falls short.
            let (mut pairs, mut edges) = ((0..VERTICES).array_combinations().collect_vec(), Vec::new());
            for v in (0..5).filter(|_| seed % 2 == 1) {
                let next = (v + 1) % 5;
                edges.extend([[v.min(next), v.max(next)], [v, next + 5], [next, v + 5], [v + 5, 10]]);
            }
            pairs.retain(|pair| !edges.contains(pair));
            random.shuffle(&mut pairs);
            for [u, v] in pairs {
                let joins = |a: usize, b: usize| edges.contains(&[a.min(b), a.max(b)]);
                let closes_triangle = (0..VERTICES).any(|w| joins(u, w) && joins(v, w));
                if random.bool() && !(seed % 2 == 1 && closes_triangle) {
                    edges.push([u, v]);
                }
            }
            let optimum = (1..).find(|&colours| is_colourable(&edges, colours, &mut Vec::new())).unwrap();
            let Answer::Split(classes) = decide(&edges, optimum) else { panic!("seed {seed} is refuted") };
            assert!(classes.len() as u64 <= optimum && classes.iter().flatten().unique().count() == VERTICES);
            assert!(edges.iter().all(|edge| classes.iter().all(|class| !edge.iter().all(|v| class.contains(v)))));

            let Answer::Refuted(nodes) = decide(&edges, optimum - 1) else { panic!("seed {seed} is coloured") };
            gaps += usize::from(nodes.len() > 1);
            let members = (0..VERTICES).collect();
            let step = Step::Branching(Branching { bound: optimum, members, link: None, forced: Vec::new(), nodes });
            let accepts = |edges: &[[usize; 2]]| {
                apply(&step, Problem::Chromatic, instance(edges).view(), &Deadline::new(&|_| true)).is_ok()
            };
            assert!(accepts(&edges), "seed {seed}");
            for dropped in 0..edges.len() {
                let fewer = [&edges[..dropped], &edges[dropped + 1..]].concat();
                assert!(!(accepts(&fewer) && is_colourable(&fewer, optimum - 1, &mut Vec::new())), "seed {seed}");
            }
        }
        assert!(gaps > 2, "only {gaps} trees branch");
    }
}
