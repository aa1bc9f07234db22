//! The measures of a schedule of calls.

mod load;
mod workload;

pub use load::load_measures;
pub use workload::workload_measures;

use super::{Measures, exact_measures, time_measure};
use checker::error::Result;
use checker::instance::Calls;
use checker::problem::Problem;
use checker::solution::CallSchedule;

pub fn measures(schedule: &CallSchedule, calls: &Calls) -> Result<Measures> {
    let times = [("makespan", Problem::Makespan), ("response", Problem::Response)];
    let shares = [("admit_calls", Problem::AdmitCalls), ("admit_data", Problem::AdmitData)];
    let mut measures: Measures = times
        .into_iter()
        .map(|(name, problem)| (name.into(), time_measure(schedule.objective(problem, calls).into())))
        .collect();
    measures.extend(exact_measures(shares.map(|(name, problem)| (name, schedule.objective(problem, calls)))));
    measures.extend(load_measures(schedule, calls)?);
    Ok(measures)
}
