//! Grades a heuristic's solution: valid or not, and how far from the optimum.

mod claim;
mod completion;
mod verdict;

pub use claim::Objective;
pub use completion::{completion, explained};
pub use verdict::{Claim, Grade, Verdict};

use crate::engine::Bounds;
use crate::measure::{Measures, measures};
use crate::solve::{Settings, bounds_from, decide_stab, solve};
use checker::claim::Claimed;
use checker::error::{Error, ErrorKind, Result};
use checker::instance::Graph;
use checker::number::{Extended, Rational, whole};
use checker::problem::{Problem, Sense};
use checker::solution::{GraphSchedule, Schedule, largest_shortfall};
use checker::statement::{Evidence, Status};
use formats::{Instance, Outcome, Solution};
use std::borrow::Cow;

/// Validates a solution and measures it against the optimum, which is solved until `claim`, if any, is settled.
///
/// [`Check`](crate::Check) has more options, such as claims with `OPT`.
///
/// ```
/// use certiopt::{Claim, Instance, Problem, Settings, Solution, Verdict, check, parse_number};
///
/// let shares = Instance::from_json(r#"{"kind": "shares", "weights": [3, 2, 1]}"#)?;
/// let round_robin = Solution::from_json(r#"{"tree": [1, 2, 3]}"#, &shares)?;
/// let verdict = check(Problem::TreeAve, &shares, &round_robin, Some(&parse_number("1.1")?), &Settings::default())?;
/// assert!(matches!(verdict, Verdict::Valid(grade) if grade.claim == Some(Claim::Violated)));
/// # Ok::<(), certiopt::Error>(())
/// ```
pub fn check(
    problem: Problem,
    instance: &Instance,
    solution: &Solution,
    claim: Option<&Rational>,
    settings: &Settings,
) -> Result<Verdict> {
    check_with(problem, instance, solution, claim.cloned().map(Claimed::Ratio).as_ref(), settings, None)
}

/// [`check`] against a `known` result for the same problem, if there is one. The checker must have accepted it.
pub fn check_with(
    problem: Problem,
    instance: &Instance,
    solution: &Solution,
    claim: Option<&Claimed>,
    settings: &Settings,
    known: Option<&Outcome>,
) -> Result<Verdict> {
    problem.accepts(instance.view())?;
    let objective = Objective { problem, sense: problem.sense_on(instance.view()) };
    claim.map_or(Ok(()), |claimed| objective.require_meaningful(claimed))?;
    let graded = || {
        let Some(solution) = with_schedule(problem, instance, solution, settings)? else {
            return Ok(Verdict::Undecided(
                "the frequencies were not found schedulable or unschedulable in time".into(),
            ));
        };
        let value = solution.value(problem, instance)?;
        let mut grade = Grade::new(value.clone(), measures(&solution, problem, instance)?);
        let Some(value) = value else { return Ok(Verdict::Valid(Box::new(grade))) };
        match (&solution.schedule, instance, known) {
            (Schedule::Graph(schedule), Instance::Graph(graph), _) if problem == Problem::MaxMin => {
                let fair = known.map_or_else(
                    || solve(problem, instance, settings).map(Cow::Owned),
                    |known| Ok(Cow::Borrowed(known)),
                )?;
                against_fair(&mut grade, schedule, graph, &fair)?;
            }
            (.., Some(known)) => against_optimum(&mut grade, objective, &value, (Bounds::of(known), known.evidence)),
            (.., None) => {
                let (own, claim) = (value.clone(), claim.cloned());
                let enough = move |bounds: &Bounds| {
                    claim.as_ref().is_some_and(|claimed| objective.settle(claimed, &own, bounds) != Claim::Open)
                };
                let optimum = bounds_from(problem, instance, settings, &solution, value.finite(), Box::new(enough))?;
                against_optimum(&mut grade, objective, &value, optimum);
            }
        }
        grade.claim = claim.and_then(|claimed| objective.judge(claimed, &grade));
        Ok(Verdict::Valid(Box::new(grade)))
    };
    graded().or_else(Verdict::from_error)
}

/// Frequencies alone are valid if they can be scheduled, which takes a solve. `None` if that stays open.
fn with_schedule<'a>(
    problem: Problem,
    instance: &Instance,
    solution: &'a Solution,
    settings: &Settings,
) -> Result<Option<Cow<'a, Solution>>> {
    let (Schedule::Graph(schedule), Instance::Graph(graph)) = (&solution.schedule, instance) else {
        return Ok(Some(Cow::Borrowed(solution)));
    };
    let needs_one =
        !schedule.is_scheduled() && matches!(problem, Problem::Stab | Problem::MaxMin | Problem::FractionalChromatic);
    let Some(frequencies) = schedule.frequencies.as_ref().filter(|_| needs_one) else {
        return Ok(Some(Cow::Borrowed(solution)));
    };
    let wanted = graph
        .clone()
        .with_weights(frequencies.clone())
        .map_err(|error| Error::invalid(format!("as frequencies: {}", error.cause())))?;
    match decide_stab(&Instance::Graph(wanted), settings)? {
        Outcome { answer: Some(true), solution: Some(Solution { schedule: Schedule::Graph(found), .. }), .. } => {
            Ok(Some(Cow::Owned(GraphSchedule { sets: found.sets, ..schedule.clone() }.into())))
        }
        Outcome { answer: Some(false), lower: Some(time), .. } => {
            Err(Error::invalid(format!("the frequencies cannot be scheduled: they need at least {time} of the time")))
        }
        _ => Ok(None),
    }
}

fn against_optimum(
    grade: &mut Grade,
    objective: Objective,
    value: &Extended,
    (mut optimum, evidence): (Bounds, Evidence),
) {
    // The graded solution is itself a bound, and may beat that of a stored result.
    let is_bounded = !optimum.unbounded;
    let reached = if objective.sense == Sense::Maximise { &mut optimum.lower } else { &mut optimum.upper };
    if let Some(value) = value
        .finite()
        .filter(|value| is_bounded && reached.as_ref().is_none_or(|best| objective.sense.is_better(value, best)))
    {
        *reached = Some(value.clone());
    }
    (grade.ratio, grade.difference) = (objective.ratio(value, &optimum), objective.difference(value, &optimum));
    (grade.optimum, grade.evidence) = (optimum, evidence);
}

/// For `max-min` the value is the largest fair over granted frequency, and the optimum is 1.
fn against_fair(grade: &mut Grade, schedule: &GraphSchedule, graph: &Graph, outcome: &Outcome) -> Result<()> {
    let granted = schedule.granted(graph)?;
    let (least, most) = match &outcome.solution {
        Some(Solution { schedule: Schedule::Graph(fair), .. }) if outcome.status == Status::Solved => {
            let value = largest_shortfall(&fair.granted(graph)?, &granted);
            (value.clone(), value)
        }
        // Every fair frequency is at least the least level times the weight, and at most 1.
        _ => {
            let floor: Vec<_> = graph.weights().iter().map(|w| w * outcome.lower.clone().unwrap_or_default()).collect();
            let ceiling: Vec<_> = graph.weights().iter().map(|w| w.ceil().min(whole(1))).collect();
            (largest_shortfall(&floor, &granted).max(whole(1).into()), largest_shortfall(&ceiling, &granted))
        }
    };
    grade.value = (least == most).then(|| least.clone());
    grade.optimum = Bounds::between(Some(whole(1)), Some(whole(1)));
    (grade.ratio, grade.evidence) = (Some([least, most]), outcome.evidence);
    Ok(())
}

impl Verdict {
    /// The verdict for an error that makes a solution invalid. Any other error stays one.
    pub(crate) fn from_error(error: Error) -> Result<Self> {
        if error.kind() == ErrorKind::Invalid { Ok(Self::Invalid(error.cause().into())) } else { Err(error) }
    }
}

impl Grade {
    fn new(value: Option<Extended>, measures: Measures) -> Self {
        Self {
            value,
            optimum: Bounds::default(),
            evidence: Evidence::Certified,
            ratio: None,
            difference: None,
            claim: None,
            measures,
        }
    }
}
