//! The rows for fair service, and the two algorithms that ask the solver about graphs that are not interval graphs.

use super::{Algorithm, Runner};
use crate::heuristic::fair::{Method, Timetable, line_of, perfect_fill, water_fill};
use crate::solve::{Settings, solve};
use checker::error::{Error, Result, shorten};
use checker::instance::Graph;
use checker::number::Rational;
use checker::problem::Problem;
use checker::solution::{GraphSchedule, Schedule};
use checker::statement::Status;
use formats::{Instance, Outcome, Solution};

/// The name of the algorithm that runs over another.
pub const CIRCULAR_ARC: &str = "circular-arc";

pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm {
        name: "water-fill",
        aliases: &[],
        problem: Problem::MaxMin,
        summary: "The max-min fair frequencies of an interval graph, exactly",
        runner: Runner::Graph(|graph| water_fill::fill(&line_of(graph)?, graph.weights()).map(unscheduled)),
    },
    Algorithm {
        name: "perfect-fill",
        aliases: &[],
        problem: Problem::MaxMin,
        summary: "The max-min fair frequencies of a perfect graph, exactly; refuses a vector that cannot be scheduled",
        runner: Runner::Graph(|graph| schedulable_fill(graph).map(unscheduled)),
    },
    Algorithm {
        name: Method::Sweep.name(),
        aliases: &[],
        problem: Problem::Stab,
        summary: "Interval graphs: every frequency f exactly, with response time at most ceil(4/f)",
        runner: Runner::Graph(|graph| Timetable::on_line(graph, Method::Sweep)?.listed()),
    },
    Algorithm {
        name: Method::SweepLowDrift.name(),
        aliases: &[],
        problem: Problem::Stab,
        summary: "As sweep, with drift O(n^(1/4) sqrt(log T)) for the period T",
        runner: Runner::Graph(|graph| Timetable::on_line(graph, Method::SweepLowDrift)?.listed()),
    },
    Algorithm {
        name: Method::SweepDyadic.name(),
        aliases: &[],
        problem: Problem::Stab,
        summary: "Interval graphs: over half of every frequency, with drift below 1",
        runner: Runner::Graph(|graph| Timetable::on_line(graph, Method::SweepDyadic)?.listed()),
    },
    Algorithm {
        name: Method::Rigid.name(),
        aliases: &[],
        problem: Problem::Rigid,
        summary: "Interval graphs: equally spaced slots, within a factor 6 of every frequency (the paper proves 12)",
        runner: Runner::Graph(|graph| Ok(Timetable::on_line(graph, Method::Rigid)?.periodic())),
    },
    Algorithm {
        name: CIRCULAR_ARC,
        aliases: &[],
        problem: Problem::Stab,
        summary: "Arcs on a circle: factor 2c over an interval algorithm of factor c; 2 over sweep, the default",
        runner: Runner::Graph(|graph| circular_arc(graph, Method::Sweep)?.listed()),
    },
];

fn unscheduled(frequencies: Vec<Rational>) -> GraphSchedule {
    GraphSchedule { frequencies: Some(frequencies), ..GraphSchedule::default() }
}

/// The fair vector under the clique constraints, provided that some schedule grants it.
fn schedulable_fill(graph: &Graph) -> Result<Vec<Rational>> {
    // An interval graph is perfect, and its cliques need no search.
    if let Ok(line) = line_of(graph) {
        return water_fill::fill(&line, graph.weights());
    }
    let frequencies = perfect_fill::fill(graph)?;
    let wanted = Instance::Graph(graph.clone().with_weights(frequencies.clone())?);
    let cause = match solve(Problem::Stab, &wanted, &Settings::default())? {
        Outcome { answer: Some(true), .. } => return Ok(frequencies),
        Outcome { answer: Some(false), lower: Some(time), .. } => format!(
            "this graph is not perfect: its frequencies fit every clique but cannot be scheduled, \
             since they need at least {} of the time",
            shorten(&time.to_string())
        ),
        _ => "the solver stopped before it knew whether the frequencies can be scheduled".into(),
    };
    Err(Error::input(format!("{cause}; `certiopt solve max-min` is for any graph")))
}

/// The schedule of `circular-arc` over an interval algorithm.
pub fn circular_arc(graph: &Graph, over: Method) -> Result<Timetable> {
    Timetable::on_circle(graph, over, || {
        match solve(Problem::MaxMin, &Instance::Graph(graph.clone()), &Settings::default())? {
            Outcome {
                status: Status::Solved,
                solution: Some(Solution { schedule: Schedule::Graph(fair), .. }),
                ..
            } => fair.granted(graph),
            _ => Err(Error::input("the solver stopped before it had the fair frequencies; give the arcs weights")),
        }
    })
}
