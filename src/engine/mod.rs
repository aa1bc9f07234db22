//! What the solvers share: the board that checks their finds, the turns that they take, and the native libraries.

mod board;
pub mod covering;
pub mod float;
pub mod ilp;
mod job;
mod lifting;
pub mod lp;
pub mod repair;
pub mod sat;
pub mod smt;
mod turns;

pub use board::{Board, Bounds, Enough};
pub use job::{Go, Halt, Job};
pub use turns::lock;
