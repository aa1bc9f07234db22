//! Tells how far a run is, and keeps its results on disk fresh.

use super::jobs::Jobs;
use crate::console::Event;
use crate::solve::Settings;
use checker::error::Result;
use std::time::{Duration, Instant};

/// The least time between two writes of the results.
const REFRESH: Duration = Duration::from_millis(500);
/// The pause after a write is at least this many times as long as the write.
const PAUSE_PER_COST: u32 = 20;

pub struct Progress<'a, 'b> {
    run: &'a Jobs<'b>,
    settings: &'a Settings,
    done: u64,
    next_write: Instant,
    /// Whether the user has been told of a change.
    has_warned: bool,
}

impl<'a, 'b> Progress<'a, 'b> {
    pub fn new(run: &'a Jobs<'b>, done: u64, settings: &'a Settings) -> Self {
        let progress = Self { run, settings, done, next_write: Instant::now() + REFRESH, has_warned: false };
        progress.attend();
        progress
    }

    pub fn note(&self, text: impl std::fmt::Display) {
        self.settings.tell(Event::Note(&text.to_string()));
    }

    pub fn warn(&self, text: &str) {
        self.settings.warn(text);
    }

    /// Lets the listener look, and stop the run.
    pub fn attend(&self) {
        self.settings.tell(Event::Progress { done: self.done, total: Some(self.run.total) });
    }

    /// Counts jobs that have just been finished. Call it several times a second.
    pub fn advance(&mut self, jobs: u64) -> Result<()> {
        self.done = (self.done + jobs).min(self.run.total);
        let now = Instant::now();
        if now >= self.next_write {
            let (summary, changed) = self.run.write_results()?;
            self.done = self.run.total - summary.missing();
            if let Some(file) = changed.filter(|_| !std::mem::replace(&mut self.has_warned, true)) {
                self.warn(&format!(
                    "{file} has changed during the run; the jobs go on, and the table waits until they end"
                ));
            }
            self.next_write = Instant::now() + REFRESH.max(now.elapsed() * PAUSE_PER_COST);
        }
        self.attend();
        Ok(())
    }
}
