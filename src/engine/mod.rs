//! What the solvers share: the board that checks their finds, the turns that they take, and the native libraries.

mod board;
pub mod ilp;
mod job;
pub mod smt;
mod turns;

pub use board::{Board, Bounds, Enough};
pub use job::{Go, Halt, Job};
