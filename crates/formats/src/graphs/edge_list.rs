//! Edge lists without a header: two names on each line, or one for a vertex without edges.
//!
//! Nearly any text of two columns has this shape, so the reader looks for signs that the file is something else, and
//! refuses it if there are any. `--format edgelist` says that it is not.

use super::counted::{self, FirstLine};
use super::edge_line::{Edge, USUAL_NUMBERS, lines, uncommented};
use super::intervals::is_time;
use super::{edge_table, listed};
use crate::content::{Content, Fit};
use crate::text::cells::filled;
use crate::text::fields::{FROM, TO};
use crate::text::input::Input;
use crate::text::leftovers::option;
use crate::text::spelling::is_number;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

pub const SUFFIXES: [&str; 3] = ["edgelist", "edges", "el"];

pub fn has_suffix(input: &Input) -> bool {
    SUFFIXES.contains(&input.suffix().as_str())
}

/// The vertex that is all of a line.
fn lone(line: &str) -> Option<&str> {
    let line = uncommented(line);
    filled(line).exactly_one().ok().filter(|name| listed::is_lone_vertex(name, name.len() < line.len()))
}

pub fn fit(input: &Input) -> Fit {
    let is_edge = |line| Edge::of(line).is_some_and(|edge| sign_in(&edge).is_none());
    let is_listed = || lines(input).take(3).all(|line| is_edge(line) || lone(line).is_some());
    // Without a problem, a lone line such as `5 3 2` is a list of shares.
    let is_shares = input.options.problem.is_none() && !input.as_network && !has_suffix(input) && {
        lines(input).exactly_one().is_ok_and(|line| filled(line).all(|word| is_number(word) && word != "0"))
    };
    Fit::Shaped.when(lines(input).next().is_some_and(is_edge) && is_listed() && !is_shares)
}

pub fn read(input: &Input) -> Result<Content> {
    // Under `--format edgelist`, only these words make the first line a header.
    let is_plain = |line: &str| {
        filled(line).any(|word| FROM.place(word).is_some()) && filled(line).any(|word| TO.place(word).is_some())
    };
    if let Some(header) = edge_table::find(input).filter(|header| !input.is_named() || is_plain(header.line)) {
        return edge_table::read(input, header);
    }
    let (mut topology, mut shape) = (Topology::default(), Shape::default());
    for line in lines(input) {
        input.locate(line, add(input, line, &mut topology, &mut shape))?;
    }
    if !input.is_named() {
        if !has_suffix(input) {
            shape.require_edges(input, &topology)?;
        }
        if shape.has_non_digits {
            let advice =
                format!("write a header such as vertex;neighbours, or for names give {}", input.naming("edgelist"));
            topology = listed::split_lists(topology, input, false, &advice)?;
        }
        require_no_heading(input, &topology)?;
    }
    require_comments(input, &topology)?;
    listed::finish(topology, input)
}

fn add<'a>(input: &Input, line: &'a str, topology: &mut Topology, shape: &mut Shape<'a>) -> Result<()> {
    let edge = match (Edge::of(line), input.as_network) {
        (None, false) if let Some(name) = lone(line) => return topology.node(name).map(drop),
        (edge, _) => edge.map_or_else(|| Edge::require(line), Ok)?,
    };
    if !edge.is_digits {
        if let Some(end) = edge.ends.iter().find(|end| listed::is_missing(end) && !line.contains(&format!("\"{end}\"")))
        {
            return Err(input.error(end, listed::missing_value(end).cause()));
        } else if let Some((sign, format)) = sign_in(&edge).filter(|_| !input.is_named()) {
            let options = format!("{} or {}", input.naming(format), input.naming("edgelist"));
            return Err(Error::input(format!("this line has {sign}, as no plain edge does: give {options}")));
        } else if edge.ends.iter().any(|end| *end == "=" || end.contains(" = ")) {
            return Err(Error::input("this line is no edge: put # before it if it cannot change the answer"));
        }
    }
    shape.add(line, &edge);
    let ends = [topology.node(edge.ends[0])?, topology.node(edge.ends[1])?];
    edge.add(input, topology, ends)
}

/// A name such as `#rust` makes its line a comment. That is refused where the file shows such names.
fn require_comments(input: &Input, topology: &Topology) -> Result<()> {
    let is_tag = |word: &str| word.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
    for line in input.text.lines().map(str::trim).filter(|line| is_tag(line)) {
        let ends = line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty()).next_array();
        if ends.is_some_and(|[u, v]| is_tag(v) || topology.ids.position(u).is_some()) {
            let cause =
                "this line may be a comment or an edge: write \"# \" before a comment, or a header from,to above edges";
            return Err(input.error(line, cause));
        }
    }
    Ok(())
}

/// Refuses lines that may be counts, titles or settings: a first line apart from all others, and words among numbers.
fn require_no_heading(input: &Input, topology: &Topology) -> Result<()> {
    let (first, as_edge) = (lines(input).next().unwrap_or(input.text), input.naming("edgelist"));
    let ends = Edge::of(first).map_or([first; 2], |edge| edge.ends);
    let own = if ends[0] == ends[1] { 1 } else { 2 };
    let is_apart = topology.edges().len() > 1 && topology.edges().skip(1).all(|(u, v)| u.min(v) >= own);
    let others = [topology.ids.len().saturating_sub(own), topology.edges().len().saturating_sub(1)]
        .map(|count| count.to_string());
    if counted::first_line(input) != FirstLine::Edge
        || (is_apart && (ends == others || ends == [&*others[1], &others[0]]))
    {
        let cause = "the first line may count the vertices and edges, or be an edge";
        return Err(input
            .error(first, format!("{cause}: give {} for counts, or {as_edge} for an edge", input.naming("counted"))));
    }
    let names = || (0..topology.ids.len()).map(|node| topology.ids.name(node));
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
    let is_like_all =
        |end: &str| names().all(|name| stem(&name) == stem(end)) || names().all(|name| name.len() == end.len());
    if is_apart && !ends.into_iter().any(is_number) && !is_like_all(ends[0]) {
        let [from, to] =
            [("from", ends[0]), ("to", ends[1])].map(|(field, own)| option("column", &format!("{field}={own}")));
        let cause = "the first line may be a header, or an edge whose ends have no other";
        return Err(
            input.error(first, format!("{cause}: give {as_edge} for an edge, or for a header of edges {from} {to}"))
        );
    }
    listed::require_alike(topology, input, "edgelist")
}

/// What shows that the line belongs to another format, and that format.
fn sign_in(edge: &Edge) -> Option<(&'static str, &'static str)> {
    let has_arrow = |end: &&str| ["--", "->", "\u{2192}", "\u{2194}"].iter().any(|arrow| end.contains(arrow));
    let is_arrow = |end: &str| end == "-" || (has_arrow(&end) && !end.contains(char::is_alphanumeric));
    match edge.ends {
        _ if edge.is_digits => None,
        [u, v] if is_arrow(v) || [u, v].iter().all(has_arrow) => Some(("an arrow", "arrows")),
        [u, v] if v == ":" || (u.ends_with(':') && !v.ends_with(':')) => Some(("a colon", "adjlist")),
        _ => (!edge.is_balanced()).then_some(("an open bracket", "tuples")),
    }
}

/// Whether the lines count themselves, and go on with different edges. A path with weights also counts its lines.
fn may_number_rows(input: &Input) -> bool {
    let rows =
        || lines(input).filter_map(Edge::of).filter_map(|edge| Some((edge.numbered()?, edge.number?.parse().ok()?)));
    let is_numbered_from = |first| (first..).zip(rows()).all(|(number, ([u, _], _))| u == number);
    (is_numbered_from(0) || is_numbered_from(1))
        && rows().filter(|&([u, v], _)| v != u + 1).nth(1).is_some()
        && rows().all(|([_, v], w)| v != w)
        && rows().map(|([_, v], w): (_, usize)| (v.min(w), v.max(w))).all_unique()
}

/// What all the lines have in common.
#[derive(Default)]
struct Shape<'a> {
    /// The fewest numbers after the ends of a line, and the first line with the most, with their count.
    least: Option<usize>,
    longest: Option<(&'a str, usize)>,
    has_non_digits: bool,
    /// Whether a number repeats an end of its own line, as no neighbour in a list would.
    has_echo: bool,
}

impl<'a> Shape<'a> {
    fn add(&mut self, line: &'a str, edge: &Edge) {
        self.least = Some(self.least.map_or(edge.numbers, |least| least.min(edge.numbers)));
        self.longest = self.longest.filter(|&(_, most)| most >= edge.numbers).or(Some((line, edge.numbers)));
        self.has_non_digits |= !edge.is_digits;
        self.has_echo |= edge.number.is_some_and(|number| edge.ends.contains(&number));
    }

    /// Refuses lines that may as well be lists of neighbours, rows of a matrix, or a table without its header.
    fn require_edges(&self, input: &Input, topology: &Topology) -> Result<()> {
        let (Some(least), Some((line, most))) = (self.least, self.longest) else { return Ok(()) };
        let name = |node| topology.ids.name(node);
        let is_bit = |node| matches!(name(node).trim_end_matches(['0', '.', 'e', '+']), "" | "1");
        let is_bits = most > 0 && topology.edges().len() > 2 && topology.ids.len() <= 2;
        let is_ragged = least < most && !(most == 1 && self.has_echo);
        let mut is_first = vec![false; topology.ids.len()];
        topology.edges().for_each(|(u, _)| is_first[u] = true);
        let are_apart = || topology.edges().all(|(_, v)| !is_first[v]);
        let is_valued = || topology.edges().all(|(u, v)| !is_number(&name(u)) && is_number(&name(v)));
        let is_star =
            is_first.iter().filter(|&&own| own).count() == 1 || topology.ids.len() == 2 * topology.edges().len();
        let doubt: String = match () {
            _ if is_bits && (0..topology.ids.len()).all(is_bit) => {
                "the lines look like an adjacency matrix that is not square".into()
            }
            _ if !self.has_non_digits && (is_ragged || most > USUAL_NUMBERS) => {
                let [lists, exams] = ["adjlist", "toronto"].map(|name| input.naming(name));
                format!(
                    "{:?} is ambiguous: give {lists} for a vertex and its neighbours, or {exams} for exams that conflict",
                    shorten(line)
                )
            }
            _ if !self.has_non_digits && least > 0 && may_number_rows(input) => {
                "the first column may number the rows".into()
            }
            _ if input.as_network => return Ok(()),
            _ if !self.has_non_digits => {
                return if least > 0 { topology.require_two_edges(input, "edgelist") } else { Ok(()) };
            }
            _ if (0..topology.ids.len()).all(|node| is_time(&name(node))) => {
                "the lines may be intervals, which need the header start,end".into()
            }
            _ if is_valued() => {
                "the lines seem to give each name a number, which needs a header such as client,weight".into()
            }
            _ if !is_star && are_apart() && !(0..topology.ids.len()).all(|node| is_number(&name(node))) => {
                "the two columns share no name, so they may be enrolments, which need the header student,exam".into()
            }
            _ => return Ok(()),
        };
        Err(input.error(line, format!("{doubt}; for edges give {}", input.naming("edgelist"))))
    }
}
