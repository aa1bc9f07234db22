//! Schedules on identical machines.

use certiopt_formats::{Instance, Solution};
use checker::problem::Problem;

/// The makespan, or why there is none.
fn verdict(text: &str) -> String {
    let jobs = Instance::from_json(r#"{"machines": 2, "durations": [50, 40, 30], "jobs": ["a", "b", "c"]}"#).unwrap();
    let problem = Problem::IdenticalMachines;
    let value = Solution::parse(text, problem, &jobs).and_then(|(solution, _)| solution.value(problem, &jobs));
    value.map_or_else(|error| error.cause().into(), |value| value.unwrap().to_string())
}

#[test]
fn one_schedule_in_many_forms() {
    for text in [
        r#"{"machines": [0, 1, 1]}"#,
        r#"{"machines": [2, 1, 1], "makespan": 70}"#,
        r#"{"machines": [["a"], ["b", "c"]]}"#,
        "[0, 1, 1]",
        "[[50], [40, 30]]",
        "{'a': 'M1', 'b': 'M2', 'c': 'M2'}",
        "job,duration,machine\nc,30,1\na,50,0\nb,40,1",
        "Machine 1: a\nMachine 2: b c\nMakespan: 70",
    ] {
        assert_eq!(verdict(text), "70", "{text}");
    }
}

#[test]
fn a_wrong_schedule_has_no_value() {
    for (text, cause) in [
        (r#"{"machines": [0, 1, 2]}"#, "only 0 to 1, or 1 to 2"),
        (r#"{"machines": [1, 3, 3]}"#, "only 0 to 1, or 1 to 2"),
        (r#"[["a"], ["b"], ["c"]]"#, "only 0 to 1, or 1 to 2"),
        (r#"{"machines": [0, null, 1]}"#, "job b is on no machine"),
        (r#"{"machines": [0, 1]}"#, "for 3 jobs"),
        (r#"{"machines": [0, 1, 1], "makespan": 60}"#, "states the value 60"),
        ("job,duration,machine\na,30,0\nb,40,1\nc,50,1", "not that of job a"),
    ] {
        assert!(verdict(text).contains(cause), "{text}: {}", verdict(text));
    }
}
