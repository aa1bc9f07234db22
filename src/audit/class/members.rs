//! Lists the members of a class, the small ones first. Heuristics depend on order and names, so every labelling counts.

use crate::family::is_forest;
use checker::class::{Class, Ends, Shape};
use checker::error::Result;
use checker::instance::{Call, Calls, Graph, Intervals, Jobs, Names, Network, Packing, Shares};
use checker::number::{Rational, compare, fraction, whole};
use checker::problem::Problem;
use checker::solution::Schedule;
use formats::{Instance, Solution};
use itertools::{Either, Itertools, repeat_n};

/// The instance with these calls of duration 1, each given by its ends and its size.
pub fn member(class: &Class, list: impl IntoIterator<Item = (Ends, Rational)>) -> Result<Instance> {
    with_capacity(class, list, &whole(1))
}

/// The same on links of another capacity.
pub fn with_capacity(
    class: &Class,
    list: impl IntoIterator<Item = (Ends, Rational)>,
    capacity: &Rational,
) -> Result<Instance> {
    if class.shape == Shape::Packing {
        return Packing::new(capacity.clone(), list.into_iter().map(|call| call.1)).map(Instance::Packing);
    }
    if class.shape == Shape::Jobs {
        return Jobs::new(class.links, list.into_iter().map(|job| job.1).collect(), None).map(Instance::Jobs);
    }
    let mut network = Network::new(false);
    for link in 0..class.links {
        let from = if class.shape == Shape::Star { 0 } else { link };
        network.add_link(&from.to_string(), &(link + 1).to_string(), capacity.clone())?;
    }
    let mut calls = Calls::new(network);
    list.into_iter().try_for_each(|((from, to), size)| calls.push(Call::unit(from, to).with_bandwidth(size)))?;
    Ok(Instance::Calls(calls))
}

/// An instance with these calls, in which they all fit together and each is known by its size.
pub fn model(class: &Class, calls: &[Ends]) -> Result<Instance> {
    let parts = calls.len() * (calls.len() + 1);
    member(class, calls.iter().copied().zip((1usize..).map(|top| fraction(top, parts))))
}

/// Whether an instance belongs to a class.
pub fn is_member(class: &Class, instance: &Instance) -> bool {
    if let Instance::Jobs(jobs) = instance {
        return (class.shape, class.links) == (Shape::Jobs, jobs.machines())
            && (1..=class.calls).contains(&instance.size())
            && (!class.decreasing || jobs.durations().is_sorted_by(|a, b| compare(a, b).is_ge()));
    }
    let Ok(calls) = instance.view().as_calls() else { return false };
    let as_calls = |own: &Instance| own.to_json_for(Problem::Makespan).ok();
    let list = calls.calls().iter().map(|call| ((call.from, call.to), call.bandwidth.clone())).collect_vec();
    class.validate().is_ok()
        && (1..=class.calls).contains(&list.len())
        && list.iter().all(|((from, to), size)| from < to && *to <= class.links && *size <= whole(1))
        && (!class.decreasing || list.is_sorted_by(|a, b| compare(&a.1, &b.1).is_ge()))
        && member(class, list).is_ok_and(|own| as_calls(&own) == as_calls(instance))
}

/// Every list of `length` of the choices.
fn lists<T: Clone>(choices: Vec<T>, length: usize) -> impl Iterator<Item = Vec<T>> {
    repeat_n(choices, length).multi_cartesian_product()
}

fn pairs(count: usize) -> Vec<(usize, usize)> {
    (0..count).flat_map(|v| (0..v).map(move |u| (u, v))).collect()
}

fn multiples(grain: usize) -> Vec<Rational> {
    (1..=grain).map(|top| fraction(top, grain)).collect()
}

/// Every member of a class whose sizes are multiples of the capacity over `grain`.
pub fn calls(class: Class, grain: usize, capacity: usize) -> impl Iterator<Item = Result<Instance>> {
    let sizes = multiples(grain).into_iter().map(move |share| share * whole(capacity));
    let kinds = class.next_calls(0, &[]).into_iter().cartesian_product(sizes).collect_vec();
    let all = (1..=class.calls).flat_map(move |count| lists(kinds.clone(), count));
    all.filter(move |list| !class.decreasing || list.is_sorted_by(|a, b| compare(&a.1, &b.1).is_ge()))
        .map(move |list| with_capacity(&class, list, &whole(capacity)))
}

/// Every graph on up to `most` numbered vertices.
pub fn graphs(most: usize) -> impl Iterator<Item = Result<Graph>> {
    let on =
        |count| pairs(count).into_iter().powerset().map(move |edges| Graph::from_edges(Names::numbered(count), edges));
    (1..=most).flat_map(on)
}

/// Those of them without a cycle.
pub fn forests(most: usize) -> impl Iterator<Item = Result<Graph>> {
    let on = |count| {
        let all = pairs(count).into_iter().powerset().take_while(move |edges| edges.len() < count);
        all.filter(move |edges| is_forest(count, edges))
            .map(move |edges| Graph::from_edges(Names::numbered(count), edges))
    };
    (1..=most).flat_map(on)
}

/// Every list of n intervals with whole ends from 0 to n, for n up to `most`. That gives all interval graphs, since
/// none has more maximal cliques than vertices.
pub fn intervals(most: usize) -> impl Iterator<Item = Result<Graph>> {
    (1..=most).flat_map(|count| lists(pairs(count + 1), count)).map(|list| {
        let mut intervals = Intervals::new(None)?;
        list.into_iter().try_for_each(|(left, right)| intervals.push(whole(left), whole(right)))?;
        Graph::from_intervals(None, intervals)
    })
}

/// Each graph with all weights up to 1 that are multiples of 1 over `grain`, or as it is for a grain of 0.
pub fn weighted(graphs: impl Iterator<Item = Result<Graph>>, grain: usize) -> impl Iterator<Item = Result<Instance>> {
    let forms = move |graph: Result<Graph>| match graph {
        Ok(graph) if grain > 0 => {
            Either::Left(lists(multiples(grain), graph.len()).map(move |weights| graph.clone().with_weights(weights)))
        }
        other => Either::Right(std::iter::once(other)),
    };
    graphs.flat_map(forms).map_ok(Instance::Graph)
}

/// Every list of up to `most` whole weights up to `largest`; with `sorted`, only the ascending ones.
pub fn shares(most: usize, largest: usize, sorted: bool) -> impl Iterator<Item = Result<Instance>> {
    let of_size = move |count| match (1..=largest).map(whole) {
        weights if sorted => Either::Left(weights.combinations_with_replacement(count)),
        weights => Either::Right(lists(weights.collect(), count)),
    };
    (1..=most).flat_map(of_size).map(|weights| Shares::from_weights(None, weights).map(Instance::Shares))
}

/// The time step of each call, if each has one. Bins are numbered without gaps, so that their count is the makespan.
pub fn steps_of(problem: Problem, solution: Solution, instance: &Instance) -> Option<Vec<u64>> {
    let Schedule::Calls(schedule) = solution.item_by_item(instance).schedule else { return None };
    schedule.starts.into_iter().collect::<Option<_>>().map(|starts| without_gaps(problem, starts))
}

pub fn without_gaps(problem: Problem, starts: Vec<u64>) -> Vec<u64> {
    if problem != Problem::BinPacking {
        return starts;
    }
    let used = starts.iter().sorted_unstable().dedup().collect_vec();
    starts.iter().map(|bin| used.partition_point(|&other| other < bin) as u64).collect()
}
