//! Runs jobs on this machine: one thread feeds each worker process.
//!
//! One algorithm goes over all instances before the next begins, so workers seldom wait for the same optimum.

use super::experiment::Experiment;
use super::jobs::Jobs;
use super::orders::{Entrant, Method};
use super::progress::Progress;
use super::worker::Reply;
use crate::console::Exit;
use crate::process;
use crate::record::RowStatus;
use checker::error::{Error, Result};
use itertools::Itertools;
use std::io::{BufRead, BufReader, Write};
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, ExitStatus, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(50);

pub fn run(run: &Jobs, cores: usize, missing: u64, progress: &mut Progress) -> Result<()> {
    let pass = |places: Range<usize>| {
        let (entries, error) = run.entries().map_or_else(|error| (None, Some(Err(error))), |all| (Some(all), None));
        let entries = entries.into_iter().flatten().chain(error).map_ok(Arc::new);
        entries.flat_map(move |entry| places.clone().map(move |place| (entry.clone(), place)))
    };
    let queue = Mutex::new(passes(&run.orders.entrants).flat_map(pass));
    let has_failed = AtomicBool::new(false);
    let stop = || run.is_stopped() || has_failed.load(Relaxed);
    let feed = |report: &mpsc::Sender<Result<Vec<String>>>| {
        let mut worker = None;
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        while let Some((entry, place)) = next().filter(|_| !stop()) {
            if let Some(job) = run.job(&*entry?, place).ok().filter(|job| job.row().is_none()) {
                let _ = report.send(Ok(see_through(run, &job, &mut worker, &stop)?));
            }
        }
        Ok(())
    };
    let (report, reports) = mpsc::channel();
    std::thread::scope(|scope| {
        for report in std::iter::repeat_n(report, cores.min(missing as usize)) {
            let feed = &feed;
            scope.spawn(move || feed(&report).map_err(|error| report.send(Err(error))).is_ok());
        }
        let mut follow = || loop {
            match reports.recv_timeout(POLL) {
                Ok(warnings) => {
                    warnings?.iter().for_each(|warning| progress.warn(warning));
                    progress.advance(1)?;
                }
                Err(RecvTimeoutError::Timeout) => progress.advance(0)?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        };
        follow().inspect_err(|_| has_failed.store(true, Relaxed))
    })
}

/// The entrants that go over the instances together. An entry lists the files of all patterns, so after the first
/// entrant those share a pass, and the list is not read again for each.
fn passes(entrants: &[Entrant]) -> impl Iterator<Item = Range<usize>> {
    let is_pattern = |place: usize| place > 0 && matches!(entrants[place].method, Method::Files(_));
    let join = move |a: Range<usize>, b: Range<usize>| {
        if is_pattern(a.start) && is_pattern(b.start) { Ok(a.start..b.end) } else { Err((a, b)) }
    };
    (0..entrants.len()).map(|place| place..place + 1).coalesce(join)
}

/// Has the job done, and returns its warnings.
///
/// A worker that dies is replaced, and a job that kills two workers gets that as its error.
fn see_through(
    run: &Jobs,
    job: &Experiment,
    slot: &mut Option<Worker>,
    stop: &dyn Fn() -> bool,
) -> Result<Vec<String>> {
    let mut status = ExitStatus::default();
    for _ in 0..2 {
        let mut worker = slot.take().map_or_else(|| Worker::start(run), Ok)?;
        if let Some(Reply { warnings, failure }) = worker.ask(job, stop) {
            *slot = Some(worker);
            return failure.map_or(Ok(warnings), |cause| Err(Error::input(cause)));
        }
        status = worker.end();
        if stop() {
            return Ok(Vec::new());
        }
        if status.code() == Some(Exit::Usage as i32) {
            return Err(Error::input("a worker could not go on; the same command resumes the run"));
        }
    }
    job.finish(&job.subject().failed(RowStatus::Error, format!("its worker ended twice, with {status}")))
        .map(|()| Vec::new())
}

struct Worker(Child);

impl Worker {
    /// The worker has a process group of its own, so it outlives a kill of ours. It is then told, and ends its job.
    fn start(run: &Jobs) -> Result<Self> {
        let mut command = run.program.command();
        command.args(["batch", "--worker", "--out"]).arg(run.store.root()).arg(&run.ticket);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0);
        crate::system::end_with_caller(&mut command);
        let program = command.get_program().display().to_string();
        let failure =
            |error| Error::input(format!("a worker could not be started with the program {program:?}: {error}"));
        // OpenBLAS, which numpy loads, stops its threads before a fork, and hangs if two forks do that at once.
        static FORKING: Mutex<()> = Mutex::new(());
        let _alone = FORKING.lock();
        command.spawn().map(Self).map_err(failure)
    }

    /// `None` if the worker ended or was stopped first.
    fn ask(&mut self, job: &Experiment, stop: &dyn Fn() -> bool) -> Option<Reply> {
        let process = self.0.id() as i32;
        let (input, output) = (self.0.stdin.as_mut()?, self.0.stdout.as_mut()?);
        input.write_all(format!("{}\n", job.line()).as_bytes()).ok()?;
        while process::readable([output.as_raw_fd()], POLL) == [false] {
            if stop() {
                process::signal(process, libc::SIGTERM);
                return None;
            }
        }
        // An interpreter that hosts the worker may print lines of its own as it starts.
        BufReader::new(output).lines().map_while(Result::ok).find_map(|line| serde_json::from_str(&line).ok())
    }

    /// Closes its input, which ends it, and waits.
    fn end(&mut self) -> ExitStatus {
        self.0.wait().unwrap_or_default()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.end();
    }
}
