//! Runs the subject on one instance, solves that instance, and grades the one against the other.

use super::{Builtin, Manner, Subject};
use crate::console::Event;
use crate::grade::Claim;
use crate::process::{self, Caps, Fault, Output, Server};
use crate::record::{Files, Row, RowStatus, Store, instance_name};
use crate::solve::{Settings, Start};
use checker::error::{Error, ErrorKind, Result};
use checker::number::{Extended, Rational, whole};
use checker::problem::Problem;
use formats::{Instance, Origin, Outcome, Solution};
use num_traits::Signed;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(20);
/// The stack that a built-in algorithm has under `run`.
const STACK_BYTES: usize = 8 << 20;
/// On so few calls and links, a rule ends sooner than a thread starts.
const FEW_CALLS: usize = 32;
/// How far a function may run past the audit's end, so that one which is about to return is not interrupted.
const FUNCTION_GRACE: Duration = Duration::from_millis(250);
/// However short the audit, its first run may take this long, so that there is something to report.
const FIRST_RUN: Duration = Duration::from_secs(1);

/// The subject of an audit, and the limits under which it is tried.
pub struct Bench {
    pub subject: Subject,
    /// Test only the guarantees whose source holds this text.
    pub only: Option<String>,
    /// Whether a function's arithmetic with floats is done exactly.
    pub exact_floats: bool,
    /// A hunt takes no instance with a smaller optimum.
    pub min_optimum: Option<Rational>,
    /// The limits of one run of the subject.
    pub caps: Caps,
    /// The settings of one solve.
    pub settings: Settings,
    /// When the whole audit ends.
    pub deadline: Option<Instant>,
    /// The subject, if it is a command that stays alive.
    pub(super) server: Option<Mutex<Server>>,
    /// The columns of its solutions that do not matter, and whether a solution has drawn a warning.
    pub(super) ignore: Vec<String>,
    pub(super) has_warned: AtomicBool,
    pub(super) attempts: Arc<AtomicU64>,
    /// The instances of a sample.
    pub(super) total: Option<u64>,
}

/// A heuristic's run on one instance.
#[derive(Clone)]
pub struct Trial {
    /// The instance.
    pub instance: Instance,
    /// The grade.
    pub row: Row,
    /// The heuristic's solution, if it gave one.
    pub solution: Option<Solution>,
    /// What a command printed, or a function returned.
    output: Option<Vec<u8>>,
    /// The result that it was graded against.
    pub optimum: Option<Outcome>,
    /// How bad it is: first whether it fails or violates a claim, then its ratio or its strain on the chosen guarantee.
    pub(super) badness: (bool, Extended),
}

/// What a run says against its heuristic, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trouble {
    None,
    /// It crashed, hung, or gave no solution. That refutes nothing.
    Failure,
    /// Its solution is invalid, or breaks a claim.
    Violation,
}

impl Trouble {
    pub fn of(row: &Row) -> Self {
        match (row.status, row.claim) {
            (RowStatus::Invalid, _) | (RowStatus::Valid, Some(Claim::Violated)) => Self::Violation,
            (RowStatus::Valid, _) => Self::None,
            (RowStatus::Error | RowStatus::Timeout, _) => Self::Failure,
        }
    }
}

pub enum Attempt {
    Done(Box<Trial>),
    /// The instance lies outside what the problem, the algorithm or the chosen guarantee covers.
    Refused(Error),
    /// Whether its solution is valid could not be decided in time.
    Undecided,
    /// The audit is over.
    Stopped,
}

impl Bench {
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_over(&self) -> bool {
        self.is_interrupted() || self.time_left() == Some(Duration::ZERO)
    }

    pub fn is_interrupted(&self) -> bool {
        self.settings.tell(progress(&self.attempts, self.total));
        self.settings.interrupt.load(Relaxed)
    }

    /// Tries an instance, with `solve_time` in place of the usual limit of a solve.
    ///
    /// A run that the audit's end cuts short says nothing.
    pub fn attempt(&self, name: &str, instance: Instance, solve_time: Option<Duration>) -> Result<Attempt> {
        if let Err(error) = self.subject.problem.accepts(instance.view()) {
            return Ok(Attempt::Refused(error));
        }
        let (began, caps, mut output) = (Instant::now(), self.caps, None);
        let has_grace = || self.attempts.load(Relaxed) == 0 && began.elapsed() < FIRST_RUN;
        let stop = || if has_grace() { self.is_interrupted() } else { self.is_over() };
        if stop() {
            return Ok(Attempt::Stopped);
        }
        let answer = match self.subject.builtin()? {
            Some(builtin) => match run_builtin(builtin, &instance, caps.time, &stop)? {
                Ok(Err(error)) if error.kind() == ErrorKind::Input => return Ok(Attempt::Refused(error)),
                Ok(Err(error)) => return Err(error),
                answer => answer,
            },
            None => {
                let printed = self.ask(&instance, caps, &stop)?;
                printed.map(|printed| self.read(output.insert(printed), &instance))
            }
        };
        let seconds = began.elapsed().as_micros() as f64 / 1e6;
        let (row, solution, optimum) = match answer.map_err(|fault| self.subject.faulted(fault, caps.time)) {
            Ok(Ok(solution)) => {
                let (row, optimum) = self.grade(&instance, &solution, solve_time)?;
                // It is the check that ran out of time, and not the subject.
                if row.status == RowStatus::Timeout {
                    return Ok(Attempt::Undecided);
                }
                (row, Some(solution), Some(optimum))
            }
            Ok(Err(error)) => (self.subject.unreadable(&error), None, None),
            Err(Some(row)) => (row, None, None),
            Err(None) => return Ok(Attempt::Stopped),
        };
        self.attempts.fetch_add(1, Relaxed);
        let mut row = Row { instance: name.into(), size: instance.size(), seconds, ..row };
        Ok(match self.severity(&mut row) {
            Ok(severity) => {
                let badness = (Trouble::of(&row) != Trouble::None, severity);
                Attempt::Done(Box::new(Trial { instance, row, solution, output, optimum, badness }))
            }
            Err(error) => Attempt::Refused(error),
        })
    }

    /// The subject's solution, unchecked, if it gives one. [`Self::attempt`] tells why it gives none.
    pub fn answer(&self, instance: &Instance) -> Result<Option<Solution>> {
        let stop = || self.is_over();
        Ok(match self.subject.builtin()? {
            Some(builtin) => run_builtin(builtin, instance, self.caps.time, &stop)?.ok().and_then(Result::ok),
            None => (self.ask(instance, self.caps, &stop)?.ok()).and_then(|printed| self.read(&printed, instance).ok()),
        })
    }

    /// Reads the subject's output, and passes on the first warning about any.
    fn read(&self, output: &[u8], instance: &Instance) -> Result<Solution> {
        let (solution, notes) =
            Solution::from_output(output, self.subject.problem, instance, Origin::New(&self.ignore))?;
        if let Some(note) = notes.first().filter(|_| !self.has_warned.swap(true, Relaxed)) {
            self.settings.warn(self.subject.warning(note));
        }
        Ok(solution)
    }

    /// The time for a call of the subject's function that begins now: that of one run, unless the audit ends sooner.
    pub fn call_limit(&self) -> Duration {
        let least = if self.attempts.load(Relaxed) == 0 { FIRST_RUN } else { Duration::ZERO };
        self.time_left().map_or(self.caps.time, |left| self.caps.time.min(least.max(left + FUNCTION_GRACE)))
    }

    /// Runs a subject that is a user's own.
    fn ask(&self, instance: &Instance, caps: Caps, stop: &dyn Fn() -> bool) -> Result<Output> {
        if let Some(function) = &self.subject.function {
            let (manner, limit) = (Manner { is_exact: self.exact_floats, ..Manner::default() }, self.call_limit());
            return Ok(match function.call(instance, manner, limit) {
                Err(Fault::Timeout) if limit < caps.time => Err(Fault::Stopped),
                answer => answer.map(String::into_bytes),
            });
        }
        let json = instance.to_json_for(self.subject.problem)?;
        if let Some(server) = &self.server {
            return Ok(server.lock().unwrap_or_else(PoisonError::into_inner).ask(&json, caps, stop)?.output);
        }
        let (line, input) = (self.subject.command.as_deref().unwrap_or_default(), json + "\n");
        Ok(process::shell(line, Path::new("."), input.as_bytes(), caps, stop)?.output)
    }

    fn grade(&self, instance: &Instance, solution: &Solution, solve_time: Option<Duration>) -> Result<(Row, Outcome)> {
        let problem = self.subject.problem;
        let time_limit = solve_time.or(self.settings.time_limit).into_iter().chain(self.time_left()).min();
        let settings = Settings { time_limit, ..self.settings.clone() };
        let start = Some(solution).filter(|own| problem != Problem::MaxMin && own.value(problem, instance).is_ok());
        let optimum = Start::new(problem, instance).with(start).solve(&settings)?.0;
        // Frequencies take a solve to validate, and the audit's deadline must not turn that into a timeout.
        Ok((self.subject.grade(instance, solution, &optimum, &self.settings)?, optimum))
    }

    /// The ratio, or the strain on the chosen guarantees, of which the row then keeps no others that hold.
    fn severity(&self, row: &mut Row) -> Result<Extended> {
        if row.status != RowStatus::Valid {
            return Ok(Extended::Infinite);
        }
        let Some(only) = &self.only else { return Ok(row.ratio_lower.clone().unwrap_or_else(|| without_ratio(row))) };
        row.guarantees.retain(|finding| finding.source.contains(only) || finding.claim == Claim::Violated);
        row.claim = row.guarantees.iter().map(|finding| finding.claim).max();
        let strain = row.guarantees.iter().map(|finding| finding.strain).reduce(f64::max);
        let strain = strain.ok_or_else(|| Error::input(format!("the condition of {only} is not met")))?;
        Ok(Rational::from_float(strain).map_or(Extended::Infinite, Into::into))
    }
}

/// A file may hold several instances, so the attempts can pass the `total` that was foreseen.
pub fn progress(attempts: &AtomicU64, total: Option<u64>) -> Event<'static> {
    let done = attempts.load(Relaxed);
    Event::Progress { done, total: total.filter(|&total| done <= total) }
}

/// One more than the difference over the size of the value, which counts as at least 1.
fn without_ratio(row: &Row) -> Extended {
    let size = row.value.as_ref().and_then(Extended::finite).map_or(whole(1), |value| value.abs().max(whole(1)));
    match &row.difference_lower {
        Some(Extended::Finite(difference)) => (difference / size + whole(1)).into(),
        other => other.clone().unwrap_or(whole(1).into()),
    }
}

/// Runs a built-in algorithm without the cost of a process. One that overruns is left behind, and ends with the program.
fn run_builtin(
    builtin: Builtin,
    instance: &Instance,
    limit: Duration,
    stop: &dyn Fn() -> bool,
) -> Result<Result<Result<Solution>, Fault>> {
    let is_small = match instance {
        Instance::Calls(calls) => calls.len().max(calls.network().links().len()) <= FEW_CALLS,
        Instance::Packing(packing) => packing.item_count().max(packing.sizes().len()) <= FEW_CALLS,
        Instance::Jobs(_) => instance.size() <= FEW_CALLS,
        _ => false,
    };
    if is_small {
        return Ok(Ok(builtin.run(instance)));
    }
    let (began, instance, (sender, answer)) = (Instant::now(), instance.clone(), mpsc::channel());
    let thread =
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(builtin.run(&instance)).is_ok());
    thread.map_err(|error| Error::internal(format!("no thread could be started: {error}")))?;
    loop {
        match answer.recv_timeout(POLL) {
            Ok(answer) => return Ok(Ok(answer)),
            Err(RecvTimeoutError::Disconnected) => return Err(Error::internal("a built-in algorithm panicked")),
            Err(_) if stop() => return Ok(Err(Fault::Stopped)),
            Err(_) if began.elapsed() >= limit => return Ok(Err(Fault::Timeout)),
            Err(_) => {}
        }
    }
}

impl Trial {
    /// The worst of an audit is the highest by this, so a crash never hides a violation.
    pub fn rank(&self) -> (Trouble, &Extended) {
        (Trouble::of(&self.row), &self.badness.1)
    }

    /// The solution as the subject gave it.
    pub fn solution_text(&self) -> Option<Vec<u8>> {
        self.output.clone().or_else(|| Some(self.solution.as_ref()?.to_json(&self.instance).into_bytes()))
    }

    /// Stores its files, and returns the row that names them.
    pub fn keep(&self, store: &Store) -> Result<Row> {
        let instance = store.put_instance(&self.instance.to_json())?;
        let put =
            |what, content: Option<Vec<u8>>| content.map(|own| store.put_beside(&instance, what, &own)).transpose();
        let optimum = put("optimum", self.optimum.as_ref().map(|optimum| optimum.to_json(&self.instance).into()))?;
        let files = Files {
            solution: put("solution", self.solution_text())?,
            optimum,
            instance: Some(instance_name(&instance)),
        };
        Ok(Row { files, ..self.row.clone() })
    }
}
