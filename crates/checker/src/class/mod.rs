//! Proofs about a heuristic on a whole class of instances with real sizes.
//!
//! A heuristic that only adds sizes and compares them is a decision tree. [`Replay`] takes such a tree with its
//! evidence, and shows that the tree covers the class, is valid on it, and how far from the optimum it can be.
//! That the tree is a given program is not shown here: that rests on whoever recorded it.

mod inequality;
mod replay;
mod rivals;

pub use inequality::{Inequality, Terms, contradict};
pub use replay::{Node, Replay, WorstCases};
pub use rivals::Excess;

use crate::error::{Error, Result};
use crate::problem::Problem;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The most links and calls of a class. Sets of either are the bits of a `u32`.
pub const MOST_LINKS: usize = 16;
pub const MOST_CALLS: usize = 24;

/// Every list of 1 to `calls` calls of duration 1 on `links` links of capacity 1, with real sizes above 0 and up to 1.
///
/// Of the shape [`Shape::Jobs`], it is every list of 1 to `calls` jobs of any real durations above 0, on `links` machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Class {
    pub shape: Shape,
    pub links: usize,
    pub calls: usize,
    /// Whether only lists count in which no size is above the one before it.
    pub decreasing: bool,
}

/// A network whose nodes are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// One link, whose calls are items and whose time steps are bins.
    Packing,
    /// Link k joins node k + 1 to the centre 0.
    Star,
    /// Link k joins node k + 1 to node k.
    Chain,
    /// Identical machines. Each job is a call on the link 0.
    Jobs,
}

/// The two nodes of a call, the lower first.
pub type Ends = (usize, usize);

/// What may be known about a rule beyond its tree, and lets the tree be smaller. None of it is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Assumption {
    /// It places each call for good before it looks at the next, validly in a step that is in use or the next.
    Online,
    /// It begins by sorting the calls from large to small, so such lists stand for all.
    Sorts,
    /// It treats the links of a star alike and both directions of a call, so lists that use them in order stand for all.
    Symmetric,
}

impl Class {
    pub fn validate(&self) -> Result<()> {
        let most_links = if self.shape == Shape::Packing { 1 } else { MOST_LINKS };
        if (1..=most_links).contains(&self.links) && (1..=MOST_CALLS).contains(&self.calls) {
            return Ok(());
        }
        Err(Error::input(format!("this class must have 1 to {most_links} links and 1 to {MOST_CALLS} calls")))
    }

    /// The problem that a tree speaks of.
    pub fn problem(&self) -> Problem {
        if self.shape == Shape::Jobs { Problem::IdenticalMachines } else { Problem::Makespan }
    }

    /// The links on the path between two nodes, as bits.
    pub fn path(&self, (from, to): Ends) -> u32 {
        match self.shape {
            Shape::Chain => (1 << to) - (1 << from),
            Shape::Star | Shape::Packing | Shape::Jobs => ((1 << to) | (1 << from)) >> 1,
        }
    }

    /// The calls that can follow others which use the links `used`, by their higher node and then their lower one.
    pub fn next_calls(&self, used: u32, assumed: &[Assumption]) -> Vec<Ends> {
        let is_any_order = self.shape != Shape::Star || !assumed.contains(&Assumption::Symmetric);
        let links = if self.shape == Shape::Jobs { 1 } else { self.links };
        let all = (1..=links).flat_map(|to| (0..to).map(move |from| (from, to)));
        all.filter(|&ends| is_any_order || ((used | self.path(ends)) + 1).is_power_of_two()).collect_vec()
    }

    /// Whether the tree sees only lists from large to small.
    pub fn is_sorted(&self, assumed: &[Assumption]) -> bool {
        self.decreasing || assumed.contains(&Assumption::Sorts)
    }
}

/// The class as `audit --all` names it.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { links, calls, .. } = self;
        match self.shape {
            Shape::Packing => write!(f, "packing items={calls}"),
            Shape::Jobs => write!(f, "jobs machines={links} jobs={calls}"),
            Shape::Star => write!(f, "star links={links} calls={calls}"),
            Shape::Chain => write!(f, "chain links={links} calls={calls}"),
        }?;
        if self.decreasing { f.write_str(" order=decreasing") } else { Ok(()) }
    }
}

/// The assumption as a clause about the rule.
impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Online => {
                "places each item or call validly before it looks at the next, in a bin or step in use or the next one"
            }
            Self::Sorts => "begins by sorting from large to small",
            Self::Symmetric => "treats all links alike, and ignores the direction of a call",
        })
    }
}
