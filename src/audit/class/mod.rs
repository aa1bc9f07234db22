//! Covers a whole class of instances: cell by cell where sizes are real, and else one instance after another.

mod cells;
mod certify;
mod follower;
mod formula;
mod machines;
mod members;
mod plain;
mod probes;
mod referee;
mod target;
mod tree;
mod witness;

pub use members::is_member;
pub use referee::referee;
pub use witness::findings_for_class;

use super::trial::Attempt;
use super::{Bench, Findings, Method};
use crate::record::Store;
use crate::solve::Backend;
use checker::class::{Class, MOST_CALLS, MOST_LINKS, Shape};
use checker::error::{Error, Result, shorten};
use checker::instance::Kind;
use checker::problem::Problem;
use formats::Instance;

/// A key, its default if it has one, and its largest value.
type Key = (&'static str, Option<usize>, usize);

/// The one key that takes words. Its value is the place of the word, from 1.
const ORDER: Key = ("order", Some(1), ORDERS.len());
const ORDERS: [&str; 2] = ["any", "decreasing"];
const GRAIN: Key = ("grain", Some(0), 100);
const CALL_KEYS: &[Key] = &[("links", None, MOST_LINKS), ("calls", None, MOST_CALLS), ORDER, GRAIN];
const CLASSES: [(&str, Kind, &[Key]); 8] = [
    ("packing", Kind::Packing, &[("items", None, MOST_CALLS), ORDER, GRAIN, ("capacity", Some(1), 10_000)]),
    ("jobs", Kind::Jobs, &[("machines", None, MOST_LINKS), ("jobs", None, MOST_CALLS), ORDER, GRAIN]),
    ("star", Kind::Calls, CALL_KEYS),
    ("chain", Kind::Calls, CALL_KEYS),
    ("graph", Kind::Graph, &[("vertices", None, 10), GRAIN]),
    ("forest", Kind::Graph, &[("vertices", None, 10), GRAIN]),
    ("intervals", Kind::Graph, &[("vertices", None, 10), GRAIN]),
    ("shares", Kind::Shares, &[("clients", None, 24), ("max", None, 10_000)]),
];

/// The name of the class, and the value of each of its keys.
fn parse(description: &str, problem: Problem) -> Result<(&'static str, Vec<usize>)> {
    let mut words = description.split_whitespace();
    let name = words.next().unwrap_or_default();
    let class = CLASSES.into_iter().find(|class| class.0 == name);
    let (name, kind, keys) = class.ok_or_else(|| Error::unknown("class", name, CLASSES.map(|class| class.0)))?;
    if !kind.is_like(problem.kind()) {
        return Err(Error::input(format!(
            "the class {name} has instances of kind {:?}, unlike {problem}",
            kind.name()
        )));
    }
    let mut values: Vec<_> = keys.iter().map(|key| key.1).collect();
    for word in words {
        let (key, value) =
            word.split_once('=').ok_or_else(|| Error::input(format!("{:?} is not KEY=VALUE", shorten(word))))?;
        let place = keys.iter().position(|own| own.0 == key);
        let place =
            place.ok_or_else(|| Error::unknown(&format!("{name} parameter"), key, keys.iter().map(|own| own.0)))?;
        values[place] = Some(value_of(keys[place], value)?);
    }
    let given = |(value, key): (Option<usize>, &Key)| {
        value.ok_or_else(|| Error::input(format!("the class {name} needs {}=N", key.0)))
    };
    Ok((name, values.into_iter().zip(keys).map(given).collect::<Result<_>>()?))
}

fn value_of((key, _, most): Key, word: &str) -> Result<usize> {
    if key == ORDER.0 {
        let place = ORDERS.iter().position(|own| *own == word);
        return place.map(|place| place + 1).ok_or_else(|| Error::unknown(key, word, ORDERS));
    }
    let value = word.parse().ok().filter(|value| (1..=most).contains(value));
    value.ok_or_else(|| Error::input(format!("{key} must be a whole number from 1 to {most}")))
}

/// A class of items, calls or jobs, with its grain. At a capacity above 1 the sizes are whole, so that is the grain.
fn of_calls(name: &str, values: &[usize]) -> Option<(Class, usize)> {
    let (shape, links, calls, order, grain) = match (name, values) {
        ("packing", &[items, order, grain, 1]) | ("packing", &[items, order, _, grain]) => {
            (Shape::Packing, 1, items, order, grain)
        }
        ("jobs", &[machines, jobs, order, grain]) => (Shape::Jobs, machines, jobs, order, grain),
        ("star", &[links, calls, order, grain]) => (Shape::Star, links, calls, order, grain),
        ("chain", &[links, calls, order, grain]) => (Shape::Chain, links, calls, order, grain),
        _ => return None,
    };
    Some((Class { shape, links, calls, decreasing: ORDERS[order - 1] == "decreasing" }, grain))
}

/// Whether a class has real sizes, so that a function is traced on it.
pub fn is_traced(description: &str, problem: Problem) -> Result<bool> {
    parse(description, problem).map(|(name, values)| matches!(of_calls(name, &values), Some((_, 0))))
}

pub fn cover(bench: &Bench, description: &str, store: Option<&Store>, findings: &mut Findings) -> Result<()> {
    let (name, values) = parse(description, bench.subject.problem)?;
    // The tree algorithms sort the shares, so one order of them stands for all.
    let sorts = bench.subject.builtin()?.is_some_and(|builtin| builtin.algorithm.problem != Problem::Broadcast);
    let members: Box<dyn Iterator<Item = Result<Instance>>> = match (of_calls(name, &values), name, &values[..]) {
        (Some((class, 0)), ..) if bench.settings.backend == Backend::Z3 && class.shape != Shape::Jobs => {
            return formula::cover(bench, class, findings);
        }
        (Some((class, 0)), ..) => return certify::cover(bench, class, store, findings),
        (Some((class, grain)), "packing", &[.., capacity]) => Box::new(members::calls(class, grain, capacity)),
        (Some((class, grain)), ..) => Box::new(members::calls(class, grain, 1)),
        (_, "forest", &[vertices, grain]) => Box::new(members::weighted(members::forests(vertices), grain)),
        (_, "graph", &[vertices, grain]) => Box::new(members::weighted(members::graphs(vertices), grain)),
        (_, "intervals", &[vertices, grain]) => Box::new(members::weighted(members::intervals(vertices), grain)),
        _ => Box::new(members::shares(values[0], values[1], sorts)),
    };
    findings.method = Method::Enumeration(description.into());
    for (instance, number) in members.zip(1u64..) {
        let attempt = bench.attempt(&format!("member {number} of {description}"), instance?, None)?;
        findings.record(&attempt);
        // After a failure no ratio is the worst any more.
        let has_failed = matches!(&attempt, Attempt::Done(trial) if trial.row.error.is_some());
        if has_failed || matches!(attempt, Attempt::Stopped) {
            findings.is_cut_short = true;
            break;
        }
    }
    Ok(())
}
