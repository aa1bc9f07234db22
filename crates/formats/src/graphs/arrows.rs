//! Edges as people and programs write them with arrows: `a -> b`, `a -- b -- c`, `1-2, 2-3`, or igraph's `0--1 0--2`.

use super::edge_line::{lines, uncommented};
use super::listed;
use crate::content::{Content, Fit};
use crate::text::cells::is_digits;
use crate::text::input::Input;
use crate::text::spelling::is_number;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

/// Each arrow, before any that is a part of it, and whether it points one way.
const ARROWS: [(&str, bool); 12] = [
    ("<-->", false),
    ("<->", false),
    ("-->", true),
    ("->", true),
    ("=>", true),
    ("\u{2192}", true),
    ("\u{2194}", false),
    ("--", false),
    ("\u{2014}", false),
    ("\u{2013}", false),
    (" - ", false),
    (HYPHEN, false),
];
const HYPHEN: &str = "-";

/// The arrow of the file, which is that of its first line.
fn arrow(input: &Input) -> Option<(&'static str, bool)> {
    let first = lines(input).next().map(uncommented)?;
    ARROWS.into_iter().find(|(arrow, _)| first.contains(arrow))
}

/// The chains on a line, each as its names.
fn chains<'a>(line: &'a str, arrow: &'static str) -> Option<Vec<Vec<&'a str>>> {
    let mut chains = Vec::new();
    for part in uncommented(line).split([',', ';']).map(str::trim).filter(|part| !part.is_empty()) {
        let is_packed =
            part.split_whitespace().all(|word| word.split(arrow).filter(|name| !name.is_empty()).count() > 1);
        for chain in part.split(|c: char| is_packed && c.is_whitespace()).filter(|chain| !chain.is_empty()) {
            let names = chain.split(arrow).map(|name| name.trim().trim_matches(['"', '\''])).collect_vec();
            let is_name = |name: &&str| !name.is_empty() && !name.contains(['\t', '[', '{', '<', '>', ':', '=']);
            // A hyphen also stands in dates and in names.
            let is_cut_well = arrow != HYPHEN || (names.len() == 2 && is_packed);
            chains.push(Some(names).filter(|names| names.len() > 1 && is_cut_well && names.iter().all(is_name))?);
        }
    }
    Some(chains)
}

pub fn fit(input: &Input) -> Fit {
    let Some((arrow, _)) = arrow(input) else { return Fit::No };
    let is_alone = lines(input).nth(1).is_none();
    let is_chains = |line| {
        // `a-b c-d` is one edge between two names, unless it is all of the file and they are numbers.
        let is_one_each = |chains: &[Vec<&str>]| {
            chains.len() == 1 || (is_alone && chains.iter().flatten().all(|name| is_digits(name)))
        };
        chains(line, arrow).is_some_and(|chains| !arrow.ends_with(['-', ' ']) || arrow == "--" || is_one_each(&chains))
            && !is_number(line)
    };
    Fit::Shaped.when(lines(input).take(3).all(is_chains))
}

/// A line with several arrows, if each vertex starts one line. Textbooks print linked lists of neighbours so.
fn list_of_neighbours<'a>(input: &Input<'a>, arrow: &'static str, topology: &Topology) -> Option<&'a str> {
    let rows = || lines(input).filter_map(|line| Some((line, chains(line, arrow)?.into_iter().exactly_one().ok()?)));
    let (line, _) = rows().find(|(_, names)| names.len() > 2)?;
    // A list may end in a word such as NULL, which starts no line.
    let are_heads = rows().map(|(_, names)| names[0]).all_unique() && rows().count() + 1 >= topology.ids.len();
    (are_heads && rows().count() > 2).then_some(line)
}

pub fn read(input: &Input) -> Result<Content> {
    let (arrow, directed) = arrow(input).unwrap_or(("->", true));
    let mut topology = Topology::directed_as(directed.into());
    for line in lines(input) {
        let malformed =
            || Error::input(format!("expected edges like \"a {} b\", found {:?}", arrow.trim(), shorten(line)));
        let mut add = || {
            for names in chains(line, arrow).ok_or_else(malformed)? {
                let nodes: Vec<usize> = names.into_iter().map(|name| topology.node(name)).try_collect()?;
                nodes.into_iter().tuple_windows().try_for_each(|(u, v)| topology.add_edge(u, v))?;
            }
            Ok(())
        };
        input.locate(line, add())?;
    }
    // `New York` is a name, but `2 3` is two neighbours, or a neighbour and a weight.
    let is_several =
        |name: &String| name.contains(' ') && name.split(' ').any(|word| topology.ids.position(word).is_some());
    let is_numbers = |name: &String| name.contains(' ') && name.split(' ').next().is_some_and(is_number);
    let mut names = (0..topology.ids.len()).map(|node| topology.ids.name(node));
    if let Some(name) = names.find(|name| is_several(name) || is_numbers(name)) {
        let place = listed::place(input, &name);
        return Err(input
            .error(place, format!("{:?} beside an arrow is more than one name: write one edge each", shorten(&name))));
    }
    if let Some(line) = list_of_neighbours(input, arrow, &topology).filter(|_| !input.is_named()) {
        let cause = "this may be a path, or a vertex and its neighbours: write those as \"1: 2 3\", or for paths give";
        return Err(input.error(line, format!("{cause} {}", input.naming("arrows"))));
    }
    listed::finish(topology, input)
}
