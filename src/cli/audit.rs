//! `certiopt audit`.

use super::limits::{self, Limits};
use crate::audit::{Request, SAMPLE, Source, Subject, audit, save_worst};
use crate::console::{self, Exit};
use crate::solve::{Backend, Settings};
use checker::claim::Claimed;
use checker::error::Result;
use checker::problem::Problem;
use clap::ArgGroup;
use formats::ReadOptions;
use indicatif::{ProgressBar, ProgressFinish};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Test a heuristic's ratio on instances, on a family, by a hunt, or over a whole class
#[derive(clap::Args)]
#[command(group = ArgGroup::new("subject").required(true).args(["algorithm", "command"]))]
#[command(group = ArgGroup::new("source").required(true).args(["instances", "family", "all"]))]
#[command(after_help = "Example:\n  certiopt audit makespan --algorithm greedy --claim 3/2 --family star --hunt")]
pub struct Command {
    /// The problem that the heuristic is for
    #[arg(value_parser = limits::problem())]
    problem: Problem,
    /// Instance files
    #[arg(value_name = "INSTANCE")]
    instances: Vec<PathBuf>,
    /// A built-in algorithm; NAME:batch takes arrivals in batches
    #[arg(long, value_name = "NAME")]
    algorithm: Option<String>,
    /// A shell command that reads the instance as JSON and prints a solution
    #[arg(long, value_name = "CMD")]
    command: Option<String>,
    /// Start the command once: it answers each line of its input, an instance, with one line of JSON
    #[arg(long, conflicts_with = "algorithm")]
    persistent: bool,
    /// A ratio, or a bound such as '11/9 OPT + 6/9' or 'floor(17/10 OPT)' [default: the published guarantees that apply]
    #[arg(long, value_name = "CLAIM")]
    claim: Option<Claimed>,
    /// Test only the guarantees whose source holds this text, such as 'Theorem 7.3', and rank instances by them
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["claim", "command"])]
    guarantee: Option<String>,
    /// Draw the instances from a family, such as 'star links=3 calls=8'
    #[arg(long, value_name = "FAMILY")]
    family: Option<String>,
    /// How many to draw
    #[arg(long, value_name = "N", default_value_t = SAMPLE, value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(conflicts_with_all = ["instances", "all", "hunt"])]
    count: u64,
    /// Search the family for a violation, and shrink it; for 30 s by default
    #[arg(long, conflicts_with_all = ["instances", "all"])]
    hunt: bool,
    /// Cover a class: 'packing items=N', 'star links=K calls=M', 'chain links=K calls=M', 'graph vertices=N',
    /// 'intervals vertices=N' or 'shares clients=N max=W'
    #[arg(long, value_name = "CLASS")]
    all: Option<String>,
    /// What searches; z3 leaves no proof, but reaches larger classes for greedy and dbls
    #[arg(long, value_name = "NAME", default_value = "auto")]
    backend: Backend,
    /// The first seed of the family, or the seed of the hunt
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the rows and the worst instance here [default: violation-HASH or failure-HASH, if there is one]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: ReadOptions,
    #[command(flatten)]
    limits: Limits,
    /// The time for one run of the heuristic, and for one solve [default: 10]; --time-limit is for the whole audit
    #[arg(long, value_name = "SECONDS", value_parser = console::seconds)]
    job_limit: Option<Duration>,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        let source = match (&self.family, &self.all) {
            (Some(family), _) if self.hunt => Source::Hunt(family, self.seed),
            (Some(family), _) => Source::Family(family, self.seed, self.count),
            (_, Some(class)) => Source::Class(class),
            _ => Source::Files(&self.instances, &self.options),
        };
        let bench = self.request().bench(&source)?;
        let spinner = ProgressBar::new_spinner().with_message("auditing").with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(200));
        let findings = audit(&bench, &source, self.out.as_deref());
        drop(spinner);
        let (findings, saved) = findings?;
        // The verdict stands even if its instance cannot be saved.
        let unsaved = |error| console::warn(format_args!("the worst instance was not saved: {error}"));
        let saved = saved.or_else(|| save_worst(&findings).map_err(unsaved).ok()?);
        saved.iter().flat_map(|saved| &saved.note).for_each(|note| console::note(console::one_line(note)));
        let folder = saved.map(|saved| saved.folder.display().to_string());
        console::print(match &folder {
            _ if self.json => findings.to_json(folder.as_deref()),
            Some(folder) => {
                format!("{findings}\nsaved      in {}, which `certiopt verify` replays", console::one_line(folder))
            }
            None => findings.to_string(),
        })?;
        Ok(findings.exit())
    }

    fn request(&self) -> Request {
        let plain = Subject::new(self.problem, self.algorithm.as_deref().unwrap_or("command"));
        let (command, claim) = (self.command.clone(), self.claim.clone());
        Request {
            subject: Subject { command, claim, persistent: self.persistent, ..plain },
            guarantee: self.guarantee.clone(),
            exact_floats: false,
            job_limit: self.job_limit,
            memory: self.limits.memory_limit,
            settings: Settings {
                time_limit: self.limits.time_limit,
                backend: self.backend,
                ..self.limits.settings(Instant::now())
            },
            observer: None,
        }
    }
}
