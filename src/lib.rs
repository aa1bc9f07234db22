//! Exact optima with proofs, and grading of scheduling heuristics against them.

#![warn(missing_docs)]
// The checker's build leaves out the callers of some shared helpers.
#![cfg_attr(not(feature = "solve"), allow(dead_code, unused_imports))]
#![cfg_attr(not(feature = "solve"), forbid(unsafe_code))]

mod bits;
mod console;
mod error;
mod format;
mod instance;
mod limits;
mod number;
mod outcome;
mod problem;
mod solution;
mod verify;

#[doc(hidden)]
pub use console::verify::main as certiopt_verify_main;
pub use error::{Error, ErrorKind};
pub use format::ReadOptions;
pub use instance::{Call, Calls, Graph, Instance, Link, Network, Shares};
pub use number::{Extended, Rational, parse_number};
pub use outcome::{Evidence, Outcome, Status};
pub use problem::Problem;
pub use solution::Solution;
pub use verify::{Counterexample, Rejection, Verification, verify};

#[cfg(feature = "solve")]
mod audit;
#[cfg(feature = "solve")]
mod batch;
#[cfg(feature = "solve")]
mod cli;
#[cfg(feature = "solve")]
mod engine;
#[cfg(feature = "solve")]
mod family;
#[cfg(feature = "solve")]
mod grade;
#[cfg(feature = "solve")]
mod heuristic;
#[cfg(feature = "solve")]
mod model;
#[cfg(feature = "solve")]
pub mod online;
#[cfg(feature = "solve")]
mod process;
#[cfg(feature = "solve")]
mod report;
#[cfg(feature = "solve")]
mod solve;
#[cfg(feature = "solve")]
mod storage;

#[cfg(feature = "solve")]
#[doc(hidden)]
pub use cli::main as certiopt_main;
#[cfg(feature = "solve")]
pub use {
    engine::Bounds,
    family::generate,
    grade::{Claim, Grade, Verdict, check},
    heuristic::run,
    solve::{Backend, Settings, solve},
};

#[cfg(feature = "solve")]
fn tune(name: &str, default: usize) -> usize {
    std::env::var(name).ok().and_then(|x| x.parse().ok()).unwrap_or(default)
}
