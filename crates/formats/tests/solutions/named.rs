//! Solutions that know items and calls by their names.

use super::*;
use certiopt_formats::Origin;

fn crates(items: &str) -> String {
    format!(r#"{{"kind": "packing", "capacity": 20, "sizes": [15, 5, 12, 8], "items": {items}}}"#)
}

#[test]
fn items_go_by_name_or_by_number() {
    let named = crates(r#"["lamp", "fan", "oven", "clock"]"#);
    let valid = [
        "item,bin\nlamp,0\noven,1\nfan,0\nclock,1\n",
        "label,bin\nlamp,0\noven,1\nfan,0\nclock,1\n",
        r#"{"lamp": 0, "oven": 1, "fan": 0, "clock": 1}"#,
        r#"{"bins": [["oven", "clock"], ["fan", "lamp"]]}"#,
        "oven clock\nfan lamp\n",
        r#"{"bins": [[1, 2], [3, 4]]}"#,
        "item,bin\n1,0\n3,1\n2,0\n4,1\n",
        "[0, 0, 1, 1]",
    ];
    expect("bin-packing", &named, "2", &valid);
    expect("bin-packing", &named, "invalid: items lamp, oven", &["item,bin\nlamp,0\noven,0\nfan,1\nclock,1\n"]);
    expect("bin-packing", &named, "invalid: item fan is in no bin", &["item,bin\nlamp,0\noven,1\nclock,1\n"]);
    expect("bin-packing", &named, "invalid: \"fun\" is not in", &["item,bin\nlamp,0\nfun,0\noven,1\nclock,1\n"]);
    expect("bin-packing", &named, "invalid: more of item fan", &["item,bin\nlamp,0\nfan,0\noven,1\nfan,1\n"]);
}

#[test]
fn names_that_are_numbers_are_never_guessed() {
    for (items, rows) in [("[2, 4, 1, 3]", "1,0\n2,0\n3,1\n4,1\n"), ("[1, 3, 0, 2]", "0,0\n1,0\n2,1\n3,1\n")] {
        expect("bin-packing", &crates(items), "invalid: bin 0 holds 27", &[&format!("item,bin\n{rows}")]);
        expect("bin-packing", &crates(items), "refused: can be read as", &[&format!(",bin\n{rows}")]);
    }
    expect("bin-packing", &crates("[2, 4, 1, 3]"), "refused: can be read as", &[r#"{"bins": [[1, 2], [3, 4]]}"#]);
    let both = [r#"{"bins": [[1, 2], [3, 4]]}"#, r#"{"bins": [[102, 104], [101, 103]]}"#];
    expect("bin-packing", &crates("[102, 104, 101, 103]"), "2", &both);
}

#[test]
fn the_name_of_a_type_stands_once_for_each_item() {
    let order = r#"{"kind": "packing", "capacity": 10, "sizes": [6, 4], "demands": [2, 1], "items": ["post", "rung"]}"#;
    let valid = ["item,bin\nrung,0\npost,0\npost,1\n", r#"[["post"], ["rung", "post"]]"#, "[0, 1, 1]"];
    expect("bin-packing", order, "2", &valid);
    expect("bin-packing", order, "invalid: holds 12", &["item,bin\nrung,0\npost,1\npost,1\n"]);
    expect("bin-packing", order, "invalid: in no bin", &["item,bin\nrung,0\npost,0\n"]);
    expect("bin-packing", order, "invalid: more of item rung", &["item,bin\npost,0\nrung,1\nrung,1\n"]);
}

#[test]
fn calls_go_by_name() {
    let calls = r#"{"kind": "calls", "links": [{"from": "a", "to": "b"}],
        "calls": [{"name": "long", "from": "a", "to": "b", "duration": 3}, {"name": "short", "from": "a", "to": "b"}]}"#;
    expect("makespan", calls, "4", &["call,start\nshort,0\nlong,1\n", r#"{"short": 0, "long": 1}"#, "[1, 0]"]);
    expect("makespan", calls, "invalid: calls long, short", &["call,start\nshort,1\nlong,0\n"]);
    expect("admit-calls", calls, "1/2", &["call,start\nshort,0\n"]);
}

#[test]
fn numbers_that_may_be_names_or_types_are_refused() {
    let types = r#"{"kind": "packing", "capacity": 10, "sizes": [7, 5], "demands": [2, 1]}"#;
    expect("bin-packing", types, "refused: numbers of item types", &["item,bin\n1,0\n1,1\n2,2\n"]);
    expect("bin-packing", types, "3", &["item,bin\n1,0\n2,1\n3,2\n"]);
    let named = r#"{"kind": "packing", "capacity": 10, "sizes": [6, 4, 4], "items": [3, 7, 9]}"#;
    expect("admit-data", named, "refused: the number of another", &["call,start\n3,0\n2,0\n"]);
    expect("admit-data", named, "5/7", &["call,start\n3,0\n7,0\n"]);
}

#[test]
fn a_colouring_is_any_table_of_vertices_and_one_label() {
    expect("chromatic", NAMED, "2", &["exam,timeslot\nb,Tue\na,Mon\nc,Mon\n", "room,exam\nx,c\ny,b\nx,a\n"]);
    expect("chromatic", NAMED, "invalid: conflict", &["exam,timeslot\nb,Mon\na,Mon\nc,Tue\n"]);
    expect("chromatic", NAMED, "refused: case", &["exam,timeslot\nb,mon\na,Mon\nc,Mon\n"]);
    expect("chromatic", NAMED, "refused: \"d\" is not in", &["vertex,color\na,red\nb,blue\nd,red\nc,red\n"]);
}

#[test]
fn a_further_column_is_refused_unless_it_is_ignored_or_was_stored() {
    let text = "vertex,day,slot\na,Mon,0\nb,Mon,1\nc,Tue,0\n";
    expect("chromatic", NAMED, "refused: --ignore day", &[text]);
    expect("makespan", CALLS, "refused: --ignore name", &["name,start\nx,0\ny,1\nz,0\n"]);
    let (problem, instance) = ("chromatic".parse().unwrap(), Instance::from_json(NAMED).unwrap());
    for origin in [Origin::New(&["day".into()]), Origin::Stored] {
        let (solution, _) = Solution::interpret(text, Some(problem), &instance, origin).unwrap();
        assert_eq!(solution.value(problem, &instance).unwrap().unwrap().to_string(), "2");
    }
}

#[test]
fn rows_under_other_names_are_not_taken_by_position() {
    let named = crates(r#"["a", "b", "c", "d"]"#);
    expect("bin-packing", &named, "refused: --ignore label", &["label,bin\nA,1\nC,1\nB,2\nD,2\n"]);
    expect("chromatic", NAMED, "refused: leading zeros", &["exam,time\na,9:00\nb,09:00\nc,9:00\n"]);
}

#[test]
fn a_list_of_vertices_is_a_set_or_a_cover() {
    let ends = [
        r#"{"vertices": ["a", "c"]}"#,
        "{'a', 'c'}",
        "a c\n",
        "vertex,in_set\na,1\nb,0\nc,1\n",
        "Independent set: a c\nsize: 2\n",
    ];
    expect("independent-set", NAMED, "2", &ends);
    expect("vertex-cover", NAMED, "1", &["['b']", "[0, 1, 0]", "cover: b\n", "vertex\nb\n"]);
    let both = ["Independent set: b\nVertex cover: a c\n"];
    expect("independent-set", NAMED, "1", &both);
    expect("vertex-cover", NAMED, "2", &both);
    expect(
        "independent-set",
        NAMED,
        "refused",
        &[r#"{"vertex_cover": ["a", "c"]}"#, "vertex,in_cover\na,1\nb,0\nc,1\n"],
    );
    let false_sizes = ["cover size: 2\n['b']\n", r#"{"cover": ["b"], "cover_size": 2}"#, "s vc 3 2\nb\n"];
    expect("vertex-cover", NAMED, "invalid: states", &false_sizes);
    expect("independent-set", NAMED, "invalid: which conflict", &["['a', 'b']"]);
    expect("vertex-cover", NAMED, "invalid: neither end", &["['a']"]);
    expect("vertex-cover", NAMED, "invalid: listed twice", &[r#"{"vertices": ["b", "b"]}"#]);
}
