//! The compact models: each problem as one linear model, to export or to hand to a general solver.
//!
//! A model is built for a target. Each of its assignments gives a solution that is at least as good as its `value`,
//! and if the optimum is at least as good as the target, some assignment has the optimum as its `value`.
//! `models/` describes each formulation.

mod calls;
mod cliques;
mod colouring;
mod fair;
mod graph;
mod independent_sets;
mod machines;
mod periodic;
mod start;
mod tasks;
#[cfg(test)]
mod tests;
pub mod write;

pub use calls::Timing;
pub use start::starting_solution;

use crate::linear::{Assignment, LinearModel, VALUE, plus};
use checker::error::{Error, Result};
use checker::instance::{InstanceRef, Names};
use checker::number::{self, Rational, fraction, whole};
use checker::problem::{Problem, Sense};
use formats::{Instance, Solution, limits};

/// Variables and coefficients of a model.
const ENTRIES: usize = 3_000_000;

/// Which model of an instance to build.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Only solutions at least this good. A minimum that has none takes the value of [`starting_solution`].
    pub target: Option<Rational>,
    /// How calls are placed in time; by default as suits the instance.
    pub timing: Option<Timing>,
    /// Whether a linear program also holds its dual, so that every assignment is optimal.
    pub with_dual: bool,
    /// The most variables and coefficients.
    pub room: usize,
}

impl Default for Scope {
    fn default() -> Self {
        Self { target: None, timing: None, with_dual: false, room: ENTRIES }
    }
}

/// Reads a solution off an assignment. One that breaks a row may give none, or an invalid one.
type Reader<'a> = Box<dyn Fn(&Assignment) -> Option<Solution> + 'a>;

/// A model, and the way back from its assignments.
pub struct Formulation<'a> {
    pub model: LinearModel,
    pub read: Reader<'a>,
}

impl<'a> Formulation<'a> {
    fn new<S: Into<Solution>>(model: LinearModel, read: impl Fn(&Assignment) -> Option<S> + 'a) -> Result<Self> {
        Ok(Self { model, read: Box::new(move |assignment| read(assignment).map(Into::into)) })
    }
}

/// Refuses a problem that has no model.
pub fn require_model(problem: Problem) -> Result<()> {
    if problem == Problem::Broadcast {
        return Err(Error::input("broadcast has no finite model: its best cycle may be of any length"));
    }
    if problem == Problem::Linear {
        return Err(Error::input("a linear program is a model already; `convert` prints it as JSON"));
    }
    Ok(())
}

/// Builds the model, or says why it is too large.
pub fn build<'a>(problem: Problem, instance: &'a Instance, scope: &Scope) -> Result<Formulation<'a>> {
    require_model(problem)?;
    problem.accepts(instance.view())?;
    let (title, problem) = (format!("{problem}: {}.", problem.summary()), problem.base());
    let members = if let Instance::Graph(_) = instance { limits::SEARCHED_VERTICES } else { scope.room / 20 };
    limits::at_most(instance.size(), members, "vertices, clients or calls for a model")?;
    let target = match &scope.target {
        None if problem.sense() == Sense::Minimise => start::starting_value(problem, instance)?,
        given => given.clone(),
    };
    let most = target.clone().unwrap_or_default();
    let mut formulation = match instance.view() {
        InstanceRef::Graph(graph) => graph::build(problem, graph, &most, scope),
        InstanceRef::Shares(shares) => periodic::build(problem, shares, &most, scope.room),
        InstanceRef::Jobs(jobs) => machines::build(jobs, &most, scope.room),
        own => calls::build(problem, own.as_calls()?, &most, scope),
    }?;
    let model = &mut formulation.model;
    match (target, problem.sense()) {
        (Some(target), Sense::Maximise) => model.at_least("target".into(), [plus(VALUE)], target)?,
        (Some(target), Sense::Minimise) => model.at_most("target".into(), [plus(VALUE)], target)?,
        _ => {}
    }
    let meaning = match problem.sense() {
        Sense::Decide => "The answer is yes exactly when the model is feasible.",
        _ => "The optimum of `value` is the problem's value.",
    };
    model.notes.splice(0..0, [title, meaning.into()]);
    model.notes.extend(legend(instance));
    Ok(formulation)
}

/// Every solution's value is a multiple of this. The linear programs and the yes/no problems have no such number.
pub fn grain(problem: Problem, instance: &Instance) -> Option<Rational> {
    use Problem::*;
    let finest = |numbers: &[Rational]| fraction(1, number::common_denominator(numbers));
    match (problem.base(), instance) {
        (Chromatic | Makespan | Response, _) => Some(whole(1)),
        (Qstab | IndependentSet | VertexCover | Rigid, Instance::Graph(graph)) => Some(finest(graph.weights())),
        (IdenticalMachines, Instance::Jobs(jobs)) => Some(jobs.grain().clone()),
        (TreeMax | PerfectMax, Instance::Shares(shares)) => Some(fraction(1, shares.integers().1.clone())),
        (TreeAve | PerfectAve, Instance::Shares(shares)) => Some(fraction(1, shares.integers().1.pow(2))),
        (AdmitCalls | AdmitData, _) => Some(finest(&instance.view().as_calls().ok()?.profits(problem))),
        _ => None,
    }
}

/// What the numbers in the names of variables stand for. They count from 1.
fn legend(instance: &Instance) -> Vec<String> {
    let named = |noun: &str, names: &Names| -> Vec<String> {
        let listed = if names.is_numbered() { 0 } else { names.len() };
        (0..listed).map(|k| format!("{noun} {}: {}", k + 1, names.name(k))).collect()
    };
    match instance.view() {
        InstanceRef::Graph(graph) => named("vertex", graph.names()),
        InstanceRef::Shares(shares) => named("client", shares.names()),
        InstanceRef::Jobs(jobs) => named("job", jobs.names()),
        own => {
            let Ok(calls) = own.as_calls() else { return Vec::new() };
            let network = calls.network();
            let links =
                (0..network.links().len()).map(|link| format!("link {}: {}", link + 1, network.link_name(link)));
            let call = |i: usize| match calls.names().is_numbered() {
                true => calls.describe(i),
                false => format!("call {} is {}", i + 1, calls.describe(i)),
            };
            links.chain((0..calls.len()).map(call)).collect()
        }
    }
}
