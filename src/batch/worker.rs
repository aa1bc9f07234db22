//! A worker takes jobs from standard input, a line each, and leaves a row for each in the folder.
//!
//! It has one thread and forks for everything that could fail: once for the algorithm, and once for the optimum and the
//! grade. A command that stays alive is kept from job to job. Local runs and Slurm tasks use the same worker.

use super::entry::Input;
use super::experiment::{Experiment, Run};
use super::optimum::{Obstacle, is_solved};
use super::orders::{Method, Orders};
use super::template;
use super::watch::Recorder;
use crate::console::{self, Exit};
use crate::process::{self, Caps, Ending, Fault, SIGNAL_GRACE, Server, Usage};
use crate::record::{Files, Row, RowStatus, Store, instance_name, without_paths};
use crate::solve::{Settings, solve};
use crate::{storage, system};
use checker::error::{Error, Result};
use checker::problem::Problem;
use checker::statement::Status;
use formats::{Instance, Origin, Solution, read_text};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// The longest instance whose optimum a worker looks for without a fork, and the time that it gives that.
const SMALL_BYTES: usize = 8 << 10;
const GLANCE: Duration = Duration::from_millis(50);
/// Time for reading, checking and writing, beyond that of the solves.
const GRADING_TIME: Duration = Duration::from_secs(120);
/// Further time for replaying stored proofs, which may come from far longer solves.
const REPLAY_TIME: Duration = Duration::from_secs(24 * 3600);
/// The solver watches its own memory, so the hard limit is twice its own and this much more.
const GRADING_BYTES: u64 = 8 << 30;

/// What a local worker prints after each job.
#[derive(Default, Serialize, Deserialize)]
pub struct Reply {
    pub warnings: Vec<String>,
    /// Why the worker cannot go on.
    pub failure: Option<String>,
}

/// Why a job has no row.
enum Cut {
    Stopped,
    /// The cluster has killed one of its processes.
    Killed,
    Failed(Error),
}

impl From<Error> for Cut {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

struct Worker<'a> {
    stop: &'a dyn Fn() -> bool,
    is_on_cluster: bool,
    /// The command that stays alive, after the place of its entrant.
    server: Option<(usize, Server)>,
    recorder: Recorder,
    /// The stored optimum of each instance that has stayed open, which takes long to look up.
    open_optima: HashMap<String, String>,
    warnings: Vec<String>,
    /// The heuristics whose output has drawn a warning. One for each is enough.
    has_warned: HashSet<String>,
}

/// Works until the input ends. A task of a cluster then lists its finished jobs in its `receipt`.
pub fn serve(ticket: &str, folder: &Path, receipt: Option<&Path>, stop: &dyn Fn() -> bool) -> Result<Exit> {
    let store = Store::join(folder)?;
    let unreadable = |what: &dyn std::fmt::Display| Error::input(format!("a worker cannot read its orders: {what}"));
    let orders: Orders = Orders::redeem(&store, ticket).map_err(|error| unreadable(&error))?;
    // Rows give paths as seen from there.
    let _ = std::env::set_current_dir(&orders.folder);
    let (server, recorder, open_optima, warnings, has_warned) = Default::default();
    let mut worker =
        Worker { stop, is_on_cluster: receipt.is_some(), server, recorder, open_optima, warnings, has_warned };
    let (mut finished, mut exit) = (String::new(), Exit::Success);
    // A folder that cannot be written is reported with the first job.
    let _ = store.note_machine();
    for line in std::io::stdin().lines() {
        let line = line.map_err(|error| unreadable(&error))?;
        let job = Experiment::from_line(&store, &orders, &line)?;
        let mut reply = Reply::default();
        match worker.complete(&job) {
            Ok(()) => finished.extend(receipt.map(|_| line + "\n")),
            Err(Cut::Killed) => worker.warnings.push(format!(
                "{} on {} was killed from outside and has no row yet; the task may need more memory",
                job.subject().name,
                instance_name(&job.instance)
            )),
            Err(Cut::Stopped) => {
                exit = Exit::Open;
                break;
            }
            Err(Cut::Failed(error)) => (exit, reply.failure) = (Exit::Usage, Some(error.to_string())),
        }
        reply.warnings = std::mem::take(&mut worker.warnings);
        match receipt {
            Some(_) => reply.warnings.iter().chain(&reply.failure).for_each(|text| console::note(without_paths(text))),
            None => console::print(serde_json::to_string(&reply).unwrap_or_default())?,
        }
        if exit != Exit::Success {
            break;
        }
    }
    receipt.map_or(Ok(()), |receipt| storage::replace(receipt, finished.as_bytes())).map(|()| exit)
}

impl Worker<'_> {
    fn complete(&mut self, job: &Experiment) -> Result<(), Cut> {
        if job.row().is_some() {
            return Ok(());
        }
        let instance = read_text(&job.store.root().join(instance_name(&job.instance)))?;
        if job.subject().is_optimum() {
            return self.label(job, &instance);
        }
        let Run { solution, usage, host } = job.stored_run().map_or_else(|| self.run(job, &instance), Ok)?;
        let row = match solution {
            Ok(name) => self.assess(job, &instance, Some(name))?,
            Err((status, why)) => job.subject().failed(status, why),
        };
        let Usage { seconds, cpu_seconds, peak_bytes } = usage;
        Ok(job.finish(&Row { seconds, cpu_seconds, peak_bytes, host, ..row })?)
    }

    /// Stores the row of the optimum itself. A fork takes longer than most small solves, so those are tried here.
    fn label(&mut self, job: &Experiment, instance: &str) -> Result<(), Cut> {
        let (began, is_new) = (Instant::now(), instance.len() <= SMALL_BYTES && !job.has_earlier_results());
        let small = is_new.then(|| Instance::from_json(instance)).transpose()?;
        let settings = Settings::default().with_threads(1).with_time_limit(GLANCE.min(job.orders.optimum_time));
        let solved = small.and_then(|own| Some((solve(job.subject().problem, &own, &settings).ok()?, own)));
        let row = match solved.filter(|(outcome, _)| outcome.status == Status::Solved) {
            Some((outcome, instance)) => {
                let (name, optimum) =
                    job.keep_solved(outcome, &instance, &mut self.warnings).map_err(Obstacle::into_error)?;
                Row {
                    files: Files { optimum: Some(name), ..Files::default() },
                    ..job.subject().label(&instance, &optimum)
                }
            }
            None => self.assess(job, instance, None)?,
        };
        Ok(job.finish(&Row { seconds: began.elapsed().as_micros() as f64 / 1e6, host: Some(system::host()), ..row })?)
    }

    /// Runs the algorithm, and stores what it did.
    fn run(&mut self, job: &Experiment, instance: &str) -> Result<Run, Cut> {
        let (Orders { caps, folder, .. }, subject, stop) = (job.orders, job.subject(), self.stop);
        if self.server.as_ref().is_none_or(|(place, _)| *place != job.place) {
            self.server = job.orders.server(job.entrant()).map(|server| (job.place, server));
        }
        if self.is_on_cluster {
            job.set_tries(job.tries() + 1)?;
        }
        let input = || match job.orders.functions.contains_key(&subject.name) {
            true => Ok(instance.into()),
            false => command_input(instance, subject.problem),
        };
        let ending = match (subject.builtin()?, &mut self.server) {
            (Some(builtin), _) => {
                let run = || Instance::from_json(instance).and_then(|own| Ok(builtin.run(&own)?.to_json(&own)));
                process::fork(run, *caps, stop)?
            }
            (None, Some((_, server))) => {
                let (ending, reports) = (server.ask(&input()?, *caps, stop)?, server.take_reports());
                if let Some(function) = job.orders.functions.get(&subject.name) {
                    self.recorder.record(job.store, job.orders, function, &reports)?;
                }
                ending
            }
            (None, None) => {
                let text = input()? + "\n";
                let run = |line: &str| process::shell(line, folder, text.as_bytes(), *caps, stop);
                match (&job.entrant().method, &job.input) {
                    (Method::OnFile(script), Some(input)) => {
                        on_file(job.orders, input, |path| run(&template::on_file(script, path)))?
                    }
                    _ => run(subject.command.as_deref().unwrap_or_default())?,
                }
            }
        };
        self.require_undisturbed(&ending)?;
        if self.is_on_cluster {
            job.set_tries(0)?;
        }
        let solution = match ending.output {
            Ok(output) if output.trim_ascii().is_empty() => Err((RowStatus::Error, "it printed nothing".into())),
            Ok(output) => Ok(job.store.put_beside(&job.instance, "solution", &output)?),
            Err(fault) => {
                let row = subject.faulted(fault, caps.time).ok_or(Cut::Stopped)?;
                Err((row.status, row.error.unwrap_or_default()))
            }
        };
        let run = Run { solution, usage: ending.usage, host: Some(system::host()) };
        Ok(job.keep_run(&run).map(|()| run)?)
    }

    /// A cluster ends a task by signalling each of its processes, and an algorithm may answer that in any way.
    fn require_undisturbed(&self, ending: &Ending) -> Result<(), Cut> {
        if self.is_on_cluster && matches!(ending.output, Err(Fault::Failed(_))) {
            std::thread::sleep(SIGNAL_GRACE);
        }
        match (self.stop)() {
            true => Err(Cut::Stopped),
            false if self.is_on_cluster && ending.is_killed => Err(Cut::Killed),
            false => Ok(()),
        }
    }

    /// Grades a stored solution in a process of its own. Without one, the row states the optimum.
    fn assess(&mut self, job: &Experiment, instance: &str, solution: Option<String>) -> Result<Row, Cut> {
        let read = |path: PathBuf| {
            std::fs::read(&path)
                .map_err(|error| Error::input(format!("cannot be read: {error}")).in_file(path.display()))
        };
        let output = solution.as_ref().map(|name| read(job.store.root().join(name))).transpose()?;
        let stored = self.open_optima.get(&job.instance).cloned().or_else(|| job.stored_optimum());
        self.open_optima
            .extend(stored.clone().filter(|name| !is_solved(name)).map(|name| (job.instance.clone(), name)));
        let needs_solve = stored.is_none();
        let lock = needs_solve.then(|| job.store.lock_instance(&job.instance, self.stop)).transpose()?;
        if matches!(lock, Some(None)) {
            return Err(Cut::Stopped);
        }
        let replay = if needs_solve && job.has_earlier_results() { REPLAY_TIME } else { Duration::ZERO };
        let memory = job.orders.optimum_memory.saturating_mul(2).saturating_add(GRADING_BYTES);
        let caps = Caps { time: job.orders.optimum_time * 2 + GRADING_TIME + replay, memory, output: u64::MAX };
        let work = || {
            let mut warnings = Vec::new();
            let row = match grade(job, &Instance::from_json(instance)?, output.as_deref(), stored, &mut warnings) {
                Ok(row) => Ok(row),
                Err(Obstacle::Folder(error)) => Err(error.to_string()),
                Err(Obstacle::Job(error)) => return Err(error),
            };
            Ok(serde_json::to_string(&(row, warnings)).unwrap_or_default())
        };
        let ending = process::fork(work, caps, self.stop)?;
        if ending.output.is_err() {
            self.require_undisturbed(&ending)?;
        }
        let mut row = match ending.output {
            Ok(answer) => {
                let (row, warnings): (Result<Row, String>, Vec<String>) =
                    serde_json::from_slice(&answer).map_err(|error| Error::internal(format!("a grade: {error}")))?;
                let about_output = job.subject().warning("");
                let is_new =
                    |text: &String| !text.starts_with(&about_output) || self.has_warned.insert(about_output.clone());
                self.warnings.extend(warnings.into_iter().filter(is_new));
                row.map_err(Error::input)?
            }
            Err(Fault::Stopped) => return Err(Cut::Stopped),
            Err(Fault::Timeout) => job.subject().failed(RowStatus::Timeout, "grading it took too long"),
            Err(Fault::Failed(why)) => job.subject().failed(RowStatus::Error, format!("grading it failed: {why}")),
        };
        row.files.solution = solution;
        Ok(row)
    }
}

/// The stored JSON of an instance, as a command for `problem` reads it. It is parsed only if its kind is another.
fn command_input(json: &str, problem: Problem) -> Result<String> {
    match json.starts_with(&format!(r#"{{"kind": "{}""#, problem.kind().name())) {
        true => Ok(json.into()),
        false => Instance::from_json(json)?.to_json_for(problem),
    }
}

/// Runs a command on the path of an instance's file, which must then still be the file that the instance was read from.
fn on_file(orders: &Orders, input: &Input, run: impl FnOnce(&str) -> Result<Ending>) -> Result<Ending> {
    let path = orders.files.get(&input.digest).cloned().unwrap_or_default();
    let ending = run(&path.to_string_lossy())?;
    if !std::fs::read(&path).is_ok_and(|bytes| Input::of(&input.name, &bytes).digest == input.digest) {
        return Err(Error::input("changed during the run; the same command reads it anew").in_file(&input.name));
    }
    Ok(ending)
}

fn grade(
    job: &Experiment,
    instance: &Instance,
    output: Option<&[u8]>,
    stored: Option<String>,
    warnings: &mut Vec<String>,
) -> Result<Row, Obstacle> {
    let read = |output| Solution::from_output(output, job.subject().problem, instance, Origin::New(&job.orders.ignore));
    let solution = match output.map(read).transpose() {
        Ok(read) => read.map(|(solution, notes)| {
            warnings.extend(notes.first().map(|note| job.subject().warning(note)));
            solution
        }),
        Err(error) => return Ok(job.subject().unreadable(&error)),
    };
    let mut settings = Settings::default().with_threads(1).with_time_limit(job.orders.optimum_time);
    settings.memory_limit = Some(job.orders.optimum_memory);
    let (name, optimum) = job.optimum(stored, instance, &settings, warnings)?;
    let row = match solution {
        Some(solution) => job.subject().grade(instance, &solution, &optimum, &settings)?,
        None => job.subject().label(instance, &optimum),
    };
    Ok(Row { files: Files { optimum: Some(name), ..Files::default() }, ..row })
}
