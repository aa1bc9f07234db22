//! Chooses the model of a problem on a conflict graph.

use super::colouring::{assignment, sets};
use super::periodic::digits;
use super::tasks::Tasks;
use super::{Formulation, LinearModel, Scope, cliques, fair, independent_sets};
use checker::error::Result;
use checker::instance::Graph;
use checker::number::{self, Rational, largest};
use checker::problem::Problem;

pub fn build<'a>(problem: Problem, graph: &'a Graph, target: &Rational, scope: &Scope) -> Result<Formulation<'a>> {
    let most = match problem {
        Problem::Qstab | Problem::IndependentSet => number::sum(graph.weights()),
        Problem::MaxMin => largest(graph.weights()).map(Rational::recip).unwrap_or_default(),
        _ => target.clone(),
    };
    let model = LinearModel::new(problem.sense(), &most, scope.room);
    if problem.chooses_vertices() {
        return independent_sets::build(model, problem, graph);
    }
    let tasks = Tasks::of(graph, &model, scope.room)?;
    match problem {
        Problem::Qstab => cliques::build(model, graph, tasks),
        Problem::PFair => fair::build(model, tasks),
        Problem::Rigid => digits::rigid(model, graph.len(), tasks, target),
        Problem::Chromatic => assignment::build(model.clone(), graph, &tasks, target)
            .or_else(|too_large| sets::build(model, problem, &tasks, false).map_err(|_| too_large)),
        _ => sets::build(model, problem, &tasks, scope.with_dual),
    }
}
