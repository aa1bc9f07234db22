//! `certiopt audit`.

use super::limits::Limits;
use super::problem_name::ProblemName;
use crate::audit::{Audit, Source, Subject};
use crate::console::{self, Exit};
use crate::solve::Backend;
use checker::claim::Claimed;
use checker::error::Result;
use checker::number::{Rational, parse_number};
use checker::problem::Problem;
use clap::ArgGroup;
use formats::ReadOptions;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Test a heuristic's ratio on instances, on a family, by a hunt, or over a whole class
#[derive(clap::Args)]
#[command(group = ArgGroup::new("subject").required(true).args(["algorithm", "command"]))]
#[command(group = ArgGroup::new("source").required(true).args(["instances", "family", "all"]))]
#[command(after_help = "Example:\n  certiopt audit makespan --algorithm greedy --claim 3/2 --family star --hunt")]
pub struct Command {
    /// The problem that the heuristic is for
    #[arg(value_parser = ProblemName)]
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
    #[arg(long, value_name = "N", default_value_t = Source::SAMPLE, value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(conflicts_with_all = ["instances", "all", "hunt"])]
    count: u64,
    /// Search the family for a violation, and shrink it; for 30 s by default
    #[arg(long, conflicts_with_all = ["instances", "all"])]
    hunt: bool,
    /// Keep the hunt to instances whose optimum is at least this
    #[arg(long, value_name = "K", requires = "hunt", value_parser = parse_number)]
    min_opt: Option<Rational>,
    /// Cover a class: 'packing items=N', 'jobs machines=M jobs=N', 'star links=K calls=M', 'chain links=K calls=M',
    /// 'graph vertices=N', 'forest vertices=N', 'intervals vertices=N' or 'shares clients=N max=W'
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
        let plain = Subject::new(self.problem, self.algorithm.as_deref().unwrap_or("command"));
        let subject = Subject { command: self.command, claim: self.claim, persistent: self.persistent, ..plain };
        let audit = Audit {
            guarantee: self.guarantee,
            min_optimum: self.min_opt,
            job_limit: self.job_limit,
            command_memory: Some(self.limits.memory_limit),
            output: self.out,
            ignore: self.options.ignore.clone(),
            ..Audit::new(subject)
        };
        let settings = self.limits.settings(Instant::now()).with_backend(self.backend);
        let mut findings = audit.run(&source, &settings)?;
        // The verdict stands even if its instance cannot be saved.
        if let Err(error) = findings.save_worst(&settings) {
            settings.warn(format_args!("the worst instance was not saved: {error}"));
        }
        drop(settings);
        console::print(match findings.folder().map(|folder| console::one_line(folder.display())) {
            _ if self.json => findings.to_json(),
            Some(folder) => format!("{findings}\nsaved      in {folder}, which `certiopt verify` replays"),
            None => findings.to_string(),
        })?;
        Ok(findings.exit())
    }
}
