//! `solve`, `verify` and `check`.

use super::host::{Document, Host, Limits, choice, optional, request};
use crate::audit::{Builtin, Case, Function, referee};
use crate::batch::recheck;
use crate::cli::check::alpha;
use crate::console::Exit;
use crate::grade::{UNCONFIRMED, Verdict, check_with, confirmed};
use crate::measure::workload_measures;
use crate::record::Folder;
use crate::solve::{ResultFile, Settings, Start, is_result, resume};
use checker::error::{Error, ErrorKind, Result};
use checker::instance::Kind;
use checker::problem::Problem;
use checker::solution::Schedule;
use checker::verify::{Rejection, Verification};
use formats::{Instance, Outcome, verify_until};
use serde::Deserialize;
use serde_json::json;
use std::path::Path;
use std::time::{Duration, Instant};

#[derive(Deserialize)]
struct SolveRequest {
    problem: String,
    backend: String,
    #[serde(flatten)]
    limits: Limits,
}

/// Solves, perhaps from a result or a solution. The best result so far is kept in `out`, and at last the final one.
pub fn solve(
    json: &str,
    instance: &Instance,
    given: Option<&Document>,
    out: Option<&Path>,
    host: &Host,
) -> Result<Outcome> {
    let SolveRequest { problem, backend, limits } = request(json)?;
    let problem: Problem = problem.parse()?;
    let (began, settings) = (Instant::now(), limits.settings(host)?.with_backend(choice("backend", &backend)?));
    problem.accepts(instance.view())?;
    let (file, mut start) = (out.map(ResultFile::open).transpose()?, Start::new(problem, instance));
    if let Some(given) = given {
        take_up(given, &mut start, out, &settings)?.into_iter().for_each(|note| host.warn(note));
    }
    let (left, own) = (settings.clone().since(began), host.clone());
    let Some(file) = file else { return resume(start, &left) };
    let mut outcome = resume(start, &file.keeping(left, move |error| own.warn(error)))?;
    // An error would cost the caller the result, which can still be saved elsewhere.
    let note = file.conclude(&mut outcome, instance, &settings.since(began));
    note.unwrap_or_else(|error| Some(error.to_string())).into_iter().for_each(|note| host.warn(note));
    Ok(outcome)
}

/// Writes a result, unless the file holds a better one. Returns a note for the user if it does.
pub fn save_result(outcome: &Outcome, instance: &Instance, path: &Path) -> Result<Option<String>> {
    let settings = Settings::default().with_time_limit(Duration::ZERO);
    ResultFile::open(path)?.conclude(&mut outcome.clone(), instance, &settings)
}

fn take_up(given: &Document, start: &mut Start, out: Option<&Path>, settings: &Settings) -> Result<Vec<String>> {
    let target = out.and_then(|out| out.canonicalize().ok());
    let is_replaced = matches!(given, Document::File(path) if target.is_some() && path.canonicalize().ok() == target);
    given.read(|text| match start.add_text(text, &settings.replay_limit()) {
        Ok(_) if is_replaced && !is_result(text) => Err(Error::input("is the start, and would be overwritten")),
        Err(error) if error.kind() == ErrorKind::Invalid => {
            Err(Error::input(format!("the start is not valid: {}", error.cause())))
        }
        notes => notes,
    })
}

/// What the checker says.
pub enum Checked<T> {
    /// Everything follows.
    Accepted(T),
    /// Nothing false was found, but this stays unproved.
    Unproved(String),
    /// This does not follow.
    Rejected(String),
}

/// Replays a result.
pub fn verify(
    instance: &Instance,
    result: &Document,
    time_limit: &Option<String>,
    host: &Host,
) -> Result<Checked<Outcome>> {
    let stop = host.limit(time_limit)?;
    let outcome = match result.outcome(instance) {
        Err(error) if error.kind() == ErrorKind::Invalid => return Ok(Checked::Rejected(error.cause().into())),
        outcome => outcome?,
    };
    Ok(match verify_until(instance, &outcome, &stop) {
        Ok(Verification::Certified) => Checked::Accepted(outcome),
        Ok(Verification::Unproved { gap }) => Checked::Unproved(gap),
        Err(Rejection::Abandoned) => Checked::Unproved("the time limit ended the check".into()),
        Err(limit @ Rejection::TooLarge(_)) => return Err(Error::input(limit.to_string())),
        Err(rejection) => Checked::Rejected(rejection.to_string()),
    })
}

/// Checks every row of the folder of a batch or an audit, and holds the `function` to the certificate there.
pub fn verify_folder(
    path: &Path,
    function: Option<&dyn Function>,
    time_limit: &Option<String>,
    host: &Host,
) -> Result<Checked<String>> {
    let (folder, stop) = (Folder::open(path)?, host.limit(time_limit)?);
    let found = recheck(&folder, &stop)?;
    let (exit, text) = match function {
        Some(function) if found.exit() == Exit::Success => {
            let (exit, remark) = referee(&folder, function, &stop)?;
            (exit, if exit == Exit::Success { format!("{found}\n{remark}") } else { remark })
        }
        _ => (found.exit(), found.to_string()),
    };
    Ok(match exit {
        Exit::Success => Checked::Accepted(text),
        Exit::Open => Checked::Unproved(text),
        _ => Checked::Rejected(text),
    })
}

#[derive(Deserialize)]
struct CheckRequest {
    problem: String,
    claim: Option<String>,
    algorithm: Option<String>,
    alpha: Option<String>,
    #[serde(flatten)]
    limits: Limits,
}

/// Grades a solution, and gives the verdict as JSON and for a person. A `known` optimum is verified first.
pub fn check(
    json: &str,
    instance: &Instance,
    solution: &Document,
    known: Option<&Document>,
    host: &Host,
) -> Result<Checked<[String; 2]>> {
    let asked: CheckRequest = request(json)?;
    let (began, problem, settings): (_, Problem, _) =
        (Instant::now(), asked.problem.parse()?, asked.limits.settings(host)?);
    let (claim, alpha) = (optional("claim", &asked.claim, str::parse)?, optional("alpha", &asked.alpha, alpha)?);
    let builtin = asked.algorithm.map(|name| Builtin::named(&name, problem)).transpose()?;
    if alpha.is_some() && problem.kind() != Kind::Calls {
        return Err(Error::input(format!("alpha is for calls, not for {problem}")));
    }
    problem.accepts(instance.view())?;
    let stored = known.map(|known| known.outcome(instance)).transpose()?;
    let known = match stored.map(|stored| confirmed(stored, problem, instance, &settings)).transpose() {
        Err(error) if error.kind() == ErrorKind::Invalid => return Ok(Checked::Rejected(error.cause().into())),
        known => known?,
    };
    if matches!(known, Some(None)) {
        host.warn(UNCONFIRMED);
    }
    let (known, settings) = (known.flatten(), settings.since(began));
    let (mut findings, mut warnings) = (Vec::new(), Vec::new());
    let verdict = match solution.solution(problem, instance) {
        Ok((solution, notes)) => {
            warnings = notes;
            let mut verdict = check_with(problem, instance, &solution, claim.as_ref(), &settings, known.as_ref())?;
            if let Verdict::Valid(grade) = &mut verdict {
                if let (Some(alpha), Instance::Calls(calls), Schedule::Calls(own)) =
                    (&alpha, instance, &solution.schedule)
                {
                    grade.measures.extend(workload_measures(own, calls, alpha)?);
                }
                let case = builtin.map(|builtin| Case { builtin, problem, instance, solution: &solution, grade });
                findings.extend(case.iter().flat_map(Case::findings));
                grade.claim = grade.claim.or(findings.iter().map(|finding| finding.claim).max());
            }
            verdict
        }
        Err(error) => Verdict::from_error(error)?,
    };
    let mut object = verdict.to_value();
    object["guarantees"] = json!(findings);
    object["warnings"] = warnings.into();
    Ok(Checked::Accepted([object.to_string(), verdict.to_string()]))
}
