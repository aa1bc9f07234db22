//! Random conflict graphs, with or without weights.
//!
//! Random weights are the frequencies of a random schedule, so they can be scheduled on any graph.

use super::paper::from_spans;
use crate::family::{Closure, Parameters, Random};
use checker::error::{Error, Result};
use checker::instance::{Graph, Names};
use checker::number::{Rational, fraction, whole};
use formats::{Instance, limits};
use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive};
use rand::RngExt;
use rand::seq::SliceRandom;

/// The longest line or circle, and the number of places along a side of the cells' square.
const PLACES: usize = 1_000_000_000;

/// `scale` times a parameter between 0 and 1, rounded up.
fn share(parameters: &Parameters, key: &str, scale: usize) -> Result<usize> {
    let share = Some(parameters.number(key)?).filter(|x| !x.is_negative() && *x <= Rational::one());
    let text = parameters.text(key)?;
    let scaled = share.and_then(|share| (share * whole(scale)).ceil().to_integer().to_usize());
    scaled.ok_or_else(|| Error::input(format!("{key}={text} must lie between 0 and 1")))
}

/// The graph of the pairs that conflict, which are asked for in a fixed order.
fn from_pairs(count: usize, mut conflict: impl FnMut(usize, usize) -> bool) -> Result<Graph> {
    let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
    Graph::from_edges(Names::numbered(count), pairs.filter(|&(u, v)| conflict(u, v)))
}

/// Random weights can be scheduled, which other weights or further edges would spoil.
pub fn closure(parameters: &Parameters) -> Closure {
    if parameters.text("weights").is_ok_and(|weights| weights == "none") { Closure::Free } else { Closure::Hereditary }
}

/// With the probability 0 or 1, no edge is left to chance.
pub fn closure_of_gnp(parameters: &Parameters) -> Closure {
    if parameters.number("p").is_ok_and(|p| p.is_integer()) { Closure::Hereditary } else { closure(parameters) }
}

pub fn gnp(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let count = parameters.count("n", 1..=limits::SEARCHED_VERTICES)?;
    let chances = share(parameters, "p", PLACES)?;
    let graph = from_pairs(count, |_, _| random.random_range(0..PLACES) < chances)?;
    weigh(graph, parameters, random)
}

pub fn cells(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let count = parameters.count("n", 1..=limits::SEARCHED_VERTICES)?;
    let reach = 2 * share(parameters, "radius", PLACES)? as u64;
    let centres = (0..count).map(|_| [(); 2].map(|()| random.random_range(0..PLACES as u64))).collect_vec();
    let gap = |u: usize, v: usize, axis: usize| centres[u][axis].abs_diff(centres[v][axis]).pow(2);
    weigh(from_pairs(count, |u, v| gap(u, v, 0) + gap(u, v, 1) < reach.pow(2))?, parameters, random)
}

pub fn intervals(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let (count, span) = (parameters.count("n", 1..=limits::VERTICES)?, parameters.count("span", 1..=PLACES)?);
    let longest = share(parameters, "length", span)?.max(1);
    let spans = (0..count).map(|_| {
        let length = random.random_range(1..=longest);
        let left = random.random_range(0..=span - length);
        (left, left + length)
    });
    weigh(from_spans(None, None, spans)?, parameters, random)
}

pub fn arcs(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let span = parameters.count("span", 2..=PLACES)?;
    let longest = share(parameters, "length", span)?.clamp(1, span - 1);
    on_circle(parameters, random, span, |random| random.random_range(1..=longest))
}

/// Link i joins node i to the next, so a connection is the arc of its links.
pub fn ring_connections(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let nodes = parameters.count("nodes", 3..=limits::VERTICES)?;
    on_circle(parameters, random, nodes, |random| {
        let clockwise = random.random_range(1..nodes);
        clockwise.min(nodes - clockwise)
    })
}

/// Arcs that start anywhere and have a random length.
fn on_circle(
    parameters: &Parameters,
    random: &mut Random,
    circle: usize,
    length: impl Fn(&mut Random) -> usize,
) -> Result<Instance> {
    let spans = (0..parameters.count("n", 1..=limits::VERTICES)?).map(|_| {
        let left = random.random_range(0..circle);
        (left, (left + length(random) - 1) % circle + 1)
    });
    weigh(from_spans(None, Some(circle), spans)?, parameters, random)
}

fn weigh(graph: Graph, parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    match parameters.text("weights")? {
        "none" => parameters.count("period", 1..=limits::LISTED_SLOTS).map(|_| Instance::Graph(graph)),
        "random" => {
            let count = limits::at_most(graph.len(), limits::SEARCHED_VERTICES, "vertices for random weights")?;
            let period = parameters.count("period", 1..=limits::LISTED_SLOTS.min(limits::EDGES / count))?;
            let weights = random_turns(&graph, period, random).into_iter().map(|turns| fraction(turns, period));
            graph.with_weights(weights.collect()).map(Instance::Graph)
        }
        other => Err(Error::unknown("value of weights", other, ["none", "random"])),
    }
}

/// How often each task is served in `period` random maximal independent sets. Tasks without a turn go first.
fn random_turns(graph: &Graph, period: usize, random: &mut Random) -> Vec<usize> {
    let mut turns = vec![0; graph.len()];
    let mut neighbours: Vec<Option<Vec<usize>>> = vec![None; graph.len()];
    let mut order = (0..graph.len()).collect_vec();
    for _ in 0..period {
        order.shuffle(random);
        order.sort_by_key(|&v| turns[v] > 0);
        let mut blocked = vec![false; graph.len()];
        for &v in &order {
            if !blocked[v] {
                turns[v] += 1;
                neighbours[v]
                    .get_or_insert_with(|| graph.neighbours(v).collect())
                    .iter()
                    .for_each(|&u| blocked[u] = true);
            }
        }
    }
    turns
}
