//! Exact optima with proofs, and grading of scheduling heuristics against them.

#![warn(missing_docs)]
// The checker's build leaves out the callers of some shared helpers.
#![cfg_attr(not(feature = "solve"), allow(dead_code, unused_imports))]
#![cfg_attr(not(feature = "solve"), forbid(unsafe_code))]

mod console;
mod error;
mod format;
mod instance;
mod limits;
mod number;
mod problem;
mod solution;

pub use error::{Error, ErrorKind};
pub use format::ReadOptions;
pub use instance::{Call, Calls, Graph, Instance, Link, Network, Shares};
pub use number::{Extended, Rational, parse_number};
pub use problem::Problem;
pub use solution::Solution;

#[cfg(feature = "solve")]
mod cli;
#[cfg(feature = "solve")]
mod family;
#[cfg(feature = "solve")]
mod heuristic;
#[cfg(feature = "solve")]
pub mod online;
#[cfg(feature = "solve")]
mod storage;

#[cfg(feature = "solve")]
#[doc(hidden)]
pub use cli::main as certiopt_main;
#[cfg(feature = "solve")]
pub use {family::generate, heuristic::run};
