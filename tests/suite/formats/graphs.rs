//! The graph formats.

use super::{convert, converted, folder, refuses, sample, samples};
use certiopt::Instance;
use serde_json::{Value, json};

fn ring() -> Value {
    json!({"kind": "graph", "vertices": 5, "edges": [[1, 2], [1, 5], [2, 3], [3, 4], [4, 5]]})
}

#[test]
fn a_ring_is_the_same_by_suffix_by_content_and_by_name() {
    for (file, format) in
        [("ring.col", "dimacs"), ("ring.col.b", "dimacs"), ("ring.g6", "graph6"), ("ring.edgelist", "edgelist")]
    {
        let bytes = std::fs::read(samples().join(file)).unwrap();
        for arguments in [file, "bare", &format!("wrong.json --format {format}")] {
            let done = convert(arguments, &bytes).exits(0);
            assert_eq!((done.json(), done.err.lines().count()), (ring(), 1), "{file} as {arguments}");
        }
    }
    assert_eq!(folder().pipe("convert -", &sample("ring.col")).json(), ring());
}

#[test]
fn dimacs_keeps_weights_and_warns_of_what_it_drops() {
    let text = "p band 3 2\ne   1   1  10\ne 1 2 6\n\nn 1 2\nn 3 1/2\n";
    let done = convert("g.col", text).says("self-loop at 1");
    convert("g.col", text.replace("3 2", "3 9")).exits(2).says("counts 9 edges");
    assert_eq!(done.json(), json!({"kind": "graph", "vertices": 3, "edges": [[1, 2]], "weights": ["2", "1", "1/2"]}));
}

#[test]
fn gml_and_graphml_name_vertices_by_distinct_labels() {
    let edges = json!([["München", "New York"], ["New York", "Ulm"]]);
    let line = json!({"kind": "graph", "vertices": ["München", "New York", "Ulm"], "edges": edges, "weights": ["1", "3", "1"]});
    for file in ["line.gml", "line.graphml"] {
        assert_eq!(converted(file), line);
        assert_eq!(convert("bare", sample(file)).json(), line);
        assert_eq!(converted(&format!("{file} --nodes id"))["vertices"], json!(["0", "1", "2"]));
        assert_eq!(convert(file, sample(file).replace("Ulm", "New York")).json()["vertices"], json!(["0", "1", "2"]));
    }
}

#[test]
fn edge_lists_take_any_separator() {
    for text in [
        "a b\nb c",
        "a,b\nb,c",
        "a;b;0,5\nb;c;2",
        "a\tb\nb\tc",
        "a b {}\nb c {'w': 1, 'x': 2}",
        "% c\na b 0,5\nb c 1 # d",
        "Source Target\na b\nb c",
    ] {
        assert_eq!(convert("g.edges", text).json()["edges"], json!([["a", "b"], ["b", "c"]]), "{text}");
    }
    assert_eq!(convert("g.txt", "1 200\n1 300\n").json()["vertices"], json!(["1", "200", "300"]));
    assert_eq!(convert("g.txt", "0 1 {}\n").json()["edges"], json!([["0", "1"]]));
    convert("g.txt", "u v\n1 2\n2 3\n").says("3 vertices, 2 edges");
    convert("g.txt --format edgelist", "u v\n1 2\n2 3\n").says("5 vertices, 3 edges");
    convert("g.txt", "3 2\n1 2\n2 3\n").says("edge list with counts: 3 vertices, 2 edges");
}

#[test]
fn pick_takes_one_graph_of_many() {
    let many = ">>graph6<<A_\r\nDhc\r\n:Fa@x^\r\n";
    assert_eq!(convert("g.g6 --pick 2", many).json(), ring());
    let triangle = json!({"kind": "graph", "vertices": 7, "edges": [[1, 2], [1, 3], [2, 3], [6, 7]]});
    assert_eq!(convert("g.g6 --pick 3", many).json(), triangle);
    assert_eq!(converted("triangle.s6"), triangle);
    refuses(&[("g.g6", many, "holds 3 instances: give --pick"), ("g.g6 --pick 4", many, "no instance \"4\"")]);
    convert("g.col --pick 2", sample("ring.col")).exits(2).says("no use for --pick");
}

/// Six bits to a character, padded with `pad`, after the number of vertices.
fn six_bit(count: usize, bits: &[bool], pad: bool) -> String {
    let size = if count < 63 { vec![count] } else { vec![63, count >> 12, count >> 6 & 63, count & 63] };
    let data = bits.chunks(6).map(|six| (0..6).fold(0, |all, k| 2 * all + usize::from(*six.get(k).unwrap_or(&pad))));
    size.into_iter().chain(data).map(|six| char::from(63 + six as u8)).collect()
}

#[test]
fn random_graphs_survive_the_packed_formats() {
    let mut random = fastrand::Rng::with_seed(6);
    for count in 2..70_usize {
        let pairs = || (0..count).flat_map(|v| (0..v).map(move |u| (u, v)));
        // The last vertex has an edge, which spares sparse6 its special padding.
        let bits: Vec<bool> = pairs().map(|pair| pair == (0, count - 1) || random.u8(..4) == 0).collect();
        let edges: Vec<_> = pairs().zip(&bits).filter(|(_, bit)| **bit).map(|(pair, _)| pair).collect();
        let width = count.next_power_of_two().ilog2();
        let entry = |x: usize| std::iter::once(false).chain((0..width).rev().map(move |k| x >> k & 1 == 1));
        let (mut sparse, mut current) = (Vec::new(), 0);
        let mut rows: Vec<Vec<u8>> = (0..count).map(|v| vec![0; v / 8 + 1]).collect();
        for &(u, v) in &edges {
            if std::mem::replace(&mut current, v) != v {
                sparse.extend(entry(v));
            }
            sparse.extend(entry(u));
            rows[v][u / 8] |= 0x80 >> (u % 8);
        }
        let header = format!("p edge {count} {}\n", edges.len());
        let binary = [format!("{}\n{header}", header.len()).into_bytes(), rows.concat()].concat();
        let packed = [
            six_bit(count, &bits, false).into_bytes(),
            format!(":{}", six_bit(count, &sparse, true)).into_bytes(),
            binary,
        ];
        for bytes in packed {
            let (Instance::Graph(graph), _) = Instance::from_bytes(&bytes, "bare", &Default::default()).unwrap() else {
                panic!("no graph")
            };
            assert_eq!(pairs().filter(|&(u, v)| graph.adjacent(u, v)).collect::<Vec<_>>(), edges);
        }
    }
}

#[test]
fn faults_are_shown_in_their_place() {
    refuses(&[
        (
            "g.col",
            "p edge 5 1\ne 1 77\n",
            "line 2, column 5: \"77\" is not a vertex from 1 to 5\n  | e 1 77\n  |     ^",
        ),
        ("g.col", "p edge 5 1\ne 0 1\n", "\"0\" is not a vertex"),
        ("g.col", "p edge 5 1\ne 1\n", "expected \"e U V\""),
        ("g.col", "e 1 2\n", "p edge VERTICES EDGES"),
        ("g.col", "p cnf 2 1\n1 2 0\n", "not a graph"),
        ("g.col", "p edge 2 0\nn 1 2\nn 1 3\n", "two weights"),
        ("g.col", " \n", "empty"),
        ("g.col.b", "11\np edge 5 5\n\x00", "takes 5 bytes, but there are 1"),
        ("g.g6", "Dh\n", "cut short"),
        ("g.g6", "Dhcc\n", "too long"),
        ("g.g6", "D1c\n", "'1' cannot stand"),
        ("g.gml", "graph [ node [ id 1 ]", "brackets are closed"),
        ("g.gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "used twice"),
        ("g.gml", "graph [ node [ id 1 ]\nedge [ source 1 target 9 ] ]", "line 2, column 17: no node has the id \"9\""),
        ("g.graphml", "<graphml>\n<graph><node/></graph></graphml>", "line 2, column 8: the attribute \"id\""),
        ("g.graphml", "<graphml>\n<graph></graphml>", "line 2, column 8: bad XML"),
        ("g.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("g.edgelist", "a b\nNew York Boston\n", "line 2"),
        ("g.net", "*Vertices\n", "Pajek"),
        ("g.txt", "some words of prose\n", "give --format"),
        ("g.txt --format dimax", "x", "did you mean \"dimacs\""),
    ]);
}
