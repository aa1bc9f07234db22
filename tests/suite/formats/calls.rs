//! Calls and their networks.

use super::{convert, converted, folder, refuses, sample};
use serde_json::{Value, json};

fn link(from: &str, to: &str, capacity: &str) -> Value {
    json!({"from": from, "to": to, "capacity": capacity})
}

fn call(from: &str, to: &str, bandwidth: &str) -> Value {
    json!({"from": from, "to": to, "bandwidth": bandwidth, "duration": 1})
}

#[test]
fn calls_take_their_links_from_any_graph_format() {
    let expected = json!({"kind": "calls",
        "links": [link("München", "New York", "5/2"), link("New York", "Ulm", "1")],
        "calls": [{"from": "München", "to": "Ulm", "bandwidth": "1/2", "duration": 2},
                  {"from": "Ulm", "to": "New York", "bandwidth": "1/3", "duration": 1, "release": 4}]});
    let scratch = folder();
    scratch
        .write("line.json", expected.to_string())
        .write("line.txt", "München\tNew York\t{'capacity': 2.5}\nNew York\tUlm\n");
    let told = "read calls.csv as table: 2 calls, 3 nodes, 2 links\n";
    for network in ["line.gml", "line.graphml", "line.csv", "line.json", "line.txt"] {
        let done = scratch.run(&format!("convert calls.csv --network {network}"));
        assert_eq!((done.json(), done.err.as_str()), (expected.clone(), told), "{network}");
    }
    for network in ["ring.col", "ring.col.b", "ring.g6", "ring.edgelist"] {
        let instance = convert(&format!("c.csv --network {network}"), "from,to,path\n1,3,1 2 3\n").json();
        assert_eq!(
            (instance["links"].as_array().unwrap().len(), &instance["calls"][0]["path"].as_array().unwrap().len()),
            (5, &3)
        );
    }
}

#[test]
fn capacity_fills_in_where_a_link_states_none() {
    let links = &converted("calls.csv --network line.gml --capacity 7/2")["links"];
    assert_eq!(*links, json!([link("München", "New York", "5/2"), link("New York", "Ulm", "7/2")]));
    folder().run("convert calls.csv --network line.csv --capacity 3").exits(2).says("differs from --capacity");
    folder().run("convert calls.csv --network line.gml --capacity 0").exits(2).says("must be positive");
}

#[test]
fn nodes_are_matched_by_id_or_unique_label() {
    let on = |network: &str, calls: &str, options: &str| {
        folder()
            .write("n.gml", network)
            .write("c.csv", format!("from,to\n{calls}"))
            .run(&format!("convert c.csv --network n.gml {options}"))
    };
    let line = sample("line.gml");
    assert_eq!(on(&line, "0,2", "").json()["calls"], json!([call("0", "2", "1")]));
    assert_eq!(on(&line, "0,ULM", "").json()["calls"], json!([call("München", "Ulm", "1")]));
    on(&line, "0,New Yrok", "").exits(2).says("line 2, column 3").says("did you mean \"New York\"");
    let twins = line.replace("New York", "Ulm");
    assert_eq!(on(&twins, "München,2", "").json()["calls"], json!([call("München", "2", "1")]));
    on(&twins, "0,Ulm", "").exits(2).says("ids 1, 2");
    let crossed = line.replace("Ulm", "1");
    on(&crossed, "0,1", "").exits(2).says("--nodes id or --nodes label");
    assert_eq!(on(&crossed, "0,1", "--nodes id").json()["links"][0], link("0", "1", "5/2"));
    assert_eq!(on(&crossed, "München,1", "--nodes label").json()["links"][1], link("New York", "1", "1"));
}

#[test]
fn parallel_links_stay_apart_and_loops_go() {
    let scratch = folder();
    scratch
        .write("c.csv", "from,to,bandwidth\na,c,2\n")
        .write("n.csv", "from,to,capacity\na,b,2\na,b,3\nb,c,4\nc,b,4\nc,c,1\na,c,0\n");
    scratch.run("convert c.csv --network n.csv").exits(2).says("both directions");
    let done = scratch.run("convert c.csv --network n.csv --links undirected").says("self-loop at c");
    let halves = [link("a", "a-b #2", "3"), link("a-b #2", "b", "3")];
    assert_eq!(done.json()["links"], json!([link("a", "b", "2"), halves[0], halves[1], link("b", "c", "4")]));
}

#[test]
fn files_of_items_are_packings() {
    let expected = json!({"kind": "packing", "capacity": 10, "sizes": [6, 5, 4]});
    for arguments in ["items.bpp", "orlib.txt --pick second", "orlib.txt --format orlib --pick 2"] {
        assert_eq!(converted(arguments), expected);
    }
    assert_eq!(convert("bare", sample("items.bpp")).json(), expected);
    assert_eq!(
        convert("bare --format numbers", sample("items.bpp")).json()["weights"],
        json!(["3", "10", "6", "5", "4"])
    );
}

#[test]
fn wavelength_requests_are_directed_unit_calls() {
    let expected = json!({"kind": "calls", "directed": true,
        "links": [link("0", "1", "1"), link("1", "2", "1"), link("2", "0", "1")],
        "calls": [call("0", "2", "1"), call("0", "2", "1")]});
    assert_eq!(converted("loop.1.trf --network loop.net"), expected);
    assert_eq!(converted("loop.1.trf"), expected);
}

#[test]
fn sndlib_demands_are_calls() {
    let links = json!([link("A", "B", "10"), link("B", "C", "4")]);
    for file in ["sndlib.txt", "sndlib.xml"] {
        let mut expected = json!({"kind": "calls", "links": links, "calls": [call("A", "C", "7/2")]});
        expected["calls"][0]["name"] = "D1".into();
        assert_eq!(converted(&format!("{file} --capacity 4 --ignore admissible_paths")), expected);
        assert_eq!(convert(&format!("c.csv --network {file} --capacity 4"), "from,to\nB,C").json()["links"], links);
    }
    folder().run("convert sndlib.txt --capacity 4").exits(2).says("--ignore admissible_paths");
    folder().run("convert sndlib.txt --ignore admissible_paths").exits(2).says("--capacity");
}

#[test]
fn faults_name_their_cause() {
    let on_line = "c.csv --network line.gml";
    refuses(&[
        ("c.csv", &sample("calls.csv"), "give --network"),
        (on_line, "from,to,bandwith\n0,1,1\n", "--column bandwidth=bandwith"),
        (on_line, "from,to,duration\n0,1,1.5\n", "the duration 1.5 is not a whole number"),
        (on_line, "from,to\n0,1\n1,1\n", "line 3, column 1: call 2 must join two different nodes"),
        (on_line, "from,to,note\n0,1,\"open\n1,2,x\n", "never closed"),
        ("c.csv --network c.csv", "from,to,bandwidth\n0,1,1\n", "--network needs links"),
        ("c.trf --network c.trf", "1\n0 1\n", "holds a list of calls"),
        ("other.trf", "1\n0 1\n", "give --network"),
        ("loop.trf", "3\n0 1\n", "counts 3 requests but the file lists 1"),
        ("loop.trf", "1\n0 7\n", "\"7\" is not a node"),
        ("b.bpp", "3\n10\n6\n", "ends before item 2 of 3"),
        ("b.bpp", "1\n10\n6\n5\n", "there are more"),
        ("o.txt", &sample("orlib.txt"), "a name (first to second)"),
        ("s.txt", sample("sndlib.txt").split("  D2").next().unwrap(), "DEMANDS is closed"),
    ]);
    let sized = "from,to,bandwidth,size\n0,1,,2\n";
    convert(on_line, sized).exits(2).says("--ignore size");
    convert(&format!("{on_line} --ignore size"), sized).exits(0).says("empty cells");
    convert(on_line, "from,to,bandwidth\n0,1,0.5\n0,1,\n").exits(2).says("nothing under \"bandwidth\"");
}
