//! `certiopt batch`.

use super::{limits, progress};
use crate::batch::{Batch, Changes, Plan, worker};
use crate::console::{self, Exit};
use crate::executable::Program;
use crate::solve::Settings;
use checker::error::Result;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

/// Grade many algorithms on many instances, on local cores or a Slurm cluster
#[derive(clap::Args)]
#[command(after_help = "Example:\n  certiopt batch examples/python/plan.toml --out results")]
pub struct Command {
    /// The plan, in TOML; its paths and commands are relative to its folder
    plan: PathBuf,
    /// The folder for the results; the same command again resumes there
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// Count the jobs and the most time that they may take; run and write nothing
    #[arg(long, conflicts_with = "worker")]
    dry_run: bool,
    /// A folder through which batches share their optima; what comes from there is verified first
    #[arg(long, value_name = "DIR")]
    optima: Option<PathBuf>,
    /// Jobs at a time [default: one per core, or as many as Slurm grants]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// Submit the jobs as Slurm job arrays; the nodes must see the plan, DIR and this program
    #[arg(long)]
    slurm: bool,
    /// An option for sbatch, such as --sbatch=--partition=short; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, requires = "slurm")]
    sbatch: Vec<String>,
    /// Run again the jobs that ended in a timeout or an error
    #[arg(long)]
    retry: bool,
    /// What to do if files in the plan's folder have changed [default: rerun if that is quick, or else stop and ask]
    #[arg(long, value_enum)]
    changes: Option<Changes>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    /// Take jobs from standard input, with a ticket for stored orders in place of the plan
    #[arg(long, hide = true)]
    worker: bool,
    /// Where a worker on a cluster lists the jobs that it has finished
    #[arg(long, hide = true, requires = "worker")]
    receipt: Option<PathBuf>,
}

impl Command {
    pub fn run(self) -> Result<Exit> {
        // A lost terminal must not cancel an array, which the same command picks up again.
        let interrupt = if self.slurm { limits::interrupt() } else { limits::interrupt_or_hangup() };
        if let (true, Some(out)) = (self.worker, &self.out) {
            return worker::serve(&self.plan.to_string_lossy(), out, self.receipt.as_deref(), &|| {
                interrupt.load(Relaxed)
            });
        }
        let batch = Batch {
            jobs: self.jobs.map(usize::from),
            slurm: self.slurm.then(|| self.sbatch.clone()),
            retry: self.retry,
            changes: self.changes,
            program: Program::current()?.into_words(),
        };
        let settings = Settings { interrupt: interrupt.clone(), ..Settings::default() };
        match self.carry_out(&batch, settings) {
            Err(error) if interrupt.load(Relaxed) => {
                console::note(error);
                Ok(Exit::Open)
            }
            ended => ended,
        }
    }

    fn carry_out(&self, batch: &Batch, settings: Settings) -> Result<Exit> {
        let mut plan = Plan::read(&self.plan)?;
        self.optima.iter().try_for_each(|folder| plan.share_optima(folder))?;
        let Some(out) = self.out.as_ref().filter(|_| !self.dry_run) else {
            let estimate = batch.estimate(&plan, self.out.as_deref(), &settings.with_listener(console::tell))?;
            console::print(if self.json { estimate.to_json() } else { estimate.to_string() })?;
            return Ok(Exit::Success);
        };
        let summary = batch.run(&plan, out, &progress::with_bar(settings))?;
        console::print(if self.json {
            summary.to_json()
        } else {
            format!("{summary}\nthe rows are in {}", out.join("results.csv").display())
        })?;
        Ok(summary.exit())
    }
}
