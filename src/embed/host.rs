//! The program that calls us: how it hears of progress and stops the work, and how it hands over requests and files.

use crate::console::{seconds, time_limit};
use crate::engine::Bounds;
use crate::size::bytes;
use crate::solve::Settings;
use crate::system;
use checker::error::{Error, Result};
use checker::problem::Problem;
use clap::{Args, Command, ValueEnum};
use formats::{Instance, Outcome, Solution, display_name, read_text};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The least time between two calls of the listener. It trades the delay of a Ctrl-C against waiting for the GIL.
const PULSE: Duration = Duration::from_millis(50);

/// Is told the progress as JSON on the caller's thread, and answers whether to go on.
pub type Listener = Box<dyn Fn(&str) -> bool + Send + Sync>;

/// The caller's side of one piece of work.
#[derive(Clone)]
pub struct Host {
    listener: Arc<Listener>,
    last_pulse: Arc<Mutex<Instant>>,
    pub(super) interrupt: Arc<AtomicBool>,
}

impl Host {
    /// A host that has just begun to wait.
    pub fn new(listener: Listener) -> Self {
        Self { listener: listener.into(), last_pulse: Mutex::new(Instant::now()).into(), interrupt: Arc::default() }
    }

    /// Stops the work, which then returns what it has.
    pub fn stop(&self) {
        self.interrupt.store(true, Relaxed);
    }

    pub(super) fn tell(&self, state: &Value) {
        if !(self.listener)(&state.to_string()) {
            self.stop();
        }
    }

    pub(super) fn warn(&self, note: impl ToString) {
        self.tell(&json!({"notes": [note.to_string()]}));
    }

    /// Tells whether a check that begins now has been stopped, or has reached this limit in seconds.
    pub(super) fn limit(&self, limit: &Option<String>) -> Result<impl Fn() -> bool> {
        let is_late = time_limit(optional("time_limit", limit, seconds)?);
        Ok(move || {
            self.pulse(|| json!({}));
            is_late() || self.interrupt.load(Relaxed)
        })
    }

    /// Tells the state, unless that was done a moment ago.
    pub(super) fn pulse(&self, state: impl FnOnce() -> Value) {
        let last = || self.last_pulse.lock().unwrap_or_else(PoisonError::into_inner);
        if last().elapsed() >= PULSE {
            self.tell(&state());
            *last() = Instant::now();
        }
    }
}

/// The limits in a request, with numbers as text.
#[derive(Deserialize)]
pub(super) struct Limits {
    time_limit: Option<String>,
    threads: Option<usize>,
    memory_limit: Option<String>,
}

impl Limits {
    pub fn memory(&self) -> Result<Option<u64>> {
        optional("memory_limit", &self.memory_limit, bytes)
    }

    /// The caller may hold gigabytes of its own, so the memory limit is on what the process gains.
    pub fn settings(&self, host: &Host) -> Result<Settings> {
        let (own, side) = (host.clone(), |bound: &Option<_>| bound.as_ref().map(ToString::to_string));
        let show = move |at: &Bounds| own.pulse(|| json!({"lower": side(&at.lower), "upper": side(&at.upper)}));
        Ok(Settings {
            time_limit: optional("time_limit", &self.time_limit, seconds)?,
            threads: self.threads,
            memory_limit: self.memory()?.map(|more| more.saturating_add(system::resident_bytes().unwrap_or(0))),
            interrupt: host.interrupt.clone(),
            observer: Some(Arc::new(show)),
            ..Settings::default()
        })
    }
}

pub(super) fn request<'a, T: Deserialize<'a>>(json: &'a str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| Error::input(format!("an argument cannot be used: {error}")))
}

/// Reads an argument if it is given, and names it in an error.
pub(super) fn optional<T>(name: &str, text: &Option<String>, read: fn(&str) -> Result<T>) -> Result<Option<T>> {
    text.as_deref().map(read).transpose().map_err(|error| Error::input(format!("{name}: {}", error.cause())))
}

/// The variant that the command line calls `name`.
pub(super) fn choice<T: ValueEnum>(what: &str, name: &str) -> Result<T> {
    T::from_str(name, false).map_err(|_| {
        let known: Vec<_> = T::value_variants().iter().filter_map(T::to_possible_value).collect();
        Error::unknown(what, name, known.iter().map(|own| own.get_name()))
    })
}

/// Reads options of the command line, each given as `--name` or `--name=value`.
pub(super) fn options<T: Args>(words: &[String]) -> Result<T> {
    let command = T::augment_args(Command::new("certiopt").no_binary_name(true).disable_help_flag(true));
    let known = || command.get_arguments().filter_map(clap::Arg::get_long);
    let mut names = words.iter().filter_map(|word| word.strip_prefix("--")?.split('=').next());
    if let Some(name) = names.find(|name| !known().any(|own| own == *name)) {
        return Err(Error::unknown("option", name, known()));
    }
    command.try_get_matches_from(words).and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        let message = error.to_string();
        let cause = message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Error::input(cause.replace("'--", "'"))
    })
}

/// A solution or a result.
pub enum Document {
    /// In a file.
    File(PathBuf),
    /// As the text that such a file would have.
    Text(String),
}

impl Document {
    pub(super) fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        match self {
            Self::File(path) => parse(&read_text(path)?).map_err(|error| error.in_file(display_name(path))),
            Self::Text(text) => parse(text),
        }
    }

    /// The solution, with warnings about what was assumed or skipped.
    pub(super) fn solution(&self, problem: Problem, instance: &Instance) -> Result<(Solution, Vec<String>)> {
        self.read(|text| Solution::parse(text, problem, instance))
    }

    pub(super) fn outcome(&self, instance: &Instance) -> Result<Outcome> {
        self.read(|text| Outcome::from_json(text, instance))
    }
}
