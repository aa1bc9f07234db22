//! Jobs for identical machines.

use super::{Names, Packing};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::integer::{Int, gcd, to_int};
use crate::number::{self, Rational, largest, quotient, whole};
use num_traits::Signed;

/// A number of identical machines, and jobs that each run on one of them without a break.
#[derive(Clone, Debug)]
pub struct Jobs {
    machines: usize,
    /// The jobs as the items of a bin that holds them all.
    items: Packing,
    grain: Rational,
}

impl Jobs {
    /// Without `names`, the jobs go by their numbers from 1.
    pub fn new(machines: usize, durations: Vec<Rational>, names: Option<Names>) -> Result<Self> {
        if machines == 0 {
            return Err(Error::input("there must be at least 1 machine"));
        }
        limits::at_most(machines, limits::CALLS, "machines")?;
        let count = limits::at_most(durations.len(), limits::CALLS, "jobs")?;
        let names = names.unwrap_or_else(|| Names::numbered(count));
        if names.len() != count {
            return Err(Error::input(format!("there are {} names of jobs for {count} durations", names.len())));
        }
        let durations = durations.into_iter().map(Self::require_positive).collect::<Result<Vec<_>>>()?;
        let scale = number::require_common_scale(&durations, count)?;
        let divisor =
            durations.iter().fold(Int::ZERO, |divisor, own| gcd(&divisor, &to_int(&number::scaled(own, &scale))));
        let grain = quotient(&divisor.max(Int::ONE), &to_int(&scale));
        let total = if count == 0 { whole(1) } else { number::sum(&durations) };
        Ok(Self { machines, items: Packing::new(total, durations)?.with_names(names), grain })
    }

    /// Refuses a duration that is not above 0.
    pub fn require_positive(duration: Rational) -> Result<Rational> {
        match duration.is_positive() {
            true => Ok(duration),
            false => Err(Error::input(format!("a job needs a positive duration, not {duration}"))),
        }
    }

    /// The number of machines.
    pub fn machines(&self) -> usize {
        self.machines
    }

    /// The duration of each job.
    pub fn durations(&self) -> &[Rational] {
        self.items.sizes()
    }

    /// The names of the jobs.
    pub fn names(&self) -> &Names {
        self.items.names()
    }

    /// The greatest common divisor of the durations. Every makespan is a multiple of it.
    pub fn grain(&self) -> &Rational {
        &self.grain
    }

    /// The jobs as the items of a bin that holds them all.
    pub fn items(&self) -> &Packing {
        &self.items
    }

    /// The jobs as items for bins of this capacity. They fit into a bin for each machine exactly if a schedule ends by then.
    pub fn for_bins(&self, capacity: Rational) -> Result<Packing> {
        Ok(Packing::new(capacity, self.durations().iter().cloned())?.with_names(self.names().clone()))
    }

    /// The mean load of a machine, or the longest duration if that is more.
    pub fn ideal_makespan(&self) -> Rational {
        let mean = number::sum(self.durations()) / whole(self.machines);
        largest(self.durations().iter().chain([&mean])).cloned().unwrap_or_default()
    }

    /// The least multiple of the grain that is not below the time.
    pub fn rounded_up(&self, time: &Rational) -> Rational {
        (time / &self.grain).ceil() * &self.grain
    }
}
