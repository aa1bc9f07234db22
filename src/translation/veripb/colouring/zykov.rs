//! Zykov's branch tree, whose leaves are covering duals. A dual by itself is a tree of one leaf.
//!
//! A node asks whether two kinds share a colour, and gets a variable `s` that says so. If they do, the joined kind has
//! variables `z`, each of which implies the colour for both. A kind that demands several colours leaves a rest `r`: its
//! colours except the joined one. Each node derives the clause that the lower bound holds or its case does not, a leaf
//! from its dual and any other from its two children. The spare class gets the constraints of the case as well.

use crate::translation::veripb::assignment::{Assignment, USED, row, variable};
use crate::translation::veripb::bounds::BOUND_HOLDS;
use crate::translation::veripb::dual::{Dual, LIMIT_HOLDS, Row, SPARE};
use crate::translation::veripb::independent::Conflicts;
use crate::translation::veripb::lines::{Id, Lines, clause, not, terms};
use checker::error::{Error, Result};
use checker::instance::Graph;
use checker::limits;
use checker::verify::branching::Kinds;
use checker::verify::proof::{Branching, Node};
use checker::verify::{Deadline, Rejection};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::slice::Iter;

/// The most decisions above a node, each of which takes room on the stack.
const DEPTH: usize = 5_000;

pub fn refute_by_dual(proof: &mut Lines, assignment: &Assignment, better: Id, graph: &Graph, dual: Dual) -> Result<Id> {
    let (members, prices): (Vec<_>, Vec<_>) = dual.prices.into_iter().unzip();
    let dual = Dual { prices: prices.into_iter().enumerate().collect(), ..dual };
    Tree::new(proof, assignment, better, graph, &members)?.close(&dual)
}

pub fn refute_by_tree(
    proof: &mut Lines,
    assignment: &Assignment,
    better: Id,
    graph: &Graph,
    step: &Branching,
) -> Result<Id> {
    Tree::new(proof, assignment, better, graph, &step.members)?.refute(&mut step.nodes.iter())
}

fn too_large(rejection: Rejection) -> Error {
    Error::input(rejection.to_string())
}

/// Passes over one subtree.
fn skip(nodes: &mut Iter<Node>) {
    let mut open = 1;
    while open > 0 {
        open += if let Some(Node::Pair(_)) = nodes.next() { 1 } else { -1 };
    }
}

struct Tree<'a> {
    proof: &'a mut Lines,
    assignment: &'a Assignment,
    better: Id,
    kinds: Kinds,
    /// The variables that each kind has in the current case.
    rows: Vec<Row>,
    /// The names of the spare class's variables, those of the members first.
    spare: Vec<String>,
    /// The clause of the spare class for each edge between members.
    edges: FxHashMap<(usize, usize), Id>,
    /// The decisions that lead to the current node.
    case: Vec<String>,
}

impl<'a> Tree<'a> {
    /// Gives the spare class the constraints of a colour on the members.
    fn new(
        proof: &'a mut Lines,
        assignment: &'a Assignment,
        better: Id,
        graph: &Graph,
        members: &[usize],
    ) -> Result<Self> {
        let sets = assignment.allowed as u64;
        let kinds = Kinds::of_vertices(graph, members, sets, &Deadline::new(&|_| true)).map_err(too_large)?;
        let rows = members.iter().map(|&v| Row { name: row(v), demand: assignment.demands[v] }).collect_vec();
        let (spare, mut edges) = (rows.iter().map(|own| own.name.clone()).collect_vec(), FxHashMap::default());
        for (a, name) in spare.iter().enumerate() {
            let x = variable(name, SPARE);
            proof.add(format_args!("red 1 ~{x} 1 {USED}_{SPARE} >= 1 : {x} 0"))?;
            for &b in kinds.conflicts[a].iter().filter(|&&b| b > a) {
                edges.insert((a, b), proof.add(format_args!("red 1 ~{x} 1 ~{}_{SPARE} >= 1 : {x} 0", spare[b]))?);
            }
        }
        Ok(Self { proof, assignment, better, kinds, rows, spare, edges, case: Vec::new() })
    }

    /// Derives the clause of the next subtree.
    fn refute(&mut self, nodes: &mut Iter<Node>) -> Result<Id> {
        limits::at_most(self.case.len(), DEPTH, "levels of a branch tree")?;
        // A vertex has each colour at most once, so no kind is joined with itself.
        while matches!(nodes.as_slice(), [Node::Pair([a, b]), ..] if a == b) {
            nodes.next();
            skip(nodes);
        }
        let broken = || Error::internal("a branch tree does not hold");
        match nodes.next().ok_or_else(broken)? {
            Node::Leaf(leaf) => {
                let prices = leaf.prices.iter().map(|&(kind, price)| (kind, price.into()));
                let demand = |kind: usize| self.kinds.demands[kind];
                let dual = Dual::simplified(prices, demand, &leaf.limit.into(), self.assignment.allowed)?;
                self.close(&dual.ok_or_else(broken)?)
            }
            &Node::Pair(pair) => self.branch(pair, nodes),
        }
    }

    fn branch(&mut self, pair: [usize; 2], nodes: &mut Iter<Node>) -> Result<Id> {
        let first = self.proof.next();
        let ([a, b], same, name) =
            (pair.map(|kind| self.rows[kind].name.clone()), format!("s{first}"), format!("z{first}"));
        let both = |class: usize| format!("red {name}_{class} ==> 1 {a}_{class} 1 {b}_{class} >= 2 : {name}_{class} 0");
        let apart = |class: usize| clause([same.clone(), not(&variable(&a, class)), not(&variable(&b, class))]);
        let joined = self.assignment.classes().map(|class| variable(&name, class)).collect_vec();
        for class in self.assignment.classes() {
            self.proof.add(format_args!("{}", both(class)))?;
        }
        // Where a rest is left, the joined kind must take only one colour from it.
        let has_rest = pair.iter().any(|&kind| self.kinds.demands[kind] > 1);
        let only =
            |chosen: usize| (1..).zip(&joined).map(move |(class, z)| format!("{z} {}", u8::from(class == chosen)));
        let negated = terms(joined.iter().map(|z| (-1, z)));
        let once = has_rest.then(|| self.proof.add(format_args!("red {negated} >= -1 : {}", only(SPARE).join(" "))));
        let once = once.transpose()?;
        let demand = self.proof.add(format_args!("red {same} ==> {} : {same} 0", clause(&joined)))?;
        for (class, z) in (1..).zip(&joined) {
            let witness = if has_rest { only(class).join(" ") } else { format!("{z} 1") };
            self.proof.add(format_args!("red {} : {same} 1 {witness}", apart(class)))?;
        }

        let (start, spare, before) = (self.proof.next(), self.spare.len(), pair.map(|kind| self.rows[kind].clone()));
        self.proof.add(format_args!("{}", both(SPARE)))?;
        for kind in pair {
            if let Some(once) = once.filter(|_| self.kinds.demands[kind] > 1) {
                self.leave_rest(kind, &name, once)?;
            }
        }
        self.kinds.join(pair).map_err(too_large)?;
        self.rows.push(Row { name: name.clone(), demand });
        self.spare.push(name.clone());
        let together = self.refute_if(same.clone(), nodes, start)?;
        self.kinds.undo_join(pair);
        self.spare.truncate(spare);
        self.rows.pop();
        pair.into_iter().zip(before).for_each(|(kind, own)| self.rows[kind] = own);

        let start = self.proof.add(format_args!("red {} : {a}_{SPARE} 0", apart(SPARE)))?;
        self.kinds.part(pair);
        let parted = self.refute_if(not(&same), nodes, start)?;
        self.kinds.undo_part(pair);
        let literals = self.case.iter().map(|own| not(own)).chain([BOUND_HOLDS.into()]);
        self.proof.propagate_over(literals, &[together, parted])?;
        self.proof.keep_latest(first)
    }

    /// Refutes the next subtree under one more decision, and deletes all else from `first` on.
    fn refute_if(&mut self, decision: String, nodes: &mut Iter<Node>, first: Id) -> Result<Id> {
        self.case.push(decision);
        self.refute(nodes)?;
        self.case.pop();
        self.proof.keep_latest(first)
    }

    /// Gives a kind new variables, for its colours except that of `joined`. By `once` those are all but one.
    fn leave_rest(&mut self, kind: usize, joined: &str, once: Id) -> Result<()> {
        let (Row { name: whole, demand }, rest) = (&self.rows[kind], format!("r{}", self.proof.next()));
        let mut summands = vec![*demand, once];
        for class in [SPARE].into_iter().chain(self.assignment.classes()) {
            let [r, x, z] = [&rest, whole, joined].map(|name| variable(name, class));
            self.proof.add(format_args!("red {r} ==> 1 {x} 1 ~{z} >= 2 : {r} 0"))?;
            if class != SPARE {
                summands.push(self.proof.add(format_args!("red 1 {r} 1 ~{x} 1 {z} >= 1 : {r} 1"))?);
            }
        }
        self.rows[kind] = Row { name: rest.clone(), demand: self.proof.add_up(summands)? };
        self.spare.push(rest);
        Ok(())
    }

    /// Derives the clause of a leaf. A conflict that is no edge follows from the case by unit propagation.
    fn close(&mut self, dual: &Dual) -> Result<Id> {
        let Self { proof, assignment, better, kinds, rows, spare, edges, case } = self;
        dual.refute(proof, assignment, *better, rows, spare, case, |proof, overpriced| {
            let (priced, prices): (Vec<usize>, Vec<u64>) = dual.prices.iter().copied().unzip();
            let places: FxHashMap<usize, usize> = priced.iter().copied().zip(0..).collect();
            let outside = priced.iter().map(|&kind| not(&variable(&rows[kind].name, SPARE))).collect_vec();
            let mut conflicts = Conflicts::new(outside.clone());
            for (u, &a) in priced.iter().enumerate() {
                let later = kinds.conflicts[a].iter().filter_map(|b| places.get(b).copied()).filter(|&v| v > u);
                for v in later.sorted_unstable().dedup() {
                    let b = priced[v];
                    let is_original = [a, b].iter().all(|&kind| spare.get(kind) == Some(&rows[kind].name));
                    let edge = match edges.get(&(a.min(b), a.max(b))) {
                        Some(&edge) if is_original => edge,
                        _ => proof.propagate([LIMIT_HOLDS, &outside[u], &outside[v]])?,
                    };
                    conflicts.add_edge(u, v, edge);
                }
            }
            conflicts.refute_heavier(proof, &prices, dual.limit, LIMIT_HOLDS, &[overpriced.excess, overpriced.is_used])
        })
    }
}
