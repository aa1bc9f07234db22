//! How long, how wide and with what a solve runs.

use crate::console::Event;
use crate::engine::{Bounds, Checker};
use crate::system;
use formats::{Instance, Outcome, display_name};
use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// However short the time limit, a stored proof may take this long to check, so that a quick one always counts.
const LEAST_REPLAY: Duration = Duration::from_millis(500);

/// What searches for the optimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Backend {
    /// Everything that suits the problem, side by side
    #[default]
    Auto,
    /// The integer program on HiGHS finds the solutions; the bounds are proved as usual
    Ilp,
    /// Z3 finds the solutions and settles the bound, without a proof
    Z3,
}

/// A function that is told the current bounds.
pub type Observer = Arc<dyn Fn(&Bounds) + Send + Sync>;

/// A function that is told warnings, notes and progress.
pub type Listener = Arc<dyn Fn(Event) + Send + Sync>;

/// A function that keeps a result for an instance.
pub type Checkpoint = Arc<dyn Fn(&Outcome, &Instance) + Send + Sync>;

/// The settings of a command. By default it uses every core and has no limits.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// When to stop with bounds. Zero gives the cheap bounds.
    pub time_limit: Option<Duration>,
    /// How many cores to use. With one, a solved result is the same on every run.
    pub threads: Option<usize>,
    /// Stop with bounds once the whole process holds this many bytes.
    pub memory_limit: Option<u64>,
    /// What searches for the optimum.
    pub backend: Backend,
    /// The proof uses only the rules that this checker knows.
    pub checker: Checker,
    /// Stop with bounds once this is true.
    pub interrupt: Arc<AtomicBool>,
    /// Called several times a second on the caller's thread.
    pub observer: Option<Observer>,
    /// Called on the caller's thread with what else the user may want to know. Nothing is printed without it.
    pub listener: Option<Listener>,
    /// Called on the caller's thread with each better result, though not at once and not with the last.
    pub(crate) checkpoint: Option<Checkpoint>,
    /// Whether to return without waiting for a native solver to notice the end. One that still runs when the process
    /// exits normally would use its destroyed statics, so this is only for the command line, which skips destructors.
    pub(crate) abandons_threads: bool,
}

impl Settings {
    /// These settings with a time limit.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// These settings with a number of cores.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// These settings with a back end.
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// These settings with a checker for the proof.
    pub fn with_checker(self, checker: Checker) -> Self {
        Self { checker, ..self }
    }

    /// These settings with a memory limit of `bytes` more than the process holds now.
    pub fn with_memory_growth(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes.saturating_add(system::resident_bytes().unwrap_or(0))), ..self }
    }

    /// These settings with a listener.
    pub fn with_listener(self, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    pub(crate) fn tell(&self, event: Event) {
        self.listener.iter().for_each(|listen| listen(event));
    }

    pub(crate) fn warn(&self, text: impl Display) {
        self.tell(Event::Warning(&text.to_string()));
    }

    /// Passes on the warnings of a reader, with the name of its file if there is one.
    pub(crate) fn warn_of(&self, file: Option<&Path>, warnings: &[String]) {
        let place = file.map_or(String::new(), |file| format!("{}: ", display_name(file)));
        warnings.iter().for_each(|warning| self.warn(format_args!("{place}{warning}")));
    }

    /// These settings for what is left of work that `began` then. Only a limit of 0 asks to wait for the cheap bounds.
    pub(crate) fn since(self, began: Instant) -> Self {
        let left = |limit: Duration| limit.saturating_sub(began.elapsed()).max(Duration::from_nanos(1)).min(limit);
        Self { time_limit: self.time_limit.map(left), ..self }
    }

    /// Tells whether the check of a stored proof, which begins now, has reached one of the limits.
    pub(crate) fn replay_limit(&self) -> impl Fn() -> bool {
        let began = Instant::now();
        move || {
            self.observer.iter().for_each(|observe| observe(&Bounds::default()));
            let is_long = began.elapsed() >= LEAST_REPLAY;
            is_long && (self.is_over(began) || self.time_limit == Some(Duration::ZERO) || self.is_out_of_memory())
        }
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        self.memory_limit.is_some_and(|limit| system::resident_bytes().is_some_and(|held| held > limit))
    }

    /// Whether the interrupt or a time limit ends a solve that began then. A limit of 0 ends it by itself.
    pub(crate) fn is_over(&self, began: Instant) -> bool {
        self.interrupt.load(Relaxed)
            || self.time_limit.is_some_and(|limit| !limit.is_zero() && began.elapsed() >= limit)
    }
}
