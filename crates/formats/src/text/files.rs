//! The text of a named file, and its name in messages.

use crate::text::source;
use checker::error::Result;
use std::path::Path;

/// The name of a path in messages.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The text of a file, or of standard input for `-`, decompressed and decoded. Its accents stay as they are, since it
/// may hold paths, or be known by its digest.
pub fn read_text(path: &Path) -> Result<String> {
    in_file(path, source::load(path).and_then(|bytes| text_of(&bytes)))
}

/// The same for bytes in memory.
pub fn text_of(bytes: &[u8]) -> Result<String> {
    Ok(source::decode(&source::unpack(bytes)?, None)?.into_owned())
}

pub fn in_file<T>(path: &Path, result: Result<T>) -> Result<T> {
    result.map_err(|error| error.in_file(display_name(path)))
}
