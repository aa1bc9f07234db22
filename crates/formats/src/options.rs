//! The options of every command that reads an instance.

use checker::number::{Rational, parse_number};
use checker::problem::Problem;
use std::path::PathBuf;

/// The names that `--format` takes.
pub const FORMAT_NAMES: &str = "adjlist, arrows, bpplib, counted, csv, dimacs, dot, edgelist, gml, graph6, graphml, \
    json, konect, lgl, lp, matrix, metis, mps, mtx, net, nodelink, numbers, orlib, p_cmax, pace, \
    pajek, rows, sndlib, sparse6, stock, tgf, toronto, traffic, trf, tuples, vbp";

/// How to read an instance file.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Instance options")]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's format, where its suffix and content do not tell
    #[arg(long, value_name = "NAME", help = format_help())]
    pub format: Option<String>,
    /// The links for a list of calls, in any graph format
    #[arg(long, value_name = "FILE")]
    pub network: Option<PathBuf>,
    /// The format of the network's file, where its suffix and content do not tell
    #[arg(long, value_name = "NAME")]
    pub network_format: Option<String>,
    /// How the links of a network are used [default: as its file says]
    #[arg(long, value_name = "USE")]
    pub links: Option<LinkUse>,
    /// A column or attribute that does not matter; may be repeated
    #[arg(long, value_name = "NAME")]
    pub ignore: Vec<String>,
    /// The column or attribute that holds a field, as in size=Length; may be repeated
    #[arg(long = "column", value_name = "FIELD=TITLE", value_parser = choice)]
    pub columns: Vec<(String, String)>,
    /// The same as --column capacity=NAME; numbers without a name are called `weight`
    #[arg(long, value_name = "NAME")]
    pub capacity_from: Option<String>,
    /// The capacity of a bin, or of links that state none [default for links: 1]
    #[arg(long, value_name = "NUMBER", value_parser = parse_number)]
    pub capacity: Option<Rational>,
    /// The number of identical machines, for a table or a list of jobs
    #[arg(long, value_name = "M")]
    pub machines: Option<usize>,
    /// One instance of a file that holds several, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    pub pick: Option<String>,
    /// What names a node that has both an id and a label
    #[arg(long, value_name = "KEY")]
    pub nodes: Option<NodeKey>,
    /// The decimal mark of a table, where its numbers do not tell
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// The encoding of the text [default: the one that it shows]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The problem that the instance is for, which says what kind of instance the file must hold.
    #[arg(skip)]
    pub problem: Option<Problem>,
    /// The capacity of a bin if neither the file nor `capacity` gives one.
    #[arg(skip)]
    pub default_capacity: Option<Rational>,
}

impl ReadOptions {
    /// These options for an instance of this problem.
    pub fn for_problem(self, problem: impl Into<Option<Problem>>) -> Self {
        Self { problem: problem.into(), ..self }
    }
}

fn choice(text: &str) -> Result<(String, String), &'static str> {
    let (field, title) = text.split_once('=').ok_or("expected FIELD=TITLE, as in size=Length")?;
    Ok((field.trim().to_lowercase(), title.trim().into()))
}

/// How a link carries calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LinkUse {
    /// Both directions share the capacity
    Undirected,
    /// Only from the first end to the second
    Directed,
    /// Each direction has the whole capacity
    Bidirected,
}

/// The attribute that names a node of a GML or GraphML file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "clap would print a line of help for each")]
pub enum NodeKey {
    Id,
    Label,
}

/// The character before a number's decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "clap would print a line of help for each")]
pub enum DecimalMark {
    Point,
    Comma,
}

fn format_help() -> String {
    format!("The file's format, where its suffix and content do not tell: {FORMAT_NAMES}")
}
