//! Guesses from the form of the solutions which problem they are for.

use checker::instance::{Graph, InstanceRef, Shares};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, PeriodicSchedule, Schedule};
use formats::{Instance, Solution};
use itertools::Itertools;

/// The first solution decides, except that one rejected call anywhere means admission.
pub fn problem(instance: &Instance, solutions: &[&Solution]) -> Problem {
    let rejects =
        |solution: &&Solution| matches!(&solution.schedule, Schedule::Calls(own) if own.starts.contains(&None));
    match (instance.view(), solutions.first().map(|solution| &solution.schedule)) {
        (InstanceRef::Linear(_), _) => Problem::Linear,
        (InstanceRef::Jobs(_), _) => Problem::IdenticalMachines,
        (InstanceRef::Packing(_), _) => Problem::BinPacking,
        (InstanceRef::Calls(_), _) if solutions.iter().any(rejects) => Problem::AdmitCalls,
        (InstanceRef::Calls(_), _) => Problem::Makespan,
        (InstanceRef::Graph(graph), Some(Schedule::Graph(schedule))) => of_graph(schedule, graph),
        (InstanceRef::Graph(_), _) => Problem::FractionalChromatic,
        (InstanceRef::Shares(shares), Some(Schedule::Shares(schedule))) => of_shares(schedule, shares),
        (InstanceRef::Shares(_), _) => Problem::TreeMax,
    }
}

fn of_graph(schedule: &GraphSchedule, graph: &Graph) -> Problem {
    match schedule {
        GraphSchedule { frequencies: Some(_), .. } => Problem::MaxMin,
        GraphSchedule { slots: Some(_), .. } => Problem::Rigid,
        GraphSchedule { cycle: Some(_), .. } => Problem::Stab,
        GraphSchedule { colors: Some(_), .. } if graph.weights().iter().all(|w| w.is_integer()) => Problem::Chromatic,
        GraphSchedule { vertices: Some(members), .. } => {
            match graph.conflict_in(&members.iter().copied().sorted().dedup().collect_vec()) {
                Some(_) => Problem::VertexCover,
                None => Problem::IndependentSet,
            }
        }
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
