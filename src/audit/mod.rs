//! Tests a claim about a heuristic: on given instances, on a family, by a hunt, or over a whole class.

mod builtin;
mod class;
pub mod covered;
mod findings;
mod folder;
mod function;
mod guarantee;
mod hunt;
mod request;
mod statement;
mod subject;
mod trial;

pub use builtin::Builtin;
pub use class::referee;
pub use findings::{Conclusion, Findings, Method};
pub use function::{Function, Manner, Noticed, Traced};
pub use guarantee::{Case, Guarantee};
pub use request::{Audit, Source};
pub use subject::Subject;
pub use trial::{Bench, Trial};

use crate::console::Event;
use crate::console::instance_parts::each_instance;
use crate::family::generate;
use crate::record::{Namer, Results, Store, digest};
use crate::solve::Settings;
use checker::error::{Error, Result};
use folder::Archive;
use formats::Instance;
use std::collections::HashSet;
use std::path::PathBuf;
use trial::Attempt;

impl Audit {
    /// Runs the audit. The time limit of the `settings` is for all of it.
    pub fn run(&self, source: &Source, settings: &Settings) -> Result<Findings> {
        let bench = self.clone().bench(source, settings)?;
        let archive = self.output.as_deref().map(|out| Archive::claim(out, source)).transpose()?;
        let mut findings = examine(&bench, source, archive.as_ref().map(Archive::draft))?;
        findings.folder = archive.map(|archive| archive.install(&findings, settings)).transpose()?;
        Ok(findings)
    }
}

fn examine(bench: &Bench, source: &Source, store: Option<&Store>) -> Result<Findings> {
    let mut findings = Findings::new(bench);
    let is_sample = source.count().is_some();
    let mut rows =
        store.filter(|_| is_sample).map(|store| Results::new(store).map(|rows| (store, rows))).transpose()?;
    let mut record = |findings: &mut Findings, attempt: Attempt| {
        if let (Some((store, rows)), Attempt::Done(trial)) = (&mut rows, &attempt) {
            rows.add(&trial.keep(store)?)?;
        }
        findings.record(&attempt);
        Ok(())
    };
    match *source {
        Source::Files(paths, options) => {
            let (mut told, namer) = (Vec::new(), Namer::here(paths.iter().map(PathBuf::as_path)));
            let options = &options.clone().for_problem(bench.subject.problem);
            paths.iter().zip((0..paths.len()).rev()).try_for_each(|(path, later)| {
                if findings.is_cut_short {
                    return Ok(());
                }
                let tell = |event: Event| bench.settings.tell(event);
                let parts = each_instance(path, namer.name(path), options, &mut told, &tell);
                over_given(bench, parts.map(|part| Ok((part.name, part.instance?))), later, &mut findings, &mut record)
            })
        }
        Source::Given(given) => {
            let copy = |(name, instance): &(String, &Instance)| Ok((name.clone(), (*instance).clone()));
            over_given(bench, given.iter().map(copy), 0, &mut findings, &mut record)
        }
        Source::Family(family, first, count) => over_family(bench, family, (first, count), &mut findings, &mut record),
        Source::Hunt(family, seed) => hunt::hunt(bench, family, seed, &mut findings),
        Source::Class(class) => class::cover(bench, class, store, &mut findings),
    }?;
    // A hunt is meant to use up its time, and ends early only by a signal.
    findings.is_cut_short |= matches!(source, Source::Hunt(..)) && (bench.is_interrupted() || findings.worst.is_none());
    findings.require_evidence()?;
    match (rows, store) {
        (Some((_, rows)), _) => rows.publish("audit", findings.instances),
        (None, Some(store)) => folder::put_worst_rows(store, &findings),
        (None, None) => Ok(()),
    }?;
    Ok(findings)
}

type Record<'a> = &'a mut dyn FnMut(&mut Findings, Attempt) -> Result<()>;

/// The time is shared among these instances and so many `later` ones.
fn over_given(
    bench: &Bench,
    given: impl ExactSizeIterator<Item = Result<(String, Instance)>>,
    later: usize,
    findings: &mut Findings,
    record: Record,
) -> Result<()> {
    findings.method = Method::Files;
    let count = given.len() + later;
    for (place, named) in given.enumerate() {
        let (name, instance) = named?;
        let share = bench.time_left().map(|left| left / (count - place) as u32);
        match bench.attempt(&name, instance, share).map_err(|error| error.in_file(&name))? {
            Attempt::Refused(error) if bench.only.is_none() => return Err(error.in_file(name)),
            attempt => record(findings, attempt)?,
        }
        if findings.is_cut_short {
            break;
        }
    }
    Ok(())
}

fn over_family(
    bench: &Bench,
    family: &str,
    (first, count): (u64, u64),
    findings: &mut Findings,
    record: Record,
) -> Result<()> {
    findings.method = Method::Family(family.into());
    let mut seen = HashSet::new();
    for seed in (0..count).map(|step| first.wrapping_add(step)) {
        let instance = bench.generate(family, seed)?;
        // A family without randomness gives one instance again and again.
        if !seen.insert(digest(instance.to_json())) && !bench.is_over() {
            continue;
        }
        record(findings, bench.attempt(&format!("{family} --seed {seed}"), instance, None)?)?;
        if findings.is_cut_short {
            break;
        }
    }
    Ok(())
}

impl Bench {
    /// An instance of a family, which must be of the problem's kind.
    fn generate(&self, family: &str, seed: u64) -> Result<Instance, Error> {
        let (instance, problem) = (generate(family, seed)?, self.subject.problem);
        instance.view().expect(problem.kind(), problem.name()).map(|()| instance)
    }
}
