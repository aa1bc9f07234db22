//! Settles what a page may state. Every result passes the checker here, whether it came from a file or from a solve,
//! and every solution is graded here.

use super::inference;
use crate::grade::{Grade, Verdict, check_with};
use crate::record::without_paths;
use crate::report::draw::Heading;
use crate::solve::{Settings, Start};
use checker::error::{Error, ErrorKind, Result};
use checker::problem::{Problem, Sense};
use checker::statement::{Evidence, Status};
use checker::verify::{Rejection, Stop, Verification};
use formats::json::Json;
use formats::{Instance, Outcome, Solution, verify_until};
use std::time::{Duration, Instant};

/// How long the optimum is sought where no limit is given.
const PATIENCE: Duration = Duration::from_secs(10);

/// A file that was given beside the instance.
pub struct Source {
    label: String,
    content: Content,
}

enum Content {
    /// A solution, or why it does not fit the instance.
    Solution(Result<Solution, String>),
    /// A result that nothing has checked yet.
    Result(Box<Result<Outcome, String>>),
}

/// Keeps an error that makes a file invalid as its cause, and passes on one that makes it unreadable.
fn tolerate<T>(read: Result<T>) -> Result<Result<T, String>> {
    match read {
        Err(error) if error.kind() == ErrorKind::Invalid => Ok(Err(error.cause().into())),
        other => other.map(Ok),
    }
}

/// The text of a result or a solution, with its name in messages and its label on the page.
pub struct Given {
    pub name: String,
    pub label: String,
    pub text: String,
}

impl Given {
    fn is_result(&self) -> bool {
        Json::parse(&self.text).and_then(|json| json.peek("format")).is_ok_and(|format| format.is_some())
    }

    /// The problem for an instance that the user wrote as items and bins, unless a result names its own.
    pub fn problem_of_items(files: &[Self]) -> Option<Problem> {
        (!files.iter().any(Self::is_result)).then_some(Problem::BinPacking)
    }
}

impl Source {
    /// Reads results and solutions, and gives the warnings about them.
    ///
    /// A bare list is read for the `asked` problem, or else for that of a result among the files.
    pub fn read_all(
        files: &[Given],
        asked: Option<Problem>,
        instance: &Instance,
        ignore: &[String],
    ) -> Result<(Vec<Self>, Vec<String>)> {
        let result = |given: &Given| given.is_result().then(|| Outcome::from_json(&given.text, instance));
        let results: Vec<_> = files.iter().map(result).collect();
        let problem = asked.or(results.iter().find_map(|result| Some(result.as_ref()?.as_ref().ok()?.problem)));
        // The instance is blamed for a problem of another kind, and no solution.
        let problem = problem.filter(|problem| problem.kind().is_like(instance.view().kind()));
        let (mut sources, mut warnings) = (Vec::new(), Vec::new());
        for (Given { name, label, text }, result) in files.iter().zip(results) {
            let noted = |(solution, notes): (Solution, Vec<String>)| {
                warnings.extend(notes.iter().map(|note| format!("{name}: {note}")));
                solution
            };
            let source = match result {
                Some(result) => Self::of_result(label, result),
                None => Self::of_solution(
                    label,
                    Solution::interpret(text, problem, instance, formats::Origin::New(ignore)).map(noted),
                ),
            };
            sources.push(source.map_err(|error| error.in_file(name))?);
        }
        Ok((sources, warnings))
    }

    pub fn of_solution(label: &str, read: Result<Solution>) -> Result<Self> {
        Ok(Self { label: without_paths(label), content: Content::Solution(tolerate(read)?) })
    }

    pub fn of_result(label: &str, read: Result<Outcome>) -> Result<Self> {
        Ok(Self { label: without_paths(label), content: Content::Result(Box::new(tolerate(read)?)) })
    }

    fn outcome(&self) -> Option<&Outcome> {
        if let Content::Result(outcome) = &self.content { outcome.as_ref().as_ref().ok() } else { None }
    }

    fn solution(&self) -> Option<&Solution> {
        match &self.content {
            Content::Solution(solution) => solution.as_ref().ok(),
            Content::Result(_) => self.outcome()?.solution.as_ref(),
        }
    }
}

/// A graded solution.
pub(super) struct Entry {
    pub heading: Heading,
    pub solution: Option<Solution>,
    pub verdict: Verdict,
    /// Whether it is the user's, and not the optimum's.
    pub is_given: bool,
}

impl Entry {
    pub fn grade(&self) -> Option<&Grade> {
        if let Verdict::Valid(grade) = &self.verdict { Some(grade) } else { None }
    }
}

/// Solutions of one instance, graded against its optimum.
pub struct Comparison<'a> {
    pub(super) instance: &'a Instance,
    pub(super) problem: Problem,
    pub(super) is_inferred: bool,
    /// A result that the checker accepted, or why there is none.
    pub(super) optimum: Result<Outcome, String>,
    /// The given solutions in their order, and then the optimum's.
    pub(super) entries: Vec<Entry>,
    pub(super) rejections: Vec<String>,
}

impl<'a> Comparison<'a> {
    /// Takes the optimum from the best of the results that the checker accepts, and solves if there is none.
    pub fn new(
        instance: &'a Instance,
        asked: Option<Problem>,
        sources: &[Source],
        settings: &Settings,
    ) -> Result<Self> {
        let stated = asked.or(sources.iter().find_map(|source| Some(source.outcome()?.problem)));
        let solutions: Vec<_> = sources.iter().filter_map(Source::solution).collect();
        let problem = stated.unwrap_or_else(|| inference::problem(instance, &solutions));
        problem.accepts(instance.view())?;
        let began = Instant::now();
        let (accepted, rejections) = replay(instance, problem, sources, &settings.replay_limit())?;
        let time_limit = settings.clone().since(began).time_limit.unwrap_or(PATIENCE);
        let settings = &settings.clone().with_time_limit(time_limit);
        let strength = |(_, outcome): &(usize, &Outcome)| {
            (outcome.status == Status::Solved, outcome.evidence == Evidence::Certified)
        };
        let chosen = accepted.into_iter().rev().max_by_key(strength);
        let optimum = match chosen {
            Some((_, outcome)) => Ok(outcome.clone()),
            None => solved(instance, problem, &solutions, settings)?,
        };
        let is_inferred = stated.is_none();
        let mut this = Self { instance, problem, is_inferred, optimum, entries: Vec::new(), rejections };
        for (_, source) in sources.iter().enumerate().filter(|(k, _)| chosen.is_none_or(|(own, _)| own != *k)) {
            match (source.solution(), &source.content) {
                (Some(solution), _) => this.push(&source.label, Ok(solution.clone()), None, settings)?,
                (None, Content::Solution(Err(why))) => this.push(&source.label, Err(why.clone()), None, settings)?,
                (None, _) => {}
            }
        }
        if let Ok(Outcome { solution: Some(solution), status, evidence, .. }) = &this.optimum {
            let (label, basis) = match (status, evidence) {
                _ if problem.sense() == Sense::Decide => ("witness", "checked"),
                _ if this.optimum.as_ref().is_ok_and(|own| own.unbounded) => ("a solution", "of an unbounded program"),
                (Status::Open, _) => ("best known", "not proved optimal"),
                (Status::Solved, Evidence::Solver) => ("optimum", "on a solver's word"),
                (Status::Solved, Evidence::Certified) => ("optimum", "certified"),
            };
            this.push(label, Ok(solution.clone()), Some(basis), settings)?;
        }
        Ok(this)
    }

    /// The verdict on the first solution.
    pub fn first_verdict(&self) -> Option<&Verdict> {
        self.entries.first().map(|entry| &entry.verdict)
    }

    fn push(
        &mut self,
        label: &str,
        solution: Result<Solution, String>,
        basis: Option<&str>,
        settings: &Settings,
    ) -> Result<()> {
        let unknown = Outcome::open(self.problem);
        let known = self.optimum.as_ref().unwrap_or(&unknown);
        let verdict = match &solution {
            Ok(solution) => check_with(self.problem, self.instance, solution, None, settings, Some(known))?,
            Err(why) => Verdict::Invalid(why.clone()),
        };
        let note = super::note(self.problem, &verdict, basis.is_none());
        let heading = Heading {
            title: label.into(),
            note: basis.map_or(note.clone(), |basis| format!("{note}, {basis}")),
            is_alarm: matches!(verdict, Verdict::Invalid(_)),
        };
        self.entries.push(Entry { heading, solution: solution.ok(), verdict, is_given: basis.is_none() });
        Ok(())
    }
}

/// Results, each with its position among the sources.
type Accepted<'a> = Vec<(usize, &'a Outcome)>;

/// The results that the checker accepts, and a message for each that it rejects. One that `stop` cuts off is neither.
fn replay<'a>(
    instance: &Instance,
    problem: Problem,
    sources: &'a [Source],
    stop: Stop,
) -> Result<(Accepted<'a>, Vec<String>)> {
    let (mut accepted, mut rejections) = (Vec::new(), Vec::new());
    for (k, Source { label, content }) in sources.iter().enumerate() {
        let Content::Result(outcome) = content else { continue };
        let checked = match &**outcome {
            Ok(outcome) if outcome.problem != problem => {
                let cause = format!("this result is for {}, and the page for {problem}", outcome.problem);
                return Err(Error::input(cause).in_file(label));
            }
            Ok(outcome) => accept(instance, outcome, stop).map(|is_checked| is_checked.then_some(outcome)),
            Err(why) => Err(why.clone()),
        };
        match checked {
            Ok(outcome) => accepted.extend(outcome.map(|outcome| (k, outcome))),
            Err(why) => rejections.push(format!("The result {label} is rejected: {why}")),
        }
    }
    Ok((accepted, rejections))
}

/// A result that rests on a solver's word passes too: its evidence says so, and the page repeats it.
/// Tells whether the check came to its end.
fn accept(instance: &Instance, outcome: &Outcome, stop: Stop) -> Result<bool, String> {
    match verify_until(instance, outcome, stop) {
        Ok(Verification::Unproved { gap }) if outcome.evidence == Evidence::Certified => Err(gap),
        Ok(_) => Ok(true),
        Err(Rejection::Abandoned) => Ok(false),
        Err(rejection) => Err(rejection.to_string()),
    }
}

/// Solves from the best valid solution. An instance that is too large to solve can still be drawn.
fn solved(
    instance: &Instance,
    problem: Problem,
    solutions: &[&Solution],
    settings: &Settings,
) -> Result<Result<Outcome, String>> {
    let valued = solutions.iter().filter(|_| problem != Problem::MaxMin).filter_map(|&solution| {
        let value = solution.value(problem, instance).ok()??;
        Some((value.finite()?.clone(), solution))
    });
    let best = valued.reduce(
        |best, other| if problem.sense_on(instance.view()).is_better(&other.0, &best.0) { other } else { best },
    );
    match Start::new(problem, instance).with(best.map(|(_, solution)| solution)).solve(settings).map(|ended| ended.0) {
        Ok(outcome) => Ok(Ok(outcome)),
        Err(error) if error.kind() == ErrorKind::Input => Ok(Err(error.cause().into())),
        Err(error) => Err(error),
    }
}
