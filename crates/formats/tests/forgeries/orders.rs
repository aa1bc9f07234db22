//! The search over the orders in which calls start. Its hints must never make it miss a schedule.

use super::*;

const WHOLE: u64 = 1 << 16;

fn orders(problem: &str, instance: &Value, bound: &str, backward: bool, energies: Value) -> Result<Fact, Rejection> {
    let members = (0..instance["calls"].as_array().unwrap().len()).collect::<Vec<_>>();
    let orders = json!({"bound": bound, "members": members, "backward": backward, "energies": energies});
    step(problem, instance, json!({"orders": orders}))
}

fn on_one_link(calls: &[(&str, u64, u64)]) -> Value {
    let call = |&(bandwidth, duration, release): &(&str, u64, u64)| json!({"from": "a", "to": "b", "bandwidth": bandwidth, "duration": duration, "release": release});
    json!({"kind": "calls", "links": [{"from": "a", "to": "b"}], "calls": calls.iter().map(call).collect::<Vec<_>>()})
}

#[test]
fn a_schedule_is_found_whatever_the_energies_and_the_direction() {
    // Two run at a time. Interrupted they would need 9 steps, and as they are they need 12.
    let halves = on_one_link(&[("1/2", 6, 100); 3]);
    for backward in [false, true] {
        for time in [0, 100, 103, 109, 112, u64::MAX] {
            let energies = json!([{"prices": [WHOLE / 2, WHOLE / 2, WHOLE / 2], "time": time}]);
            assert_eq!(orders("makespan", &halves, "112", backward, energies.clone()), bound("112"));
            assert_eq!(orders("response", &halves, "6", backward, energies.clone()), bound("6"));
            assert_rejected!(orders("makespan", &halves, "112.01", backward, energies.clone()), False, "a schedule");
            assert_rejected!(orders("response", &halves, "7", backward, energies), False, "a schedule");
        }
        assert_eq!(orders("makespan", &three_calls(true), "2", backward, json!([])), bound("2"));
        assert_rejected!(orders("makespan", &three_calls(true), "3", backward, json!([])), False, "a schedule");
    }
}

#[test]
fn a_call_may_have_to_wait_although_it_has_room() {
    let calls = on_one_link(&[("1", 10, 0), ("1", 1, 1)]);
    for backward in [false, true] {
        assert_eq!(orders("response", &calls, "2", backward, json!([])), bound("2"));
        assert_rejected!(orders("response", &calls, "3", backward, json!([])), False, "a schedule");
    }
}

#[test]
fn a_failure_says_nothing_of_an_earlier_time() {
    let link = |(from, capacity): (usize, &str)| json!({"from": from, "to": (from + 1) % 5, "capacity": capacity});
    let links = ["2", "1", "4", "2", "1"].into_iter().enumerate().map(link).collect::<Vec<_>>();
    let call = |[from, to, bandwidth, duration, release]: [u64; 5]| json!({"from": from, "to": to, "bandwidth": bandwidth, "duration": duration, "release": release});
    let calls = [[0, 1, 2, 3, 10], [3, 4, 1, 2, 9], [2, 4, 1, 2, 10], [0, 3, 1, 1, 9], [4, 2, 2, 2, 9]].map(call);
    let ring = json!({"kind": "calls", "links": links, "calls": calls});
    for backward in [false, true] {
        assert_eq!(orders("makespan", &ring, "13", backward, json!([])), bound("13"));
        assert_rejected!(orders("makespan", &ring, "14", backward, json!([])), False, "a schedule");
    }
}

#[test]
fn an_energy_must_hold_for_calls_that_run_together() {
    let halves = on_one_link(&[("1/2", 6, 0); 3]);
    let with = |prices: Value| orders("makespan", &halves, "13", false, json!([{"prices": prices, "time": 12}]));
    assert_rejected!(with(json!([WHOLE, WHOLE, WHOLE])), False, "can run together");
    assert_rejected!(with(json!([WHOLE / 2, WHOLE / 2 + 1, 0])), False, "can run together");
    assert_rejected!(with(json!([WHOLE + 1, 0, 0])), Malformed, "for each member");
    assert_rejected!(with(json!([0, 0])), Malformed, "for each member");
}

#[test]
fn the_limits_and_the_problem_are_held() {
    let none = || json!([]);
    assert_rejected!(orders("makespan", &on_one_link(&[("1", 1, 0); 65]), "1", false, none()), TooLarge, "64 calls");
    assert_rejected!(orders("response", &on_one_link(&[("1", 1 << 41, 0)]), "1", true, none()), TooLarge, "steps");
    assert_rejected!(orders("admit-calls", &three_calls(false), "0", false, none()), Malformed, "does not apply");
}

#[test]
fn no_members_prove_no_bound() {
    let empty = json!({"orders": {"bound": "1", "members": [], "backward": false, "energies": []}});
    assert_rejected!(step("makespan", &three_calls(true), empty), Malformed, "no members");
}
