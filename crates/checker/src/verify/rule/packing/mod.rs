//! The rules for bin packing. They also bound the time that calls on forced routes need.

pub mod branching;
pub mod covering;
mod forced;
mod pricing;
