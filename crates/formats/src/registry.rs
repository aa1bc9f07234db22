//! The table of instance formats.

use crate::content::{Content, Fit};
use crate::graphs::{
    adjacency_list, adjacency_matrix, arrows, counted, dimacs, dot, edge_list, gml, graph6, graphml, konect, lgl,
    matrix_market, metis, node_link, pajek, tgf, toronto, tuples,
};
use crate::jobs::p_cmax;
use crate::networks::{rwa, sndlib, traffic_matrix};
use crate::packings::{bpplib, cutting_stock, orlib, vbp};
use crate::programs::{lp, mps};
use crate::text::input::Input;
use crate::topology::Topology;
use crate::{instance_json, instance_table, number_list};
use Reader::{Alone, OnNetwork};
use checker::error::{Error, Result};
use checker::instance::Kind::{self, Calls, Graph, Jobs, Linear, Packing, Shares};

/// One way to write an instance.
pub struct Format {
    /// Its name for `--format`.
    pub name: &'static str,
    /// Its name for a person.
    pub title: &'static str,
    /// The kinds of instance that it can hold.
    pub kinds: &'static [Kind],
    /// The suffixes that decide for it, unless the file has another format's keywords.
    pub suffixes: &'static [&'static str],
    /// The suffixes that files of other formats have too. They only break a tie.
    pub hints: &'static [&'static str],
    pub fit: fn(&Input) -> Fit,
    reader: Reader,
}

enum Reader {
    Alone(fn(&Input) -> Result<Content>),
    /// A reader of calls, whose links are in another file.
    OnNetwork(fn(&Input, Option<&Topology>) -> Result<Content>),
}

impl Format {
    const fn new(name: &'static str, title: &'static str, fit: fn(&Input) -> Fit, reader: Reader) -> Self {
        Self { name, title, kinds: &[Graph], suffixes: &[], hints: &[], fit, reader }
    }

    const fn suffixes(self, suffixes: &'static [&'static str]) -> Self {
        Self { suffixes, ..self }
    }

    const fn hints(self, hints: &'static [&'static str]) -> Self {
        Self { hints, ..self }
    }

    const fn of(self, kinds: &'static [Kind]) -> Self {
        Self { kinds, ..self }
    }

    pub fn read(&self, input: &Input, network: Option<&Topology>) -> Result<Content> {
        match self.reader {
            Alone(read) => read(input),
            OnNetwork(read) => read(input, network),
        }
    }
}

pub const ALL_KINDS: &[Kind] = &[Graph, Shares, Packing, Calls, Jobs, Linear];

/// Of two formats whose keywords a file has, the earlier is taken. A format holds graphs unless its row says otherwise.
#[rustfmt::skip]
pub const FORMATS: &[Format] = &[
    Format::new("nodelink", "node-link JSON", node_link::fit, Alone(node_link::read)),
    Format::new("json", "JSON", instance_json::fit, OnNetwork(instance_json::read)).of(ALL_KINDS).hints(&["json"]),
    Format::new("mps", "MPS", mps::fit, Alone(mps::read)).of(&[Linear]).suffixes(&["mps", "fmps", "qps"]),
    Format::new("lp", "CPLEX LP", lp::fit, Alone(lp::read)).of(&[Linear]).hints(&["lp"]),
    Format::new("p_cmax", "P||Cmax", p_cmax::fit, Alone(p_cmax::read)).of(&[Jobs]),
    Format::new("tuples", "printed edges", tuples::fit, Alone(tuples::read)),
    Format::new("pace", "PACE", dimacs::fit_pace, Alone(dimacs::read)).hints(&["gr"]),
    Format::new("dimacs", "DIMACS", dimacs::fit, Alone(dimacs::read)).suffixes(&["col", "clq", "dimacs", "b"]),
    Format::new("dot", "DOT", dot::fit, Alone(dot::read)).hints(&["dot", "gv"]),
    Format::new("gml", "GML", gml::fit, Alone(gml::read)).suffixes(&["gml"]),
    Format::new("graphml", "GraphML", graphml::fit, Alone(graphml::read)).suffixes(&["graphml"]),
    Format::new("sndlib", "SNDlib", sndlib::fit, Alone(sndlib::read)).of(&[Calls]).suffixes(&["sndlib"]),
    Format::new("mtx", "Matrix Market", matrix_market::fit, Alone(matrix_market::read)).hints(&["mtx", "mm"]),
    Format::new("konect", "bipartite KONECT", konect::fit, Alone(konect::read)),
    Format::new("pajek", "Pajek", pajek::fit, Alone(pajek::read)).suffixes(&["pajek"]),
    Format::new("graph6", "graph6", graph6::fit, Alone(graph6::read)).suffixes(&["g6", "graph6"]),
    Format::new("sparse6", "sparse6", graph6::fit_sparse, Alone(graph6::read)).suffixes(&["s6", "sparse6"]),
    Format::new("csv", "table", instance_table::fit, OnNetwork(instance_table::read))
        .of(&[Graph, Shares, Packing, Calls, Jobs]).hints(&["csv", "tsv", "xlsx", "xls", "ods"]),
    Format::new("matrix", "adjacency matrix", adjacency_matrix::fit, Alone(adjacency_matrix::read)).hints(&["mat"]),
    Format::new("traffic", "traffic matrix", traffic_matrix::fit, OnNetwork(traffic_matrix::read)).of(&[Calls]),
    Format::new("metis", "METIS", metis::fit, Alone(metis::read)).suffixes(&["metis"]).hints(&["graph"]),
    Format::new("adjlist", "adjacency list", adjacency_list::fit, Alone(adjacency_list::read))
        .suffixes(&["adjlist"]).hints(&["lst", "adj"]),
    Format::new("toronto", "Toronto exams", toronto::fit, Alone(toronto::read)).suffixes(&["stu"]),
    Format::new("lgl", "LGL", lgl::fit, Alone(lgl::read)).suffixes(&["lgl"]),
    Format::new("tgf", "TGF", tgf::fit, Alone(tgf::read)).suffixes(&["tgf"]),
    Format::new("bpplib", "BPPLIB", bpplib::fit, Alone(bpplib::read)).of(&[Packing]).suffixes(&["bpp"]),
    Format::new("orlib", "OR-Library", orlib::fit, Alone(orlib::read)).of(&[Packing]),
    Format::new("stock", "cutting stock", cutting_stock::fit, Alone(cutting_stock::read)).of(&[Packing]).hints(&["csp"]),
    Format::new("vbp", "VBP", vbp::fit, Alone(vbp::read)).of(&[Packing]).suffixes(&["vbp"]),
    Format::new("trf", "lightpath requests", rwa::fit_trf, OnNetwork(rwa::read_trf)).of(&[Calls]).suffixes(&["trf"]),
    Format::new("net", "list of arcs", rwa::fit_net, Alone(rwa::read_net)).suffixes(&["net"]),
    Format::new("counted", "edge list with counts", fit_counted, Alone(counted::read)),
    Format::new("arrows", "edges as arrows", arrows::fit, Alone(arrows::read)),
    Format::new("edgelist", "edge list", edge_list::fit, Alone(edge_list::read)).hints(&edge_list::SUFFIXES),
    Format::new("numbers", "list of numbers", number_list::fit, Alone(number_list::read)).of(&[Shares, Packing, Jobs]),
    Format::new("rows", "rows of numbers", |_| Fit::No, Alone(number_list::read_rows)).of(&[Shares, Packing, Jobs]),
];

/// A file that may be a `.net` file is one, so its nodes count from 0 and its links are directed.
fn fit_counted(input: &Input) -> Fit {
    if rwa::fit_net(input) == Fit::No { counted::fit(input) } else { Fit::No }
}

/// The format with this name or suffix.
pub fn named(name: &str) -> Result<&'static Format> {
    let lower = name.to_lowercase();
    let by_suffix =
        || FORMATS.iter().find(|format| format.suffixes.iter().chain(format.hints).any(|own| *own == lower));
    let found = FORMATS.iter().find(|format| format.name == lower).or_else(by_suffix);
    found.ok_or_else(|| Error::unknown("format", name, FORMATS.iter().map(|format| format.name)))
}
