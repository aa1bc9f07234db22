//! The rows for bin packing.

use super::{Algorithm, Runner};
use crate::heuristic::packing::{Fit, Rule};
use checker::problem::Problem;

macro_rules! algorithms {
    ($($name:literal $aliases:tt $fit:ident $is_decreasing:literal $summary:literal)*) => {
        pub const ALGORITHMS: &[Algorithm] = &[$(Algorithm {
            name: $name,
            aliases: &$aliases,
            problem: Problem::BinPacking,
            summary: $summary,
            runner: Runner::Packing(|packing| Rule { fit: Fit::$fit, is_decreasing: $is_decreasing }.run(packing)),
        }),*];
    };
}

algorithms! {
    "next-fit" [] Next false "Packing: each item into the last bin, or else a new one"
    "first-fit" [] First false "Packing: each item into the earliest bin with room"
    "best-fit" [] Best false "Packing: each item into the fullest bin with room"
    "worst-fit" [] Worst false "Packing: each item into the emptiest bin, or else a new one"
    "first-fit-decreasing" ["ffd"] First true "Packing: first fit, the largest items first"
    "best-fit-decreasing" ["bfd"] Best true "Packing: best fit, the largest items first"
}
