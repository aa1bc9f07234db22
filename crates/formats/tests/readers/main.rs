//! Files of the field, and what each must be read as. The command line's side is in the root crate's suite.

mod extras;
mod graphs;
mod jobs;
mod mutations;
mod names;
mod networks;
mod packings;
mod programs;
mod round_trip;
mod shares;
mod writers;

use certiopt_formats::{Instance, ReadOptions, Reading};
use checker::error::{ErrorKind, Result};
use checker::problem::Problem;
use clap::Parser;
use itertools::Itertools;

#[derive(Parser)]
struct Arguments {
    #[arg(long)]
    problem: Option<Problem>,
    #[command(flatten)]
    options: ReadOptions,
}

/// Reads the text under `arguments`, which are the file's name and its options. In a text with the line `== NAME`,
/// what follows that line is the network's file.
fn read(arguments: &str, text: &str) -> Result<Reading> {
    let Arguments { problem, options } = Arguments::parse_from(arguments.split(' '));
    let mut options = options.for_problem(problem);
    let name = arguments.split(' ').next().unwrap().as_ref();
    let Some((calls, network)) = text.split_once("\n== ") else {
        return Reading::of_bytes(text.as_bytes(), name, &options);
    };
    let (folder, (file, links)) = (tempfile::tempdir().unwrap(), network.split_once('\n').unwrap());
    std::fs::write(options.network.insert(folder.path().join(file)), links).unwrap();
    Reading::of_bytes(calls.as_bytes(), name, &options)
}

/// A graph as `a b=2 | a-b` with its weights other than 1, shares as `a=9 b=1`, and calls as `a-b:10 | a>b:6` with
/// any other duration than 1 after `*` and any release after `@`. A packing is its capacity and each item's size.
fn brief(instance: &Instance) -> String {
    match instance {
        Instance::Graph(graph) => {
            let vertex = |v| format!("{}={}", graph.name(v), graph.weights()[v]).trim_end_matches("=1").to_owned();
            let mut edges = graph.edges().map(|(u, v)| format!("{}-{}", graph.name(u), graph.name(v)));
            format!("{} | {}", (0..graph.len()).map(vertex).join(" "), edges.join(" "))
        }
        Instance::Shares(shares) => {
            (0..shares.len()).map(|client| format!("{}={}", shares.name(client), shares.weights()[client])).join(" ")
        }
        Instance::Calls(calls) => {
            let network = calls.network();
            let mut links =
                (0..).zip(network.links()).map(|(k, link)| format!("{}:{}", network.link_name(k), link.capacity));
            let mut requests = calls.calls().iter().map(|call| {
                let [from, to] = [call.from, call.to].map(|node| network.nodes().name(node));
                let all = format!("{from}>{to}:{}*{}@{}", call.bandwidth, call.duration, call.release);
                all.trim_end_matches("@0").trim_end_matches("*1").to_owned()
            });
            format!("{} | {}", links.join(" "), requests.join(" "))
        }
        Instance::Jobs(jobs) => format!("{} machines | {}", jobs.machines(), jobs.durations().iter().join(" ")),
        Instance::Packing(packing) => {
            let sizes = packing.sizes().iter().zip(packing.demands());
            let mut items = sizes.flat_map(|(size, &demand)| vec![size; demand as usize]);
            format!("{} | {}", packing.capacity(), items.join(" "))
        }
        Instance::Linear(program) => programs::brief(program),
        _ => unreachable!(),
    }
}

/// Asserts of each case, which is arguments and a text, what `judge` finds.
#[track_caller]
fn all(cases: &[(&str, &str, &str)], judge: impl Fn(Result<Reading>, &str) -> Option<String>) {
    let fault = |&(arguments, text, expected): &(&str, &str, &str)| {
        judge(read(arguments, text), expected)
            .map(|found| format!("{arguments} {text:?}\n  wanted {expected}\n  found  {found}"))
    };
    let faults = cases.iter().filter_map(fault).join("\n");
    assert!(faults.is_empty(), "{faults}");
}

fn shown(reading: &Result<Reading>) -> String {
    reading.as_ref().map_or_else(ToString::to_string, |reading| brief(&reading.instance))
}

#[track_caller]
fn reads(cases: &[(&str, &str, &str)]) {
    all(cases, |reading, expected| Some(shown(&reading)).filter(|found| found != expected));
}

/// Asserts that each text is the same instance under its name and without a suffix.
#[track_caller]
fn all_read_as(expected: &str, files: &[(&str, &str)]) {
    reads(&files.iter().flat_map(|&(name, text)| [(name, text, expected), ("bare", text, expected)]).collect_vec());
}

#[track_caller]
fn refuses(cases: &[(&str, &str, &str)]) {
    all(cases, |reading, cause| {
        let is_refused =
            reading.as_ref().is_err_and(|error| error.kind() == ErrorKind::Input && error.cause().contains(cause));
        (!is_refused).then(|| shown(&reading))
    });
}

#[track_caller]
fn warns(cases: &[(&str, &str, &str)]) {
    all(cases, |reading, warning| {
        Some(reading.map_or_else(|error| error.to_string(), |reading| reading.warnings.join("; ")))
            .filter(|found| !found.contains(warning))
    });
}
