//! Chooses among the ways to read a solution, so that no guess decides a verdict.
//!
//! A reading that accounts for everything beats one that leaves a vertex out or meets a name that it cannot place.
//! Readings of equal standing must give the same verdict, or the file is refused. Each is put into certiopt's own JSON
//! and read from there, so all forms meet the same rules.

use super::reader::{Reader, is_number};
use super::stated::Statement;
use super::{Solution, json};
use crate::Instance;
use crate::text::json::Json;
use crate::text::json_text::{list, object};
use checker::error::{Error, ErrorKind, Result};
use checker::problem::Problem;
use checker::solution::Schedule;
use itertools::Itertools;

/// The most readings of one file that are graded.
const GRADED: usize = 64;

/// Fields of a solution in certiopt's own JSON.
pub type Fields = Vec<(&'static str, String)>;

/// One way to read a part of the file.
#[derive(Clone)]
pub struct Reading {
    /// As what, for a message.
    pub how: String,
    pub fields: Result<Fields>,
    /// Whether it accounts for all of that part and for all of the instance.
    pub is_whole: bool,
    /// Whether it knows the items of a packing by their sizes.
    pub is_by_size: bool,
    /// What it assumes or leaves out.
    pub notes: Vec<String>,
}

impl Reading {
    pub fn of_names(how: &str, fields: Result<Fields>, is_whole: bool, note: Option<String>) -> Self {
        Self { how: how.into(), fields, is_whole, is_by_size: false, notes: Vec::from_iter(note) }
    }
}

/// All that a file holds.
#[derive(Default)]
pub struct Findings<'a> {
    /// Each part that is a solution or a piece of one, with its best readings. All parts must hold.
    parts: Vec<(&'a str, Vec<Reading>)>,
    pub statements: Vec<Statement<'a>>,
}

impl<'a> Findings<'a> {
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }
}

impl<'a> Reader<'a> {
    /// Adds the part at `at`, which must have a reading.
    pub fn add(&self, findings: &mut Findings<'a>, at: &'a str, mut readings: Vec<Reading>) -> Result<()> {
        if readings.iter().any(|own| own.is_whole) {
            readings.retain(|own| own.is_whole);
        }
        let mut errors = readings.iter().filter_map(|own| own.fields.as_ref().err());
        if let Some(refusal) = errors.find(|error| error.kind() != ErrorKind::Invalid) {
            return Err(refusal.clone());
        } else if readings.is_empty() {
            return Err(self.refuse(at, format!("this is in no known form of a solution: {}", self.advice())));
        }
        let content = |own: &Reading| own.fields.as_ref().ok().cloned();
        findings.parts.push((at, readings.into_iter().unique_by(content).collect()));
        Ok(())
    }

    /// The one solution that the findings come to, once what they state of it is checked.
    pub fn settle(&self, findings: &Findings) -> Result<Solution> {
        let count = findings.parts.iter().fold(1usize, |count, (_, own)| count.saturating_mul(own.len()));
        let mut choices = findings.parts.iter().map(|(_, own)| own.iter()).multi_cartesian_product();
        let (Some(first), Some((start, _))) = (choices.next(), findings.parts.first()) else {
            return Err(self.nothing_found());
        };
        if count > GRADED || findings.parts.len() > GRADED {
            return Err(self.refuse(start, format!("the file holds too many solutions: {}", self.advice())));
        }
        let solution = self.assemble(&first, start);
        for other in choices {
            let verdicts = [self.verdict(&solution), self.verdict(&self.assemble(&other, start))];
            let mut pairs = first.iter().zip(&other).zip(&findings.parts);
            let differing = pairs.find(|((a, b), _)| !std::ptr::eq(**a, **b)).filter(|_| verdicts[0] != verdicts[1]);
            if let Some(((a, b), (at, _))) = differing {
                let [is_a, is_b] = verdicts.map(|verdict| verdict.0);
                let both = format!("this can be read as {}{is_a} or as {}{is_b}", a.how, b.how);
                return Err(self.refuse(at, format!("{both}: {}", self.advice())));
            }
        }
        let solution = solution?;
        findings.statements.iter().try_for_each(|statement| self.check(statement, &solution))?;
        first.iter().flat_map(|own| &own.notes).unique().for_each(|note| self.warn(note));
        Ok(solution)
    }

    pub fn nothing_found(&self) -> Error {
        let line = self.text.lines().find(|line| !line.trim().is_empty()).unwrap_or(self.text);
        self.refuse(line, format!("expected JSON, or a table, a list or a dict: {}", self.advice()))
    }

    /// Joins the parts. A field that comes twice makes two solutions, and both must hold.
    fn assemble(&self, readings: &[&Reading], at: &str) -> Result<Solution> {
        let fields: Vec<_> = readings.iter().map(|own| own.fields.as_ref().map_err(Clone::clone)).try_collect()?;
        let versions = fields.into_iter().flatten().unique().map(|(name, text)| (*name, text)).into_group_map();
        let version = |k: usize| {
            let fields = versions.iter().map(|(name, texts)| (*name, texts[k.min(texts.len() - 1)].clone()));
            self.solution(fields.collect())
        };
        let all: Vec<_> = (0..versions.values().map(Vec::len).max().unwrap_or(1)).map(version).try_collect()?;
        let verdict = |own: &Solution| self.verdict(&Ok(own.clone()));
        if all.len() > 1 {
            if let Some(invalid) = all.iter().find(|own| verdict(own) == Verdict::invalid()) {
                return Ok(invalid.clone());
            } else if !all.iter().map(verdict).all_equal() {
                return Err(self.refuse(at, "the file holds several solutions that differ: print only the last"));
            }
        }
        all.into_iter().next().ok_or_else(|| self.nothing_found())
    }

    pub fn solution(&self, mut fields: Fields) -> Result<Solution> {
        let has = |name: &str| fields.iter().any(|field| field.0 == name);
        if let (Instance::Shares(shares), Some(Problem::Perfect)) = (self.instance, self.base())
            && has("offsets")
            && !has("periods")
        {
            fields.extend(shares.periods().map(|periods| ("periods", list(periods))));
        }
        let text = object(fields.into_iter().map(|(name, text)| (name, Some(text))));
        // A place in that text would mean nothing to the user.
        let unplaced = |error: Error| match error.kind() {
            ErrorKind::Invalid => Error::invalid(error.cause()),
            _ => Error::input(error.cause()),
        };
        Json::parse(&text).and_then(|json| json::read_bare(json, self.instance)).map_err(unplaced)
    }

    fn verdict(&self, solution: &Result<Solution>) -> Verdict {
        let solution = match solution {
            Ok(solution) => solution,
            Err(error) if error.kind() == ErrorKind::Invalid => return Verdict::invalid(),
            Err(_) => return Verdict(" (unreadable)".into(), String::new()),
        };
        let itself = || Verdict(String::new(), solution.to_json(self.instance));
        let Some(problem) = self.problem else { return itself() };
        match (&solution.schedule, self.instance, solution.value(problem, self.instance)) {
            // Frequencies alone are graded by a solve, and those of `max-min` one by one.
            (Schedule::Graph(own), ..) if own.frequencies.is_some() && !own.is_scheduled() => itself(),
            (.., Err(_)) => Verdict::invalid(),
            (Schedule::Graph(own), Instance::Graph(graph), _) if problem == Problem::MaxMin => {
                Verdict(" (valid)".into(), list(own.granted(graph).unwrap_or_default()))
            }
            (.., Ok(value)) => Verdict(value.map_or(" (valid)".into(), |x| format!(" (value {x})")), String::new()),
        }
    }

    /// How to write a solution that has one reading.
    fn advice(&self) -> &'static str {
        match (self.instance, self.base()) {
            (Instance::Graph(_), Some(Problem::Qstab)) => r#"write {"clique": [1, 2]}"#,
            (Instance::Graph(_), Some(problem)) if problem.chooses_vertices() => r#"write {"vertices": [1, 3]}"#,
            (Instance::Graph(_), Some(Problem::Chromatic)) => {
                r#"write {"colors": [0, 1, 0]}, or the columns vertex,color"#
            }
            (Instance::Graph(_), _) => {
                r#"name the form, as in {"colors": [0, 1, 0]}, {"cycle": [[1, 3], [2]]} or {"clique": [1, 2]}"#
            }
            (Instance::Shares(_), _) => {
                r#"write {"tree": [1, [2, 3]]}, {"cycle": [1, 2]}, or the columns client,period,offset"#
            }
            (Instance::Jobs(_), _) => r#"write {"machines": [0, 1, 0]}, or the columns job,machine"#,
            _ if self.given_names().is_some_and(|names| (0..names.len()).any(|k| is_number(&names.name(k)))) => {
                "write the columns item,bin or call,start with the names, or a bin or a start for each in order"
            }
            (_, Some(Problem::Makespan) | None) if self.packing().is_some() => {
                r#"write {"bins": [[1, 2], [3]]} for item numbers, {"sizes": [[6, 4], [7]]} for sizes, or the columns item,bin or call,start"#
            }
            _ => r#"write {"starts": [0, 3]}, or the columns call,start"#,
        }
    }
}

/// What a solution is graded as: in words for a message, and whatever else the grade depends on.
#[derive(PartialEq)]
struct Verdict(String, String);

impl Verdict {
    fn invalid() -> Self {
        Self(" (invalid)".into(), String::new())
    }
}
