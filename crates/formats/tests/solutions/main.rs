//! Solutions as programs print them get the verdict that their author meant, or a refusal that names the cause.

mod machines;
mod named;
mod patterns;
mod printed;
mod random;
mod refused;
mod values;

use certiopt_formats::{Instance, Solution};
use checker::error::ErrorKind;

/// A path of three vertices.
const PATH: &str = r#"{"kind": "graph", "vertices": 3, "edges": [[1, 2], [2, 3]]}"#;
/// The same as networkx numbers it, and with names.
const FROM_ZERO: &str = r#"{"kind": "graph", "vertices": [0, 1, 2], "edges": [[0, 1], [1, 2]]}"#;
const NAMED: &str = r#"{"kind": "graph", "vertices": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c"]]}"#;
const RING: &str = r#"{"kind": "graph", "vertices": 5, "edges": [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]]}"#;
const SHARES: &str = r#"{"kind": "shares", "weights": [1, 1, 2], "clients": ["log", "net", "ctl"]}"#;
const CALLS: &str = r#"{"kind": "calls", "links": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}],
    "calls": [{"from": "a", "to": "b"}, {"from": "a", "to": "c"}, {"from": "b", "to": "c"}]}"#;

fn packing(sizes: &[impl ToString], capacity: u32) -> String {
    let sizes: Vec<_> = sizes.iter().map(ToString::to_string).collect();
    format!(r#"{{"kind": "packing", "capacity": {capacity}, "sizes": {sizes:?}}}"#)
}

/// The value, `witness`, `invalid: why` or `refused: why`.
fn verdict(problem: &str, instance: &str, text: &str) -> String {
    let (problem, instance) = (problem.parse().unwrap(), Instance::from_json(instance).unwrap());
    match Solution::parse(text, problem, &instance).and_then(|(solution, _)| solution.value(problem, &instance)) {
        Ok(value) => value.map_or("witness".into(), |value| value.to_string()),
        Err(error) if error.kind() == ErrorKind::Invalid => format!("invalid: {}", error.cause()),
        Err(error) if error.kind() == ErrorKind::Input => format!("refused: {}", error.cause()),
        Err(error) => panic!("{error} on {text}"),
    }
}

/// Each text must get the `wanted` verdict. After its colon, that is a part of the message.
#[track_caller]
fn expect(problem: &str, instance: &str, wanted: &str, texts: &[&str]) {
    let (kind, cause) = wanted.split_once(": ").unwrap_or((wanted, ""));
    let is_right = |found: &str| found.split(':').next() == Some(kind) && found.contains(cause);
    let found = texts.iter().map(|text| (text, verdict(problem, instance, text)));
    let wrong: Vec<_> =
        found.filter(|(_, found)| !is_right(found)).map(|(text, found)| format!("{text:?}: {found}")).collect();
    assert!(wrong.is_empty(), "{problem} should give {wanted} for\n{}", wrong.join("\n"));
}
