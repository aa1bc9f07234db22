//! Texts that are not understood are refused with their cause, and are never called valid or invalid.

use super::*;

#[test]
fn two_readings_that_differ_are_named() {
    expect(
        "bin-packing",
        &packing(&[3, 4, 1, 2], 4),
        "refused: by name (value 3) or as bins of items by size (invalid)",
        &["[[1], [2], [3, 4]]"],
    );
    expect(
        "makespan",
        &packing(&[6, 4, 7, 3], 10),
        "refused: starts in the order of the instance (value 3)",
        &["[1, 1, 2, 2]"],
    );
    expect(
        "chromatic",
        PATH,
        "refused: can be read as",
        &["x,y,color\n2,1,0\n1,3,1\n3,2,1\n", "x,color\n1,0\n3,1\n3,0\n"],
    );
    expect("qstab", RING, "refused: a stated value", &["2\n3\n4\n"]);
    expect("chromatic", PATH, "refused: several solutions", &["{\"colors\": [0, 1, 2]}\n{\"colors\": [0, 1, 0]}\n"]);
}

#[test]
fn another_numbering_and_isolated_vertices_are_not_invalid() {
    expect("qstab", RING, "refused: from 0", &["[0, 1]", r#"{"clique": [0, 4]}"#, "clique\n0\n1\n"]);
    expect("qstab", FROM_ZERO, "refused: from 1", &["[2, 3]"]);
    expect("chromatic", PATH, "refused: from 0", &["{0: 0, 1: 1}", "vertex,color\n0,0\n1,1\n"]);
    expect("chromatic", NAMED, "refused: they have names", &["{0: 0, 1: 1, 2: 0}"]);
    expect("admit-calls", CALLS, "refused: calls count from 1", &["call,start\n0,0\n2,0\n"]);
    let longer = [
        "node,color\n0,0\n1,1\n2,0\n3,0\n",
        "{0: 0, 1: 1, 2: 0, 3: 0}",
        "[0, 1, 0, 0]",
        r#"{"colors": [0, 1, 0, 0]}"#,
        "[[0, 2, 3], [1]]",
        ",color\n0,0\n1,1\n2,0\n3,0\n",
        "0\n1\n0\n0\n",
    ];
    expect("chromatic", FROM_ZERO, "refused: isolated", &longer);
}

#[test]
fn what_may_be_lost_is_not_skipped() {
    expect("chromatic", PATH, "refused: cut short", &["[0 1 ... 0]", "   color\n1      0\n..   ...\n3      0\n"]);
    expect("chromatic", PATH, "refused: never closed", &["{\"colors\": [0, 1,", "log\n[0, 1\n"]);
    expect("chromatic", PATH, "refused: did you mean \"colors\"", &[r#"{"colers": [0, 1, 0]}"#]);
    expect("chromatic", PATH, "refused: unknown field \"other\"", &[r#"{"colors": [0, 1, 0], "other": [[1, 2]]}"#]);
    expect("chromatic", PATH, "refused: missing before this comma", &["[0,, 1, 0]"]);
    expect("chromatic", PATH, "refused: expected JSON", &["done in 3 s\n", "order: [2, 1, 3]\n"]);
    expect("chromatic", PATH, "refused", &["7\n", "0\nworking\n1\n0\n", "[0, 1, '?']"]);
    expect("chromatic", NAMED, "refused: no known form", &["['b', 'a', 'c']"]);
    expect(
        "bin-packing",
        &packing(&[6, 4, 7, 3], 10),
        "refused: not understood",
        &["Bin 1: 6 4\nBin 2 is full with 7 and 3\n"],
    );
    expect(
        "bin-packing",
        &packing(&[6, 4, 7, 3], 10),
        "refused: is not that of item 1",
        &["item,size,bin\n1,7,0\n2,6,0\n3,4,1\n4,3,1\n"],
    );
    expect("tree-max", SHARES, "refused: is not that of client log", &["weight,period,offset\n2,2,0\n1,4,1\n1,4,3\n"]);
    expect("broadcast", SHARES, "refused: idle slot", &["ctl\nlog\n\nnet\n"]);
    expect("chromatic", PATH, "refused: levels of brackets", &[&"[".repeat(100_000)]);
}

#[test]
fn what_was_assumed_or_skipped_is_told() {
    let instance = Instance::from_json(PATH).unwrap();
    for (text, warning) in [
        ("Licence accepted\n[0, 1, 0]\n", "skipped line 1, \"Licence accepted\""),
        ("{0: 0, 1: 1, 2: 0}", "from 0 and the instance from 1"),
        ("2\n0\n1\n0\n", "took the 2 on line 1 for its value"),
    ] {
        let (_, warnings) = Solution::parse(text, "chromatic".parse().unwrap(), &instance).unwrap();
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{text}: {warnings:?}");
    }
}

#[test]
fn without_a_problem_a_bare_list_must_have_one_meaning() {
    let instance = Instance::from_json(PATH).unwrap();
    assert_eq!(
        Solution::from_json("{2: 5, 1: 4, 3: 4}", &instance).unwrap().to_json(&instance),
        r#"{"colors": [4, 5, 4]}"#
    );
    assert!(Solution::from_json("[1, 2, 3]", &instance).unwrap_err().cause().contains("name the form"));
}
