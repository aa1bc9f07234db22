//! Random jobs for identical machines.

use super::{Closure, Family, Parameters, Random};
use checker::error::Result;
use checker::instance::Jobs;
use checker::number::whole;
use formats::{Instance, limits};
use rand::RngExt;

pub const FAMILIES: &[Family] = &[Family {
    name: "jobs",
    closure: |_| Closure::Free,
    summary: "Jobs of uniformly random whole durations, for identical machines",
    parameters: &[
        ("machines", "3", "number of machines"),
        ("jobs", "10", "number of jobs"),
        ("order", "any", "any, or decreasing for the longest jobs first"),
        ("min", "1", "shortest duration"),
        ("max", "100", "longest duration"),
    ],
    build: uniform,
}];

fn uniform(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let (machines, count) =
        (parameters.count("machines", 1..=limits::CALLS)?, parameters.count("jobs", 0..=limits::CALLS)?);
    let least = parameters.count("min", 1..=limits::TIME as usize)?;
    let range = least as u64..=parameters.count("max", least..=limits::TIME as usize)? as u64;
    let durations = parameters.ordered((0..count).map(|_| random.random_range(range.clone())).collect())?;
    Jobs::new(machines, durations.into_iter().map(whole).collect(), None).map(Instance::Jobs)
}
