//! The value that a solution states of itself, which is checked and never believed.

use super::Solution;
use super::reader::Reader;
use super::role::Role;
use crate::Instance;
use crate::text::value::Value;
use checker::error::{Result, shorten};
use checker::number::{Extended, Ordered, Rational, parse_number, ten_to, whole};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, Schedule};
use itertools::Itertools;
use num_traits::Signed;

/// The digits that are left of a double after a long sum.
const SUMMED_DIGITS: usize = 12;

pub struct Statement<'a> {
    /// What it states: [`Role::Value`], [`Role::ValueOf`] or [`Role::Count`].
    pub role: Role,
    pub number: Value<'a>,
    /// Whether the file says what the number is. If not, a wrong one may be anything, and is no false statement.
    pub is_labelled: bool,
}

/// Whether `word` is the `exact` number, or its decimal as far as it is printed.
pub fn agrees(word: &str, exact: &Rational) -> bool {
    let Ok(stated) = parse_number(word) else { return false };
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let unit = parse_number(&format!("1e{exponent}")).unwrap_or_default() / whole(ten_to(places));
    let error = (&stated - exact).abs();
    let is_rounded = places > 0 && !exact.is_integer() && Ordered(&error) < Ordered(unit);
    is_rounded
        || Ordered(stated) == Ordered(exact)
        || (places > 0 && Ordered(error * whole(ten_to(SUMMED_DIGITS))) < Ordered(exact.abs()))
}

impl<'a> Reader<'a> {
    /// What a statement may mean of this solution. It is empty for an invalid one, whose fault says more.
    pub fn meanings(&self, role: Role, solution: &Solution) -> Vec<Rational> {
        let value = |problem: Problem| match solution.value(problem, self.instance) {
            Ok(Some(Extended::Finite(value))) => Some(value),
            _ => None,
        };
        if self.problem.is_some_and(|problem| solution.value(problem, self.instance).is_err()) {
            return Vec::new();
        }
        let own = || Problem::ALL.iter().copied().filter(|&own| self.problem.is_none_or(|problem| problem == own));
        match (role, &solution.schedule) {
            (Role::ValueOf(problem), Schedule::Calls(schedule))
                if problem.kind().is_like(self.instance.view().kind()) =>
            {
                let Ok(calls) = self.instance.view().as_calls() else { return Vec::new() };
                let is_valid = own().any(|problem| value(problem).is_some());
                Vec::from_iter(is_valid.then(|| schedule.objective(problem, calls)))
            }
            (Role::ValueOf(problem), _) => Vec::from_iter(value(problem)),
            (Role::Count, Schedule::Calls(schedule)) if let Instance::Jobs(jobs) = self.instance => {
                vec![whole(jobs.machines()), whole(schedule.starts.iter().flatten().unique().count())]
            }
            (Role::Count, Schedule::Calls(schedule)) => vec![whole(schedule.starts.iter().flatten().unique().count())],
            (Role::Count, Schedule::Graph(schedule @ GraphSchedule { clique: Some(clique), .. }))
                if !schedule.is_scheduled() =>
            {
                value(Problem::Qstab).into_iter().chain([whole(clique.len())]).collect()
            }
            (Role::Count, Schedule::Graph(GraphSchedule { vertices: Some(members), .. })) => {
                own().filter_map(value).chain([whole(members.len())]).collect()
            }
            (Role::Count, Schedule::Patterns(_)) => Vec::from_iter(value(Problem::BinPacking)),
            (Role::Count, _) => Vec::from_iter(value(Problem::Chromatic)),
            _ => own().filter_map(value).collect(),
        }
    }

    pub fn check(&self, statement: &Statement, solution: &Solution) -> Result<()> {
        let (word, meanings) = (statement.number.text(), self.meanings(statement.role, solution));
        let Some(real) = meanings.first() else {
            let is_valid = self.problem.is_none_or(|problem| solution.value(problem, self.instance).is_ok());
            let is_unscheduled =
                matches!(&solution.schedule, Schedule::Graph(own) if !own.is_scheduled() && own.frequencies.is_some());
            if is_valid || is_unscheduled {
                self.warn(format!("the stated value {} cannot be checked for this problem and form", shorten(word)));
            }
            return Ok(());
        };
        let (word, at) = (shorten(word), statement.number.at);
        match meanings.iter().any(|exact| agrees(statement.number.text(), exact)) {
            true => Ok(()),
            false if statement.is_labelled => {
                Err(self.invalid(at, format!("it states the value {word}, but has {real}")))
            }
            false => {
                let line = if self.line_of(at) == 1 { "the first line" } else { "this line" };
                Err(self.refuse(
                    at,
                    format!("{word} on {line} is not the solution's value, which is {real}: correct or delete it"),
                ))
            }
        }
    }
}
