//! What the Python package needs of this crate. It is no part of the stable API.
//!
//! Each function is a command of the command line without its files and its printing. Requests and answers are JSON,
//! so that the binding in `crates/python` stays thin. Nothing here installs a signal handler or ends the process.

mod audits;
mod batches;
mod commands;
mod grading;
mod host;
mod instances;
mod pages;

pub use crate::audit::{Function, Manner, Noticed, Traced};
pub use crate::batch::state_of;
pub use crate::process::Fault;
pub use crate::record::without_paths;
pub use crate::report::pdf;
pub use crate::storage::replace as save;
pub use crate::trace::{Form, Tracer, Unfollowed};
pub use audits::{Audited, Witness, audit, names_of};
pub use batches::{Plan, rows};
pub use commands::{export, listing, main, problem_of, reshape, run, verify_main};
pub use grading::{Checked, check, save_result, solve, verify, verify_folder};
pub use host::{Document, Host, Listener};
pub use instances::{capacity, edges, from_json, kind, kind_of, packing, read, weights};
pub use pages::{report, report_folder, report_series};
