//! Whole and fractional colourings: `chromatic`, `fractional-chromatic` and `stab`. Their plan is in `fractional`.

mod chromatic;
mod core;
mod dive;
mod evolution;
pub mod fractional;
mod mycielski;
mod sparse;
pub mod tabu;
pub mod tiny;
mod zykov;
