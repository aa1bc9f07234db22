//! The guarantees of Bar-Noy, Mayer, Schieber and Sudan. Each algorithm refuses a graph outside its class.

use super::{Case, Form, guarantees};
use crate::measure;
use checker::instance::Graph;
use checker::number::{self, Rational, whole};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, Schedule, Service, largest_shortfall};
use formats::Instance;
use num_traits::Zero;

guarantees! {
    ["water-fill"], [MaxMin] "Fair service Algorithm 1" "an interval graph" "max-min fair"
        Other(|_| Some(Form::ratio(whole(1))));
    ["perfect-fill"], [MaxMin] "Fair service Algorithm 2" "a perfect graph" "max-min fair"
        Other(|_| Some(Form::ratio(whole(1))));
    ["sweep", "sweep-low-drift"], [Stab MaxMin] "Fair service Theorem 4.5 (a)" "an interval graph"
        "every frequency is granted" Other(|case| shortfall(case, 1));
    ["sweep", "sweep-low-drift"], [Stab MaxMin] "Fair service Theorem 4.5 (b)" "an interval graph"
        "response at most ceil(4/f)" Other(|case| response(case, 4));
    ["sweep-dyadic"], [Stab MaxMin] "Fair service Lemma 4.3 (a)" "frequencies rounded down to powers of two"
        "drift at most 1" Other(|case| largest(case, |service| Some(service.drift.clone())));
    ["sweep-dyadic"], [Stab MaxMin] "Fair service Lemma 4.3 (b)" "frequencies rounded down to powers of two"
        "response at most ceil(2/f)" Other(|case| response(case, 2));
    ["rigid"], [Rigid Stab MaxMin] "Fair service Theorem 5.2" "an interval graph"
        "at least 1/12 of every frequency" Other(|case| shortfall(case, 12));
    ["circular-arc"], [Stab MaxMin] "Fair service Section 6" "arcs on a circle" "at least half of every frequency"
        Other(|case| shortfall(case, 2));
}

fn parts<'a>(case: &Case<'a>) -> Option<(&'a Graph, &'a GraphSchedule)> {
    match (case.instance, &case.solution.schedule) {
        (Instance::Graph(graph), Schedule::Graph(schedule)) => Some((graph, schedule)),
        _ => None,
    }
}

/// Wanted over granted frequency. Without weights the fair frequencies are wanted, which only `max-min` knows.
fn shortfall(case: &Case, limit: u32) -> Option<Form> {
    let (graph, schedule) = parts(case)?;
    if !graph.is_weighted() {
        return (case.problem == Problem::MaxMin).then(|| Form::ratio(whole(limit)));
    }
    Some(Form::measure(largest_shortfall(graph.weights(), &schedule.granted(graph).ok()?), whole(limit)))
}

/// The largest of a quantity that must be at most 1 for every task that is served.
fn largest(case: &Case, quantity: impl Fn(&Service) -> Option<Rational>) -> Option<Form> {
    let (graph, schedule) = parts(case)?;
    let services = measure::services(schedule, graph)?;
    let served = services.iter().filter(|service| !service.frequency.is_zero());
    Some(Form::measure(number::largest(served.filter_map(quantity))?.into(), whole(1)))
}

fn response(case: &Case, factor: u32) -> Option<Form> {
    largest(case, |service| Some(whole(service.response.clone()?) / (whole(factor) / &service.frequency).ceil()))
}
