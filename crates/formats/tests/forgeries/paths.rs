//! The rules that list every path of a call.

use super::*;

#[test]
fn routing() {
    let on = |is_triangle, prices: Value, limit: u64| {
        step("makespan", &three_calls(is_triangle), json!({"routing": {"prices": prices, "limit": limit}}))
    };
    let all = json!([[0, 1], [1, 1], [2, 1]]);
    assert_eq!(on(false, all.clone(), 1), bound("3"));
    assert_eq!(on(true, all.clone(), 2), bound("2"));
    assert_rejected!(on(true, all.clone(), 1), False, "can run together");
    assert_rejected!(on(true, all, 0), Malformed, "limit is 0");
    assert_rejected!(on(false, json!([[0, 1], [0, 1]]), 1), Malformed, "twice");
    assert_rejected!(on(false, json!([[3, 1]]), 1), Malformed, "lacks");
}

/// A step for the three calls, with the one inequality that at most `limit` of the first `paths` run together.
fn timetable(
    problem: &str,
    is_triangle: bool,
    bound: &str,
    (paths, limit): (usize, u64),
    nodes: Value,
) -> Result<Fact, Rejection> {
    let prices = (0..paths).map(|path| [path, 1]).collect::<Vec<_>>();
    let inequalities = json!([{"prices": prices, "limit": limit}]);
    let tree = json!({"bound": bound, "members": [0, 1, 2], "inequalities": inequalities, "nodes": nodes});
    step(problem, &three_calls(is_triangle), json!({"timetable": tree}))
}

/// The price 1 on that inequality at each of the times.
fn charges(unit: u64, times: &[u64]) -> Value {
    json!({"unit": unit, "rows": times.iter().map(|&time| [0, time, 1]).collect::<Vec<_>>()})
}

#[test]
fn a_leaf_of_a_timetable_must_charge_more_than_any_schedule_pays() {
    let leaf = |unit, times: &[u64]| json!([{"leaf": charges(unit, times)}]);
    assert_eq!(timetable("makespan", false, "3", (3, 1), leaf(0, &[0, 1])), bound("3"));
    assert_eq!(timetable("response", false, "2", (3, 1), leaf(0, &[0, 1])), bound("2"));
    assert_rejected!(timetable("makespan", false, "4", (3, 1), leaf(0, &[0, 1, 2])), False, "node 0");
    assert_rejected!(timetable("makespan", false, "3.5", (3, 1), leaf(0, &[0, 1])), False, "node 0");
    assert_rejected!(timetable("makespan", true, "3", (6, 1), leaf(0, &[0, 1])), False, "can run together");
    assert_rejected!(timetable("makespan", true, "3", (3, 1), leaf(0, &[0, 1])), False, "can run together");
    assert_rejected!(timetable("makespan", false, "3", (4, 1), leaf(0, &[0, 1])), Malformed, "lacks");
    assert_eq!(timetable("admit-calls", false, "1/3", (3, 1), leaf(1, &[0])), bound("1/3"));
    assert_eq!(timetable("admit-data", true, "2/3", (6, 2), leaf(1, &[0])), bound("2/3"));
    assert_rejected!(timetable("admit-calls", false, "0.33", (3, 1), leaf(1, &[0])), False, "node 0");
    assert_rejected!(timetable("admit-calls", false, "-1", (3, 1), leaf(1, &[0])), False, "node 0");
    let other_row = json!([{"leaf": {"unit": 0, "rows": [[1, 0, 1]]}}]);
    assert_rejected!(timetable("makespan", false, "3", (3, 1), other_row), Malformed, "inequality that it lacks");
}

#[test]
fn a_timetable_must_close_both_cases_of_each_split() {
    // Options 0 and 1 start the first call at those times. Whichever it takes, the other two must take the other.
    let case = |time: u64| [json!({"fix": charges(0, &[time])}), json!({"leaf": charges(0, &[1 - time])})];
    let tree = |split: Value, cases: &[[Value; 2]]| {
        let nodes = [vec![json!({"split": split})], cases.concat()].concat();
        timetable("makespan", false, "3", (3, 1), nodes.into())
    };
    assert_eq!(tree(json!([0]), &[case(0), case(1)]), bound("3"));
    assert_rejected!(tree(json!([0]), &[case(0)]), Malformed, "lacks a child");
    assert_rejected!(tree(json!([0]), &[case(0), case(1), case(1)]), Malformed, "follow the end");
    assert_rejected!(tree(json!([0]), &[case(0), case(0)]), False, "node 4");
    assert_rejected!(tree(json!([1]), &[case(0), case(1)]), False, "node 2");
    assert_rejected!(tree(json!([0, 2]), &[case(0), case(1)]), Malformed, "several members");
    assert_rejected!(tree(json!([6]), &[case(0), case(1)]), Malformed, "lacks");
}

/// Each link is best used for its long call, which a sweep learns late. So the first sweeps drop states.
#[test]
fn a_row_at_the_end_of_time_sets_no_slack_aside() {
    let links = (1..=14).map(|leaf| json!({"from": 0, "to": leaf})).collect::<Vec<_>>();
    let call = |leaf, (release, duration)| json!({"from": 0, "to": leaf, "release": release, "duration": duration});
    let calls = (1..=14).flat_map(|leaf| [(0, 2), (1, 5), (5, 2)].map(|own| call(leaf, own))).collect::<Vec<_>>();
    let star = json!({"kind": "calls", "delay": 0, "links": links, "calls": calls});
    let sweep = |bound: &str| {
        let (members, charges) = ((0..42).collect::<Vec<_>>(), json!({"unit": 1, "rows": [[0, u64::MAX, 0]]}));
        let inequalities = json!([{"prices": [], "limit": 0}]);
        let sweep = json!({"bound": bound, "members": members, "inequalities": inequalities, "charges": charges});
        step("admit-data", &star, json!({"sweep": sweep}))
    };
    assert_eq!(sweep("70/126"), bound("70/126"));
    assert_rejected!(sweep("69/126"), False, "admitting 14 of");
}

#[test]
fn a_sweep_finds_what_beats_its_bound_whatever_the_charges() {
    let sweep = |problem, delay: u64, bound: &str, limit: u64, charges: Value| {
        let mut instance = three_calls(false);
        instance["delay"] = json!(delay);
        let inequalities = json!([{"prices": [[0, 1], [1, 1], [2, 1]], "limit": limit}]);
        step(
            problem,
            &instance,
            json!({"sweep": {"bound": bound, "members": [0, 1, 2], "inequalities": inequalities, "charges": charges}}),
        )
    };
    for (unit, times) in [(1, &[][..]), (0, &[0]), (1, &[0, 1]), (5, &[1, 1, 9]), (u64::MAX, &[0, u64::MAX])] {
        assert_eq!(sweep("admit-calls", 1, "2/3", 1, charges(unit, times)), bound("2/3"));
        assert_rejected!(sweep("admit-calls", 1, "0.66", 1, charges(unit, times)), False, "admitting 2 of");
        assert_rejected!(sweep("admit-data", 2, "0.99", 1, charges(unit, times)), False, "admitting 3 of");
    }
    assert_rejected!(sweep("admit-calls", 1, "1/3", 0, charges(1, &[0, 1])), False, "can run together");
    assert_rejected!(sweep("admit-calls", 1, "2/3", 1, json!({"unit": 1, "rows": [[1, 0, 1]]})), Malformed, "lacks");
    let of = |members: Value, bound: &str| {
        let sweep = json!({"bound": bound, "members": members, "inequalities": [], "charges": charges(1, &[])});
        step("admit-calls", &three_calls(false), json!({"sweep": sweep}))
    };
    assert_eq!(of(json!([2, 0]), "2/3"), bound("2/3"));
    assert_rejected!(of(json!([2, 0]), "1/3"), False, "admitting 1 of");
    assert_rejected!(of(json!([0, 0]), "2/3"), Malformed, "twice");
    assert_rejected!(sweep("makespan", 1, "3", 1, charges(1, &[])), Malformed, "does not apply");
}
