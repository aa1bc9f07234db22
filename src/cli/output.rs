//! Where a command's output goes.

use crate::console;
use crate::error::Result;
use crate::storage;
use std::path::Path;

/// Writes `text` and a newline to the file, or to standard output for `-` or no file.
pub fn emit(path: Option<&Path>, text: &str) -> Result<()> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => storage::replace(path, format!("{text}\n").as_bytes()),
        None => console::print(text),
    }
}
