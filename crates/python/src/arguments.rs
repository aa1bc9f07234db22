//! Python's arguments as the types that the commands take.

use certiopt::{Document, Error, Problem, Rational, ReadOptions, Subject};
use clap::{Args, Command, ValueEnum};
use pyo3::prelude::*;
use std::ffi::OsString;

type Result<T> = std::result::Result<T, Error>;

/// The text of a solution or a result, or with `true` the path of its file.
#[derive(FromPyObject)]
pub struct Given(OsString, bool);

impl From<Given> for Document {
    fn from(Given(text, is_path): Given) -> Self {
        if is_path { Self::File(text.into()) } else { Self::Text(text.to_string_lossy().into()) }
    }
}

/// A heuristic's name and claim, with its shell command if it is one.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Heuristic {
    pub name: String,
    claim: Option<String>,
    #[pyo3(default)]
    command: Option<String>,
    #[pyo3(default)]
    persistent: bool,
}

impl Heuristic {
    /// The command, or else the built-in algorithm.
    pub fn subject(&self, problem: Problem) -> Result<Subject> {
        self.claimed_of(match &self.command {
            Some(line) => Subject::command(problem, &self.name, line, self.persistent),
            None => Subject::new(problem, &self.name),
        })
    }

    pub fn claimed_of(&self, subject: Subject) -> Result<Subject> {
        optional("claim", &self.claim, str::parse)?.into_iter().try_fold(subject, Subject::claiming)
    }
}

/// Reads an argument if it is given, and names it in an error. Numbers come as text, so that they stay exact.
pub fn optional<T>(name: &str, text: &Option<String>, read: fn(&str) -> Result<T>) -> Result<Option<T>> {
    text.as_deref().map(read).transpose().map_err(|error| Error::input(format!("{name}: {}", error.cause())))
}

/// The variant that the command line calls `name`.
pub fn choice<T: ValueEnum>(what: &str, name: &str) -> Result<T> {
    T::from_str(name, false).map_err(|_| {
        let known: Vec<_> = T::value_variants().iter().filter_map(T::to_possible_value).collect();
        Error::unknown(what, name, known.iter().map(|own| own.get_name()))
    })
}

/// How to read the text of Python's own objects: the arguments of `parse` in `python/certiopt/_reading.py`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    problem: Option<String>,
    format: Option<String>,
    network_format: Option<String>,
    links: Option<String>,
    capacity: Option<Rational>,
    machines: Option<usize>,
    ignore: Vec<String>,
    columns: Vec<(String, String)>,
}

impl Options {
    pub fn typed(self) -> Result<ReadOptions> {
        let mut own = ReadOptions::default().for_problem(optional("problem", &self.problem, str::parse)?);
        (own.format, own.network_format, own.capacity) = (self.format, self.network_format, self.capacity);
        (own.ignore, own.columns, own.machines) = (self.ignore, self.columns, self.machines);
        own.links = self.links.map(|name| choice("use of links", &name)).transpose()?;
        own.default_capacity = Some(Rational::from_integer(1.into()));
        Ok(own)
    }
}

/// Keywords that stand for options of the command line, whose one definition reads them. A switch has no value.
#[derive(FromPyObject)]
pub struct Keywords(Vec<(String, Option<String>)>);

impl Keywords {
    pub fn read<T: Args>(&self) -> Result<T> {
        let command = T::augment_args(Command::new("certiopt").no_binary_name(true).disable_help_flag(true));
        let known = || command.get_arguments().filter_map(clap::Arg::get_long);
        if let Some((name, _)) = self.0.iter().find(|(name, _)| !known().any(|own| own == name)) {
            return Err(Error::unknown("option", name, known()));
        }
        let word = |(name, value): &(String, Option<String>)| match value {
            Some(value) => format!("--{name}={value}"),
            None => format!("--{name}"),
        };
        let matches = command.try_get_matches_from(self.0.iter().map(word));
        matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
            let message = error.to_string();
            let cause = message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            Error::input(cause.replace("'--", "'"))
        })
    }
}
