//! The largest instances and proofs. Each stands well above real use, and `docs/limits.md` lists them.

use crate::error::{Error, Result};
use std::fmt::Display;

/// Vertices of a graph, and nodes of a network.
pub const VERTICES: usize = 1_000_000;
/// Vertices of the part of a graph that is searched, which is kept as a bit matrix.
pub const SEARCHED_VERTICES: usize = 30_000;
/// Edges of a graph, and links of a network.
pub const EDGES: usize = 50_000_000;
/// Clients of a channel.
pub const CLIENTS: usize = 10_000_000;
/// Bits of a list of weights once they are on one denominator.
pub const SCALED_BITS: u64 = 1 << 31;
/// Calls of an instance, and sizes of a packing.
pub const CALLS: usize = 10_000_000;
/// Items of a packing: the sum of its demands.
pub const ITEMS: usize = if usize::BITS < 64 { usize::MAX } else { TIME as usize };
/// Items that demands may stand for where they are taken one by one.
pub const LISTED_ITEMS: usize = 1_000_000;
/// Variables of a linear program, and its rows.
pub const VARIABLES: usize = 10_000_000;
/// Coefficients in the rows of a linear program.
pub const COEFFICIENTS: usize = 50_000_000;
/// Characters of one number.
pub const DIGITS: usize = 100_000;
/// Size of a decimal exponent.
pub const EXPONENT: usize = 5_000;
/// Any time, and the last release plus all durations. Sums of a few times then fit 64 bits.
pub const TIME: u64 = 1_000_000_000_000_000_000;
/// Literals of a formula that the checker rebuilds.
pub const LITERALS: usize = 30_000_000;

/// Refuses `value` when it is past `limit`, quoting it.
pub fn at_most<T: PartialOrd + Display>(value: T, limit: T, what: &str) -> Result<T> {
    if value > limit {
        return Err(Error::input(format!("{value} is too many {what}: the limit is {limit}")));
    }
    Ok(value)
}
