//! What the workers of a run are told, and the keys under which its rows are stored.

use super::named::scripts;
use super::template::{INSTANCE, Template};
use super::variants::{RUNS, SEED, Sweep, Variant};
use crate::audit::Subject;
use crate::process::{Caps, Server};
use crate::record::{SCRATCH, Store, digest, masked};
use checker::error::{Error, Result};
use formats::limits::at_most;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::time::Duration;

const JOB_TIME: Duration = Duration::from_secs(60);
const MEMORY_BYTES: u64 = 4 << 30;
const OUTPUT_BYTES: u64 = 64 << 20;

/// The limits of a plan's jobs, other than the time for one run.
#[derive(Default)]
pub struct Limits {
    pub(super) time: Option<Duration>,
    /// Bytes for each process of a heuristic; by default 4 GB.
    pub memory: Option<u64>,
    /// Bytes of one solution; by default 64 MB.
    pub output: Option<u64>,
    /// The time for one optimum, on one core; by default that of one run.
    pub optimum_time: Option<Duration>,
    /// Bytes for one optimum; by default 4 GB.
    pub optimum_memory: Option<u64>,
}

/// A user's function, as a command that stays alive and is sent the function in its first line.
#[derive(Clone, Serialize, Deserialize)]
pub struct Served {
    line: String,
    greeting: String,
    pub(super) fingerprint: String,
    /// Counts the states in which it has found what it loads.
    pub(super) edition: u64,
    takes_seed: bool,
    arguments: BTreeMap<String, BTreeMap<String, String>>,
}

impl Served {
    /// The shell command `line` serves it, once it has read the `greeting`. The `fingerprint` changes whenever it does.
    ///
    /// `arguments` has the parameters that it takes, and for the text of each value what the function is sent.
    pub fn new(
        line: String,
        greeting: String,
        fingerprint: String,
        takes_seed: bool,
        arguments: BTreeMap<String, BTreeMap<String, String>>,
    ) -> Self {
        Self { line, greeting, fingerprint, edition: 0, takes_seed, arguments }
    }

    /// The seed and the arguments of one run, which follow the greeting.
    fn keywords(&self, variant: &Variant) -> String {
        let sent = |(name, text)| Some((name, self.arguments.get(name)?.get(text)?));
        json!([variant.seed, variant.parameters.iter().filter_map(sent).collect::<BTreeMap<_, _>>()]).to_string()
    }
}

/// An algorithm as a plan gives it, before its seeds and parameters are filled in.
pub enum Heuristic {
    /// A built-in algorithm or a command.
    Plain(Subject),
    Function(Subject, Served),
    /// Solution files that a pattern names.
    Files(Subject, String),
}

impl Heuristic {
    pub fn files(subject: Subject, pattern: &str) -> Result<Self> {
        glob::Pattern::new(pattern).map_err(|error| Error::input(format!("a bad pattern: {}", error.msg)))?;
        let command = Some(format!("files {}", pattern.escape_debug()));
        Ok(Self::Files(Subject { command, ..subject }, pattern.into()))
    }

    pub fn subject(&self) -> &Subject {
        let (Self::Plain(subject) | Self::Function(subject, _) | Self::Files(subject, _)) = self;
        subject
    }

    pub fn validate(&self) -> Result<()> {
        let subject = self.subject();
        if subject.persistent && subject.command.as_ref().is_some_and(|line| Template::new(line, &[]).takes(INSTANCE)) {
            return Err(Error::input("a command that stays alive serves many instances, so it has no {instance}"));
        }
        subject.validate()
    }
}

/// An algorithm with one seed and one value of each parameter. It has a job on each instance.
#[derive(Clone, Serialize, Deserialize)]
pub struct Entrant {
    pub subject: Subject,
    pub variant: Variant,
    pub method: Method,
    /// A digest of all but the instance that its output depends on, once [`Orders::set_keys`] has been called.
    pub run_key: String,
    /// The same for its row. Stored folders are resumed by it, so what goes into it must never change.
    pub row_key: String,
}

/// How an entrant's solution is obtained.
#[derive(Clone, Serialize, Deserialize)]
pub enum Method {
    /// From the instance alone.
    Plain,
    /// By this script, which takes the instance's file.
    OnFile(String),
    /// From the file that this pattern names.
    Files(String),
}

/// All that a worker needs of a plan.
#[derive(Clone, Serialize, Deserialize)]
pub struct Orders {
    pub entrants: Vec<Entrant>,
    /// The algorithms that are functions, by name.
    pub functions: BTreeMap<String, Served>,
    /// Where commands run.
    pub folder: PathBuf,
    /// Counts the states of that folder in which commands have been run.
    pub edition: u64,
    /// The digest of each variable in the environment of the run.
    pub environment: BTreeMap<String, String>,
    /// The files that commands take as their `{instance}`, by digest.
    pub files: HashMap<String, PathBuf>,
    /// The folder through which batches share their optima.
    pub optima: Option<PathBuf>,
    /// The columns of solutions that do not matter.
    pub ignore: Vec<String>,
    pub caps: Caps,
    pub optimum_time: Duration,
    pub optimum_memory: u64,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

impl Orders {
    /// The heuristics are valid, and have different names.
    pub fn new(heuristics: Vec<Heuristic>, sweep: &Sweep, folder: PathBuf, limits: &Limits) -> Result<Self> {
        let time = limits.time.unwrap_or(JOB_TIME);
        let caps =
            Caps { time, memory: limits.memory.unwrap_or(MEMORY_BYTES), output: limits.output.unwrap_or(OUTPUT_BYTES) };
        let optimum_time = limits.optimum_time.unwrap_or(time);
        let optimum_memory = limits.optimum_memory.unwrap_or(MEMORY_BYTES);
        let (entrants, functions, edition, files, optima, ignore, warnings) = Default::default();
        let variable =
            |(name, value): (OsString, OsString)| Some((name.into_string().ok()?, digest(value.as_encoded_bytes())));
        let environment = std::env::vars_os().filter_map(variable).collect();
        let mut orders = Self {
            entrants,
            functions,
            folder,
            edition,
            environment,
            files,
            optima,
            ignore,
            caps,
            optimum_time,
            optimum_memory,
            warnings,
        };
        for heuristic in heuristics {
            orders.enter(heuristic, sweep)?;
            at_most(orders.entrants.len() as u64, RUNS, "runs on one instance")?;
        }
        let unused = sweep.names().filter(|name| orders.entrants.iter().all(|own| own.variant.value(name).is_none()));
        orders.warnings = unused.map(|name| format!("no algorithm takes {{{name}}}, so it is not varied")).collect();
        Ok(orders)
    }

    fn enter(&mut self, heuristic: Heuristic, sweep: &Sweep) -> Result<()> {
        match heuristic {
            Heuristic::Function(subject, function) => {
                let takes =
                    |name: &str| if name == SEED { function.takes_seed } else { function.arguments.contains_key(name) };
                for variant in sweep.variants(takes)? {
                    self.add(subject.clone(), variant, Method::Plain);
                }
                self.functions.insert(subject.name, function);
            }
            Heuristic::Files(subject, pattern) => {
                for variant in sweep.variants(|name| pattern.contains(&format!("{{{name}}}")))? {
                    self.add(subject.clone(), variant, Method::Files(pattern.clone()));
                }
            }
            Heuristic::Plain(subject) => {
                let Some(line) = &subject.command else {
                    self.add(subject, Variant::default(), Method::Plain);
                    return Ok(());
                };
                let template = Template::new(line, &sweep.names().collect_vec());
                for variant in sweep.variants(|name| template.takes(name))? {
                    let line = template.shown(&variant);
                    let method = if template.takes(INSTANCE) {
                        Method::OnFile(template.script(&variant))
                    } else {
                        Method::Plain
                    };
                    self.add(Subject { command: Some(line), ..subject.clone() }, variant, method);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, subject: Subject, variant: Variant, method: Method) {
        self.entrants.push(Entrant { subject, variant, method, run_key: String::new(), row_key: String::new() });
    }

    /// The shell command of an entrant that is one.
    pub fn command<'a>(&self, Entrant { subject, method, .. }: &'a Entrant) -> Option<&'a str> {
        let is_command = !matches!(method, Method::Files(_)) && !self.functions.contains_key(&subject.name);
        subject.command.as_deref().filter(|_| is_command)
    }

    /// Gives each entrant its keys, for the present editions and for the scripts as they are now.
    pub fn set_keys(&mut self) {
        let (mut entrants, mut digests) = (std::mem::take(&mut self.entrants), HashMap::new());
        for entrant in &mut entrants {
            let program = match (self.functions.get(&entrant.subject.name), self.command(entrant)) {
                (Some(own), _) => format!("{}{} {}", own.fingerprint, own.keywords(&entrant.variant), own.edition),
                (_, Some(line)) if self.edition == 0 => scripts(line, &self.folder, &mut digests),
                (_, Some(line)) => format!("{} {}", scripts(line, &self.folder, &mut digests), self.edition),
                _ if entrant.subject.command.is_some() => String::new(),
                _ => env!("CARGO_PKG_VERSION").into(),
            };
            let (subject, key) = (&entrant.subject, |inputs: Value| digest(inputs.to_string())[..16].to_owned());
            entrant.run_key = key(json!([Subject { claim: None, ..subject.clone() }, program, self.caps]));
            let graded = program + &self.ignore.iter().map(|title| format!(" {title:?}")).join("");
            entrant.row_key = key(json!([subject, graded, self.caps, self.optimum_time, self.optimum_memory]));
        }
        self.entrants = entrants;
    }

    /// Leaves the orders among the scratch files, and returns the ticket with which a worker reads them.
    ///
    /// They hold absolute paths, and functions with all the data that those name. So they are encrypted, with a key that
    /// is only in the ticket, and a run that is killed leaves nothing that could be published by mistake.
    pub fn issue(&self, store: &Store) -> Result<String> {
        let text = serde_json::to_vec(self).map_err(|error| Error::input(format!("a path of the plan: {error}")))?;
        let ticket = digest(rand::random::<[u8; 32]>());
        let file = File::options().write(true).create_new(true).mode(0o600).open(Self::path(store, &ticket));
        store.attempt(file.and_then(|mut file| file.write_all(&masked(&ticket, &text)))).map(|()| ticket)
    }

    pub fn redeem(store: &Store, ticket: &str) -> std::io::Result<Self> {
        Ok(serde_json::from_slice(&masked(ticket, &fs::read(Self::path(store, ticket))?))?)
    }

    fn path(store: &Store, ticket: &str) -> PathBuf {
        store.root().join(SCRATCH).join(format!("orders-{}", digest(ticket)))
    }

    /// The parameters that some entrant takes.
    pub fn parameters(&self) -> Vec<&str> {
        let names = self.entrants.iter().flat_map(|entrant| entrant.variant.parameters.keys());
        names.map(String::as_str).unique().sorted().collect()
    }

    /// The server of an entrant that stays alive. It starts with its first question.
    pub fn server(&self, Entrant { subject, variant, .. }: &Entrant) -> Option<Server> {
        let (line, greeting) = match (self.functions.get(&subject.name), &subject.command) {
            (Some(function), _) => {
                (&function.line, Some(format!("{} {}", function.greeting, function.keywords(variant))))
            }
            (None, Some(line)) if subject.persistent => (line, None),
            _ => return None,
        };
        Some(Server::new(line, &self.folder, greeting).measured())
    }
}
