//! Schedules on identical machines: their validity and their makespan. The start of a job is the number of its machine.

use super::CallSchedule;
use crate::error::{Error, Result};
use crate::instance::Jobs;
use crate::number::{self, Rational, largest};
use crate::require;
use itertools::Itertools;

/// Refuses numbers that do not all count so many machines from 0, or all from 1.
pub fn require_machines(numbers: impl Iterator<Item = u64>, machines: usize) -> Result<()> {
    let ((least, most), count) = (numbers.minmax().into_option().unwrap_or_default(), machines as u64);
    require!(
        most < count || (least > 0 && most == count),
        "it uses the machines {least} and {most}, but there are only 0 to {}, or 1 to {count}",
        count - 1
    );
    Ok(())
}

/// Each machine in use with its jobs and their total duration, in the order of the machines.
pub fn loads(schedule: &CallSchedule, jobs: &Jobs) -> Vec<(u64, Vec<usize>, Rational)> {
    let placed = schedule.admitted().take_while(|own| own.0 < jobs.durations().len());
    let by_machine = placed.map(|(job, machine)| (machine, job)).into_group_map().into_iter().sorted_unstable();
    let with_load = |(machine, own): (u64, Vec<usize>)| {
        let load = number::sum(own.iter().map(|&job| &jobs.durations()[job]));
        (machine, own, load)
    };
    by_machine.map(with_load).collect()
}

pub(super) fn makespan(schedule: &CallSchedule, jobs: &Jobs) -> Result<Rational> {
    let (given, count) = (schedule.starts.len(), jobs.durations().len());
    require!(given == count, "there are {given} machines given for {count} jobs");
    require!(schedule.paths.is_none(), "a job has no path");
    if let Some(job) = schedule.starts.iter().position(Option::is_none) {
        return Err(Error::invalid(format!("job {} is on no machine", jobs.names().name(job))));
    }
    require_machines(schedule.starts.iter().flatten().copied(), jobs.machines())?;
    Ok(largest(loads(schedule, jobs).into_iter().map(|own| own.2)).unwrap_or_default())
}
