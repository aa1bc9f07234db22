//! The page of one instance: each solution beside the optimum.

mod calls;
mod cliques;
mod colouring;
mod evidence;
mod fair;
mod grants;
mod inference;
mod linear;
mod machines;
mod packing;
mod periodic;

pub use evidence::{Comparison, Given, Source};

use super::draw::Heading;
use super::page::Page;
use super::table::Cell;
use super::text::{brief_extended, counted, range};
use crate::grade::Verdict;
use checker::instance::InstanceRef;
use checker::problem::Problem;
use checker::solution::Schedule;
use evidence::Entry;
use formats::{Instance, Solution};
use itertools::Itertools;

/// The most rows in a table of calls, clients or vertices.
const ROWS: usize = 10_000;

/// One solution as the figures show it. It may be invalid in any way.
struct Panel<'a, S> {
    heading: &'a Heading,
    schedule: &'a S,
}

/// The page for the instance in the file `name`.
pub fn page(name: &str, comparison: &Comparison) -> Page {
    let problem = comparison.problem;
    let origin = if comparison.is_inferred { " The problem is inferred; --problem chooses another." } else { "" };
    let subtitle = format!("{}. {}.{origin}", problem.summary(), size(problem, comparison.instance));
    let mut page = Page::new(&format!("{problem} of {name}"), &subtitle);
    describe(&mut page, comparison);
    page.faults.extend(comparison.entries.iter().filter(|entry| entry.heading.is_alarm).map(statement));
    page
}

/// What a solution of `max-min` is graded by. The optimum of the problem is another number: the least fair frequency.
const FAIRNESS: &str = "fair over granted frequency";

/// Adds the verdicts and the figures to a page.
pub fn describe(page: &mut Page, comparison: &Comparison) {
    let Comparison { problem, instance, optimum, entries, .. } = comparison;
    match optimum {
        Ok(outcome) => page.verdict(&format!("Result for {outcome}"), false),
        Err(why) => page.verdict(&format!("The optimum is unknown: {why}."), false),
    }
    comparison.rejections.iter().for_each(|rejection| page.fault(rejection.clone()));
    for entry in entries.iter().filter(|entry| entry.is_given) {
        page.verdict(&statement(entry), entry.heading.is_alarm);
    }
    summary(page, *problem, entries);
    macro_rules! panels {
        ($kind:ident) => {
            &Vec::from_iter(entries.iter().filter_map(|entry| match &entry.solution {
                Some(Solution { schedule: Schedule::$kind(schedule), .. }) => {
                    Some(Panel { heading: &entry.heading, schedule })
                }
                _ => None,
            }))
        };
    }
    match instance.view() {
        InstanceRef::Graph(graph) => fair::describe(page, *problem, graph, panels!(Graph), optimum.as_ref().ok()),
        InstanceRef::Shares(shares) => periodic::describe(page, shares, panels!(Shares)),
        InstanceRef::Jobs(jobs) => machines::describe(page, jobs, panels!(Calls)),
        InstanceRef::Linear(program) => linear::describe(page, program, panels!(Values)),
        own => {
            if let (Problem::BinPacking | Problem::Makespan, Ok(packing)) = (problem, own.as_packing()) {
                packing::figure(page, &packing, panels!(Calls), panels!(Patterns));
                if *problem == Problem::BinPacking {
                    return packing::tables(page, &packing, panels!(Calls), panels!(Patterns));
                }
            }
            own.as_calls().into_iter().for_each(|calls| calls::describe(page, *problem, calls, panels!(Calls)));
        }
    }
}

/// The verdict with its exact ratio. The lines after that repeat the value and the optimum.
fn statement(entry: &Entry) -> String {
    let verdict = entry.verdict.to_string();
    let first = verdict.lines().next().filter(|_| entry.grade().is_some());
    format!("{} is {}", entry.heading.title, first.unwrap_or(&verdict))
}

fn size(problem: Problem, instance: &Instance) -> String {
    match instance.view() {
        InstanceRef::Graph(graph) => counted(graph.len(), "vertex"),
        InstanceRef::Shares(shares) => counted(shares.len(), "client"),
        InstanceRef::Calls(calls) if problem != Problem::BinPacking => {
            format!("{} on {}", counted(calls.len(), "call"), counted(calls.network().links().len(), "link"))
        }
        InstanceRef::Linear(program) => {
            let sense = if program.maximises() { "Maximised" } else { "Minimised" };
            format!(
                "{sense} over {} and {}",
                counted(program.len(), "variable"),
                counted(program.constraints().len(), "row")
            )
        }
        InstanceRef::Jobs(jobs) => {
            format!("{} on {}", counted(instance.size(), "job"), counted(jobs.machines(), "machine"))
        }
        _ => counted(instance.size(), "item"),
    }
}

/// A row per valid solution, with every measure that is a single number or a yes or no.
fn summary(page: &mut Page, problem: Problem, entries: &[Entry]) {
    let measures = entries.iter().filter_map(Entry::grade).flat_map(|grade| &grade.measures);
    let names = measures.filter(|(_, value)| !value.is_array()).map(|(name, _)| name.as_str()).unique().collect_vec();
    let row = |entry: &Entry| {
        let grade = entry.grade();
        let value = grade.and_then(|grade| grade.value.clone()).map(Cell::number);
        let [ratio, difference] =
            [grade.and_then(|own| own.ratio.as_ref()), grade.and_then(|own| own.difference.as_ref())]
                .map(|ends| ends.map(|ends| Cell::text(range(ends)).sorted_as(ends[0].clone())));
        let measure = |name: &&str| match grade?.measures.get(*name)? {
            serde_json::Value::Bool(yes) => Some(Cell::text(if *yes { "yes" } else { "no" })),
            value => checker::number::parse_number(value.to_string().trim_matches('"')).ok().map(Cell::number),
        };
        let cells = [Some(Cell::text(&entry.heading.title)), value, ratio, difference]
            .into_iter()
            .chain(names.iter().map(measure));
        cells.map(Option::unwrap_or_default).collect()
    };
    let first = ["solution", if problem == Problem::MaxMin { FAIRNESS } else { "value" }, "ratio", "difference"];
    let header = first.iter().chain(&names).map(|name| name.replace('_', " "));
    page.table(&header.collect_vec(), &entries.iter().filter(|entry| entry.grade().is_some()).map(row).collect_vec());
}

/// The line under a solution's name.
fn note(problem: Problem, verdict: &Verdict, with_ratio: bool) -> String {
    match verdict {
        Verdict::Invalid(why) => format!("✕ invalid: {why}"),
        Verdict::Undecided(_) => "undecided".into(),
        Verdict::Valid(grade) => {
            let measure = match problem {
                Problem::MaxMin => FAIRNESS,
                Problem::IdenticalMachines => "makespan",
                _ => problem.name(),
            };
            let value = grade.value.as_ref().map(|value| format!("{measure} {}", brief_extended(value)));
            let ratio = grade.ratio.as_ref().filter(|_| with_ratio).map(|ratio| format!("ratio {}", range(ratio)));
            let parts = value.into_iter().chain(ratio).join(", ");
            if parts.is_empty() { "a valid witness".into() } else { parts }
        }
    }
}

/// Adds a folded table with a row for each of `count` things.
fn listing(page: &mut Page, noun: &str, header: &[String], count: usize, row: impl Fn(usize) -> Vec<Cell>) {
    let all = counted(count, noun);
    let summary = if count > ROWS { format!("The first {ROWS} of {all}") } else { format!("Table of {all}") };
    let anchor = format!("{}{noun}-table", page.prefix);
    page.folded(&anchor, &summary, |page| page.table(header, &(0..count.min(ROWS)).map(row).collect_vec()));
}
