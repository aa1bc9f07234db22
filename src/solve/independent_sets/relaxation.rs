//! Branch and cut for the heaviest independent set, on the linear program with a row for each of some cliques.
//!
//! That suits graphs which are made of large cliques, as the conflicts of a set packing are, and weights that mislead
//! greedy bounds. Violated cliques are added as they are found. A node splits on the vertices that two cliques share (Ryan
//! and Foster), and the dual values rule vertices out on the way.

use super::kernel::offer;
use crate::engine::lp::Lp;
use crate::engine::{Go, Halt, Tactic, weight};
use crate::solve::graph::Conflicts;
use checker::bits::Bits;
use checker::instance::Graph;
use checker::number::whole;
use checker::verify::independent_sets::Residual;
use checker::verify::independent_sets::relaxation::{PARTS, TOTAL, split, survivors};
use checker::verify::proof::{Choice, Exact, Relaxation, Step};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// The most vertices. Each is a column of the program.
pub const VERTICES: usize = 5_000;
/// The largest cost in the program. Its tolerances are absolute, so a high one tells close weights apart.
const LARGEST_COST: f64 = (1 << 17) as f64;
/// A float within this of a whole number counts as that.
const ROUNDING: f64 = 1e-6;
/// A clique is added if it holds this much. Less adds rows that hardly move the bound.
const VIOLATED: f64 = 1.05;
/// Rounds of cuts at the root, and at other nodes.
const CUT_ROUNDS: [usize; 2] = [50, 2];
/// The most dual values in a proof, and the greatest depth of its tree.
const PROOF_DUALS: usize = 5_000_000;
const DEPTH: usize = 5_000;
/// The search's share of the CPU falls as its work grows past this, since a weak program gives an endless tree.
const FADING_WORK: u64 = 100_000_000_000;

struct Tree<'a> {
    residual: Residual<'a>,
    conflicts: Conflicts,
    lp: Lp,
    /// The weight that has the cost 1.
    unit: f64,
    cliques: Vec<Vec<usize>>,
    /// The cliques that hold each vertex.
    rows_of: Vec<Vec<usize>>,
    /// The weight of the best set, and the board's version when that was last compared.
    best: u128,
    seen: Option<u64>,
    nodes: Vec<Choice>,
    duals: usize,
    /// The most that the search may take of the CPU.
    share: u64,
    tactic: &'a Tactic,
}

pub fn search(tactic: &Tactic, graph: &Graph, share: u64) -> Go {
    let (residual, conflicts) = (Residual::new(graph)?, Conflicts::of(graph, tactic)?);
    if residual.weights.iter().sum::<u128>() > TOTAL {
        return Ok(());
    }
    let unit = residual.weights.iter().fold(1.0, |unit: f64, &weight| unit.max(weight as f64 / LARGEST_COST));
    let mut lp = Lp::new(&[])?;
    lp.add(residual.weights.iter().map(|&weight| (-(weight as f64) / unit, [])))?;
    let (all, rows_of, cliques, nodes) =
        (conflicts.set(0..graph.len()), vec![Vec::new(); graph.len()], Vec::new(), Vec::new());
    let mut tree =
        Tree { residual, conflicts, lp, unit, cliques, rows_of, best: 0, seen: None, nodes, duals: 0, share, tactic };
    for v in 0..graph.len() {
        if tree.rows_of[v].is_empty() {
            tree.add(vec![v], &all)?;
        }
    }
    tree.visit(all, 0)?;
    let Tree { best, cliques, nodes, .. } = tree;
    tactic.prove(Step::Relaxation(Relaxation { limit: Exact(whole(best)), cliques, nodes }))
}

impl Tree<'_> {
    /// Grows a clique until it is maximal, within the case first and by the vertices that leave most others, and adds it.
    fn add(&mut self, mut clique: Vec<usize>, case: &Bits) -> Go {
        let rows = &self.conflicts.rows;
        let mut common = clique[1..].iter().fold(rows[clique[0]].clone(), |common, &v| common.and(&rows[v]));
        self.tactic.tick(common.len() * (50 + rows.len() / 32))?;
        for v in common.iter().sorted_by_cached_key(|&v| Reverse((case.contains(v), rows[v].shared(&common)))) {
            if common.contains(v) {
                clique.push(v);
                common.intersect(&rows[v]);
            }
        }
        clique.sort_unstable();
        clique.iter().for_each(|&v| self.rows_of[v].push(self.cliques.len()));
        self.lp.add_rows([(-1.0, clique.iter().map(|&v| (v, -1.0)))])?;
        self.cliques.push(clique);
        Ok(())
    }

    /// The vertices that the program uses, the most used first.
    fn support(&self) -> Vec<usize> {
        let x = &self.lp.primal;
        (0..x.len()).filter(|&v| x[v] > ROUNDING).sorted_by(|&a, &b| x[b].total_cmp(&x[a])).collect()
    }

    /// Adds cliques that hold more than `most`, and tells whether there were any.
    fn separate(&mut self, most: f64, case: &Bits) -> Go<bool> {
        let (support, before) = (self.support(), self.cliques.len());
        self.tactic.tick(5 * support.len() * support.len())?;
        for &start in &support {
            if self.rows_of[start].last().is_some_and(|&row| row >= before) {
                continue;
            }
            let (mut clique, mut common) = (vec![start], self.conflicts.rows[start].clone());
            for &v in &support {
                if common.contains(v) {
                    clique.push(v);
                    common.intersect(&self.conflicts.rows[v]);
                }
            }
            if clique.iter().map(|&v| self.lp.primal[v]).sum::<f64>() > most {
                self.add(clique, case)?;
            }
        }
        Ok(self.cliques.len() > before)
    }

    /// Rounds the program's solution, and takes note of the incumbent.
    fn round(&mut self) -> Go {
        let by_cost = (0..self.conflicts.len()).sorted_by(|&a, &b| self.lp.reduced[a].total_cmp(&self.lp.reduced[b]));
        let set = self.conflicts.maximal(Vec::new(), self.support().into_iter().chain(by_cost));
        if self.residual.weight(&set) > self.best {
            offer(self.tactic, set)?;
        }
        if self.seen.replace(self.tactic.version()) != self.seen {
            self.best = self
                .residual
                .weight(&super::kernel::best_set(self.tactic).into_iter().positions(|own| own).collect_vec());
        }
        self.tactic.tick(100 * self.conflicts.len())
    }

    /// Appends the subtree of a case.
    fn visit(&mut self, mut case: Bits, depth: usize) -> Go {
        self.tactic.fade_from(self.share, FADING_WORK, 0, weight::LEAST);
        let mut rounds = CUT_ROUNDS[usize::from(depth > 0)];
        let members = loop {
            self.lp.shift(&vec![-1.0; self.cliques.len()], |v| case.contains(v))?;
            self.lp.solve(self.tactic)?;
            self.round()?;
            let amount = |price: f64| Exact(whole((price * self.unit * PARTS as f64).ceil() as u128));
            let duals = self
                .lp
                .prices
                .iter()
                .enumerate()
                .filter(|own| *own.1 > 0.0)
                .map(|(row, &price)| (row, amount(price)))
                .collect_vec();
            let left = self.tactic.with_deadline(|deadline| {
                survivors(&case, &duals, &self.cliques, &self.residual, self.best, deadline)
            })?;
            if left.is_empty() || left != case {
                self.duals += duals.len();
                (self.duals <= PROOF_DUALS && depth <= DEPTH).then_some(()).ok_or(Halt::Stopped)?;
                self.nodes.push(if left.is_empty() { Choice::Leaf(duals) } else { Choice::Fix(duals) });
                if left.is_empty() {
                    return Ok(());
                }
                case = left;
            }
            if rounds > 0 && self.separate(VIOLATED, &case)? {
                rounds -= 1;
            } else if let Some(members) = self.choose(&case) {
                break members;
            } else if !self.separate(1.0 + ROUNDING, &case)? {
                // The program's solution is a set, and floats cannot tell whether another is heavier.
                break vec![case.iter().find(|&v| self.conflicts.rows[v].shared(&case) > 0).ok_or(Halt::Stopped)?];
            }
        };
        let cases = split(&case, &members, self.residual.graph);
        self.nodes.push(Choice::Split(members));
        cases.into_iter().try_for_each(|case| self.visit(case, depth + 1))
    }

    /// The vertices of two cliques with high dual values, of which the program takes about half a one.
    fn choose(&self, case: &Bits) -> Option<Vec<usize>> {
        let (x, prices, mut shared) = (&self.lp.primal, &self.lp.prices, FxHashMap::<[usize; 2], f64>::default());
        let fractional =
            self.support().into_iter().filter(|&v| x[v] < 1.0 - ROUNDING && case.contains(v)).collect_vec();
        for &v in &fractional {
            let rows = self.rows_of[v].iter().copied().filter(|&row| prices.get(row).is_some_and(|&price| price > 0.0));
            rows.array_combinations().for_each(|pair| *shared.entry(pair).or_default() += x[v]);
        }
        let merit =
            |(&[a, b], &mass): (&[usize; 2], &f64)| (mass.min(1.0 - mass) * prices[a].min(prices[b]), mass, [a, b]);
        let open = shared.iter().map(merit).filter(|own| own.1 < 1.0 - ROUNDING);
        let both = |[a, b]: [usize; 2]| self.cliques[a].iter().copied().filter(move |v| self.rows_of[*v].contains(&b));
        let best = open.max_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        let members = best.map(|own| both(own.2).filter(|&v| case.contains(v)).collect_vec());
        // Each case must lose a vertex, or the tree would not end.
        let splits = |members: &Vec<usize>| split(case, members, self.residual.graph)[0] != *case;
        members.into_iter().chain(fractional.into_iter().map(|v| vec![v])).find(splits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Board;
    use checker::instance::Names;
    use checker::problem::Problem;
    use formats::Instance;
    use std::sync::Arc;

    const COUNT: usize = 13;

    #[test]
    fn the_tree_alone_reaches_the_optimum_and_proves_it() {
        let mut splits = 0;
        for seed in 0..150 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let edges =
                (0..COUNT).array_combinations().filter(|_| random.u8(..) < 80).map(|[u, v]| (u, v)).collect_vec();
            let weights = (0..COUNT).map(|_| (1 << 36) + random.u64(..4)).collect_vec();
            let sets = (0..1usize << COUNT).filter(|set| edges.iter().all(|(u, v)| set >> u & set >> v & 1 == 0));
            let heaviest: u64 =
                sets.map(|set| (0..COUNT).map(|v| weights[v] * (set >> v & 1) as u64).sum()).max().unwrap();
            let graph = Graph::from_edges(Names::numbered(COUNT), edges).unwrap();
            let graph = graph.with_weights(weights.into_iter().map(whole).collect()).unwrap();
            let board =
                Board::new(Problem::IndependentSet, Instance::Graph(graph.clone()), Some(1), Box::new(|_| false));
            let board = Arc::new(board);
            Tactic::run_here(&board, u64::MAX, |tactic| search(tactic, &graph, weight::FULL));
            let outcome = board.outcome(|solution, _| solution).unwrap();
            assert_eq!(outcome.value, Some(whole(heaviest)), "seed {seed}");
            splits += usize::from(
                matches!(&outcome.proof.steps[..], [Step::Relaxation(step)] if step.nodes.iter().any(|node| matches!(node, Choice::Split(_)))),
            );
        }
        assert!(splits > 10, "only {splits} trees split");
    }
}
