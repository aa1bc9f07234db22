//! Patterns, honest and forged.

use super::{CALLS, expect};

/// Two types have the size 4, and that of size 7 has no items.
const ORDER: &str =
    r#"{"kind": "packing", "capacity": 10, "sizes": [6, 4, 7, 4], "demands": [1000000000, 999999999, 0, 1]}"#;

#[track_caller]
fn grades(wanted: &str, patterns: &[(&str, &str)]) {
    let all: Vec<_> =
        patterns.iter().map(|(count, sizes)| format!(r#"{{"count": {count}, "sizes": {sizes}}}"#)).collect();
    let text = format!(r#"{{"patterns": [{}]}}"#, all.join(", "));
    expect("bin-packing", ORDER, wanted, &[&text, &text.replace('"', "'"), &format!("solved\n{text}\n")]);
}

#[test]
fn the_value_is_the_sum_of_the_counts() {
    grades("1000000000", &[("1000000000", "[6, 4]")]);
    grades("1500000000", &[("1e9", "[6.0]"), ("500000000", r#"[4, "8/2"]"#)]);
    let link =
        r#"{"kind": "calls", "links": [{"from": 1, "to": 2}], "calls": [{"from": 1, "to": 2}, {"from": 2, "to": 1}]}"#;
    expect("bin-packing", link, "2", &[r#"{"patterns": [{"count": 2, "sizes": [1]}]}"#]);
}

#[test]
fn forged_patterns_are_invalid() {
    let all = ("1000000000", "[6, 4]");
    grades("invalid: pattern 1 holds 12", &[("500000000", "[6, 6]"), ("500000000", "[4, 4]")]);
    grades("invalid: only 999999999 of the 1000000000 items of size 4", &[("999999999", "[6, 4]"), ("1", "[6]")]);
    grades("invalid: only 0 of the", &[]);
    grades("invalid: more items of size 4", &[all, ("1", "[4]")]);
    grades("invalid: size 7, which no item has", &[all, ("1", "[7]")]);
    grades("invalid: the size 3, which no item has", &[all, ("1", "[3]")]);
    grades("invalid: the size -2, which no item has", &[("500000000", "[6, 6, -2]"), ("500000000", "[4, 4]")]);
    grades("invalid: pattern 2 has the count 0", &[all, ("0", "[4]")]);
    grades("invalid: pattern 2 holds no item", &[all, ("5", "[]")]);
    grades("invalid: cannot be a count", &[("1000000001", "[6, 4]"), ("-1", "[6, 4]")]);
    grades("invalid: cannot be a count", &[("999999999.5", "[6, 4]"), ("0.5", "[6, 4]")]);
    // These counts meet the demands modulo 2^64.
    grades("invalid: cannot be a count", &[("18446744074709551616", "[6, 4]")]);
    grades("invalid: more items of size 6", &[("18446744073709551615", "[6, 4]"), ("1000000001", "[6, 4]")]);
    grades("invalid: more items of size 4", &[all, ("9223372036854775808", "[4, 4]")]);
}

#[test]
fn nothing_beside_patterns_is_believed() {
    let with = |rest: &str| format!(r#"{{"patterns": [{{"count": 1000000000, "sizes": [6, 4]}}], {rest}}}"#);
    expect("bin-packing", ORDER, "1000000000", &[&with(r#""bins": 1000000000"#)]);
    expect("bin-packing", ORDER, "invalid: states the value 5", &[&with(r#""value": 5"#), &with(r#""bins": 5"#)]);
    let two = r#"{"kind": "packing", "capacity": 10, "sizes": [6, 6]}"#;
    let text = r#"{"patterns": [{"count": 2, "sizes": [6]}], "starts": [0, 0]}"#;
    expect("bin-packing", two, "refused: not both", &[text]);
    let malformed = [r#"{"patterns": [{"sizes": [6]}]}"#, r#"{"patterns": [[2, [6]]]}"#];
    expect("bin-packing", two, "refused: expected patterns", &malformed);
    expect("makespan", CALLS, "invalid: solve bin-packing", &[r#"{"patterns": [{"count": 3, "sizes": [1]}]}"#]);
}

#[test]
fn a_column_of_counts_is_never_dropped_or_taken_for_bins() {
    let items = r#"{"kind": "packing", "capacity": 10, "sizes": [2, 3, 4]}"#;
    let two = [
        r#"[{"count": 1, "sizes": [2, 3]}, {"count": 1, "sizes": [4]}]"#,
        "sizes,qty\n2 3,1\n4,1\n",
        "bin,sizes,count\n0,2 3,2\n1,4,1\n",
        "item,bin,count\n1,0,1\n2,0,1\n3,1,1\n",
    ];
    expect("bin-packing", items, "2", &two);
    let pairs = r#"{"kind": "packing", "capacity": 10, "sizes": [6, 4], "demands": [2, 2]}"#;
    expect("bin-packing", pairs, "2", &[r#"[{"count": 2, "sizes": [6, 4]}]"#]);
    expect("bin-packing", pairs, "invalid: more items of size", &["sizes,count\n6 4,1\n6 4,5\n"]);
    let unclear = ["bin,sizes,count\n1,6 4,3\n2,6 4,5\n", "bin,size,count\n1,6,3\n1,4,3\n2,6,1\n2,4,1\n"];
    expect("bin-packing", pairs, "refused: several times", &unclear);
}
