//! `run` and `generate` for calls, and a user's own on-line algorithm.

mod hard_cases;

use crate::common::Scratch;
use certiopt::online::{self, Moment, Scheduler};
use certiopt::{Error, ErrorKind, Instance};
use serde_json::{Value, json};

fn instance(links: &[(&str, &str)], calls: Value) -> String {
    let links: Vec<Value> = links.iter().map(|(from, to)| json!({"from": from, "to": to})).collect();
    json!({"kind": "calls", "links": links, "calls": calls, "delay": 1}).to_string()
}

const TRIANGLE: &[(&str, &str)] = &[("a", "b"), ("b", "c"), ("c", "a")];

#[test]
fn arrivals_merge_or_wait_for_the_next_batch() {
    let calls = json!([{"from": "a", "to": "b", "duration": 5}, {"from": "b", "to": "c", "release": 1}]);
    let (scratch, text) = (Scratch::new(), instance(&TRIANGLE[..2], calls));
    for (line, start) in [("greedy", 1), ("ls --online merge", 1), ("greedy --online batch", 5), ("split-greedy", 5)] {
        assert_eq!(scratch.pipe(&format!("run {line} -"), &text).exits(0).json(), json!({"starts": [0, start]}));
    }
    scratch.pipe("run lsl --online merge -", &text).exits(2).says("cannot merge arrivals");
}

#[test]
fn free_routes_are_printed_with_the_size_of_the_separator_tree() {
    let text = instance(TRIANGLE, json!([{"from": "a", "to": "b"}, {"from": "a", "to": "b", "path": ["a", "c", "b"]}]));
    let done = Scratch::new().pipe("run greedy -", &text).exits(0).says("edge separator tree of size 3");
    assert_eq!(done.json(), json!({"starts": [0, 0], "paths": [["a", "b"], ["a", "c", "b"]]}));
}

#[test]
fn admission_rejects_what_waits_too_long_or_cannot_be_carried() {
    let call = |bandwidth| json!({"from": "a", "to": "b", "duration": 2, "bandwidth": bandwidth});
    let (scratch, text) = (Scratch::new(), instance(&TRIANGLE[..1], json!([call(2), call(1), call(1), call(1)])));
    assert_eq!(scratch.pipe("run greedy-admit -", &text).exits(0).json()["starts"], json!([null, 0, 2, null]));
    scratch.pipe("run greedy -", &text).exits(2).says("call 1 (a to b) cannot be carried");
}

#[test]
fn algorithms_refuse_with_the_reason() {
    let scratch = Scratch::new();
    for (algorithm, family, reason) in [
        ("lls", "ring", "lls needs a tree, but the network has a cycle"),
        ("lsl", "mesh", "lsl needs a tree"),
        ("steady", "ring", "steady needs a chain, but the network has a cycle"),
        ("steady", "star", "branches at node 1"),
        ("steady", "chain min-bandwidth=0.51", "at most 1/2 of the capacity, but call 1"),
    ] {
        let text = scratch.run(&format!("generate {family}")).exits(0).out;
        scratch.pipe(&format!("run {algorithm} -"), &text).exits(2).says(reason);
    }
}

#[test]
fn no_calls_need_no_starts() {
    let scratch = Scratch::new();
    for algorithm in ["greedy", "split-greedy", "dbls", "lls", "lsl", "steady", "greedy-admit"] {
        for links in [&[], &TRIANGLE[..1]] {
            let done = scratch.pipe(&format!("run {algorithm} -"), &instance(links, json!([])));
            assert_eq!(done.exits(0).json(), json!({"starts": []}));
        }
    }
}

#[test]
fn families_refuse_bad_parameters() {
    for (family, reason) in [
        ("star min-bandwidth=0", "0 < min-bandwidth"),
        ("star min-bandwidth=0.3 max-bandwidth=0.4 grain=2", "raise grain"),
        ("tree degree=1", "at least 2"),
        ("chain-trap order=worst", "unknown order"),
        ("ring-trap paths=short", "unknown kind of paths"),
        ("admission-trap delay=3", "must be even"),
        ("admission-trap delay=100 levels=6", "too many links"),
        ("adversary depth=40", "from 3 to 16"),
        ("adversary algorithm=greedy-admit", "hides durations"),
        ("adversary algorithm=steady", "needs a chain"),
        ("star-lemma-5 k=20 n=100", "lower k or n"),
    ] {
        Scratch::new().run(&format!("generate {family}")).exits(2).says(reason);
    }
}

/// A scheduler that is one function of the moment.
struct Deciding<F>(F);

impl<F: FnMut(&mut Moment<'_>) -> Result<(), Error>> Scheduler for Deciding<F> {
    fn arrive(&mut self, _: usize) {}

    fn decide(&mut self, now: &mut Moment<'_>) -> Result<(), Error> {
        self.0(now)
    }
}

fn simulate(decide: impl FnMut(&mut Moment<'_>) -> Result<(), Error>) -> Result<Value, Error> {
    let calls = json!([{"from": "a", "to": "b"}, {"from": "a", "to": "b"}, {"from": "a", "to": "c", "release": 9}]);
    let instance = Instance::from_json(&instance(TRIANGLE, calls))?;
    let solution = online::simulate(&instance, &mut Deciding(decide))?;
    Ok(serde_json::from_str(&solution.to_json(&instance)).unwrap())
}

#[test]
fn a_scheduler_sets_alarms_and_chooses_paths() {
    let solution = simulate(|now| match now.time() {
        0 => now.wake_at(4),
        4 => {
            assert!(now.start_along(0, &[0, 2, 1])? && !now.start_along(1, &[0, 2, 1])?);
            assert!(now.has_room(1, 0) && !now.has_room(1, 1) && !now.has_room(2, 0) && now.start(1)?);
            Ok(())
        }
        _ => Ok(()),
    });
    assert_eq!(solution.unwrap(), json!({"starts": [4, 4, null], "paths": [["a", "c", "b"], ["a", "b"], null]}));
}

#[test]
fn the_simulator_stops_a_scheduler_that_breaks_its_rules() {
    for (outcome, cause) in [
        (simulate(|now| now.request(2).map(drop)), "has arrived by time 0"),
        (simulate(|now| now.start(77).map(drop)), "no call with index 77"),
        (simulate(|now| now.start(0).map(drop)), "has started at 0 already"),
        (simulate(|now| now.start_along(0, &[0, 2]).map(drop)), "does not lead from a to b"),
        (simulate(|now| now.wake_at(0)), "must be after 0"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.cause().contains(cause), "{error}");
    }
}

/// Greedy by a full scan.
#[derive(Default)]
struct Scan(Vec<usize>);

impl Scheduler for Scan {
    fn arrive(&mut self, call: usize) {
        self.0.push(call);
    }

    fn decide(&mut self, now: &mut Moment<'_>) -> Result<(), Error> {
        self.0.retain(|&call| !now.start(call).unwrap());
        Ok(())
    }
}

#[test]
fn the_adversary_treats_a_users_greedy_like_the_built_in_one() {
    let (played, schedule) = online::play_adversary(7, 3, &mut Scan::default()).unwrap();
    assert_eq!(played.to_json(), certiopt::generate("adversary depth=7 hold=3", 0).unwrap().to_json());
    assert_eq!(schedule.to_json(&played), certiopt::run("greedy", &played).unwrap().to_json(&played));
}
