//! Shows how far a run is.

use super::jobs::Jobs;
use crate::console;
use checker::error::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::time::{Duration, Instant};

/// The least time between two writes of the results. Writing them also takes at most a twentieth of the time.
const REFRESH: Duration = Duration::from_millis(500);
/// The time between two lines of progress where there is no terminal.
const LINE: Duration = Duration::from_secs(10);

/// Is told how many jobs are done, and of how many once that is known, many times a second on the caller's thread.
pub type Observer<'a> = &'a dyn Fn(u64, Option<u64>);

/// Shows how far a run is, and keeps its results on disk fresh.
pub struct Progress<'a, 'b> {
    run: &'a Jobs<'b>,
    bar: ProgressBar,
    observer: Option<Observer<'a>>,
    warn: &'a dyn Fn(&str),
    next_write: Instant,
    next_line: Instant,
    /// Whether the user has been told of a change.
    has_warned: bool,
}

impl<'a, 'b> Progress<'a, 'b> {
    pub fn new(run: &'a Jobs<'b>, done: u64, observer: Option<Observer<'a>>, warn: &'a dyn Fn(&str)) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} jobs, {elapsed}");
        let bar = if observer.is_some() { ProgressBar::hidden() } else { ProgressBar::new(run.total) };
        let bar = bar.with_position(done).with_finish(ProgressFinish::AndClear);
        if observer.is_none() {
            console::note(format_args!("{done} of {} jobs are done", run.total));
        }
        let bar = bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let (next_write, next_line) = (Instant::now() + REFRESH, Instant::now() + LINE);
        Self { run, bar, observer, warn, next_write, next_line, has_warned: false }
    }

    pub fn note(&self, text: impl std::fmt::Display) {
        self.bar.suspend(|| console::note(text));
    }

    pub fn warn(&self, text: &str) {
        self.bar.suspend(|| (self.warn)(text));
    }

    /// Lets the observer look, and stop the run.
    pub fn attend(&self) {
        self.observer.iter().for_each(|observe| observe(self.bar.position(), Some(self.run.total)));
    }

    /// Counts jobs that have just been finished. Call it several times a second.
    pub fn advance(&mut self, jobs: u64) -> Result<()> {
        self.bar.set_position((self.bar.position() + jobs).min(self.run.total));
        let now = Instant::now();
        if now >= self.next_write {
            let (summary, changed) = self.run.write_results()?;
            self.bar.set_position(self.run.total - summary.missing());
            if let Some(file) = changed.filter(|_| !std::mem::replace(&mut self.has_warned, true)) {
                self.warn(&format!(
                    "{file} has changed during the run; the jobs go on, and the table waits until they end"
                ));
            }
            self.next_write = Instant::now() + REFRESH.max(now.elapsed() * 20);
        }
        self.attend();
        if now >= self.next_line && self.observer.is_none() && self.bar.is_hidden() {
            self.note(format_args!("{} of {} jobs are done", self.bar.position(), self.run.total));
            self.next_line = now + LINE;
        }
        Ok(())
    }
}
