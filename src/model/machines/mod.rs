//! Identical machines: a binary for each job and machine. The k-th longest job takes one of the first k machines, which
//! breaks their symmetry.

use crate::heuristic::machines::assigned;
use crate::linear::{LinearModel, VALUE, minus, plus};
use crate::model::Formulation;
use checker::error::Result;
use checker::instance::Jobs;
use checker::number::{Ordered, Rational, whole};
use checker::problem::Sense;
use itertools::Itertools;
use std::cmp::Reverse;

pub fn build<'a>(jobs: &Jobs, most: &Rational, room: usize) -> Result<Formulation<'a>> {
    let (mut model, durations) = (LinearModel::new(Sense::Minimise, most, room), jobs.durations());
    let machines = jobs.machines().min(durations.len());
    model.require_room(durations.len() * machines)?;
    model.notes.push("on_J_M: job J runs on machine M.".into());
    let (mut options, mut loads) = (vec![Vec::new(); durations.len()], vec![vec![minus(VALUE)]; machines]);
    for (job, rank) in (0..durations.len()).sorted_by_key(|&job| Reverse(Ordered(&durations[job]))).zip(1..) {
        for (machine, load) in loads.iter_mut().enumerate().take(rank) {
            let on = model.binary(format!("on_{}_{}", job + 1, machine + 1));
            options[job].push((machine, on));
            load.push((durations[job].clone(), on));
        }
        model.equal(format!("once_{}", job + 1), options[job].iter().map(|own| plus(own.1)), whole(1))?;
    }
    for (load, number) in loads.into_iter().zip(1..) {
        model.at_most(format!("load_{number}"), load, whole(0))?;
    }
    Formulation::new(model, move |assignment| {
        options.iter().map(|own| assignment.chosen(own).copied()).collect::<Option<Vec<_>>>().map(assigned)
    })
}
