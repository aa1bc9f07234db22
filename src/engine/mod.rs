//! What the solvers share: the board that checks their finds, the turns that they take, and the native libraries.

mod board;
pub mod branch;
pub mod covering;
pub mod ejection;
pub mod float;
pub mod gains;
pub mod ilp;
mod lifting;
pub mod lp;
pub mod partition;
pub mod repair;
pub mod sat;
pub mod smt;
pub mod tableau;
mod tactic;
mod turns;

pub use board::{Board, Bounds, Enough};
pub use tactic::{Go, Halt, Tactic, weight};
pub use turns::lock;
