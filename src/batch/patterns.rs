//! The patterns of the files that a plan leaves unwatched.

use crate::record::digest;
use checker::error::{Error, Result};
use itertools::Itertools;
use std::path::Path;

/// Patterns of paths. One that matches a folder stands for all that is in it.
#[derive(Clone, Default)]
pub struct Patterns(Vec<glob::Pattern>);

impl Patterns {
    pub fn add(&mut self, pattern: &str) -> Result<()> {
        let pattern = glob::Pattern::new(pattern.trim_start_matches("./").trim_end_matches('/'));
        pattern.map(|own| self.0.push(own)).map_err(|error| Error::input(format!("a bad pattern: {}", error.msg)))
    }

    /// Whether one matches a path, whole or as seen from `folder`.
    pub fn cover(&self, path: &Path, folder: &Path) -> bool {
        let paths = [path, path.strip_prefix(folder).unwrap_or(path)].into_iter().flat_map(Path::ancestors);
        !self.0.is_empty() && paths.cartesian_product(&self.0).any(|(path, pattern)| pattern.matches_path(path))
    }

    pub fn digest(&self) -> String {
        digest(self.0.iter().join("\n"))
    }
}
