//! Solutions, their validity and their value. Nothing here knows an optimum.

mod calls;
mod graph;
mod linear;
pub mod machines;
mod packing;
mod periodic;

pub use calls::CallSchedule;
pub use graph::{GraphSchedule, Service, WeightedSet, largest_shortfall};
pub use packing::Pattern;
pub use periodic::{Measure, Node, PeriodicSchedule, Products, Shape, Slots, Tree, shape};

use crate::error::{Error, Result};
use crate::instance::InstanceRef;
use crate::number::{Extended, Rational};
use crate::problem::Problem;

/// The solution of each kind of instance, valid or not.
#[derive(Clone, Debug)]
pub enum Schedule {
    Graph(GraphSchedule),
    Shares(PeriodicSchedule),
    /// Also a bin for each item of a packing, or a machine for each job, as its start.
    Calls(CallSchedule),
    /// A packing by sizes and counts.
    Patterns(Vec<Pattern>),
    /// A value for each variable of a linear program.
    Values(Vec<Rational>),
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
            (Self::Values(values), InstanceRef::Linear(program)) => {
                Ok(Some(linear::objective(values, program)?.into()))
            }
            (Self::Calls(schedule), InstanceRef::Jobs(jobs)) => Ok(Some(machines::makespan(schedule, jobs)?.into())),
            (Self::Patterns(patterns), _) if problem == Problem::BinPacking => {
                Ok(Some(packing::bins_of_patterns(patterns, &*instance.as_packing()?)?.into()))
            }
            (Self::Patterns(_), _) => Err(Error::invalid(format!("patterns solve bin-packing, and not {problem}"))),
            (Self::Calls(schedule), _) if problem == Problem::BinPacking => {
                Ok(Some(packing::bins_of_items(schedule, instance)?.into()))
            }
            (Self::Calls(schedule), InstanceRef::Calls(_) | InstanceRef::Packing(_)) => {
                Ok(Some(schedule.value(problem, instance.as_calls()?)?.into()))
            }
            _ => Err(Error::invalid("the solution is for another kind of instance")),
        }
    }
}
