//! The options of `run` for one domain.

use crate::error::Result;
use crate::heuristic::Algorithm;
use crate::instance::Instance;

#[derive(clap::Args, Default, PartialEq)]
#[group(skip)]
pub struct Options {}

impl Options {
    /// The text that `run` prints.
    pub fn run(&self, algorithm: &Algorithm, instance: &Instance) -> Result<String> {
        Ok(algorithm.run(instance)?.to_json(instance))
    }
}
