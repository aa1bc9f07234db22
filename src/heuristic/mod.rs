//! The papers' algorithms. They use exact arithmetic and no solver.

pub mod calls;
mod cliques;
pub mod colouring;
pub mod fair;
pub mod independent_sets;
pub mod machines;
pub mod packing;
pub mod periodic;
mod room;
