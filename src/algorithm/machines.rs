//! The rows for identical machines.

use super::{Algorithm, Runner};
use crate::heuristic::machines::{list_scheduling, lpt, multifit};
use checker::problem::Problem;

pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm {
        name: "list-scheduling",
        aliases: &[],
        problem: Problem::IdenticalMachines,
        summary: "Machines: each job in turn to the machine with the least load",
        runner: Runner::Jobs(|jobs| Ok(list_scheduling(jobs))),
    },
    Algorithm {
        name: "lpt",
        aliases: &[],
        problem: Problem::IdenticalMachines,
        summary: "Machines: list scheduling, the longest jobs first",
        runner: Runner::Jobs(|jobs| Ok(lpt(jobs))),
    },
    Algorithm {
        name: "multifit",
        aliases: &[],
        problem: Problem::IdenticalMachines,
        summary: "Machines: first fit decreasing, at a capacity from seven steps of bisection",
        runner: Runner::Jobs(multifit),
    },
];
