//! Random instances, written in every format, are read back the same or refused, with and without their suffix.
//! Under the format's name they are never refused.
//!
//! They are small, since small files are the ones that fit several formats.

use super::writers::{self, File, GRAPHS, Graph};
use super::{brief, read, shown};
use certiopt_formats::{FORMAT_NAMES, Instance};
use checker::error::ErrorKind;
use fastrand::Rng;
use itertools::Itertools;
use std::collections::BTreeMap;

const ROUNDS: usize = 300;
/// Refusing everything would pass, so each writer must be read at least this often in a hundred.
const PERCENT_READ: usize = 80;

/// How often each writer's files were tried and read, and those that were misread.
#[derive(Default)]
struct Tally {
    counts: BTreeMap<(usize, String), [usize; 2]>,
    misread: Vec<String>,
}

impl Tally {
    fn try_file(&mut self, writer: usize, (format, suffix, text): &File, expected: &str) {
        if !format.is_empty() {
            let found = shown(&read(&format!("file --format {format}"), text));
            self.misread.extend((found != expected).then(|| format!("{format} {text:?} is {expected}, not {found}")));
        }
        for name in [format!("file.{suffix}"), "file".into()] {
            let [tried, accepted] = self.counts.entry((writer, name.clone())).or_default();
            *tried += 1;
            match read(&name, text).map(|reading| (brief(&reading.instance), reading.format)) {
                Ok((found, _)) if found == expected => *accepted += 1,
                Ok((found, format)) => {
                    self.misread.push(format!("{name} {text:?} is {expected}, not {format} {found}"))
                }
                Err(error) => assert_eq!(error.kind(), ErrorKind::Input, "{error}"),
            }
        }
    }

    fn conclude(self) {
        assert!(
            self.misread.is_empty(),
            "{}",
            self.misread.iter().sorted_by_key(|fault| fault.len()).take(40).join("\n")
        );
        let seldom = self.counts.iter().filter(|(_, [tried, read])| 100 * read < PERCENT_READ * tried).collect_vec();
        assert!(seldom.is_empty(), "seldom read: {seldom:?}");
    }
}

#[test]
fn graphs_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS {
        let (count, density) = (random.usize(3..10), random.u8(1..=4));
        let pairs = (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
        let sorted = pairs.filter(|_| random.u8(..4) < density).collect_vec();
        let mut edges = sorted.clone();
        if random.bool() {
            random.shuffle(&mut edges);
            edges.iter_mut().filter(|_| random.bool()).for_each(|edge| *edge = (edge.1, edge.0));
        }
        let graph = Graph { count, edges };
        // A line of two numbers, or a column of them, is a list of shares just as well.
        for (k, writer) in GRAPHS.iter().enumerate().filter(|_| sorted.len() > 1) {
            let first = usize::from(!writer.from_zero || random.bool());
            let is_held = |&v: &usize| writer.has_isolated || (0..count).any(|u| graph.has(u, v));
            let vertices = (0..count).filter(is_held).map(|v| v + first).join(" ");
            let expected = format!(
                "{vertices} | {}",
                sorted.iter().map(|(u, v)| format!("{}-{}", u + first, v + first)).join(" ")
            );
            tally.try_file(k, &(writer.format, writer.suffix, (writer.write)(&graph, first)), &expected);
        }
        if sorted.len() > 1 {
            let expected =
                format!("{} | {}", (0..count).join(" "), sorted.iter().map(|(u, v)| format!("{u}-{v}")).join(" "));
            tally.try_file(GRAPHS.len(), &writers::arcs(&graph), &expected);
        }
    }
    tally.conclude();
}

#[test]
fn bipartite_graphs_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS {
        let edges = (1..4).cartesian_product(1..4).filter(|&pair| pair == (1, 1) || random.bool()).collect_vec();
        let ends = edges.iter().map(|(u, v)| [format!("L{u}"), format!("R{v}")]).collect_vec();
        let names = ends.iter().flatten().unique().collect_vec();
        let pairs = names.iter().enumerate().flat_map(|(k, &u)| names[k + 1..].iter().map(move |&v| [u, v]));
        let joined = pairs.filter(|pair| ends.iter().any(|edge| edge.iter().all(|end| pair.contains(&end))));
        let expected = format!("{} | {}", names.iter().join(" "), joined.map(|[u, v]| format!("{u}-{v}")).join(" "));
        tally.try_file(0, &writers::bipartite(&edges), &expected);
    }
    tally.conclude();
}

/// As a unit test this would compile every reader a second time.
#[test]
fn the_help_lists_every_format() {
    let refusal = Instance::from_bytes(b"} ] ) ( [ {", "unknown", &Default::default()).err().unwrap();
    let (_, names) = refusal.cause().split_once("--format NAME (").unwrap_or_else(|| panic!("{refusal}"));
    assert_eq!(names.trim_end_matches(')').split(", ").sorted().join(", "), FORMAT_NAMES);
}

#[test]
fn every_format_has_a_writer() {
    let others = [writers::bipartite(&[]), writers::arcs(&Graph { count: 0, edges: Vec::new() })];
    let files = [
        writers::packings(1, &[]),
        writers::jobs(1, &[]),
        writers::shares(&[]),
        writers::calls(0, &[]),
        writers::programs(0, &[]),
        others.into(),
    ]
    .concat();
    let written = files.iter().map(|file| file.0).chain(GRAPHS.iter().map(|writer| writer.format));
    let listed = written.filter(|name| !name.is_empty()).sorted().dedup().join(", ");
    assert_eq!(listed, FORMAT_NAMES);
}

#[test]
fn packings_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS {
        let capacity = random.usize(2..30);
        let demands = (0..random.usize(1..6)).map(|_| (random.usize(1..=capacity), random.usize(1..4))).collect_vec();
        let mut items = demands.iter().flat_map(|(size, demand)| vec![size; *demand]);
        let expected = format!("{capacity} | {}", items.join(" "));
        for (k, file) in writers::packings(capacity, &demands).iter().enumerate() {
            tally.try_file(k, file, &expected);
        }
    }
    tally.conclude();
}

#[test]
fn jobs_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS {
        let (machines, durations) =
            (random.usize(1..5), (0..random.usize(1..6)).map(|_| random.usize(1..9)).collect_vec());
        for (k, file) in writers::jobs(machines, &durations).iter().enumerate() {
            tally.try_file(k, file, &format!("{machines} machines | {}", durations.iter().join(" ")));
        }
    }
    tally.conclude();
}

#[test]
fn shares_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS {
        let largest = [9, 999][random.usize(..2)];
        let weights = (0..random.usize(2..8)).map(|_| random.usize(1..=largest)).collect_vec();
        let expected = (1..).zip(&weights).map(|(client, weight)| format!("{client}={weight}")).join(" ");
        // A column that counts its own length is by rule a BPPLIB file, which no problem on shares accepts.
        let is_packing = weights[0] + 2 == weights.len() && weights[2..].iter().all(|&size| size <= weights[1]);
        for (k, file) in writers::shares(&weights).iter().enumerate().skip(is_packing.into()) {
            tally.try_file(k, file, &expected);
        }
    }
    tally.conclude();
}

#[test]
fn calls_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS / 3 {
        let nodes = random.usize(2..6);
        let pairs = (0..nodes).cartesian_product(0..nodes).filter(|(u, v)| u != v);
        let calls = pairs.filter(|&pair| pair == (0, 1) || random.bool()).collect_vec();
        let mut links = (1..nodes).map(|v| format!("{}-{v}:1", v - 1));
        let expected = format!("{} | {}", links.join(" "), calls.iter().map(|(u, v)| format!("{u}>{v}:1")).join(" "));
        for (k, file) in writers::calls(nodes, &calls).iter().enumerate() {
            tally.try_file(k, file, &expected);
        }
    }
    tally.conclude();
}

#[test]
fn programs_come_back() {
    let (mut random, mut tally) = (Rng::with_seed(12), Tally::default());
    for _ in 0..ROUNDS {
        let count = random.usize(1..5);
        let rows = (0..random.usize(..4)).map(|_| (0..count).map(|_| random.i32(-3..4)).collect_vec()).collect_vec();
        let terms =
            |row: &Vec<i32>| row.iter().zip(0..).filter(|own| *own.0 != 0).map(|(a, k)| format!("{a}x{k}")).join(" ");
        let mut variables = (0..count).map(|k| format!("1 x{k}[0,]"));
        let expected =
            format!("min 0 | {} | {}", variables.join(", "), rows.iter().map(|row| terms(row) + "[1,]").join(", "));
        for (k, file) in writers::programs(count, &rows).iter().enumerate() {
            tally.try_file(k, file, &expected);
        }
    }
    tally.conclude();
}
