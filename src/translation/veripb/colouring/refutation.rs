//! A clausal refutation (LRAT) of the checker's formula for "the members can do with fewer colours".
//!
//! That formula breaks symmetry: it has only so many colours, numbered in the order in which the members first use them.
//! The proof derives both by swapping colours. The formula's clauses then follow from the model or define new variables,
//! and each LRAT line is a step of reverse unit propagation with the same hints. All of them hold only if the lower bound
//! does not, so each gets that literal.

use crate::translation::veripb::assignment::{Assignment, count, row, variable};
use crate::translation::veripb::bounds::BOUND_HOLDS;
use crate::translation::veripb::lines::{Id, Lines, clause, not};
use checker::error::{Error, Result};
use checker::instance::{Graph, InstanceRef};
use checker::problem::Problem;
use checker::verify::Deadline;
use checker::verify::encode::{self, Literal, Variables};
use checker::verify::proof::Refutation;
use itertools::Itertools;
use num_traits::One;
use rustc_hash::FxHashMap;

pub fn require_unit_weights(graph: &Graph, step: &Refutation) -> Result<()> {
    if step.members.iter().any(|&v| !graph.weights()[v].is_one()) {
        return Err(Error::input("its vertices must all have the weight 1"));
    }
    Ok(())
}

/// A line of LRAT. Its hints are positions of clauses, from 0.
struct Line {
    literals: Vec<Literal>,
    hints: Vec<usize>,
}

/// The lines up to the empty clause, from a text that the checker has accepted.
fn parse(lrat: &str) -> impl Iterator<Item = Line> {
    let line = |text: &str| {
        let mut numbers = text.split_ascii_whitespace().skip(1).map_while(|word| word.parse::<Literal>().ok());
        let literals = numbers.by_ref().take_while(|&number| number != 0).collect();
        Line { literals, hints: numbers.take_while(|&number| number != 0).map(|hint| hint as usize - 1).collect() }
    };
    lrat.lines().map(line).take_while_inclusive(|line| !line.literals.is_empty())
}

/// Derives [`BOUND_HOLDS`].
pub fn refute(proof: &mut Lines, assignment: &Assignment, graph: &Graph, step: &Refutation) -> Result<Id> {
    let question = encode::question(step, Problem::Chromatic, InstanceRef::Graph(graph), &Deadline::new(&|_| true));
    let (Ok((formula, Variables::Grid(grid))), Some(bound)) = (question, &step.bound) else {
        return Err(Error::internal("a refutation has no formula"));
    };
    let mut in_model = FxHashMap::default();
    for (own, &v) in grid.iter().zip(&step.members) {
        in_model.extend(own.iter().zip(1..).filter(|own| *own.0 > 0).map(|(&number, colour)| (number, (v, colour))));
    }
    let name = |number: Literal| in_model.get(&number).map_or(format!("v{number}"), |&(v, c)| variable(&row(v), c));
    let literal = |&literal: &Literal| if literal > 0 { name(literal) } else { not(&name(-literal)) };
    let literals = |clause: &[Literal]| clause.iter().map(literal).chain([BOUND_HOLDS.into()]).collect_vec();
    // The latest of a clause's variables that the model lacks.
    let auxiliary = |position: usize| {
        let others = formula.clause(position).iter().filter(|literal| !in_model.contains_key(&literal.abs()));
        others.copied().max_by_key(|literal| literal.abs())
    };

    // Most refutations need the order among the first few members only.
    let cited = parse(&step.lrat).flat_map(|line| line.hints).filter(|&hint| hint < formula.len());
    let cited = cited.sorted_unstable().dedup().collect_vec();
    let needed = cited.iter().filter_map(|&position| auxiliary(position)).map(Literal::abs).max().unwrap_or(0);
    let colours = count(&bound.0) - 1;
    let ordered = grid.iter().take_while(|own| own[0] < needed).count().max(colours).min(grid.len());
    assignment.empty_classes_after(proof, colours)?;
    order_colours(proof, assignment, graph, &step.members[..ordered], colours)?;

    let mut ids = vec![0; formula.len()];
    for (position, id) in ids.iter_mut().enumerate() {
        let own = || literals(formula.clause(position));
        match auxiliary(position) {
            Some(new) if new.abs() <= needed => {
                *id = proof.add(format_args!("red {} : {} {}", clause(own()), name(new.abs()), u8::from(new > 0)))?;
            }
            None if cited.binary_search(&position).is_ok() => *id = proof.propagate(own())?,
            _ => {}
        }
    }
    for line in parse(&step.lrat) {
        let hints = line.hints.iter().map(|&hint| ids[hint]).collect_vec();
        ids.push(proof.propagate_over(literals(&line.literals), &hints)?);
    }
    Ok(proof.next() - 1)
}

/// Derives that a member has a colour only if an earlier member has the colour before it.
///
/// Otherwise no earlier member has either colour, and swapping the two leaves them as they are. If the members begin with
/// a clique, that takes the first colours, and these need no step.
fn order_colours(
    proof: &mut Lines,
    assignment: &Assignment,
    graph: &Graph,
    members: &[usize],
    colours: usize,
) -> Result<()> {
    let mut clique = 0;
    for (place, &v) in members.iter().enumerate() {
        for colour in (clique + 2..=colours).rev() {
            let earlier = members[..place].iter().map(|&u| variable(&row(u), colour - 1));
            let literals = earlier.chain([not(&variable(&row(v), colour))]).collect_vec();
            assignment.swap(proof, &literals, [colour - 1, colour], &[])?;
        }
        clique += usize::from(clique == place && members[..place].iter().all(|&u| graph.adjacent(u, v)));
    }
    Ok(())
}
