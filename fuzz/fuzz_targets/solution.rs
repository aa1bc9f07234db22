//! Any bytes are refused, or give a solution that its own JSON gives again, for each kind of instance.

#![no_main]

use certiopt::{ErrorKind, Instance, Solution};
use std::sync::LazyLock;

static INSTANCES: LazyLock<[Instance; 3]> = LazyLock::new(|| {
    [
        r#"{"kind": "graph", "vertices": 3, "edges": [[1, 2]]}"#,
        r#"{"kind": "shares", "weights": [2, 1, 1]}"#,
        r#"{"kind": "calls", "links": [{"from": 1, "to": 2}, {"from": 2, "to": 3}],
            "calls": [{"from": 1, "to": 2}, {"from": 1, "to": 3}]}"#,
    ]
    .map(|json| Instance::from_json(json).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for instance in &*INSTANCES {
        match Solution::from_bytes(bytes, instance) {
            Ok(solution) => {
                let json = solution.to_json(instance);
                assert_eq!(Solution::from_json(&json, instance).unwrap().to_json(instance), json);
            }
            Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
        }
    }
});
