//! What a proof of certiopt rests on: exact numbers, instances, the validity and
//! value of solutions, and the proof rules. It reads no file.
//!
//! It does search. Most rules with prices confirm by exhaustive search that no set exceeds them, and the rules `cliques`,
//! `merges`, `periods`, `orders` and `sweep` are themselves searches for a better solution. For `cliques`, `periods`,
//! `orders`, `sweep`, `splits` and `timetable` the solvers run this crate's code, so a check is no second opinion on it.
//!
//! Read the modules in this order: [`number`], [`instance`], [`problem`], [`solution`], [`statement`], [`verify`],
//! [`claim`], [`class`].
//!
//! Programs should depend on `certiopt`, which re-exports the stable part. The rest of this crate serves certiopt's
//! other crates and may change in any release, and so may every method and field whose type names a part of that rest.

#![forbid(unsafe_code)]
// `clippy.toml` disallows the two floating-point types.
#![forbid(clippy::float_arithmetic, clippy::disallowed_types)]

pub mod bits;
pub mod claim;
pub mod class;
pub mod error;
pub mod instance;
pub mod limits;
pub mod number;
pub mod problem;
pub mod solution;
pub mod statement;
pub mod verify;
