//! Exact optima with proofs, and grading of scheduling heuristics against them.
//!
//! certiopt covers fair service on conflict graphs, perfectly periodic schedules, and call scheduling in networks.
//! Floating point only proposes: every bound that is reported has been confirmed by a small checker in exact arithmetic.
//!
//! | to | use |
//! |---|---|
//! | get an instance | [`Instance::read`], [`Instance::from_json`], `generate` |
//! | state a linear or integer program | [`Linear`], `from_good_lp` |
//! | find its optimum with a proof | `solve`, which has an example for each [`Problem`]; `Solve` to resume and save |
//! | replay a stored result | [`Outcome::read`] and [`verify`](fn@verify), or [`Review`] |
//! | build a solution | [`Solution::colouring`] and its siblings, [`Solution::from_json`] |
//! | grade a solution | `check`; `Check` for claims with `OPT` |
//! | test a heuristic's bound | `Audit`, with a `Subject` and a `Source` |
//! | grade many heuristics on many instances | `PlanBuilder` or `Plan::read`, then `Batch`; `Folder` for the rows |
//! | run a published algorithm, or your own on-line one | `run`, `Run`, `online` |
//! | draw, or write a model for another solver | `Report`, `Page`, `Export` |
//! | write a proof for another checker | `export_proof` |
//!
//! The command line and the Python package are built on these. A method or a field whose type this crate does not export
//! belongs to its internal crates, and may change in any release.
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
mod document;
mod review;
mod verifier;

pub use checker::claim::{Claimed, Rounding};
pub use checker::error::{Error, ErrorKind};
pub use checker::instance::{
    Call, Calls, Constraint, Graph, Intervals, Jobs, Kind, Linear, Link, Names, Network, Packing, Shares, Variable,
};
pub use checker::number::{Extended, Rational, parse_number};
pub use checker::problem::{Problem, Sense};
pub use checker::statement::{Evidence, Status};
pub use checker::verify::{Counterexample, Rejection, Verification};
pub use console::Event;
pub use document::Document;
pub use formats::{DecimalMark, Instance, LinkUse, NodeKey, Origin, Outcome, ReadOptions, Solution, verify};
pub use review::{Acceptance, Review};
pub use verifier::main as certiopt_verify_main;

#[cfg(feature = "solve")]
mod algorithm;
#[cfg(feature = "solve")]
mod audit;
#[cfg(feature = "solve")]
mod batch;
#[cfg(feature = "solve")]
mod cli;
#[cfg(feature = "solve")]
mod command;
#[cfg(feature = "solve")]
mod engine;
#[cfg(feature = "solve")]
mod executable;
#[cfg(feature = "solve")]
mod family;
#[cfg(feature = "solve")]
mod good_lp_model;
#[cfg(feature = "solve")]
mod grade;
#[cfg(feature = "solve")]
mod heuristic;
#[cfg(feature = "solve")]
pub mod host;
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
mod translation;

#[cfg(feature = "solve")]
pub use {
    algorithm::run,
    audit::{Audit, Conclusion, Findings, Source, Subject, Trial},
    batch::{Batch, Changes, Cluster, Estimate, Known, Limits, Plan, PlanBuilder, Summary},
    cli::main as certiopt_main,
    command::{Check, Checked, Export, Ran, Report, Reshape, Run, Shape, Solve, Solved, catalogue, save_result},
    engine::{Bounds, Checker},
    family::generate,
    good_lp_model::from_good_lp,
    grade::{Claim, Grade, Verdict, check},
    heuristic::calls::Online,
    model::{Timing, write::Format},
    record::{Cited, Files, Finding, Folder, Row, RowEvidence, RowStatus},
    report::{Figure, Page, Table},
    solve::{Backend, Ending, Settings, solve},
    translation::{ProofFormat, export_proof},
};
