//! Algorithms.

use super::Algorithm;

pub const ALGORITHMS: &[Algorithm] = &[];
