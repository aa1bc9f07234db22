//! Colouring by assignment: a binary for each vertex and each colour up to the target.
//!
//! Colours are alike, so those in use come first, and the members of one clique take the first of them in turn.

use crate::linear::{LinearModel, Var, minus, plus};
use crate::model::Formulation;
use crate::model::tasks::Tasks;
use checker::error::Result;
use checker::instance::Graph;
use checker::number::{Rational, to_whole, whole};
use checker::solution::{GraphSchedule, WeightedSet};
use itertools::Itertools;
use std::cmp::Reverse;

pub fn build<'a>(mut model: LinearModel, graph: &Graph, tasks: &Tasks, target: &Rational) -> Result<Formulation<'a>> {
    let count = tasks.vertices.len();
    model.require_room(target.to_integer() * (3 * tasks.conflicts.len() + 2 * count + 4))?;
    let colours = to_whole(&target.floor()).unwrap_or(0usize);
    model.notes.push("has_V_C: vertex V has colour C. used_C: some vertex has colour C.".into());
    let used = (0..colours).map(|c| model.binary(format!("used_{c}"))).collect_vec();
    model.define_value(used.iter().copied().map(plus))?;
    for (c, (&lower, &higher)) in used.iter().tuple_windows().enumerate() {
        model.at_least(format!("order_{c}"), [plus(lower), minus(higher)], whole(0))?;
    }
    let mut has: Vec<Vec<Var>> = Vec::new();
    for (k, weight) in tasks.weights.iter().enumerate() {
        has.push((0..colours).map(|c| model.binary(format!("has_{}_{c}", tasks.label(k)))).collect());
        model.equal(format!("demand_{}", tasks.label(k)), has[k].iter().copied().map(plus), weight.clone())?;
    }
    let mut degrees = vec![0usize; count];
    tasks.conflicts.iter().flat_map(|&(j, k)| [j, k]).for_each(|k| degrees[k] += 1);
    let alone = degrees.iter().positions(|&degree| degree == 0).map(|k| vec![k]);
    for group in tasks.conflicts.iter().map(|&(j, k)| vec![j, k]).chain(alone) {
        let labels = group.iter().map(|&k| tasks.label(k)).join("_");
        for (c, &used) in used.iter().enumerate() {
            let terms = group.iter().map(|&k| plus(has[k][c])).chain([minus(used)]);
            model.at_most(format!("once_{labels}_{c}"), terms, whole(0))?;
        }
    }
    let turns = |k: usize| std::iter::repeat_n(k, to_whole(&tasks.weights[k]).unwrap_or(usize::MAX));
    for (c, k) in greedy_clique(graph, tasks, &degrees).into_iter().flat_map(turns).take(colours).enumerate() {
        model.at_least(format!("clique_{c}"), [plus(has[k][c])], whole(1))?;
    }
    let vertices = tasks.vertices.clone();
    Formulation::new(model, move |assignment| {
        let class =
            |c: usize| vertices.iter().zip(&has).filter(|own| assignment.is_set(own.1[c])).map(|own| *own.0).collect();
        let sets = (0..colours).map(|c| WeightedSet { vertices: class(c), weight: whole(1) });
        Some(GraphSchedule::from_sets(sets.filter(|set| !set.vertices.is_empty()).collect()))
    })
}

fn greedy_clique(graph: &Graph, tasks: &Tasks, degrees: &[usize]) -> Vec<usize> {
    let mut clique: Vec<usize> = Vec::new();
    for k in (0..degrees.len()).sorted_by_key(|&k| Reverse(degrees[k])) {
        if clique.iter().all(|&j| graph.adjacent(tasks.vertices[j], tasks.vertices[k])) {
            clique.push(k);
        }
    }
    clique
}
