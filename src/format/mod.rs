//! File formats, one to a file, and the entry points that choose between them.

pub mod instance_json;
pub mod json;
pub mod json_text;
pub mod solution_json;

use crate::error::{Error, Result};
use crate::instance::Instance;
use crate::solution::Solution;
use json::Json;
use std::path::{Path, PathBuf};

/// How to read an instance file.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Instance options")]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's format, where its suffix and content do not tell
    #[arg(long, value_name = "NAME")]
    pub format: Option<String>,
    /// The links for a list of calls
    #[arg(long, value_name = "FILE")]
    pub network: Option<PathBuf>,
    /// One instance of a file that holds several
    #[arg(long, value_name = "NAME")]
    pub pick: Option<String>,
}

/// The name of a path in messages.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The text of a file, or of standard input for `-`.
pub fn read_text(path: &Path) -> Result<String> {
    let text =
        if path == Path::new("-") { std::io::read_to_string(std::io::stdin()) } else { std::fs::read_to_string(path) };
    text.map_err(|error| Error::input(format!("cannot be read: {error}")).in_file(display_name(path)))
}

impl Instance {
    /// Reads a file in any supported format, with warnings about what was dropped.
    pub fn read(path: impl AsRef<Path>, _options: &ReadOptions) -> Result<(Self, Vec<String>)> {
        let (path, mut warnings) = (path.as_ref(), Vec::new());
        let instance = Json::parse(&read_text(path)?).and_then(|json| instance_json::read(json, &mut warnings));
        Ok((instance.map_err(|error| error.in_file(display_name(path)))?, warnings))
    }

    /// Reads an instance from JSON text.
    pub fn from_json(text: &str) -> Result<Self> {
        instance_json::read(Json::parse(text)?, &mut Vec::new())
    }

    /// The instance as JSON text.
    pub fn to_json(&self) -> String {
        instance_json::write(self)
    }
}

impl Solution {
    /// Reads a solution or a result file for `instance`.
    pub fn read(path: impl AsRef<Path>, instance: &Instance) -> Result<Self> {
        let path = path.as_ref();
        Self::from_json(&read_text(path)?, instance).map_err(|error| error.in_file(display_name(path)))
    }

    /// Reads a solution, or the solution inside a result, from JSON text.
    pub fn from_json(text: &str, instance: &Instance) -> Result<Self> {
        solution_json::read(Json::parse(text)?, instance)
    }

    /// The solution as JSON text, with the names of `instance`, which must be the one it belongs to.
    pub fn to_json(&self, instance: &Instance) -> String {
        solution_json::write(self, instance)
    }
}
