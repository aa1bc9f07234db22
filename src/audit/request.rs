//! An audit as a user asks for it, and the limits that follow where none are given.

use super::class::is_traced;
use super::guarantee::Guarantee;
use super::subject::Subject;
use super::trial::{Bench, Observer};
use crate::engine::Bounds;
use crate::process::{Caps, Server};
use crate::solve::Settings;
use checker::error::{Error, Result};
use formats::{Instance, ReadOptions};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// The instances that are drawn from a family.
pub const SAMPLE: u64 = 100;
const HUNT_TIME: Duration = Duration::from_secs(30);
const JOB_TIME: Duration = Duration::from_secs(10);
const OUTPUT_BYTES: u64 = 64 << 20;

/// Where the instances come from.
pub enum Source<'a> {
    Files(&'a [PathBuf], &'a ReadOptions),
    /// Instances in memory, each after its name.
    Given(&'a [(String, &'a Instance)]),
    /// A family, a first seed and a number of seeds.
    Family(&'a str, u64, u64),
    /// A family and a seed.
    Hunt(&'a str, u64),
    Class(&'a str),
}

impl Source<'_> {
    /// The number of instances in a sample. A search has none.
    pub fn count(&self) -> Option<u64> {
        match *self {
            Self::Files(paths, _) => Some(paths.len() as u64),
            Self::Given(given) => Some(given.len() as u64),
            Self::Family(.., count) => Some(count),
            Self::Hunt(..) | Self::Class(_) => None,
        }
    }
}

pub struct Request {
    pub subject: Subject,
    /// Test only the guarantees whose source holds this text.
    pub guarantee: Option<String>,
    /// Whether to prove a function with exact arithmetic in place of its floats.
    pub exact_floats: bool,
    /// The time for one run of the subject, and for one solve.
    pub job_limit: Option<Duration>,
    /// Bytes for each process of a command.
    pub memory: u64,
    /// Its time limit is for the whole audit.
    pub settings: Settings,
    pub observer: Option<Observer>,
}

impl Request {
    /// Validates the request and starts its clock.
    pub fn bench(mut self, source: &Source) -> Result<Bench> {
        let exact_floats = self.exact_floats && self.subject.function.is_some();
        if exact_floats {
            if !matches!(source, Source::Class(class) if is_traced(class, self.subject.problem)?) {
                return Err(Error::input(
                    "exact_floats is for a whole class with real sizes; other audits run a function as it is",
                ));
            }
            let named =
                Subject::of_function(self.subject.problem, &format!("{} with exact arithmetic", self.subject.name));
            (self.subject.name, self.subject.command) = (named.name, named.command);
        }
        self.subject.validate()?;
        self.require_guarantee()?;
        let time_limit = self.settings.time_limit.or(matches!(source, Source::Hunt(..)).then_some(HUNT_TIME));
        let sharing = source.count().filter(|_| !matches!(source, Source::Family(..))).unwrap_or(0);
        let share = time_limit.and_then(|limit| limit.checked_div(sharing as u32));
        let job_time = self.job_limit.unwrap_or(JOB_TIME.max(share.unwrap_or_default()));
        // Small instances are solved faster on one core, and a search then repeats itself for the same seed.
        let threads = self.settings.threads.or(source.count().is_none().then_some(1));
        let line = self.subject.command.as_deref().filter(|_| self.subject.persistent);
        let attempts = Arc::<AtomicU64>::default();
        let during_solves = self.observer.clone().map(|observe| {
            let attempts = attempts.clone();
            Arc::new(move |_: &Bounds| observe(attempts.load(Relaxed))) as _
        });
        Ok(Bench {
            server: line.map(|line| Server::new(line, Path::new("."), None).into()),
            subject: self.subject,
            only: self.guarantee,
            exact_floats,
            caps: Caps { time: job_time, memory: self.memory, output: OUTPUT_BYTES },
            settings: Settings { time_limit: Some(job_time), threads, observer: during_solves, ..self.settings },
            deadline: time_limit.map(|limit| Instant::now() + limit),
            attempts,
            observer: self.observer,
        })
    }

    fn require_guarantee(&self) -> Result<()> {
        let (Some(text), problem) = (&self.guarantee, self.subject.problem) else { return Ok(()) };
        let Some(builtin) = self.subject.builtin()?.filter(|_| self.subject.claim.is_none()) else {
            return Err(Error::input("a guarantee can be chosen only for a built-in algorithm, and without a claim"));
        };
        let sources = Guarantee::of(builtin.algorithm).filter(|own| own.is_for(problem)).map(|own| own.source);
        let sources = sources.collect_vec();
        if !sources.iter().any(|source| source.contains(text)) {
            return Err(Error::unknown(&format!("{problem} guarantee"), text, sources));
        }
        Ok(())
    }
}
