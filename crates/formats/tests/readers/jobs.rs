//! Jobs for identical machines, and files that hold several instances.

use super::{reads, refuses};
use certiopt_formats::{ReadOptions, Reading};
use itertools::Itertools;

#[test]
fn jobs_as_people_write_them() {
    let jobs = "2 machines | 5 4 7/2";
    reads(&[
        ("j.txt", "c three jobs\np p_cmax 3 2\n5 4\n3.5 0", jobs),
        ("j.txt", "p p_cmax 3 2\n5 4 3.5\n", jobs),
        ("j.json", r#"{"machines": 2, "durations": [5, 4, "7/2"]}"#, jobs),
        ("j.csv --machines 2", "Job;Processing time\na;5\nb;4\nc;3,5\nTotal;12,5", jobs),
        ("j.csv --problem identical-machines", "duration,machines\n5,2\n4,2\n3.5,2", jobs),
        ("j.txt --machines 2", "5\n4\n3.5", jobs),
    ]);
}

#[test]
fn what_could_be_misread_is_refused() {
    refuses(&[
        ("j.txt", "p p_cmax 3 2\n5 4 3", "closing 0"),
        ("j.txt", "p p_cmax 3 2\n5 4 0", "counts 3 jobs"),
        ("j.txt", "p p_cmax 2 0\n5 4 0", "at least 1 machine"),
        ("j.txt --machines 3", "p p_cmax 2 2\n5 4 0", "differs from --machines 3"),
        ("j.csv --problem identical-machines", "job,duration\na,5", "give --machines"),
        ("j.csv --machines 2", "job,duration,release\na,5,0\nb,4,3", "release"),
        ("j.csv --machines 2", "job,duration\na,5 h\nb,40 min", "not a number"),
        ("j.csv --machines 2", "job,duration\na,5\nb,3\nAverage,4", "about the others"),
        ("j.txt --machines 3", "3\n2\n5\n4\n7", "may count"),
        ("j.txt --machines 3", "3 2\n5 4 7", "may count"),
        ("j.txt --machines 3 --format rows", "3 2\n5 4 7", "may count"),
        ("j.csv --machines 2", "job,duration\na,5\nb,-1", "positive"),
        ("j.txt --machines 2", "2\n3\n5\n4\n7", "may count"),
        ("j.txt --machines 2", "3\n5\n4\n7", "may count"),
        ("g.col --problem chromatic --machines 2", "p edge 2 1\ne 1 2", "no use for --machines"),
    ]);
}

#[test]
fn each_instance_of_a_file_has_its_label() {
    let folder = tempfile::tempdir().unwrap();
    let parts = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        let all = Reading::each_in(&folder.path().join(name), &ReadOptions::default()).into_iter();
        all.map(|(label, own)| format!("{}:{}", label.unwrap_or_default(), own.unwrap().instance.size())).join(" ")
    };
    assert_eq!(parts("named", "2\nu1\n10 1 1\n4\nu2\n10 2 1\n5\n5"), "u1:1 u2:2");
    assert_eq!(parts("alike", "2\nu\n10 1 1\n4\nu\n10 2 1\n5\n5"), "1:1 2:2");
    assert_eq!(parts("two.g6", "Dhc\nBw"), "1:5 2:3");
    assert_eq!(parts("one.g6", "Dhc"), ":5");
    assert_eq!(parts("lists", "1: 2\n2: 1\n\n1: 2 3\n2: 1\n3: 1\n"), "1:2 2:3");
    assert_eq!(parts("two.mat", "0 1\n1 0\n\n0 1 1\n1 0 0\n1 0 0\n"), "1:2 2:3");
    assert_eq!(parts("two.dot", "graph g { a -- b } graph h { a -- b -- c }"), "g:2 h:3");
    assert_eq!(parts("two.gml", "graph [ node [ id 1 ] ] graph [ node [ id 1 ] node [ id 2 ] ]"), "1:1 2:2");
    let graph = |name| format!("<graph id='{name}'><node id='a'/></graph>");
    assert_eq!(parts("two.graphml", &format!("<graphml>{}{}</graphml>", graph("g"), graph("h"))), "g:1 h:1");
}

#[test]
fn each_instance_of_a_file_has_its_own_faults_and_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("three.dot");
    std::fs::write(&path, "graph { a [w=2]; a -- a }\ngraph { a -- b }\ngraph { a [w=3] }\ngraph { a [w=x] }").unwrap();
    let mut options = ReadOptions::default();
    options.columns = vec![("weight".into(), "w".into())];
    let [looped, unweighted, plain, faulty] =
        Reading::each_in(&path, &options).into_iter().map(|own| own.1).collect_array().unwrap();
    assert_eq!([looped, plain].map(|own| own.unwrap().warnings.len()), [1, 0]);
    let [unweighted, faulty] = [unweighted, faulty].map(|own| own.err().unwrap().to_string());
    assert!(unweighted.contains("three.dot") && unweighted.contains("no column or attribute \"w\""), "{unweighted}");
    assert!(faulty.contains("line 4"), "{faulty}");
    options.pick = Some("3".into());
    let [(label, picked)] = Reading::each_in(&path, &options).into_iter().collect_array().unwrap();
    assert_eq!((label, picked.unwrap().instance.size()), (None, 1));
}
