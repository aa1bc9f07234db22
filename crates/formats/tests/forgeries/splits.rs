//! The branch tree over the numbers of splits, for the weights 3, 2 and 1. Their best tree has the periods 2, 4 and 4.

use super::*;

const ONE: i64 = 1 << 28;

fn splits(problem: &str, bound: &str, longest: u64, nodes: &[Value]) -> Result<Fact, Rejection> {
    let shares = json!({"kind": "shares", "weights": [3, 2, 1]});
    step(problem, &shares, json!({"splits": {"bound": bound, "longest": longest, "nodes": nodes}}))
}

fn prices(root: i64, tolls: Value) -> Value {
    json!({"prices": {"root": root, "tolls": tolls}})
}

fn branch(period: u64, degree: u64, count: u64) -> Value {
    json!({"branch": [period, degree, count]})
}

#[test]
fn prices_must_rule_out_every_tree() {
    // The periods 2, 3 and 6 would have the value 1, and only whole numbers of splits exclude them.
    let plain = [prices(ONE, json!([]))];
    assert_eq!(splits("tree-max", "1", 8, &plain), bound("1"));
    assert_rejected!(splits("tree-max", "1.4", 8, &plain), False, "every tree");
    assert_rejected!(splits("tree-ave", "1.06", 20, &plain), False, "every tree");
    assert_rejected!(splits("tree-max", "1.4", 8, &[]), False, "every tree");
    assert_rejected!(splits("tree-max", "1.4", 8, &[prices(-ONE, json!([]))]), False, "every tree");
    // A toll raises the prices of the children, and is paid for as often as the split can occur.
    assert_rejected!(
        splits("tree-max", "1.4", 8, &[prices(0, json!([[1, 2, ONE], [1, 3, ONE]]))]),
        False,
        "every tree"
    );
    assert_rejected!(splits("tree-max", "1.4", 8, &[prices(ONE, json!([[1, 2, -ONE]]))]), False, "every tree");
    assert_rejected!(splits("tree-max", "1", 8, &[plain[0].clone(), plain[0].clone()]), Malformed, "follow the end");
    assert_rejected!(splits("tree-max", "1.4", 8, &[prices(ONE, json!([[1, 4, 1]]))]), Malformed, "not open");
    assert_rejected!(splits("tree-max", "1.4", 8, &[prices(i64::MIN, json!([]))]), TooLarge, "at most");
    assert_rejected!(splits("perfect-max", "1", 8, &plain), Malformed, "does not apply");
}

#[test]
fn a_short_limit_on_periods_merges_the_clients_and_loses_no_tree() {
    // With the limit 1, each case is a whole tree, and is valued exactly.
    let nodes = [prices(0, json!([]))];
    assert_eq!(splits("tree-max", "4/3", 1, &nodes), bound("4/3"));
    assert_eq!(splits("tree-ave", "19/18", 1, &nodes), bound("19/18"));
    for longest in 1..8 {
        assert_rejected!(splits("tree-max", "1.3333333333333333333333334", longest, &nodes), False, "every tree");
        assert_rejected!(splits("tree-ave", "1.0555555555555555555555556", longest, &nodes), False, "every tree");
    }
    assert_rejected!(splits("tree-max", "4/3", 0, &nodes), Malformed, "not positive");
    assert_rejected!(splits("tree-max", "5", 8, &nodes), TooLarge, "limits");
}

#[test]
fn a_branch_needs_both_subtrees() {
    let free = || prices(0, json!([]));
    let priced = || prices(ONE, json!([]));
    let tree = [branch(1, 3, 0), free(), branch(1, 2, 0), branch(2, 2, 0), free(), priced(), priced()];
    assert_eq!(splits("tree-ave", "19/18", 20, &tree), bound("19/18"));
    assert_rejected!(splits("tree-ave", "19/18", 20, &tree[..6]), False, "every tree");
    assert_rejected!(splits("tree-ave", "1.0555555555555555555555556", 20, &tree), False, "every tree");
    assert_rejected!(splits("tree-ave", "19/18", 20, &[branch(1, 2, 1)]), Malformed, "empty");
}
