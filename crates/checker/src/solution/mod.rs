//! Solutions, their validity and their value. Nothing here knows an optimum.

mod calls;
mod graph;
mod periodic;

pub use calls::CallSchedule;
pub use graph::{GraphSchedule, Service, WeightedSet, largest_shortfall};
pub use periodic::{Measure, Node, PeriodicSchedule, Products, Shape, Slots, Tree, shape};

use crate::error::{Error, Result};
use crate::instance::InstanceRef;
use crate::number::Extended;
use crate::problem::Problem;

/// The solution of each kind of instance, valid or not.
#[derive(Clone, Debug)]
pub enum Schedule {
    Graph(GraphSchedule),
    Shares(PeriodicSchedule),
    Calls(CallSchedule),
}

impl Schedule {
    /// The value, or the first violation as an error of kind `Invalid`. A witness of a yes/no problem has no value.
    pub fn value(&self, problem: Problem, instance: InstanceRef) -> Result<Option<Extended>> {
        instance.expect(problem.kind(), problem.name())?;
        match (self, instance) {
            (Self::Graph(schedule), InstanceRef::Graph(graph)) => schedule.value(problem, graph),
            (Self::Shares(schedule), InstanceRef::Shares(shares)) => {
                Ok(schedule.value(problem, shares)?.map(Into::into))
            }
            (Self::Calls(schedule), InstanceRef::Calls(calls)) => Ok(Some(schedule.value(problem, calls)?.into())),
            _ => Err(Error::invalid("the solution is for another kind of instance")),
        }
    }
}
