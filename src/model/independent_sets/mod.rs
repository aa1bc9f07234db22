//! Independent sets and vertex covers: of two vertices that conflict, at most one is taken, or at least one.

use crate::linear::{LinearModel, plus};
use crate::model::Formulation;
use checker::error::Result;
use checker::instance::Graph;
use checker::number::whole;
use checker::problem::Problem;
use checker::solution::GraphSchedule;
use itertools::Itertools;

pub fn build<'a>(mut model: LinearModel, problem: Problem, graph: &Graph) -> Result<Formulation<'a>> {
    model.notes.push("take_V: vertex V is in the set.".into());
    let taken = (0..graph.len()).map(|v| model.binary(format!("take_{}", v + 1))).collect_vec();
    model.define_value(graph.weights().iter().cloned().zip(taken.iter().copied()))?;
    for (u, v) in graph.edges() {
        let (name, ends) = (format!("edge_{}_{}", u + 1, v + 1), [plus(taken[u]), plus(taken[v])]);
        match problem {
            Problem::VertexCover => model.at_least(name, ends, whole(1)),
            _ => model.at_most(name, ends, whole(1)),
        }?;
    }
    Formulation::new(model, move |assignment| {
        let vertices = taken.iter().positions(|&own| assignment.is_set(own)).collect();
        Some(GraphSchedule { vertices: Some(vertices), ..GraphSchedule::default() })
    })
}
