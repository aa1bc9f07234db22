//! Runs many heuristics on many instances, and keeps everything that is needed to check the results again.
//!
//! A finished job is one file, named after all that its result depends on and put in place by a rename. So a run that is
//! killed loses only unfinished jobs, and `results.jsonl`, which is rebuilt from those files, can hold no row twice.

mod builder;
mod damage;
mod earlier;
mod entry;
mod estimate;
mod experiment;
mod jobs;
mod known;
mod local;
mod named;
mod optimum;
mod orders;
mod patterns;
mod plan;
mod plan_file;
mod progress;
mod recheck;
mod run;
mod slurm;
mod summary;
mod template;
mod variants;
mod watch;
pub mod worker;

pub use builder::PlanBuilder;
pub use estimate::Estimate;
pub use known::Known;
pub use orders::{Limits, Served};
pub use plan::{Cluster, Plan};
pub use recheck::recheck;
pub use run::Batch;
pub use summary::Summary;
pub use watch::{Changes, state_of};
