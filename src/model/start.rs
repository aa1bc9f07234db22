//! A heuristic's solution. Its value bounds the colours, periods and times that a model needs.

use crate::heuristic::calls::Rule;
use crate::heuristic::colouring::dsatur;
use crate::heuristic::independent_sets::{local_ratio, min_degree};
use crate::heuristic::machines::lpt;
use crate::heuristic::periodic;
use crate::reshape;
use checker::error::Result;
use checker::instance::Graph;
use checker::number::{self, Rational, largest, whole};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, Measure, Slots, WeightedSet};
use formats::{Instance, Solution};
use itertools::Itertools;
use num_traits::Signed;

/// The most colours of all vertices together that are handed out one by one.
const LISTED_COLOURS: u32 = 100_000;
/// The most clients for the cubic tree heuristic.
const LOOKAHEAD_CLIENTS: usize = 60;

/// A valid solution of a problem that has a [`grain`](super::grain), or of the covering program.
pub fn starting_solution(problem: Problem, instance: &Instance) -> Result<Option<Solution>> {
    use Problem::*;
    Ok(Some(match (problem, instance) {
        (Qstab, _) => GraphSchedule { clique: Some(Vec::new()), ..GraphSchedule::default() }.into(),
        (IndependentSet | VertexCover, Instance::Graph(graph)) => {
            let vertices = if problem == VertexCover { local_ratio(graph) } else { min_degree(graph) };
            GraphSchedule { vertices: Some(vertices), ..GraphSchedule::default() }.into()
        }
        (Chromatic, Instance::Graph(graph)) if number::sum(graph.weights()) <= whole(LISTED_COLOURS) => {
            dsatur(graph)?.into()
        }
        (Chromatic | FractionalChromatic | Stab, Instance::Graph(graph)) => {
            let heaviest =
                |class: &[usize]| largest(class.iter().map(|&v| graph.weights()[v].clone())).unwrap_or_default();
            let weigh = |vertices: Vec<usize>| WeightedSet { weight: heaviest(&vertices), vertices };
            GraphSchedule::from_sets(classes(graph)?.into_iter().map(weigh).collect()).into()
        }
        (Rigid, Instance::Graph(graph)) => {
            let (classes, mut slots) = (classes(graph)?, vec![None; graph.len()]);
            for (turn, class) in classes.iter().enumerate() {
                class
                    .iter()
                    .for_each(|&v| slots[v] = Some(Slots { period: classes.len().into(), offset: turn.into() }));
            }
            GraphSchedule { slots: Some(slots), ..GraphSchedule::default() }.into()
        }
        (TreeMax | TreeAve | PerfectMax | PerfectAve, Instance::Shares(shares)) => {
            let method = if shares.len() <= LOOKAHEAD_CLIENTS { periodic::pseudo_opt } else { periodic::rr_bin_mixed };
            reshape::from_tree(method(shares, Measure::of(problem)), shares)?.into()
        }
        (IdenticalMachines, Instance::Jobs(jobs)) => lpt(jobs).into(),
        (Makespan | Response, _) => Rule::Greedy.run(instance.view().as_calls()?, None)?.into(),
        (AdmitCalls | AdmitData, _) => Rule::GreedyAdmit.run(instance.view().as_calls()?, None)?.into(),
        _ => return Ok(None),
    }))
}

/// The value of [`starting_solution`]. For the makespan, that of decreasing bandwidths if it is better.
pub fn starting_value(problem: Problem, instance: &Instance) -> Result<Option<Rational>> {
    let sorted = match problem {
        Problem::Makespan => Some(Rule::Dbls.run(instance.view().as_calls()?, None)?.into()),
        _ => None,
    };
    let solutions = starting_solution(problem, instance)?.into_iter().chain(sorted);
    let values: Vec<_> = solutions.map(|solution| solution.value(problem, instance)).try_collect()?;
    Ok(values.into_iter().flatten().min().and_then(|value| value.finite().cloned()))
}

/// The colour classes of the vertices of positive weight, with one colour each.
fn classes(graph: &Graph) -> Result<Vec<Vec<usize>>> {
    let once = graph.clone().with_weights(graph.weights().iter().map(Signed::signum).collect())?;
    let colours = dsatur(&once)?.colors.into_iter().flatten().enumerate();
    let by_colour = colours.filter_map(|(v, own)| Some((*own.first()?, v))).into_group_map();
    Ok(by_colour.into_iter().sorted_unstable().map(|class| class.1).collect())
}
