//! Colouring in the assignment model. A vertex gets as many colours as it weighs, each of which is then used, and the
//! ends of an edge share none.

mod mycielski;
mod refutation;
mod zykov;

use super::assignment::{Assignment, USED, class_count, count, lower_bound, row};
use super::bounds::BOUND_HOLDS;
use super::dual::Dual;
use super::lines::{Id, Lines};
use super::refusal;
use checker::error::{Error, Result};
use checker::instance::Graph;
use checker::solution::{GraphSchedule, Schedule};
use checker::verify::proof::{Branching, Mycielski, Refutation, Step};
use formats::Outcome;
use itertools::Itertools;
use std::iter::repeat_n;

/// What the lower bound rests on.
enum Argument<'a> {
    HeaviestVertex,
    Covering(Dual),
    Branching(&'a Branching),
    Mycielski(&'a Mycielski),
    Refutation(&'a Refutation),
}

pub fn texts(graph: &Graph, outcome: &Outcome) -> Result<Vec<String>> {
    let demands = graph.weights().iter().map(count).collect_vec();
    let colours = class_count(outcome, demands.iter().fold(0, |total, &demand| demand.saturating_add(total)));
    let (vertices, edges) = (graph.len(), graph.edges().count());
    let mut model = Lines::model((3 * vertices as u128 + 2 * edges as u128).max(1) * colours as u128)?;
    let argument = argument(graph, &demands, outcome).map_err(|error| refusal::of(outcome, error))?;

    let constraints = vertices + (vertices + edges) * colours;
    model.line(format_args!("* #variable= {} #constraint= {constraints}", (vertices + 1) * colours))?;
    model.line(format_args!("* chromatic: xV_C gives vertex V the colour C, and y_C uses colour C."))?;
    let solution = outcome.solution.as_ref().and_then(|solution| match &solution.schedule {
        Schedule::Graph(schedule) => colour_classes(schedule),
        _ => None,
    });
    let (assignment, bounds) = Assignment::write(&mut model, outcome, colours, &demands, solution)?;
    let (rows, first_link) = ((0..vertices).map(row).collect_vec(), model.next());
    for (x, colour) in rows.iter().cartesian_product(assignment.classes()) {
        model.add(format_args!("-1 {x}_{colour} 1 {USED}_{colour} >= 0"))?;
    }
    for (u, v) in graph.edges() {
        for colour in assignment.classes() {
            model.add(format_args!("-1 {}_{colour} -1 {}_{colour} >= -1", rows[u], rows[v]))?;
        }
    }

    let refute = |proof: &mut Lines, better: Id| match argument {
        Argument::HeaviestVertex => {
            let v = demands.iter().position_max().unwrap_or(0);
            let links = (first_link + v * colours..).take(colours);
            let total = proof.add_up(links.chain([assignment.demands[v], better]))?;
            proof.propagate_over([BOUND_HOLDS], &[total])
        }
        Argument::Covering(dual) => zykov::refute_by_dual(proof, &assignment, better, graph, dual),
        Argument::Branching(step) => zykov::refute_by_tree(proof, &assignment, better, graph, step),
        Argument::Mycielski(step) => mycielski::refute(proof, &assignment, step),
        Argument::Refutation(step) => refutation::refute(proof, &assignment, graph, step),
    };
    bounds.prove(model, |proof, better| refute(proof, better).map_err(|error| refusal::of(outcome, error)))
}

/// The first step that proves the lower bound and can be translated.
fn argument<'a>(graph: &Graph, demands: &[usize], outcome: &'a Outcome) -> Result<Argument<'a>> {
    let lower = lower_bound(outcome);
    if lower <= demands.iter().copied().max().unwrap_or(0) {
        return Ok(Argument::HeaviestVertex);
    }
    let mut reason = Error::internal("no step proves the lower bound");
    for step in &outcome.proof.steps {
        let argument = match step {
            Step::Covering(step) => {
                let prices = step.prices.iter().map(|(v, price)| (*v, price.0.numer().magnitude().clone()));
                let dual = Dual::simplified(prices, |v| demands[v] as u64, step.limit.0.numer().magnitude(), lower - 1);
                dual.map(|dual| dual.map(Argument::Covering)).transpose()
            }
            Step::Branching(step) if step.bound >= lower as u64 => Some(Ok(Argument::Branching(step))),
            Step::Mycielski(step) if step.clique.len() + step.cones.len() >= lower => {
                Some(mycielski::require_one_level(step).map(|()| Argument::Mycielski(step)))
            }
            Step::Refutation(step) if step.bound.as_ref().is_some_and(|bound| count(&bound.0) >= lower) => {
                Some(refutation::require_unit_weights(graph, step).map(|()| Argument::Refutation(step)))
            }
            _ => None,
        };
        match argument {
            Some(Ok(argument)) => return Ok(argument),
            Some(Err(error)) => reason = error,
            None => {}
        }
    }
    Err(reason)
}

/// The vertices of each colour, from any form that a colouring may have.
fn colour_classes(schedule: &GraphSchedule) -> Option<Vec<Vec<usize>>> {
    if let Some(sets) = &schedule.sets {
        return Some(sets.iter().flat_map(|set| repeat_n(set.vertices.clone(), count(&set.weight))).collect());
    }
    let Some(colors) = &schedule.colors else { return schedule.cycle.clone() };
    let pairs = colors.iter().enumerate().flat_map(|(v, own)| own.iter().map(move |&colour| (colour, v)));
    Some(pairs.into_group_map().into_iter().sorted_unstable().map(|class| class.1).collect())
}
