//! The models of whole and fractional colourings. `stab` and `max-min` use the second too.

pub mod assignment;
pub mod sets;
