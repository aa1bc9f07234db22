//! Times as people write them in options and plans.

use checker::error::{Error, Result};
use checker::number::{self, parse_number, whole};
use std::time::{Duration, Instant};

/// Tells whether work that begins now has reached this limit.
pub fn time_limit(limit: Option<Duration>) -> impl Fn() -> bool {
    let began = Instant::now();
    move || limit.is_some_and(|limit| began.elapsed() >= limit)
}

/// Reads a number of seconds.
pub fn seconds(text: &str) -> Result<Duration> {
    let micros = (parse_number(text)? * whole(1_000_000)).ceil().min(whole(u64::MAX >> 12));
    number::to_whole(&micros).map(Duration::from_micros).ok_or_else(|| Error::input("a time cannot be negative"))
}
