//! The built-in rules for identical machines, written plainly so that they can be traced. An audit holds them to the code
//! of `run` on the cells that it visits.

use super::form::Form;
use super::tracer::{Tracer, Unfollowed};
use crate::heuristic::machines::HALVINGS;
use checker::class::{Assumption, Class};
use checker::number::fraction;

#[derive(Clone, Copy, PartialEq)]
pub enum MachineRule {
    List,
    Lpt,
    Multifit,
}

impl MachineRule {
    pub fn named(algorithm: &str) -> Option<Self> {
        let all = [("list-scheduling", Self::List), ("lpt", Self::Lpt), ("multifit", Self::Multifit)];
        all.into_iter().find(|own| own.0 == algorithm).map(|own| own.1)
    }

    /// What is true of the rule by its definition, as far as it matters in this class.
    pub fn assumptions(self, class: &Class) -> Vec<Assumption> {
        Vec::from_iter((self != Self::List && !class.decreasing).then_some(Assumption::Sorts))
    }

    /// The machine of each job. A rule that sorts has done so already.
    pub fn run(self, tracer: &Tracer, jobs: usize, machines: usize) -> Result<Vec<u64>, Unfollowed> {
        if self == Self::Multifit { multifit(tracer, jobs, machines) } else { least_loaded(tracer, jobs, machines) }
    }
}

fn least_loaded(tracer: &Tracer, jobs: usize, machines: usize) -> Result<Vec<u64>, Unfollowed> {
    let mut loads = vec![Form::whole(0); machines];
    let place = |job| {
        let mut least = 0;
        for machine in 1..machines {
            least = if tracer.is_above(&loads[least], &loads[machine])? { machine } else { least };
        }
        loads[least] = loads[least].plus(&Form::size(job));
        Ok(least as u64)
    };
    (0..jobs).map(place).collect()
}

/// The bin of each job, unless so many are too few.
fn first_fit(tracer: &Tracer, jobs: usize, bins: usize, capacity: &Form) -> Result<Option<Vec<u64>>, Unfollowed> {
    let (mut loads, mut chosen) = (vec![Form::whole(0); bins], Vec::new());
    'jobs: for job in 0..jobs {
        for (load, bin) in loads.iter_mut().zip(0..) {
            let fuller = load.plus(&Form::size(job));
            if !tracer.is_above(&fuller, capacity)? {
                *load = fuller;
                chosen.push(bin);
                continue 'jobs;
            }
        }
        return Ok(None);
    }
    Ok(Some(chosen))
}

fn multifit(tracer: &Tracer, jobs: usize, machines: usize) -> Result<Vec<u64>, Unfollowed> {
    let total = (0..jobs).fold(Form::whole(0), |total, job| total.plus(&Form::size(job)));
    let end = |times: usize| {
        let mean = total.times(&fraction(times, machines));
        Ok(if tracer.is_above(&Form::size(0), &mean)? { Form::size(0) } else { mean })
    };
    let (mut low, mut high) = (end(1)?, end(2)?);
    for _ in 0..HALVINGS {
        let middle = low.plus(&high).times(&fraction(1, 2));
        match first_fit(tracer, jobs, machines, &middle)? {
            Some(_) => high = middle,
            None => low = middle,
        }
    }
    Ok(first_fit(tracer, jobs, machines, &high)?.unwrap_or_default())
}
