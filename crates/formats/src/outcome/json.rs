//! Results as JSON.

use crate::text::json::Json;
use crate::text::json_text::{nullable, object, string};
use crate::{Instance, Outcome, Solution, display_name, read_text, solution};
use checker::error::{Error, Result};
use checker::instance::Shares;
use checker::number::{self, Rational, fraction, whole};
use checker::problem::Problem;
use checker::statement::{Evidence, Status};
use checker::verify::Proof;
use std::path::Path;
use std::time::Duration;

const FORMAT: &str = "certiopt-result/1";

fn choice<T: Copy>(json: Json, what: &str, options: [T; 2], name: fn(T) -> &'static str) -> Result<T> {
    let text = json.text()?;
    let found = options.into_iter().find(|&option| name(option) == text);
    json.locate(found.ok_or_else(|| Error::unknown(what, &text, options.map(name))))
}

fn proof(json: Json) -> Result<Proof> {
    match json.peek("version")? {
        Some(version) if !Proof::VERSIONS.contains(&version.count(u64::MAX)?) => Err(version.error(format!(
            "this release reads proofs of versions 1 to {}, not {}",
            Proof::VERSIONS.end(),
            version.raw()
        ))),
        _ => json.deserialize(),
    }
}

/// The solution of a result. One from a table whose clients had no names in its release numbers them from 1.
fn solution(json: Json, problem: Problem, instance: &Instance) -> Result<Solution> {
    let is_valid = |read: &Result<Solution>| read.as_ref().is_ok_and(|own| own.value(problem, instance).is_ok());
    let read = solution::json::read_bare(json, instance);
    match instance {
        Instance::Shares(shares) if !shares.names().is_numbered() && !is_valid(&read) => {
            let numbered = Instance::Shares(Shares::from_weights(None, shares.weights().to_vec())?);
            Some(solution::json::read_bare(json, &numbered)).filter(is_valid).unwrap_or(read)
        }
        _ => read,
    }
}

fn read(json: Json, instance: &Instance) -> Result<Outcome> {
    let format = json.peek("format")?.ok_or_else(|| json.error("this is not a result: it has no field \"format\""))?;
    if format.text()? != FORMAT {
        return format.locate(Err(Error::unknown("format", &format.text()?, [FORMAT])));
    }
    let known = [
        "format",
        "problem",
        "status",
        "evidence",
        "answer",
        "unbounded",
        "value",
        "lower",
        "upper",
        "solution",
        "proof",
        "seconds",
    ];
    let fields = json.object(&known)?;
    let problem = fields.require("problem")?;
    let problem: Problem = problem.locate(problem.text()?.parse())?;
    instance.view().expect(problem.kind(), problem.name()).map_err(|error| Error::invalid(error.cause()))?;
    let micros = fields.read("seconds", Json::number)?.and_then(|s| number::to_whole(&(s * whole(1_000_000)).round()));
    Ok(Outcome {
        problem,
        status: choice(fields.require("status")?, "status", [Status::Solved, Status::Open], Status::name)?,
        evidence: choice(
            fields.require("evidence")?,
            "evidence",
            [Evidence::Certified, Evidence::Solver],
            Evidence::name,
        )?,
        answer: fields.read("answer", Json::boolean)?,
        unbounded: fields.read("unbounded", Json::boolean)?.unwrap_or(false),
        value: fields.read("value", Json::number)?,
        lower: fields.read("lower", Json::number)?,
        upper: fields.read("upper", Json::number)?,
        solution: fields.read("solution", |json| solution(json, problem, instance))?,
        elapsed: Duration::from_micros(micros.unwrap_or(0)),
        proof: fields.read("proof", proof)?.unwrap_or_default(),
    })
}

impl Outcome {
    /// The problem that a text states, if it is a result. Its instance is to be read for that problem.
    pub fn problem_in(text: &str) -> Option<Problem> {
        Json::parse(text).ok()?.peek("problem").ok()??.text().ok()?.parse().ok()
    }

    /// Reads a result file that belongs to `instance`. This does not verify it.
    pub fn read(path: impl AsRef<Path>, instance: &Instance) -> Result<Self> {
        let path = path.as_ref();
        Self::from_json(&read_text(path)?, instance).map_err(|error| error.in_file(display_name(path)))
    }

    /// Reads a result from JSON text. This does not verify it.
    pub fn from_json(text: &str, instance: &Instance) -> Result<Self> {
        read(Json::parse(text)?, instance)
    }

    /// The result with its proof as JSON text, with the names of `instance`, which must be the one it belongs to.
    pub fn to_json(&self, instance: &Instance) -> String {
        self.write(instance, serde_json::to_string(&self.proof).ok())
    }

    /// What `solve --json` prints.
    pub fn to_json_without_proof(&self, instance: &Instance) -> String {
        self.write(instance, None)
    }

    fn write(&self, instance: &Instance, proof: Option<String>) -> String {
        let exact = |x: &Option<Rational>| Some(nullable(x.as_ref().map(string)));
        object([
            ("format", Some(string(FORMAT))),
            ("problem", Some(string(self.problem))),
            ("status", Some(string(self.status.name()))),
            ("evidence", Some(string(self.evidence.name()))),
            ("answer", Some(nullable(self.answer))),
            ("unbounded", (self.problem == Problem::Linear).then(|| self.unbounded.to_string())),
            ("value", exact(&self.value)),
            ("lower", exact(&self.lower)),
            ("upper", exact(&self.upper)),
            ("solution", Some(nullable(self.solution.as_ref().map(|solution| solution.to_json(instance))))),
            ("proof", proof),
            ("seconds", Some(crate::decimal::decimal(&fraction(self.elapsed.as_micros(), 1_000_000), 6))),
        ])
    }
}
