//! `certiopt batch`.

use super::limits;
use crate::batch::{self, Changes, Options, Plan, worker};
use crate::console::{self, Exit};
use crate::executable::Program;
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
        let options = Options {
            jobs: self.jobs.map(usize::from),
            slurm: self.slurm.then(|| self.sbatch.clone()),
            retry: self.retry,
            changes: self.changes,
            interrupt: &interrupt,
            program: Program::current()?,
            observer: None,
            warn: &|text| console::warn(text),
        };
        match self.carry_out(&options) {
            Err(error) if interrupt.load(Relaxed) => {
                console::note(error);
                Ok(Exit::Open)
            }
            ended => ended,
        }
    }

    fn carry_out(&self, options: &Options) -> Result<Exit> {
        let mut plan = Plan::read(&self.plan)?;
        self.optima.iter().try_for_each(|folder| plan.share_optima(folder))?;
        let Some(out) = self.out.as_ref().filter(|_| !self.dry_run) else {
            let estimate = batch::estimate(&plan, self.out.as_deref(), options)?;
            console::print(if self.json { estimate.to_value().to_string() } else { estimate.to_string() })?;
            return Ok(Exit::Success);
        };
        let summary = batch::run(&plan, out, options)?;
        console::print(if self.json {
            summary.to_value().to_string()
        } else {
            format!("{summary}\nthe rows are in {}", out.join("results.csv").display())
        })?;
        Ok(summary.exit())
    }
}
