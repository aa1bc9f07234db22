//! What a command tells its user while it works.

use super::{note, warn};

/// Something that a command has to tell before its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The user may want to act on this.
    Warning(&'a str),
    /// This is for information, such as the format that a file was read in.
    Note(&'a str),
    /// How far an audit or a batch is. This comes many times a second.
    Progress {
        /// The instances or jobs that are done.
        done: u64,
        /// How many there are, where that is known.
        total: Option<u64>,
    },
}

/// Prints a warning or a note on standard error.
pub fn tell(event: Event) {
    match event {
        Event::Warning(text) => warn(text),
        Event::Note(text) => note(text),
        Event::Progress { .. } => {}
    }
}
