//! The rule `bottlenecks`: some frequencies are the max-min fair ones.
//!
//! A task's level is its frequency over its weight. If a tight inequality holds the task at its highest level, then
//! the task can rise only if another of that inequality, at no higher level, falls.

use super::Fact;
use super::colouring::covering::time_needed;
use crate::instance::Graph;
use crate::number::{Ordered, Rational, smallest};
use crate::verify::Deadline;
use crate::verify::proof::Bottlenecks;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use num_traits::{One, Signed, Zero};

pub fn check(step: &Bottlenecks, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    let frequencies = step.frequencies.iter().map(|f| f.0.clone()).collect_vec();
    ensure!(frequencies.len() == graph.len(), Rejection::malformed("it needs one frequency per vertex"));
    let pairs = || frequencies.iter().zip(graph.weights());
    let sound = pairs().all(|(f, w)| if w.is_zero() { f.is_zero() } else { f.is_positive() });
    ensure!(sound, Rejection::malformed("a frequency is positive where the weight is, and otherwise 0"));
    let levels = pairs().map(|(f, w)| (!w.is_zero()).then(|| f / w)).collect_vec();
    let mut blocked = levels.iter().map(Option::is_none).collect_vec();
    let mut bound: Option<Rational> = None;
    for (inequality, k) in step.levels.iter().zip(1..) {
        let [granted, wanted] = time_needed(inequality, graph, [&frequencies, graph.weights()], deadline)?;
        ensure!(
            granted.is_one(),
            Rejection::refuted(format!("the frequencies do not meet inequality {k} with equality"), Vec::new())
        );
        let highest = inequality.prices.iter().map(|(v, _)| levels[*v].as_ref().map(Ordered)).max();
        inequality.prices.iter().for_each(|(v, _)| blocked[*v] |= Some(levels[*v].as_ref().map(Ordered)) == highest);
        bound = smallest(bound.into_iter().chain([wanted.recip()]));
    }
    match (blocked.iter().position(|&blocked| !blocked), bound) {
        (None, Some(bound)) => Ok(Fact::Fair { frequencies, bound }),
        (free, _) => {
            let free = Vec::from_iter(free);
            Err(Rejection::refuted(
                format!("no inequality keeps vertex {} from rising", graph.names().list(&free)),
                free,
            ))
        }
    }
}
