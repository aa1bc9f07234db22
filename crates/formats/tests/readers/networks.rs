//! Calls and their links.

use super::{reads, refuses, warns};

fn gml(edges: [&str; 2]) -> String {
    let [first, second] = edges;
    format!(
        "\n== n.gml\ngraph [ node [ id 0 label \"A\" ] node [ id 1 label \"B\" ] node [ id 2 label \"C\" ]
         edge [ source 0 target 1 {first} ] edge [ source 1 target 2 {second} ] ]"
    )
}

fn sndlib(links: &[&str], demands: &[&str]) -> String {
    let lines = |all: &[&str], id: &str, end: &str| {
        (1..).zip(all).map(|(k, line)| format!("{id}{k} {line} {end}\n")).collect::<Vec<_>>().concat()
    };
    let (links, demands) = (lines(links, "L", "0 0 0 ( )"), lines(demands, "D", "UNLIMITED"));
    format!("?SNDlib native format\nNODES (\nA\nB\nC\n)\nLINKS (\n{links})\nDEMANDS (\n{demands})\n")
}

#[test]
fn capacities_are_converted_to_the_unit_of_the_calls() {
    for links in [
        "n.csv\nfrom,to,capacity (Mbps)\nA,B,10000",
        "n.csv\nsource,target,capacity_mbps\nA,B,10000",
        "n.csv\nfrom,to,Bandwidth in kbit/s\nA,B,10000000",
        "n.csv\nfrom,to,capacity [MB/s]\nA,B,1250",
        "n.csv\nfrom,to,speed\nA,B,10G",
        "n.csv\nnode1,node2,capacityMbps\nA,B,10000",
        "n.txt\nA B {'bw': '10000 Mbps'}",
        "n.dot\ngraph { edge [capacity=10]; A -- B }",
        "n.json\n{\"nodes\": [{\"id\": \"A\"}, {\"id\": \"B\"}], \"links\": [{\"source\": \"A\", \"target\": \"B\", \"bandwidth\": 10}]}",
        "n.graphml\n<graphml><key id='d' for='edge' attr.name='LinkSpeedRaw'/><graph><node id='A'/><node id='B'/>\
         <edge source='A' target='B'><data key='d'>1.0E10</data></edge></graph></graphml>",
    ] {
        reads(&[(
            "c.csv",
            &format!("from,to,bandwidth (Gbps)\nA,B,6\nA,B,500 Mbps\n== {links}"),
            "A-B:10 | A>B:6 A>B:1/2",
        )]);
    }
    reads(&[("c.csv", "from,to,duration (s),release_ms\nA,B,2,500\n== n.txt\nA B", "A-B:1 | A>B:1*2000@500")]);
}

#[test]
fn raw_speeds_count_where_the_calls_have_a_unit() {
    let (all, some) = (gml(["LinkSpeedRaw 2000.0 LinkSpeed \"2\""; 2]), gml(["LinkSpeedRaw 2000.0", ""]));
    reads(&[
        (
            "c.csv --column capacity=LinkSpeedRaw",
            &format!("from,to,bandwidth\nA,C,3{all}"),
            "A-B:2000 B-C:2000 | A>C:3",
        ),
        ("c.csv --ignore LinkSpeedRaw", &format!("from,to,bandwidth\nA,C,0.5{all}"), "A-B:1 B-C:1 | A>C:1/2"),
        ("c.csv --capacity 5", &format!("from,to,bandwidth (kbps)\nA,C,1{some}"), "A-B:2 B-C:5 | A>C:1"),
    ]);
    refuses(&[
        ("c.csv", &format!("from,to,bandwidth\nA,C,3{all}"), "--ignore LinkSpeedRaw"),
        ("c.csv", &format!("from,to,bandwidth (kbps)\nA,C,1{some}"), "give --capacity"),
    ]);
}

#[test]
fn other_numbers_are_capacities_on_request() {
    let matrix = "from,to\nA,B\n== n.csv\n,A,B\nA,0,7\nB,7,0";
    for text in [matrix, "from,to\nA,B\n== n.txt\nA B 7", "from,to\nA,B\n== n.csv\nfrom,to,weight\nA,B,7"] {
        reads(&[
            ("c.csv --capacity-from weight", text, "A-B:7 | A>B:1"),
            ("c.csv --column capacity=weight", text, "A-B:7 | A>B:1"),
            ("c.csv --ignore weight", text, "A-B:1 | A>B:1"),
        ]);
        refuses(&[("c.csv --capacity 5", text, "--column capacity=weight, or else --ignore weight")]);
    }
    reads(&[
        ("c.csv", &format!("from,to\nA,C{}", gml(["dist 12.5", "capacity 2 age 3"])), "A-B:1 B-C:2 | A>C:1"),
        ("c.csv --column duration=hours", "from,to,hours\nA,B,4\n== n.txt\nA B", "A-B:1 | A>B:1*4"),
        (
            "c.csv --capacity-from bandwidth",
            "from,to,bandwidth\nA,B,4\n== n.csv\nfrom,to,bandwidth\nA,B,9",
            "A-B:9 | A>B:4",
        ),
    ]);
    refuses(&[
        ("c.csv", "from,to,volume\nA,B,3\n== n.txt\nA B", "--column bandwidth=volume"),
        ("c.csv --format csv", "from,to,predecessor\nA,B,x\n== n.txt\nA B", "--ignore predecessor"),
        ("c.csv", "from,to\nA,B\n== n.csv\nfrom,to,capacity,status\nA,B,2,down", "--ignore status"),
        ("c.csv", &format!("from,to\nA,C{}", gml(["channels 3"; 2])), "--column capacity=channels"),
        ("c.csv", "from,to\nA,B\n== n.dot\ngraph { A -- B [label=10] }", "--column capacity=label"),
        ("c.csv --capacity 3", "from,to\nA,B\n== n.csv\nfrom,to,capacity\nA,B,2", "differs from --capacity"),
        ("c.csv", "from,to\n1,2\n== n.txt\n4 3\n1 2\n2 3\n2 4", "--network-format counted"),
    ]);
}

#[test]
fn parallel_links_stay_apart() {
    let adjacency = r#"{"directed": false, "nodes": [{"id": "A"}, {"id": "B"}], "adjacency": [
        [{"id": "B", "capacity": 8, "key": 0}, {"id": "B", "capacity": 8, "key": 1}],
        [{"id": "A", "capacity": 8, "key": 0}, {"id": "A", "capacity": 8, "key": 1}]]}"#;
    for links in [
        "n.csv\nfrom,to,capacity\nA,B,8\nA,B,8",
        "n.txt\nA B {'capacity': 8}\nA B {'capacity': 8}",
        "n.dot\ngraph { edge [capacity=8]; A -- B; A -- B }",
        r#"n.json
        {"links": [{"from": "A", "to": "B", "capacity": 8}, {"from": "A", "to": "B", "capacity": 8}]}"#,
        &format!("n.json\n{adjacency}"),
    ] {
        let calls = |bandwidth: u32| format!("from,to,bandwidth\nA,B,{bandwidth}\n== {links}");
        reads(&[("c.csv", &calls(5), "A-B:8 A-A-B #2:8 A-B #2-B:8 | A>B:5"), ("c.csv", &calls(4), "A-B:16 | A>B:4")]);
        warns(&[("c.csv", &calls(5), "\"A-B #2\"")]);
    }
    let both_ways = "from,to\nA,B\n== n.csv\nfrom,to,capacity\nA,B,2\nB,A,2";
    reads(&[
        ("c.csv --links directed", both_ways, "A->B:2 B->A:2 | A>B:1"),
        ("c.csv --links undirected", both_ways, "A-B:2 | A>B:1"),
        (
            "c.csv",
            "from,to\n1,2\n== n.mtx\n%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2",
            "1->2:1 | 1>2:1",
        ),
    ]);
    refuses(&[
        ("c.csv", both_ways, "--links directed"),
        ("c.csv", "from,to,bandwidth,path\nA,B,5,A B\n== n.csv\nfrom,to,capacity\nA,B,8\nA,B,8", "in parallel"),
    ]);
}

#[test]
fn a_traffic_matrix_is_a_call_for_each_entry() {
    reads(&[
        ("c.csv", ",A,B,C\nA,0,0.6,0.5\nB,0,0,0\nC,,1,-\n== n.txt\nA B\nB C", "A-B:1 B-C:1 | A>B:3/5 A>C:1/2 C>B:1"),
        ("c.csv", "from/to (Gbps);B;A\nA;0,5;0\nB;0;0\n== n.csv\nfrom,to,capacity (Mbps)\nA,B,2000", "A-B:2 | A>B:1/2"),
        ("c.txt", "0 0 1\n0 0 0\n0.5 0 0\n== n.txt\n1 2\n2 3", "1-2:1 2-3:1 | 1>3:1 3>1:1/2"),
    ]);
    refuses(&[("c.txt", "0 0 1\n0 0 0\n1 0 0\n== n.txt\nA B\nB C", "label the rows")]);
}

#[test]
fn links_says_how_links_are_used() {
    let json =
        r#"{"kind": "calls", "links": [{"from": "A", "to": "B", "capacity": 2}], "calls": [{"from": "A", "to": "B"}]}"#;
    for text in ["from,to\nA,B\n== n.csv\nfrom,to,capacity\nA,B,2", json, &sndlib(&["(A B) 2"], &["(A B) 1 1"])] {
        reads(&[
            ("c --links undirected", text, "A-B:2 | A>B:1"),
            ("c --links directed", text, "A->B:2 | A>B:1"),
            ("c --links bidirected", text, "A->B:2 B->A:2 | A>B:1"),
        ]);
    }
    reads(&[("c --links undirected", "from,to\n0,1\n== n.net\n2 2\n0 1\n1 0", "0-1:1 | 0>1:1")]);
    refuses(&[("g.txt --links directed", "a b\n", "no use for --links")]);
}

#[test]
fn sndlib_keeps_routing_units_and_every_link() {
    let (pair, equal, unequal) = (["(A B) 10", "(B A) 10"], ["(A B) 1 5"; 2], ["(A B) 1 6", "(A B) 1 7"]);
    let both_ways = sndlib(&["(A B) 3", "(B C) 3", "(B A) 3", "(C B) 3"], &["(A C) 1 1"]);
    reads(&[
        ("s", &sndlib(&["(A B) 10"], &["(A B) 4 2.00"]), "A-B:10 | A>B:8"),
        ("s", &sndlib(&["(A B) 10"; 2], &equal), "A-B:20 | A>B:5 A>B:5"),
        ("s --links undirected", &sndlib(&pair, &unequal), "A-B:10 B-L2:10 L2-A:10 | A>B:6 A>B:7"),
        ("s", &both_ways, "A->B:3 B->C:3 B->A:3 C->B:3 | A>C:1"),
        ("s --links bidirected", &both_ways, "A->B:3 B->C:3 B->A:3 C->B:3 | A>C:1"),
        ("s --links undirected", &both_ways, "A-B:6 B-C:6 | A>C:1"),
    ]);
    refuses(&[("s", &sndlib(&pair, &equal), "--links undirected or --links directed")]);
}
