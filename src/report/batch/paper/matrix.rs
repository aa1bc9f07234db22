//! The runs of a folder by instance and algorithm, and what they show together about each optimum.

use super::Grouping;
use crate::engine::Bounds;
use crate::record::{Row, RowEvidence, RowStatus, narrow};
use crate::report::batch::runs::{Group, ratio};
use checker::error::{Error, Result};
use checker::number::{self, Extended, whole};
use checker::problem::{Problem, Sense};
use itertools::Itertools;
use std::cmp::Ordering;
use std::collections::HashMap;

/// The group of the instances that fit no other.
const OTHER: &str = "other";

/// How well an optimum is known, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Standing {
    Certified,
    Solver,
    Cited,
    Open,
    OpenSolver,
    OpenCited,
}

impl Standing {
    pub fn name(self) -> &'static str {
        ["certified", "solver", "cited", "open", "open, solver", "open, cited"][self as usize]
    }

    pub fn is_uncertified(self) -> bool {
        self != Self::Certified
    }
}

/// One instance with all its runs.
pub struct Line<'a> {
    pub name: &'a str,
    pub group: &'a str,
    pub size: usize,
    pub problem: Problem,
    pub bounds: Bounds,
    pub standing: Standing,
    /// For each algorithm, its runs over all seeds.
    pub runs: Vec<Vec<&'a Row>>,
}

/// What one algorithm did on one instance, over all seeds. The values are those of the valid runs.
pub struct Tally {
    pub runs: usize,
    pub failed: usize,
    pub hits: usize,
    pub best: Option<Extended>,
    pub mean: Option<Extended>,
    pub seconds: f64,
}

pub struct Matrix<'a> {
    /// Each algorithm with one setting of its parameters.
    pub algorithms: Vec<&'a str>,
    /// In the order of the folder, except that a group stays together.
    pub lines: Vec<Line<'a>>,
    pub is_grouped: bool,
}

impl<'a> Matrix<'a> {
    pub fn new(rows: &'a [Row], settings: &'a [Group], grouping: Option<&Grouping>) -> Result<Self> {
        let key = |row: &'a Row| (row.instance.as_str(), row.problem);
        let mut runs: HashMap<_, Vec<Vec<&Row>>> = HashMap::new();
        for (k, setting) in settings.iter().enumerate() {
            for &row in &setting.rows {
                runs.entry(key(row)).or_insert_with(|| vec![Vec::new(); settings.len()])[k].push(row);
            }
        }
        let group = |row: &'a Row| grouping.and_then(|grouping| grouping.group_of(&row.instance));
        if let (Some(Grouping::Pattern(pattern)), Some(first)) = (grouping, rows.first())
            && rows.iter().all(|row| group(row).is_none())
        {
            let (pattern, name) = (pattern.as_str(), &first.instance);
            return Err(Error::input(format!("the pattern {pattern:?} matches no instance; the first is {name:?}")));
        }
        let line = |row: &'a Row| runs.remove(&key(row)).map(|own| Line::new(row, group(row).unwrap_or(OTHER), own));
        let mut lines = rows.iter().filter_map(line).collect_vec();
        let order: HashMap<&str, usize> = lines.iter().map(|line| line.group).unique().zip(0..).collect();
        lines.sort_by_key(|line| order[line.group]);
        let algorithms = settings.iter().map(|setting| setting.name.as_str()).collect();
        Ok(Self { algorithms, lines, is_grouped: grouping.is_some() })
    }
}

/// The tightest bounds of the rows, and what they rest on. They are certified only if certified rows alone give them.
fn optimum(problem: Problem, rows: &[&Row]) -> (Bounds, Standing) {
    let is = |row: &Row, evidence| row.evidence == Some(evidence);
    let is_closed = |bounds: &Bounds| bounds.lower.is_some() && bounds.lower == bounds.upper;
    let mut certified = Bounds::default();
    rows.iter().filter(|row| !is(row, RowEvidence::Cited)).for_each(|row| narrow(&mut certified, row));
    let (lower, upper) = (rows.iter().map(|row| row.lower.clone()), rows.iter().map(|row| row.upper.clone()));
    let all = Bounds::between(lower.flatten().max(), upper.flatten().min());
    let bounds = if is_closed(&certified) { certified.clone() } else { all };
    let is_solved = match problem {
        // A valid solution is a witness, and settles the question.
        _ if problem.sense() == Sense::Decide => rows.iter().any(|row| row.status == RowStatus::Valid),
        // Its bounds are always 1. What may be open is the fair vector, and with it the value of a run.
        Problem::MaxMin => is_closed(&bounds) && rows.iter().filter_map(|row| ratio(row)).all(|[a, b]| a == b),
        _ => is_closed(&bounds) || rows.iter().any(|row| row.difference_lower == Some(Extended::Infinite)),
    };
    let [solved, open] = match () {
        _ if bounds == certified => [Standing::Certified, Standing::Open],
        _ if rows.iter().any(|row| is(row, RowEvidence::Cited)) => [Standing::Cited, Standing::OpenCited],
        _ => [Standing::Solver, Standing::OpenSolver],
    };
    (bounds, if is_solved { solved } else { open })
}

impl<'a> Line<'a> {
    fn new(row: &'a Row, group: &'a str, runs: Vec<Vec<&'a Row>>) -> Self {
        let (bounds, standing) = optimum(row.problem, &runs.concat());
        Self { name: &row.instance, group, size: row.size, problem: row.problem, bounds, standing, runs }
    }

    /// A graded run of `max-min` has a ratio as its value, so less is better.
    fn maximises(&self) -> bool {
        self.problem != Problem::MaxMin
            && self.runs.iter().flatten().any(|row| row.objective().sense == Sense::Maximise)
    }

    /// Orders values from the best to the worst.
    pub fn compare(&self, a: &Extended, b: &Extended) -> Ordering {
        if self.maximises() { b.cmp(a) } else { a.cmp(b) }
    }

    /// Orders tallies from the best to the worst: by their share of failed runs, and then by their mean.
    pub fn rank(&self, a: &Tally, b: &Tally) -> Ordering {
        let by_mean = a.mean.as_ref().zip(b.mean.as_ref()).map_or(Ordering::Equal, |(a, b)| self.compare(a, b));
        (a.failed * b.runs).cmp(&(b.failed * a.runs)).then(by_mean)
    }

    /// The least and the most that the ratio of a valid run can be, by the bounds of the whole line.
    pub fn ratio(&self, row: &Row) -> Option<[Extended; 2]> {
        let recorded = ratio(row)?.map(Clone::clone);
        let value = row.value.as_ref().filter(|_| self.problem != Problem::MaxMin);
        value.map_or(Some(recorded), |value| row.objective().ratio(value, &self.bounds))
    }

    /// Whether a run is valid and reaches the optimum, or while that is open the best known value.
    pub fn is_hit(&self, row: &Row) -> bool {
        let target = if self.maximises() { &self.bounds.lower } else { &self.bounds.upper };
        let reaches = |value: &Extended| value.finite().is_some() && value.finite() == target.as_ref();
        row.status == RowStatus::Valid
            && (self.problem.sense() == Sense::Decide || row.value.as_ref().is_some_and(reaches))
    }

    /// A tally for each algorithm that has runs here.
    pub fn tallies(&self) -> Vec<Option<Tally>> {
        self.runs.iter().map(|runs| (!runs.is_empty()).then(|| self.tally(runs))).collect()
    }

    fn tally(&self, runs: &[&Row]) -> Tally {
        let valid = runs.iter().filter(|row| row.status == RowStatus::Valid).collect_vec();
        let values = valid.iter().filter_map(|row| row.value.as_ref()).collect_vec();
        let mean = || match values.iter().map(|value| value.finite()).collect::<Option<Vec<_>>>() {
            Some(finite) => (number::sum(finite) / whole(values.len())).into(),
            None => Extended::Infinite,
        };
        Tally {
            runs: runs.len(),
            failed: runs.len() - valid.len(),
            hits: runs.iter().filter(|row| self.is_hit(row)).count(),
            best: values.iter().copied().min_by(|a, b| self.compare(a, b)).cloned(),
            mean: (!values.is_empty()).then(mean),
            seconds: mean_seconds(runs),
        }
    }
}

/// Over at least one run, the failed ones included.
pub fn mean_seconds(runs: &[&Row]) -> f64 {
    runs.iter().map(|row| row.seconds).sum::<f64>() / runs.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn standing(rows: &[(i32, i32, RowEvidence)]) -> &'static str {
        let row = |&(lower, upper, evidence): &(i32, i32, RowEvidence)| Row {
            lower: Some(whole(lower)),
            upper: Some(whole(upper)),
            evidence: Some(evidence),
            ..Row::failed(Problem::Chromatic, "", RowStatus::Valid, "")
        };
        let rows = rows.iter().map(row).collect_vec();
        optimum(Problem::Chromatic, &rows.iter().collect_vec()).1.name()
    }

    #[test]
    fn only_certified_rows_certify() {
        use RowEvidence::*;
        assert_eq!(standing(&[(5, 6, Certified), (5, 5, Certified), (5, 5, Cited)]), "certified");
        assert_eq!(standing(&[(5, 7, Certified), (7, 7, Cited)]), "cited");
        assert_eq!(standing(&[(5, 7, Certified), (6, 7, Cited)]), "open, cited");
        assert_eq!(standing(&[(5, 7, Certified), (5, 8, Cited)]), "open");
        assert_eq!(standing(&[(7, 7, Solver)]), "solver");
    }
}
