//! `audit`.

use super::host::{Host, Limits, optional, request};
use crate::audit::{self, Function, Request, Source, Subject};
use crate::console::seconds;
use crate::record::Namer;
use checker::error::{Error, Result};
use formats::{Instance, Outcome};
use serde::Deserialize;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Deserialize)]
struct AuditRequest {
    problem: String,
    name: String,
    command: Option<String>,
    #[serde(default)]
    persistent: bool,
    claim: Option<String>,
    guarantee: Option<String>,
    family: Option<String>,
    count: Option<u64>,
    hunt: bool,
    exact_floats: bool,
    all: Option<String>,
    seed: u64,
    job_limit: Option<String>,
    #[serde(flatten)]
    limits: Limits,
}

/// What an audit found.
pub struct Audited {
    /// What `audit --json` prints.
    pub json: String,
    /// The same for a person.
    pub text: String,
    /// The worst instance, and the smallest violation of a hunt.
    pub witnesses: [Option<Witness>; 2],
}

/// An instance, with the heuristic's solution as JSON and with the optimum.
pub type Witness = (Instance, Option<String>, Option<Outcome>);

/// What rows call these files.
pub fn names_of(files: &[PathBuf]) -> Vec<String> {
    let namer = Namer::here(files.iter());
    files.iter().map(|file| namer.name(file)).collect()
}

/// Audits the `function`, or else what the request names, on the `given` instances or on those of the request.
pub fn audit(
    json: &str,
    function: Option<Arc<dyn Function>>,
    given: &[(String, &Instance)],
    out: Option<&Path>,
    host: &Host,
) -> Result<Audited> {
    let asked: AuditRequest = request(json)?;
    let source = match (&asked.family, &asked.all, asked.count) {
        (.., Some(0)) => return Err(Error::input("count must be at least 1")),
        (Some(family), ..) if asked.hunt => Source::Hunt(family, asked.seed),
        (Some(family), _, count) => Source::Family(family, asked.seed, count.unwrap_or(audit::SAMPLE)),
        (_, Some(class), _) => Source::Class(class),
        _ if given.is_empty() => return Err(Error::input("there are no instances")),
        _ => Source::Given(given),
    };
    let (problem, name) = (asked.problem.parse()?, &asked.name);
    let subject = match function {
        Some(function) => Subject { function: Some(function), ..Subject::of_function(problem, name) },
        None => Subject { command: asked.command, persistent: asked.persistent, ..Subject::new(problem, name) },
    };
    let (own, total) = (host.clone(), source.count());
    let request = Request {
        subject: Subject { claim: optional("claim", &asked.claim, str::parse)?, ..subject },
        guarantee: asked.guarantee,
        exact_floats: asked.exact_floats,
        job_limit: optional("job_limit", &asked.job_limit, seconds)?,
        memory: asked.limits.memory()?.unwrap_or(u64::MAX),
        settings: asked.limits.settings(host)?,
        observer: Some(Arc::new(move |done| own.pulse(|| json!({"done": done, "total": total})))),
    };
    let bench = request.bench(&source)?;
    let (findings, saved) = audit::audit(&bench, &source, out)?;
    saved.iter().flat_map(|saved| &saved.note).for_each(|note| host.warn(note));
    let witnesses = [findings.worst(), findings.smallest()].map(|trial| {
        let trial = trial?;
        let solution = trial.solution.as_ref().map(|solution| solution.to_json(&trial.instance));
        Some((trial.instance.clone(), solution, trial.optimum.clone()))
    });
    let folder = saved.map(|saved| saved.folder.display().to_string());
    Ok(Audited { json: findings.to_json(folder.as_deref()), text: findings.to_string(), witnesses })
}
