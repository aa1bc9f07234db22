//! The files of certiopt: instances in the formats of the field, solutions, and results. Each format has one module.
//!
//! Programs should depend on `certiopt`, which re-exports the stable part. The rest of this crate serves certiopt's
//! other crates and may change in any release, and so may every method and field whose type names a part of that rest.

#![forbid(unsafe_code)]
// `clippy.toml` disallows the two floating-point types. clap's derives do not compile under `forbid`.
#![deny(clippy::float_arithmetic, clippy::disallowed_types)]

pub mod certificate;
pub mod limits;

mod capacity;
mod choice;
mod content;
mod graphs;
mod instance;
mod instance_json;
mod instance_table;
mod jobs;
mod networks;
mod number_list;
mod options;
mod outcome;
mod packings;
mod programs;
mod read;
mod reading;
mod registry;
mod share_table;
mod solution;
mod summary;
mod text;
mod topology;

pub use checker::number::decimal;
pub use instance::Instance;
pub use options::{DecimalMark, FORMAT_NAMES, LinkUse, NodeKey, ReadOptions};
pub use outcome::{Outcome, verify, verify_until};
pub use read::File;
pub use reading::Reading;
pub use solution::{Origin, Solution};
pub use text::files::{display_name, read_text};
pub use text::{json, json_text};
