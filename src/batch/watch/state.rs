//! What is kept of a file in order to tell later whether it has changed.

use crate::record::{digest, list};
use serde::{Deserialize, Serialize};
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// A longer file is known by its length and its time, and is not read.
const READ_BYTES: u64 = 32 << 20;
/// Some file systems keep times no finer than this, so a file that is younger can change again and keep its time.
pub const TICK: Duration = Duration::from_secs(2);

fn timed(file: &Metadata) -> String {
    format!("{} bytes at {}.{}", file.len(), file.mtime(), file.mtime_nsec())
}

/// A text that changes with the content of a file, or with the names in a folder.
pub fn state_of(path: &Path) -> String {
    match path.metadata() {
        Ok(folder) if folder.is_dir() => digest(list(path).join("/").replace("__pycache__/", "")),
        Ok(file) if file.is_file() && file.len() <= READ_BYTES => fs::read(path).map_or("unreadable".into(), digest),
        Ok(file) if file.is_file() => timed(&file),
        Ok(_) => "no regular file".into(),
        Err(_) => "absent".into(),
    }
}

/// When a file's content or name last changed. Unlike the time of modification, no copy can set this back.
pub fn changed_at(file: &Metadata) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::new(file.ctime().max(0) as u64, file.ctime_nsec() as u32)
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub bytes: u64,
    /// While this stays, the file need not be read again.
    changed_at: Option<SystemTime>,
    content: String,
}

impl State {
    /// The state now. A file that was not known `before` is read only while the `budget` of bytes lasts.
    pub fn of(path: &Path, file: &Metadata, before: Option<&Self>, budget: &mut u64) -> Self {
        let time = changed_at(file);
        let content = match before {
            Some(before) if before.changed_at == Some(time) || before.content == timed(file) => before.content.clone(),
            None if file.len() > *budget => timed(file),
            _ => {
                *budget = budget.saturating_sub(file.len().min(READ_BYTES));
                state_of(path)
            }
        };
        let is_settled = time.elapsed().is_ok_and(|age| age > TICK);
        Self { bytes: file.len(), changed_at: is_settled.then_some(time), content }
    }

    /// The state of a text that is no file.
    pub fn of_text(text: &[u8]) -> Self {
        Self { content: digest(text), ..Self::default() }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.content == other.content
    }

    /// Whether the file, which is in this state, has only been added to since it was as `before`.
    pub fn extends(&self, before: &Self, path: &Path) -> bool {
        let begins_alike =
            |now: Vec<u8>| now.get(..before.bytes as usize).map(digest).as_ref() == Some(&before.content);
        self.bytes > before.bytes && (self.bytes > READ_BYTES || fs::read(path).is_ok_and(begins_alike))
    }
}
