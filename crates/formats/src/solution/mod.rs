//! A solution of any kind, and the ways to read and write one.
//!
//! certiopt's own JSON is read by `json`. Anything else goes through three steps. `output` cuts the text into values,
//! tables and log lines. `labelled` and `bare` list the ways in which each could be a solution, with `keys` to tell
//! whom a row is about. `reading` takes the one that fits, and refuses when two fit and differ in their verdict.

mod bare;
mod build;
mod forms;
mod frame;
mod headed;
pub(crate) mod json;
mod keys;
mod labelled;
mod line;
mod named;
mod numbering;
mod output;
mod patterns;
mod reader;
mod reading;
mod role;
mod sizes;
mod stated;
mod stock;
mod table;
mod values;

use crate::Instance;
use crate::text::files::{in_file, read_text, text_of};
use crate::text::json::Json;
use crate::text::unicode;
use checker::error::{ErrorKind, Result};
use checker::number::{Extended, Rational};
use checker::problem::Problem;
use checker::solution::{CallSchedule, GraphSchedule, PeriodicSchedule, Schedule};
pub use reader::Origin;
use reader::Reader;
use std::path::Path;

/// A proposed solution, valid or not. It refers to the instance that it was read for or computed from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// What it proposes.
    pub schedule: Schedule,
}

impl From<Schedule> for Solution {
    fn from(schedule: Schedule) -> Self {
        Self { schedule }
    }
}

impl From<GraphSchedule> for Solution {
    fn from(schedule: GraphSchedule) -> Self {
        Schedule::Graph(schedule).into()
    }
}

impl From<PeriodicSchedule> for Solution {
    fn from(schedule: PeriodicSchedule) -> Self {
        Schedule::Shares(schedule).into()
    }
}

impl From<CallSchedule> for Solution {
    fn from(schedule: CallSchedule) -> Self {
        Schedule::Calls(schedule).into()
    }
}

impl Solution {
    /// The value, or the first violation as an error of kind `Invalid`. A witness of a yes/no problem has no value.
    pub fn value(&self, problem: Problem, instance: &Instance) -> Result<Option<Extended>> {
        self.schedule.value(problem, instance.view())
    }

    /// The positions of the vertices of a clique, an independent set or a vertex cover.
    pub fn members(&self) -> Option<&[usize]> {
        let Schedule::Graph(own) = &self.schedule else { return None };
        own.vertices.as_deref().or(own.clique.as_deref())
    }

    /// The independent sets of a colouring that a solve has found, by the positions of their vertices. Each comes with its
    /// weight: the number of colours that it stands for.
    pub fn sets(&self) -> Option<impl Iterator<Item = (&[usize], &Rational)>> {
        let Schedule::Graph(own) = &self.schedule else { return None };
        Some(own.sets.as_ref()?.iter().map(|set| (&set.vertices[..], &set.weight)))
    }

    /// The start of each call, the bin of each item, or the machine of each job. A rejected call has none.
    pub fn assignment(&self) -> Option<&[Option<u64>]> {
        let Schedule::Calls(own) = &self.schedule else { return None };
        Some(&own.starts)
    }

    /// The patterns of a packing with large demands: how many bins hold which sizes.
    pub fn patterns(&self) -> Option<impl Iterator<Item = (u64, &[Rational])>> {
        let Schedule::Patterns(all) = &self.schedule else { return None };
        Some(all.iter().map(|pattern| (pattern.count, &pattern.sizes[..])))
    }

    /// The value of each variable of a linear program.
    pub fn values(&self) -> Option<&[Rational]> {
        if let Schedule::Values(values) = &self.schedule { Some(values) } else { None }
    }

    /// Reads a solution or a result file for `instance`.
    ///
    /// A bare list or dict is refused if it could be a solution to several problems on that instance.
    pub fn read(path: impl AsRef<Path>, instance: &Instance) -> Result<Self> {
        let path = path.as_ref();
        in_file(path, Self::from_json(&read_text(path)?, instance))
    }

    /// The same for bytes in memory, such as a heuristic's output.
    pub fn from_bytes(bytes: &[u8], instance: &Instance) -> Result<Self> {
        Self::from_json(&text_of(bytes)?, instance)
    }

    /// The same for text, such as JSON.
    pub fn from_json(text: &str, instance: &Instance) -> Result<Self> {
        Ok(Self::interpret(text, None, instance, Origin::New(&[]))?.0)
    }

    /// Reads a solution to `problem` in any form, with warnings about what was assumed or skipped.
    pub fn parse(text: &str, problem: Problem, instance: &Instance) -> Result<(Self, Vec<String>)> {
        Self::interpret(text, Some(problem), instance, Origin::New(&[]))
    }

    /// The same for a heuristic's output.
    pub fn from_output(
        bytes: &[u8],
        problem: Problem,
        instance: &Instance,
        origin: Origin,
    ) -> Result<(Self, Vec<String>)> {
        Self::interpret(&text_of(bytes)?, Some(problem), instance, origin)
    }

    /// [`Self::parse`] for a problem that may be unknown.
    pub fn interpret(
        text: &str,
        problem: Option<Problem>,
        instance: &Instance,
        origin: Origin,
    ) -> Result<(Self, Vec<String>)> {
        problem.map_or(Ok(()), |problem| instance.view().expect(problem.kind(), problem.name()))?;
        // Under another problem, or beside a schedule, "vertices" says whom the other lists are about.
        let has_key = |own: &Result<Self>| match own {
            Ok(Self { schedule: Schedule::Graph(own @ GraphSchedule { vertices: Some(_), .. }) }) => {
                problem.map_or(own.is_scheduled() || own.frequencies.is_some(), |problem| !problem.chooses_vertices())
            }
            _ => false,
        };
        if let Some(solution) = Self::in_own_json(text, instance).filter(|own| !has_key(own)) {
            return Ok((solution?, Vec::new()));
        }
        let text = text.trim_start_matches('\u{FEFF}');
        let text = if unicode::are_composed(instance.names()) { unicode::composed(text) } else { text.into() };
        if let Instance::Linear(program) = instance {
            return Ok((values::read(&text, program.names())?, Vec::new()));
        }
        let reader = Reader::new(&text, problem, instance, origin);
        Ok((reader.read()?, reader.warnings.take()))
    }

    /// `None` if the text is something else, or has a fault that another reading may explain.
    fn in_own_json(text: &str, instance: &Instance) -> Option<Result<Self>> {
        let json = Json::parse(text).ok()?;
        match (json::read(json, instance), instance) {
            (read, _) if json::is_result(json) => Some(read),
            // These may be colour classes, or the colours of a graph from 0 whose isolated vertices an edge list lost.
            (
                Ok(Self { schedule: Schedule::Graph(GraphSchedule { colors: Some(colors), .. }) }),
                Instance::Graph(graph),
            ) if colors.len() != graph.len()
                && (colors.iter().any(|own| own.len() > 1) || graph.names().position("0").is_some()) =>
            {
                None
            }
            // These may be names of machines, or lists of their jobs.
            (Err(_), Instance::Jobs(_)) => None,
            (Err(error), _) if error.kind() != ErrorKind::Invalid || error.cause().ends_with(json::UNKNOWN) => None,
            (read, _) => Some(read),
        }
    }

    /// The solution as JSON text, with the names of `instance`, which must be the one it belongs to.
    pub fn to_json(&self, instance: &Instance) -> String {
        json::write(self, instance)
    }
}
