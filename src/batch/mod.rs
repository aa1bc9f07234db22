//! Runs many heuristics on many instances, and keeps everything that is needed to check the results again.

mod folder;
mod row;

pub use folder::Folder;
pub use row::{Files, Finding, Row, RowStatus};
