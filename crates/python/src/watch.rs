//! Lets Python hear of progress, and handle its signals, while native code works.

use crate::arguments::optional;
use crate::errors::{POLL, guarded};
use certiopt::host::{bytes, seconds, time_limit};
use certiopt::{Bounds, Event, Rational, Settings};
use pyo3::prelude::*;
use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The time limit, the threads and the memory limit.
#[derive(FromPyObject)]
struct Limits(Option<String>, Option<usize>, Option<String>);

/// The lower and the upper bound, the jobs that are done, and their total.
type Progress<'a> = (Option<&'a Rational>, Option<&'a Rational>, Option<u64>, Option<u64>);

/// A `Watch` of `python/certiopt/_watch.py`.
struct Listener {
    python: Py<PyAny>,
    last_call: Mutex<Instant>,
    interrupt: Arc<AtomicBool>,
    error: Mutex<Option<PyErr>>,
}

impl Listener {
    fn fail(&self, error: PyErr) {
        lock(&self.error).get_or_insert(error);
        self.interrupt.store(true, Relaxed);
    }

    /// Does nothing if it was called a moment ago, since it must wait for the GIL.
    fn show(&self, progress: Progress) {
        // A second Ctrl-C stays pending, and Python raises it as soon as the work has returned.
        if lock(&self.last_call).elapsed() < POLL || lock(&self.error).is_some() {
            return;
        }
        let hear = |py: Python| py.check_signals().and_then(|()| self.python.call_method1(py, "hear", progress));
        match Python::attach(|py| hear(py)?.is_truthy(py)) {
            Ok(goes_on) => _ = self.interrupt.fetch_or(!goes_on, Relaxed),
            Err(error) => self.fail(error),
        }
        *lock(&self.last_call) = Instant::now();
    }

    fn tell(&self, event: Event) {
        let (method, text) = match event {
            Event::Progress { done, total } => return self.show((None, None, Some(done), total)),
            Event::Warning(text) => ("warn", text),
            Event::Note(text) => ("note", text),
            _ => return,
        };
        Python::attach(|py| self.python.call_method1(py, method, (text,)).map(drop)).unwrap_or_else(|e| self.fail(e));
    }
}

/// An exception that is raised meanwhile, such as `KeyboardInterrupt`, stops the work, and is kept for the caller.
#[pyclass(frozen, module = "certiopt._native")]
#[derive(Clone)]
pub struct Watch {
    pub settings: Settings,
    /// The memory limit as it was given. That of the `settings` is on the whole process.
    pub memory: Option<u64>,
    listener: Arc<Listener>,
}

impl Watch {
    pub fn fail(&self, error: PyErr) {
        self.listener.fail(error);
    }

    pub fn warn(&self, text: &str) {
        self.listener.tell(Event::Warning(text));
    }

    /// Tells whether a check that begins now has been stopped, or has reached the time limit.
    pub fn clock(&self) -> impl Fn() -> bool {
        let is_late = time_limit(self.settings.time_limit);
        move || {
            self.listener.show(Progress::default());
            self.settings.interrupt.load(Relaxed) || is_late()
        }
    }
}

/// What the process holds. Asking the system takes as long as a tiny solve, so a recent answer is used again.
fn held_bytes() -> u64 {
    /// In this time a process grows by a few megabytes at most.
    const FRESH: Duration = Duration::from_millis(1);
    thread_local!(static LAST: Cell<Option<(Instant, u64)>> = const { Cell::new(None) });
    let ask = || (Instant::now(), Settings::default().with_memory_growth(0).memory_limit.unwrap_or(0));
    let answer = LAST.get().filter(|last| last.0.elapsed() < FRESH).unwrap_or_else(ask);
    LAST.set(Some(answer));
    answer.1
}

#[pymethods]
impl Watch {
    #[new]
    fn new(python: Py<PyAny>, limits: Limits) -> PyResult<Self> {
        let Limits(time_limit, threads, memory_limit) = limits;
        let mut settings = Settings::default();
        settings.time_limit = guarded(|| optional("time_limit", &time_limit, seconds))?;
        settings.threads = threads;
        let memory = guarded(|| optional("memory_limit", &memory_limit, bytes))?;
        let (last_call, interrupt) = (Instant::now().into(), settings.interrupt.clone());
        let listener = Arc::new(Listener { python, last_call, interrupt, error: Mutex::default() });
        let [observing, listening] = [listener.clone(), listener.clone()];
        let observe = move |at: &Bounds| observing.show((at.lower.as_ref(), at.upper.as_ref(), None, None));
        settings.observer = Some(Arc::new(observe));
        // The caller may hold gigabytes of its own.
        settings.memory_limit = memory.map(|growth| growth.saturating_add(held_bytes()));
        Ok(Self { settings: settings.with_listener(move |event| listening.tell(event)), memory, listener })
    }

    fn take_error(&self) -> Option<PyErr> {
        lock(&self.listener.error).take()
    }
}
