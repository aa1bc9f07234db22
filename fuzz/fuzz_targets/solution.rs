//! Any bytes are refused, or give a solution that its own JSON gives again, for each kind of instance and
//! each of its problems.

#![no_main]

use certiopt::{ErrorKind, Instance, Problem, Solution};
use std::sync::LazyLock;

static INSTANCES: LazyLock<[Instance; 6]> = LazyLock::new(|| {
    [
        r#"{"kind": "graph", "vertices": 3, "edges": [[1, 2]]}"#,
        r#"{"kind": "graph", "vertices": [0, "a", "b c"], "edges": [[0, "a"], ["a", "b c"]], "weights": [1, 2, 1]}"#,
        r#"{"kind": "calls", "links": [{"from": 1, "to": 2, "capacity": 4}], "calls": [
            {"from": 1, "to": 2, "bandwidth": 3}, {"from": 1, "to": 2}, {"from": 1, "to": 2, "bandwidth": 2}]}"#,
        r#"{"kind": "packing", "capacity": 4, "sizes": [3, 1], "demands": [1, 2], "items": ["a", 1]}"#,
        r#"{"kind": "shares", "weights": [2, 1, 1]}"#,
        r#"{"kind": "calls", "links": [{"from": 1, "to": 2}, {"from": 2, "to": 3}],
            "calls": [{"from": 1, "to": 2}, {"from": 1, "to": 3}]}"#,
    ]
    .map(|json| Instance::from_json(json).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for instance in &*INSTANCES {
        let problems = Problem::ALL.iter().filter(|problem| problem.accepts(instance.view()).is_ok());
        let readings = problems.map(|&problem| Solution::parse(&String::from_utf8_lossy(bytes), problem, instance).map(|own| own.0));
        for reading in readings.chain([Solution::from_bytes(bytes, instance)]) {
            match reading {
                Ok(solution) => {
                    let json = solution.to_json(instance);
                    assert_eq!(Solution::from_json(&json, instance).unwrap().to_json(instance), json);
                }
                Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
            }
        }
    }
});
