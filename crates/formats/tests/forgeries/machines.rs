//! The rules for identical machines.

use super::{bound, step};
use checker::verify::{Fact, Rejection};
use serde_json::{Value, json};

fn on(durations: Value, given: Value) -> Result<Fact, Rejection> {
    step("identical-machines", &json!({"kind": "jobs", "machines": 2, "durations": durations}), given)
}

#[test]
fn the_pigeonhole_counts_the_shortest_of_the_longest() {
    let count = |longest| on(json!([4, 9, 1, 6, 5]), json!({"pigeonhole": {"longest": longest}}));
    assert_eq!([1, 2, 3, 4, 5].map(count), ["9", "8", "11", "12", "10"].map(bound));
    assert_rejected!(count(0), Malformed, "no job");
    assert_rejected!(count(6), Malformed, "more than there are");
}

#[test]
fn bins_must_be_more_than_the_machines() {
    let halves = json!([{"stock": {"prices": [[0, 1]], "limit": 1}}]);
    let bins = |capacity: &str, steps: &Value| {
        on(json!([0.6, 0.6, 0.6]), json!({"bins": {"capacity": capacity, "steps": steps}}))
    };
    assert_eq!(bins("0.6", &json!([])), bound("6/5"));
    assert_eq!(bins("1.1999", &halves), bound("6/5"));
    assert_rejected!(bins("0.9", &json!([])), False, "only 2 bins");
    assert_rejected!(bins("1.2", &halves), False, "3/5, 3/5");
    assert_rejected!(bins("0.5", &json!([])), Malformed, "above the capacity");
    assert_rejected!(bins("-1", &json!([])), Malformed, "positive");
    assert_rejected!(bins("1", &json!([{"pigeonhole": {"longest": 3}}])), Malformed, "does not apply");
    assert_rejected!(on(json!([1]), halves[0].clone()), Malformed, "does not apply");
}
