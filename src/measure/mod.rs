//! What `check` tells about a valid solution beside its value. No proof rests on any of it.

mod calls;
mod fair;
mod packing;
pub mod periodic;

#[cfg(test)]
pub use calls::load_measures;
pub use calls::workload_measures;
pub use fair::services;

use checker::error::Result;
use checker::instance::InstanceRef;
use checker::number::{Extended, to_whole};
use checker::problem::Problem;
use checker::solution::Schedule;
use checker::solution::machines::loads;
use formats::{Instance, Solution};
use serde_json::{Map, Value};

/// Named measures of a valid solution, with exact numbers as strings.
pub type Measures = Map<String, Value>;

/// The measures of a solution that is known to be valid.
pub fn measures(solution: &Solution, problem: Problem, instance: &Instance) -> Result<Measures> {
    match (&solution.schedule, instance.view()) {
        (Schedule::Patterns(patterns), _) => Ok(packing::of_patterns(patterns)),
        (Schedule::Calls(schedule), own) if problem == Problem::BinPacking => {
            Ok(packing::measures(schedule, own.as_calls()?))
        }
        (Schedule::Calls(schedule), InstanceRef::Jobs(jobs)) => {
            let loads = loads(schedule, jobs).into_iter().map(|own| own.2.to_string());
            Ok(Measures::from_iter([("loads".into(), loads.collect())]))
        }
        (Schedule::Graph(schedule), InstanceRef::Graph(graph)) => fair::measures(schedule, graph),
        (Schedule::Shares(schedule), InstanceRef::Shares(shares)) => periodic::measures(schedule, shares),
        (Schedule::Calls(schedule), own) => calls::measures(schedule, own.as_calls()?),
        _ => Ok(Measures::new()),
    }
}

/// A time is a JSON integer. One that is infinite, or too long for most readers of JSON, is a string.
fn time_measure(time: Extended) -> Value {
    time.finite().and_then(to_whole::<u64>).map_or_else(|| time.to_string().into(), Value::from)
}

/// Measures from pairs of a name and an exact number.
fn exact_measures<T: ToString>(pairs: impl IntoIterator<Item = (&'static str, T)>) -> Measures {
    pairs.into_iter().map(|(name, value)| (name.to_owned(), value.to_string().into())).collect()
}
