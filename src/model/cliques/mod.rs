//! The heaviest clique: of two vertices that do not conflict, at most one is taken.

use super::tasks::Tasks;
use crate::linear::{LinearModel, plus};
use crate::model::Formulation;
use checker::error::Result;
use checker::instance::Graph;
use checker::number::whole;
use checker::solution::GraphSchedule;
use itertools::Itertools;

pub fn build<'a>(mut model: LinearModel, graph: &Graph, tasks: Tasks) -> Result<Formulation<'a>> {
    let count = tasks.vertices.len();
    model.require_room(count * count - 2 * tasks.conflicts.len())?;
    model.notes.push("take_V: vertex V is in the clique.".into());
    let taken = tasks.vertices.iter().map(|&v| (v, model.binary(format!("take_{}", v + 1)))).collect_vec();
    model.define_value(tasks.weights.into_iter().zip(taken.iter().map(|own| own.1)))?;
    for (k, &(v, second)) in taken.iter().enumerate() {
        for &(u, first) in taken[..k].iter().filter(|own| !graph.adjacent(own.0, v)) {
            model.at_most(format!("apart_{}_{}", u + 1, v + 1), [plus(first), plus(second)], whole(1))?;
        }
    }
    Formulation::new(model, move |assignment| {
        let clique = taken.iter().filter(|own| assignment.is_set(own.1)).map(|own| own.0).collect();
        Some(GraphSchedule { clique: Some(clique), ..GraphSchedule::default() })
    })
}
