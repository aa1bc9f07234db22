//! Solutions, their validity and their measures. Nothing here knows an optimum.

mod calls;
mod fair;
mod periodic;

pub use calls::CallSchedule;
pub use fair::{GraphSchedule, Service, WeightedSet, largest_shortfall};
pub use periodic::{Measure, Node, PeriodicSchedule, Slots, Tree};

use crate::error::{Error, Result};
use crate::instance::Instance;
use crate::number::{Extended, to_whole};
use crate::problem::Problem;
use serde_json::{Map, Value};

/// A proposed solution, valid or not. It refers to the instance that it was read for or computed from.
#[derive(Clone, Debug)]
pub struct Solution(pub(crate) Schedule);

/// The solution of each kind of instance.
#[derive(Clone, Debug)]
pub enum Schedule {
    Graph(GraphSchedule),
    Shares(PeriodicSchedule),
    Calls(CallSchedule),
}

/// Named measures of a valid solution, with exact numbers as strings.
pub type Measures = Map<String, Value>;

impl From<GraphSchedule> for Solution {
    fn from(schedule: GraphSchedule) -> Self {
        Self(Schedule::Graph(schedule))
    }
}

impl From<PeriodicSchedule> for Solution {
    fn from(schedule: PeriodicSchedule) -> Self {
        Self(Schedule::Shares(schedule))
    }
}

impl From<CallSchedule> for Solution {
    fn from(schedule: CallSchedule) -> Self {
        Self(Schedule::Calls(schedule))
    }
}

impl Solution {
    /// The value, or the first violation as an error of kind `Invalid`. A witness of a yes/no problem has no value.
    pub(crate) fn value(&self, problem: Problem, instance: &Instance) -> Result<Option<Extended>> {
        instance.expect(problem.kind(), problem.name())?;
        match (&self.0, instance) {
            (Schedule::Graph(schedule), Instance::Graph(graph)) => schedule.value(problem, graph),
            (Schedule::Shares(schedule), Instance::Shares(shares)) => {
                Ok(schedule.value(problem, shares)?.map(Into::into))
            }
            (Schedule::Calls(schedule), Instance::Calls(calls)) => Ok(Some(schedule.value(problem, calls)?.into())),
            _ => Err(Error::invalid("the solution is for another kind of instance")),
        }
    }

    /// The measures of a solution that [`Self::value`] accepted.
    pub(crate) fn measures(&self, instance: &Instance) -> Result<Measures> {
        match (&self.0, instance) {
            (Schedule::Graph(schedule), Instance::Graph(graph)) => schedule.measures(graph),
            (Schedule::Shares(schedule), Instance::Shares(shares)) => schedule.measures(shares),
            (Schedule::Calls(schedule), Instance::Calls(calls)) => schedule.measures(calls),
            _ => Ok(Measures::new()),
        }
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
