//! The rules for whole and fractional colourings. The problems of fair service use `covering` too.

pub mod branching;
pub mod covering;
pub mod mycielski;
