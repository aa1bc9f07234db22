//! Guesses from the form of the solutions which problem they are for.

use crate::instance::{Graph, Instance, Shares};
use crate::problem::Problem;
use crate::solution::{GraphSchedule, PeriodicSchedule, Schedule, Solution};

/// The first solution decides, except that one rejected call anywhere means admission.
pub fn problem(instance: &Instance, solutions: &[&Solution]) -> Problem {
    let rejects = |solution: &&Solution| matches!(&solution.0, Schedule::Calls(own) if own.starts.contains(&None));
    match (instance, solutions.first().map(|solution| &solution.0)) {
        (Instance::Calls(_), _) if solutions.iter().any(rejects) => Problem::AdmitCalls,
        (Instance::Calls(_), _) => Problem::Makespan,
        (Instance::Graph(graph), Some(Schedule::Graph(schedule))) => of_graph(schedule, graph),
        (Instance::Graph(_), _) => Problem::FractionalChromatic,
        (Instance::Shares(shares), Some(Schedule::Shares(schedule))) => of_shares(schedule, shares),
        (Instance::Shares(_), _) => Problem::TreeMax,
    }
}

fn of_graph(schedule: &GraphSchedule, graph: &Graph) -> Problem {
    match schedule {
        GraphSchedule { frequencies: Some(_), .. } => Problem::MaxMin,
        GraphSchedule { slots: Some(_), .. } => Problem::Rigid,
        GraphSchedule { cycle: Some(_), .. } => Problem::Stab,
        GraphSchedule { colors: Some(_), .. } if graph.weights().iter().all(|w| w.is_integer()) => Problem::Chromatic,
        GraphSchedule { clique: Some(_), sets: None, colors: None, .. } => Problem::Qstab,
        _ => Problem::FractionalChromatic,
    }
}

fn of_shares(schedule: &PeriodicSchedule, shares: &Shares) -> Problem {
    match schedule.resolve(shares) {
        Ok((_, true)) => Problem::TreeMax,
        Err(_) if schedule.tree.is_some() => Problem::TreeMax,
        Err(_) if schedule.slots.is_none() => Problem::Broadcast,
        _ => Problem::PerfectMax,
    }
}
