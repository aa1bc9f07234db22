//! Writers of every format, for the round trip. They share no code with the readers.

use itertools::Itertools;

/// A graph on the vertices 0 to `count - 1`. Its edges come in any order, with their ends in any order.
pub struct Graph {
    pub count: usize,
    pub edges: Vec<(usize, usize)>,
}

/// A way to write a graph.
pub struct Writer {
    /// Its name for `--format`, or nothing where naming a format would change the reading.
    pub format: &'static str,
    pub suffix: &'static str,
    /// Whether it can hold a vertex without edges.
    pub has_isolated: bool,
    /// Whether it lets the caller number the vertices from 0. If not, they count from 1.
    pub from_zero: bool,
    /// Takes the graph and the number of its first vertex.
    pub write: fn(&Graph, usize) -> String,
}

impl Graph {
    pub fn has(&self, u: usize, v: usize) -> bool {
        self.edges.contains(&(u, v)) || self.edges.contains(&(v, u))
    }

    fn around(&self, u: usize, first: usize) -> impl Iterator<Item = usize> {
        (0..self.count).filter(move |&v| self.has(u, v)).map(move |v| v + first)
    }

    /// `shape` with the ends of each edge for its `U` and `V`.
    fn each_edge(&self, first: usize, shape: &str, gap: &str) -> String {
        let fill = |&(u, v): &(usize, usize)| {
            shape.replace('U', &(u + first).to_string()).replace('V', &(v + first).to_string())
        };
        self.edges.iter().map(fill).join(gap)
    }

    fn each_vertex(&self, gap: &str, write: impl Fn(usize) -> String) -> String {
        (0..self.count).map(write).join(gap)
    }

    fn row(&self, u: usize, gap: &str) -> String {
        self.each_vertex(gap, |v| u8::from(self.has(u, v)).to_string())
    }

    fn counts(&self) -> String {
        format!("{} {}", self.count, self.edges.len())
    }
}

fn six_bit(count: usize, bits: Vec<bool>, pad: bool) -> String {
    let data = bits.chunks(6).map(|six| (0..6).fold(0, |all, k| 2 * all + u8::from(*six.get(k).unwrap_or(&pad))));
    std::iter::once(count as u8).chain(data).map(|six| char::from(63 + six)).collect()
}

fn sparse6(graph: &Graph, _: usize) -> String {
    let width = graph.count.next_power_of_two().ilog2();
    let entry = |x: usize| std::iter::once(false).chain((0..width).rev().map(move |k| x >> k & 1 == 1));
    let list = |v: usize| (v > 0).then_some(v).into_iter().chain((0..v).filter(move |&u| graph.has(u, v)));
    format!(":{}", six_bit(graph.count, (0..graph.count).flat_map(list).flat_map(entry).collect(), true))
}

const fn whole(
    format: &'static str,
    suffix: &'static str,
    from_zero: bool,
    write: fn(&Graph, usize) -> String,
) -> Writer {
    Writer { format, suffix, has_isolated: true, from_zero, write }
}

const fn edges(format: &'static str, suffix: &'static str, write: fn(&Graph, usize) -> String) -> Writer {
    Writer { format, suffix, has_isolated: false, from_zero: true, write }
}

pub const GRAPHS: &[Writer] = &[
    whole("json", "json", false, |g, _| {
        format!(r#"{{"kind": "graph", "vertices": {}, "edges": [{}]}}"#, g.count, g.each_edge(1, "[U, V]", ","))
    }),
    whole("dimacs", "col", false, |g, _| format!("p edge {}\n{}", g.counts(), g.each_edge(1, "e U V", "\n"))),
    whole("pace", "gr", false, |g, _| format!("p tw {}\n{}", g.counts(), g.each_edge(1, "U V", "\n"))),
    whole("mtx", "mtx", false, |g, _| {
        format!(
            "%%MatrixMarket matrix coordinate pattern general\n{} {}\n{}",
            g.count,
            g.counts(),
            g.each_edge(1, "U V", "\n")
        )
    }),
    whole("pajek", "net", false, |g, _| format!("*Vertices {}\n*Edges\n{}", g.count, g.each_edge(1, "U V", "\n"))),
    whole("graph6", "g6", false, |g, _| {
        six_bit(g.count, (0..g.count).flat_map(|v| (0..v).map(move |u| g.has(u, v))).collect(), false)
    }),
    whole("sparse6", "s6", false, sparse6),
    whole("matrix", "mat", false, |g, _| g.each_vertex("\n", |u| g.row(u, " "))),
    whole("matrix", "csv", false, |g, _| g.each_vertex("\n", |u| g.row(u, ","))),
    whole("matrix", "json", false, |g, _| format!("[[{}]]", g.each_vertex("], [", |u| g.row(u, ", ")))),
    whole("matrix", "csv", true, |g, k| {
        format!(",{}\n{}", (k..k + g.count).join(","), g.each_vertex("\n", |u| format!("{},{}", u + k, g.row(u, ","))))
    }),
    whole("metis", "graph", false, |g, _| {
        format!("{}\n{}\n", g.counts(), g.each_vertex("\n", |u| g.around(u, 1).join(" ")))
    }),
    whole("adjlist", "lst", true, |g, k| g.each_vertex("\n", |u| format!("{}: {}", u + k, g.around(u, k).join(" ")))),
    whole("adjlist", "adjlist", true, |g, k| {
        g.each_vertex("\n", |u| format!("{} {}", u + k, g.around(u, k).filter(|&v| v > u + k).join(" ")))
    }),
    whole("tuples", "txt", true, |g, k| {
        format!("{{{}}}", g.each_vertex(", ", |u| format!("{}: [{}]", u + k, g.around(u, k).join(", "))))
    }),
    whole("lgl", "lgl", true, |g, k| {
        g.each_vertex("", |u| format!("# {}\n{}\n", u + k, g.around(u, k).filter(|&v| v > u + k).join("\n")))
    }),
    whole("tgf", "tgf", true, |g, k| {
        format!("{}\n#\n{}", g.each_vertex("\n", |u| format!("{} {u}", u + k)), g.each_edge(k, "U V", "\n"))
    }),
    whole("dot", "dot", true, |g, k| {
        format!("graph {{ {}; {} }}", (k..k + g.count).join(" "), g.each_edge(k, "U -- V", "\n"))
    }),
    whole("gml", "gml", true, |g, k| {
        format!(
            "graph [ {} {} ]",
            g.each_vertex(" ", |u| format!("node [ id {} ]", u + k)),
            g.each_edge(k, "edge [ source U target V ]", " ")
        )
    }),
    whole("graphml", "graphml", true, |g, k| {
        let nodes = g.each_vertex("", |u| format!("<node id='{}'/>", u + k));
        format!("<graphml><graph>{nodes}{}</graph></graphml>", g.each_edge(k, "<edge source='U' target='V'/>", ""))
    }),
    whole("nodelink", "json", true, |g, k| {
        let nodes = g.each_vertex(",", |u| format!(r#"{{"id": {}}}"#, u + k));
        format!(r#"{{"nodes": [{nodes}], "links": [{}]}}"#, g.each_edge(k, r#"{"source": U, "target": V}"#, ","))
    }),
    whole("toronto", "stu", false, |g, _| {
        let pairs = g.edges.iter().map(|(u, v)| format!("{:04} {:04}", u + 1, v + 1));
        pairs.chain((1..=g.count).map(|v| format!("{v:04}"))).join("\n")
    }),
    whole("counted", "txt", false, |g, _| format!("{}\n{}", g.counts(), g.each_edge(1, "U V 7", "\n"))),
    edges("edgelist", "edgelist", |g, k| g.each_edge(k, "U V", "\n")),
    edges("edgelist", "edges", |g, k| g.each_edge(k, "U\tV\t2.5", "\n")),
    edges("edgelist", "edgelist", |g, k| g.each_edge(k, "U V {}", "\n")),
    edges("csv", "csv", |g, k| format!("source,target\n{}", g.each_edge(k, "U,V", "\n"))),
    edges("", "csv", |g, k| format!("node1,node2\n{}", g.each_edge(k, "U,V", "\n"))),
    edges("tuples", "txt", |g, k| g.each_edge(k, "(U, V)", "\n")),
    edges("tuples", "json", |g, k| format!("[{}]", g.each_edge(k, "[U, V]", ", "))),
    edges("arrows", "txt", |g, k| g.each_edge(k, "U -> V", "\n")),
];

/// A format, a suffix and a text.
pub type File = (&'static str, &'static str, String);

/// Each file for sizes with their demands.
pub fn packings(capacity: usize, demands: &[(usize, usize)]) -> Vec<File> {
    let sizes = demands.iter().flat_map(|&(size, demand)| std::iter::repeat_n(size, demand)).collect_vec();
    let (count, kinds, listed) = (sizes.len(), demands.len(), sizes.iter().join("\n"));
    let rows =
        |gap: &str, end: &str| demands.iter().map(|(size, demand)| format!("{size}{gap}{demand}{end}")).join("\n");
    vec![
        ("bpplib", "bpp", format!("{count}\n{capacity}\n{listed}")),
        ("orlib", "txt", format!("1\nonly\n{capacity} {count} 1\n{listed}")),
        ("stock", "csp", format!("{kinds}\n{capacity}\n{}", rows(" ", ""))),
        ("vbp", "vbp", format!("1\n{capacity}\n{kinds}\n{}", rows(" ", ""))),
        ("csv", "csv", format!("size,demand,capacity\n{}", rows(",", &format!(",{capacity}")))),
    ]
}

/// The same for jobs.
pub fn jobs(machines: usize, durations: &[usize]) -> Vec<File> {
    vec![
        ("p_cmax", "txt", format!("p p_cmax {} {machines}\n{} 0", durations.len(), durations.iter().join(" "))),
        ("json", "json", format!(r#"{{"machines": {machines}, "durations": {durations:?}}}"#)),
    ]
}

/// The same for the edges between two sides, each of which counts from 1.
pub fn bipartite(edges: &[(usize, usize)]) -> File {
    ("konect", "konect", format!("% bip unweighted\n{}", edges.iter().map(|(u, v)| format!("{u} {v}")).join("\n")))
}

/// The same for a graph whose every edge is two arcs.
pub fn arcs(graph: &Graph) -> File {
    ("net", "net", format!("{} {}\n{}", graph.count, 2 * graph.edges.len(), graph.each_edge(0, "U V\nV U", "\n")))
}

/// The same for the weights of the clients 1 to n.
pub fn shares(weights: &[usize]) -> Vec<File> {
    let rows = (1..).zip(weights).map(|(client, weight)| format!("{client};{weight}")).join("\n");
    vec![
        ("numbers", "txt", weights.iter().join("\n")),
        ("rows", "txt", weights.iter().join(" ")),
        ("json", "json", format!(r#"{{"kind": "shares", "weights": {weights:?}}}"#)),
        ("csv", "csv", format!("client;weight\n{rows}")),
        ("csv", "csv", format!("client;weight\n{rows}\nSumme;{}", weights.iter().sum::<usize>())),
    ]
}

/// The same for unit calls on the path 0, 1, ..., which come in increasing order.
pub fn calls(nodes: usize, calls: &[(usize, usize)]) -> Vec<File> {
    let (path, calls) = (
        Graph { count: nodes, edges: (0..nodes).tuple_windows().collect() },
        Graph { count: nodes, edges: calls.to_vec() },
    );
    let network = format!("\n== n.edgelist\n{}", path.each_edge(0, "U V", "\n"));
    let row = |u| calls.each_vertex(",", |v| u8::from(calls.edges.contains(&(u, v))).to_string());
    let labelled = calls.each_vertex("\n", |u| format!("{u},{}", row(u)));
    let (links, demands) =
        (path.each_edge(0, "L ( U V ) 1 0 0 0 ( )", "\n"), calls.each_edge(0, "D ( U V ) 1 1 unlimited", "\n"));
    vec![
        ("csv", "csv", format!("from,to\n{}{network}", calls.each_edge(0, "U,V", "\n"))),
        ("trf", "trf", format!("{}\n{}{network}", calls.edges.len(), calls.each_edge(0, "U V", "\n"))),
        ("traffic", "csv", format!("{}{network}", calls.each_vertex("\n", row))),
        ("traffic", "csv", format!(",{}\n{labelled}{network}", (0..nodes).join(","))),
        (
            "sndlib",
            "sndlib",
            format!("NODES (\n{}\n)\nLINKS (\n{links}\n)\nDEMANDS (\n{demands}\n)", (0..nodes).join("\n")),
        ),
    ]
}

/// The same for the least sum of variables `x0`, `x1`, ... under rows `coefficients >= 1`.
pub fn programs(count: usize, rows: &[Vec<i32>]) -> Vec<File> {
    let terms = |row: &[i32]| row.iter().enumerate().map(|(k, a)| format!("{a:+} x{k}")).join(" ");
    let all = |line: &dyn Fn(usize) -> String| (0..rows.len()).map(line).join("");
    let column = |k| format!(" x{k} cost 1\n{}", all(&|i| format!(" x{k} r{i} {}\n", rows[i][k])));
    let [kinds, sides] = [all(&|i| format!(" G r{i}\n")), all(&|i| format!(" r{i} 1\n"))];
    vec![
        ("lp", "lp", format!("min {}\nst\n{}end", terms(&vec![1; count]), all(&|i| terms(&rows[i]) + " >= 1\n"))),
        ("mps", "mps", format!("ROWS\n N cost\n{kinds}COLUMNS\n{}RHS\n{sides}ENDATA", (0..count).map(column).join(""))),
    ]
}
