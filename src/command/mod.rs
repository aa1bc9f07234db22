//! The commands as typed functions, without their printing. The command line, the Python package and Rust programs all
//! call these, and the requests of `audit` and `batch`. Nothing here installs a signal handler or ends the process.

pub mod catalogue;
mod check;
mod export;
mod report;
mod reshape;
mod run;
mod solve;
mod verify;

pub use check::{Check, Checked};
pub use export::Export;
pub use report::Report;
pub use reshape::{Reshape, Shape};
pub use run::{Ran, Run};
pub use solve::{Solve, Solved, save_result};
