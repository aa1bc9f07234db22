//! Where a command's output goes.

use crate::{console, storage};
use checker::error::Result;
use std::path::Path;

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses an output file that cannot be written or that is one of the inputs, before any time is spent on it.
pub fn prepare(path: Option<&Path>, inputs: &[&Path]) -> Result<()> {
    let Some(path) = path.filter(|path| !is_standard(path)) else { return Ok(()) };
    storage::require_apart(path, inputs)?;
    storage::require_writable(path)
}

/// Writes `text` and a newline to the file, or to standard output for `-` or no file. A file may be a terminal too.
pub fn emit(path: Option<&Path>, text: &str) -> Result<()> {
    match path.filter(|path| !is_standard(path)) {
        Some(path) => storage::replace(path, format!("{}\n", console::harmless(text)).as_bytes()),
        None => console::print(text),
    }
}
