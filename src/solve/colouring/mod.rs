//! Whole and fractional colourings: `chromatic`, `fractional-chromatic` and `stab`. Their plan is in `fractional`.

mod chromatic;
mod core;
mod evolution;
pub mod fractional;
mod mycielski;
pub mod tabu;
pub mod tiny;
mod zykov;
