//! The rules for bin packing. They also bound the time that calls on forced routes need.

pub(super) mod branching;
pub(super) mod covering;
mod forced;
mod pricing;
pub mod stock;
