//! An audit as a user asks for it, and the limits that follow where none are given.

use super::class::is_traced;
use super::guarantee::Guarantee;
use super::subject::Subject;
use super::trial::{Bench, progress};
use crate::engine::Bounds;
use crate::process::{Caps, Server};
use crate::solve::Settings;
use checker::error::{Error, Result};
use checker::number::Rational;
use formats::{Instance, ReadOptions};
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

const HUNT_TIME: Duration = Duration::from_secs(30);
const JOB_TIME: Duration = Duration::from_secs(10);
const OUTPUT_BYTES: u64 = 64 << 20;

/// Where the instances of an audit come from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// Instance files, and how to read them.
    Files(&'a [PathBuf], &'a ReadOptions),
    /// Instances in memory, each after its name.
    Given(&'a [(String, &'a Instance)]),
    /// A family, a first seed and a number of seeds.
    Family(&'a str, u64, u64),
    /// A search for the worst instance within a family, from a seed; by default for 30 seconds.
    Hunt(&'a str, u64),
    /// A whole class, such as `graph vertices=5`.
    Class(&'a str),
}

impl Source<'_> {
    /// How many instances are drawn from a family, unless the user says.
    pub const SAMPLE: u64 = 100;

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

/// The test of a heuristic, and of what is claimed of it.
///
/// ```
/// use certiopt::{Audit, Claim, Conclusion, Problem, Settings, Solution, Source, Subject};
///
/// let own_colour_each = Subject::function(Problem::Chromatic, "wasteful", |graph| {
///     Solution::colouring(graph, &Vec::from_iter(0..graph.size() as u64))
/// });
/// let audit = Audit::new(own_colour_each.claiming("2 OPT".parse()?)?);
/// let findings = audit.run(&Source::Class("graph vertices=4"), &Settings::default())?;
/// assert_eq!(findings.verdict(), Some(Conclusion::Claim(Claim::Violated)));
/// # Ok::<(), certiopt::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Audit {
    /// The heuristic with its claim.
    pub subject: Subject,
    /// Test only the guarantees whose source holds this text.
    pub guarantee: Option<String>,
    /// Whether to prove a traced function with exact arithmetic in place of its floats.
    pub exact_floats: bool,
    /// Keeps a hunt to instances whose optimum is at least this.
    pub min_optimum: Option<Rational>,
    /// The time for one run of the heuristic, and for one solve; by default 10 seconds.
    pub job_limit: Option<Duration>,
    /// Bytes for each process of a command.
    pub command_memory: Option<u64>,
    /// The folder for the worst instance, the rows of a sample, and the certificate of a class.
    pub output: Option<PathBuf>,
    /// The columns of the heuristic's solutions that do not matter.
    pub ignore: Vec<String>,
}

impl Audit {
    /// An audit with the usual limits, which saves nothing.
    pub fn new(subject: Subject) -> Self {
        let (guarantee, exact_floats, min_optimum, job_limit, command_memory, output, ignore) = Default::default();
        Self { subject, guarantee, exact_floats, min_optimum, job_limit, command_memory, output, ignore }
    }

    /// Validates the request and starts its clock.
    pub(super) fn bench(mut self, source: &Source, settings: &Settings) -> Result<Bench> {
        match source.count() {
            Some(0) if matches!(source, Source::Family(..)) => return Err(Error::input("count must be at least 1")),
            Some(0) => return Err(Error::input("there are no instances")),
            _ => {}
        }
        if self.min_optimum.is_some() && !matches!(source, Source::Hunt(..)) {
            return Err(Error::input("a least optimum is for a hunt"));
        } else if self.subject.is_optimum() {
            return Err(Error::input("the optimum is no heuristic to audit; a batch gives it for many instances"));
        }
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
        let time_limit = settings.time_limit.or(matches!(source, Source::Hunt(..)).then_some(HUNT_TIME));
        let sharing = source.count().filter(|_| !matches!(source, Source::Family(..))).unwrap_or(0);
        let share = time_limit.and_then(|limit| limit.checked_div(sharing as u32));
        let job_time = self.job_limit.unwrap_or(JOB_TIME.max(share.unwrap_or_default()));
        // Small instances are solved faster on one core, and a search then repeats itself for the same seed.
        let threads = settings.threads.or(source.count().is_none().then_some(1));
        let line = self.subject.command.as_deref().filter(|_| self.subject.persistent);
        let attempts = Arc::<AtomicU64>::default();
        let (own, counted, total) = (settings.clone(), attempts.clone(), source.count());
        let during_solves = move |_: &Bounds| own.tell(progress(&counted, total));
        let observer = Some(Arc::new(during_solves) as _);
        Ok(Bench {
            server: line.map(|line| Server::new(line, Path::new("."), None).into()),
            subject: self.subject,
            only: self.guarantee,
            ignore: self.ignore,
            has_warned: false.into(),
            exact_floats,
            min_optimum: self.min_optimum,
            caps: Caps { time: job_time, memory: self.command_memory.unwrap_or(u64::MAX), output: OUTPUT_BYTES },
            settings: Settings { time_limit: Some(job_time), threads, observer, ..settings.clone() },
            deadline: time_limit.map(|limit| Instant::now() + limit),
            attempts,
            total,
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
