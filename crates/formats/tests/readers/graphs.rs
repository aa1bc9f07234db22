//! Graphs. Most cases are the paw: a triangle with a tail.

use super::{all_read_as, read, reads, refuses, warns};

const PAW: &str = "1 2 3 4 | 1-2 1-3 2-3 3-4";
const PAW_FROM_0: &str = "0 1 2 3 | 0-1 0-2 1-2 2-3";
const NAMED_PAW: &str = "a b c d | a-b a-c b-c c-d";

#[test]
fn matrices_are_no_edge_lists() {
    all_read_as(
        PAW,
        &[
            ("g.mat", "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
            ("g.csv", "0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n"),
            ("g.csv", "0;1;1;0;\n1;0;1;0;\n1;1;0;1;\n0;0;1;0;\n"),
            ("g.edgelist", "0 1 1 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n"),
            ("g.txt", "4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
            ("g.txt", "4 4\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
            ("g.txt", "0110\n1010\n1101\n0010\n"),
            ("g.txt", "0 7 2.5 0\n7 0 1 0\n2.5 1 0 1\n0 0 1 0\n"),
            ("g.txt", "[[0. 1. 1. 0.]\n [1. 0. 1. 0.]\n [1. 1. 0.\n  1.]\n [0. 0. 1. 0.]]\n"),
            ("g.json", "[[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]]"),
            (
                "g.mtx",
                "%%MatrixMarket matrix coordinate real symmetric\n% c\n4 4 5\n2 1 1\n3 1 -2\n3 2 1e0\n4 3 1\n4 1 0\n",
            ),
            ("g.mtx", "%MatrixMarket matrix coordinate pattern general\n4 4 4\n1 2\n1 3\n2 3\n4 3\n"),
            ("g.mtx", "%%MatrixMarket matrix array integer symmetric\n4 4\n0\n1\n1\n0\n0\n1\n0\n0\n1\n0\n"),
        ],
    );
    all_read_as(
        NAMED_PAW,
        &[
            ("g.csv", ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n"),
            ("g.csv", "node,a,b,c,d\nd,,,1,\nb,1,,1,\nc,1,1,,1\na,,1,1,\n"),
            ("g.csv", "a,b,c,d\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n"),
            ("g.txt", "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 1 1 0\n\"b\" 1 0 1 0\n\"c\" 1 1 0 1\n\"d\" 0 0 1 0\n"),
            ("g.txt", "a 0 1 1 0\nb 1 0 1 0\nc 1 1 0 1\nd 0 0 1 0\n"),
        ],
    );
    reads(&[
        ("g.txt", "0 1 1\n1 0 1\n1 1 0\n", "1 2 3 | 1-2 1-3 2-3"),
        ("g.txt", "0 1 5\n1 2 3\n2 0 1\n", "0 1 2 | 0-1 0-2 1-2"),
        ("g.mat --pick 2", "0 1 1\n1 0 1\n1 1 0\n\n0 1 0\n1 0 1\n0 1 0\n", "1 2 3 | 1-2 2-3"),
        ("g.mat --format edgelist --ignore weight", "0 1 1\n1 0 1\n1 1 0\n", "0 1 | 0-1"),
    ]);
    refuses(&[
        ("g.txt", "0 1 1 1\n1 0 1 1\n1 1 0 1\n", "no edge"),
        ("g.txt", "0 1 5\n2 0 3\n1 2 0\n", "--format matrix or --format edgelist"),
        ("g.txt", "0 -1 1 1\n-1 0 1 1\n1 1 0 1\n1 1 1 0\n", "negative"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "not square"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 3\n", "counts 2 entries"),
    ]);
}

#[test]
fn lists_of_neighbours_are_no_edge_lists() {
    all_read_as(
        PAW,
        &[
            ("g.lst", "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3\n"),
            ("g.txt", "Graph 1, order 4.\n 1 : 2 3;\n 2 : 1 3;\n 3 : 1 2 4;\n 4 : 3;\n"),
            ("g.txt", "4\n1: 2, 3\n2: 3\n3: 4\n4:\n"),
            ("g.adjlist", "1 2 3\n2 1 3\n3 1 2 4\n4 3\n"),
            ("g.adjlist", "4 4\n1 2 3\n2 1 3\n3 1 2 4\n4 3\n"),
            ("g.txt", "2 3\n1 3\n1 2 4\n3\n"),
            ("g.graph", "% c\n4 4\n2 3\n1 3\n1 2 4\n3\n"),
            ("g.graph", "4 4 001\n2 9 3 9\n1 9 3 1\n1 9 2 1 4 5\n3 5\n"),
            ("g.txt", "{1: [2, 3], 2: {3}, 3: (4,)}"),
            ("g.json", r#"{"1": [2, 3], "2": [3], "3": [4], "4": []}"#),
            ("g.stu", "0001 0002 0003\n0003 0004\n0002\n"),
        ],
    );
    all_read_as(
        PAW_FROM_0,
        &[("g.adjlist", "#x.py\n# GMT\n# \n0 1 2\n1 2\n2 3\n3\n"), ("g.json", "[[1, 2], [0, 2], [0, 1, 3], [2]]")],
    );
    reads(&[
        ("g.graph", "4 1 10\n5 3\n1\n2 1\n1\n", "1=5 2 3=2 4 | 1-3"),
        ("g.txt", "4 1\n3\n\n1\n", "1 2 3 4 | 1-3"),
        ("g.graph", "1 2\n2 3\n", "1 2 3 | 1-2 2-3"),
        ("g.txt", "[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]", "0 1 2 3 | 0-1 0-2 0-3 1-2 1-3 2-3"),
        ("g.stu", "1 2 3\n3 4\n", PAW),
        ("g.lst --pick 2", "1: 2\n2: 1\n\n1: 3\n2:\n3: 1\n", "1 2 3 | 1-3"),
    ]);
    refuses(&[
        ("g.txt", "1 2 3\n3 4\n", "--format toronto"),
        ("g.txt", "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n", "--format metis or --format counted"),
        ("g.graph", "4 6\n2 3 4\n1 3 4\n1 2 4\n", "counts 6 edges"),
        ("g.json", "[[1, 3], [0, 2], [1, 3], [0, 2]]", "or the neighbours of each vertex"),
        ("g.metis", "3 1\n2\n3\n\n", "once at each end"),
        ("g.graph", "2 1 10 2\n1 1 2\n1 1 1\n", "2 weights"),
        ("g.adjlist", "0 2\n1 {}\n2 {}\n", "names alone"),
        ("g.stu", "s1 0001\ns1 0002\n", "student with an exam"),
        ("g.crs", "0001 13\n0002 4\n", ".stu"),
    ]);
}

#[test]
fn edges_are_read_however_they_are_written() {
    all_read_as(
        PAW,
        &[
            ("g.txt", "(1, 2)\n(1, 3)\n(2, 3)\n(3, 4)\n"),
            ("g.txt", "(1,2),(1,3),\n(2,3),(3,4)\n"),
            ("g.txt", "edges = [(1, 2, {'w': 1}), (1, 3, {}), (2, 3, {}), (np.int64(3), np.int64(4), 7)]"),
            ("g.txt", "{{1, 2}, {1, 3}, {2, 3}, {3, 4}}"),
            ("g.edgelist", "[1, 2]\n[1, 3]\n[2, 3]\n[3, 4]\n"),
            ("g.edges", "1 -> 2\n1 -> 3\n2 -> 3\n3 -> 4\n"),
            ("g.txt", "1 -- 2 -- 3 -- 1;\n3 -- 4;\n"),
            ("g.txt", "1--2 1--3\n2--3 3--4\n"),
            ("g.txt", "1-2\n1-3\n2-3\n3-4\n"),
            ("g.txt", "1-2, 1-3, 2-3, 3-4\n"),
            ("g.txt", "1 - 2\n1 - 3\n2 - 3\n3 - 4\n"),
            ("g.txt", "1 2.0\n1 3.0\n2 3.0\n3 4.0\n"),
            ("g.csv", "source,target\n1,2.0\n1,3.0\n2,3.0\n3,4.0\n"),
            ("g.gr", "c paw\np tw 4 4\n1 2\n1 3\n2 3\n3 4\n"),
            ("g.col", "p 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n"),
            ("g.tgf", "1 a\n2 b\n3 c\n4 d\n#\n1 2\n1 3 label\n2 3\n3 4\n"),
            ("g.lgl", "# 1\n2\n3\n# 2\n3\n# 3\n4\n"),
            ("g.net", "*Vertices 4\n*Edges\n1 2 1.0\n1 3\n*Arcslist\n3 2 4\n"),
        ],
    );
    all_read_as(
        NAMED_PAW,
        &[
            ("g.csv", "a,b\na,c\nb,c\nc,d\n"),
            ("g.txt", "[('a', 'b'), ('a', 'c'), ('b', 'c'), ('c', 'd')]"),
            ("g.lgl", "# a\nb 2\nc 5\n# b\nc 7\n# c\nd 1\n"),
            (
                "g.dot",
                "/* c */ strict graph \"g\" { rankdir=LR; node [shape=box]\n a:n -- {b c} [label=<<b>x</b>>]; // c\n \"b\" -- c -- d }",
            ),
            ("g.gv", "digraph { graph [x=1] subgraph s { a; b } -> c; a -> b\n d -> c }"),
            (
                "g.json",
                r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}], "links": [{"source": 0, "target": 1},
            {"source": 0, "target": 2}, {"source": 1, "target": 2}, {"source": 2, "target": 3, "value": NaN}]}"#,
            ),
        ],
    );
    reads(&[
        ("g.txt", "% bip unweighted\n1 1\n1 2\n2 1\n", "L1 R1 R2 L2 | L1-R1 L1-R2 R1-L2"),
        ("g.txt", "(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n", "(0, 0) (0, 1) (1, 0) | (0, 0)-(0, 1) (0, 0)-(1, 0)"),
        ("g.txt", "a b\nb c\n", "a b c | a-b b-c"),
        ("g.txt", "a b c\nb a c\nc a b\n", "a b c | a-b a-c b-c"),
        ("g.txt", "a b {'tag': 'x'}\nb c {'tag': 'y'}\n", "a b c | a-b b-c"),
        ("g.txt", "New York -> Ulm\n", "New York Ulm | New York-Ulm"),
        ("g.txt", "a-1 b-1\nb-1 c-1\n", "a-1 b-1 c-1 | a-1-b-1 b-1-c-1"),
        ("g.txt", "# ring\n1.0 2.0\n2.0 3.0\n", "1.0 2.0 3.0 | 1.0-2.0 2.0-3.0"),
    ]);
    refuses(&[
        ("g.txt", "1 -> 2 3\n2 -> 3\n", "more than one name"),
        ("g.txt", "e 1 2\ne 2 3\n", "p edge VERTICES EDGES"),
        ("g.txt", "LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("g.dot", "graph { a -- }", "expected a name"),
        (
            "g.json",
            r#"{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "z"}]}"#,
            "no node has the id \"z\"",
        ),
    ]);
}

#[test]
fn counts_and_headers_are_no_edges() {
    all_read_as(
        PAW,
        &[
            ("g.edgelist", "4 4\n1 2\n1 3\n2 3\n3 4\n"),
            ("g.txt", "4\n1 2\n1 3\n2 3\n3 4\n"),
            ("g.net", "4 4\n1 2 -1\n1 3 1\n2 3 1\n3 4 1\n"),
            ("g.edgelist", "u v\n1 2\n1 3\n2 3\n3 4\n"),
            ("g.csv", "Knoten A,Knoten B\n1,2\n1,3\n2,3\n3,4\n"),
            (
                "g.csv",
                "Source,Target,Type,Id,timeset,Weight\n1,2,Undirected,0,,1\n1,3,Undirected,1,,2\n2,3,Undirected,2,,1\n3,4,Undirected,3,,1\n",
            ),
            ("g.csv", ",0,1\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n"),
            ("g.csv", "u,v,weight\n1,2,9\n1,3,9\n2,3,9\n3,4,9\n"),
            ("g.txt", "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 1 3\n\"3\" 2 3\n\"4\" 3 4\n"),
        ],
    );
    all_read_as(NAMED_PAW, &[("g.csv", "node1,node2\na,b\na,c\nb,c\nc,d\n"), ("g.txt", "4 4\na b\na c\nb c\nc d\n")]);
    all_read_as(NAMED_PAW, &[("g.csv", "task,conflicts with\na,b\na,c\nb,c\nc,d\n")]);
    let tree = "4 3\n1 2\n2 3\n2 4\n";
    reads(&[
        ("g.txt --format counted", tree, "1 2 3 4 | 1-2 2-3 2-4"),
        ("g.txt --format edgelist", tree, "1 2 3 4 | 1-2 2-3 2-4 3-4"),
        ("g.net", "3 2\n0 1\n1 2\n", "0 1 2 | 0-1 1-2"),
        ("g.txt", "4\n4\n0 1\n0 2\n1 2\n2 3\n", PAW_FROM_0),
        ("g.txt", "v1 v2\nv3 v4\n", "v1 v2 v3 v4 | v1-v2 v3-v4"),
        ("g.txt", "1 2 1\n2 3\n", "1 2 3 | 1-2 2-3"),
    ]);
    refuses(&[
        ("g.txt", tree, "first line"),
        ("g.txt", "3 1\n2 0\n", "first line"),
        ("g.txt", "4\n4\n1 2\n1 3\n2 3\n3 4\n", "--problem NAME"),
        ("g.edgelist", tree, "--format counted"),
        ("g.txt", "4 9\n1 2\n2 3\n2 4\n", "first line"),
        ("g.txt", "3 2\n10 20\n20 30\n", "first line"),
        ("g.txt", "vertex color\n1 0\n2 1\n", "may be a header"),
        ("g.csv", "instance,optimum\nanna,11\nhuck,11\n", "share no name"),
        ("g.txt", "news 5\nmail 3\n", "give each name a number"),
        ("g.csv", "name,vertices,edges\nanna,138,493\nhuck,74,301\n", "expected a header"),
        ("g.csv", "id,cost\n1,2\n2,3\n3,3\n", "may be a header"),
        ("g.csv", "start,end\n0,2\n1,3\n", "edges or intervals"),
    ]);
}

#[test]
fn data_frames_are_read_or_refused() {
    all_read_as(
        "a b c | a-b b-c",
        &[
            ("g.csv", "0,1\na,b\nb,c\n"),
            ("g.txt", "   0  1\n0  a  b\n1  b  c\n"),
            ("g.txt", "  source target  weight\n0      a      b       7\n1      b      c       2\n"),
            ("g.json", r#"{"source":["a","b"],"target":["b","c"]}"#),
            ("g.json", r#"[{"source":"a","target":"b"},{"source":"b","target":"c"}]"#),
            ("g.json", r#"{"a":{"a":0,"b":1,"c":0.0},"b":{"a":1,"b":0,"c":1},"c":{"a":null,"b":1,"c":0}}"#),
        ],
    );
    reads(&[("g.txt", "   0  1\n0  5  6\n1  6  7\n2  7  8\n", "5 6 7 8 | 5-6 6-7 7-8")]);
    refuses(&[
        ("g.csv", "0,1,2\n1,1,3\n2,2,3\n3,3,4\n", "may number the rows"),
        ("g.json", r#"{"0":{"0":1,"1":1,"2":2},"1":{"0":2,"1":3,"2":3}}"#, "columns of a table"),
        ("g.json", r#"{"a":{"b":1,"c":0},"b":{"c":1}}"#, "the weight 0"),
    ]);
}

#[test]
fn weights_of_vertices_are_kept() {
    all_read_as(
        "1=7 2 | 1-2",
        &[
            ("g.wcol", "p edge 2 1\nv 1 7\ne 1 2\n"),
            ("g.dot", "graph { node [weight=7]; 1; node [weight=1]; 1 -- 2 [weight=3] }"),
            ("g.json", r#"{"nodes": [{"id": 1, "weight": 7}, {"id": 2}], "links": [{"source": 1, "target": 2}]}"#),
            (
                "g.graphml",
                "<graphml><key id='weight'/><graph><node id='1'><data key='weight'><!-- c -->7<!-- c --></data></node>\
                       <node id='2'/><edge source='1' target='2'/></graph></graphml>",
            ),
        ],
    );
    reads(&[("g.col", "p edge 2 1\nd 2 L2\nv 1 7\nv 2 2\ne 1 2\n", "1 2 | 1-2")]);
}

#[test]
fn one_name_has_one_spelling() {
    all_read_as(
        "München Ulm | München-Ulm",
        &[
            ("g.edges", "Mu\u{308}nchen Ulm\nUlm München\n"),
            ("g.json", r#"{"kind": "graph", "vertices": ["Mu\u0308nchen", "Ulm"], "edges": [["München", "Ulm"]]}"#),
            (
                "g.gml",
                "graph [ node [ id 1 label \"M&uuml;nchen\" ] node [ id 2 label \"Ulm\" ] edge [ source 1 target 2 ] ]",
            ),
            (
                "g.gml",
                "graph [ node [ id 1 label \"Mu&#776;nchen\" ] node [ id 2 label \"Ulm\" ] edge [ source 1 target 2 ] ]",
            ),
        ],
    );
    warns(&[
        ("g.edges", "Ulm Bonn\nBonn ULM\n", "\"Ulm\" and \"ULM\" differ only in case or width"),
        ("g.edges", "1 2\n2 \u{FF11}\n", "differ only in case or width"),
    ]);
    refuses(&[
        ("g.edges", "1 2\n2 01\n", "leading zeros"),
        ("g.csv --format csv", "from,to\n0,1\n1,00\n", "leading zeros"),
    ]);
    reads(&[("g.csv", "from,to\n1,2\n2,\"01\"\n", "1 01 2 | 1-2 01-2")]);
}

#[test]
fn rows_that_pandas_numbered_are_a_matrix() {
    all_read_as("0 1 2 | 0-1 1-2", &[("g.csv", "0,0,1,0\n1,1,0,1\n2,0,1,0\n")]);
    all_read_as("0 1 | 0-1", &[("g.csv", ",0,1\n0,0,1\n1,1,0\n")]);
}

#[test]
fn what_only_looks_like_edges_is_refused() {
    refuses(&[
        ("g.txt", "0 -> 1\n1 -> 0 -> 2\n2 -> 1\n", "a vertex and its neighbours"),
        ("g.txt", "0 -> 1 -> NULL\n1 -> 0 -> 2 -> NULL\n2 -> 1 -> NULL\n", "a vertex and its neighbours"),
        ("g.txt", "0 1 1 2\n1 0 2 1\n", "the sources and the targets"),
        ("g.json", "[[0, 0, 1], [1, 2, 2]]", "the sources and the targets"),
        ("g.txt", "#a #b\nc d\n", "a comment or an edge"),
        ("g.csv", "c,#b\n#b,d\n", "a comment or an edge"),
        ("g.lp", "edge(1,2).\nedge(2,3).\n", "--format"),
    ]);
    reads(&[
        ("g.txt --format arrows", "0 -> 1\n1 -> 0 -> 2\n2 -> 1\n", "0 1 2 | 0-1 0-2 1-2"),
        ("g.txt", "0 1 5\n1 2 7\n", "0 1 2 | 0-1 1-2"),
    ]);
}

#[test]
fn a_reading_tells_its_format_and_size() {
    let reading = read("g.txt", "1 2\n1 3\n3 1\n").unwrap();
    assert_eq!((reading.format, reading.size.as_str()), ("edge list", "3 vertices, 2 edges"));
}

#[test]
fn sizes_are_refused_before_anything_is_built() {
    let many = |gap: &str| (0..5000).map(|v| v.to_string()).collect::<Vec<_>>().join(gap);
    refuses(&[
        ("g.metis", "1000001 0\n", "1000001 is too many vertices"),
        ("g.mtx", "%%MatrixMarket matrix coordinate\n1000001 1000001 0\n", "1000001 is too many vertices"),
        ("g.net", "*Vertices 1000001\n", "1000001 is too many vertices"),
        ("g.gr", "p tw 1000001 1\n1 2\n", "1000001 is too many vertices"),
        ("g.txt --format counted", "1000001 1\n0 1\n", "1000001 is too many vertices"),
        ("g.stu", &many(" "), "12497500 is too many pairs"),
        ("g.dot", &format!("graph {{ {{{0}}} -- {{{0}}} }}", many(" ")), "is too many edges between subgraphs"),
        ("g.dot", &format!("graph {}{}", "{".repeat(99_999), "}".repeat(99_999)), "101 is too many levels"),
        ("g.txt --format tuples", &"[a(".repeat(99_999), "more than 200 levels"),
    ]);
}

#[test]
fn a_table_says_what_its_rows_are() {
    reads(&[
        ("g.csv", "region,neighbours\na,\"b, c\"\nb,c\nc,\"['a', 'd']\"\n", NAMED_PAW),
        ("g.csv", "region,neighbours\na,b,c\nb,a,c,\nc,a b d\nd,\n", NAMED_PAW),
        (
            "g.csv",
            "New York; Ulm, Bonn\nUlm; Bonn\nBonn; Ulm\n",
            "New York Ulm Bonn | New York-Ulm New York-Bonn Ulm-Bonn",
        ),
        (
            "g.csv",
            "from,to\nOhio,West Virginia\nNew York,Virginia\n",
            "Ohio West Virginia New York Virginia | Ohio-West Virginia New York-Virginia",
        ),
        ("g.csv", "task,weight,conflicts with\na,2,b;c\nb,3,\n", "a=2 b=3 c | a-b a-c"),
        ("g.csv", "student_id,exam\np,a\np,b\np,c\nq,c\nq,d\n", NAMED_PAW),
        ("g.csv", "student,course\n1,1\n1,2\n1,3\n2,3\n2,4\n", PAW),
        ("g.csv", "name,start_time,end_time\na,1,3\nb,2,4\nc,2,6\nd,5,6\n", NAMED_PAW),
        ("g.csv", "start,end\n8:00,9:30\n09:00,11:00\n9:15,13:00\n12:00,14:00\n", PAW),
        ("g.csv --column start=from --column end=to", "from,to\n1,3\n2,4\n2,6\n5,6\n", PAW),
        ("g.csv --column from=Stadt --column to=Ziel", "Stadt,Ziel\n1,2\n1,3\n2,3\n3,4\n", PAW),
        ("g.csv", "from,to\na,b\nc,\nd\n", "a b c d | a-b"),
        ("g.txt", "a b\nb c\nd\n", "a b c d | a-b b-c"),
        ("g.csv", "\"from\",\"to\"\n\"a\",\"NA\"\n\"b\",NA\n", "a NA b | a-NA"),
        ("g.csv", ",a,b,x\na,,x,\nb,X,,x\nx,,x,\n", "a b x | a-b b-x"),
        ("g.csv --ignore students", "exam1,exam2,students\nlaw,art,0\n", "law art | law-art"),
        ("g.nde --problem chromatic", "4\n0 2\n1 2\n2 3\n3 1\n0 1\n0 2\n1 2\n2 3\n", PAW_FROM_0),
        ("g.json --problem chromatic", r#"{"name": "paw", "edges": [[1, 2], [1, 3], [3, 2], [3, 4]]}"#, PAW),
    ]);
    refuses(&[
        ("g.csv", "Land,Nachbar\nAvia,Borea\nBorea,Cimra\n", "--column from=Land --column to=Nachbar"),
        ("g.csv", "p,algebra\np,botany\nq,algebra\n", "enrolments"),
        ("g.csv", "from,to\n08:00,11:00\n", "--column start=from --column end=to"),
        ("g.txt", "08:00 11:00\n09:00 12:00\n11:00 12:00\n", "intervals"),
        ("g.csv", "name,from,to\noptics,8,11\n", "edges or intervals"),
        ("g.csv", "from,to\na,NA\n", "missing value"),
        ("g.csv", "from,to\na,\"b,z\"\nb,a\n", "--column neighbours=to"),
        ("g.csv", "from,to\na b\n", "two ends"),
        ("g.csv", "task,conflicts\na,2\nb,0\n", "counts or flags"),
        ("g.csv", "from,to,conflict\na,b,TRUE\n", "--ignore conflict"),
        ("g.csv --format csv", "exam1,exam2,shared students\nlaw,art,0\n", "--ignore 'shared students'"),
        ("g.txt --format edgelist", "1 2 0\n", "--ignore weight"),
        ("g.txt --format edgelist", "Colors = 3\n1 2\n", "no edge"),
        ("g.txt", "1 2\n2 3\n3 1\ntotal 3\n", "among numbers"),
        ("g.txt --problem chromatic", "6 0\n", "--format counted"),
        ("g.col", "p edge 4 6\ne 1 2\ne 1 3\n", "counts 6 edges"),
        ("g.col", "p edge 4 8\ne 1 2\ne 1 4\ne 2 1\ne 2 3\n", "counts 8 edges"),
        ("g.col --pick 2", "p edge 2 1\ne 1 2\n", "no use for --pick"),
        ("g.csv --column from=x", "from,to\na,b\n", "no column or attribute \"x\""),
        ("g.json", r#"{"nodes": [1, 2], "links": [], "conflicts": [[1, 2]]}"#, "--ignore conflicts"),
    ]);
}

#[test]
fn dot_is_read_as_graphviz_reads_it() {
    reads(&[
        ("g.dot", "graph { a; b /*/ a -- b /*/ }", "a b | "),
        ("g.dot", "graph { subgraph s { node [weight=3] } subgraph s { a } b }", "a=3 b | "),
        ("g.dot", "graph { subgraph s { a } subgraph t { subgraph s { b } -- c } }", "a b c | b-c"),
        ("c.csv", "from,to\na,b\n== n.dot\nstrict graph { a -- b [capacity=2]; b -- a [capacity=3] }", "a-b:3 | a>b:1"),
        ("c.csv", "from,to\na,b\n== n.dot\ngraph { a -- b [key=x]; a -- b [key=x]; a -- b }", "a-b:2 | a>b:1"),
    ]);
}

#[test]
fn a_list_of_neighbours_is_cut_where_its_author_meant() {
    let triangle = "A B C | A-B A-C B-C";
    reads(&[
        (
            "g.adjlist",
            "New York,New Jersey,Ohio\nNew Jersey,New York\nOhio\n",
            "New York New Jersey Ohio | New York-New Jersey New York-Ohio",
        ),
        ("g.txt", "A: B.\nB: C.\nC: A.\n", triangle),
        ("g.csv", "course,conflicts\nA,\"B\nC\"\nB,C\nC,\n", triangle),
        ("g.csv", "course,conflicts\nA,B/C\nB,C\nC,\n", triangle),
    ]);
    refuses(&[
        ("g.csv", "from,to\na,b\n```\n", "the two ends of an edge"),
        ("g.adjlist", "a b,c\nb c\n", "put a colon"),
        ("g.adjlist", "3 a\nA: B, C\nB: C\n", "put a colon"),
        ("g.csv", "student,courses\nann,A/B\nbob,B/C\n", "with commas between them"),
        ("g.csv", "id,student,course\n1,Ann,A\n1,Ann,B\n2,Ann,C\n2,Ann,A\n", "--ignore id"),
        ("g.csv", "name,begin (h),end (min)\na,1,120\nb,3,240\n", "two units"),
        ("g.csv", "course,start_time,end_time\na,22:00,06:00\n", "past midnight"),
    ]);
}
