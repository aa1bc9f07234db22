//! `reshape`.

use crate::document::Document;
use crate::reshape::{DRAWN_LINES, draw_within, to_cycle, to_tree};
use checker::error::{Error, Result};
use checker::instance::{Kind, Shares};
use checker::problem::Problem;
use checker::solution::{PeriodicSchedule, Schedule};
use formats::{Instance, Solution};

/// A form of a schedule for one channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Shape {
    /// A scheduling tree
    Tree,
    /// A period and an offset for each client
    Periods,
    /// The client of each slot
    Cycle,
    /// The tree, drawn in text
    Drawing,
}

/// The change of a schedule for one channel into another form.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reshape {
    /// The form that is wanted.
    pub shape: Shape,
    /// The most lines of a drawing. Subtrees that do not fit are summed up.
    pub lines: usize,
}

impl Reshape {
    /// With the usual length of a drawing.
    pub fn new(shape: Shape) -> Self {
        Self { shape, lines: DRAWN_LINES }
    }

    /// The drawing, or else the solution as JSON.
    pub fn run(&self, instance: &Instance, solution: &Document) -> Result<String> {
        let Instance::Shares(shares) = instance else { return Err(instance.view().mismatch(Kind::Shares, "reshape")) };
        let reshaped = match solution.solution(Problem::PerfectMax, instance, &[])?.0.schedule {
            Schedule::Shares(given) => self.reshape(&given, shares, instance),
            _ => Err(Error::input("this is no schedule for one channel")),
        };
        reshaped.map_err(|error| solution.blame(error))
    }

    fn reshape(&self, given: &PeriodicSchedule, shares: &Shares, instance: &Instance) -> Result<String> {
        let mut reshaped = PeriodicSchedule::default();
        match self.shape {
            Shape::Tree => reshaped.tree = Some(to_tree(given, shares)?),
            Shape::Periods => reshaped.slots = Some(given.resolve(shares)?.0.into_owned()),
            Shape::Cycle => reshaped.cycle = Some(to_cycle(given, shares)?),
            Shape::Drawing => return draw_within(&to_tree(given, shares)?, shares, self.lines),
        }
        Ok(Solution::from(reshaped).to_json(instance))
    }
}
