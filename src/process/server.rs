//! A command that stays alive, and answers each line of its input with one line of JSON.
//!
//! That saves starting an interpreter for every instance. After any fault the command is ended, and the next question
//! starts it again, so that a late or a surplus line is never taken for the answer to another question.
//!
//! A command that is greeted is one of ours. It may also print *reports*, which are lines that begin with [`REPORT`].

use super::group::Group;
use super::usage::{Stopwatch, Usage};
use super::{Caps, Ending, Fault, Output, POLL, Stream, collect, failure, unstartable};
use crate::system::checked;
use checker::error::{Result, shorten};
use serde::Deserialize;
use std::io::{self, PipeWriter, Write};
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// How long to wait before writing more of a question that the pipe could not take.
const WRITE_PAUSE: Duration = Duration::from_millis(1);
/// The time for answering the greeting, in which an interpreter loads its libraries, perhaps from a slow file system.
const GREETING_TIME: Duration = Duration::from_secs(120);

const REPORT: u8 = b'!';

pub struct Server {
    line: String,
    folder: PathBuf,
    /// A first line that each start of the command is sent, and answers outside the time of any question.
    greeting: Option<String>,
    /// Whether each answer comes with its CPU time and its peak memory, which take a few system calls.
    is_measured: bool,
    running: Option<Running>,
    reports: Vec<Vec<u8>>,
}

struct Running {
    group: Group,
    input: PipeWriter,
    streams: [Stream; 2],
    /// `None` for a command that makes none.
    reports: Option<Vec<Vec<u8>>>,
}

/// The answer of a command that has failed on this question alone.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Complaint {
    error: String,
}

impl Server {
    /// A shell command for `folder`, which is not started yet.
    pub fn new(line: &str, folder: &Path, greeting: Option<String>) -> Self {
        Self {
            line: line.into(),
            folder: folder.into(),
            greeting,
            is_measured: false,
            running: None,
            reports: Vec::new(),
        }
    }

    pub fn measured(self) -> Self {
        Self { is_measured: true, ..self }
    }

    /// The reports since the last call, also those of a command that has failed since.
    pub fn take_reports(&mut self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.reports)
    }

    /// The answer to a question of one line.
    pub fn ask(&mut self, question: &str, caps: Caps, stop: &dyn Fn() -> bool) -> Result<Ending> {
        let mut running = match self.running.take().and_then(Running::if_idle) {
            Some(running) => running,
            None => {
                let mut fresh = Running::start(&self.line, &self.folder, caps.memory).map_err(unstartable)?;
                fresh.reports = self.greeting.as_ref().map(|_| Vec::new());
                let patient = Caps { time: GREETING_TIME, output: u64::MAX, ..caps };
                let greeted = self.greeting.as_ref().map(|line| fresh.exchange(line, patient, stop).and_then(accepted));
                if let Some(Err(fault)) = greeted {
                    self.reports.extend(fresh.reports.take().unwrap_or_default());
                    return Ok(Ending {
                        output: Err(fault),
                        usage: Usage::default(),
                        is_killed: fresh.group.is_killed(),
                    });
                }
                fresh
            }
        };
        let members = |running: &Running| if self.is_measured { running.group.members() } else { Vec::new() };
        let (watch, began) = (Stopwatch::start(&members(&running)), Instant::now());
        let answer = running.exchange(question, caps, stop);
        let (usage, is_killed) = (watch.read(began.elapsed(), &members(&running)), running.group.is_killed());
        self.reports.extend(running.reports.iter_mut().flat_map(std::mem::take));
        self.running = answer.is_ok().then_some(running);
        Ok(Ending { output: answer.and_then(accepted), usage, is_killed })
    }
}

fn accepted(answer: Vec<u8>) -> Output {
    match serde_json::from_slice::<Complaint>(&answer) {
        Ok(Complaint { error }) if answer.trim_ascii_start().starts_with(b"{") => Err(Fault::Failed(error)),
        _ => Ok(answer),
    }
}

impl Running {
    fn start(line: &str, folder: &Path, memory: u64) -> io::Result<Self> {
        let (input, out, err) = (io::pipe()?, io::pipe()?, io::pipe()?);
        // A command that never reads must not block its caller.
        // SAFETY: this `fcntl` takes no pointer.
        checked(unsafe { libc::fcntl(input.1.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) })?;
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(line).current_dir(folder).stdin(input.0).stdout(out.1).stderr(err.1);
        let streams = [out.0, err.0].map(|pipe| Stream { pipe: Some(pipe), bytes: Vec::new() });
        Ok(Self { group: Group::spawn(command, memory)?, input: input.1, streams, reports: None })
    }

    /// The command, if it is alive and has printed nothing since its last answer.
    fn if_idle(mut self) -> Option<Self> {
        collect(&mut self.streams, -1, Duration::ZERO);
        self.set_reports_aside();
        self.streams[1].bytes.clear();
        (!self.group.has_ended() && self.streams[0].bytes.trim_ascii().is_empty()).then_some(self)
    }

    /// Takes the whole reports from the start of the output, and tells how many bytes they had.
    fn set_reports_aside(&mut self) -> usize {
        let Some(reports) = &mut self.reports else { return 0 };
        let (printed, mut length) = (&mut self.streams[0].bytes, 0);
        while printed.get(length) == Some(&REPORT)
            && let Some(end) = printed[length..].iter().position(|&byte| byte == b'\n')
        {
            reports.push(printed[length + 1..length + end].into());
            length += end + 1;
        }
        printed.drain(..length).len()
    }

    fn exchange(&mut self, question: &str, caps: Caps, stop: &dyn Fn() -> bool) -> Output {
        let (began, question) = (Instant::now(), format!("{question}\n"));
        let (mut unsent, mut searched) = (question.as_bytes(), 0usize);
        loop {
            unsent = self.send(unsent);
            let has_ended = self.group.has_ended();
            let patience = if unsent.is_empty() { POLL } else { WRITE_PAUSE };
            let has_more = collect(&mut self.streams, self.group.descriptor(), patience);
            searched = searched.saturating_sub(self.set_reports_aside());
            let printed = &self.streams[0].bytes;
            if printed.len() as u64 > caps.output {
                return Err(Fault::Failed(format!("it printed more than the limit of {} bytes", caps.output)));
            }
            self.group.excess().map_or(Ok(()), Err)?;
            let is_whole = printed[searched..].contains(&b'\n') && !printed.trim_ascii().is_empty();
            searched = printed.len();
            if is_whole {
                return self.take_answer(unsent.is_empty());
            }
            if has_ended && !has_more {
                let early = || Fault::Failed("it ended without a whole line as its answer".into());
                return Err(failure(self.group.end(), &self.streams[1].bytes, stop).unwrap_or_else(early));
            }
            if stop() {
                return Err(Fault::Stopped);
            }
            if began.elapsed() >= caps.time {
                return Err(Fault::Timeout);
            }
        }
    }

    /// Writes what the pipe takes now, and returns the rest. Nothing is left for a command that has closed its input.
    fn send<'a>(&mut self, mut unsent: &'a [u8]) -> &'a [u8] {
        while !unsent.is_empty() {
            match self.input.write(unsent) {
                Ok(count) => unsent = &unsent[count..],
                Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => break,
                Err(_) => return &[],
            }
        }
        unsent
    }

    fn take_answer(&mut self, is_asked: bool) -> Output {
        let printed = std::mem::take(&mut self.streams[0].bytes);
        let answer = printed.trim_ascii();
        let cause = match () {
            _ if !is_asked => "it answered before it had read its line",
            _ if answer.contains(&b'\n') => "it printed more than one line",
            _ if serde_json::from_slice::<serde::de::IgnoredAny>(answer).is_err() => "its line is not JSON",
            _ => return Ok(answer.into()),
        };
        Err(Fault::Failed(format!("{cause}: {:?}", shorten(&String::from_utf8_lossy(answer)))))
    }
}
