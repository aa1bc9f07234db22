//! What the solvers share: the board that checks their finds, the turns that they take, and the native libraries.

mod audience;
mod board;
pub mod branch;
pub mod covering;
pub mod ejection;
pub mod exact;
pub mod float;
pub mod gains;
pub mod highs;
pub mod ilp;
pub mod lp;
pub mod partition;
pub mod program;
pub mod sat;
pub mod smt;
pub mod tableau;
mod tactic;
mod turns;

pub use audience::Checker;
pub use board::{Board, Bounds, Enough};
pub use tactic::{Go, Halt, Tactic, weight};
pub use turns::lock;
