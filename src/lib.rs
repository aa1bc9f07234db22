//! Exact optima with proofs, and grading of scheduling heuristics against them.
//!
//! certiopt covers fair service on conflict graphs, perfectly periodic schedules, and call scheduling in networks.
//! Floating point only proposes: every bound that is reported has been confirmed by a small checker in exact arithmetic.
//!
//! | to | use |
//! |---|---|
//! | get an instance | [`Instance::read`], [`Instance::from_json`], `generate` |
//! | find its optimum with a proof | `solve`, which has an example for each [`Problem`] |
//! | replay a stored result | [`Outcome::read`], [`verify`](fn@verify) |
//! | grade a heuristic | [`Solution::from_json`], `check` |
//! | run a published algorithm, or your own on-line one | `run`, `online` |
//!
//! Without the default feature `solve`, the crate is only the checker: it has the linked items, and no native code.
//!
//! ```
//! use certiopt::{Instance, Outcome, Verification, verify};
//!
//! let edge = Instance::from_json(r#"{"kind": "graph", "vertices": 2, "edges": [[1, 2]]}"#)?;
//! let result = r#"{"format": "certiopt-result/1", "problem": "chromatic", "status": "solved", "evidence": "certified",
//!     "value": "2", "lower": "2", "upper": "2", "solution": {"colors": [0, 1]},
//!     "proof": {"version": 1, "steps": [{"covering": {"prices": [[0, "1"], [1, "1"]], "limit": "1"}}]}}"#;
//! assert_eq!(verify(&edge, &Outcome::from_json(result, &edge)?), Ok(Verification::Certified));
//! # Ok::<(), certiopt::Error>(())
//! ```

#![warn(missing_docs)]
#![cfg_attr(not(feature = "solve"), forbid(unsafe_code))]

mod console;

pub use checker::error::{Error, ErrorKind};
pub use checker::instance::{Call, Calls, Graph, Link, Network, Shares};
pub use checker::number::{Extended, Rational, parse_number};
pub use checker::problem::Problem;
pub use checker::statement::{Evidence, Status};
pub use checker::verify::{Counterexample, Rejection, Verification};
#[doc(hidden)]
pub use console::verify::main as certiopt_verify_main;
pub use formats::{DecimalMark, Instance, LinkUse, NodeKey, Outcome, ReadOptions, Solution, verify};

#[cfg(feature = "solve")]
mod algorithm;
#[cfg(feature = "solve")]
mod audit;
#[cfg(feature = "solve")]
mod batch;
#[cfg(feature = "solve")]
mod cli;
#[cfg(feature = "solve")]
#[doc(hidden)]
pub mod embed;
#[cfg(feature = "solve")]
mod engine;
#[cfg(feature = "solve")]
mod executable;
#[cfg(feature = "solve")]
mod family;
#[cfg(feature = "solve")]
mod grade;
#[cfg(feature = "solve")]
mod heuristic;
#[cfg(feature = "solve")]
mod linear;
#[cfg(feature = "solve")]
mod measure;
#[cfg(feature = "solve")]
mod model;
#[cfg(feature = "solve")]
pub mod online;
#[cfg(feature = "solve")]
mod primes;
#[cfg(feature = "solve")]
mod process;
#[cfg(feature = "solve")]
mod record;
#[cfg(feature = "solve")]
mod report;
#[cfg(feature = "solve")]
mod reshape;
#[cfg(feature = "solve")]
mod size;
#[cfg(feature = "solve")]
mod solve;
#[cfg(feature = "solve")]
mod storage;
#[cfg(feature = "solve")]
mod system;
#[cfg(feature = "solve")]
mod trace;

#[cfg(feature = "solve")]
#[doc(hidden)]
pub use cli::main as certiopt_main;
#[cfg(feature = "solve")]
pub use {
    algorithm::run,
    engine::Bounds,
    family::generate,
    grade::{Claim, Grade, Verdict, check},
    solve::{Backend, Settings, solve},
};
