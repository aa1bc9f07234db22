//! Runs many heuristics on many instances, and keeps everything that is needed to check the results again.
//!
//! A finished job is one file, named after all that its result depends on and put in place by a rename. So a run that is
//! killed loses only unfinished jobs, and `results.jsonl`, which is rebuilt from those files, can hold no row twice.

mod folder;
mod local;
mod plan;
mod recheck;
mod results;
mod row;
mod run;
mod slurm;
mod store;
mod summary;
pub mod worker;

pub use folder::Folder;
pub use plan::Plan;
pub use recheck::recheck;
pub use results::Results;
pub use row::{Files, Finding, Row, RowStatus, word};
pub use run::{Options, run};
pub use store::{Store, digest, instance_name};
